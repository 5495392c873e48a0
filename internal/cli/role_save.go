package cli

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"mcadmin/internal/catalogue"
	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/roles"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/schema"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// roleFlags are those of `role save`.
type roleFlags struct {
	from                      string
	groups, aliases           []string
	priority, participantType string
}

func (a *app) roleSave() *cobra.Command {
	var f roleFlags
	s := spec{use: "save NAME [FIELD=VALUE...]", short: "Save a role from typed values, from a user's, or both", access: creates}
	s.examples = "role save Dispatcher allow-revoke-transmit=true Priority=200\n" +
		"role save Firefighter --from " + exampleUser + " --group sip:fire-west@example.org --member-priority 10"
	c := a.command(s, func(args []string) error {
		copied, err := a.termsFrom(f.from)
		if err != nil {
			return err
		}
		typed, err := typedTerms(args[1:])
		if err != nil {
			return err
		}
		memberships, err := f.memberships()
		if err != nil {
			return err
		}
		role := catalogue.Role{Name: strings.TrimSpace(args[0]), Terms: catalogue.Ordered(slices.Concat(copied, typed, memberships))}
		if len(role.Terms) == 0 || role.Name == "" {
			return usagef("a role needs a name, and FIELD=VALUE, --from, --group or --alias")
		}
		return a.saveRole(role)
	})
	c.Long = c.Short + "\n\nA FIELD of another service's profile is written KIND:FIELD, as in mcvideo-profile:MaxAffiliationsN2."
	c.Flags().StringVar(&f.from, "from", "", "take the permissions, participant type and priority of this `DOC`")
	c.Flags().StringSliceVar(&f.groups, "group", nil, "holders are members of the groups with these `IDS`")
	c.Flags().StringVar(&f.priority, "member-priority", "", "with this `NUMBER` as their priority there")
	c.Flags().StringVar(&f.participantType, "member-type", "", "with this `TEXT` as their participant type there")
	c.Flags().StringSliceVar(&f.aliases, "alias", nil, "holders may take the functional aliases with these `IDS`")
	return c
}

func (a *app) saveRole(role catalogue.Role) error {
	earlier, err := workspace.FromTeam(a.ctx, a.w, func(team *catalogue.Catalogue) catalogue.Role {
		found, _ := team.Role(role.Name)
		return found
	})
	if err != nil {
		return err
	}
	if err := a.w.Update(a.ctx, "Save the role "+role.Name, func(tx *workspace.Tx) error { return roles.Save(tx, role) }); err != nil {
		return err
	}
	if dropped := droppedTerms(earlier, role); dropped != nil {
		a.note("warning: This replaces the whole role %q, which no longer has: %s. `undo` takes that back.", earlier.Name, fleet.NameFew(dropped))
	}
	standing, err := roles.Drift(a.ctx, a.w, role.Name)
	if behind := standing.Count(roles.Pending); behind > 0 {
		a.note("%d of its %d holders lack the change. `mcadmin role apply %q --holders` passes it on, and keeps their exceptions.",
			behind, len(standing.Holders), role.Name)
	}
	return err
}

// droppedTerms names the fields, groups and aliases that a role had, and that its replacement lacks.
func droppedTerms(before, after catalogue.Role) (names []string) {
	lines, _ := roles.Describe(before, func(id string) string { return id }) // a role that cannot be read has no lines
	for _, line := range lines {
		if !slices.ContainsFunc(after.Terms, func(kept catalogue.Term) bool { return kept.Key() == line.Term.Key() }) {
			names = append(names, line.Label)
		}
	}
	return names
}

func (a *app) termsFrom(text string) ([]catalogue.Term, error) {
	if text == "" {
		return nil, nil
	}
	_, doc, err := a.document(text)
	if err != nil {
		return nil, err
	}
	if !fleet.IsProfile(doc.Kind()) {
		return nil, usagef("%s is no user profile", text)
	}
	return roles.Usual(doc), nil
}

func typedTerms(assignments []string) (terms []catalogue.Term, err error) {
	for _, text := range assignments {
		path, typed, _ := cutAssignment(text)
		kind, f, err := profileField(path)
		if err != nil {
			return nil, err
		}
		if !f.IsSingle() || f.Row().Identity {
			return nil, usagef("%s cannot be part of a role", f.Label())
		}
		value, err := f.Row().Parse(typed)
		if err != nil {
			return nil, err
		}
		terms = append(terms, roles.SettingTerm(kind, f, value))
	}
	return terms, nil
}

// profileField reads KIND:FIELD, or else finds the field in the first service that has it.
func profileField(path string) (model.Kind, model.Field, error) {
	candidates := kinds.InFamily(schema.Profile)
	if kind, rest, found := strings.Cut(path, ":"); found && slices.Contains(candidates, model.Kind(kind)) {
		candidates = []model.Kind{model.Kind(kind)}
		path = rest
	}
	var firstErr error
	for _, kind := range candidates {
		f, err := editable(model.TableOf(kind), path)
		if err == nil {
			return kind, f, nil
		}
		firstErr = cmp.Or(firstErr, err)
		if unknown := (*model.FieldError)(nil); !errors.As(err, &unknown) || isAmbiguous(model.TableOf(kind), path) {
			break
		}
	}
	return "", model.Field{}, firstErr
}

// isAmbiguous reports, of a path that a table has refused, whether it has a field of that name all the same.
func isAmbiguous(table *model.Table, path string) bool {
	name := path[strings.LastIndexByte(path, '/')+1:]
	return slices.ContainsFunc(table.Fields(), func(f model.Field) bool { return strings.EqualFold(f.Row().Name, name) })
}

func (f roleFlags) memberships() (terms []catalogue.Term, err error) {
	if f.groups == nil && f.priority+f.participantType != "" {
		return nil, usagef("--member-priority and --member-type need --group")
	}
	for _, typed := range f.groups {
		id, err := model.ParseID(bareID(typed))
		if err != nil {
			return nil, err
		}
		seat, err := roles.SeatTerms(id, f.priority, f.participantType)
		if err != nil {
			return nil, err
		}
		terms = append(terms, seat...)
	}
	for _, typed := range f.aliases {
		id, err := model.ParseID(typed)
		if err != nil {
			return nil, err
		}
		terms = append(terms, catalogue.Term{Sort: catalogue.Alias, ID: id})
	}
	return terms, nil
}
