package cli

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"mcadmin/internal/catalogue"
	"mcadmin/internal/fleet/roles"
	"mcadmin/internal/workspace"
)

func (a *app) role() *cobra.Command {
	remove := spec{use: "rm NAME", short: "Forget a role; profiles stay as they are", access: reads, examples: "role rm Dispatcher"}
	return parent("role", "Keep settings, groups and aliases under a name, and find who has drifted",
		a.roleSave(), a.roleApply(), a.roleTake(), a.roleDrift(), a.roleList(), a.rolePropose(),
		a.command(remove, func(args []string) error {
			return a.w.Update(a.ctx, "Forget the role "+args[0], func(tx *workspace.Tx) error { return roles.Remove(tx, args[0]) })
		}))
}

func (a *app) roleApply() *cobra.Command {
	var chosen targets
	var holders bool
	s := spec{use: "apply NAME", short: "Give users a role, beside those that they hold", access: reads}
	s.examples = "role apply Dispatcher --type Dispatcher\nrole apply Dispatcher --holders --dry-run"
	c := a.command(s, func(args []string) error {
		if holders {
			return a.change("Pass on the changes to the role "+args[0], chosen.dryRun, func(tx *workspace.Tx) error {
				return roles.PassOn(tx, args[0], a.progress())
			})
		}
		refs, err := chosen.refs(a)
		if err != nil {
			return err
		}
		return a.change("Apply the role "+args[0], chosen.dryRun, func(tx *workspace.Tx) error {
			return roles.Give(tx, args[0], refs, a.progress())
		})
	})
	c.Flags().BoolVar(&holders, "holders", false, "bring its holders what has changed in it, and keep their exceptions")
	chosen.flags(c)
	for _, filter := range []string{"user", "all", "group", "organisation", "type", "can", "search"} {
		c.MarkFlagsMutuallyExclusive("holders", filter)
	}
	return c
}

func (a *app) roleTake() *cobra.Command {
	var chosen targets
	s := spec{use: "take NAME", short: "Note that users no longer hold a role; profiles stay as they are", access: reads}
	s.examples = "role take Dispatcher --user " + exampleID
	return chosen.flags(a.command(s, func(args []string) error {
		refs, err := chosen.refs(a)
		if err != nil {
			return err
		}
		users := make([]string, len(refs))
		for i, ref := range refs {
			users[i] = ref.ID
		}
		return a.changeTeam("Take away the role "+args[0], chosen.dryRun, func(tx *workspace.Tx) (string, error) {
			holders, err := roles.CountHolders(tx, args[0], users)
			if err != nil {
				return "", err
			}
			outcome := counted(holders, "user no longer holds ", "users no longer hold ") + args[0] + "; profiles stay as they are"
			return outcome, roles.Take(tx, args[0], users)
		})
	}))
}

// listedRole is a role as `role list` prints it.
type listedRole struct {
	Name string `json:"name"`
	// Values are by each field's path, after its kind for other services than push-to-talk.
	Values  map[string]string `json:"values"`
	Groups  []string          `json:"groups"`
	Aliases []string          `json:"aliases"`
	Holders []string          `json:"holders"`
}

func listRoles(team *catalogue.Catalogue) (listed []listedRole) {
	holders := map[string][]string{}
	for _, h := range team.Holdings(nil) {
		holders[h.Role] = append(holders[h.Role], h.User)
	}
	for _, role := range team.Roles() {
		l := listedRole{role.Name, map[string]string{}, role.IDs(catalogue.Group), role.IDs(catalogue.Alias), append([]string{}, holders[role.Name]...)}
		for _, term := range role.Terms {
			if term.Sort == catalogue.Setting {
				l.Values[strings.TrimPrefix(string(term.Kind)+":"+term.Path, string(roles.LeadKind())+":")] = term.Value
			}
		}
		listed = append(listed, l)
	}
	return listed
}

func (a *app) roleList() *cobra.Command {
	return a.command(spec{use: "list", short: "List the roles", access: reads, lists: true, examples: "role list"}, func([]string) error {
		listed, err := workspace.FromTeam(a.ctx, a.w, listRoles)
		if err != nil {
			return err
		}
		return table(a, listed, func(r listedRole) []string {
			return []string{r.Name, counted(len(r.Values), "field", "fields"), counted(len(r.Groups), "group", "groups"),
				counted(len(r.Aliases), "alias", "aliases"), counted(len(r.Holders), "holder", "holders")}
		})
	})
}

func (a *app) roleDrift() *cobra.Command {
	s := spec{use: "drift NAME", short: "List the holders of a role whose profiles differ from it", access: reads, lists: true}
	s.examples = "role drift Dispatcher"
	return a.command(s, func(args []string) error {
		standing, err := roles.Drift(a.ctx, a.w, args[0])
		if err != nil {
			return err
		}
		if a.json {
			return emit(a, standing.Drifted)
		}
		for _, d := range standing.Drifted {
			a.printChanges(d.Ref, d.Name, "drifted", nil)
			for _, c := range d.Changes {
				text := c.Label + ": " + c.After + ", where the role says " + c.Before + " (" + c.Why() + ")"
				a.say("  %s  [%s]", harmless(text, ""), c.Field.Row().Name)
			}
		}
		a.note("Drifted: %d of %s.", standing.Count(), counted(len(standing.Holders), "holder", "holders"))
		if standing.NotLoaded > 0 {
			a.note("More holders (%d) are not in this workspace.", standing.NotLoaded)
		}
		return nil
	})
}

func (a *app) rolePropose() *cobra.Command {
	var name string
	s := spec{use: "propose [NUMBER]", short: "List the users who are alike and hold no role, or make one such set a role", access: reads, lists: true}
	s.examples = "role propose\nrole propose 1 --name Firefighter"
	c := a.command(s, func(args []string) error {
		proposals, err := roles.Propose(a.ctx, a.w)
		if err != nil {
			return err
		}
		if len(args) == 0 {
			return a.printProposals(proposals)
		}
		number, err := strconv.Atoi(args[0])
		if err != nil || number < 1 || number > len(proposals) {
			return usagef("there is no proposal %q; `role propose` lists them", args[0])
		}
		chosen := proposals[number-1]
		role := catalogue.Role{Name: cmp.Or(name, chosen.Name)}
		if role.Terms, err = roles.Common(a.ctx, a.w, chosen.Users, a.progress()); err != nil {
			return err
		}
		return a.changeTeam("Make the role "+role.Name, false, func(tx *workspace.Tx) (string, error) {
			outcome := counted(len(chosen.Users), "user holds", "users hold") + " the new role " + role.Name + "; profiles stay as they are"
			return outcome, roles.Adopt(tx, role, chosen.Users)
		})
	})
	c.Flags().StringVar(&name, "name", "", "the new role's `NAME`")
	return c
}

func (a *app) printProposals(proposals []roles.Proposal) error {
	number := 0
	return table(a, proposals, func(p roles.Proposal) []string {
		number++
		return []string{strconv.Itoa(number), p.Name, counted(len(p.Users), "user", "users"), p.Examples()}
	})
}
