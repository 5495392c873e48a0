package history

import (
	"cmp"
	"context"
	"slices"

	"mcadmin/internal/fleet/questions"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

const mostEvents = 2000

// past is some events, with the present names of the users and groups in them.
type past struct {
	events []workspace.Event
	names  questions.Names
}

func readPast(ctx context.Context, w *workspace.Workspace, of model.Ref) (p past, err error) {
	p.events, err = w.History(ctx, of, mostEvents)
	if err != nil {
		return p, err
	}
	var ids []string
	for _, e := range p.events {
		ids = append(ids, e.Ref.ID)
		ids = slices.AppendSeq(ids, sipid.In(e.What))
	}
	p.names, err = questions.NamesOf(ctx, w, ids)
	return p, err
}

// title names a document.
func (p past) title(ref model.Ref) string {
	if ref.Device != "" {
		return workspace.Entry{Ref: ref}.Title()
	}
	return cmp.Or(p.names.Of(ref.ID), workspace.Entry{Ref: ref}.Title())
}

func (p past) describe(e workspace.Event) string {
	e.What = p.names.In(e.What)
	return e.Describe()
}

// carried returns what had been done to the documents of a push since each was last pushed, the earliest first.
func (p past) carried(push []workspace.Event) (actions []string) {
	waiting := map[model.Ref]bool{}
	for _, e := range push {
		waiting[e.Ref] = true
	}
	for _, e := range p.events[slices.Index(p.events, push[0]):] {
		switch {
		case !waiting[e.Ref], e.Kind == workspace.ActionPull:
		case e.Kind == workspace.ActionPush:
			waiting[e.Ref] = e.Batch == push[0].Batch
		default:
			actions = append(actions, p.names.In(e.What))
		}
	}
	slices.Reverse(actions)
	return slices.Compact(actions)
}
