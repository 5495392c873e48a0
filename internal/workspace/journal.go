package workspace

import (
	"database/sql"
	"encoding/json"
	"time"

	"mcadmin/internal/sipid"
)

// ActionKind says what sort of thing was done.
type ActionKind string

// The kinds of action.
const (
	ActionEdit    ActionKind = "edit"
	ActionUndo    ActionKind = "undo"
	ActionPull    ActionKind = "pull"
	ActionPush    ActionKind = "push"
	ActionResolve ActionKind = "resolve"
	// ActionReview is an edit of local documents only, which read-only mode allows.
	ActionReview ActionKind = "review"
	actionUpkeep ActionKind = "upkeep" // settings, notes and indexes
)

// isUndoable reports whether a person did it, other than by Undo or Redo.
func (k ActionKind) isUndoable() bool {
	return k == ActionEdit || k == ActionResolve || k == ActionReview
}

// ActionID names an action. Later ones have higher numbers.
type ActionID int64

// stand is where a document stands: its content, and the server's version that the content comes from.
type stand struct{ base, head Version }

func (r Record) stand() stand { return stand{r.Base, r.Head} }

// entry is one line of the history: what one action did to one document.
type entry struct {
	document      int64
	action        ActionID
	before, after stand
}

const entryFields = `document, action, base_before, before, base_after, after`

func scanHistoryEntry(rows *sql.Rows) (e entry, err error) {
	err = rows.Scan(&e.document, &e.action, &e.before.base, &e.before.head, &e.after.base, &e.after.head)
	return e, err
}

func (tx *Tx) entries(clauses string, args ...any) ([]entry, error) {
	rows, err := txReader{tx}.QueryContext(tx.ctx, `SELECT `+entryFields+` FROM history `+clauses, args...)
	return collect(rows, err, scanHistoryEntry)
}

// Save writes a record, and notes in the history how it moved. Content is that of
// the head; where it is nil and the head has moved, it is read back from the version.
func (tx *Tx) Save(old, r Record, content *Content) error {
	if err := tx.write(old, &r, content); err != nil {
		return err
	}
	if r.stand() == old.stand() {
		return nil
	}
	return tx.noteOwn(r.id, old.stand(), r.stand())
}

// SaveExchanged is Save for what an exchange has learnt. The server went from its old version to pushed by our own
// write, and from there to its new one by somebody else's. Where nothing of ours arrived, pushed is the old version.
func (tx *Tx) SaveExchanged(old, r Record, pushed Version, content *Content) error {
	if err := tx.write(old, &r, content); err != nil {
		return err
	}
	if pushed != old.Server() {
		if err := tx.noteExchange(ActionPush, r.id, old.Server(), pushed); err != nil {
			return err
		}
	}
	if r.Server() == pushed {
		return nil
	}
	return tx.noteExchange(ActionPull, r.id, pushed, r.Server())
}

// AdoptOrigin notes that a document which was imported is the server's after all, so that its edits were edits of that.
func (tx *Tx) AdoptOrigin(r Record) error {
	return tx.exec(`UPDATE history SET base_before = iif(before = 0, 0, ?1), base_after = iif(after = 0, 0, ?1)
		WHERE document = ?2 AND base_before = 0 AND base_after = 0`, int64(r.Origin), r.id)
}

func (tx *Tx) write(old Record, r *Record, content *Content) (err error) {
	if r.id == 0 {
		r.id, err = tx.insert(`INSERT INTO documents (kind, ident, ident_key, number, device, category) VALUES (?, ?, ?, ?, ?, ?)`,
			r.Ref.Kind, r.Ref.ID, sipid.Key(r.Ref.ID), r.Ref.Index, r.Ref.Device, CategoryOf(r.Ref.Kind))
		if err != nil {
			return err
		}
	}
	decisions := []byte{}
	if r.InConflict && len(r.Decisions) > 0 {
		decisions, _ = json.Marshal(r.Decisions) // plain strings
	}
	err = tx.exec(`UPDATE documents SET state = ?, head = ?, base = ?, etag = ?, origin = ?, sent = ?,
		conflict = ?, theirs = ?, their_etag = ?, decisions = ?, selector = ?, location = ? WHERE id = ?`,
		string(r.state()), int64(r.Head), int64(r.Base), r.ETag, int64(r.Origin), int64(r.Sent),
		r.InConflict, int64(r.Theirs), r.TheirETag, string(decisions), r.Selector, r.Location, r.id)
	if err != nil || r.Head == old.Head || r.isLocal() {
		return err
	}
	return tx.index(*r, content)
}

func (tx *Tx) noteOwn(document int64, before, after stand) error {
	if err := tx.beginOwn(); err != nil {
		return err
	}
	return tx.note(entry{document, tx.action, before, after})
}

// beginOwn stores the transaction's own action, unless it has been.
func (tx *Tx) beginOwn() (err error) {
	if tx.action != 0 {
		return nil
	}
	if tx.kind.isUndoable() { // what was undone cannot be redone any more
		if err := tx.exec(`UPDATE actions SET undo = 0 WHERE undo != 0 AND undo = 2`); err != nil {
			return err
		}
	}
	tx.action, err = tx.addAction(tx.kind, tx.what, tx.comment)
	return err
}

func (tx *Tx) addAction(kind ActionKind, what, comment string) (ActionID, error) {
	id, err := tx.insert(`INSERT INTO actions (time, author, kind, what, comment, undo, linked) VALUES (?, ?, ?, ?, ?, ?, ?)`,
		time.Now().UnixMilli(), tx.Settings.Author(), kind, what, comment, kind.isUndoable(), !tx.unlinked && kind != ActionPull && kind != ActionPush)
	return ActionID(id), err
}

// noteExchange notes how the server's version moved. A push also learns what others did, and a pull what became of a push.
func (tx *Tx) noteExchange(kind ActionKind, document int64, before, after Version) error {
	action, begun := tx.exchanges[kind]
	if !begun {
		var err error
		if action, err = tx.beginExchange(kind); err != nil {
			return err
		}
	}
	return tx.note(entry{document, action, stand{before, before}, stand{after, after}})
}

func (tx *Tx) beginExchange(kind ActionKind) (ActionID, error) {
	what, comment := "Pulled from the server", ""
	if kind == ActionPush {
		what, comment = "Pushed to the server", tx.comment
	}
	action, err := tx.addAction(kind, what, comment)
	if err != nil {
		return 0, err
	}
	tx.exchanges[kind] = action
	if tx.Batch == 0 {
		tx.Batch = action
	}
	return action, tx.exec(`UPDATE actions SET batch = ? WHERE id = ?`, int64(tx.Batch), int64(action))
}

func (tx *Tx) note(e entry) error {
	tx.touched[e.document] = true
	return tx.exec(`INSERT INTO history (`+entryFields+`) VALUES (?, ?, ?, ?, ?, ?)
		ON CONFLICT DO UPDATE SET after = excluded.after, base_after = excluded.base_after`,
		e.document, int64(e.action), int64(e.before.base), int64(e.before.head), int64(e.after.base), int64(e.after.head))
}
