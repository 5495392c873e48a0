package forms

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"mcadmin/forms/look"
	"mcadmin/model"
)

// typedField is the control of a value that is typed. Each keystroke that leaves a good value is saved.
type typedField struct {
	*status
	entry     *look.Entry
	completer *completer
	hint      *look.Text

	typing   bool        // the entry is ahead of the document, so it must not be reloaded
	settled  model.Value // the value before the present run of keystrokes
	shown    model.Value // the value that the document had when the entry last agreed with it
	wasMixed bool
	refused  bool
	running  bool // a run of keystrokes has begun
}

func (b binding) entry() *control {
	row := b.row()
	c := &control{field: b.field}
	t := &typedField{status: b.newStatus(), entry: look.NewEntry(row.Label, ""), hint: look.Help("")}
	t.entry.Password = row.Secret
	t.completer = b.form.newCompleter(t.entry, row, func(id string) { t.entry.SetText(id) })
	t.entry.OnChanged = func(text string) { t.typed(text); c.reflow() }
	t.entry.OnFocus = func(focused bool) {
		t.running = false
		if focused {
			c.reveal()
		} else if !t.refused {
			t.load() // in its usual spelling
		}
	}
	c.object = t.described(t.entry, t.hint, t.completer.box)
	c.focus = t.entry
	c.update = func(bool) {
		value, mixed := b.value()
		if !t.typing && (value != t.shown || !t.running && !t.refused) {
			t.load()
		}
		look.SetEnabled(t.entry, !b.form.locked(row))
		t.update(value, mixed)
	}
	return c
}

func (t *typedField) load() {
	value, mixed := t.value()
	row := t.row()
	text := ""
	placeholder := placeholderOf(t.row())
	switch {
	case mixed:
		placeholder = "Mixed: type to set all"
	case value.Present && row.Secret:
		text = value.Text
	case value.Present:
		text = row.Display(value.Text)
	}
	t.shown = value
	t.refused = false
	t.running = false
	t.entry.Load(text)
	if t.entry.PlaceHolder != placeholder {
		t.entry.SetPlaceHolder(placeholder)
	}
	t.hint.Set(t.form.nameOf(row, text), look.Muted)
}

func placeholderOf(row *model.Row) string {
	switch {
	case row.Default != "":
		return row.Display(row.Default)
	case row.Refers != "":
		return "Not set: type a name or an ID"
	case row.Type == model.Duration:
		return "Not set: such as 30 s or 1m30s"
	case row.Range != nil && row.Range.Max < math.MaxInt32:
		return fmt.Sprintf("Not set: %d to %d", row.Range.Min, row.Range.Max)
	case row.Octets > 0:
		return fmt.Sprintf("Not set: %d hexadecimal digits", 2*row.Octets)
	}
	return "Not set"
}

func (t *typedField) typed(text string) {
	value, mixed := t.value()
	if !t.running {
		t.settled = value
		t.wasMixed = mixed
		t.running = true
		if t.several != nil {
			t.several.note(t.field)
		}
	}
	t.typing = true
	defer func() { t.typing = false }()
	suggesting := t.completer.suggest(text)
	err := t.write(strings.TrimSpace(text))
	t.refused = err != nil
	if t.refused && !mixed {
		// On the way to 300, 3 and 30 were good values and were saved. Neither was meant.
		if t.wasMixed && t.several != nil {
			_ = t.form.apply(t.several.restore(t.field)) // these values stood a moment ago
			mixed = true
		} else if t.wasMixed {
			_ = t.binding.revert() // it only drops a pending edit
			mixed = true
		} else if t.settled.Present {
			_ = t.set(t.settled.Text) // a value that never fitted cannot go back; the hint says what stands
		} else if value.Present {
			_ = t.unset()
		}
	}
	t.shown, _ = t.value()
	switch stands := cmp.Or(t.row().Display(t.shown.Text), "not set"); {
	case err == nil:
		t.hint.Set(t.form.nameOf(t.row(), t.shown.Text), look.Muted)
	case suggesting:
		t.hint.Set("Not saved yet: choose one, or type a whole ID.", look.Muted)
	case mixed:
		t.hint.Set(reason(err)+" Nothing is saved.", theme.ColorNameError)
	default:
		t.hint.Set(fmt.Sprintf("%s Not saved: it is still %s.", reason(err), stands), theme.ColorNameError)
	}
}

func (t *typedField) write(text string) error {
	row := t.row()
	if text == "" && row.Min == 0 && row.Type != model.Unknown {
		return t.unset()
	}
	value, err := row.Parse(text)
	if err != nil {
		return err
	}
	return t.set(value)
}

// reason puts an error as a sentence to stand under its field.
func reason(err error) string {
	if bad := (*model.ValueError)(nil); errors.As(err, &bad) {
		return bad.Reason + "."
	}
	return look.Sentence(err)
}

func (f *Form) nameOf(row *model.Row, id string) string {
	if row.Refers == "" || id == "" || f.options.Directory == nil {
		return ""
	}
	return f.options.Directory.Name(row.Refers, id)
}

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
		s.revert.Hide()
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
