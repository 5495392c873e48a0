package table

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"mcadmin/forms/look"
	"mcadmin/ui/internal/parts"
	"mcadmin/ui/internal/screen"
)

// cellEditor lies over the cell that is being edited. Enter and leaving it keep the value, and Escape drops it.
// A value that is refused stays, with the reason.
type cellEditor struct {
	table   *Table
	cell    Cell // its Edit is nil while nothing is edited
	entry   *look.Entry
	problem *look.Text
	notice  *fyne.Container
	box     *fyne.Container
	cover   *cover
}

// cover keeps the rows from scrolling away under the editor.
type cover struct{ widget.BaseWidget }

func (*cover) Scrolled(*fyne.ScrollEvent) {}

func (*cover) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(container.NewStack())
}

func newCellEditor(t *Table) *cellEditor {
	e := &cellEditor{table: t, entry: look.NewEntry("", ""), problem: look.Help(""), cover: &cover{}}
	e.cover.ExtendBaseWidget(e.cover)
	e.problem.Color = theme.ColorNameError
	e.entry.OnKey = e.key
	e.entry.OnFocus = func(focused bool) {
		if !focused {
			e.finish()
		}
	}
	frame := look.NewFill(look.Surface, 4)
	frame.Outline = theme.ColorNameError
	e.notice = look.On(frame, 4, 8, e.problem)
	e.box = container.NewWithoutLayout(e.entry, e.notice)
	e.end()
	return e
}

func (e *cellEditor) key(key fyne.KeyName) bool {
	switch {
	case key == fyne.KeyEscape:
		e.end()
	case !look.IsEnter(key):
		return false
	case !e.finish():
		return true
	}
	e.table.focus(e.table.list)
	return true
}

func (e *cellEditor) beginFirst(row int) {
	for column, cell := range e.table.line(row).Cells {
		if cell.Edit != nil && e.table.spans[column].width > 0 {
			e.begin(row, column, cell)
			return
		}
	}
}

func (e *cellEditor) begin(row, column int, cell Cell) {
	t := e.table
	t.Cursor = row
	e.cell = cell
	e.entry.Name = t.columns[column].Title
	e.entry.Load(cell.Text)
	place(e.entry, t.spans[column].left, t.rowTop(row)-1, t.spans[column].width, rowHeight+2)
	e.box.Resize(t.Size())
	e.box.Show()
	e.cover.Show()
	t.focus(e.entry)
	e.entry.TypedShortcut(&fyne.ShortcutSelectAll{})
}

// finish hands the value over, and reports whether the editor is out of the way.
func (e *cellEditor) finish() bool {
	text := strings.TrimSpace(e.entry.Text)
	if e.cell.Edit != nil && text != e.cell.Text {
		if err := e.cell.Edit(text); err != nil {
			e.refuse(err)
			return false
		}
	}
	e.end()
	return true
}

func (e *cellEditor) refuse(err error) {
	const width = 260
	e.problem.SetText(parts.Reason(err) + " Escape keeps the old value.")
	e.notice.Show()
	at, height := e.entry.Position(), look.HeightFor(e.notice, width)
	top := at.Y + rowHeight + 4
	if top+height > e.table.Size().Height {
		top = at.Y - height - 2
	}
	place(e.notice, min(at.X, e.table.Size().Width-width), top, width, height)
	look.Reflow(e.notice)
	canvas.Refresh(e.table.Container) // the toolkit does not know of what it has never drawn
}

func (e *cellEditor) end() {
	e.cell = Cell{}
	e.notice.Hide()
	e.box.Hide()
	e.cover.Hide()
}

// Leave keeps a value that is being typed, and then proceeds. If the value is refused, it asks whether to drop it.
func (t *Table) Leave(on *screen.Screen, proceed func()) {
	if t.editor.finish() {
		on.Release(t.editor.box)
		proceed()
		return
	}
	text := "“" + t.editor.entry.Text + "” cannot be saved as " + t.editor.entry.Name + "."
	on.Confirm("Discard what you entered?", text, "Discard", func() {
		t.editor.end()
		on.Release(t.editor.box)
		proceed()
	})
}
