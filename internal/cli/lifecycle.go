package cli

import (
	"github.com/spf13/cobra"

	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

func (a *app) rename() *cobra.Command {
	var dryRun bool
	return dryRunFlag(a.command(spec{use: "rename ID NEW-ID", short: "Change the ID of a user, group or alias wherever it occurs", access: reads,
		examples: "rename " + exampleID + " sip:engine-40@example.org --dry-run"}, func(args []string) error {
		to, err := model.ParseID(bareID(args[1]))
		if err != nil {
			return err
		}
		return a.change("Change "+args[0]+" to "+to, dryRun, func(tx *workspace.Tx) error { return editing.ChangeID(tx, bareID(args[0]), to) })
	}), &dryRun)
}

func (a *app) retire() *cobra.Command {
	var dryRun bool
	return dryRunFlag(a.command(spec{use: "retire ID", short: "Delete a user, group or alias, and every reference to it", access: reads, examples: "retire " + exampleID + " --dry-run"}, func(args []string) error {
		return a.change("Retire "+args[0], dryRun, func(tx *workspace.Tx) error { return editing.ChangeID(tx, bareID(args[0]), "") })
	}), &dryRun)
}
