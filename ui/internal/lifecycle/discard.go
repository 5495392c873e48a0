package lifecycle

import (
	"context"

	"fyne.io/fyne/v2"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet"
	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/ui/internal/store"
)

// Discard throws a draft away. If the actions that made it made other drafts too, it offers to take their edits out of those.
func (a *Actions) Discard(e workspace.Entry) {
	store.Task(a.Store, "Looking for linked drafts", func(ctx context.Context, _ work.Progress) ([]workspace.Record, error) {
		return a.Store.Workspace.Linked(ctx, e.Ref, 0)
	}, func(linked []workspace.Record, err error) {
		switch {
		case a.Screen.Failed("Nothing was discarded", err):
		case len(linked) == 0:
			a.discardLinked(e)
		default:
			a.askAboutLinked(e, linked)
		}
	})
}

// DescribeLinks says which drafts were made together with one.
func DescribeLinks(e workspace.Entry, linked []workspace.Record) string {
	names := make([]string, len(linked))
	for i, r := range linked {
		names[i] = r.Title()
	}
	return "What you did to " + e.Title() + " also changed " + look.Count(len(linked), "other document") + ": " + fleet.NameFew(names) + "."
}

func (a *Actions) askAboutLinked(e workspace.Entry, linked []workspace.Record) {
	var dialog *look.Dialog
	alone := look.NewButton("Only this draft", nil, func() {
		dialog.Close()
		a.discard(e, func(tx *workspace.Tx) error { return tx.Revert(e.Ref) })
	})
	all := look.NewButton("Discard in all", nil, func() {
		dialog.Close()
		a.discardLinked(e)
	}).Primary()
	text := DescribeLinks(e, linked) + " The same edits can be taken out of those, and their other edits stay."
	dialog = a.Screen.Dialog("Discard the linked edits too?", fyne.NewSize(580, 0), look.Body(text), "Cancel", alone, all)
}

func (a *Actions) discardLinked(e workspace.Entry) {
	a.discard(e, func(tx *workspace.Tx) error { return tx.RevertLinked(e.Ref) })
}

func (a *Actions) discard(e workspace.Entry, revert func(*workspace.Tx) error) {
	a.Store.Update("Discard the draft of "+e.Title(), revert, func() { a.Screen.Notify("The draft is discarded. Ctrl+Z brings it back.") })
}
