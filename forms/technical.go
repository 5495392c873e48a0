package forms

import (
	"slices"

	"fyne.io/fyne/v2"

	"mcadmin/forms/look"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/model"
)

// isProSe reports whether a field is one of the identities with which radios find each other off the network.
func isProSe(field model.Field) bool {
	for ; !field.IsZero(); field = field.Parent() {
		if kinds.Is(field, mark.OffNetworkDetail) {
			return true
		}
	}
	return false
}

// isTucked reports whether a field is left to Technical details. One with a problem or a change is not, nor an extension in use.
func (f *Form) isTucked(field model.Field) bool {
	if f.technical || len(f.findingsAt(field)) > 0 {
		return false
	}
	if field.Row().IsExtension() {
		return !f.inUse(field)
	}
	base := f.source.Base()
	return isProSe(field) && (base == nil || base.Get(field) == f.doc().Get(field))
}

func (f *Form) inUse(field model.Field) bool {
	if field.Row().IsBool() {
		return f.doc().Get(field).Bool() || f.mixed(field)
	}
	return f.doc().Has(field)
}

// isInPicker reports whether a field is a part of an emergency target that the target's one control sets.
func (f *Form) isInPicker(field model.Field) bool {
	if !kinds.Is(field, mark.TargetChoice) && !kinds.Is(field, mark.ShownName) {
		return false
	}
	id := kinds.In(field.Parent(), mark.TargetID)
	return !id.IsZero() && !f.technical && f.pickerFor(id.Row()) != nil && len(f.findingsAt(field)) == 0
}

// quieten returns the blocks that are in plain view, and what says that there are more.
func (f *Form) quieten(blocks []block) ([]block, fyne.CanvasObject) {
	shown := slices.DeleteFunc(slices.Clone(blocks), func(b block) bool { return f.isTucked(b.field) })
	tucked := len(blocks) - len(shown)
	if tucked == 0 {
		return shown, look.Column(0)
	}
	more := look.NewButton("Show", nil, func() { f.showTechnical(true) }).Quiet()
	return shown, look.Row(0, look.Help("Technical details has "+look.Count(tucked, "more setting")+" here."), more)
}

func (f *Form) showTechnical(on bool) {
	f.leave(f.inputs(), func() {
		f.technical = on
		f.technicalBox.Load(on, false)
		f.rebuild()
	}, func() { f.technicalBox.Load(f.technical, false) })
}

// markChanges notes the sections in which the draft differs from the base.
func (f *Form) markChanges() {
	f.changed = map[*model.Section]bool{}
	if f.source.Base() == nil {
		return
	}
	for _, change := range model.Diff(f.source.Base(), f.doc()) {
		switch field := change.Field; {
		case field.IsZero():
		case field.Row().Type == model.Permission:
			f.changed[field.Row().Section] = true
		default:
			f.changed[sectionOf(field.Home())] = true
		}
	}
}

// outOfTabOrder makes Tab pass over a button beside a field, so that a space typed for the next field cannot press it.
func (f *Form) outOfTabOrder(button *look.Button) *look.Button {
	button.OnFocus = func() {
		if canvas := f.options.Window.Canvas(); look.Modifiers()&fyne.KeyModifierShift != 0 {
			canvas.FocusPrevious()
		} else {
			canvas.FocusNext()
		}
	}
	return button
}
