package editing_test

import (
	"strings"
	"testing"

	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/fleet/questions"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

const commander = "sip:fire-commander@roles.example.org"

var (
	engineEight  = fx.User("Engine 8")
	fireDispatch = fx.Group("Fire Dispatch")
	voiceSystem  = fleet.SystemRef(model.MCPTT)
)

func exampleCounty(t *testing.T) *workspace.Workspace {
	w := fx.Workspace(t)
	fx.Put(t, w, fx.Example()...)
	return w
}

func do(t *testing.T, w *workspace.Workspace, change func(*workspace.Tx) error) (warnings string) {
	t.Helper()
	fx.Check(t, w.Update(t.Context(), "A change", func(tx *workspace.Tx) error {
		err := change(tx)
		warnings = strings.Join(tx.Warnings(), "\n")
		return err
	}))
	return warnings
}

func editBothSides(t *testing.T, w *workspace.Workspace, ref model.Ref, edit model.Edit) {
	t.Helper()
	_, _, err := editing.Edit(t.Context(), w, ref, edit)
	fx.Check(t, err)
}

func valueAt(t *testing.T, w *workspace.Workspace, ref model.Ref, field model.Field) string {
	t.Helper()
	return fx.Must(w.Document(t.Context(), ref)).Get(field).Text
}

func seatOf(user string, m mark.Mark) model.Field {
	return kinds.In(kinds.Field(model.KindGroup, mark.Members).Item(user), m)
}

func wantNoEdits(t *testing.T, w *workspace.Workspace) {
	t.Helper()
	for _, r := range fx.Must(w.Records(t.Context(), workspace.Filter{Pending: true})) {
		if r.Head != r.Reference() {
			t.Errorf("%s is left changed: %v", r.Ref, fx.Must(w.Compare(t.Context(), r.Reference(), r.Head)))
		}
	}
}

func verdict(t *testing.T, w *workspace.Workspace, user model.Ref, action, target string) questions.Verdict {
	t.Helper()
	return fx.Must(questions.Can(t.Context(), w, questions.Question{User: user, Action: action, Target: target})).Verdict
}

func TestRevertingAMembershipLeavesNothingOnEitherSide(t *testing.T) {
	w := exampleCounty(t)
	for ref, list := range map[model.Ref]model.Field{
		engineEight:  kinds.Field(model.KindProfile, mark.Groups).Item(fireDispatch.ID),
		fireDispatch: kinds.Field(model.KindGroup, mark.Members).Item(engineEight.ID),
	} {
		base := fx.Must(w.Document(t.Context(), ref))
		editBothSides(t, w, ref, model.Unset{Field: list})
		if got := valueAt(t, w, fireDispatch, seatOf(engineEight.ID, mark.Priority)); got != "" {
			t.Fatalf("he still has the priority %s", got)
		}
		editBothSides(t, w, ref, model.Restore{Field: list.List(), From: base})
		wantNoEdits(t, w)
	}
	users, groups := []string{engineEight.ID}, []string{fireDispatch.ID}
	do(t, w, func(tx *workspace.Tx) error { return editing.Leave(tx, users, groups) })
	do(t, w, func(tx *workspace.Tx) error { return editing.Join(tx, users, groups) })
	wantNoEdits(t, w)
}

func TestACopyHasPriorityTypeAndAliases(t *testing.T) {
	w, original, copied := exampleCounty(t), fx.User("Battalion 1"), fx.User("Battalion 9")
	do(t, w, func(tx *workspace.Tx) error {
		_, err := editing.Create(tx, copied, original, editing.Naming(copied.Kind, "Battalion 9"))
		return err
	})
	for _, m := range []mark.Mark{mark.Priority, mark.ParticipantType} {
		got, want := valueAt(t, w, fireDispatch, seatOf(copied.ID, m)), valueAt(t, w, fireDispatch, seatOf(original.ID, m))
		if got != want || want == "" {
			t.Errorf("%s is %q, want %q", m, got, want)
		}
	}
	if got := valueAt(t, w, fireDispatch, seatOf(copied.ID, mark.ShownName)); got != "Battalion 9" {
		t.Errorf("the member is called %q", got)
	}
	if verdict(t, w, copied, questions.ActivateAlias, commander) != questions.Yes {
		t.Error("the copy cannot take the alias")
	}
}

func TestAnAliasHasTwoSidesFromEitherEnd(t *testing.T) {
	w := exampleCounty(t)
	inProfile := kinds.Field(model.KindProfile, mark.Aliases)
	inCatalogue := kinds.In(kinds.Field(model.KindService, mark.AliasCatalogue).Item(commander), mark.AliasUsers)
	for ref, item := range map[model.Ref]model.Field{engineEight: inProfile.Item(commander), voiceSystem: inCatalogue.Item(engineEight.ID)} {
		editBothSides(t, w, ref, model.Add{List: item.List(), ID: item.Key()})
		if verdict(t, w, engineEight, questions.ActivateAlias, commander) != questions.Yes {
			t.Errorf("added in %s, it cannot be taken", ref)
		}
		editBothSides(t, w, ref, model.Unset{Field: item})
		wantNoEdits(t, w)
	}
	users, aliases := []string{fx.User("Marine 1").ID}, []string{"sip:harbour-patrol@roles.example.org"}
	do(t, w, func(tx *workspace.Tx) error { return editing.TakeAliases(tx, users, aliases) })
	if verdict(t, w, fx.User("Marine 1"), questions.ActivateAlias, aliases[0]) != questions.No {
		t.Error("it can still be taken")
	}
	do(t, w, func(tx *workspace.Tx) error { return editing.GiveAliases(tx, users, aliases) })
	wantNoEdits(t, w) // its places are back too
}

func TestANewNameIsShownWhereverTheOldOneWas(t *testing.T) {
	w := exampleCounty(t)
	inProfile := kinds.In(kinds.Field(model.KindProfile, mark.Groups).Item(fireDispatch.ID), mark.ShownName)
	fx.Must(w.Edit(t.Context(), fx.User("Engine 4"), model.Set{Field: inProfile, Value: "Home"}))
	editBothSides(t, w, engineEight, editing.Naming(model.KindProfile, "Pump 8"))
	editBothSides(t, w, fireDispatch, editing.Naming(model.KindGroup, "Fire Main"))
	got := []string{
		valueAt(t, w, fireDispatch, seatOf(engineEight.ID, mark.ShownName)),
		valueAt(t, w, engineEight, inProfile),
		valueAt(t, w, fx.User("Engine 4"), inProfile),
	}
	if strings.Join(got, ", ") != "Pump 8, Fire Main, Home" {
		t.Errorf("the names are %q", got)
	}
}

func TestASuccessorTakesEveryTarget(t *testing.T) {
	w, leaver, heir := exampleCounty(t), fx.User("Fire Control 1").ID, fx.User("Fire Control 2").ID
	relying := func(id string) int {
		return len(editing.Dependants(fx.Must(editing.Reliances(fleet.SourceOf(t.Context(), w), id))))
	}
	before := relying(leaver)
	for _, wrong := range []string{leaver, fireDispatch.ID, "sip:nobody@example.org"} {
		if w.Update(t.Context(), "", func(tx *workspace.Tx) error { return editing.Retire(tx, leaver, wrong) }) == nil {
			t.Errorf("%s is accepted as the successor", wrong)
		}
	}
	preview := fx.Must(w.DryRun(t.Context(), 0, func(tx *workspace.Tx) error { return editing.Retire(tx, leaver, "") }))
	if !strings.Contains(strings.Join(preview.Warnings, " "), "without an emergency target") {
		t.Errorf("the warnings are %q", preview.Warnings)
	}
	warnings := do(t, w, func(tx *workspace.Tx) error { return editing.Retire(tx, leaver, heir) })
	if now := relying(heir); before != 69 || now != 68 { // the successor is not their own target
		t.Errorf("%d relied on the leaver, and %d do on the successor", before, now)
	}
	if !strings.Contains(warnings, "Fire Control 2 is left without") {
		t.Errorf("the warnings are %q", warnings)
	}
	if verdict(t, w, engineEight, questions.EmergencyPrivateCall, heir) != questions.Yes {
		t.Error("an emergency private call does not reach the successor")
	}
	name := kinds.In(kinds.Field(model.KindProfile, mark.EmergencyPrivateTarget), mark.ShownName)
	if got := valueAt(t, w, engineEight, name); got != "Fire Control 2" {
		t.Errorf("the target is called %q", got)
	}
}

func TestANewUserHasAWorkingRadio(t *testing.T) {
	west := fx.Group("Fire West").ID
	for name, u := range map[string]editing.NewUser{
		"basic":               {Groups: []string{fireDispatch.ID}},
		"like another":        {Like: engineEight.ID},
		"without their group": {Like: engineEight.ID, Groups: []string{west}, Without: []string{fireDispatch.ID}},
	} {
		w := exampleCounty(t)
		u.ID, u.Name, u.Aliases = fx.User("Engine 99").ID, "Engine 99", []string{commander}
		var ref model.Ref
		do(t, w, func(tx *workspace.Tx) (err error) {
			ref, err = u.Create(tx)
			return err
		})
		target := valueAt(t, w, ref, kinds.Field(ref.Kind, mark.GroupAlertTarget))
		alert, alias := verdict(t, w, ref, questions.Alert, target), verdict(t, w, ref, questions.ActivateAlias, commander)
		called := verdict(t, w, fx.User("Fire Control 1"), questions.PrivateCall, ref.ID)
		if alert != questions.Yes || called != questions.Yes || alias != questions.Yes || (target == fireDispatch.ID) != (u.Without == nil) {
			t.Errorf("%s: alert to %s %s, called %s, alias %s", name, target, alert, called, alias)
		}
		if record := fx.Must(w.Record(t.Context(), ref)); record.Errors > 0 {
			t.Errorf("%s: %v", name, fx.Must(w.Document(t.Context(), ref)).Check(ref))
		}
	}
}

func TestCopyingEveryDifferenceLeavesNone(t *testing.T) {
	for _, other := range []string{"Battalion 1", "Marine 1", "Fire Control 1"} {
		w, from := exampleCounty(t), fx.User(other)
		differences := func() []editing.Difference {
			return editing.Differences(fx.Must(w.Document(t.Context(), from)), fx.Must(w.Document(t.Context(), engineEight)))
		}
		if len(differences()) < 5 {
			t.Fatalf("%s differs in %v", other, differences())
		}
		for range len(differences()) {
			if left := differences(); len(left) > 0 {
				do(t, w, func(tx *workspace.Tx) error { return editing.CopyAcross(tx, from, engineEight, left[0].Field) })
			}
		}
		record := fx.Must(w.Record(t.Context(), engineEight))
		if left := differences(); len(left) > 0 || record.Errors > 0 || record.Name != "Engine 8" {
			t.Errorf("from %s: %s has %d errors, and differs in %v", other, record.Name, record.Errors, left)
		}
	}
}

func TestEditsByIDWriteTheNameBesideIt(t *testing.T) {
	w := exampleCounty(t)
	target := kinds.In(kinds.Field(model.KindProfile, mark.EmergencyGroupTarget), mark.TargetID)
	shown := kinds.ShownNameBeside(target)
	edit := func(ref model.Ref, edits ...model.Edit) {
		editBothSides(t, w, ref, model.Batch{Edits: fx.Must(editing.WithNames(t.Context(), w, edits))})
	}
	for _, c := range []struct {
		want  string
		edits []model.Edit
	}{
		{"Fire East", []model.Edit{model.Set{Field: target, Value: fx.Group("Fire East").ID}}},
		{"", []model.Edit{model.Set{Field: target, Value: "sip:elsewhere@example.org"}}},
		{"Control", []model.Edit{model.Set{Field: shown, Value: "Control"}, model.Set{Field: target, Value: fireDispatch.ID}}},
		{"Control", []model.Edit{model.Set{Field: target, Value: fireDispatch.ID}}},
	} {
		edit(engineEight, c.edits...)
		if got := valueAt(t, w, engineEight, shown); got != c.want {
			t.Errorf("after %v the name is %q, not %q", c.edits, got, c.want)
		}
	}
	harbour := fx.Group("Harbour")
	edit(harbour, model.Add{List: kinds.Field(model.KindGroup, mark.Members), ID: engineEight.ID})
	if got := valueAt(t, w, harbour, seatOf(engineEight.ID, mark.ShownName)); got != "Engine 8" {
		t.Errorf("the new member is called %q", got)
	}
}

func TestTheGroupChosenForANewUsersEmergenciesIsFixed(t *testing.T) {
	w := exampleCounty(t)
	recruit, east := fx.User("Recruit 1"), fx.Group("Fire East")
	do(t, w, func(tx *workspace.Tx) error {
		_, err := editing.NewUser{ID: recruit.ID, Groups: []string{east.ID, fireDispatch.ID}, EmergencyGroup: fireDispatch.ID}.Create(tx)
		return err
	})
	for group, want := range map[string]questions.Verdict{fireDispatch.ID: questions.Yes, east.ID: questions.No} {
		if got := verdict(t, w, recruit, questions.Alert, group); got != want {
			t.Errorf("an alert on %s: %v, not %v", group, got, want)
		}
	}
}

func TestANewUserIsOfTheOrganisationThatOwnsMostOfTheirGroups(t *testing.T) {
	w, recruit := exampleCounty(t), fx.User("Recruit 1")
	groups := []string{fx.Group("All Services").ID, fx.Group("Fire East").ID, fireDispatch.ID}
	do(t, w, func(tx *workspace.Tx) error {
		_, err := editing.NewUser{ID: recruit.ID, Groups: groups}.Create(tx)
		return err
	})
	fx.Want(t, w, recruit, "MissionCriticalOrganization", "County Fire")
}
