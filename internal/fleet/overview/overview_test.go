package overview

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/fleet/places"
	"mcadmin/internal/fleet/questions"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/practice"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/model/geo"
)

func county(t *testing.T) *Reader {
	w := fx.Workspace(t)
	fx.Put(t, w, fx.Example()...)
	return &Reader{Workspace: w}
}

// said joins what some topics say, with each obstacle's remedy in brackets.
func said(topics []Topic) string {
	var text strings.Builder
	for _, topic := range topics {
		text.WriteString(topic.Title + ":\n")
		for _, st := range topic.Statements {
			text.WriteString(string(st.Verdict) + " " + st.Text)
			for _, link := range st.Links {
				text.WriteString(" " + link.Name)
			}
			for _, o := range st.Obstacles {
				text.WriteString(" " + o.Text + " [" + o.Remedy.Verb + "]")
			}
			text.WriteString("\n")
		}
	}
	return text.String()
}

func wantSaid(t *testing.T, topics []Topic, sentences ...string) {
	t.Helper()
	for _, sentence := range sentences {
		if text := said(topics); !fx.Says(text, sentence) {
			t.Errorf("%q is not in:\n%s", sentence, text)
		}
	}
}

func user(t *testing.T, r *Reader, name string) User {
	return fx.Must(r.User(t.Context(), fx.User(name).ID))
}

func button(t *testing.T, r *Reader, name string) Button {
	entry := fx.Must(r.Workspace.Record(t.Context(), fx.User(name))).Entry
	return fx.Must(r.Rows(t.Context(), []workspace.Entry{entry}))[0].Button
}

func TestAUsersOverviewGivesReasonsAndRemedies(t *testing.T) {
	r := county(t)
	wantSaid(t, user(t, r, "Engine 4").Topics,
		"no An emergency call does not reach Fire Dispatch “Make emergency group calls” is off for Engine 4. [Allow]",
		"yes An emergency alert goes to Fire Dispatch",
		"yes An emergency private call goes to Fire Control 1",
		"yes Can call 1 user: Fire Control 1",
		"yes Can be called by anybody.",
		"Sensitive rights:\nno None.")
	wantSaid(t, user(t, r, "Patrol 40").Topics, "no Nothing works, not even the emergency button. The profile is disabled. [Enable]")
	wantSaid(t, user(t, r, "Patrol 23").Topics, "Sensitive rights:\nyes ")
	groups := user(t, r, "Engine 7").Groups
	m := groups[slices.IndexFunc(groups, func(m Membership) bool { return m.Group.Name == "Fireground 2" })]
	if m.Talks != questions.No || m.Obstacles[0].Cause != NotListed || m.Priority != "10" || m.ParticipantType != "First responder" {
		t.Errorf("%+v", m)
	}
	if aliases := user(t, r, "Marine 1").Aliases; len(aliases) != 1 || !aliases[0].Fenced || aliases[0].Verdict != questions.Yes {
		t.Errorf("%+v", aliases)
	}
}

func TestThePrivateAlertCountsTowardsTheButton(t *testing.T) {
	r := county(t)
	wantSaid(t, user(t, r, "Engine 5").Topics, "yes A private emergency alert goes to Fire Control 1")
	wantSaid(t, user(t, r, "Patrol 39").Topics, "no A private emergency alert does not reach Patrol 40 The profile of Patrol 40 is disabled. [Choose…]")
	if got := button(t, r, "Patrol 39"); got != Partly {
		t.Errorf("with a suspended target the button is %v", got)
	}
	fx.Edit(t, r.Workspace, fx.User("Patrol 40"), "Status=true")
	if got := button(t, r, "Patrol 39"); got != Works {
		t.Errorf("with an enabled target the button is %v", got)
	}
}

func TestEachFurtherServiceHasItsTopic(t *testing.T) {
	r := &Reader{Workspace: fx.Workspace(t)}
	fx.Put(t, r.Workspace, fx.Must(practice.ExampleInAllServices())...)
	wantSaid(t, user(t, r, "Battalion 3").Topics, "For video:\nyes An emergency call goes to Major Incident", "For data:\nyes An emergency message")
	wantSaid(t, fx.Must(r.Group(t.Context(), fx.Group("Major Incident").ID)).Topics, "For video:\nyes ", "For data:\nyes ")
}

