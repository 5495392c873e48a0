package forms

import (
	"cmp"
	"slices"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/layout"

	"mcadmin/forms/look"
	"mcadmin/model"
)

// checkIndent lines help up with a checkbox's label.
const checkIndent = 30

func (b binding) check() *control {
	c, s := &control{field: b.field}, b.newStatus()
	box := look.NewCheck(label(b.row()), func(on bool) { s.notes.fail(b.set(strconv.FormatBool(on))) })
	box.OnFocus = func() { c.reveal() }
	below := look.Inset(0, 0, 0, checkIndent, look.Column(4, look.Help(b.form.help(b.field)), s.notes.box))
	c.object = look.Column(-4, look.Row(1, box, layout.NewSpacer(), s.badge.Container, s.wayBack), below)
	c.focus = box
	c.update = func(bool) {
		value, mixed := b.value()
		box.Load(value.Bool(), mixed)
		look.SetEnabled(box, !b.form.locked(b.row()))
		s.update(value, mixed)
	}
	return c
}

func (b binding) choice() *control {
	const notSet = "Not set"
	c := &control{field: b.field}
	s := b.newStatus()
	row := b.row()
	var options []string
	for _, choice := range row.Choices {
		options = append(options, row.Display(choice.Value))
	}
	if row.Min == 0 && row.Default == "" {
		options = append(options, notSet)
	}
	box := look.NewSelect(row.Label, options, func(chosen string) {
		if i := slices.Index(options, chosen); i < len(row.Choices) {
			s.notes.fail(b.set(row.Choices[i].Value))
		} else {
			s.notes.fail(b.unset())
		}
	})
	box.OnFocus = func() { c.reveal() }
	c.object, c.focus = s.described(box), box
	c.update = func(bool) {
		value, mixed := b.value()
		if mixed {
			box.Load("Mixed")
		} else {
			box.Load(cmp.Or(row.Display(value.Text), notSet))
		}
		look.SetEnabled(box, !b.form.locked(row))
		s.update(value, mixed)
	}
	return c
}

func (f *Form) servicesControl(field model.Field) *control {
	c, notes := &control{field: field}, f.newNotes(field)
	enablers := []model.Enabler{model.EnablerMCPTT, model.EnablerMCVideo, model.EnablerShortData, model.EnablerFiles}
	for _, other := range f.doc().Enablers() {
		if !slices.Contains(enablers, other) {
			enablers = append(enablers, other)
		}
	}
	boxes := make([]*look.Check, len(enablers))
	column := look.Column(0)
	for i, enabler := range enablers {
		boxes[i] = look.NewCheck(shorten(enabler.Label(), 44), func(on bool) { notes.fail(f.apply(model.Serve{Enabler: enabler, On: on})) })
		boxes[i].OnFocus = func() { c.reveal() }
		column.Objects = append(column.Objects, boxes[i])
	}
	description := look.Column(1, look.Body(field.Row().Label), look.Help(f.help(field)))
	c.object = look.Column(4, look.Pair(description, column), notes.box)
	c.focus = fyne.Focusable(boxes[0])
	c.update = func(bool) {
		served := f.doc().Enablers()
		for i, box := range boxes {
			box.Load(slices.Contains(served, enablers[i]), false)
			look.SetEnabled(box, !f.readOnly())
		}
		notes.update()
	}
	return c
}
