package sheets

import (
	"strings"
	"unicode"
)

// losesLetters reports whether a cell has question marks in place of some letters of a text.
// A spreadsheet writes those for whatever the code page of a CSV file lacks.
func losesLetters(text, cell string) bool {
	if strings.Count(cell, "?") <= strings.Count(text, "?") {
		return false
	}
	return strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII && !strings.ContainsRune(cell, r) })
}

// looksLost reports whether a cell may have lost letters, where there is nothing to compare it with.
func looksLost(cell string) bool { return strings.Contains(cell, "??") }

const howToKeepLetters = "Save the sheet as XLSX, or as CSV in UTF-8."

func (r *reading) warnLostLetters(e edit, text string) {
	const format = "%q has question marks where %q has letters, so the value is left as it is. %s"
	r.warn(e.place, format, e.cell, text, howToKeepLetters)
}
