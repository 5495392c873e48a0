package ui

import (
	"regexp"
	"testing"

	"mcadmin/internal/practice"
	fx "mcadmin/internal/testkit/fixture"
)

const homeSearch = "Search users, groups, aliases, devices and settings"

func TestHomeListsTheWorstFirstAndLeadsToARemedyInTwoClicks(t *testing.T) {
	w := pullAll(t, fx.Serve(t, practice.Options{}, fx.Example()...))
	fx.Put(t, w, fx.New(fx.User("Recruit 1"), "MCPTTUserID/display-name=Recruit 1"))
	u := open(t, w)
	order := regexp.MustCompile(`1 user has no working emergency button.*Recruit 1.*works only in part.*Engine 4.*findings.*1 draft is not on the server`)
	if !order.MatchString(u.words()) {
		t.Fatalf("Home says: %s", u.words())
	}
	u.sees("Refreshed just now", "Recent changes")
	u.follow("Engine 4")
	u.sees("An emergency call does not reach", "“Make emergency group calls” is off")
	u.press("Allow")
	u.sees("An emergency call goes to")
	fx.Want(t, w, engine4, emergencyElement, "true")
	u.menu("Back")
	u.sees("2 drafts are not on the server", "Allow “Make emergency group calls” for Engine 4")
	u.sees("1 user has an emergency button that works only in part", "Patrol 39")
	u.press("Show")
	u.sees("Users who have no working emergency button", "1 user")
	u.row("Recruit 1")
	u.press("Show all")
	u.sees("201 users")
}

func TestOneSearchLeadsToUsersGroupsAliasesAndSettings(t *testing.T) {
	_, w := county(t)
	fx.Edit(t, w, fx.User("Engine 9"), "MCPTTUserID/display-name=Ünal")
	u := open(t, w)
	u.submit(homeSearch, "unal")
	u.sees("Ünal", "Emergency button")
	u.menu("Home")
	u.sees("Needs attention")
	u.submit(homeSearch, "fire dispatch")
	u.sees("Who can talk")
	u.menu("Home")
	u.submit(homeSearch, "harbour patrol")
	u.sees("Marine 1")
	u.menu("Home")
	u.fill(homeSearch, "make panic group calls")
	u.click(emergency)
	u.submit("Whose", fx.User("Engine 5").ID)
	if !u.box(emergency).Checked {
		t.Error("the setting of another user is shown")
	}
}

func TestANameWithoutAFontGetsAHint(t *testing.T) {
	w := fx.Workspace(t)
	fx.Put(t, w, fx.New(engine4, "MCPTTUserID/display-name=Löschzug Ω"))
	u := open(t, w)
	u.menu("Users")
	u.seesNo("no font")
	fx.Edit(t, w, engine4, "MCPTTUserID/display-name=\U00012F90\U00012F91") // a script for which hardly any font exists
	u.menu("Users")
	u.sees("no font for the Cypro Minoan script", "stored and pushed correctly")
}

func TestAClickOnHomeLeadsToTheSearch(t *testing.T) {
	w := fx.Workspace(t)
	fx.Put(t, w, fx.New(engine4))
	u := open(t, w)
	u.click("Home")
	u.seesNo("Back")
	if u.window.Canvas().Focused() != u.entry(homeSearch) {
		t.Error("the search box does not have the keyboard")
	}
}
