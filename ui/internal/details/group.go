package details

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet/overview"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/lists"
	"mcadmin/ui/internal/parts"
)

// GroupServices are what a group's page needs beyond that.
type GroupServices struct {
	AddMembers, Copy func(workspace.Entry)
}

// groupView is which tab is in view.
type groupView int

const (
	groupOverview groupView = iota
	groupMembers
	groupForm
)

// Group shows a talkgroup: who can use it, its members, and its settings.
type Group struct {
	*frame
	hooks GroupServices
	view  groupView
	shown overview.Group

	overview *look.Page
	members  *membersPage
}

// NewGroup returns the detail of the Groups page.
func NewGroup(services Services, hooks GroupServices, page lists.Frame) *Group {
	g := &Group{frame: newFrame(services, page), hooks: hooks, overview: look.NewPage(12)}
	g.members = newMembersPage(g)
	g.editor.OnGone = page.Gone
	g.editor.OnShown = g.showHeading
	g.editor.OnWanted = func() { g.show(groupForm, g.editor.Ref()) }
	return g
}

// Open implements lists.Detail.
func (g *Group) Open(ref model.Ref, field model.Field) {
	switch {
	case field.IsZero():
		g.show(groupOverview, ref)
	case kinds.Is(field, mark.Members) && !field.IsItem():
		g.show(groupMembers, ref)
	default:
		g.show(groupForm, ref)
		g.editor.GoTo(field)
	}
}

// Browse implements lists.Detail.
func (g *Group) Browse(ref model.Ref) { g.show(g.view, ref) }

// Leave implements lists.Detail.
func (g *Group) Leave(proceed func()) {
	g.members.table.Leave(g.Screen, func() { g.editor.Leave(proceed) })
}

// Bookmark implements lists.Detail.
func (g *Group) Bookmark() (string, func()) {
	view, ref := g.view, g.editor.Ref()
	return g.title.Text, func() { g.show(view, ref) }
}

// Refresh implements lists.Detail.
func (g *Group) Refresh() {
	g.editor.Refresh()
	g.read()
}

func (g *Group) show(view groupView, ref model.Ref) {
	g.view = view
	g.editor.Open(ref)
	var tabs []tab
	for other, title := range []string{groupOverview: "Overview", groupMembers: "Members", groupForm: "Settings"} {
		tabs = append(tabs, tab{title: title, current: groupView(other) == view, show: func() { g.show(groupView(other), ref) }})
	}
	g.setTabs(tabs, g.Leave)
	g.read()
}

func (g *Group) read() {
	if g.view == groupForm {
		g.loading.Drop()
		g.Screen.Swap(g.body, g.form)
		return
	}
	id := g.editor.Ref().ID
	jobs.Newest(g.Jobs, &g.loading, func(ctx context.Context) (overview.Group, error) {
		return g.Reader.Group(ctx, id)
	}, func(group overview.Group, err error) {
		if !g.unreadable(err) {
			g.arrived(group)
		}
	})
}

func (g *Group) arrived(group overview.Group) {
	if g.shown.Facts == nil || group.Facts == nil || g.shown.Facts.Ref != group.Facts.Ref {
		g.overview.ScrollTo(0)
		g.members.reset()
	}
	g.shown = group
	switch {
	case group.Facts == nil || group.Facts.Opaque:
		g.Screen.Swap(g.body, g.form)
	case g.view == groupMembers:
		g.members.show()
		g.Screen.Swap(g.body, g.members.content)
	default:
		g.Screen.Release(g.overview)
		g.overview.Set(look.AtMost(widestOverview, look.Column(look.Gap, g.topics(group.Topics, group.Facts.Entry), g.memberSummary())))
		g.Screen.Swap(g.body, g.overview)
	}
}

func (g *Group) showHeading() {
	e := g.editor.Record.Entry
	size := look.Count(e.Size, "member")
	if e.Temporary {
		size = "Temporary group"
	}
	subline := parts.Dotted(e.Ref.ID, e.Organisation, size)
	if e.Head == 0 {
		g.setHeading(e, subline)
		return
	}
	add := g.writing("Add members…", theme.ContentAddIcon(), func() { g.hooks.AddMembers(e) })
	look.SetVisible(add, !e.Temporary)
	g.setHeading(e, subline, add, g.writing("Copy…", theme.ContentCopyIcon(), func() { g.hooks.Copy(e) }))
}

// memberSummary counts the members of each organisation and type.
func (g *Group) memberSummary() fyne.CanvasObject {
	organisations, types := map[string]int{}, map[string]int{}
	for _, m := range g.shown.Members {
		if !m.Leaves {
			organisations[cmp.Or(m.Organisation, "No organisation")]++
			types[cmp.Or(m.ParticipantType, "No type")]++
		}
	}
	if len(types) == 0 {
		return look.Column(0)
	}
	all := look.NewButton("Show the members", nil, func() { g.show(groupMembers, g.editor.Ref()) })
	return look.Card(look.Row(0, look.Heading("Members"), all), look.Columns(tally("By organisation", organisations), tally("By type", types)))
}

func tally(title string, counts map[string]int) fyne.CanvasObject {
	const most = 6
	names := slices.SortedFunc(maps.Keys(counts), func(a, b string) int { return cmp.Or(counts[b]-counts[a], compareNames(a, b)) })
	rows := parts.Objects{look.Help(title)}
	for _, name := range names[:min(len(names), most)] {
		rows = append(rows, look.Row(1, look.Width(48, look.Strong(look.Number(counts[name]))), look.Body(name).OneLine()))
	}
	if len(names) > most {
		rows = append(rows, look.Help("and "+look.Count(len(names)-most, "other")))
	}
	return look.Column(3, rows...)
}
