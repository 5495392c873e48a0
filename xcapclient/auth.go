package xcapclient

import (
	"net/http"
	"strconv"
	"sync"

	"github.com/icholy/digest"
)

// Authenticator adds credentials to requests. It must be safe for concurrent use.
type Authenticator interface {
	Authorize(*http.Request) error
	// Challenged sees a 401, and reports whether the request is worth sending again.
	Challenged(*http.Response) bool
}

type fixedHeader struct{ name, value string }

func (h fixedHeader) Authorize(r *http.Request) error {
	r.Header.Set(h.name, h.value)
	return nil
}

func (fixedHeader) Challenged(*http.Response) bool { return false }

// Bearer sends an access token.
func Bearer(token string) Authenticator { return fixedHeader{"Authorization", "Bearer " + token} }

// Asserted names the sender in the way that an operator's proxy does.
func Asserted(identity string) Authenticator {
	return fixedHeader{"X-3GPP-Asserted-Identity", strconv.Quote(identity)}
}

// Digest answers HTTP Digest challenges.
func Digest(user, password string) Authenticator { return &digestAuth{user: user, password: password} }

type digestAuth struct {
	user, password string

	mu        sync.Mutex
	challenge *digest.Challenge
	count     int
}

func (d *digestAuth) Authorize(r *http.Request) error {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.challenge == nil {
		return nil
	}
	d.count++
	credentials, err := digest.Digest(d.challenge, digest.Options{Method: r.Method, URI: r.URL.RequestURI(), GetBody: r.GetBody, Count: d.count, Username: d.user, Password: d.password})
	if err == nil {
		r.Header.Set("Authorization", credentials.String())
	}
	return err
}

func (d *digestAuth) Challenged(response *http.Response) bool {
	challenge, err := digest.FindChallenge(response.Header)
	if err != nil {
		return false
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.challenge == nil || d.challenge.Nonce != challenge.Nonce {
		d.challenge, d.count = challenge, 0
	}
	return true
}
