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
	return pipeline(ctx, batches, func(item Item) (Item, error) { return item, nil }, prepare, use)
}

// LoadInOrder is InOrder with a step before prepare, which also runs on the caller's goroutine.
func LoadInOrder[Key, Item, Result any](ctx context.Context, keys []Key,
	load func(Key) (Item, error), prepare func(Item) (Result, error), use func(Item, Result) error,
) error {
	return pipeline(ctx, slices.Collect(slices.Chunk(keys, batchSize)), load, prepare, use)
}

// batch is some items, and once it has been waited for, their results.
type batch[Item, Result any] struct {
	errgroup.Group
	items   []Item
	results []Result
}

func (b *batch[Item, Result]) start(ctx context.Context, prepare func(Item) (Result, error)) {
	b.results = make([]Result, len(b.items))
	b.Go(func() error {
		return Each(ctx, len(b.items), runtime.GOMAXPROCS(0), func(i int) (err error) {
			b.results[i], err = prepare(b.items[i])
			return err
		})
	})
}

func pipeline[Key, Item, Result any](ctx context.Context, batches [][]Key,
	load func(Key) (Item, error), prepare func(Item) (Result, error), use func(Item, Result) error,
) error {
	running := &batch[Item, Result]{}
	defer func() { _ = running.Wait() }() // so that nothing is still being prepared after an error

	for _, keys := range slices.Concat(batches, [][]Key{nil}) { // the empty one lets the last be used
		next := &batch[Item, Result]{}
		for _, key := range keys {
			item, err := load(key)
			if err != nil {
				return err
			}
			next.items = append(next.items, item)
		}
		if err := running.Wait(); err != nil {
			return err
		}
		done := running
		running = next
		running.start(ctx, prepare)
		for i, item := range done.items {
			if err := use(item, done.results[i]); err != nil {
				return err
			}
		}
	}
	return nil
}

// Counted returns a use for [InOrder] that also reports progress, after each batch and at the end.
func Counted[Item, Result any](progress Progress, total int, use func(Item, Result) error) func(Item, Result) error {
	done := 0
	return func(item Item, result Result) error {
		if err := use(item, result); err != nil {
			return err
		}
		done++
		if done%batchSize == 0 || done == total {
			progress.Report(done, total)
		}
		return nil
	}
}
