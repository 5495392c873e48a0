// Package sheet reads spreadsheets as people save them, and writes tables as CSV, XLSX or HTML.
package sheet

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/xuri/excelize/v2"

	"mcadmin/internal/plaintext"
	"mcadmin/internal/work"
)

// The most that one file may hold.
const (
	MaxRows     = 1_000_000
	MaxCells    = 20_000_000
	MaxSize     = 128 << 20
	MaxText     = 256 << 20 // in all cells together
	MaxUnpacked = 1 << 30   // of an XLSX
)

// Row is a row that is not blank.
type Row struct {
	Number int // as the spreadsheet counts, from 1
	Cells  []string
}

// Cell returns a cell without the spaces around it, or "" for a column that the row lacks.
func (r Row) Cell(column int) string {
	if column < 0 || column >= len(r.Cells) {
		return ""
	}
	return r.Cells[column]
}

// Table is one sheet.
type Table []Row

// Read returns the sheets of a CSV or XLSX file. Its content, not its name, says which it is.
func Read(path string) ([]Table, error) {
	data, err := plaintext.ReadFile(path, MaxSize)
	if err != nil {
		return nil, err
	}
	tables, err := Parse(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return tables, nil
}

// Parse is Read for a file's content.
func Parse(data []byte) (tables []Table, err error) {
	switch {
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		err = work.Guard(func() error { tables, err = parseXLSX(data); return err })
		return tables, err
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		return nil, errors.New("this is an old .xls file or one with a password; save it as a plain .xlsx or as CSV")
	}
	text, err := plaintext.Decode(data)
	if err != nil {
		return nil, err
	}
	table, err := parseCSV(text)
	return []Table{table}, err
}

// gathering builds tables within the limits.
type gathering struct {
	table             Table
	rows, cells, text int
}

func (g *gathering) add(number int, cells []string, clean func(string) string) error {
	last := -1
	for i, cell := range cells {
		cells[i] = clean(strings.TrimFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' || r == '\x1a' }))
		if cells[i] != "" {
			last = i
		}
		g.text += len(cell)
	}
	if g.text > MaxText {
		return fmt.Errorf("row %d: the cells hold more than the limit of %d MiB of text", number, MaxText>>20)
	}
	if last >= 0 {
		g.table, g.rows = append(g.table, Row{number, slices.Clone(cells[:last+1])}), g.rows+1
	}
	g.cells += len(cells)
	if g.rows > MaxRows || g.cells > MaxCells {
		return fmt.Errorf("row %d: the file has more than the limit of %d rows or %d cells", number, MaxRows, MaxCells)
	}
	return nil
}

var separatorLine = regexp.MustCompile(`^"?(?i:sep)=(.)"?[,;\t ]*\n`)

func parseCSV(text string) (Table, error) {
	separator := guessSeparator(text)
	if m := separatorLine.FindStringSubmatch(text); m != nil {
		separator, text = []rune(m[1])[0], text[len(m[0]):]
	}
	number := 0
	for line := range strings.Lines(text) { // before the reader, which would hold all the cells of a line at once
		number++
		if strings.Count(line, string(separator)) >= excelize.MaxColumns {
			return nil, fmt.Errorf("line %d: it has more than the limit of %d columns", number, excelize.MaxColumns)
		}
	}
	var g gathering
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes, reader.ReuseRecord, reader.TrimLeadingSpace = separator, -1, true, true, separator != '\t'
	for inCells, start := 0, int64(0); ; start = reader.InputOffset() {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return g.table, nil
		} else if err != nil {
			return nil, err
		}
		line, _ := reader.FieldPos(0)
		number, raw := line-inCells, text[start:reader.InputOffset()]
		breaks := 0
		for i, cell := range cells {
			breaks += strings.Count(cell, "\n")
			// A space after the closing quote makes the reader run on into the next cells.
			if strings.Contains(cell, `"`) && strings.ContainsAny(cell, "\n"+string(separator)) && !strings.Contains(raw, strings.ReplaceAll(cell, `"`, `""`)+`"`) {
				return nil, fmt.Errorf("row %d, cell %d: a quotation mark is not closed, or not doubled inside the cell", number, i+1)
			}
		}
		inCells += breaks
		if breaks > 0 && strings.Count(raw, `"`)%2 == 1 {
			return nil, fmt.Errorf("row %d: a quotation mark is opened and never closed", number)
		}
		if err := g.add(number, cells, unguard); err != nil {
			return nil, err
		}
	}
}

// guessSeparator picks the one that splits most of the first lines into the same number of cells.
func guessSeparator(text string) rune {
	best, most := ',', 0
	for _, separator := range "\t;,|" {
		reader := csv.NewReader(strings.NewReader(text[:min(len(text), 64<<10)]))
		reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes = separator, -1, true
		widths := map[int]int{}
		for range 50 {
			cells, err := reader.Read()
			if err != nil {
				break
			}
			widths[len(cells)]++
			// The row of headings counts most.
			score := widths[len(cells)]
			if slices.ContainsFunc(cells, func(cell string) bool { return slices.Contains(keyHeadings, strings.ToLower(strings.TrimSpace(cell))) }) {
				score += 100
			}
			if len(cells) > 1 && score > most {
				best, most = separator, score
			} else if score > 100 && most < 100 { // a single column, whose cells may hold any of these
				best, most = separator, 100
			}
		}
	}
	return best
}

// keyHeadings are the headings of which every sheet has one.
var keyHeadings = []string{"user", "group", "member"}
