package roles

import (
	"errors"
	"maps"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms"
	"mcadmin/forms/look"
	"mcadmin/internal/catalogue"
	"mcadmin/internal/fleet/roles"
	"mcadmin/internal/sipid"
	"mcadmin/model"
	"mcadmin/ui/internal/pick"
)

// groupsPage edits a role's memberships, whose priority and type are the group's to hold and so are in no profile's form.
func (e *editor) groupsPage() fyne.CanvasObject {
	page, rows := look.NewPage(4), look.Column(4)
	faults := map[string]error{}
	settle := func() { e.complain(errors.Join(slices.Collect(maps.Values(faults))...)) }
	add := func(id string) {
		var row fyne.CanvasObject
		row = e.groupRow(id, func(err error) {
			faults[id] = err
			settle()
		}, func() {
			e.Screen.Release(row)
			e.role = roles.Without(e.role, catalogue.Term{Sort: catalogue.Group, ID: id})
			rows.Remove(row)
			delete(faults, id)
			settle()
			page.Reflow()
		})
		rows.Add(row)
	}
	for _, id := range e.role.IDs(catalogue.Group) {
		add(id)
	}
	choose := look.NewButton("Add groups…", theme.ContentAddIcon(), func() {
		e.Names.Choose(e.Screen.Canvas(), "Groups of the role", model.TargetGroup, e.role.IDs(catalogue.Group), func(chosen []forms.Known) {
			for _, id := range pick.IDs(chosen) {
				e.role.Terms = catalogue.Ordered(append(slices.Clone(e.role.Terms), catalogue.Term{Sort: catalogue.Group, ID: id}))
				add(id)
			}
			page.Reflow()
		})
	})
	help := look.Help("Holders are members of these groups, with this priority and participant type. One that is empty is left to each holder.")
	page.Set(look.Row(0, help, choose), rows)
	return page
}

func (e *editor) seatValue(sort catalogue.Sort, id string) string {
	for _, term := range e.role.Terms {
		if term.Sort == sort && sipid.Same(term.ID, id) {
			return term.Value
		}
	}
	return ""
}

func (e *editor) groupRow(id string, typed func(error), remove func()) fyne.CanvasObject {
	name := e.nameOf(id)
	priority := look.NewEntry("Priority in "+name, "Priority")
	participantType := look.NewEntry("Type in "+name, "Participant type")
	priority.Load(e.seatValue(catalogue.MemberPriority, id))
	participantType.Load(e.seatValue(catalogue.MemberType, id))
	changed := func(string) {
		terms, err := roles.SeatTerms(id, priority.Text, participantType.Text)
		if err == nil {
			e.role = roles.Without(e.role, catalogue.Term{Sort: catalogue.MemberPriority, ID: id})
			e.role = roles.Without(e.role, catalogue.Term{Sort: catalogue.MemberType, ID: id})
			e.role.Terms = catalogue.Ordered(append(e.role.Terms, terms...))
		}
		typed(err)
	}
	priority.OnChanged = changed
	participantType.OnChanged = changed
	return look.Row(0, look.Column(0, look.Strong(name), look.Help(id)), look.Width(110, priority), look.Width(220, participantType),
		look.NewButton("Remove", theme.DeleteIcon(), remove).Quiet())
}
