package workspace

import (
	"context"
	"database/sql"
	"time"

	"mcadmin/internal/sipid"
)

// ManyDocuments is where an Activity stops counting.
const ManyDocuments = 1000

// Activity is one thing that somebody did, to any number of documents.
type Activity struct {
	Event            // for the first of them
	Name      string // of that one
	Listed    bool   // that one is still in the lists
	Documents int    // 0 where it changed only the team's catalogue
}

// Activities returns the newest things that were done, a whole push or pull as one. Its time does not grow with their size.
func (w *Workspace) Activities(ctx context.Context, limit int) ([]Activity, error) {
	const query = `WITH newest AS (SELECT * FROM actions WHERE batch IN (0, id) AND EXISTS (SELECT 1 FROM history WHERE action = actions.id)
			ORDER BY id DESC LIMIT ?1)
		SELECT documents.kind, ident, number, device, name, state != 'gone', time, author, newest.kind, what, comment, before, after,
			(SELECT count(*) FROM (SELECT 1 FROM history WHERE action IN
				(SELECT newest.id UNION SELECT id FROM actions WHERE batch != 0 AND batch = newest.id) AND NOT ` + isLocalLine + ` LIMIT ?2))
		FROM newest CROSS JOIN history ON action = newest.id AND document = ifnull(
			(SELECT document FROM history WHERE action = newest.id AND NOT ` + isLocalLine + ` LIMIT 1),
			(SELECT document FROM history WHERE action = newest.id LIMIT 1))
		CROSS JOIN documents ON documents.id = document ORDER BY newest.id DESC`
	rows, err := w.reader.QueryContext(ctx, query, limit, ManyDocuments)
	all, err := collect(rows, err, func(rows *sql.Rows) (a Activity, err error) {
		var millis int64
		err = rows.Scan(&a.Ref.Kind, &a.Ref.ID, &a.Ref.Index, &a.Ref.Device, &a.Name, &a.Listed, &millis,
			&a.Author, &a.Kind, &a.What, &a.Comment, &a.Before, &a.After, &a.Documents)
		a.Time = time.UnixMilli(millis)
		return a, err
	})
	return all, w.wrapFileError(err)
}

// StepElsewhere says what Undo or Redo would act on, if that was done before a time and changed no document with an ID.
// Otherwise it returns "".
func (w *Workspace) StepElsewhere(ctx context.Context, step Step, id string, before time.Time) (string, error) {
	const query = `SELECT EXISTS (SELECT 1 FROM actions WHERE id = ?1 AND time < ?2) AND NOT EXISTS
		(SELECT 1 FROM documents CROSS JOIN history ON document = id AND action = ?3 WHERE ident_key = ?4)`
	next, err := nextStep(ctx, w.reader, step)
	elsewhere := false
	if err == nil {
		latest := int64(max(next.id, next.lastStep))
		err = w.reader.QueryRowContext(ctx, query, latest, before.UnixMilli(), int64(next.id), sipid.Key(id)).Scan(&elsewhere)
	}
	if !elsewhere {
		return "", w.wrapFileError(err)
	}
	return next.what, nil
}
