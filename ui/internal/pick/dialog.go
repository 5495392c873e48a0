package pick

import (
	"fyne.io/fyne/v2"

	"mcadmin/forms"
	"mcadmin/forms/look"
	"mcadmin/model"
)

// searchName is that of the search box in a picker's own dialog.
const searchName = "Search, or paste names"

var dialogSize = fyne.NewSize(560, 620)

// Choose asks for any number of users, groups or aliases beside those with some IDs.
func (d *Directory) Choose(on fyne.Canvas, title string, target model.Target, have []string, chosen func([]forms.Known)) {
	t := d.NewTicks(searchName, target, have)
	var dialog *look.Dialog
	add := look.NewButton("Add", nil, func() {
		dialog.Close()
		chosen(t.Ticked)
	}).Primary()
	add.Disable()
	t.OnChanged = func() {
		add.SetText("Add " + look.Number(len(t.Ticked)))
		look.SetEnabled(add, len(t.Ticked) > 0)
		dialog.Reflow()
	}
	dialog = look.ShowDialog(on, title, dialogSize, t.Container, "Cancel", add)
	dialog.Unfinished = func() string {
		if len(t.Ticked) == 0 {
			return ""
		}
		return "You have ticked " + look.Number(len(t.Ticked)) + ", and added none yet."
	}
}

// ChooseOne asks for one user, group or alias. A click chooses.
func (d *Directory) ChooseOne(on fyne.Canvas, title string, target model.Target, chosen func(forms.Known)) {
	t := d.NewTicks(searchName, target, nil)
	t.single = true
	t.all.Hide()
	t.summary.Hide()
	dialog := look.ShowDialog(on, title, dialogSize, t.Container, "Cancel")
	t.OnChanged = func() {
		if len(t.Ticked) > 0 {
			dialog.Close()
			chosen(t.Ticked[0])
		}
	}
}

// IDs returns the IDs of some who are known.
func IDs(known []forms.Known) []string {
	ids := make([]string, len(known))
	for i, k := range known {
		ids[i] = k.ID
	}
	return ids
}
