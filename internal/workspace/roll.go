package workspace

import (
	"context"
	"database/sql"
	"encoding/json"

	"mcadmin/model"
)

// Enrolled is a document that the workspace holds or has held, in so few bytes that those of a whole fleet fit in memory.
type Enrolled struct {
	Ref                model.Ref
	Name, Organisation string
	Head               Version
	Held               bool // it is neither gone nor marked for deletion
	OnServer           bool // as far as is known
	Disabled           bool
}

func readRoll(ctx context.Context, q querier, kinds []model.Kind) ([]Enrolled, error) {
	names, _ := json.Marshal(kinds) // plain strings
	rows, err := q.QueryContext(ctx, `SELECT kind, ident, number, name, organisation, head, head != 0, base != 0, disabled
		FROM documents WHERE +kind IN (SELECT value FROM json_each(?)) ORDER BY sort_key, ident, number`, string(names))
	return collect(rows, err, func(rows *sql.Rows) (e Enrolled, err error) {
		err = rows.Scan((*string)(&e.Ref.Kind), &e.Ref.ID, &e.Ref.Index, &e.Name, &e.Organisation,
			(*int64)(&e.Head), &e.Held, &e.OnServer, &e.Disabled)
		return e, err
	})
}

// Roll returns every document of some kinds of users or groups, those that are gone too, by name.
func (w *Workspace) Roll(ctx context.Context, kinds []model.Kind) ([]Enrolled, error) {
	roll, err := readRoll(ctx, w.reader, kinds)
	return roll, w.wrapFileError(err)
}

// Roll is [Workspace.Roll], with the action's changes so far.
func (tx *Tx) Roll(kinds []model.Kind) ([]Enrolled, error) {
	return readRoll(tx.ctx, txReader{tx}, kinds)
}
