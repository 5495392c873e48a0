package ui

import (
	"strings"

	"fyne.io/fyne/v2"

	"mcadmin/forms/look"
	"mcadmin/ui/internal/parts"
	"mcadmin/ui/internal/screen"
)

func showShortcuts(on *screen.Screen, all []screen.Menu) {
	var lines parts.Objects
	for _, menu := range all {
		for _, action := range menu.Actions {
			if keys, ok := action.Shortcut.(fyne.KeyboardShortcut); ok {
				name := look.Body(strings.TrimSuffix(action.Name, "…"))
				lines = append(lines, look.Row(1, look.Width(100, look.Strong(describeKeys(keys))), name))
			}
		}
	}
	half := (len(lines) + 1) / 2
	content := look.Column(12,
		look.Columns(look.Column(4, lines[:half]...), look.Column(4, lines[half:]...)),
		look.Help("Tab moves on, the space bar ticks, Enter opens and Escape closes. Alt opens the menus. "+
			"In a table, the space bar ticks a row, Shift several and Ctrl+A all; F2 edits a value, F10 opens the row's menu, "+
			"and a digit sorts by that column."),
	)
	on.Dialog("Keyboard shortcuts", fyne.NewSize(680, 0), content, "Close")
}

func describeKeys(keys fyne.KeyboardShortcut) string {
	switch {
	case keys.Mod()&fyne.KeyModifierAlt != 0:
		return "Alt+" + string(keys.Key())
	case keys.Mod()&fyne.KeyModifierShift != 0:
		return "Ctrl+Shift+" + string(keys.Key())
	}
	return "Ctrl+" + string(keys.Key())
}

func showAbout(on *screen.Screen, version, workspacePath string) {
	on.Tell("mcadmin "+version, "User profiles, groups and the service configuration of mission-critical push-to-talk "+
		"(3GPP TS 24.484 and 24.481), synchronised over XCAP.\n\n"+
		"Workspace: "+workspacePath+"\nLog: "+logPath()+"\n\nThe map is made with Natural Earth.")
}
