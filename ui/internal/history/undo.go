package history

import (
	"context"
	"errors"
	"strings"

	"mcadmin/internal/workspace"
	"mcadmin/ui/internal/store"
)

// Step undoes or redoes the last action in the workspace.
func (h *History) Step(step workspace.Step) {
	h.Store.DismissWarnings()
	h.Screen.Notify(step.String() + "…")
	store.Save(h.Store, step.String(), func(ctx context.Context) (what string, err error) {
		what, _, err = h.Store.Workspace.TakeStep(ctx, step)
		return what, err
	}, func(what string, err error) {
		h.Store.Changed()
		switch {
		case errors.Is(err, workspace.ErrNoStep):
			h.Screen.Notify("There is nothing to " + strings.ToLower(step.String()) + ".")
		case h.Screen.Failed(step.String()+" is not possible", err):
		case step == workspace.Undo:
			h.Screen.Notify("Undone: " + what)
		default:
			h.Screen.Notify("Redone: " + what)
		}
	})
}
