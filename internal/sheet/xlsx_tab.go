package sheet

import (
	"archive/zip"
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// mostRanges bounds the merged cells, and the runs of hidden columns, of one tab.
const mostRanges = MaxRows

// tabReader turns the tags of a tab into rows.
type tabReader struct {
	*workbook
	tab    *Tab
	row    Row
	cells  []string
	size   int // of the cells
	cell   storedCell
	inline richText
	merged []mergedCell
}

// storedCell is a cell as a workbook has it.
type storedCell struct {
	column, style     int // the column counts from 1
	kind, value       string
	formula, hasValue bool
}

type mergedCell struct{ rows, columns span }

func (w *workbook) readTab(tab *Tab, part *zip.File) error {
	r := &tabReader{workbook: w, tab: tab}
	if err := eachTag(part, r.see); err != nil {
		return err
	}
	slices.SortStableFunc(tab.Rows, func(a, b Row) int { return a.Number - b.Number })
	for _, m := range r.merged {
		if err := r.spread(m); err != nil {
			return err
		}
	}
	return nil
}

func (r *tabReader) see(t tag) error {
	if t.opening {
		r.open(t)
	}
	switch {
	case len(r.merged)+len(r.tab.hiddenColumns) > mostRanges:
		return fmt.Errorf("it has more than the limit of %d merged cells", mostRanges)
	case t.ends("c"):
		return r.endCell()
	case t.ends("row"):
		return r.limits.add(r.tab, r.row, r.cells)
	}
	return r.inline.see(t)
}

func (r *tabReader) open(t tag) {
	switch string(t.name) {
	case "row":
		r.row = Row{Number: cmp.Or(t.number("r"), r.row.Number+1), Hidden: t.isSet("hidden")}
		r.cells = r.cells[:0]
		r.size = 0
		r.cell.column = 0
	case "c":
		column := cmp.Or(columnOf(t.attribute("r")), r.cell.column+1)
		r.cell = storedCell{column: column, style: t.number("s"), kind: string(t.attribute("t"))}
	case "f":
		r.cell.formula = true
	case "v":
		r.cell.hasValue = true
		if !t.closing {
			r.cell.value = unescape(t.text)
		}
	case "is":
		r.cell.hasValue = true
	case "col":
		if t.isSet("hidden") {
			r.tab.hiddenColumns = append(r.tab.hiddenColumns, span{t.number("min"), t.number("max")})
		}
	case "mergeCell":
		from, to, _ := strings.Cut(string(t.attribute("ref")), ":")
		left, top, fromErr := excelize.CellNameToCoordinates(from)
		right, bottom, toErr := excelize.CellNameToCoordinates(to)
		if fromErr == nil && toErr == nil {
			r.merged = append(r.merged, mergedCell{rows: span{top, bottom}, columns: span{left, right}})
		}
	}
}

// columnOf returns the column of a reference such as AB12, from 1, or 0.
func columnOf(reference []byte) (column int) {
	for _, b := range reference {
		if b < 'A' || b > 'Z' || column > excelize.MaxColumns {
			break
		}
		column = column*26 + int(b-'A') + 1
	}
	return column
}

func (r *tabReader) endCell() error {
	text, err := r.shown(r.cell)
	if err != nil || text == "" {
		return err
	}
	if r.cell.column < 1 || r.cell.column > excelize.MaxColumns {
		return fmt.Errorf("row %d: it has more than the limit of %d columns", r.row.Number, excelize.MaxColumns)
	}
	r.cells = widened(r.cells, r.cell.column)
	r.cells[r.cell.column-1] = text
	r.size += len(text)
	if r.size > MaxText {
		return r.limits.spend(r.row.Number, r.size)
	}
	return nil
}

func widened(cells []string, width int) []string {
	for len(cells) < width {
		cells = append(cells, "")
	}
	return cells
}

// shown returns what a person sees in a cell.
func (r *tabReader) shown(c storedCell) (string, error) {
	inline := r.inline.take()
	isText := c.kind == "str" || c.kind == "inlineStr"
	switch {
	case c.formula && (!c.hasValue || c.value == "" && !isText):
		return unsaved, nil
	case isText || c.kind == "d" || c.value == "":
		return cmp.Or(inline, c.value), nil
	case c.kind == "s":
		at, err := strconv.Atoi(strings.TrimSpace(c.value))
		if err != nil || at < 0 || at >= len(r.texts) {
			return "", fmt.Errorf("row %d: %w", r.row.Number, errDamaged)
		}
		return r.texts[at], nil
	case c.kind == "b":
		return strings.ToUpper(strconv.FormatBool(c.value == "1" || c.value == "true")), nil
	case c.kind == "e" && Flaw(c.value) == "":
		return "#VALUE!", nil
	case c.kind == "e":
		return c.value, nil
	}
	return r.numbers.shown(c.value, c.style), nil
}

// spread copies a merged cell into the cells that it covers. Rows that are otherwise blank stay so.
func (r *tabReader) spread(m mergedCell) error {
	rows := r.tab.Rows
	first, found := slices.BinarySearchFunc(rows, m.rows.first, func(row Row, number int) int { return row.Number - number })
	if !found {
		return nil
	}
	text := rows[first].Cells().At(m.columns.first - 1)
	for i := first; text != "" && i < len(rows) && rows[i].Number <= m.rows.last; i++ {
		growth := max(m.columns.last-m.columns.first+1, 1) * (len(text) + 1)
		if err := r.limits.spend(rows[i].Number, growth+m.columns.first); err != nil {
			return err
		}
		cells := widened(rows[i].Cells(), m.columns.last)
		for column := m.columns.first; column <= m.columns.last; column++ {
			cells[column-1] = text
		}
		isFilled := func(cell string) bool { return cell != "" }
		isAlone := len(cells) == m.columns.last && !slices.ContainsFunc(cells[:min(m.columns.first-1, len(cells))], isFilled)
		rows[i].Banner = isAlone && m.columns.first < m.columns.last
		rows[i].packed = r.tab.packer.pack(cells)
	}
	return nil
}
