package workspace

import (
	"context"
	"database/sql"
	"encoding/json"

	"mcadmin/model/geo"
)

// WithAreas returns the documents that have a shape which matches, by name.
func (w *Workspace) WithAreas(ctx context.Context, matches func(geo.Shape) bool) ([]Entry, error) {
	entries, err := withAreas(ctx, w.reader, matches)
	return entries, w.wrapFileError(err)
}

// WithAreas is [Workspace.WithAreas], with the action's changes so far.
func (tx *Tx) WithAreas(matches func(geo.Shape) bool) ([]Entry, error) {
	return withAreas(tx.ctx, tx.sql, matches)
}

func withAreas(ctx context.Context, q querier, matches func(geo.Shape) bool) ([]Entry, error) {
	rows, err := q.QueryContext(ctx, `SELECT DISTINCT shape FROM areas`)
	stored, err := collect(rows, err, func(rows *sql.Rows) (text string, err error) {
		err = rows.Scan(&text)
		return text, err
	})
	var wanted []string
	for _, text := range stored {
		var shape geo.Shape
		if json.Unmarshal([]byte(text), &shape) == nil && matches(shape) {
			wanted = append(wanted, text)
		}
	}
	if err != nil || wanted == nil {
		return nil, err
	}
	list, _ := json.Marshal(wanted) // plain strings
	rows, err = q.QueryContext(ctx, `SELECT `+entryColumns+` FROM documents
		WHERE id IN (SELECT document FROM areas WHERE shape IN (SELECT value FROM json_each(?))) ORDER BY sort_key`, string(list))
	return collect(rows, err, func(rows *sql.Rows) (e Entry, err error) {
		err = rows.Scan(e.targets()...)
		return e, err
	})
}
