package ui

import (
	"testing"

	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/model"
)

func TestAMovedServerIsShownAgainAndAConflictIsSettled(t *testing.T) {
	server, w := county(t)
	fx.Edit(t, w, engine4, "Priority=20", emergencyElement+"=true")
	fx.Edit(t, w, fx.User("Engine 5"), "Priority=20")
	fx.Check(t, server.Edit(t.Context(), engine4, fx.Edits(model.KindProfile, "Priority=30", "allow-regroup=true")))
	fx.Check(t, server.Edit(t.Context(), fx.User("Engine 5"), fx.Edits(model.KindProfile, "allow-regroup=true")))
	u := open(t, w)
	u.push("Push 2 drafts")
	u.sees("look again", "What somebody else changed meanwhile")
	if fx.Value(server.Holds(fx.User("Engine 5")), "Priority") != "10" {
		t.Error("a merge that nobody had seen was pushed")
	}
	u.press("Resolve…")
	u.sees("Before either of you | 10 | Mine | 20", "The server's | 30", "Merged by itself")
	u.fill("A third value for User priority", "25")
	u.leave()
	u = open(t, w)
	u.push("Resolve…")
	u.press("Finish")
	u.press("Push 2 drafts")
	if doc := server.Holds(engine4); fx.Value(doc, "Priority")+fx.Value(doc, emergencyElement)+fx.Value(doc, "allow-regroup") != "25truetrue" {
		t.Errorf("%s", doc.Bytes())
	}
}
