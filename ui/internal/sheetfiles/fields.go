package sheetfiles

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet/sheets"
	"mcadmin/ui/internal/parts"
	"mcadmin/ui/internal/screen"
)

// matching returns the fields that have every word of a search, those with it in their title first.
func matching(fields []*sheets.Field, search string) (found []*sheets.Field) {
	words := strings.Fields(strings.ToLower(search))
	hasAll := func(text string) bool {
		text = strings.ToLower(text)
		return !slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(text, word) })
	}
	var others []*sheets.Field
	for _, f := range fields {
		if hasAll(f.Title()) {
			found = append(found, f)
		} else if hasAll(f.Title() + " " + f.Help() + " " + f.Key) {
			others = append(others, f)
		}
	}
	return append(found, others...)
}

// askField asks what a column holds.
func askField(on *screen.Screen, shape sheets.Shape, column sheets.Column, chosen func(*sheets.Field)) {
	var dialog *look.Dialog
	take := func(f *sheets.Field) {
		dialog.Close()
		chosen(f)
	}
	list := parts.NewLinks(func(f *sheets.Field) look.Line {
		line := look.Line{Title: f.Title(), Detail: f.Help()}
		if f == column.Field {
			line.Badge = "Now"
			line.Color = look.Muted
		}
		return line
	}, take)
	fields := shape.Offered()
	search := look.NewSearch("Find a field", func(text string) {
		list.Set(matching(fields, text), nil)
		list.ScrollToTop()
	})
	search.OnSubmitted = func(string) {
		if len(list.Items) > 0 {
			take(list.Items[0])
		}
	}
	list.Set(fields, nil)
	title := "What does " + quoted(shorten(column.Name, 40)) + " hold?"
	dialog = on.Dialog(title, fyne.NewSize(620, 540), look.Frame(parts.Above(search), list.List, nil), "Cancel")
	on.Focus(search)
}
