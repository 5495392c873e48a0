package fleet_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"
	"time"

	"mcadmin/internal/fleet/checks"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/fleet/questions"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/testkit/specimen"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/model/geo"
)

var (
	engine, medic, west = fx.User("Engine 4"), fx.User("Medic 1"), fx.Group("Fire West")
	commander           = "sip:commander@roles.example.org"
)

const (
	groups      = "OnNetwork/MCPTTGroupInfo"
	groupTarget = "MCPTT-group-call/EmergencyCall/MCPTTGroupInitiation/entry"
)

// small returns two users, a group and a system that agree, and in which Engine 4 may do everything.
func small(t *testing.T) *workspace.Workspace {
	w := fx.Workspace(t)
	both := []string{groups + "+=" + west.ID, "FunctionalAliasList+=" + commander, groupTarget + "=" + west.ID, "ImplicitAffiliations+=" + west.ID}
	for _, f := range workspace.Permissions(model.KindProfile) {
		if f.Row().Name != "allow-private-call-to-any-user" && f.Row().Name != "allow-to-receive-private-call-from-any-user" {
			both = append(both, f.Row().Name+"=true")
		}
	}
	entry := "functional-alias-entry[" + commander + "]/"
	fx.Put(t, w,
		fx.New(engine, append(both, "MCPTTUserID/display-name=Engine 4", "PrivateCallList/PrivateCallURI+="+medic.ID, "MCPTTPrivateRecipient/entry="+medic.ID, "OffNetwork/User-Info-ID=000000000001")...),
		fx.New(medic, append(both, "MCPTTUserID/display-name=Medic 1", "IncomingPrivateCallList/PrivateCallURI+="+engine.ID, "OffNetwork/User-Info-ID=000000000002")...),
		fx.New(west, "list-service/display-name=Fire West", "list+="+engine.ID+" "+medic.ID, "allow-MCPTT-emergency-call=true", "allow-imminent-peril-call=true", "allow-MCPTT-emergency-alert=true", "on-network-minimum-number-to-start=2"),
		fx.New(model.Ref{Kind: model.KindService, ID: "example.org"}, "min-length-alias=7", "max-no-participants=2", "functional-alias-list+="+commander, entry+"allow-takeover=true", entry+"mcptt-user-list+="+engine.ID+" "+medic.ID))
	return w
}

func rulesOf(findings []checks.Finding) []model.Rule {
	rules := map[model.Rule]bool{}
	for _, f := range findings {
		rules[f.Rule] = true
	}
	return slices.Sorted(maps.Keys(rules))
}

