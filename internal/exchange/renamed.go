package exchange

import (
	"errors"
	"fmt"
	"slices"

	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// renamedTo returns the renaming that has marked a document for deletion, and the record that takes its place.
func renamedTo(tx *workspace.Tx, r workspace.Record) (change workspace.IDChange, successor workspace.Record, ok bool, err error) {
	if r.Head != 0 || r.Base == 0 {
		return change, successor, false, nil
	}
	changes, err := tx.IDChanges()
	for _, change := range slices.Backward(changes) {
		if change.New != "" && sipid.Same(change.Old, r.Ref.ID) {
			successor, err = tx.Record(change.Address(r.Ref))
			return change, successor, err == nil && successor.Head != 0, err
		}
	}
	return change, successor, false, err
}

// carryOver gives what a colleague changed in a document that is being renamed to the one that takes its place.
func (c *reconciler) carryOver(ancestor *model.Document) (carried bool, err error) {
	change, successor, ok, err := renamedTo(c.tx, c.r)
	if !ok {
		return false, err
	}
	from, to := ancestor.Clone(), c.theirs.doc.Clone()
	for _, doc := range []*model.Document{from, to} {
		if err := doc.Apply(change.Move(c.r.Ref)); err != nil {
			return false, err
		}
	}
	c.outcome.Detail = "what somebody else changed is carried over to " + change.New
	return c.tx.CarryOver(successor.Ref, from, to)
}

// questionSuccessor puts the new document of a renaming in conflict when a colleague has deleted the old one.
// Pushing it unasked would bring back somebody who was retired.
func (c *reconciler) questionSuccessor() error {
	change, successor, ok, err := renamedTo(c.tx, c.r)
	if !ok || successor.State != workspace.New || successor.Sent != 0 {
		return err
	}
	was, err := c.tx.Version(c.r.Base)
	if err == nil {
		err = was.Apply(change.Move(c.r.Ref))
	}
	if err != nil {
		return err
	}
	c.outcome.Detail = fmt.Sprintf("somebody else has deleted it, so %s is in conflict", change.New)
	return c.tx.ClashWithDeletion(successor, workspace.Prepare(successor.Ref, was))
}

// redirected returns the base and the server's version of a document with the ID changes made that its draft has made.
// Merged like that, a renaming is no removal and addition: a member whom a colleague took out does not return under the new ID.
func redirected(changes []workspace.IDChange, base, mine, theirs *model.Document) (_, _ *model.Document, err error) {
	names := func(doc *model.Document, id string) bool { return sipid.Contains(slices.Collect(doc.IDs()), id) }
	for _, change := range changes {
		own, _ := mine.Ref()
		if !names(base, change.Old) || names(mine, change.Old) || sipid.Same(own.ID, change.Old) {
			continue
		}
		base, theirs = base.Clone(), theirs.Clone()
		redirect := model.Redirect{From: change.Old, To: change.New}
		if err := errors.Join(base.Apply(redirect), theirs.Apply(redirect)); err != nil {
			return nil, nil, err
		}
	}
	return base, theirs, nil
}

// mergeDraft is [model.Merge] for a draft that may hold ID changes.
func mergeDraft(changes []workspace.IDChange, base, mine, theirs *model.Document, decisions map[string]model.Decision) (*model.Document, []model.Clash, error) {
	base, theirs, err := redirected(changes, base, mine, theirs)
	if err != nil {
		return nil, nil, err
	}
	merged, clashes := model.Merge(base, mine, theirs, decisions)
	return merged, clashes, nil
}
