package geo

import (
	"slices"

	"mcadmin/internal/planar"
)

// Simplify makes a polygon of some of the corners of a boundary that has any number. It also returns
// how far, in metres, the boundary strays from the polygon at worst.
func Simplify(boundary []Point) (Shape, float64, error) {
	shape, err := Polygon(boundary)
	if len(shape.Corners) <= MaxCorners {
		return shape, 0, err
	}
	ring, _, ok := flatten(boundary)
	if !ok {
		return Shape{}, 0, ErrTooLarge
	}
	// Each round keeps the corner that lies furthest from the edges so far. An
	// earlier round is the answer where a later one makes edges cross.
	first := farthest(ring, planar.XY{})
	kept := []int{first, farthest(ring, ring[first])}
	best, deviation := Shape{}, 0.0
	for {
		slices.Sort(kept)
		worst, distance := worstCorner(ring, kept)
		corners := make([]Point, len(kept))
		for i, at := range kept {
			corners[i] = boundary[at]
		}
		if candidate, err := Polygon(corners); err == nil {
			best, deviation = candidate, distance
		}
		if len(kept) == MaxCorners || distance == 0 {
			break
		}
		kept = append(kept, worst)
	}
	if best.Corners == nil {
		return Shape{}, 0, ErrCrossing
	}
	return best, deviation, nil
}

func farthest(ring planar.Ring, from planar.XY) (at int) {
	for i, p := range ring {
		if p.Minus(from).Length() > ring[at].Minus(from).Length() {
			at = i
		}
	}
	return at
}

func worstCorner(ring planar.Ring, kept []int) (worst int, distance float64) {
	for i, from := range kept {
		to := kept[(i+1)%len(kept)]
		for at := (from + 1) % len(ring); at != to; at = (at + 1) % len(ring) {
			if d := planar.DistanceToSegment(ring[at], ring[from], ring[to]); d > distance {
				worst, distance = at, d
			}
		}
	}
	return worst, distance
}
