// Package jobs runs work off the window's goroutine and brings the results back to it.
// It is the only way there and back, so that tests can wait for idle instead of for time.
package jobs

import (
	"context"
	"sync"
	"time"

	"mcadmin/internal/work"
)

// stuckAfter is how long reading waits for saving.
const stuckAfter = 2 * time.Second

// Runner runs the background work of one open workspace.
type Runner struct {
	// OnFault is told of a panic in a function that received a result.
	OnFault func(error)

	ctx     context.Context
	stop    context.CancelFunc
	post    func(func())
	running sync.WaitGroup

	// These belong to the window's goroutine.
	pending     int
	lastSave    chan struct{} // closed once every save started so far has ended
	savingSince time.Time     // when the saves that are under way began
}

// NewRunner returns a runner that reaches the window's goroutine through post.
func NewRunner(post func(func())) *Runner {
	r := &Runner{post: post, lastSave: make(chan struct{})}
	r.ctx, r.stop = context.WithCancel(context.Background())
	close(r.lastSave)
	return r
}

// Context ends when the runner is stopped.
func (r *Runner) Context() context.Context { return r.ctx }

// Post runs a function on the window's goroutine. Work calls it to show how far it has come.
func (r *Runner) Post(do func()) {
	if r.ctx.Err() == nil {
		r.post(do)
	}
}

// Idle reports whether every result has been delivered.
func (r *Runner) Idle() bool { return r.pending == 0 }

// Do is Run for work that only succeeds or fails.
func (r *Runner) Do(run func(context.Context) error, done func(error)) context.CancelFunc {
	return Run(r, Plain(run), func(_ Nothing, err error) { done(err) })
}

// Later runs a function once the present event is over, such as after a dialog has closed.
func (r *Runner) Later(do func()) {
	begin(r, func(context.Context) (Nothing, error) { return Nothing{}, nil }, func(Nothing, error) { do() })
}

// Stop cancels all work but saves. No result is delivered after it.
func (r *Runner) Stop() { r.stop() }

// Wait waits for all work to end.
func (r *Runner) Wait() { r.running.Wait() }

// Run runs work that reads, and hands the result to done on the window's goroutine. A panic in it becomes an error.
// It waits for the edits made so far, unless one of them is stuck: the window goes on showing what is stored.
// The function returned cancels the work; done is still called.
func Run[T any](r *Runner, run func(context.Context) (T, error), done func(T, error)) context.CancelFunc {
	saved := r.lastSave
	patience := time.Until(r.savingSince.Add(stuckAfter))
	return begin(r, func(ctx context.Context) (T, error) {
		select {
		case <-saved:
		case <-time.After(patience):
		}
		return run(ctx)
	}, done)
}

// AfterSaves is Run for work that must see every edit, however long that takes.
func AfterSaves[T any](r *Runner, run func(context.Context) (T, error), done func(T, error)) context.CancelFunc {
	saved := r.lastSave
	return begin(r, func(ctx context.Context) (none T, _ error) {
		select {
		case <-saved:
			return run(ctx)
		case <-ctx.Done():
			return none, ctx.Err()
		}
	}, done)
}

// Save runs work after the saves before it, even if the runner is stopped meanwhile, which its context then says.
// Pages use store.Save.
func Save[T any](r *Runner, run func(context.Context) (T, error), done func(T, error)) {
	previous := r.lastSave
	ended := make(chan struct{})
	r.lastSave = ended
	select {
	case <-previous:
		r.savingSince = time.Now()
	default:
	}
	begin(r, func(ctx context.Context) (T, error) {
		defer close(ended)
		<-previous
		return run(ctx)
	}, done)
}

func begin[T any](r *Runner, run func(context.Context) (T, error), done func(T, error)) context.CancelFunc {
	ctx, cancel := context.WithCancel(r.ctx)
	r.pending++
	r.running.Go(func() {
		result, err := Guarded(ctx, run)
		cancel()
		if r.ctx.Err() == nil {
			r.post(func() { r.deliver(func() { done(result, err) }) })
		}
	})
	return cancel
}

func (r *Runner) deliver(result func()) {
	r.pending--
	if r.ctx.Err() != nil {
		return
	}
	err := work.Guard(func() error {
		result()
		return nil
	})
	if err != nil {
		r.OnFault(err)
	}
}

// Guarded runs work at once, and turns a panic in it into an error.
func Guarded[T any](ctx context.Context, run func(context.Context) (T, error)) (result T, err error) {
	err = work.Guard(func() error {
		result, err = run(ctx)
		return err
	})
	return result, err
}

// Nothing is the result of work that only succeeds or fails.
type Nothing struct{}

// Plain gives such work its result.
func Plain(run func(context.Context) error) func(context.Context) (Nothing, error) {
	return func(ctx context.Context) (Nothing, error) { return Nothing{}, run(ctx) }
}

// Latest is work of which only the newest result matters, such as a search while the user types.
type Latest struct {
	cancel context.CancelFunc
	turn   int
}

// Newest starts work, and drops the result of any that l started earlier.
func Newest[T any](r *Runner, l *Latest, run func(context.Context) (T, error), done func(T, error)) {
	l.Drop()
	turn := l.turn
	l.cancel = Run(r, run, func(result T, err error) {
		if turn == l.turn {
			done(result, err)
		}
	})
}

// Drop cancels the work, and drops its result.
func (l *Latest) Drop() {
	l.turn++
	if l.cancel != nil {
		l.cancel()
	}
}
