package sheets

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/xuri/excelize/v2"

	"mcadmin/internal/sheet"
	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// SheetError lists what is wrong in a sheet. Nothing of such a sheet is applied.
type SheetError struct {
	File     string
	Problems []string
	More     int
}

func (e *SheetError) Error() string {
	lines := make([]string, len(e.Problems))
	for i, problem := range e.Problems {
		lines[i] = e.File + ": " + problem
	}
	if e.More > 0 {
		lines = append(lines, fmt.Sprintf("and %d more", e.More))
	}
	return strings.Join(lines, "\n")
}

// SheetOptions say how a sheet is imported.
type SheetOptions struct {
	// RemoveOthers takes out of a roster's groups the members that it does not list.
	RemoveOthers bool
	Progress     work.Progress
}

// reading is a sheet on its way in.
type reading struct {
	tx      *workspace.Tx
	options SheetOptions
	header  sheet.Row
	rows    []sheet.Row
	faults  SheetError
}

// plain makes headings comparable whatever their case, spacing and punctuation.
func plain(heading string) string {
	return strings.Join(strings.FieldsFunc(strings.ToLower(heading), func(r rune) bool { return strings.ContainsRune(" \u00a0\t\r\n_-›>:*", r) }), " ")
}

func columnOf(header sheet.Row, names ...string) int {
	return slices.IndexFunc(header.Cells, func(cell string) bool { return slices.Contains(names, plain(cell)) })
}

var (
	userHeadings   = []string{"user", "user id", "mcptt id"}
	groupHeadings  = []string{"group", "group id"}
	memberHeadings = []string{"member", "member id"}
	// Any other unknown heading is refused, since it may be a misspelt field.
	noteHeadings = []string{"note", "notes", "remark", "remarks", "comment", "comments"}
)

func isRosterHeader(row sheet.Row) bool {
	return columnOf(row, groupHeadings...) >= 0 && columnOf(row, memberHeadings...) >= 0
}

// fromHeader returns the first sheet that has a row of headings, from that row on, or nil.
func fromHeader(tables []sheet.Table) sheet.Table {
	for _, table := range tables {
		for i, row := range table[:min(len(table), 50)] { // below any title
			if isRosterHeader(row) || columnOf(row, userHeadings...) >= 0 {
				return table[i:]
			}
		}
	}
	return nil
}

// IsRoster reports whether a file's headings are those of a roster.
func IsRoster(tables []sheet.Table) bool {
	table := fromHeader(tables)
	return table != nil && isRosterHeader(table[0])
}

// ImportSheet applies a roster or a user sheet, whichever its headings show it to be. Problems in it come as a *SheetError.
func ImportSheet(tx *workspace.Tx, file string, tables []sheet.Table, options SheetOptions) error {
	table := fromHeader(tables)
	if table == nil {
		return &SheetError{File: file, Problems: []string{`no row of headings was found: a roster needs the columns "group" and "member", and a user sheet "user"`}}
	}
	r := &reading{tx: tx, options: options, header: table[0], rows: table[1:], faults: SheetError{File: file}}
	if isRosterHeader(r.header) {
		return r.roster()
	}
	return r.users()
}

func (r *reading) fault(row sheet.Row, column int, message string) {
	if len(r.faults.Problems) == 100 {
		r.faults.More++
		return
	}
	letters, _ := excelize.ColumnNumberToName(column + 1)
	if heading := r.header.Cell(column); heading != "" {
		letters += " (" + heading + ")"
	}
	r.faults.Problems = append(r.faults.Problems, fmt.Sprintf("row %d, column %s: %s", row.Number, letters, message))
}

func (r *reading) failed() error {
	if r.faults.Problems == nil {
		return nil
	}
	return &r.faults
}

func why(row *model.Row, text string, err error) string {
	if bad := (*model.ValueError)(nil); errors.As(err, &bad) {
		if mangled.MatchString(text) && row.Type != model.Int {
			return fmt.Sprintf("%q is an ID that a spreadsheet has turned into a number, losing digits. Format the column as text and type it again.", text)
		}
		return fmt.Sprintf("%q does not fit. %s.", bad.Value, bad.Reason)
	}
	return err.Error()
}

var mangled = regexp.MustCompile(`^[+-]?\d([.,]\d+)?[Ee]\+?\d+$`)

