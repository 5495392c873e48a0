package forms

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/model"
)

// typedField is the control of a value that is typed. Each keystroke that leaves a good value is saved,
// except in a name: other documents follow that, so it waits until it is whole.
type typedField struct {
	*status
	pending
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
	t.entry.OnChanged = func(text string) {
		if kinds.Is(b.field, mark.Name) && b.form.options.Directory != nil && b.form.options.Window.Canvas().Focused() == t.entry {
			t.pending = b.form.newPending()
			t.hint.Set("Enter saves it, here and wherever the old name is shown.", look.Muted)
		} else {
			t.typed(text)
		}
		c.reflow()
	}
	t.entry.OnSubmitted = func(string) { t.settle() }
	t.entry.OnFocus = func(focused bool) {
		if !focused {
			t.settle()
		}
		t.running = false
		if focused {
			c.reveal()
		} else if !t.refused && !t.waiting && b.form.doc() != nil {
			t.load() // in its usual spelling
		}
	}
	c.object = t.described(t.entry, t.hint, t.completer.box)
	c.focus = t.entry
	c.input = t
	c.update = func(bool) {
		value, mixed := b.value()
		if !t.typing && (value != t.shown || !t.running && !t.refused && !t.waiting) {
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
		text = display(row, value.Text)
	}
	t.shown = value
	t.pending = pending{}
	t.refused = false
	t.running = false
	t.entry.Load(text)
	if t.entry.PlaceHolder != placeholder {
		t.entry.SetPlaceHolder(placeholder)
	}
	t.hint.Set(t.remark(), look.Muted)
}

// remark is what stands under a good value: whom it names, or what is usual for a timer.
func (t *typedField) remark() string {
	row := t.row()
	if row.Type != model.Duration {
		return t.form.nameOf(row, t.shown.Text)
	}
	usual := strings.Join(row.Suggestions, ", ")
	if usual == "" {
		usual = row.Display(cmp.Or(row.Default, row.Initial))
	}
	if usual == "" {
		return ""
	}
	return "Usual: " + usual
}

func (t *typedField) settle() {
	if t.mayBeSaved(t.form) {
		t.pending = pending{}
		t.typed(t.entry.Text)
	}
}

func (t *typedField) unsaved() string {
	switch {
	case t.waiting:
		return fmt.Sprintf("“%s” is typed as “%s”, but is not saved.", shorten(t.entry.Text, 60), t.row().Label)
	case t.refused:
		return t.row().Label + ": " + t.hint.Text
	}
	return ""
}

func (t *typedField) discard() { t.load() }

func (t *typedField) cursor() fyne.Focusable { return t.entry }

// display is row.Display, but gives a time as people type it.
func display(row *model.Row, text string) string {
	if row.Type == model.DateTime {
		if at, err := time.Parse(time.RFC3339, text); err == nil && at.Second() == 0 && at.Nanosecond() == 0 {
			return at.UTC().Format("2006-01-02 15:04")
		}
	}
	return row.Display(text)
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
	suggesting := t.completer.suggest(text) && t.row().Refers != ""
	if t.wasMixed && strings.TrimSpace(text) == "" { // emptied, it means "leave each as it is"
		t.leaveMixed()
		t.load()
		return
	}
	err := t.write(strings.TrimSpace(text))
	t.refused = err != nil
	if t.refused && !mixed {
		// On the way to 300, 3 and 30 were good values and were saved. Neither was meant.
		if t.wasMixed {
			t.leaveMixed()
			mixed = true
		} else if t.settled.Present {
			_ = t.set(t.settled.Text) // a value that never fitted cannot go back; the hint says what stands
		} else if value.Present {
			_ = t.unset()
		}
	}
	t.shown, _ = t.value()
	switch stands := cmp.Or(display(t.row(), t.shown.Text), "not set"); {
	case err == nil:
		t.hint.Set(t.remark(), look.Muted)
	case suggesting:
		t.hint.Set("Not saved yet: choose one, or type a whole ID.", look.Muted)
	case mixed:
		t.hint.Set(reason(err)+" Nothing is saved.", theme.ColorNameError)
	default:
		t.hint.Set(fmt.Sprintf("%s Not saved: it is still %s.", reason(err), stands), theme.ColorNameError)
	}
}

// leaveMixed gives each of several the value that it had when the typing began.
func (t *typedField) leaveMixed() {
	if t.several != nil {
		_ = t.form.apply(t.several.restore(t.field)) // these values stood a moment ago
	} else {
		_ = t.revert() // it only drops a pending edit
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
