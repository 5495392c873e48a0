package table

import (
	"cmp"
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"mcadmin/forms/look"
)

const (
	cellMargin = 8
	iconSize   = 16
)

// Row is one row on the screen, or the heading.
type Row struct {
	widget.BaseWidget
	Line Line

	table   *Table
	index   int // -1 for the heading
	hovered bool
	pointer int         // the column under the pointer
	ink     color.Color // of the theme that it was last drawn in
	fill    *look.Fill
	tick    picture
	cells   []cellParts
}

type cellParts struct {
	frame *look.Fill
	icon  picture
	text  *look.Text
}

// picture is an icon that is drawn again only when it changes.
type picture struct {
	*widget.Icon
	from  fyne.Resource
	color fyne.ThemeColorName
}

func (p *picture) set(icon fyne.Resource, color fyne.ThemeColorName) {
	if icon != nil && (icon != p.from || color != p.color) {
		p.SetResource(theme.NewColoredResource(icon, color))
	}
	p.from = icon
	p.color = color
	look.SetVisible(p.Icon, icon != nil)
}

func ink() color.Color { return theme.Color(theme.ColorNameForeground) }

func newRow(t *Table) *Row {
	r := &Row{table: t, index: -1, pointer: -1, ink: ink(), fill: look.NewFill("", 4), tick: picture{Icon: widget.NewIcon(nil)}}
	for range t.columns {
		r.cells = append(r.cells, cellParts{look.NewFill("", 4), picture{Icon: widget.NewIcon(nil)}, look.Body("").OneLine()})
	}
	r.ExtendBaseWidget(r)
	return r
}

// Middle returns the middle of a cell, within the row. A column of -1 stands for the tick.
func (r *Row) Middle(column int) fyne.Position {
	if column < 0 {
		return fyne.NewPos(tickWidth/2, rowHeight/2)
	}
	return fyne.NewPos(r.table.spans[column].left+r.table.spans[column].width/2, rowHeight/2)
}

func (r *Row) show(index int, line Line) {
	r.index = index
	r.Line = line
	if r.ink != ink() { // a change of theme misses the rows that the list has put aside
		r.ink = ink()
		r.tick.color = ""
		for i := range r.cells {
			r.cells[i].icon.color = "" // which has the icon drawn afresh
		}
		r.Refresh()
	}
	r.showTick()
	for i := range r.cells {
		cell, shown := r.cell(i), &r.cells[i]
		color := cmp.Or(cell.Color, theme.ColorNameForeground)
		if cell.Link {
			color = theme.ColorNameHyperlink
		}
		if bold := index < 0 || cell.Link && line.Open; bold != shown.text.Style.Bold {
			shown.text.Style.Bold = bold
			shown.text.Refresh()
		}
		shown.text.Set(cell.Text, color)
		shown.icon.set(cell.Icon, cmp.Or(cell.Color, look.Muted))
	}
	r.paint()
	r.arrange(r.Size())
}

func (r *Row) showTick() {
	switch t := r.table; {
	case t.Ticked == nil:
		r.tick.set(nil, "")
	case !r.Line.Ticked:
		r.tick.set(theme.CheckButtonIcon(), theme.ColorNameInputBorder)
	case r.index < 0 && t.Ticked() < t.length():
		r.tick.set(theme.Icon(theme.IconNameCheckButtonPartial), theme.ColorNamePrimary)
	default:
		r.tick.set(theme.CheckButtonCheckedIcon(), theme.ColorNamePrimary)
	}
}

func (r *Row) cell(column int) Cell {
	if column < 0 || column >= len(r.Line.Cells) {
		return Cell{}
	}
	return r.Line.Cells[column]
}

func (r *Row) paint() {
	if r.index < 0 {
		return
	}
	switch {
	case r.Line.Ticked || r.Line.Open:
		r.fill.SetColor(theme.ColorNameSelection)
	case r.hovered:
		r.fill.SetColor(theme.ColorNameHover)
	default:
		r.fill.SetColor("")
	}
	current := r.table.list.focused && r.index == max(r.table.Cursor, 0)
	outline(r.fill, current, theme.ColorNamePrimary)
	for i, shown := range r.cells {
		outline(shown.frame, r.hovered && r.cell(i).Edit != nil, theme.ColorNameInputBorder)
	}
}

func outline(fill *look.Fill, wanted bool, color fyne.ThemeColorName) {
	if !wanted {
		color = ""
	}
	if fill.Outline != color {
		fill.Outline = color
		fill.Refresh()
	}
}

