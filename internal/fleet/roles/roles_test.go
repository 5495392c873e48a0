package roles_test

import (
	"errors"
	"fmt"
	"slices"
	"testing"

	"mcadmin/internal/catalogue"
	"mcadmin/internal/exchange"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/fleet/roles"
	"mcadmin/internal/practice"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/testkit/specimen"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/model/geo"
)

var engine = fx.User("Engine 4")

func update(t testing.TB, w *workspace.Workspace, change func(*workspace.Tx) error) {
	t.Helper()
	fx.Check(t, w.Update(t.Context(), "Test", change))
}

func saveAndGive(t testing.TB, w *workspace.Workspace, role catalogue.Role, refs ...model.Ref) {
	t.Helper()
	update(t, w, func(tx *workspace.Tx) error {
		return errors.Join(roles.Save(tx, role), roles.Give(tx, role.Name, refs, nil))
	})
}

func crew(edits ...string) catalogue.Role {
	return fx.Must(roles.Edited(catalogue.Role{Name: "Crew"}, fx.New(engine), fx.New(engine, edits...)))
}

func TestAllThatARoleReadsOfAProfileItCanGive(t *testing.T) {
	for _, kind := range []model.Kind{model.KindProfile, model.KindVideoProfile, model.KindDataProfile} {
		w, ref := fx.Workspace(t), model.Ref{Kind: kind, ID: engine.ID, Index: 1}
		fx.Put(t, w, fx.New(ref))
		role := catalogue.Role{Name: "Everything", Terms: roles.Read(specimen.Full(t, kind, 18))}
		saveAndGive(t, w, role, ref)
		if standing := fx.Must(roles.Drift(t.Context(), w, role.Name)); len(role.Terms) < 30 || len(standing.Drifted) > 0 {
			t.Errorf("%s: %d terms, drift %+v", kind, len(role.Terms), standing.Drifted)
		}
		if shown := roles.Read(fx.Must(roles.Profile(role, kind, 18))); !slices.Equal(shown, role.Terms) {
			t.Errorf("%s: the form shows %d terms of %d", kind, len(shown), len(role.Terms))
		}
	}
}

func TestAFormCannotMakeARoleGiveWhatIsOneUsersOwn(t *testing.T) {
	for _, edit := range []string{"Status=false", "MCPTTUserID/display-name=Engine 4", "Pre-selected-indication=true"} {
		if _, err := roles.Edited(catalogue.Role{}, fx.New(engine), fx.New(engine, edit)); !errors.Is(err, roles.ErrNotShareable) {
			t.Errorf("%s: %v", edit, err)
		}
	}
}

func TestOnlyTheChosenProfileOfAUserFollowsARole(t *testing.T) {
	w, night := fx.Workspace(t), model.Ref{Kind: engine.Kind, ID: engine.ID, Index: 2}
	fx.Put(t, w, fx.New(engine, "Priority=1"), fx.New(night, "Priority=1"))
	saveAndGive(t, w, crew("Priority=7"), night)
	update(t, w, func(tx *workspace.Tx) error {
		return errors.Join(roles.Save(tx, crew("Priority=8")), roles.PassOn(tx, "Crew", nil))
	})
	fx.Want(t, w, engine, "Priority", "1")
	fx.Want(t, w, night, "Priority", "8")
	fx.Edit(t, w, night, "Priority=9")
	if summary := fx.Must(roles.Summary(t.Context(), w, engine.ID)); summary != "Crew (1 setting differs)" {
		t.Errorf("got %q", summary)
	}
}

func TestARoleMakesAnAliasActiveInsideAPlace(t *testing.T) {
	w, alias := fx.Workspace(t), "sip:port@x"
	fx.Put(t, w, fx.New(engine))
	update(t, w, func(tx *workspace.Tx) error {
		return tx.Team(func(team *catalogue.Catalogue) error {
			team.SetPlace(catalogue.Place{Name: "Harbour", Shapes: []geo.Shape{{Arc: geo.Arc{Radius: 500, Included: 179}}}})
			return nil
		})
	})
	areas := func() int {
		doc := fx.Must(w.Document(t.Context(), engine))
		return len(doc.Areas(doc.Table().Root()))
	}
	role := catalogue.Role{Name: "Crew", Terms: []catalogue.Term{{Sort: catalogue.Alias, ID: alias}, {Sort: catalogue.PlaceActivates, ID: alias, Path: "harbour"}}}
	saveAndGive(t, w, role, engine)
	saveAndGive(t, w, role, engine)
	if areas() != 2 || fx.Must(roles.Summary(t.Context(), w, engine.ID)) != "Crew" {
		t.Errorf("%d areas", areas())
	}
	role.Terms = role.Terms[:1]
	update(t, w, func(tx *workspace.Tx) error { return errors.Join(roles.Save(tx, role), roles.PassOn(tx, "Crew", nil)) })
	if areas() != 0 {
		t.Errorf("%d areas are left", areas())
	}
}

func TestRevisingARoleKeepsItsHoldersAndAColleaguesChange(t *testing.T) {
	w := fx.Workspace(t)
	fx.Put(t, w, fx.New(engine))
	opened, edited := crew("Priority=7"), crew("Priority=8")
	edited.Name = "Watch"
	saveAndGive(t, w, crew("Priority=7", "allow-regroup=true"), engine)
	update(t, w, func(tx *workspace.Tx) error { return roles.Revise(tx, opened, edited) })
	standing := fx.Must(roles.Drift(t.Context(), w, "Watch"))
	if !slices.Equal(standing.Role.Terms, crew("Priority=8", "allow-regroup=true").Terms) || standing.Count(roles.Pending) != 1 {
		t.Errorf("%+v", standing)
	}
}

