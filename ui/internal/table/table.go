// Package table is a table of any length, with sortable columns, ticks, a right-click menu and cells that are edited in place.
// It only reports what the user asks for: its owner keeps the rows, their order and the selection.
package table

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"mcadmin/forms/look"
)

const (
	rowHeight    = 28 // a whole number, without which 100,000 rows drift
	headerHeight = 30
	tickWidth    = 32
)

// Column describes one column.
type Column struct {
	Title string
	Width float32 // the least
	Grow  float32 // its share of the spare width
	// Dispensable says how soon it goes when the table is narrow: the highest first, and 0 never.
	Dispensable int
	Sortable    bool
}

// Cell is what one cell shows.
type Cell struct {
	Text  string
	Icon  fyne.Resource
	Color fyne.ThemeColorName // of both
	After bool                // the icon follows the text
	Link  bool                // it opens the row, also while rows are being ticked
	// Edit, if set, takes a new value for the cell, or says why not.
	Edit func(text string) error
}

// Line is what one row shows.
type Line struct {
	Cells  []Cell // fewer than the columns while it loads
	Ticked bool
	Open   bool // it is shown beside the table
}

// Order is the column by which a table is sorted.
type Order struct {
	Column     int
	Descending bool
}

// Table shows lines under a heading. Put its Container on the screen.
type Table struct {
	*fyne.Container
	Order  Order
	Cursor int // the row that the arrow keys move from
	// OnPick reports a click or Enter as PickOpen, an arrow key as PickOnly, and the ways to tick.
	OnPick func(row int, how look.Pick)
	// OnTickAll is the tick in the heading, and Ctrl+A.
	OnTickAll func()
	OnSort    func()
	// OnMenu asks for a row's menu, at a position within the table.
	OnMenu func(row int, at fyne.Position)
	// Ticked returns how many rows are ticked. It is nil for a table without ticks.
	Ticked func() int

	columns []Column
	length  func() int
	line    func(int) Line
	spans   []span
	header  *Row
	list    *list
	editor  *cellEditor
}

// span is where a column lies. One that has no room has no width.
type span struct{ left, width float32 }

// New returns a table.
func New(columns []Column, length func() int, line func(int) Line) *Table {
	t := &Table{Cursor: -1, columns: columns, length: length, line: line, spans: make([]span, len(columns))}
	t.header = newRow(t)
	t.list = newList(t)
	t.editor = newCellEditor(t)
	t.Container = container.New(tableLayout{t}, t.header, widget.NewSeparator(), t.list, t.editor.cover, t.editor.box)
	return t
}

// Update shows the lines afresh.
func (t *Table) Update() {
	t.header.show(-1, t.heading())
	t.list.Refresh()
}

// Focusable returns what takes the keyboard.
func (t *Table) Focusable() fyne.Focusable { return t.list }

// ScrollTo brings a row into view.
func (t *Table) ScrollTo(row int) {
	top, offset := float32(row)*pitch(), t.list.GetScrollOffset()
	if room := t.list.Size().Height; top < offset || top+rowHeight > offset+room {
		t.list.ScrollToOffset(max(0, top-room/2))
	}
}

// Shows reports whether there is room for a column.
func (t *Table) Shows(column int) bool { return t.spans[column].width > 0 }

// HeightOfAll returns the height at which every row shows.
func (t *Table) HeightOfAll() float32 { return headerHeight + 2 + float32(t.length())*pitch() }

func pitch() float32 { return rowHeight + theme.Padding() }

func (t *Table) heading() Line {
	line := Line{Cells: make([]Cell, len(t.columns)), Ticked: t.Ticked != nil && t.Ticked() > 0}
	for i, column := range t.columns {
		line.Cells[i] = Cell{Text: column.Title, Color: look.Muted, After: true}
		if i != t.Order.Column || !column.Sortable {
			continue
		}
		line.Cells[i].Color = theme.ColorNameForeground
		line.Cells[i].Icon = theme.MenuDropUpIcon()
		if t.Order.Descending {
			line.Cells[i].Icon = theme.MenuDropDownIcon()
		}
	}
	return line
}

// Sort sorts by a column, or the other way round if the table is sorted by it already.
func (t *Table) Sort(column int) {
	if column >= 0 && t.columns[column].Sortable {
		t.Order = Order{Column: column, Descending: t.Order == Order{Column: column}}
		t.OnSort()
		t.Update()
	}
}

func (t *Table) pick(row int, how look.Pick) {
	t.Cursor = row
	if row >= 0 && row < t.length() {
		t.OnPick(row, how)
	}
	t.Update()
}

func (t *Table) canvas() fyne.Canvas { return fyne.CurrentApp().Driver().CanvasForObject(t.list) }

func (t *Table) focus(on fyne.Focusable) {
	if c := t.canvas(); c != nil {
		c.Focus(on)
	}
}

// rowTop returns where a row begins, within the table.
func (t *Table) rowTop(row int) float32 {
	return t.list.Position().Y + float32(row)*pitch() - t.list.GetScrollOffset()
}

func (t *Table) indent() float32 {
	if t.Ticked == nil {
		return 0
	}
	return tickWidth
}

// columnAt returns the column at a distance from the left edge, or -1.
func (t *Table) columnAt(x float32) int {
	return slices.IndexFunc(t.spans, func(s span) bool { return x >= s.left && x < s.left+s.width })
}

// share gives the columns their widths, and leaves out the most dispensable until the others fit.
func (t *Table) share(width float32) {
	columns := slices.Clone(t.columns)
	for {
		spare, growth, weakest := width-t.indent(), float32(0), 0
		for i, c := range columns {
			spare -= c.Width
			growth += c.Grow
			if c.Dispensable > columns[weakest].Dispensable {
				weakest = i
			}
		}
		if spare < 0 && columns[weakest].Dispensable > 0 {
			columns[weakest] = Column{}
			continue
		}
		left := t.indent()
		for i, c := range columns {
			t.spans[i] = span{left, max(0, c.Width+spare*c.Grow/max(growth, 1))}
			left += t.spans[i].width
		}
		return
	}
}

type tableLayout struct{ *Table }

func (tableLayout) MinSize([]fyne.CanvasObject) fyne.Size {
	return fyne.NewSize(160, headerHeight+rowHeight)
}

func (l tableLayout) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	before := slices.Clone(l.spans)
	l.share(size.Width)
	if !slices.Equal(before, l.spans) {
		defer l.Update()
	}
	l.header.Resize(fyne.NewSize(size.Width, headerHeight))
	objects[1].Move(fyne.NewPos(0, headerHeight))
	objects[1].Resize(fyne.NewSize(size.Width, 1))
	l.list.Move(fyne.NewPos(0, headerHeight+2))
	l.list.Resize(fyne.NewSize(size.Width, max(0, size.Height-headerHeight-2)))
	l.editor.cover.Resize(size)
}
