// Package review is the supervisor's page: sign-offs, requests, findings, and who can do what.
package review

import (
	"context"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet/basis"
	"mcadmin/model"
	"mcadmin/ui/internal/chooser"
	"mcadmin/ui/internal/findings"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/nav"
	"mcadmin/ui/internal/parts"
	"mcadmin/ui/internal/pick"
	"mcadmin/ui/internal/preview"
	"mcadmin/ui/internal/roles"
	"mcadmin/ui/internal/screen"
	"mcadmin/ui/internal/sheetfiles"
	"mcadmin/ui/internal/store"
)

// Services are what the page's views need.
type Services struct {
	Jobs    *jobs.Runner
	Screen  *screen.Screen
	Store   *store.Store
	Go      nav.Navigator
	Files   *chooser.Chooser
	Names   *pick.Directory
	Preview *preview.Previewer
	Mender  *findings.Mender
	Sheets  *sheetfiles.Sheets
	Roles   *roles.Roles
	// Pull refreshes the workspace from the server, and AskTimer asks how often that should happen by itself.
	Pull, AskTimer func()
}

// Tab is one view of the page.
type Tab int

// The tabs.
const (
	MembershipTab Tab = iota
	RequestsTab
	MatrixTab
	FindingsTab
	WhoCanTab
	CanTab
	RolesTab
)

var tabs = []struct {
	title string
	about basis.View
	view  func(Services) nav.Page
}{
	MembershipTab: {"Membership", basis.OfServer, newMembershipView},
	RequestsTab:   {"Requests", basis.OfServer, newRequestsView},
	MatrixTab:     {"Users by groups", basis.WithDrafts, newMatrixView},
	FindingsTab:   {"Findings", basis.WithDrafts, newFindingsView},
	WhoCanTab:     {"Who can…?", basis.WithDrafts, newWhoCanView},
	CanTab:        {"Can this user…?", basis.WithDrafts, newCanView},
	RolesTab:      {"Roles", basis.WithDrafts, func(s Services) nav.Page { return s.Roles.NewView() }},
}

// Page holds the views, each made when it is first shown, above what their answers rest on.
type Page struct {
	services Services
	tabs     *parts.Tabs
	views    map[Tab]nav.Page
	reading  jobs.Latest
	basis    *look.Text
	doubt    *widget.Icon
	footer   *fyne.Container
	content  fyne.CanvasObject
}

// New returns the page.
func New(s Services) *Page {
	p := &Page{services: s, views: map[Tab]nav.Page{}, basis: look.Help("").OneLine()}
	body := container.NewStack()
	titles := make([]string, len(tabs))
	for i, tab := range tabs {
		titles[i] = tab.title
	}
	p.tabs = parts.NewTabs(titles, func(i int) {
		if p.views[Tab(i)] == nil {
			p.views[Tab(i)] = tabs[i].view(s)
		}
		s.Screen.Swap(body, p.view().Object())
		p.Refresh()
	})
	title := look.Inset(0, 12, 0, 0, look.Title("Review").Whole())
	report := s.Screen.Button("Report…", theme.DocumentPrintIcon(), s.AskReport)
	p.doubt = look.Icon(theme.WarningIcon(), theme.ColorNameWarning)
	p.footer = look.Row(1, p.doubt, p.basis,
		s.Screen.Button("Refresh", theme.ViewRefreshIcon(), s.Pull).Quiet(),
		s.Screen.Button("Timer…", theme.HistoryIcon(), s.AskTimer).Quiet())
	header := parts.Header(look.Row(2, title, p.tabs.Container, parts.Spacer(), report))
	p.content = look.Frame(header, body, look.Column(0, widget.NewSeparator(), look.Inset(0, 6, 0, 12, p.footer)))
	p.Show(MembershipTab)
	return p
}

func (p *Page) view() nav.Page { return p.views[Tab(p.tabs.Current)] }

// Object implements nav.Page.
func (p *Page) Object() fyne.CanvasObject { return p.content }

// Refresh implements nav.Page.
func (p *Page) Refresh() {
	p.view().Refresh()
	jobs.Newest(p.services.Jobs, &p.reading, func(ctx context.Context) (basis.Basis, error) {
		return basis.Of(ctx, p.services.Store.Workspace)
	}, func(b basis.Basis, err error) {
		if p.services.Screen.Failed("The workspace cannot be read", err) {
			return
		}
		p.basis.SetText(b.Describe(tabs[p.tabs.Current].about, time.Now()))
		look.SetVisible(p.doubt, b.IsDoubtful(time.Now()))
		look.Reflow(p.footer)
	})
}

// Find implements nav.Page.
func (p *Page) Find() { p.view().Find() }

// Show goes to a tab.
func (p *Page) Show(tab Tab) { p.tabs.Pick(int(tab)) }

// ShowGroup goes to the review of one group.
func (p *Page) ShowGroup(id string) {
	p.Show(MembershipTab)
	if v, ok := p.view().(*membershipView); ok {
		v.choose(id)
	}
}

// WhoCan lists the holders of a permission.
func (p *Page) WhoCan(permission model.Field) {
	p.Show(WhoCanTab)
	if v, ok := p.view().(*whoCanView); ok {
		v.choose(permission)
	}
}
