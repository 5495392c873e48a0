package catalogue

import (
	"cmp"
	"slices"
	"time"

	"mcadmin/internal/sipid"
)

const idChangeElement element = "id-change"

// idChange is a renaming, or a retirement if New is empty.
type idChange struct {
	Old  string    `xml:"old,attr"`
	New  string    `xml:"new,attr,omitempty"`
	Time time.Time `xml:"time,attr"`
}

func (i idChange) key() key {
	return key{idChangeElement, sipid.Key(i.Old), i.Time.Format(time.RFC3339Nano)}
}

func (idChange) part() PartName { return idsPart }

func (i idChange) check() error {
	return cmp.Or(checkNeeded("the ID that was changed", i.Old), checkTexts(i.New), checkTime(i.Time))
}

// ChangeID gives a user, group or alias another ID in every role and holding. An empty one retires it.
// Sign-offs and requests keep the IDs of their time, which Since leads on from.
func (c *Catalogue) ChangeID(from, to string) {
	replace := func(id string) string {
		if sipid.Same(id, from) {
			return to
		}
		return id
	}
	for _, t := range standing[termFact](c, rolesPart) {
		term, void := t.withIDs(replace)
		if term != t.Term {
			c.remove(t)
		}
		if term != t.Term && !void {
			c.put(termFact{t.Role, term})
		}
	}
	for _, e := range standing[edition](c, rolesPart) {
		c.put(edition{e.ID, termsWithIDs(e.Terms, replace)})
	}
	for _, h := range standing[Holding](c, holderParts.shardOf(from)) {
		if !sipid.Same(h.User, from) {
			continue
		}
		c.remove(h)
		if to != "" {
			h.User = to
			c.put(h)
		}
	}
	c.put(idChange{from, to, c.now})
}

// idIndex finds the changes that an ID took part in.
type idIndex struct {
	from, to map[string][]idChange // by the ID's key, the earliest first
	current  map[string]string
}

func (c *Catalogue) index() *idIndex {
	if c.ids != nil {
		return c.ids
	}
	changes := standing[idChange](c, idsPart)
	slices.SortFunc(changes, func(a, b idChange) int { return cmp.Or(a.Time.Compare(b.Time), cmp.Compare(a.Old, b.Old)) })
	c.ids = &idIndex{map[string][]idChange{}, map[string][]idChange{}, map[string]string{}}
	for _, change := range changes {
		c.ids.from[sipid.Key(change.Old)] = append(c.ids.from[sipid.Key(change.Old)], change)
		if change.New != "" {
			c.ids.to[sipid.Key(change.New)] = append(c.ids.to[sipid.Key(change.New)], change)
		}
	}
	return c.ids
}

// related returns an ID, followed by those that renamings tie it to: first where it went, then where it came from.
func (c *Catalogue) related(id string) []string {
	ids := []string{id}
	add := func(other string) {
		if other != "" && !sipid.Contains(ids, other) {
			ids = append(ids, other)
		}
	}
	for i := 0; i < len(ids); i++ {
		for _, change := range c.index().from[sipid.Key(ids[i])] {
			add(change.New)
		}
	}
	for i := 0; i < len(ids); i++ {
		for _, change := range c.index().to[sipid.Key(ids[i])] {
			add(change.Old)
		}
		for _, change := range c.index().from[sipid.Key(ids[i])] {
			add(change.New)
		}
	}
	return ids
}

func (c *Catalogue) isRetired(id string) bool {
	changes := c.index().from[sipid.Key(id)]
	return len(changes) > 0 && changes[len(changes)-1].New == ""
}

// Current returns the ID under which the store holds a user or group. That is another than the catalogue's where a renaming
// was discarded or has not been pulled yet, and where a colleague wrote the old ID before hearing of the new.
func (c *Catalogue) Current(id string) string {
	index, k := c.index(), sipid.Key(id)
	if index.from[k] == nil && index.to[k] == nil {
		return id
	}
	if _, known := index.current[k]; !known {
		index.current[k] = cmp.Or(c.firstHeld(id), id)
	}
	return index.current[k]
}

func (c *Catalogue) firstHeld(id string) string {
	for _, candidate := range c.related(id) {
		held, err := c.store.Holds(candidate)
		c.fail(err)
		if held {
			return candidate
		}
		if c.isRetired(candidate) {
			break
		}
	}
	return ""
}

// Since returns the present ID of whoever had one at a time.
func (c *Catalogue) Since(id string, at time.Time) string {
	for range len(c.index().from) + len(c.index().to) {
		changes := c.index().from[sipid.Key(id)]
		next := slices.IndexFunc(changes, func(change idChange) bool { return !change.Time.Before(at) })
		if next < 0 || changes[next].New == "" {
			break
		}
		id = changes[next].New
		at = changes[next].Time
	}
	return c.Current(id)
}
