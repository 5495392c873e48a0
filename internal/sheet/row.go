package sheet

import (
	"regexp"
	"strings"
	"unicode"
)

// Row is a row that is not blank.
type Row struct {
	Number int  // as the spreadsheet counts, from 1
	Hidden bool // by hand or by a filter
	Banner bool // all that it holds is one cell, merged across columns
	packed packedCells
}

const (
	cellBreak = "\x00"
	// unsaved stands in a cell whose formula has no saved value.
	unsaved = "#UNSAVED!"
)

// Cells are the cells of a row without the spaces around them, up to the last that is filled.
type Cells []string

// At returns a cell, or "" for a column that the row lacks.
func (c Cells) At(column int) string {
	if column < 0 || column >= len(c) {
		return ""
	}
	return c[column]
}

// Cells unpacks the row. The cells share one text, so clone any that is to be kept for each of many rows.
func (r Row) Cells() Cells { return r.packed.unpack() }

// Trim removes from around a text the spaces and the invisible marks that pasting brings along.
func Trim(text string) string {
	return strings.TrimFunc(text, func(r rune) bool {
		return unicode.IsSpace(r) || r == '\x1a' || r > unicode.MaxASCII && unicode.Is(unicode.Cf, r)
	})
}

// errorValue matches what spreadsheets show for a formula that failed, in the languages in which they save it to CSV.
var errorValue = regexp.MustCompile(`^(?:#(?:N/[ABD]|NV|N/V|I/T|YOK|Н/Д|SAKNAS!|PUUTTUU!|HIÁNYZIK|GETTING_DATA|` +
	`DIV/0!|ДЕЛ/0!|[¡¿]?\p{Lu}[\p{Lu}_/0.]+[!?])|(?:Err|Fehler):\d{3})$`)

// Flaw says why a cell holds no value that anybody meant, or returns "".
func Flaw(cell string) string {
	switch {
	case cell == unsaved:
		return "this formula has no saved value. Open the file in a spreadsheet and save it again."
	case len(cell) > 3 && strings.Trim(cell, "#") == "":
		return "this is what a spreadsheet shows in a column that is too narrow. Widen the column and save the file again."
	case errorValue.MatchString(cell):
		return cell + " is the error of a formula, not a value. Mend the formula, or empty the cell."
	case strings.Contains(cell, string(unicode.ReplacementChar)):
		return "a letter here was lost in an earlier conversion. Type it again."
	}
	return ""
}
