// Package lists has the pages that list users, groups and the service's documents.
package lists

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/editor"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/parts"
	"mcadmin/ui/internal/pick"
	"mcadmin/ui/internal/preview"
	"mcadmin/ui/internal/screen"
	"mcadmin/ui/internal/store"
)

const prefSplit = "split"

// Services are what a list needs.
type Services struct {
	Jobs              *jobs.Runner
	Screen            *screen.Screen
	Store             *store.Store
	Names             *pick.Directory
	Preview           *preview.Previewer
	Editor            *editor.Editor
	Create            func(model.Kind)
	ApplyRole, Export func([]workspace.Entry)
	AskPull, Import   func()
}

// Page is a list of documents beside the editor.
type Page struct {
	Services
	category workspace.Category
	listing  *listing
	chosen   map[model.Ref]workspace.Entry
	anchor   int
	// onArrival is what Enter or an arrow key asked for while the search was still running.
	onArrival func()
	searching bool

	search      *look.Entry
	order       *look.Select
	filterBar   *filterBar // nil except for users
	list        *look.List
	count       *look.Text
	all         *look.Button
	left, right *fyne.Container
	split       *container.Split
}

var (
	orderNames    = []string{"By name", "By ID", "By organisation", "Drafts first"}
	categoryKinds = map[workspace.Category]model.Kind{workspace.Users: model.KindProfile, workspace.Groups: model.KindGroup, workspace.System: model.KindService}
)

// New returns the page of a category.
func New(services Services, category workspace.Category) *Page {
	l := &Page{Services: services, category: category, chosen: map[model.Ref]workspace.Entry{}, count: look.Help("").OneLine(), right: container.NewStack()}
	l.listing = &listing{Jobs: l.Jobs, Screen: l.Screen, Store: l.Store, arrived: l.arrived}
	l.list = look.NewList(true, func() int { return l.listing.total }, l.line)
	l.list.OnPick, l.list.OnPickAll = l.pick, l.pickAll
	l.search = look.NewSearch("Search "+parts.Noun(category)+"s", func(string) { l.restart() })
	l.search.OnKey = func(key fyne.KeyName) bool {
		if key != fyne.KeyDown && !look.IsEnter(key) {
			return false
		}
		l.onArrival = func() {
			if l.listing.total > 0 {
				l.list.Cursor = 0
				l.Screen.Focus(l.list)
				l.pick(0, look.PickOnly)
			}
		}
		if !l.searching {
			l.arrived()
		}
		return true
	}
	l.order = look.NewSelect("Order", orderNames, func(string) { l.restart() })
	l.order.Load(orderNames[0])
	tools := look.Row(0, l.order)
	top := look.Column(4, look.Row(0, l.search, l.Screen.Button("", theme.ContentAddIcon(), l.create, l.Store.Writable)), tools)
	if category == workspace.Users {
		l.filterBar = l.newFilterBar(l.restart, func() { look.Reflow(l.left) })
		tools.Objects, top.Objects = append(tools.Objects, l.filterBar.toggle), append(top.Objects, l.filterBar.content)
	}
	l.all = look.NewButton("Choose all", nil, l.pickAll).Quiet()
	l.left = look.Panel(look.Frame(look.Inset(look.Gap, look.Gap, 4, look.Gap, top), look.Inset(0, 2, 0, 4, l.list), look.Height(func() float32 { return 32 }, look.Inset(0, 4, 0, 12, look.Row(0, l.count, l.all)))))
	l.split = container.NewHSplit(l.left, l.right)
	l.split.Offset = l.Screen.App.Preferences().FloatWithFallback(prefSplit, 0.24)
	return l
}

// Remember keeps the width of the list for the next start.
func (l *Page) Remember() { l.Screen.App.Preferences().SetFloat(prefSplit, l.split.Offset) }

// Editing returns the editor if it is showing a document, or nil.
func (l *Page) Editing() *editor.Editor {
	if l.Editor.Showing() && len(l.chosen) < 2 {
		return l.Editor
	}
	return nil
}

// Object implements nav.Page.
func (l *Page) Object() fyne.CanvasObject { return l.split }

// Find implements nav.Page.
func (l *Page) Find() {
	l.Screen.Focus(l.search)
	l.search.TypedShortcut(&fyne.ShortcutSelectAll{})
}

func (l *Page) create() { l.Create(categoryKinds[l.category]) }

func (l *Page) restart() {
	l.listing.near, l.list.Cursor = 0, -1
	l.list.ScrollToTop()
	l.reload()
}

func (l *Page) reload() {
	filter, group := workspace.Filter{}, ""
	if l.filterBar != nil {
		filter, group = l.filterBar.filter()
	}
	filter.Category, filter.Text, filter.Order = l.category, strings.TrimSpace(l.search.Text), workspace.Order(l.order.SelectedIndex())
	l.searching = true
	l.listing.load(filter, group)
}

