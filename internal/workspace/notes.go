package workspace

import (
	"context"
	"database/sql"
	"errors"
)

// NoteKey names something that the workspace remembers for the user's convenience. Notes are in no history.
type NoteKey string

// Note returns what is remembered under a key, or "".
func (w *Workspace) Note(ctx context.Context, key NoteKey) (value string, err error) {
	err = w.reader.QueryRowContext(ctx, `SELECT value FROM notes WHERE key = ?`, string(key)).Scan(&value)
	if errors.Is(err, sql.ErrNoRows) {
		return "", nil
	}
	return value, w.wrapFileError(err)
}

// SetNote remembers a value, also in read-only mode.
func (w *Workspace) SetNote(ctx context.Context, key NoteKey, value string) error {
	return w.Transact(ctx, actionUpkeep, "", "", func(tx *Tx) error {
		return tx.exec(`INSERT OR REPLACE INTO notes VALUES (?, ?)`, string(key), value)
	})
}
