package xcapclient

import (
	"fmt"
	"net/http"
	"regexp"
	"strings"
	"sync"

	"github.com/icholy/digest"
	"golang.org/x/sync/semaphore"
)

// Digest answers HTTP Digest challenges, and Basic ones over TLS.
//
// A [Client] that uses it sends one request at a time until the server has accepted the password,
// and nothing more once the server has refused it, so that a wrong password does not lock the account.
func Digest(user, password string) Authenticator {
	return &passwordAuth{user: user, password: password, line: semaphore.NewWeighted(wholeLine)}
}

// wholeLine is the share of the line taken by a request that goes alone. Any other takes 1.
const wholeLine = 1 << 30

// mostChallenges is how many challenges one request answers.
const mostChallenges = 5

type passwordAuth struct {
	user, password string
	line           *semaphore.Weighted

	mu     sync.Mutex
	latest *challenge
	// idle challenges are in use by no request. Each request has its own, so that its counts arrive in order.
	idle     []*challenge
	parallel bool  // the server has accepted what further requests would send
	serial   bool  // it has refused requests that went side by side
	oneTime  bool  // it has refused the second use of a nonce
	refusal  error // why nothing more is sent
}

// challenge is what a server asked for, with the number of answers that it has had.
type challenge struct {
	digest *digest.Challenge // nil for Basic
	count  int
}

var (
	basicScheme = regexp.MustCompile(`(?i)(^|,)\s*basic(\s|,|$)`)
	nextNonce   = regexp.MustCompile(`(?i)\bnextnonce="?([^",]+)`)
)

// read takes in the challenge of a 401.
func (p *passwordAuth) read(response *http.Response) error {
	offered := strings.Join(response.Header.Values("WWW-Authenticate"), ", ")
	found, err := digest.FindChallenge(response.Header)
	switch {
	case err == nil && p.latest != nil && p.latest.digest != nil && p.latest.digest.Nonce == found.Nonce:
		p.latest.digest = found // a nonce that is given out twice keeps its count
	case err == nil:
		p.latest = &challenge{digest: found}
	case !basicScheme.MatchString(offered):
		return fmt.Errorf("%w (401): it offers neither Basic nor a known form of Digest, but %q", ErrUnauthorized, printable(offered))
	case response.Request.URL.Scheme != "https":
		return fmt.Errorf("%w (401): it asks for the password itself (Basic), which is sent only over https", ErrUnauthorized)
	default:
		p.latest = &challenge{}
	}
	return nil
}

func (p *passwordAuth) sign(r *http.Request, c *challenge) error {
	switch {
	case c == nil:
		return nil
	case c.digest == nil && r.URL.Scheme != "https":
		return ErrPlainHTTP
	case c.digest == nil:
		r.SetBasicAuth(p.user, p.password)
		return nil
	}
	c.count++
	credentials, err := digest.Digest(c.digest, digest.Options{
		Method: r.Method, URI: r.URL.RequestURI(), GetBody: r.GetBody, Count: c.count, Username: p.user, Password: p.password,
	})
	if err == nil {
		r.Header.Set("Authorization", credentials.String())
	}
	return err
}

// Authorize and Challenged serve callers other than a Client, which takes a passwordTurn for each request.
func (p *passwordAuth) Authorize(r *http.Request) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.sign(r, p.latest)
}

func (p *passwordAuth) Challenged(response *http.Response) bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.read(response) == nil
}

type passwordTurn struct {
	auth       *passwordAuth
	share      int64      // of the line, while it is held
	challenge  *challenge // what the next request answers, if anything
	fresh      bool       // the server has just given that challenge, with no other request under way
	challenges int
	refusals   int
}

func (t *passwordTurn) authorize(r *http.Request) error {
	p := t.auth
	p.mu.Lock()
	defer p.mu.Unlock()
	for p.refusal == nil && t.share != t.shareNeeded() {
		share := t.shareNeeded()
		p.mu.Unlock()
		t.end()
		err := p.line.Acquire(r.Context(), share)
		p.mu.Lock()
		if err != nil {
			return err
		}
		t.share = share
		t.challenge = nil // it may have been superseded during the wait
		t.fresh = false
	}
	if p.refusal != nil {
		return p.refusal
	}
	if t.challenge == nil {
		t.challenge = p.takeIdle()
	}
	return p.sign(r, t.challenge)
}

func (t *passwordTurn) shareNeeded() int64 {
	if t.auth.parallel && !t.auth.serial {
		return 1
	}
	return wholeLine
}

// takeIdle returns nil where the request has to ask for a challenge of its own.
func (p *passwordAuth) takeIdle() *challenge {
	if p.latest != nil && p.latest.digest == nil {
		return p.latest
	}
	if len(p.idle) == 0 {
		return nil
	}
	last := p.idle[len(p.idle)-1]
	p.idle = p.idle[:len(p.idle)-1]
	return last
}

func (t *passwordTurn) answered(response *http.Response) bool {
	p := t.auth
	p.mu.Lock()
	defer p.mu.Unlock()
	if response.StatusCode != http.StatusUnauthorized {
		t.passed(response)
		return false
	}
	if p.latest == nil {
		p.parallel = false // the server needed no password until now
	}
	if err := p.read(response); err != nil {
		p.refusal = err
		return true // for authorize to give the reason
	}
	if t.challenge != nil {
		t.refused(p.latest.digest != nil && p.latest.digest.Stale)
	}
	t.challenge = p.latest
	t.fresh = t.share == wholeLine
	t.challenges++
	return t.challenges <= mostChallenges
}

// refused learns from a 401 to a request that had credentials.
func (t *passwordTurn) refused(stale bool) {
	p := t.auth
	t.refusals++
	switch {
	case !stale && (t.fresh || t.challenge.digest == nil):
		p.refusal = fmt.Errorf("%w (401): the name or the password is wrong", ErrUnauthorized)
	case t.share == wholeLine:
		p.oneTime = p.oneTime || t.challenge.count == 2
	case !stale || t.refusals > 1:
		p.serial = true
		p.idle = nil
	}
}

// passed learns from any other answer, and leaves the challenge to the next request.
func (t *passwordTurn) passed(response *http.Response) {
	p, used := t.auth, t.challenge
	t.challenge = nil
	t.fresh = false
	// Some servers answer a wrong password with 403, and a proxy that fails has not looked at it.
	accepted := response.StatusCode != http.StatusForbidden && response.StatusCode < http.StatusInternalServerError
	next := nextNonce.FindStringSubmatch(response.Header.Get("Authentication-Info"))
	switch {
	case used == nil:
		p.parallel = p.parallel || p.latest == nil
	case used.digest == nil:
		p.parallel = p.parallel || accepted
	case next != nil && next[1] != used.digest.Nonce:
		following := *used.digest
		following.Nonce = next[1]
		p.idle = append(p.idle, &challenge{digest: &following})
		p.parallel = p.parallel || accepted
	case p.oneTime:
		p.parallel = p.parallel || accepted
	default:
		p.idle = append(p.idle, used)
		p.parallel = p.parallel || accepted && used.count > 1
	}
}

func (t *passwordTurn) end() {
	t.auth.line.Release(t.share)
	t.share = 0
}
