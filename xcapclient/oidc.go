package xcapclient

import (
	"cmp"
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"time"

	"golang.org/x/oauth2"
)

// OIDC describes an OpenID Connect provider.
type OIDC struct {
	// Issuer is where AuthURL and TokenURL are discovered, unless both are given.
	Issuer            string
	AuthURL, TokenURL string
	ClientID          string
	// RedirectURL is a loopback address. Port 0 takes any free one.
	RedirectURL string
	Scopes      []string
	// Options give the TLS settings, the time-out, and whether plain HTTP is allowed.
	Options Options
}

// Token is the outcome of signing in. All of it is secret.
type Token struct {
	Access  string    `json:"access"`
	Refresh string    `json:"refresh,omitempty"`
	Expiry  time.Time `json:"expiry,omitzero"`
}

func (p OIDC) config(ctx context.Context) (context.Context, *oauth2.Config, error) {
	client := httpClient(p.Options)
	endpoints := struct {
		Auth  string `json:"authorization_endpoint"`
		Token string `json:"token_endpoint"`
	}{}
	if p.AuthURL == "" || p.TokenURL == "" {
		if p.Issuer == "" {
			return nil, nil, errors.New("name the identity server, or both of its endpoints")
		}
		discovery, err := New(p.Issuer, Options{TLS: p.Options.TLS, Timeout: p.Options.Timeout, RetryDelay: p.Options.RetryDelay})
		if err != nil {
			return nil, nil, err
		}
		defer discovery.Close()
		doc, err := discovery.Get(ctx, ".well-known/openid-configuration", "")
		if err == nil {
			err = json.Unmarshal(doc.Body, &endpoints)
		}
		switch {
		case errors.Is(err, ErrUnreachable), errors.Is(err, ErrCertificate), errors.Is(err, ErrPassing):
			return nil, nil, fmt.Errorf("the identity server: %w", err)
		case err != nil:
			return nil, nil, fmt.Errorf("the identity server's endpoints cannot be discovered, so check its address or type them in: %w", err)
		}
	}
	endpoint := oauth2.Endpoint{
		AuthURL: cmp.Or(p.AuthURL, endpoints.Auth), TokenURL: cmp.Or(p.TokenURL, endpoints.Token), AuthStyle: oauth2.AuthStyleInParams,
	}
	for _, address := range []string{endpoint.AuthURL, endpoint.TokenURL} {
		switch u, err := url.Parse(address); {
		case err != nil || u.Host == "" || u.Scheme != "http" && u.Scheme != "https":
			return nil, nil, fmt.Errorf("%q is no endpoint", printable(address))
		case !isPrivate(u) && !p.Options.AllowPlainHTTP:
			return nil, nil, fmt.Errorf("%s: %w", u.Host, ErrPlainHTTP)
		}
	}
	config := &oauth2.Config{ClientID: p.ClientID, Endpoint: endpoint, Scopes: p.Scopes}
	return context.WithValue(ctx, oauth2.HTTPClient, client), config, nil
}

// SignIn runs the authorization code flow with PKCE.
// It hands the sign-in page's address to browse, and waits for the browser to come back.
func (p OIDC) SignIn(ctx context.Context, browse func(address string) error) (Token, error) {
	ctx, config, err := p.config(ctx)
	if err != nil {
		return Token{}, err
	}
	redirect, err := url.Parse(p.RedirectURL)
	if err != nil || redirect.Scheme != "http" || !isPrivate(redirect) {
		return Token{}, errors.New("the return address must be on this computer, such as http://127.0.0.1:0/callback")
	}
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", net.JoinHostPort(redirect.Hostname(), cmp.Or(redirect.Port(), "0")))
	if err != nil {
		return Token{}, fmt.Errorf("the return address is not free: %w", err)
	}
	_, port, _ := net.SplitHostPort(listener.Addr().String())
	redirect.Host = net.JoinHostPort(redirect.Hostname(), port)
	config.RedirectURL = redirect.String()
	state, verifier := rand.Text(), oauth2.GenerateVerifier()
	answers := make(chan url.Values, 1)
	server := &http.Server{ReadHeaderTimeout: 10 * time.Second, Handler: returnPage(state, answers)}
	go func() { _ = server.Serve(listener) }() // it ends when the server is shut down
	defer func() {
		closing, cancel := context.WithTimeout(context.WithoutCancel(ctx), time.Second)
		defer cancel()
		_ = errors.Join(server.Shutdown(closing), server.Close()) // the browser has had its answer
	}()
	page := config.AuthCodeURL(state, oauth2.S256ChallengeOption(verifier), oauth2.SetAuthURLParam("acr_values", "3gpp:acr:password"))
	if err := browse(page); err != nil {
		return Token{}, err
	}
	select {
	case <-ctx.Done():
		return Token{}, ctx.Err()
	case answer := <-answers:
		if answer.Get("code") == "" {
			reason := printable(answer.Get("error") + " " + answer.Get("error_description"))
			return Token{}, fmt.Errorf("%w: %s; %s", ErrUnauthorized, reason, adviceOn(answer.Get("error")))
		}
		return tokenOf(config.Exchange(ctx, answer.Get("code"), oauth2.VerifierOption(verifier)))
	}
}

func returnPage(state string, answers chan<- url.Values) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Query().Get("state") != state {
			http.Error(w, "This is not the sign-in that mcadmin started.", http.StatusBadRequest)
			return
		}
		w.Header().Set("Content-Type", "text/plain; charset=utf-8")
		_, _ = io.WriteString(w, "You can close this page and go back to mcadmin.") // the answer counts even if the browser has gone
		select {
		case answers <- r.URL.Query():
		default:
		}
	}
}
