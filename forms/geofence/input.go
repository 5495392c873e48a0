package geofence

import (
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"mcadmin/forms/look"
)

// Tapped implements fyne.Tappable.
func (m *Map) Tapped(event *fyne.PointEvent) {
	m.focus()
	if m.OnTapped != nil {
		m.OnTapped(m.view.pointAt(event.Position))
	}
}

// TappedSecondary implements fyne.SecondaryTappable.
func (m *Map) TappedSecondary(event *fyne.PointEvent) {
	if m.onMenu != nil {
		m.onMenu(event.Position)
	}
}

// MouseDown implements desktop.Mouseable. A drag is reported only once it is under way, so its start is noted here.
func (m *Map) MouseDown(event *desktop.MouseEvent) { m.pressed = new(event.Position) }

// MouseUp implements desktop.Mouseable.
func (m *Map) MouseUp(*desktop.MouseEvent) { m.pressed = nil }

// Dragged implements fyne.Draggable.
func (m *Map) Dragged(event *fyne.DragEvent) {
	if m.dragging == nil {
		start := event.Position.Subtract(event.Dragged)
		m.focus()
		if m.pressed != nil {
			start = *m.pressed
		}
		if m.grab != nil {
			m.dragging = m.grab(start)
		}
		if from := m.view; m.dragging == nil {
			m.dragging = func(to fyne.Position, _ bool) {
				m.show(view{from.world(pixelOf(m.middle().Add(start.Subtract(to)))), from.scale, from.size})
			}
		}
	}
	m.pointer = event.Position
	m.dragging(m.pointer, false)
}

// DragEnd implements fyne.Draggable.
func (m *Map) DragEnd() {
	if end := m.dragging; end != nil {
		m.dragging, m.pressed = nil, nil
		end(m.pointer, true)
	}
}

// Scrolled implements fyne.Scrollable.
func (m *Map) Scrolled(event *fyne.ScrollEvent) {
	if m.dragging == nil {
		m.show(m.view.zoomed(math.Pow(2, min(max(float64(event.Scrolled.DY)/50, -0.5), 0.5)), event.Position))
	}
}

// MouseIn implements desktop.Hoverable.
func (m *Map) MouseIn(event *desktop.MouseEvent) { m.MouseMoved(event) }

// MouseMoved implements desktop.Hoverable.
func (m *Map) MouseMoved(event *desktop.MouseEvent) {
	if m.onHover != nil {
		m.onHover(m.view.pointAt(event.Position))
	}
}

// MouseOut implements desktop.Hoverable.
func (m *Map) MouseOut() {}

// Cursor implements desktop.Cursorable.
func (m *Map) Cursor() desktop.Cursor { return desktop.CrosshairCursor }

// FocusGained implements fyne.Focusable.
func (m *Map) FocusGained() { m.focused = true; m.redrawShapes() }

// FocusLost implements fyne.Focusable.
func (m *Map) FocusLost() { m.focused = false; m.redrawShapes() }

// TypedRune implements fyne.Focusable.
func (m *Map) TypedRune(r rune) {
	if factor := map[rune]float64{'+': 2, '=': 2, '-': 0.5}[r]; factor != 0 {
		m.zoom(factor)
	}
}

var arrows = map[fyne.KeyName]fyne.Delta{fyne.KeyLeft: {DX: -1}, fyne.KeyRight: {DX: 1}, fyne.KeyUp: {DY: -1}, fyne.KeyDown: {DY: 1}}

// TypedKey implements fyne.Focusable.
func (m *Map) TypedKey(event *fyne.KeyEvent) {
	const step = 40
	switch arrow, isArrow := arrows[event.Name]; {
	case m.onKey != nil && m.onKey(event.Name):
	case isArrow:
		m.show(view{m.view.world(pixelOf(m.middle().AddXY(step*arrow.DX, step*arrow.DY))), m.view.scale, m.view.size})
	case event.Name == fyne.KeySpace:
		m.Tapped(&fyne.PointEvent{Position: m.middle()})
	case event.Name == fyne.KeyEscape:
		look.CloseTopDialog(fyne.CurrentApp().Driver().CanvasForObject(m))
	}
}