func TestEachFindingAppearsOnlyWhenItShould(t *testing.T) {
	second := model.Ref{Kind: model.KindProfile, ID: engine.ID, Index: 2}
	for _, c := range []struct {
		rule    model.Rule
		in      model.Ref
		edits   string
		mending bool
	}{
		{checks.RuleProfileLacksGroup, medic, groups + "-=" + west.ID + "|-ImplicitAffiliations|" + groupTarget + "=", true},
		{checks.RuleNotAMember, west, "list-=" + medic.ID + "|-on-network-minimum-number-to-start", true},
		{checks.RuleTargetDisabled, west, "on-network-disabled=true", false},
		{checks.RuleTargetDisabled, medic, "Status=false", false},
		{checks.RuleTargetBarred, west, "allow-MCPTT-emergency-call=false", false},
		{checks.RuleTargetBarred, engine, "PrivateCallList/PrivateCallURI-=" + medic.ID, false},
		{checks.RuleImplicitOutside, engine, "ImplicitAffiliations+=sip:elsewhere@x", false},
		{checks.RuleImplicitBeyondN2, engine, "MaxAffiliationsN2=0", false},
		{checks.RuleAliasUnknown, engine, "FunctionalAliasList+=sip:driver@x", false},
		{checks.RuleAliasLacksUser, fx.Service, "functional-alias-entry[" + commander + "]/mcptt-user-list-=" + medic.ID, false},
		{checks.RuleAliasShort, fx.Service, "min-length-alias=8", false},
		{checks.RuleAdHocOff, fx.Service, "allow-adhoc-group-call-support=false", false},
		{checks.RuleAdHocOff, fx.Service, "-adhoc-group-call", false},
		{checks.RuleMinimumToStart, west, "on-network-minimum-number-to-start=3", false},
		{checks.RuleProSeID, medic, "OffNetwork/User-Info-ID=000000000001", false},
		{checks.RulePreselection, second, "ProfileName=None chosen", false},
		{checks.RuleNotLoaded, engine, groups + "+=sip:elsewhere@x", false},
		{checks.RuleNotLoaded, west, "list+=sip:elsewhere@x", false},
	} {
		w := small(t)
		if found := fx.Must(checks.Check(t.Context(), w)); len(found) > 0 {
			t.Fatalf("before any change: %+v", found)
		}
		if c.in == second {
			fx.Put(t, w, fx.New(second))
		}
		fx.Edit(t, w, c.in, strings.Split(c.edits, "|")...)
		found := fx.Must(checks.Check(t.Context(), w))
		at := slices.IndexFunc(found, func(f checks.Finding) bool { return f.Rule == c.rule })
		if at < 0 || len(rulesOf(found)) > 1 && c.rule != checks.RuleNotAMember {
			t.Errorf("%s: want %s, got %v", c.edits, c.rule, rulesOf(found))
			continue
		}
		if alone := fx.Must(checks.CheckDocument(t.Context(), w, found[at].Document)); !slices.Contains(rulesOf(alone), c.rule) {
			t.Errorf("%s: the document's own check gives %v", c.edits, rulesOf(alone))
		}
		fx.Check(t, w.Update(t.Context(), "Fix", func(tx *workspace.Tx) error { return checks.FixAll(tx, found) }))
		if left := rulesOf(fx.Must(checks.Check(t.Context(), w))); slices.Contains(left, c.rule) == c.mending {
			t.Errorf("%s: after the fixes, %v", c.edits, left)
		}
	}
}

func TestExactlyOneProfileIsPreselected(t *testing.T) {
	w, second := small(t), model.Ref{Kind: model.KindProfile, ID: engine.ID, Index: 2}
	fx.Put(t, w, fx.New(second, "Pre-selected-indication=true"))
	for _, want := range []int{0, 2} {
		if found := fx.Must(checks.Check(t.Context(), w)); len(found) != want {
			t.Errorf("want %d, got %+v", want, found)
		}
		fx.Edit(t, w, engine, "Pre-selected-indication=true")
	}
}

