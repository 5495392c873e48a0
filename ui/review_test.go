package ui

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2/widget"

	"mcadmin/forms/look"
	"mcadmin/internal/launch"
	fx "mcadmin/internal/testkit/fixture"
)

func TestASupervisorReviewsAndCanChangeNothing(t *testing.T) {
	server, w := county(t)
	fx.Edit(t, w, engine4, emergencyElement+"=true")
	u := startOn(t, blankApp(), launch.Request{Path: w.Path(), ReadOnly: true})
	u.menu("Review")
	u.fill("Search groups", "marine unit")
	u.sees("Marine Unit: 12 members", "Marine 1  ·  First responder  ·  priority 10")
	u.press("Sign off…")
	u.submit("Note", "Against the roster")
	u.sees("Against the roster")
	u.press("Who can…?")
	u.fill("Search permissions", "allow-request-remote-initiated-ambient-listening")
	u.sees("2 users", "Patrol 23")
	u.press("Can this user…?")
	u.submit("User", "nobody 9")
	u.sees("“nobody 9” is not the whole name of one user")
	u.submit("User", "engine 1")
	u.seesNo("Engine 10") // which was suggested until Enter
	u.submit("User", "engine 7")
	u.submit("Target", "fireground 2")
	u.sees("No | ")
	u.next = filepath.Join(t.TempDir(), "report.html")
	u.press("Report…")
	u.press("Save…")
	if report := string(fx.Must(os.ReadFile(u.next))); !strings.Contains(report, "Against the roster") {
		t.Error("the report lacks the mark")
	}

	u.next = ""
	before := fx.Must(w.Stamp(t.Context()))
	for _, item := range u.menuItems() {
		if !slices.Contains([]string{"Quit", "Open the demo", "Refresh from the server", "Sign out", "Undo", "Redo"}, item.Label) {
			u.openUser("engine 4")
			u.menu(item.Label)
			for look.CloseTopDialog(u.window.Canvas()) {
			}
		}
	}
	u.openUser("engine 4")
	u.tickSetting(emergency)
	u.menu("Changes")
	u.submit("Comment", "")
	if fx.Must(w.Stamp(t.Context())) != before || fx.Value(server.Holds(engine4), emergencyElement) != "false" {
		t.Error("something was written")
	}

	fx.Edit(t, w, fx.Group("Marine Unit"), "list+="+engine4.ID)
	u.menu("Review")
	u.press("Membership")
	u.sees("reviewed", "Once this workspace's draft is pushed: Engine 4 joined.")
}

func TestARequestGoesFromASupervisorToAnAdministratorAndBack(t *testing.T) {
	server, w := county(t)
	watch := fx.Workspace(t, "cms", server.Root, "author", "Watch", "read-only", "true")
	file, marine := filepath.Join(t.TempDir(), "team.xml"), fx.Group("Marine Unit")
	s := open(t, watch)
	s.menu("Pull…")
	s.press("Everything in the server's directory")
	s.menu("Review")
	s.fill("Search groups", "marine unit")
	s.click("Marine 2")
	s.press("Ask to remove")
	s.sees("Give the administrator a reason")
	s.submit("Reason", "Moved inland")
	s.press("Ask to add…")
	s.submit("User to add", "engine 4")
	s.submit("Reason", "Boat crew")
	s.sees("removal asked for", "Add Engine 4 to Marine Unit", "It has all that the directory lists")
	s.press("Sign off…")
	s.press("Sign off")
	s.next = file
	s.menu("Export the team's file…")

	a := open(t, w)
	a.next = file
	a.menu("Import the team's file…")
	a.sees("1 sign-off, 2 requests")
	a.escape()
	a.menu("Review")
	a.press("Requests")
	a.sees("2 open requests", "Moved inland")
	a.press("Accept…")
	a.press("Apply to 2 documents")
	a.click("Add Engine 4 to Marine Unit")
	a.press("Decline…")
	a.submit("Reason", "Not trained")
	a.push("Push 2 drafts")
	if strings.Contains(fx.Value(server.Holds(marine), "list"), fx.User("Marine 2").ID) {
		t.Error("the server still has the member")
	}
	a.menu("Export the team's file…")

	s.menu("Import the team's file…")
	s.escape()
	s.menu("Home")
	s.sees("2 requests of yours have been answered", "Add Engine 4 to Marine Unit. Declined by", "Not trained")
	s.menu("Review")
	s.press("Timer…")
	find(s, "the interval", func(choice *look.Select) bool { return choice.Name == "How often" }).SetSelected("Every hour")
	s.press("Set")
	s.sees("Colleagues have changed Marine 2, Marine Unit.", "lapsed", "Since the sign-off: Marine 2 left.")
	s.press("Sign off…")
	s.press("Sign off")
	s.sees("reviewed")
	s.press("Requests")
	s.sees("done", "declined", "Not trained")
	s.seesNo("Accept")
	s.menu("Home")
	s.seesNo("been answered")
}

func TestAnAdministratorEditsTheMatrix(t *testing.T) {
	_, w := county(t)
	u := open(t, w)
	u.menu("Review")
	u.press("Users by groups")
	u.fill("Users", engine4.ID)
	u.fill("Groups", "marine unit")
	u.tick("Edit")
	table := find(u, "the matrix", func(*widget.Table) bool { return true })
	for _, member := range []bool{true, false} {
		table.Select(widget.TableCellID{})
		u.wait()
		profile, group := fx.Must(w.Document(t.Context(), engine4)), fx.Must(w.Document(t.Context(), fx.Group("Marine Unit")))
		listed := strings.Contains(fx.Value(profile, "OnNetwork/MCPTTGroupInfo"), "marine-unit")
		if listed != member || strings.Contains(fx.Value(group, "list"), engine4.ID) != member {
			t.Errorf("the membership is not %v on both sides", member)
		}
	}
}
