package exchange_test

import (
	"bytes"
	"errors"
	"strings"
	"testing"
	"time"

	"mcadmin/internal/exchange"
	"mcadmin/internal/practice"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/testkit/reference"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/xcapclient"
)

var engine, west = fx.User("Engine 4"), fx.Group("Fire West")

// admin is one administrator at their own workspace.
type admin struct {
	t *testing.T
	w *workspace.Workspace
}

func newAdmin(t *testing.T, root string, settings ...string) admin {
	return admin{t, fx.Workspace(t, append([]string{"cms", root}, settings...)...)}
}

func (a admin) session() *exchange.Session {
	s := fx.Must(exchange.Connect(a.t.Context(), a.w, func(o *xcapclient.Options) { o.RetryDelay = time.Microsecond }))
	a.t.Cleanup(s.Close)
	return s
}

func (a admin) expect(outcomes []exchange.Outcome, want string) []exchange.Outcome {
	a.t.Helper()
	if got := exchange.Summarise(outcomes); got != want {
		a.t.Fatalf("got %s, want %s: %+v", got, want, outcomes)
	}
	return outcomes
}

func (a admin) pull(want string, refs ...model.Ref) []exchange.Outcome {
	a.t.Helper()
	if refs == nil {
		return a.expect(fx.Must(a.session().Refresh(a.t.Context())), want)
	}
	return a.expect(fx.Must(a.session().Pull(a.t.Context(), refs, false)), want)
}

func (a admin) pending() []workspace.Record {
	return fx.Must(exchange.Pending(a.t.Context(), a.w, nil))
}

func (a admin) pushWith(options exchange.PushOptions, want string) []exchange.Outcome {
	a.t.Helper()
	return a.expect(fx.Must(a.session().Push(a.t.Context(), a.pending(), options)), want)
}

func (a admin) push(want string) []exchange.Outcome {
	a.t.Helper()
	return a.pushWith(exchange.PushOptions{}, want)
}

func (a admin) edit(ref model.Ref, edits ...string) { a.t.Helper(); fx.Edit(a.t, a.w, ref, edits...) }

func (a admin) remove(ref model.Ref) {
	fx.Check(a.t, a.w.Update(a.t.Context(), "Delete", func(tx *workspace.Tx) error { return tx.Delete(ref) }))
}

func (a admin) resolve(ref model.Ref, side model.Side) {
	c := fx.Must(exchange.ConflictOf(a.t.Context(), a.w, ref))
	fx.Must(exchange.Decide(a.t.Context(), a.w, c, c.All(side), true))
}

// served starts a server with a profile and a group, and returns an administrator who has pulled them.
func served(t *testing.T) (*fx.Server, admin) {
	server := fx.Serve(t, practice.Options{}, fx.New(engine), fx.New(west))
	a := newAdmin(t, server.Root)
	a.pull("2 fetched", engine, west)
	return server, a
}

func holds(t *testing.T, server *fx.Server, ref model.Ref, path, want string) {
	t.Helper()
	if got := fx.Value(server.Holds(ref), path); got != want {
		t.Errorf("the server has %s = %q, want %q", path, got, want)
	}
}

func TestTwoAdministratorsMergeClashAndResolve(t *testing.T) {
	for name, start := range map[string]func(t *testing.T) (string, []string){
		"practice": func(t *testing.T) (string, []string) { return fx.Serve(t, practice.Options{}).Root, nil },
		"Kamailio": func(t *testing.T) (string, []string) { return fx.Kamailio(t), nil },
		"Kamailio with Digest": func(t *testing.T) (string, []string) {
			t.Setenv("MCADMIN_PASSWORD", "correct horse")
			return fx.Kamailio(t, "--digest", "control:correct horse"), []string{"auth", "digest", "user", "control"}
		},
	} {
		t.Run(name, func(t *testing.T) {
			root, settings := start(t)
			a, b := newAdmin(t, root, settings...), newAdmin(t, root, settings...)
			fx.Put(t, a.w, fx.New(engine), fx.New(west))
			a.push("2 created")
			b.pull("2 fetched", model.Ref{Kind: model.KindProfile, ID: engine.ID, Index: model.AnyIndex}, west)
			a.edit(west, "list+=sip:a@x")
			b.edit(west, "list+=sip:b@x")
			a.edit(engine, "Priority=1", "allow-regroup=true")
			b.edit(engine, "Priority=2", "ProfileName=Night")
			a.push("2 pushed")
			b.push("1 pushed, 1 in conflict")
			b.w = fx.Open(t, b.w.Path()) // a conflict survives a restart
			c := fx.Must(exchange.ConflictOf(t.Context(), b.w, engine))
			if len(c.Clashes) != 1 || len(c.Theirs) != 1 || len(c.Mine) != 1 {
				t.Fatalf("%+v", c)
			}
			fx.Must(exchange.Decide(t.Context(), b.w, c, map[string]model.Decision{c.Clashes[0].Key: {Side: model.Other, Value: "3"}}, true))
			b.push("1 pushed")
			a.pull("2 changed by others")
			fx.Want(t, a.w, west, "list", "sip:a@x sip:b@x")
			for path, want := range map[string]string{"Priority": "3", "allow-regroup": "true", "ProfileName": "Night"} {
				fx.Want(t, a.w, engine, path, want)
			}
			a.remove(west)
			a.push("1 deleted")
			b.pull("1 unchanged, 1 deleted by others")
		})
	}
}

