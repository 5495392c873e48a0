package ui

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet/sheets"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// action is something the user can ask for, by menu, button or shortcut. Whichever way, its needs are checked first.
type action struct {
	name     string
	shortcut fyne.Shortcut
	needs    []need
	run      func()
	inDialog bool // it also works while a dialog is open
}

// need says why an action is not available, or returns "".
type need func() string

func (a action) blocked() string {
	for _, need := range a.needs {
		if why := need(); why != "" {
			return why
		}
	}
	return ""
}

func when(holds func() bool, otherwise string) need {
	return func() string { return map[bool]string{false: otherwise}[holds()] }
}

func (s *shell) opened() string {
	return when(func() bool { return s.w != nil && s.known }, "No workspace is open.")()
}

func (s *shell) writable() string {
	if s.settings.ReadOnly() || s.locked {
		return look.Sentence(workspace.ErrReadOnly)
	}
	return s.opened()
}

func (s *shell) perform(a action) {
	if look.TopDialog(s.canvas()) != nil && !a.inDialog {
		return
	}
	if why := a.blocked(); why != "" {
		s.notify(why)
		return
	}
	a.run()
}

func (s *shell) button(label string, icon fyne.Resource, run func(), needs ...need) *look.Button {
	return look.NewButton(label, icon, func() { s.perform(action{run: run, needs: needs, inDialog: true}) })
}

func ctrl(key fyne.KeyName) fyne.Shortcut {
	return &desktop.CustomShortcut{KeyName: key, Modifier: fyne.KeyModifierShortcutDefault}
}

func ctrlShift(key fyne.KeyName) fyne.Shortcut {
	return &desktop.CustomShortcut{KeyName: key, Modifier: fyne.KeyModifierShortcutDefault | fyne.KeyModifierShift}
}

// menus is the menu bar, with the action behind each item.
type menus struct {
	s       *shell
	bar     *fyne.MainMenu
	actions map[*fyne.MenuItem]action
}

func (m *menus) menu(title string, actions ...action) *fyne.Menu {
	menu := fyne.NewMenu(title)
	for _, a := range actions {
		item := &fyne.MenuItem{Label: a.name, Shortcut: a.shortcut, IsSeparator: a.run == nil, IsQuit: a.name == "Quit", Disabled: a.blocked() != "", Action: func() { m.s.perform(a) }}
		menu.Items = append(menu.Items, item)
		if title != "" {
			m.actions[item] = a
		}
	}
	return menu
}

// update greys out what is not available. Fyne rebuilds the whole bar, so it is told only of a difference.
func (m *menus) update() {
	differs := false
	for item, a := range m.actions {
		blocked := a.blocked() != ""
		differs, item.Disabled = differs || blocked != item.Disabled, blocked
	}
	if differs {
		m.bar.Refresh()
	}
}

func newMenus(s *shell) *menus {
	m := &menus{s: s, actions: map[*fyne.MenuItem]action{}}
	all := []*fyne.Menu{m.menu("File", s.fileActions()...), m.menu("Edit", s.editActions()...), m.menu("Server", s.serverActions()...), m.menu("View", s.viewActions()...)}
	if s.demo != nil {
		all = append(all, m.menu("Demo", action{name: "Make a colleague's clashing change", needs: []need{s.writable}, run: s.demoClash}))
	}
	all = append(all, m.menu("Help", action{name: "Keyboard shortcuts", run: s.showShortcuts}, action{name: "About mcadmin", run: s.showAbout}))
	recent := &fyne.MenuItem{Label: "Recent workspaces", ChildMenu: fyne.NewMenu("")}
	for _, path := range s.recent() {
		recent.ChildMenu.Items = append(recent.ChildMenu.Items, fyne.NewMenuItem(path, func() { s.open(path) }))
	}
	if len(recent.ChildMenu.Items) > 0 {
		all[0].Items = slices.Insert(all[0].Items, 2, recent)
	}
	m.bar = fyne.NewMainMenu(all...)
	s.window.SetMainMenu(m.bar)
	return m
}

