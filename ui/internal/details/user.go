package details

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/overview"
	"mcadmin/internal/fleet/roles"
	"mcadmin/internal/kinds"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/lists"
	"mcadmin/ui/internal/nav"
	"mcadmin/ui/internal/parts"
)

// UserServices are what a user's page needs beyond that.
type UserServices struct {
	Suspend, PushSuspension, Resume, Copy, AddService func(workspace.Entry)
	AddAliases                                        func(users ...workspace.Entry)
	// Bundle writes the documents that a user's device would fetch.
	Bundle func(id string)
	// Roles shows the roles that a user holds, and where they differ from them.
	Roles func(workspace.Entry)
}

// userView is which kind of tab is in view.
type userView int

const (
	userOverview userView = iota
	userForm              // of the editor's document
	userDevices
)

// User shows a person with all their documents.
type User struct {
	*frame
	hooks UserServices
	view  userView
	id    string
	// wanted is the kind whose form is to be shown if this user has one, while browsing from user to user.
	wanted model.Kind
	shown  person

	overview *userOverviewPage
	devices  *look.Page
}

// person is what is read for the page.
type person struct {
	documents, devices []workspace.Entry
	role               string
	overview           overview.User
}

// NewUser returns the detail of the Users page.
func NewUser(services Services, hooks UserServices, page lists.Frame) *User {
	u := &User{frame: newFrame(services, page), hooks: hooks, devices: look.NewPage(12)}
	u.overview = newUserOverview(u)
	u.editor.OnGone = u.Refresh
	u.editor.OnWanted = func() { u.show(userForm, u.editor.Ref()) }
	return u
}

// Open implements lists.Detail.
func (u *User) Open(ref model.Ref, field model.Field) {
	if field.IsZero() && fleet.IsProfile(ref.Kind) {
		u.show(userOverview, ref)
		return
	}
	u.show(userForm, ref)
	u.editor.GoTo(field)
}

// Browse implements lists.Detail.
func (u *User) Browse(ref model.Ref) {
	kind := u.editor.Ref().Kind
	u.show(u.view, ref)
	if u.view == userForm && kind != ref.Kind {
		u.wanted = kind
	}
}

// Leave implements lists.Detail.
func (u *User) Leave(proceed func()) {
	u.overview.table.Leave(u.Screen, func() { u.editor.Leave(proceed) })
}

// Bookmark implements lists.Detail.
func (u *User) Bookmark() (string, func()) {
	view, ref := u.view, u.editor.Ref()
	return u.title.Text, func() { u.show(view, ref) }
}

func (u *User) show(view userView, ref model.Ref) {
	if ref.ID != u.id {
		u.overview.page.ScrollTo(0)
	}
	u.view = view
	u.id = ref.ID
	u.wanted = ""
	u.editor.Open(ref)
	if view == userForm {
		u.Screen.Swap(u.body, u.form) // now, for a field that is about to take the keyboard
	}
	u.read()
}

// Refresh implements lists.Detail.
func (u *User) Refresh() {
	u.editor.Refresh()
	u.read()
}

func (u *User) read() {
	id, wantsOverview := u.id, u.view == userOverview
	jobs.Newest(u.Jobs, &u.loading, func(ctx context.Context) (p person, err error) {
		if p.documents, p.devices, err = u.Reader.Documents(ctx, id); err != nil {
			return p, err
		}
		if p.role, err = roles.Summary(ctx, u.Store.Workspace, id); err != nil || !wantsOverview {
			return p, err
		}
		p.overview, err = u.Reader.User(ctx, id)
		return p, err
	}, func(p person, err error) {
		if !u.unreadable(err) {
			u.arrived(p)
		}
	})
}

// ofKind returns the person's documents of one kind.
func (p person) ofKind(kind model.Kind) []workspace.Entry {
	return slices.DeleteFunc(slices.Clone(p.documents), func(e workspace.Entry) bool { return e.Ref.Kind != kind })
}

// lead returns the document that stands for the person, who must have one.
func (p person) lead() workspace.Entry {
	if p.overview.Lead != nil {
		return p.overview.Lead.Entry
	}
	for _, kind := range workspace.UserKinds() {
		if found := p.ofKind(kind); len(found) > 0 {
			return found[0]
		}
	}
	return p.documents[0]
}

func (p person) suspended() bool {
	profiles := slices.DeleteFunc(slices.Clone(p.documents), func(e workspace.Entry) bool { return e.Head == 0 || !fleet.IsProfile(e.Ref.Kind) })
	return len(profiles) > 0 && !slices.ContainsFunc(profiles, func(e workspace.Entry) bool { return !e.Disabled })
}

func (u *User) arrived(p person) {
	u.shown = p
	switch wanted := p.ofKind(u.wanted); {
	case len(p.documents) == 0:
		u.page.Gone()
		return
	case len(wanted) > 0:
		u.show(userForm, wanted[0].Ref)
		return
	case u.editor.Ref() == model.Ref{}: // that one has gone, and the others are left
		u.show(userOverview, p.lead().Ref)
		return
	}
	u.showHeading()
	u.showTabs()
	switch {
	case u.view == userDevices:
		u.showDevices()
	case u.view == userOverview && p.overview.Lead != nil:
		u.overview.show(p.overview)
		u.Screen.Swap(u.body, u.overview.page)
	default:
		u.Screen.Swap(u.body, u.form)
	}
}

