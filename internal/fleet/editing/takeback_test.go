package editing_test

import (
	"slices"
	"testing"

	"mcadmin/internal/catalogue"
	"mcadmin/internal/exchange"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/practice"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

const alertTarget = "OnNetwork/PrivateEmergencyAlert/entry/uri-entry"

var (
	pump, leaver, heir = fx.User("Engine 4"), fx.User("Control 1"), fx.User("Control 2")
	watch              = fx.Group("watch")
)

// desk is one administrator's workspace.
type desk struct {
	t *testing.T
	w *workspace.Workspace
}

type action = func(*workspace.Tx) error

// serveWatch serves an engine whose alerts go to the leaver, with whom it shares a group.
func serveWatch(t *testing.T) *fx.Server {
	member := "OnNetwork/MCPTTGroupInfo+=" + watch.ID
	return fx.Serve(t, practice.Options{}, fx.New(pump, member, "Priority=5", alertTarget+"="+leaver.ID), fx.New(leaver, member),
		fx.New(heir), fx.New(watch, "list+="+pump.ID+" "+leaver.ID))
}

func deskAt(t *testing.T, server *fx.Server) desk {
	d := desk{t, fx.Workspace(t, "cms", server.Root)}
	d.pull(pump, leaver, heir, watch)
	return d
}

func (d desk) pull(refs ...model.Ref) {
	session := fx.Must(exchange.Connect(d.t.Context(), d.w, nil))
	defer session.Close()
	fx.Must(session.Pull(d.t.Context(), refs, false))
}

// push sends some drafts, or all.
func (d desk) push(refs ...model.Ref) {
	session := fx.Must(exchange.Connect(d.t.Context(), d.w, nil))
	defer session.Close()
	fx.Must(session.Push(d.t.Context(), fx.Must(exchange.Pending(d.t.Context(), d.w, refs)), exchange.PushOptions{}))
}

func (d desk) do(actions ...action) {
	d.t.Helper()
	for _, a := range actions {
		fx.Check(d.t, d.w.Update(d.t.Context(), "Change", a))
	}
}

func (d desk) takeBack() {
	push := fx.Must(d.w.LatestPush(d.t.Context()))
	d.do(func(tx *workspace.Tx) error { return tx.TakeBackPush(push) })
	d.push()
}

func (d desk) roleTerms() []catalogue.Term {
	return fx.Must(workspace.FromTeam(d.t.Context(), d.w, func(team *catalogue.Catalogue) []catalogue.Term {
		return team.Roles()[0].Terms
	}))
}

func renaming(from, to model.Ref) action {
	return func(tx *workspace.Tx) error { return editing.ChangeID(tx, from.ID, to.ID) }
}

func retiring(who, successor model.Ref) action {
	return func(tx *workspace.Tx) error { return editing.Retire(tx, who.ID, successor.ID) }
}

func creating(ref, like model.Ref) action {
	return func(tx *workspace.Tx) error {
		_, err := editing.Create(tx, ref, like)
		return err
	}
}

func TestTakingBackAPushRestoresTheServerWhateverWentWithAChangeOfID(t *testing.T) {
	x, y, z := fx.User("Spare 1"), fx.User("Spare 2"), fx.User("Spare 3")
	raise := func(tx *workspace.Tx) error {
		return tx.EditEach([]model.Ref{z}, nil, func(_ model.Ref, doc *model.Document) error { return doc.Apply(fx.Edits(z.Kind, "Priority=9")) })
	}
	terms := []catalogue.Term{{Sort: catalogue.Setting, Kind: pump.Kind, Path: alertTarget, Value: leaver.ID}}
	saveRole := func(tx *workspace.Tx) error {
		return tx.Team(func(team *catalogue.Catalogue) error {
			team.SetRole(catalogue.Role{Name: "Crew", Terms: terms})
			return nil
		})
	}
	for name, actions := range map[string][]action{
		"the leaver is renamed first":    {renaming(leaver, x), retiring(x, heir)},
		"the successor is renamed first": {renaming(heir, x), retiring(leaver, x)},
		"the successor is renamed later": {retiring(leaver, heir), renaming(heir, x)},
		"three IDs and an edit":          {renaming(pump, x), renaming(x, y), renaming(y, z), raise},
		"a new user is renamed":          {creating(x, pump), renaming(x, y)},
		"a new user names the new ID":    {renaming(leaver, x), creating(y, pump)},
		"the successor has two new IDs":  {renaming(pump, x), retiring(leaver, heir), renaming(heir, y), renaming(y, z)},
	} {
		t.Run(name, func(t *testing.T) {
			server := serveWatch(t)
			held := map[model.Ref]*model.Document{}
			for _, ref := range []model.Ref{pump, leaver, heir, watch, x, y, z} {
				held[ref] = server.Holds(ref)
			}
			d := deskAt(t, server)
			d.do(saveRole)
			d.do(actions...)
			d.push()
			d.takeBack()
			for ref, was := range held {
				is := server.Holds(ref)
				if (was == nil) != (is == nil) || was != nil && len(model.Diff(was, is)) > 0 {
					t.Errorf("%s differs: %v", ref, model.Diff(was, is))
				}
			}
			if got := d.roleTerms(); !slices.Equal(got, terms) {
				t.Errorf("the role gives %v", got)
			}
		})
	}
}

func TestANewUserWhomAColleagueHasEditedKeepsTheirGroups(t *testing.T) {
	server, newcomer := serveWatch(t), fx.User("Engine 5")
	mine, theirs := deskAt(t, server), deskAt(t, server)
	mine.do(creating(newcomer, pump))
	fx.Edit(t, mine.w, watch, "on-network-disabled=true")
	mine.push()
	theirs.pull(newcomer)
	fx.Edit(t, theirs.w, newcomer, "Priority=9")
	theirs.push()
	mine.pull(newcomer)
	mine.takeBack()
	group := server.Holds(watch)
	if members := group.Keys(fx.Must(group.Field("list"))); !slices.Contains(members, newcomer.ID) || server.Holds(newcomer) == nil {
		t.Errorf("the members are %q", members)
	}
	if fx.Value(group, "on-network-disabled") == "true" {
		t.Error("the rest of the push was not taken back")
	}
}

func TestARetirementWaitsWhenAColleagueHasMadeTheLeaverATarget(t *testing.T) {
	server, newcomer := serveWatch(t), fx.User("Engine 5")
	mine, theirs := deskAt(t, server), deskAt(t, server)
	mine.do(retiring(leaver, heir))
	theirs.do(creating(newcomer, pump))
	theirs.push()
	mine.pull(newcomer)
	mine.push()
	if got := fx.Value(server.Holds(newcomer), alertTarget); got != leaver.ID || server.Holds(leaver) == nil {
		t.Fatalf("the retirement went through, and left the target %q", got)
	}
	mine.do(func(tx *workspace.Tx) error {
		_, err := editing.HandOver(tx, leaver.ID, heir.ID)
		return err
	})
	mine.push()
	if got := fx.Value(server.Holds(newcomer), alertTarget); got != heir.ID || server.Holds(leaver) != nil {
		t.Errorf("after the second push the target is %q", got)
	}
}

func TestAHalfPushedChangeOfIDCanBeTakenBack(t *testing.T) {
	renamed := fx.User("Engine 9")
	for name, back := range map[string]func(desk){
		"with the push": desk.takeBack,
		"by Undo": func(d desk) {
			_, _, err := d.w.TakeStep(d.t.Context(), workspace.Undo)
			fx.Check(d.t, err)
			d.push()
		},
	} {
		t.Run(name, func(t *testing.T) {
			server := serveWatch(t)
			d := deskAt(t, server)
			d.do(renaming(pump, renamed))
			d.push(renamed)
			if server.Holds(renamed) == nil || server.Holds(pump) == nil {
				t.Fatal("the server should have both IDs")
			}
			back(d)
			if server.Holds(renamed) != nil || server.Holds(pump) == nil {
				t.Error("the server should have the old ID alone")
			}
		})
	}
}

func TestAnIDThatAColleagueHasTakenSinceIsNotTakenBack(t *testing.T) {
	server, renamed := serveWatch(t), fx.User("Engine 9")
	mine := deskAt(t, server)
	mine.do(renaming(pump, renamed))
	mine.push()
	theirs := deskAt(t, server)
	fx.Put(t, theirs.w, fx.New(pump, "Priority=9"))
	theirs.push()
	mine.takeBack()
	if got := fx.Value(server.Holds(pump), "Priority"); got != "9" || server.Holds(renamed) == nil {
		t.Errorf("the change went through, and the colleague's user has the priority %s", got)
	}
}
