package ui

import (
	"context"
	"sync"

	"mcadmin/internal/work"
)

// jobs runs work off the window's goroutine and brings the results back to it.
// It is the only caller of fyne.Do, so that tests can wait for idle instead of for time.
type jobs struct {
	ctx     context.Context
	stop    context.CancelFunc
	post    func(func()) // runs a function on the window's goroutine
	fault   func(error)  // shows an error, if there is one
	running sync.WaitGroup

	// These belong to the window's goroutine.
	pending  int
	lastSave chan struct{} // closed once every save started so far has ended
}

func newJobs(post func(func())) *jobs {
	j := &jobs{post: post, lastSave: make(chan struct{})}
	j.ctx, j.stop = context.WithCancel(context.Background())
	close(j.lastSave)
	return j
}

// background runs work once the edits made so far are saved, and hands the result to done on the
// window's goroutine. A panic in it becomes an error. The function returned cancels the work; done is still called.
func background[T any](j *jobs, work func(context.Context) (T, error), done func(T, error)) context.CancelFunc {
	ctx, cancel := context.WithCancel(j.ctx)
	start(ctx, j, j.lastSave, work, cancel, done)
	return cancel
}

// save runs work after the saves before it. Closing the window waits for it rather than cancelling it.
func save[T any](j *jobs, work func(context.Context) (T, error), done func(T, error)) {
	previous, ended := j.lastSave, make(chan struct{})
	j.lastSave = ended
	start(context.WithoutCancel(j.ctx), j, previous, work, func() { close(ended) }, done)
}

func start[T any](ctx context.Context, j *jobs, after <-chan struct{}, run func(context.Context) (T, error), ended func(), done func(T, error)) {
	j.pending++
	j.running.Go(func() {
		<-after
		result, err := guarded(ctx, run)
		ended()
		if j.ctx.Err() != nil {
			return
		}
		j.post(func() {
			j.pending--
			if j.ctx.Err() == nil {
				j.fault(work.Guard(func() error { done(result, err); return nil }))
			}
		})
	})
}

func guarded[T any](ctx context.Context, run func(context.Context) (T, error)) (result T, err error) {
	err = work.Guard(func() error {
		result, err = run(ctx)
		return err
	})
	return result, err
}

// nothing is the result of work that only succeeds or fails.
type nothing struct{}

func plain(run func(context.Context) error) func(context.Context) (nothing, error) {
	return func(ctx context.Context) (nothing, error) { return nothing{}, run(ctx) }
}

// close cancels all work but saves, and waits for it to end.
func (j *jobs) close() {
	j.stop()
	j.running.Wait()
}

// latest runs work of which only the newest result matters, such as a search while the user types.
type latest struct {
	cancel context.CancelFunc
	turn   int
}

// newest starts work, and drops the result of any that l started earlier.
func newest[T any](j *jobs, l *latest, work func(context.Context) (T, error), done func(T, error)) {
	l.drop()
	turn := l.turn
	l.cancel = background(j, work, func(result T, err error) {
		if turn == l.turn {
			done(result, err)
		}
	})
}

func (l *latest) drop() {
	l.turn++
	if l.cancel != nil {
		l.cancel()
	}
}
