package ui

import (
	"cmp"
	"context"
	"errors"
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
)

// severalChosen offers what can be done to many documents. Show replaces it on the screen, and back brings it back.
func (s *shell) severalChosen(category workspace.Category, chosen []workspace.Entry, show func(fyne.CanvasObject), back func()) fyne.CanvasObject {
	slices.SortFunc(chosen, func(a, b workspace.Entry) int { return strings.Compare(a.Ref.ID, b.Ref.ID) })
	count := look.Count(len(chosen), categoryNouns[category])
	var buttons objects
	if category != workspace.System && s.writable() == "" {
		buttons = append(buttons, s.button("Edit together", theme.DocumentCreateIcon(), func() { s.editTogether(count, chosen, show, back) }, s.writable).Primary())
	}
	if category == workspace.Users && s.writable() == "" {
		buttons = append(buttons, s.button("Apply a role…", nil, func() { s.askWhichRole(chosen) }, s.writable))
	}
	buttons = append(buttons, s.button("Export…", nil, func() { s.export(chosen) }))
	return look.Empty(theme.CheckButtonCheckedIcon(), count+" chosen", "Edit them in the ordinary form. Only what you touch is written, after a preview.", buttons...)
}

// currentEntries reads entries again, since a selection may be older than the last edit. It leaves out those that are gone.
func (s *shell) currentEntries(ctx context.Context, chosen []workspace.Entry) ([]workspace.Entry, error) {
	wanted, ids := make(map[model.Ref]bool, len(chosen)), make([]string, len(chosen))
	for i, e := range chosen {
		wanted[e.Ref], ids[i] = true, e.Ref.ID
	}
	entries, err := s.w.List(ctx, workspace.Filter{Category: workspace.CategoryOf(chosen[0].Ref.Kind), IDs: ids})
	return slices.DeleteFunc(entries, func(e workspace.Entry) bool { return !wanted[e.Ref] || e.Head == 0 }), err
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

func (s *shell) editTogether(count string, chosen []workspace.Entry, show func(fyne.CanvasObject), back func()) {
	task(s, "Comparing "+count, func(ctx context.Context, progress work.Progress) (*editing.Bulk, error) {
		entries, err := s.currentEntries(ctx, chosen)
		if err != nil {
			return nil, err
		}
		return editing.NewBulk(ctx, s.w, entries, progress)
	}, func(bulk *editing.Bulk, err error) {
		if s.failed("They cannot be compared", err) {
			return
		}
		summary := look.Help("Where they differ, a field says “mixed”. Nothing is written until you have seen the preview.").OneLine()
		preview := s.button("Preview…", nil, func() {
			edits := bulk.Edits()
			what := fmt.Sprintf("%s, for %s", edits[0], count)
			if len(edits) > 1 {
				what = fmt.Sprintf("Change %d settings for %s", len(edits), count)
			}
			s.previewEdit(what, func(tx *workspace.Tx, progress work.Progress) error {
				return editing.EditAll(tx, bulk.Refs, edits, progress)
			}, back)
		}, s.writable, when(func() bool { return len(bulk.Edits()) > 0 }, "Change something in the form first.")).Primary()
		form := forms.New(s.formOptions())
		form.SetSource(&bulkSource{bulk, func() {
			summary.SetText(look.Count(len(bulk.Edits()), "change") + " waiting. Nothing is written until you have seen the preview.")
		}})
		show(look.Frame(header(look.Row(0, look.Column(0, look.Title("Editing "+count), summary), look.NewButton("Cancel", nil, back), preview)), form.Object(), nil))
		form.FocusFilter()
	})
}

func (s *shell) askWhichRole(chosen []workspace.Entry) {
	background(s.jobs, s.w.Roles, func(roles []workspace.Role, err error) {
		if s.failed("The roles cannot be read", err) {
			return
		}
		if len(roles) == 0 {
			s.tell("There are no roles yet", "Open a user who is set up as you want, and choose More › Save as a role.")
			return
		}
		which := look.NewSelect("Role", nil, nil)
		for _, role := range roles {
			which.Options = append(which.Options, role.Name)
		}
		which.Load(roles[0].Name)
		s.ask("Apply a role to "+look.Count(len(chosen), "user"), "Preview", func() error {
			s.applyRole(which.Selected, workspace.Refs(slices.DeleteFunc(slices.Clone(chosen), func(e workspace.Entry) bool { return e.State == workspace.Deleted })))
			return nil
		}, labelled("Role", which, "They get its values, and Review › Roles shows when they drift from it."))
	})
}

func (s *shell) applyRole(name string, refs []model.Ref) {
	s.previewEdit("Apply the role "+name, func(tx *workspace.Tx, progress work.Progress) error {
		return editing.ApplyRole(tx, name, refs, progress)
	}, nil)
}

// askRole saves some of a profile's values under a name.
func (s *shell) askRole(doc *model.Document) {
	fields, included := editing.SingleFields(), map[*model.Row]bool{}
	for _, f := range editing.UsualRoleFields() {
		included[f.Row()] = true
	}
	name := look.NewEntry("Name of the role", "Dispatcher")
	name.Load(doc.Get(doc.Table().MustField("ParticipantType")).Text)
	list := look.NewList(false, func() int { return len(fields) }, func(i int) look.Line {
		row := fields[i].Row()
		return look.Line{Icon: map[bool]fyne.Resource{true: theme.CheckButtonCheckedIcon(), false: theme.CheckButtonIcon()}[included[row]],
			Title: row.Section.Title + " › " + fields[i].Label(), Badge: cmp.Or(row.Display(doc.Get(fields[i]).Text), "not set"), Color: look.Muted}
	})
	list.OnPick = func(i int, how look.Pick) {
		if how != look.PickOnly || list.ByPointer {
			included[fields[i].Row()] = !included[fields[i].Row()]
		}
	}
	s.ask("Save as a role", "Save", func() error {
		role := editing.RoleFrom(strings.TrimSpace(name.Text), doc, slices.DeleteFunc(slices.Clone(fields), func(f model.Field) bool { return !included[f.Row()] }))
		if role.Name == "" || len(role.Values) == 0 {
			return errors.New("a role needs a name and at least one field")
		}
		s.update("", func(tx *workspace.Tx) error { return tx.SaveRole(role) }, func() { s.notify("The role " + role.Name + " is saved. Choose several users to apply it.") })
		return nil
	}, labelled("Name of the role", name, "It replaces a role with the same name."), look.Body("What it covers"), look.Height(func() float32 { return 320 }, list),
		look.Row(-1, look.NewButton("Untick all", nil, func() { clear(included); list.Refresh() }).Quiet())).submitOn(name)
}
