package catalogue

import (
	"path"
	"slices"
	"strings"

	"mcadmin/internal/sipid"
)

// Succession is somebody taking a leaver's place in roles.
type Succession struct {
	Leaver, Successor string
	// IsContact reports whether a term is an item of a list of users who can be called.
	IsContact func(Term) bool
}

// HandOver makes the settings of roles that name the leaver, such as emergency targets, name the successor, who also becomes
// a contact where the leaver was one. What stands beside the ID, such as its name, is left to the holders from then on.
//
// Earlier is the catalogue before the leaver's retirement, or this one. What that took from a role comes back, unless it has been set since.
func (c *Catalogue) HandOver(s Succession, earlier *Catalogue) {
	were := map[string][]Term{}
	for _, role := range earlier.Roles() {
		were[nameKey(role.Name)] = role.Terms
	}
	for _, role := range c.Roles() {
		c.SetRole(Role{role.Name, s.applyTo(role.Terms, were[nameKey(role.Name)])})
	}
	for _, e := range standing[edition](c, rolesPart) {
		c.put(edition{e.ID, s.applyTo(e.Terms, earlier.Edition(e.ID))})
	}
	c.fail(earlier.Err())
}

func (s Succession) isTarget(t Term) bool { return t.Sort == Setting && sipid.Same(t.Value, s.Leaver) }

func (s Succession) applyTo(terms, earlier []Term) (replaced []Term) {
	lost := slices.DeleteFunc(slices.Clone(earlier), func(t Term) bool { return !s.isTarget(t) })
	terms = Ordered(slices.Concat(lost, terms))
	if !slices.ContainsFunc(terms, s.isTarget) {
		return terms
	}
	for _, term := range terms {
		if s.isTarget(term) {
			term.Value = s.Successor
		} else if slices.ContainsFunc(terms, func(t Term) bool { return s.isTarget(t) && t.isNamedBy(term) }) {
			continue
		}
		replaced = append(replaced, term)
	}
	for _, term := range slices.Concat(earlier, terms) {
		contact, _ := term.withIDs(s.replace)
		if contact != term && s.IsContact(term) {
			replaced = append(replaced, contact) // or the call would be refused
		}
	}
	return Ordered(replaced)
}

func (s Succession) replace(id string) string {
	if sipid.Same(id, s.Leaver) {
		return s.Successor
	}
	return id
}

// isNamedBy reports whether another setting lies in the same element as the ID that a term sets, and is no attribute of it.
func (t Term) isNamedBy(other Term) bool {
	beside := other.Kind == t.Kind && other.Path != t.Path && path.Dir(other.Path) == path.Dir(t.Path)
	return beside && other.Sort == Setting && !strings.HasPrefix(path.Base(other.Path), "@")
}
