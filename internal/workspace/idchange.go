package workspace

import (
	"context"
	"database/sql"

	"mcadmin/internal/kinds"
	"mcadmin/internal/sipid"
	"mcadmin/model"
)

// IDChange is a renaming, or a retirement if the new ID is empty, that has not been pushed in full.
type IDChange struct {
	Old, New string
	action   ActionID
	drafted  bool
}

// Address returns where a document with the old ID moves to.
func (c IDChange) Address(ref model.Ref) model.Ref {
	ref.ID = c.New
	return ref
}

// Move returns the edit that makes a document with the old ID the one with the new.
func (c IDChange) Move(ref model.Ref) model.Edit {
	redirect := model.Redirect{From: c.Old, To: c.New}
	return model.Batch{Edits: []model.Edit{reidentify{c, ref}, redirect, readdress(c)}}
}

// Naming returns the documents that have an ID or name it, but for those that are marked for deletion.
func (tx *Tx) Naming(id string) ([]Entry, error) {
	own, err := tx.RecordsOf(id)
	if err != nil {
		return nil, err
	}
	var naming []Entry
	for _, r := range own {
		if r.Head != 0 {
			naming = append(naming, r.Entry)
		}
	}
	mentioning, err := tx.Facts(Filter{Mentioning: id})
	for _, f := range mentioning {
		if !sipid.Same(f.Ref.ID, id) {
			naming = append(naming, f.Entry)
		}
	}
	return naming, err
}

// ApplyIDChange moves or deletes those of some documents that have the old ID, and redirects the others' references.
// It returns the records that it changed or made. A new change is noted, so that a push
// can see it through; for one that was noted before, this action counts as a part of that one.
func (tx *Tx) ApplyIDChange(change IDChange, refs []model.Ref) ([]Record, error) {
	var others []model.Ref
	for _, ref := range refs {
		if !change.takesAlong(ref) {
			others = append(others, ref)
		} else if err := tx.moveDocument(change, ref); err != nil {
			return nil, err
		}
	}
	redirect := model.Redirect{From: change.Old, To: change.New}
	err := tx.EditEach(others, nil, func(ref model.Ref, doc *model.Document) error {
		err := doc.Apply(redirect, readdress(change))
		tx.warnOfUnfollowed(change, ref, doc)
		return err
	})
	if err != nil || tx.action == 0 {
		return nil, err
	}
	if change.action == 0 {
		err = tx.exec(`INSERT OR REPLACE INTO id_changes VALUES (?, ?, ?)`, int64(tx.action), change.Old, change.New)
	} else {
		err = tx.CountAsPartOf(change)
	}
	if err != nil {
		return nil, err
	}
	return readDocumentsOf(tx.ctx, txReader{tx}, tx.action)
}

// CountAsPartOf makes what the action has done a part of an ID change that an earlier action made.
func (tx *Tx) CountAsPartOf(change IDChange) error {
	if change.action == 0 || change.action == tx.action {
		return nil
	}
	return tx.exec(`UPDATE actions SET batch = ? WHERE id = ?`, int64(change.action), int64(tx.action))
}

func (tx *Tx) moveDocument(change IDChange, ref model.Ref) error {
	if change.New != "" {
		doc, err := tx.Document(ref)
		if err == nil && (doc.Kind() != ref.Kind || !kinds.Checked(ref.Kind)) {
			tx.Warn(ref.String() + " cannot be read by its kind's rules, so it stays under the old ID.")
			return nil
		}
		if err == nil {
			err = doc.Apply(change.Move(ref))
		}
		if err == nil {
			tx.warnOfUnfollowed(change, change.Address(ref), doc)
			err = tx.Create(Prepare(change.Address(ref), doc))
		}
		if err != nil {
			return err
		}
	}
	return tx.Delete(ref)
}

// repeatIDChanges gives a step the ID changes of its action: the same for a redo, and a renaming's reverse for an undo.
func (tx *Tx) repeatIDChanges(action ActionID, step Step) error {
	query := `INSERT OR REPLACE INTO id_changes SELECT ?, old, new FROM id_changes WHERE action = ?`
	if step == Undo {
		query = `INSERT OR REPLACE INTO id_changes SELECT ?, new, old FROM id_changes WHERE action = ? AND new != ''`
	}
	return tx.exec(query, int64(tx.action), int64(action))
}

func readIDChanges(ctx context.Context, q querier) ([]IDChange, error) {
	rows, err := q.QueryContext(ctx, `SELECT old, new, action,
		EXISTS (SELECT 1 FROM history AS line WHERE line.action IN (`+partsOf("id_changes.action")+`) AND `+inDraft("line")+`)
		FROM id_changes CROSS JOIN actions ON actions.id = action WHERE NOT reversed ORDER BY action`)
	all, err := collect(rows, err, func(rows *sql.Rows) (c IDChange, err error) {
		err = rows.Scan(&c.Old, &c.New, &c.action, &c.drafted)
		return c, err
	})
	var pending []IDChange
	for i, change := range all {
		if change.drafted && change.advance(all[i+1:]) {
			pending = append(pending, change)
		}
	}
	return pending, err
}

