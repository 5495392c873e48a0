package plan_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"mcadmin/internal/catalogue"
	"mcadmin/internal/exchange"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/fleet/places"
	"mcadmin/internal/fleet/plan"
	"mcadmin/internal/practice"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/model/geo"
)

var e1, e2, e3, control, north = fx.User("e1"), fx.User("e2"), fx.User("e3"), fx.User("control"), fx.Group("north")

const (
	groupTarget   = "MCPTT-group-call/EmergencyCall/MCPTTGroupInitiation/entry"
	privateTarget = "PrivateCall/EmergencyCall/MCPTTPrivateRecipient/entry"
)

// station has two engines in North, whose emergency calls go to North and to Control.
type station struct {
	t      *testing.T
	w      *workspace.Workspace
	server *fx.Server
}

func newStation(t *testing.T) station {
	crew := []string{
		"OnNetwork/MCPTTGroupInfo+=" + north.ID, groupTarget + "=" + north.ID, privateTarget + "=" + control.ID, "allow-emergency-group-call=true",
		"allow-private-call=true", "allow-private-call-to-any-user=true", "allow-emergency-private-call=true",
	}
	s := station{t: t, server: fx.Serve(t, practice.Options{},
		fx.New(e1, crew...), fx.New(e2, crew...), fx.New(e3, "IncomingPrivateCallList/PrivateCallURI+="+e1.ID),
		fx.New(control, "allow-private-call-participation=true", "allow-to-receive-private-call-from-any-user=true"),
		fx.New(north, "list-service/display-name=North {1|2}", "list+="+e1.ID+" "+e2.ID, "allow-MCPTT-emergency-call=true"))}
	s.w = fx.Workspace(t, "cms", s.server.Root)
	s.pull()
	return s
}

func (s station) pull() {
	session := fx.Must(exchange.Connect(s.t.Context(), s.w, nil))
	defer session.Close()
	fx.Must(session.Pull(s.t.Context(), []model.Ref{e1, e2, e3, control, north}, false))
}

func (s station) push() {
	session := fx.Must(exchange.Connect(s.t.Context(), s.w, nil))
	defer session.Close()
	fx.Must(session.Push(s.t.Context(), fx.Must(exchange.Pending(s.t.Context(), s.w, nil)), exchange.PushOptions{}))
}

