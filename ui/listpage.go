package ui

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
)

// listPage is a list of documents beside the editor.
type listPage struct {
	s        *shell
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
	editor      *editor
}

var (
	orderNames    = []string{"By name", "By ID", "By organisation", "Drafts first"}
	categoryNouns = map[workspace.Category]string{workspace.Users: "user", workspace.Groups: "group", workspace.System: "document"}
	categoryKinds = map[workspace.Category]model.Kind{workspace.Users: model.KindProfile, workspace.Groups: model.KindGroup, workspace.System: model.KindService}
)

func newListPage(s *shell, category workspace.Category) *listPage {
	l := &listPage{s: s, category: category, chosen: map[model.Ref]workspace.Entry{}, count: look.Help("").OneLine(), right: container.NewStack(), editor: newEditor(s)}
	l.listing = &listing{s: s, arrived: l.arrived}
	l.list = look.NewList(true, func() int { return l.listing.total }, l.line)
	l.list.OnPick, l.list.OnPickAll = l.pick, l.pickAll
	l.search = look.NewSearch("Search "+categoryNouns[category]+"s", func(string) { l.restart() })
	l.search.OnKey = func(key fyne.KeyName) bool {
		if key != fyne.KeyDown && !look.IsEnter(key) {
			return false
		}
		l.onArrival = func() {
			if l.listing.total > 0 {
				l.list.Cursor = 0
				s.canvas().Focus(l.list)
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
	top := look.Column(4, look.Row(0, l.search, s.button("", theme.ContentAddIcon(), l.create, s.writable)), tools)
	if category == workspace.Users {
		l.filterBar = s.newFilterBar(l.restart, func() { look.Reflow(l.left) })
		tools.Objects, top.Objects = append(tools.Objects, l.filterBar.toggle), append(top.Objects, l.filterBar.content)
	}
	l.all = look.NewButton("Choose all", nil, l.pickAll).Quiet()
	l.left = look.Panel(look.Frame(look.Inset(look.Gap, look.Gap, 4, look.Gap, top), look.Inset(0, 2, 0, 4, l.list), look.Height(func() float32 { return 32 }, look.Inset(0, 4, 0, 12, look.Row(0, l.count, l.all)))))
	l.split = container.NewHSplit(l.left, l.right)
	l.split.Offset = s.app.Preferences().FloatWithFallback(prefSplit, 0.24)
	return l
}

func (l *listPage) object() fyne.CanvasObject { return l.split }

func (l *listPage) find() {
	l.s.canvas().Focus(l.search)
	l.search.TypedShortcut(&fyne.ShortcutSelectAll{})
}

func (l *listPage) create() { l.s.askNew(categoryKinds[l.category], workspace.Entry{}) }

func (l *listPage) restart() {
	l.listing.near, l.list.Cursor = 0, -1
	l.list.ScrollToTop()
	l.reload()
}

func (l *listPage) reload() {
	filter, group := workspace.Filter{}, ""
	if l.filterBar != nil {
		filter, group = l.filterBar.filter()
	}
	filter.Category, filter.Text, filter.Order = l.category, strings.TrimSpace(l.search.Text), workspace.Order(l.order.SelectedIndex())
	l.searching = true
	l.listing.load(filter, group)
}

func (l *listPage) refresh() {
	l.reload()
	l.editor.refresh()
}

func (l *listPage) arrived() {
	l.searching = false
	text := look.Count(l.listing.total, categoryNouns[l.category])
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

func (l *listPage) line(i int) look.Line {
	entry, ok := l.listing.at(i)
	if !ok {
		return look.Line{Title: "…", Detail: " ", Icon: kindIcon(categoryKinds[l.category])}
	}
	line := entryLine(entry)
	_, line.Selected = l.chosen[entry.Ref]
	if line.Selected && len(l.chosen) > 1 {
		line.Icon, line.IconColor = theme.CheckButtonCheckedIcon(), theme.ColorNamePrimary
	}
	return line
}

func (l *listPage) choose(entries []workspace.Entry) {
	clear(l.chosen)
	for _, e := range entries {
		l.chosen[e.Ref] = e
	}
	l.showChosen()
}

func (l *listPage) pickAll() { l.listing.span(0, -1, l.choose) }

func (l *listPage) pick(i int, how look.Pick) {
	l.s.quiet()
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
	case how == look.PickOpen && already && l.editor.doc != nil && len(l.chosen) == 1:
		l.editor.form.FocusSections()
	default:
		l.anchor = i
		l.choose([]workspace.Entry{entry})
	}
}

func (l *listPage) open(ref model.Ref, field model.Field) {
	l.choose([]workspace.Entry{{Ref: ref}})
	l.editor.goTo(field)
}

func (l *listPage) showChosen() {
	s := l.s
	chosen := slices.Collect(maps.Values(l.chosen))
	switch len(chosen) {
	case 0:
		l.editor.open(model.Ref{})
		s.swap(l.right, l.nothingChosen())
	case 1:
		l.editor.gone = func() { l.choose(nil) }
		l.editor.open(chosen[0].Ref)
		s.swap(l.right, l.editor.content)
	default:
		s.swap(l.right, s.severalChosen(l.category, chosen, func(object fyne.CanvasObject) { s.swap(l.right, object) }, l.showChosen))
	}
	l.list.Refresh()
	s.menus.update()
}

func (l *listPage) nothingChosen() fyne.CanvasObject {
	s, noun, icon := l.s, categoryNouns[l.category], kindIcon(categoryKinds[l.category])
	switch {
	case !l.listing.loaded:
		return spacer()
	case l.listing.total > 0:
		return look.Empty(icon, "Choose a "+noun, "Pick one on the left to see its settings. With Ctrl or Shift you can pick several, and change them together.")
	case l.search.Text != "" || l.filterBar != nil && l.filterBar.active():
		return look.Empty(theme.SearchIcon(), "Nothing matches", "Try fewer words or filters. One that is only on the server has to be pulled first.", s.button("Pull…", theme.DownloadIcon(), s.askPull))
	case l.category == workspace.System:
		noun = "service configuration"
	}
	return look.Empty(icon, "No "+noun+" yet", "Pull from the server, import files, or create one.", s.button("Pull…", theme.DownloadIcon(), s.askPull),
		s.button("Import…", theme.FileIcon(), s.importFile, s.writable), s.button("Create…", theme.ContentAddIcon(), l.create, s.writable))
}
