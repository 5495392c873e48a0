package sheets

import (
	"context"
	"slices"
	"strconv"

	"mcadmin/internal/fleet/roles"
	"mcadmin/internal/sheet"
	"mcadmin/internal/sipid"
	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// userRow is the documents that one row shows, at most one of each kind.
type userRow struct {
	id     string
	number int
	docs   []workspace.Enrolled
}

func (r userRow) doc(kind model.Kind) (workspace.Enrolled, bool) {
	at := slices.IndexFunc(r.docs, func(doc workspace.Enrolled) bool { return doc.Ref.Kind == kind })
	if at < 0 {
		return workspace.Enrolled{}, false
	}
	return r.docs[at], true
}

// userRows gives each profile a row, by name. A user's document of another kind joins the row with its number,
// or the first row if it is their only one.
func userRows(roll []workspace.Enrolled) (rows []userRow) {
	roll = slices.DeleteFunc(roll, func(doc workspace.Enrolled) bool { return !doc.Held })
	rowsOf := map[string][]int{}
	for _, kind := range userKinds() {
		counts := map[string]int{}
		for _, doc := range roll {
			if doc.Ref.Kind == kind {
				counts[sipid.Key(doc.Ref.ID)]++
			}
		}
		for _, doc := range roll {
			if doc.Ref.Kind != kind {
				continue
			}
			key := sipid.Key(doc.Ref.ID)
			at := slices.IndexFunc(rowsOf[key], func(row int) bool { return rows[row].number == doc.Ref.Index })
			if at < 0 && counts[key] == 1 && rowsOf[key] != nil {
				at = 0
			} else if at < 0 {
				at = len(rowsOf[key])
				rowsOf[key] = append(rowsOf[key], len(rows))
				rows = append(rows, userRow{id: doc.Ref.ID, number: doc.Ref.Index})
			}
			row := &rows[rowsOf[key][at]]
			row.docs = append(row.docs, doc)
		}
	}
	return rows
}

// userWriter writes the rows of a user sheet.
type userWriter struct {
	w      *workspace.Workspace
	values []*Field
	lists  []*Field
	kinds  []model.Kind
	roles  roles.ByUser
	legend *legend
	export trace
	census map[trace]trace
}

func (e Export) chosenRows(ctx context.Context, w *workspace.Workspace) ([]userRow, error) {
	roll, err := w.Roll(ctx, userKinds())
	rows := userRows(roll)
	if e.Chosen == nil {
		return rows, err
	}
	chosen := map[model.Ref]bool{}
	for _, entry := range e.Chosen {
		chosen[entry.Ref] = true
	}
	return slices.DeleteFunc(rows, func(row userRow) bool {
		return !slices.ContainsFunc(row.docs, func(doc workspace.Enrolled) bool { return chosen[doc.Ref] })
	}), err
}

// userValues leaves out of a full export the kinds that no row has, and puts its role last, where it shifts no other column.
func (e Export) userValues(rows []userRow) []*Field {
	values := e.values()
	if e.Fields != nil {
		return values
	}
	has := map[model.Kind]bool{userKinds()[0]: true}
	for _, row := range rows {
		for _, doc := range row.docs {
			has[doc.Ref.Kind] = true
		}
	}
	return append(slices.DeleteFunc(values, func(f *Field) bool { return !has[f.kind] }), roleName)
}

func (e Export) writeUsers(ctx context.Context, w *workspace.Workspace, out sheet.Writer) error {
	rows, err := e.chosenRows(ctx, w)
	if err != nil {
		return err
	}
	u := &userWriter{w: w, values: e.userValues(rows), export: e.own, census: censusTraces(rows)}
	if u.roles, err = roles.Held(ctx, w); err != nil {
		return err
	}
	address := []*Field{userID, profileNumber}
	if e.Blank {
		address = address[:1]
	}
	columns := columnsOf(append(address, u.values...)...)
	if at := slices.Index(u.values, roleName); at >= 0 {
		column := &columns[len(address)+at]
		column.Open = true
		if column.Choices, err = roles.Names(ctx, w); err != nil {
			return err
		}
	}
	if u.legend, err = e.begin(out, "Users", columns, u.values, u.furtherKeys()...); err != nil || e.Blank {
		return err
	}
	cells := func(row userRow) ([]string, error) { return u.cells(ctx, row) }
	write := func(_ userRow, cells []string) error { return out.Row(cells) }
	return work.InOrder(ctx, rows, cells, work.Counted(e.Progress, len(rows), write))
}

// furtherKeys settles the traces that follow those of the cells: the items of each list, each kind's source,
// the row's number, the export's and the census.
func (u *userWriter) furtherKeys() (keys []string) {
	for _, f := range u.values {
		if f.isList() {
			u.lists = append(u.lists, f)
			keys = append(keys, itemsKey(f))
		}
	}
	for i, kind := range userKinds() {
		if i == 0 || slices.ContainsFunc(u.values, func(f *Field) bool { return f.kind == kind }) {
			u.kinds = append(u.kinds, kind)
			keys = append(keys, sourceKey(kind))
		}
	}
	return append(keys, numberKey, exportKey, censusKey)
}

func (u *userWriter) cells(ctx context.Context, row userRow) ([]string, error) {
	cells := make([]string, len(u.values))
	items := make([]trace, len(u.lists))
	sources := make([]trace, len(u.kinds))
	for k, kind := range u.kinds {
		enrolled, has := row.doc(kind)
		if !has {
			continue
		}
		doc, err := u.w.Version(ctx, enrolled.Head)
		if err != nil {
			return nil, err
		}
		sources[k] = source{index: enrolled.Ref.Index, onServer: enrolled.OnServer}.trace()
		read := reader(enrolled.Ref, doc)
		for i, f := range u.values {
			switch {
			case f == roleName && k == 0:
				cells[i] = roleCell(u.roles.Of(row.id))
				items[slices.Index(u.lists, f)] = traceRoles(u.roles.Of(row.id))
			case f.kind != kind:
			case f.isList():
				keys := slices.DeleteFunc(doc.Keys(f.field), func(key string) bool { return key == "" })
				cells[i] = listCell(f.field, keys)
				items[slices.Index(u.lists, f)] = traceItems(keys)
			default:
				cells[i] = shown(f.field.Row(), read(f.field))
			}
		}
	}
	s := stamp{subject: userSubject(row.id)}
	for _, cell := range cells {
		s.traces = append(s.traces, traceOf(cell))
	}
	s.traces = slices.Concat(s.traces, items, sources, []trace{source{index: row.number}.trace(), u.export, u.census[row.organisation()]})
	return slices.Concat([]string{row.id, strconv.Itoa(row.number)}, cells, []string{u.legend.write(s)}), nil
}
