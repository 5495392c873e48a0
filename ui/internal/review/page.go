// Package review is the supervisor's page: members, findings, and who can do what.
package review

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/model"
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
	Names   *pick.Directory
	Preview *preview.Previewer
	Mender  *findings.Mender
	Sheets  *sheetfiles.Sheets
	Roles   *roles.Roles
}

// Tab is one view of the page.
type Tab int

// The tabs.
const (
	MembershipTab Tab = iota
	MatrixTab
	FindingsTab
	WhoCanTab
	CanTab
	RolesTab
)

var tabs = []struct {
	title string
	view  func(Services) nav.Page
}{
	MembershipTab: {"Membership", newMembershipView},
	MatrixTab:     {"Users by groups", newMatrixView},
	FindingsTab:   {"Findings", newFindingsView},
	WhoCanTab:     {"Who can…?", newWhoCanView},
	CanTab:        {"Can this user…?", newCanView},
	RolesTab:      {"Roles", func(s Services) nav.Page { return s.Roles.NewView() }},
}

// Page holds the views, each made when it is first shown.
type Page struct {
	tabs    *parts.Tabs
	views   map[Tab]nav.Page
	content fyne.CanvasObject
}

// New returns the page.
func New(s Services) *Page {
	p := &Page{views: map[Tab]nav.Page{}}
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
	p.content = look.Frame(parts.Header(look.Row(2, title, p.tabs.Container, parts.Spacer(), report)), body, nil)
	p.Show(MembershipTab)
	return p
}

func (p *Page) view() nav.Page { return p.views[Tab(p.tabs.Current)] }

// Object implements nav.Page.
func (p *Page) Object() fyne.CanvasObject { return p.content }

// Refresh implements nav.Page.
func (p *Page) Refresh() { p.view().Refresh() }

// Find implements nav.Page.
func (p *Page) Find() { p.view().Find() }

// Show goes to a tab.
func (p *Page) Show(tab Tab) { p.tabs.Pick(int(tab)) }

// WhoCan lists the holders of a permission.
func (p *Page) WhoCan(permission model.Field) {
	p.Show(WhoCanTab)
	if v, ok := p.view().(*whoCanView); ok {
		v.choose(permission)
	}
}
