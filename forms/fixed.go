package forms

import (
	"cmp"
	"errors"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"mcadmin/forms/look"
	"mcadmin/model"
)

// fixed shows a value that is not typed in place: part of the address, the server's own, or an item's key.
func (b binding) fixed() *control {
	s, row := b.newStatus(), b.row()
	text := widget.NewLabel("")
	text.Selectable = true
	text.Truncation = fyne.TextTruncateEllipsis
	change := look.NewButton("Change…", nil, b.askKey)
	c := &control{field: b.field, object: s.described(look.Row(0, text, change))}
	c.update = func(bool) {
		value, _ := b.value()
		if shown := cmp.Or(row.Display(value.Text), "Not set"); shown != text.Text {
			text.SetText(shown)
		}
		look.SetVisible(change, !b.form.locked(row))
		s.update(value, false)
		s.wayBack.Hide()
		s.badge.Hide()
	}
	return c
}

// askKey changes an item's key in one step, since the key is also the way to the item.
func (b binding) askKey() {
	f := b.form
	entry := look.NewEntry("New "+b.row().Label, "")
	problem := look.Help("")
	entry.Load(f.doc().Get(b.field).Text)
	var dialog *look.Dialog
	change := func() {
		key, err := b.row().Parse(entry.Text)
		if err == nil && key == "" {
			err = errors.New("type a value")
		}
		if err == nil {
			err = f.apply(model.Set{Field: b.field, Value: key})
		}
		if err != nil {
			problem.Set(reason(err), theme.ColorNameError)
			return
		}
		dialog.Close()
		f.Show(enclosingItem(b.field).Item(key))
	}
	entry.OnSubmitted = func(string) { change() }
	content := look.Column(4, look.Help("The item keeps its other settings."), entry, problem)
	dialog = look.ShowDialog(f.options.Window.Canvas(), "Change "+b.row().Label, fyne.NewSize(460, 210), content, "Cancel",
		look.NewButton("Change", nil, change).Primary())
}
