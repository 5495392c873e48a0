package forms

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/sipid"
	"mcadmin/model"
)

// picker is a Directory that can do more than complete.
type picker interface {
	Directory
	// Resolve reads names and IDs, one a line or with commas between them. Each fault is a sentence about one of them.
	Resolve(target model.Target, text string) (found []Known, faults []string)
	// Knows reports whether the workspace holds what an ID names.
	Knows(target model.Target, id string) bool
	// Choose asks for any number beside those that a list has.
	Choose(on fyne.Canvas, title string, target model.Target, have []string, chosen func([]Known))
	// ChooseOne asks for one.
	ChooseOne(on fyne.Canvas, title string, target model.Target, chosen func(Known))
}

// pickerFor returns nil for a row that names nobody, and where the window has no picker.
func (f *Form) pickerFor(row *model.Row) picker {
	if p, ok := f.options.Directory.(picker); ok && row.Refers != "" {
		return p
	}
	return nil
}

// referenceField is the control of a value that names a user, group or alias. It shows the name, and saves only
// what is known or confirmed, so that half an ID never becomes somebody's emergency target.
type referenceField struct {
	*status
	pending
	picker    picker
	title     string
	entry     *look.Entry
	completer *completer
	hint      *look.Text
	insist    *look.Button
	shown     model.Value
	reflow    func()
}

func (b binding) reference(p picker) *control {
	c := &control{field: b.field}
	r := &referenceField{status: b.newStatus(), picker: p, title: b.row().Label, hint: look.Help(""), reflow: func() { c.reflow() }}
	isTarget := kinds.Is(b.field, mark.TargetID) && !b.form.technical
	if isTarget {
		r.title = namedAbove(b.field.Parent()).Row().Label
	}
	if !kinds.ShownNameBeside(b.field).IsZero() {
		r.scope = b.field.Parent()
	}
	r.entry = look.NewEntry(r.title, "")
	r.completer = b.form.newCompleter(r.entry, b.row(), func(id string) { r.save(id) })
	r.completer.takesFirst = true
	r.insist = look.NewButton("Use this ID all the same", nil, func() { b.form.unfocus(); r.save(r.text()) }).Quiet()
	r.entry.OnChanged = func(string) { r.typed() }
	r.entry.OnSubmitted = func(string) { r.submit() }
	r.entry.OnFocus = func(focused bool) {
		if focused {
			c.reveal()
			if !r.waiting {
				r.entry.TypedShortcut(&fyne.ShortcutSelectAll{}) // typing replaces the name
			}
		} else {
			r.settle()
		}
	}
	choose := b.form.outOfTabOrder(look.NewButton("Choose…", nil, r.choose))
	input, below := look.Row(0, r.entry, choose), look.Column(2, r.hint, look.Row(-1, r.insist), r.completer.box)
	updateChoice := func() {}
	if isTarget {
		var fixed fyne.CanvasObject
		fixed, updateChoice = r.fixedChoice()
		c.object = look.Column(2, look.Row(0, input, r.badge.Container, r.wayBack), below, fixed, r.notes.box)
	} else {
		c.object = r.described(input, below)
	}
	c.focus = r.entry
	c.input = r
	c.update = func(bool) {
		value, mixed := b.value()
		if !r.waiting || value != r.shown {
			r.load()
		}
		look.SetEnabled(r.entry, !b.form.locked(b.row()))
		look.SetVisible(choose, !b.form.locked(b.row()))
		updateChoice()
		r.update(value, mixed)
	}
	return c
}

// namedAbove returns a container, or else the nearest around it, whose label is shown.
func namedAbove(field model.Field) model.Field {
	for field.Row().Quiet && !field.Parent().IsZero() {
		field = field.Parent()
	}
	return field
}

// fixedChoice is the checkbox that stands for a target's two ways of being chosen.
func (r *referenceField) fixedChoice() (object fyne.CanvasObject, update func()) {
	choice := binding{form: r.form, field: kinds.In(r.field.Parent(), mark.TargetChoice)}
	if choice.field.IsZero() {
		return look.Column(0), func() {}
	}
	text := "Always this group, not the one selected on the radio"
	if r.row().Refers == model.TargetUser {
		text = "Always this user, without a choice on the radio"
	}
	box := look.NewCheck(text, func(on bool) {
		choices := choice.row().Choices
		at := slices.IndexFunc(choices, func(c model.Choice) bool { return kinds.IsFixedTarget(c.Value) == on })
		r.notes.fail(choice.set(choices[at].Value))
	})
	r.alsoChanged = choice.changed
	return box, func() {
		value, mixed := choice.value()
		box.Load(kinds.IsFixedTarget(value.Text), mixed)
		look.SetEnabled(box, !r.form.locked(r.row()))
	}
}

