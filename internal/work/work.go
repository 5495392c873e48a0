// Package work runs jobs side by side, and keeps a panic in one from ending the program.
package work

import (
	"context"
	"fmt"
	"log/slog"
	"runtime/debug"

	"golang.org/x/sync/errgroup"
)

// Progress is told how many of a job's items are done. It may be nil, and may be called from any goroutine.
type Progress func(done, total int)

// Report passes the numbers on, if anybody listens.
func (p Progress) Report(done, total int) {
	if p != nil {
		p(done, total)
	}
}

// Guard runs a function, and turns a panic into an error and a log entry.
func Guard(run func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			slog.Error("panic", "cause", cause, "stack", string(debug.Stack()))
			err = fmt.Errorf("mcadmin has a fault (%v); the log has the details", cause)
		}
	}()
	return run()
}

// Each calls do for 0 to n-1, on at most so many goroutines, and stops at the first error.
func Each(ctx context.Context, n, workers int, do func(i int) error) error {
	group, running := errgroup.WithContext(ctx)
	next := make(chan int, n)
	for i := range n {
		next <- i
	}
	close(next)
	for range min(workers, n) {
		group.Go(func() error {
			for i := range next {
				if err := running.Err(); err != nil {
					return err
				}
				if err := Guard(func() error { return do(i) }); err != nil {
					return err
				}
			}
			return nil
		})
	}
	return group.Wait()
}
