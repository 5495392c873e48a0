package fence

import (
	"cmp"
	"fmt"
	"slices"

	"mcadmin/model/geo"
)

// Key is the same for shapes that cover the same ground, wherever their corners start and whichever way they run.
type Key string

// KeyOf returns a shape's key.
func KeyOf(shape geo.Shape) Key {
	const fullCircle = 179
	if shape.IsArc() {
		if shape.Arc.Included == fullCircle {
			shape.Arc.Offset = 0
		}
		return Key(fmt.Sprint("arc", shape.Arc))
	}
	corners := shape.Clockwise().Corners
	if len(corners) == 0 {
		return ""
	}
	least := slices.MinFunc(corners, func(a, b geo.Code) int { return cmp.Or(cmp.Compare(a.Lat, b.Lat), cmp.Compare(a.Lon, b.Lon)) })
	first := slices.Index(corners, least)
	return Key(fmt.Sprint(slices.Concat(corners[first:], corners[:first])))
}

// Set is shapes by their keys.
type Set map[Key]bool

// SetOf returns the set of some shapes.
func SetOf(shapes ...geo.Shape) Set {
	set := Set{}
	for _, shape := range shapes {
		set[KeyOf(shape)] = true
	}
	return set
}

// Has reports whether a shape is in the set.
func (s Set) Has(shape geo.Shape) bool { return s[KeyOf(shape)] }

// Missing returns those of some shapes that are not in the set, each once.
func (s Set) Missing(shapes []geo.Shape) (missing []geo.Shape) {
	seen := Set{}
	for _, shape := range shapes {
		if key := KeyOf(shape); !s[key] && !seen[key] {
			seen[key] = true
			missing = append(missing, shape)
		}
	}
	return missing
}
