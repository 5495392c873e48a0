package ui

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2/test"

	"mcadmin/forms/look"
	"mcadmin/internal/launch"
	fx "mcadmin/internal/testkit/fixture"
)

func TestASupervisorReviewsAndCanChangeNothing(t *testing.T) {
	server, w := county(t)
	fx.Edit(t, w, engine4, emergencyElement+"=true")
	u := startOn(t, test.NewApp(), launch.Request{Path: w.Path(), ReadOnly: true})
	u.menu("Review")
	u.fill("Search groups", "marine unit")
	u.sees("Marine Unit: 12 members", "Marine 1  ·  First responder  ·  priority 10")
	u.press("Mark as reviewed…")
	u.submit("Note", "Against the roster")
	u.sees("Against the roster")
	u.press("Who can…?")
	u.fill("Search permissions", "allow-request-remote-initiated-ambient-listening")
	u.sees("2 users", "Patrol 23")
	u.press("Can this user…?")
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
		if !slices.Contains([]string{"Quit", "Open the demo", "Refresh from the server", "Sign out"}, item.Label) {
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
	u.sees("lapsed", "joins with the draft")
}
