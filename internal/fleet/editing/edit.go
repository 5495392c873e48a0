package editing

import (
	"context"
	"errors"
	"slices"

	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// OutOfRules is an edit that removes members or groups, and also takes those who leave out of the groups' rules.
type OutOfRules struct{ model.Edit }

// hasFollowers reports whether other documents may have to follow an edit.
func hasFollowers(edit model.Edit) bool {
	var f model.Field
	switch e := edit.(type) {
	case OutOfRules, model.Serve, naming, removal:
		return true
	case named:
		return hasFollowers(e.Edit)
	case model.Batch:
		return slices.ContainsFunc(e.Edits, hasFollowers)
	case model.Set:
		f = e.Field
		if item := itemAround(f); !item.IsZero() && item.KeyField().Row() == f.Row() {
			f = item
		}
	case model.Add:
		f = e.List
	case model.AddAll:
		f = e.List
	case model.Remove:
		f = e.List
	case model.Unset:
		f = e.Field
	case model.Restore:
		f = e.Field
	}
	if f.IsZero() {
		return false
	}
	return slices.ContainsFunc(twoSided, func(m mark.Mark) bool { return kinds.Is(f, m) || kinds.Is(f.List(), m) })
}

// twoSided marks the fields and lists that other documents follow.
var twoSided = []mark.Mark{
	mark.Preselected, mark.Name, mark.Members, mark.MemberID, mark.Groups, mark.Aliases, mark.AliasCatalogue, mark.AliasUsers,
}

// itemAround returns the innermost item that a field lies in, or a zero field.
func itemAround(f model.Field) model.Field {
	for !f.IsZero() && !f.IsItem() {
		f = f.Parent()
	}
	return f
}

// Edit is [workspace.Workspace.Edit], except that the other side follows in the same step: joining or leaving a group changes
// the group and the person's profiles, an alias changes catalogue and profile, a new name is shown wherever the old one was,
// and pre-selecting a profile clears the user's other one.
// It also returns how many other documents changed.
func Edit(ctx context.Context, w *workspace.Workspace, ref model.Ref, edit model.Edit) (head workspace.Version, others int, err error) {
	if !hasFollowers(edit) {
		head, err = w.Edit(ctx, ref, edit)
		return head, 0, err
	}
	err = w.Update(ctx, edit.String(), func(tx *workspace.Tx) error {
		var t MembershipChanges
		_, t.OutOfRules = edit.(OutOfRules)
		err := editAgainstBase(tx, []model.Ref{ref}, func(ref model.Ref, doc, base *model.Document) error {
			return t.Watch(ref, doc, func() error { return applyReinstating(doc, base, edit) })
		})
		if err == nil {
			others = -tx.Changed()
			err = t.Follow(tx)
		}
		record, recordErr := tx.Record(ref)
		head = record.Head
		others += tx.Changed()
		return errors.Join(err, recordErr)
	})
	return head, others, err
}
