package store

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync/atomic"
	"time"

	"mcadmin/internal/workspace"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/screen"
)

// busyPause lies between two attempts at a workspace that another program is writing to.
const busyPause = 200 * time.Millisecond

// errHeld is the outcome of an edit that has not been tried, because one before it is not stored.
var errHeld = errors.New("an earlier edit is not saved")

// edit is a write that the user has asked for. It stays in Store.unsaved until it is stored, refused or given up.
// Edits are stored in the order in which they were made, so that trying one again never reverses a later one.
type edit struct {
	what   string
	since  time.Time
	write  func(context.Context) error
	keeps  func(error) bool // whether to keep it after a failure
	done   func(error)
	parked bool // it waits for the user, not for its turn

	settled, previous *atomic.Bool // whether it, and the edit before it, are out of the way
}

// Save makes a quick write, after the writes before it. What says what it is, as the history would.
//
// It waits for as long as the workspace is busy. After a fault of the file the write is kept, and the user can try again.
// Done is called once: when it is stored, with the error that refused it, or with context.Canceled if the user gave it up.
func Save[T any](s *Store, what string, write func(context.Context) (T, error), done func(T, error)) {
	enqueue(s, what, write, done, isFileFault)
}

// Keep is Save for an edit that the window shows already. It is kept after any failure.
func Keep[T any](s *Store, what string, write func(context.Context) (T, error), done func(T, error)) {
	enqueue(s, what, write, done, func(error) bool { return true })
}

// Update makes a quick edit as one step of the history. Done, which may be nil, is called if the edit was made.
func (s *Store) Update(what string, change func(*workspace.Tx) error, done func()) {
	write := func(ctx context.Context) error { return s.Workspace.Update(ctx, what, change) }
	Save(s, what, jobs.Plain(write), func(_ jobs.Nothing, err error) {
		if !s.screen.Failed("Nothing was changed", err) && done != nil {
			done()
		}
	})
}

func isFileFault(err error) bool {
	var fault *workspace.FileError
	return errors.As(err, &fault)
}

func enqueue[T any](s *Store, what string, write func(context.Context) (T, error), done func(T, error), keeps func(error) bool) {
	var result T
	e := &edit{what: cmp.Or(what, "An edit"), since: time.Now(), keeps: keeps, parked: true, settled: new(atomic.Bool)}
	e.done = func(err error) { done(result, err) }
	e.write = func(ctx context.Context) (err error) {
		result, err = jobs.Guarded(ctx, write)
		return err
	}
	if n := len(s.unsaved); n > 0 {
		e.previous = s.unsaved[n-1].settled
	}
	s.unsaved = append(s.unsaved, e)
	s.showWarnings(nil)
	s.tryAgain()
}

// tryAgain starts every edit that is parked.
func (s *Store) tryAgain() {
	s.failure = nil
	for _, e := range s.unsaved {
		if e.parked {
			s.start(e)
		}
	}
	s.showSaving()
}

func (s *Store) start(e *edit) {
	e.parked = false
	jobs.Save(s.jobs, jobs.Plain(func(closing context.Context) error { return s.attempt(closing, e) }), func(_ jobs.Nothing, err error) {
		switch {
		case e.settled.Load():
			s.settle(e, err)
		case errors.Is(err, errHeld) && s.failure == nil:
			s.start(e)
		case errors.Is(err, errHeld):
			e.parked = true
		default:
			e.parked = true
			s.fail(e, err)
		}
	})
}

// attempt runs in the background. Once the window is closing it makes no further attempt, but it does not cut one short.
func (s *Store) attempt(closing context.Context, e *edit) error {
	if e.previous != nil && !e.previous.Load() {
		return errHeld
	}
	err := e.write(s.saving)
	for errors.Is(err, workspace.ErrBusy) && closing.Err() == nil {
		time.Sleep(busyPause)
		err = e.write(s.saving)
	}
	e.settled.Store(err == nil || !e.keeps(err))
	return err
}

// settle is the end of an edit.
func (s *Store) settle(e *edit, err error) {
	e.settled.Store(true)
	s.unsaved = slices.DeleteFunc(s.unsaved, func(other *edit) bool { return other == e })
	if len(s.unsaved) == 0 {
		s.failure = nil
		s.screen.Alert(screen.SavingAlert, nil)
		s.Changed() // which says "saved"
	}
	e.done(err)
	if s.leaving != nil {
		s.leaving.settled(err)
	}
}

// discard gives up the edit that failed. A fault of the file stands in the way of those after it too, so they go with it.
func (s *Store) discard() {
	all := isFileFault(s.failure)
	for i, e := range slices.Clone(s.unsaved) {
		if e.parked && (all || i == 0) {
			s.settle(e, context.Canceled)
		}
	}
	s.tryAgain()
}

// TakeBackUnsaved gives up the newest edit if a failure has kept it from being stored, and reports whether it did.
func (s *Store) TakeBackUnsaved() bool {
	if s.failure == nil || !s.unsaved[len(s.unsaved)-1].parked {
		return false
	}
	e := s.unsaved[len(s.unsaved)-1]
	s.settle(e, context.Canceled)
	s.showSaving()
	s.screen.Notify("Undone: " + e.what)
	return true
}