func TestEachActionHasBothAnswers(t *testing.T) {
	alias := "functional-alias-entry[" + commander + "]/"
	type spoiler struct {
		in   model.Ref
		edit string
	}
	for action, spoilers := range map[string][]spoiler{
		"private-call " + medic.ID: {{engine, "allow-private-call=false"}, {engine, "-PrivateCallList/PrivateCallURI"}, {medic, "allow-private-call-participation=false"}, {medic, "Status=false"},
			{medic, "IncomingPrivateCallList/PrivateCallURI[" + engine.ID + "]/uri-entry=sip:other@x"}},
		"group-call " + west.ID:          {{engine, "Status=false"}, {west, "allow-initiate-conference=false"}, {west, "list-=" + engine.ID}, {west, "list/entry[" + engine.ID + "]/on-network-recvonly=true"}, {west, "on-network-disabled=true"}},
		"emergency-call " + west.ID:      {{engine, "allow-emergency-group-call=false"}, {west, "allow-MCPTT-emergency-call=false"}, {engine, groups + "-=" + west.ID}},
		"imminent-peril-call " + west.ID: {{engine, "allow-imminent-peril-call=false"}, {west, "allow-imminent-peril-call=false"}},
		"alert " + west.ID:               {{engine, "allow-activate-emergency-alert=false"}, {west, "allow-MCPTT-emergency-alert=false"}},
		"activate-alias " + commander:    {{engine, "-FunctionalAliasList"}, {fx.Service, alias + "mcptt-user-list-=" + engine.ID}, {fx.Service, "-functional-alias-list"}},
		"take-over-alias " + commander:   {{engine, "allow-takeover-functional-alias-other-user=false"}, {fx.Service, alias + "allow-takeover=false"}},
		"start-adhoc":                    {{engine, "allow-adhoc-group-call=false"}, {fx.Service, "allow-adhoc-group-call-support=false"}},
		"join-adhoc":                     {{engine, "allow-adhoc-group-call-participation=false"}},
		questions.MergeAction:            {{engine, "allow-merge-adhoc-group-calls=false"}, {medic, "allow-adhoc-group-call-participation=false"}, {fx.Service, "max-no-participants=1"}},
	} {
		w, question := small(t), questions.Question{User: engine, From: []string{engine.ID, medic.ID}, Into: []string{engine.ID}}
		question.Action, question.Target, _ = strings.Cut(action, " ")
		for _, s := range spoilers {
			if answer := fx.Must(questions.Can(t.Context(), w, question)); answer.Verdict != questions.Yes {
				t.Fatalf("%s: %+v", action, answer)
			}
			fx.Edit(t, w, s.in, s.edit)
			answer := fx.Must(questions.Can(t.Context(), w, question))
			if answer.Verdict != questions.No || !slices.ContainsFunc(answer.Reasons, func(r questions.Reason) bool {
				return r.Verdict == questions.No && r.Document == s.in && !r.Field.IsZero()
			}) {
				t.Errorf("%s after %s: %+v", action, s.edit, answer)
			}
			_, _, err := w.TakeStep(t.Context(), workspace.Undo)
			fx.Check(t, err)
		}
	}
	answer := fx.Must(questions.Can(t.Context(), small(t), questions.Question{User: engine, Action: "join-adhoc"}))
	if unknown := fx.Must(questions.Can(t.Context(), small(t), questions.Question{User: fx.User("Nobody"), Action: "join-adhoc"})); unknown.Verdict != questions.Unknown || answer.Messages != nil {
		t.Errorf("%+v", unknown)
	}
}

func TestTheMessagesOfAMerge(t *testing.T) {
	w := small(t)
	for _, want := range []string{"1 3 4a 4c 5a 5c 6a 6c 7 8", "1 3"} {
		var steps []string
		answer := fx.Must(questions.Can(t.Context(), w, questions.Question{User: engine, Action: questions.MergeAction, From: []string{engine.ID, medic.ID}, Into: []string{engine.ID}}))
		for _, m := range answer.Messages {
			steps = append(steps, m.Step)
		}
		if result := answer.Messages[1].Elements[3].Value; strings.Join(steps, " ") != want || (result == "success") != (answer.Verdict == questions.Yes) {
			t.Errorf("%v, %s", steps, result)
		}
		fx.Edit(t, w, engine, "allow-merge-adhoc-group-calls=false")
	}
}

