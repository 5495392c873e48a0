package sheets

import (
	"strings"
	"testing"

	"mcadmin/internal/fleet/editing"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

var pump1, pump2, farNorth = fx.User("pump 1"), fx.User("pump 2"), fx.Group("far north")

func rename(t *testing.T, w *workspace.Workspace, from, to model.Ref) {
	t.Helper()
	update(t, w, func(tx *workspace.Tx) error { return editing.ChangeID(tx, from.ID, to.ID) })
}

func TestAnExportedRowFollowsItsUserToANewID(t *testing.T) {
	w := station(t)
	g := users(t, w).set(e1, "User priority", "20").set(e2, "User priority", "30").set(e2, "user", pump2.ID)
	rename(t, w, e1, fx.User("between"))
	rename(t, w, fx.User("between"), pump1)
	rename(t, w, e2, pump2)
	fx.Edit(t, w, pump2, emergency+"=false")
	if o := accepted(t, w, g.file(t), request{}).says(t, e1.ID+" is taken for "+pump1.ID); o.changed != 2 {
		t.Errorf("%d changed:\n%s", o.changed, o.said)
	}
	fx.Want(t, w, pump1, "Priority", "20")
	fx.Want(t, w, pump2, "Priority", "30")
	fx.Want(t, w, pump2, emergency, "false")
	unchanged(t, w, g.file(t), request{})
	accepted(t, w, []byte("user\n"+e1.ID+"\n"), request{}).says(t, "the one who had that ID is now "+pump1.ID)
}

func TestARowFollowsUndoAndRedoOfARenaming(t *testing.T) {
	w := station(t)
	g := users(t, w)
	rename(t, w, e1, pump1)
	later := users(t, w)
	_, _, err := w.TakeStep(t.Context(), workspace.Undo)
	fx.Check(t, err)
	unchanged(t, w, later.file(t), request{}).says(t, pump1.ID+" is taken for "+e1.ID)
	rename(t, w, e1, pump1)
	accepted(t, w, g.set(e1, "User priority", "20").file(t), request{})
	fx.Want(t, w, pump1, "Priority", "20")
}

func TestARowIsNotFollowedToSomebodyElse(t *testing.T) {
	w := station(t)
	file := users(t, w).set(e1, "User priority", "20").file(t)
	rename(t, w, e1, pump1)
	retire(t, w, pump1)
	rename(t, w, e2, pump1)
	refused(t, w, file, request{}).says(t, "was edited, but that is not in the workspace now")

	w = station(t)
	rename(t, w, e1, pump1)
	fx.Put(t, w, fx.New(e1, "Priority=10"))
	accepted(t, w, file, request{}).says(t, "and not to "+pump1.ID)
	fx.Want(t, w, pump1, "Priority", "10")
}

func TestCellsFollowARenamedGroup(t *testing.T) {
	const heading = "Emergency group call target › Group ID"
	w := station(t)
	accepted(t, w, users(t, w).set(e2, heading, north.ID).file(t), request{})
	g := users(t, w).set(e1, "Groups", "").set(e2, "Groups", ids(north, south)).set(e3, "Groups", north.ID).set(e2, heading, south.ID)
	rename(t, w, north, farNorth)
	accepted(t, w, g.file(t), request{})
	fx.Want(t, w, e1, groups, "")
	fx.Want(t, w, e2, groups, ids(farNorth, south))
	fx.Want(t, w, farNorth, "list", ids(e2, e3))
	if got := users(t, w).keep(heading)[2][0]; got != south.ID {
		t.Errorf("the target is %q", got)
	}
}

func TestARosterFollowsItsGroupAndItsMembers(t *testing.T) {
	w, joiner := station(t), fx.User("e4")
	g := members(t, w).set(e1, "priority", "5")
	rename(t, w, north, farNorth)
	rename(t, w, e1, pump1)
	rename(t, w, e2, pump2)
	fx.Edit(t, w, farNorth, "list+="+joiner.ID)
	accepted(t, w, g.file(t), removing).says(t, north.ID+" is taken for "+farNorth.ID)
	fx.Want(t, w, farNorth, "list", ids(pump1, pump2, joiner))
	fx.Want(t, w, farNorth, memberPath(pump1, "user-priority"), "5")
	accepted(t, w, append(g.without(e2), []string{north.ID, e3.ID}).file(t), removing)
	fx.Want(t, w, farNorth, "list", ids(pump1, joiner, e3))
}

func TestARenamedUserIsMissingOnlyIfTheirRowWasDeleted(t *testing.T) {
	w := station(t)
	g := users(t, w)
	rename(t, w, e1, pump1)
	rename(t, w, e2, pump2)
	unchanged(t, w, g.file(t), suspending())
	accepted(t, w, g.without(e2).file(t), suspending())
	fx.Want(t, w, pump1, "Status", "true")
	fx.Want(t, w, pump2, "Status", "false")
}

func TestAnOldIDInACompleteListIsAClash(t *testing.T) {
	w, how := station(t), suspending()
	rename(t, w, e1, pump1)
	file := []byte("user\n" + strings.ReplaceAll(ids(e1, e2, e3), " ", "\n"))
	refused(t, w, file, how).says(t, "is now "+pump1.ID)
	how.Prefer = WorkspaceSide
	unchanged(t, w, file, how)
	how.Prefer = SheetSide
	accepted(t, w, file, how)
	fx.Want(t, w, e1, "Status", "true")
	fx.Want(t, w, pump1, "Status", "false")
}
