package cli

import (
	"errors"

	"github.com/spf13/cobra"

	"mcadmin/internal/exchange"
	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

func (a *app) rename() *cobra.Command {
	var dryRun bool
	s := spec{use: "rename ID NEW-ID", short: "Change the ID of a user, group or alias wherever it occurs", access: reads,
		examples: "rename " + exampleID + " sip:engine-40@example.org --dry-run"}
	return dryRunFlag(a.command(s, func(args []string) error {
		to, err := model.ParseID(bareID(args[1]))
		if err != nil {
			return err
		}
		return a.change("Change "+args[0]+" to "+to, dryRun, func(tx *workspace.Tx) error { return editing.ChangeID(tx, bareID(args[0]), to) })
	}), &dryRun)
}

func (a *app) retire() *cobra.Command {
	var dryRun bool
	var successor string
	s := spec{use: "retire ID", short: "Delete a user, group or alias, and every reference to it", access: reads,
		examples: "retire " + exampleID + " --dry-run\nretire sip:fire-control-1@example.org --successor sip:fire-control-2@example.org"}
	c := a.command(s, func(args []string) error {
		return a.change("Retire "+args[0], dryRun, func(tx *workspace.Tx) error { return editing.Retire(tx, bareID(args[0]), bareID(successor)) })
	})
	c.Flags().StringVar(&successor, "successor", "", "the `ID` that takes their place as an emergency or forwarding target")
	return dryRunFlag(c, &dryRun)
}

func (a *app) suspend() *cobra.Command {
	return a.switching(false, spec{use: "suspend ID", short: "Disable every profile of a person, in every service",
		examples: "suspend " + exampleID + " --push"})
}

func (a *app) resume() *cobra.Command {
	return a.switching(true, spec{use: "resume ID", short: "Enable every profile of a person, in every service", examples: "resume " + exampleID})
}

func (a *app) switching(edit editing.Enabling, s spec) *cobra.Command {
	var dryRun, push bool
	s.access = reads
	c := a.command(s, func(args []string) error {
		id := bareID(args[0])
		if dryRun && push {
			return usagef("--dry-run changes nothing, so it does not go with --push")
		}
		what := edit.String() + " " + id
		err := a.change(what, dryRun, func(tx *workspace.Tx) error { return edit.For(tx, id) })
		if !push || err != nil && !errors.Is(err, workspace.ErrNotFound) { // the server may have one whom the drafts lack
			return err
		}
		return a.pushAhead(id, edit, what)
	})
	c.Flags().BoolVar(&push, "push", false, "push this at once, and nothing else of any draft")
	return dryRunFlag(c, &dryRun)
}

func (a *app) pushAhead(id string, edit editing.Enabling, what string) error {
	ids, err := editing.PersonIDs(fleet.SourceOf(a.ctx, a.w), id)
	if err != nil {
		return err
	}
	return a.exchanging(func(s *exchange.Session) ([]exchange.Outcome, error) {
		return s.PushAhead(a.ctx, ids, edit, what)
	})
}
