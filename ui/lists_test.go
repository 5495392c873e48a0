package ui

import (
	"testing"

	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

func TestTwoHundredUsersAreEditedTogetherAndOneUndoTakesItBack(t *testing.T) {
	_, w := county(t)
	u, label := open(t, w), model.TableOf(model.KindProfile).MustField("allow-regroup").Row().Label
	u.menu("Users")
	u.press("Choose all")
	u.press("Edit together")
	u.fill("Find a setting", label)
	if !u.box(label).Partial {
		t.Error("it is not shown as mixed")
	}
	u.tick(label)
	u.fill("Find a setting", "profile name")
	u.fill("Profile name", "Winter")
	u.press("Preview…")
	fx.State(t, w, engine4, workspace.Synced)
	u.press("Apply to 200 documents")
	u.sees("200 drafts")
	changes := fx.Must(w.Compare(t.Context(), fx.Must(w.Record(t.Context(), engine4)).Base, fx.Must(w.Record(t.Context(), engine4)).Head))
	fx.Want(t, w, engine4, "allow-regroup", "true")
	if len(changes) != 2 {
		t.Errorf("%v", changes)
	}
	u.menu("Undo")
	u.sees("No drafts")
}
