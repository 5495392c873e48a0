package forms

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/model"
)

// The sections that every document has besides those of its table.
var (
	otherSection = &model.Section{Title: "Other content",
		Help: "What mcadmin has no form for. It is kept as it is, and its values can be edited here."}
	xmlSection = &model.Section{Title: "XML"}
)

// view is what fills the form's right side.
type view interface {
	object() fyne.CanvasObject
	// update reads the document again; after a structural edit, lists may have changed too.
	update(structural bool)
}

// Form edits one document at a time.
type Form struct {
	options  Options
	source   Source
	findings map[string][]model.Finding // by the path of their home field

	sections  []*model.Section
	section   *model.Section
	problems  map[*model.Section]model.Severity
	changed   map[*model.Section]bool
	long      bool // too long to compare with its base at every keystroke
	trail     []stop
	technical bool

	view         view
	filter       *look.Entry
	filtered     string // the filter's text when the view was made
	technicalBox *look.Check
	nav          *look.List
	crumbs       *fyne.Container
	holder       *fyne.Container
	content      fyne.CanvasObject
}

// New returns a form that shows nothing until it is given a source.
func New(options Options) *Form {
	f := &Form{options: options, crumbs: look.Column(0), holder: container.NewStack()}
	f.filter = look.NewSearch("Find a setting", func(string) {
		f.leave(f.inputs(), func() { f.trail = nil; f.rebuild() }, func() { f.filter.Load(f.filtered) })
	})
	f.filter.OnSubmitted = func(string) { f.focusFirst() }
	f.nav = look.NewList(false, func() int { return len(f.sections) }, f.sectionLine)
	f.nav.OnPick = func(i int, how look.Pick) {
		f.Leave(func() {
			f.showSection(f.sections[i])
			if how == look.PickOpen {
				f.focusFirst()
			}
		})
	}
	f.technicalBox = look.NewCheck("Technical details", f.showTechnical)
	top := look.Inset(0, 0, 4, 0, f.filter)
	left := look.Width(176, look.Inset(look.Gap, 0, 2, look.Gap, look.Frame(top, f.nav, f.technicalBox)))
	f.content = container.NewBorder(nil, nil, left, nil, look.Frame(f.crumbs, f.holder, nil))
	return f
}

// Object returns what to put on the screen.
func (f *Form) Object() fyne.CanvasObject { return f.content }

// SetSource shows another document, at the same section if it is of the same kind.
func (f *Form) SetSource(source Source) {
	const longDocument = 256 << 10
	f.unfocus()
	f.tellOfLostInput()
	f.source = source
	f.long = len(f.doc().Bytes()) > longDocument
	f.trail = nil
	f.findings = nil
	f.problems = nil
	f.listSections()
	f.markChanges()
	f.rebuild()
}

// Update reads the document again, after it has changed by another route than this form.
func (f *Form) Update() { f.update(true) }

// FocusFilter puts the cursor in the box that finds a setting.
func (f *Form) FocusFilter() { f.options.Window.Canvas().Focus(f.filter) }

// FocusSections puts the keyboard on the list of sections.
func (f *Form) FocusSections() { f.options.Window.Canvas().Focus(f.nav) }

// Sections returns the titles of the sections on offer.
func (f *Form) Sections() []string {
	titles := make([]string, len(f.sections))
	for i, section := range f.sections {
		titles[i] = section.Title
	}
	return titles
}

// ShowSection shows the section with a title, and reports whether there is one.
func (f *Form) ShowSection(title string) bool {
	i := slices.Index(f.Sections(), title)
	if i >= 0 {
		f.showSection(f.sections[i])
	}
	return i >= 0
}

func (f *Form) showSection(section *model.Section) {
	f.section, f.trail = section, nil
	f.filter.Load("")
	f.rebuild()
}

func (f *Form) doc() *model.Document { return f.source.Document() }

func (f *Form) readOnly() bool { return f.options.ReadOnly != nil && f.options.ReadOnly() }

func (f *Form) locked(row *model.Row) bool { return f.readOnly() || row.ReadOnly || row.Identity }

func (f *Form) isMany() bool {
	_, many := f.source.(Many)
	return many
}

func (f *Form) mixed(field model.Field) bool {
	many, ok := f.source.(Many)
	return ok && many.Mixed(field)
}

