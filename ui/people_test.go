package ui

import (
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"mcadmin/forms/look"
	"mcadmin/internal/catalogue"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/fleet/questions"
	"mcadmin/internal/fleet/roles"
	"mcadmin/internal/practice"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// counted is a user whose clicks and typed values are counted.
type counted struct {
	*user
	clicks, typed int
}

func (c *counted) press(label string) {
	c.t.Helper()
	c.clicks++
	c.user.press(label)
}

// apply presses the main button of a preview.
func (c *counted) apply() {
	c.t.Helper()
	c.press(find(c.user, "Apply", func(b *look.Button) bool { return strings.HasPrefix(b.Text, "Apply") }).Text)
}

func (c *counted) click(title string) {
	c.t.Helper()
	c.clicks++
	c.user.click(title)
}

// choose opens a choice and picks from it, which is two clicks.
func (c *counted) choose(name, option string) {
	c.t.Helper()
	c.clicks += 2
	box := find(c.user, name, func(s *look.Select) bool { return s.Name == name })
	if !slices.Contains(box.Options, option) {
		c.t.Fatalf("%q is not among %q", option, box.Options)
	}
	box.SetSelected(option)
	c.wait()
}

// fill types a value. Putting the cursor there is a click, unless it is there already.
func (c *counted) fill(name, text string) {
	c.t.Helper()
	c.typed++
	if c.window.Canvas().Focused() != c.entry(name) {
		c.clicks++
	}
	c.user.fill(name, text)
}

func (c *counted) within(clicks, typed int) {
	c.t.Helper()
	c.t.Logf("%d clicks, %d typed", c.clicks, c.typed)
	if c.clicks > clicks || c.typed > typed {
		c.t.Errorf("it took %d clicks and %d typed values, and may take %d and %d", c.clicks, c.typed, clicks, typed)
	}
}

func (u *user) pasteInto(name, text string) {
	u.t.Helper()
	clipboard := test.NewClipboard()
	clipboard.SetContent(text)
	u.entry(name).TypedShortcut(&fyne.ShortcutPaste{Clipboard: clipboard})
	u.wait()
}

// typeInto replaces an entry's text key by key, with the cursor in it.
func (u *user) typeInto(name, text string) {
	u.t.Helper()
	entry := u.entry(name)
	u.window.Canvas().Focus(entry)
	entry.TypedShortcut(&fyne.ShortcutSelectAll{})
	test.Type(entry, text)
	u.wait()
}

func (u *user) openAt(ref model.Ref, path string) {
	u.t.Helper()
	u.shell.navigator.OpenDocument(ref, model.TableOf(ref.Kind).MustField(path))
	u.wait()
}

func wantAble(t *testing.T, w *workspace.Workspace, who model.Ref, action, target string, want questions.Verdict) {
	t.Helper()
	if answer := fx.Must(questions.Can(t.Context(), w, questions.Question{User: who, Action: action, Target: target})); answer.Verdict != want {
		t.Errorf("%s %s %s: %v", who, action, target, answer.Reasons)
	}
}

func saveFirefighter(t *testing.T, w *workspace.Workspace) {
	usual := fx.Must(w.List(t.Context(), workspace.Filter{Category: workspace.Users, IDs: []string{fx.User("Engine 1").ID, fx.User("Engine 2").ID}}))
	role := catalogue.Role{Name: "Firefighter", Terms: fx.Must(roles.Common(t.Context(), w, usual, nil))}
	fx.Check(t, w.Update(t.Context(), "Save a role", func(tx *workspace.Tx) error { return roles.Save(tx, role) }))
}

func TestANewUserGetsAWorkingRadioInSixClicks(t *testing.T) {
	for name, start := range map[string]func(*counted){
		"basic": func(c *counted) {
			c.sees("Tick a group")
			c.click("Fire Dispatch")
		},
		"like another": func(c *counted) {
			c.choose("Start from", "Like another user")
			c.fill("Like", "Engine 8")
		},
		"from a role": func(c *counted) { c.choose("Start from", "Role: Firefighter") },
	} {
		t.Run(name, func(t *testing.T) {
			_, w := county(t)
			saveFirefighter(t, w)
			c := &counted{user: open(t, w)}
			c.press("New user…")
			c.fill("Name", "Engine 99")
			start(c)
			c.sees("Can talk on Fire Dispatch")
			c.press("Create…")
			c.apply()
			c.within(6, 2)
			made := fx.User("Engine 99")
			wantAble(t, w, made, questions.Alert, fx.Group("Fire Dispatch").ID, questions.Yes)
			wantAble(t, w, fx.User("Fire Control 1"), questions.PrivateCall, made.ID, questions.Yes)
			c.sees("Engine 99", "Emergency button")
		})
	}
}

func TestALostRadioIsSuspendedInFourClicksAndNothingElseIsPushed(t *testing.T) {
	server, w := county(t)
	fx.Edit(t, w, engine4, "ProfileName=Unfinished")
	profiles := fx.Must(w.List(t.Context(), workspace.Filter{Category: workspace.Users, EveryService: true, IDs: []string{engine4.ID}}))
	c := &counted{user: open(t, w)}
	c.fill("Search users, groups, aliases, devices and settings", "Engine 4")
	c.click("Engine 4")
	c.press("Suspend…")
	c.press("Suspend and push now")
	c.within(4, 1)
	c.sees("Engine 4 is suspended on the server")
	for _, profile := range profiles {
		if doc := server.Holds(profile.Ref); fx.Value(doc, "Status") != "false" || fx.Value(doc, "ProfileName") == "Unfinished" {
			t.Errorf("the server has:\n%s", doc.Bytes())
		}
	}
	fx.Want(t, w, engine4, "ProfileName", "Unfinished")
	c.press("Resume…")
	c.press("Resume, push later")
	fx.Want(t, w, engine4, "Status", "true")
}

func TestASuspensionThatDidNotGoSaysThatTheRadioStillWorks(t *testing.T) {
	const works = "Engine 4 is not suspended on the server yet, so the radio still works."
	server, w := county(t)
	u := open(t, w)
	u.submit(homeSearch, "engine 4")
	plugIn := server.Unplug()
	u.press("Suspend…")
	u.press("Suspend and push now")
	u.sees(works)
	u.escape()
	u.sees(works, "Push now", "With the draft, nothing works")
	plugIn()
	u.menu("Home")
	u.sees("1 user is not suspended on the server yet")
	u.press("Push now")
	u.seesNo("not suspended")
	if fx.Value(server.Holds(engine4), "Status") != "false" {
		t.Error("the server has the radio enabled")
	}
}

func TestRetiringATargetAsksForASuccessor(t *testing.T) {
	_, w := county(t)
	c := &counted{user: open(t, w)}
	c.openUser("Fire Control 1")
	c.clicks += 2
	c.menu("Retire, with every reference…")
	c.sees("Fire Control 1 is the target of 69 users")
	c.user.press("Preview")
	c.sees("Choose a user from this workspace")
	c.window.Canvas().Focus(c.entry("Successor")) // where it was before the refused attempt
	c.fill("Successor", "Fire Control 2")
	c.press("Preview")
	c.apply()
	c.within(4, 1)
	fx.State(t, w, fx.User("Fire Control 1"), workspace.Deleted)
	fx.Want(t, w, engine4, "PrivateEmergencyAlert/entry/uri-entry", fx.User("Fire Control 2").ID)
}

func TestThePreviewOffersASuccessorUntilEverybodyHasATarget(t *testing.T) {
	const alertTarget = "PrivateEmergencyAlert/entry/uri-entry"
	_, w := county(t)
	u := open(t, w)
	u.overview("Fire Control 1")
	u.menu("Retire, with every reference…")
	u.tick("Nobody succeeds; leave those targets empty")
	u.press("Preview")
	u.sees("69 users lose their emergency target, Fire Control 1")
	u.press("Choose a successor…")
	u.submit("Successor", "Fire Control 2")
	u.sees("Fire Control 2 loses their emergency target, Fire Control 1")
	u.seesNo("reach nobody", "is left without", "loses its target", "is empty")
	u.press("Choose a successor…")
	u.submit("Successor", "Fire Control 3")
	u.seesNo("Choose a successor…")
	u.applyPreview()
	fx.Want(t, w, engine4, alertTarget, fx.User("Fire Control 2").ID)
	fx.Want(t, w, fx.User("Fire Control 2"), alertTarget, fx.User("Fire Control 3").ID)
}

func TestThePlanOffersASuccessorForWhomTheDraftsRemove(t *testing.T) {
	control := fx.User("Fire Control 1")
	for _, c := range []struct {
		remove            func(*workspace.Tx) error
		successor, action string
	}{
		{func(tx *workspace.Tx) error { return editing.Retire(tx, control.ID, "") }, "Police Control 1", questions.EmergencyPrivateCall},
		{func(tx *workspace.Tx) error { return tx.Delete(control) }, "Police Control 1", questions.PrivateAlert},
		{func(tx *workspace.Tx) error { return editing.Retire(tx, fx.Group("Fire Dispatch").ID, "") }, "Police Dispatch", questions.EmergencyCall},
	} {
		_, w := county(t)
		fx.Check(t, w.Update(t.Context(), "Remove", c.remove))
		u := open(t, w)
		u.menu("Changes")
		u.press("Choose a successor…")
		u.submit("Successor", c.successor)
		u.applyPreview()
		u.seesNo("Choose a successor…")
		wantAble(t, w, fx.User("Engine 5"), c.action, practice.ExampleID(c.successor), questions.Yes)
	}
}

func TestThePickerTakesPastedNamesAndWritesThem(t *testing.T) {
	_, w := county(t)
	u, group := open(t, w), fx.Group("Fire Dispatch")
	u.openAt(group, "list")
	u.press("Choose…")
	u.pasteInto("Search, or paste names", "patrol 1\r\nPatrol 2, Patrol 999\nEngine 4\nPatrol 3 <"+fx.User("Patrol 3").ID+">\n")
	u.sees("No user is called “Patrol 999”", "3 ticked")
	u.press("Cancel")
	u.press("Keep editing")
	u.press("Add 3")
	fx.Want(t, w, group, "list/entry["+fx.User("Patrol 2").ID+"]/display-name", "Patrol 2")
	fx.Want(t, w, fx.User("Patrol 2"), "OnNetwork/MCPTTGroupInfo/entry["+group.ID+"]/display-name", "Fire Dispatch")
}

func TestATargetIsSavedOnlyWhenItNamesSomebody(t *testing.T) {
	const target, path = "Group alert target", "MCPTT-group-call/EmergencyAlert/entry"
	_, w := county(t)
	u := open(t, w)
	u.openAt(engine4, path+"/uri-entry")
	u.typeInto(target, "sip:fire-we")
	u.menu("Changes")
	u.sees("Leave this unsaved?", "sip:fire-we")
	u.press("Keep editing")
	fx.State(t, w, engine4, workspace.Synced)
	u.typeInto(target, "fire west")
	u.menu("Changes")
	fx.Want(t, w, engine4, path+"/uri-entry", fx.Group("Fire West").ID)
	fx.Want(t, w, engine4, path+"/display-name", "Fire West")
}

func TestANewNameFollowsIntoGroupsInOneStep(t *testing.T) {
	_, w := county(t)
	u := open(t, w)
	u.openAt(engine4, "MCPTTUserID/display-name")
	u.typeInto("Name", "Pump 4")
	u.window.Canvas().FocusNext()
	u.wait()
	fx.Want(t, w, fx.Group("Fire Dispatch"), "list/entry["+engine4.ID+"]/display-name", "Pump 4")
	u.window.Canvas().Unfocus()
	u.menu("Undo")
	u.sees("No drafts")
}

func TestEditTogetherKeepsItsInputAndItsUndoToItself(t *testing.T) {
	_, w := county(t)
	fx.Edit(t, w, fx.User("Patrol 1"), "ProfileName=Earlier")
	u := open(t, w)
	u.menu("Users")
	u.fill("Search users", "county fire")
	u.clickCell("Name", tickColumn)
	u.press("Edit together")
	u.fill("Find a setting", "user priority")
	u.typeInto("User priority", "7")
	u.sees("1 change waiting")
	u.entry("User priority").TypedKey(&fyne.KeyEvent{Name: fyne.KeyBackspace})
	u.sees("Where they differ")
	u.typeInto("User priority", "77")
	u.press("Cancel")
	u.sees("1 change waiting for")
	u.press("Keep editing")
	u.menu("Undo")
	u.sees("Where they differ")
	fx.Want(t, w, fx.User("Patrol 1"), "ProfileName", "Earlier")
}

func TestCompareCopiesAcrossEitherWay(t *testing.T) {
	_, w := county(t)
	u := open(t, w)
	u.openUser("Engine 4")
	u.menu("Compare with another…")
	u.submit("Compare with", "Battalion 1")
	u.fill("Find a difference", "user priority")
	u.press("←")
	fx.Want(t, w, engine4, "Priority", fx.Value(fx.Must(w.Document(t.Context(), fx.User("Battalion 1"))), "Priority"))
	u.fill("Find a difference", "fire commander")
	u.press("→")
	wantAble(t, w, fx.User("Battalion 1"), questions.ActivateAlias, "sip:fire-commander@roles.example.org", questions.No)
	for range 3 {
		u.menu("Undo")
	}
	u.press("Close")
	u.sees("No drafts")
}

func TestTheAliasesPageKeepsBothSidesInStep(t *testing.T) {
	const safety, rescue = "sip:safety-officer@roles.example.org", "sip:rescue-lead@roles.example.org"
	_, w := county(t)
	u := open(t, w)
	u.menu("Aliases")
	u.fill("Search aliases", "safety")
	u.press("Add to the catalogue")
	wantAble(t, w, fx.User("Ladder 3"), questions.ActivateAlias, safety, questions.Yes)
	u.press("New…")
	u.fill("Name", "Rescue Lead")
	u.fill("Who may take it", "Engine 4")
	u.press("Create")
	wantAble(t, w, engine4, questions.ActivateAlias, rescue, questions.Yes)
	test.TapAt(find(u, "Engine 4", func(t *look.Tile) bool { return t.Line.Title == "Engine 4" }), fyne.NewPos(10, 5))
	u.press("Remove")
	fx.State(t, w, engine4, workspace.Synced)
	fx.Want(t, w, model.Ref{Kind: model.KindService}, "functional-alias-entry["+rescue+"]/mcptt-user-list", "")
}
