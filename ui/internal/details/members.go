package details

import (
	"cmp"
	"errors"
	"maps"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/fleet/overview"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/plaintext"
	"mcadmin/internal/synonyms"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/parts"
	"mcadmin/ui/internal/screen"
	"mcadmin/ui/internal/table"
)

// membersPage is the table of a group's members.
type membersPage struct {
	*Group
	rows   []overview.Member // those that the search leaves, in the table's order
	ticked map[string]bool   // by the entry's ID
	anchor int

	search  *look.Entry
	hint    *look.Text
	table   *table.Table
	bar     *table.Bar
	content *fyne.Container
}

var memberColumns = []table.Column{
	{Title: "Name", Width: 130, Grow: 2, Sortable: true},
	{Title: "ID", Width: 200, Grow: 2, Dispensable: 3, Sortable: true},
	{Title: "Organisation", Width: 130, Grow: 1, Dispensable: 2, Sortable: true},
	{Title: "Priority", Width: 86, Sortable: true},
	{Title: "Type", Width: 124, Grow: 1, Sortable: true},
	{Title: "Can talk", Width: 156, Sortable: true},
	{Title: "Draft", Width: 72, Dispensable: 1, Sortable: true},
}

// memberKeys give the text by which each of memberColumns is sorted.
var memberKeys = []func(overview.Member) string{
	func(m overview.Member) string { return plaintext.SortKey(cmp.Or(m.Name, m.ID)) },
	func(m overview.Member) string { return plaintext.SortKey(m.ID) },
	func(m overview.Member) string { return plaintext.SortKey(m.Organisation) },
	func(m overview.Member) string { return plaintext.SortKey(m.Priority) },
	func(m overview.Member) string { return plaintext.SortKey(m.ParticipantType) },
	func(m overview.Member) string { return string(m.Talks) },
	func(m overview.Member) string { return m.Draft },
}

func newMembersPage(g *Group) *membersPage {
	p := &membersPage{Group: g, ticked: map[string]bool{}, bar: table.NewBar(g.Screen)}
	p.table = table.New(memberColumns, func() int { return len(p.rows) }, p.line)
	p.table.Ticked = func() int { return len(p.ticked) }
	p.table.OnPick = p.pick
	p.table.OnSort = p.restart
	p.table.OnTickAll = p.tickAll
	p.table.OnMenu = p.showMenu
	p.search = look.NewSearch("Search members", func(string) { p.restart() })
	p.hint = look.Help("").OneLine()
	top := look.Row(1, look.Width(280, p.search), p.hint)
	p.content = look.Panel(look.Frame(look.Inset(look.Gap, 12, 4, 12, top), look.Inset(0, 4, 0, 4, p.table.Container), p.bar.Container))
	return p
}

// reset forgets what belonged to another group.
func (p *membersPage) reset() {
	clear(p.ticked)
	p.search.Load("")
	p.toTop()
}

func (p *membersPage) toTop() {
	p.anchor = 0
	p.table.Cursor = -1
	p.table.ScrollTo(0)
}

func (p *membersPage) restart() {
	p.toTop()
	p.show()
}

func (p *membersPage) show() {
	p.hint.SetText("Click a priority or a type to change it.")
	if slices.ContainsFunc(p.shown.Members, func(m overview.Member) bool { return m.Through != "" }) {
		p.hint.SetText("Change these members in the groups that this one joins.")
	}
	words := strings.Fields(synonyms.Fold(p.search.Text))
	keys, present := map[string]string{}, map[string]bool{}
	p.rows = nil
	for _, m := range p.shown.Members {
		present[m.ID] = !m.Leaves
		if matches(m, words) {
			p.rows = append(p.rows, m)
			keys[m.ID] = memberKeys[p.table.Order.Column](m) + "\x00" + memberKeys[0](m)
		}
		p.Fonts.Check(m.Name)
	}
	maps.DeleteFunc(p.ticked, func(id string, _ bool) bool { return !present[id] })
	slices.SortFunc(p.rows, func(a, b overview.Member) int { return strings.Compare(keys[a.ID], keys[b.ID]) })
	if p.table.Order.Descending {
		slices.Reverse(p.rows)
	}
	p.update()
}

func matches(m overview.Member, words []string) bool {
	if len(words) == 0 {
		return true
	}
	known := synonyms.Fold(m.Name + " " + m.ID + " " + m.Organisation + " " + m.ParticipantType)
	return !slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(known, word) })
}

func (p *membersPage) update() {
	p.table.Update()
	if len(p.ticked) > 0 {
		p.bar.ShowActions(look.Count(len(p.ticked), "member")+" chosen", p.actions(p.chosen()), false, p.untick)
		return
	}
	staying := slices.DeleteFunc(slices.Clone(p.rows), func(m overview.Member) bool { return m.Leaves })
	switch {
	case len(p.shown.Members) == 0:
		p.bar.ShowCount("No members yet. Add members gives it some.")
	case p.search.Text != "":
		p.bar.ShowCount(look.Count(len(staying), "member") + " found")
	default:
		p.bar.ShowCount(look.Count(len(staying), "member"))
	}
}

