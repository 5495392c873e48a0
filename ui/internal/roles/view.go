package roles

import (
	"context"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/nav"
	"mcadmin/ui/internal/parts"
)

// mostDrifted is how many holders who differ from a role are shown.
const mostDrifted = 40

// view shows who has drifted from each role.
type view struct {
	*Roles
	loading, drifting jobs.Latest
	list              *parts.Rows[workspace.Role]
	detail            *look.Page
	body              *fyne.Container
	full              fyne.CanvasObject
}

// NewView returns the list of roles.
func (r *Roles) NewView() nav.Page {
	v := &view{Roles: r, detail: look.NewPage(12), body: container.NewStack()}
	v.list = parts.NewRows(func(role workspace.Role) look.Line {
		return look.Line{Icon: look.TagIcon, Title: role.Name, Detail: look.Count(len(role.Values), "field")}
	}, func(role workspace.Role, _ look.Pick) { v.compare(role) })
	v.full = parts.Beside(280, v.list.List, v.detail)
	return v
}

func (v *view) Object() fyne.CanvasObject { return v.body }

func (v *view) Find() {
	if len(v.list.Items) > 0 {
		v.Screen.Focus(v.list.List)
	}
}

func (v *view) Refresh() {
	jobs.Newest(v.Jobs, &v.loading, v.Store.Workspace.Roles, func(all []workspace.Role, err error) {
		if v.Screen.Failed("The roles cannot be read", err) {
			return
		}
		v.list.Set(all, func(a, b workspace.Role) bool { return a.Name == b.Name })
		if role, ok := v.list.Current(); ok {
			v.compare(role)
		}
		v.list.PickFirst()
		v.Screen.Swap(v.body, v.full)
		if len(all) == 0 {
			v.Screen.Swap(v.body, look.Empty(look.TagIcon, "No roles yet",
				"Open a user who is set up as you want, and choose More › Save as a role. Then choose several users and apply it."))
		}
	})
}

func (v *view) compare(role workspace.Role) {
	holders := 0
	jobs.Newest(v.Jobs, &v.drifting, func(ctx context.Context) (drifted []editing.Drifted, err error) {
		drifted, holders, err = editing.Drift(ctx, v.Store.Workspace, role)
		return drifted, err
	}, func(drifted []editing.Drifted, err error) {
		if v.Screen.Failed("The role cannot be compared", err) {
			return
		}
		cards := parts.Objects{v.heading(role, holders, drifted)}
		for _, d := range drifted[:min(len(drifted), mostDrifted)] {
			open := look.NewButton("Open", nil, func() { v.Go.OpenDocument(d.Ref, d.Changes[0].Field) }).Quiet()
			rows := append(parts.Objects{look.Row(0, look.Strong(d.Title()), open)}, parts.ChangeRows(d.Changes, 8)...)
			cards = append(cards, look.Card(rows...))
		}
		v.Screen.Release(v.detail)
		v.detail.Set(cards...)
	})
}

func (v *view) heading(role workspace.Role, holders int, drifted []editing.Drifted) fyne.CanvasObject {
	refs := make([]model.Ref, len(drifted))
	for i, d := range drifted {
		refs[i] = d.Ref
	}
	again := v.Screen.Button("Bring them back to the role…", nil, func() { v.apply(role.Name, refs) }, v.Store.Writable).Primary()
	forget := v.Screen.Button("Forget the role", theme.DeleteIcon(), func() { v.forget(role) }, v.Store.Writable).Quiet()
	look.SetVisible(again, len(drifted) > 0 && v.Store.CanWrite())
	look.SetVisible(forget, v.Store.CanWrite())
	summary := "Held by " + look.Count(holders, "user") + ". Drifted from it: " + look.Number(len(drifted)) +
		". Each line leads from the role's value to the user's."
	return look.Row(0, look.Column(0, look.Heading(role.Name), look.Help(summary)), forget, again)
}

func (v *view) forget(role workspace.Role) {
	v.Screen.Confirm("Forget the role "+role.Name+"?", "Profiles stay as they are. This cannot be undone.", "Forget", func() {
		v.Store.Update("", func(tx *workspace.Tx) error { return tx.DeleteRole(role.Name) }, nil)
	})
}
