package details

import (
	"cmp"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/fleet/overview"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/parts"
	"mcadmin/ui/internal/screen"
	"mcadmin/ui/internal/table"
)

// mostGroups is how many of a user's groups the overview lists. The form has them all.
const mostGroups = 60

// userOverviewPage says what a user can do, and lists their groups and aliases.
type userOverviewPage struct {
	*User
	user        overview.User
	memberships []overview.Membership // in the table's order

	page                  *look.Page
	cards, aliases        *fyne.Container
	groupsHead, groupsEnd *fyne.Container
	table                 *table.Table
}

var membershipColumns = []table.Column{
	{Title: "Group", Width: 150, Grow: 2, Sortable: true},
	{Title: "Priority", Width: 90, Sortable: true},
	{Title: "Type", Width: 130, Grow: 1, Sortable: true},
	{Title: "At sign-in", Width: 104, Dispensable: 1, Sortable: true},
	{Title: "Can talk", Width: 160, Grow: 1, Sortable: true},
}

// membershipOrders compare two rows by each of membershipColumns.
var membershipOrders = []func(a, b overview.Membership) int{
	func(a, b overview.Membership) int { return compareNames(a.Group.Name, b.Group.Name) },
	func(a, b overview.Membership) int { return compareNumbers(a.Priority, b.Priority) },
	func(a, b overview.Membership) int { return compareNames(a.ParticipantType, b.ParticipantType) },
	func(a, b overview.Membership) int { return strings.Compare(yesOrNo(b.AtSignIn), yesOrNo(a.AtSignIn)) },
	func(a, b overview.Membership) int { return cmp.Compare(a.Talks, b.Talks) },
}

func yesOrNo(b bool) string {
	if b {
		return "yes"
	}
	return "no"
}

func newUserOverview(u *User) *userOverviewPage {
	o := &userOverviewPage{User: u, cards: look.Column(0), aliases: look.Column(0), groupsHead: look.Row(0), groupsEnd: look.Column(4)}
	o.table = table.New(membershipColumns, func() int { return min(len(o.memberships), mostGroups) }, o.line)
	o.table.OnSort = o.sort
	o.table.OnMenu = o.showMenu
	o.table.OnPick = func(row int, how look.Pick) {
		if how == look.PickOpen {
			o.Go.OpenGroup(o.memberships[row].Group.ID)
		}
	}
	groups := look.Card(o.groupsHead, look.Height(o.table.HeightOfAll, o.table.Container), o.groupsEnd)
	o.page = look.NewPage(12, look.AtMost(widestOverview, look.Column(look.Gap, o.cards, groups, o.aliases)))
	return o
}

func (o *userOverviewPage) show(user overview.User) {
	o.user = user
	o.sort()
	for _, part := range []*fyne.Container{o.cards, o.groupsHead, o.groupsEnd, o.aliases} {
		o.Screen.Release(part)
	}
	lead := user.Lead.Entry
	o.cards.Objects = parts.Objects{o.topics(user.Topics, lead)}
	if user.StillWorks {
		push := o.writing("Push now", theme.UploadIcon(), func() { o.hooks.PushSuspension(lead) }).Primary()
		notice := look.Notice(theme.ColorNameError, theme.ErrorIcon(), lead.Title()+" is not suspended on the server yet, so the radio still works.", push)
		o.cards.Objects = append(parts.Objects{look.Inset(0, 0, look.Gap, 0, notice)}, o.cards.Objects...)
	}
	o.groupsHead.Objects = parts.Objects{look.Heading("Groups"), o.writing("Add groups…", theme.ContentAddIcon(), func() { o.AddGroups(lead) })}
	o.groupsEnd.Objects = o.groupNotes()
	o.aliases.Objects = parts.Objects{o.aliasCard()}
	if len(user.Groups) == 0 {
		o.Screen.Release(o.table.Container)
	}
	look.SetVisible(o.table.Container, len(user.Groups) > 0)
	o.table.Update()
	o.page.Reflow()
}

func (o *userOverviewPage) sort() {
	o.memberships = slices.Clone(o.user.Groups)
	slices.SortStableFunc(o.memberships, membershipOrders[o.table.Order.Column])
	if o.table.Order.Descending {
		slices.Reverse(o.memberships)
	}
}

