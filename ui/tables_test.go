package ui

import (
	"strings"
	"testing"

	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// The columns of the table of users, and of members.
const (
	userType, userPriority     = 3, 4
	memberPriority, memberType = 3, 4
)

func TestATableSortsByAnyColumnBothWays(t *testing.T) {
	_, w := county(t)
	fx.Edit(t, w, fx.User("Medic 7"), "Priority=255")
	fx.Edit(t, w, fx.User("Traffic 2"), "Priority=9")
	u := open(t, w)
	u.menu("Users")
	for _, step := range []struct {
		column int
		first  string
	}{{userPriority, "Traffic 2"}, {userPriority, "Medic 7"}, {0, "Ambulance Control 1"}, {0, "구급차 40"}} {
		u.clickCell("Name", step.column)
		if first := u.firstRow(); first != step.first {
			t.Errorf("by column %d, the first is %s", step.column, first)
		}
	}
}

func TestUntickingOneOfManyLeavesTheOthers(t *testing.T) {
	_, w := county(t)
	u := open(t, w)
	u.menu("Users")
	u.fill("Search users", "ladder")
	u.clickCell("Name", tickColumn)
	u.sees("12 users chosen")
	u.clickCell("Ladder 3", tickColumn)
	u.clickCell("Ladder 4", 1) // beside the tick
	u.sees("10 users chosen")
	u.fill("Search users", "hazmat")
	u.clickCell("Hazmat 1", tickColumn)
	u.sees("11 users chosen")
	u.rightClick("Hazmat 1", "Edit together")
	u.sees("11 users")
}

func TestAUserCreatedDuringASearchIsShownInTheList(t *testing.T) {
	_, w := county(t)
	u, recruit := open(t, w), fx.User("Recruit 1")
	u.overview("medic")
	fx.Put(t, w, fx.New(recruit, "MCPTTUserID/display-name=Recruit 1"))
	u.shell.navigator.OpenDocument(recruit, model.Field{}) // as the dialogs do
	u.wait()
	if !u.row("Recruit 1").Line.Open || u.entry("Search users").Text != "medic" {
		t.Error("the row is not marked, or the search is lost")
	}
	u.fill("Search users", "")
	u.shell.navigator.OpenUser(fx.User("Traffic 9").ID)
	u.wait()
	u.row("Traffic 8")
}

func TestAUsersTypeAndPriorityAreEditedInPlace(t *testing.T) {
	_, w := county(t)
	u := open(t, w)
	u.menu("Users")
	u.fill("Search users", "engine 4")
	u.editCell("Engine 4", userType, "Type", "Supervisor")
	u.editCell("Engine 4", userPriority, "Priority", "high")
	u.sees("Escape keeps the old value")
	u.menu("Groups")
	u.sees("“high” cannot be saved as Priority")
	u.press("Cancel")
	u.submit("Priority", "40")
	fx.Want(t, w, engine4, "Priority", "40")
	fx.Want(t, w, engine4, "ParticipantType", "Supervisor")
	u.clickCell("Engine 4", userPriority)
	u.fill("Priority", "41")
	u.menu("Groups") // leaving keeps it
	fx.Want(t, w, engine4, "Priority", "41")
}

func TestMembersAreEditedOneByOneAndTogether(t *testing.T) {
	_, w := county(t)
	u, group := open(t, w), fx.Group("Marine Unit")
	entry := func(name, field string) string { return "list/entry[" + fx.User(name).ID + "]/" + field }
	u.openGroup("marine unit")
	u.press("Members")
	u.press("Hide the list")
	u.editCell("Marine 2", memberType, "Type", "Coxswain")
	fx.Want(t, w, group, entry("Marine 2", "participant-type"), "Coxswain")
	u.clickCell("Name", memberPriority)
	u.clickCell("Name", memberPriority)
	if first := u.firstRow(); !strings.HasPrefix(first, "Police Control") {
		t.Errorf("the highest priority is that of %s", first)
	}
	u.fill("Search members", "marine")
	u.clickCell("Name", tickColumn)
	u.press("Set priority…")
	u.submit("Priority", "")
	u.sees("cancel to leave theirs as they are")
	u.submit("Priority", "30")
	fx.Want(t, w, group, entry("Marine 4", "user-priority"), "30")
	fx.Want(t, w, group, entry("Police Control 1", "user-priority"), "200")
	u.press("Untick")
	u.rightClick("Marine 3", "Let them only listen")
	u.rightClick("Marine 4", "Remove from the group")
	if got := u.cells("Marine 3") + " " + u.cells("Marine 4"); !strings.Contains(got, "listens only") || !strings.HasSuffix(got, "leaves") {
		t.Errorf("the rows are %s", got)
	}
	fx.State(t, w, fx.User("Marine 4"), workspace.Edited)
}
