package look

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// Line is what one row of a list shows.
type Line struct {
	Icon      fyne.Resource
	IconColor fyne.ThemeColorName
	Title     string
	Detail    string
	Badge     string
	BadgeIcon fyne.Resource
	Color     fyne.ThemeColorName // of the badge
	Selected  bool
}

// Tile is one row of a list.
type Tile struct {
	widget.BaseWidget
	Line     Line
	OnTapped func(at fyne.Position)

	fill          *Fill
	icon          *widget.Icon
	title, detail *Text
	badge         *Badge
	content       *fyne.Container
	hovered       bool
	ink           color.Color // of the theme that it was last drawn in
}

// NewTile returns a row that shows a line.
func NewTile(line Line, tapped func()) *Tile {
	t := &Tile{fill: NewFill("", 6), icon: widget.NewIcon(nil), title: Body("").OneLine(), detail: Help("").OneLine(), badge: NewBadge()}
	t.content = On(t.fill, 5, Gap, Row(1, t.icon, Column(0, t.title, t.detail), t.badge.Container))
	if tapped != nil {
		t.OnTapped = func(fyne.Position) { tapped() }
	}
	t.ExtendBaseWidget(t)
	t.Set(line)
	return t
}

// Set changes what the row shows.
func (t *Tile) Set(line Line) {
	ink := theme.Color(theme.ColorNameForeground)
	if t.ink != nil && t.ink != ink { // a change of theme misses the rows that a list has put aside
		t.Line.Icon = nil
		t.badge.from = nil
		t.content.Refresh()
	}
	t.ink = ink
	if line.Icon != nil && (line.Icon != t.Line.Icon || line.IconColor != t.Line.IconColor) {
		color := line.IconColor
		if color == "" {
			color = Muted
		}
		t.icon.SetResource(theme.NewColoredResource(line.Icon, color))
	}
	SetVisible(t.icon, line.Icon != nil)
	if t.title.Style.Bold != line.Selected {
		t.title.Style.Bold = line.Selected // so that colour is not the only sign
		t.title.Refresh()
	}
	t.Line = line
	t.title.SetText(line.Title)
	t.detail.SetText(line.Detail)
	t.badge.Set(line.Badge, line.Color, line.BadgeIcon)
	t.paint()
	put(t.content, 0, 0, t.Size().Width, t.Size().Height)
}

func (t *Tile) paint() {
	switch {
	case t.Line.Selected:
		t.fill.SetColor(theme.ColorNameSelection)
	case t.hovered && t.OnTapped != nil:
		t.fill.SetColor(theme.ColorNameHover)
	default:
		t.fill.SetColor("")
	}
}

// CreateRenderer implements fyne.Widget.
func (t *Tile) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(t.content) }

// Tapped implements fyne.Tappable.
func (t *Tile) Tapped(event *fyne.PointEvent) {
	if t.OnTapped != nil {
		t.OnTapped(event.Position)
	}
}

// MouseIn implements desktop.Hoverable.
func (t *Tile) MouseIn(*desktop.MouseEvent) { t.hovered = true; t.paint() }

// MouseMoved implements desktop.Hoverable.
func (t *Tile) MouseMoved(*desktop.MouseEvent) {}

// MouseOut implements desktop.Hoverable.
func (t *Tile) MouseOut() { t.hovered = false; t.paint() }

// Pick says how a row was chosen.
type Pick int

// The ways to choose a row.
const (
	PickOnly   Pick = iota // a click or an arrow key
	PickToggle             // with Ctrl, on the row's icon, or by the space bar
	PickRange              // with Shift
	PickOpen               // by Enter
)

// List shows any number of lines, and leaves the selection to its owner. Arrow keys pick as clicks do.
type List struct {
	widget.List
	Cursor      int // the row that the arrow keys move from
	OnPick      func(index int, how Pick)
	OnPickAll   func()
	IconToggles bool // the icon is a checkbox
	ByPointer   bool // during OnPick: it was a click rather than a key

	focused bool
}

