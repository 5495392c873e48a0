// Package compare shows how two users or two groups differ.
package compare

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"mcadmin/forms/look"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/parts"
	"mcadmin/ui/internal/pick"
	"mcadmin/ui/internal/screen"
	"mcadmin/ui/internal/store"
)

// Dialogs compare documents.
type Dialogs struct {
	Jobs   *jobs.Runner
	Screen *screen.Screen
	Store  *store.Store
	Names  *pick.Directory
}

// Ask asks for another user or group, and compares one with it.
func (d *Dialogs) Ask(e workspace.Entry) {
	target := model.TargetUser
	if e.Ref.Kind == model.KindGroup {
		target = model.TargetGroup
	}
	var q *screen.Question
	other := d.Names.NewOne("Compare with", target, func() { q.Reflow() })
	q = d.Screen.Ask("Compare "+e.Title()+" with another", "Compare", func() error {
		found, err := d.Store.Workspace.List(d.Jobs.Context(), workspace.Filter{Kind: e.Ref.Kind, IDs: []string{other.ID}})
		found = slices.DeleteFunc(found, func(o workspace.Entry) bool { return o.Ref == e.Ref })
		if err != nil || len(found) == 0 {
			return cmp.Or(err, errors.New("choose another one from the workspace"))
		}
		d.show(e, found[0])
		return nil
	}, parts.Labelled("Compare with", other.Container, ""))
	q.SubmitOn(other.Entry)
}

func (d *Dialogs) show(from, to workspace.Entry) {
	jobs.Run(d.Jobs, func(ctx context.Context) ([]model.Change, error) {
		return d.Store.Workspace.Compare(ctx, from.Head, to.Head)
	}, func(changes []model.Change, err error) {
		if !d.Screen.Failed("They cannot be compared", err) {
			card := parts.ChangeCard("From "+from.Title()+" to "+to.Title(), changes)
			d.Screen.Dialog("Comparison", screen.Large, look.NewPage(2, card), "Close")
		}
	})
}