// Refresh implements nav.Page.
func (l *Page) Refresh() {
	l.reload()
	l.Editor.Refresh()
}

func (l *Page) arrived() {
	l.searching = false
	text := look.Count(l.listing.total, parts.Noun(l.category))
	if l.listing.more {
		text = fmt.Sprintf("The first %d matches", l.listing.total)
	}
	l.count.SetText(text)
	look.SetVisible(l.all, l.listing.total > 1 && l.category != workspace.System)
	if l.category == workspace.System && len(l.chosen) == 0 && l.listing.total == 1 {
		l.pick(0, look.PickOnly)
	}
	if then := l.onArrival; then != nil {
		l.onArrival = nil
		then()
	}
	l.list.Refresh()
	look.Reflow(l.left)
	if len(l.chosen) == 0 {
		l.showChosen()
	}
}

func (l *Page) line(i int) look.Line {
	entry, ok := l.listing.at(i)
	if !ok {
		return look.Line{Title: "…", Detail: " ", Icon: parts.KindIcon(categoryKinds[l.category])}
	}
	line := parts.EntryLine(entry)
	_, line.Selected = l.chosen[entry.Ref]
	if line.Selected && len(l.chosen) > 1 {
		line.Icon, line.IconColor = theme.CheckButtonCheckedIcon(), theme.ColorNamePrimary
	}
	return line
}

func (l *Page) choose(entries []workspace.Entry) {
	clear(l.chosen)
	for _, e := range entries {
		l.chosen[e.Ref] = e
	}
	l.showChosen()
}

func (l *Page) pickAll() { l.listing.span(0, -1, l.choose) }

func (l *Page) pick(i int, how look.Pick) {
	l.Screen.Quiet()
	entry, ok := l.listing.at(i)
	_, already := l.chosen[entry.Ref]
	switch {
	case how == look.PickRange:
		anchor := min(l.anchor, l.listing.total-1)
		l.listing.span(min(i, anchor), max(i, anchor), l.choose)
	case !ok:
		l.listing.span(i, i, l.choose)
	case how == look.PickToggle && already:
		delete(l.chosen, entry.Ref)
		l.showChosen()
	case how == look.PickToggle:
		l.chosen[entry.Ref], l.anchor = entry, i
		l.showChosen()
	case how == look.PickOpen && already && l.Editor.Document() != nil && len(l.chosen) == 1:
		l.Editor.Form.FocusSections()
	default:
		l.anchor = i
		l.choose([]workspace.Entry{entry})
	}
}

// Open shows a document, at a field unless that is zero.
func (l *Page) Open(ref model.Ref, field model.Field) {
	l.choose([]workspace.Entry{{Ref: ref}})
	l.Editor.GoTo(field)
}

func (l *Page) showChosen() {
	chosen := slices.Collect(maps.Values(l.chosen))
	switch len(chosen) {
	case 0:
		l.Editor.Open(model.Ref{})
		l.Screen.Swap(l.right, l.nothingChosen())
	case 1:
		l.Editor.OnGone = func() { l.choose(nil) }
		l.Editor.Open(chosen[0].Ref)
		l.Screen.Swap(l.right, l.Editor.Content)
	default:
		l.Screen.Swap(l.right, l.severalChosen(l.category, chosen, func(object fyne.CanvasObject) { l.Screen.Swap(l.right, object) }, l.showChosen))
	}
	l.list.Refresh()
	l.Screen.UpdateMenus()
}

func (l *Page) nothingChosen() fyne.CanvasObject {
	noun, icon := parts.Noun(l.category), parts.KindIcon(categoryKinds[l.category])
	switch {
	case !l.listing.loaded:
		return parts.Spacer()
	case l.listing.total > 0:
		return look.Empty(icon, "Choose a "+noun, "Pick one on the left to see its settings. With Ctrl or Shift you can pick several, and change them together.")
	case l.search.Text != "" || l.filterBar != nil && l.filterBar.active():
		return look.Empty(theme.SearchIcon(), "Nothing matches", "Try fewer words or filters. One that is only on the server has to be pulled first.", l.Screen.Button("Pull…", theme.DownloadIcon(), l.AskPull))
	case l.category == workspace.System:
		noun = "service configuration"
	}
	return look.Empty(icon, "No "+noun+" yet", "Pull from the server, import files, or create one.", l.Screen.Button("Pull…", theme.DownloadIcon(), l.AskPull),
		l.Screen.Button("Import…", theme.FileIcon(), l.Import, l.Store.Writable), l.Screen.Button("Create…", theme.ContentAddIcon(), l.create, l.Store.Writable))
}
