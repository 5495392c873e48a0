package server

import (
	"context"
	"errors"
	"net/url"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/connection"
	"mcadmin/internal/workspace"
	"mcadmin/ui/internal/parts"
	"mcadmin/xcapclient"
)

// SignIn signs in to the workspace's server.
func (s *Server) SignIn() {
	s.signIn(s.Store.Settings, s.confirmSignIn)
}

// confirmSignIn asks the server, since nothing else has looked at a password or token that was typed.
func (s *Server) confirmSignIn() {
	settings := s.Store.Settings
	s.Screen.Notify("Signing in…")
	s.Jobs.Do(func(ctx context.Context) error { return connection.ConfirmSignIn(ctx, settings) }, func(err error) {
		s.Store.PasswordRefused = connection.RefusesPassword(settings, err)
		switch {
		case err == nil:
			s.Screen.Status.Reached(true)
			s.Screen.Notify("Signed in.")
		case errors.Is(err, xcapclient.ErrUnauthorized):
			s.Screen.Status.SignedOut()
			s.Screen.Notify("You are not signed in.")
			s.Screen.Confirm("Sign in again", look.Sentence(err), "Sign in", s.SignIn)
		default:
			s.Screen.Notify("The sign-in is kept, but the server has not confirmed it. " + look.Sentence(err))
		}
	})
}

func (s *Server) signIn(settings workspace.Settings, then func()) {
	finished := func(err error) {
		s.Store.PasswordRefused = false
		if errors.As(err, new(*connection.KeyringError)) {
			text := look.Body(look.Sentence(err) + "\n\nYou will be asked to sign in again the next time that you start mcadmin.")
			s.Screen.Dialog("Signed in until mcadmin is closed", fyne.NewSize(600, 0), text, "Continue").OnClosed = then
		} else if !s.Screen.Failed("You are not signed in", err) {
			then()
		}
	}
	switch settings.Get(workspace.KeyAuth) {
	case connection.AuthOIDC:
		s.signInWithBrowser(settings, finished)
	case connection.AuthDigest:
		s.askSecret("Password of "+settings.Get(workspace.KeyUser), settings, finished)
	case connection.AuthBearer:
		s.askSecret("Access token", settings, finished)
	default:
		s.Screen.Tell("No sign-in is needed", "This connection is set up without one. Server › Connection offers the other ways.")
	}
}

func (s *Server) signInWithBrowser(settings workspace.Settings, finished func(error)) {
	address := look.NewButton("Copy the address", theme.ContentCopyIcon(), nil)
	text := look.Body("Sign in on the page that opens in your browser, then come back here.")
	waiting := s.Screen.Dialog("Sign in", fyne.NewSize(480, 0), text, "Cancel", address)
	waiting.OnClosed = s.Jobs.Do(func(ctx context.Context) error {
		return connection.SignIn(ctx, settings, func(page string) error {
			parsed, err := url.Parse(page)
			s.Jobs.Post(func() {
				address.OnTapped = func() { s.Screen.App.Clipboard().SetContent(page) }
				_ = s.Screen.App.OpenURL(parsed) // without a browser, the address can be copied
			})
			return err
		})
	}, func(err error) {
		waiting.Close()
		finished(err)
	})
}

func (s *Server) askSecret(label string, settings workspace.Settings, finished func(error)) {
	secret := look.NewEntry(label, "")
	secret.Password = true
	s.Screen.Ask("Sign in", "Sign in", func() error {
		text := secret.Text
		s.Jobs.Do(func(ctx context.Context) error { return connection.Remember(ctx, settings, text) }, finished)
		return nil
	}, parts.Labelled(label, secret, "It goes into the system's keyring, never into the workspace.")).SubmitOn(secret)
}

// SignOut forgets the sign-in.
func (s *Server) SignOut() {
	settings := s.Store.Settings
	s.Jobs.Do(func(ctx context.Context) error { return connection.SignOut(ctx, settings) }, func(err error) {
		if errors.As(err, new(*connection.KeyringError)) {
			s.Screen.Tell("Signed out, as far as mcadmin can tell", look.Sentence(err)+"\n\nIf it holds a sign-in, that is still there.")
		} else if !s.Screen.Failed("You are still signed in", err) {
			s.Screen.Status.SignedOut()
			s.Screen.Notify("Signed out.")
		}
	})
}
