package fleet_test

import (
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/checks"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/fleet/questions"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

func ask(t *testing.T, w *workspace.Workspace, user model.Ref, action, target string) (questions.Verdict, string) {
	t.Helper()
	user.Index = model.AnyIndex
	answer := fx.Must(questions.Can(t.Context(), w, questions.Question{User: user, Action: action, Target: target}))
	var texts []string
	for _, reason := range answer.Reasons {
		if reason.Verdict == answer.Verdict {
			texts = append(texts, reason.Text)
		}
	}
	return answer.Verdict, strings.Join(texts, " ")
}

func wantAnswer(t *testing.T, w *workspace.Workspace, user model.Ref, action, target string, want questions.Verdict, words string) {
	t.Helper()
	if got, why := ask(t, w, user, action, target); got != want || !strings.Contains(why, words) {
		t.Errorf("%s %s: %s, because: %s", action, target, got, why)
	}
}

// editBothSides makes some edits as the window does, and returns the warnings.
func editBothSides(t *testing.T, w *workspace.Workspace, ref model.Ref, edits ...string) (warnings string) {
	t.Helper()
	w.OnWarnings(func(heard []string) { warnings = strings.Join(heard, " ") })
	_, _, err := editing.Edit(t.Context(), w, ref, fx.Edits(ref.Kind, edits...))
	fx.Check(t, err)
	return warnings
}

func hasFinding(t *testing.T, w *workspace.Workspace, rule model.Rule) bool {
	return slices.ContainsFunc(fx.Must(checks.Validate(t.Context(), w)), func(p workspace.Problem) bool { return p.Rule == rule })
}

func TestAllAnswersFollowARulesPeriod(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		w := small(t)
		period := func(permission string) []string {
			at := func(hours time.Duration) string { return time.Now().Add(hours * time.Hour).UTC().Format(time.RFC3339) }
			return []string{permission + "=false", "ruleset+=drill", "rule[drill]/actions/" + permission + "=true",
				"rule[drill]/conditions/validity/from=" + at(1), "rule[drill]/conditions/validity/until=" + at(2)}
		}
		fx.Edit(t, w, engine, period("allow-emergency-group-call")...)
		fx.Edit(t, w, west, period("allow-MCPTT-emergency-call")...)
		reader := fx.Must(workspace.Open(t.Context(), w.Path(), workspace.Options{ReadOnly: true}))
		defer func() { fx.Check(t, reader.Close()) }()
		permission := fx.Must(fleet.FindPermission("allow-emergency-group-call"))
		for _, want := range []bool{false, true, false} {
			verdict, _ := ask(t, reader, engine, questions.EmergencyCall, west.ID)
			got := map[string]bool{
				"get":      fx.Must(reader.Document(t.Context(), engine)).Get(permission).Bool(),
				"can":      verdict == questions.Yes,
				"who-can":  slices.Contains(workspace.Refs(fx.Must(questions.WhoCan(t.Context(), reader, permission))), engine),
				"members":  slices.Contains(fx.Must(questions.Members(t.Context(), reader, west.ID))[0].May, "Make emergency calls"),
				"findings": !hasFinding(t, reader, checks.RuleTargetBarred),
			}
			for source, holds := range got {
				if holds != want {
					t.Errorf("at %s, %s says %t", time.Now(), source, holds)
				}
			}
			time.Sleep(time.Hour)
		}
	})
}

func TestAFixedTargetIsTheOnlyOne(t *testing.T) {
	w, south := small(t), fx.Group("Fire South")
	fx.Put(t, w, fx.New(south, "allow-MCPTT-emergency-call=true", "allow-imminent-peril-call=true", "allow-MCPTT-emergency-alert=true"))
	editBothSides(t, w, south, "list+="+engine.ID)
	for action, target := range map[string]string{
		questions.EmergencyCall: groupTarget,
		questions.PerilCall:     "ImminentPerilCall/MCPTTGroupInitiation/entry",
		questions.Alert:         "MCPTT-group-call/EmergencyAlert/entry",
	} {
		wantAnswer(t, w, engine, action, south.ID, questions.Yes, "")
		fx.Edit(t, w, engine, target+"="+west.ID, target+"/@entry-info=DedicatedGroup")
		wantAnswer(t, w, engine, action, south.ID, questions.No, "Fire West")
		wantAnswer(t, w, engine, action, west.ID, questions.Yes, "")
	}
}

func TestNoCallStartsBelowTheMinimum(t *testing.T) {
	for _, minimum := range []string{"on-network-minimum-number-to-start", "on-network-minimum-number-of-affiliated-members"} {
		w := small(t)
		fx.Edit(t, w, west, minimum+"=3")
		wantAnswer(t, w, engine, questions.GroupCall, west.ID, questions.No, "needs 3 members")
		wantAnswer(t, w, engine, questions.Alert, west.ID, questions.Yes, "")
		if !hasFinding(t, w, checks.RuleMinimumToStart) {
			t.Errorf("%s is no finding", minimum)
		}
	}
}

