package server

import (
	"context"
	"errors"

	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"mcadmin/forms/look"
	"mcadmin/internal/exchange"
	"mcadmin/internal/plaintext"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/chooser"
	"mcadmin/ui/internal/parts"
	"mcadmin/ui/internal/screen"
)

// Refresh pulls every document of the workspace again.
func (s *Server) Refresh() {
	s.Exchange("Refreshing", func(ctx context.Context, session *exchange.Session) ([]exchange.Outcome, error) {
		return session.Refresh(ctx)
	}, s.ShowRefreshed)
}

// Pull fetches some documents.
func (s *Server) Pull(refs []model.Ref) {
	s.Exchange("Pulling", func(ctx context.Context, session *exchange.Session) ([]exchange.Outcome, error) {
		return session.Pull(ctx, refs, false)
	}, s.showPulled)
}

// AskPull asks what to pull, or for the server if none is set.
func (s *Server) AskPull() {
	if s.Store.Settings.Get(workspace.KeyCMS) == "" {
		s.ShowSettings(ConnectionTab)
		return
	}
	ids := look.NewEntry("IDs to pull", "sip:engine-4@example.org\nsip:fire-dispatch@example.org\nservice")
	ids.MultiLine = true
	ids.SetMinRowsVisible(5)
	follow := look.NewCheck("Also pull their groups, members and the service configuration", nil)
	follow.Load(true, false)
	var q *screen.Question
	fromFile := look.NewButton("Read a list…", theme.FileIcon(), func() {
		s.Files.Choose(chooser.Request{Mode: chooser.File, Title: "A list of IDs, one a line"}, func(path string) {
			text, err := plaintext.ReadText(path)
			if err != nil {
				q.Fail(err)
				return
			}
			q.Close()
			s.pullList(text, follow.Checked)
		})
	})
	everything := look.NewButton("Everything in the server's directory", theme.ListIcon(), func() {
		q.Close()
		s.pullDirectory()
	})
	accept := func() error {
		refs, _, err := exchange.ParseList(ids.Text)
		if err != nil {
			return err
		}
		if refs == nil {
			return errors.New("type at least one ID, or use the directory")
		}
		s.pullList(ids.Text, follow.Checked)
		return nil
	}
	q = s.Screen.Ask("Pull from the server", "Pull", accept,
		parts.Labelled("Users and groups", ids, "One ID a line. Drafts are merged, never discarded."),
		follow,
		widget.NewSeparator(),
		look.Row(-1, everything, fromFile),
	)
}

func (s *Server) pullDirectory() {
	s.Exchange("Pulling", func(ctx context.Context, session *exchange.Session) ([]exchange.Outcome, error) {
		refs, err := session.Discover(ctx, "")
		if err != nil {
			return nil, err
		}
		return session.Pull(ctx, refs, false)
	}, s.showPulled)
}

func (s *Server) pullList(text string, follow bool) {
	s.Exchange("Pulling", func(ctx context.Context, session *exchange.Session) ([]exchange.Outcome, error) {
		return session.PullList(ctx, text, follow)
	}, s.showPulled)
}
