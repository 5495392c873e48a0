package forms

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/model"
)

// SeverityIcon returns the icon and the colour of a severity.
func SeverityIcon(severity model.Severity) (fyne.Resource, fyne.ThemeColorName) {
	if severity == model.Error {
		return theme.ErrorIcon(), theme.ColorNameError
	}
	return theme.WarningIcon(), theme.ColorNameWarning
}

// SetFindings shows the document's problems at their fields and sections.
func (f *Form) SetFindings(findings []model.Finding) {
	if f.source == nil || len(findings) == 0 && len(f.findings) == 0 {
		return
	}
	f.findings = map[string][]model.Finding{}
	f.problems = map[*model.Section]model.Severity{}
	for _, finding := range findings {
		if finding.Field.IsZero() {
			continue
		}
		field := f.shownAs(finding.Field)
		f.findings[field.String()] = append(f.findings[field.String()], finding)
		if section := sectionOf(field); section != nil && f.problems[section] != model.Error {
			f.problems[section] = finding.Severity
		}
	}
	f.nav.Refresh()
	f.view.update(false)
}

func (f *Form) findingsAt(field model.Field) []model.Finding {
	if len(f.findings) == 0 {
		return nil
	}
	return f.findings[field.String()]
}

// shownAs returns the field whose control stands for a field: a quiet container has none of its own.
func (f *Form) shownAs(field model.Field) model.Field {
	field = field.Home()
	for above := field; !above.IsZero(); above = above.Parent() {
		if above.Row().HoldsAreas() {
			return listOrSelf(above) // the control of the areas stands for all inside them
		}
	}
	if row := field.Row(); row.Quiet && !row.IsList() && !field.Parent().IsZero() {
		if blocks := f.blocks(field); len(blocks) == 1 || len(blocks) > 0 && !field.List().IsZero() {
			return blocks[0].field
		}
	}
	return field
}

// sectionOf returns the section from which a field is reached.
func sectionOf(field model.Field) *model.Section {
	if field.Row().Type == model.Unknown {
		return otherSection
	}
	section := field.Row().Section
	for above := field.Parent(); !above.IsZero(); above = above.Parent() {
		if above.IsItem() {
			section = above.Row().Section
		}
	}
	return section
}

// Show goes to a field, opening the items that it lies in, and puts the cursor there.
func (f *Form) Show(field model.Field) {
	if field.IsZero() || f.source == nil {
		return
	}
	f.Leave(func() { f.show(field) })
}

func (f *Form) show(field model.Field) {
	field = f.shownAs(field)
	if f.isTucked(field) {
		f.technical = true
		f.technicalBox.Load(true, false)
	} else if f.isInPicker(field) {
		field = field.Parent()
	}
	if !f.technical && field.Row().Technical && len(f.findingsAt(field)) == 0 {
		field = field.Parent()
	}
	section := sectionOf(field)
	if !slices.Contains(f.sections, section) {
		section = f.sections[0]
	}
	f.section, f.trail = section, nil
	f.filter.Load("")
	for above := field; !above.IsZero() && section != otherSection; above = above.Parent() {
		if above.IsItem() && f.doc().Has(above) {
			f.trail = slices.Insert(f.trail, 0, stop{field: above})
		}
	}
	f.rebuild()
	if page, ok := f.view.(*pageView); ok {
		f.goTo(page, field)
	}
}

func listOrSelf(field model.Field) model.Field {
	if field.IsItem() {
		return field.List()
	}
	return field
}

func (f *Form) goTo(page *pageView, field model.Field) {
	i := slices.IndexFunc(page.controls, func(c *control) bool { return field.Within(c.field) && (c.field.InForce() || !field.InForce()) })
	if i < 0 {
		i = slices.IndexFunc(page.controls, func(c *control) bool { return c.field.Within(field) })
	}
	if i < 0 {
		return
	}
	c := page.controls[i]
	page.page.Reveal(c.object)
	if c.focus != nil && !f.locked(c.field.Row()) {
		f.options.Window.Canvas().Focus(c.focus)
	}
}

// notes shows the findings at one field, and why the last edit there was refused.
type notes struct {
	form    *Form
	field   model.Field
	box     *fyne.Container
	shown   []model.Finding
	failure error
}

func (f *Form) newNotes(field model.Field) *notes {
	return &notes{form: f, field: field, box: look.Column(4)}
}

// fail shows an error, if there is one, until the next update.
func (n *notes) fail(err error) {
	if err != nil {
		n.failure = err
		n.form.view.update(false)
	}
}

func (n *notes) update() {
	findings := n.form.findingsAt(n.field)
	if n.failure != nil {
		findings = append(slices.Clone(findings), model.Finding{Severity: model.Error, Message: reason(n.failure)})
		n.failure = nil
	}
	same := slices.EqualFunc(findings, n.shown, func(a, b model.Finding) bool { return a.Message == b.Message })
	n.shown = findings
	if same {
		return
	}
	n.box.Objects = nil
	for i, finding := range findings {
		var buttons []fyne.CanvasObject
		if finding.Fix != nil && !n.form.readOnly() {
			buttons = append(buttons, look.NewButton("Fix", nil, func() { n.form.unfocus(); n.fail(n.form.apply(n.shown[i].Fix)) }))
		}
		icon, color := SeverityIcon(finding.Severity)
		n.box.Objects = append(n.box.Objects, look.Notice(color, icon, finding.Message, buttons...))
	}
}
