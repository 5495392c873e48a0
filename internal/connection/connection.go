// Package connection turns a workspace's settings into clients for its servers, and keeps the secrets that signing in gives.
package connection

import (
	"cmp"
	"context"
	"crypto/tls"
	"crypto/x509"
	"encoding/json"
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
	if settings.Get(workspace.KeyCMS) == "" {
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
	if s.CMS, err = xcapclient.New(settings.Get(workspace.KeyCMS), options); err != nil || settings.Get(workspace.KeyGMS) == settings.Get(workspace.KeyCMS) {
		return Servers{s.CMS, s.CMS}, err
	}
	if settings.Get(workspace.KeyAuth) == AuthDigest { // each server has its own challenge
		options.Auth, _ = authenticator(settings, options)
	}
	s.GMS, err = xcapclient.New(settings.Get(workspace.KeyGMS), options)
	return s, err
}

func optionsOf(settings workspace.Settings) (xcapclient.Options, error) {
	config := &tls.Config{MinVersion: tls.VersionTLS12}
	options := xcapclient.Options{TLS: config, Timeout: time.Duration(settings.Number(workspace.KeyTimeout)) * time.Second, AllowPlainHTTP: settings.Get(workspace.KeyAllowHTTP) == "true"}
	if file := settings.Get(workspace.KeyCAFile); file != "" {
		pem, err := os.ReadFile(file)
		if err != nil {
			return options, err
		}
		if config.RootCAs, err = x509.SystemCertPool(); err != nil {
			config.RootCAs = x509.NewCertPool()
		}
		if certificate, err := x509.ParseCertificate(pem); err == nil {
			config.RootCAs.AddCert(certificate)
		} else if !config.RootCAs.AppendCertsFromPEM(pem) {
			return options, fmt.Errorf("%s holds no certificate in PEM or DER form", file)
		}
	}
	if file := settings.Get(workspace.KeyCertFile); file != "" {
		certificate, err := tls.LoadX509KeyPair(file, cmp.Or(settings.Get(workspace.KeyKeyFile), file))
		if err != nil {
			return options, fmt.Errorf("the client certificate %s: %w", file, err)
		}
		config.Certificates = []tls.Certificate{certificate}
	}
	return options, nil
}

func provider(settings workspace.Settings, options xcapclient.Options) xcapclient.OIDC {
	scopes := []string{"openid", "offline_access"}
	for _, service := range []string{"ptt", "video", "data"} {
		scopes = append(scopes, "3gpp:mc:"+service+"_config_management_service", "3gpp:mc:"+service+"_group_management_service")
	}
	return xcapclient.OIDC{
		Issuer: settings.Get(workspace.KeyIssuer), AuthURL: settings.Get(workspace.KeyAuthURL), TokenURL: settings.Get(workspace.KeyTokenURL),
		ClientID: settings.Get(workspace.KeyClientID), RedirectURL: settings.Get(workspace.KeyRedirect), Scopes: scopes, Options: options,
	}
}

func authenticator(settings workspace.Settings, options xcapclient.Options) (xcapclient.Authenticator, error) {
	method, user, token := settings.Get(workspace.KeyAuth), settings.Get(workspace.KeyUser), strings.TrimSpace(os.Getenv("MCADMIN_TOKEN"))
	switch {
	case user == "" && (method == AuthDigest || method == AuthAsserted):
		return nil, errors.New("this way of signing in needs a user: give one in the settings, or with `mcadmin config user NAME`")
	case method == AuthAsserted:
		return xcapclient.Asserted(user), nil
	case method == AuthDigest && os.Getenv("MCADMIN_PASSWORD") != "":
		return xcapclient.Digest(user, os.Getenv("MCADMIN_PASSWORD")), nil
	case method != AuthDigest && token != "":
		return xcapclient.Bearer(token), nil
	case method == AuthNone:
		return nil, nil
	}
	secret := recall(settings)
	var signedIn xcapclient.Token
	switch {
	case secret == "", method == AuthOIDC && json.Unmarshal([]byte(secret), &signedIn) != nil:
		return nil, ErrSignedOut
	case method == AuthDigest:
		return xcapclient.Digest(user, secret), nil
	case method == AuthBearer:
		return xcapclient.Bearer(secret), nil
	}
	return provider(settings, options).Authenticator(signedIn, func(fresh xcapclient.Token) { keepToken(settings, fresh) }), nil
}

func keepToken(settings workspace.Settings, token xcapclient.Token) (lasting bool) {
	data, _ := json.Marshal(token) // plain strings and a time
	return Remember(settings, string(data))
}

// SignIn signs in through the browser. It reports whether a keyring keeps the result beyond this run.
func SignIn(ctx context.Context, settings workspace.Settings, browse func(address string) error) (lasting bool, err error) {
	options, err := optionsOf(settings)
	if err != nil {
		return false, err
	}
	ctx, cancel := context.WithTimeout(ctx, 10*time.Minute)
	defer cancel()
	token, err := provider(settings, options).SignIn(ctx, browse)
	return err == nil && keepToken(settings, token), err
}
