package xcapclient

import (
	"net/http"
	"strconv"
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

// turn authorizes one request, through all its challenges and redirects.
type turn interface {
	authorize(*http.Request) error
	// answered sees every response, and reports whether it is a challenge worth answering.
	answered(*http.Response) (again bool)
	end()
}

func newTurn(auth Authenticator) turn {
	if password, ok := auth.(*passwordAuth); ok {
		return &passwordTurn{auth: password}
	}
	return &plainTurn{auth: auth}
}

// plainTurn serves an Authenticator whose requests need not wait for each other, or none.
type plainTurn struct {
	auth       Authenticator
	challenges int
}

func (t *plainTurn) authorize(r *http.Request) error {
	if t.auth == nil {
		return nil
	}
	return t.auth.Authorize(r)
}

func (t *plainTurn) answered(response *http.Response) bool {
	if response.StatusCode != http.StatusUnauthorized || t.auth == nil {
		return false
	}
	t.challenges++
	return t.challenges <= 2 && t.auth.Challenged(response)
}

func (*plainTurn) end() {}