// advance makes a change lead to where later ones have taken its new ID, and reports whether it still stands.
func (c *IDChange) advance(later []IDChange) bool {
	for _, next := range later {
		if sipid.Same(next.Old, c.Old) && !sipid.Same(next.New, c.New) {
			return false
		}
		if c.New != "" && sipid.Same(next.Old, c.New) {
			c.New = next.New
		}
	}
	return !sipid.Same(c.Old, c.New)
}

// IDChanges returns the renamings and retirements that are still in drafts, the earliest first.
func (w *Workspace) IDChanges(ctx context.Context) ([]IDChange, error) {
	changes, err := readIDChanges(ctx, w.reader)
	return changes, w.wrapFileError(err)
}

// IDChanges is [Workspace.IDChanges] inside an action.
func (tx *Tx) IDChanges() ([]IDChange, error) { return readIDChanges(tx.ctx, txReader{tx}) }

// PulledSince reports whether the server's version of a document has changed since an ID change was made.
func (tx *Tx) PulledSince(change IDChange, document Entry) (bool, error) {
	pulls, err := tx.entries(`JOIN actions ON id = action WHERE document = ? AND action > ? AND kind = 'pull' LIMIT 1`, document.id, int64(change.action))
	return len(pulls) > 0, err
}

func readDocumentsOf(ctx context.Context, q querier, action ActionID) ([]Record, error) {
	rows, err := q.QueryContext(ctx, `SELECT `+recordColumns+` FROM documents
		WHERE id IN (SELECT document FROM history WHERE action IN (`+partsOf("?1")+`))`, int64(action))
	return collect(rows, err, scanRecord)
}

// DocumentsOf returns the documents that an ID change has touched, as they are now.
func (w *Workspace) DocumentsOf(ctx context.Context, change IDChange) ([]Record, error) {
	records, err := readDocumentsOf(ctx, w.reader, change.action)
	return records, w.wrapFileError(err)
}

// WasPushed reports whether this workspace has created one of some documents that the server holds.
func (w *Workspace) WasPushed(ctx context.Context, records []Record) (pushed bool, err error) {
	for _, r := range records {
		err = w.reader.QueryRowContext(ctx, `SELECT count(*) > 0 FROM (SELECT kind FROM history JOIN actions ON id = action
			WHERE document = ? AND before = 0 AND kind IN ('push', 'pull') ORDER BY action DESC LIMIT 1) WHERE kind = 'push'`, r.id).Scan(&pushed)
		if err != nil || pushed && r.Server() != 0 {
			return pushed, w.wrapFileError(err)
		}
	}
	return false, nil
}

// GoesBackTo reports whether a renaming returns to one of some documents that has not left the server since it was given the other ID.
func (w *Workspace) GoesBackTo(ctx context.Context, change IDChange, records []Record) (back bool, err error) {
	for _, r := range records {
		err = w.reader.QueryRowContext(ctx, `SELECT EXISTS (SELECT 1 FROM history AS line CROSS JOIN id_changes USING (action)
			WHERE line.document = ?1 AND line.action < ?2 AND line.after = 0 AND line.base_before != 0 AND new = ?3
			AND NOT EXISTS (SELECT 1 FROM history CROSS JOIN actions ON id = action
				WHERE document = ?1 AND action > line.action AND kind IN ('push', 'pull') AND before = 0))`,
			r.id, int64(change.action), change.Old).Scan(&back)
		if err != nil || back && r.Server() != 0 {
			return back, w.wrapFileError(err)
		}
	}
	return false, nil
}

// CarryOver applies the difference between two documents to another one's draft, and reports whether all of it fitted.
// Where it clashes, the draft keeps its value. Like a merge during a pull, it is nobody's action.
func (tx *Tx) CarryOver(ref model.Ref, from, to *model.Document) (fitted bool, err error) {
	old, err := tx.held(ref)
	if err != nil {
		return false, err
	}
	draft, clashes, err := tx.carry(&edition{doc: from}, &edition{doc: to}, stored(old.Head), model.Theirs)
	if err != nil || draft.version == old.Head {
		return len(clashes) == 0, err
	}
	r := old
	content := Prepare(r.Ref, draft.doc)
	if r.Head, err = tx.Store(content); err != nil {
		return false, err
	}
	return len(clashes) == 0, tx.write(old, &r, content)
}

// ClashWithDeletion puts a new document in conflict, as an edit of some content that the server no longer has.
func (tx *Tx) ClashWithDeletion(old Record, base *Content) (err error) {
	r := old
	r.InConflict, r.Theirs = true, 0
	if r.Base, err = tx.Store(base); err != nil {
		return err
	}
	return tx.write(old, &r, nil)
}
