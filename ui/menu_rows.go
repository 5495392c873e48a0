package ui

import (
	"slices"
	"strings"

	"mcadmin/forms/look"
	"mcadmin/internal/workspace"
	"mcadmin/ui/internal/screen"
)

// rowActions are about some rows of a table, all of one category. They are in the right-click menu and under the table.
func (f *features) rowActions(chosen []workspace.Entry) []screen.Action {
	first, category := chosen[0], workspace.CategoryOf(chosen[0].Ref.Kind)
	is := func(holds bool) screen.Need {
		return screen.When(func() bool { return holds }, "That is not for these rows.")
	}
	write := f.store.Writable
	living := is(!slices.ContainsFunc(chosen, func(e workspace.Entry) bool { return e.Head == 0 }))
	users, groups := is(category == workspace.Users), is(category == workspace.Groups)
	named := is(category == workspace.Users || category == workspace.Groups)
	one, two, several := is(len(chosen) == 1), is(len(chosen) == 2), is(len(chosen) > 1)
	enabled, disabled := is(!first.Disabled), is(first.Disabled)
	return []screen.Action{
		{Name: "Edit together", Needs: screen.Needs(write, named, several), Run: func() { f.together().Open(chosen) }},
		{Name: "Add to groups…", Needs: screen.Needs(write, users), Run: func() { f.people().AddGroups(chosen...) }},
		{Name: "Add aliases…", Needs: screen.Needs(write, users), Run: func() { f.people().AddAliases(chosen...) }},
		{Name: "Apply a role…", Needs: screen.Needs(write, users), Run: func() { f.roles.AskWhich(chosen) }},
		{Name: "Add members…", Needs: screen.Needs(write, groups, one, living), Run: func() { f.people().AddMembers(first) }},
		{Name: "Compare", Needs: screen.Needs(named, two, living), Run: func() { f.compare.Show(first, chosen[1]) }},
		{Name: "Export as a sheet…", Needs: screen.Needs(named), Run: func() { f.sheets.ExportChosen(chosen) }},
		{Name: "Export the documents…", Run: func() { f.transfer.Export(chosen) }},
		screen.Separator,
		{Name: "Copy…", Needs: screen.Needs(write, named, one, living), Run: func() { f.create.Like(first) }},
		{Name: "Copy the IDs", Needs: screen.Needs(named), Run: func() { f.copyIDs(chosen) }},
		{Name: "History…", Needs: screen.Needs(one), Run: func() { f.history.Show(first) }},
		screen.Separator,
		{Name: "Suspend…", Needs: screen.Needs(write, users, one, living, enabled), Run: func() { f.people().Suspend(first) }},
		{Name: "Resume…", Needs: screen.Needs(write, users, one, living, disabled), Run: func() { f.people().Resume(first) }},
		{Name: "Retire…", Needs: screen.Needs(write, named, one, living), Run: func() { f.people().Retire(first) }},
	}
}

// copyIDs puts IDs on the clipboard, one a line, as the pickers take them.
func (f *features) copyIDs(chosen []workspace.Entry) {
	ids := make([]string, len(chosen))
	for i, e := range chosen {
		ids[i] = e.Ref.ID
	}
	f.screen.App.Clipboard().SetContent(strings.Join(ids, "\n"))
	f.screen.Notify(look.Count(len(ids), "ID") + " copied.")
}