func (p *membersPage) line(row int) table.Line {
	m := p.rows[row]
	home := p.shown.Facts.Ref
	talks := talksCell(m.Talks, m.Obstacles)
	if m.Leaves {
		talks = table.Cell{}
	}
	if m.Leaves || m.Through != "" { // there is no entry here to edit
		home = model.Ref{}
	}
	return table.Line{Ticked: p.ticked[m.ID], Cells: []table.Cell{
		{Text: cmp.Or(m.Name, m.ID), Link: true},
		{Text: m.ID, Color: look.Muted},
		{Text: m.Organisation},
		{Text: m.Priority, Edit: p.seatSetter(home, mark.Priority, m.ID)},
		{Text: m.ParticipantType, Edit: p.seatSetter(home, mark.ParticipantType, m.ID)},
		talks,
		{Text: m.Draft, Color: theme.ColorNamePrimary},
	}}
}

func (p *membersPage) pick(row int, how look.Pick) {
	switch m := p.rows[row]; {
	case how == look.PickOpen:
		p.Go.OpenUser(m.ID)
	case how == look.PickRange:
		anchor := min(p.anchor, len(p.rows)-1)
		p.tick(p.rows[min(anchor, row) : max(anchor, row)+1])
		return
	case how == look.PickToggle && p.ticked[m.ID]:
		delete(p.ticked, m.ID)
		p.update()
	case how == look.PickToggle:
		p.tick(p.rows[row : row+1])
	}
	p.anchor = row
}

func (p *membersPage) tick(members []overview.Member) {
	for _, m := range members {
		if !m.Leaves {
			p.ticked[m.ID] = true
		}
	}
	p.update()
}

func (p *membersPage) tickAll() {
	if slices.ContainsFunc(p.rows, func(m overview.Member) bool { return !m.Leaves && !p.ticked[m.ID] }) {
		p.tick(p.rows)
	} else {
		p.untick()
	}
}

func (p *membersPage) untick() {
	clear(p.ticked)
	p.update()
}

func (p *membersPage) chosen() []string { return slices.Sorted(maps.Keys(p.ticked)) }

func (p *membersPage) showMenu(row int, at fyne.Position) {
	m := p.rows[row]
	actions := []screen.Action{{Name: "Open " + cmp.Or(m.Name, m.ID), Run: func() { p.Go.OpenUser(m.ID) }}, screen.Separator}
	switch {
	case p.ticked[m.ID]:
		actions = append(actions, p.actions(p.chosen())...)
	case !m.Leaves:
		actions = slices.Concat(actions, p.remedies(m.Obstacles), p.actions([]string{m.ID}))
	}
	p.Screen.PopUp(actions, at, p.table.Container)
}

func (p *membersPage) actions(ids []string) []screen.Action {
	group := p.shown.Facts.Entry
	own := screen.When(func() bool { return !group.Temporary }, "A temporary group has the members of the groups that it joins.")
	write := screen.Needs(p.Store.Writable, own)
	listening := func(value string) func() {
		return func() {
			p.Screen.Failed("Nothing was changed", p.seatSetter(group.Ref, mark.ListensOnly, ids...)(value))
		}
	}
	remove := func() {
		what := "Take " + look.Count(len(ids), "member") + " out of " + group.Title()
		p.apply(what, func(tx *workspace.Tx) error { return editing.Leave(tx, ids, []string{group.Ref.ID}) })
	}
	return []screen.Action{
		{Name: "Set priority…", Needs: write, Run: func() { p.askValue("Priority", mark.Priority, ids) }},
		{Name: "Set type…", Needs: write, Run: func() { p.askValue("Type", mark.ParticipantType, ids) }},
		{Name: "Remove from the group", Needs: write, Run: remove},
		screen.Separator,
		{Name: "Let them only listen", Needs: write, Run: listening("true")},
		{Name: "Let them talk", Needs: write, Run: listening("")},
		{Name: "Show under Users", Run: func() { p.Go.ShowOnly(workspace.Users, "Chosen members of "+group.Title(), ids) }},
	}
}

// askValue gives several members one value. An empty one is refused, since it would wipe them all.
func (p *membersPage) askValue(label string, m mark.Mark, ids []string) {
	set := p.seatSetter(p.shown.Facts.Ref, m, ids...)
	value := look.NewEntry(label, "")
	help := kinds.In(p.shown.Facts.Field(mark.Members), m).Row().Help
	p.Screen.Ask(label+" of "+look.Count(len(ids), "member"), "Set", func() error {
		if strings.TrimSpace(value.Text) == "" {
			return errors.New("type a value, or cancel to leave theirs as they are")
		}
		return set(strings.TrimSpace(value.Text))
	}, parts.Labelled(label, value, help)).SubmitOn(value)
}
