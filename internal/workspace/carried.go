package workspace

import (
	"database/sql"

	"mcadmin/internal/sipid"
	"mcadmin/model"
)

// carriedEdit is what colleagues' edits have made of a document that a renaming created, while the server does not have it.
// When a step takes that document away, the edits have to go to the one that returns in its place.
type carriedEdit struct {
	change   IDChange // as the step makes it
	ref      model.Ref
	from, to *edition
}

func (tx *Tx) carriedInto(entries []entry, action ActionID, step Step) (all []carriedEdit, err error) {
	rows, err := tx.sql.QueryContext(tx.ctx, `SELECT old, new FROM id_changes WHERE action = ? AND new != ''`, int64(action))
	changes, err := collect(rows, err, func(rows *sql.Rows) (c IDChange, err error) {
		err = rows.Scan(&c.Old, &c.New)
		if step == Undo {
			c.Old, c.New = c.New, c.Old
		}
		return c, err
	})
	if err != nil || len(changes) == 0 {
		return nil, err
	}
	for _, e := range entries {
		if e.before != (stand{}) {
			continue
		}
		r, err := tx.recordByID(e.document)
		if err != nil {
			return nil, err
		}
		for _, change := range changes {
			if r.Base == 0 && r.Head != 0 && r.Head != e.after.head && sipid.Same(r.Ref.ID, change.Old) {
				all = append(all, carriedEdit{change, r.Ref, stored(e.after.head), stored(r.Head)})
			}
		}
	}
	return all, nil
}

func (tx *Tx) carryAlong(edits []carriedEdit) error {
	for _, edit := range edits {
		r, err := tx.Record(edit.change.Address(edit.ref))
		if err == nil {
			err = tx.read(edit.from, edit.to)
		}
		if err != nil {
			return err
		}
		if r.Head == 0 || r.Base != 0 { // one that the server has holds them already
			continue
		}
		for _, end := range []*edition{edit.from, edit.to} {
			end.version = 0
			if err := end.doc.Apply(edit.change.Move(edit.ref)); err != nil {
				return err
			}
		}
		draft, _, err := tx.carry(edit.from, edit.to, stored(r.Head), model.Theirs)
		if err == nil {
			err = tx.saveEdition(r, r, draft)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