func (s *shell) fileActions() []action {
	open, write := []need{s.opened}, []need{s.writable}
	workspaceFile := func(mode chooseMode, title string) func() {
		return func() { s.choose(fileRequest{mode, title, "Workspaces", []string{"db"}, "workspace.db"}, s.open) }
	}
	return []action{
		{name: "New workspace…", run: workspaceFile(chooseNewFile, "Make a new workspace")},
		{name: "Open workspace…", shortcut: ctrl(fyne.KeyO), run: workspaceFile(chooseFile, "Open a workspace")},
		{name: "Open the demo", run: s.startDemo},
		{},
		{name: "Import a file or zip…", shortcut: ctrl(fyne.KeyI), needs: write, run: s.importFile},
		{name: "Import a folder…", needs: write, run: s.importFolder},
		{name: "Import a sheet…", needs: write, run: s.chooseSheet},
		{name: "Export all documents…", needs: open, run: func() { s.export(nil) }},
		{name: "Export a user sheet…", needs: open, run: func() { s.exportSheet("users", sheets.ExportUsers) }},
		{name: "Export a roster…", needs: open, run: func() { s.exportSheet("roster", sheets.ExportMembers) }},
		{name: "Report…", needs: open, run: s.report},
		{},
		{name: "Back up…", needs: open, run: s.backUp},
		{name: "Restore a backup…", needs: []need{when(func() bool { return s.path != "" && s.demo == nil && !s.locked && !s.settings.ReadOnly() }, "This workspace cannot be replaced.")}, run: s.restore},
		{name: "Settings…", shortcut: ctrl(fyne.KeyComma), needs: open, run: func() { s.showSettings(workspaceTab) }},
		{},
		{name: "Quit", shortcut: ctrl(fyne.KeyQ), run: s.quit, inDialog: true},
	}
}

func (s *shell) editActions() []action {
	write := []need{s.writable}
	return append([]action{
		{name: "Undo", shortcut: &fyne.ShortcutUndo{}, needs: write, run: func() { s.step(workspace.Undo) }, inDialog: true},
		{name: "Redo", shortcut: &fyne.ShortcutRedo{}, needs: write, run: func() { s.step(workspace.Redo) }, inDialog: true},
		{},
		{name: "New user…", shortcut: ctrl(fyne.KeyN), needs: write, run: func() { s.askNew(model.KindProfile, workspace.Entry{}) }},
		{name: "New group…", shortcut: ctrlShift(fyne.KeyN), needs: write, run: func() { s.askNew(model.KindGroup, workspace.Entry{}) }},
		{name: "New temporary group…", needs: write, run: s.askTemporary},
		{},
	}, s.documentActions()...)
}

// documentActions are about the document in the editor.
func (s *shell) documentActions() []action {
	is := func(otherwise string, holds func(workspace.Record) bool) need {
		return when(func() bool { return s.editor() != nil && holds(s.editor().record) }, otherwise)
	}
	shown := is("Open a document first.", func(workspace.Record) bool { return true })
	named := is("Open a user or a group first.", func(r workspace.Record) bool {
		return r.Head != 0 && workspace.CategoryOf(r.Ref.Kind) != workspace.System
	})
	user := is("Open a user first.", func(r workspace.Record) bool { return r.Head != 0 && r.Ref.Kind == model.KindProfile })
	drafted := is("This document has no draft to discard.", func(r workspace.Record) bool { return r.InConflict || r.Head != r.Reference() && r.Reference() != 0 })
	with := func(run func(workspace.Entry)) func() { return func() { run(s.editor().record.Entry) } }
	return []action{
		{name: "New from this one…", shortcut: ctrl(fyne.KeyD), needs: []need{s.writable, named}, run: with(func(e workspace.Entry) { s.askNew(e.Ref.Kind, e) })},
		{name: "Another profile for this user", needs: []need{s.writable, user}, run: with(s.addProfile)},
		{name: "Save as a role…", needs: []need{s.writable, user}, run: func() { s.askRole(s.editor().doc.Clone()) }},
		{name: "History…", shortcut: ctrl(fyne.KeyH), needs: []need{shown}, run: with(s.showHistory)},
		{name: "This user's groups…", needs: []need{user}, run: with(func(e workspace.Entry) { s.showGroupsOf(e.Ref.ID, e.Title()) })},
		{name: "Compare with another…", needs: []need{named}, run: with(s.askComparison)},
		{name: "Export this document…", needs: []need{shown}, run: with(func(e workspace.Entry) { s.export([]workspace.Entry{e}) })},
		{},
		{name: "Discard the draft", needs: []need{s.writable, drafted}, run: with(s.discard)},
		{name: "Change ID…", needs: []need{s.writable, named}, run: with(func(e workspace.Entry) { s.askNewID(e, "") })},
		{name: "Retire, with every reference…", needs: []need{s.writable, named}, run: with(s.retire)},
		{name: "Delete this document", needs: []need{s.writable, shown}, run: with(s.delete)},
	}
}

