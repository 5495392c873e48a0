// Package create has the dialogs that make new users, groups and other documents.
package create

import (
	"cmp"
	"errors"
	"strings"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/schema"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/nav"
	"mcadmin/ui/internal/parts"
	"mcadmin/ui/internal/pick"
	"mcadmin/ui/internal/preview"
	"mcadmin/ui/internal/screen"
	"mcadmin/ui/internal/store"
)

// Dialogs make documents, and open them.
type Dialogs struct {
	Jobs    *jobs.Runner
	Screen  *screen.Screen
	Store   *store.Store
	Go      nav.Navigator
	Names   *pick.Directory
	Preview *preview.Previewer
}

// New asks for a new user, group or service configuration.
func (d *Dialogs) New(kind model.Kind) {
	switch kinds.Of(kind).Scope {
	case schema.User:
		d.askUser(workspace.Entry{})
	case schema.Group:
		d.askGroup("New group", "", model.Ref{})
	default:
		d.ServiceConfiguration()
	}
}

// Like asks for a new user or group with the settings of another.
func (d *Dialogs) Like(other workspace.Entry) {
	if kinds.Of(other.Ref.Kind).Scope == schema.User {
		d.askUser(other)
		return
	}
	d.askGroup("New group like "+other.Title(), "It gets the same settings and members, without the name and off-network identities.", other.Ref)
}

// newGroup is what every dialog for a group asks first.
type newGroup struct{ name, id *look.Entry }

func (d *Dialogs) newGroup() newGroup {
	name, id := pick.NameAndID("Fireground 1", d.Names.Domain(fleet.GroupKind()))
	return newGroup{name, id}
}

func (d *Dialogs) createGroup(g newGroup, like model.Ref, edits ...model.Edit) error {
	id, err := d.Names.FreeID(g.id.Text, fleet.GroupKind())
	if err == nil {
		name := strings.TrimSpace(g.name.Text)
		d.create("Create "+cmp.Or(name, id), fleet.GroupRef(id), like, append(edits, editing.Naming(fleet.GroupKind(), name))...)
	}
	return err
}

func (d *Dialogs) askGroup(title, help string, like model.Ref) {
	g := d.newGroup()
	q := d.Screen.Ask(title, "Create", func() error { return d.createGroup(g, like) },
		look.Help(help),
		parts.Labelled("Name", g.name, "What people see."),
		parts.Labelled("ID", g.id, "The address by which the system knows the group."),
	)
	q.SubmitOn(g.name, g.id)
	q.Unfinished = pick.Unfinished(g.name, g.id)
}

// Temporary asks for a temporary group, and the groups that it joins.
func (d *Dialogs) Temporary() {
	var q *screen.Question
	g := d.newGroup()
	joined := d.Names.NewSeveral("Groups to join", model.TargetGroup, func() { q.Reflow() })
	accept := func() error {
		groups, err := joined.Finish()
		if err != nil {
			return err
		}
		if len(groups) < 2 {
			return errors.New("choose at least two groups to join")
		}
		return d.createGroup(g, model.Ref{}, editing.MakeTemporary(groups))
	}
	q = d.Screen.Ask("New temporary group", "Create", accept,
		look.Help("It is formed when you push it, and ends when you delete it and push."),
		parts.Labelled("Name", g.name, ""),
		parts.Labelled("ID", g.id, ""),
		parts.Labelled("Groups to join", joined.Container, ""),
	)
	q.Unfinished = pick.Unfinished(g.name, g.id)
}

// AddProfile gives a user a copy of one of their profiles.
func (d *Dialogs) AddProfile(user workspace.Entry) {
	d.create("Add a profile for "+user.Title(), model.Ref{Kind: user.Ref.Kind, ID: user.Ref.ID, Index: model.AnyIndex}, user.Ref)
}

func (d *Dialogs) create(what string, ref, like model.Ref, edits ...model.Edit) {
	var made model.Ref
	d.Store.Update(what, func(tx *workspace.Tx) (err error) {
		made, err = editing.Create(tx, ref, like, edits...)
		return err
	}, func() { d.Go.OpenDocument(made, model.Field{}) })
}
