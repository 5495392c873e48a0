// Package connection turns a workspace's settings into clients for its servers, and keeps the secrets that signing in gives.
package connection

import (
	"cmp"
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"os"
	"strings"
	"time"

	"mcadmin/internal/workspace"
	"mcadmin/xcapclient"
)

// Errors that the user mends in the settings.
var (
	ErrNoServer  = errors.New("no server is set: give its XCAP root in the settings, or with `mcadmin config cms URL`")
	ErrSignedOut = errors.New("you are not signed in: use Sign in, or `mcadmin login`")
)

// The ways of signing in, as the setting names them.
const (
	AuthNone     = "none"
	AuthOIDC     = "oidc"
	AuthDigest   = "digest"
	AuthBearer   = "bearer"
	AuthAsserted = "asserted"
)

// Servers are the clients for a workspace's two servers, which may be one.
type Servers struct{ CMS, GMS *xcapclient.Client }

// Close drops their connections.
func (s Servers) Close() {
	s.CMS.Close()
	s.GMS.Close()
}

// Open returns the clients. It sends nothing yet. Adjust may change their options, or be nil.
func Open(settings workspace.Settings, adjust func(*xcapclient.Options)) (s Servers, err error) {
	cms, gms := settings.Get(workspace.KeyCMS), settings.Get(workspace.KeyGMS)
	if cms == "" {
		return s, ErrNoServer
	}
	options, err := optionsOf(settings)
	if err != nil {
		return s, err
	}
	if adjust != nil {
		adjust(&options)
	}
	if options.Auth, err = authenticator(settings, options); err != nil {
		return s, err
	}
	s.CMS, err = xcapclient.New(cms, options)
	if err != nil || gms == cms {
		return Servers{s.CMS, s.CMS}, err
	}
	if settings.Get(workspace.KeyAuth) == AuthDigest { // each server has its own challenge
		if options.Auth, err = authenticator(settings, options); err != nil {
			return s, err
		}
	}
	s.GMS, err = xcapclient.New(gms, options)
	return s, err
}

func optionsOf(settings workspace.Settings) (xcapclient.Options, error) {
	config, err := tlsConfig(settings)
	return xcapclient.Options{
		TLS:            config,
		Timeout:        time.Duration(settings.Number(workspace.KeyTimeout)) * time.Second,
		AllowPlainHTTP: settings.Get(workspace.KeyAllowHTTP) == "true",
	}, err
}

func tlsConfig(settings workspace.Settings) (*tls.Config, error) {
	config := &tls.Config{MinVersion: tls.VersionTLS12}
	if settings.Get(workspace.KeyTLSMax) == "1.2" {
		config.MaxVersion = tls.VersionTLS12
	}
	if file := settings.Get(workspace.KeyCAFile); file != "" {
		pem, err := os.ReadFile(file)
		if err != nil {
			return nil, err
		}
		if config.RootCAs, err = x509.SystemCertPool(); err != nil {
			config.RootCAs = x509.NewCertPool()
		}
		if certificate, err := x509.ParseCertificate(pem); err == nil {
			config.RootCAs.AddCert(certificate)
		} else if !config.RootCAs.AppendCertsFromPEM(pem) {
			return nil, fmt.Errorf("%s holds no certificate in PEM or DER form", file)
		}
	}
	if file := settings.Get(workspace.KeyCertFile); file != "" {
		certificate, err := clientCertificate(file, cmp.Or(settings.Get(workspace.KeyKeyFile), file))
		if err != nil {
			return nil, err
		}
		config.Certificates = []tls.Certificate{certificate}
	}
	return config, nil
}

func provider(settings workspace.Settings, options xcapclient.Options) xcapclient.OIDC {
	return xcapclient.OIDC{
		Issuer:      settings.Get(workspace.KeyIssuer),
		AuthURL:     settings.Get(workspace.KeyAuthURL),
		TokenURL:    settings.Get(workspace.KeyTokenURL),
		ClientID:    settings.Get(workspace.KeyClientID),
		RedirectURL: settings.Get(workspace.KeyRedirect),
		Scopes:      strings.Fields(strings.ReplaceAll(settings.Get(workspace.KeyScopes), ",", " ")),
		Options:     options,
	}
}

func authenticator(settings workspace.Settings, options xcapclient.Options) (xcapclient.Authenticator, error) {
	method, user := settings.Get(workspace.KeyAuth), settings.Get(workspace.KeyUser)
	givenToken := strings.TrimSpace(os.Getenv("MCADMIN_TOKEN"))
	stored := accountOf(settings)
	switch {
	case user == "" && (method == AuthDigest || method == AuthAsserted):
		return nil, errors.New("this way of signing in needs a user: give one in the settings, or with `mcadmin config user NAME`")
	case method == AuthAsserted:
		return xcapclient.Asserted(user), nil
	case method == AuthDigest && os.Getenv("MCADMIN_PASSWORD") != "":
		return xcapclient.Digest(user, os.Getenv("MCADMIN_PASSWORD")), nil
	case method == AuthDigest:
		password, err := stored.recall()
		return xcapclient.Digest(user, password), err
	case givenToken != "":
		return xcapclient.Bearer(givenToken), nil
	case method == AuthBearer:
		token, err := stored.recall()
		return xcapclient.Bearer(token), err
	case method == AuthOIDC:
		token, err := stored.token()
		return provider(settings, options).SharedAuthenticator(token, stored), err
	}
	return nil, nil
}

// CanSignIn reports whether the chosen way of signing in has a secret to ask for.
func CanSignIn(settings workspace.Settings) bool {
	method := settings.Get(workspace.KeyAuth)
	return method != AuthNone && method != AuthAsserted
}

// SignIn signs in through the browser. After a [KeyringError] the sign-in is kept for this run alone.
func SignIn(ctx context.Context, settings workspace.Settings, browse func(address string) error) error {
	options, err := optionsOf(settings)
	if err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(ctx, 10*time.Minute)
	defer cancel()
	token, err := provider(settings, options).SignIn(ctx, browse)
	if err != nil {
		return err
	}
	return Remember(ctx, settings, encodeToken(token))
}
