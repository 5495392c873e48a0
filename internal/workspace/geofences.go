package workspace

import (
	"context"
	"database/sql"
	"encoding/json"

	"mcadmin/model/geo"
)

// Geofence is one shape, with the number of places where it is used.
type Geofence struct {
	Shape geo.Shape
	Uses  int
	// Documents counts those that have it.
	Documents int
	First     AreaUse
}

// AreaUse is one place where a shape is used.
type AreaUse struct {
	Entry
	Field string
}

// Geofences returns every distinct shape in the workspace.
func (w *Workspace) Geofences(ctx context.Context) ([]Geofence, error) {
	rows, err := w.reader.QueryContext(ctx, `SELECT `+entryColumns+`, field, shape, uses, holders
		FROM (SELECT min(document) AS document, field, shape, count(*) AS uses, count(DISTINCT document) AS holders FROM areas GROUP BY shape)
		CROSS JOIN documents ON id = document ORDER BY uses DESC, id`)
	all, err := collect(rows, err, func(rows *sql.Rows) (g Geofence, err error) {
		var shape []byte
		if err = rows.Scan(append(g.First.targets(), &g.First.Field, &shape, &g.Uses, &g.Documents)...); err == nil {
			err = json.Unmarshal(shape, &g.Shape)
		}
		return g, err
	})
	return all, w.wrapFileError(err)
}

// AreaUses returns where a shape is used.
func (w *Workspace) AreaUses(ctx context.Context, shape geo.Shape) ([]AreaUse, error) {
	key, _ := json.Marshal(shape) // plain numbers
	rows, err := w.reader.QueryContext(ctx, `SELECT `+entryColumns+`, field FROM areas CROSS JOIN documents ON id = document WHERE shape = ? ORDER BY sort_key`, string(key))
	all, err := collect(rows, err, func(rows *sql.Rows) (use AreaUse, err error) {
		err = rows.Scan(append(use.targets(), &use.Field)...)
		return use, err
	})
	return all, w.wrapFileError(err)
}
