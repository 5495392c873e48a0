package look

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"
)

// Dialog is a modal box with a title, content and buttons.
type Dialog struct {
	popUp   *widget.PopUp
	content fyne.CanvasObject
	fit     func() fyne.Size // nil for a fixed height
	// OnClosed, if set, is called when the dialog closes by any route.
	OnClosed func()
	// OnEnter, if set, is called for Enter in a choice or a checkbox, which have no use for that key.
	OnEnter func()
	// OnUndo, if set, takes over Undo and Redo while the dialog is uppermost.
	OnUndo func(redo bool)
	// Unfinished, if set, says in a sentence what would be lost by leaving the dialog, or returns "".
	// The dismiss button, Escape and Leave then ask first; Close never does.
	Unfinished func() string
}

// dialogBody marks a pop-up as a dialog, so that Escape can find it.
type dialogBody struct {
	widget.BaseWidget
	dialog  *Dialog
	content fyne.CanvasObject
}

func (b *dialogBody) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(b.content) }

// ShowDialog opens a dialog. A height of 0 fits the content. The first button is made from
// the dismiss label, unless that is empty, and closes it; the others close it only if they call Close.
func ShowDialog(on fyne.Canvas, title string, size fyne.Size, content fyne.CanvasObject, dismiss string, buttons ...fyne.CanvasObject) *Dialog {
	const margin = 14
	d := &Dialog{}
	cancel := NewButton(dismiss, nil, func() { d.Leave(nil) })
	SetVisible(cancel, dismiss != "")
	top := Inset(0, 0, Gap, 0, Heading(title).OneLine())
	bottom := Inset(Gap+4, 0, 0, 0, Row(0, append([]fyne.CanvasObject{layout.NewSpacer(), cancel}, buttons...)...))
	d.content = Pad(margin, Frame(top, content, bottom))
	body := &dialogBody{dialog: d, content: d.content}
	body.ExtendBaseWidget(body)
	room := on.Size().SubtractWidthHeight(24, 24)
	size = size.Min(room)
	if size.Height == 0 {
		d.fit = func() fyne.Size { return fyne.NewSize(size.Width, HeightFor(d.content, size.Width-Gap)+Gap).Min(room) }
		size = d.fit()
	}
	d.popUp = widget.NewModalPopUp(body, on)
	d.popUp.Resize(size)
	d.popUp.Show()
	on.FocusNext()
	if on.Focused() == nil {
		on.Focus(cancel)
	}
	return d
}

// Close closes the dialog.
func (d *Dialog) Close() {
	if !d.popUp.Visible() {
		return
	}
	d.popUp.Hide()
	if d.OnClosed != nil {
		d.OnClosed()
	}
}

// Leave closes the dialog and then calls a function, which may be nil. If that would lose input, it asks the user first.
func (d *Dialog) Leave(then func()) {
	leave := func() {
		d.Close()
		if then != nil {
			then()
		}
	}
	if d.Unfinished == nil || d.Unfinished() == "" {
		leave()
		return
	}
	var question *Dialog
	discard := NewButton("Discard", nil, func() {
		question.Close()
		leave()
	})
	question = ShowDialog(d.popUp.Canvas, "Discard what you entered?", fyne.NewSize(460, 0), Body(d.Unfinished()), "Keep editing", discard)
}

// TopDialog returns the dialog that is uppermost on a canvas, or nil.
func TopDialog(on fyne.Canvas) *Dialog {
	if popUp, ok := on.Overlays().Top().(*widget.PopUp); ok {
		if body, ok := popUp.Content.(*dialogBody); ok {
			return body.dialog
		}
	}
	return nil
}

// CloseTopDialog closes the uppermost dialog, and reports whether there was one.
func CloseTopDialog(on fyne.Canvas) bool {
	top := TopDialog(on)
	if top != nil {
		top.Close()
	}
	return top != nil
}

// Reflow arranges the content again after parts of it have changed, and makes the dialog taller if it has to.
func (d *Dialog) Reflow() {
	if d.fit != nil {
		d.popUp.Resize(d.fit())
	}
	Reflow(d.content)
}

// MinSize leaves the size to ShowDialog: wrapped text that has no width yet would ask for too much.
func (b *dialogBody) MinSize() fyne.Size { return fyne.NewSquareSize(40) }

// escape lets a focused widget close the dialog that it is in; Fyne gives a key to that widget alone.
func escape(from fyne.CanvasObject, event *fyne.KeyEvent) bool {
	if event.Name != fyne.KeyEscape {
		return false
	}
	on := fyne.CurrentApp().Driver().CanvasForObject(from)
	if on == nil || TopDialog(on) == nil {
		return false
	}
	TopDialog(on).Leave(nil)
	return true
}

// enter lets a focused widget answer the dialog that it is in.
func enter(from fyne.CanvasObject, event *fyne.KeyEvent) bool {
	on := fyne.CurrentApp().Driver().CanvasForObject(from)
	if !IsEnter(event.Name) || on == nil {
		return false
	}
	dialog := TopDialog(on)
	if dialog == nil || dialog.OnEnter == nil {
		return false
	}
	dialog.OnEnter()
	return true
}

// TypedKey implements fyne.Focusable.
func (c *Check) TypedKey(event *fyne.KeyEvent) {
	if !escape(c, event) {
		enter(c, event)
	}
}

// TypedKey implements fyne.Focusable.
func (s *Select) TypedKey(event *fyne.KeyEvent) {
	if !escape(s, event) && !enter(s, event) {
		s.Select.TypedKey(event)
	}
}
