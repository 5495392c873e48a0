// Package server has the dialogs that deal with the server: settings, sign-in and pulling.
package server

import (
	"context"
	"errors"
	"slices"
	"strings"

	"mcadmin/forms/look"
	"mcadmin/internal/connection"
	"mcadmin/internal/exchange"
	"mcadmin/internal/work"
	"mcadmin/ui/internal/chooser"
	"mcadmin/ui/internal/conflict"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/parts"
	"mcadmin/ui/internal/screen"
	"mcadmin/ui/internal/store"
	"mcadmin/xcapclient"
)

// Server reaches the workspace's server on the user's behalf.
type Server struct {
	Jobs      *jobs.Runner
	Screen    *screen.Screen
	Store     *store.Store
	Files     *chooser.Chooser
	Conflicts *conflict.Resolver
}

// Exchanger is a pull or a push.
type Exchanger func(context.Context, *exchange.Session) ([]exchange.Outcome, error)

// Exchange runs a pull or a push. Where the server is not set, or the user is not signed in, it leads there first.
func (s *Server) Exchange(doing string, run Exchanger, done func([]exchange.Outcome)) {
	s.ExchangeUrgently(doing, "", run, done)
}

// ExchangeUrgently is Exchange with a sentence on what holds meanwhile, which comes first if the server cannot be used.
func (s *Server) ExchangeUrgently(doing, meanwhile string, run Exchanger, done func([]exchange.Outcome)) {
	signInAndRepeat := func() { s.signIn(s.Store.Settings, func() { s.ExchangeUrgently(doing, meanwhile, run, done) }) }
	reason := func(err error) string { return strings.TrimSpace(meanwhile + "\n\n" + look.Sentence(err)) }
	store.Task(s.Store, doing, func(ctx context.Context, progress work.Progress) ([]exchange.Outcome, error) {
		session, err := exchange.Connect(ctx, s.Store.Workspace, nil)
		if err != nil {
			return nil, err
		}
		defer session.Close()
		session.Progress = progress
		return run(ctx, session)
	}, func(outcomes []exchange.Outcome, err error) {
		stopped := ""
		if allHopeless(outcomes) {
			stopped = "\n\n" + doing + " stopped at " + namesOf(outcomes) + "."
			err = outcomes[0].Err
			outcomes = nil
		}
		if connection.RefusesPassword(s.Store.Settings, err) {
			s.Store.PasswordRefused = true
		}
		if connection.NeedsSignIn(err) {
			s.Screen.Status.SignedOut()
		} else if exchange.Hopeless(err) {
			s.Screen.Status.Reached(false)
		}
		switch {
		case errors.Is(err, connection.ErrNoServer):
			s.ShowSettings(ConnectionTab)
		case errors.Is(err, connection.ErrSignedOut):
			signInAndRepeat()
		case errors.Is(err, xcapclient.ErrUnauthorized) && connection.CanSignIn(s.Store.Settings):
			s.Screen.Confirm("Sign in again", reason(err)+stopped+"\n\nYour drafts are safe.", "Sign in", signInAndRepeat)
		case exchange.Hopeless(err):
			s.Screen.Tell("The server cannot be used right now",
				reason(err)+stopped+"\n\nYour drafts are safe on this computer. Server › Connection can test each step.")
		default:
			if outcomes != nil || err == nil {
				s.report(outcomes)
				done(outcomes)
			}
			s.Screen.Failed(doing+" stopped", err)
		}
	})
}

// report says in the status bar how an exchange went. What the user cancelled has not failed, and tells nothing of the server.
func (s *Server) report(outcomes []exchange.Outcome) {
	finished := slices.DeleteFunc(slices.Clone(outcomes), func(o exchange.Outcome) bool { return errors.Is(o.Err, context.Canceled) })
	if len(finished) > 0 { // otherwise the server may not have been asked
		s.Screen.Status.Reached(answered(finished))
		s.Store.PasswordRefused = connection.RefusesPassword(s.Store.Settings, exchange.ConnectionFault(finished))
	}
	switch {
	case len(finished) == len(outcomes):
		s.Screen.Notify(parts.Sentence(exchange.Summarise(outcomes)))
	case len(finished) == 0:
		s.Screen.Notify("Cancelled.")
	default:
		s.Screen.Notify("Cancelled after " + exchange.Summarise(finished) + ".")
	}
}

// namesOf names the first few documents, and counts the others.
func namesOf(outcomes []exchange.Outcome) string {
	const most = 5
	var names []string
	for i, o := range outcomes {
		if slices.Contains(names, o.Name) { // a bare ID is asked for as a user's and as a group's
			continue
		}
		if len(names) == most {
			return strings.Join(names, ", ") + " and " + look.Count(len(outcomes)-i, "other document")
		}
		names = append(names, o.Name)
	}
	return strings.Join(names, ", ")
}

func allHopeless(outcomes []exchange.Outcome) bool {
	return len(outcomes) > 0 && !slices.ContainsFunc(outcomes, func(o exchange.Outcome) bool { return !exchange.Hopeless(o.Err) })
}

func answered(outcomes []exchange.Outcome) bool {
	return slices.ContainsFunc(outcomes, func(o exchange.Outcome) bool { return !errors.Is(o.Err, xcapclient.ErrPassing) })
}
