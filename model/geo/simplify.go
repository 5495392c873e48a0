package geo

import (
	"math"
	"slices"
)

// Simplify makes a polygon of a boundary with any number of corners. It also returns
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
	first := farthest(ring, xy{})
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

func farthest(ring []xy, from xy) (at int) {
	for i, p := range ring {
		if math.Hypot(p.x-from.x, p.y-from.y) > math.Hypot(ring[at].x-from.x, ring[at].y-from.y) {
			at = i
		}
	}
	return at
}

func worstCorner(ring []xy, kept []int) (worst int, distance float64) {
	for i, from := range kept {
		to := kept[(i+1)%len(kept)]
		for at := (from + 1) % len(ring); at != to; at = (at + 1) % len(ring) {
			if d := distanceToSegment(ring[at], ring[from], ring[to]); d > distance {
				worst, distance = at, d
			}
		}
	}
	return worst, distance
}
