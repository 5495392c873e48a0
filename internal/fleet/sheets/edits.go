package sheets

import (
	"fmt"
	"slices"
	"strings"

	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/sheet"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// edit is a cell that asks for something: a filled one of a row that was made by hand, or a changed one of an export.
type edit struct {
	place    Place
	field    *Field
	cell     string
	exported bool
	was      trace // what the export held
	items    trace // of a list, likewise
	stamp    string
	export   workspace.ActionID
}

func (e edit) row() *model.Row { return e.field.field.Row() }

// value is the same for all spellings of what the cell says.
func (e edit) value() trace {
	if !e.field.isList() {
		if value, err := parseCell(e.row(), e.cell); err == nil {
			return literal(value)
		}
	}
	return literal(e.cell)
}

// edits returns those of a line that are for a kind of document, or for the kind "" its role.
func (l line) edits(kind model.Kind) []edit {
	return l.sift(kind).edits
}

// sifted is the cells of a line that are filled, or differ from the export.
type sifted struct {
	edits    []edit
	altered  []edit // only as a spreadsheet alters them
	taken    []edit // by an earlier import
	restored []edit // as exported, though an earlier import took an edit from them
}

func (l line) sift(kind model.Kind) (found sifted) {
	var s stamp
	var stampText string
	if l.origin != nil {
		s, stampText = l.stamp()
	}
	cells, export := l.row.Cells(), s.at(l.exportAt).export()
	tookFromRow := l.takings.tookFromRow(export, stampText)
	for at, column := range l.Columns {
		if column.Field == nil || !column.Field.IsValue() || column.Field.kind != kind {
			continue
		}
		e := edit{place: l.place(at), field: column.Field, cell: cells.At(at), exported: l.origin != nil && l.traces[at] >= 0}
		if e.exported {
			e.was = s.at(l.traces[at])
			e.items = s.at(l.items[at])
			e.stamp = stampText
			e.export = export
		}
		switch {
		case !e.exported && e.cell == "", e.exported && stillHolds(e.row(), e.cell, e.was):
			if tookFromRow && l.takings.tookBefore(e, anyEdit) {
				found.restored = append(found.restored, e)
			}
		case e.exported && e.mayBeAltered(e.was.text()):
			found.altered = append(found.altered, e)
		case e.exported && l.takings.tookBefore(e, e.value()):
			found.taken = append(found.taken, e)
		default:
			found.edits = append(found.edits, e)
		}
	}
	return found
}

func (e edit) mayBeAltered(text string) bool {
	return (e.row() == nil || e.row().Type != model.Int && !e.row().IsBool()) && isAltered(text, e.cell)
}

func (r *reading) warnAltered(e edit, text string) {
	r.mention(e.place, "%q is what a spreadsheet makes of %q, so the value is left as it is.", e.cell, text)
}

// hasEdits reports whether a line asks anything of a kind of document.
func (r *reading) hasEdits(l line, kind model.Kind) bool {
	found := l.sift(kind)
	for _, e := range found.altered {
		r.warnAltered(e, e.was.text())
	}
	for _, e := range found.taken {
		r.warnTaken(e)
	}
	for _, e := range found.restored {
		const format = "the cell is as it was exported, so what an earlier import took from it stays. To take that back, edit a new export."
		r.mention(e.place, format)
	}
	return found.edits != nil
}

// editsOf gathers the edits of the lines that are about one thing. Those of a list add up; any others must agree.
func (r *reading) editsOf(lines []line, kind model.Kind) []edit {
	if len(lines) == 1 {
		return lines[0].edits(kind)
	}
	var all []edit
	first := map[string]int{}
	for _, l := range lines {
		for _, e := range l.edits(kind) {
			at, again := first[e.field.Key]
			switch {
			case !again:
				first[e.field.Key] = len(all)
				all = append(all, e)
			case e.field.isList() && !e.exported && !all[at].exported && sheet.Flaw(e.cell) == "":
				all[at].cell += "\n" + e.cell
			case e.field.isList():
				all = append(all, e)
			case !all[at].agreesWith(e):
				earlier := all[at].place
				earlier.column = -1
				r.fault(e.place, fmt.Sprintf("%s gives %q for the same one.", earlier, all[at].cell))
			}
		}
	}
	return all
}

func (e edit) agreesWith(other edit) bool {
	value, err := parseCell(e.row(), e.cell)
	otherValue, otherErr := parseCell(e.row(), other.cell)
	return e.cell == other.cell || err == nil && otherErr == nil && value == otherValue
}

// valueAfter returns what an edit makes of a value. One that is only repeated is never a fault, even an invalid one.
func (r *reading) valueAfter(e edit, whose, now string) string {
	row, nowShown := e.row(), shown(e.row(), now)
	if e.cell == now || e.cell == nowShown || stillHolds(row, e.cell, traceOf(nowShown)) && !row.Secret {
		return now
	}
	if e.mayBeAltered(nowShown) {
		r.warnAltered(e, nowShown)
		return now
	}
	if !row.Secret && losesLetters(nowShown, e.cell) {
		r.warnLostLetters(e, nowShown)
		return now
	}
	value, fits := r.parse(e)
	if !fits || value == now || row.Refers != "" && sipid.Same(value, now) || !r.overrules(e, whose, nowShown) {
		return now
	}
	switch {
	case value == "":
		r.warn(e.place, "the cell was emptied, so %q is taken away.", nowShown)
	case lacksZeros(row, e.cell):
		r.warn(e.place, "%s is read as %s, with the leading zeros that a spreadsheet drops.", e.cell, value)
	case row.Refers != "":
		r.doubt(e.place, row.Refers, value)
	case value == "NULL" || value == `\N`:
		r.warn(e.place, "%s goes in as text, though a database writes that for no value. Empty the cell to leave the field alone.", value)
	case looksLost(value) && !row.Secret:
		r.warn(e.place, "%q goes in as it is, though its question marks may be lost letters. %s", value, howToKeepLetters)
	case kinds.Is(e.field.field, mark.Organisation):
		r.doubtOrganisation(e.place, value)
	case kinds.Is(e.field.field, mark.Enabled) && value == "false":
		r.disables.Store(true)
	}
	return value
}

func (r *reading) doubtOrganisation(place Place, name string) {
	if spellings := r.users.organisations[foldName(name)]; spellings != nil && !slices.Contains(spellings, name) {
		r.mention(place, "%q goes in as it is, though other users have it as %q.", name, spellings[0])
	}
}

func (r *reading) parse(e edit) (value string, fits bool) {
	switch flaw := sheet.Flaw(e.cell); {
	case flaw != "":
		r.fault(e.place, flaw)
		return "", false
	case e.cell == "" && e.row().IsBool():
		r.warn(e.place, "the cell was emptied, which changes nothing. Write yes or no.")
		return "", false
	case e.cell == "":
		return "", true
	case e.row().Refers != "":
		id := r.findReference(e.place, e.row().Refers, e.cell)
		return id, id != ""
	}
	value, err := parseCell(e.row(), e.cell)
	if err != nil {
		r.fault(e.place, why(err))
	}
	return value, err == nil
}

// overrules reports whether an edit may replace what is there now: nobody else has changed that, or the sheet's side was chosen.
func (r *reading) overrules(e edit, whose, now string) bool {
	wasExported := func(value string) bool { return traceOf(value) == e.was }
	if !e.exported || wasExported(now) || r.renamed.formerly(now, wasExported) != "" {
		return true
	}
	clash := Clash{Key: ClashKey(whose + " " + e.field.Key), About: whose + ": " + e.field.Heading}
	clash.InSheet = strings.Clone(e.cell) // or each clash would keep its row and its document in memory
	clash.InWorkspace = strings.Clone(now)
	message := fmt.Sprintf("the sheet has %q for %s, but since the export it has become %q.", e.cell, whose, now)
	return r.settle(e.place, clash, message) == SheetSide
}

// asksForMore reports whether some edits give anything, so that a document is worth creating for them.
func asksForMore(edits []edit) bool {
	return slices.ContainsFunc(edits, func(e edit) bool { return e.cell != "" && (!e.row().IsBool() || !stillHolds(e.row(), e.cell, "no")) })
}
