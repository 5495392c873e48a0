package review

import (
	"context"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet/checks"
	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/ui/internal/findings"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/nav"
	"mcadmin/ui/internal/parts"
)

// findingsView lists where documents disagree.
type findingsView struct {
	Services
	loading jobs.Latest
	list    *parts.Rows[checks.Finding]
	summary *look.Text
	fixAll  *look.Button
	detail  *look.Page
	body    *fyne.Container
	full    fyne.CanvasObject
	content *fyne.Container
}

func newFindingsView(s Services) nav.Page {
	v := &findingsView{Services: s, summary: look.Body("Comparing…"), detail: look.NewPage(12), body: container.NewStack()}
	v.list = parts.NewRows(findingLine, v.explain)
	v.fixAll = s.Screen.Button("Apply all fixes…", nil, func() {
		all := v.list.Items
		s.Preview.Show("Apply every fix", func(tx *workspace.Tx, _ work.Progress) error { return checks.FixAll(tx, all) }, nil)
	}, s.Store.Writable)
	v.full = container.NewBorder(nil, nil, nil, look.Width(340, v.detail), look.Panel(look.Pad(6, v.list.List)))
	v.content = look.Frame(look.Inset(look.Gap, 12, look.Gap, 12, look.Row(0, v.summary, v.fixAll)), v.body, nil)
	return v
}

func findingLine(f checks.Finding) look.Line {
	line := look.Line{Title: f.Message, Detail: f.Name}
	line.Icon, line.IconColor = findings.Icon(f.Finding)
	if f.Fix != nil {
		line.Badge, line.Color = "has a fix", theme.ColorNameSuccess
	}
	return line
}

func (v *findingsView) Object() fyne.CanvasObject { return v.content }

func (v *findingsView) Find() {
	if len(v.list.Items) > 0 {
		v.Screen.Focus(v.list.List)
	}
}

func (v *findingsView) explain(f checks.Finding, how look.Pick) {
	open := func() { v.Go.OpenDocument(f.Document, f.Field) }
	rows := parts.Objects{look.Heading(f.Name), look.Body(f.Message)}
	if f.Fix != nil {
		rows = append(rows, look.Help("The fix: "+f.Fix.String()+"."))
	}
	rows = append(rows, look.Row(-1, look.NewButton("Go to the field", nil, open), v.Mender.Button(f)))
	v.Screen.Release(v.detail)
	v.detail.Set(look.Card(rows...))
	if how == look.PickOpen {
		open()
	}
}

func (v *findingsView) Refresh() {
	jobs.Newest(v.Jobs, &v.loading, func(ctx context.Context) ([]checks.Finding, error) {
		return checks.Check(ctx, v.Store.Workspace)
	}, func(all []checks.Finding, err error) {
		if !v.Screen.Failed("The documents cannot be compared", err) {
			v.show(all)
		}
	})
}

// rank puts the notes on what is not loaded last.
func rank(f checks.Finding) int {
	if f.Rule == checks.RuleNotLoaded {
		return 1
	}
	return 0
}

func (v *findingsView) show(all []checks.Finding) {
	slices.SortStableFunc(all, func(a, b checks.Finding) int { return rank(a) - rank(b) })
	v.list.Set(all, nil)
	v.list.PickFirst()
	v.summary.SetText(strings.TrimSuffix("Where documents disagree with each other: "+findings.Count(all), ": ") + ".")
	look.SetVisible(v.fixAll, v.Store.CanWrite() && slices.ContainsFunc(all, func(f checks.Finding) bool { return f.Fix != nil }))
	v.Screen.Swap(v.body, v.full)
	if len(all) == 0 {
		v.Screen.Swap(v.body, look.Empty(theme.ConfirmIcon(), "They all agree",
			"Faults inside a single document show in its editor, and as “has errors” in the lists."))
	}
	look.Reflow(v.content)
}