// id reads a cell that must hold an ID. It returns "" after noting a fault.
func (r *reading) id(row sheet.Row, column int) string {
	id, err := model.ParseID(row.Cell(column))
	if row.Cell(column) == "" {
		r.fault(row, column, "the ID is missing.")
	} else if err != nil {
		r.fault(row, column, why(&model.Row{}, row.Cell(column), err))
	}
	return id
}

// fieldNamed finds the field that a heading means: by its full label, its own label, or its element name.
func fieldNamed(heading string, fields []model.Field, label func(model.Field) string) (model.Field, error) {
	for _, name := range []func(model.Field) string{label, func(f model.Field) string { return f.Row().Label }, func(f model.Field) string { return f.Row().Name }} {
		matches := slices.DeleteFunc(slices.Clone(fields), func(f model.Field) bool { return plain(name(f)) != plain(heading) })
		if len(matches) == 1 {
			return matches[0], nil
		} else if len(matches) > 1 {
			return model.Field{}, fmt.Errorf("this could be %q or %q; write one of those", label(matches[0]), label(matches[1]))
		}
	}
	return model.Field{}, errNoField
}

var errNoField = errors.New("there is no such field; use a label from the form, or an element name, or begin the heading with # to skip the column")

// columns maps the headings, other than the reserved ones, to fields.
func (r *reading) columns(find func(heading string) (model.Field, error), reserved ...int) map[int]model.Field {
	columns, taken := map[int]model.Field{}, map[string]bool{}
	for i, heading := range r.header.Cells {
		if heading == "" || heading[0] == '#' || slices.Contains(noteHeadings, plain(heading)) || slices.Contains(reserved, i) {
			continue
		}
		switch f, err := find(heading); {
		case err != nil:
			r.fault(r.header, i, strings.ReplaceAll(err.Error(), "\n ", "")+".")
		case taken[f.String()]:
			r.fault(r.header, i, "another column is for the same field.")
		default:
			columns[i], taken[f.String()] = f, true
		}
	}
	for _, row := range r.rows {
		for i, cell := range row.Cells {
			if cell != "" && r.header.Cell(i) == "" {
				r.fault(row, i, "this value has no heading above it.")
			}
		}
	}
	return columns
}

// emptyDecimals are what a number format adds to a whole number. Three zeros could be thousands.
var emptyDecimals = regexp.MustCompile(`[.,]00?$`)

// cellValue reads a cell for a field that now has a value. A value that is only repeated is never a fault, even an invalid one.
func cellValue(row *model.Row, cell, now string) (value string, changes bool, err error) {
	if cell == "" || cell == now || cell == exported(row, now) || strings.Join(strings.Fields(cell), " ") == strings.Join(strings.Fields(now), " ") {
		return now, false, nil
	}
	if row.Type == model.Int {
		cell = emptyDecimals.ReplaceAllString(cell, "")
	}
	value, err = row.Parse(cell)
	return value, err == nil && value != now, err
}

// exported writes a value as a cell holds it.
func exported(row *model.Row, text string) string {
	if row.IsBool() {
		return strings.ToLower(row.Display(text))
	}
	return row.Display(text)
}

// cellFault is a fault found while a document is being changed.
type cellFault struct {
	row     sheet.Row
	column  int
	message string
}

// faultList collects faults from several goroutines.
type faultList struct {
	mu     sync.Mutex
	faults []cellFault
}

func (l *faultList) add(row sheet.Row, column int, message string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.faults = append(l.faults, cellFault{row, column, message})
}

func (r *reading) take(l *faultList) error {
	slices.SortFunc(l.faults, func(a, b cellFault) int { return cmp.Or(a.row.Number-b.row.Number, a.column-b.column) })
	for _, f := range l.faults {
		r.fault(f.row, f.column, f.message)
	}
	return r.failed()
}

// repeats notes a fault where two rows for one thing give different values, and merges them otherwise.
func (r *reading) repeats(first, again sheet.Row, except ...int) sheet.Row {
	first.Cells = append(slices.Clone(first.Cells), make([]string, max(len(again.Cells)-len(first.Cells), 0))...)
	for i, cell := range again.Cells {
		if first.Cells[i] == "" {
			first.Cells[i] = cell
		} else if cell != "" && cell != first.Cells[i] && !slices.Contains(except, i) {
			r.fault(again, i, fmt.Sprintf("row %d gives %q for the same one.", first.Number, first.Cells[i]))
		}
	}
	return first
}
