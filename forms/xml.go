package forms

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"mcadmin/forms/look"
	"mcadmin/model"
)

const (
	xmlRowLength = 160 // a longer line is shown in pieces, cut between tags
	xmlEditRows  = 200 // Fyne's entry is slow with more, so a long document is edited a part at a time
)

// xmlView shows the document's text, and edits it.
type xmlView struct {
	form    *Form
	text    string
	rows    []xmlRow
	secrets *regexp.Regexp
	chosen  int

	list         *widget.List
	editor       *look.Entry
	before, rest string // the text around the part being edited
	applying     bool
	message      *look.Text
	edit, done   *look.Button
	content      fyne.CanvasObject
}

type xmlRow struct{ line, start, end int }

func splitRows(text string) (rows []xmlRow) {
	for start, line := 0, 1; start < len(text); {
		end := len(text)
		window := text[start:min(start+4*xmlRowLength, end)]
		cut := strings.IndexByte(window, '\n')
		if cut < 0 || cut > xmlRowLength {
			if tag := strings.LastIndex(window[:min(xmlRowLength/2, len(window))], "><"); tag > 0 && len(window) > xmlRowLength {
				cut = tag
			} else if cut < 0 {
				cut = strings.IndexAny(text[start:], ">\n")
			}
		}
		if cut >= 0 {
			end = start + cut + 1
		}
		rows = append(rows, xmlRow{line, start, end})
		start = end
		if text[end-1] == '\n' {
			line++
		}
	}
	return rows
}

type xmlLine struct {
	widget.BaseWidget
	number, text *look.Text
}

func (l *xmlLine) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(look.Row(1, look.Width(44, l.number), l.text))
}

func (f *Form) newXMLView() *xmlView {
	v := &xmlView{form: f, message: look.Help("")}
	v.list = widget.NewList(func() int { return len(v.rows) }, func() fyne.CanvasObject {
		l := &xmlLine{number: look.Help("0"), text: look.Body("0").OneLine()}
		l.number.Align = fyne.TextAlignTrailing
		l.text.Style.Monospace = true
		l.text.TextSize = theme.SizeNameCaptionText
		l.ExtendBaseWidget(l)
		return l
	}, func(i widget.ListItemID, object fyne.CanvasObject) {
		if l, ok := object.(*xmlLine); ok && i < len(v.rows) {
			l.number.SetText(fmt.Sprint(v.rows[i].line))
			l.text.SetText(v.masked(i))
		}
	})
	v.list.HideSeparators = true
	v.list.OnSelected = func(i widget.ListItemID) { v.chosen = i }
	v.editor = look.NewEntry("XML", "")
	v.editor.MultiLine = true
	v.editor.Wrapping = fyne.TextWrapOff
	v.editor.TextStyle.Monospace = true
	v.editor.OnChanged = v.typed
	v.edit = look.NewButton("Edit the XML", theme.DocumentCreateIcon(), v.startEditing)
	v.done = look.NewButton("Done", theme.ConfirmIcon(), func() { f.Leave(func() { v.stopEditing(); v.update(true) }) }).Primary()
	copyAll := look.NewButton("Copy", theme.ContentCopyIcon(), func() { fyne.CurrentApp().Clipboard().SetContent(v.text) })
	top := look.Inset(0, 0, look.Gap, 0, look.Row(0, look.Column(2, look.Heading("XML"), v.message), copyAll, v.edit, v.done))
	v.content = look.Pad(12, look.Frame(top, container.NewStack(look.Panel(v.list), v.editor), nil))
	v.stopEditing()
	return v
}

func (v *xmlView) object() fyne.CanvasObject { return v.content }

func (v *xmlView) update(bool) {
	look.SetVisible(v.edit, !v.editor.Visible() && !v.form.readOnly())
	text := string(v.form.doc().Bytes())
	if text == v.text {
		return
	}
	if !v.applying && (xmlInput{v}).unsaved() != "" {
		v.tellOfLostText()
	}
	v.text = text
	v.rows = splitRows(text)
	v.secrets = secretPattern(v.form.doc())
	if v.editor.Visible() && !v.applying {
		v.stopEditing() // an undo, or a change from elsewhere: what is in the editor is stale
	}
	v.list.Refresh()
}

