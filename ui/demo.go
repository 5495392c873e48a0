package ui

import (
	"context"

	"mcadmin/internal/demo"
	"mcadmin/internal/work"
	"mcadmin/model"
	"mcadmin/ui/internal/store"
)

// clash has a colleague in the demo change what the user has changed too, and opens the conflict.
func (f *features) clash(d *demo.Demo) {
	store.Task(f.store, "A colleague is editing", func(ctx context.Context, _ work.Progress) (model.Ref, error) {
		return d.Clash(ctx)
	}, func(ref model.Ref, err error) {
		if f.screen.Failed("The colleague could not", err) {
			return
		}
		f.navigator.OpenDocument(ref, model.Field{})
		f.screen.Notify("You and a colleague have both changed the priority of Engine 2.")
		f.conflicts.Show(ref)
	})
}
