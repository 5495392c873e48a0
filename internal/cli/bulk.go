package cli

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// targets is the flags that choose the profiles to change.
type targets struct {
	selection
	ids    []string
	all    bool
	dryRun bool
}

func (t *targets) flags(c *cobra.Command) *cobra.Command {
	c.Flags().StringSliceVar(&t.ids, "user", nil, "only the users with these `IDS`")
	c.Flags().BoolVar(&t.all, "all", false, "every user")
	return dryRunFlag(t.selection.flags(c), &t.dryRun)
}

func (t *targets) refs(a *app) ([]model.Ref, error) {
	if !t.all && !t.narrows() && t.filter.Text == "" && t.ids == nil {
		return nil, usagef("choose users with --group, --organisation, --type, --can, --search or --user, or say --all")
	}
	filter, err := t.users(a)
	if err != nil {
		return nil, err
	}
	entries, err := a.w.List(a.ctx, filter)
	wanted, found := sipid.SetOf(t.ids), sipid.Set{}
	entries = slices.DeleteFunc(entries, func(e workspace.Entry) bool { return e.Head == 0 || t.ids != nil && !wanted.Has(e.Ref.ID) })
	for _, e := range entries {
		found.Add(e.Ref.ID)
	}
	for _, id := range t.ids {
		if err == nil && !found.Has(id) {
			err = fmt.Errorf("%s: %w", id, workspace.ErrNotFound)
		}
	}
	if err == nil && len(entries) == 0 {
		err = errors.New("no user matches")
	}
	return workspace.Refs(entries), err
}

func (a *app) bulk() *cobra.Command {
	profiles := func() *model.Table { return model.TableOf(model.KindProfile) } // compiled only when it is needed
	many := func(use, short, example string, build func(args []string) ([]model.Edit, error)) *cobra.Command {
		var chosen targets
		return chosen.flags(a.command(spec{use: use, short: short, access: reads, examples: "bulk " + example}, func(args []string) error {
			edits, err := build(args)
			if err != nil {
				return err
			}
			refs, err := chosen.refs(a)
			if err != nil {
				return err
			}
			return a.change(fmt.Sprintf("%s, for %d users", together(edits), len(refs)), chosen.dryRun, func(tx *workspace.Tx) error { return editing.EditAll(tx, refs, edits, a.progress()) })
		}))
	}
	return parent("bulk", "Change many users at once, as one step to undo",
		many("set FIELD=VALUE...", "Give fields values", "set allow-adhoc-group-call=true --organisation 'County Fire' --dry-run",
			func(args []string) ([]model.Edit, error) { return assignments(profiles(), args) }),
		many("unset FIELD...", "Remove fields", "unset allow-regroup --type Dispatcher",
			func(args []string) ([]model.Edit, error) { return removals(profiles(), args) }),
		many("add LIST ID...", "Add to a list", "add OnNetwork/MCPTTGroupInfo sip:harbour@example.org --search marine", func(args []string) ([]model.Edit, error) {
			list, err := editable(profiles(), args[0])
			return []model.Edit{model.AddAll{List: list, IDs: args[1:]}}, err
		}),
		many("remove LIST ID...", "Take items out of a list", "remove FunctionalAliasList sip:commander@roles.example.org --all", func(args []string) ([]model.Edit, error) {
			list, err := editable(profiles(), args[0])
			return []model.Edit{model.Remove{List: list, IDs: args[1:]}}, err
		}))
}
