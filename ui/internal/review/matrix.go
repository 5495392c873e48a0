package review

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
		if at.Row >= 0 && at.Row < len(v.matrix.Users) {
			s.ShowGroupsOf(v.matrix.Users[at.Row].Ref.ID, v.matrix.Users[at.Row].Title())
		}
	}
	top := look.Row(0, look.Columns(v.users, v.organisation, v.participantType, v.groups), s.Screen.Button("Export…", nil, v.export))
	v.content = look.Pad(12, look.Frame(parts.Above(top), look.Panel(v.table), look.Inset(4, 0, 0, 0, v.summary)))
	return v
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
	jobs.Newest(v.Jobs, &v.loading, func(ctx context.Context) (questions.Matrix, error) {
		return questions.NewMatrix(ctx, v.Store.Workspace, users, groups)
	}, func(matrix questions.Matrix, err error) {
		if v.Screen.Failed("The matrix cannot be read", err) {
			return
		}
		v.matrix = matrix
		v.summary.SetText(look.Count(len(matrix.Users), "user") + " by " + look.Count(len(matrix.Groups), "group") +
			". A dot is a membership on which group and profile agree. Click a row for that user's groups.")
		v.table.Refresh()
	})
}
