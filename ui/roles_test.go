package ui

import (
	"strings"
	"testing"

	"mcadmin/forms/look"
	fx "mcadmin/internal/testkit/fixture"
)

func TestARoleIsSavedAppliedAndDriftedFrom(t *testing.T) {
	_, w := county(t)
	u := open(t, w)
	u.openUser("battalion 1")
	u.menu("Save as a role…")
	u.sees("Member of Fire Dispatch")
	u.submit("Name of the role", "Officer")
	u.menu("Review")
	u.press("Roles")
	u.press("Give to…")
	u.submit("Users to give it to", "hazmat 2")
	u.press("Preview")
	u.applyPreview()
	u.sees("Held by 1 user. Drifted from it: 0")
	fx.Edit(t, w, fx.User("Hazmat 2"), "allow-regroup=false")
	u.press("Roles")
	u.sees("Drifted from it: 1", "Hazmat 2", "exception")
}

func TestAProposedRoleIsEditedInTheFormAndPassedOn(t *testing.T) {
	_, w := county(t)
	u := open(t, w)
	u.menu("Review")
	u.press("Roles")
	u.press("Propose…")
	u.click("First responder, County Fire")
	u.submit("Name of the role", "Firefighter")
	u.sees("Drifted from it: 0")
	fx.State(t, w, fx.User("Engine 1"), "synced")

	fx.Edit(t, w, fx.User("Engine 2"), "allow-activate-emergency-alert=false")
	u.press("Edit the role…")
	u.press("Groups")
	u.press("Add groups…")
	u.fill("Search, or paste names", "marine unit")
	u.click("Marine Unit")
	u.press("Add 1")
	u.fill("Priority in Marine Unit", "300")
	u.press("Save the role")
	u.sees("255")
	u.fill("Priority in Marine Unit", "3")
	u.press("Voice")
	u.tickSetting(emergency)
	u.press("Save the role")
	u.applyPreview()
	fx.Want(t, w, fx.User("Engine 2"), emergencyElement, "false")
	fx.Want(t, w, fx.User("Engine 2"), "allow-activate-emergency-alert", "false")
	fx.Want(t, w, fx.Group("Marine Unit"), "list/entry["+fx.User("Engine 1").ID+"]/user-priority", "3")
	u.sees("Drifted from it: 1")
}

// applyPreview agrees to the preview that is open.
func (u *user) applyPreview() {
	u.t.Helper()
	u.press(find(u, "the preview's button", func(b *look.Button) bool { return strings.HasPrefix(b.Text, "Apply to ") }).Text)
}

func TestANewRoleIsTheOneInView(t *testing.T) {
	w := fx.Workspace(t)
	fx.Put(t, w, fx.New(engine4))
	u := open(t, w)
	u.menu("Review")
	u.press("Roles")
	for _, name := range []string{"Air crew", "Boat crew"} {
		u.press("New role…")
		u.tick("Send emergency alerts")
		u.submit("Name of the role", name)
	}
	u.press("Give to…")
	u.sees("Give the role Boat crew")
}

func TestTheRoleFormMarksAPermissionThatTheRoleSwitchesOff(t *testing.T) {
	w := fx.Workspace(t)
	fx.Put(t, w, fx.New(engine4))
	u := open(t, w)
	u.menu("Review")
	u.press("Roles")
	u.press("New role…")
	u.tick("Send emergency alerts")
	u.tick("Send emergency alerts")
	u.sees("changed")
	u.press("Revert")
	u.seesNo("changed")
	u.submit("Name of the role", "Visitor")
	u.sees("A role needs at least one setting")
}

func TestTypingReplacesTheNameSuggestedForARole(t *testing.T) {
	w := fx.Workspace(t)
	fx.Put(t, w, fx.New(engine4, "ParticipantType=Supervisor"))
	u := open(t, w)
	u.openUser("engine")
	u.menu("Save as a role…")
	name := u.entry("Name of the role")
	name.TypedRune('C')
	if name.Text != "C" {
		t.Errorf("the name is %q", name.Text)
	}
}