func (s station) expect(want ...string) {
	s.t.Helper()
	if got := texts(s.plan()); !slices.Equal(got, want) {
		s.t.Errorf("got\n%s\nwant\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}

func (s station) edit(ref model.Ref, edit string) {
	_, _, err := editing.Edit(s.t.Context(), s.w, ref, fx.Edits(ref.Kind, edit).Edits[0])
	fx.Check(s.t, err)
}

func (s station) changeID(from, to string) {
	fx.Check(s.t, s.w.Update(s.t.Context(), "Change", func(tx *workspace.Tx) error { return editing.ChangeID(tx, from, to) }))
}

func (s station) plan(only ...model.Ref) plan.Plan {
	return fx.Must(plan.OfDrafts(s.t.Context(), s.w, fx.Must(exchange.Pending(s.t.Context(), s.w, only))))
}

func texts(p plan.Plan) (all []string) {
	for _, line := range p.Lines {
		text, _, _ := strings.Cut(line.Text, " on "+time.Now().Format("2 January"))
		all = append(all, line.Topic.Sign()+" "+text)
	}
	return all
}

func TestThePlanSaysWhatPeopleCanDo(t *testing.T) {
	for name, c := range map[string]struct {
		do       func(station)
		want     []string
		cautions int
	}{
		"a group's right reaches users whose documents do not change": {
			func(s station) { s.edit(north, "allow-MCPTT-emergency-call=false") },
			[]string{"! 2 users: the emergency call will reach nobody", "- 2 users lose “Make emergency calls” on North {1|2}"}, 1,
		},
		"a disabled group": {
			func(s station) { s.edit(north, "on-network-disabled=true") },
			[]string{"! 2 users: the emergency call will reach nobody", "! 2 users can no longer start a call on North {1|2}"}, 1,
		},
		"a target is retired": {
			func(s station) { s.changeID(control.ID, "") },
			[]string{"! 2 users lose their emergency target, control, and nobody takes that place", "- control is retired"}, 2,
		},
		"a target is suspended": {
			func(s station) { s.edit(control, "Status=false") },
			[]string{"! 2 users: the emergency private call will reach nobody", "- control is suspended, and cannot call or raise an emergency"}, 2,
		},
		"half an ID as a target": {
			func(s station) { s.edit(e1, privateTarget+"=sip:contr") },
			[]string{"! e1: the emergency target sip:contr is no user or group that the workspace knows"}, 1,
		},
		"another target": {
			func(s station) {
				fx.Check(s.t, s.server.Edit(s.t.Context(), e3, fx.Edits(e3.Kind, "allow-private-call-participation=true")))
				s.pull()
				s.edit(e1, privateTarget+"="+e3.ID)
			},
			[]string{"~ e1: the emergency private call goes to e3 in place of control"}, 0,
		},
		"an alias": {
			func(s station) { s.edit(e1, "FunctionalAliasList+=sip:chief@example.org") },
			[]string{"~ e1 gets the alias sip:chief@example.org"}, 0,
		},
		"a sensitive right": {
			func(s station) { s.edit(e3, "allow-enable-disable-user=true") },
			[]string{"! e3 gains “Disable and enable users”"}, 0,
		},
		"both sides of a membership are one line": {
			func(s station) { s.edit(north, "list+="+e3.ID+" "+control.ID) },
			[]string{"~ 2 users join North {1|2}"}, 0,
		},
		"identical edits are one line": {
			func(s station) {
				for _, ref := range []model.Ref{e1, e2, e3} {
					fx.Edit(s.t, s.w, ref, "Priority=9", "ProfileName=Night")
				}
			},
			[]string{"~ 3 users: Profile name: not set → Night, and 1 more change"}, 0,
		},
		"a renaming takes nothing from anybody": {
			func(s station) { s.changeID(control.ID, "sip:desk@example.org") },
			[]string{"~ sip:control@example.org becomes sip:desk@example.org, in 3 documents, and the push deletes 1 under the old ID"}, 1,
		},
		"a colleague's change is reversed": {
			func(s station) {
				fx.Check(s.t, s.server.Edit(s.t.Context(), e3, fx.Edits(e3.Kind, "Status=false")))
				s.pull()
				s.edit(e3, "Status=true")
			},
			[]string{"! e3: this reverses a change that came from the server", "+ e3 is enabled again"}, 0,
		},
		"a temporary group": {
			func(s station) {
				fx.Put(s.t, s.w, fx.New(fx.Group("flood"), "on-network-temporary/constituent-MCPTT-group-IDs+="+north.ID+" sip:south@example.org"))
			},
			[]string{
				"! sip:flood@example.org joins sip:south@example.org, which is no group that the workspace knows",
				"+ sip:flood@example.org is a new temporary group that joins North {1|2}, sip:south@example.org",
			}, 0,
		},
		"a permission that changes nothing": {
			func(s station) {
				fx.Edit(s.t, s.w, e1, "ruleset+=spare")
				s.push()
				fx.Edit(s.t, s.w, e1, "rule[spare]/actions/allow-private-call=true")
			},
			[]string{"~ e1: a rule changes, but not what the user may do"}, 0,
		},
		"a new user who can do nothing": {
			func(s station) {
				fx.Put(s.t, s.w, fx.New(fx.User("e4"), "OnNetwork/MCPTTGroupInfo+="+north.ID, "PrivateCallList/PrivateCallURI+="+e1.ID))
			},
			[]string{"! e4 will have no working emergency button", "+ e4 is a new user"}, 0,
		},
	} {
		t.Run(name, func(t *testing.T) {
			s := newStation(t)
			c.do(s)
			p := s.plan()
			got := texts(p)
			if len(c.want) > 1 || p.Lines[0].Warning { // the fields behind a warning follow it
				got = slices.DeleteFunc(got, func(text string) bool { return strings.HasPrefix(text, "~") })
			}
			if !slices.Equal(got, c.want) || len(p.Cautions()) != c.cautions {
				t.Errorf("got\n%s\nwith the cautions %q", strings.Join(texts(p), "\n"), p.Cautions())
			}
		})
	}
}

func TestADraftThatStaysBehindCountsAsTheServerHasIt(t *testing.T) {
	s := newStation(t)
	s.edit(north, "on-network-disabled=true")
	s.edit(e1, "allow-emergency-group-call=false")
	if got := texts(s.plan(e1)); len(got) != 2 || got[0] != "! e1: the emergency call will reach nobody" {
		t.Errorf("%q", got)
	}
}

func TestAPreviewHasThePlanOfTheDraftsThatItWouldMake(t *testing.T) {
	s := newStation(t)
	preview := fx.Must(plan.DryRun(t.Context(), s.w, 5, func(tx *workspace.Tx) error { return editing.ChangeID(tx, e1.ID, "") }))
	s.changeID(e1.ID, "")
	got := texts(preview.Plan)
	if want := texts(s.plan()); !slices.Equal(got, want) || !strings.Contains(got[0], "an empty list restricts nobody") {
		t.Errorf("the preview has %q, and the drafts %q", got, want)
	}
}

func TestAGroupThatGoesWithoutItsNewUserWarns(t *testing.T) {
	s := newStation(t)
	fx.Put(t, s.w, fx.New(fx.User("e4")))
	s.edit(north, "list+="+fx.User("e4").ID+" sip:visitor@example.net")
	want := []string{"! sip:e4@example.org joins North {1|2}, but the server will have no such user", "~ sip:visitor@example.net joins North {1|2}"}
	if p := s.plan(north); !slices.Equal(texts(p), want) || len(p.Cautions()) != 1 {
		t.Errorf("%q", texts(p))
	}
}

func TestPlacesAreCalledByTheirNames(t *testing.T) {
	s := newStation(t)
	bay := func(north uint32) []geo.Shape {
		return []geo.Shape{{Corners: []geo.Code{{Lat: north, Lon: 1000}, {Lat: north + 90, Lon: 1000}, {Lat: north, Lon: 1090}}}}
	}
	step := func(want string, change func(*workspace.Tx) error) {
		t.Helper()
		if got := texts(fx.Must(plan.DryRun(t.Context(), s.w, 0, change)).Plan); strings.Join(got, "; ") != want {
			t.Errorf("got %q, want %s", got, want)
		}
		fx.Check(t, s.w.Update(t.Context(), "Place", change))
	}
	step("", func(tx *workspace.Tx) error { return places.Set(tx, "Bay", bay(1000), nil) })
	step("~ 2 users are affiliated to sip:north@example.org while inside Bay", func(tx *workspace.Tx) error {
		return places.Attach(tx, "Bay", places.Use{Sort: catalogue.PlaceJoins, ID: north.ID}, []string{e1.ID, e2.ID}, nil)
	})
	step("~ 2 users: the place Bay moves", func(tx *workspace.Tx) error { return places.Set(tx, "Bay", bay(2000), nil) })
}

func TestThePlanLooksAheadToWhereAPeriodStartsOrEnds(t *testing.T) {
	const from = ", from 1 June 2090 at 08:00 UTC"
	s := newStation(t)
	fx.Edit(t, s.w, e3, "ruleset+=night", "rule[night]/conditions/validity/from=2090-06-01 08:00")
	s.push()
	fx.Edit(t, s.w, e3, "rule[night]/actions/allow-enable-disable-user=true")
	s.expect("! e3 gains “Disable and enable users”" + from)
	s.push()

	ending := func(ref model.Ref, rule string, want string) {
		t.Helper()
		fx.Edit(t, s.w, ref, "rule["+rule+"]/conditions/validity/until=2090-06-01 08:00")
		p := s.plan(ref)
		if got := texts(p); got[0] != want || len(p.Cautions()) == 0 {
			t.Errorf("got %q with the cautions %q, want %s", got, p.Cautions(), want)
		}
	}
	ending(e1, "user", "! e1: the emergency call will reach nobody"+from)
	ending(north, "members", "! 2 users: the emergency call will reach nobody"+from)
	ending(control, "user", "! 2 users: the emergency private call will reach nobody"+from)
}

func TestWhatHoldsNowIsNotSaidAgainOfALaterTime(t *testing.T) {
	s := newStation(t)
	fx.Edit(t, s.w, e1, "rule[user]/conditions/validity/until=2090-06-01", "ruleset+=night", "rule[night]/conditions/validity/from=2080-06-01")
	s.push()
	s.edit(e1, "rule[user]/actions/allow-enable-disable-user=true")
	s.expect("! e1 gains “Disable and enable users”")
}

func TestASecondProfileJoinsNoGroupAndIsToldByItsNumber(t *testing.T) {
	s := newStation(t)
	second := e1
	second.Index++
	fx.Put(t, s.w, fx.New(second, "OnNetwork/MCPTTGroupInfo+="+north.ID, "PrivateCallList/PrivateCallURI+="+e2.ID))
	s.expect("! e1 has several profiles and none is used first, so it is open which one the radio takes", "+ e1 gets a new user profile")
	s.edit(e1, "Pre-selected-indication=true")
	s.expect("+ e1 gets a new user profile", "~ e1: user profile 1 is used first")
}

func TestBothSidesOfAnAliasAreOneLine(t *testing.T) {
	const chief = "sip:chief@example.org"
	s := newStation(t)
	service := model.Ref{Kind: model.KindService}
	fx.Put(t, s.w, fx.New(service, "functional-alias-list+="+chief))
	s.push()
	s.edit(e1, "FunctionalAliasList+="+chief)
	s.expect("~ e1 gets the alias " + chief)
	if got := texts(s.plan(service)); len(got) != 1 || !strings.HasSuffix(got[0], "Users who may take it: added e1 ("+e1.ID+")") {
		t.Errorf("the catalogue's side alone: %q", got)
	}
}

func TestAnotherProfileAfterSigningInBringsItsRights(t *testing.T) {
	s := newStation(t)
	second := e3
	second.Index++
	s.edit(e3, "Pre-selected-indication=true")
	s.push()
	fx.Put(t, s.w, fx.New(second, "OnNetwork/MCPTTGroupInfo+="+north.ID, "PrivateCallList/PrivateCallURI+="+e2.ID, "allow-enable-disable-user=true"))
	s.expect("! e3 gains “Disable and enable users” in profile 2", "+ e3 gets a new user profile", "~ e3 joins North {1|2}")
	s.push()
	s.edit(second, "Pre-selected-indication=true")
	switches := []string{"~ e3: user profile 1 is no longer used first", "~ e3: user profile 2 is used first"}
	s.expect(append([]string{"! e3 gains “Disable and enable users”"}, switches...)...)
	s.push()
	s.edit(e3, "Status=false")
	s.push()
	s.edit(e3, "Pre-selected-indication=true")
	if got := texts(s.plan()); !slices.Contains(got, "- e3 is suspended, and cannot call or raise an emergency") {
		t.Errorf("with a disabled profile first: %q", got)
	}
}

func TestTheMembersOfATemporaryGroupAreToldByName(t *testing.T) {
	s := newStation(t)
	flood, south := fx.Group("flood"), fx.Group("south")
	doc := fx.New(flood, "list-service/display-name=Flood")
	fx.Check(t, doc.Apply(editing.MakeTemporary([]string{north.ID, south.ID})))
	fx.Put(t, s.w, doc, fx.New(south))
	s.push()
	s.edit(flood, "allow-MCPTT-emergency-call=true")
	if line := s.plan().Lines[0]; len(line.Subjects) != 2 || line.Subjects[0].Name != "e1" {
		t.Errorf("got %+v", line)
	}
}
