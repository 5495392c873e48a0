package ui

import (
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"mcadmin/forms/look"
	"mcadmin/internal/workspace"
	"mcadmin/ui/internal/screen"
)

func (m menus) viewActions() (all []screen.Action) {
	open := screen.Needs(m.store.Opened)
	for i, entry := range m.navigator.entries {
		shortcut := screen.Ctrl(fyne.KeyName(strconv.Itoa(i + 1)))
		all = append(all, screen.Action{Name: entry.title, Shortcut: shortcut, Needs: open, Run: func() { m.navigator.showAndFind(entry.id) }})
	}
	shown := m.navigator.editor
	back := &desktop.CustomShortcut{KeyName: fyne.KeyLeft, Modifier: fyne.KeyModifierAlt}
	inForm := screen.Needs(screen.When(func() bool { return shown() != nil && shown().Document() != nil }, "Open a document first."))
	return append(all, []screen.Action{
		screen.Separator,
		{Name: "Back", Shortcut: back, Needs: open, Run: m.navigator.Back},
		{Name: "Search", Shortcut: screen.Ctrl(fyne.KeyF), Needs: open, Run: m.navigator.find},
		{Name: "Find a setting", Shortcut: screen.Ctrl(fyne.KeyK), Needs: inForm, Run: func() { shown().InFront().FocusFilter() }},
		{Name: "Go to the sections", Shortcut: screen.Ctrl(fyne.KeyG), Needs: inForm, Run: func() { shown().InFront().FocusSections() }},
		{Name: "Next problem", Shortcut: screen.Ctrl(fyne.KeyE), Needs: inForm, Run: func() { shown().NextProblem() }},
		{Name: "History of the workspace…", Needs: open, Run: func() { m.history.Show(workspace.Entry{}) }},
		screen.Separator,
		{Name: "Light", Run: func() { m.host.setAppearance(look.Light) }},
		{Name: "Dark", Run: func() { m.host.setAppearance(look.Dark) }},
		{Name: "As the system is", Run: func() { m.host.setAppearance(look.System) }},
	}...)
}
