// Package editor shows one document in its generated form, and saves each edit.
package editor

import (
	"bytes"
	"context"
	"errors"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms"
	"mcadmin/forms/look"
	"mcadmin/internal/fleet/checks"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/findings"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/nav"
	"mcadmin/ui/internal/parts"
	"mcadmin/ui/internal/screen"
	"mcadmin/ui/internal/store"
)

// Services are what an editor needs.
type Services struct {
	Jobs   *jobs.Runner
	Screen *screen.Screen
	Store  *store.Store
	Go     nav.Navigator
	Mender *findings.Mender
	// FormOptions are those of every form in the window.
	FormOptions forms.Options
	// Actions returns what the More menu offers.
	Actions func() []screen.Action
	History func(workspace.Entry)
	Discard func(workspace.Entry)
	Resolve func(model.Ref)
}

// Editor shows one document. An edit changes its copy at once, and is then made again on the
// stored document in the background, so that it never overwrites what another program has written.
type Editor struct {
	Services
	// OnGone is called when the document has left the workspace.
	OnGone func()
	// OnShown is called whenever Record has been read.
	OnShown func()
	// OnWanted is called when the user needs the form, which a page may have behind a tab.
	OnWanted func()

	Form    *forms.Form
	Record  workspace.Record
	Since   time.Time // when the document was opened
	Content *fyne.Container

	ref       model.Ref
	doc, base *model.Document // doc is nil while it loads, and for a deleted one
	own       []model.Finding
	settings  workspace.Settings
	unsaved   []*unsavedEdit
	dirty     bool // the copy has edits that Record does not know of
	wanted    model.Field
	loading   jobs.Latest
	comparing jobs.Latest

	banner, body *fyne.Container
	problems     *problems
}

// Pieces are what an editor consists of, for a page that arranges them itself.
type Pieces struct{ Banner, Form, Problems fyne.CanvasObject }

// NewInside returns an editor that shows nothing, and whose Content a function puts together.
func NewInside(services Services, arrange func(Pieces) *fyne.Container) *Editor {
	e := &Editor{Services: services, OnShown: func() {}, OnWanted: func() {}, banner: look.Column(0), body: container.NewStack()}
	options := services.FormOptions
	options.Banner = e.sectionBanner
	e.Form = forms.New(options)
	e.problems = newProblems(e)
	e.Content = arrange(Pieces{Banner: e.banner, Form: e.body, Problems: e.problems.content})
	return e
}

// New returns an editor that shows nothing, with a heading of its own.
func New(services Services) (e *Editor) {
	title, subline, badge := look.Title(""), look.Help("").OneLine(), look.NewBadge()
	var more *look.Button
	more = look.NewButton("More", theme.MoreVerticalIcon(), func() {
		e.Screen.PopUp(e.Actions(), fyne.NewPos(-140, more.Size().Height), more)
	})
	history := look.NewButton("History", theme.HistoryIcon(), func() { e.History(e.Record.Entry) })
	top := parts.Header(look.Row(0, look.Column(0, title, subline), badge.Container, history, more))
	e = NewInside(services, func(pieces Pieces) *fyne.Container {
		return look.Frame(look.Column(0, top, pieces.Banner), pieces.Form, pieces.Problems)
	})
	e.OnShown = func() {
		title.SetText(e.Record.Title())
		subline.SetText(parts.Dotted(parts.DescribeRef(e.Record.Ref), e.Record.Organisation, e.Record.ParticipantType))
		badge.Set(parts.StateBadge(e.Record.Entry))
	}
	return e
}

// Ref returns the document that was last opened, which is zero for none.
func (e *Editor) Ref() model.Ref { return e.ref }

// Leave proceeds unless the form holds typed input that is not saved, and else asks first.
func (e *Editor) Leave(proceed func()) {
	if e.Showing() && e.doc != nil {
		e.Form.Leave(proceed)
	} else {
		proceed()
	}
}

// InFront returns the form, after bringing it into view.
func (e *Editor) InFront() *forms.Form {
	e.OnWanted()
	return e.Form
}

// Showing reports whether the document that was last opened is on the screen.
func (e *Editor) Showing() bool { return e.ref != model.Ref{} && e.Record.Ref == e.ref }

// Document implements forms.Source.
func (e *Editor) Document() *model.Document { return e.doc }

// Base implements forms.Source.
func (e *Editor) Base() *model.Document { return e.base }

// Open shows a document, or none for a zero reference.
func (e *Editor) Open(ref model.Ref) {
	if ref == e.ref {
		return
	}
	e.ref = ref
	e.Since = time.Now()
	e.wanted = model.Field{}
	e.loading.Drop()
	e.comparing.Drop()
	e.Refresh()
}