func TestMembersAndMovements(t *testing.T) {
	w, ctx := small(t), t.Context()
	fx.Edit(t, w, west, "owner=Fire", "ruleset+=lead", "rule[lead]/conditions/identity/one+="+medic.ID, "rule[lead]/actions/on-network-allow-getting-member-list=true")
	fx.Edit(t, w, west, "list-="+engine.ID, "list+=sip:new@x")
	var got []string
	for _, m := range fx.Must(questions.Members(ctx, w, west.ID)) {
		got = append(got, m.Name+":"+m.Draft+map[bool]string{true: ":sees"}[slices.Contains(m.May, "See the members")])
	}
	moves := fx.Must(questions.Movements(ctx, w, west.ID, time.Time{}))
	if !slices.Equal(got, []string{"Medic 1::sees", ":joins", "Engine 4:leaves"}) || len(moves) != 2 || len(fx.Must(questions.Movements(ctx, w, west.ID, time.Now().Add(time.Hour)))) != 0 {
		t.Errorf("%q, %+v", got, moves)
	}
	m := fx.Must(questions.NewMatrix(ctx, w, workspace.Filter{}, workspace.Filter{}))
	if m.At(0, 0) != questions.TieProfileOnly || m.At(1, 0) != questions.TieBoth || fx.Must(questions.Groups(ctx, w, "sip:new@x"))[0].Tie != questions.TieNotLoaded {
		t.Errorf("%q, %q", m.At(0, 0), m.At(1, 0))
	}
}

func TestWhatAppliesAtAPoint(t *testing.T) {
	w := small(t)
	rule := groups + "/entry[" + west.ID + "]/RulesForAffiliation/"
	area := model.Area{Shape: specimen.Square, Speed: &model.Limits{Max: 30}, Heading: &model.Limits{Min: 350, Max: 10}}
	for _, user := range []model.Ref{engine, medic} {
		fx.Must(w.Edit(t.Context(), user, editing.AddArea(model.TableOf(user.Kind).MustField(rule+"ListOfLocationCriteria/EnterSpecificArea"), area)))
		fx.Edit(t, w, user, rule+"ListOfActiveFunctionalAliasCriteria+="+commander)
	}
	inside, active := geo.Point{Lat: 50.005, Lon: 8.005}, []string{commander}
	for i, c := range []struct {
		probe questions.Probe
		want  questions.Verdict
	}{
		{questions.Probe{Point: inside, Speed: new(30), Heading: new(5), Aliases: active}, questions.Yes}, {questions.Probe{Point: inside, Speed: new(0), Heading: new(355), Aliases: active}, questions.Yes}, {questions.Probe{Point: inside}, questions.Unknown},
		{questions.Probe{Point: inside, Speed: new(31), Heading: nil, Aliases: nil}, questions.No}, {questions.Probe{Point: inside, Speed: nil, Heading: new(180), Aliases: active}, questions.No}, {questions.Probe{Point: inside, Speed: new(5), Heading: new(5), Aliases: []string{}}, questions.No},
	} {
		if effects := fx.Must(questions.AreaEffectsAt(t.Context(), w, c.probe)); len(effects) != 1 || effects[0].Applies != c.want || effects[0].Users() != "Engine 4, Medic 1" || effects[0].Does != "Entering affiliates to "+west.ID {
			t.Errorf("case %d: %+v", i, effects)
		}
	}
	if fences := fx.Must(w.Geofences(t.Context())); len(fences) != 1 || fences[0].Uses != 2 || len(fx.Must(questions.AreaEffectsAt(t.Context(), w, questions.Probe{}))) != 0 {
		t.Errorf("%+v", fences)
	}
}

func TestManyDocumentsAreEachCheckedOnceAndInOrder(t *testing.T) {
	w := fx.Workspace(t)
	var docs []*model.Document
	var want, got []model.Ref
	for n := range 600 {
		user := fx.User(fmt.Sprint("Engine ", n+1))
		want = append(want, user)
		docs = slices.Insert(docs, 0, fx.New(user, groups+"+="+west.ID, "ImplicitAffiliations+=sip:elsewhere@example.org"))
	}
	fx.Put(t, w, docs...)
	notLoaded := 0
	for _, finding := range fx.Must(checks.Check(t.Context(), w)) {
		if finding.Rule == checks.RuleImplicitOutside {
			got = append(got, finding.Document)
		} else if slices.Contains(finding.Missing, west) {
			notLoaded++
		}
	}
	if !slices.Equal(got, want) || notLoaded != 1 {
		t.Errorf("%d findings for %d users, and the missing group is named %d times", len(got), len(want), notLoaded)
	}
}
