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

	"mcadmin/internal/plaintext"
)

func lenientReader(text io.Reader, separator rune) *csv.Reader {
	reader := csv.NewReader(text)
	reader.Comma = separator
	reader.FieldsPerRecord = -1
	reader.LazyQuotes = true
	reader.ReuseRecord = true
	reader.TrimLeadingSpace = separator != '\t'
	return reader
}

func parseCSV(text *plaintext.Stream) (*Tab, error) {
	lines, err := newFeed(text)
	if err != nil {
		return nil, err
	}
	var limits budget
	tab := &Tab{}
	reader := lenientReader(lines, lines.separator)
	for inCells, start := 0, int64(0); ; start = reader.InputOffset() {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return tab, nil
		} else if err != nil {
			return nil, err
		}
		line, _ := reader.FieldPos(0)
		number := line - inCells
		breaks, err := checkQuotes(number, cells, lines.given.Next(int(reader.InputOffset()-start)), lines.separator)
		if err != nil {
			return nil, err
		}
		inCells += breaks
		for i, cell := range cells {
			cells[i] = unguard(Trim(cell))
		}
		if err := limits.add(tab, Row{Number: number}, cells); err != nil {
			return nil, err
		}
	}
}

// checkQuotes refuses a row whose quotation marks made the reader run on into other cells. It counts the line breaks in its cells.
func checkQuotes(row int, cells []string, raw []byte, separator rune) (breaks int, err error) {
	for i, cell := range cells {
		breaks += strings.Count(cell, "\n")
		spansCells := strings.Contains(cell, `"`) && strings.ContainsAny(cell, "\n"+string(separator))
		if spansCells && !bytes.Contains(raw, []byte(strings.ReplaceAll(cell, `"`, `""`)+`"`)) {
			return 0, fmt.Errorf("row %d, cell %d: a quotation mark is not closed, or not doubled inside the cell", row, i+1)
		}
	}
	if breaks > 0 && bytes.Count(raw, []byte(`"`))%2 == 1 {
		return 0, fmt.Errorf("row %d: a quotation mark is opened and never closed", row)
	}
	return breaks, nil
}

// guessSeparator picks the one that splits most of the first lines into the same number of cells.
func guessSeparator(text string) rune {
	const forHeadings = 100 // the row of headings counts most
	best, most := ',', 0
	for _, separator := range "\t;,|" {
		reader := lenientReader(strings.NewReader(text[:min(len(text), guessedFrom)]), separator)
		widths := map[int]int{}
		for range 50 {
			cells, err := reader.Read()
			if err != nil {
				break
			}
			widths[len(cells)]++
			score := widths[len(cells)]
			if slices.ContainsFunc(cells, isKeyHeading) {
				score += forHeadings
			}
			if len(cells) == 1 && score <= forHeadings {
				continue
			} else if len(cells) == 1 { // a single column, whose cells may hold any of these
				score = forHeadings
			}
			if score > most {
				best = separator
				most = score
			}
		}
	}
	return best
}

// isKeyHeading reports whether a cell is one of the headings of which our own sheets have one.
func isKeyHeading(cell string) bool {
	return slices.Contains([]string{"user", "group", "member"}, strings.ToLower(Trim(cell)))
}

type csvWriter struct{ *csv.Writer }

func (c csvWriter) Sheet(_ string, header []string) error { return c.Row(header) }

func (c csvWriter) Table(_ string, columns []Column) error { return c.Row(headings(columns)) }

func (c csvWriter) Row(cells []string) error {
	guarded := make([]string, len(cells))
	for i, cell := range cells {
		guarded[i] = cell
		if looksLikeFormula(cell) {
			guarded[i] = "'" + cell
		}
	}
	return c.Write(guarded)
}

// looksLikeFormula also holds for a text that looks like a guarded one, so that unguard is exact.
func looksLikeFormula(cell string) bool {
	cell = strings.TrimLeft(cell, "' ")
	return cell != "" && strings.ContainsRune("=+-@\t\r\n＝＋－＠", []rune(cell[:min(len(cell), 4)])[0])
}

// textFormula is how other programs keep a spreadsheet from taking digits for a number: ="0042".
var textFormula = regexp.MustCompile(`^="([^"]*)"$`)

func unguard(cell string) string {
	if strings.HasPrefix(cell, "'") && looksLikeFormula(cell) {
		return cell[1:]
	}
	if strings.HasPrefix(cell, "=") {
		return textFormula.ReplaceAllString(cell, "$1")
	}
	return cell
}
