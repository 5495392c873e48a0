package server

import (
	"context"
	"net/url"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/connection"
	"mcadmin/internal/workspace"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/parts"
)

// SignIn signs in to the workspace's server.
func (s *Server) SignIn() {
	s.signIn(s.Store.Settings, func() { s.Screen.Notify("Signed in.") })
}

func (s *Server) signIn(settings workspace.Settings, then func()) {
	finished := func(lasting bool, err error) {
		if s.Screen.Failed("You are not signed in", err) {
			return
		}
		then()
		if !lasting {
			s.Screen.Notify("Signed in until mcadmin is closed: this computer has no keyring.")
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

func (s *Server) signInWithBrowser(settings workspace.Settings, finished func(lasting bool, err error)) {
	address := look.NewButton("Copy the address", theme.ContentCopyIcon(), nil)
	text := look.Body("Sign in on the page that opens in your browser, then come back here.")
	waiting := s.Screen.Dialog("Sign in", fyne.NewSize(480, 0), text, "Cancel", address)
	waiting.OnClosed = jobs.Run(s.Jobs, func(ctx context.Context) (bool, error) {
		return connection.SignIn(ctx, settings, func(page string) error {
			parsed, err := url.Parse(page)
			s.Jobs.Post(func() {
				address.OnTapped = func() { s.Screen.App.Clipboard().SetContent(page) }
				_ = s.Screen.App.OpenURL(parsed) // without a browser, the address can be copied
			})
			return err
		})
	}, func(lasting bool, err error) {
		waiting.Close()
		finished(lasting, err)
	})
}

func (s *Server) askSecret(label string, settings workspace.Settings, finished func(lasting bool, err error)) {
	secret := look.NewEntry(label, "")
	secret.Password = true
	s.Screen.Ask("Sign in", "Sign in", func() error {
		text := secret.Text
		jobs.Run(s.Jobs, func(context.Context) (bool, error) { return connection.Remember(settings, text), nil }, finished)
		return nil
	}, parts.Labelled(label, secret, "It goes into the system's keyring, never into the workspace.")).SubmitOn(secret)
}

// SignOut forgets the sign-in.
func (s *Server) SignOut() {
	settings := s.Store.Settings
	s.Jobs.Do(func(context.Context) error { return connection.SignOut(settings) }, func(err error) {
		if !s.Screen.Failed("You are still signed in", err) {
			s.Screen.Notify("Signed out.")
		}
	})
}
