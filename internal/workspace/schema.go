package workspace

import (
	"context"
	"fmt"
	"time"
)

const applicationID = 0x4d43_4144 // "MCAD"

// migrations[n] takes a workspace from format n to n+1. A released one is never changed.
var migrations = []string{format1, format2Changes + format2Index + format2Values}

const format1 = `
CREATE TABLE meta (stamp INTEGER NOT NULL, index_version TEXT NOT NULL);
INSERT INTO meta VALUES (0, '');
CREATE TABLE settings (key TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;

-- The bytes of a document, as one zstd frame (see pack.go). Elsewhere, version 0 means that there is no document.
CREATE TABLE versions (id INTEGER PRIMARY KEY AUTOINCREMENT, data BLOB NOT NULL);

CREATE TABLE documents (
	id INTEGER PRIMARY KEY, kind TEXT NOT NULL, ident TEXT NOT NULL, number INTEGER NOT NULL, device TEXT NOT NULL,
	shelf INTEGER NOT NULL, state TEXT NOT NULL DEFAULT 'gone',
	head INTEGER NOT NULL DEFAULT 0, base INTEGER NOT NULL DEFAULT 0, origin INTEGER NOT NULL DEFAULT 0,
	sent INTEGER NOT NULL DEFAULT 0, theirs INTEGER NOT NULL DEFAULT 0, conflict INTEGER NOT NULL DEFAULT 0,
	etag TEXT NOT NULL DEFAULT '', their_etag TEXT NOT NULL DEFAULT '', decisions TEXT NOT NULL DEFAULT '',
	selector TEXT NOT NULL DEFAULT '', location INTEGER NOT NULL DEFAULT 0,
	-- The rest is derived from the content, as are the tables facts, areas, search and mentions.
	name TEXT NOT NULL DEFAULT '', sort_key TEXT NOT NULL DEFAULT '', organisation TEXT NOT NULL DEFAULT '', role TEXT NOT NULL DEFAULT '',
	words TEXT NOT NULL DEFAULT '', grants TEXT NOT NULL DEFAULT '', size INTEGER NOT NULL DEFAULT 0, disabled INTEGER NOT NULL DEFAULT 0,
	errors INTEGER NOT NULL DEFAULT 0, warnings INTEGER NOT NULL DEFAULT 0,
	UNIQUE (kind, ident, number, device));
CREATE INDEX documents_by_name ON documents (shelf, sort_key) WHERE state != 'gone';
CREATE INDEX documents_pending ON documents (state) WHERE state != 'gone' AND state != 'synced';

CREATE TABLE facts (document INTEGER PRIMARY KEY, data TEXT NOT NULL, problems TEXT NOT NULL, mentions INTEGER NOT NULL);
CREATE TABLE areas (document INTEGER NOT NULL, field TEXT NOT NULL, shape TEXT NOT NULL, PRIMARY KEY (document, field)) WITHOUT ROWID;
CREATE VIRTUAL TABLE search USING fts5(grams, content='', contentless_delete=1, detail=none, tokenize=ascii);
CREATE VIRTUAL TABLE mentions USING fts5(ids, content='', contentless_delete=1, detail=none);

-- An action is one thing that somebody did. Its undo is 0 if it cannot be undone, 1 while it stands and 2 while it can be redone.
CREATE TABLE actions (id INTEGER PRIMARY KEY, time INTEGER NOT NULL, author TEXT NOT NULL, kind TEXT NOT NULL, what TEXT NOT NULL, comment TEXT NOT NULL, undo INTEGER NOT NULL);
CREATE INDEX actions_to_undo ON actions (undo, id) WHERE undo != 0;
CREATE TABLE history (document INTEGER NOT NULL, action INTEGER NOT NULL, before INTEGER NOT NULL, after INTEGER NOT NULL, PRIMARY KEY (action, document)) WITHOUT ROWID;
CREATE INDEX history_by_document ON history (document);

CREATE TABLE reviews (group_id TEXT PRIMARY KEY, time INTEGER NOT NULL, author TEXT NOT NULL, note TEXT NOT NULL, membership TEXT NOT NULL) WITHOUT ROWID;
CREATE TABLE roles (name TEXT PRIMARY KEY COLLATE NOCASE, fields TEXT NOT NULL) WITHOUT ROWID;
CREATE TABLE role_holders (document INTEGER PRIMARY KEY, role TEXT NOT NULL COLLATE NOCASE);
`

func formatOf(ctx context.Context, q querier) (format int, err error) {
	err = q.QueryRowContext(ctx, `PRAGMA user_version`).Scan(&format)
	return format, err
}

func (w *Workspace) migrate(ctx context.Context, steps []string) error {
	format, err := formatOf(ctx, w.writer)
	switch {
	case err != nil:
		return err
	case format > len(steps):
		return ErrNewer
	case format > 0 && format < len(steps):
		if err := w.Backup(ctx, w.aside(fmt.Sprintf("format-%d", format))); err != nil {
			return err
		}
	}
	if format < len(steps) {
		if err := w.runMigrations(ctx, steps); err != nil {
			return err
		}
	}
	// Only now, so that the header which marks the file as ours is in the file itself and not in the log.
	for range 100 {
		if _, err = w.writer.ExecContext(ctx, `PRAGMA journal_mode = wal`); !isBusy(w.wrapFileError(err)) {
			break
		}
		time.Sleep(20 * time.Millisecond) // this pragma does not wait for another process by itself
	}
	return err
}

func (w *Workspace) runMigrations(ctx context.Context, steps []string) error {
	tx, err := w.writer.BeginTx(ctx, nil)
	if err != nil {
		return err
	}
	defer func() { _ = tx.Rollback() }() // harmless after a commit
	format, err := formatOf(ctx, tx)     // again, since another process may have been quicker
	for ; err == nil && format < len(steps); format++ {
		_, err = tx.ExecContext(ctx, fmt.Sprintf("%s; PRAGMA application_id = %d; PRAGMA user_version = %d", steps[format], applicationID, format+1))
	}
	if err != nil {
		return err
	}
	return tx.Commit()
}
