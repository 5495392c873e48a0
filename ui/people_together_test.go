package ui

import (
	"slices"
	"testing"

	"mcadmin/forms/look"
	"mcadmin/internal/catalogue"
	"mcadmin/internal/fleet/editing"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/workspace"
)

func TestTakingBackARetirementGivesTheRoleItsTargetAgain(t *testing.T) {
	_, w := county(t)
	leaver, heir := fx.User("Fire Control 1").ID, fx.User("Fire Control 3").ID
	wantInRole := func(id string) {
		t.Helper()
		role := fx.Must(workspace.FromTeam(t.Context(), w, (*catalogue.Catalogue).Roles))[0]
		if !slices.ContainsFunc(role.Terms, func(term catalogue.Term) bool { return term.Sort == catalogue.Setting && term.Value == id }) {
			t.Fatalf("the role does not name %s: %v", id, role.Terms)
		}
	}
	u := open(t, w)
	u.openUser("Engine 8")
	u.menu("Save as a role…")
	u.submit("Name of the role", "Firefighter")
	fx.Check(t, w.Update(t.Context(), "Retire", func(tx *workspace.Tx) error { return editing.Retire(tx, leaver, heir) }))
	wantInRole(heir)
	u.menu("Changes")
	u.sees("Emergency private call target › User ID")
	u.seesNo("users: Emergency private call target › Name")
	u.press("Push " + look.Count(len(fx.Must(w.Records(t.Context(), workspace.Filter{Pending: true}))), "draft"))
	u.press("Push now")
	push := fx.Must(w.LatestPush(t.Context()))
	fx.Check(t, w.Update(t.Context(), "Take back", func(tx *workspace.Tx) error { return tx.TakeBackPush(push) }))
	wantInRole(leaver)
	u.menu("Undo")
	wantInRole(heir)
}

func TestTheGroupsOfARoleAreTickedForANewUser(t *testing.T) {
	_, w := county(t)
	saveFirefighter(t, w)
	c := &counted{user: open(t, w)}
	c.press("New user…")
	c.choose("Start from", "Role: Firefighter")
	c.sees("Can talk on Fire Dispatch")
	c.click("Fire Dispatch")
	c.seesNo("Can talk on Fire Dispatch")
}

func TestCompareSaysWhatAnArrowDidAndUndoesItFromTheEmptySearch(t *testing.T) {
	_, w := county(t)
	u := open(t, w)
	u.openUser("Engine 4")
	u.menu("Compare with another…")
	u.submit("Compare with", "Battalion 1")
	u.fill("Find a difference", "user priority")
	u.press("←")
	u.sees("Engine 4: User priority: 10 → 100")
	u.fill("Find a difference", "")
	u.window.Canvas().Focus(u.entry("Find a difference"))
	u.menu("Undo")
	fx.Want(t, w, engine4, "Priority", "10")
}

func TestCancellingEditTogetherAsksAboutTextThatWasNotTaken(t *testing.T) {
	_, w := county(t)
	u := open(t, w)
	u.menu("Users")
	u.fill("Search users", "battalion")
	u.clickCell("Name", tickColumn)
	u.press("Edit together")
	u.fill("Find a setting", "user priority")
	u.fill("User priority", "high")
	u.press("Cancel")
	u.sees("Discard what you entered?")
}

func TestAClickOnHomeLeavesTheLastSearchBehind(t *testing.T) {
	_, w := county(t)
	u := open(t, w)
	u.submit(homeSearch, "fire dispatch")
	u.click("Home")
	u.sees("Needs attention")
}

func TestEveryMenuFitsTheSmallestWindow(t *testing.T) {
	const mostItems = 20 // at 720 pixels
	_, w := county(t)
	for _, menu := range open(t, w).window.MainMenu().Items {
		items := 0
		for _, item := range menu.Items {
			if !item.IsSeparator {
				items++
			}
		}
		if items > mostItems {
			t.Errorf("%s has %d items", menu.Label, items)
		}
	}
}