func TestARealProfileOnKamailio(t *testing.T) {
	root, original := fx.Kamailio(t), reference.Read(t, "samples", "public", "mcop-user-profile.xml")
	ref, client := fx.Must(fx.Must(model.Parse(original)).Ref()), fx.Must(xcapclient.New(root, xcapclient.Options{}))
	put := func(body []byte) {
		fx.Must(client.Put(t.Context(), ref.Selector(""), ref.Kind.Info().MediaType, body, xcapclient.Condition{}))
	}
	get := func() []byte { return fx.Must(client.Get(t.Context(), ref.Selector(""), "")).Body }
	put(original)
	a := newAdmin(t, root)
	a.pull("1 fetched", model.Ref{Kind: model.KindProfile, ID: ref.ID, Index: model.AnyIndex})
	a.edit(ref, "allow-emergency-group-call=true")
	a.push("1 pushed") // although the profile has errors of its own
	if changes := model.Diff(fx.Must(model.Parse(original)), fx.Must(model.Parse(get()))); len(changes) != 1 || !bytes.Contains(get(), []byte("<!-- User's groups -->")) {
		t.Errorf("%v\n%s", changes, get())
	}
	if found := fx.Must(a.session().Discover(t.Context(), ref.ID)); len(found) != 1 || found[0] != ref {
		t.Errorf("the directory lists %v", found)
	}

	a.edit(ref, "MaxAffiliationsN2=5")
	colleagues := bytes.Replace(get(), []byte(">200<"), []byte(">7<"), 1)
	put(colleagues)
	a.push("1 in conflict")
	if !bytes.Equal(get(), colleagues) {
		t.Error("a stale push changed the server")
	}
	b := newAdmin(t, root)
	fx.Put(t, b.w, fx.New(ref))
	b.push("1 in conflict")
	if !bytes.Equal(get(), colleagues) {
		t.Error("a creation overwrote the server, which ignores If-None-Match: *")
	}
}

func TestDeletingAndCreatingClash(t *testing.T) {
	for _, side := range []model.Side{model.Mine, model.Theirs} {
		server, a := served(t)
		b, added := newAdmin(t, server.Root), fx.User("Engine 5")
		b.pull("2 fetched", engine, west)
		a.remove(engine)
		b.edit(engine, "Priority=1")
		a.edit(west, "owner=Fire")
		b.remove(west)
		fx.Put(t, a.w, fx.New(added, "Priority=1"))
		fx.Put(t, b.w, fx.New(added, "Priority=2"))
		a.push("1 created, 1 pushed, 1 deleted")
		b.push("3 in conflict")
		for _, ref := range []model.Ref{engine, west, added} {
			b.resolve(ref, side)
		}
		b.push(map[model.Side]string{model.Mine: "1 created, 1 pushed, 1 deleted", model.Theirs: "nothing to do"}[side])
		holds(t, server, added, "Priority", map[model.Side]string{model.Mine: "2", model.Theirs: "1"}[side])
		if (server.Holds(engine) == nil) != (side == model.Theirs) {
			t.Errorf("%s: the profile", side)
		}
	}
}

func TestAnImportedCopyOfTheServersDocumentPushesOnlyItsEdits(t *testing.T) {
	server := fx.Serve(t, practice.Options{}, fx.New(engine), fx.New(west))
	a := newAdmin(t, server.Root)
	fx.Put(t, a.w, fx.New(engine), fx.New(west))
	a.edit(engine, "Priority=4")
	a.push("1 unchanged, 1 pushed")
	holds(t, server, engine, "Priority", "4")
}

func TestAnExactPushSendsOnlyWhatWasShown(t *testing.T) {
	server, a := served(t)
	exact := exchange.PushOptions{Exact: true}
	a.edit(engine, "Priority=1")
	shown := a.pending()
	a.edit(engine, "allow-regroup=true")
	a.expect(fx.Must(a.session().Push(t.Context(), shown, exact)), "1 to look at again")
	fx.Check(t, server.Edit(t.Context(), engine, fx.Edits(engine.Kind, "ProfileName=Day")))
	if o := a.pushWith(exact, "1 to look at again")[0]; len(o.Changes) != 1 {
		t.Errorf("%+v", o)
	}
	holds(t, server, engine, "Priority", "0")
	a.pushWith(exact, "1 pushed")
	holds(t, server, engine, "ProfileName", "Day")
}

