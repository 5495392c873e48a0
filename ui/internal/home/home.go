// Package home is the first page: what needs attention, how fresh the data is, what has happened, and one search over everything.
package home

import (
	"cmp"
	"context"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet/basis"
	"mcadmin/internal/fleet/overview"
	"mcadmin/internal/fleet/review"
	"mcadmin/internal/workspace"
	"mcadmin/ui/internal/fonts"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/nav"
	"mcadmin/ui/internal/parts"
	"mcadmin/ui/internal/pick"
	"mcadmin/ui/internal/screen"
	"mcadmin/ui/internal/store"
)

const (
	widest         = 1800
	mostActivities = 8
)

// Services are what the page needs.
type Services struct {
	Jobs   *jobs.Runner
	Screen *screen.Screen
	Store  *store.Store
	Go     nav.Navigator
	Names  *pick.Directory
	Reader *overview.Reader
	Fonts  *fonts.Hint

	NewUser, RefreshFromServer, Findings, Requests func()
	History, PushSuspension                        func(workspace.Entry)
	// ReviewGroup leads to the review of a group.
	ReviewGroup func(id string)
}

// Page opens at once in any fleet: it shows the survey that the workspace remembers, and makes a new one meanwhile if that is out of date.
type Page struct {
	Services
	status             status
	loading, surveying jobs.Latest

	search          *search
	attention, side *look.Page
	dashboard       fyne.CanvasObject
	body, content   *fyne.Container
}

// status is what the page shows.
type status struct {
	survey     *overview.Survey // nil until the first has been made
	current    bool
	basis      basis.Basis
	activities []workspace.Activity
	waiting    review.Attention
}

// New returns the page.
func New(services Services) *Page {
	p := &Page{Services: services, attention: look.NewPage(12), side: look.NewPage(12)}
	p.dashboard = look.AtMost(widest, look.Sides(0, p.attention, look.Width(380, p.side)))
	p.body = container.NewStack(p.dashboard)
	p.search = newSearch(p)
	newUser := p.Screen.Button("New user…", theme.ContentAddIcon(), p.NewUser, p.Store.Writable).Primary()
	look.SetVisible(newUser, p.Store.CanWrite())
	p.Store.OnChanged(func() { look.SetVisible(newUser, p.Store.CanWrite()) })
	top := look.Row(2, look.Inset(0, 12, 0, 0, look.Title("Home").Whole()), look.Width(520, p.search.entry), parts.Spacer(), newUser)
	p.content = look.Frame(parts.Header(top), p.body, nil)
	return p
}

// Object implements nav.Page.
func (p *Page) Object() fyne.CanvasObject { return p.content }

// Find implements nav.Page.
func (p *Page) Find() {
	p.Screen.Focus(p.search.entry)
	p.search.entry.TypedShortcut(&fyne.ShortcutSelectAll{})
}

// Reset empties the search.
func (p *Page) Reset() { p.search.entry.SetText("") }

// Bookmark returns the way back to what is being searched for.
func (p *Page) Bookmark() (string, func()) {
	text := p.search.entry.Text
	return "Home", func() { p.search.entry.SetText(text) }
}

// Refresh implements nav.Page.
func (p *Page) Refresh() {
	p.search.run()
	jobs.Newest(p.Jobs, &p.loading, p.read, func(now status, err error) {
		if p.Screen.Failed("The workspace cannot be read", err) {
			return
		}
		if now.survey == nil {
			now.survey = p.status.survey
		}
		p.status = now
		p.show()
		if !now.current {
			p.survey()
		}
	})
}

func (p *Page) read(ctx context.Context) (s status, err error) {
	var faults [4]error
	s.survey, s.current, faults[0] = p.Reader.LastSurvey(ctx)
	s.basis, faults[1] = basis.Of(ctx, p.Store.Workspace)
	s.activities, faults[2] = p.Store.Workspace.Activities(ctx, mostActivities)
	s.waiting, faults[3] = review.Waiting(ctx, p.Store.Workspace)
	return s, cmp.Or(faults[:]...)
}

func (p *Page) survey() {
	jobs.Newest(p.Jobs, &p.surveying, p.Reader.Survey, func(survey *overview.Survey, err error) {
		if !p.Screen.Failed("The documents cannot be compared", err) {
			p.status.survey = survey
			p.status.current = true
			p.show()
		}
	})
}

func (p *Page) show() {
	p.Screen.Release(p.attention)
	p.Screen.Release(p.side)
	p.attention.Set(p.attentionCards()...)
	p.side.Set(p.fleetCard(), p.activityCard())
}