func (o *userOverviewPage) line(row int) table.Line {
	m := o.memberships[row]
	return table.Line{Cells: []table.Cell{
		{Text: m.Group.Name, Link: true},
		{Text: m.Priority, Edit: o.seatSetter(m.Document, mark.Priority, m.Member)},
		{Text: m.ParticipantType, Edit: o.seatSetter(m.Document, mark.ParticipantType, m.Member)},
		{Text: yesOrNo(m.AtSignIn)},
		talksCell(m.Talks, m.Obstacles),
	}}
}

// groupNotes says why the user cannot talk on some groups.
func (o *userOverviewPage) groupNotes() parts.Objects {
	lead := o.user.Lead
	if len(o.user.Groups) == 0 {
		return parts.Objects{look.Body(lead.Title() + " is in no group, and so hears no group call.")}
	}
	var obstacles []overview.Obstacle
	for _, m := range o.user.Groups {
		obstacles = append(obstacles, m.Obstacles...)
	}
	obstacles = slices.DeleteFunc(obstacles, func(obstacle overview.Obstacle) bool { return obstacle.Cause == overview.Disabled })
	notes := parts.Objects{o.obstacles(obstacles, lead.Entry)}
	if rest := len(o.user.Groups) - mostGroups; rest > 0 {
		all := func() { o.Go.OpenDocument(lead.Ref, lead.Field(mark.Groups)) }
		notes = append(notes, look.Words(parts.NewLink("and "+look.Count(rest, "more group"), all)))
	}
	return notes
}

func (o *userOverviewPage) showMenu(row int, at fyne.Position) {
	m, lead := o.memberships[row], o.user.Lead
	write := screen.Needs(o.Store.Writable)
	what := "Take " + lead.Title() + " out of " + m.Group.Name
	leave := func(tx *workspace.Tx) error { return editing.Leave(tx, []string{lead.Ref.ID}, []string{m.Group.ID}) }
	actions := []screen.Action{{Name: "Open " + m.Group.Name, Run: func() { o.Go.OpenGroup(m.Group.ID) }}, screen.Separator}
	actions = append(actions, o.remedies(m.Obstacles)...)
	if list := lead.Field(mark.ImplicitAffiliations); !list.IsZero() {
		name, edit := "Affiliate at sign-in", editing.AddNamed(list, map[string]string{m.Group.ID: o.groupName(m)}, "")
		if m.AtSignIn {
			name, edit = "Do not affiliate at sign-in", model.Remove{List: list, IDs: []string{m.Group.ID}}
		}
		change := func(tx *workspace.Tx) error { return tx.Edit(lead.Ref, edit) }
		actions = append(actions, screen.Action{Name: name, Needs: write, Run: func() { o.apply(name+": "+m.Group.Name, change) }})
	}
	actions = append(actions, screen.Action{Name: "Leave the group", Needs: write, Run: func() { o.apply(what, leave) }})
	o.Screen.PopUp(actions, at, o.table.Container)
}

func (o *userOverviewPage) groupName(m overview.Membership) string {
	if m.Group.Name == m.Group.ID {
		return ""
	}
	return m.Group.Name
}

func (o *userOverviewPage) aliasCard() fyne.CanvasObject {
	lead := o.user.Lead.Entry
	add := o.writing("Add aliases…", theme.ContentAddIcon(), func() { o.hooks.AddAliases(lead) })
	rows := parts.Objects{look.Row(0, look.Heading("Aliases"), add)}
	for _, a := range o.user.Aliases {
		name := editing.AliasName(a.ID)
		words := parts.Objects{parts.NewLink(name, func() { o.Go.OpenAlias(a.ID) })}
		if a.Inside != nil {
			words = append(words, look.Body("is active while inside "+strings.Join(a.Inside, " or ")))
		} else if a.Fenced {
			words = append(words, look.Body("switches with the radio's place"))
		}
		settings := parts.NewHint("Change", func() { o.Go.OpenDocument(a.Document, a.Field) })
		take := o.writing("Remove", nil, func() {
			o.apply("Take the alias "+name+" from "+lead.Title(), func(tx *workspace.Tx) error {
				return editing.TakeAliases(tx, []string{lead.Ref.ID}, []string{a.ID})
			})
		})
		line := look.Row(1, look.Icon(parts.VerdictLook(a.Verdict)), look.Words(words...), settings, take.Quiet())
		rows = append(rows, look.Column(2, line, look.Inset(0, 0, 0, iconIndent, o.obstacles(a.Obstacles, lead))))
	}
	if len(o.user.Aliases) == 0 {
		rows = append(rows, look.Help("None. An alias names a post, such as Incident Commander. A call to it reaches whoever holds it."))
	}
	return look.Card(rows...)
}