// BenchmarkHolders gives one more user a role that 100,000 hold, and reads it back as their overview does.
func BenchmarkHolders(b *testing.B) {
	w, role := fx.Workspace(b), crew("Priority=7")
	fx.Put(b, w, fx.New(engine))
	users := make([]workspace.Entry, 100_000)
	for i := range users {
		users[i].Ref = fx.User(fmt.Sprint("Unit ", i))
	}
	update(b, w, func(tx *workspace.Tx) error { return roles.Adopt(tx, role, users) })
	b.Run("give and take", func(b *testing.B) {
		for b.Loop() {
			update(b, w, func(tx *workspace.Tx) error { return roles.Give(tx, role.Name, []model.Ref{engine}, nil) })
			update(b, w, func(tx *workspace.Tx) error { return roles.Take(tx, role.Name, []string{engine.ID}) })
		}
	})
	saveAndGive(b, w, role, engine)
	b.Run("summary", func(b *testing.B) {
		for b.Loop() {
			fx.Must(roles.Summary(b.Context(), w, engine.ID))
		}
	})
	b.Run("export and parse", func(b *testing.B) {
		for b.Loop() {
			data := fx.Must(workspace.FromTeam(b.Context(), w, (*catalogue.Catalogue).Export))
			fx.Must(catalogue.Parse(data))
			b.ReportMetric(float64(len(data))/1e6, "MB")
		}
	})
}

func TestASuccessorReachesTheRoleAndAllWhoReliedOnTheLeaver(t *testing.T) {
	const target, contacts = "PrivateEmergencyAlert/entry/uri-entry", "PrivateCallList/PrivateCallURI"
	leaver, heir, renamed, newcomer := fx.User("Control 1"), fx.User("Control 2"), fx.User("Engine 9"), fx.User("Engine 5")
	rename := func(tx *workspace.Tx) error { return editing.ChangeID(tx, engine.ID, renamed.ID) }
	retire := func(tx *workspace.Tx) error { return editing.Retire(tx, leaver.ID, "") }
	handOver := func(tx *workspace.Tx) error {
		_, err := editing.HandOver(tx, leaver.ID, heir.ID)
		return err
	}
	for name, steps := range map[string][]func(*workspace.Tx) error{
		"named at once":                 {rename, func(tx *workspace.Tx) error { return editing.Retire(tx, leaver.ID, heir.ID) }},
		"named later":                   {rename, retire, handOver},
		"with an ID changed in between": {retire, rename, handOver},
	} {
		t.Run(name, func(t *testing.T) {
			server := fx.Serve(t, practice.Options{}, fx.New(leaver), fx.New(heir), fx.New(engine))
			w := fx.Workspace(t, "cms", server.Root)
			session := fx.Must(exchange.Connect(t.Context(), w, nil))
			defer session.Close()
			fx.Must(session.Pull(t.Context(), []model.Ref{leaver, heir, engine}, false))
			role := crew(target+"="+leaver.ID, contacts+"+="+leaver.ID)
			role.Terms = roles.Essentials(role.Terms)
			saveAndGive(t, w, role, engine)
			for _, step := range steps {
				update(t, w, step)
			}
			fx.Put(t, w, fx.New(newcomer))
			update(t, w, func(tx *workspace.Tx) error { return roles.Give(tx, role.Name, []model.Ref{newcomer}, nil) })
			for _, ref := range []model.Ref{renamed, newcomer} {
				fx.Want(t, w, ref, target, heir.ID)
				doc := fx.Must(w.Document(t.Context(), ref))
				if got := doc.Keys(fx.Must(doc.Field(contacts))); !slices.Equal(got, []string{heir.ID}) {
					t.Errorf("%s can call %q", ref, got)
				}
			}
			if standing := fx.Must(roles.Drift(t.Context(), w, role.Name)); len(standing.Holders) != 2 || len(standing.Drifted) > 0 {
				t.Errorf("%d holders, drift %+v", len(standing.Holders), standing.Drifted)
			}
			fx.Must(session.Push(t.Context(), fx.Must(exchange.Pending(t.Context(), w, nil)), exchange.PushOptions{}))
			push := fx.Must(w.LatestPush(t.Context()))
			update(t, w, func(tx *workspace.Tx) error { return tx.TakeBackPush(push) })
			if got := fx.Must(roles.Drift(t.Context(), w, role.Name)).Role.Terms; !slices.Equal(got, role.Terms) {
				t.Errorf("with the push taken back, the role gives %v", got)
			}
		})
	}
}

func TestADifferenceInSeveralProfilesCountsOnce(t *testing.T) {
	w, night := fx.Workspace(t), model.Ref{Kind: engine.Kind, ID: engine.ID, Index: 2}
	fx.Put(t, w, fx.New(engine), fx.New(night))
	saveAndGive(t, w, crew("Priority=7"), engine, night)
	fx.Edit(t, w, engine, "Priority=9")
	fx.Edit(t, w, night, "Priority=9")
	if summary := fx.Must(roles.Summary(t.Context(), w, engine.ID)); summary != "Crew (1 setting differs)" {
		t.Errorf("got %q", summary)
	}
}
