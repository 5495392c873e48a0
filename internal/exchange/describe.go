package exchange

import (
	"context"
	"runtime"
	"slices"

	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
)

// DescribeEach describes drafts on all cores, and hands them to use in order. Only a few are in memory at a time.
func DescribeEach(ctx context.Context, w *workspace.Workspace, records []workspace.Record, use func(Draft) error) error {
	for batch := range slices.Chunk(records, 64) {
		drafts := make([]Draft, len(batch))
		err := work.Each(ctx, len(batch), runtime.GOMAXPROCS(0), func(i int) (err error) {
			drafts[i], err = Describe(ctx, w, batch[i])
			return err
		})
		for i := 0; err == nil && i < len(drafts); i++ {
			err = use(drafts[i])
		}
		if err != nil {
			return err
		}
	}
	return nil
}
