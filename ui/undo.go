package ui

import (
	"context"

	"fyne.io/fyne/v2"

	"mcadmin/forms/look"
	"mcadmin/internal/workspace"
	"mcadmin/ui/internal/history"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/screen"
	"mcadmin/ui/internal/store"
)

// undoer gives Undo and Redo to what is in front of the user: a dialog, a text box, or else the workspace.
type undoer struct {
	jobs      *jobs.Runner
	screen    *screen.Screen
	store     *store.Store
	navigator *navigator
	history   *history.History

	// The text box that had the keyboard when the workspace last changed, and what it held.
	settledEntry *look.Entry
	settledText  string
}

func newUndoer(f *features) *undoer {
	u := &undoer{jobs: f.jobs, screen: f.screen, store: f.store, navigator: f.navigator, history: f.history}
	f.store.OnChanged(func() {
		if u.settledEntry, _ = f.screen.Canvas().Focused().(*look.Entry); u.settledEntry != nil {
			u.settledText = u.settledEntry.Text
		}
	})
	return u
}

func (m menus) step(step workspace.Step) { m.host.shell.undoer.step(step) }

func (u *undoer) step(step workspace.Step) {
	dialog := look.TopDialog(u.screen.Canvas())
	entry, typing := u.screen.Canvas().Focused().(*look.Entry)
	switch {
	case dialog != nil && dialog.OnUndo != nil && (!typing || !isSearch(entry) || entry.Text == ""):
		dialog.OnUndo(step == workspace.Redo)
	case typing && (dialog != nil || u.hasOwnSteps(entry)):
		u.stepInText(entry, step)
	case dialog != nil:
	case step == workspace.Undo && u.store.TakeBackUnsaved():
	default:
		u.navigator.leave(func() { u.stepInWorkspace(step) })
	}
}

func isSearch(entry *look.Entry) bool { return entry.Icon != nil }

// hasOwnSteps reports whether the user is at work in a text box whose text is not in the workspace.
// One that merely kept the keyboard while they did something else does not count.
func (u *undoer) hasOwnSteps(entry *look.Entry) bool {
	if e := u.navigator.editor(); e != nil && look.Contains(e.Form.Object(), entry) && !isSearch(entry) {
		return entry.MultiLine
	}
	byKeyboard := look.Modifiers()&fyne.KeyModifierShortcutDefault != 0
	touched := entry != u.settledEntry || entry.Text != u.settledText
	return touched && (entry.Text != "" || byKeyboard)
}

func (u *undoer) stepInText(entry *look.Entry, step workspace.Step) {
	before := entry.Text
	if step == workspace.Redo {
		entry.Redo()
	} else {
		entry.Undo()
	}
	if before == "" && entry.Text == "" && look.TopDialog(u.screen.Canvas()) == nil {
		u.screen.Notify("Nothing is typed in this box. Edit › " + step.String() + " acts on the workspace.")
	}
}

// stepInWorkspace asks first if the step is an older one that has nothing to do with the document in view.
func (u *undoer) stepInWorkspace(step workspace.Step) {
	e := u.navigator.editor()
	if e == nil {
		u.history.Step(step)
		return
	}
	shown, since, w := e.Record.Entry, e.Since, u.store.Workspace
	jobs.Run(u.jobs, func(ctx context.Context) (string, error) {
		return w.StepElsewhere(ctx, step, shown.Ref.ID, since)
	}, func(what string, _ error) { // a fault shows when the step is taken
		if what == "" {
			u.history.Step(step)
			return
		}
		u.screen.Confirm(step.String()+" a change elsewhere?", "“"+what+"” is not a change of "+shown.Title()+".", step.String(), func() {
			u.history.Step(step)
		})
	})
}
