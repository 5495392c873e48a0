package review

import (
	"context"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/fleet/questions"
	"mcadmin/internal/sheet"
	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/nav"
	"mcadmin/ui/internal/parts"
	"mcadmin/ui/internal/pick"
)

// matrixView is users by groups.
type matrixView struct {
	Services
	matrix  questions.Matrix
	loading jobs.Latest

	users, groups                 *look.Entry
	organisation, participantType *look.Select
	editing                       *look.Check
	summary                       *look.Text
	table                         *widget.Table
	content                       fyne.CanvasObject
}

// cell is a text of a fixed, whole-number size, without which a table of 100,000 rows drifts.
type cell struct {
	widget.BaseWidget
	text *look.Text
}

func newCell() fyne.CanvasObject {
	c := &cell{text: look.Help("")}
	c.text.Align = fyne.TextAlignCenter
	c.ExtendBaseWidget(c)
	return c
}

func (c *cell) MinSize() fyne.Size { return fyne.NewSize(76, 22) }

func (c *cell) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(c.text) }

var tieMarks = map[questions.Tie]string{
	questions.TieBoth:        "●",
	questions.TieGroupOnly:   "group only",
	questions.TieProfileOnly: "profile only",
	questions.TieNotLoaded:   "not loaded",
}

func newMatrixView(s Services) nav.Page {
	v := &matrixView{Services: s, summary: look.Help("").OneLine()}
	again := func() {
		v.table.ScrollToTop()
		v.Refresh()
	}
	v.users = look.NewSearch("Users", func(string) { again() })
	v.groups = look.NewSearch("Groups", func(string) { again() })
	v.organisation = pick.NewFilter("Organisation", "Any organisation", again)
	v.participantType = pick.NewFilter("Participant type", "Any participant type", again)
	v.table = widget.NewTableWithHeaders(func() (int, int) { return len(v.matrix.Users), len(v.matrix.Groups) }, newCell, v.updateCell)
	v.table.CreateHeader = newCell
	v.table.UpdateHeader = v.updateHeader
	v.table.SetColumnWidth(-1, 170)
	v.table.SetRowHeight(-1, 36)
	v.table.OnSelected = func(at widget.TableCellID) {
		v.table.UnselectAll()
		v.click(at)
	}
	v.editing = look.NewCheck("Edit", func(bool) { v.Refresh() })
	top := look.Row(0, look.Columns(v.users, v.organisation, v.participantType, v.groups), v.editing, s.Screen.Button("Export…", nil, v.export))
	v.content = look.Pad(12, look.Frame(parts.Above(top), look.Panel(v.table), look.Inset(4, 0, 0, 0, v.summary)))
	return v
}

func (v *matrixView) click(at widget.TableCellID) {
	if at.Row < 0 || at.Row >= len(v.matrix.Users) {
		return
	}
	user := v.matrix.Users[at.Row]
	if !v.editing.Checked || at.Col < 0 || at.Col >= len(v.matrix.Groups) {
		v.ShowGroupsOf(user.Ref.ID, user.Title())
		return
	}
	group := v.matrix.Groups[at.Col]
	what, move := "Add "+user.Title()+" to "+group.Title(), editing.Join
	if tie := v.matrix.At(at.Row, at.Col); tie == questions.TieBoth || tie == questions.TieNotLoaded {
		what = "Remove " + user.Title() + " from " + group.Title()
		move = editing.Leave
	}
	v.Store.Update(what, func(tx *workspace.Tx) error { return move(tx, []string{user.Ref.ID}, []string{group.Ref.ID}) }, func() {
		v.Screen.Notify(what + ": drafted. Ctrl+Z takes it back.")
	})
}

func (v *matrixView) export() {
	users, groups := v.filters()
	v.Sheets.Export("matrix", func(ctx context.Context, w *workspace.Workspace, out sheet.Writer, _ work.Progress) error {
		matrix, err := questions.NewMatrix(ctx, w, users, groups)
		if err != nil {
			return err
		}
		return matrix.Write(out)
	})
}

func (v *matrixView) updateCell(at widget.TableCellID, object fyne.CanvasObject) {
	if c, ok := object.(*cell); ok && at.Row < len(v.matrix.Users) && at.Col < len(v.matrix.Groups) {
		tie := v.matrix.At(at.Row, at.Col)
		c.text.Set(tieMarks[tie], tieColors[tie])
	}
}

func (v *matrixView) updateHeader(at widget.TableCellID, object fyne.CanvasObject) {
	c, ok := object.(*cell)
	switch {
	case !ok:
	case at.Row < 0 && at.Col >= 0 && at.Col < len(v.matrix.Groups):
		c.text.Align = fyne.TextAlignCenter
		c.text.MaxLines = 2
		c.text.Set(v.matrix.Groups[at.Col].Title(), theme.ColorNameForeground)
	case at.Row >= 0 && at.Row < len(v.matrix.Users):
		c.text.Align = fyne.TextAlignLeading
		c.text.MaxLines = 1
		c.text.Set("  "+v.matrix.Users[at.Row].Title(), theme.ColorNameForeground)
	}
}

func (v *matrixView) Object() fyne.CanvasObject { return v.content }

func (v *matrixView) Find() { v.Screen.Focus(v.users) }

func (v *matrixView) filters() (users, groups workspace.Filter) {
	users = workspace.Filter{
		Text:            v.users.Text,
		Organisation:    pick.Filtered(v.organisation),
		ParticipantType: pick.Filtered(v.participantType),
	}
	return users, workspace.Filter{Text: v.groups.Text}
}

func (v *matrixView) Refresh() {
	users, groups := v.filters()
	v.Names.FillFilters(v.Jobs, v.organisation, v.participantType)
	look.SetVisible(v.editing, v.Store.CanWrite())
	look.Reflow(v.content)
	edits := v.editing.Checked && v.Store.CanWrite()
	v.editing.Load(edits, false)
	jobs.Newest(v.Jobs, &v.loading, func(ctx context.Context) (questions.Matrix, error) {
		matrix, err := questions.NewMatrix(ctx, v.Store.Workspace, users, groups)
		if err == nil && edits { // also the groups that none of the users is in yet, so that no column moves under the pointer
			groups.Category = workspace.Groups
			matrix.Groups, err = v.Store.Workspace.List(ctx, groups)
		}
		return matrix, err
	}, func(matrix questions.Matrix, err error) {
		if v.Screen.Failed("The matrix cannot be read", err) {
			return
		}
		v.matrix = matrix
		hint := "Click a row for that user's groups."
		if edits {
			hint = "Click a cell to add or remove that member, in both. It becomes a draft."
		}
		v.summary.SetText(look.Count(len(matrix.Users), "user") + " by " + look.Count(len(matrix.Groups), "group") +
			". A dot is a membership on which group and profile agree. " + hint)
		v.table.Refresh()
	})
}