// GoTo shows a field, once the document has loaded.
func (e *Editor) GoTo(field model.Field) {
	e.wanted = field
	if e.Showing() && e.doc != nil && !field.IsZero() {
		e.InFront().Show(field)
		e.wanted = model.Field{}
	}
}

// NextProblem goes to the document's next problem.
func (e *Editor) NextProblem() { e.problems.next() }

// loaded is a document as it is stored. Its documents are nil where they have not changed.
type loaded struct {
	record    workspace.Record
	doc, base *model.Document
	text      []byte
	findings  []model.Finding
}

// Refresh reads the document again, unless edits of it are still being saved.
func (e *Editor) Refresh() {
	if e.ref != (model.Ref{}) && (!e.Showing() || !e.hasUnsaved()) {
		e.read()
	}
}

func (e *Editor) read() {
	ref, known, dirty := e.ref, e.Record, e.dirty
	settings := e.Store.Settings
	same := known.Ref == ref && showAlike(settings, e.settings)
	w := e.Store.Workspace
	jobs.Newest(e.Jobs, &e.loading, func(ctx context.Context) (l loaded, err error) {
		l.record, err = w.Record(ctx, ref)
		if err == nil && (!same || l.record.Reference() != known.Reference()) {
			l.base, err = w.Version(ctx, l.record.Reference())
		}
		if err == nil && (!same || dirty || l.record.Head != known.Head) {
			l.doc, err = w.Version(ctx, l.record.Head)
		}
		if l.doc != nil {
			l.findings = l.doc.Check(ref)
			l.text = l.doc.Rewritten()
		}
		return l, err
	}, func(l loaded, err error) {
		if errors.Is(err, workspace.ErrStale) || e.Screen.Failed("The document cannot be opened", err) {
			return // a stale one is followed by another refresh
		}
		e.settings = settings
		e.dirty = e.replay(l.doc)
		if e.dirty {
			l.text = l.doc.Rewritten()
		}
		e.show(l, same)
	})
}

func showAlike(a, b workspace.Settings) bool {
	return a.Release() == b.Release() && a.Reading() == b.Reading() && a.ReadOnly() == b.ReadOnly()
}

func (e *Editor) show(l loaded, same bool) {
	if l.record.State == workspace.Gone {
		e.ref = model.Ref{}
		e.OnGone()
		return
	}
	rebased := !same || l.record.Reference() != e.Record.Reference()
	e.Record = l.record
	if rebased {
		e.base = l.base
	}
	if l.doc != nil {
		e.own = l.findings
	}
	switch {
	case l.record.Head == 0:
		e.showDeleted()
	case !same || e.doc == nil:
		e.doc = l.doc
		e.Form.SetSource(&shown{e})
		e.Screen.Swap(e.body, e.Form.Object())
	case l.doc != nil && !bytes.Equal(l.text, e.doc.Rewritten()):
		e.doc = l.doc
		e.Form.Update()
	case rebased:
		e.Form.Update()
	}
	e.OnShown()
	e.showBanner()
	if !same {
		e.problems.across = nil
	}
	e.problems.update()
	if !e.wanted.IsZero() {
		e.GoTo(e.wanted)
	}
	e.compareWithOthers()
	e.Screen.UpdateMenus()
}

// shown is the editor as one document's source, so that the form can tell one document from the next.
type shown struct{ *Editor }

func (e *Editor) showDeleted() {
	e.doc = nil
	e.own = nil
	keep := e.Screen.Button("Keep it", nil, func() { e.Discard(e.Record.Entry) }, e.Store.Writable)
	e.Screen.Swap(e.body, look.Empty(theme.DeleteIcon(), "Marked for deletion", "It leaves the server with the next push.", keep))
}

func (e *Editor) compareWithOthers() {
	ref := e.ref
	jobs.Newest(e.Jobs, &e.comparing, func(ctx context.Context) ([]checks.Finding, error) {
		return checks.CheckDocument(ctx, e.Store.Workspace, ref)
	}, func(across []checks.Finding, _ error) { // a fault of the workspace shows elsewhere
		e.problems.across = across
		e.problems.update()
	})
}

func (e *Editor) showBanner() {
	r := e.Record
	e.Screen.Release(e.banner)
	e.banner.Objects = nil
	if r.InConflict {
		const text = "Somebody else changed this too. Your draft is safe, and waits for your decision."
		resolve := e.Screen.Button("Resolve…", nil, func() { e.Resolve(r.Ref) }).Primary()
		e.banner.Objects = parts.Objects{look.Pad(look.Gap, look.Notice(theme.ColorNameError, theme.WarningIcon(), text, resolve))}
	}
	look.Reflow(e.Content)
}
