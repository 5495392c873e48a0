package workspace

import (
	"context"
	"database/sql"

	"mcadmin/model"
)

// Tx is one action in the making: all of it is stored, or none.
type Tx struct {
	Settings Settings
	// Batch names the push or pull that the transaction is a part of. It is set by the first part that changes something.
	Batch ActionID

	ctx        context.Context
	sql        *sql.Tx
	committed  querier // reads what was stored before the transaction, on any goroutine
	statements map[string]*sql.Stmt
	// failed is the fault of a write. SQLite may have rolled back for it, and would then store any further write by itself.
	failed error

	kind          ActionKind
	what, comment string
	unlinked      bool
	action        ActionID // 0 until a document changes
	exchanges     map[ActionKind]ActionID

	touched        map[int64]bool
	reversedPushed int
	foreseen       foreseen
	warnings       warnings
}

// Update makes an edit of any number of documents, as one step in the history and for Undo.
func (w *Workspace) Update(ctx context.Context, what string, change func(*Tx) error) error {
	return w.Transact(ctx, ActionEdit, what, "", change)
}

// Transact is the one function through which everything is written. Read-only mode refuses edits, resolutions and pushes.
func (w *Workspace) Transact(ctx context.Context, kind ActionKind, what, comment string, change func(*Tx) error) error {
	tx := &Tx{ctx: ctx, committed: w.reader, kind: kind, what: what, comment: comment}
	tx.statements = map[string]*sql.Stmt{}
	tx.exchanges = map[ActionKind]ActionID{}
	tx.touched = map[int64]bool{}
	err := w.commit(tx, change)
	if err == nil {
		w.announce(tx.Warnings())
		return nil
	}
	if ctx.Err() != nil {
		return ctx.Err()
	}
	return w.wrapFileError(err)
}

func (w *Workspace) commit(tx *Tx, change func(*Tx) error) (err error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if tx.sql, err = w.writer.BeginTx(tx.ctx, nil); err != nil {
		return err
	}
	defer func() { _ = tx.sql.Rollback() }() // harmless after a commit
	if tx.Settings, err = w.readSettings(tx.ctx, tx.sql); err != nil {
		return err
	}
	if tx.Settings.ReadOnly() && (tx.kind == ActionEdit || tx.kind == ActionResolve || tx.kind == ActionPush) {
		return ErrReadOnly
	}
	if err := change(tx); err != nil {
		return err
	}
	if err := tx.exec(`UPDATE meta SET stamp = stamp + 1`); err != nil {
		return err
	}
	return tx.sql.Commit()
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
	if tx.failed != nil {
		return 0, tx.failed
	}
	statement, err := tx.prepared(query)
	if err != nil {
		return 0, err
	}
	result, err := statement.Exec(args...)
	if err != nil {
		tx.failed = err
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