// tellOfLostText offers what was typed into a version of the document that is no more.
func (v *xmlView) tellOfLostText() {
	typed := v.editor.Text
	var dialog *look.Dialog
	keep := look.NewButton("Copy what I typed", theme.ContentCopyIcon(), func() {
		fyne.CurrentApp().Clipboard().SetContent(typed)
		dialog.Close()
	})
	v.stopEditing()
	text := look.Body("The document has changed while your XML could not be saved, so the editor was closed.")
	dialog = look.ShowDialog(v.form.options.Window.Canvas(), "This was not saved", fyne.NewSize(480, 0), text, "Close", keep)
}

func secretPattern(doc *model.Document) *regexp.Regexp {
	var values []string
	doc.Walk(func(n model.Node) bool {
		if n.Field.Row().Secret && n.Value().Text != "" {
			values = append(values, regexp.QuoteMeta(n.Field.Row().Name))
		}
		return true
	})
	if values == nil {
		return nil
	}
	slices.Sort(values)
	names := `(?:[\w.-]+:)?(?:` + strings.Join(slices.Compact(values), "|") + `)`
	return regexp.MustCompile(`<` + names + `(?:\s[^>]*)?>\s*(<!\[CDATA\[(?s:.*?)\]\]>|[^<]*[^<\s])|\s` + names + `\s*=\s*("[^"]*"|'[^']*')`)
}

// masked returns a row with any secret in it hidden, also one whose tag is on an earlier row.
func (v *xmlView) masked(i int) string {
	row := v.rows[i]
	text := v.text[row.start:row.end]
	if v.secrets != nil {
		from := v.rows[max(0, i-8)].start
		for _, m := range slices.Backward(v.secrets.FindAllStringSubmatchIndex(v.text[from:v.rows[min(i+8, len(v.rows)-1)].end], -1)) {
			start := from + max(m[2], m[4]) - row.start
			end := from + max(m[3], m[5]) - row.start
			if end > 0 && start < row.end-row.start {
				text = text[:max(start, 0)] + model.Mask + text[min(end, len(text)):]
			}
		}
	}
	return strings.ReplaceAll(strings.TrimRight(text, "\r\n"), "\t", "  ")
}

func (v *xmlView) startEditing() {
	first := max(0, min(v.chosen-xmlEditRows/4, len(v.rows)-xmlEditRows))
	last := min(first+xmlEditRows, len(v.rows)) - 1
	start, end := v.rows[first].start, v.rows[last].end
	v.before, v.rest = v.text[:start], v.text[end:]
	v.editor.Load(strings.ReplaceAll(v.text[start:end], "\r\n", "\n"))
	v.editor.CursorRow = v.rows[min(v.chosen, last)].line - v.rows[first].line
	v.editor.CursorColumn = 0
	v.editor.Show()
	v.done.Show()
	v.edit.Hide()
	v.say(fmt.Sprintf("Editing lines %d to %d. A change is saved whenever the XML is well formed.", v.rows[first].line, v.rows[last].line),
		look.Muted)
	v.form.options.Window.Canvas().Focus(v.editor)
}

func (v *xmlView) stopEditing() {
	if canvas := v.form.options.Window.Canvas(); canvas.Focused() == v.editor {
		canvas.Unfocus()
	}
	v.editor.Hide()
	v.done.Hide()
	look.SetVisible(v.edit, !v.form.readOnly())
	v.say("The document as it is stored. Editing starts at the line that you choose.", look.Muted)
}

func (v *xmlView) typed(part string) {
	if strings.Contains(v.text, "\r\n") {
		part = strings.ReplaceAll(strings.ReplaceAll(part, "\r\n", "\n"), "\n", "\r\n")
	}
	v.applying = true
	err := v.form.apply(model.Replace{XML: []byte(v.before + part + v.rest)})
	v.applying = false
	if err != nil {
		v.say("Not saved. "+reason(err), theme.ColorNameError)
	} else {
		v.say("Saved.", theme.ColorNameSuccess)
	}
}

func (v *xmlView) say(text string, color fyne.ThemeColorName) {
	v.message.Set(text, color)
	look.Reflow(v.content)
}
