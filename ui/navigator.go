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
	trail   []place // where the user has been, the latest last
	welcome func() fyne.CanvasObject

	rail            *look.List
	back            *look.Tile
	holder, content *fyne.Container
}

func newNavigator(runner *jobs.Runner, on *screen.Screen, of *store.Store) *navigator {
	n := &navigator{jobs: runner, screen: on, store: of, pages: map[nav.PageID]nav.Page{}, holder: container.NewStack()}
	n.rail = look.NewList(false, func() int { return len(n.entries) }, n.line)
	n.rail.OnPick = n.pick
	n.back = look.NewTile(look.Line{}, n.Back)
	n.back.Hide()
	rail := look.Width(150, look.Panel(look.Inset(look.Gap, 2, 4, 6, look.Frame(nil, n.rail, n.back))))
	n.content = look.Sides(2, rail, widget.NewSeparator(), n.holder)
	return n
}

// start takes the pages, and shows the first once the workspace has been read.
func (n *navigator) start(entries []pageEntry, welcome func() fyne.CanvasObject) {
	n.entries = entries
	n.current = entries[0].id
	n.welcome = sync.OnceValue(welcome)
	n.store.OnChanged(func() {
		shown := n.holder.Objects
		n.display(n.current)
		if len(shown) == 0 || shown[0] != n.holder.Objects[0] && look.TopDialog(n.screen.Canvas()) == nil {
			n.find()
		}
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

// pick is a click on the rail. On Home, and on the page that is in view, it leads to that page's start.
func (n *navigator) pick(i int, how look.Pick) {
	id := n.entries[i].id
	switch page, resets := n.pages[id].(nav.Resetter); {
	case how == look.PickOpen:
		n.showAndFind(id)
	case id == nav.Home && n.rail.ByPointer:
		n.showAndFind(id)
	case id == n.current && resets:
		n.Travel(page.Reset)
	case id == nav.Home && resets:
		n.visit(id, func(nav.Page) { page.Reset() })
	default:
		n.Show(id)
	}
}

// display puts a page on the screen, and has it read the workspace.
func (n *navigator) display(id nav.PageID) nav.Page {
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
	return page
}

// visit goes to a page, and then does something there.
func (n *navigator) visit(id nav.PageID, then func(nav.Page)) {
	n.Travel(func() { then(n.display(id)) })
}

func (n *navigator) Show(id nav.PageID) {
	if id == n.current {
		n.display(id)
	} else {
		n.visit(id, func(nav.Page) {})
	}
}

// showAndFind goes to a page from the keyboard. Home starts afresh, as it does on a click.
func (n *navigator) showAndFind(id nav.PageID) {
	arrive := func(page nav.Page) {
		if home, resets := page.(nav.Resetter); resets && id == nav.Home {
			home.Reset()
		}
		n.find()
	}
	if id == n.current {
		arrive(n.display(id))
	} else {
		n.visit(id, arrive)
	}
}

func (n *navigator) OpenDocument(ref model.Ref, field model.Field) {
	n.store.Empty = false // the document may be newer than the state
	n.visit(categoryPages[workspace.CategoryOf(ref.Kind)], func(page nav.Page) {
		if page, ok := page.(documentPage); ok {
			page.Open(ref, field)
		}
	})
}

func (n *navigator) OpenUser(id string) { n.openFirst(workspace.Users, id, "The profile of ") }

func (n *navigator) OpenGroup(id string) { n.openFirst(workspace.Groups, id, "The group ") }

func (n *navigator) openFirst(category workspace.Category, id, what string) {
	found, err := n.store.Workspace.List(n.jobs.Context(), workspace.Filter{Category: category, IDs: []string{id}, Order: workspace.ByID})
	switch {
	case n.screen.Failed("It cannot be opened", err):
	case len(found) == 0:
		n.screen.Notify(what + id + " is not loaded. Server › Pull fetches it.")
	default:
		n.OpenDocument(found[0].Ref, model.Field{})
	}
}

func (n *navigator) OpenAlias(id string) {
	n.visit(nav.Aliases, func(page nav.Page) {
		if page, ok := page.(interface{ Select(id string) }); ok {
			page.Select(id)
		}
	})
}

func (n *navigator) ShowOnly(category workspace.Category, title string, ids []string) {
	n.visit(categoryPages[category], func(page nav.Page) {
		if page, ok := page.(*lists.Page); ok {
			page.ShowOnly(title, ids)
		}
	})
}

func (n *navigator) WhoCan(permission model.Field) {
	n.review(func(page *review.Page) { page.WhoCan(permission) })
}

func (n *navigator) review(then func(*review.Page)) {
	n.visit(nav.Review, func(page nav.Page) {
		if page, ok := page.(*review.Page); ok {
			then(page)
		}
	})
}

// find puts the cursor where the user would start typing.
func (n *navigator) find() {
	if !n.welcoming() {
		n.page(n.current).Find()
	}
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
