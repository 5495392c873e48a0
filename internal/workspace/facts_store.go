package workspace

import (
	"cmp"
	"context"
	"database/sql"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"mcadmin/internal/work"
)

// XML cannot hold these two characters, so no value does.
const (
	betweenParts = "\x1e"
	betweenItems = "\x1f"
)

func (f *Facts) lists() []*[]string {
	return []*[]string{&f.Groups, &f.Implicit, &f.Aliases, &f.Names, &f.Callable, &f.Targets, &f.Members, &f.exceptions}
}

func (f *Facts) encode() string {
	parts := []string{f.ProSeID, strconv.Itoa(f.MaxAffiliations), strconv.Itoa(f.MinimumToStart), bit(f.Preselected), bit(f.HasList)}
	for _, list := range f.lists() {
		parts = append(parts, strings.Join(*list, betweenItems))
	}
	return strings.Join(parts, betweenParts)
}

func bit(b bool) string { return map[bool]string{true: "1"}[b] }

func scanFacts(rows *sql.Rows) (*Facts, error) {
	f, data := &Facts{}, ""
	if err := rows.Scan(append(f.targets(), &f.sortKey, &f.grants, &data)...); err != nil {
		return nil, err
	}
	next := func() (part string) {
		part, data, _ = strings.Cut(data, betweenParts)
		return part
	}
	f.ProSeID = next()
	f.MaxAffiliations, _ = strconv.Atoi(next())
	f.MinimumToStart, _ = strconv.Atoi(next())
	f.Preselected, f.HasList = next() != "", next() != ""
	for _, list := range f.lists() {
		if part := next(); part != "" {
			*list = strings.Split(part, betweenItems)
		}
	}
	return f, nil
}

func readFacts(ctx context.Context, q querier, filter Filter) ([]*Facts, error) {
	sortHere := filter.wholeByName() // quicker than fetching them in that order
	if sortHere {
		filter.Order = Unsorted
	}
	filter.join = `CROSS JOIN facts ON facts.document = documents.id`
	query, args := filter.query(entryColumns + `, sort_key, grants, facts.data`)
	rows, err := q.QueryContext(ctx, query, args...)
	all, err := collect(rows, err, scanFacts)
	if sortHere {
		slices.SortFunc(all, compareNames)
	}
	return all, err
}

func compareNames(a, b *Facts) int {
	return cmp.Or(cmp.Compare(CategoryOf(a.Ref.Kind), CategoryOf(b.Ref.Kind)), strings.Compare(a.sortKey, b.sortKey), cmp.Compare(a.id, b.id))
}

// Facts returns the facts of the documents that a filter selects. Those marked for deletion have none.
func (w *Workspace) Facts(ctx context.Context, filter Filter) ([]*Facts, error) {
	read := readFacts
	if filter.wholeByName() && filter.scans() {
		read = readFactsInParts
	}
	all, err := read(ctx, w.reader, filter)
	return all, w.wrapFileError(err)
}

// readFactsInParts is readFacts on several cores, for a pool of readers.
func readFactsInParts(ctx context.Context, pool querier, filter Filter) ([]*Facts, error) {
	var before, after, last int64
	if err := pool.QueryRowContext(ctx, `SELECT stamp, (SELECT ifnull(max(id), 0) FROM documents) FROM meta`).Scan(&before, &last); err != nil {
		return nil, err
	}
	parts := make([][]*Facts, min(runtime.GOMAXPROCS(0), 4))
	each := last/int64(len(parts)) + 1
	err := work.Each(ctx, len(parts), len(parts), func(i int) (err error) {
		part := filter
		part.Order, part.fromID, part.belowID = Unsorted, int64(i)*each, int64(i+1)*each
		parts[i], err = readFacts(ctx, pool, part)
		return err
	})
	if err != nil {
		return nil, err
	}
	if err := pool.QueryRowContext(ctx, `SELECT stamp FROM meta`).Scan(&after); err != nil || after != before { // the parts may be of different moments
		return readFacts(ctx, pool, filter)
	}
	all := slices.Concat(parts...)
	slices.SortFunc(all, compareNames)
	return all, nil
}

// Facts is [Workspace.Facts], with the action's changes so far.
func (tx *Tx) Facts(filter Filter) ([]*Facts, error) { return readFacts(tx.ctx, tx.sql, filter) }
