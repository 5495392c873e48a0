package workspace

import (
	"context"
	"database/sql"
	"strconv"
	"strings"
)

// Derived returns what Derive last worked out under a key, or "", and whether it still holds.
func (w *Workspace) Derived(ctx context.Context, key NoteKey) (value string, current bool, err error) {
	note, err := w.Note(ctx, key)
	if err != nil {
		return "", false, err
	}
	then, value, _ := strings.Cut(note, "\n")
	now, err := w.Stamp(ctx)
	return value, then == strconv.FormatInt(now, 10), err
}

// Derive works something out from the documents, and remembers it for Derived.
// That is no change of the workspace, and it is given up at once if the file is busy or cannot be written.
func (w *Workspace) Derive(ctx context.Context, key NoteKey, derive func() (string, error)) error {
	stamp, err := w.Stamp(ctx)
	if err != nil {
		return err
	}
	value, err := derive()
	if err != nil {
		return err
	}
	db, _ := sql.Open("sqlite", address(w.path, "mode=rw")) // fails only for an unknown driver
	defer func() { _ = db.Close() }()
	db.SetMaxOpenConns(1)
	if _, err := db.ExecContext(ctx, `PRAGMA busy_timeout = 0`); err == nil {
		_, _ = db.ExecContext(ctx, `INSERT OR REPLACE INTO notes VALUES (?, ?)`, string(key), strconv.FormatInt(stamp, 10)+"\n"+value)
	}
	return nil
}
