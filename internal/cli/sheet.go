package cli

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"

	"github.com/spf13/cobra"

	"mcadmin/internal/files"
	"mcadmin/internal/fleet/sheets"
	"mcadmin/internal/sheet"
	"mcadmin/internal/workspace"
)

func (a *app) sheet() *cobra.Command {
	var dryRun bool
	var options sheets.SheetOptions
	in := a.command(spec{use: "import FILE", short: "Apply a roster (group, member, ...) or a user sheet (user, role, ...), wholly or not at all", access: creates,
		examples: "sheet import roster.xlsx --dry-run\nsheet import users.csv"}, func(args []string) error {
		tables, err := sheet.Read(args[0])
		if err != nil {
			return err
		}
		options.Progress = a.progress()
		return a.change("Import "+filepath.Base(args[0]), dryRun, func(tx *workspace.Tx) error { return sheets.ImportSheet(tx, args[0], tables, options) })
	})
	in.Flags().BoolVar(&options.RemoveOthers, "remove-others", false, "take out of the roster's groups the members that it does not list")
	out := a.command(spec{use: "export users|members FILE", short: "Write a user sheet or a roster, as .csv or .xlsx", access: reads, examples: "sheet export members roster.xlsx"}, func(args []string) error {
		format, err := sheet.FormatOf(args[1], sheet.CSV, sheet.XLSX)
		if err != nil || args[0] != "users" && args[0] != "members" {
			return usageError{cmp.Or(err, fmt.Errorf("there are sheets of users and of members, but none of %q", args[0]))}
		}
		return files.Write(args[1], func(file io.Writer) error {
			return sheet.Write(file, format, "", func(out sheet.Writer) error {
				if args[0] == "members" {
					return sheets.ExportMembers(a.ctx, a.w, out, a.progress())
				}
				return sheets.ExportUsers(a.ctx, a.w, out, a.progress())
			})
		})
	})
	return parent("sheet", "Import and export spreadsheets", dryRunFlag(in, &dryRun), out)
}