func TestATemporaryGroupHasTheMembersOfThoseItJoins(t *testing.T) {
	w, south, flood, loner := small(t), fx.Group("Fire South"), fx.Group("Flood"), fx.User("Patrol 1")
	fx.Put(t, w, fx.New(loner), fx.New(south),
		fx.New(flood, "on-network-temporary/constituent-MCPTT-group-IDs+="+west.ID+" "+south.ID, "on-network-minimum-number-to-start=2"))
	members := fx.Must(questions.Members(t.Context(), w, flood.ID))
	if len(members) != 2 || members[0].Through != west.ID || len(fx.Must(questions.Constituents(t.Context(), w, flood.ID))) != 2 {
		t.Errorf("%+v", members)
	}
	wantAnswer(t, w, engine, questions.GroupCall, flood.ID, questions.Yes, "member of Fire West")
	wantAnswer(t, w, loner, questions.GroupCall, flood.ID, questions.No, "not a member")
	chosen := fx.Must(editing.InGroup(t.Context(), w, workspace.Filter{}, flood.ID))
	if len(fx.Must(questions.Groups(t.Context(), w, engine.ID))) != 2 || len(chosen.IDs) != 2 || hasFinding(t, w, checks.RuleMinimumToStart) {
		t.Errorf("its members are not counted everywhere: %v", chosen.IDs)
	}
}

func TestPreselectingClearsTheOtherProfile(t *testing.T) {
	w, second := small(t), model.Ref{Kind: model.KindProfile, ID: engine.ID, Index: 2}
	fx.Put(t, w, fx.New(second, "Pre-selected-indication=true"))
	editBothSides(t, w, engine, "Pre-selected-indication=true", "ProfileName=Day")
	fx.Want(t, w, second, "Pre-selected-indication", "false")
	_, _, err := w.TakeStep(t.Context(), workspace.Undo)
	fx.Check(t, err)
	fx.Want(t, w, second, "Pre-selected-indication", "true")
	fx.Want(t, w, engine, "Pre-selected-indication", "false")
}

func TestARuleThatNamesALeavingMember(t *testing.T) {
	w := small(t)
	fx.Edit(t, w, west, "ruleset+=lead", "rule[lead]/conditions/identity/one+="+medic.ID+" "+engine.ID, "rule[lead]/actions/join-handling=true")
	if warning := editBothSides(t, w, medic, groups+"-="+west.ID); !strings.Contains(warning, "“lead” still names "+medic.ID) {
		t.Errorf("warned of %q", warning)
	}
	if !hasFinding(t, w, "rule-names-non-member") {
		t.Error("it is no finding")
	}
	_, _, err := editing.Edit(t.Context(), w, engine, editing.OutOfRules{Edit: fx.Edits(engine.Kind, groups+"-="+west.ID)})
	fx.Check(t, err)
	fx.Want(t, w, west, "rule[lead]/conditions/identity/one", medic.ID)
}

func TestRetiringTheOnlyCallerWarns(t *testing.T) {
	w, patrol := small(t), fx.User("Patrol 1")
	fx.Put(t, w, fx.New(patrol, "allow-private-call=true", "allow-private-call-to-any-user=true"))
	wantAnswer(t, w, patrol, questions.PrivateCall, medic.ID, questions.No, "Users who can call")
	var warnings []string
	w.OnWarnings(func(heard []string) { warnings = heard })
	fx.Check(t, w.Update(t.Context(), "Retire", func(tx *workspace.Tx) error { return editing.ChangeID(tx, engine.ID, "") }))
	if !strings.Contains(strings.Join(warnings, " "), "anybody may now call") {
		t.Errorf("warned of %q", warnings)
	}
	wantAnswer(t, w, patrol, questions.PrivateCall, medic.ID, questions.Yes, "an empty list restricts nobody")
}

func TestAnotherSpellingIsTheSamePerson(t *testing.T) {
	w, loud := small(t), strings.Replace(engine.ID, "example.org", "EXAMPLE.org", 1)
	fx.Edit(t, w, west, "list-="+engine.ID, "list+="+loud)
	if found := fx.Must(checks.Check(t.Context(), w)); len(found) > 0 {
		t.Errorf("%+v", found)
	}
	wantAnswer(t, w, model.Ref{Kind: model.KindProfile, ID: "SIP:" + engine.ID[4:]}, questions.GroupCall, strings.Replace(west.ID, ".org", ".ORG", 1), questions.Yes, "")
	editBothSides(t, w, west, "list-="+engine.ID)
	fx.Want(t, w, engine, groups, "")
}

func TestSearchIgnoresAccents(t *testing.T) {
	w := fx.Workspace(t)
	fx.Put(t, w, fx.New(engine, "MCPTTUserID/display-name=İtfaiye Ünal Łęczna"))
	for _, text := range []string{"unal", "ÜNAL", "leczna", "itfaiye"} {
		if fx.Must(w.Count(t.Context(), workspace.Filter{Text: text})) != 1 {
			t.Errorf("%s is not found", text)
		}
	}
}
