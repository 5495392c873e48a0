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
	sortHere := filter.Order == ByName && filter.Limit == 0 && filter.Offset == 0 // quicker than fetching them in that order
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
	return cmp.Or(cmp.Compare(ShelfOf(a.Ref.Kind), ShelfOf(b.Ref.Kind)), strings.Compare(a.sortKey, b.sortKey), cmp.Compare(a.id, b.id))
}

// Facts returns the facts of the documents that a filter selects. Those marked for deletion have none.
func (w *Workspace) Facts(ctx context.Context, filter Filter) ([]*Facts, error) {
	all, err := readFacts(ctx, w.reader, filter)
	return all, w.explain(err)
}

// AllFacts is [Workspace.Facts] for every document, read on several cores.
func (w *Workspace) AllFacts(ctx context.Context) ([]*Facts, error) {
	var stamp, last int64
	if err := w.reader.QueryRowContext(ctx, `SELECT stamp, (SELECT ifnull(max(id), 0) FROM documents) FROM meta`).Scan(&stamp, &last); err != nil {
		return nil, w.explain(err)
	}
	parts := make([][]*Facts, min(runtime.GOMAXPROCS(0), 4))
	each := last/int64(len(parts)) + 1
	err := work.Each(ctx, len(parts), len(parts), func(i int) (err error) {
		parts[i], err = w.Facts(ctx, Filter{Order: Unsorted, fromID: int64(i) * each, belowID: int64(i+1) * each})
		return err
	})
	if err != nil {
		return nil, err
	}
	if now, err := w.Stamp(ctx); err != nil || now != stamp { // the parts may be of different moments
		return w.Facts(ctx, Filter{})
	}
	all := slices.Concat(parts...)
	slices.SortFunc(all, compareNames)
	return all, nil
}

// Facts is [Workspace.Facts], with the action's changes so far.
func (tx *Tx) Facts(filter Filter) ([]*Facts, error) { return readFacts(tx.ctx, tx.sql, filter) }
