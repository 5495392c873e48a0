package exchange

import (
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
