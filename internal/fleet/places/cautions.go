package places

import (
	"fmt"
	"maps"
	"slices"
	"sync"

	"mcadmin/internal/catalogue"
	"mcadmin/internal/fence"
	"mcadmin/internal/fleet"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/model/geo"
)

// Cautions gathers why places may not act as meant in the profiles that are given them. It is safe for concurrent use.
type Cautions struct {
	mu     sync.Mutex
	byName map[string]*surroundings
}

// surroundings is what the rules that get a place have already.
type surroundings struct {
	place       catalogue.Place
	neighbours  map[fence.Key]geo.Shape
	conditional int // how many of the rules list aliases
}

// Note looks at a profile that is about to be given a use of a place.
func (c *Cautions) Note(doc *model.Document, use Use, place catalogue.Place) {
	sides := use.sides(doc)
	if sides == nil {
		return
	}
	areas := doc.Areas(sides[1])
	listsAliases := slices.ContainsFunc(sides, func(list model.Field) bool { return len(fleet.NeededAliases(doc, list)) > 0 })
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.byName == nil {
		c.byName = map[string]*surroundings{}
	}
	s := c.byName[place.Name]
	if s == nil {
		s = &surroundings{place: place, neighbours: map[fence.Key]geo.Shape{}}
		c.byName[place.Name] = s
	}
	if listsAliases {
		s.conditional++
	}
	for _, area := range areas {
		if !area.Damaged {
			s.neighbours[fence.KeyOf(area.Shape)] = area.Shape
		}
	}
}

// Warn gives the warnings, once every profile has been noted.
func (c *Cautions) Warn(tx *workspace.Tx) {
	for _, name := range slices.Sorted(maps.Keys(c.byName)) {
		s := c.byName[name]
		if s.conditional > 0 {
			tx.Warn(fmt.Sprintf("In %d of the profiles the group's rule lists aliases, so %s counts only while one of those is active.", s.conditional, name))
		}
		WarnOfOwnOverlap(tx, s.place)
		if s.overlap(tx.Settings.Reading()) {
			tx.Warn(name + " overlaps another area of the same rule. " +
				"A radio that judges each alone switches off on leaving one, although it is still inside the other.")
		}
	}
}

// WarnOfOwnOverlap warns if the parts of a place overlap one another.
func WarnOfOwnOverlap(tx *workspace.Tx, place catalogue.Place) {
	for i := 1; i < len(place.Shapes); i++ {
		if reaches(place.Shapes[i], place.Shapes[i-1], tx.Settings.Reading()) {
			tx.Warn(place.Name + " is several overlapping areas. A radio that judges each alone also switches off where it passes from one to the next.")
			return
		}
	}
}

// reaches reports whether some of a shape's outline lies inside another shape.
func reaches(shape, other geo.Shape, reading geo.Reading) bool {
	outline := shape.Outline(reading)
	return len(outline) > 0 && fence.Crossings(append(outline, outline[0]), other, reading) != nil
}

// overlap reports whether any neighbour, other than the place's own shapes, shares ground with the place.
func (s *surroundings) overlap(reading geo.Reading) bool {
	own := fence.SetOf(s.place.Shapes...)
	for _, other := range s.neighbours {
		meets := func(shape geo.Shape) bool { return reaches(shape, other, reading) || reaches(other, shape, reading) }
		if !own.Has(other) && slices.ContainsFunc(s.place.Shapes, meets) {
			return true
		}
	}
	return false
}
