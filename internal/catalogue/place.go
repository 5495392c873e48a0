package catalogue

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"mcadmin/model/geo"
)

const placeElement element = "place"

// Place is one or more areas under a name.
type Place struct {
	Name   string
	Shapes []geo.Shape
	// Former are shapes that it had before it was moved, by which a use that was left behind is recognised.
	Former []geo.Shape
}

type placeFact struct {
	Name   string  `xml:"name,attr"`
	Shapes []shape `xml:"shape"`
	Former []shape `xml:"former"`
}

// shape is a polygon if it has corners, and otherwise an arc. Its numbers are those that documents hold.
type shape struct {
	Radius   int64  `xml:"radius,attr,omitempty"`
	Offset   int    `xml:"offset,attr,omitempty"`
	Included int    `xml:"included,attr,omitempty"`
	Centre   *code  `xml:"centre"`
	Corners  []code `xml:"corner"`
}

type code struct {
	Lat uint32 `xml:"lat,attr"`
	Lon uint32 `xml:"lon,attr"`
}

func shapesOf(shapes []geo.Shape) (stored []shape) {
	for _, s := range shapes {
		var one shape
		if s.IsArc() {
			centre := code(s.Arc.Centre)
			one = shape{Radius: s.Arc.Radius, Offset: s.Arc.Offset, Included: s.Arc.Included, Centre: &centre}
		}
		for _, corner := range s.Corners {
			one.Corners = append(one.Corners, code(corner))
		}
		stored = append(stored, one)
	}
	return stored
}

func geometryOf(stored []shape) (shapes []geo.Shape) {
	for _, s := range stored {
		var one geo.Shape
		if s.Centre != nil {
			one.Arc = geo.Arc{Centre: geo.Code(*s.Centre), Radius: s.Radius, Offset: s.Offset, Included: s.Included}
		}
		for _, corner := range s.Corners {
			one.Corners = append(one.Corners, geo.Code(corner))
		}
		shapes = append(shapes, one)
	}
	return shapes
}

func (s shape) check() error {
	const codes = 1 << 24
	points := s.Corners
	switch {
	case s.Centre != nil && s.Corners == nil:
		points = []code{*s.Centre}
	case s.Centre != nil, len(s.Corners) < 3, len(s.Corners) > geo.MaxCorners:
		return geo.ErrCorners
	}
	if s.Radius < 0 || s.Offset < 0 || s.Included < 0 || slices.ContainsFunc(points, func(c code) bool { return max(c.Lat, c.Lon) >= codes }) {
		return errors.New("a shape has a number that is out of range")
	}
	return nil
}

func (p placeFact) key() key { return key{element: placeElement, subject: nameKey(p.Name)} }

func (placeFact) part() PartName { return placesPart }

func (p placeFact) check() error {
	if len(p.Shapes) == 0 {
		return fmt.Errorf("the place %q has no shape", p.Name)
	}
	for _, s := range slices.Concat(p.Shapes, p.Former) {
		if err := s.check(); err != nil {
			return fmt.Errorf("the place %q: %w", p.Name, err)
		}
	}
	return checkNeeded("a place's name", p.Name)
}

func (p placeFact) place() Place { return Place{p.Name, geometryOf(p.Shapes), geometryOf(p.Former)} }

// Places returns every place, by name.
func (c *Catalogue) Places() []Place {
	places := []Place{}
	for _, p := range standing[placeFact](c, placesPart) {
		places = append(places, p.place())
	}
	slices.SortFunc(places, func(a, b Place) int { return cmp.Compare(nameKey(a.Name), nameKey(b.Name)) })
	return places
}

// Place returns the place with a name, in any letter case.
func (c *Catalogue) Place(name string) (Place, bool) {
	p, found := find(c, placeFact{Name: name})
	if !found {
		return Place{}, false
	}
	return p.place(), true
}

// SetPlace stores a place, instead of any with its name.
func (c *Catalogue) SetPlace(p Place) {
	c.put(placeFact{p.Name, shapesOf(p.Shapes), shapesOf(p.Former)})
}

// RemovePlace forgets a place, and takes it out of the roles that use it.
func (c *Catalogue) RemovePlace(name string) {
	c.remove(placeFact{Name: name})
	for _, t := range standing[termFact](c, rolesPart) {
		if t.IsAboutPlace() && SameName(t.Path, name) {
			c.remove(t)
		}
	}
}

// RenamePlace gives a place another name, also in roles and in the editions that their holders have.
func (c *Catalogue) RenamePlace(place Place, name string) error {
	if _, taken := c.Place(name); taken && !SameName(place.Name, name) {
		return fmt.Errorf("%q: %w", name, ErrNameTaken)
	}
	renamed := func(terms []Term) []Term {
		terms = slices.Clone(terms)
		for i, t := range terms {
			if t.IsAboutPlace() && SameName(t.Path, place.Name) {
				terms[i].Path = name
			}
		}
		return terms
	}
	roles := c.Roles()
	c.RemovePlace(place.Name)
	c.SetPlace(Place{name, place.Shapes, place.Former})
	for _, role := range roles {
		if terms := renamed(role.Terms); slices.ContainsFunc(terms, Term.IsAboutPlace) {
			c.SetRole(Role{role.Name, terms})
		}
	}
	for _, e := range standing[edition](c, rolesPart) {
		if terms := renamed(e.Terms); !slices.Equal(terms, e.Terms) {
			c.put(edition{e.ID, Ordered(terms)})
		}
	}
	return nil
}
