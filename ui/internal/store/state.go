package store

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// State is what the whole window needs to know of the workspace.
type State struct {
	Known             bool // it has been read
	Empty             bool // it has no document
	Settings          workspace.Settings
	Drafts, Conflicts int
	Service           *model.Document // nil if it is not loaded

	stamp       int64
	serviceHead workspace.Version
}

func readState(ctx context.Context, w *workspace.Workspace, before State) (now State, err error) {
	var faults [6]error
	var some []workspace.Entry
	var service workspace.Record
	now.stamp, faults[0] = w.Stamp(ctx)
	now.Settings, faults[1] = w.Settings(ctx)
	now.Drafts, faults[2] = w.Count(ctx, workspace.Filter{Pending: true})
	now.Conflicts, faults[3] = w.Count(ctx, workspace.Filter{Pending: true, State: workspace.Conflict})
	some, faults[4] = w.List(ctx, workspace.Filter{Limit: 1})
	service, faults[5] = w.Record(ctx, model.Ref{Kind: model.KindService})
	if err := cmp.Or(faults[:]...); err != nil {
		return now, err
	}
	now.Known = true
	now.Empty = len(some) == 0
	now.Service = before.Service
	now.serviceHead = before.serviceHead
	if service.Head == before.serviceHead {
		return now, nil
	}
	doc, err := w.Version(ctx, service.Head)
	if errors.Is(err, workspace.ErrStale) { // it is being typed into
		return now, nil
	}
	now.Service = doc
	now.serviceHead = service.Head
	return now, err
}

// Current reads entries again, since a selection may be older than the last edit. It leaves out those that are gone.
func (s Source) Current(ctx context.Context, chosen []workspace.Entry) ([]workspace.Entry, error) {
	wanted := make(map[model.Ref]bool, len(chosen))
	ids := make([]string, len(chosen))
	for i, e := range chosen {
		wanted[e.Ref] = true
		ids[i] = e.Ref.ID
	}
	entries, err := s.Workspace.List(ctx, workspace.Filter{Category: workspace.CategoryOf(chosen[0].Ref.Kind), IDs: ids})
	return slices.DeleteFunc(entries, func(e workspace.Entry) bool { return !wanted[e.Ref] || e.Head == 0 }), err
}
