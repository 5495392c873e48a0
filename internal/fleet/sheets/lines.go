package sheets

import (
	"fmt"
	"iter"
	"slices"

	"mcadmin/internal/sheet"
)

// table is a tab that is being read.
type table struct {
	*Tab
	legend *legend // empty unless the tab is an export
	// traces and items hold, for each column, where a stamp has the cell's trace and its list's items, or -1.
	traces, items []int
	exportAt      int // where a stamp says which export it is from
	takings       *takings
	stampAt       int
	named         bool
}

// line is a row that says something.
type line struct {
	*table
	row *sheet.Row
	// origin is the row whose stamp is this one's: as a rule itself. It is nil for a row that was made by hand.
	origin *sheet.Row
}

func (r *reading) tableOf(tab *Tab) *table {
	t := &table{Tab: tab, legend: newLegend(nil), stampAt: tab.at(forStamp), named: len(r.layout.Tabs) > 1}
	if t.stampAt >= 0 {
		t.legend = readLegend(tab.Columns[t.stampAt].Heading)
	}
	t.exportAt = t.legend.place(exportKey)
	t.takings = r.takings
	for _, column := range tab.Columns {
		traceAt, itemsAt := -1, -1
		if column.Field != nil {
			traceAt = t.legend.place(column.Field.Key)
			itemsAt = t.legend.place(itemsKey(column.Field))
		}
		t.traces = append(t.traces, traceAt)
		t.items = append(t.items, itemsAt)
	}
	return t
}

func (l line) place(column int) Place {
	return Place{tab: l.Tab, row: l.row.Number, column: column, named: l.named}
}

// stamp returns the stamp of a line that has an origin, also as it is written.
func (l line) stamp() (s stamp, text string) {
	text = l.origin.Cells().At(l.stampAt)
	s, _ = l.legend.read(text) // it was checked when the origin was found
	return s, text
}

// lines yields the rows of a tab that hold more than notes, and notes the faults that need no knowledge of whom a row is about.
func (r *reading) lines(t *table) iter.Seq2[line, sheet.Cells] {
	return func(yield func(line, sheet.Cells) bool) {
		r.countHidden(t)
		headings := t.Rows[len(t.Rows)-len(t.Body)-1].Cells()
		for i := range t.Body {
			l := line{table: t, row: &t.Body[i]}
			cells := l.row.Cells()
			if l.row.Hidden && r.options.SkipHidden {
				r.noteSkipped(t, cells)
				continue
			}
			if slices.Equal(cells, headings) { // as on each printed page
				continue
			}
			if r.isTotal(l, cells) || r.isBanner(l, cells) {
				continue
			}
			if r.saysSomething(l, cells) && !yield(l, cells) {
				return
			}
		}
	}
}

// noteSkipped keeps whom a hidden row is about, since leaving it out is not the same as deleting it.
func (r *reading) noteSkipped(t *table, cells sheet.Cells) {
	groups := r.groups.findAll(cells.At(t.at(forGroup)), r.layout.choices)
	for _, id := range r.users.findAll(cells.At(t.at(forUser)), r.layout.choices) {
		now := r.renamed.follow(id, r.users.holds)
		r.skipped[userSubject(now)] = true
		for _, group := range groups {
			group = r.renamed.follow(group, r.groups.holds)
			r.skipped[memberSubject(group, id)] = true
			r.skipped[memberSubject(group, now)] = true
		}
	}
}

func (r *reading) countHidden(t *table) {
	hidden := count(t.HiddenRows(), "hidden or filtered row") + r.layout.of(t.Tab)
	switch {
	case t.HiddenRows() == 0:
	case r.options.SkipHidden:
		r.tx.Warn("Skipped " + hidden + ". Those whom they name are left as they are.")
	default:
		r.tx.Warn(fmt.Sprintf("Read %s like the others. To leave such rows out, use %s.", hidden, r.controls.SkipHidden))
	}
}

func (r *reading) saysSomething(l line, cells sheet.Cells) (says bool) {
	for at, cell := range cells {
		switch {
		case cell == "":
		case at >= len(l.Columns) || l.Columns[at].Field == nil && l.Columns[at].Heading == "":
			r.fault(l.place(at), "this value has no heading above it.")
		case l.Columns[at].Field != Skip && at != l.stampAt:
			says = true
		}
	}
	return says
}

// keyCell returns a cell that says whom a row is about. It reports false after noting that a formula has failed there.
func (r *reading) keyCell(l line, cells sheet.Cells, at int) (string, bool) {
	flaw := sheet.Flaw(cells.At(at))
	if flaw != "" {
		r.fault(l.place(at), flaw)
	}
	return cells.At(at), flaw == ""
}

// ownStamp reads the stamp that stands in a row, if there is one that counts.
func (r *reading) ownStamp(l line, cells sheet.Cells) (stamp, bool) {
	if cells.At(l.stampAt) == "" || r.options.Replace {
		return stamp{}, false
	}
	s, err := l.legend.read(cells.At(l.stampAt))
	if err != nil {
		const format = "%v, so its edits cannot be told. Export it again, or apply all its cells with %s."
		r.fault(l.place(l.stampAt), fmt.Sprintf(format, err, r.controls.Replace))
		return stamp{}, false
	}
	r.takings.load(r.tx, s.at(l.exportAt).export())
	return s, true
}

// subject is whom a row is about. Rows of one user differ in their number; that of a roster's rows is 0.
type subject struct {
	hash   uint64
	number int
}

// strays finds the stamps of rows that have been parted from theirs, as sorting only the visible columns does.
type strays struct {
	stamps map[subject][]*sheet.Row // that stand in somebody else's row
	lines  []stray
}

type stray struct {
	line    *line
	subject subject
	had     bool // a stamp that is somebody else's
}

// pair gives a line its own stamp, or notes that it has to look for one. A number of -1 in whom matches any.
func (s *strays) pair(l *line, whom subject, own subject, stamped bool) {
	if stamped && own.hash == whom.hash && (whom.number == own.number || whom.number < 0) {
		l.origin = l.row
		return
	}
	if l.stampAt < 0 {
		return
	}
	s.lines = append(s.lines, stray{l, whom, stamped})
	if stamped {
		s.add(own, l.row)
	}
}

func (s *strays) add(own subject, row *sheet.Row) {
	if s.stamps == nil {
		s.stamps = map[subject][]*sheet.Row{}
	}
	s.stamps[own] = append(s.stamps[own], row)
	anyNumber := subject{own.hash, -1}
	s.stamps[anyNumber] = append(s.stamps[anyNumber], row)
}

func (r *reading) reunite(s *strays) {
	for _, lost := range s.lines {
		if rows := s.stamps[lost.subject]; rows != nil {
			lost.line.origin = rows[0]
		} else if lost.had {
			r.warn(lost.line.place(-1), "this row was exported under another ID, so it counts as a new one and all its cells apply. "+
				"It copies nothing that the sheet has no column for.")
		}
	}
}