func TestAnAliasNamesItsPlaceAndTheCatalogueIsNoDocument(t *testing.T) {
	r := county(t)
	alias := user(t, r, "Marine 1").Aliases[0]
	shape := fx.Must(r.Workspace.Document(t.Context(), alias.Document)).Areas(alias.Field)[0].Shape
	fx.Check(t, r.Workspace.Update(t.Context(), "Name", func(tx *workspace.Tx) error { return places.Set(tx, "Quay", []geo.Shape{shape}, nil) }))
	if inside := user(t, r, "Marine 1").Aliases[0].Inside; !slices.Equal(inside, []string{"Quay"}) {
		t.Errorf("it is active inside %v", inside)
	}
	recent := fx.Must(r.Workspace.Activities(t.Context(), 2))
	if recent[0].What != "Name" || recent[0].Documents != 0 || recent[1].Documents == 0 {
		t.Errorf("%+v", recent)
	}
}

// Each edit breaks the button in another way. Following the remedies must make it work again, as `can` judges it.
func TestTheRemediesMendTheButton(t *testing.T) {
	engine, dispatch := fx.User("Engine 5"), fx.Group("Fire Dispatch")
	r := county(t)
	for _, broken := range []struct {
		ref   model.Ref
		edits []string
		want  Button
	}{
		{engine, []string{"allow-activate-emergency-alert=false"}, Partly},
		{engine, []string{"Status=false"}, Suspended},
		{engine, []string{"OnNetwork/MCPTTGroupInfo-=" + dispatch.ID, "allow-activate-emergency-alert=false", "allow-emergency-private-call=false"}, Dead},
		{dispatch, []string{"list-=" + engine.ID}, Partly}, // the private alert still gets through
		{dispatch, []string{"list/entry[" + engine.ID + "]/on-network-recvonly=true"}, Partly},
	} {
		fx.Edit(t, r.Workspace, broken.ref, broken.edits...)
		if got := button(t, r, "Engine 5"); got != broken.want {
			t.Errorf("%v: the button is %v", broken.edits, got)
		}
		for _, st := range user(t, r, "Engine 5").Topics[0].Statements {
			for _, o := range st.Obstacles {
				fx.Check(t, r.Workspace.Update(t.Context(), o.Remedy.What, o.Remedy.Change))
			}
		}
		for _, action := range []string{questions.EmergencyCall, questions.Alert} {
			answer := fx.Must(questions.Can(t.Context(), r.Workspace, questions.Question{User: engine, Action: action, Target: dispatch.ID}))
			if answer.Verdict != questions.Yes || button(t, r, "Engine 5") != Works {
				t.Errorf("%v: after the remedies, %+v", broken.edits, answer)
			}
		}
	}
}

func TestAButtonWithoutAFixedTargetNeedsAGroup(t *testing.T) {
	r, recruit := county(t), fx.User("Recruit 1")
	fx.Put(t, r.Workspace, fx.New(recruit, "allow-emergency-group-call=true", "allow-activate-emergency-alert=true"))
	wantSaid(t, user(t, r, "Recruit 1").Topics, "no An emergency call reaches nobody.", "[Add groups…]", "no Cannot be called by anybody.")
	if got := button(t, r, "Recruit 1"); got != Dead {
		t.Errorf("with no group the button is %v", got)
	}
	fx.Edit(t, r.Workspace, recruit, "OnNetwork/MCPTTGroupInfo+=sip:elsewhere@example.org")
	wantSaid(t, user(t, r, "Recruit 1").Topics, "unknown An emergency call may reach sip:elsewhere@example.org", "[Pull]")
	fx.Check(t, r.Workspace.Update(t.Context(), "", func(tx *workspace.Tx) error {
		return editing.Join(tx, []string{recruit.ID}, []string{fx.Group("Harbour").ID, fx.Group("Air Ambulance").ID})
	}))
	wantSaid(t, user(t, r, "Recruit 1").Topics, "yes An emergency call goes to the selected group, but not on Air Ambulance.")
	if got := button(t, r, "Recruit 1"); got != Works {
		t.Errorf("with a group the button is %v", got)
	}
}

