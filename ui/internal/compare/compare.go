// Package compare shows how two users or two groups differ.
package compare

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/kinds"
	"mcadmin/internal/synonyms"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/parts"
	"mcadmin/ui/internal/pick"
	"mcadmin/ui/internal/screen"
	"mcadmin/ui/internal/store"
)

// Dialogs compare documents.
type Dialogs struct {
	Jobs   *jobs.Runner
	Screen *screen.Screen
	Store  *store.Store
	Names  *pick.Directory
}

// Ask asks for another user or group, and compares one with it.
func (d *Dialogs) Ask(e workspace.Entry) {
	target := model.TargetUser
	if e.Ref.Kind == fleet.GroupKind() {
		target = model.TargetGroup
	}
	var q *screen.Question
	other := d.Names.NewOne("Compare with", target, func() { q.Reflow() })
	q = d.Screen.Ask("Compare "+e.Title()+" with another", "Compare", func() error {
		found, err := d.Store.Workspace.List(d.Jobs.Context(), workspace.Filter{Kind: e.Ref.Kind, IDs: []string{other.ID}})
		found = slices.DeleteFunc(found, func(o workspace.Entry) bool { return o.Ref == e.Ref || o.Head == 0 })
		if err != nil || len(found) == 0 {
			return cmp.Or(err, errors.New("choose another one from the workspace that has a "+kinds.Of(e.Ref.Kind).Noun))
		}
		d.Jobs.Later(func() { d.Show(e, found[0]) })
		return nil
	}, parts.Labelled("Compare with", other.Container, ""))
	q.SubmitOn(other.Entry)
}

// comparison is one dialog.
type comparison struct {
	*Dialogs
	left, right workspace.Entry
	differences []editing.Difference
	loading     jobs.Latest
	copied      []string // the steps that Undo can take back here
	latest      *look.Text
	takeBack    *look.Button
	search      *look.Entry
	summary     *look.Text
	page        *look.Page
}

// Show puts the differences of two documents side by side. Each can be copied either way.
func (d *Dialogs) Show(left, right workspace.Entry) {
	if left.Ref.Kind != right.Ref.Kind {
		d.Screen.Tell("They cannot be compared", "They are documents of different kinds.")
		return
	}
	c := &comparison{Dialogs: d, left: left, right: right, summary: look.Help("").OneLine(), page: look.NewPage(0)}
	c.search = look.NewSearch("Find a difference", func(string) { c.show() })
	heads := c.line(look.Strong("Setting"), look.Strong(left.Title()).OneLine(), parts.Spacer(), look.Strong(right.Title()).OneLine())
	top := look.Column(look.Gap, look.Row(1, look.Width(280, c.search), c.summary), heads, widget.NewSeparator())
	c.latest = look.Body("").OneLine()
	c.takeBack = look.NewButton("Undo", theme.ContentUndoIcon(), func() { c.undo(false) })
	c.showLatest()
	content := look.Frame(top, c.page, look.Row(0, c.latest, c.takeBack))
	dialog := d.Screen.Dialog("Compare "+left.Title()+" and "+right.Title(), screen.Large, content, "Close")
	dialog.OnUndo = c.undo
	c.load()
}

func (c *comparison) load() {
	w, left, right := c.Store.Workspace, c.left.Ref, c.right.Ref
	jobs.Newest(c.Jobs, &c.loading, func(ctx context.Context) ([]editing.Difference, error) {
		a, leftErr := w.Document(ctx, left)
		b, rightErr := w.Document(ctx, right)
		if err := errors.Join(leftErr, rightErr); err != nil {
			return nil, err
		}
		return editing.Differences(a, b), nil
	}, func(differences []editing.Difference, err error) {
		if !c.Screen.Failed("They cannot be compared", err) {
			c.differences = differences
			c.show()
		}
	})
}

func (c *comparison) line(label, left, between, right fyne.CanvasObject) fyne.CanvasObject {
	return look.Columns(label, look.Row(0, left, look.Width(96, between)), right)
}

