package ui

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

const timeLayout = "2 Jan 2006 15:04"

var actionIcons = map[workspace.ActionKind]func() fyne.Resource{
	workspace.ActionEdit: theme.DocumentCreateIcon, workspace.ActionUndo: theme.ContentUndoIcon, workspace.ActionPull: theme.DownloadIcon,
	workspace.ActionPush: theme.UploadIcon, workspace.ActionResolve: theme.ConfirmIcon,
}

// showHistory lists the events of a document, or of the whole workspace for a zero entry, which is also the way back to a deleted document.
func (s *shell) showHistory(of workspace.Entry) {
	const most = 2000
	background(s.jobs, func(ctx context.Context) ([]workspace.Event, error) { return s.w.History(ctx, of.Ref, most) }, func(events []workspace.Event, err error) {
		if s.failed("The history cannot be read", err) {
			return
		}
		var dialog *look.Dialog
		var comparing latest
		var list *rows[workspace.Event]
		var ticked []workspace.Event
		detail := look.NewPage(12, look.Help("Nothing has happened yet."))
		list = newRows(func(e workspace.Event) look.Line {
			line := look.Line{Icon: actionIcons[e.Kind](), Title: e.Describe(), Detail: e.Time.Format(timeLayout) + " · " + e.Who()}
			if of.Ref != e.Ref {
				line.Detail += " · " + cmp.Or(e.Ref.ID, e.Ref.Kind.Info().Label)
			}
			if len(ticked) > 1 && slices.Contains(ticked, e) {
				line.Badge, line.Color = "compared", theme.ColorNamePrimary
			}
			return line
		}, func(e workspace.Event, how look.Pick) {
			title, from, to := e.Describe(), e.Before, e.After
			ticked = append(ticked[:map[bool]int{true: min(len(ticked), 1)}[how == look.PickToggle || how == look.PickRange]], e)
			if len(ticked) > 1 {
				pair := slices.SortedFunc(slices.Values(ticked), func(a, b workspace.Event) int { return a.Time.Compare(b.Time) })
				title, from, to = "From "+pair[0].Time.Format(timeLayout)+" to "+pair[1].Time.Format(timeLayout), pair[0].After, pair[1].After
			}
			newest(s.jobs, &comparing, func(ctx context.Context) ([]model.Change, error) { return s.w.Compare(ctx, from, to) }, func(changes []model.Change, err error) {
				if !s.failed("The versions cannot be compared", err) {
					detail.Set(changeCard(title, changes))
				}
			})
		})
		restore := s.button("Restore this version as a draft", theme.HistoryIcon(), func() {
			if e, ok := list.current(); ok {
				dialog.Close()
				s.update("Restore the version of "+e.Time.Format(timeLayout), func(tx *workspace.Tx) error { return tx.Restore(e.Ref, cmp.Or(e.After, e.Before)) }, func() {
					s.empty = false
					s.openDocument(e.Ref, model.Field{})
				})
			}
		}, s.writable)
		look.SetVisible(restore, s.writable() == "")
		title := "History of " + map[bool]string{true: "the workspace", false: of.Title()}[of.Ref == model.Ref{}]
		dialog = look.ShowDialog(s.canvas(), title, largeDialog, beside(380, look.Frame(nil, list.List, look.Help("Pick a second one with Ctrl or Shift to compare the two.")), detail), "Close", restore)
		list.set(events, nil)
		list.pickFirst()
	})
}

func (s *shell) askComparison(e workspace.Entry) {
	var q *question
	other := s.newPicker("Compare with", map[bool]model.Target{true: model.TargetGroup, false: model.TargetUser}[e.Ref.Kind == model.KindGroup], func() { q.Reflow() })
	q = s.ask("Compare "+e.Title()+" with another", "Compare", func() error {
		found, err := s.w.List(s.jobs.ctx, workspace.Filter{Kind: e.Ref.Kind, IDs: []string{other.id}})
		found = slices.DeleteFunc(found, func(o workspace.Entry) bool { return o.Ref == e.Ref })
		if err != nil || len(found) == 0 {
			return cmp.Or(err, errors.New("choose another one from the workspace"))
		}
		background(s.jobs, func(ctx context.Context) ([]model.Change, error) { return s.w.Compare(ctx, e.Head, found[0].Head) }, func(changes []model.Change, err error) {
			if !s.failed("They cannot be compared", err) {
				look.ShowDialog(s.canvas(), "Comparison", largeDialog, look.NewPage(2, changeCard("From "+e.Title()+" to "+found[0].Title(), changes)), "Close")
			}
		})
		return nil
	}, labelled("Compare with", other.Container, ""))
	q.submitOn(other.entry)
}
