package ui

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"mcadmin/forms/look"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// The parts that several screens share.

type objects = []fyne.CanvasObject

var largeDialog = fyne.NewSize(1040, 620)

// tell shows a message, which scrolls if it is long.
func (s *shell) tell(title, text string) {
	body := look.Body(text)
	if look.HeightFor(body, 560) < 300 {
		look.ShowDialog(s.canvas(), title, fyne.NewSize(600, 0), body, "Close")
	} else {
		look.ShowDialog(s.canvas(), title, fyne.NewSize(820, 520), look.NewPage(0, body), "Close")
	}
}

// question is a dialog with one main button. An error from accept stays in it, under its content.
type question struct {
	*look.Dialog
	submit  func()
	problem *look.Text
}

func (q *question) fail(err error) {
	q.problem.Set(look.Sentence(err), theme.ColorNameError)
	q.Reflow()
}

// ask shows a question. It closes when accept returns nil.
func (s *shell) ask(title, verb string, accept func() error, content ...fyne.CanvasObject) *question {
	q := &question{problem: look.Help("")}
	q.submit = func() {
		if err := accept(); err != nil {
			q.fail(err)
		} else {
			q.Close()
		}
	}
	body := look.Column(look.Gap, append(content, q.problem)...)
	q.Dialog = look.ShowDialog(s.canvas(), title, fyne.NewSize(560, 0), body, "Cancel", look.NewButton(verb, nil, q.submit).Primary())
	return q
}

// submitOn lets Enter in some entries answer a question.
func (q *question) submitOn(entries ...*look.Entry) {
	for _, entry := range entries {
		entry.OnSubmitted = func(string) { q.submit() }
	}
}

func (s *shell) confirm(title, text, verb string, do func()) {
	s.ask(title, verb, func() error { s.later(do); return nil }, look.Body(text))
}

// later runs a function once the present event is over, such as after a dialog has closed.
func (s *shell) later(do func()) {
	background(s.jobs, plain(func(context.Context) error { return nil }), func(nothing, error) { do() })
}

func labelled(label string, input fyne.CanvasObject, help string) fyne.CanvasObject {
	return look.Column(2, look.Body(label), input, look.Help(help))
}

func spacer() fyne.CanvasObject { return look.Help("") }

// header is the bar at the top of a page.
func header(content fyne.CanvasObject) fyne.CanvasObject {
	return look.Panel(look.Column(0, look.Inset(look.Gap, 12, look.Gap, 12, content), widget.NewSeparator()))
}

// beside puts a list of a fixed width to the left of what it leads to.
func beside(width float32, list, detail fyne.CanvasObject) *fyne.Container {
	return look.Sides(2, look.Width(width, look.Panel(look.Pad(6, list))), widget.NewSeparator(), detail)
}

// swap puts another object into a stack, taking the keyboard away from what leaves.
func (s *shell) swap(holder *fyne.Container, object fyne.CanvasObject) {
	if len(holder.Objects) != 1 || holder.Objects[0] != object {
		s.unfocusWithin(holder)
		holder.Objects = objects{object}
	}
	look.Reflow(holder)
}

func (s *shell) unfocusWithin(area fyne.CanvasObject) { look.Release(s.canvas(), area) }

// tabs is a row of buttons of which one is lit.
type tabs struct {
	*fyne.Container
	buttons []*look.Button
	current int
	picked  func(int)
}

func newTabs(titles []string, picked func(int)) *tabs {
	t := &tabs{Container: look.Row(-1), picked: picked}
	for i, title := range titles {
		t.buttons = append(t.buttons, look.NewButton(title, nil, func() { t.pick(i) }).Quiet())
		t.Objects = append(t.Objects, t.buttons[i])
	}
	return t
}

func (t *tabs) pick(i int) {
	t.current = i
	for j, button := range t.buttons {
		button.Importance = map[bool]widget.Importance{true: widget.HighImportance, false: widget.LowImportance}[j == i]
		button.Refresh()
	}
	t.picked(i)
}

// rows is a list over a slice, with one row picked.
type rows[T any] struct {
	*look.List
	items  []T
	picked int
}

func newRows[T any](line func(T) look.Line, pick func(T, look.Pick)) *rows[T] {
	r := &rows[T]{picked: -1}
	r.List = look.NewList(true, func() int { return len(r.items) }, func(i int) look.Line {
		l := line(r.items[i])
		l.Selected = i == r.picked
		return l
	})
	r.OnPick = func(i int, how look.Pick) {
		r.picked = i
		pick(r.items[i], how)
	}
	return r
}