func (f *Form) listSections() {
	f.sections = slices.Clone(f.doc().Table().Sections)
	if !kinds.Field(f.doc().Kind(), mark.Services).IsZero() { // sections come and go with the services
		shown := map[*model.Section]bool{}
		for _, b := range f.blocks(f.doc().Table().Root()) {
			shown[b.field.Row().Section] = true
		}
		f.sections = slices.DeleteFunc(f.sections, func(s *model.Section) bool { return !shown[s] })
	}
	if !f.isMany() {
		f.sections = append(f.sections, otherSection, xmlSection)
	}
	if !slices.Contains(f.sections, f.section) {
		f.section, f.trail = f.sections[0], nil
	}
}

func (f *Form) sectionLine(i int) look.Line {
	section := f.sections[i]
	line := look.Line{Title: section.Title, Selected: section == f.section && f.filter.Text == ""}
	if severity, ok := f.problems[section]; ok {
		line.Icon, line.IconColor = SeverityIcon(severity)
	}
	if f.changed[section] {
		line.Badge = "edited"
		line.Color = theme.ColorNamePrimary
	}
	return line
}

// apply is the one way from a control to the document.
func (f *Form) apply(edit model.Edit) error {
	if f.readOnly() {
		return errReadOnly
	}
	err := f.source.Apply(edit)
	f.update(!keepsLists(edit))
	return err
}

// keepsLists reports whether an edit leaves every list with the items that it had.
func keepsLists(edit model.Edit) bool {
	switch e := edit.(type) {
	case model.Set:
		return !isKey(e.Field)
	case model.Unset:
		return !e.Field.Row().IsContainer() && !e.Field.Row().IsList()
	case model.Restore:
		return !e.Field.Row().IsContainer() && !e.Field.Row().IsList()
	case model.SetAll:
		return true
	case model.Batch:
		return !slices.ContainsFunc(e.Edits, func(inner model.Edit) bool { return !keepsLists(inner) })
	}
	return false
}

func isKey(field model.Field) bool {
	return field.IsItem() || enclosingItem(field).KeyField().Row() == field.Row()
}

func (f *Form) update(structural bool) {
	if f.source == nil {
		return
	}
	if structural || !f.long {
		f.markChanges()
	} else {
		f.changed[f.section] = true
	}
	defer f.nav.Refresh()
	if structural {
		section := f.section
		f.listSections()
		gone := slices.IndexFunc(f.trail, func(s stop) bool { return s.field.IsItem() && !f.doc().Has(s.field) })
		if gone >= 0 {
			f.back(gone)
			return
		}
		if section != f.section {
			f.rebuild()
			return
		}
	}
	f.view.update(structural)
}

func (f *Form) unfocus() { look.Release(f.options.Window.Canvas(), f.holder, f.crumbs) }

func (f *Form) rebuild() {
	if f.source == nil {
		return
	}
	f.unfocus()
	f.filtered = f.filter.Text
	f.view = f.newView()
	f.holder.Objects = []fyne.CanvasObject{f.view.object()}
	f.showTrail()
	f.nav.Cursor = slices.Index(f.sections, f.section)
	f.nav.Refresh()
	f.view.update(true)
	look.Reflow(f.content)
}

func (f *Form) newView() view {
	switch {
	case len(f.trail) > 0:
		field := f.trail[len(f.trail)-1].field
		if field.IsItem() {
			return f.itemView(field, nil)
		}
		return f.newListView(field)
	case f.filter.Text != "":
		return f.matchesView(f.filter.Text)
	case f.section == otherSection:
		return f.otherView()
	case f.section == xmlSection:
		return f.newXMLView()
	}
	return f.sectionView(f.section)
}

func shorten(text string, length int) string {
	if runes := []rune(text); len(runes) > length {
		return string(runes[:length-1]) + "…"
	}
	return text
}

func (f *Form) focusFirst() {
	switch v := f.view.(type) {
	case *pageView:
		if i := slices.IndexFunc(v.controls, func(c *control) bool { return c.focus != nil && !f.locked(c.field.Row()) }); i >= 0 {
			f.options.Window.Canvas().Focus(v.controls[i].focus)
		}
	case *listView:
		f.options.Window.Canvas().Focus(v.list)
	}
}
