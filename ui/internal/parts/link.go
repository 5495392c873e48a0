package parts

import (
	"cmp"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"mcadmin/forms/look"
)

// Link is a name that leads to what it names, by a click or from the keyboard.
type Link struct {
	widget.BaseWidget
	Text   string
	Follow func()

	text *look.Text
	fill *look.Fill
}

// NewLink returns a link.
func NewLink(text string, follow func()) *Link {
	l := &Link{Text: text, Follow: follow, text: look.Strong(text).OneLine(), fill: look.NewFill("", 3)}
	l.ExtendBaseWidget(l)
	return l
}

// CreateRenderer implements fyne.Widget.
func (l *Link) CreateRenderer() fyne.WidgetRenderer {
	l.text.Color = theme.ColorNameHyperlink
	return widget.NewSimpleRenderer(container.NewStack(l.fill, l.text))
}

// MinSize is that of the whole name. Given less, it ends in an ellipsis.
func (l *Link) MinSize() fyne.Size {
	return fyne.MeasureText(l.Text, theme.Size(cmp.Or(l.text.TextSize, theme.SizeNameText)), l.text.Style).AddWidthHeight(1, 0)
}

// Tapped implements fyne.Tappable.
func (l *Link) Tapped(*fyne.PointEvent) { l.Follow() }

// Cursor implements desktop.Cursorable.
func (l *Link) Cursor() desktop.Cursor { return desktop.PointerCursor }

// FocusGained implements fyne.Focusable.
func (l *Link) FocusGained() { l.fill.SetColor(theme.ColorNameFocus) }

// FocusLost implements fyne.Focusable.
func (l *Link) FocusLost() { l.fill.SetColor("") }

// TypedRune implements fyne.Focusable.
func (l *Link) TypedRune(rune) {}

// TypedKey implements fyne.Focusable.
func (l *Link) TypedKey(event *fyne.KeyEvent) {
	if look.IsEnter(event.Name) || event.Name == fyne.KeySpace {
		l.Follow()
	}
}

// NewHint returns a small link that leads to a setting, and draws less attention than a name.
func NewHint(text string, follow func()) *Link {
	l := NewLink(text, follow)
	l.text = look.Help(text).OneLine()
	return l
}
