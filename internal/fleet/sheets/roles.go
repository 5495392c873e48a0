package sheets

import (
	"errors"
	"maps"
	"slices"
	"strings"

	team "mcadmin/internal/catalogue"
	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/fleet/roles"
	"mcadmin/internal/sheet"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// role is one that a row names.
type role struct {
	name     string
	settings []editing.Setting
	kinds    []model.Kind // of the profiles that it has settings for
	groups   []string
}

// roleChanges are the roles that the rows give and take.
type roleChanges struct {
	held   roles.ByUser
	byName map[string]*role      // nil for a text that names none
	named  map[model.Ref][]*role // whether they are held already or not
	given  map[model.Ref][]*role
	taken  map[string][]string // users, by role
}

func newRoleChanges(tx *workspace.Tx) (*roleChanges, error) {
	held, err := roles.HeldIn(tx)
	c := &roleChanges{held: held, byName: map[string]*role{}, taken: map[string][]string{}}
	c.named = map[model.Ref][]*role{}
	c.given = map[model.Ref][]*role{}
	return c, err
}

// find returns nil where no role has the name.
func (c *roleChanges) find(tx *workspace.Tx, name string) (*role, error) {
	if known, asked := c.byName[name]; asked {
		return known, nil
	}
	c.byName[name] = nil
	stored, err := roles.Find(tx, name)
	if errors.Is(err, workspace.ErrNotFound) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	settings, err := roles.Settings(stored)
	found := &role{name: stored.Name, settings: settings, kinds: roles.Kinds(stored)}
	for _, term := range stored.Terms {
		if term.Sort == team.Group {
			found.groups = append(found.groups, term.ID)
		}
	}
	c.byName[name] = found
	return found, err
}

// covers reports whether a profile's user holds a role for that profile.
func (c *roleChanges) covers(ref model.Ref, name string) bool {
	return slices.ContainsFunc(c.held[sipid.Key(ref.ID)], func(h team.Holding) bool {
		return h.Role == name && (h.Profiles == nil || slices.Contains(h.Profiles, ref.Index))
	})
}

// givesGroup reports whether a role that a document's rows name makes its user a member of a group.
func (c *roleChanges) givesGroup(ref model.Ref, group string) bool {
	return slices.ContainsFunc(c.named[ref], func(r *role) bool { return sipid.Contains(r.groups, group) })
}

// roleCell writes the names of a user's roles as a cell holds them.
func roleCell(names []string) string { return strings.Join(names, "; ") }

func roleTrace(name string) trace { return shortHash(foldName(name)) }

func traceRoles(names []string) (all trace) {
	for _, name := range names {
		all += roleTrace(name)
	}
	return all
}

// rolesIn cuts a cell into names. One with a comma or a semicolon stays whole where there is such a role.
func (p *pass) rolesIn(cell, separators string) (names []string, err error) {
	if cell == "" {
		return nil, nil
	}
	if whole, err := p.roles.find(p.tx, cell); whole != nil || err != nil || separators == "" {
		return []string{cell}, err
	}
	for piece := range strings.SplitSeq(cell, separators[:1]) {
		more, err := p.rolesIn(strings.TrimSpace(piece), separators[1:])
		if err != nil {
			return nil, err
		}
		names = append(names, more...)
	}
	return names, nil
}

// chooseRoles notes what a document's rows do to its user's roles. The cell is a list, and merges like any other.
func (p *pass) chooseRoles(ref model.Ref) error {
	for _, e := range p.editsOf(p.lines[ref], roleName.kind) {
		if flaw := sheet.Flaw(e.cell); flaw != "" {
			p.fault(e.place, flaw)
			continue
		}
		names, err := p.rolesIn(e.cell, "\n;,")
		if err != nil {
			return err
		}
		had := e.items.items()
		wanted := traceRoles(names).items()
		gained := slices.DeleteFunc(names, func(name string) bool { return had[roleTrace(name)] })
		lost := slices.DeleteFunc(slices.Clone(p.roles.held.Of(ref.ID)), func(name string) bool {
			return wanted[roleTrace(name)] || e.exported && !had[roleTrace(name)]
		})
		for _, name := range p.untaken(ref, e, gained, roleTrace) {
			p.give(ref, e, name)
		}
		p.take(ref, e, p.untaken(ref, e, lost, roleTrace))
	}
	return nil
}

func (p *pass) give(ref model.Ref, e edit, name string) {
	switch given := p.roles.byName[name]; {
	case given == nil && e.place.tab.IsExport() && !p.users.holds(ref.ID):
		p.warn(e.place, "the workspace has no role %q, so the user is created from the cells alone.", name)
	case given == nil:
		p.fault(e.place, "there is no role \""+name+"\".")
	case !slices.Contains(p.roles.named[ref], given):
		p.roles.named[ref] = append(p.roles.named[ref], given)
		if !p.roles.covers(ref, given.name) || !p.users.holdsDocument(ref) { // giving it again would wipe the holder's exceptions
			p.roles.given[ref] = append(p.roles.given[ref], given)
		}
	}
}

// equip gives each joiner a profile in every service that their roles have settings for.
func (p *pass) equip() error {
	for _, joiner := range p.joiners {
		for _, given := range p.roles.given[joiner] {
			for _, kind := range given.kinds {
				ref := model.Ref{Kind: kind, ID: joiner.ID, Index: 1}
				if kind == joiner.Kind || p.equipped[ref] {
					continue
				}
				p.equipped[ref] = true
				if _, err := editing.Create(p.tx, ref, model.Ref{}); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

func (p *pass) take(ref model.Ref, e edit, names []string) {
	switch {
	case len(names) == 0:
	case !e.exported && !p.options.RemoveOthers:
		p.warnOfKept(e, names)
	default:
		p.warn(e.place, "%s no longer holds %s, but keeps the settings and groups that came with it.", ref.ID, fleet.NameFew(names))
		for _, name := range names {
			p.roles.taken[name] = append(p.roles.taken[name], ref.ID)
		}
	}
}

// store notes who holds what, and gives them the rest of their roles, such as groups and aliases, in the order of each cell.
func (c *roleChanges) store(tx *workspace.Tx) error {
	for _, name := range slices.Sorted(maps.Keys(c.taken)) {
		if err := roles.Take(tx, name, c.taken[name]); err != nil {
			return err
		}
	}
	for turn := 0; ; turn++ {
		holders := map[string][]model.Ref{}
		for ref, given := range c.given {
			if turn < len(given) {
				holders[given[turn].name] = append(holders[given[turn].name], ref)
			}
		}
		if len(holders) == 0 {
			return nil
		}
		for _, name := range slices.Sorted(maps.Keys(holders)) {
			slices.SortFunc(holders[name], func(a, b model.Ref) int { return strings.Compare(a.ID, b.ID) })
			if err := roles.Complete(tx, name, holders[name]); err != nil {
				return err
			}
		}
	}
}
