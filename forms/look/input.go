package look

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// Entry is a text field that reports focus and keys.
type Entry struct {
	widget.Entry
	Name    string // what it is for
	OnFocus func(focused bool)
	OnKey   func(fyne.KeyName) (handled bool)
	OnPaste func(text string) (handled bool)
}

// NewEntry returns a one-line entry.
func NewEntry(name, placeholder string) *Entry {
	e := &Entry{Name: name}
	e.PlaceHolder, e.Wrapping = placeholder, fyne.TextWrap(fyne.TextTruncateClip)
	e.ExtendBaseWidget(e)
	return e
}

// NewSearch returns an entry with a magnifying glass, which Escape empties.
func NewSearch(placeholder string, changed func(string)) *Entry {
	e := NewEntry(placeholder, placeholder)
	e.Icon, e.OnChanged = theme.NewColoredResource(theme.SearchIcon(), Muted), changed
	return e
}

// AcceptsTab lets Tab leave an entry of several lines, which would otherwise trap the keyboard.
func (e *Entry) AcceptsTab() bool { return false }

// Load shows a text without calling OnChanged.
func (e *Entry) Load(text string) {
	if e.Text == text {
		return
	}
	changed := e.OnChanged
	e.OnChanged = nil
	e.SetText(text)
	e.OnChanged = changed
}

// FocusGained implements fyne.Focusable.
func (e *Entry) FocusGained() {
	e.Entry.FocusGained()
	if e.OnFocus != nil {
		e.OnFocus(true)
	}
}

// FocusLost implements fyne.Focusable.
func (e *Entry) FocusLost() {
	e.Entry.FocusLost()
	if e.OnFocus != nil {
		e.OnFocus(false)
	}
}

// TypedKey implements fyne.Focusable.
func (e *Entry) TypedKey(event *fyne.KeyEvent) {
	switch {
	case e.OnKey != nil && e.OnKey(event.Name):
	case event.Name == fyne.KeyEscape && e.Icon != nil && e.Text != "":
		e.SetText("")
	case escape(e, event):
	default:
		e.Entry.TypedKey(event)
	}
}

// TypedShortcut implements fyne.Shortcutable.
func (e *Entry) TypedShortcut(shortcut fyne.Shortcut) {
	if paste, ok := shortcut.(*fyne.ShortcutPaste); ok && e.OnPaste != nil && e.OnPaste(paste.Clipboard.Content()) {
		return
	}
	e.Entry.TypedShortcut(shortcut)
}

// Check is a checkbox that reports focus.
type Check struct {
	widget.Check
	OnFocus func()
}

// NewCheck returns a checkbox.
func NewCheck(label string, changed func(bool)) *Check {
	c := &Check{}
	c.Text, c.OnChanged = label, changed
	c.ExtendBaseWidget(c)
	return c
}

// Load shows a state without calling OnChanged.
func (c *Check) Load(checked, mixed bool) {
	checked = checked && !mixed
	if c.Checked != checked || c.Partial != mixed {
		c.Checked, c.Partial = checked, mixed
		c.Refresh()
	}
}

// FocusGained implements fyne.Focusable.
func (c *Check) FocusGained() {
	c.Check.FocusGained()
	if c.OnFocus != nil {
		c.OnFocus()
	}
}

// Select is a choice that reports focus.
type Select struct {
	widget.Select
	Name    string // what it is for
	OnFocus func()
}

// NewSelect returns a choice among options.
func NewSelect(name string, options []string, changed func(string)) *Select {
	s := &Select{Name: name}
	s.Options, s.OnChanged, s.PlaceHolder = options, changed, name
	s.ExtendBaseWidget(s)
	return s
}

// CreateRenderer adds the outline that entries have.
func (s *Select) CreateRenderer() fyne.WidgetRenderer {
	outline := NewFill("", theme.Size(theme.SizeNameInputRadius))
	outline.Outline = theme.ColorNameInputBorder
	return outlined{s.Select.CreateRenderer(), outline}
}

type outlined struct {
	fyne.WidgetRenderer
	outline *Fill
}

func (o outlined) Layout(size fyne.Size) {
	o.WidgetRenderer.Layout(size)
	o.outline.Resize(size)
}

func (o outlined) Objects() []fyne.CanvasObject {
	return append(slices.Clone(o.WidgetRenderer.Objects()), o.outline)
}

// Load shows a choice without calling OnChanged.
func (s *Select) Load(selected string) {
	if s.Selected != selected {
		s.Selected = selected
		s.Refresh()
	}
}

// FocusGained implements fyne.Focusable.
func (s *Select) FocusGained() {
	s.Select.FocusGained()
	if s.OnFocus != nil {
		s.OnFocus()
	}
}

// Button is a button that reports focus and also answers to Enter.
type Button struct {
	widget.Button
	OnFocus func()
}

// NewButton returns an ordinary button; the icon may be nil.
func NewButton(label string, icon fyne.Resource, tapped func()) *Button {
	b := &Button{}
	b.Text, b.Icon, b.OnTapped = label, icon, tapped
	b.ExtendBaseWidget(b)
	return b
}

// Primary marks the button as the main action of its screen.
func (b *Button) Primary() *Button {
	b.Importance = widget.HighImportance
	return b
}

// Quiet takes the button's background away.
func (b *Button) Quiet() *Button {
	b.Importance = widget.LowImportance
	return b
}

// FocusGained implements fyne.Focusable.
func (b *Button) FocusGained() {
	b.Button.FocusGained()
	if b.OnFocus != nil {
		b.OnFocus()
	}
}

// TypedKey implements fyne.Focusable.
func (b *Button) TypedKey(event *fyne.KeyEvent) {
	if IsEnter(event.Name) {
		b.Tapped(nil)
		return
	}
	if !escape(b, event) {
		b.Button.TypedKey(event)
	}
}

// IsEnter reports whether a key is either Enter key.
func IsEnter(key fyne.KeyName) bool { return key == fyne.KeyReturn || key == fyne.KeyEnter }

// Modifiers returns the modifier keys that are down.
func Modifiers() fyne.KeyModifier {
	if driver, ok := fyne.CurrentApp().Driver().(desktop.Driver); ok {
		return driver.CurrentKeyModifiers()
	}
	return 0
}