// newLinks returns rows that lead elsewhere, by a click or by Enter. Arrow keys only move among them.
func newLinks[T any](line func(T) look.Line, follow func(T)) (r *rows[T]) {
	r = newRows(line, func(item T, how look.Pick) {
		if how == look.PickOpen || r.ByPointer {
			follow(item)
		}
	})
	return r
}

// set replaces the items, and picks the first that is the same as the one picked before.
func (r *rows[T]) set(items []T, same func(a, b T) bool) {
	if before, ok := r.current(); ok && same != nil {
		r.picked = slices.IndexFunc(items, func(item T) bool { return same(item, before) })
	} else {
		r.picked = -1
	}
	r.items, r.Cursor = items, r.picked
	r.Refresh()
}

func (r *rows[T]) current() (item T, ok bool) {
	if r.picked >= 0 && r.picked < len(r.items) {
		return r.items[r.picked], true
	}
	return item, false
}

// pickFirst picks the first row unless one is picked.
func (r *rows[T]) pickFirst() {
	if r.picked < 0 && len(r.items) > 0 {
		r.Cursor = 0
		r.OnPick(0, look.PickOnly)
		r.Refresh()
	}
}

func kindIcon(kind model.Kind) fyne.Resource {
	switch kind {
	case model.KindProfile:
		return theme.AccountIcon()
	case model.KindGroup:
		return look.GroupIcon
	case model.KindService:
		return theme.SettingsIcon()
	}
	return theme.DocumentIcon()
}

// stateBadge gives the word, colour and icon of what matters most about a document.
func stateBadge(e workspace.Entry) (string, fyne.ThemeColorName, fyne.Resource) {
	switch {
	case e.State == workspace.Conflict:
		return "conflict", theme.ColorNameError, theme.WarningIcon()
	case e.State == workspace.Deleted:
		return "deleted", theme.ColorNameError, theme.DeleteIcon()
	case e.Errors > 0 && e.State != workspace.Synced:
		return string(e.State) + ", errors", theme.ColorNameError, theme.ErrorIcon()
	case e.Errors > 0:
		return "has errors", theme.ColorNameError, theme.ErrorIcon()
	case e.State == workspace.New:
		return "new", theme.ColorNameSuccess, theme.ContentAddIcon()
	case e.State == workspace.Edited:
		return "edited", theme.ColorNamePrimary, theme.DocumentCreateIcon()
	case e.Disabled:
		return "disabled", look.Muted, theme.CancelIcon()
	}
	return "", "", nil
}

func describeRef(ref model.Ref) string {
	switch {
	case ref.Kind == model.KindProfile && ref.Index > 1:
		return fmt.Sprintf("Profile %d · %s", ref.Index, ref.ID)
	case ref.ID == "" && ref.Device == "":
		return "For the whole organisation"
	}
	return strings.TrimSpace(ref.ID + " " + ref.Device)
}

func entryLine(e workspace.Entry) look.Line {
	line := look.Line{Icon: kindIcon(e.Ref.Kind), Title: e.Title(), Detail: describeRef(e.Ref)}
	if e.Ref.Kind == model.KindGroup {
		line.Detail = look.Count(e.Size, "member") + " · " + cmp.Or(e.ParticipantType, e.Organisation, e.Ref.ID)
	}
	line.Badge, line.Color, line.BadgeIcon = stateBadge(e)
	return line
}

// changeRows shows changes as label, before and after. Beyond the limit they are only counted.
func changeRows(changes []model.Change, limit int) (all objects) {
	for _, c := range changes[:min(len(changes), limit)] {
		before, after := look.Body(c.Before), look.Strong("→  "+c.After)
		before.Color = look.Muted
		switch c.Kind {
		case model.Added:
			after.Set(strings.TrimSpace("+  added "+c.After), theme.ColorNameSuccess)
		case model.Removed:
			after.Set(strings.TrimSpace("–  removed "+c.Before), theme.ColorNameError)
		default:
			both := look.Columns(before, after)
			if max(len(c.Before), len(c.After)) > 14 { // an ID would break in the middle
				both = look.Column(0, before, after)
			}
			all = append(all, look.Pair(look.Body(c.Label), both))
			continue
		}
		all = append(all, look.Pair(look.Body(c.Label), after))
	}
	if len(changes) > limit {
		all = append(all, look.Help("and "+look.Count(len(changes)-limit, "more change")))
	}
	return all
}

const manyChanges = 150

func changeCard(title string, changes []model.Change) fyne.CanvasObject {
	if len(changes) == 0 {
		return look.Card(look.Strong(title), look.Help("No setting differs."))
	}
	return look.Card(append(objects{look.Strong(title)}, changeRows(changes, manyChanges)...)...)
}
