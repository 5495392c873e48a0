package cli

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

func (a *app) role() *cobra.Command {
	var chosen targets
	apply := a.command(spec{use: "apply NAME", short: "Give users a role's values", access: reads, examples: "role apply Dispatcher --type Dispatcher"}, func(args []string) error {
		refs, err := chosen.refs(a)
		if err != nil {
			return err
		}
		return a.change("Apply the role "+args[0], chosen.dryRun, func(tx *workspace.Tx) error { return editing.ApplyRole(tx, args[0], refs, a.progress()) })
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
			role = editing.RoleFrom(role.Name, doc, editing.UsualRoleFields())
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
		drifted, holders, err := editing.Drift(a.ctx, a.w, roles[at])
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
