package cli

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"mcadmin/internal/fleet"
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
	entries = slices.DeleteFunc(entries, func(e workspace.Entry) bool { return e.Head == 0 || t.ids != nil && !slices.Contains(t.ids, e.Ref.ID) })
	for _, id := range t.ids {
		if err == nil && !slices.ContainsFunc(entries, func(e workspace.Entry) bool { return e.Ref.ID == id }) {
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
			return a.change(fmt.Sprintf("%s, for %d users", together(edits), len(refs)), chosen.dryRun, func(tx *workspace.Tx) error { return fleet.EditAll(tx, refs, edits, a.progress()) })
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

func (a *app) role() *cobra.Command {
	var chosen targets
	apply := a.command(spec{use: "apply NAME", short: "Give users a role's values", access: reads, examples: "role apply Dispatcher --type Dispatcher"}, func(args []string) error {
		refs, err := chosen.refs(a)
		if err != nil {
			return err
		}
		return a.change("Apply the role "+args[0], chosen.dryRun, func(tx *workspace.Tx) error { return fleet.ApplyRole(tx, args[0], refs, a.progress()) })
	})
	list := a.command(spec{use: "list", short: "List the roles", access: reads, lists: true, examples: "role list"}, func([]string) error {
		roles, err := a.w.Roles(a.ctx)
		return errors.Join(err, table(a, roles, func(r workspace.Role) []string { return []string{r.Name, strconv.Itoa(len(r.Values)) + " fields"} }))
	})
	remove := a.command(spec{use: "rm NAME", short: "Forget a role; profiles stay as they are", access: reads, examples: "role rm Dispatcher"}, func(args []string) error {
		return a.w.Update(a.ctx, "", func(tx *workspace.Tx) error { return tx.DeleteRole(args[0]) })
	})
	return parent("role", "Keep sets of values under a name, and find who has drifted", a.roleSave(), chosen.flags(apply), a.roleDrift(), list, remove)
}

func (a *app) roleSave() *cobra.Command {
	var from string
	c := a.command(spec{use: "save NAME [FIELD=VALUE...]", short: "Save a role from typed values, from a user's, or both", access: creates,
		examples: "role save Dispatcher allow-revoke-transmit=true Priority=200\nrole save Firefighter --from " + exampleUser}, func(args []string) error {
		role := workspace.Role{Name: strings.TrimSpace(args[0]), Values: map[string]string{}}
		if from != "" {
			_, doc, err := a.document(from)
			if err != nil {
				return err
			}
			role = fleet.RoleFrom(role.Name, doc, fleet.UsualRoleFields())
		}
		for _, text := range args[1:] {
			path, typed, _ := cutAssignment(text)
			f, err := editable(model.TableOf(model.KindProfile), path)
			if err == nil && (!f.IsSingle() || f.Row().Identity) {
				err = usagef("%s cannot be part of a role", f.Label())
			}
			if err == nil {
				role.Values[f.String()], err = f.Row().Parse(typed)
			}
			if err != nil {
				return err
			}
		}
		if len(role.Values) == 0 || role.Name == "" {
			return usagef("a role needs a name, and FIELD=VALUE or --from")
		}
		return a.w.Update(a.ctx, "", func(tx *workspace.Tx) error { return tx.SaveRole(role) })
	})
	c.Flags().StringVar(&from, "from", "", "take the permissions, participant type and priority of this `DOC`")
	return c
}

func (a *app) roleDrift() *cobra.Command {
	return a.command(spec{use: "drift NAME", short: "List the holders of a role whose profiles differ from it", access: reads, lists: true, examples: "role drift Dispatcher"}, func(args []string) error {
		roles, err := a.w.Roles(a.ctx)
		at := slices.IndexFunc(roles, func(r workspace.Role) bool { return strings.EqualFold(r.Name, args[0]) })
		if err != nil || at < 0 {
			return cmp.Or(err, fmt.Errorf("the role %q: %w", args[0], workspace.ErrNotFound))
		}
		drifted, holders, err := fleet.Drift(a.ctx, a.w, roles[at])
		if err != nil || a.json {
			return errors.Join(err, emit(a, drifted))
		}
		for _, d := range drifted {
			a.printChanges(d.Ref, d.Name, "drifted", d.Changes)
		}
		a.note("%d of %d have drifted.", len(drifted), holders)
		return nil
	})
}

func (a *app) rename() *cobra.Command {
	var dryRun bool
	return dryRunFlag(a.command(spec{use: "rename ID NEW-ID", short: "Change the ID of a user, group or alias wherever it occurs", access: reads,
		examples: "rename " + exampleID + " sip:engine-40@example.org --dry-run"}, func(args []string) error {
		to, err := model.ParseID(bareID(args[1]))
		if err != nil {
			return err
		}
		return a.change("Change "+args[0]+" to "+to, dryRun, func(tx *workspace.Tx) error { return fleet.ChangeID(tx, bareID(args[0]), to) })
	}), &dryRun)
}

func (a *app) retire() *cobra.Command {
	var dryRun bool
	return dryRunFlag(a.command(spec{use: "retire ID", short: "Delete a user, group or alias, and every reference to it", access: reads, examples: "retire " + exampleID + " --dry-run"}, func(args []string) error {
		return a.change("Retire "+args[0], dryRun, func(tx *workspace.Tx) error { return fleet.ChangeID(tx, bareID(args[0]), "") })
	}), &dryRun)
}
