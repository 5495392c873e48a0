package catalogue

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"mcadmin/internal/sipid"
	"mcadmin/model"
)

const (
	roleElement    element = "role"
	termElement    element = "term"
	editionElement element = "edition"
)

// Role is what some people should have.
type Role struct {
	Name  string
	Terms []Term // in the order of their keys
}

// Sort says what a term is about, and so which of its fields count.
type Sort string

// The sorts of term.
const (
	Setting        Sort = "setting"         // in profiles of a Kind, the field at Path has Value; an empty one means unset
	Item           Sort = "item"            // profiles of a Kind have the list item at Path
	Group          Sort = "group"           // the holder is a member of the group with ID
	MemberPriority Sort = "member-priority" // there, with the priority Value
	MemberType     Sort = "member-type"     // there, with the participant type Value
	Alias          Sort = "alias"           // the holder may take the functional alias with ID
	PlaceActivates Sort = "place-activates" // that alias is active inside the place whose name is Path
	PlaceJoins     Sort = "place-joins"     // the holder is affiliated to the group with ID inside the place whose name is Path
)

var sorts = []Sort{Group, MemberPriority, MemberType, Alias, Item, Setting, PlaceActivates, PlaceJoins}

// Term is one thing that a role gives.
type Term struct {
	Sort  Sort       `xml:"sort,attr"`
	Kind  model.Kind `xml:"kind,attr,omitempty"`
	Path  string     `xml:"path,attr,omitempty"`
	ID    string     `xml:"id,attr,omitempty"`
	Value string     `xml:"value,attr,omitempty"`
}

// TermKey is the same for terms that are about the same thing, whatever value they give it.
// Keys sort so that a term comes after those that it builds on.
type TermKey string

// Key returns what the term is about.
func (t Term) Key() TermKey {
	path := replaceIDs(t.Path, sipid.Key)
	if t.IsAboutPlace() {
		path = nameKey(t.Path)
	}
	return TermKey(fmt.Sprintf("%d\x00%s\x00%s\x00%s", slices.Index(sorts, t.Sort), t.Kind, sipid.Key(t.ID), path))
}

// IsAboutPlace reports whether the term's Path is the name of a place.
func (t Term) IsAboutPlace() bool { return t.Sort == PlaceActivates || t.Sort == PlaceJoins }

// Agrees reports whether two terms with the same key give the same value.
func (t Term) Agrees(other Term) bool { return sipid.Same(t.Value, other.Value) }

func (t Term) check() error {
	if !slices.Contains(sorts, t.Sort) {
		return fmt.Errorf("a role cannot give %q", t.Sort)
	}
	needed := []string{t.ID}
	if t.Sort == Setting || t.Sort == Item {
		needed = []string{string(t.Kind), t.Path}
	}
	return cmp.Or(checkNeeded("what a role gives", needed...), checkTexts(string(t.Kind), t.Path, t.ID, t.Value))
}

