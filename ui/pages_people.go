package ui

import (
	"fyne.io/fyne/v2"

	"mcadmin/forms"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/editor"
	"mcadmin/ui/internal/lists"
	"mcadmin/ui/internal/nav"
	"mcadmin/ui/internal/welcome"
)

func (f *features) listPage(category workspace.Category) nav.Page {
	return lists.New(lists.Services{
		Jobs: f.jobs, Screen: f.screen, Store: f.store, Names: f.names, Preview: f.preview, Editor: f.newEditor(),
		Create: f.create.New, ApplyRole: f.roles.AskWhich, Export: f.transfer.Export, AskPull: f.server.AskPull, Import: f.transfer.ImportFile,
	}, category)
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

func (f *features) newEditor() *editor.Editor {
	return editor.New(editor.Services{
		Jobs: f.jobs, Screen: f.screen, Store: f.store, Go: f.navigator, Mender: f.mender, FormOptions: f.formOptions(),
		Actions: f.documentActions, History: f.history.Show, Discard: f.lifecycle.Discard, Resolve: f.conflicts.Show,
	})
}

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
