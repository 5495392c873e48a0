package plan

import (
	"context"
	"fmt"
	"slices"

	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// renamings are the ID changes among some revisions. They are made in the versions before too,
// so that a renaming is one line and not somebody leaving and a stranger arriving.
type renamings struct {
	changes []workspace.IDChange
	// movedFrom holds, by its new address, each document that moves.
	movedFrom map[model.Ref]model.Ref
	subjects  map[workspace.IDChange][]Subject
}

// findRenamings returns the revisions with each deletion that a renaming makes joined to its creation.
func findRenamings(view workspace.View, revisions []workspace.Revision) (*renamings, []workspace.Revision, error) {
	changes, err := view.IDChanges()
	r := &renamings{movedFrom: map[model.Ref]model.Ref{}, subjects: map[workspace.IDChange][]Subject{}}
	r.changes = slices.DeleteFunc(changes, func(c workspace.IDChange) bool { return c.New == "" })
	if len(r.changes) == 0 {
		return r, revisions, err
	}
	revisions = slices.Clone(revisions)
	created := map[model.Ref]int{}
	for i, revision := range revisions {
		if revision.Before == 0 {
			created[revision.Ref] = i
		}
	}
	joined := map[model.Ref]bool{}
	for _, old := range revisions {
		for _, change := range r.changes {
			at, moves := created[change.Address(old.Ref)]
			if moves && old.After == 0 && sipid.Same(old.Ref.ID, change.Old) {
				revisions[at].Before = old.Before
				r.movedFrom[revisions[at].Ref] = old.Ref
				joined[old.Ref] = true
			}
		}
	}
	return r, slices.DeleteFunc(revisions, func(revision workspace.Revision) bool { return joined[revision.Ref] }), err
}

// apply makes in a document's earlier version the renamings that its later one has made, and returns them.
func (r *renamings) apply(ref model.Ref, before, after *model.Document) (made []workspace.IDChange, err error) {
	if before == nil || after == nil || len(r.changes) == 0 {
		return nil, nil
	}
	lost := workspace.IDsOnlyIn(before, after)
	old, moved := r.movedFrom[ref]
	for _, change := range r.changes {
		var edit model.Edit
		switch {
		case moved && sipid.Same(old.ID, change.Old):
			edit = change.Move(old)
		case sipid.Contains(lost, change.Old):
			edit = model.Redirect{From: change.Old, To: change.New}
		default:
			continue
		}
		if err := before.Apply(edit); err != nil {
			return nil, err
		}
		made = append(made, change)
	}
	return made, nil
}

func (r *renamings) lines() (lines []Line) {
	for change, subjects := range r.subjects {
		text := fmt.Sprintf("%s becomes %s, in %s", change.Old, change.New, count(len(subjects), "document", "documents"))
		if moved := r.movedBy(change); moved > 0 {
			text += fmt.Sprintf(", and the push deletes %d under the old ID", moved)
		}
		lines = append(lines, Line{Topic: Renamed, Text: text, Subjects: subjects})
	}
	return lines
}

func (r *renamings) movedBy(change workspace.IDChange) (documents int) {
	for _, old := range r.movedFrom {
		if sipid.Same(old.ID, change.Old) {
			documents++
		}
	}
	return documents
}

// halfRenamed returns the drafts that a push holds back, since it leaves out the new document of their renaming. Each has the new ID.
func halfRenamed(ctx context.Context, w *workspace.Workspace, going []workspace.Record) (map[model.Ref]string, error) {
	changes, err := w.IDChanges(ctx)
	if err != nil {
		return nil, err
	}
	waiting := map[model.Ref]string{}
	for _, change := range changes {
		documents, err := w.DocumentsOf(ctx, change)
		if err != nil {
			return nil, err
		}
		leftOut := slices.ContainsFunc(documents, func(r workspace.Record) bool {
			goes := func(other workspace.Record) bool { return other.Ref == r.Ref }
			return r.State == workspace.New && sipid.Same(r.Ref.ID, change.New) && !slices.ContainsFunc(going, goes)
		})
		for i := 0; leftOut && i < len(documents); i++ {
			waiting[documents[i].Ref] = change.New
		}
	}
	return waiting, nil
}
