package ui

import (
	"context"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// filterBar is the filters of the user list. They count only while they are shown.
type filterBar struct {
	content                        *fyne.Container
	toggle                         *look.Button
	group                          *picker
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

func (s *shell) newFilterBar(changed, reflow func()) *filterBar {
	n := &filterBar{}
	choice := func(all string, options ...string) *look.Select {
		box := look.NewSelect(all, append([]string{all}, options...), func(string) { changed() })
		box.Load(all)
		return box
	}
	n.group = s.newPicker("Filter by group", model.TargetGroup, func() { reflow(); changed() })
	n.group.entry.PlaceHolder = "Any group"
	n.organisation, n.role, n.permission = choice("Any organisation"), choice("Any participant type"), choice("Any permissions")
	n.content = look.Column(4, n.group.Container, n.organisation, n.role, n.permission)
	n.content.Hide()
	n.toggle = look.NewButton("Filter", theme.MenuDropDownIcon(), func() {
		look.SetVisible(n.content, !n.content.Visible())
		n.toggle.SetText(map[bool]string{true: "No filter", false: "Filter"}[n.content.Visible()])
		n.permission.Options = append(n.permission.Options[:1], permissionLabels()...)
		s.loadFilterChoices(n.organisation, n.role)
		reflow()
		changed()
	})
	return n
}

// loadFilterChoices fills two choices, after their first option, with the organisations and participant types in use.
func (s *shell) loadFilterChoices(organisation, role *look.Select) {
	background(s.jobs, func(ctx context.Context) (both [2][]string, err error) {
		both[0], both[1], err = s.w.FilterChoices(ctx)
		return both, err
	}, func(both [2][]string, _ error) { // without them the filters offer less
		organisation.Options, role.Options = append(organisation.Options[:1], both[0]...), append(role.Options[:1], both[1]...)
	})
}

// chosenIn returns what is chosen, unless it is the first option, which stands for all.
func chosenIn(box *look.Select) string {
	if box.Selected == box.Options[0] {
		return ""
	}
	return box.Selected
}

func (n *filterBar) active() bool { return n.content.Visible() }

func (n *filterBar) filter() (filter workspace.Filter, group string) {
	if !n.active() {
		return filter, ""
	}
	filter = workspace.Filter{Kind: model.KindProfile, Organisation: chosenIn(n.organisation), ParticipantType: chosenIn(n.role)}
	if permission, err := fleet.FindPermission(chosenIn(n.permission)); err == nil {
		filter.Permission = permission.Row().Name
	}
	return filter, n.group.id
}
