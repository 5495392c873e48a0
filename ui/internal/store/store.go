// Package store is the open workspace as pages see it: what the whole window knows of it, and the ways to write to it.
package store

import (
	"context"
	"net/url"

	"mcadmin/forms/look"
	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/screen"
)

// Source is a workspace, and how it was opened.
type Source struct {
	Workspace *workspace.Workspace // nil while it is being opened, and when that has failed
	Path      string               // also of one that could not be opened
	Locked    bool                 // the program was started with --read-only
	Practice  bool                 // it is the demo's
}

// Store is the open workspace. Its State belongs to the window's goroutine; background work uses only its Source.
type Store struct {
	Source
	State
	// PasswordRefused keeps background work from sending the password again, which would lock the account.
	PasswordRefused bool

	jobs      *jobs.Runner
	screen    *screen.Screen
	reading   jobs.Latest
	listeners []func()

	unsaved []*edit    // oldest first
	failure error      // why the first of them is not stored; nil while it is being tried
	leaving *departure // nil unless the user is being asked
	saving  context.Context
	abandon context.CancelFunc // ends saving
}

// New returns the store of a workspace. Its state is unknown until Changed has read it.
func New(source Source, runner *jobs.Runner, on *screen.Screen) *Store {
	s := &Store{Source: source, jobs: runner, screen: on}
	s.saving, s.abandon = context.WithCancel(context.Background())
	if source.Workspace != nil {
		source.Workspace.OnWarnings(func(warnings []string) { runner.Post(func() { s.showWarnings(warnings) }) })
	}
	return s
}

// Opened is a screen.Need: a workspace is open.
func (s *Store) Opened() string {
	if s.Workspace == nil || !s.Known {
		return "No workspace is open."
	}
	return ""
}

// Writable is a screen.Need: the workspace may be edited.
func (s *Store) Writable() string {
	if s.Settings.ReadOnly() || s.Locked {
		return look.Sentence(workspace.ErrReadOnly)
	}
	return s.Opened()
}

// CanWrite reports whether the workspace may be edited.
func (s *Store) CanWrite() bool { return s.Writable() == "" }

// OnChanged adds a function that is called whenever the state has been read afresh.
// A page needs none: the one in view is refreshed.
func (s *Store) OnChanged(listener func()) { s.listeners = append(s.listeners, listener) }

// Poll notices what another program has written, and an edit that is slow to be stored.
func (s *Store) Poll() {
	if s.failure == nil {
		s.showSaving()
	}
	if s.Workspace == nil || !s.jobs.Idle() {
		return
	}
	jobs.Run(s.jobs, s.Workspace.Stamp, func(stamp int64, err error) {
		if err == nil && stamp != s.stamp {
			s.Changed()
		}
	})
}

// Changed brings the window up to date with the workspace.
func (s *Store) Changed() {
	if s.Workspace == nil {
		return
	}
	before := s.State
	jobs.Newest(s.jobs, &s.reading, func(ctx context.Context) (State, error) {
		return readState(ctx, s.Workspace, before)
	}, func(now State, err error) {
		if s.screen.Failed("The workspace cannot be read", err) {
			s.stamp = now.stamp // so that polling does not say it again and again
			return
		}
		s.State = now
		s.screen.Status.SetServer(s.describeServer(), s.Settings.ReadOnly())
		if len(s.unsaved) == 0 {
			s.screen.Status.SetDrafts(s.describeDrafts(), look.Muted)
		}
		for _, listener := range s.listeners {
			listener()
		}
	})
}

func (s *Store) describeServer() string {
	address, err := url.Parse(s.Settings.Get(workspace.KeyCMS))
	switch {
	case err != nil || address.Host == "":
		return "No server set"
	case s.Practice:
		return "Practice server " + address.Host
	}
	return "Server " + address.Host
}

func (s *Store) describeDrafts() string {
	text := "No drafts"
	if s.Drafts > 0 {
		text = look.Count(s.Drafts, "draft") + ", saved on this computer"
	}
	if s.Conflicts > 0 {
		text += "; " + look.Count(s.Conflicts, "conflict")
	}
	return text
}

// Task runs long work with progress and Cancel, one at a time. Afterwards the window reads the workspace again.
func Task[T any](s *Store, doing string, run func(context.Context, work.Progress) (T, error), done func(T, error)) {
	screen.Task(s.screen, doing, run, func(result T, err error) {
		s.Changed()
		done(result, err)
	})
}
