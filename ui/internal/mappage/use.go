package mappage

import (
	"cmp"
	"context"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/catalogue"
	"mcadmin/internal/fleet/places"
	"mcadmin/internal/fleet/roles"
	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/parts"
	"mcadmin/ui/internal/pick"
)

// useDialog asks what a place is to do, and for whom.
type useDialog struct {
	*Page
	place        string
	how          *parts.Tabs
	alias, group *pick.One
	users        *pick.Ticks
	role         *look.Select
	remove       *look.Check
	fault        *look.Text
	dialog       *look.Dialog
}

func (p *Page) askUse(place string) {
	jobs.Run(p.Jobs, func(ctx context.Context) ([]string, error) { return roles.Names(ctx, p.Store.Workspace) }, func(names []string, err error) {
		if !p.Screen.Failed("The roles cannot be read", err) {
			(&useDialog{Page: p, place: place}).show(names)
		}
	})
}

func (d *useDialog) show(roleNames []string) {
	d.fault = look.Body("")
	d.alias = d.Names.NewOne("Alias", model.TargetAlias, d.update)
	d.group = d.Names.NewOne("Group", model.TargetGroup, d.update)
	d.alias.Entry.SetPlaceHolder("The alias, by name or ID")
	d.group.Entry.SetPlaceHolder("The group, by name or ID")
	d.users = d.Names.NewTicks("Users", model.TargetUser, nil)
	d.role = pick.NewFilter("For whom", "The users that are ticked", d.update)
	d.role.Options = append(d.role.Options, roleNames...)
	d.remove = look.NewCheck("End this use instead", nil)
	d.how = parts.NewTabs([]string{"Active while inside", "Affiliated while inside"}, func(int) { d.update() })
	forWhom := parts.Labelled("For", d.role, "Or for a role: its holders get it now, and new ones later.")
	look.SetVisible(forWhom, len(roleNames) > 0)
	help := look.Help("Entering switches it on, and leaving switches it off. Users who lack the alias or the group get that too.")
	left := look.Column(12, d.how.Container, d.alias.Container, d.group.Container, help, forWhom, d.remove, d.fault)
	content := look.Sides(1, look.Width(380, look.Inset(0, 16, 0, 0, left)), look.Frame(nil, d.users.Container, nil))
	next := look.NewButton("Preview…", nil, d.preview).Primary()
	d.dialog = d.Screen.Dialog("Use "+d.place, fyne.NewSize(900, 580), content, "Cancel", next)
	d.how.Pick(0)
	d.Screen.Focus(d.alias.Entry)
}

func (d *useDialog) affiliates() bool { return d.how.Current == 1 }

func (d *useDialog) update() {
	if d.dialog == nil {
		return
	}
	look.SetVisible(d.alias.Container, !d.affiliates())
	look.SetVisible(d.group.Container, d.affiliates())
	look.SetVisible(d.users.Container, pick.Filtered(d.role) == "")
	d.fault.SetText("")
	d.dialog.Reflow()
}

func (d *useDialog) complain(text string) {
	d.fault.Set(text, theme.ColorNameError)
	d.dialog.Reflow()
}

func (d *useDialog) preview() {
	use, chosen, noun := places.Use{Sort: catalogue.PlaceActivates}, d.alias, "an alias"
	if d.affiliates() {
		use.Sort, chosen, noun = catalogue.PlaceJoins, d.group, "a group"
	}
	use.ID = chosen.ID
	role, users := pick.Filtered(d.role), pick.IDs(d.users.Ticked)
	switch {
	case use.ID == "":
		d.complain("Choose " + noun + ", or type its whole ID.")
		return
	case role == "" && len(users) == 0:
		d.complain("Tick the users on the right.")
		return
	}
	what := use.Describe(cmp.Or(d.Names.Name(chosen.Target, use.ID), use.ID), d.place)
	forUsers, forRole := places.Attach, roles.AttachPlace
	if d.remove.Checked {
		what = "No longer: " + what
		forUsers, forRole = places.Detach, roles.DetachPlace
	}
	d.Preview.Show(what, func(tx *workspace.Tx, progress work.Progress) error {
		if role != "" {
			return forRole(tx, role, d.place, use, progress)
		}
		return forUsers(tx, d.place, use, users, progress)
	}, d.dialog.Close)
}
