package look

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"
)

// Dialog is a modal box with a title, content and buttons.
type Dialog struct {
	popUp *widget.PopUp
	// OnClosed, if set, is called when the dialog closes by any route.
	OnClosed func()
}

// dialogBody marks a pop-up as a dialog, so that Escape can find it.
type dialogBody struct {
	widget.BaseWidget
	dialog  *Dialog
	content fyne.CanvasObject
}

func (b *dialogBody) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(b.content) }

// ShowDialog opens a dialog. A height of 0 fits the content. The first button is made from
// the dismiss label and closes it; the others close it only if they call Close.
func ShowDialog(on fyne.Canvas, title string, size fyne.Size, content fyne.CanvasObject, dismiss string, buttons ...fyne.CanvasObject) *Dialog {
	const margin = 14
	d := &Dialog{}
	cancel := NewButton(dismiss, nil, d.Close)
	top := Inset(0, 0, Gap, 0, Heading(title))
	bottom := Inset(Gap+4, 0, 0, 0, Row(0, append([]fyne.CanvasObject{layout.NewSpacer(), cancel}, buttons...)...))
	body := &dialogBody{dialog: d, content: Pad(margin, container.New(layout.NewBorderLayout(top, bottom, nil, nil), top, content, bottom))}
	body.ExtendBaseWidget(body)
	room := on.Size().SubtractWidthHeight(32, 32)
	size.Width = min(size.Width, room.Width)
	if size.Height == 0 {
		inner := size.Width - 2*margin - Gap
		size.Height = HeightFor(top, inner) + HeightFor(content, inner) + HeightFor(bottom, inner) + 2*margin + 2*Gap
	}
	d.popUp = widget.NewModalPopUp(body, on)
	d.popUp.Resize(size.Min(room))
	d.popUp.Show()
	if on.FocusNext(); on.Focused() == nil {
		on.Focus(cancel)
	}
	return d
}

// Close closes the dialog.
func (d *Dialog) Close() {
	if !d.popUp.Visible() {
		return
	}
	if d.popUp.Hide(); d.OnClosed != nil {
		d.OnClosed()
	}
}

// CloseTopDialog closes the dialog that is uppermost on a canvas, and reports whether there was one.
func CloseTopDialog(on fyne.Canvas) bool {
	if popUp, ok := on.Overlays().Top().(*widget.PopUp); ok {
		if body, ok := popUp.Content.(*dialogBody); ok {
			body.dialog.Close()
			return true
		}
	}
	return false
}

// escape lets a focused widget close the dialog that it is in; Fyne gives a key to that widget alone.
func escape(from fyne.CanvasObject, event *fyne.KeyEvent) bool {
	if event.Name != fyne.KeyEscape {
		return false
	}
	on := fyne.CurrentApp().Driver().CanvasForObject(from)
	return on != nil && CloseTopDialog(on)
}

// TypedKey implements fyne.Focusable.
func (c *Check) TypedKey(event *fyne.KeyEvent) { escape(c, event) }

// TypedKey implements fyne.Focusable.
func (s *Select) TypedKey(event *fyne.KeyEvent) {
	if !escape(s, event) {
		s.Select.TypedKey(event)
	}
}