func (u *User) showHeading() {
	p := u.shown
	lead := p.lead()
	var services []string
	for _, service := range kinds.Services() {
		if len(p.ofKind(fleet.ProfileKind(service))) > 0 {
			services = append(services, parts.ServiceTitle(service))
		}
	}
	subline := parts.Dotted(lead.Ref.ID, lead.Organisation, lead.ParticipantType, strings.Join(services, ", "))
	u.Screen.Release(u.sublineEnd)
	u.sublineEnd.Objects = nil
	if p.role != "" {
		u.sublineEnd.Objects = parts.Objects{parts.NewLink(p.role, func() { u.hooks.Roles(lead) })}
	}
	if lead.Head == 0 || !fleet.IsProfile(lead.Ref.Kind) {
		u.setHeading(lead, subline)
		return
	}
	switching := u.writing("Suspend…", theme.MediaPauseIcon(), func() { u.hooks.Suspend(lead) })
	if p.suspended() {
		switching = u.writing("Resume…", theme.MediaPlayIcon(), func() { u.hooks.Resume(lead) })
	}
	u.setHeading(lead, subline, switching, u.writing("Copy…", theme.ContentCopyIcon(), func() { u.hooks.Copy(lead) }))
}

// kindTitle names the tab of one of a user's kinds of document.
func kindTitle(kind model.Kind) string {
	switch {
	case fleet.IsProfile(kind):
		return parts.ServiceTitle(kinds.Of(kind).Service)
	case kind == kinds.Location:
		return "Location"
	}
	return kinds.Of(kind).Label
}

func (u *User) showTabs() {
	open, lead := u.editor.Ref(), u.shown.lead().Ref
	tabs := []tab{{title: "Overview", current: u.view == userOverview, show: func() { u.show(userOverview, lead) }}}
	for _, kind := range workspace.UserKinds() {
		if found := u.shown.ofKind(kind); len(found) > 0 {
			ref := found[0].Ref
			if open.Kind == kind {
				ref = open
			}
			tabs = append(tabs, tab{kindTitle(kind), tabIcon(found[0]), u.view == userForm && open.Kind == kind, func() { u.show(userForm, ref) }})
		}
	}
	tabs = append(tabs, tab{title: "Devices", current: u.view == userDevices, show: func() { u.show(userDevices, lead) }})
	if entry := u.shown.lead(); u.Store.CanWrite() && entry.Head != 0 && len(tabs) < len(workspace.UserKinds())+2 {
		tabs = append(tabs, tab{title: "Add a service…", icon: theme.ContentAddIcon(), show: func() { u.hooks.AddService(entry) }})
	}
	u.Screen.Release(u.tabsEnd)
	u.tabsEnd.Objects = nil
	if siblings := u.shown.ofKind(open.Kind); u.view == userForm && len(siblings) > 1 {
		u.tabsEnd.Objects = parts.Objects{look.Width(120, u.profileChoice(siblings))}
	}
	u.setTabs(tabs, u.Leave)
}

// profileChoice switches between a user's documents of one kind.
func (u *User) profileChoice(siblings []workspace.Entry) *look.Select {
	box := look.NewSelect("Profile", nil, nil)
	for _, e := range siblings {
		box.Options = append(box.Options, fmt.Sprint("Profile ", e.Ref.Index))
	}
	current := fmt.Sprint("Profile ", u.editor.Ref().Index)
	box.Load(current)
	box.OnChanged = func(string) {
		ref := siblings[box.SelectedIndex()].Ref
		box.Load(current) // until the user has agreed to leave
		u.Leave(func() { u.show(userForm, ref) })
	}
	return box
}

func (u *User) showDevices() {
	id := u.shown.lead().Ref.ID
	rows := parts.Objects{look.Heading("Device configurations")}
	for _, e := range u.shown.devices {
		open := look.NewButton("Open", nil, func() { u.Go.OpenDocument(e.Ref, model.Field{}) })
		rows = append(rows, look.Row(0, look.NewTile(parts.EntryLine(e), nil), open))
	}
	if len(u.shown.devices) == 0 {
		rows = append(rows, look.Body("None belongs to this user or names them. Their radio takes the master for its model or serial number."))
	}
	rows = append(rows, look.Words(parts.NewLink("All devices", func() { u.Go.Show(nav.Devices) })))
	offline := look.Column(2,
		look.Heading("Set up a radio with no network"),
		look.Body("Write the documents that this user would fetch on one device into a folder."),
	)
	bundle := u.Screen.Button("Write a bundle…", theme.FolderIcon(), func() { u.hooks.Bundle(id) })
	u.Screen.Release(u.devices)
	u.devices.Set(look.AtMost(widestOverview, look.Column(look.Gap, look.Card(rows...), look.Card(look.Row(0, offline, bundle)))))
	u.Screen.Swap(u.body, u.devices)
}
