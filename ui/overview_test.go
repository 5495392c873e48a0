package ui

import (
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

func TestEveryNameIsALinkAndBackRetracesTheSteps(t *testing.T) {
	_, w := county(t)
	u := open(t, w)
	u.overview("engine 7")
	u.follow("Fire Control 1")
	u.sees("sip:fire-control-1@example.org  ·  County Fire")
	u.press("Voice")
	u.press("Overview")
	u.clickCell("Fire Command", 0)
	u.sees("14 members can talk.")
	u.press("Members")
	u.clickCell("Battalion 2", 0)
	u.sees("Island Commander")
	earlier := []string{"Click a priority", "sip:fire-control-1@example.org", "no: not on the radio", "Emergency | State", "Needs attention"}
	for _, words := range earlier {
		u.menu("Back")
		u.sees(words)
	}
}

func TestAUsersGroupsAreEditedInPlace(t *testing.T) {
	_, w := county(t)
	u, engine7 := open(t, w), fx.User("Engine 7")
	u.overview("engine 7")
	u.press("Join")
	u.editCell("Fireground 2", 1, "Priority", "77")
	if got := u.cells("Fireground 2"); got != "Fireground 2|77|First responder|no|yes" {
		t.Errorf("the row is %s", got)
	}
	fx.Want(t, w, fx.Group("Fireground 2"), "list/entry["+engine7.ID+"]/user-priority", "77")
	u.rightClick("Fireground 2", "Affiliate at sign-in")
	u.rightClick("Fireground 1", "Leave the group")
	fx.Want(t, w, engine7, "ImplicitAffiliations", fx.Group("Fire Dispatch").ID+" "+fx.Group("Fireground 2").ID)
	if strings.Contains(fx.Value(fx.Must(w.Document(t.Context(), fx.Group("Fireground 1"))), "list"), engine7.ID) {
		t.Error("the group keeps the member")
	}
}

func TestAPersonHasATabForEachOfTheirDocuments(t *testing.T) {
	w := fx.Workspace(t)
	video := model.Ref{Kind: fleet.ProfileKind(model.MCVideo), ID: engine4.ID, Index: 1}
	second := model.Ref{Kind: engine4.Kind, ID: engine4.ID, Index: 2}
	fx.Put(t, w, fx.New(engine4, "Priority=7"), fx.New(second, "Priority=8"), fx.New(video))
	u := open(t, w)
	u.overview("engine")
	u.sees("Voice, Video", "Overview | Voice | Video | Devices")
	u.press("Video")
	if shown := u.shell.navigator.editor().Record.Ref; shown != video {
		t.Errorf("the form shows %s", shown)
	}
	u.press("Voice")
	find(u, "Profile", func(s *look.Select) bool { return s.Name == "Profile" }).SetSelected("Profile 2")
	u.wait()
	u.findSetting("user priority")
	if text := u.entry("User priority").Text; text != "8" {
		t.Errorf("the second profile shows %q", text)
	}
	u.shell.features.create.ForUser(workspace.Entry{Ref: engine4}, fleet.ProfileKind(model.MCData))
	u.wait()
	u.sees("Overview | Voice | Video | Data | Devices")
	u.menu("Delete this document")
	u.sees("Overview | Voice | Video | Devices", "Emergency button")
}

func TestAGroupSaysWhoIsBarredAndWhoReliesOnIt(t *testing.T) {
	_, w := county(t)
	u := open(t, w)
	u.menu("Groups")
	u.submit("Search groups", "police dispatch")
	u.sees("69 members can talk.", "1 member cannot. | Patrol 40", "It is the emergency target of 70 users")
	u.sees("Patrol 40 is suspended.")
	u.seesNo("Enable")
	u.follow("and 66 more")
	u.sees("Police Dispatch: It is the emergency target of 70 users", "70 users")
}

func TestASuspendedUserWithADraftStillSaysDisabled(t *testing.T) {
	_, w := county(t)
	fx.Edit(t, w, fx.User("Patrol 40"), "Priority=20")
	u := open(t, w)
	u.overview("patrol 40")
	u.sees("disabled, edited")
}

func TestEnterAddsAService(t *testing.T) {
	w := fx.Workspace(t)
	fx.Put(t, w, fx.New(engine4))
	u := open(t, w)
	u.overview("engine")
	u.press("Add a service…")
	u.window.Canvas().Focused().TypedKey(&fyne.KeyEvent{Name: fyne.KeyReturn})
	u.wait()
	u.sees("Overview | Voice | Video")
}

func TestAPageThatWasOutOfViewFollowsLightAndDark(t *testing.T) {
	_, w := county(t)
	fx.Edit(t, w, engine4, "Priority=20")
	u := open(t, w)
	visit := func() (texts []canvas.Text) {
		for _, show := range []func(){func() { u.menu("Changes") }, func() { u.overview("engine 4") }, func() { u.press("Voice") }} {
			show()
			for _, object := range u.visible() {
				if text, ok := object.(*canvas.Text); ok && text.Text != "" {
					texts = append(texts, canvas.Text{Text: text.Text, Color: text.Color})
				}
			}
		}
		u.menu("Home")
		return texts
	}
	u.menu("Light")
	visit()
	dark := theme.Color(theme.ColorNameForeground)
	u.menu("Dark")
	texts := visit()
	for i := range texts {
		if texts[i].Color == dark {
			t.Errorf("%q is dark on a dark panel", texts[i].Text)
		}
	}
}

func TestUndoActsOnWhatIsInFrontOfTheUser(t *testing.T) {
	_, w := county(t)
	u := open(t, w)
	u.openUser("engine 4")
	u.tickSetting(emergency)
	u.menu("Search")
	test.Type(u.entry("Search users"), "medic")
	u.wait()
	u.menu("Undo")
	if text := u.entry("Search users").Text; text == "medic" {
		t.Error("the typing was not undone")
	}
	fx.Want(t, w, engine4, emergencyElement, "true")

	u.overview("medic 3")
	u.menu("Undo")
	u.sees("is not a change of Medic 3")
	fx.Want(t, w, engine4, emergencyElement, "true")
	u.press("Undo")
	fx.Want(t, w, engine4, emergencyElement, "false")
}
