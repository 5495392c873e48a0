package ui

import (
	"cmp"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/test"

	"mcadmin/ui/internal/parts"
	"mcadmin/ui/internal/table"
)

// The driver's steps for tables, links and menus.

const tickColumn = -1

// row returns the row whose first cell has a text.
func (u *user) row(name string) *table.Row {
	u.t.Helper()
	return find(u, name, func(r *table.Row) bool { return len(r.Line.Cells) > 0 && r.Line.Cells[0].Text == name })
}

// cells returns the texts of a row, between bars.
func (u *user) cells(name string) string {
	u.t.Helper()
	var texts []string
	for _, cell := range u.row(name).Line.Cells {
		texts = append(texts, cell.Text)
	}
	return strings.Join(texts, "|")
}

// firstRow returns the name in the first row of the last table in view.
func (u *user) firstRow() string {
	var rows []*table.Row
	for _, object := range u.visible() {
		if row, ok := object.(*table.Row); ok && len(row.Line.Cells) > 0 {
			if !row.Line.Cells[0].Link {
				rows = nil // a heading
				continue
			}
			rows = append(rows, row)
		}
	}
	top := func(r *table.Row) float32 { return u.app.Driver().AbsolutePositionForObject(r).Y }
	return slices.MinFunc(rows, func(a, b *table.Row) int { return cmp.Compare(top(a), top(b)) }).Line.Cells[0].Text
}

func (u *user) clickCell(name string, column int) {
	u.t.Helper()
	row := u.row(name)
	row.Tapped(&fyne.PointEvent{Position: row.Middle(column)})
	u.wait()
}

// editCell types a value into a cell, and presses Enter.
func (u *user) editCell(name string, column int, title, text string) {
	u.t.Helper()
	u.clickCell(name, column)
	u.submit(title, text)
}

// rightClick chooses an item from a row's menu.
func (u *user) rightClick(name, item string) {
	u.t.Helper()
	row := u.row(name)
	row.TappedSecondary(&fyne.PointEvent{Position: row.Middle(0)})
	u.chooseItem(item)
}

// chooseItem chooses from the menu that has popped up.
func (u *user) chooseItem(label string) {
	u.t.Helper()
	var item fyne.Tappable // the last that was passed holds the texts that follow
	for _, object := range u.visible() {
		if tappable, ok := object.(fyne.Tappable); ok {
			item = tappable
		}
		if text, ok := object.(*canvas.Text); ok && text.Text == label {
			item.Tapped(&fyne.PointEvent{})
			u.wait()
			return
		}
	}
	u.t.Fatalf("no item %q in the menu", label)
}

func (u *user) follow(text string) {
	u.t.Helper()
	test.Tap(find(u, text, func(l *parts.Link) bool { return strings.TrimSuffix(l.Text, ",") == text }))
	u.wait()
}
