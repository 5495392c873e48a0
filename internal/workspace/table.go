package workspace

import (
	"context"
	"encoding/json"
	"slices"
)

// Position returns where an entry stands among those that a filter selects, or -1.
func (w *Workspace) Position(ctx context.Context, filter Filter, entry Entry) (int, error) {
	query, args := filter.query(`documents.id`)
	rows, err := w.reader.QueryContext(ctx, query, args...)
	ids, err := collect(rows, err, scanOne[int64])
	return slices.Index(ids, entry.id), w.wrapFileError(err)
}

// Priorities returns the priority of each of some profiles, or "" for one that has none.
func (w *Workspace) Priorities(ctx context.Context, entries []Entry) ([]string, error) {
	ids := make([]int64, len(entries))
	for i, e := range entries {
		ids[i] = e.id
	}
	array, _ := json.Marshal(ids) // plain numbers
	const query = `SELECT ifnull((SELECT priority FROM documents WHERE documents.id = value AND priority >= 0), '') FROM json_each(?) ORDER BY key`
	rows, err := w.reader.QueryContext(ctx, query, string(array))
	priorities, err := collect(rows, err, scanOne[string])
	return priorities, w.wrapFileError(err)
}
