package simulation_test

import (
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"mcadmin/internal/exchange"
	"mcadmin/internal/files"
	"mcadmin/internal/fleet/editing"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// admin is one administrator: what they do at their workspace, and what they mean by it.
type admin struct {
	*world
	*mind
	name, root string
	w          *workspace.Workspace
	session    *exchange.Session
	exported   *exportedFile
	astray     int // how many more operations the address stays wrong
	read       map[workspace.Version]cells
}

type exportedFile struct {
	ref   model.Ref
	path  string
	based cells // the server's values when it was written
}

func (a *admin) records() []workspace.Record {
	return fx.Must(a.w.Records(a.t.Context(), workspace.Filter{Order: workspace.ByID}))
}

func (a *admin) cellsAt(r workspace.Record, v workspace.Version) cells {
	if a.read[v] == nil {
		a.read[v] = cellsOf(r.Ref, fx.Must(a.w.Version(a.t.Context(), v)))
	}
	return a.read[v]
}

// sees returns what the workspace shows, and the server's values that this is a draft of.
func (a *admin) sees() (shown, based cells) {
	shown, based = cells{}, cells{}
	for _, r := range append(a.records(), a.pending()...) { // of one person's two documents, a draft counts
		maps.Copy(shown, a.cellsAt(r, r.Head))
		maps.Copy(based, a.cellsAt(r, r.Base))
	}
	return shown, based
}

// pick returns a document that is the only one of its subject, as a person would avoid somebody who is half renamed.
func (a *admin) pick(kind model.Kind) (workspace.Record, bool) {
	live := slices.DeleteFunc(a.records(), func(r workspace.Record) bool { return r.Head == 0 || r.Ref.Kind != kind })
	if len(live) == 0 {
		return workspace.Record{}, false
	}
	r := live[a.random.IntN(len(live))]
	twin := slices.ContainsFunc(live, func(other workspace.Record) bool {
		return other.Ref != r.Ref && subjectOf(other.Ref.ID) == subjectOf(r.Ref.ID)
	})
	return r, !twin || a.oracle.doubled[subjectOf(r.Ref.ID)]
}

func (a *admin) pickAny() (workspace.Record, bool) {
	return a.pick([]model.Kind{model.KindProfile, model.KindGroup}[a.random.IntN(2)])
}

// meaning does something, by which the administrator means some values.
func (a *admin) meaning(values cells, do func()) {
	shown, based := a.sees()
	for _, r := range a.records() { // somebody who is half renamed has two documents on the server
		for c, value := range values {
			if c.subject == subjectOf(r.Ref.ID) && r.Base != 0 {
				a.ever[wish{c, value, a.cellsAt(r, r.Base)[c]}] = true
			}
		}
	}
	do()
	for c, value := range values {
		if shown[c] != value {
			a.mean(c, value, based[c])
		}
		if value == based[c] {
			delete(a.owed, c)
		}
	}
}

func (a *admin) edit(ref model.Ref, edits ...string) {
	a.note("%s %s", ref, edits)
	_, _, err := editing.Edit(a.t.Context(), a.w, ref, fx.Edits(ref.Kind, edits...).Edits[0])
	fx.Check(a.t, err)
}

func (a *admin) set() {
	r, ok := a.pickAny()
	if !ok {
		return
	}
	subject := subjectOf(r.Ref.ID)
	path, value := texts(r.Ref)[a.random.IntN(2)], a.unique()
	if a.random.IntN(3) == 0 {
		path = flag(r.Ref)
		value = fmt.Sprint(a.cellsAt(r, r.Head)[cell{subject, path}] != "true")
	}
	a.meaning(cells{{subject, path}: value}, func() { fx.Edit(a.t, a.w, r.Ref, path+"="+value) })
	a.note("%s %s=%s", r.Ref, path, value)
}

func (a *admin) joinOrLeave() {
	user, hasUser := a.pick(model.KindProfile)
	group, hasGroup := a.pick(model.KindGroup)
	if !hasUser || !hasGroup {
		return
	}
	u, g := subjectOf(user.Ref.ID), subjectOf(group.Ref.ID)
	members := strings.Fields(fx.Value(fx.Must(a.w.Version(a.t.Context(), group.Head)), "list-service/list"))
	listed := slices.DeleteFunc(members, func(id string) bool { return subjectOf(id) != u })
	value, edit := yes, "list+="+user.Ref.ID
	if len(listed) > 0 {
		value, edit = "", "list-="+strings.Join(listed, " ")
		a.removed[cell{g, "with " + u}] = model.Ref{Kind: model.KindProfile, ID: listed[0], Index: 1}
	}
	values := cells{{g, "with " + u}: value}
	if len(listed) == 0 || slices.Contains(listed, user.Ref.ID) {
		values[cell{u, "with " + g}] = value
		a.removed[cell{u, "with " + g}] = user.Ref
	}
	a.meaning(values, func() { a.edit(group.Ref, edit) })
}

func (a *admin) addOrRemoveRule() {
	group, ok := a.pick(model.KindGroup)
	if !ok {
		return
	}
	id := fmt.Sprint("guest-", a.random.IntN(2))
	c := cell{subjectOf(group.Ref.ID), "rule " + id}
	rule := rules + "/rule[" + id + "]"
	value, edits := yes, []string{rules + "+=" + id, rule + "/conditions/identity/one+=sip:" + id + "@x", rule + "/actions/join-handling=true"}
	if a.cellsAt(group, group.Head)[c] == yes {
		value, edits = "", []string{"-" + rule}
	}
	a.note("%s %s", group.Ref, edits[0])
	a.meaning(cells{c: value}, func() { fx.Edit(a.t, a.w, group.Ref, edits...) })
}

func (a *admin) update(what string, change func(*workspace.Tx) error) {
	a.note("%s", what)
	fx.Check(a.t, a.w.Update(a.t.Context(), what, change))
}

// rename is left to one administrator for each user, since nothing could tell two new IDs to be the same person.
func (a *admin) rename() {
	user, ok := a.pick(model.KindProfile)
	if !ok || a.keeperOf(user.Ref) != a || a.oracle.doubled[subjectOf(user.Ref.ID)] {
		return
	}
	to := fmt.Sprintf("sip:%s.%s@x", subjectOf(user.Ref.ID), a.unique())
	a.update("Rename "+user.Ref.ID+" to "+to, func(tx *workspace.Tx) error { return editing.ChangeID(tx, user.Ref.ID, to) })
}

func (a *admin) retire() {
	user, ok := a.pick(model.KindProfile)
	if !ok || a.keeperOf(user.Ref) != a {
		return
	}
	subject := subjectOf(user.Ref.ID)
	a.retired[subject] = true
	a.removed[cell{subject, exists}] = user.Ref
	maps.DeleteFunc(a.owed, func(c cell, _ string) bool { return c.concerns(subject) })
	a.meaning(cells{{subject, exists}: ""}, func() {
		a.update("Retire "+user.Ref.ID, func(tx *workspace.Tx) error { return editing.ChangeID(tx, user.Ref.ID, "") })
	})
}

func (a *admin) create() {
	if fx.Must(a.w.Count(a.t.Context(), workspace.Filter{Kind: model.KindProfile})) >= users {
		return
	}
	subject := "u" + a.unique()
	a.meaning(cells{{subject, exists}: yes}, func() {
		a.update("Create "+subject, func(tx *workspace.Tx) error {
			_, err := editing.Create(tx, userRef(subject), model.Ref{})
			return err
		})
	})
}

func (a *admin) export() {
	r, ok := a.pickAny()
	if !ok {
		return
	}
	dir := filepath.Join(filepath.Dir(a.w.Path()), a.unique())
	fx.Must(files.Export(a.t.Context(), a.w, dir, []workspace.Entry{r.Entry}, nil))
	a.exported = &exportedFile{r.Ref, filepath.Join(dir, files.Name(r.Ref)), a.cellsAt(r, r.Base)}
	a.note("export %s", r.Ref)
}

// bringBack changes one value in the file that was last exported, and imports it.
func (a *admin) bringBack() {
	file := a.exported
	if file == nil {
		return
	}
	a.exported = nil
	doc := fx.Must(model.Parse(fx.Must(os.ReadFile(file.path))))
	c, value := cell{subjectOf(file.ref.ID), texts(file.ref)[0]}, a.unique()
	was := fx.Value(doc, c.name)
	fx.Check(a.t, doc.Apply(fx.Edits(file.ref.Kind, c.name+"="+value)))
	fx.Check(a.t, os.WriteFile(file.path, doc.Bytes(), 0o600))
	shown, based := a.sees()
	result := fx.Must(files.Import(a.t.Context(), a.w, []string{file.path}, files.ImportOptions{}))
	a.note("import %s %s=%s: %s", file.ref, c.name, value, result)
	if len(result.Refused) > 0 {
		return
	}
	a.mean(c, value, was)
	if shown[c] == was {
		a.mean(c, value, based[c])
	}
}

func (a *admin) pending() []workspace.Record {
	return slices.DeleteFunc(a.records(), func(r workspace.Record) bool { return r.State == workspace.Synced })
}

func (a *admin) exchanging(verb string, do func(context.Context) ([]exchange.Outcome, error)) []exchange.Outcome {
	outcomes := fx.Must(waiting(a.world, func() ([]exchange.Outcome, error) { return do(a.t.Context()) }))
	a.noteOutcomes(verb, outcomes)
	return outcomes
}

func (a *admin) push() []exchange.Outcome {
	drafts := a.pending()
	options := exchange.PushOptions{Exact: a.random.IntN(2) == 0 && !a.calm}
	return a.exchanging("push", func(ctx context.Context) ([]exchange.Outcome, error) { return a.session.Push(ctx, drafts, options) })
}

func (a *admin) pull() {
	a.exchanging("pull", a.session.Refresh)
	listed, _ := waiting(a.world, func() ([]model.Ref, error) { return a.session.Discover(a.t.Context(), "") }) // a fault only puts the news off
	listed = slices.DeleteFunc(listed, func(ref model.Ref) bool { return fx.Must(a.w.Record(a.t.Context(), ref)).State != workspace.Gone })
	a.exchanging("pull", func(ctx context.Context) ([]exchange.Outcome, error) { return a.session.Pull(ctx, listed, false) })
}

func (a *admin) noteOutcomes(verb string, outcomes []exchange.Outcome) {
	for _, o := range outcomes {
		if o.Result != exchange.Unchanged || verb == "push" {
			a.note("%s %s %s %s", verb, o.Ref, o.Result, o.Detail)
		}
	}
}

func (a *admin) goAstray() {
	a.astray = 1 + a.random.IntN(6)
	a.connect([]string{a.root + "/mistyped", a.emptyServer.Root}[a.random.IntN(2)])
}

func (a *admin) note(format string, args ...any) {
	a.trail = append(a.trail, a.name+": "+fmt.Sprintf(format, args...))
}
