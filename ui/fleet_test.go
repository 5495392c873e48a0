package ui

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"fyne.io/fyne/v2/test"

	"mcadmin/forms/look"
	"mcadmin/internal/launch"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/workspace"
	"mcadmin/model"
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
	for _, a := range u.shell.menus.actions {
		if a.run != nil && a.name != "Quit" && a.name != "Open the demo" && a.name != "Refresh from the server" && a.name != "Sign out" {
			u.openUser("engine 4")
			u.menu(a.name)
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

func TestTwoHundredUsersAreEditedTogetherAndOneUndoTakesItBack(t *testing.T) {
	_, w := county(t)
	u, label := open(t, w), model.TableOf(model.KindProfile).MustField("allow-regroup").Row().Label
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

func TestARosterIsImportedAndPushed(t *testing.T) {
	server, w := county(t)
	u := open(t, w)
	u.next = filepath.Join(t.TempDir(), "roster.csv")
	fx.Check(t, os.WriteFile(u.next, []byte("Group;Member;Priority\r\nsip:harbour@example.org;sip:engine-4@example.org;900\r\n"), 0o600))
	u.menu("Import a sheet…")
	u.press("Preview")
	u.sees("Nothing was changed", "row 2")
	u.press("Close")
	fx.Check(t, os.WriteFile(u.next, []byte("Group;Member;Priority\r\nsip:harbour@example.org;sip:engine-4@example.org;90\r\n"), 0o600))
	u.menu("Import a sheet…")
	u.press("Preview")
	u.press("Apply to 2 documents")
	u.push("Push 2 drafts")
	if fx.Value(server.Holds(fx.Group("Harbour")), "list/entry["+engine4.ID+"]/user-priority") != "90" || !strings.Contains(fx.Value(server.Holds(engine4), "OnNetwork/MCPTTGroupInfo"), "harbour") {
		t.Error("the server lacks the membership")
	}
}

func TestAFindingIsFixedAndAUserRetired(t *testing.T) {
	_, w := county(t)
	u := open(t, w)
	u.openUser("engine 7")
	u.sees("Problems: 1 warning")
	u.press("Fix")
	if !strings.Contains(fx.Value(fx.Must(w.Document(t.Context(), fx.User("Engine 7"))), "OnNetwork/MCPTTGroupInfo"), "fireground-2") {
		t.Error("the group was not added")
	}
	u.menu("Retire, with every reference…")
	u.press("Apply to 6 documents")
	fx.State(t, w, fx.User("Engine 7"), workspace.Deleted)
}

func TestARoleIsSavedAppliedAndDriftedFrom(t *testing.T) {
	_, w := county(t)
	u := open(t, w)
	u.openUser("battalion 1")
	u.menu("Save as a role…")
	u.submit("Name of the role", "Officer")
	u.fill("Search users", "hazmat")
	u.press("Choose all")
	u.press("Apply a role…")
	u.press("Preview")
	u.press("Apply to 4 documents")
	fx.Edit(t, w, fx.User("Hazmat 2"), "allow-regroup=false")
	u.menu("Review")
	u.press("Roles")
	u.sees("Drifted from it: 1", "Hazmat 2")
}
