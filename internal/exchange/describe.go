package exchange

import (
	"context"

	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
)

// DescribeEach describes drafts on all cores, and hands them to use in order. Only a few are in memory at a time.
func DescribeEach(ctx context.Context, w *workspace.Workspace, records []workspace.Record, use func(Draft) error) error {
	describe := func(r workspace.Record) (Draft, error) { return Describe(ctx, w, r) }
	return work.InOrder(ctx, records, describe, func(_ workspace.Record, draft Draft) error { return use(draft) })
}
