package lists

import (
	"strings"

	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet/overview"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/parts"
	"mcadmin/ui/internal/table"
)

// column is one column of a list, with what its cells show.
type column struct {
	table.Column
	order workspace.Order
	cell  func(*Page, item) table.Cell
}

// layout is what differs between the lists.
type layout struct {
	title   string
	kind    model.Kind // that New makes
	columns []column
}

func sorted(title string, width, grow float32, dispensable int) table.Column {
	return table.Column{Title: title, Width: width, Grow: grow, Dispensable: dispensable, Sortable: true}
}

var (
	nameColumn         = column{sorted("Name", 150, 3, 0), workspace.ByName, nameCell}
	idColumn           = column{sorted("ID", 190, 4, 6), workspace.ByID, idCell}
	organisationColumn = column{sorted("Organisation", 130, 2, 5), workspace.ByOrganisation, organisationCell}
	stateColumn        = column{sorted("State", 96, 0, 1), workspace.ByState, stateCell}
	kindColumn         = column{table.Column{Title: "Kind", Width: 220, Grow: 3, Dispensable: 3}, workspace.ByName, kindCell}
)

var layouts = map[workspace.Category]layout{
	workspace.Users: {"Users", model.KindProfile, []column{
		nameColumn,
		idColumn,
		organisationColumn,
		{sorted("Type", 120, 1, 3), workspace.ByParticipantType, (*Page).typeCell},
		{sorted("Priority", 84, 0, 4), workspace.ByPriority, (*Page).priorityCell},
		{sorted("Groups", 82, 0, 7), workspace.BySize, sizeCell},
		{table.Column{Title: "Services", Width: 124, Dispensable: 8}, workspace.ByName, servicesCell},
		{table.Column{Title: "Emergency", Width: 104, Dispensable: 2}, workspace.ByName, buttonCell},
		stateColumn,
	}},
	workspace.Groups: {"Groups", model.KindGroup, []column{
		nameColumn,
		idColumn,
		organisationColumn,
		{sorted("Members", 100, 0, 2), workspace.BySize, sizeCell},
		stateColumn,
	}},
	workspace.System: {"Service", model.KindService, []column{nameColumn, kindColumn, stateColumn}},
}

// nameCell carries the state's icon where there is no room for its column, which is the last.
func nameCell(p *Page, it item) table.Cell {
	cell := table.Cell{Text: it.Title(), Link: true, After: true}
	if !p.table.Shows(len(p.columns) - 1) {
		_, cell.Color, cell.Icon = parts.StateBadge(it.Entry)
	}
	return cell
}

func idCell(_ *Page, it item) table.Cell {
	return table.Cell{Text: parts.DescribeRef(it.Ref), Color: look.Muted}
}

func organisationCell(_ *Page, it item) table.Cell { return table.Cell{Text: it.Organisation} }

func kindCell(_ *Page, it item) table.Cell { return table.Cell{Text: it.Ref.Kind.Info().Label} }

func sizeCell(_ *Page, it item) table.Cell {
	if it.Temporary {
		return table.Cell{Text: "temporary", Color: look.Muted}
	}
	return table.Cell{Text: look.Number(it.Size)}
}

func stateCell(_ *Page, it item) (c table.Cell) {
	c.Text, c.Color, c.Icon = parts.StateBadge(it.Entry)
	return c
}

func servicesCell(_ *Page, it item) table.Cell {
	names := make([]string, len(it.about.Services))
	for i, service := range it.about.Services {
		names[i] = parts.ServiceTitle(service)
	}
	return table.Cell{Text: strings.Join(names, ", ")}
}

func buttonCell(_ *Page, it item) table.Cell {
	switch it.about.Button {
	case overview.Works:
		return table.Cell{Text: "works", Icon: theme.ConfirmIcon(), Color: theme.ColorNameSuccess}
	case overview.Partly:
		return table.Cell{Text: "in part", Icon: theme.WarningIcon(), Color: theme.ColorNameWarning}
	case overview.Dead:
		return table.Cell{Text: "fails", Icon: theme.ErrorIcon(), Color: theme.ColorNameError}
	case overview.Suspended:
		return table.Cell{Text: "off", Icon: theme.CancelIcon(), Color: look.Muted}
	}
	return table.Cell{Text: "unknown", Icon: theme.QuestionIcon(), Color: look.Muted}
}

func (p *Page) typeCell(it item) table.Cell {
	return table.Cell{Text: it.ParticipantType, Edit: p.setter(it.Entry, mark.ParticipantType)}
}

func (p *Page) priorityCell(it item) table.Cell {
	return table.Cell{Text: it.priority, Edit: p.setter(it.Entry, mark.Priority)}
}

// setter returns what edits a value of a document in place, or nil where that is not possible.
func (p *Page) setter(e workspace.Entry, m mark.Mark) func(string) error {
	field := kinds.Field(e.Ref.Kind, m)
	if field.IsZero() || e.Head == 0 || !p.Store.CanWrite() {
		return nil
	}
	return func(text string) error {
		var edit model.Edit = model.Unset{Field: field}
		if text != "" {
			if _, err := field.Row().Parse(text); err != nil {
				return err
			}
			edit = model.Set{Field: field, Value: text}
		}
		p.Store.Update(edit.String(), func(tx *workspace.Tx) error { return tx.Edit(e.Ref, edit) }, nil)
		return nil
	}
}
