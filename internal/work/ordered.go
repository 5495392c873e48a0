package work

import (
	"context"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"
)

// batchSize bounds how many results wait to be used.
const batchSize = 64

// InOrder calls prepare for each item on all cores, and use with the results in order, on the caller's goroutine.
// The next items are prepared while the last are used. It stops at the first error.
func InOrder[Item, Result any](ctx context.Context, items []Item, prepare func(Item) (Result, error), use func(Item, Result) error) error {
	return InBatches(ctx, slices.Collect(slices.Chunk(items, batchSize)), prepare, use)
}

// InBatches is InOrder for items that the caller has cut into batches. The results of two batches are in memory at a time.
func InBatches[Item, Result any](ctx context.Context, batches [][]Item, prepare func(Item) (Result, error), use func(Item, Result) error) error {
	ctx, stop := context.WithCancel(ctx)
	var preparing errgroup.Group
	ready := make(chan []Result)
	preparing.Go(func() error {
		defer close(ready)
		for _, batch := range batches {
			results := make([]Result, len(batch))
			err := Each(ctx, len(batch), runtime.GOMAXPROCS(0), func(i int) (err error) {
				results[i], err = prepare(batch[i])
				return err
			})
			if err != nil {
				return err
			}
			select {
			case ready <- results:
			case <-ctx.Done():
				return ctx.Err()
			}
		}
		return nil
	})
	defer func() {
		stop()
		_ = preparing.Wait() // so that nothing is still being prepared after an error of use
	}()
	for _, batch := range batches {
		results, open := <-ready
		if !open {
			break
		}
		for i, item := range batch {
			if err := use(item, results[i]); err != nil {
				return err
			}
		}
	}
	return preparing.Wait()
}
