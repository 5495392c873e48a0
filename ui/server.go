package ui

import (
	"context"
	"errors"
	"net/url"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"mcadmin/forms/look"
	"mcadmin/internal/connection"
	"mcadmin/internal/exchange"
	"mcadmin/internal/plaintext"
	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/xcapclient"
)

type exchanger func(context.Context, *exchange.Session) ([]exchange.Outcome, error)

// exchanging runs a pull or a push. Where the server is not set, or the user is not signed in, it leads there first.
func (s *shell) exchanging(doing string, run exchanger, done func([]exchange.Outcome)) {
	task(s, doing, func(ctx context.Context, progress work.Progress) ([]exchange.Outcome, error) {
		session, err := exchange.Connect(ctx, s.w, nil)
		if err != nil {
			return nil, err
		}
		defer session.Close()
		session.Progress = progress
		return run(ctx, session)
	}, func(outcomes []exchange.Outcome, err error) {
		if !slices.ContainsFunc(outcomes, func(o exchange.Outcome) bool { return !exchange.Hopeless(o.Err) }) && len(outcomes) > 0 {
			outcomes, err = nil, outcomes[0].Err
		}
		method := s.settings.Get(workspace.KeyAuth)
		canSignIn := method != connection.AuthNone && method != connection.AuthAsserted
		switch {
		case errors.Is(err, connection.ErrNoServer):
			s.showSettings(connectionTab)
		case errors.Is(err, connection.ErrSignedOut):
			s.signIn(s.settings, func() { s.exchanging(doing, run, done) })
		case errors.Is(err, xcapclient.ErrUnauthorized) && canSignIn:
			s.confirm("The server does not accept the sign-in", "Your drafts are safe. Sign in again to go on.", "Sign in", func() { s.signIn(s.settings, func() { s.exchanging(doing, run, done) }) })
		case exchange.Hopeless(err):
			s.status.reached(false)
			s.tell("The server cannot be used right now", look.Sentence(err)+"\n\nYour drafts are safe on this computer. Server › Connection can test each step.")
		default:
			if outcomes != nil || err == nil {
				s.status.reached(len(outcomes) == 0 || slices.ContainsFunc(outcomes, func(o exchange.Outcome) bool { return !errors.Is(o.Err, xcapclient.ErrPassing) }))
				s.notify(look.Sentence(errors.New(exchange.Summarise(outcomes))))
				done(outcomes)
			}
			s.failed(doing+" stopped", err)
		}
	})
}

func (s *shell) refreshFromServer() {
	s.exchanging("Refreshing", func(ctx context.Context, session *exchange.Session) ([]exchange.Outcome, error) {
		return session.Refresh(ctx)
	}, s.showPulled)
}

func (s *shell) pullRefs(refs []model.Ref) {
	s.exchanging("Pulling", func(ctx context.Context, session *exchange.Session) ([]exchange.Outcome, error) {
		return session.Pull(ctx, refs, false)
	}, s.showPulled)
}

func (s *shell) askPull() {
	if s.settings.Get(workspace.KeyCMS) == "" {
		s.showSettings(connectionTab)
		return
	}
	ids := look.NewEntry("IDs to pull", "sip:engine-4@example.org\nsip:fire-dispatch@example.org\nservice")
	ids.MultiLine = true
	ids.SetMinRowsVisible(5)
	follow := look.NewCheck("Also pull their groups, members and the service configuration", nil)
	follow.Load(true, false)
	var q *question
	fromFile := look.NewButton("Read a list…", theme.FileIcon(), func() {
		s.choose(fileRequest{mode: chooseFile, title: "A list of IDs, one a line"}, func(path string) {
			if text, err := plaintext.ReadText(path); err != nil {
				q.fail(err)
			} else {
				q.Close()
				s.pullList(text, follow.Checked)
			}
		})
	})
	everything := look.NewButton("Everything in the server's directory", theme.ListIcon(), func() {
		q.Close()
		s.exchanging("Pulling", func(ctx context.Context, session *exchange.Session) ([]exchange.Outcome, error) {
			refs, err := session.Discover(ctx, "")
			if err != nil {
				return nil, err
			}
			return session.Pull(ctx, refs, false)
		}, s.showPulled)
	})
	q = s.ask("Pull from the server", "Pull", func() error {
		refs, _, err := exchange.ParseList(ids.Text)
		if err == nil && refs == nil {
			err = errors.New("type at least one ID, or use the directory")
		}
		if err == nil {
			s.pullList(ids.Text, follow.Checked)
		}
		return err
	}, labelled("Users and groups", ids, "One ID a line. Drafts are merged, never discarded."), follow, widget.NewSeparator(), look.Row(-1, everything, fromFile))
}

func (s *shell) pullList(text string, follow bool) {
	s.exchanging("Pulling", func(ctx context.Context, session *exchange.Session) ([]exchange.Outcome, error) {
		return session.PullList(ctx, text, follow)
	}, s.showPulled)
}

