package ui

import (
	"mcadmin/forms/look"
	"mcadmin/internal/workspace"
)

// step undoes or redoes. A dialog or a text of several lines has steps of its own.
func (f *features) step(step workspace.Step) {
	dialog := look.TopDialog(f.screen.Canvas())
	entry, typing := f.screen.Canvas().Focused().(*look.Entry)
	inText := typing && (dialog != nil || entry.MultiLine)
	switch {
	case dialog != nil && dialog.OnUndo != nil:
		dialog.OnUndo(step == workspace.Redo)
	case inText && step == workspace.Redo:
		entry.Redo()
	case inText:
		entry.Undo()
	case dialog != nil:
	case step == workspace.Undo && f.store.TakeBackUnsaved():
	default:
		f.history.Step(step)
	}
}