// NewList returns a list whose rows have a detail line or not.
func NewList(detailed bool, length func() int, line func(int) Line) *List {
	l := &List{Cursor: -1}
	l.Length, l.HideSeparators = length, true
	template := Line{Title: "M", Icon: theme.InfoIcon()}
	if detailed {
		template.Detail = "M"
	}
	l.CreateItem = func() fyne.CanvasObject { return &listRow{Tile: NewTile(template, nil)} }
	l.UpdateItem = func(i widget.ListItemID, object fyne.CanvasObject) {
		if row, ok := object.(*listRow); ok && i < length() {
			l.bind(row.Tile, i, line(i))
		}
	}
	l.ExtendBaseWidget(l)
	return l
}

func (l *List) bind(tile *Tile, i int, line Line) {
	tile.OnTapped = func(at fyne.Position) {
		if c := fyne.CurrentApp().Driver().CanvasForObject(l); c != nil && !l.focused {
			c.Focus(l)
		}
		how := pickWith(Modifiers())
		if l.IconToggles && at.X < 32 && how == PickOnly {
			how = PickToggle
		}
		l.ByPointer = true
		l.pick(i, how)
		l.ByPointer = false
	}
	outline := fyne.ThemeColorName("")
	if l.focused && i == max(l.Cursor, 0) {
		outline = theme.ColorNamePrimary
	}
	if tile.fill.Outline != outline {
		tile.fill.Outline = outline
		tile.fill.Refresh()
	}
	tile.Set(line)
}

func pickWith(modifiers fyne.KeyModifier) Pick {
	switch {
	case modifiers&fyne.KeyModifierShift != 0:
		return PickRange
	case modifiers&fyne.KeyModifierShortcutDefault != 0:
		return PickToggle
	}
	return PickOnly
}

func (l *List) pick(i int, how Pick) {
	l.Cursor = i
	if l.OnPick != nil && i >= 0 && i < l.Length() {
		l.OnPick(i, how)
	}
	l.Refresh()
}

// ScrollToTop also works before the list has been shown, where Fyne's own panics.
func (l *List) ScrollToTop() { l.ScrollToOffset(0) }

// FocusGained implements fyne.Focusable.
func (l *List) FocusGained() { l.focused = true; l.Refresh() }

// FocusLost implements fyne.Focusable.
func (l *List) FocusLost() { l.focused = false; l.Refresh() }

// TypedKey implements fyne.Focusable.
func (l *List) TypedKey(event *fyne.KeyEvent) {
	const screenful = 10
	steps := map[fyne.KeyName]int{
		fyne.KeyDown: 1, fyne.KeyUp: -1, fyne.KeyPageDown: screenful, fyne.KeyPageUp: -screenful,
		fyne.KeyEnd: l.Length(), fyne.KeyHome: -l.Length(),
	}
	switch step := steps[event.Name]; {
	case escape(l, event), l.Length() == 0:
	case step != 0:
		to := max(0, min(l.Cursor+step, l.Length()-1))
		l.ScrollTo(to)
		l.pick(to, pickWith(Modifiers()&fyne.KeyModifierShift))
	case event.Name == fyne.KeySpace:
		l.pick(max(l.Cursor, 0), PickToggle)
	case IsEnter(event.Name):
		l.pick(max(l.Cursor, 0), PickOpen)
	}
}

// TypedShortcut implements fyne.Shortcutable.
func (l *List) TypedShortcut(shortcut fyne.Shortcut) {
	if _, all := shortcut.(*fyne.ShortcutSelectAll); all && l.OnPickAll != nil {
		l.OnPickAll()
	}
}

// listRow gives a tile a whole-number height, without which a list of 100,000 rows drifts.
type listRow struct {
	widget.BaseWidget
	Tile *Tile
}

func (r *listRow) CreateRenderer() fyne.WidgetRenderer {
	r.ExtendBaseWidget(r)
	return widget.NewSimpleRenderer(container.NewStack(r.Tile))
}

func (r *listRow) MinSize() fyne.Size {
	r.ExtendBaseWidget(r)
	return fyne.NewSize(60, float32(int(r.Tile.MinSize().Height)))
}
