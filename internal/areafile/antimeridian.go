package areafile

import (
	"math"
	"slices"

	"mcadmin/model/geo"
)

// mostCutParts is how many parts along the antimeridian are compared with each other.
const mostCutParts = 100

// joinCutParts joins the polygons that a map program has cut along the antimeridian, as RFC 7946 asks it to.
// As separate areas, they would have a radio leave one where it enters the next.
func joinCutParts(parts []Feature) []Feature {
	var cut []*Feature
	for i := range parts {
		if len(cut) < mostCutParts && slices.ContainsFunc(parts[i].Outline.Points, onAntimeridian) {
			cut = append(cut, &parts[i])
		}
	}
	for i, first := range cut {
		for j := i + 1; j < len(cut); j++ {
			second := cut[j]
			outline := joinAtCut(first.Outline.Points, second.Outline.Points)
			if outline == nil {
				continue
			}
			first.Outline.Points = outline
			first.Holes = append(first.Holes, second.Holes...)
			second.Outline.Points = nil
			j = i // the longer outline may meet a part that was passed over
		}
	}
	return slices.DeleteFunc(parts, func(f Feature) bool { return f.Outline.Points == nil })
}

func onAntimeridian(p geo.Point) bool { return math.Abs(p.Lon) == 180 }

// joinAtCut returns the outline of two rings that share exactly one edge along the antimeridian, or else nil.
func joinAtCut(a, b []geo.Point) []geo.Point {
	type edge struct{ from, to float64 } // latitudes
	cuts := func(ring []geo.Point) map[edge]int {
		ends := map[edge]int{}
		for i, from := range ring {
			next := (i + 1) % len(ring)
			if onAntimeridian(from) && onAntimeridian(ring[next]) && from.Lat != ring[next].Lat {
				ends[edge{from.Lat, ring[next].Lat}] = next
			}
		}
		return ends
	}
	reversed := slices.Clone(b)
	slices.Reverse(reversed)
	var joined []geo.Point
	for _, other := range [][]geo.Point{b, reversed} {
		otherCuts := cuts(other)
		for e, end := range cuts(a) {
			otherEnd, shared := otherCuts[edge{e.to, e.from}]
			if !shared {
				continue
			}
			if joined != nil {
				return nil // together they enclose a hole
			}
			joined = slices.Concat(awayFromCut(a, end), awayFromCut(other, otherEnd))
		}
	}
	return joined
}

// awayFromCut returns a ring's corners from the end of its cut edge round to the one before that edge's start.
func awayFromCut(ring []geo.Point, end int) []geo.Point {
	return slices.Concat(ring[end:], ring[:end])[:len(ring)-1]
}
