package ui

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"mcadmin/forms"
	"mcadmin/forms/look"
	"mcadmin/internal/fleet/checks"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// problems is the strip under the editor. Each problem jumps to its field.
type problems struct {
	e       *editor
	across  []checks.Finding
	all     []checks.Finding
	cursor  int
	summary *look.Text
	toggle  *look.Button
	page    *look.Page
	content *fyne.Container
}

func newProblems(e *editor) *problems {
	p := &problems{e: e, summary: look.Help("").OneLine(), page: look.NewPage(0)}
	prefs := e.s.app.Preferences()
	p.toggle = look.NewButton("", nil, func() { prefs.SetBool(prefProblems, !prefs.Bool(prefProblems)); p.draw() }).Quiet()
	const rowHeight = 34
	list := look.Height(func() float32 {
		return map[bool]float32{false: rowHeight * min(float32(len(p.all)), 2.6)}[prefs.Bool(prefProblems)]
	}, p.page)
	p.content = look.Panel(look.Column(0, widget.NewSeparator(), look.Inset(0, 4, 0, 12, look.Row(0, p.summary, p.toggle)), look.Inset(0, 4, 0, 4, list)))
	p.content.Hide()
	return p
}

func (p *problems) update() {
	var all []checks.Finding
	for _, f := range p.e.own {
		all = append(all, checks.Finding{Finding: f, FixAt: p.e.ref})
	}
	all = append(all, p.across...)
	var inForm []model.Finding
	for _, f := range all {
		if f.FixAt != p.e.ref {
			f.Fix = nil // it changes another document, so only the strip offers it
		}
		if f.Rule != checks.RuleNotLoaded {
			inForm = append(inForm, f.Finding)
		}
	}
	if p.e.doc != nil {
		p.e.form.SetFindings(inForm)
	}
	same := slices.EqualFunc(all, p.all, func(a, b checks.Finding) bool {
		return a.Message == b.Message && a.Document == b.Document && a.Field.String() == b.Field.String()
	})
	p.all = all
	if !same {
		p.cursor = 0
		p.draw()
	}
}

func findingIcon(f model.Finding) (fyne.Resource, fyne.ThemeColorName) {
	if f.Rule == checks.RuleNotLoaded {
		return theme.InfoIcon(), look.Muted
	}
	return forms.SeverityIcon(f.Severity)
}

func countFindings(findings []checks.Finding) string {
	counts := map[string]int{}
	for _, f := range findings {
		counts[map[bool]string{true: "note", false: string(f.Severity)}[f.Rule == checks.RuleNotLoaded]]++
	}
	var parts []string
	for _, kind := range []string{"error", "warning", "note"} {
		if counts[kind] > 0 {
			parts = append(parts, look.Count(counts[kind], kind))
		}
	}
	return strings.Join(parts, ", ")
}

func (p *problems) draw() {
	const most = 40
	s, hidden := p.e.s, p.e.s.app.Preferences().Bool(prefProblems)
	p.summary.SetText("Problems: " + countFindings(p.all))
	p.toggle.SetText(map[bool]string{true: "Show", false: "Hide"}[hidden])
	var lines objects
	for _, f := range p.all[:min(len(p.all), most)] {
		line := look.Line{Title: f.Message}
		line.Icon, line.IconColor = findingIcon(f.Finding)
		lines = append(lines, look.Row(0, look.NewTile(line, func() { p.e.goTo(f.Field) }), s.remedy(f)))
	}
	if len(p.all) > most {
		lines = append(lines, look.Help("and "+look.Number(len(p.all)-most)+" more; Ctrl+E goes through them all"))
	}
	s.unfocusWithin(p.page)
	p.page.Set(look.Inset(0, 10, 0, 0, look.Column(0, lines...)))
	look.SetVisible(p.page, !hidden)
	look.SetVisible(p.content, len(p.all) > 0)
	look.Reflow(p.e.content)
}

func (p *problems) next() {
	if len(p.all) == 0 {
		p.e.s.notify("This document has no problems.")
		return
	}
	f := p.all[p.cursor%len(p.all)]
	p.cursor++
	p.e.s.notify(f.Message)
	p.e.goTo(f.Field)
}

// remedy returns the button that mends a finding, or an empty space.
func (s *shell) remedy(f checks.Finding) fyne.CanvasObject {
	switch {
	case f.Missing != nil:
		return s.button("Pull", nil, func() { s.pullRefs(f.Missing) })
	case f.Fix == nil || s.writable() != "":
		return look.Column(0)
	}
	return s.button("Fix", nil, func() { s.fix(f) }, s.writable)
}

func (s *shell) fix(f checks.Finding) {
	s.update(f.Fix.String(), func(tx *workspace.Tx) error { return tx.Edit(f.FixAt, f.Fix) }, func() { s.notify("Done: " + f.Fix.String() + ". Ctrl+Z takes it back.") })
}