func (c *comparison) show() {
	const most = 100
	matches := slices.DeleteFunc(slices.Clone(c.differences), func(d editing.Difference) bool {
		return !synonyms.Matches(d.Label+" "+d.Left+" "+d.Right, c.search.Text)
	})
	summary := look.Count(len(c.differences), "difference") + ", apart from names and IDs."
	if c.Store.CanWrite() && len(c.differences) > 0 {
		summary += " An arrow copies the value across, as a draft."
	}
	c.summary.SetText(summary)
	var rows parts.Objects
	var section *model.Section
	for _, d := range matches[:min(len(matches), most)] {
		if next := d.Field.Row().Section; next != nil && next != section {
			section = next
			heading := look.Strong(section.Title)
			heading.Color = theme.ColorNamePrimary
			rows = append(rows, look.Inset(look.Gap, 0, 0, 0, heading))
		}
		left, right := look.Body(c.named(d.Field, d.Left)), look.Body(c.named(d.Field, d.Right))
		rows = append(rows, c.line(look.Row(0, look.Body(d.Label)), left, c.arrows(d), look.Row(0, right)))
	}
	if len(matches) > most {
		rows = append(rows, look.Help("and "+look.Count(len(matches)-most, "more difference")+". Search to find them."))
	}
	c.Screen.Release(c.page)
	c.page.Set(look.Column(2, rows...))
}

// named gives the name for a value that is an ID, where there is one.
func (c *comparison) named(field model.Field, value string) string {
	if field.IsItem() && !field.KeyField().IsZero() {
		field = field.KeyField()
	}
	if _, err := model.ParseID(value); err != nil || field.Row().Refers == "" {
		return value
	}
	return cmp.Or(c.Names.Name(field.Row().Refers, value), value)
}

func (c *comparison) arrows(d editing.Difference) fyne.CanvasObject {
	toLeft := look.NewButton("←", nil, func() { c.copy(d, c.right, c.left) })
	toRight := look.NewButton("→", nil, func() { c.copy(d, c.left, c.right) })
	both := look.Row(-1, toLeft, toRight)
	look.SetVisible(both, c.Store.CanWrite())
	return both
}

func (c *comparison) copy(d editing.Difference, from, to workspace.Entry) {
	what := "Copy “" + d.Label + "” from " + from.Title() + " to " + to.Title()
	before, after := c.named(d.Field, d.Left), c.named(d.Field, d.Right)
	if to.Ref == c.right.Ref {
		before, after = after, before
	}
	changed := false
	c.Store.Update(what, func(tx *workspace.Tx) error {
		err := editing.CopyAcross(tx, from.Ref, to.Ref, d.Field)
		changed = tx.Changed() > 0
		return err
	}, func() {
		if changed {
			c.copied = append(c.copied, to.Title()+": "+d.Label+": "+before+" → "+after)
			c.showLatest()
		}
		c.load()
	})
}

// showLatest says what the last arrow did, since its row has left the list.
func (c *comparison) showLatest() {
	text := ""
	if len(c.copied) > 0 {
		text = c.copied[len(c.copied)-1]
	}
	c.latest.SetText(text)
	if text == "" {
		c.takeBack.Disable()
	} else {
		c.takeBack.Enable()
	}
}

// undo takes back what was copied in this dialog, and nothing earlier.
func (c *comparison) undo(redo bool) {
	if redo || len(c.copied) == 0 {
		return
	}
	c.copied = c.copied[:len(c.copied)-1]
	c.showLatest()
	w := c.Store.Workspace
	store.Save(c.Store, "Undo", jobs.Plain(func(ctx context.Context) error {
		_, _, err := w.TakeStep(ctx, workspace.Undo)
		return err
	}), func(_ jobs.Nothing, err error) {
		c.Screen.Failed("It cannot be undone", err)
		c.Store.Changed()
		c.load()
	})
}
