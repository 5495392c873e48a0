package sheet

import (
	"encoding/csv"
	"errors"
	"fmt"
	"html"
	"io"
	"path/filepath"
	"strings"

	"github.com/xuri/excelize/v2"
)

// Writer takes tables row by row. Whatever it is given stays text.
type Writer interface {
	Sheet(name string, header []string) error
	Row(cells []string) error
}

// Format is a kind of file, by its extension.
type Format string

// The formats. CSV holds one table.
const (
	CSV  Format = ".csv"
	XLSX Format = ".xlsx"
	HTML Format = ".html"
)

// FormatOf returns the format that a file's name asks for, if it is one of those allowed.
func FormatOf(path string, allowed ...Format) (Format, error) {
	names := make([]string, len(allowed))
	for i, format := range allowed {
		names[i] = string(format)
		if strings.EqualFold(filepath.Ext(path), names[i]) {
			return format, nil
		}
	}
	return "", fmt.Errorf("%s: the name must end in %s", path, strings.Join(names, " or "))
}

// Write writes what fill gives.
func Write(out io.Writer, format Format, title string, fill func(Writer) error) error {
	switch format {
	case XLSX:
		x := &xlsxWriter{book: excelize.NewFile()}
		err := errors.Join(fill(x), x.flush())
		if err == nil {
			err = x.book.Write(out)
		}
		return errors.Join(err, x.book.Close())
	case HTML:
		h := &htmlWriter{out: out}
		h.print(fmt.Sprintf(htmlHead, html.EscapeString(title)))
		err := fill(h)
		h.endTable()
		h.print("</body></html>\n")
		return errors.Join(err, h.err)
	}
	// Without the mark, Excel takes UTF-8 for its code page.
	_, err := io.WriteString(out, "\ufeff")
	c := csvWriter{csv.NewWriter(out)}
	c.UseCRLF = true
	err = errors.Join(err, fill(c))
	c.Flush()
	return errors.Join(err, c.Error())
}

type csvWriter struct{ *csv.Writer }

func (c csvWriter) Sheet(_ string, header []string) error { return c.Row(header) }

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

func unguard(cell string) string {
	if strings.HasPrefix(cell, "'") && looksLikeFormula(cell) {
		return cell[1:]
	}
	return cell
}

type xlsxWriter struct {
	book         *excelize.File
	stream       *excelize.StreamWriter
	name         string
	header       []string
	rows, sheets int
}

func (x *xlsxWriter) flush() error {
	if x.stream == nil {
		return nil
	}
	return x.stream.Flush()
}

func (x *xlsxWriter) Sheet(name string, header []string) error {
	err := x.flush()
	x.sheets++
	if x.sheets == 1 {
		err = x.book.SetSheetName("Sheet1", name)
	} else if err == nil {
		_, err = x.book.NewSheet(name)
	}
	if err == nil {
		x.stream, err = x.book.NewStreamWriter(name)
	}
	bold, styleErr := x.book.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}})
	if err = errors.Join(err, styleErr); err != nil {
		return err
	}
	x.name, x.header, x.rows = name, header, 0
	return errors.Join(x.stream.SetColWidth(1, len(header), 28), x.stream.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}),
		x.write(header, excelize.RowOpts{StyleID: bold}))
}

func (x *xlsxWriter) Row(cells []string) error {
	if x.rows == excelize.TotalRows {
		if err := x.Sheet(fmt.Sprintf("%.25s %d", x.name, x.sheets+1), x.header); err != nil {
			return err
		}
	}
	return x.write(cells)
}

func (x *xlsxWriter) write(cells []string, options ...excelize.RowOpts) error {
	values := make([]any, len(cells))
	for i, cell := range cells {
		if cell != "" {
			values[i] = cell
		}
	}
	x.rows++
	return x.stream.SetRow(fmt.Sprint("A", x.rows), values, options...)
}

const htmlHead = `<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>%[1]s</title><style>
body{font:14px/1.4 system-ui,sans-serif;margin:2em;color:#1b2430}h2{margin:1.6em 0 .4em;break-after:avoid}
table{border-collapse:collapse;width:100%%}th,td{text-align:left;vertical-align:top;padding:.25em .6em;border-bottom:1px solid #d5dae1;overflow-wrap:anywhere}
th{background:#eef1f5}tr{break-inside:avoid}@page{size:landscape;margin:12mm}@media print{body{margin:0;font-size:9pt}}
</style></head><body><h1>%[1]s</h1>
`

type htmlWriter struct {
	out     io.Writer
	columns int
	empty   bool
	err     error
}

func (h *htmlWriter) print(text string) {
	if h.err == nil {
		_, h.err = io.WriteString(h.out, text)
	}
}

func (h *htmlWriter) endTable() {
	if h.empty {
		h.print(fmt.Sprintf("<tr><td colspan=\"%d\">None.</td></tr>\n", h.columns))
	}
	if h.columns > 0 {
		h.print("</tbody></table>\n")
	}
}

func (h *htmlWriter) cells(tag string, cells []string) {
	h.print("<tr>")
	for _, cell := range cells {
		h.print("<" + tag + ">" + html.EscapeString(cell) + "</" + tag + ">")
	}
	h.print("</tr>\n")
}

func (h *htmlWriter) Sheet(name string, header []string) error {
	h.endTable()
	h.print("<h2>" + html.EscapeString(name) + "</h2>\n<table><thead>")
	h.cells("th", header)
	h.print("</thead><tbody>\n")
	h.columns, h.empty = len(header), true
	return h.err
}

func (h *htmlWriter) Row(cells []string) error {
	h.empty = false
	h.cells("td", cells)
	return h.err
}

// WriteRows writes rows until one fails.
func WriteRows(out Writer, rows [][]string) error {
	for _, row := range rows {
		if err := out.Row(row); err != nil {
			return err
		}
	}
	return nil
}
