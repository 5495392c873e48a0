// Package lists has the tables of users, groups and other documents. One that is opened is shown beside its table.
package lists

import (
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet/overview"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/editor"
	"mcadmin/ui/internal/fonts"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/nav"
	"mcadmin/ui/internal/parts"
	"mcadmin/ui/internal/pick"
	"mcadmin/ui/internal/screen"
	"mcadmin/ui/internal/store"
	"mcadmin/ui/internal/table"
)

const prefSplit = "split"

// Detail shows the row that is open.
type Detail interface {
	Object() fyne.CanvasObject
	// Open shows a document: at a field, or else at its overview.
	Open(model.Ref, model.Field)
	// Browse shows another row in the same way as the last.
	Browse(model.Ref)
	// Close shows nothing.
	Close()
	Refresh()
	// Leave proceeds unless that would drop what the user has typed, and else asks first.
	Leave(proceed func())
	// Bookmark returns the title of what is shown, and the way back to it.
	Bookmark() (title string, restore func())
	Editor() *editor.Editor
}

// Frame is what a detail can do to the page around it.
type Frame struct {
	// Gone reports that what it shows has left the workspace.
	Gone func()
	// Widen is a button that takes the table away, and brings it back.
	Widen fyne.CanvasObject
}

// Services are what a list needs.
type Services struct {
	Jobs   *jobs.Runner
	Screen *screen.Screen
	Store  *store.Store
	Go     nav.Navigator
	Names  *pick.Directory
	Reader *overview.Reader
	Fonts  *fonts.Hint
	Detail func(Frame) Detail
	// Actions returns what can be done with some rows. Those before the first separator get buttons.
	Actions         func([]workspace.Entry) []screen.Action
	Create          func(model.Kind)
	AskPull, Import func()
}

// Page is a table, which has the whole width until one of its rows is opened.
type Page struct {
	Services
	layout
	category workspace.Category
	listing  *listing
	detail   Detail
	opened   model.Ref // zero while none is
	// pinned is the open document, above the other rows, where it is not among them.
	pinned *item
	ticked map[model.Ref]workspace.Entry
	anchor int
	// onArrival is what Enter or an arrow key asked for while the search was still running.
	onArrival func()
	searching bool
	locating  jobs.Latest

	toolbar    *toolbar
	table      *table.Table
	bar        *table.Bar
	widen      *look.Button
	body, left *fyne.Container
	split      *container.Split
}

// New returns the page of a category.
func New(services Services, category workspace.Category) *Page {
	p := &Page{Services: services, layout: layouts[category], category: category, ticked: map[model.Ref]workspace.Entry{}}
	p.listing = &listing{jobs: p.Jobs, screen: p.Screen, reader: p.Reader, arrived: p.arrived}
	p.table = p.newTable()
	p.toolbar = newToolbar(p)
	p.bar = table.NewBar(p.Screen)
	p.body = container.NewStack(p.table.Container)
	p.left = look.Panel(look.Frame(p.toolbar.content, look.Inset(0, 4, 0, 4, p.body), p.bar.Container))
	p.widen = look.NewButton("Hide the list", nil, func() { p.showTable(!p.left.Visible()) }).Quiet()
	p.detail = p.Detail(Frame{Gone: p.close, Widen: p.widen})
	p.detail.Object().Hide()
	p.split = container.NewHSplit(p.left, p.detail.Object())
	p.split.Offset = p.Screen.App.Preferences().FloatWithFallback(prefSplit, 0.24)
	p.toolbar.arrange()
	return p
}

// Object implements nav.Page.
func (p *Page) Object() fyne.CanvasObject { return p.split }

// Find implements nav.Page.
func (p *Page) Find() {
	p.showTable(true)
	p.Screen.Focus(p.toolbar.search)
	p.toolbar.search.TypedShortcut(&fyne.ShortcutSelectAll{})
}

// Refresh implements nav.Page.
func (p *Page) Refresh() {
	p.reload()
	if p.isOpen() {
		p.detail.Refresh()
	}
	if p.pinned != nil {
		p.locate()
	}
	p.forgetGone()
}

// Remember keeps the width of the table for the next start.
func (p *Page) Remember() { p.Screen.App.Preferences().SetFloat(prefSplit, p.split.Offset) }

// Editing returns the editor if it is showing a document, or nil.
func (p *Page) Editing() *editor.Editor {
	if e := p.detail.Editor(); p.isOpen() && e.Showing() {
		return e
	}
	return nil
}

// Leave proceeds unless that would drop what the user has typed, and else asks first.
func (p *Page) Leave(proceed func()) {
	p.table.Leave(p.Screen, func() { p.detail.Leave(proceed) })
}

// Open shows a document, at a field unless that is zero.
func (p *Page) Open(ref model.Ref, field model.Field) {
	p.setOpened(ref)
	p.detail.Open(ref, field)
	p.locate()
}

