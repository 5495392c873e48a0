package sheet

import (
	"fmt"
	"html"
	"io"
)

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
	h.columns = len(header)
	h.empty = true
	return h.err
}

func (h *htmlWriter) Table(name string, columns []Column) error {
	return h.Sheet(name, headings(columns))
}

func (h *htmlWriter) Row(cells []string) error {
	h.empty = false
	h.cells("td", cells)
	return h.err
}
