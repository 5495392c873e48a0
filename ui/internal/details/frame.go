// Package details shows one user, group or other document beside its table: an overview, and the forms behind tabs.
package details

import (
	"errors"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet/overview"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/editor"
	"mcadmin/ui/internal/fonts"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/lists"
	"mcadmin/ui/internal/nav"
	"mcadmin/ui/internal/parts"
	"mcadmin/ui/internal/screen"
	"mcadmin/ui/internal/store"
)

// widestOverview keeps lines readable on a large screen.
const widestOverview = 1400

// Services are what every detail needs.
type Services struct {
	Jobs   *jobs.Runner
	Screen *screen.Screen
	Store  *store.Store
	Go     nav.Navigator
	Reader *overview.Reader
	Fonts  *fonts.Hint
	Editor editor.Services
	Pull   func([]model.Ref)
	// AddGroups asks which groups some users are to join.
	AddGroups func(users ...workspace.Entry)
}

// frame is the heading, the tabs and the editor, which all details share.
type frame struct {
	Services
	page    lists.Frame
	editor  *editor.Editor
	form    fyne.CanvasObject
	loading jobs.Latest

	title, subline *look.Text
	badge          *look.Badge
	buttons, tabs  *fyne.Container
	tabsEnd        *fyne.Container // to the right of the tabs
	sublineEnd     *fyne.Container
	body           *fyne.Container
}

func newFrame(services Services, page lists.Frame) *frame {
	f := &frame{
		Services:   services,
		page:       page,
		title:      look.Title(""),
		subline:    look.Help("").OneLine(),
		badge:      look.NewBadge(),
		buttons:    look.Row(-1),
		tabs:       look.Row(-1),
		tabsEnd:    look.Row(-1),
		sublineEnd: look.Row(-1),
		body:       container.NewStack(),
	}
	back := f.Screen.Button("", theme.NavigateBackIcon(), f.Go.Back).Quiet()
	var more *look.Button
	more = look.NewButton("More", theme.MoreVerticalIcon(), func() {
		f.Screen.PopUp(services.Editor.Actions(), fyne.NewPos(-140, more.Size().Height), more)
	})
	history := look.NewButton("History", theme.HistoryIcon(), func() { services.Editor.History(f.editor.Record.Entry) })
	heading := look.Column(0,
		look.Row(1, back, f.title, f.badge.Container, f.buttons, history, more),
		look.Inset(0, 0, 0, 38, look.Row(0, f.subline, f.sublineEnd)),
	)
	top := parts.Header(look.Column(6, heading, look.Row(1, f.tabs, parts.Spacer(), f.tabsEnd, page.Widen)))
	f.editor = editor.NewInside(services.Editor, func(pieces editor.Pieces) *fyne.Container {
		f.form = pieces.Form
		return look.Frame(look.Column(0, top, pieces.Banner), f.body, pieces.Problems)
	})
	return f
}

// Object implements lists.Detail.
func (f *frame) Object() fyne.CanvasObject { return f.editor.Content }

// Editor implements lists.Detail.
func (f *frame) Editor() *editor.Editor { return f.editor }

// Close implements lists.Detail.
func (f *frame) Close() {
	f.loading.Drop()
	f.editor.Open(model.Ref{})
	f.Screen.Swap(f.body, parts.Spacer())
	f.title.SetText("") // so that nothing of the last one shows while the next is read
	f.subline.SetText("")
	f.badge.Set("", "", nil)
	f.Screen.Release(f.editor.Content)
	f.buttons.Objects = nil
	f.sublineEnd.Objects = nil
}

func (f *frame) setHeading(e workspace.Entry, subline string, buttons ...fyne.CanvasObject) {
	f.Fonts.Check(e.Name, e.Organisation)
	f.title.SetText(e.Title())
	f.subline.SetText(subline)
	f.badge.Set(parts.StateBadge(e))
	f.Screen.Release(f.buttons)
	f.buttons.Objects = nil
	if f.Store.CanWrite() {
		f.buttons.Objects = buttons
	}
	look.Reflow(f.editor.Content)
}

// tab is one of the buttons under the heading.
type tab struct {
	title   string
	icon    fyne.Resource
	current bool
	show    func()
}

// setTabs keeps the buttons that are there, so that the keyboard stays where it is.
func (f *frame) setTabs(tabs []tab, leave func(func())) {
	for _, surplus := range f.tabs.Objects[min(len(tabs), len(f.tabs.Objects)):] {
		f.Screen.Release(surplus)
	}
	for len(f.tabs.Objects) < len(tabs) {
		f.tabs.Objects = append(f.tabs.Objects, look.NewButton("", nil, nil))
	}
	f.tabs.Objects = f.tabs.Objects[:len(tabs)]
	for i, t := range tabs {
		if button, ok := f.tabs.Objects[i].(*look.Button); ok {
			t.dress(button)
			button.OnTapped = func() { leave(t.show) }
		}
	}
	look.Reflow(f.editor.Content)
}

func (t tab) dress(button *look.Button) {
	importance := widget.LowImportance
	if t.current {
		importance = widget.HighImportance
	}
	if button.Text != t.title || button.Icon != t.icon || button.Importance != importance {
		button.Text = t.title
		button.Icon = t.icon
		button.Importance = importance
		button.Refresh()
	}
}

// tabIcon marks a tab whose document needs attention, or has a draft.
func tabIcon(e workspace.Entry) fyne.Resource {
	_, _, icon := parts.StateBadge(e)
	return icon
}

// unreadable shows an error, and reports whether there was one. A version that is being typed into is followed by another refresh.
func (f *frame) unreadable(err error) bool {
	return errors.Is(err, workspace.ErrStale) || f.Screen.Failed("The overview cannot be read", err)
}

// writing returns a button that edits, which is hidden in read-only mode.
func (f *frame) writing(label string, icon fyne.Resource, run func()) *look.Button {
	button := f.Screen.Button(label, icon, run, f.Store.Writable)
	look.SetVisible(button, f.Store.CanWrite())
	return button
}

// Document shows a document that has no overview.
type Document struct{ *frame }

// NewDocument returns a detail that is only the form.
func NewDocument(services Services, page lists.Frame) *Document {
	d := &Document{newFrame(services, page)}
	d.editor.OnGone = page.Gone
	d.editor.OnShown = func() { d.setHeading(d.editor.Record.Entry, parts.DescribeRef(d.editor.Record.Ref)) }
	return d
}

// Open implements lists.Detail.
func (d *Document) Open(ref model.Ref, field model.Field) {
	d.Browse(ref)
	d.editor.GoTo(field)
}

// Browse implements lists.Detail.
func (d *Document) Browse(ref model.Ref) {
	d.editor.Open(ref)
	d.Screen.Swap(d.body, d.form)
}

// Refresh implements lists.Detail.
func (d *Document) Refresh() { d.editor.Refresh() }

// Leave implements lists.Detail.
func (d *Document) Leave(proceed func()) { d.editor.Leave(proceed) }

// Bookmark implements lists.Detail.
func (d *Document) Bookmark() (string, func()) {
	ref := d.editor.Ref()
	return d.title.Text, func() { d.Browse(ref) }
}
