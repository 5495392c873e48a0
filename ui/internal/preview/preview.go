// Package preview shows what an edit of many documents would do, before it is made.
package preview

import (
	"context"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet/plan"
	"mcadmin/internal/plaintext"
	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/parts"
	"mcadmin/ui/internal/planview"
	"mcadmin/ui/internal/screen"
	"mcadmin/ui/internal/store"
)

// listed is how many documents a preview lists.
const listed = 300

// Change is an edit of many documents. It runs twice: for the preview, and in earnest.
type Change func(*workspace.Tx, work.Progress) error

// Previewer shows previews.
type Previewer struct {
	Screen *screen.Screen
	Store  *store.Store
	// Refused, if set, is offered the error of a change that cannot be made, and reports whether it has shown it.
	Refused func(error) (handled bool)
	// Succeed, if set, asks for the successor of the leaver in a line, and gives again the change with that successor.
	Succeed func(line plan.Line, change Change, again func(Change))
	// Unfinished, if set, says what is lost by cancelling, which then asks first.
	Unfinished string
}

// Show shows what a change would do, and makes it if the user agrees. Done, which may be nil, is called once it is made.
func (p *Previewer) Show(what string, change Change, done func()) {
	store.Task(p.Store, "Working out the changes", func(ctx context.Context, progress work.Progress) (plan.Preview, error) {
		return plan.DryRun(ctx, p.Store.Workspace, listed, func(tx *workspace.Tx) error { return change(tx, progress) })
	}, func(preview plan.Preview, err error) {
		if err != nil && p.Refused != nil && p.Refused(err) {
			return
		}
		if !p.Screen.Failed("Nothing was changed", err) {
			p.ask(what, preview, change, done)
		}
	})
}

// ask shows the plan, beside a list whose other rows show each document's fields.
func (p *Previewer) ask(what string, preview plan.Preview, change Change, done func()) {
	detail := look.NewPage(12)
	view := &planview.View{}
	view.Set(preview.Plan)
	view.Changed = func() {
		p.Screen.Release(detail)
		detail.Set(view.Card())
	}
	list := parts.NewRows(documentLine, func(d workspace.DocumentChanges, _ look.Pick) {
		if d.Ref == (model.Ref{}) {
			view.Changed()
		} else {
			detail.Set(documentCard(d))
		}
		detail.ScrollTo(0)
	})
	var dialog *look.Dialog
	if p.Succeed != nil {
		view.Succeed = func(line plan.Line) {
			p.Succeed(line, change, func(amended Change) {
				dialog.Close()
				p.Show(what, amended, done)
			})
		}
	}
	apply := p.Screen.Button("Apply to "+look.Count(preview.Total, "document"), nil, func() {
		dialog.Close()
		p.apply(what, change, done)
	}, p.Store.Writable).Primary()
	summary := "The changes become drafts, and one Undo takes them all back."
	if preview.Total > listed {
		summary += " The first " + look.Number(listed) + " documents are listed."
	} else if preview.Total == 0 {
		summary = "No document would change."
		apply.SetText("Apply")
	}
	content := look.Frame(parts.Above(look.Help(summary)), parts.Beside(280, list.List, detail), nil)
	dialog = p.Screen.Dialog(what, screen.Large, content, "Cancel", apply)
	dialog.Unfinished = func() string { return p.Unfinished }
	slices.SortStableFunc(preview.Documents, func(a, b workspace.DocumentChanges) int {
		return strings.Compare(plaintext.SortKey(a.Name), plaintext.SortKey(b.Name))
	})
	list.Set(append([]workspace.DocumentChanges{{}}, preview.Documents...), nil)
	list.PickFirst()
}

// documentLine takes the zero value for the row of the plan.
func documentLine(d workspace.DocumentChanges) look.Line {
	if d.Ref == (model.Ref{}) {
		return look.Line{Icon: theme.ListIcon(), Title: "The plan", Detail: "For all documents together"}
	}
	line := parts.EntryLine(workspace.Entry{Ref: d.Ref, Name: d.Name, State: d.State})
	line.Detail = ""
	if workspace.CategoryOf(d.Ref.Kind) == workspace.Users {
		line.Detail = d.Ref.Kind.Info().Label
	}
	if len(d.Changes) > 0 {
		line.Detail = parts.Dotted(look.Count(len(d.Changes), "change"), line.Detail)
	}
	return line
}

func documentCard(d workspace.DocumentChanges) fyne.CanvasObject {
	if d.State == workspace.Deleted {
		return look.Card(look.Strong(d.Name), look.Body(d.Ref.ID+" is marked for deletion."))
	}
	return parts.ChangeCard(d.Name, d.Changes)
}

func (p *Previewer) apply(what string, change Change, done func()) {
	p.Store.DismissWarnings()
	store.Task(p.Store, what, func(ctx context.Context, progress work.Progress) (changed int, err error) {
		err = p.Store.Workspace.Update(ctx, what, func(tx *workspace.Tx) error {
			if err := change(tx, progress); err != nil {
				return err
			}
			revisions, err := tx.Revisions() // as the preview counts them, without what was changed and changed back
			changed = len(revisions)
			return err
		})
		return changed, err
	}, func(changed int, err error) {
		if p.Screen.Failed("Nothing was changed", err) {
			return
		}
		p.Screen.Notify(look.Count(changed, "document") + " changed. Ctrl+Z takes it all back.")
		if done != nil {
			done()
		}
	})
}
