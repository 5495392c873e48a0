package parts

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/model"
)

// ManyChanges is the most changes that one card lists.
const ManyChanges = 150

// widestChange keeps a value near its label in a wide window.
const widestChange = 820

// ChangeCard shows changes under a title.
func ChangeCard(title string, changes []model.Change) fyne.CanvasObject {
	if len(changes) == 0 {
		return look.Card(look.Strong(title), look.Help("No setting differs."))
	}
	return look.Card(append(Objects{look.Strong(title)}, ChangeRows(changes, ManyChanges)...)...)
}

// ChangeRows shows changes as label, before and after. Beyond the limit they are only counted.
func ChangeRows(changes []model.Change, limit int) (all Objects) {
	for _, c := range changes[:min(len(changes), limit)] {
		all = append(all, look.AtMost(widestChange, look.Pair(look.Body(c.Label), beforeAndAfter(c))))
	}
	if len(changes) > limit {
		all = append(all, look.Help("and "+look.Count(len(changes)-limit, "more change")))
	}
	return all
}

func beforeAndAfter(c model.Change) fyne.CanvasObject {
	after := look.Strong("→  " + c.After)
	switch c.Kind {
	case model.Added:
		after.Set(strings.TrimSpace("+  added "+c.After), theme.ColorNameSuccess)
		return after
	case model.Removed:
		after.Set(strings.TrimSpace("–  removed "+c.Before), theme.ColorNameError)
		return after
	}
	before := look.Body(c.Before)
	before.Color = look.Muted
	if max(len(c.Before), len(c.After)) > 14 { // an ID would break in the middle
		return look.Column(0, before, after)
	}
	return look.Columns(before, after)
}
