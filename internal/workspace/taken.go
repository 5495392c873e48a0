package workspace

import (
	"context"

	"mcadmin/model"
)

// An edit that was made in an exported sheet stays in that file. The workspace notes each one that it has taken, so that importing
// the file again does not reverse what has happened since.

// TakenEdit is one such edit.
type TakenEdit struct {
	Export ActionID // the latest of the exporting workspace, at the time
	Key    int64    // tells the edits of an export apart
}

// LatestAction returns the last action in the history, or 0.
func (w *Workspace) LatestAction(ctx context.Context) (latest ActionID, err error) {
	err = w.reader.QueryRowContext(ctx, `SELECT coalesce(max(id), 0) FROM actions`).Scan(&latest)
	return latest, w.wrapFileError(err)
}

// NoteTaken notes that the action has taken some edits into a document.
func (tx *Tx) NoteTaken(ref model.Ref, edits []TakenEdit) error {
	r, err := tx.Record(ref)
	for i := 0; err == nil && i < len(edits); i++ {
		err = tx.exec(`INSERT OR REPLACE INTO taken VALUES (?, ?, ?, ?)`, int64(edits[i].Export), edits[i].Key, int64(tx.action), r.id)
	}
	return err
}

// TakenFrom returns the keys of the edits that were taken from an export. It leaves out those that were undone or discarded
// before any push, which shows as the document's going back to an earlier version and staying off the one that the import made.
func (tx *Tx) TakenFrom(export ActionID) ([]int64, error) {
	rows, err := txReader{tx}.QueryContext(tx.ctx, `
		SELECT key FROM taken
		JOIN history AS import ON import.action = taken.action AND import.document = taken.document
		JOIN documents ON documents.id = taken.document
		WHERE export = ? AND coalesce((
			SELECT later.after = import.after FROM history AS later JOIN actions ON actions.id = later.action
			WHERE later.document = taken.document AND later.action > taken.action AND actions.kind IN ('edit', 'undo')
				AND later.after IN (import.after, import.before, later.base_after, documents.origin)
				AND NOT EXISTS (SELECT 1 FROM history AS push JOIN actions ON actions.id = push.action
					WHERE push.document = taken.document AND actions.kind = 'push' AND push.action BETWEEN taken.action AND later.action)
			ORDER BY later.action DESC LIMIT 1), true)`, int64(export))
	return collect(rows, err, scanOne[int64])
}
