// Package history shows what has happened in the workspace, and takes it back.
package history

import (
	"cmp"
	"context"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/nav"
	"mcadmin/ui/internal/parts"
	"mcadmin/ui/internal/preview"
	"mcadmin/ui/internal/screen"
	"mcadmin/ui/internal/store"
)

// History shows events, and undoes and redoes them.
type History struct {
	Jobs    *jobs.Runner
	Screen  *screen.Screen
	Store   *store.Store
	Go      nav.Navigator
	Preview *preview.Previewer
}

// Show lists the events of a document. A zero entry stands for the whole workspace, which is also the way back to a deleted document.
func (h *History) Show(of workspace.Entry) {
	jobs.Run(h.Jobs, func(ctx context.Context) (past, error) {
		return readPast(ctx, h.Store.Workspace, of.Ref)
	}, func(p past, err error) {
		if !h.Screen.Failed("The history cannot be read", err) {
			h.open(of, p)
		}
	})
}

// eventsDialog lists events beside what each changed.
type eventsDialog struct {
	*History
	of        model.Ref
	past      past
	rows      []row
	ticked    []workspace.Event // one, or two that are compared
	comparing jobs.Latest
	list      *parts.Rows[row]
	detail    *look.Page
	dialog    *look.Dialog

	restoreButton, takeBackButton *look.Button
}

func (h *History) open(of workspace.Entry, p past) {
	d := &eventsDialog{History: h, of: of.Ref, past: p, detail: look.NewPage(12, look.Help("Nothing has happened yet."))}
	d.rows = foldedRows(p.events)
	d.list = parts.NewRows(d.line, d.pickRow)
	d.restoreButton = h.Screen.Button("Restore this version as a draft", theme.HistoryIcon(), d.restore, h.Store.Writable)
	d.takeBackButton = h.Screen.Button("Take back this whole push…", theme.ContentUndoIcon(), d.takeBack, h.Store.Writable)
	d.offer(workspace.Event{})
	title := "History of the workspace"
	if of.Ref != (model.Ref{}) {
		title = "History of " + of.Title()
	}
	left := look.Frame(nil, d.list.List, look.Help("Pick a second one with Ctrl or Shift to compare the two."))
	d.dialog = h.Screen.Dialog(title, screen.Large, parts.Beside(380, left, d.detail), "Close", d.takeBackButton, d.restoreButton)
	d.list.Set(d.rows, nil)
	d.list.PickFirst()
}

// Icon returns the picture of a kind of event.
func Icon(kind workspace.ActionKind) fyne.Resource {
	switch kind {
	case workspace.ActionUndo:
		return theme.ContentUndoIcon()
	case workspace.ActionPull:
		return theme.DownloadIcon()
	case workspace.ActionPush:
		return theme.UploadIcon()
	case workspace.ActionResolve:
		return theme.ConfirmIcon()
	}
	return theme.DocumentCreateIcon()
}

func (d *eventsDialog) pick(e workspace.Event, how look.Pick) {
	d.offer(e)
	d.dialog.Reflow()
	if e.Ref.Kind == workspace.LocalKind {
		d.ticked = nil
		d.comparing.Drop()
		d.detail.Set(look.Card(look.Strong(d.past.describe(e)), look.Body("This changed the team's catalogue, and no document.")))
		return
	}
	if len(d.ticked) == 0 || how != look.PickToggle && how != look.PickRange {
		d.ticked = []workspace.Event{e}
		d.compare(d.past.describe(e), e.Before, e.After)
		return
	}
	d.ticked = []workspace.Event{d.ticked[0], e}
	pair := slices.SortedFunc(slices.Values(d.ticked), func(a, b workspace.Event) int { return a.Time.Compare(b.Time) })
	d.compare("From "+pair[0].Time.Format(parts.TimeLayout)+" to "+pair[1].Time.Format(parts.TimeLayout), pair[0].After, pair[1].After)
}

func (d *eventsDialog) compare(title string, from, to workspace.Version) {
	jobs.Newest(d.Jobs, &d.comparing, func(ctx context.Context) ([]model.Change, error) {
		return d.Store.Workspace.Compare(ctx, from, to)
	}, func(changes []model.Change, err error) {
		if !d.Screen.Failed("The versions cannot be compared", err) {
			d.detail.Set(parts.ChangeCard(title, changes))
		}
	})
}

// offer shows the buttons that fit an event.
func (d *eventsDialog) offer(e workspace.Event) {
	isDocument := e.Ref != (model.Ref{}) && e.Ref.Kind != workspace.LocalKind
	look.SetVisible(d.restoreButton, d.Store.CanWrite() && isDocument)
	look.SetVisible(d.takeBackButton, d.Store.CanWrite() && e.Kind == workspace.ActionPush)
}

func (d *eventsDialog) takeBack() {
	e, ok := d.list.Current()
	if !ok {
		return
	}
	d.dialog.Close()
	d.Preview.Show("Take back the push of "+e.Time.Format(parts.TimeLayout), func(tx *workspace.Tx, _ work.Progress) error {
		return tx.TakeBackPush(e.Batch)
	}, func() { d.Go.Show(nav.Changes) })
}

func (d *eventsDialog) restore() {
	e, ok := d.list.Current()
	if !ok {
		return
	}
	d.dialog.Close()
	d.Store.Update("Restore the version of "+e.Time.Format(parts.TimeLayout), func(tx *workspace.Tx) error {
		return tx.Restore(e.Ref, cmp.Or(e.After, e.Before))
	}, func() { d.Go.OpenDocument(e.Ref, model.Field{}) })
}
