package workspace

import (
	"database/sql"
	"path/filepath"
	"strings"
	"testing"
)

// A report asks this for each group, and a whole fleet may have drafts.
func TestTheDraftsOfSomeUsersAreFoundByTheirIDs(t *testing.T) {
	w := must(Open(t.Context(), filepath.Join(t.TempDir(), "fire.db"), Options{Create: true}))
	defer func() { check(t, w.Close()) }()
	query, args := Filter{Category: Users, EveryService: true, Pending: true, IDs: []string{"sip:engine-4@example.org"}}.query(`id`)
	rows, err := w.reader.QueryContext(t.Context(), `EXPLAIN QUERY PLAN `+query, args...)
	steps := must(collect(rows, err, func(rows *sql.Rows) (step string, err error) {
		err = rows.Scan(new(int), new(int), new(int), &step)
		return step, err
	}))
	if plan := strings.Join(steps, "; "); !strings.Contains(plan, "SEARCH documents USING INDEX documents_by_key") {
		t.Error(plan)
	}
}
