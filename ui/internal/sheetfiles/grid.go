package sheetfiles

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet/sheets"
	"mcadmin/internal/sheet"
)

// The rows of the grid: the file's headings, what each column is read as, and then the file's first rows.
const (
	headingRow = iota
	fieldRow
	firstRow

	shownRows = 50
)

// grid shows the top of a tab.
type grid struct {
	object  fyne.CanvasObject
	table   *widget.Table
	columns []sheets.Column
	rows    []sheet.Cells
	choose  func(column int)
}

func newGrid(choose func(column int)) *grid {
	g := &grid{choose: choose}
	size := func() (rows, columns int) { return firstRow + len(g.rows), len(g.columns) }
	g.table = widget.NewTable(size, newGridCell, func(at widget.TableCellID, cell fyne.CanvasObject) { g.fill(at, cell.(*gridCell)) })
	g.table.StickyRowCount = firstRow
	g.table.OnSelected = func(at widget.TableCellID) { // which is how the keyboard reaches a column that is out of view
		g.table.UnselectAll()
		choose(at.Col)
	}
	outline := look.NewFill("", 4)
	outline.Outline = look.Border
	g.object = look.On(outline, 2, 2, g.table)
	return g
}

func (g *grid) show(tab *sheets.Tab, skipHidden bool) {
	const narrowest, widest, margins = 110, 280, 56
	g.columns = tab.Columns
	if last := len(g.columns) - 1; last >= 0 && g.columns[last].Field != nil && g.columns[last].Field.IsStamp() {
		g.columns = g.columns[:last]
	}
	g.rows = nil
	for _, row := range tab.Body {
		if len(g.rows) == shownRows {
			break
		}
		if !row.Hidden || !skipHidden {
			g.rows = append(g.rows, row.Cells())
		}
	}
	for at, column := range g.columns {
		texts := []string{column.Heading, buttonText(column)}
		for _, row := range g.rows[:min(len(g.rows), 5)] {
			texts = append(texts, row.At(at))
		}
		longest := shorten(slices.MaxFunc(texts, func(a, b string) int { return len(a) - len(b) }), 60)
		width := fyne.MeasureText(longest, theme.TextSize(), fyne.TextStyle{Bold: true}).Width + margins
		g.table.SetColumnWidth(at, float32(int(min(max(width, narrowest), widest))))
	}
	g.table.Refresh()
}

func buttonText(column sheets.Column) string {
	if column.Field == nil {
		return "Choose…"
	}
	title := column.Field.Title()
	if _, own, nested := strings.Cut(title, "› "); nested && len(title) > 28 {
		title = "… " + own
	}
	return shorten(title, 28)
}

func shorten(text string, most int) string {
	if letters := []rune(text); len(letters) > most {
		return string(letters[:most-1]) + "…"
	}
	return text
}

func (g *grid) fill(at widget.TableCellID, cell *gridCell) {
	if at.Col >= len(g.columns) || at.Row >= firstRow+len(g.rows) {
		return
	}
	column := g.columns[at.Col]
	look.SetVisible(cell.button, at.Row == fieldRow)
	colour := theme.ColorNameForeground
	if column.Field == nil || column.Field == sheets.Skip {
		colour = look.Muted
	}
	cell.text.Style.Bold = at.Row == headingRow
	switch at.Row {
	case headingRow:
		cell.text.Set(shorten(column.Heading, 80), colour)
	case fieldRow:
		cell.text.SetText("")
		cell.button.OnTapped = func() { g.choose(at.Col) }
		cell.button.Importance = importanceOf(column)
		cell.button.SetText(buttonText(column))
	default:
		cell.text.Set(shorten(strings.ReplaceAll(g.rows[at.Row-firstRow].At(at.Col), "\n", " "), 80), colour)
	}
}

func importanceOf(column sheets.Column) widget.Importance {
	switch {
	case column.Problem != "":
		return widget.DangerImportance
	case column.Field == sheets.Skip:
		return widget.LowImportance
	}
	return widget.MediumImportance
}

// gridCell shows a text, or in the row of fields a button.
type gridCell struct {
	widget.BaseWidget
	text   *look.Text
	button *look.Button
}

func newGridCell() fyne.CanvasObject {
	cell := &gridCell{text: look.Body("").OneLine(), button: look.NewButton("", theme.MenuDropDownIcon(), nil)}
	cell.button.Alignment = widget.ButtonAlignLeading
	cell.button.IconPlacement = widget.ButtonIconTrailingText
	cell.ExtendBaseWidget(cell)
	return cell
}

func (c *gridCell) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(container.NewStack(look.Inset(5, look.Gap, 5, look.Gap, c.text), c.button))
}
