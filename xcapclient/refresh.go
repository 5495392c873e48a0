package xcapclient

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"strings"
	"sync"
	"time"

	"golang.org/x/oauth2"
)

// TokenStore keeps a token that several programs use. A provider that rotates refresh tokens
// takes each only once, so one program refreshes it while the others wait, and they go on with the result.
type TokenStore interface {
	// Lock keeps the other programs from refreshing until unlock is called.
	Lock(context.Context) (unlock func(), err error)
	// Load returns the newest token, or the zero Token if that is not known.
	Load() (Token, error)
	// Save replaces it.
	Save(Token)
}

// Authenticator sends a token, and refreshes it when it runs out or is refused. Each new one is handed to keep.
func (p OIDC) Authenticator(token Token, keep func(Token)) Authenticator {
	return p.SharedAuthenticator(token, unshared(keep))
}

// SharedAuthenticator is like [OIDC.Authenticator], for a token that other programs refresh too.
func (p OIDC) SharedAuthenticator(token Token, store TokenStore) Authenticator {
	return &refreshing{provider: p, token: token, store: store}
}

type unshared func(Token)

func (unshared) Lock(context.Context) (func(), error) { return func() {}, nil }
func (unshared) Load() (Token, error)                 { return Token{}, nil }
func (keep unshared) Save(token Token)                { keep(token) }

func (t Token) endsWithin(d time.Duration) bool {
	return !t.Expiry.IsZero() && time.Until(t.Expiry) < d
}

// refreshAhead is how long before its end a token is refreshed.
const refreshAhead = 10 * time.Second

type refreshing struct {
	provider OIDC
	store    TokenStore

	mu      sync.Mutex
	token   Token
	refused bool
	// fault is why the last refresh failed. Until faultEnds it also answers the requests that waited for that one.
	fault     error
	faultEnds time.Time
}

func (a *refreshing) Authorize(r *http.Request) error {
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.token.Refresh != "" && (a.refused || a.token.endsWithin(refreshAhead)) {
		err := a.renewUnlessFailing(r.Context())
		if err != nil && (a.refused || a.token.endsWithin(0)) {
			return err
		}
	}
	return Bearer(a.token.Access).Authorize(r)
}

func (a *refreshing) Challenged(response *http.Response) bool {
	a.mu.Lock()
	defer a.mu.Unlock()
	// Another request may have refreshed it already.
	a.refused = a.refused || strings.TrimPrefix(response.Request.Header.Get("Authorization"), "Bearer ") == a.token.Access
	return a.token.Refresh != ""
}

func (a *refreshing) renewUnlessFailing(ctx context.Context) error {
	if time.Now().Before(a.faultEnds) {
		return a.fault
	}
	err := a.renew(ctx)
	if err != nil && ctx.Err() == nil {
		a.fault = err
		a.faultEnds = time.Now().Add(10 * a.provider.Options.retryDelay())
	}
	return err
}

func (a *refreshing) renew(ctx context.Context) error {
	unlock, err := a.store.Lock(ctx)
	if err != nil {
		return err
	}
	defer unlock()
	stored, err := a.store.Load()
	if err != nil {
		return err
	}
	if stored.Access != "" && (stored.Access != a.token.Access || stored.Refresh != a.token.Refresh) {
		a.token = stored
		a.refused = false
		if !stored.endsWithin(refreshAhead) {
			return nil
		}
	}
	fresh, err := a.provider.refresh(ctx, a.token)
	if err != nil {
		return err
	}
	a.token = fresh
	a.refused = false
	a.store.Save(fresh)
	return nil
}

// refresh retries a passing fault. One that lasts is ErrUnreachable, and no reason to sign in again.
func (p OIDC) refresh(ctx context.Context, old Token) (Token, error) {
	ctx, config, err := p.config(ctx)
	if errors.Is(err, ErrPassing) {
		return Token{}, fmt.Errorf("the identity server: %w: its endpoints cannot be discovered right now", ErrUnreachable)
	} else if err != nil {
		return Token{}, err
	}
	for attempt := 0; ; attempt++ {
		// Not cancelled, since the answer may hold the only refresh token that is still good.
		fresh, err := config.TokenSource(context.WithoutCancel(ctx), &oauth2.Token{RefreshToken: old.Refresh}).Token()
		wait := p.Options.retryDelay() << attempt
		if refusal := (*oauth2.RetrieveError)(nil); errors.As(err, &refusal) {
			wait = max(wait, retryAfter(refusal.Response))
		}
		token, err := tokenOf(fresh, err)
		if !errors.Is(err, ErrUnreachable) || attempt == retries || wait > longestWait {
			return token, err
		}
		if err := sleep(ctx, wait); err != nil {
			return Token{}, err
		}
	}
}

// tokenOf leaves the reply's body out of errors, since it may hold secrets.
func tokenOf(token *oauth2.Token, err error) (Token, error) {
	var refusal *oauth2.RetrieveError
	switch {
	case err == nil:
		return Token{token.AccessToken, token.RefreshToken, token.Expiry}, nil
	case !errors.As(err, &refusal):
		return Token{}, fmt.Errorf("the identity server: %w: %w", ErrUnreachable, err)
	}
	answer := printable(fmt.Sprint(refusal.Response.StatusCode, " ", refusal.ErrorCode))
	if isBusy(refusal.Response.StatusCode) || refusal.ErrorCode == "temporarily_unavailable" || refusal.ErrorCode == "server_error" {
		return Token{}, fmt.Errorf("the identity server: %w: it answers %s; try again later", ErrUnreachable, answer)
	}
	return Token{}, fmt.Errorf("%w: the identity server answers %s; %s", ErrUnauthorized, answer, adviceOn(refusal.ErrorCode))
}

func adviceOn(errorCode string) string {
	if errorCode == "invalid_scope" {
		return "leave the scopes that it does not know out of the setting (oidc-scopes)"
	}
	return "sign in again"
}
