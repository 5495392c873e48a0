package ui

import (
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet/editing"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/workspace"
)

func TestUndoAndRedoOutlastARestart(t *testing.T) {
	w := fx.Workspace(t)
	fx.Put(t, w, fx.New(engine4, "Priority=7"))
	u := open(t, w)
	u.openUser("engine")
	u.tickSetting(emergency)
	u.fill("Find a setting", "user priority")
	u.fill("User priority", "1")
	u.fill("User priority", "12")
	u.menu("Undo")
	if text := u.entry("User priority").Text; text != "7" {
		t.Errorf("after one undo the form shows %q", text)
	}
	u.leave()
	u = open(t, w)
	u.menu("Undo")
	fx.Want(t, w, engine4, emergencyElement, "false")
	u.menu("Redo")
	u.menu("Redo")
	fx.Want(t, w, engine4, emergencyElement, "true")
	fx.Want(t, w, engine4, "Priority", "12")
}

func TestNewCopyDeleteAndRestoreFromTheHistory(t *testing.T) {
	w := fx.Workspace(t)
	fx.Put(t, w, fx.New(engine4, "Priority=7"))
	u := open(t, w)
	u.openUser("engine")
	u.menu("New from this one…")
	u.submit("Name", "Engine 4")
	u.sees("has that ID already")
	u.submit("Name", "Löschzug 9")
	u.applyPreview()
	fx.Want(t, w, fx.User("loschzug 9"), "Priority", "7")
	u.menu("Delete this document")
	fx.State(t, w, fx.User("loschzug 9"), workspace.Gone)
	u.menu("History of the workspace…")
	u.press("Restore this version as a draft")
	fx.Want(t, w, fx.User("loschzug 9"), "MCPTTUserID/display-name", "Löschzug 9")
}

func TestTheHistoryNamesUsers(t *testing.T) {
	w := fx.Workspace(t)
	fx.Put(t, w, fx.New(engine4, "MCPTTUserID/display-name=Pump"), fx.New(fx.User("Engine 5"), "MCPTTUserID/display-name=Tender"))
	fx.Check(t, w.Update(t.Context(), "Suspend "+engine4.ID, func(tx *workspace.Tx) error { return editing.Suspend(tx, engine4.ID) }))
	u := open(t, w)
	u.menu("History of the workspace…")
	u.sees("Suspend Pump", "· Pump")
	u.seesNo("sip:")
	test.TapAt(find(u, "the import", func(t *look.Tile) bool { return fx.Says(t.Line.Detail, "2 documents") }), fyne.NewPos(60, 5))
	u.wait()
	u.click("Tender")
}
