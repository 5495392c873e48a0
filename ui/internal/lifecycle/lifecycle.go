// Package lifecycle discards, deletes and renames documents.
package lifecycle

import (
	"cmp"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/nav"
	"mcadmin/ui/internal/parts"
	"mcadmin/ui/internal/pick"
	"mcadmin/ui/internal/preview"
	"mcadmin/ui/internal/screen"
	"mcadmin/ui/internal/store"
)

// Actions end or rename a document.
type Actions struct {
	Screen  *screen.Screen
	Store   *store.Store
	Go      nav.Navigator
	Names   *pick.Directory
	Preview *preview.Previewer
}

// Delete marks a document for deletion.
func (a *Actions) Delete(e workspace.Entry) {
	a.Store.Update("Delete "+e.Title(), func(tx *workspace.Tx) error { return tx.Delete(e.Ref) }, func() {
		a.Screen.Notify("Deleted here; nothing leaves the server until you push. Ctrl+Z takes it back.")
	})
}

// AskNewID changes the ID of a user or group, and every reference to it. The suggestion may be empty.
func (a *Actions) AskNewID(e workspace.Entry, suggested string) {
	id := look.NewEntry("New ID", "")
	id.Load(cmp.Or(suggested, e.Ref.ID))
	a.Screen.Ask("Change the ID of "+e.Title(), "Preview", func() error {
		to, err := a.Names.FreeID(id.Text, e.Ref.Kind)
		if err == nil {
			a.changeID(e.Ref, to)
		}
		return err
	}, parts.Labelled("New ID", id, "Every document in the workspace that names the old one follows.")).SubmitOn(id)
}

func (a *Actions) changeID(ref model.Ref, to string) {
	renamed := ref
	renamed.ID = to
	a.Preview.Show("Change "+ref.ID+" to "+to, func(tx *workspace.Tx, _ work.Progress) error {
		return editing.ChangeID(tx, ref.ID, to)
	}, func() { a.Go.OpenDocument(renamed, model.Field{}) })
}
