package sheets

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"mcadmin/internal/sheet"
	"mcadmin/model"
)

// tidy gives one spelling to texts that differ only in spaces, line ends, or how their accents are composed.
func tidy(text string) string {
	return norm.NFC.String(strings.Join(strings.Fields(sheet.Trim(text)), " "))
}

// shown writes a value as a cell holds it.
func shown(row *model.Row, value string) string {
	switch {
	case row.IsBool() && value == "true":
		return "yes"
	case row.IsBool() && value == "false":
		return "no"
	}
	return row.Display(value)
}

// What spreadsheets in other languages write for their truth values, and what people type there.
var (
	yesWords = strings.Fields("true wahr vrai verdadero vero verdadeiro waar sant sand sann tosi prawda pravda igaz doğru истина " +
		"ja oui sí si sì sim tak ano kyllä igen evet да ✓ ✔ ☑")
	noWords = strings.Fields("false falsch faux falso onwaar falskt falsk usann epätosi fałsz nepravda hamis yanliş yanlış ложь " +
		"nein non não nee nej nei nie ne ei nem hayır нет ☐")
)

// truth returns "true" or "false" for one of those words, and any other cell as it is.
func truth(cell string) string {
	switch word := strings.ToLower(cell); {
	case slices.Contains(yesWords, word):
		return "true"
	case slices.Contains(noWords, word):
		return "false"
	}
	return cell
}

var (
	// emptyDecimals are what a number format adds to a whole number. Three zeros could be thousands.
	emptyDecimals = regexp.MustCompile(`[.,]00?$`)
	scientific    = regexp.MustCompile(`^[+-]?\d(?:[.,](\d+))?[Ee][+-]?\d+$`)
	digitRuns     = regexp.MustCompile(`\d+`)
)

func isDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

// lacksZeros reports whether a cell is a hexadecimal ID that a spreadsheet took for a number.
func lacksZeros(row *model.Row, cell string) bool {
	return row.Type == model.Hex && row.Range == nil && isDigits(cell) && len(cell) < 2*row.Octets
}

// parseCell reads a cell as a value of a row, allowing for how spreadsheets write numbers and truth values.
func parseCell(row *model.Row, cell string) (string, error) {
	switch {
	case row.IsBool():
		cell = truth(cell)
	case row.Type == model.Int:
		cell = wholeNumber(cell)
	case lacksZeros(row, cell):
		cell = strings.Repeat("0", 2*row.Octets-len(cell)) + cell
	case scientific.MatchString(cell) && strings.Contains(cell, "+"):
		return "", errLostDigits(cell)
	}
	return row.Parse(cell)
}

// wholeNumber undoes a number format, and digits of full width. An exponent must leave no digit in doubt.
func wholeNumber(cell string) string {
	cell = norm.NFKC.String(cell)
	if m := scientific.FindStringSubmatch(cell); m != nil {
		n, err := strconv.ParseFloat(strings.Replace(cell, ",", ".", 1), 64)
		if err == nil && math.Abs(n) < math.Pow10(len(m[1])+1) {
			return strconv.FormatFloat(n, 'f', -1, 64)
		}
	}
	return emptyDecimals.ReplaceAllString(cell, "")
}

func errLostDigits(cell string) error {
	return fmt.Errorf("%q is an ID that a spreadsheet has turned into a number, losing digits. Format the column as text and type it again", cell)
}

// why makes a sentence of an error about a cell.
func why(err error) string {
	if bad := (*model.ValueError)(nil); errors.As(err, &bad) {
		return fmt.Sprintf("%q does not fit. %s.", bad.Value, bad.Reason)
	}
	return strings.TrimSuffix(err.Error(), ".") + "."
}

const months = `(?i:jan|feb|m[aä]r|mrz|apr|ma[yi]|jun|jul|aug|sep|o[ck]t|nov|de[cz])\pL*\.?`

var (
	likeNumber = regexp.MustCompile(`^\PL*\d\PL*(?:[Ee][+-]?\d+)?$`)
	likeDate   = regexp.MustCompile(`^\d{1,4}(?:[./:-]\d{1,4}){1,2}\.?$|^[\d. -]*` + months + `[\d -]*$`)
	wholeDate  = regexp.MustCompile(`^(?:\d\d(?:[./:-]\d\d){2}|\d{4}-\d\d-\d\d|\d\d?[./-]\d\d?[./-]\d{4})(?: [AP]M)?$` +
		`|^[\d. -]*` + months + `[\d -]*$`)
)

// isFragile reports whether a spreadsheet that opens a CSV file may take a text for a number, a date or a truth value.
func isFragile(text string) bool {
	const longest = 24
	if len(text) > longest {
		return false
	}
	if !strings.ContainsAny(text, "0123456789") {
		return truth(text) != text || text == "true" || text == "false"
	}
	return likeNumber.MatchString(text) || likeDate.MatchString(text)
}

// isAltered reports whether a cell is what a spreadsheet makes of a text: 7 of 007, 01/02/26 of 1/2, WAHR of true.
func isAltered(text, cell string) bool {
	if !isFragile(text) {
		return false
	}
	if truth(text) == truth(cell) {
		return true
	}
	tolerance := 1e-14 // a spreadsheet keeps 15 digits
	if m := scientific.FindStringSubmatch(cell); m != nil {
		tolerance = max(tolerance, 0.5*math.Pow10(-len(m[1])))
	}
	for _, a := range asNumbers(text) {
		if slices.ContainsFunc(asNumbers(cell), func(b float64) bool { return math.Abs(a-b) <= tolerance*math.Abs(a) }) {
			return true
		}
	}
	return likeDate.MatchString(text) && wholeDate.MatchString(cell) && keepsNumbers(text, cell)
}

// asNumbers reads a text with a decimal point, and with a decimal comma.
func asNumbers(text string) (numbers []float64) {
	text = strings.TrimRight(text, "% \u00a0\u202f")
	for _, spelling := range []string{strings.ReplaceAll(text, ",", ""), strings.NewReplacer(".", "", ",", ".").Replace(text)} {
		if n, err := strconv.ParseFloat(spelling, 64); err == nil {
			numbers = append(numbers, n)
		}
	}
	return numbers
}

// keepsNumbers reports whether a date has each number of a text, but for the century, and one that became the month's name.
func keepsNumbers(text, date string) bool {
	parts := func(text string) (numbers []int) {
		for _, run := range digitRuns.FindAllString(text, -1) {
			n, _ := strconv.Atoi(run) // too many digits give a number that matches nothing
			numbers = append(numbers, n%100)
		}
		return numbers
	}
	left := parts(date)
	spare := len(left) < 3 && len(parts(text)) > 1
	for _, n := range parts(text) {
		switch at := slices.Index(left, n); {
		case at >= 0:
			left = slices.Delete(left, at, at+1)
		case spare:
			spare = false
		default:
			return false
		}
	}
	return true
}

// stillHolds reports whether a cell says what a trace stands for, though perhaps in a spreadsheet's spelling. The row may be nil.
func stillHolds(row *model.Row, cell string, was trace) bool {
	if traceOf(cell) == was {
		return true
	}
	if cell == "" {
		return false
	}
	// The apostrophe that keeps text from becoming a formula in CSV is kept or lost on the way to the other format.
	if traceOf("'"+cell) == was || traceOf(strings.TrimPrefix(cell, "'")) == was {
		return true
	}
	if row == nil || row.IsList() || row.Secret { // every secret is shown as the same mask
		return false
	}
	value, err := parseCell(row, cell)
	return err == nil && traceOf(shown(row, value)) == was
}
