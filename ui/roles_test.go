package ui

import (
	"testing"

	fx "mcadmin/internal/testkit/fixture"
)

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
