package sheet

import (
	"math"
	"regexp"
	"strconv"

	"github.com/xuri/excelize/v2"
)

// styleSheet is what the styles of a workbook say about numbers.
type styleSheet struct {
	Formats []struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	} `xml:"numFmts>numFmt"`
	Styles []struct {
		Format int `xml:"numFmtId,attr"`
	} `xml:"cellXfs>xf"`
}

// The built-in number formats that leave a number as it is.
const (
	generalFormat = 0
	textFormat    = 49
)

// numberFormats shows numbers as their cells' styles do, with the help of a scratch workbook.
type numberFormats struct {
	styleSheet
	scratch *excelize.File
	copied  map[int]int // the scratch style of each format
}

func newNumberFormats(styles styleSheet, from1904 bool) *numberFormats {
	n := &numberFormats{styleSheet: styles, scratch: excelize.NewFile(), copied: map[int]int{}}
	_ = n.scratch.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &from1904}) // a new workbook always takes it
	return n
}

// bareNumber matches a number to which its format added only separators, decimals or an exponent. Leading zeros are more.
var bareNumber = regexp.MustCompile(`^\s*-?(?:0|[1-9][\d,]*)(?:\.\d*)?(?:E[+-]\d+)?\s*$`)

// shown returns a number with all its digits, or as its format shows it where that says more: 0042, a date, 30 s.
func (n *numberFormats) shown(stored string, style int) string {
	number, err := strconv.ParseFloat(stored, 64)
	if err != nil {
		return stored
	}
	if style >= 0 && style < len(n.Styles) {
		if text := n.formatted(number, n.Styles[style].Format); text != "" && !bareNumber.MatchString(text) {
			return text
		}
	}
	const digits = 15 // that a spreadsheet keeps
	if math.Abs(number) >= math.Pow10(digits) {
		return strconv.FormatFloat(number, 'E', -1, 64)
	}
	return strconv.FormatFloat(number, 'G', digits, 64)
}

// formatted returns "" for a format that changes nothing or cannot be applied.
func (n *numberFormats) formatted(number float64, format int) string {
	const tab, cell = "Sheet1", "A1"
	if format == generalFormat || format == textFormat {
		return ""
	}
	style, known := n.copied[format]
	if !known {
		wanted := &excelize.Style{NumFmt: format}
		for _, own := range n.Formats {
			if own.ID == format {
				wanted = &excelize.Style{CustomNumFmt: &own.Code}
			}
		}
		style, _ = n.scratch.NewStyle(wanted) // a faulty format gives the plain style
		n.copied[format] = style
	}
	if n.scratch.SetCellFloat(tab, cell, number, -1, 64) != nil || n.scratch.SetCellStyle(tab, cell, cell, style) != nil {
		return ""
	}
	text, _ := n.scratch.GetCellValue(tab, cell) // "" on failure
	return text
}
