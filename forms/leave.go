package forms

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"mcadmin/forms/look"
	"mcadmin/model"
)

// input is something into which the user types, and which can be ahead of the document.
type input interface {
	// settle saves what has been typed, if it can be saved as it stands.
	settle()
	// unsaved says in a sentence what is typed and not saved, or returns "".
	unsaved() string
	// discard forgets it.
	discard()
	// cursor is where the user would go on.
	cursor() fyne.Focusable
}

// inputs returns those of the view on the screen.
func (f *Form) inputs() []input {
	switch v := f.view.(type) {
	case *pageView:
		return v.inputs()
	case *listView:
		return append(v.detail.inputs(), v.adder)
	case *xmlView:
		return []input{xmlInput{v}}
	}
	return nil
}

func (v *pageView) inputs() (all []input) {
	if v == nil {
		return nil
	}
	for _, c := range v.controls {
		if c.input != nil {
			all = append(all, c.input)
		}
	}
	return all
}

func unsavedAmong(inputs []input) []input {
	return slices.DeleteFunc(inputs, func(i input) bool { return i.unsaved() == "" })
}

func describeUnsaved(inputs []input) string {
	sentences := make([]string, len(inputs))
	for i, typed := range inputs {
		sentences[i] = typed.unsaved()
	}
	return strings.Join(sentences, "\n")
}

// Settle saves what has been typed and can be saved. It says in sentences what cannot, or returns "".
func (f *Form) Settle() string { return describeUnsaved(settleAll(f.inputs())) }

// settleAll returns the inputs that stay unsaved.
func settleAll(inputs []input) []input {
	for _, typed := range inputs {
		typed.settle()
	}
	return unsavedAmong(inputs)
}

// Leave must come before whatever takes the form or its document off the screen. It saves what has been typed and
// can be saved, and calls proceed. If something cannot be saved, it asks first, and the user may choose to stay.
func (f *Form) Leave(proceed func()) { f.leave(f.inputs(), proceed, func() {}) }

func (f *Form) leave(inputs []input, proceed, stay func()) {
	inputs = settleAll(inputs)
	if len(inputs) == 0 {
		proceed()
		return
	}
	canvas := f.options.Window.Canvas()
	var dialog *look.Dialog
	discard := look.NewButton("Discard", nil, func() {
		dialog.OnClosed = nil
		dialog.Close()
		for _, typed := range inputs {
			typed.discard()
		}
		proceed()
	})
	dialog = look.ShowDialog(canvas, "Leave this unsaved?", fyne.NewSize(480, 0), look.Body(describeUnsaved(inputs)), "Keep editing", discard)
	dialog.OnClosed = func() {
		stay()
		canvas.Focus(inputs[0].cursor())
	}
}

// tellOfLostInput is for a document that went without Leave, as one does that a pull deletes.
func (f *Form) tellOfLostInput() {
	if lost := unsavedAmong(f.inputs()); len(lost) > 0 {
		look.ShowDialog(f.options.Window.Canvas(), "This was not saved", fyne.NewSize(480, 0), look.Body(describeUnsaved(lost)), "Close")
	}
}

// subject tells the form's document from the next, so that what was typed for one is never saved in another.
func (f *Form) subject() (ref model.Ref, shown bool) {
	if f.doc() == nil {
		return ref, false
	}
	ref, _ = f.doc().Ref() // one without an address is told apart by its source alone
	return ref, true
}

// pending is text that waits for Enter, or for the cursor to leave.
type pending struct {
	waiting bool
	source  Source
	subject model.Ref
}

func (f *Form) newPending() pending {
	subject, _ := f.subject()
	return pending{true, f.source, subject}
}

// mayBeSaved reports whether text is waiting, and the document for which it was typed is still there.
func (p pending) mayBeSaved(f *Form) bool {
	if !p.waiting {
		return false
	}
	subject, shown := f.subject()
	return shown && p.source == f.source && p.subject == subject
}

// xmlInput is the XML being edited.
type xmlInput struct{ view *xmlView }

func (xmlInput) settle() {}

func (x xmlInput) unsaved() string {
	v := x.view
	plain := strings.NewReplacer("\r\n", "\n")
	if !v.editor.Visible() || plain.Replace(v.before+v.editor.Text+v.rest) == plain.Replace(v.text) {
		return ""
	}
	return "Your last changes to the XML are not saved. " + strings.TrimPrefix(v.message.Text, "Not saved. ")
}

func (x xmlInput) discard() { x.view.stopEditing() }

func (x xmlInput) cursor() fyne.Focusable { return x.view.editor }
