package workspace

import (
	"cmp"
	"context"
	"database/sql"
	"encoding/json"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/work"
)

// XML cannot hold these two characters, so no value does.
const (
	betweenParts = "\x1e"
	betweenItems = "\x1f"
)

// lists returns the parts that large fleets have most of, which are stored as plain text since that is read fastest.
func (f *Facts) lists() []*[]string {
	lists := []*[]string{&f.Groups, &f.Implicit, &f.Aliases, &f.Names, &f.Callable, &f.Callers, &f.Members}
	for i := range f.memberIDs {
		lists = append(lists, &f.memberIDs[i])
	}
	return lists
}

// rareFacts are the parts that are stored as JSON.
type rareFacts struct {
	Group  *GroupFacts  `json:",omitempty"`
	System *SystemFacts `json:",omitempty"`
	Links  *Links       `json:",omitempty"`
}

func (f *Facts) encode() string {
	var rare []byte
	if parts := (rareFacts{f.Group, f.System, f.Links}); parts != (rareFacts{}) {
		rare, _ = json.Marshal(parts) // plain values
	}
	var grants []string
	for _, g := range f.grants {
		grants = append(grants, g.who, strconv.FormatInt(g.starts, 36), strconv.FormatInt(g.rights.id, 36))
	}
	parts := []string{
		f.ProSeID, strconv.Itoa(f.MaxAffiliations), bit(f.Opaque), bit(f.Preselected), bit(f.HasList), string(rare),
		encodeTargets(f.Targets), strings.Join(grants, betweenItems), strconv.Itoa(len(f.memberIDs)),
	}
	for _, list := range f.lists() {
		parts = append(parts, strings.Join(*list, betweenItems))
	}
	return strings.Join(parts, betweenParts)
}

func encodeTargets(targets []Target) string {
	items := make([]string, 0, 3*len(targets))
	for _, t := range targets {
		items = append(items, string(t.Mark), t.ID, bit(t.Fixed))
	}
	return strings.Join(items, betweenItems)
}

func decodeTargets(text string) (targets []Target) {
	items := splitItems(text)
	targets = slices.Grow(targets, len(items)/3)
	for t := range slices.Chunk(items, 3) {
		targets = append(targets, Target{mark.Mark(t[0]), t[1], t[2] != ""})
	}
	return targets
}

func splitItems(text string) []string {
	if text == "" {
		return nil
	}
	return strings.Split(text, betweenItems)
}

func bit(b bool) string {
	if b {
		return "1"
	}
	return ""
}

// decode is the reverse of encode. The numbers need no check, since encode wrote them.
func (f *Facts) decode(data string, shared sharedRights) error {
	next := func() (part string) {
		part, data, _ = strings.Cut(data, betweenParts)
		return part
	}
	f.ProSeID = next()
	f.MaxAffiliations, _ = strconv.Atoi(next())
	f.Opaque = next() != ""
	f.Preselected = next() != ""
	f.HasList = next() != ""
	if text := next(); text != "" {
		var rare rareFacts
		if err := json.Unmarshal([]byte(text), &rare); err != nil {
			return err
		}
		f.Group, f.System, f.Links = rare.Group, rare.System, rare.Links
	}
	f.Targets = decodeTargets(next())
	for g := range slices.Chunk(splitItems(next()), 3) {
		starts, _ := strconv.ParseInt(g[1], 36, 64)
		id, _ := strconv.ParseInt(g[2], 36, 64)
		f.grants = append(f.grants, grant{g[0], starts, shared.get(id)})
	}
	services, _ := strconv.Atoi(next())
	f.memberIDs = make([][]string, services)
	for _, list := range f.lists() {
		*list = splitItems(next())
	}
	return nil
}

func readFacts(ctx context.Context, q querier, filter Filter) ([]*Facts, error) {
	sortHere := filter.wholeByName() // quicker than fetching them in that order
	if sortHere {
		filter.Order = Unsorted
	}
	filter.join = `CROSS JOIN facts ON facts.document = documents.id`
	query, args := filter.query(entryColumns + `, sort_key, facts.data`)
	shared := sharedRights{}
	rows, err := q.QueryContext(ctx, query, args...)
	all, err := collect(rows, err, func(rows *sql.Rows) (*Facts, error) {
		f := &Facts{}
		var data string
		if err := rows.Scan(append(f.targets(), &f.sortKey, &data)...); err != nil {
			return nil, err
		}
		return f, f.decode(data, shared)
	})
	if err != nil {
		return nil, err
	}
	if sortHere {
		slices.SortFunc(all, compareNames)
	}
	return all, shared.fill(ctx, q)
}

func compareNames(a, b *Facts) int {
	if a.Ref.Kind != b.Ref.Kind && CategoryOf(a.Ref.Kind) != CategoryOf(b.Ref.Kind) {
		return cmp.Compare(CategoryOf(a.Ref.Kind), CategoryOf(b.Ref.Kind))
	}
	return cmp.Or(strings.Compare(a.sortKey, b.sortKey), cmp.Compare(a.Ref.Kind, b.Ref.Kind), cmp.Compare(a.id, b.id))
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