// A list item's key stands in brackets in a field's path, with a backslash before its own brackets and backslashes.
var (
	itemKey      = regexp.MustCompile(`\[(\\.|[^\]\\])*\]`)
	keyEscaper   = strings.NewReplacer(`\`, `\\`, "[", `\[`, "]", `\]`)
	keyUnescaper = strings.NewReplacer(`\\`, `\`, `\[`, "[", `\]`, "]")
)

// replaceIDs maps the keys of the list items in a field's path.
func replaceIDs(path string, replace func(string) string) string {
	if !strings.Contains(path, "[") {
		return path
	}
	return itemKey.ReplaceAllStringFunc(path, func(bracketed string) string {
		return "[" + keyEscaper.Replace(replace(keyUnescaper.Replace(bracketed[1:len(bracketed)-1]))) + "]"
	})
}

// withIDs maps the IDs that a term names. The term is void if one of them becomes empty.
func (t Term) withIDs(replace func(string) string) (mapped Term, void bool) {
	watched := func(id string) string {
		replaced := replace(id)
		void = void || id != "" && replaced == ""
		return replaced
	}
	t.ID = watched(t.ID)
	t.Value = watched(t.Value)
	if !t.IsAboutPlace() {
		t.Path = replaceIDs(t.Path, watched)
	}
	return t, void
}

func termsWithIDs(terms []Term, replace func(string) string) (mapped []Term) {
	for _, term := range terms {
		if term, void := term.withIDs(replace); !void {
			mapped = append(mapped, term)
		}
	}
	return Ordered(mapped)
}

// Ordered returns terms in the order of their keys. Of several with one key it keeps the last.
func Ordered(terms []Term) []Term {
	byKey := make(map[TermKey]Term, len(terms))
	var keys []TermKey
	for _, term := range terms {
		keys = append(keys, term.Key())
		byKey[keys[len(keys)-1]] = term
	}
	slices.Sort(keys)
	var ordered []Term
	for _, k := range slices.Compact(keys) {
		ordered = append(ordered, byKey[k])
	}
	return ordered
}

// IDs returns the IDs of the role's terms of one sort.
func (r Role) IDs(sort Sort) []string {
	ids := []string{}
	for _, term := range r.Terms {
		if term.Sort == sort {
			ids = append(ids, term.ID)
		}
	}
	return ids
}

type roleFact struct {
	Name string `xml:"name,attr"`
}

func (r roleFact) key() key { return key{element: roleElement, subject: nameKey(r.Name)} }

func (roleFact) part() PartName { return rolesPart }

func (r roleFact) check() error { return checkNeeded("a role's name", r.Name) }

// termFact is stamped by itself, so that colleagues can change different terms of one role.
type termFact struct {
	Role string `xml:"role,attr"`
	Term
}

func (t termFact) key() key { return key{termElement, nameKey(t.Role), string(t.Key())} }

func (termFact) part() PartName { return rolesPart }

func (t termFact) check() error { return cmp.Or(checkNeeded("a role's name", t.Role), t.Term.check()) }

// EditionID names the terms that a role had when somebody was given it.
type EditionID string

type edition struct {
	ID    EditionID `xml:"id,attr"`
	Terms []Term    `xml:"term"`
}

func (e edition) key() key { return key{element: editionElement, subject: string(e.ID)} }

func (edition) part() PartName { return rolesPart }

func (e edition) check() error {
	err := checkNeeded("an edition's ID", string(e.ID))
	for _, term := range e.Terms {
		err = cmp.Or(err, term.check())
	}
	return err
}

// Roles returns every role, by name.
func (c *Catalogue) Roles() []Role {
	terms := map[string][]Term{}
	for _, t := range standing[termFact](c, rolesPart) {
		terms[nameKey(t.Role)] = append(terms[nameKey(t.Role)], t.Term)
	}
	roles := []Role{}
	for _, r := range standing[roleFact](c, rolesPart) {
		roles = append(roles, Role{r.Name, termsWithIDs(Ordered(terms[nameKey(r.Name)]), c.Current)})
	}
	slices.SortFunc(roles, func(a, b Role) int { return cmp.Compare(nameKey(a.Name), nameKey(b.Name)) })
	return roles
}

// Role returns the role with a name, in any letter case.
func (c *Catalogue) Role(name string) (Role, bool) {
	for _, role := range c.Roles() {
		if SameName(role.Name, name) {
			return role, true
		}
	}
	return Role{}, false
}

// SetRole stores a role, in place of any with its name. Its holders keep it.
func (c *Catalogue) SetRole(role Role) {
	if _, known := find(c, roleFact{role.Name}); !known {
		c.RemoveRole(role.Name) // what colleagues added to an earlier role of that name, while it was being removed
	}
	c.put(roleFact{role.Name})
	kept := map[TermKey]bool{}
	for _, term := range Ordered(role.Terms) {
		kept[term.Key()] = true
		if old, found := find(c, termFact{role.Name, term}); !found || old.Term != term {
			c.put(termFact{role.Name, term})
		}
	}
	for _, t := range standing[termFact](c, rolesPart) {
		if SameName(t.Role, role.Name) && !kept[t.Key()] {
			c.remove(t)
		}
	}
}

// RemoveRole forgets a role and who held it.
func (c *Catalogue) RemoveRole(name string) {
	c.remove(roleFact{name})
	for _, t := range standing[termFact](c, rolesPart) {
		if SameName(t.Role, name) {
			c.remove(t)
		}
	}
	for _, h := range standing[Holding](c, holderParts.allShards()...) {
		if SameName(h.Role, name) {
			c.remove(h)
		}
	}
}

// ErrNameTaken reports a name that another role or place has.
var ErrNameTaken = errors.New("that name is taken")

// RenameRole gives a role another name. Its holders keep it.
func (c *Catalogue) RenameRole(role Role, name string) error {
	if _, taken := c.Role(name); taken && !SameName(role.Name, name) {
		return fmt.Errorf("%q: %w", name, ErrNameTaken)
	}
	holders := c.Holders(role.Name)
	c.RemoveRole(role.Name)
	c.SetRole(Role{name, role.Terms})
	for _, h := range holders {
		h.Role = name
		c.put(h)
	}
	return nil
}

// KeepEdition stores a role's terms as they are now, so that later changes can be told from a holder's own exceptions.
func (c *Catalogue) KeepEdition(role Role) EditionID {
	terms := Ordered(role.Terms)
	sum := sha256.Sum256(content(entry{fact: edition{Terms: terms}}))
	id := EditionID(hex.EncodeToString(sum[:8]))
	c.put(edition{id, terms})
	return id
}

// Edition returns the terms that KeepEdition stored, also if that was undone: a colleague may have relied on it meanwhile.
func (c *Catalogue) Edition(id EditionID) []Term {
	e, _ := find(c, edition{ID: id})
	return termsWithIDs(e.Terms, c.Current)
}
