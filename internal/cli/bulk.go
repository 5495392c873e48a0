package cli

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/spf13/cobra"

	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/kinds"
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

func (t *targets) refs(a *app) ([]model.Ref, error) { return t.refsOf(a, t.filter.Kind) }

// refsOf returns the chosen users' documents of some kinds, where "" is the kind that the filters suggest.
func (t *targets) refsOf(a *app, wanted ...model.Kind) ([]model.Ref, error) {
	if !t.all && !t.narrows() && t.filter.Text == "" && t.ids == nil {
		return nil, usagef("choose users with --group, --organisation, --type, --can, --search or --user, or say --all")
	}
	people := fleet.NewSnapshot(fleet.SourceOf(a.ctx, a.w))
	if err := people.LoadPeople(t.ids); err != nil {
		return nil, err
	}
	named := sipid.Set{}
	for _, id := range t.ids {
		maps.Copy(named, sipid.SetOf(people.Person(id)))
	}
	var refs []model.Ref
	found := sipid.Set{}
	for _, kind := range wanted {
		chosen := t.selection
		chosen.filter.Kind = kind
		filter, err := chosen.users(a)
		if err != nil {
			return nil, err
		}
		entries, err := a.w.List(a.ctx, filter)
		if err != nil {
			return nil, err
		}
		for _, e := range entries {
			if e.Head != 0 && (t.ids == nil || named.Has(e.Ref.ID)) {
				refs = append(refs, e.Ref)
				found.Add(e.Ref.ID)
			}
		}
	}
	for _, id := range t.ids {
		if !slices.ContainsFunc(people.Person(id), found.Has) {
			return nil, fmt.Errorf("%s: %w", id, workspace.ErrNotFound)
		}
	}
	if refs == nil {
		return nil, errors.New("no user matches")
	}
	return refs, nil
}

// bulkEdits reads a bulk command's arguments as edits of one kind of document.
type bulkEdits func(table *model.Table, args []string) ([]model.Edit, error)

// fitting returns those of some kinds that have the fields which the arguments name, with the edits of each.
// If none has, the error is the first kind's.
func (read bulkEdits) fitting(candidates []model.Kind, args []string) (fit []model.Kind, edits map[model.Kind][]model.Edit, err error) {
	edits = map[model.Kind][]model.Edit{}
	for _, kind := range candidates {
		ofKind, kindErr := read(model.TableOf(kind), args)
		if kindErr == nil {
			fit = append(fit, kind)
			edits[kind] = ofKind
		}
		if fit == nil && namesAField(model.TableOf(kind), args[0]) {
			return nil, nil, kindErr // it was meant for this kind, so no other may be changed in its place
		}
		err = cmp.Or(err, kindErr)
	}
	if fit == nil {
		return nil, nil, err
	}
	return fit, edits, nil
}

// namesAField reports whether a path, which may be followed by a value, fits a table or is the name of several of its rows.
func namesAField(table *model.Table, argument string) bool {
	path, _, _ := cutAssignment(argument)
	named := func(f model.Field) bool { return path == f.Row().Name }
	_, err := table.Field(path)
	return err == nil || slices.ContainsFunc(table.Fields(), named)
}

const everyKind = "all"

// userKinds returns the kinds that the flag --kind leaves a bulk command to choose from: the profiles first.
func userKinds(flag string) ([]model.Kind, error) {
	all := slices.DeleteFunc(workspace.UserKinds(), func(kind model.Kind) bool { return !kinds.Checked(kind) })
	switch {
	case flag == "" || flag == everyKind:
		return all, nil
	case slices.Contains(all, model.Kind(flag)):
		return []model.Kind{model.Kind(flag)}, nil
	}
	return nil, usagef("%q is no kind of a user's document: use one of %s, or %s", flag, kindNames(all), everyKind)
}

func (a *app) editMany(chosen *targets, kind string, read bulkEdits, args []string) error {
	candidates, err := userKinds(kind)
	if err != nil {
		return err
	}
	fit, edits, err := read.fitting(candidates, args)
	if err != nil {
		return err
	}
	passedOver := fit[1:]
	if kind == everyKind {
		passedOver = nil
	}
	fit = fit[:len(fit)-len(passedOver)]
	refs, err := chosen.refsOf(a, fit...)
	if err != nil {
		return err
	}
	if others, err := chosen.refsOf(a, passedOver...); err == nil {
		a.note("This is for the kind %s. %d documents of other services stay as they are; --kind %s changes those too.", fit[0], len(others), everyKind)
	}
	for _, kind := range fit {
		if edits[kind], err = editing.WithNames(a.ctx, a.w, edits[kind]); err != nil {
			return err
		}
	}
	what := fmt.Sprintf("%s, for %s", together(edits[fit[0]]), counted(len(refs), "user", "users"))
	return a.change(what, chosen.dryRun, func(tx *workspace.Tx) error {
		for _, kind := range fit {
			ofKind := slices.DeleteFunc(slices.Clone(refs), func(ref model.Ref) bool { return ref.Kind != kind })
			if err := editing.EditAll(tx, ofKind, edits[kind], a.progress()); err != nil {
				return err
			}
		}
		return nil
	})
}

func (a *app) bulk() *cobra.Command {
	many := func(use, short, example string, read bulkEdits) *cobra.Command {
		var chosen targets
		var kind string
		c := chosen.flags(a.command(spec{use: use, short: short, access: reads, examples: "bulk " + example}, func(args []string) error {
			return a.editMany(&chosen, kind, read, args)
		}))
		c.Flags().StringVar(&kind, "kind", "", "the `KIND` of the users' documents, or all (default: the first that has the fields)")
		return c
	}
	return parent("bulk", "Change many users at once, as one step to undo",
		many("set FIELD=VALUE...", "Give fields values", "set allow-adhoc-group-call=true --organisation 'County Fire' --dry-run",
			func(table *model.Table, args []string) ([]model.Edit, error) { return assignments(table, args) }),
		many("unset FIELD...", "Remove fields", "unset allow-regroup --type Dispatcher",
			func(table *model.Table, args []string) ([]model.Edit, error) { return removals(table, args) }),
		many("add LIST ID...", "Add to a list", "add OnNetwork/MCPTTGroupInfo sip:harbour@example.org --search marine",
			func(table *model.Table, args []string) ([]model.Edit, error) {
				list, err := editable(table, args[0])
				return []model.Edit{model.AddAll{List: list, IDs: args[1:]}}, err
			}),
		many("remove LIST ID...", "Take items out of a list", "remove FunctionalAliasList sip:commander@roles.example.org --all",
			func(table *model.Table, args []string) ([]model.Edit, error) {
				list, err := editable(table, args[0])
				return []model.Edit{model.Remove{List: list, IDs: args[1:]}}, err
			}))
}
