package table

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"mcadmin/forms/look"
)

// list is the rows that are in view. It has the keyboard for the table.
type list struct {
	widget.List
	table   *Table
	focused bool
}

func newList(t *Table) *list {
	l := &list{table: t}
	l.Length = t.length
	l.CreateItem = func() fyne.CanvasObject { return newRow(t) }
	l.UpdateItem = func(i widget.ListItemID, object fyne.CanvasObject) {
		if row, ok := object.(*Row); ok && i < t.length() {
			row.show(i, t.line(i))
		}
	}
	l.ExtendBaseWidget(l)
	return l
}

func (l *list) FocusGained() {
	l.focused = true
	l.Refresh()
}

func (l *list) FocusLost() {
	l.focused = false
	l.Refresh()
}

func (l *list) TypedKey(event *fyne.KeyEvent) {
	t := l.table
	screenful := max(1, int(l.Size().Height/pitch())-1)
	steps := map[fyne.KeyName]int{
		fyne.KeyDown: 1, fyne.KeyUp: -1, fyne.KeyPageDown: screenful, fyne.KeyPageUp: -screenful,
		fyne.KeyEnd: t.length(), fyne.KeyHome: -t.length(),
	}
	row := max(min(t.Cursor, t.length()-1), 0)
	switch step := steps[event.Name]; {
	case t.length() == 0:
	case step != 0:
		l.move(max(0, min(t.Cursor+step, t.length()-1)))
	case event.Name == fyne.KeySpace && t.Ticked != nil:
		t.pick(row, look.PickToggle)
	case look.IsEnter(event.Name):
		t.pick(row, look.PickOpen)
	case event.Name == fyne.KeyF2:
		t.editor.beginFirst(row)
	case event.Name == desktop.KeyMenu, event.Name == fyne.KeyF10:
		t.OnMenu(row, fyne.NewPos(t.spans[0].left+40, t.rowTop(row)+rowHeight))
	}
}

func (l *list) move(to int) {
	l.ScrollTo(to)
	if look.Modifiers()&fyne.KeyModifierShift != 0 && l.table.Ticked != nil {
		l.table.pick(to, look.PickRange)
	} else {
		l.table.pick(to, look.PickOnly)
	}
}

// TypedRune sorts by the column with a digit's number, which is the keyboard's way to the heading.
func (l *list) TypedRune(r rune) {
	if column := int(r - '1'); column >= 0 && column < min(9, len(l.table.columns)) {
		l.table.Sort(column)
	}
}

func (l *list) TypedShortcut(shortcut fyne.Shortcut) {
	if _, all := shortcut.(*fyne.ShortcutSelectAll); all && l.table.Ticked != nil && l.table.Ticked() < l.table.length() {
		l.table.OnTickAll()
	}
}
