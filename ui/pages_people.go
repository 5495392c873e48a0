package ui

import (
	"fyne.io/fyne/v2"

	"mcadmin/forms"
	"mcadmin/internal/fleet/overview"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/details"
	"mcadmin/ui/internal/editor"
	"mcadmin/ui/internal/fonts"
	"mcadmin/ui/internal/home"
	"mcadmin/ui/internal/lists"
	"mcadmin/ui/internal/nav"
	"mcadmin/ui/internal/people"
	"mcadmin/ui/internal/review"
	"mcadmin/ui/internal/together"
	"mcadmin/ui/internal/welcome"
)

// peoplePages wires Home and the tables, which share what they have learnt about groups and fonts.
type peoplePages struct {
	*features
	reader *overview.Reader
	fonts  *fonts.Hint
}

func (f *features) peoplePages() peoplePages {
	return peoplePages{f, &overview.Reader{Workspace: f.store.Workspace}, &fonts.Hint{Jobs: f.jobs, Screen: f.screen}}
}

func (f *features) people() *people.Dialogs {
	return &people.Dialogs{Jobs: f.jobs, Screen: f.screen, Store: f.store, Names: f.names, Preview: f.preview, Server: f.server}
}

func (f *features) together() *together.Editor {
	return &together.Editor{Screen: f.screen, Store: f.store, Preview: f.preview, FormOptions: f.formOptions()}
}

func (f peoplePages) home() nav.Page {
	return home.New(home.Services{
		Jobs: f.jobs, Screen: f.screen, Store: f.store, Go: f.navigator, Names: f.names, Reader: f.reader, Fonts: f.fonts,
		NewUser:           func() { f.create.New(model.KindProfile) },
		RefreshFromServer: f.server.Refresh,
		Findings:          func() { f.navigator.review(func(page *review.Page) { page.Show(review.FindingsTab) }) },
		PushSuspension:    f.people().PushSuspension,
		History:           f.history.Show,
		Requests:          func() { f.navigator.review(func(page *review.Page) { page.Show(review.RequestsTab) }) },
		ReviewGroup:       func(id string) { f.navigator.review(func(page *review.Page) { page.ShowGroup(id) }) },
	})
}

func (f peoplePages) list(category workspace.Category) nav.Page {
	create := f.create.New
	if category == workspace.System {
		create = func(model.Kind) { f.create.ServiceConfiguration() }
	}
	return lists.New(lists.Services{
		Jobs: f.jobs, Screen: f.screen, Store: f.store, Go: f.navigator, Names: f.names, Reader: f.reader, Fonts: f.fonts,
		Detail:  func(frame lists.Frame) lists.Detail { return f.detail(category, frame) },
		Actions: f.rowActions,
		Create:  create,
		AskPull: f.server.AskPull,
		Import:  f.transfer.ImportFile,
	}, category)
}

func (f peoplePages) detail(category workspace.Category, frame lists.Frame) lists.Detail {
	services := details.Services{
		Jobs: f.jobs, Screen: f.screen, Store: f.store, Go: f.navigator, Reader: f.reader, Fonts: f.fonts,
		Editor: f.editorServices(), Pull: f.server.Pull, AddGroups: f.people().AddGroups,
	}
	switch category {
	case workspace.Users:
		return details.NewUser(services, details.UserServices{
			Suspend: f.people().Suspend, Resume: f.people().Resume, Copy: f.create.Like, AddAliases: f.people().AddAliases,
			PushSuspension: f.people().PushSuspension,
			AddService:     f.create.AskForUser,
			Bundle:         func(id string) { f.devices.Bundle(id, "") },
			Roles:          f.roles.ShowOf,
		}, frame)
	case workspace.Groups:
		return details.NewGroup(services, details.GroupServices{AddMembers: f.people().AddMembers, Copy: f.create.Like}, frame)
	}
	return details.NewDocument(services, frame)
}

// formOptions are those of every form in the window.
func (f *features) formOptions() forms.Options {
	return forms.Options{
		Window:    f.screen.Window,
		ReadOnly:  func() bool { return !f.store.CanWrite() },
		Directory: f.names,
		Maps:      f.maps.Options,
	}
}

func (f *features) editorServices() editor.Services {
	return editor.Services{
		Jobs: f.jobs, Screen: f.screen, Store: f.store, Go: f.navigator, Mender: f.mender, FormOptions: f.formOptions(),
		Actions: f.documentActions, History: f.history.Show, Discard: f.lifecycle.Discard, Resolve: f.conflicts.Show,
	}
}

func (f *features) newEditor() *editor.Editor { return editor.New(f.editorServices()) }

func (f *features) welcome() fyne.CanvasObject {
	return welcome.New(f.screen, f.store.Writable, welcome.Ways{
		Connect:      f.server.AskPull,
		ImportFile:   f.transfer.ImportFile,
		ImportFolder: f.transfer.ImportFolder,
		NewUser:      func() { f.create.New(model.KindProfile) },
		ImportSheet:  f.sheets.Choose,
		Demo:         f.startDemo,
	})
}
