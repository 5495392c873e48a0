package ui

import (
	"fyne.io/fyne/v2"

	"mcadmin/internal/fleet"
	"mcadmin/internal/kinds"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/screen"
)

// documentActions are about the document in the editor. They are in the Edit menu, and behind the editor's More.
func (f *features) documentActions() []screen.Action {
	is := func(otherwise string, holds func(workspace.Record) bool) screen.Need {
		return screen.When(func() bool { return f.navigator.editor() != nil && holds(f.navigator.editor().Record) }, otherwise)
	}
	write := f.store.Writable
	shown := is("Open a document first.", func(workspace.Record) bool { return true })
	named := is("Open a user or a group first.", func(r workspace.Record) bool {
		category := workspace.CategoryOf(r.Ref.Kind)
		return r.Head != 0 && (category == workspace.Users || category == workspace.Groups)
	})
	copyable := is("Open a user, a group or a device configuration first.", func(r workspace.Record) bool {
		return r.Head != 0 && workspace.CategoryOf(r.Ref.Kind) != workspace.System && kinds.Checked(r.Ref.Kind)
	})
	person := is("Open a user first.", func(r workspace.Record) bool {
		return r.Head != 0 && workspace.CategoryOf(r.Ref.Kind) == workspace.Users
	})
	user := is("Open a user first.", func(r workspace.Record) bool { return r.Head != 0 && r.Ref.Kind == model.KindProfile })
	enabled := is("Open a user who is enabled first.", func(r workspace.Record) bool {
		return r.Head != 0 && fleet.IsProfile(r.Ref.Kind) && !r.Disabled
	})
	disabled := is("Open a user who is suspended first.", func(r workspace.Record) bool {
		return r.Head != 0 && fleet.IsProfile(r.Ref.Kind) && r.Disabled
	})
	drafted := is("This document has no draft to discard.", func(r workspace.Record) bool {
		return r.InConflict || r.Head != r.Reference() && r.Reference() != 0
	})
	with := func(run func(workspace.Entry)) func() { return func() { run(f.navigator.editor().Record.Entry) } }
	saveRole := func() { f.roles.AskSave(f.navigator.editor().Document().Clone()) }
	groups := func(e workspace.Entry) { f.review.ShowGroupsOf(e.Ref.ID, e.Title()) }
	export := func(e workspace.Entry) { f.transfer.Export([]workspace.Entry{e}) }
	bundle := func(e workspace.Entry) { f.devices.Bundle(e.Ref.ID, "") }
	rename := func(e workspace.Entry) { f.lifecycle.AskNewID(e, "") }
	return []screen.Action{
		{Name: "New from this one…", Shortcut: screen.Ctrl(fyne.KeyD), Needs: screen.Needs(write, copyable), Run: with(f.newLike)},
		{Name: "Another profile for this user", Needs: screen.Needs(write, user), Run: with(f.create.AddProfile)},
		{Name: "Add video, data or location…", Needs: screen.Needs(write, person), Run: with(f.create.AskForUser)},
		{Name: "Save as a role…", Needs: screen.Needs(write, user), Run: saveRole},
		{Name: "History…", Shortcut: screen.Ctrl(fyne.KeyH), Needs: screen.Needs(shown), Run: with(f.history.Show)},
		{Name: "This user's groups…", Needs: screen.Needs(user), Run: with(groups)},
		{Name: "Compare with another…", Needs: screen.Needs(named), Run: with(f.compare.Ask)},
		{Name: "Export this document…", Needs: screen.Needs(shown), Run: with(export)},
		{Name: "Bundle for this user's radio…", Needs: screen.Needs(person), Run: with(bundle)},
		screen.Separator,
		{Name: "Suspend…", Needs: screen.Needs(write, enabled), Run: with(f.people().Suspend)},
		{Name: "Resume…", Needs: screen.Needs(write, disabled), Run: with(f.people().Resume)},
		{Name: "Discard the draft", Needs: screen.Needs(write, drafted), Run: with(f.lifecycle.Discard)},
		{Name: "Change ID…", Needs: screen.Needs(write, named), Run: with(rename)},
		{Name: "Retire, with every reference…", Needs: screen.Needs(write, named), Run: with(f.people().Retire)},
		{Name: "Delete this document", Needs: screen.Needs(write, shown), Run: with(f.lifecycle.Delete)},
	}
}

func (f *features) newLike(other workspace.Entry) {
	if workspace.CategoryOf(other.Ref.Kind) == workspace.Devices {
		f.devices.Like(other)
	} else {
		f.create.Like(other)
	}
}
