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

// takeAway makes an edit that removes a field, or items of it. It asks first where more follows than the button says:
// where somebody gains a right, a rule goes too, or a rule goes on naming a member who leaves.
func (f *Form) takeAway(field model.Field, edit model.Edit, notes *notes) {
	f.unfocus()
	before, after := f.doc(), f.doc().Clone()
	if f.isMany() || after.Apply(edit) != nil { // the preview of many says what follows; apply reports the error
		notes.fail(f.apply(edit))
		return
	}
	var lines []fyne.CanvasObject
	for _, widening := range model.Widenings(before, after) {
		lines = append(lines, look.Notice(theme.ColorNameWarning, theme.WarningIcon(), widening.Message))
	}
	if holder := holderLost(field, before, after); !holder.IsZero() {
		text := fmt.Sprintf("“%s” names nobody else, so it is removed as a whole. Left without a name, it would hold for everybody.",
			f.titleOf(holder))
		lines = append(lines, look.Body(text))
	}
	names := leftInRules(field, before, after)
	if lines == nil && names == nil {
		notes.fail(f.apply(edit))
		return
	}
	unname := look.NewCheck("Take them out of the rules too", nil)
	if names != nil {
		unname.Load(true, false)
		lines = append(lines, look.Body(f.describeNaming(names)), unname, look.Help("A rule that names nobody else is then removed."))
	}
	var dialog *look.Dialog
	confirm := look.NewButton("Remove", theme.DeleteIcon(), func() {
		dialog.Close()
		notes.fail(f.apply(withRemovals(edit, names, unname.Checked)))
	}).Primary()
	dialog = look.ShowDialog(f.options.Window.Canvas(), "Before you remove this", fyne.NewSize(480, 0), look.Column(8, lines...), "Cancel",
		confirm)
}

func withRemovals(edit model.Edit, fields []model.Field, wanted bool) model.Edit {
	if !wanted {
		return edit
	}
	batch := model.Batch{What: edit.String() + ", and from the rules", Edits: []model.Edit{edit}}
	for _, field := range slices.Backward(fields) {
		batch.Edits = append(batch.Edits, model.Unset{Field: field})
	}
	return batch
}

// holderLost returns the rule, or the criterion with its areas, that went together with a field inside it. It is zero if none did.
func holderLost(field model.Field, before, after *model.Document) model.Field {
	for above := field.Parent(); !above.IsZero() && !after.Has(above); above = above.Parent() {
		if above.IsItem() || len(before.Areas(above)) > len(before.Areas(field)) {
			return above
		}
	}
	return model.Field{}
}

// leftInRules returns where a group's rules still name the members that were taken from a list.
func leftInRules(field model.Field, before, after *model.Document) []model.Field {
	list := field.List()
	if !kinds.Is(list, mark.Members) {
		return nil
	}
	stay := sipid.SetOf(after.Keys(list))
	return after.Naming(slices.DeleteFunc(before.Keys(list), stay.Has)...)
}

func (f *Form) describeNaming(names []model.Field) string {
	const mostShown = 6
	var sentences []string
	for _, name := range names[:min(len(names), mostShown)] {
		rule := enclosingItem(name.List())
		who := cmp.Or(f.nameOf(name.KeyField().Row(), name.Key()), name.Key())
		sentences = append(sentences, fmt.Sprintf("The rule “%s” names %s.", rule.Key(), who))
	}
	if len(names) > mostShown {
		sentences = append(sentences, fmt.Sprintf("There are %d more.", len(names)-mostShown))
	}
	return strings.Join(sentences, " ") + " A rule grants its permissions to those whom it names, members or not."
}
