package sheets

import (
	"cmp"
	"context"
	"slices"

	"mcadmin/internal/fleet"
	"mcadmin/internal/sheet"
	"mcadmin/internal/sipid"
	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// Export says what to write.
type Export struct {
	Shape Shape
	// Chosen are the profiles of a user sheet, or the groups of a roster. Nil stands for all.
	Chosen []workspace.Entry
	// Fields are the columns after those that say whom a row is about. Nil stands for all.
	Fields []*Field
	// Blank asks for a template: the headings and their drop-downs, without rows.
	Blank    bool
	Progress work.Progress

	own trace // which export this is
}

// UsualFields returns the columns of a short export.
func (s Shape) UsualFields() []*Field {
	return slices.DeleteFunc(s.Fields(), func(f *Field) bool { return !f.Usual })
}

// Write writes the sheet. Each row carries a stamp of what it holds, so that it merges when it is imported again.
func (e Export) Write(ctx context.Context, w *workspace.Workspace, out sheet.Writer) error {
	latest, err := w.LatestAction(ctx)
	if err != nil {
		return err
	}
	e.own = exportTrace(latest)
	if e.Shape == Roster {
		return e.writeRoster(ctx, w, out)
	}
	return e.writeUsers(ctx, w, out)
}

// values returns the chosen fields that are settings, each once, or else all.
func (e Export) values() (fields []*Field) {
	chosen := e.Fields
	if chosen == nil {
		chosen = e.Shape.Fields()
	}
	for _, f := range chosen {
		if f.IsValue() && !slices.ContainsFunc(fields, func(other *Field) bool { return other.Key == f.Key }) {
			fields = append(fields, f)
		}
	}
	return fields
}

// Widths of columns, in characters.
const (
	narrow = 14
	usual  = 24
	wide   = 36
)

func (f *Field) column() sheet.Column {
	column := sheet.Column{Heading: f.Heading, Width: usual}
	switch row := f.field.Row(); {
	case f.purpose == forUser || f.purpose == forGroup:
		column.Width = wide
		column.Frozen = true
	case f.purpose == forProfile:
		column.Width = narrow
		column.Number = true
	case row == nil:
	case row.IsBool():
		column.Width = narrow + len(f.Heading)/8
		column.Choices = []string{"yes", "no"}
	case row.IsList() || row.Type == model.URI:
		column.Width = wide
	case row.Type == model.Int:
		column.Width = narrow + len(f.Heading)/8
		column.Number = true
	case row.Choices != nil:
		for _, choice := range row.Choices {
			column.Choices = append(column.Choices, shown(row, choice.Value))
		}
	default:
		column.Choices = row.Suggestions
		column.Open = true
	}
	return column
}

// begin writes the headings. The keys are those of a stamp's further traces, after one for each value.
func (e Export) begin(out sheet.Writer, name string, columns []sheet.Column, values []*Field, keys ...string) (*legend, error) {
	var all []string
	for _, f := range values {
		all = append(all, f.Key)
	}
	l := legendOf(append(all, keys...))
	if !e.Blank {
		columns = append(columns, sheet.Column{Heading: l.heading(), Hidden: true})
	}
	return l, out.Table(name, columns)
}

func columnsOf(fields ...*Field) (columns []sheet.Column) {
	for _, f := range fields {
		columns = append(columns, f.column())
	}
	return columns
}

func (e Export) writeRoster(ctx context.Context, w *workspace.Workspace, out sheet.Writer) error {
	groups, err := w.List(ctx, workspace.Filter{Kind: groupKind()})
	if err != nil {
		return err
	}
	values := e.values()
	columns := columnsOf(append([]*Field{groupID, memberID}, values...)...)
	columns[0].Choices = groupChoices(groups)
	columns[0].Open = true
	legend, err := e.begin(out, "Members", columns, values, ringKey, exportKey)
	if err != nil || e.Blank {
		return err
	}
	if e.Chosen != nil {
		groups = e.Chosen
	}
	return fleet.ReadEach(ctx, w, groups, e.Progress, func(group workspace.Entry, doc *model.Document) [][]string {
		return e.rosterRows(group.Ref.ID, doc, values, legend)
	}, func(_ workspace.Entry, rows [][]string) error { return sheet.WriteRows(out, rows) })
}

// groupChoices offers each group by its name, or by its ID where the name would not tell.
func groupChoices(groups []workspace.Entry) (choices []string) {
	uses := map[string]int{}
	for _, group := range groups {
		uses[foldName(group.Name)]++
	}
	for _, group := range groups {
		if group.Head != 0 && uses[foldName(group.Name)] == 1 {
			choices = append(choices, cmp.Or(group.Name, group.Ref.ID))
		} else if group.Head != 0 {
			choices = append(choices, group.Ref.ID)
		}
	}
	return choices
}

func (e Export) rosterRows(group string, doc *model.Document, values []*Field, legend *legend) (rows [][]string) {
	seen := map[string]bool{"": true}
	var members []string
	items := slices.DeleteFunc(doc.Items(membersField()), func(item model.Node) bool {
		key := sipid.Key(item.Field.Key())
		repeated := seen[key]
		seen[key] = true
		return repeated
	})
	for _, item := range items {
		members = append(members, item.Field.Key())
	}
	ring := ringTraces(group, members)
	for i, item := range items {
		row, s := []string{group, members[i]}, stamp{subject: memberSubject(group, members[i])}
		for _, f := range values {
			cell := ""
			if value := item.Get(f.path); value.Present {
				cell = shown(f.field.Row(), value.Text)
			}
			row = append(row, cell)
			s.traces = append(s.traces, traceOf(cell))
		}
		s.traces = append(s.traces, ring[s.subject], e.own)
		rows = append(rows, append(row, legend.write(s)))
	}
	return rows
}
