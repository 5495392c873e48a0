package workspace

import (
	"context"
	"database/sql"
	"encoding/json"
	"time"

	"mcadmin/model"
)

// ActionKind says what sort of thing was done.
type ActionKind string

// The kinds of action. Only ActionEdit can be undone.
const (
	ActionEdit    ActionKind = "edit"
	ActionUndo    ActionKind = "undo"
	ActionPull    ActionKind = "pull"
	ActionPush    ActionKind = "push"
	ActionResolve ActionKind = "resolve"
	actionUpkeep  ActionKind = "upkeep" // settings, review marks and indexes
)

// Tx is one action in the making: all of it is stored, or none.
type Tx struct {
	Settings Settings

	ctx           context.Context
	sql           *sql.Tx
	statements    map[string]*sql.Stmt
	kind          ActionKind
	what, comment string
	action        int64 // 0 until a document changes
	touched       map[int64]bool
}

// Update makes an edit of any number of documents, as one step in the history and for Undo.
func (w *Workspace) Update(ctx context.Context, what string, change func(*Tx) error) error {
	return w.Transact(ctx, ActionEdit, what, "", change)
}

// Transact is the one function through which everything is written. Read-only mode lets only pulls through.
func (w *Workspace) Transact(ctx context.Context, kind ActionKind, what, comment string, change func(*Tx) error) error {
	w.mu.Lock()
	defer w.mu.Unlock()
	begun, err := w.writer.BeginTx(ctx, nil)
	if err != nil {
		return w.wrapFileError(err)
	}
	defer func() { _ = begun.Rollback() }() // harmless after a commit
	tx := &Tx{ctx: ctx, sql: begun, statements: map[string]*sql.Stmt{}, kind: kind, what: what, comment: comment}
	if tx.Settings, err = w.readSettings(ctx, begun); err != nil {
		return w.wrapFileError(err)
	}
	if tx.Settings.ReadOnly() && kind != ActionPull && kind != actionUpkeep {
		return ErrReadOnly
	}
	if err = change(tx); err == nil {
		err = tx.exec(`UPDATE meta SET stamp = stamp + 1`)
	}
	if err == nil {
		err = begun.Commit()
	}
	if err != nil && ctx.Err() != nil {
		return ctx.Err()
	}
	return w.wrapFileError(err)
}

// Changed returns how many documents the action has changed so far.
func (tx *Tx) Changed() int { return len(tx.touched) }

func (tx *Tx) prepared(query string) (statement *sql.Stmt, err error) {
	statement = tx.statements[query]
	if statement == nil {
		if statement, err = tx.sql.PrepareContext(tx.ctx, query); err == nil {
			tx.statements[query] = statement
		}
	}
	return statement, err
}

// The transaction itself ends with its context. Statements run without one, since the driver starts a goroutine for each that has.

func (tx *Tx) insert(query string, args ...any) (id int64, err error) {
	statement, err := tx.prepared(query)
	if err != nil {
		return 0, err
	}
	result, err := statement.Exec(args...)
	if err != nil {
		return 0, err
	}
	return result.LastInsertId()
}

func (tx *Tx) exec(query string, args ...any) error {
	_, err := tx.insert(query, args...)
	return err
}

// txReader reads through a transaction's prepared statements.
type txReader struct{ tx *Tx }

func (r txReader) QueryContext(_ context.Context, query string, args ...any) (*sql.Rows, error) {
	statement, err := r.tx.prepared(query)
	if err != nil {
		return nil, err
	}
	return statement.Query(args...)
}

func (r txReader) QueryRowContext(ctx context.Context, query string, args ...any) *sql.Row {
	statement, err := r.tx.prepared(query)
	if err != nil {
		return r.tx.sql.QueryRowContext(ctx, query, args...) // carries the same error
	}
	return statement.QueryRow(args...)
}

// Record returns what is known of a document.
func (tx *Tx) Record(ref model.Ref) (Record, error) { return readRecord(tx.ctx, txReader{tx}, ref) }

// Profiles returns a user's profiles.
func (tx *Tx) Profiles(user string) ([]Entry, error) { return profilesOf(tx.ctx, txReader{tx}, user) }

// Bytes returns a version's content, or nil for version 0.
func (tx *Tx) Bytes(v Version) ([]byte, error) { return readVersion(tx.ctx, txReader{tx}, v) }

// Version returns a version as a document, or nil for version 0.
func (tx *Tx) Version(v Version) (*model.Document, error) {
	data, err := tx.Bytes(v)
	if err != nil {
		return nil, err
	}
	return parse(data, tx.Settings.Release())
}

// Store keeps a content, and returns its version. It belongs to no document until a record that names it is saved.
func (tx *Tx) Store(content *Content) (Version, error) {
	id, err := tx.insert(`INSERT INTO versions (data) VALUES (?)`, content.packed)
	return Version(id), err
}

// Save writes a record, and notes in the history how its head moved. Content is that of
// the head; where it is nil and the head has moved, it is read back from the version.
func (tx *Tx) Save(old, r Record, content *Content) (err error) {
	if r.id == 0 {
		r.id, err = tx.insert(`INSERT INTO documents (kind, ident, number, device, category) VALUES (?, ?, ?, ?, ?)`, r.Ref.Kind, r.Ref.ID, r.Ref.Index, r.Ref.Device, CategoryOf(r.Ref.Kind))
		if err != nil {
			return err
		}
	}
	decisions := []byte{}
	if r.InConflict && len(r.Decisions) > 0 {
		decisions, _ = json.Marshal(r.Decisions) // plain strings
	}
	err = tx.exec(`UPDATE documents SET state = ?, head = ?, base = ?, etag = ?, origin = ?, sent = ?, conflict = ?, theirs = ?, their_etag = ?, decisions = ?, selector = ?, location = ? WHERE id = ?`,
		string(r.state()), int64(r.Head), int64(r.Base), r.ETag, int64(r.Origin), int64(r.Sent), r.InConflict, int64(r.Theirs), r.TheirETag, string(decisions), r.Selector, r.Location, r.id)
	if err == nil && r.Head != old.Head {
		err = tx.index(r, content)
	}
	if err != nil || r.Head == old.Head && r.Base == old.Base {
		return err
	}
	if r.Head == old.Head || tx.kind == ActionPush { // what moved is the server's version
		return tx.note(r.id, old.Base, r.Base)
	}
	return tx.note(r.id, old.Head, r.Head)
}

func (tx *Tx) note(document int64, before, after Version) (err error) {
	if tx.action == 0 {
		if tx.kind == ActionEdit {
			err = tx.exec(`UPDATE actions SET undo = 0 WHERE undo != 0 AND undo = 2`)
		}
		if err == nil {
			tx.action, err = tx.insert(`INSERT INTO actions (time, author, kind, what, comment, undo) VALUES (?, ?, ?, ?, ?, ?)`,
				time.Now().UnixMilli(), tx.Settings.Author(), tx.kind, tx.what, tx.comment, tx.kind == ActionEdit)
		}
		if err != nil {
			return err
		}
	}
	if tx.touched == nil {
		tx.touched = map[int64]bool{}
	}
	tx.touched[document] = true
	return tx.exec(`INSERT INTO history VALUES (?, ?, ?, ?) ON CONFLICT DO UPDATE SET after = excluded.after`, document, tx.action, int64(before), int64(after))
}
