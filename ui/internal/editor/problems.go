package editor

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet/checks"
	"mcadmin/model"
	"mcadmin/ui/internal/findings"
	"mcadmin/ui/internal/parts"
)

const (
	prefProblemsHidden = "problems-hidden"
	mostProblems       = 40
	problemHeight      = 34
)

// problems is the strip under the editor. Each problem jumps to its field.
type problems struct {
	editor  *Editor
	across  []checks.Finding
	all     []checks.Finding
	cursor  int
	summary *look.Text
	toggle  *look.Button
	page    *look.Page
	content *fyne.Container
}

func newProblems(e *Editor) *problems {
	p := &problems{editor: e, summary: look.Help("").OneLine(), page: look.NewPage(0)}
	p.toggle = look.NewButton("", nil, func() {
		e.Screen.App.Preferences().SetBool(prefProblemsHidden, !p.hidden())
		p.draw()
	}).Quiet()
	top := look.Inset(0, 4, 0, 12, look.Row(0, p.summary, p.toggle))
	p.content = look.Panel(look.Column(0, widget.NewSeparator(), top, look.Inset(0, 4, 0, 4, look.Height(p.height, p.page))))
	p.content.Hide()
	return p
}

func (p *problems) hidden() bool { return p.editor.Screen.App.Preferences().Bool(prefProblemsHidden) }

func (p *problems) height() float32 {
	if p.hidden() {
		return 0
	}
	return problemHeight * min(float32(len(p.all)), 2.6)
}

func (p *problems) update() {
	e := p.editor
	var all []checks.Finding
	for _, f := range e.own {
		all = append(all, checks.Finding{Finding: f, FixAt: e.ref})
	}
	all = append(all, p.across...)
	var inForm []model.Finding
	for _, f := range all {
		if f.FixAt != e.ref {
			f.Fix = nil // it changes another document, so only the strip offers it
		}
		if f.Rule != checks.RuleNotLoaded {
			inForm = append(inForm, f.Finding)
		}
	}
	if e.doc != nil {
		e.Form.SetFindings(inForm)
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

func (p *problems) draw() {
	e := p.editor
	p.summary.SetText("Problems: " + findings.Count(p.all))
	if p.hidden() {
		p.toggle.SetText("Show")
	} else {
		p.toggle.SetText("Hide")
	}
	var lines parts.Objects
	for _, f := range p.all[:min(len(p.all), mostProblems)] {
		line := look.Line{Title: f.Message}
		line.Icon, line.IconColor = findings.Icon(f.Finding)
		lines = append(lines, look.Row(0, look.NewTile(line, func() { e.GoTo(f.Field) }), e.Mender.Button(f)))
	}
	if len(p.all) > mostProblems {
		lines = append(lines, look.Help("and "+look.Number(len(p.all)-mostProblems)+" more; Ctrl+E goes through them all"))
	}
	e.Screen.Release(p.page)
	p.page.Set(look.Inset(0, 10, 0, 0, look.Column(0, lines...)))
	look.SetVisible(p.page, !p.hidden())
	look.SetVisible(p.content, len(p.all) > 0)
	look.Reflow(e.Content)
}

func (p *problems) next() {
	if len(p.all) == 0 {
		p.editor.Screen.Notify("This document has no problems.")
		return
	}
	f := p.all[p.cursor%len(p.all)]
	p.cursor++
	p.editor.Screen.Notify(f.Message)
	p.editor.GoTo(f.Field)
}