func TestUndoKeepsWhatAPullBrought(t *testing.T) {
	server, a := served(t)
	a.edit(engine, "Priority=1")
	fx.Check(t, server.Edit(t.Context(), engine, fx.Edits(engine.Kind, "ProfileName=Day")))
	a.pull("1 merged, 1 unchanged")
	_, _, err := a.w.TakeStep(t.Context(), workspace.Undo)
	fx.Check(t, err)
	fx.Want(t, a.w, engine, "ProfileName", "Day")
	fx.State(t, a.w, engine, workspace.Synced)
}

func TestAddedErrorsBlockOneDocumentOnly(t *testing.T) {
	server, a := served(t)
	a.edit(west, "on-network-invite-members=true")
	a.edit(engine, "Priority=1")
	a.push("1 blocked, 1 pushed")
	o := a.pushWith(exchange.PushOptions{AllowInvalid: true}, "1 failed")[0]
	if refusal := (*xcapclient.StatusError)(nil); !errors.As(o.Err, &refusal) || refusal.Condition != "constraint-failure" {
		t.Errorf("%+v", o)
	}
	holds(t, server, west, "on-network-invite-members", "false")
	fx.State(t, a.w, west, workspace.Edited)
}

func TestThePreselectionMovesInOnePush(t *testing.T) {
	second := engine
	second.Index = 2
	server := fx.Serve(t, practice.Options{}, fx.New(engine), fx.New(second, "Pre-selected-indication=true"))
	a := newAdmin(t, server.Root)
	a.pull("2 fetched", model.Ref{Kind: model.KindProfile, ID: engine.ID, Index: model.AnyIndex})
	a.edit(engine, "Pre-selected-indication=true")
	a.push("1 blocked")
	a.edit(second, "Pre-selected-indication=false")
	a.push("2 pushed")
}

func TestFollowingReferencesAndTheDirectoryFindEverything(t *testing.T) {
	server := fx.Serve(t, practice.Options{}, fx.Example()...)
	a, b := newAdmin(t, server.Root), newAdmin(t, server.Root)
	a.expect(fx.Must(a.session().PullList(t.Context(), engine.ID+"\r\n", true)), "226 fetched")
	b.pull("226 fetched", fx.Must(b.session().Discover(t.Context(), ""))...)
	b.expect(fx.Must(b.session().PullList(t.Context(), "sip:nobody@example.org", false)), "1 not on the server")
}

func TestGroupsOnAGMS(t *testing.T) {
	east, joint := fx.Group("Fire East"), fx.Group("Flood")
	cms, gms := fx.Serve(t, practice.Options{}), fx.Serve(t, practice.Options{}, fx.New(west, "owner=Taken"))
	a := newAdmin(t, cms.Root, "gms", gms.Root, "group-xui", "sip:creator@example.org")
	fx.Put(t, a.w, fx.New(west), fx.New(east))
	if o := a.push("1 created, 1 failed")[1]; len(o.Suggestions) != 3 || !strings.Contains(o.Detail, "sip:fire-west-2@example.org") {
		t.Fatalf("%+v", o)
	}
	a.remove(west)
	a.pull("1 fetched", west)
	fx.Put(t, a.w, fx.New(joint, "on-network-temporary/constituent-MCPTT-group-IDs+="+west.ID+" "+east.ID))
	a.push("1 created")
	fx.Want(t, a.w, east, "on-network-regrouped", joint.ID)
	a.remove(joint)
	a.push("1 deleted")
	fx.Want(t, a.w, east, "on-network-regrouped", "")
	if cms.Holds(east) != nil || gms.Holds(east) == nil {
		t.Error("the group went to the wrong server")
	}
}

func TestAGroupWithoutItsMembersIsNotPushedUnasked(t *testing.T) {
	server := fx.Serve(t, practice.Options{}, fx.New(west, "-list"))
	a := newAdmin(t, server.Root)
	a.pull("1 fetched", west)
	a.edit(west, "owner=Fire")
	a.push("1 blocked")
	a.pushWith(exchange.PushOptions{AllowNoMembers: true}, "1 pushed")
}

func TestAnotherAddressDeletesNothing(t *testing.T) {
	server, a := served(t)
	fx.Check(t, a.w.Configure(t.Context(), map[workspace.Key]string{workspace.PathKey(model.KindProfile): "users/{id}/user-profile"}))
	a.pull("1 not on the server, 1 unchanged")
	a.push("nothing to do")
	insisting := a.session()
	insisting.AcceptMissing = true
	a.expect(fx.Must(insisting.Refresh(t.Context())), "1 not on the server, 1 unchanged")
	a.push("1 created")
	b := newAdmin(t, server.Root, "path-profile", "users/{id}/user-profile")
	if o := b.pull("1 fetched", model.Ref{Kind: model.KindProfile, ID: engine.ID, Index: model.AnyIndex})[0]; o.Ref != engine {
		t.Errorf("%+v", o)
	}
}