func (s *shell) serverActions() []action {
	open := []need{s.opened}
	return []action{
		{name: "Refresh from the server", shortcut: ctrl(fyne.KeyR), needs: open, run: s.refreshFromServer},
		{name: "Pull…", shortcut: ctrl(fyne.KeyL), needs: open, run: s.askPull},
		{name: "Push…", shortcut: ctrl(fyne.KeyP), needs: []need{s.writable}, run: func() { s.show(changesPageID); s.pages[changesPageID].find() }},
		{},
		{name: "Connection…", needs: open, run: func() { s.showSettings(connectionTab) }},
		{name: "Sign in…", needs: open, run: func() { s.signIn(s.settings, func() { s.notify("Signed in.") }) }},
		{name: "Sign out", needs: open, run: s.signOut},
	}
}

func (s *shell) viewActions() (all []action) {
	open := []need{s.opened}
	for i, title := range pageTitles {
		all = append(all, action{name: title, shortcut: ctrl(fyne.KeyName(rune('1' + i))), needs: open, run: func() { s.show(pageID(i)); s.find() }})
	}
	editing := []need{when(func() bool { return s.editor() != nil && s.editor().doc != nil }, "Open a document first.")}
	appear := func(appearance look.Appearance) func() { return func() { s.setAppearance(appearance) } }
	return append(all, action{},
		action{name: "Search", shortcut: ctrl(fyne.KeyF), needs: open, run: s.find},
		action{name: "Find a setting", shortcut: ctrl(fyne.KeyK), needs: editing, run: func() { s.editor().form.FocusFilter() }},
		action{name: "Go to the sections", shortcut: ctrl(fyne.KeyG), needs: editing, run: func() { s.editor().form.FocusSections() }},
		action{name: "Next problem", shortcut: ctrl(fyne.KeyE), needs: editing, run: func() { s.editor().problems.next() }},
		action{name: "History of the workspace…", needs: open, run: func() { s.showHistory(workspace.Entry{}) }},
		action{},
		action{name: "Light", run: appear(look.Light)}, action{name: "Dark", run: appear(look.Dark)}, action{name: "As the system is", run: appear(look.System)})
}

func (s *shell) find() {
	if !s.empty || s.current != usersPage {
		s.pages[s.current].find()
	}
}

func (s *shell) showShortcuts() {
	var lines objects
	for _, menu := range s.menus.bar.Items {
		for _, item := range menu.Items {
			if keys, ok := item.Shortcut.(fyne.KeyboardShortcut); ok {
				shift := map[bool]string{true: "Shift+"}[keys.Mod()&fyne.KeyModifierShift != 0]
				lines = append(lines, look.Row(1, look.Width(100, look.Strong("Ctrl+"+shift+string(keys.Key()))), look.Body(strings.TrimSuffix(item.Label, "…"))))
			}
		}
	}
	half := (len(lines) + 1) / 2
	look.ShowDialog(s.canvas(), "Keyboard shortcuts", fyne.NewSize(680, 0), look.Column(12, look.Columns(look.Column(4, lines[:half]...), look.Column(4, lines[half:]...)),
		look.Help("Tab moves on, the space bar ticks, Enter opens and Escape closes. Alt opens the menus. In a list, Shift or the space bar chooses several, and Ctrl+A all.")), "Close")
}

func (s *shell) showAbout() {
	s.tell("mcadmin "+s.version, "User profiles, groups and the service configuration of mission-critical push-to-talk (3GPP TS 24.484 and 24.481), synchronised over XCAP.\n\n"+
		"Workspace: "+s.path+"\nLog: "+logPath()+"\n\nThe map is made with Natural Earth.")
}
