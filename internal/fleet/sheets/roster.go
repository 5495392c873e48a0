package sheets

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"strings"

	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/sheet"
	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// memberPaths returns the paths, from a member, of its values, with name and priority first.
func memberPaths() []string {
	paths := []string{"display-name", "user-priority"}
	for _, row := range fleet.GroupField(fleet.PathMembers).Row().Children {
		if row.IsContainer() {
			paths = append(paths, row.Name+"/@uri")
		} else if !row.Attribute && !slices.Contains(paths, row.Name) {
			paths = append(paths, row.Name)
		}
	}
	return paths
}

func (r *reading) roster() error {
	groupAt, memberAt, list := columnOf(r.header, groupHeadings...), columnOf(r.header, memberHeadings...), fleet.GroupField(fleet.PathMembers)
	var fields []model.Field
	paths := map[*model.Row]string{}
	for _, path := range memberPaths() {
		fields, paths[list.At(path).Row()] = append(fields, list.At(path)), path
	}
	columns := r.columns(func(heading string) (model.Field, error) {
		return fieldNamed(heading, fields, func(f model.Field) string { return strings.TrimSuffix(paths[f.Row()], "/@uri") })
	}, groupAt, memberAt)
	rosters, err := r.rostersByGroup(groupAt, memberAt)
	if err != nil {
		return err
	}
	var t editing.MembershipChanges
	var faults faultList
	refs := slices.SortedFunc(maps.Keys(rosters), func(a, b model.Ref) int { return strings.Compare(a.ID, b.ID) })
	err = r.tx.EditEach(refs, r.options.Progress, func(ref model.Ref, doc *model.Document) error {
		rows := rosters[ref]
		return t.Watch(ref, doc, func() error {
			present := fleet.SetOf(doc.Keys(list))
			var joining []string
			for _, id := range slices.SortedFunc(maps.Keys(rows), func(a, b string) int { return rows[a].Number - rows[b].Number }) {
				if _, err := model.ParseID(id); err != nil && !present[id] {
					faults.add(rows[id], memberAt, why(&model.Row{}, id, err))
				} else if !present[id] {
					joining = append(joining, id)
				}
			}
			err := doc.Apply(model.AddAll{List: list, IDs: joining})
			var others []string
			done := map[string]bool{}
			for _, item := range doc.Items(list) {
				row, listed := rows[item.Field.Key()]
				if !listed && r.options.RemoveOthers {
					others = append(others, item.Field.Key())
				}
				if done[item.Field.Key()] {
					continue // a repeated member; the row is about the first
				}
				done[item.Field.Key()] = true
				for column, f := range columns {
					if value, changes, bad := cellValue(f.Row(), row.Cell(column), item.Get(paths[f.Row()]).Text); bad != nil {
						faults.add(row, column, why(f.Row(), row.Cell(column), bad))
					} else if changes {
						err = errors.Join(err, item.Set(paths[f.Row()], value))
					}
				}
			}
			return errors.Join(err, editing.RemovePresent(doc, list, others))
		})
	})
	if err = cmp.Or(r.take(&faults), err); err != nil {
		return err
	}
	return t.Follow(r.tx, model.KindGroup)
}

// rostersByGroup sorts the rows by group and member. A group may be given by its name, where no other has that.
func (r *reading) rostersByGroup(groupAt, memberAt int) (map[model.Ref]map[string]sheet.Row, error) {
	groups, err := r.tx.Facts(workspace.Filter{Category: workspace.Groups})
	byID, byName := map[string]*workspace.Facts{}, map[string][]*workspace.Facts{}
	for _, group := range groups {
		byID[group.Ref.ID], byName[strings.ToLower(group.Title())] = group, append(byName[strings.ToLower(group.Title())], group)
	}
	rosters := map[model.Ref]map[string]sheet.Row{}
	for _, row := range r.rows {
		group, member := byID[row.Cell(groupAt)], row.Cell(memberAt)
		if named := byName[strings.ToLower(row.Cell(groupAt))]; group == nil && len(named) == 1 {
			group = named[0]
		}
		switch {
		case group == nil:
			if id := r.id(row, groupAt); id != "" {
				r.fault(row, groupAt, "the group "+id+" is not in the workspace; pull or create it first.")
			}
		case member == "":
			r.id(row, memberAt)
		default:
			if rosters[group.Ref] == nil {
				rosters[group.Ref] = map[string]sheet.Row{}
			}
			if first, again := rosters[group.Ref][member]; again {
				row = r.repeats(first, row, groupAt)
			}
			rosters[group.Ref][member] = row
		}
	}
	return rosters, err
}

// ExportMembers writes a roster of every group.
func ExportMembers(ctx context.Context, w *workspace.Workspace, out sheet.Writer, progress work.Progress) error {
	groups, err := w.List(ctx, workspace.Filter{Category: workspace.Groups})
	list, paths, header := fleet.GroupField(fleet.PathMembers), memberPaths(), []string{"group", "member", "name", "priority"}
	for _, path := range paths[2:] {
		header = append(header, list.At(path).Row().Label)
	}
	if err = errors.Join(err, out.Sheet("Members", header)); err != nil {
		return err
	}
	return fleet.ReadEach(ctx, w, groups, progress, func(group workspace.Entry, doc *model.Document) (rows [][]string) {
		seen := map[string]bool{"": true}
		for _, item := range doc.Items(list) {
			row := []string{group.Ref.ID, item.Field.Key()}
			for _, path := range paths {
				if value := item.Get(path); value.Present && !seen[item.Field.Key()] {
					row = append(row, exported(list.At(path).Row(), value.Text))
				} else {
					row = append(row, "")
				}
			}
			seen[item.Field.Key()] = true
			if row[1] != "" {
				rows = append(rows, row)
			}
		}
		return rows
	}, func(_ workspace.Entry, rows [][]string) error { return sheet.WriteRows(out, rows) })
}
