package workspace

import (
	"fmt"
	"maps"
	"slices"

	"mcadmin/model"
)

// moveHead makes a stored version the head, or else a new content.
func (tx *Tx) moveHead(old Record, head Version, content *Content) (err error) {
	r := old
	r.Head = head
	if content != nil {
		r.Head, err = tx.Store(content)
	}
	if err != nil || r.Head == old.Head {
		return err
	}
	if r.Decisions, err = tx.decisionsLeft(old, r.Head); err != nil {
		return err
	}
	return tx.Save(old, r, content)
}

// decisionsLeft returns the decisions on a conflict but for those on fields that a new head changes: the edit is the later word.
func (tx *Tx) decisionsLeft(r Record, head Version) (map[string]model.Decision, error) {
	if len(r.Decisions) == 0 || r.Base == 0 || r.Head == 0 || r.Theirs == 0 || head == 0 {
		return nil, nil
	}
	base, was, is, theirs := stored(r.Base), stored(r.Head), stored(head), stored(r.Theirs)
	if err := tx.read(base, was, is, theirs); err != nil {
		return nil, err
	}
	edits := model.Diff(was.doc, is.doc)
	left := maps.Clone(r.Decisions)
	_, clashes := model.Merge(base.doc, was.doc, theirs.doc, r.Decisions)
	for _, clash := range clashes {
		if slices.ContainsFunc(edits, func(edit model.Change) bool { return edit.Field.Within(clash.Field) || clash.Field.Within(edit.Field) }) {
			delete(left, clash.Key)
		}
	}
	return left, nil
}

// Create adds a document that the workspace does not hold.
func (tx *Tx) Create(content *Content) error {
	r, err := tx.Record(content.ref)
	if err != nil {
		return err
	}
	if r.Head != 0 {
		return fmt.Errorf("%s: %w", r.Ref, ErrExists)
	}
	r.Origin = 0
	return tx.moveHead(r, 0, content)
}

// held returns the record of a document that is not gone.
func (tx *Tx) held(ref model.Ref) (Record, error) {
	r, err := tx.Record(ref)
	if err == nil && r.State == Gone {
		err = fmt.Errorf("%s: %w", ref, ErrNotFound)
	}
	return r, err
}

// Delete marks a document for deletion. One that the server never had is gone at once, but for its history.
func (tx *Tx) Delete(ref model.Ref) error {
	r, err := tx.held(ref)
	if err != nil {
		return err
	}
	return tx.setDraft(r, r.Base, stored(0))
}

// Revert drops a draft: back to the server's version, or to what was imported. A conflict ends in the server's favour.
func (tx *Tx) Revert(ref model.Ref) error {
	r, err := tx.held(ref)
	if err != nil {
		return err
	}
	if r.InConflict {
		return tx.setDraft(r, r.Base, stored(r.Base))
	}
	return tx.moveHead(r, r.Reference(), nil)
}

// Restore makes an earlier version of a document its draft, whole, and warns of the later changes that this reverses.
func (tx *Tx) Restore(ref model.Ref, v Version) error {
	r, err := tx.Record(ref)
	if err != nil {
		return err
	}
	lines, err := tx.entries(`WHERE document = ? AND ? IN (before, after) LIMIT 1`, r.id, int64(v))
	if err != nil {
		return err
	}
	if len(lines) == 0 || v == 0 {
		return fmt.Errorf("version %d of %s: %w", v, ref, ErrNotFound)
	}
	if err := tx.warnOfOverruling(r, stored(v)); err != nil {
		return err
	}
	return tx.moveHead(r, v, nil)
}
