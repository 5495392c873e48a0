package store

import (
	"context"

	"mcadmin/internal/workspace"
	"mcadmin/ui/internal/jobs"
)

// Save makes a quick write, after the writes before it. What says what it is, as the history would.
// The caller shows an error, and calls Changed.
func Save[T any](s *Store, what string, write func(context.Context) (T, error), done func(T, error)) {
	jobs.Save(s.jobs, write, done)
}

// Update makes a quick edit as one step of the history, and brings the window up to date.
// Done, which may be nil, is called if the edit was made.
func (s *Store) Update(what string, change func(*workspace.Tx) error, done func()) {
	write := func(ctx context.Context) error { return s.Workspace.Update(ctx, what, change) }
	Save(s, what, jobs.Plain(write), func(_ jobs.Nothing, err error) {
		s.Changed()
		if !s.screen.Failed("Nothing was changed", err) && done != nil {
			done()
		}
	})
}
