package ui

import (
	"context"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet/questions"
	"mcadmin/internal/sheet"
	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
)

// matrixView is users by groups.
type matrixView struct {
	s       *shell
	matrix  questions.Matrix
	loading latest

	users, groups      *look.Entry
	organisation, role *look.Select
	summary            *look.Text
	table              *widget.Table
	content            fyne.CanvasObject
}

// cell is a text of a fixed, whole-number size, without which a table of 100,000 rows drifts.
type cell struct {
	widget.BaseWidget
	text *look.Text
	size fyne.Size
}

func newCell(text *look.Text, size fyne.Size) *cell {
	c := &cell{text: text, size: size}
	c.ExtendBaseWidget(c)
	return c
}

func (c *cell) MinSize() fyne.Size                  { return c.size }
func (c *cell) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(c.text) }

var tieMarks = map[questions.Tie]string{questions.TieBoth: "●", questions.TieGroupOnly: "group only", questions.TieProfileOnly: "profile only", questions.TieNotLoaded: "not loaded"}

func newMatrixView(s *shell) page {
	v := &matrixView{s: s, summary: look.Help("").OneLine()}
	again := func(string) { v.table.ScrollToTop(); v.refresh() }
	v.users, v.groups = look.NewSearch("Users", again), look.NewSearch("Groups", again)
	v.organisation, v.role = look.NewSelect("Organisation", []string{"Any organisation"}, again), look.NewSelect("Participant type", []string{"Any participant type"}, again)
	v.organisation.Load(v.organisation.Options[0])
	v.role.Load(v.role.Options[0])
	v.table = widget.NewTableWithHeaders(func() (int, int) { return len(v.matrix.Users), len(v.matrix.Groups) }, func() fyne.CanvasObject {
		text := look.Help("")
		text.Align = fyne.TextAlignCenter
		return newCell(text, fyne.NewSize(76, 22))
	}, func(at widget.TableCellID, object fyne.CanvasObject) {
		if c, ok := object.(*cell); ok && at.Row < len(v.matrix.Users) && at.Col < len(v.matrix.Groups) {
			tie := v.matrix.At(at.Row, at.Col)
			c.text.Set(tieMarks[tie], tieColors[tie])
		}
	})
	v.table.CreateHeader = func() fyne.CanvasObject { return newCell(look.Help(""), fyne.NewSize(76, 22)) }
	v.table.UpdateHeader = v.updateHeader
	v.table.SetColumnWidth(-1, 170)
	v.table.SetRowHeight(-1, 36)
	v.table.OnSelected = func(at widget.TableCellID) {
		v.table.UnselectAll()
		if at.Row >= 0 && at.Row < len(v.matrix.Users) {
			s.showGroupsOf(v.matrix.Users[at.Row].Ref.ID, v.matrix.Users[at.Row].Title())
		}
	}
	export := s.button("Export…", nil, func() {
		users, groups := v.filters()
		s.exportSheet("matrix", func(ctx context.Context, w *workspace.Workspace, out sheet.Writer, _ work.Progress) error {
			matrix, err := questions.NewMatrix(ctx, w, users, groups)
			if err != nil {
				return err
			}
			return matrix.Write(out)
		})
	})
	v.content = look.Pad(12, look.Frame(look.Inset(0, 0, look.Gap, 0, look.Row(0, look.Columns(v.users, v.organisation, v.role, v.groups), export)), look.Panel(v.table), look.Inset(4, 0, 0, 0, v.summary)))
	return v
}

func (v *matrixView) updateHeader(at widget.TableCellID, object fyne.CanvasObject) {
	c, ok := object.(*cell)
	switch {
	case !ok:
	case at.Row < 0 && at.Col >= 0 && at.Col < len(v.matrix.Groups):
		c.text.Align, c.text.MaxLines = fyne.TextAlignCenter, 2
		c.text.Set(v.matrix.Groups[at.Col].Title(), theme.ColorNameForeground)
	case at.Row >= 0 && at.Row < len(v.matrix.Users):
		c.text.Align, c.text.MaxLines = fyne.TextAlignLeading, 1
		c.text.Set("  "+v.matrix.Users[at.Row].Title(), theme.ColorNameForeground)
	}
}

func (v *matrixView) object() fyne.CanvasObject { return v.content }
func (v *matrixView) find()                     { v.s.canvas().Focus(v.users) }

func (v *matrixView) filters() (users, groups workspace.Filter) {
	return workspace.Filter{Text: v.users.Text, Organisation: chosenIn(v.organisation), ParticipantType: chosenIn(v.role)}, workspace.Filter{Text: v.groups.Text}
}

func (v *matrixView) refresh() {
	users, groups := v.filters()
	v.s.loadFilterChoices(v.organisation, v.role)
	newest(v.s.jobs, &v.loading, func(ctx context.Context) (questions.Matrix, error) {
		return questions.NewMatrix(ctx, v.s.w, users, groups)
	}, func(matrix questions.Matrix, err error) {
		if !v.s.failed("The matrix cannot be read", err) {
			v.matrix = matrix
			v.summary.SetText(look.Count(len(matrix.Users), "user") + " by " + look.Count(len(matrix.Groups), "group") + ". A dot is a membership on which group and profile agree. Click a row for that user's groups.")
			v.table.Refresh()
		}
	})
}
