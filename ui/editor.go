package ui

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"mcadmin/forms"
	"mcadmin/forms/geofence"
	"mcadmin/forms/look"
	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/checks"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// editor shows one document. An edit changes its copy at once, and is then made again on the
// stored document in the background, so that it never overwrites what another program has written.
type editor struct {
	s    *shell
	gone func() // the document has left the workspace

	ref       model.Ref
	record    workspace.Record
	doc, base *model.Document // doc is nil while it loads, and for a deleted one
	own       []model.Finding
	settings  workspace.Settings
	saving    int
	dirty     bool // the copy has edits that record does not know of
	wanted    model.Field
	loading   latest
	comparing latest

	form           *forms.Form
	title, subline *look.Text
	badge          *look.Badge
	banner, body   *fyne.Container
	problems       *problems
	content        *fyne.Container
}

func (s *shell) formOptions() forms.Options {
	return forms.Options{Window: s.window, ReadOnly: func() bool { return s.writable() != "" }, Directory: s.directory, Maps: func() geofence.Options { return s.maps }}
}

func newEditor(s *shell) *editor {
	e := &editor{s: s, title: look.Title(""), subline: look.Help("").OneLine(), badge: look.NewBadge(), banner: look.Column(0), body: container.NewStack()}
	options := s.formOptions()
	options.Banner = e.sectionBanner
	e.form, e.problems = forms.New(options), newProblems(e)
	var more *look.Button
	more = look.NewButton("More", theme.MoreVerticalIcon(), func() {
		menu := s.menus.menu("", slices.DeleteFunc(s.documentActions(), func(a action) bool { return a.blocked() != "" })...)
		widget.ShowPopUpMenuAtRelativePosition(menu, s.canvas(), fyne.NewPos(-140, more.Size().Height), more)
	})
	history := look.NewButton("History", theme.HistoryIcon(), func() { s.showHistory(e.record.Entry) })
	top := header(look.Row(0, look.Column(0, e.title, e.subline), e.badge.Container, history, more))
	e.content = look.Frame(look.Column(0, top, e.banner), e.body, e.problems.content)
	return e
}

func (e *editor) showing() bool { return e.ref != model.Ref{} && e.record.Ref == e.ref }

// Document implements forms.Source.
func (e *editor) Document() *model.Document { return e.doc }

// Base implements forms.Source.
func (e *editor) Base() *model.Document { return e.base }

// Apply implements forms.Source.
func (e *editor) Apply(edit model.Edit) error {
	if e.s.writable() != "" {
		return workspace.ErrReadOnly
	}
	ref, stored := e.record.Ref, guard(e.doc, edit)
	if replacement, ok := edit.(model.Replace); ok {
		if err := keepsAddress(e.doc, replacement); err != nil {
			return err
		}
	}
	e.loading.drop()
	e.dirty = true
	if err := edit.ApplyTo(e.doc); err != nil {
		e.refresh() // a batch may have stopped half way
		return err
	}
	e.saving++
	save(e.s.jobs, func(ctx context.Context) (others int, err error) {
		_, others, err = editing.Edit(ctx, e.s.w, ref, stored)
		return others, err
	}, func(others int, err error) {
		e.s.failed("That change was not saved", err)
		if others > 0 {
			e.s.notify("Also changed: " + look.Count(others, map[bool]string{true: "profile", false: "group"}[ref.Kind == model.KindGroup]) + ", so that both sides agree.")
		}
		e.saving--
		if e.saving == 0 {
			e.s.changed()
		}
	})
	return nil
}

func keepsAddress(doc *model.Document, edit model.Replace) error {
	after, err := model.Parse(edit.XML)
	if err != nil {
		return err
	}
	was, _ := doc.Ref()
	if now, _ := after.Ref(); now != was && after.Kind() == doc.Kind() {
		return errors.New("that would change whose document this is; use Change ID, which also follows the references to it")
	}
	return nil
}

// checked is an edit that makes sense only for the content that the user saw.
type checked struct {
	model.Edit
	look func(*model.Document) string
	seen string
}

func (c checked) ApplyTo(d *model.Document) error {
	if c.look(d) != c.seen {
		return fmt.Errorf("%w, by a pull or another program", workspace.ErrStale)
	}
	return c.Edit.ApplyTo(d)
}

// guard protects the edits that replace everything, or that go by position.
func guard(doc *model.Document, edit model.Edit) model.Edit {
	var area model.Field
	switch e := edit.(type) {
	case model.Replace:
		whole := func(d *model.Document) string { return string(d.Rewritten()) }
		return checked{edit, whole, whole(doc)}
	case model.SetArea:
		area = e.Area.Field
	case model.Unset:
		area = e.Field
	}
	if area.IsZero() || !area.IsItem() || area.Row().Key != "" {
		return edit
	}
	shapes := func(d *model.Document) (text string) {
		for _, a := range d.Areas(area) {
			text += fmt.Sprint(a.Shape, a.Speed, a.Heading)
		}
		return text
	}
	return checked{edit, shapes, shapes(doc)}
}

func (e *editor) open(ref model.Ref) {
	if ref != e.ref {
		e.ref, e.wanted = ref, model.Field{}
		e.loading.drop()
		e.comparing.drop()
		e.refresh()
	}
}

func (e *editor) goTo(field model.Field) {
	e.wanted = field
	if e.showing() && e.doc != nil {
		e.form.Show(field)
		e.wanted = model.Field{}
	}
}

