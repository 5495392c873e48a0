// Package catalogue holds what a team knows beyond the standard: roles and their holders, named places, sign-offs and requests.
//
// The catalogue is a set of small facts, each under its own key and stamped with when it was last written. Removing one only
// marks it. Merging keeps the later stamp for each key, so it is repeatable, independent of order, and loses no key.
package catalogue

import (
	"cmp"
	"errors"
	"fmt"
	"hash/fnv"
	"maps"
	"strings"
	"time"

	"mcadmin/internal/sipid"
	"mcadmin/internal/xmlscan"
)

// element is the name under which the file holds one sort of fact.
type element string

// key tells facts apart. One lies in the same part wherever it is.
type key struct {
	element       element
	subject, item string
}

func (k key) compare(other key) int {
	return cmp.Or(cmp.Compare(k.element, other.element), cmp.Compare(k.subject, other.subject), cmp.Compare(k.item, other.item))
}

// fact is a value that never changes once it is in a part.
type fact interface {
	key() key
	part() PartName
	check() error
}

// entry is a fact with the stamp of its latest change.
type entry struct {
	fact    fact
	time    time.Time
	author  string
	removed bool
}

// PartName names a piece of the catalogue that is stored by itself, so that a small change stays small in a large fleet.
type PartName string

const (
	rolesPart    PartName = "roles"
	placesPart   PartName = "places"
	requestsPart PartName = "requests"
	idsPart      PartName = "ids"
	// These two are each spread over several parts.
	holderParts  PartName = "holders"
	signOffParts PartName = "sign-offs"
)

const shards = 32

func (p PartName) shard(n uint32) PartName { return PartName(fmt.Sprintf("%s-%d", p, n)) }

func (p PartName) shardOf(id string) PartName {
	sum := fnv.New32a()
	sum.Write([]byte(sipid.Key(id)))
	return p.shard(sum.Sum32() % shards)
}

func (p PartName) allShards() []PartName {
	names := make([]PartName, shards)
	for n := range names {
		names[n] = p.shard(uint32(n))
	}
	return names
}

// Part is some entries. One that a Store has given out is never changed, so it can be shared.
type Part struct {
	entries map[key]entry
	// imports counts the files that were merged in, which tells their entries from those written here.
	imports int
}

func (p *Part) clone() *Part {
	entries := make(map[key]entry, len(p.entries))
	maps.Copy(entries, p.entries)
	return &Part{entries, p.imports}
}

// Store is where a catalogue is kept.
type Store interface {
	// Part returns a part, or nil if it was never stored.
	Part(PartName) (*Part, error)
	// Holds reports whether there is a user or a group with an ID.
	Holds(id string) (bool, error)
}

// Catalogue reads parts from a store as they are needed, and keeps changes to itself until they are asked for.
// It is not safe for concurrent use.
type Catalogue struct {
	store   Store
	author  string
	now     time.Time
	parts   map[PartName]*Part
	changed map[PartName]*Part
	ids     *idIndex
	err     error
}

// Open returns the catalogue of a store. What is written gets an author and a time.
func Open(store Store, author string, now time.Time) *Catalogue {
	return &Catalogue{
		store:   store,
		author:  author,
		now:     now.UTC().Truncate(time.Millisecond),
		parts:   map[PartName]*Part{},
		changed: map[PartName]*Part{},
	}
}

// Err returns the first failure to read the store or to write a fact. After one, no answer or change counts.
func (c *Catalogue) Err() error { return c.err }

// Changed returns the parts that have to be stored.
func (c *Catalogue) Changed() map[PartName]*Part { return c.changed }

func (c *Catalogue) fail(err error) { c.err = cmp.Or(c.err, err) }

func (c *Catalogue) part(name PartName) *Part {
	if c.parts[name] == nil {
		part, err := c.store.Part(name)
		c.fail(err)
		c.parts[name] = cmp.Or(part, &Part{})
	}
	return c.parts[name]
}

func (c *Catalogue) writable(name PartName) *Part {
	if c.changed[name] == nil {
		c.changed[name] = c.part(name).clone()
		c.parts[name] = c.changed[name]
	}
	if name == idsPart {
		c.ids = nil
	}
	return c.changed[name]
}

// stamp returns an entry that is later than the one it replaces, even where that one's clock ran ahead.
func (c *Catalogue) stamp(f fact, removed bool, old entry) entry {
	e := entry{f, c.now, c.author, removed}
	if !e.time.After(old.time) {
		e.time = old.time.Add(time.Millisecond)
	}
	return e
}

func (c *Catalogue) put(f fact) {
	old := c.part(f.part()).entries[f.key()]
	if sameInForce(old, entry{fact: f}) {
		return
	}
	if err := f.check(); err != nil {
		c.fail(err)
		return
	}
	c.writable(f.part()).entries[f.key()] = c.stamp(f, false, old)
}

func (c *Catalogue) remove(f fact) {
	if old := c.part(f.part()).entries[f.key()]; old.stands() {
		c.writable(f.part()).entries[f.key()] = c.stamp(old.fact, true, old)
	}
}

func (e entry) stands() bool { return e.fact != nil && !e.removed }

// find returns the fact under the key of another, and whether it stands.
func find[F fact](c *Catalogue, like F) (F, bool) {
	e := c.part(like.part()).entries[like.key()]
	found, ok := e.fact.(F)
	return found, ok && !e.removed
}

// standing returns the facts of one type that have not been removed, in no order.
func standing[F fact](c *Catalogue, parts ...PartName) (facts []F) {
	for _, name := range parts {
		for _, e := range c.part(name).entries {
			if f, ok := e.fact.(F); ok && !e.removed {
				facts = append(facts, f)
			}
		}
	}
	return facts
}

// nameKey is what the names of roles and places are compared by.
func nameKey(name string) string { return strings.ToLower(strings.Join(strings.Fields(name), " ")) }

// SameName reports whether two names are those of the same role, or place.
func SameName(a, b string) bool { return nameKey(a) == nameKey(b) }

// MaxText is the most bytes in one name, value, note or reason.
const MaxText = 64 << 10

func checkTexts(texts ...string) error {
	for _, text := range texts {
		if len(text) > MaxText {
			return fmt.Errorf("a text is longer than the limit of %d KiB", MaxText>>10)
		}
		if at, cause := xmlscan.BadChar(text); at >= 0 {
			return errors.New(cause)
		}
	}
	return nil
}

// checkNeeded is checkTexts for texts that may not be blank.
func checkNeeded(what string, texts ...string) error {
	for _, text := range texts {
		if strings.TrimSpace(text) == "" {
			return fmt.Errorf("%s is missing", what)
		}
	}
	return checkTexts(texts...)
}

// Writable returns as much of a text as the catalogue can hold, for one that cannot be refused any more.
func Writable(text string) string {
	text = strings.ToValidUTF8(text[:min(len(text), MaxText/3)], "\ufffd")
	return strings.Map(func(r rune) rune {
		if xmlscan.IsChar(r) {
			return r
		}
		return '\ufffd'
	}, text)
}
