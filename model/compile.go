package model

import (
	"cmp"
	"slices"
	"strings"
	"sync"
)

// Table describes one kind of document.
type Table struct {
	Kind     Kind
	Sections []*Section

	root        *Row
	all         []Field
	permissions []Field
	openings    []Field // the lists that restrict only while they have items
	lookup      lookup
}

// tables compiles each description on first use, so that commands start quickly.
var tables = map[Kind]func() *Table{
	KindProfile: sync.OnceValue(func() *Table { return compile(KindProfile, profileTable) }),
	KindGroup:   sync.OnceValue(func() *Table { return compile(KindGroup, groupTable) }),
	KindService: sync.OnceValue(func() *Table { return compile(KindService, serviceTable) }),
}

// TableOf returns the table of a kind, or nil for a kind without one.
func TableOf(kind Kind) *Table {
	if table := tables[kind]; table != nil {
		return table()
	}
	return nil
}

// Root returns the field of the root element.
func (t *Table) Root() Field { return Field{row: t.root} }

// Fields returns a field without keys for each row below the root, in the schema's order.
// Alternative places are left out.
func (t *Table) Fields() []Field {
	return slices.DeleteFunc(slices.Clone(t.all), func(f Field) bool { return f.row.IsAlternative() })
}

// compile links the rows of a description. Each is copied first, so one row value may be used in many places.
func compile(kind Kind, describe func() (*Row, []*Section)) *Table {
	root, sections := describe()
	t := &Table{Kind: kind, Sections: sections, root: copyRows(root, false)}
	link(t.root)
	addPlaces(t.root)
	link(t.root)
	t.collect(t.Root())
	return t
}

func copyRows(r *Row, alternative bool) *Row {
	c := *r
	if alternative {
		c.home = r
	}
	c.Children = make([]*Row, len(r.Children))
	for i, child := range r.Children {
		c.Children[i] = copyRows(child, alternative)
	}
	return &c
}

func link(r *Row) {
	r.byName = make(map[string][]*Row, len(r.Children))
	for i, c := range r.Children {
		c.parent, c.order = r, i
		r.byName[c.step()] = append(r.byName[c.step()], c)
		if !c.Attribute {
			c.NS = cmp.Or(c.NS, r.NS)
		}
		c.Section = cmp.Or(c.Section, r.Section)
		if c.Section == r.Section {
			c.Heading = cmp.Or(c.Heading, r.Heading)
		}
		c.Clause = cmp.Or(c.Clause, r.Clause)
		c.UsedBy = cmp.Or(c.UsedBy, r.UsedBy)
		c.Since = cmp.Or(c.Since, r.Since)
		c.Service = cmp.Or(c.Service, r.Service)
		c.ReadOnly = c.ReadOnly || r.ReadOnly
		link(c)
		r.leadsToAreas = r.leadsToAreas || c.leadsToAreas || c.Type == Shape
	}
	if key := cmp.Or(r.child(r.Key), r); r.Key != "" {
		r.keyedByID = key.Refers != ""
	}
}

// addPlaces puts a copy of a row at each of its other places. Children go
// first, so that the copy of a container carries their places too.
func addPlaces(r *Row) {
	for _, c := range slices.Clone(r.Children) {
		if c.home == nil {
			addPlaces(c)
		}
	}
	for _, place := range r.Also {
		steps := strings.Split(place.Path, "/")
		parent := r.parent
		for _, step := range steps[:len(steps)-1] {
			if step == ".." {
				parent = parent.parent
			} else if parent = parent.child(step); parent == nil {
				panic("model: no row for the place " + place.Path)
			}
		}
		c := copyRows(r, true)
		c.Name, c.Form, c.places = steps[len(steps)-1], place.Form, nil
		if place.Form == 0 {
			c.Min, c.Needed = 0, false
		}
		parent.Children = slices.Insert(parent.Children, placePosition(parent, r), c)
		r.places = append(r.places, c)
	}
}

// placePosition is beside the row itself, or else last before the extensions.
func placePosition(parent, home *Row) int {
	if at := slices.Index(parent.Children, home); at >= 0 {
		return at + 1
	}
	if at := slices.IndexFunc(parent.Children, func(c *Row) bool { return c.Name == "anyExt" }); at >= 0 {
		return at
	}
	return len(parent.Children)
}

func (t *Table) collect(f Field) {
	for _, row := range f.row.Children {
		child := f.Child(row)
		t.all = append(t.all, child)
		switch {
		case row.IsAlternative():
		case row.Type == Permission:
			t.permissions = append(t.permissions, child)
		case row.whenEmpty != nil:
			t.openings = append(t.openings, child)
		}
		t.collect(child)
	}
}
