// Package together edits several users or groups at once, in the ordinary form.
package together

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"mcadmin/forms"
	"mcadmin/forms/look"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/parts"
	"mcadmin/ui/internal/preview"
	"mcadmin/ui/internal/screen"
	"mcadmin/ui/internal/store"
)

// Editor opens the dialog. Being one, it cannot be left by a stray click, and Undo in it touches nothing stored.
type Editor struct {
	Screen  *screen.Screen
	Store   *store.Store
	Preview *preview.Previewer
	// FormOptions are those of every form in the window.
	FormOptions forms.Options
}

// Open shows some documents of one kind as one.
func (e *Editor) Open(chosen []workspace.Entry) {
	chosen = slices.SortedFunc(slices.Values(chosen), func(a, b workspace.Entry) int { return strings.Compare(a.Ref.ID, b.Ref.ID) })
	count := look.Count(len(chosen), parts.Noun(workspace.CategoryOf(chosen[0].Ref.Kind)))
	source := e.Store.Source
	store.Task(e.Store, "Comparing "+count, func(ctx context.Context, progress work.Progress) (*editing.Bulk, error) {
		entries, err := source.Current(ctx, chosen)
		if err != nil {
			return nil, err
		}
		return editing.NewBulk(ctx, source.Workspace, entries, progress)
	}, func(bulk *editing.Bulk, err error) {
		if !e.Screen.Failed("They cannot be edited together", err) {
			s := &session{Editor: e, Bulk: bulk, count: count, summary: look.Help("").OneLine()}
			s.show()
		}
	})
}

// session is one dialog, and the source of its form.
type session struct {
	*Editor
	*editing.Bulk
	count   string
	summary *look.Text
	form    *forms.Form
	dialog  *look.Dialog
}

func (s *session) show() {
	s.form = forms.New(s.FormOptions)
	s.form.SetSource(s)
	review := s.Screen.Button("Preview…", nil, func() { s.form.Leave(s.review) }, s.Store.Writable).Primary()
	content := look.Frame(parts.Above(s.summary), s.form.Object(), nil)
	s.dialog = s.Screen.Dialog("Editing "+s.count, fyne.NewSize(1160, 900), content, "Cancel", review)
	s.dialog.Unfinished = s.unfinished
	s.dialog.OnUndo = s.undo
	s.summarise()
	s.form.FocusFilter()
}

// Apply implements forms.Source.
func (s *session) Apply(edit model.Edit) error {
	defer s.summarise()
	return s.Bulk.Apply(edit)
}

func (s *session) undo(redo bool) {
	s.Screen.Canvas().Unfocus()
	if redo {
		s.Redo()
	} else {
		s.Undo()
	}
	s.form.Update()
	s.summarise()
}

func (s *session) summarise() {
	text := "Where they differ, a field says “mixed”."
	if waiting := len(s.Edits()); waiting > 0 {
		text = look.Count(waiting, "change") + " waiting."
	}
	s.summary.SetText(text + " Only what you touch is written, after a preview.")
}

func (s *session) unfinished() string {
	unsaved := s.form.Settle()
	if len(s.Edits()) == 0 {
		return unsaved
	}
	return "You have " + look.Count(len(s.Edits()), "change") + " waiting for " + s.count + "."
}

func (s *session) review() {
	edits := s.Edits()
	if len(edits) == 0 {
		s.Screen.Tell("Nothing to preview", "Change something in the form first.")
		return
	}
	what := fmt.Sprintf("%s, for %s", edits[0], s.count)
	if len(edits) > 1 {
		what = fmt.Sprintf("Change %d settings for %s", len(edits), s.count)
	}
	refs := s.Refs
	s.Preview.Show(what, func(tx *workspace.Tx, progress work.Progress) error {
		return editing.EditAll(tx, refs, edits, progress)
	}, s.dialog.Close)
}
