package ui

import (
	"fmt"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet/editing"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/nav"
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

func TestThePlanWarnsAndThePushAsksFirst(t *testing.T) {
	server, w := county(t)
	fx.Edit(t, w, engine4, "Status=false")
	u := open(t, w)
	u.push("Push 1 draft")
	u.sees("Push 1 draft?", "Engine 4 is suspended")
	if fx.Value(server.Holds(engine4), "Status") == "false" {
		t.Fatal("it was pushed before the question was answered")
	}
	u.press("Push now")
	if fx.Value(server.Holds(engine4), "Status") != "false" {
		t.Error("it was not pushed")
	}
}

func TestLinkedDraftsAreDiscardedTogether(t *testing.T) {
	_, w := county(t)
	group := fx.Group("Fire Dispatch")
	fx.Edit(t, w, group, "owner=Night shift")
	_, _, err := editing.Edit(t.Context(), w, group, fx.Edits(group.Kind, "list-="+engine4.ID).Edits[0])
	fx.Check(t, err)
	u := open(t, w)
	u.menu("Changes")
	u.sees("Engine 4 leaves Fire Dispatch")
	u.click("Engine 4")
	u.press("Discard")
	u.sees("also changed 1 other document: Fire Dispatch")
	u.press("Discard in all")
	fx.State(t, w, engine4, workspace.Synced)
	if doc := fx.Must(w.Document(t.Context(), group)); !strings.Contains(fx.Value(doc, "list"), engine4.ID) || fx.Value(doc, "owner") != "Night shift" {
		t.Errorf("%s", doc.Bytes())
	}
}

func TestAPushIsTakenBackFromTheHistory(t *testing.T) {
	server, w := county(t)
	engine5 := fx.User("Engine 5")
	fx.Edit(t, w, engine4, "Priority=20")
	fx.Edit(t, w, engine5, "Priority=20")
	u := open(t, w)
	u.push("Push 2 drafts")
	fx.Check(t, server.Edit(t.Context(), engine5, fx.Edits(model.KindProfile, "ProfileName=Night")))
	u.menu("History of the workspace…")
	u.sees("What led to this push")
	u.press("Take back this whole push…")
	u.sees("2 users: User priority: 20 → 10")
	u.press("Apply to 2 documents")
	fx.Want(t, w, engine4, "Priority", "10")
	fx.State(t, w, engine5, workspace.Edited)
}

func TestEscapeGivesALinkedDraftItsTickBack(t *testing.T) {
	w, north := fx.Workspace(t), fx.Group("north")
	fx.Put(t, w, fx.New(engine4), fx.New(north))
	fx.Check(t, w.Update(t.Context(), "Join", func(tx *workspace.Tx) error { return editing.Join(tx, []string{engine4.ID}, []string{north.ID}) }))
	u := open(t, w)
	u.menu("Changes")
	untick := func() {
		test.TapAt(find(u, "the draft", func(t *look.Tile) bool { return t.Line.Detail == engine4.ID }), fyne.NewPos(10, 5))
		u.wait()
	}
	untick()
	u.escape()
	u.sees("Push 2 drafts")
	untick()
	u.press("Only this one")
	u.sees("Push 1 draft")
}

func TestOfManyDraftsTheFirstShowAtOnceAndAllArePushed(t *testing.T) {
	w := fx.Workspace(t)
	var groups []*model.Document
	for n := range 500 {
		groups = append(groups, fx.New(fx.Group(fmt.Sprint("Crew ", n))))
	}
	fx.Put(t, w, groups...)
	u := open(t, w)
	u.shell.navigator.Show(nav.Changes)
	u.until(func() bool { return strings.Contains(u.words(), "Reading the drafts…") })
	u.sees("sip:crew-0@example.org")
	u.seesNo("Push 50 drafts")
	u.wait()
	u.sees("Push 500 drafts", "500 groups are new")
}
