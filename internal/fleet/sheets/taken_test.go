package sheets

import (
	"testing"

	"mcadmin/internal/exchange"
	"mcadmin/internal/practice"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/workspace"
)

func TestASecondImportOfAFileBringsOnlyItsNewEdits(t *testing.T) {
	server, w := fx.Serve(t, practice.Options{}), station(t)
	fx.Check(t, w.Configure(t.Context(), map[workspace.Key]string{"cms": server.Root}))
	session := fx.Must(exchange.Connect(t.Context(), w, nil))
	defer session.Close()
	push := func() {
		fx.Must(session.Push(t.Context(), fx.Must(w.Records(t.Context(), workspace.Filter{Pending: true})), exchange.PushOptions{}))
		fx.State(t, w, e1, workspace.Synced)
	}
	push()
	g, roster := users(t, w), members(t, w).set(e2, "priority", "5")
	untouched := g.file(t)
	accepted(t, w, g.set(e1, "User priority", "33").set(e1, "Groups", south.ID).file(t), request{})
	accepted(t, w, roster.file(t), request{})
	push()
	unchanged(t, w, untouched, request{}).says(t, "(User priority): the cell is as it was exported", "(Groups): the cell is as")

	fx.Edit(t, w, e1, "Priority=10", groups+"+="+north.ID, groups+"-="+south.ID)
	fx.Edit(t, w, north, "-"+memberPath(e2, "user-priority"))
	push()
	accepted(t, w, g.set(e1, "Name", "Pump 1").set(e1, "User priority", "33.00").file(t), request{}).says(t, "took this edit already")
	fx.Want(t, w, e1, name, "Pump 1")
	fx.Want(t, w, e1, "Priority", "10")
	fx.Want(t, w, e1, groups, north.ID)
	unchanged(t, w, roster.file(t), request{})
}

func TestALaterExportWithTheSameValuesIsAnotherFile(t *testing.T) {
	w := station(t)
	for range 2 {
		accepted(t, w, users(t, w).set(e1, "User priority", "33").file(t), request{})
		fx.Want(t, w, e1, "Priority", "33")
		fx.Edit(t, w, e1, "Priority=10")
	}
}

func TestAnImportThatWasUndoneOrDiscardedCanBeMadeAgain(t *testing.T) {
	w := pulled(t, station(t))
	fx.Edit(t, w, e1, "ProfileName=An earlier draft")
	file := users(t, w).set(e1, "User priority", "33").file(t)
	step := func(step workspace.Step) {
		_, _, err := w.TakeStep(t.Context(), step)
		fx.Check(t, err)
	}
	again := func(want string) {
		t.Helper()
		accepted(t, w, file, request{})
		fx.Want(t, w, e1, "Priority", want)
	}
	again("33")
	step(workspace.Undo)
	again("33")
	update(t, w, func(tx *workspace.Tx) error { return tx.Revert(e1) })
	again("33")
	step(workspace.Undo)
	step(workspace.Redo)
	fx.Edit(t, w, e1, "Priority=10", "ProfileName=A later draft")
	again("10")
}
