package model

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/kinds/schema"
)

// Table describes one kind of document.
type Table struct {
	Kind     Kind
	Sections []*Section

	spec        *schema.Kind
	root        *Row
	all         []Field
	permissions []Field
	openings    []Field // the lists that restrict only while they have items
	lookup      lookup
}

// tables holds, for each kind, the function that compiles its description on first use.
var tables sync.Map

// TableOf returns the table of a kind, or nil for a kind without one.
func TableOf(kind Kind) *Table {
	spec := kind.spec()
	if spec.Unchecked {
		return nil
	}
	table, known := tables.Load(spec)
	if !known {
		table, _ = tables.LoadOrStore(spec, sync.OnceValue(func() *Table { return compile(spec) }))
	}
	return table.(func() *Table)()
}

// Root returns the field of the root element.
func (t *Table) Root() Field { return Field{row: t.root} }

// marked returns the first field with a mark that lies in no list, or a zero field.
func (t *Table) marked(m mark.Mark) Field { return t.Root().marked(m) }

// Fields returns a field without keys for each row below the root, in the schema's order.
// Alternative places are left out.
func (t *Table) Fields() []Field {
	return slices.DeleteFunc(slices.Clone(t.all), func(f Field) bool { return f.row.IsAlternative() })
}

// compile makes linked rows of a description.
func compile(spec *schema.Kind) *Table {
	t := &Table{Kind: Kind(spec.Name), spec: spec}
	sections := map[*schema.Section]*Section{}
	for _, section := range spec.Sections {
		sections[section] = new(Section(*section))
		t.Sections = append(t.Sections, sections[section])
	}
	t.root = newRow(spec.Root(), sections)
	link(t.root)
	addPlaces(t.root)
	link(t.root)
	t.collect(t.Root())
	return t
}

func newRow(s *schema.Row, sections map[*schema.Section]*Section) *Row {
	r := &Row{
		Name: s.Name, NS: Namespace(s.NS), Attribute: s.Attribute, Type: Type(s.Type),
		Min: s.Min, Max: s.Max, Needed: s.Needed, Key: s.Key, Content: Content(s.Content),
		Last: s.Last, Lenient: s.Lenient, Form: Release(s.Form),
		Range: (*Range)(s.Range), Octets: s.Octets, Suggestions: s.Suggestions,
		Unit: s.Unit, Refers: Target(s.Refers), Default: s.Default, Initial: s.Initial,
		Label: s.Label, Help: s.Help, Clause: s.Clause, Since: Release(s.Since), UsedBy: Users(s.UsedBy),
		Section: sections[s.Section], Heading: s.Heading, Rank: s.Rank, Service: Service(s.Service),
		Quiet: s.Quiet, Technical: s.Technical, Identity: s.Identity, ReadOnly: s.ReadOnly, Secret: s.Secret,
		spec: s,
	}
	for _, place := range s.Also {
		r.Also = append(r.Also, Place{place.Path, Release(place.Form)})
	}
	for _, choice := range s.Choices {
		r.Choices = append(r.Choices, Choice(choice))
	}
	r.Children = make([]*Row, len(s.Children))
	for i, child := range s.Children {
		r.Children[i] = newRow(child, sections)
	}
	return r
}

// alternativeTo copies a row with all below it, for another place.
func alternativeTo(r *Row) *Row {
	c := *r
	c.home = r
	c.Children = make([]*Row, len(r.Children))
	for i, child := range r.Children {
		c.Children[i] = alternativeTo(child)
	}
	return &c
}

func link(r *Row) {
	r.byName = make(map[string][]*Row, len(r.Children))
	for i, c := range r.Children {
		c.parent = r
		c.order = i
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
	if key := r.keyRow(); key != nil {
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
		c := alternativeTo(r)
		c.Name = steps[len(steps)-1]
		c.Form = place.Form
		c.places = nil
		if place.Form == 0 {
			c.Min = 0
			c.Needed = false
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
	if at := slices.IndexFunc(parent.Children, func(c *Row) bool { return c.Name == schema.AnyExt }); at >= 0 {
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
		case row.described().WhenEmpty != nil:
			t.openings = append(t.openings, child)
		}
		t.collect(child)
	}
}
