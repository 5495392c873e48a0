package ui

import (
	"strings"
	"testing"

	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/workspace"
)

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

func TestATakenIDIsToldWhileTyping(t *testing.T) {
	w := fx.Workspace(t)
	fx.Put(t, w, fx.New(engine4))
	u := open(t, w)
	u.press("New user…")
	u.fill("Name", "Engine 4")
	u.sees("has that ID already")
	u.fill("Name", "Engine 41")
	u.seesNo("has that ID already")
}
