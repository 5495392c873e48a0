package sheets

import (
	"context"
	"errors"

	"mcadmin/internal/fleet/editing"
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
	held   map[model.Ref]string
}

func readRoles(tx *workspace.Tx) (*roles, error) {
	held, err := tx.HeldRoles()
	return &roles{byName: map[string]*role{}, held: held}, err
}

func (all *roles) named(tx *workspace.Tx, name string) (*role, error) {
	if known := all.byName[name]; known != nil {
		return known, nil
	}
	stored, err := tx.Role(name)
	if err != nil {
		return nil, err
	}
	settings, err := editing.SettingsOf(stored)
	if err != nil {
		return nil, err
	}
	all.byName[name] = &role{name: stored.Name, settings: settings}
	return all.byName[name], nil
}

// chooseRole notes the role that a document's rows give it, if any.
func (p *pass) chooseRole(ref model.Ref) {
	for _, e := range p.editsOf(p.lines[ref], roleName.kind) {
		now := p.roles.held[ref]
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

func (p *pass) noteHolders() error {
	for ref, given := range p.given {
		if err := p.tx.AssignRole(ref, given.name); err != nil {
			return err
		}
	}
	return nil
}

// roleNames returns the names of all roles, and the role cell of each profile that holds one.
func roleNames(ctx context.Context, w *workspace.Workspace) (names []string, held map[model.Ref]string, err error) {
	all, err := w.Roles(ctx)
	if err != nil {
		return nil, nil, err
	}
	held = map[model.Ref]string{}
	for _, role := range all {
		holders, err := w.RoleHolders(ctx, role.Name)
		if err != nil {
			return nil, nil, err
		}
		names = append(names, role.Name)
		for _, holder := range holders {
			held[holder.Ref] = role.Name
		}
	}
	return names, held, nil
}