// Reset gives the table the whole width again.
func (p *Page) Reset() {
	if p.category != workspace.System {
		p.close()
	}
}

// ShowOnly narrows the table to some IDs, which a title describes.
func (p *Page) ShowOnly(title string, ids []string) {
	p.close()
	p.toolbar.showOnly(title, ids)
}

// Bookmark returns the title of what is in view, and the way back to it.
func (p *Page) Bookmark() (title string, restore func()) {
	if !p.isOpen() {
		return p.title, p.close
	}
	ref := p.opened
	title, restoreDetail := p.detail.Bookmark()
	return title, func() {
		p.setOpened(ref)
		restoreDetail()
		p.locate()
	}
}

func (p *Page) isOpen() bool { return p.opened != model.Ref{} }

func (p *Page) close() {
	p.locating.Drop()
	p.pinned = nil
	p.detail.Close()
	p.setOpened(model.Ref{})
}

func (p *Page) setOpened(ref model.Ref) {
	wasOpen := p.isOpen()
	p.opened = ref
	if wasOpen != p.isOpen() {
		p.Screen.Release(p.detail.Object())
		p.Screen.Repaint(p.detail.Object())
		look.SetVisible(p.detail.Object(), p.isOpen())
		p.toolbar.arrange()
		p.showTable(true)
		p.arrange()
	}
	p.update()
	p.Screen.UpdateMenus()
}

func (p *Page) showTable(shown bool) {
	if shown == p.left.Visible() {
		return
	}
	p.Screen.Release(p.left)
	look.SetVisible(p.left, shown)
	if shown {
		p.widen.SetText("Hide the list")
		p.Screen.Repaint(p.left)
	} else {
		p.widen.SetText("Show the list")
	}
	p.arrange()
}

func (p *Page) arrange() {
	p.split.Refresh()
	look.Reflow(p.left)
	look.Reflow(p.detail.Object())
}

// restart reads the list from its top, after the search, a filter or the order has changed.
func (p *Page) restart() {
	p.listing.near = 0
	p.pinned = nil
	p.anchor = 0
	p.table.Cursor = -1
	p.table.ScrollTo(0)
	p.reload()
}

func (p *Page) currentQuery() query {
	q := p.toolbar.query()
	q.filter.Category = p.category
	q.filter.Order = p.columns[p.table.Order.Column].order
	q.filter.Descending = p.table.Order.Descending
	return q
}

func (p *Page) reload() {
	p.searching = true
	p.listing.load(p.currentQuery())
}

func (p *Page) arrived(items []item) {
	p.searching = false
	for _, it := range items {
		p.Fonts.Check(it.Name, it.Organisation)
	}
	if p.category == workspace.System && !p.isOpen() && len(items) > 0 && p.toolbar.search.Text == "" {
		at := max(0, slices.IndexFunc(items, func(it item) bool { return it.Ref.Kind == p.kind }))
		p.Open(items[at].Ref, model.Field{})
	}
	p.update()
	if then := p.onArrival; then != nil {
		p.onArrival = nil
		then()
	}
}

// update shows the rows, or what to do when there are none, and the bar below them.
func (p *Page) update() {
	if p.length() == 0 && p.listing.loaded {
		p.Screen.Swap(p.body, p.nothingListed())
	} else if p.body.Objects[0] != p.table.Container {
		p.Screen.Swap(p.body, p.table.Container)
	}
	p.table.Update()
	noun := parts.Noun(p.category)
	if len(p.ticked) > 0 {
		p.bar.ShowActions(look.Count(len(p.ticked), noun)+" chosen", p.Actions(p.chosen()), p.isOpen(), p.untick)
		return
	}
	text := look.Count(p.listing.total, noun)
	if p.listing.more {
		text = fmt.Sprintf("The first %d matches", p.listing.total)
	}
	all := look.NewButton("Choose all", nil, p.tickAll).Quiet()
	look.SetVisible(all, p.listing.total > 1 && p.category != workspace.System)
	p.bar.ShowCount(text, all)
}

func (p *Page) nothingListed() fyne.CanvasObject {
	pull := p.Screen.Button("Pull…", theme.DownloadIcon(), p.AskPull)
	if p.toolbar.narrows() {
		const advice = "Try fewer words or filters. One that is only on the server has to be pulled first."
		return look.Empty(theme.SearchIcon(), "Nothing matches", advice, pull)
	}
	noun := parts.Noun(p.category)
	if p.category == workspace.System {
		noun = "service configuration"
	}
	return look.Empty(parts.KindIcon(p.kind), "No "+noun+" yet", "Pull from the server, import files, or create one.", pull,
		p.Screen.Button("Import…", theme.FileIcon(), p.Import, p.Store.Writable),
		p.Screen.Button("Create…", theme.ContentAddIcon(), p.create, p.Store.Writable))
}

func (p *Page) create() { p.Create(p.kind) }
