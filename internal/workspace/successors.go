package workspace

import (
	"database/sql"

	"mcadmin/internal/sipid"
)

// Successors returns, by the sipid.Key of each ID that was ever changed here, the ID that it has led to.
// It leaves out one that ended in a retirement, and one that has been given up twice for different IDs.
func (tx *Tx) Successors() (map[string]string, error) {
	rows, err := txReader{tx}.QueryContext(tx.ctx, `SELECT old, new FROM id_changes
		CROSS JOIN actions ON actions.id = action WHERE NOT reversed ORDER BY action DESC`)
	latestFirst, err := collect(rows, err, func(rows *sql.Rows) (c IDChange, err error) {
		err = rows.Scan(&c.Old, &c.New)
		return c, err
	})
	next := map[string]string{} // where the holder of an ID ends up, as of the change that is being looked at
	successors := map[string]string{}
	doubtful := map[string]bool{}
	for _, change := range latestFirst {
		old := sipid.Key(change.Old)
		end, changedAgain := next[sipid.Key(change.New)]
		if !changedAgain {
			end = change.New
		}
		next[old] = end
		if other, found := successors[old]; end == "" || found && !sipid.Same(other, end) {
			doubtful[old] = true
		}
		successors[old] = end
	}
	for old, end := range successors {
		if doubtful[old] || sipid.Same(old, end) {
			delete(successors, old)
		}
	}
	return successors, err
}