func place(object fyne.CanvasObject, x, y, width, height float32) {
	object.Move(fyne.NewPos(x, y))
	object.Resize(fyne.NewSize(max(width, 0), height))
}

func (r *Row) arrange(size fyne.Size) {
	place(r.fill, 0, 0, size.Width, size.Height)
	place(r.tick.Icon, cellMargin, (size.Height-18)/2, 18, 18)
	for i, shown := range r.cells {
		s := r.table.spans[i]
		look.SetVisible(shown.text, s.width > 0)
		look.SetVisible(shown.frame, s.width > 0 && r.cell(i).Edit != nil)
		look.SetVisible(shown.icon.Icon, s.width > 0 && shown.icon.from != nil)
		left, right := s.left+cellMargin, s.left+s.width-2
		switch {
		case shown.icon.from == nil:
		case r.cell(i).After:
			right = min(right-iconSize-4, left+fyne.MeasureText(shown.text.Text, theme.TextSize(), shown.text.Style).Width+1)
			place(shown.icon.Icon, right+4, (size.Height-iconSize)/2, iconSize, iconSize)
		default:
			place(shown.icon.Icon, left, (size.Height-iconSize)/2, iconSize, iconSize)
			left += iconSize + 4
		}
		place(shown.frame, s.left+2, 2, s.width-4, size.Height-4)
		place(shown.text, left, 0, right-left, size.Height)
	}
}

// CreateRenderer implements fyne.Widget.
func (r *Row) CreateRenderer() fyne.WidgetRenderer {
	objects := []fyne.CanvasObject{r.fill, r.tick.Icon}
	for _, shown := range r.cells {
		objects = append(objects, shown.frame, shown.icon.Icon, shown.text)
	}
	return widget.NewSimpleRenderer(container.New(rowLayout{r}, objects...))
}

type rowLayout struct{ row *Row }

func (rowLayout) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.NewSize(60, rowHeight) }

func (l rowLayout) Layout(_ []fyne.CanvasObject, size fyne.Size) { l.row.arrange(size) }

// Tapped implements fyne.Tappable. While rows are ticked a click ticks too, so that a near miss loses nothing.
func (r *Row) Tapped(event *fyne.PointEvent) {
	t, row := r.table, r.index
	column := t.columnAt(event.Position.X)
	cell, onTick := r.cell(column), event.Position.X < t.indent()
	if !t.editor.finish() {
		return
	}
	if row < 0 {
		if onTick {
			t.OnTickAll()
		}
		t.Sort(column)
		return
	}
	t.focus(t.list)
	modifiers, ticks := look.Modifiers(), t.Ticked != nil
	switch {
	case ticks && modifiers&fyne.KeyModifierShift != 0:
		t.pick(row, look.PickRange)
	case ticks && (onTick || modifiers&fyne.KeyModifierShortcutDefault != 0):
		t.pick(row, look.PickToggle)
	case cell.Edit != nil:
		t.editor.begin(row, column, cell)
	case ticks && t.Ticked() > 0 && !cell.Link:
		t.pick(row, look.PickToggle)
	default:
		t.pick(row, look.PickOpen)
	}
}

// TappedSecondary implements fyne.SecondaryTappable.
func (r *Row) TappedSecondary(event *fyne.PointEvent) {
	if t := r.table; r.index >= 0 && t.editor.finish() {
		t.Cursor = r.index
		t.focus(t.list)
		t.list.Refresh()
		t.OnMenu(r.index, event.Position.AddXY(0, t.rowTop(r.index)))
	}
}

// MouseIn implements desktop.Hoverable.
func (r *Row) MouseIn(event *desktop.MouseEvent) {
	r.hovered = true
	r.MouseMoved(event)
	r.paint()
}

// MouseMoved implements desktop.Hoverable.
func (r *Row) MouseMoved(event *desktop.MouseEvent) { r.pointer = r.table.columnAt(event.Position.X) }

// MouseOut implements desktop.Hoverable.
func (r *Row) MouseOut() {
	r.hovered = false
	r.paint()
}

// Cursor implements desktop.Cursorable.
func (r *Row) Cursor() desktop.Cursor {
	switch cell := r.cell(r.pointer); {
	case cell.Edit != nil:
		return desktop.TextCursor
	case cell.Link, r.index < 0 && r.pointer >= 0 && r.table.columns[r.pointer].Sortable:
		return desktop.PointerCursor
	}
	return desktop.DefaultCursor
}
