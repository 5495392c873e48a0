package forms

import (
	"testing"

	"fyne.io/fyne/v2"

	"mcadmin/forms/look"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/model"
)

const engineID, medicID = "sip:e1@example.org", "sip:m1@example.org"

func dialogOf(t *testing.T, f *Form) fyne.CanvasObject {
	t.Helper()
	top := f.options.Window.Canvas().Overlays().Top()
	if top == nil {
		t.Fatal("nothing was asked")
	}
	return top
}

func TestANewRuleStartsFromMembers(t *testing.T) {
	f, source := show(t, fx.New(fx.Group("North")))
	press(t, controlOf(t, f, "ruleset/rule").object, "Add a rule…")
	press(t, dialogOf(t, f), "Add rule")
	if got := fx.Value(source.doc, "rule[members-2]/conditions/is-list-member"); got != "true" {
		t.Errorf("the rule reaches strangers:\n%s", source.doc.Bytes())
	}
}

func TestARuleForNamedUsersNeedsOne(t *testing.T) {
	f, source := show(t, fx.New(fx.Group("North")))
	press(t, controlOf(t, f, "ruleset/rule").object, "Add a rule…")
	dialog := dialogOf(t, f)
	find(t, dialog, func(*look.Select) bool { return true }).SetSelectedIndex(int(reachNamed))
	press(t, dialog, "Add rule")
	says(t, dialog, "at least one user")
	find(t, dialog, func(*look.Entry) bool { return true }).SetText(engineID)
	press(t, dialog, "Add rule")
	if got := fx.Value(source.doc, "rule[named-users]/conditions/identity/one"); got != engineID || source.edits != 1 {
		t.Errorf("%d edits name %q", source.edits, got)
	}
}

func TestRemovingAMemberOffersTheRules(t *testing.T) {
	for unname, want := range map[bool]string{true: "members", false: "members lead"} {
		f, source := show(t, fx.New(fx.Group("North"), "list+="+engineID+" "+medicID, "ruleset+=lead", "rule[lead]/conditions/identity/one+="+engineID))
		f.ShowSection("Members")
		members := f.view.(*listView)
		members.pick(0, look.PickToggle)
		press(t, members.content, "Remove")
		dialog := dialogOf(t, f)
		says(t, dialog, "The rule “lead” names "+engineID)
		find(t, dialog, func(*look.Check) bool { return true }).SetChecked(unname)
		press(t, dialog, "Remove")
		if got := fx.Value(source.doc, "ruleset"); got != want || fx.Value(source.doc, "list") != medicID {
			t.Errorf("the rules are %q, want %q", got, want)
		}
	}
}

func TestARemovalThatDoesMoreAsksFirst(t *testing.T) {
	const callers, named = "IncomingPrivateCallList/PrivateCallURI", "rule[lead]/conditions/identity/one"
	for _, c := range []struct {
		doc        *model.Document
		list, says string
	}{
		{fx.New(fx.User("Medic 1"), callers+"+="+engineID), callers, "anybody may now call"},
		{fx.New(fx.Group("North"), "ruleset+=lead", named+"+="+engineID), named, "“lead” names nobody else"},
	} {
		f, source := show(t, c.doc)
		press(t, controlOf(t, f, c.list).object, "")
		says(t, dialogOf(t, f), c.says)
		press(t, dialogOf(t, f), "Cancel")
		if source.edits != 0 {
			t.Error("it was removed all the same")
		}
	}
}
