package ui

import (
	"slices"

	"fyne.io/fyne/v2"

	"mcadmin/internal/demo"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/chooser"
	"mcadmin/ui/internal/nav"
	"mcadmin/ui/internal/review"
	"mcadmin/ui/internal/screen"
	"mcadmin/ui/internal/server"
)

// menus lists the menu bar's actions.
type menus struct {
	*features
	host *host
}

// all returns the menus. The demo is nil for any other workspace.
func (m menus) all(d *demo.Demo) []screen.Menu {
	all := []screen.Menu{
		{Title: "File", Actions: slices.Concat(m.workspaceActions(), m.fileActions())},
		{Title: "Edit", Actions: slices.Concat(m.editActions(), m.documentActions())},
		{Title: "New", Actions: m.newActions()},
		{Title: "Server", Actions: m.serverActions()},
		{Title: "View", Actions: m.viewActions()},
	}
	if d != nil {
		all = append(all, screen.Menu{Title: "Demo", Actions: []screen.Action{
			{Name: "Make a colleague's clashing change", Needs: screen.Needs(m.store.Writable), Run: func() { m.clash(d) }},
		}})
	}
	return append(all, screen.Menu{Title: "Help", Actions: []screen.Action{
		{Name: "Keyboard shortcuts", Run: func() { showShortcuts(m.screen, all) }},
		{Name: "About mcadmin", Run: func() { showAbout(m.screen, m.host.version, m.store.Path) }},
	}})
}

func (m menus) workspaceActions() []screen.Action {
	choose := func(mode chooser.Mode, title string) func() {
		request := chooser.Request{Mode: mode, Title: title, Kind: "Workspaces", Extensions: []string{"db"}, Name: "workspace.db"}
		return func() { m.files.Choose(request, m.host.open) }
	}
	all := []screen.Action{
		{Name: "New workspace…", Run: choose(chooser.NewFile, "Make a new workspace")},
		{Name: "Open workspace…", Shortcut: screen.Ctrl(fyne.KeyO), Run: choose(chooser.File, "Open a workspace")},
	}
	var recent []screen.Action
	for _, path := range m.host.recent() {
		recent = append(recent, screen.Action{Name: path, Run: func() { m.host.open(path) }})
	}
	if recent != nil {
		all = append(all, screen.Action{Name: "Recent workspaces", Choices: recent})
	}
	return append(all, screen.Action{Name: "Open the demo", Run: m.startDemo}, screen.Separator)
}

func (m menus) fileActions() []screen.Action {
	open, write := screen.Needs(m.store.Opened), screen.Needs(m.store.Writable)
	return []screen.Action{
		{Name: "Import a file or zip…", Shortcut: screen.Ctrl(fyne.KeyI), Needs: write, Run: m.transfer.ImportFile},
		{Name: "Import a folder…", Needs: write, Run: m.transfer.ImportFolder},
		{Name: "Replace from a file or zip…", Needs: write, Run: m.transfer.ReplaceFromFile},
		{Name: "Import a sheet…", Needs: write, Run: m.sheets.Choose},
		{Name: "Export all documents…", Needs: open, Run: func() { m.transfer.Export(nil) }},
		{Name: "Export a user sheet…", Needs: open, Run: m.sheets.ExportUsers},
		{Name: "Export a roster…", Needs: open, Run: m.sheets.ExportRoster},
		{Name: review.ImportLabel, Needs: open, Run: m.review.ImportTeam},
		{Name: review.ExportLabel, Needs: open, Run: m.review.ExportTeam},
		{Name: "Report…", Needs: open, Run: m.review.AskReport},
		screen.Separator,
		{Name: "Back up…", Needs: open, Run: m.transfer.BackUp},
		{Name: "Restore a backup…", Needs: screen.Needs(m.transfer.Replaceable), Run: m.transfer.Restore},
		{Name: "Settings…", Shortcut: screen.Ctrl(fyne.KeyComma), Needs: open, Run: func() { m.server.ShowSettings(server.WorkspaceTab) }},
		screen.Separator,
		{Name: "Quit", Shortcut: screen.Ctrl(fyne.KeyQ), Run: m.host.quit, InDialog: true, Quits: true},
	}
}

func (m menus) editActions() []screen.Action {
	open := screen.Needs(m.store.Opened)
	return []screen.Action{
		{Name: "Undo", Shortcut: &fyne.ShortcutUndo{}, Needs: open, Run: func() { m.step(workspace.Undo) }, InDialog: true},
		{Name: "Redo", Shortcut: &fyne.ShortcutRedo{}, Needs: open, Run: func() { m.step(workspace.Redo) }, InDialog: true},
		screen.Separator,
	}
}

func (m menus) newActions() []screen.Action {
	write := screen.Needs(m.store.Writable)
	return []screen.Action{
		{Name: "New user…", Shortcut: screen.Ctrl(fyne.KeyN), Needs: write, Run: func() { m.create.New(model.KindProfile) }},
		{Name: "New group…", Shortcut: screen.CtrlShift(fyne.KeyN), Needs: write, Run: func() { m.create.New(model.KindGroup) }},
		{Name: "New temporary group…", Needs: write, Run: m.create.Temporary},
		{Name: "New device configuration…", Needs: write, Run: m.devices.New},
		{Name: "New service configuration…", Needs: write, Run: m.create.ServiceConfiguration},
	}
}

func (m menus) serverActions() []screen.Action {
	open, write := screen.Needs(m.store.Opened), screen.Needs(m.store.Writable)
	return []screen.Action{
		{Name: "Refresh from the server", Shortcut: screen.Ctrl(fyne.KeyR), Needs: open, Run: m.server.Refresh},
		{Name: "Refresh on a timer…", Needs: open, Run: m.timer.Ask},
		{Name: "Pull…", Shortcut: screen.Ctrl(fyne.KeyL), Needs: open, Run: m.server.AskPull},
		{Name: "Push…", Shortcut: screen.Ctrl(fyne.KeyP), Needs: write, Run: func() { m.navigator.showAndFind(nav.Changes) }},
		screen.Separator,
		{Name: "Connection…", Needs: open, Run: func() { m.server.ShowSettings(server.ConnectionTab) }},
		{Name: "Sign in…", Needs: open, Run: m.server.SignIn},
		{Name: "Sign out", Needs: open, Run: m.server.SignOut},
	}
}
