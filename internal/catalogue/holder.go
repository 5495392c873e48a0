package catalogue

import (
	"cmp"
	"slices"
	"time"

	"mcadmin/internal/sipid"
)

const holderElement element = "holder"

// Holding says that a person is meant to follow a role.
type Holding struct {
	Role string `xml:"role,attr"`
	User string `xml:"user,attr"`
	// Since orders a person's roles: where two disagree, the later holds.
	Since time.Time `xml:"since,attr"`
	// Edition is what the role gave when the person was last brought up to it.
	Edition EditionID `xml:"edition,attr"`
	// Profiles are the numbers of the push-to-talk profiles that follow it, where not all of the person's do.
	Profiles []int `xml:"profile"`
}

func (h Holding) key() key { return key{holderElement, nameKey(h.Role), sipid.Key(h.User)} }

func (h Holding) part() PartName { return holderParts.shardOf(h.User) }

func (h Holding) check() error {
	return cmp.Or(checkNeeded("a holder's role or ID", h.Role, h.User), checkTexts(string(h.Edition)), checkTime(h.Since))
}

func inOrderGiven(a, b Holding) int {
	return cmp.Or(a.Since.Compare(b.Since), cmp.Compare(a.Role, b.Role), cmp.Compare(a.User, b.User))
}

// roleNames returns the spelling of each role's name, by its key.
func (c *Catalogue) roleNames() map[string]string {
	names := map[string]string{}
	for _, r := range standing[roleFact](c, rolesPart) {
		names[nameKey(r.Name)] = r.Name
	}
	return names
}

// Holdings returns who holds which role, each person's in the order given. Nil IDs stand for everybody.
func (c *Catalogue) Holdings(users []string) []Holding {
	parts := holderParts.allShards()
	if users != nil {
		parts = c.holderPartsOf(users)
	}
	wanted := sipid.SetOf(users)
	names := c.roleNames()
	var holdings []Holding
	for _, h := range standing[Holding](c, parts...) {
		stored := h.User
		h.Role = names[nameKey(h.Role)]
		h.User = c.Current(stored)
		if h.Role == "" || users != nil && !wanted.Has(h.User) {
			continue
		}
		if _, twice := find(c, h); !twice || h.User == stored {
			holdings = append(holdings, h)
		}
	}
	slices.SortFunc(holdings, inOrderGiven)
	return holdings
}

func (c *Catalogue) holderPartsOf(users []string) (parts []PartName) {
	for _, user := range users {
		for _, id := range c.related(user) {
			if name := holderParts.shardOf(id); !slices.Contains(parts, name) {
				parts = append(parts, name)
			}
		}
	}
	return parts
}

// Holders returns the holdings of one role.
func (c *Catalogue) Holders(role string) []Holding {
	name := c.roleNames()[nameKey(role)]
	return slices.DeleteFunc(c.Holdings(nil), func(h Holding) bool { return h.Role != name })
}

// Hold notes a holding, in place of the person's earlier one of that role.
func (c *Catalogue) Hold(h Holding) {
	c.releaseStrays(h.Role, h.User)
	c.put(h)
}

// Release notes that a person no longer holds a role.
func (c *Catalogue) Release(role, user string) {
	c.releaseStrays(role, user)
	c.remove(Holding{Role: role, User: user})
}

// releaseStrays removes the holdings that count for a person under another ID.
func (c *Catalogue) releaseStrays(role, user string) {
	for _, id := range c.related(user)[1:] {
		if sipid.Same(c.Current(id), user) {
			c.remove(Holding{Role: role, User: id})
		}
	}
}

// Now returns the time that changes are stamped with.
func (c *Catalogue) Now() time.Time { return c.now }
