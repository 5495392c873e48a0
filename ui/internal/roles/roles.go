// Package roles saves roles, gives them to users, and shows who has drifted from them.
package roles

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/nav"
	"mcadmin/ui/internal/parts"
	"mcadmin/ui/internal/preview"
	"mcadmin/ui/internal/screen"
	"mcadmin/ui/internal/store"
)

// Roles has the dialogs and the view of roles.
type Roles struct {
	Jobs    *jobs.Runner
	Screen  *screen.Screen
	Store   *store.Store
	Go      nav.Navigator
	Preview *preview.Previewer
}

// AskWhich asks for a role, and gives it to some users after a preview.
func (r *Roles) AskWhich(chosen []workspace.Entry) {
	jobs.Run(r.Jobs, r.Store.Workspace.Roles, func(all []workspace.Role, err error) {
		if r.Screen.Failed("The roles cannot be read", err) {
			return
		}
		if len(all) == 0 {
			r.Screen.Tell("There are no roles yet", "Open a user who is set up as you want, and choose More › Save as a role.")
			return
		}
		which := look.NewSelect("Role", nil, nil)
		for _, role := range all {
			which.Options = append(which.Options, role.Name)
		}
		which.Load(all[0].Name)
		living := slices.DeleteFunc(slices.Clone(chosen), func(e workspace.Entry) bool { return e.State == workspace.Deleted })
		r.Screen.Ask("Apply a role to "+look.Count(len(chosen), "user"), "Preview", func() error {
			r.apply(which.Selected, workspace.Refs(living))
			return nil
		}, parts.Labelled("Role", which, "They get its values, and Review › Roles shows when they drift from it."))
	})
}

func (r *Roles) apply(name string, refs []model.Ref) {
	r.Preview.Show("Apply the role "+name, func(tx *workspace.Tx, progress work.Progress) error {
		return editing.ApplyRole(tx, name, refs, progress)
	}, nil)
}

// AskSave saves some of a profile's values under a name.
func (r *Roles) AskSave(doc *model.Document) {
	fields := editing.SingleFields()
	included := map[*model.Row]bool{}
	for _, f := range editing.UsualRoleFields() {
		included[f.Row()] = true
	}
	name := look.NewEntry("Name of the role", "Dispatcher")
	name.Load(doc.Get(doc.Table().MustField("ParticipantType")).Text)
	list := fieldList(doc, fields, included)
	untick := look.NewButton("Untick all", nil, func() {
		clear(included)
		list.Refresh()
	})
	accept := func() error {
		covered := slices.DeleteFunc(slices.Clone(fields), func(f model.Field) bool { return !included[f.Row()] })
		return r.save(editing.RoleFrom(strings.TrimSpace(name.Text), doc, covered))
	}
	r.Screen.Ask("Save as a role", "Save", accept,
		parts.Labelled("Name of the role", name, "It replaces a role with the same name."),
		look.Body("What it covers"),
		parts.Tall(320, list),
		look.Row(-1, untick.Quiet()),
	).SubmitOn(name)
}

// fieldList shows a document's values, each with a tick.
func fieldList(doc *model.Document, fields []model.Field, ticked map[*model.Row]bool) *look.List {
	list := look.NewList(false, func() int { return len(fields) }, func(i int) look.Line {
		row := fields[i].Row()
		return look.Line{
			Icon:  parts.TickIcon(ticked[row]),
			Title: row.Section.Title + " › " + fields[i].Label(),
			Badge: cmp.Or(row.Display(doc.Get(fields[i]).Text), "not set"),
			Color: look.Muted,
		}
	})
	list.OnPick = func(i int, how look.Pick) {
		if how != look.PickOnly || list.ByPointer {
			ticked[fields[i].Row()] = !ticked[fields[i].Row()]
		}
	}
	return list
}

func (r *Roles) save(role workspace.Role) error {
	if role.Name == "" || len(role.Values) == 0 {
		return errors.New("a role needs a name and at least one field")
	}
	r.Store.Update("", func(tx *workspace.Tx) error { return tx.SaveRole(role) }, func() {
		r.Screen.Notify("The role " + role.Name + " is saved. Choose several users to apply it.")
	})
	return nil
}
