package ui

import (
	"slices"
	"sync"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"mcadmin/forms/look"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/editor"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/lists"
	"mcadmin/ui/internal/nav"
	"mcadmin/ui/internal/review"
	"mcadmin/ui/internal/screen"
	"mcadmin/ui/internal/store"
)

// pageEntry is one entry of the navigation.
type pageEntry struct {
	id    nav.PageID
	title string
	icon  fyne.Resource
	make  func() nav.Page
}

// documentPage is a page on which documents open.
type documentPage interface {
	// Open shows a document, at a field unless that is zero.
	Open(model.Ref, model.Field)
	// Editing returns the editor if it is showing a document, or nil.
	Editing() *editor.Editor
}

var categoryPages = map[workspace.Category]nav.PageID{
	workspace.Users:   nav.Users,
	workspace.Groups:  nav.Groups,
	workspace.Devices: nav.Devices,
	workspace.System:  nav.Service,
}

// navigator is the rail of pages, beside the page in view. It implements nav.Navigator.
type navigator struct {
	jobs   *jobs.Runner
	screen *screen.Screen
	store  *store.Store

	entries []pageEntry
	pages   map[nav.PageID]nav.Page
	current nav.PageID
	welcome func() fyne.CanvasObject

	rail            *look.List
	holder, content *fyne.Container
}

func newNavigator(runner *jobs.Runner, on *screen.Screen, of *store.Store) *navigator {
	n := &navigator{jobs: runner, screen: on, store: of, pages: map[nav.PageID]nav.Page{}, holder: container.NewStack()}
	n.rail = look.NewList(false, func() int { return len(n.entries) }, n.line)
	n.rail.OnPick = func(i int, how look.Pick) {
		n.Show(n.entries[i].id)
		if how == look.PickOpen {
			n.find()
		}
	}
	rail := look.Width(150, look.Panel(look.Inset(look.Gap, 2, 0, 6, n.rail)))
	n.content = look.Sides(2, rail, widget.NewSeparator(), n.holder)
	return n
}

// start takes the pages, and shows the first once the workspace has been read.
func (n *navigator) start(entries []pageEntry, welcome func() fyne.CanvasObject) {
	n.entries = entries
	n.current = entries[0].id
	n.welcome = sync.OnceValue(welcome)
	find := sync.OnceFunc(n.find)
	n.store.OnChanged(func() {
		n.Show(n.current)
		find()
	})
}

func (n *navigator) line(i int) look.Line {
	entry := n.entries[i]
	line := look.Line{Icon: entry.icon, Title: entry.title, Selected: entry.id == n.current}
	if line.Selected {
		line.IconColor = theme.ColorNamePrimary
	}
	if drafts := n.store.Drafts; entry.id == nav.Changes && drafts > 0 {
		line.Badge, line.Color = look.Number(drafts), theme.ColorNamePrimary
		if drafts > 99 {
			line.Badge = "99+"
		}
	}
	return line
}

func (n *navigator) position(id nav.PageID) int {
	return slices.IndexFunc(n.entries, func(e pageEntry) bool { return e.id == id })
}

func (n *navigator) page(id nav.PageID) nav.Page {
	if n.pages[id] == nil {
		n.pages[id] = n.entries[n.position(id)].make()
	}
	return n.pages[id]
}

// welcoming reports whether the first-run screen stands in for the first page, as it does in an empty workspace.
func (n *navigator) welcoming() bool { return n.store.Empty && n.current == n.entries[0].id }

func (n *navigator) Show(id nav.PageID) {
	n.remember()
	if id != n.current {
		n.screen.Quiet()
	}
	n.current = id
	n.rail.Cursor = n.position(id)
	page := n.page(id)
	object := page.Object()
	if n.welcoming() {
		object = n.welcome()
	}
	if len(n.holder.Objects) == 0 || n.holder.Objects[0] != object {
		n.screen.Swap(n.holder, object)
	}
	page.Refresh()
	n.rail.Refresh()
	n.screen.UpdateMenus()
}

func (n *navigator) OpenDocument(ref model.Ref, field model.Field) {
	n.store.Empty = false // the document may be newer than the state
	n.Show(categoryPages[workspace.CategoryOf(ref.Kind)])
	if page, ok := n.page(n.current).(documentPage); ok {
		page.Open(ref, field)
	}
}

func (n *navigator) OpenUser(id string) {
	if profiles, _ := n.store.Workspace.Profiles(n.jobs.Context(), id); len(profiles) > 0 {
		n.OpenDocument(profiles[0].Ref, model.Field{})
	} else {
		n.screen.Notify("The profile of " + id + " is not loaded. Server › Pull fetches it.")
	}
}

func (n *navigator) WhoCan(permission model.Field) {
	n.Show(nav.Review)
	if page, ok := n.page(nav.Review).(*review.Page); ok {
		page.WhoCan(permission)
	}
}

// find puts the cursor where the user would start typing.
func (n *navigator) find() {
	if !n.welcoming() {
		n.page(n.current).Find()
	}
}

// showAndFind goes to a page from the keyboard.
func (n *navigator) showAndFind(id nav.PageID) {
	n.Show(id)
	n.find()
}

// editor returns the editor that is showing a document, or nil.
func (n *navigator) editor() *editor.Editor {
	if page, ok := n.pages[n.current].(documentPage); ok {
		return page.Editing()
	}
	return nil
}

// remember keeps the arrangement of the page in view for the next start.
func (n *navigator) remember() {
	if page, ok := n.pages[n.current].(*lists.Page); ok {
		page.Remember()
	}
}