func TestBeingCalledAgreesWithCan(t *testing.T) {
	r, callee := county(t), fx.User("Engine 5")
	callers := kinds.Field(callee.Kind, mark.Callers).String()
	for _, edit := range []string{
		"allow-to-receive-private-call-from-any-user=false", callers + "+=" + fx.User("Engine 6").ID, callers + "+=" + fx.User("Battalion 1").ID,
		"allow-private-call-participation=false",
	} {
		fx.Edit(t, r.Workspace, callee, edit)
		question := questions.Question{User: fx.User("Battalion 1"), Action: questions.PrivateCall, Target: callee.ID}
		can := fx.Must(questions.Can(t.Context(), r.Workspace, question)).Verdict == questions.Yes
		st := user(t, r, "Engine 5").Topics[1].Statements[1]
		named := st.Links == nil || slices.ContainsFunc(st.Links, func(l Link) bool { return l.Name == "Battalion 1" })
		if can != (st.Verdict == questions.Yes && named) {
			t.Errorf("after %s, can says %v and the overview %+v", edit, can, st)
		}
	}
}

func TestAGroupsOverviewSaysWhoIsBarredAndWhoReliesOnIt(t *testing.T) {
	r := county(t)
	group := func(name string) Group { return fx.Must(r.Group(t.Context(), fx.Group(name).ID)) }
	wantSaid(t, group("Fireground 2").Topics,
		"yes 45 members can talk.", "no 1 member cannot. The profile does not list Fireground 2. [Join]", "It is nobody's emergency target.")
	wantSaid(t, group("Fire Dispatch").Topics, "It is the emergency target of 70 users:", "The emergencies of 1 user do not all get through.")
	wantSaid(t, group("Investigations").Topics, "It is on the radio of 1 non-member. Patrol 12 is not a member of Investigations. [Join]")
	if barred := group("Air Ambulance").Topics[0].Statements[0]; len(barred.Obstacles) != 1 || barred.Obstacles[0].Cause != GroupUnusable {
		t.Errorf("%+v", barred)
	}
}

func TestASurveyIsRememberedUntilSomethingChanges(t *testing.T) {
	r := county(t)
	stamp := fx.Must(r.Workspace.Stamp(t.Context()))
	survey := fx.Must(r.Survey(t.Context()))
	if survey.Users != 200 || survey.Suspended.Count != 1 || survey.Dead.Count != 0 || survey.Partly.First[0].Name != "Engine 4" {
		t.Errorf("%+v", survey)
	}
	if fx.Must(r.Workspace.Stamp(t.Context())) != stamp {
		t.Error("surveying counts as a change")
	}
	later := &Reader{Workspace: fx.Open(t, r.Workspace.Path())}
	if last, current, err := later.LastSurvey(t.Context()); err != nil || !current || !reflect.DeepEqual(last, survey) {
		t.Errorf("%+v, %v, %v", last, current, err)
	}
	fx.Edit(t, r.Workspace, fx.Group("Fire Dispatch"), kinds.Field(model.KindGroup, mark.Disabled).String()+"=true")
	if last, current, _ := later.LastSurvey(t.Context()); current || last == nil {
		t.Error("the survey outlasts an edit, or is forgotten")
	}
	if survey = fx.Must(r.Survey(t.Context())); survey.Partly.Count != 71 || len(fx.Must(r.WithButton(t.Context(), Partly))) != 71 {
		t.Errorf("%+v", survey.Partly)
	}
}

func TestOneSearchFindsEverything(t *testing.T) {
	r := county(t)
	fx.Edit(t, r.Workspace, fx.User("Engine 9"), "MCPTTUserID/display-name=Ünal")
	for text, fits := range map[string]func(Match) bool{
		"unal":           func(m Match) bool { return m.Entry.Ref == fx.User("Engine 9") },
		"harbour":        func(m Match) bool { return m.Entry.Ref == fx.Group("Harbour") },
		"harbour patrol": func(m Match) bool { return m.Alias == "sip:harbour-patrol@roles.example.org" },
		"panic":          func(m Match) bool { return strings.Contains(strings.ToLower(m.Setting.Label()), "emergency") },
	} {
		found, _, err := r.Search(t.Context(), text, 5)
		if err != nil || len(found) == 0 || !fits(found[0]) {
			t.Errorf("%s: %+v, %v", text, found, err)
		}
	}
}
