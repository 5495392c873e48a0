package sheet

import (
	"archive/zip"
	"cmp"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf16"

	"github.com/xuri/excelize/v2"
)

// choicesTab is the hidden tab that holds the lists of the drop-downs. Reading passes over it.
const choicesTab = "mcadmin choices"

type xlsxWriter struct {
	book         *excelize.File
	stream       *excelize.StreamWriter
	name         string
	columns      []Column
	rows, tabs   int
	lists        map[string]string // where on the hidden tab each list of choices stands
	text, header int               // styles
}

func writeXLSX(out io.Writer, fill func(Writer) error) error {
	x := &xlsxWriter{book: excelize.NewFile(), lists: map[string]string{}}
	var textErr, headerErr error
	x.text, textErr = x.book.NewStyle(&excelize.Style{NumFmt: textFormat})
	x.header, headerErr = x.book.NewStyle(&excelize.Style{
		NumFmt:    textFormat,
		Font:      &excelize.Font{Bold: true},
		Fill:      excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"EEF1F5"}},
		Alignment: &excelize.Alignment{Vertical: "top", WrapText: true},
	})
	err := errors.Join(textErr, headerErr, fill(x), x.flush())
	if err == nil {
		// Left to itself, the library gathers the whole archive in memory before it writes any.
		x.book.SetZipWriter(func(io.Writer) excelize.ZipWriter { return zip.NewWriter(out) })
		err = x.book.Write(io.Discard)
	}
	return errors.Join(err, x.book.Close())
}

func (x *xlsxWriter) flush() error {
	if x.stream == nil {
		return nil
	}
	return x.stream.Flush()
}

func (x *xlsxWriter) Sheet(name string, header []string) error {
	columns := make([]Column, len(header))
	for i, heading := range header {
		columns[i].Heading = heading
	}
	return x.Table(name, columns)
}

func (x *xlsxWriter) Table(name string, columns []Column) error {
	if err := x.flush(); err != nil {
		return err
	}
	x.name = name
	x.columns = columns
	x.rows = 1
	// The library keeps what a tab has before its stream begins, and nothing that is added later.
	for _, step := range []func() error{x.addTab, x.addDropDowns, x.beginStream, x.shapeColumns, x.writeHeadings} {
		if err := step(); err != nil {
			return err
		}
	}
	return nil
}

func (x *xlsxWriter) addTab() (err error) {
	x.tabs++
	if x.tabs == 1 {
		return x.book.SetSheetName("Sheet1", x.name)
	}
	_, err = x.book.NewSheet(x.name)
	return err
}

func (x *xlsxWriter) addDropDowns() error {
	for i, column := range x.columns {
		if len(column.Choices) == 0 {
			continue
		}
		place, err := x.list(column.Choices)
		if err != nil {
			return err
		}
		rule := excelize.NewDataValidation(true)
		rule.Sqref = fmt.Sprintf("%s2:%[1]s%d", Letters(i), excelize.TotalRows)
		rule.SetSqrefDropList(place)
		if !column.Open {
			rule.SetError(excelize.DataValidationErrorStyleWarning, "Not one of the choices", "Choose a value from the list.")
		}
		if err := x.book.AddDataValidation(x.name, rule); err != nil {
			return err
		}
	}
	return nil
}

// list puts choices on the hidden tab, and returns where they stand.
func (x *xlsxWriter) list(choices []string) (string, error) {
	key := strings.Join(choices, cellBreak)
	if place, known := x.lists[key]; known {
		return place, nil
	}
	_, err := x.book.NewSheet(choicesTab) // or finds it
	column := Letters(len(x.lists))
	x.lists[key] = fmt.Sprintf("'%s'!$%s$1:$%[2]s$%d", choicesTab, column, len(choices))
	return x.lists[key], errors.Join(err, x.book.SetSheetCol(choicesTab, column+"1", &choices), x.book.SetSheetVisible(choicesTab, false))
}

func (x *xlsxWriter) beginStream() (err error) {
	if len(x.columns) > 0 {
		err = x.book.AutoFilter(x.name, fmt.Sprintf("A1:%s1", Letters(len(x.columns)-1)), nil)
	}
	if err == nil {
		x.stream, err = x.book.NewStreamWriter(x.name)
	}
	return err
}

func (x *xlsxWriter) shapeColumns() (err error) {
	const usualWidth = 28
	panes := excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}
	for i, column := range x.columns {
		number := i + 1
		err = errors.Join(err, x.stream.SetColWidth(number, number, float64(cmp.Or(column.Width, usualWidth))))
		if !column.Number { // so that what is typed there later stays text too
			err = errors.Join(err, x.stream.SetColStyle(number, number, x.text))
		}
		if column.Hidden {
			err = errors.Join(err, x.stream.SetColVisible(number, number, false))
		}
		if column.Frozen {
			panes.XSplit = number
			panes.TopLeftCell = Letters(number) + "2"
			panes.ActivePane = "bottomRight"
		}
	}
	return errors.Join(err, x.stream.SetPanes(&panes))
}

func (x *xlsxWriter) writeHeadings() error {
	const lineHeight, mostLines = 15, 4
	lines := 1
	values := make([]any, len(x.columns))
	for i, column := range x.columns {
		values[i] = excelize.Cell{StyleID: x.header, Value: column.Heading}
		if !column.Hidden && column.Width > 0 {
			lines = max(lines, 1+len(column.Heading)/column.Width)
		}
	}
	return x.stream.SetRow("A1", values, excelize.RowOpts{Height: float64(lineHeight*min(lines, mostLines) + 3)})
}

func (x *xlsxWriter) Row(cells []string) error {
	if x.rows == excelize.TotalRows {
		if err := x.Table(fmt.Sprintf("%.25s %d", x.name, x.tabs+1), x.columns); err != nil {
			return err
		}
	}
	x.rows++
	values := make([]any, len(cells))
	for i, cell := range cells {
		switch {
		case cell == "":
		case i < len(x.columns) && x.columns[i].Number && isSmallNumber(cell):
			values[i], _ = strconv.Atoi(cell)
		case len(cell) > excelize.TotalCellChars && len(utf16.Encode([]rune(cell))) > excelize.TotalCellChars:
			const advice = "a workbook's cell holds at most 32,767 characters; use another format"
			return fmt.Errorf("row %d, column %s: %s", x.rows, Letters(i), advice)
		default:
			values[i] = cell
		}
	}
	return x.stream.SetRow("A"+strconv.Itoa(x.rows), values)
}

// isSmallNumber reports whether a spreadsheet would show a text just so if it were a number.
func isSmallNumber(cell string) bool {
	n, err := strconv.ParseInt(cell, 10, 32)
	return err == nil && strconv.FormatInt(n, 10) == cell
}