func (r *referenceField) text() string { return strings.TrimSpace(r.entry.Text) }

func (r *referenceField) load() {
	value, mixed := r.value()
	r.shown = value
	r.pending = pending{}
	name := r.form.nameOf(r.row(), value.Text)
	placeholder := placeholderOf(r.row())
	switch {
	case mixed:
		placeholder = "Mixed: choose one for all"
		r.entry.Load("")
		r.hint.Set("", look.Muted)
	case name != "":
		r.entry.Load(name)
		r.hint.Set(value.Text, look.Muted)
	case value.Text != "" && !r.picker.Knows(r.row().Refers, value.Text):
		r.entry.Load(value.Text)
		r.hint.Set(fmt.Sprintf("No %s in this workspace has this ID.", r.row().Refers), theme.ColorNameWarning)
	default:
		r.entry.Load(value.Text)
		r.hint.Set("", look.Muted)
	}
	if r.entry.PlaceHolder != placeholder {
		r.entry.SetPlaceHolder(placeholder)
	}
	r.insist.Hide()
	r.completer.suggest("")
}

func (r *referenceField) typed() {
	r.pending = r.form.newPending()
	r.completer.suggest(r.text())
	r.hint.Set("Not saved yet: choose one, or press Enter.", look.Muted)
	look.SetVisible(r.insist, isWholeID(r.text()) && !r.picker.Knows(r.row().Refers, r.text()))
	if r.form.options.Window.Canvas().Focused() != r.entry { // it was pasted or dropped, and no more is coming
		r.settle()
	}
	r.reflow()
}

// isWholeID reports whether a text could be an ID in full, rather than the beginning of one.
func isWholeID(text string) bool {
	if _, err := model.ParseID(text); err != nil {
		return false
	}
	_, host, _ := strings.Cut(text, "@")
	return host != "" || !strings.HasPrefix(strings.ToLower(text), "sip")
}

func (r *referenceField) settle() {
	if !r.mayBeSaved(r.form) {
		return
	}
	_, mixed := r.value()
	found, faults := r.picker.Resolve(r.row().Refers, r.text())
	switch {
	case r.text() == "" && mixed, r.text() == cmp.Or(r.form.nameOf(r.row(), r.shown.Text), r.shown.Text):
		r.load()
	case r.text() == "":
		r.save("")
	case len(found) == 1 && faults == nil && r.picker.Knows(r.row().Refers, found[0].ID):
		r.save(found[0].ID)
	default:
		r.hint.Set("Not saved. "+r.fault(faults), theme.ColorNameError)
	}
	r.reflow()
}

func (r *referenceField) fault(faults []string) string {
	if len(faults) > 0 {
		return faults[0]
	}
	return fmt.Sprintf("No %s in this workspace has the ID “%s”.", r.row().Refers, shorten(r.text(), 60))
}

func (r *referenceField) submit() {
	if r.waiting && isWholeID(r.text()) {
		r.save(r.text())
	} else {
		r.settle()
	}
}

func (r *referenceField) choose() {
	r.picker.ChooseOne(r.form.options.Window.Canvas(), r.title, r.row().Refers, func(k Known) { r.save(k.ID) })
}

func (r *referenceField) save(id string) {
	r.pending = pending{}
	if value, mixed := r.value(); mixed || !sipid.Same(value.Text, id) {
		r.notes.fail(r.form.apply(kinds.Pointing(r.field, id, r.form.nameOf(r.row(), id))))
	}
	r.load()
	r.reflow()
}

func (r *referenceField) unsaved() string {
	if !r.waiting {
		return ""
	}
	return fmt.Sprintf("“%s” is typed as “%s”, but is not saved: it names no %s that is known here.",
		shorten(r.text(), 60), r.title, r.row().Refers)
}

func (r *referenceField) discard() { r.load() }

func (r *referenceField) cursor() fyne.Focusable { return r.entry }
