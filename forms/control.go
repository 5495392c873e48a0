package forms

import (
	"errors"
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/model"
)

var (
	errReadOnly = errors.New("nothing can be edited in read-only mode")
	errMovedOn  = errors.New("the form shows another document by now")
)

// control is the widgets of one field.
type control struct {
	field  model.Field
	object fyne.CanvasObject
	focus  fyne.Focusable // nil if nothing in it takes the keyboard
	input  input          // nil if nothing in it can be ahead of the document
	// update reads the document again; after a structural edit, lists may have changed too.
	update func(structural bool)

	// The page sets these: reveal scrolls the control into view, and reflow follows a change of its height.
	reveal, reflow func()
}

// controlFor chooses a field's control by its type.
func (f *Form) controlFor(field model.Field, several *selection) *control {
	row, b := field.Row(), binding{f, field, several}
	switch {
	case row.HoldsAreas():
		return f.areaControl(field)
	case row.Type == model.Services:
		return f.servicesControl(field)
	case row.IsList() && !field.IsItem():
		return f.listControl(field)
	case row.IsBool():
		return b.check()
	case row.Identity, row.ReadOnly, isKey(field):
		return b.fixed()
	case row.Type == model.Enum:
		return b.choice()
	case f.pickerFor(row) != nil && several == nil:
		return b.reference(f.pickerFor(row))
	}
	return b.entry()
}

// binding ties a control to one field, or to that field in several items of a list.
type binding struct {
	form    *Form
	field   model.Field
	several *selection
}

func (b binding) row() *model.Row { return b.field.Row() }

func (b binding) value() (value model.Value, mixed bool) {
	if b.several != nil {
		return b.several.value(b.field)
	}
	return b.form.doc().Get(b.field), b.form.mixed(b.field)
}

func (b binding) changed() bool {
	base := b.form.source.Base()
	if base == nil || b.several != nil {
		return false
	}
	if source, ok := b.form.source.(covering); ok && source.Covers(b.field) {
		return true
	}
	return base.Get(b.field) != b.form.doc().Get(b.field)
}

func (b binding) set(text string) error {
	if b.several != nil {
		return b.form.apply(b.several.edit(b.field, text))
	}
	// Going back to the server's value leaves no trace, not even a spelt-out default.
	if base := b.form.source.Base(); base != nil && !b.form.isMany() {
		if was := base.Get(b.field); was.Text == text && !was.Present && b.row().IsBool() && base.Has(enclosingItem(b.field)) {
			if err := b.revert(); err != nil || b.form.doc().Get(b.field).Text == text {
				return err
			}
		}
	}
	return b.form.apply(model.Set{Field: b.field, Value: text})
}

// enclosingItem returns the innermost item that a field lies in, or the root.
func enclosingItem(field model.Field) model.Field {
	for !field.IsItem() && !field.Parent().IsZero() {
		field = field.Parent()
	}
	return field
}

func (b binding) unset() error {
	if b.several != nil {
		return b.form.apply(b.several.edit(b.field, ""))
	}
	return b.form.apply(model.Unset{Field: b.field})
}

func (b binding) revert() error {
	return b.form.apply(model.Restore{Field: b.field, From: b.form.source.Base()})
}

// status marks a value as default, mixed or changed, and offers the one way back that fits.
type status struct {
	binding
	notes   *notes
	badge   *look.Badge
	wayBack *look.Button
	// scope is what Revert restores: the field, or the entry that it lies in. AlsoChanged reports changes elsewhere in that.
	scope       model.Field
	alsoChanged func() bool
}

func (b binding) newStatus() *status {
	s := &status{binding: b, badge: look.NewBadge(), notes: b.form.newNotes(b.field), scope: b.field}
	s.wayBack = b.form.outOfTabOrder(look.NewButton("Revert", nil, s.goBack).Quiet())
	return s
}

func (s *status) isChanged() bool { return s.changed() || s.alsoChanged != nil && s.alsoChanged() }

func (s *status) goBack() {
	s.form.unfocus()
	if _, mixed := s.value(); s.isChanged() && !mixed {
		s.notes.fail(s.form.apply(model.Restore{Field: s.scope, From: s.form.source.Base()}))
	} else {
		s.notes.fail(s.unset())
	}
}

func (s *status) update(value model.Value, mixed bool) {
	row := s.row()
	hasDefault := row.Min == 0 && row.Type != model.Flag && (row.Default != "" || row.IsBool())
	wayBack := ""
	switch {
	case mixed:
		s.badge.Set("mixed", theme.ColorNameWarning, nil)
		if row.Min == 0 && !row.Needed && !row.IsBool() {
			wayBack = "Clear for all"
		}
	case s.isChanged():
		s.badge.Set("changed", theme.ColorNamePrimary, nil)
		wayBack = "Revert"
	case hasDefault && !value.Present && (s.form.technical || !row.IsBool()):
		s.badge.Set("default", look.Muted, nil)
	default:
		s.badge.Set("", "", nil)
		if hasDefault && value.Present && !row.Needed && s.form.technical {
			wayBack = "Use the default"
		}
	}
	if wayBack != "" && wayBack != s.wayBack.Text {
		s.wayBack.SetText(wayBack)
	}
	look.SetVisible(s.wayBack, wayBack != "" && !s.form.locked(row))
	s.notes.update()
}

// help returns a row's help. Technical details adds who acts on the value, and where the standard has it.
func (f *Form) help(field model.Field) string {
	row := field.Row()
	parts := []string{row.Help}
	if row.IsExtension() {
		parts = append(parts, "An mcadmin extension, which a server may ignore.")
	}
	if row.Since > f.doc().Release() {
		parts = append(parts, fmt.Sprintf("From Release %d.", row.Since))
	}
	if f.technical {
		parts = append(parts, usedBy[row.UsedBy], strings.TrimSuffix("\n"+field.String()+" · "+row.Clause, " · "))
	}
	return strings.TrimSpace(strings.Join(parts, " "))
}

var usedBy = map[model.Users]string{
	model.Device:                "Used by the device.",
	model.Server:                "Used by the server.",
	model.Device | model.Server: "Used by device and server.",
}

func label(row *model.Row) string {
	if row.IsExtension() {
		return row.Label + " (extension)"
	}
	return row.Label
}

// described lays out a control beside its label and help.
func (s *status) described(input fyne.CanvasObject, below ...fyne.CanvasObject) fyne.CanvasObject {
	title := label(s.row())
	if unit := s.row().Unit; unit != "" {
		title += " (" + unit + ")"
	}
	description := look.Column(1, look.Body(title), look.Help(s.form.help(s.field)))
	right := look.Column(2, append([]fyne.CanvasObject{look.Row(0, input, s.badge.Container, s.wayBack)}, below...)...)
	return look.Column(4, look.Pair(description, right), s.notes.box)
}
