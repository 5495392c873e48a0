package ui

import (
	"context"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet/checks"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

const (
	membershipTab = iota
	matrixTab
	findingsTab
	whoCanTab
	canTab
	rolesTab
)

// reviewPage holds the supervisor's views, each made when it is first shown.
type reviewPage struct {
	s       *shell
	tabs    *tabs
	views   map[int]page
	body    *fyne.Container
	content fyne.CanvasObject
}

func newReviewPage(s *shell) *reviewPage {
	p := &reviewPage{s: s, views: map[int]page{}, body: container.NewStack()}
	makers := []func(*shell) page{newMembershipView, newMatrixView, newFindingsView, newWhoCanView, newCanView, newRolesView}
	p.tabs = newTabs([]string{"Membership", "Users by groups", "Findings", "Who can…?", "Can this user…?", "Roles"}, func(i int) {
		if p.views[i] == nil {
			p.views[i] = makers[i](s)
		}
		s.swap(p.body, p.views[i].object())
		p.refresh()
	})
	p.content = look.Frame(header(look.Row(2, look.Inset(0, 12, 0, 0, look.Title("Review").Whole()), p.tabs.Container, spacer(), s.button("Report…", theme.DocumentPrintIcon(), s.report))), p.body, nil)
	p.tabs.pick(membershipTab)
	return p
}

func (p *reviewPage) object() fyne.CanvasObject { return p.content }
func (p *reviewPage) refresh()                  { p.views[p.tabs.current].refresh() }
func (p *reviewPage) find()                     { p.views[p.tabs.current].find() }

func (s *shell) whoCan(permission string) {
	s.show(reviewPageID)
	if p, ok := s.pages[reviewPageID].(*reviewPage); ok {
		p.tabs.pick(whoCanTab)
		if v, ok := p.views[whoCanTab].(*whoCanView); ok {
			v.search.SetText(permission)
		}
	}
}

// openUser opens the first of a user's profiles.
func (s *shell) openUser(id string) {
	if profiles, _ := s.w.Profiles(s.jobs.ctx, id); len(profiles) > 0 {
		s.openDocument(profiles[0].Ref, model.Field{})
	} else {
		s.notify("The profile of " + id + " is not loaded. Server › Pull fetches it.")
	}
}

// findingsView lists where documents disagree.
type findingsView struct {
	s       *shell
	loading latest
	list    *rows[checks.Finding]
	summary *look.Text
	fixAll  *look.Button
	detail  *look.Page
	body    *fyne.Container
	full    fyne.CanvasObject
	content *fyne.Container
}

func newFindingsView(s *shell) page {
	v := &findingsView{s: s, summary: look.Body("Comparing…"), detail: look.NewPage(12), body: container.NewStack()}
	v.list = newRows(func(f checks.Finding) look.Line {
		line := look.Line{Title: f.Message, Detail: f.Name}
		line.Icon, line.IconColor = findingIcon(f.Finding)
		if f.Fix != nil {
			line.Badge, line.Color = "has a fix", theme.ColorNameSuccess
		}
		return line
	}, v.show)
	v.fixAll = s.button("Apply all fixes…", nil, func() {
		findings := v.list.items
		s.previewEdit("Apply every fix", func(tx *workspace.Tx, _ work.Progress) error { return checks.FixAll(tx, findings) }, nil)
	}, s.writable)
	v.full = container.NewBorder(nil, nil, nil, look.Width(340, v.detail), look.Panel(look.Pad(6, v.list.List)))
	v.content = look.Frame(look.Inset(look.Gap, 12, look.Gap, 12, look.Row(0, v.summary, v.fixAll)), v.body, nil)
	return v
}

func (v *findingsView) object() fyne.CanvasObject { return v.content }

func (v *findingsView) find() {
	if len(v.list.items) > 0 {
		v.s.canvas().Focus(v.list.List)
	}
}

func (v *findingsView) show(f checks.Finding, how look.Pick) {
	open := func() { v.s.openDocument(f.Document, f.Field) }
	parts := objects{look.Heading(f.Name), look.Body(f.Message)}
	if f.Fix != nil {
		parts = append(parts, look.Help("The fix: "+f.Fix.String()+"."))
	}
	v.s.unfocusWithin(v.detail)
	v.detail.Set(look.Card(append(parts, look.Row(-1, look.NewButton("Go to the field", nil, open), v.s.remedy(f)))...))
	if how == look.PickOpen {
		open()
	}
}

func (v *findingsView) refresh() {
	newest(v.s.jobs, &v.loading, func(ctx context.Context) ([]checks.Finding, error) { return checks.Check(ctx, v.s.w) }, func(findings []checks.Finding, err error) {
		if v.s.failed("The documents cannot be compared", err) {
			return
		}
		last := func(f checks.Finding) int { return map[bool]int{true: 1}[f.Rule == checks.RuleNotLoaded] }
		slices.SortStableFunc(findings, func(a, b checks.Finding) int { return last(a) - last(b) })
		v.list.set(findings, nil)
		v.list.pickFirst()
		v.summary.SetText(strings.TrimSuffix("Where documents disagree with each other: "+countFindings(findings), ": ") + ".")
		look.SetVisible(v.fixAll, v.s.writable() == "" && slices.ContainsFunc(findings, func(f checks.Finding) bool { return f.Fix != nil }))
		v.s.swap(v.body, v.full)
		if len(findings) == 0 {
			v.s.swap(v.body, look.Empty(theme.ConfirmIcon(), "They all agree", "Faults inside a single document show in its editor, and as “has errors” in the lists."))
		}
		look.Reflow(v.content)
	})
}

// rolesView shows who has drifted from each role.
type rolesView struct {
	s                 *shell
	loading, drifting latest
	list              *rows[workspace.Role]
	detail            *look.Page
	body              *fyne.Container
	full              fyne.CanvasObject
}

func newRolesView(s *shell) page {
	v := &rolesView{s: s, detail: look.NewPage(12), body: container.NewStack()}
	v.list = newRows(func(r workspace.Role) look.Line {
		return look.Line{Icon: look.TagIcon, Title: r.Name, Detail: look.Count(len(r.Values), "field")}
	}, func(r workspace.Role, _ look.Pick) { v.show(r) })
	v.full = beside(280, v.list.List, v.detail)
	return v
}

func (v *rolesView) object() fyne.CanvasObject { return v.body }

func (v *rolesView) find() {
	if len(v.list.items) > 0 {
		v.s.canvas().Focus(v.list.List)
	}
}

func (v *rolesView) refresh() {
	newest(v.s.jobs, &v.loading, v.s.w.Roles, func(roles []workspace.Role, err error) {
		if v.s.failed("The roles cannot be read", err) {
			return
		}
		v.list.set(roles, func(a, b workspace.Role) bool { return a.Name == b.Name })
		if role, ok := v.list.current(); ok {
			v.show(role)
		}
		v.list.pickFirst()
		v.s.swap(v.body, v.full)
		if len(roles) == 0 {
			v.s.swap(v.body, look.Empty(look.TagIcon, "No roles yet", "Open a user who is set up as you want, and choose More › Save as a role. Then choose several users and apply it."))
		}
	})
}

func (v *rolesView) show(role workspace.Role) {
	const most = 40
	s, holders := v.s, 0
	newest(s.jobs, &v.drifting, func(ctx context.Context) (drifted []editing.Drifted, err error) {
		drifted, holders, err = editing.Drift(ctx, s.w, role)
		return drifted, err
	}, func(drifted []editing.Drifted, err error) {
		if s.failed("The role cannot be compared", err) {
			return
		}
		refs := make([]model.Ref, len(drifted))
		for i, d := range drifted {
			refs[i] = d.Ref
		}
		again := s.button("Bring them back to the role…", nil, func() { s.applyRole(role.Name, refs) }, s.writable).Primary()
		forget := s.button("Forget the role", theme.DeleteIcon(), func() {
			s.confirm("Forget the role "+role.Name+"?", "Profiles stay as they are. This cannot be undone.", "Forget", func() { s.update("", func(tx *workspace.Tx) error { return tx.DeleteRole(role.Name) }, nil) })
		}, s.writable).Quiet()
		look.SetVisible(again, len(drifted) > 0 && s.writable() == "")
		look.SetVisible(forget, s.writable() == "")
		parts := objects{look.Row(0, look.Column(0, look.Heading(role.Name), look.Help("Held by "+look.Count(holders, "user")+". Drifted from it: "+look.Number(len(drifted))+". Each line leads from the role's value to the user's.")), forget, again)}
		for _, d := range drifted[:min(len(drifted), most)] {
			open := look.NewButton("Open", nil, func() { s.openDocument(d.Ref, d.Changes[0].Field) }).Quiet()
			parts = append(parts, look.Card(append(objects{look.Row(0, look.Strong(d.Title()), open)}, changeRows(d.Changes, 8)...)...))
		}
		s.unfocusWithin(v.detail)
		v.detail.Set(parts...)
	})
}
