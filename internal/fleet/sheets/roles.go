package sheets

import (
	"context"
	"errors"
	"maps"
	"slices"

	"mcadmin/internal/fleet/editing"
	teamroles "mcadmin/internal/fleet/roles"
	"mcadmin/internal/sheet"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// role is one that a row names.
type role struct {
	name     string
	settings []editing.Setting
}

// roles are those that the rows have named so far, and who holds which.
type roles struct {
	byName map[string]*role
	held   teamroles.ByUser
}

func readRoles(tx *workspace.Tx) (*roles, error) {
	held, err := teamroles.HeldIn(tx)
	return &roles{byName: map[string]*role{}, held: held}, err
}

func (all *roles) named(tx *workspace.Tx, name string) (*role, error) {
	if known := all.byName[name]; known != nil {
		return known, nil
	}
	stored, err := teamroles.Find(tx, name)
	if err != nil {
		return nil, err
	}
	settings, err := teamroles.Settings(stored)
	if err != nil {
		return nil, err
	}
	all.byName[name] = &role{name: stored.Name, settings: settings}
	return all.byName[name], nil
}

// chooseRole notes the role that a document's rows give it, if any.
func (p *pass) chooseRole(ref model.Ref) {
	for _, e := range p.editsOf(p.lines[ref], roleName.kind) {
		now := p.roles.held.Latest(ref.ID)
		given, err := p.roles.named(p.tx, e.cell)
		switch {
		case e.exported && sameName(e.cell, now):
		case e.cell == "":
			p.warn(e.place, "the cell was emptied, which takes no role away.")
		case sheet.Flaw(e.cell) != "":
			p.fault(e.place, sheet.Flaw(e.cell))
		case errors.Is(err, workspace.ErrNotFound) && e.place.tab.IsExport() && !e.exported && !p.users.holds(ref.ID):
			p.warn(e.place, "the workspace has no role %q, so the user is created from the cells alone.", e.cell)
		case err != nil:
			p.fault(e.place, why(err))
		case now == "" || p.overrules(e, p.title(ref), now): // a colleague's workspace need not know who holds a role
			p.given[ref] = given
		}
	}
}

// noteHolders also gives them the rest of their roles, such as groups and aliases.
func (p *pass) noteHolders() error {
	holders := map[string][]model.Ref{}
	for ref, given := range p.given {
		holders[given.name] = append(holders[given.name], ref)
	}
	for _, name := range slices.Sorted(maps.Keys(holders)) {
		if err := teamroles.Complete(p.tx, name, holders[name]); err != nil {
			return err
		}
	}
	return nil
}

// roleNames returns the names of all roles, and who holds which.
func roleNames(ctx context.Context, w *workspace.Workspace) (names []string, held teamroles.ByUser, err error) {
	if names, err = teamroles.Names(ctx, w); err == nil {
		held, err = teamroles.Held(ctx, w)
	}
	return names, held, err
}