// loaded is a document as it is stored. Its documents are nil where they have not changed.
type loaded struct {
	record    workspace.Record
	doc, base *model.Document
	text      []byte
	findings  []model.Finding
}

func (e *editor) refresh() {
	ref, known, settings := e.ref, e.record, e.s.settings
	if ref == (model.Ref{}) || e.saving > 0 {
		return
	}
	same := known.Ref == ref && settings.Release() == e.settings.Release() && settings.Reading() == e.settings.Reading() && settings.ReadOnly() == e.settings.ReadOnly()
	dirty := e.dirty
	newest(e.s.jobs, &e.loading, func(ctx context.Context) (l loaded, err error) {
		if l.record, err = e.s.w.Record(ctx, ref); err == nil && (!same || l.record.Reference() != known.Reference()) {
			l.base, err = e.s.w.Version(ctx, l.record.Reference())
		}
		if err == nil && (!same || dirty || l.record.Head != known.Head) {
			l.doc, err = e.s.w.Version(ctx, l.record.Head)
			if l.doc != nil {
				l.findings, l.text = l.doc.Check(ref), l.doc.Rewritten()
			}
		}
		return l, err
	}, func(l loaded, err error) {
		if !errors.Is(err, workspace.ErrStale) && !e.s.failed("The document cannot be opened", err) { // a stale one is followed by another refresh
			e.settings, e.dirty = settings, false
			e.show(l, same)
		}
	})
}

func (e *editor) show(l loaded, same bool) {
	if l.record.State == workspace.Gone {
		e.ref = model.Ref{}
		e.gone()
		return
	}
	rebased := !same || l.record.Reference() != e.record.Reference()
	e.record = l.record
	if rebased {
		e.base = l.base
	}
	if l.doc != nil {
		e.own = l.findings
	}
	switch {
	case l.record.Head == 0:
		e.doc, e.own = nil, nil
		e.s.swap(e.body, look.Empty(theme.DeleteIcon(), "Marked for deletion", "It leaves the server with the next push.", e.s.button("Keep it", nil, func() { e.s.discard(e.record.Entry) }, e.s.writable)))
	case !same || e.doc == nil:
		e.doc = l.doc
		e.form.SetSource(&shown{e})
		e.s.swap(e.body, e.form.Object())
	case l.doc != nil && !bytes.Equal(l.text, e.doc.Rewritten()):
		e.doc = l.doc
		e.form.Update()
	case rebased:
		e.form.Update()
	}
	e.showHeader()
	if !same {
		e.problems.across = nil
	}
	e.problems.update()
	if !e.wanted.IsZero() {
		e.goTo(e.wanted)
	}
	ref := e.ref
	newest(e.s.jobs, &e.comparing, func(ctx context.Context) ([]checks.Finding, error) { return checks.CheckDocument(ctx, e.s.w, ref) }, func(across []checks.Finding, _ error) {
		e.problems.across = across // a fault of the workspace shows elsewhere
		e.problems.update()
	})
	e.s.menus.update()
}

// shown is the editor as one document's source, so that the form can tell one document from the next.
type shown struct{ *editor }

func (e *editor) showHeader() {
	r := e.record
	e.title.SetText(r.Title())
	e.subline.SetText(strings.Join(slices.DeleteFunc([]string{describeRef(r.Ref), r.Organisation, r.ParticipantType}, func(part string) bool { return part == "" }), "  ·  "))
	e.badge.Set(stateBadge(r.Entry))
	e.s.unfocusWithin(e.banner)
	e.banner.Objects = nil
	if r.InConflict {
		e.banner.Objects = objects{look.Pad(look.Gap, look.Notice(theme.ColorNameError, theme.WarningIcon(), "Somebody else changed this too. Your draft is safe, and waits for your decision.",
			e.s.button("Resolve…", nil, func() { e.s.showConflict(r.Ref) }).Primary()))}
	}
	look.Reflow(e.content)
}

// sectionBanner puts the system's side of ad hoc calls beside the user's.
func (e *editor) sectionBanner(section *model.Section) fyne.CanvasObject {
	if section.Title != "Ad hoc calls" {
		return nil
	}
	service, settings := e.s.service, model.TableOf(model.KindService).MustField("adhoc-group-call")
	link := look.NewButton("System settings", nil, func() {
		e.s.openDocument(model.Ref{Kind: model.KindService}, settings.At("allow-adhoc-group-call-support"))
	})
	if e.doc.Kind() == model.KindService {
		service, link = e.doc, look.NewButton("Who can start one?", nil, func() { e.s.whoCan("Start ad hoc calls") })
	}
	switch {
	case service == nil:
		return look.Notice(look.Muted, theme.InfoIcon(), "The service configuration is not loaded, so whether the system has ad hoc calls is not known.")
	case !fleet.AdHocAvailable(service):
		return look.Notice(theme.ColorNameWarning, theme.WarningIcon(), "The system has ad hoc calls switched off, so users' ad hoc permissions are void.", link)
	}
	text := "The system has ad hoc calls switched on."
	for _, name := range []string{"max-no-participants", "hang-time", "max-duration-of-call"} {
		if f := settings.At(name); service.Has(f) {
			text += " " + f.Row().Label + ": " + strings.ReplaceAll(f.Row().Display(service.Get(f).Text), " ", "\u00a0") + "."
		}
	}
	return look.Notice(theme.ColorNamePrimary, theme.InfoIcon(), text, link)
}
