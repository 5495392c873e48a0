// Package changes is the page that previews drafts and pushes them.
package changes

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/exchange"
	"mcadmin/internal/fleet/plan"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/conflict"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/lifecycle"
	"mcadmin/ui/internal/nav"
	"mcadmin/ui/internal/parts"
	"mcadmin/ui/internal/planview"
	"mcadmin/ui/internal/screen"
	"mcadmin/ui/internal/server"
	"mcadmin/ui/internal/store"
	"mcadmin/ui/internal/transfer"
)

// cardsAtOnce is how many drafts are shown in detail, from the one that is picked onwards.
const cardsAtOnce = 10

// Services are what the page needs.
type Services struct {
	Jobs      *jobs.Runner
	Screen    *screen.Screen
	Store     *store.Store
	Go        nav.Navigator
	Server    *server.Server
	Conflicts *conflict.Resolver
	Lifecycle *lifecycle.Actions
	Transfer  *transfer.Transfer
	// Succeed asks for the successor of the leaver in a line of the plan.
	Succeed func(plan.Line)
}

// Page sends the versions that it read, or nothing.
type Page struct {
	Services
	held       map[model.Ref]bool // unticked
	outcomes   map[model.Ref]exchange.Outcome
	lastPush   string
	partial    bool // the list has only the first drafts so far, so nothing can be planned or pushed
	loading    jobs.Latest
	describing jobs.Latest
	planning   jobs.Latest
	plan       planview.View
	lastPlan   *lastPlan

	list       *parts.Rows[workspace.Record]
	cards      *look.Page
	comment    *look.Entry
	push, all  *look.Button
	whole      *look.Tile
	body, full *fyne.Container
	content    *fyne.Container
}

// New returns the page.
func New(services Services) *Page {
	p := &Page{Services: services, held: map[model.Ref]bool{}, cards: look.NewPage(12), body: container.NewStack()}
	p.lastPlan = newLastPlan()
	p.Conflicts.OnResolved = func(ref model.Ref) { delete(p.outcomes, ref) }
	p.list = parts.NewRows(p.line, p.pick)
	p.list.IconToggles = true
	p.list.OnPickAll = p.toggleAll
	ticked := screen.When(func() bool { return len(p.going()) > 0 }, "No draft is ticked.")
	p.push = p.Screen.Button("Push", theme.UploadIcon(), p.pushTicked, p.Store.Writable, ticked).Primary()
	p.comment = look.NewEntry("Comment", "Why? A comment for the history")
	p.comment.OnSubmitted = func(string) { p.push.OnTapped() }
	p.all = look.NewButton("Tick none", nil, p.toggleAll).Quiet()
	refresh := p.Screen.Button("Refresh from the server", theme.ViewRefreshIcon(), p.Server.Refresh)
	top := look.Row(1, look.Title("Changes").Whole(), parts.Spacer(), refresh, look.Width(320, p.comment), p.push)
	p.plan.Open = func(ref model.Ref) { p.Go.OpenDocument(ref, model.Field{}) }
	p.plan.Succeed = func(line plan.Line) {
		p.Screen.Perform(screen.Action{Needs: screen.Needs(p.Store.Writable), Run: func() { p.Succeed(line) }})
	}
	p.whole = look.NewTile(p.wholeLine(), p.showWhole)
	p.full = parts.Beside(300, look.Frame(p.whole, p.list.List, look.Row(0, look.Help("Only ticked drafts are pushed."), p.all)), p.cards)
	p.content = look.Frame(parts.Header(top), p.body, nil)
	return p
}

// Object implements nav.Page.
func (p *Page) Object() fyne.CanvasObject { return p.content }

// Find implements nav.Page.
func (p *Page) Find() { p.Screen.Focus(p.comment) }

func (p *Page) line(r workspace.Record) look.Line {
	line := parts.EntryLine(r.Entry)
	line.Detail = parts.DescribeRef(r.Ref)
	line.Icon = parts.TickIcon(p.goes(r))
	if p.goes(r) {
		line.IconColor = theme.ColorNamePrimary
	}
	if o, ok := p.outcomes[r.Ref]; ok && !r.InConflict {
		line.Badge, line.Color, line.BadgeIcon = "not pushed", theme.ColorNameError, theme.WarningIcon()
		if o.Result == exchange.Moved {
			line.Badge = "look again"
		}
	}
	return line
}

func (p *Page) goes(r workspace.Record) bool { return !p.held[r.Ref] && !r.InConflict }

func (p *Page) going() []workspace.Record {
	if p.partial {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(p.list.Items), func(r workspace.Record) bool { return !p.goes(r) })
}

func (p *Page) count() {
	n := len(p.going())
	switch {
	case p.partial:
		p.push.SetText("Reading the drafts…")
	case n > 0:
		p.push.SetText("Push " + look.Count(n, "draft"))
		p.all.SetText("Tick none")
	default:
		p.push.SetText("Push")
		p.all.SetText("Tick all")
	}
	look.SetEnabled(p.all, !p.partial)
	look.SetEnabled(p.push, n > 0 && p.Store.CanWrite())
	look.Reflow(p.content)
}
