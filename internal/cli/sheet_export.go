package cli

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"mcadmin/internal/fleet/sheets"
	"mcadmin/internal/sheet"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
)

const columnUsage = "write the column for this `FIELD`; may be repeated"

func (a *app) exportSheet() *cobra.Command {
	var chosen targets
	var columns []string
	var short bool
	c := a.command(spec{
		use: "export users|members FILE", short: "Write a user sheet or a roster, as .csv or .xlsx, that merges when it comes back",
		access:   reads,
		examples: "sheet export members roster.xlsx\nsheet export users fire.xlsx --organisation 'County Fire' --short --column allow-regroup",
	}, func(args []string) error {
		export, err := sheetOf(args[0], short, columns)
		if err != nil {
			return err
		}
		if export.Chosen, err = a.chosenForSheet(export.Shape, &chosen); err != nil {
			return err
		}
		return a.writeExport(args[1], export)
	})
	c.Flags().StringSliceVar(&chosen.ids, "user", nil, "only the users with these `IDS`")
	c.Flags().StringArrayVar(&columns, "column", nil, columnUsage)
	c.Flags().BoolVar(&short, "short", false, "write the usual few columns, and not all")
	return chosen.selection.flags(c)
}

func (a *app) sheetTemplate() *cobra.Command {
	var columns []string
	c := a.command(spec{
		use: "template users|members FILE", short: "Write a blank user sheet or roster to fill in", access: creates,
		examples: "sheet template users new-staff.xlsx",
	}, func(args []string) error {
		export, err := sheetOf(args[0], true, columns)
		if err != nil {
			return err
		}
		export.Blank = true
		return a.writeExport(args[1], export)
	})
	c.Flags().StringArrayVar(&columns, "column", nil, columnUsage)
	return c
}

func sheetOf(what string, short bool, columns []string) (export sheets.Export, err error) {
	switch what {
	case "users":
		export.Shape = sheets.UserSheet
	case "members":
		export.Shape = sheets.Roster
	default:
		return export, usagef("there are sheets of users and of members, but none of %q", what)
	}
	if short {
		export.Fields = export.Shape.UsualFields()
	}
	for _, name := range columns {
		field, err := export.Shape.FindField(name)
		if err != nil {
			return export, usagef("--column %q: %w", name, err)
		}
		export.Fields = append(export.Fields, field)
	}
	return export, nil
}

// chosenForSheet returns the profiles or the groups that some flags choose, or nil for all.
func (a *app) chosenForSheet(shape sheets.Shape, chosen *targets) ([]workspace.Entry, error) {
	if !chosen.narrows() && chosen.filter.Text == "" && chosen.ids == nil {
		return nil, nil
	}
	if shape == sheets.Roster {
		return a.chosenGroups(chosen)
	}
	refs, err := chosen.refs(a)
	entries := make([]workspace.Entry, len(refs))
	for i, ref := range refs {
		entries[i].Ref = ref
	}
	return entries, err
}

func (a *app) chosenGroups(chosen *targets) ([]workspace.Entry, error) {
	if chosen.ids != nil || chosen.permission != "" || chosen.filter.ParticipantType != "" {
		return nil, usagef("a roster lists whole groups; choose them with --group, --organisation or --search")
	}
	chosen.filter.Category = workspace.Groups
	groups, err := a.w.List(a.ctx, chosen.filter)
	if id := bareID(chosen.group); err == nil && id != "" {
		groups = slices.DeleteFunc(groups, func(e workspace.Entry) bool { return !sipid.Same(e.Ref.ID, id) })
		if len(groups) == 0 {
			return nil, fmt.Errorf("%s: %w", id, workspace.ErrNotFound)
		}
	}
	if err == nil && len(groups) == 0 {
		return nil, errors.New("no group matches")
	}
	return groups, err
}

func (a *app) writeExport(path string, export sheets.Export) error {
	export.Progress = a.progress()
	return writeSheet(path, []sheet.Format{sheet.CSV, sheet.XLSX}, func(out sheet.Writer) error { return export.Write(a.ctx, a.w, out) })
}