var resultWords = map[exchange.Result]string{
	exchange.Updated: "changed", exchange.Merged: "merged", exchange.Removed: "deleted", exchange.Missing: "not there", exchange.Clashed: "conflict", exchange.Failed: "failed",
}

// showPulled says what others have changed or deleted, and what went wrong.
func (s *shell) showPulled(outcomes []exchange.Outcome) {
	notable := slices.DeleteFunc(slices.Clone(outcomes), func(o exchange.Outcome) bool {
		return resultWords[o.Result] == "" || errors.Is(o.Err, context.Canceled)
	})
	if len(notable) == 0 {
		return
	}
	var dialog *look.Dialog
	detail := look.NewPage(12)
	list := newRows(func(o exchange.Outcome) look.Line {
		return look.Line{Icon: kindIcon(o.Ref.Kind), Title: o.Name, Detail: describeRef(o.Ref), Badge: resultWords[o.Result], Color: map[bool]fyne.ThemeColorName{true: theme.ColorNamePrimary, false: theme.ColorNameError}[o.Result.OK()]}
	}, func(o exchange.Outcome, _ look.Pick) {
		text := map[exchange.Result]string{
			exchange.Updated: "Somebody else changed it.", exchange.Merged: "Somebody else changed it, and your draft has taken that in.",
			exchange.Removed: "Somebody else deleted it. Its history is kept.", exchange.Missing: "The server has no such document.",
		}[o.Result]
		if o.Detail != "" {
			text = strings.TrimSpace(text + " " + look.Sentence(errors.New(o.Detail)))
		}
		parts := objects{look.Heading(o.Name), look.Body(text)}
		if o.Result == exchange.Clashed {
			parts = append(parts, look.Row(-1, s.button("Resolve…", nil, func() { dialog.Close(); s.showConflict(o.Ref) }).Primary()))
		}
		if o.Changes != nil {
			parts = append(parts, changeCard("Their changes", o.Changes))
		}
		s.unfocusWithin(detail)
		detail.Set(parts...)
	})
	dialog = look.ShowDialog(s.canvas(), "From the server: "+exchange.Summarise(outcomes), largeDialog, beside(320, list.List, detail), "Close")
	list.set(notable, nil)
	list.pickFirst()
}

func (s *shell) signIn(settings workspace.Settings, then func()) {
	finished := func(lasting bool, err error) {
		if s.failed("You are not signed in", err) {
			return
		}
		then()
		if !lasting {
			s.notify("Signed in until mcadmin is closed: this computer has no keyring.")
		}
	}
	switch method := settings.Get(workspace.KeyAuth); method {
	case connection.AuthOIDC:
		address := look.NewButton("Copy the address", theme.ContentCopyIcon(), nil)
		waiting := look.ShowDialog(s.canvas(), "Sign in", fyne.NewSize(480, 0), look.Body("Sign in on the page that opens in your browser, then come back here."), "Cancel", address)
		waiting.OnClosed = background(s.jobs, func(ctx context.Context) (bool, error) {
			return connection.SignIn(ctx, settings, func(page string) error {
				u, err := url.Parse(page)
				s.post(func() {
					address.OnTapped = func() { s.app.Clipboard().SetContent(page) }
					_ = s.app.OpenURL(u) // without a browser, the address can be copied
				})
				return err
			})
		}, func(lasting bool, err error) { waiting.Close(); finished(lasting, err) })
	case connection.AuthDigest, connection.AuthBearer:
		label := map[string]string{connection.AuthDigest: "Password of " + settings.Get(workspace.KeyUser), connection.AuthBearer: "Access token"}[method]
		secret := look.NewEntry(label, "")
		secret.Password = true
		s.ask("Sign in", "Sign in", func() error {
			text := secret.Text
			background(s.jobs, func(context.Context) (bool, error) { return connection.Remember(settings, text), nil }, finished)
			return nil
		}, labelled(label, secret, "It goes into the system's keyring, never into the workspace.")).submitOn(secret)
	default:
		s.tell("No sign-in is needed", "This connection is set up without one. Server › Connection offers the other ways.")
	}
}

func (s *shell) signOut() {
	settings := s.settings
	background(s.jobs, plain(func(context.Context) error { return connection.SignOut(settings) }), func(_ nothing, err error) {
		if !s.failed("You are still signed in", err) {
			s.notify("Signed out.")
		}
	})
}

func (s *shell) demoClash() {
	task(s, "A colleague is editing", func(ctx context.Context, _ work.Progress) (model.Ref, error) { return s.demo.Clash(ctx) }, func(ref model.Ref, err error) {
		if !s.failed("The colleague could not", err) {
			s.openDocument(ref, model.Field{})
			s.notify("You and a colleague have both changed the priority of Engine 2.")
			s.showConflict(ref)
		}
	})
}
