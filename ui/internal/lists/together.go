package lists

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms"
	"mcadmin/forms/look"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/parts"
	"mcadmin/ui/internal/screen"
	"mcadmin/ui/internal/store"
)

// severalChosen offers what can be done to many documents. Show replaces it on the screen, and back brings it back.
func (l *Page) severalChosen(category workspace.Category, chosen []workspace.Entry, show func(fyne.CanvasObject), back func()) fyne.CanvasObject {
	slices.SortFunc(chosen, func(a, b workspace.Entry) int { return strings.Compare(a.Ref.ID, b.Ref.ID) })
	count := look.Count(len(chosen), parts.Noun(category))
	var buttons parts.Objects
	if category != workspace.System && l.Store.CanWrite() {
		buttons = append(buttons, l.Screen.Button("Edit together", theme.DocumentCreateIcon(), func() { l.editTogether(count, chosen, show, back) }, l.Store.Writable).Primary())
	}
	if category == workspace.Users && l.Store.CanWrite() {
		buttons = append(buttons, l.Screen.Button("Apply a role…", nil, func() { l.ApplyRole(chosen) }, l.Store.Writable))
	}
	buttons = append(buttons, l.Screen.Button("Export…", nil, func() { l.Export(chosen) }))
	return look.Empty(theme.CheckButtonCheckedIcon(), count+" chosen", "Edit them in the ordinary form. Only what you touch is written, after a preview.", buttons...)
}

// bulkSource tells the bar above the form of each edit.
type bulkSource struct {
	*editing.Bulk
	edited func()
}

// Apply implements forms.Source.
func (b *bulkSource) Apply(edit model.Edit) error {
	defer b.edited()
	return b.Bulk.Apply(edit)
}

func (l *Page) editTogether(count string, chosen []workspace.Entry, show func(fyne.CanvasObject), back func()) {
	store.Task(l.Store, "Comparing "+count, func(ctx context.Context, progress work.Progress) (*editing.Bulk, error) {
		entries, err := l.Store.Current(ctx, chosen)
		if err != nil {
			return nil, err
		}
		return editing.NewBulk(ctx, l.Store.Workspace, entries, progress)
	}, func(bulk *editing.Bulk, err error) {
		if l.Screen.Failed("They cannot be compared", err) {
			return
		}
		summary := look.Help("Where they differ, a field says “mixed”. Nothing is written until you have seen the preview.").OneLine()
		review := l.Screen.Button("Preview…", nil, func() {
			edits := bulk.Edits()
			what := fmt.Sprintf("%s, for %s", edits[0], count)
			if len(edits) > 1 {
				what = fmt.Sprintf("Change %d settings for %s", len(edits), count)
			}
			l.Preview.Show(what, func(tx *workspace.Tx, progress work.Progress) error {
				return editing.EditAll(tx, bulk.Refs, edits, progress)
			}, back)
		}, l.Store.Writable, screen.When(func() bool { return len(bulk.Edits()) > 0 }, "Change something in the form first.")).Primary()
		form := forms.New(l.Editor.FormOptions)
		form.SetSource(&bulkSource{bulk, func() {
			summary.SetText(look.Count(len(bulk.Edits()), "change") + " waiting. Nothing is written until you have seen the preview.")
		}})
		show(look.Frame(parts.Header(look.Row(0, look.Column(0, look.Title("Editing "+count), summary), look.NewButton("Cancel", nil, back), review)), form.Object(), nil))
		form.FocusFilter()
	})
}
