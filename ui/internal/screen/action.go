package screen

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"mcadmin/forms/look"
)

// Action is something the user can ask for, by menu, button or shortcut. Whichever way, its needs are checked first.
type Action struct {
	Name     string
	Shortcut fyne.Shortcut
	Needs    []Need
	Run      func()
	InDialog bool     // it also works while a dialog is open
	Quits    bool     // it ends the program, so the toolkit adds no item of its own for that
	Choices  []Action // a submenu, in place of Run
}

// Separator is the line between two parts of a menu.
var Separator = Action{}

// Need says why an action is not available, or returns "".
type Need func() string

// Needs lists what an action needs.
func Needs(needs ...Need) []Need { return needs }

// When returns a need that is met while something holds.
func When(holds func() bool, otherwise string) Need {
	return func() string {
		if holds() {
			return ""
		}
		return otherwise
	}
}

// Blocked says why the action is not available, or returns "".
func (a Action) Blocked() string {
	for _, need := range a.Needs {
		if why := need(); why != "" {
			return why
		}
	}
	return ""
}

func (a Action) isSeparator() bool { return a.Run == nil && a.Choices == nil }

// Perform runs an action, or says why it is not available.
func (s *Screen) Perform(a Action) {
	if look.TopDialog(s.Canvas()) != nil && !a.InDialog {
		return
	}
	if why := a.Blocked(); why != "" {
		s.Notify(why)
		return
	}
	a.Run()
}

// Button returns a button that checks some needs before it runs. The icon may be nil.
func (s *Screen) Button(label string, icon fyne.Resource, run func(), needs ...Need) *look.Button {
	return look.NewButton(label, icon, func() { s.Perform(Action{Run: run, Needs: needs, InDialog: true}) })
}

// Ctrl returns the shortcut of a key with Ctrl, or with Command on macOS.
func Ctrl(key fyne.KeyName) fyne.Shortcut {
	return &desktop.CustomShortcut{KeyName: key, Modifier: fyne.KeyModifierShortcutDefault}
}

// CtrlShift is Ctrl with Shift.
func CtrlShift(key fyne.KeyName) fyne.Shortcut {
	return &desktop.CustomShortcut{KeyName: key, Modifier: fyne.KeyModifierShortcutDefault | fyne.KeyModifierShift}
}
