package lists

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/pick"
)

// filterBar is the filters of the user list. They count only while they are shown.
type filterBar struct {
	content                        *fyne.Container
	toggle                         *look.Button
	group                          *pick.One
	organisation, role, permission *look.Select
}

func permissionLabels() []string {
	var labels []string
	for _, f := range editing.SingleFields() {
		if f.Row().Type == model.Permission {
			labels = append(labels, f.Row().Label)
		}
	}
	return labels
}

func (l *Page) newFilterBar(changed, reflow func()) *filterBar {
	n := &filterBar{}
	choice := func(all string, options ...string) *look.Select {
		box := look.NewSelect(all, append([]string{all}, options...), func(string) { changed() })
		box.Load(all)
		return box
	}
	n.group = l.Names.NewOne("Filter by group", model.TargetGroup, func() { reflow(); changed() })
	n.group.Entry.PlaceHolder = "Any group"
	n.organisation, n.role, n.permission = choice("Any organisation"), choice("Any participant type"), choice("Any permissions")
	n.content = look.Column(4, n.group.Container, n.organisation, n.role, n.permission)
	n.content.Hide()
	n.toggle = look.NewButton("Filter", theme.MenuDropDownIcon(), func() {
		look.SetVisible(n.content, !n.content.Visible())
		n.toggle.SetText(map[bool]string{true: "No filter", false: "Filter"}[n.content.Visible()])
		n.permission.Options = append(n.permission.Options[:1], permissionLabels()...)
		l.Names.FillFilters(l.Jobs, n.organisation, n.role)
		reflow()
		changed()
	})
	return n
}

func (n *filterBar) active() bool { return n.content.Visible() }

func (n *filterBar) filter() (filter workspace.Filter, group string) {
	if !n.active() {
		return filter, ""
	}
	filter = workspace.Filter{Kind: model.KindProfile, Organisation: pick.Filtered(n.organisation), ParticipantType: pick.Filtered(n.role)}
	if permission, err := fleet.FindPermission(pick.Filtered(n.permission)); err == nil {
		filter.Permission = permission.Row().Name
	}
	return filter, n.group.ID
}
