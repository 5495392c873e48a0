package changes

import (
	"context"
	"slices"

	"mcadmin/internal/fleet/plan"
	"mcadmin/internal/workspace"
)

// lastPlan remembers a plan until the workspace or the ticks change. It is safe for concurrent use.
type lastPlan struct {
	// turn is held while a plan is worked out, so that a push waits for the one that is under way.
	turn  chan struct{}
	stamp int64
	going []workspace.Record // nil until there is a plan
	plan  plan.Plan
}

func newLastPlan() *lastPlan { return &lastPlan{turn: make(chan struct{}, 1)} }

// of returns the plan of pushing some drafts.
func (l *lastPlan) of(ctx context.Context, w *workspace.Workspace, going []workspace.Record) (plan.Plan, error) {
	select {
	case l.turn <- struct{}{}:
		defer func() { <-l.turn }()
	case <-ctx.Done():
		return plan.Plan{}, ctx.Err()
	}
	stamp, err := w.Stamp(ctx)
	if err != nil {
		return plan.Plan{}, err
	}
	if l.going != nil && stamp == l.stamp && slices.EqualFunc(going, l.going, isSameDraft) {
		return l.plan, nil
	}
	planned, err := plan.OfDrafts(ctx, w, going)
	if err != nil {
		return plan.Plan{}, err
	}
	l.stamp = stamp
	l.going = going
	l.plan = planned
	return planned, nil
}

func isSameDraft(a, b workspace.Record) bool {
	return a.Ref == b.Ref && a.Head == b.Head && a.Base == b.Base
}
