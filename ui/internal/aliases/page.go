// Package aliases has the page of functional aliases, which keeps the catalogue and the profiles in step.
package aliases

import (
	"context"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/fleet/questions"
	"mcadmin/internal/sipid"
	"mcadmin/internal/synonyms"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/nav"
	"mcadmin/ui/internal/parts"
	"mcadmin/ui/internal/people"
	"mcadmin/ui/internal/pick"
	"mcadmin/ui/internal/preview"
	"mcadmin/ui/internal/screen"
	"mcadmin/ui/internal/store"
)

// Services are what the page needs.
type Services struct {
	Jobs    *jobs.Runner
	Screen  *screen.Screen
	Store   *store.Store
	Go      nav.Navigator
	Names   *pick.Directory
	People  *people.Dialogs
	Preview *preview.Previewer
}

// Page lists the aliases beside those who may take the chosen one.
type Page struct {
	Services
	all     []questions.FunctionalAlias
	wanted  string // the alias to pick once the list has it
	loading jobs.Latest

	search          *look.Entry
	rows            *parts.Rows[questions.FunctionalAlias]
	detail          *detail
	holder, content *fyne.Container
}

// New returns the page.
func New(services Services) *Page {
	p := &Page{Services: services, holder: container.NewStack()}
	p.search = look.NewSearch("Search aliases", func(string) { p.show() })
	p.rows = parts.NewRows(aliasLine, func(a questions.FunctionalAlias, _ look.Pick) { p.showAlias(a) })
	p.detail = newDetail(p)
	top := look.Row(0, p.search, p.Screen.Button("New…", theme.ContentAddIcon(), p.askNew, p.Store.Writable))
	p.content = parts.Beside(320, look.Frame(parts.Above(top), p.rows.List, nil), p.holder)
	return p
}

// Object implements nav.Page.
func (p *Page) Object() fyne.CanvasObject { return p.content }

// Find implements nav.Page.
func (p *Page) Find() { p.Screen.Focus(p.search) }

// Refresh implements nav.Page.
func (p *Page) Refresh() {
	w := p.Store.Workspace
	jobs.Newest(p.Jobs, &p.loading, func(ctx context.Context) ([]questions.FunctionalAlias, error) {
		return questions.FunctionalAliases(fleet.SourceOf(ctx, w))
	}, func(all []questions.FunctionalAlias, err error) {
		if !p.Screen.Failed("The aliases cannot be read", err) {
			p.all = all
			p.show()
		}
	})
}

// Select shows an alias.
func (p *Page) Select(id string) {
	p.wanted = id
	p.search.Load("")
	p.Refresh()
}

func aliasLine(a questions.FunctionalAlias) look.Line {
	line := look.Line{Icon: look.TagIcon, Title: editing.AliasName(a.ID), Detail: look.Count(len(a.Holders), "user")}
	if a.Missing != nil || a.OutOfStep() != nil {
		line.Badge = "out of step"
		line.BadgeIcon = theme.WarningIcon()
		line.Color = theme.ColorNameWarning
	}
	return line
}

func (p *Page) show() {
	matches := slices.DeleteFunc(slices.Clone(p.all), func(a questions.FunctionalAlias) bool {
		isHolder := func(h questions.AliasHolder) bool { return synonyms.Matches(h.Name, p.search.Text) }
		return !synonyms.Matches(editing.AliasName(a.ID)+" "+a.ID, p.search.Text) && !slices.ContainsFunc(a.Holders, isHolder)
	})
	p.rows.Set(matches, func(a, b questions.FunctionalAlias) bool { return sipid.Same(a.ID, b.ID) })
	if at := slices.IndexFunc(matches, func(a questions.FunctionalAlias) bool { return sipid.Same(a.ID, p.wanted) }); at >= 0 {
		p.wanted = ""
		p.rows.Picked = at
		p.rows.Cursor = at
		p.rows.ScrollTo(at)
		p.rows.Refresh()
	}
	p.rows.PickFirst()
	switch current, picked := p.rows.Current(); {
	case picked:
		p.showAlias(current)
	case len(p.all) > 0:
		p.Screen.Swap(p.holder, look.Empty(theme.SearchIcon(), "Nothing matches", "Try a part of an alias, or of a user's name."))
	default:
		p.Screen.Swap(p.holder, look.Empty(look.TagIcon, "No functional aliases yet",
			"An alias is a job, such as Incident Commander, under which whoever holds it can be called.",
			p.Screen.Button("New alias…", theme.ContentAddIcon(), p.askNew, p.Store.Writable)))
	}
}

func (p *Page) showAlias(a questions.FunctionalAlias) {
	p.detail.show(a)
	p.Screen.Swap(p.holder, p.detail.content)
}
