package planar

import (
	"cmp"
	"math"
	"slices"
)

// XY is a point or a step on a plane, in metres east and north.
type XY struct{ X, Y float64 }

// Plus returns the sum.
func (a XY) Plus(b XY) XY { return XY{a.X + b.X, a.Y + b.Y} }

// Minus returns the difference.
func (a XY) Minus(b XY) XY { return XY{a.X - b.X, a.Y - b.Y} }

// Times returns a multiple.
func (a XY) Times(factor float64) XY { return XY{a.X * factor, a.Y * factor} }

// Length returns the distance from the origin.
func (a XY) Length() float64 { return math.Sqrt(a.dot(a)) }

// Towards returns the point at a share of the way to another.
func (a XY) Towards(b XY, share float64) XY { return a.Plus(b.Minus(a).Times(share)) }

func (a XY) dot(b XY) float64 { return a.X*b.X + a.Y*b.Y }

func (a XY) cross(b XY) float64 { return a.X*b.Y - a.Y*b.X }

func (a XY) unit() XY { return a.Times(1 / a.Length()) }

// right returns the step turned clockwise by a right angle, which leads out of an anticlockwise ring.
func (a XY) right() XY { return XY{a.Y, -a.X} }

// turn is positive where c lies to the left of the line from a to b.
func turn(a, b, c XY) float64 { return b.Minus(a).cross(c.Minus(a)) }

// DistanceToSegment returns how far p is from the nearest point between a and b.
func DistanceToSegment(p, a, b XY) float64 {
	along := 0.0
	if step := b.Minus(a); step != (XY{}) {
		along = min(max(p.Minus(a).dot(step)/step.dot(step), 0), 1)
	}
	return p.Minus(a.Towards(b, along)).Length()
}

func segmentsCross(a, b, c, d XY) bool {
	return turn(a, b, c)*turn(a, b, d) < 0 && turn(c, d, a)*turn(c, d, b) < 0
}

// comesNear reports whether the segment from a to b comes nearer to a line than a distance.
func comesNear(a, b XY, line []XY, distance float64) bool {
	low := XY{min(a.X, b.X) - distance, min(a.Y, b.Y) - distance}
	high := XY{max(a.X, b.X) + distance, max(a.Y, b.Y) + distance}
	for i := 1; i < len(line); i++ {
		c, d := line[i-1], line[i]
		if c.X < low.X && d.X < low.X || c.X > high.X && d.X > high.X || c.Y < low.Y && d.Y < low.Y || c.Y > high.Y && d.Y > high.Y {
			continue
		}
		nearest := min(DistanceToSegment(a, c, d), DistanceToSegment(b, c, d), DistanceToSegment(c, a, b), DistanceToSegment(d, a, b))
		if nearest < distance || segmentsCross(a, b, c, d) {
			return true
		}
	}
	return false
}

// Ring is a polygon's corners. The first is not repeated.
type Ring []XY

// at counts round the ring, from one turn back onwards.
func (r Ring) at(i int) XY { return r[(i+len(r))%len(r)] }

// closed returns the ring as a line that ends where it starts.
func (r Ring) closed() []XY { return append(slices.Clip(r), r[0]) }

// Area is positive for a ring that runs anticlockwise.
func (r Ring) Area() (area float64) {
	for i := 2; i < len(r); i++ {
		area += turn(r[0], r[i-1], r[i]) / 2
	}
	return area
}

// Centroid returns the centre of the ring's area.
func (r Ring) Centroid() XY {
	var sum XY
	for i, a := range r {
		sum = sum.Plus(a.Plus(r.at(i + 1)).Times(a.cross(r.at(i + 1))))
	}
	return sum.Times(1 / (6 * r.Area()))
}

// Anticlockwise returns the ring, or a reversed copy.
func (r Ring) Anticlockwise() Ring {
	if r.Area() < 0 {
		r = slices.Clone(r)
		slices.Reverse(r)
	}
	return r
}

// Crosses reports whether two edges cross, or a corner comes nearer than a clearance to an edge that is not its own.
func (r Ring) Crosses(clearance float64) bool {
	for i, a := range r {
		b := r.at(i + 1)
		for j := i + 2; j < i+len(r); j++ {
			if DistanceToSegment(r.at(j), a, b) < clearance || segmentsCross(a, b, r.at(j), r.at(j+1)) {
				return true
			}
		}
	}
	return false
}

// Encloses reports whether a point lies inside.
func (r Ring) Encloses(p XY) (inside bool) {
	for i, a := range r {
		b := r.at(i + 1)
		if (a.Y > p.Y) != (b.Y > p.Y) && p.X < a.X+(p.Y-a.Y)/(b.Y-a.Y)*(b.X-a.X) {
			inside = !inside
		}
	}
	return inside
}

// holds reports whether a line lies inside, and nowhere nearer to the edge than a margin.
func (r Ring) holds(line []XY, margin float64) bool {
	for i, a := range r {
		if comesNear(a, r.at(i+1), line, margin) {
			return false
		}
	}
	return r.Encloses(line[0])
}

// Distance returns how far a point is from the nearest edge.
func (r Ring) Distance(p XY) float64 {
	nearest := math.Inf(1)
	for i, a := range r {
		nearest = min(nearest, DistanceToSegment(p, a, r.at(i+1)))
	}
	return nearest
}

// Overlap returns the area that two anticlockwise rings share.
func (r Ring) Overlap(other Ring) (area float64) {
	line := other.closed()
	for i, a := range r {
		area += overlapTerm(a, r.at(i+1), line)
	}
	return area
}

// overlapTerm is one edge's part of an overlap with a closed line. A ring is the signed sum of what lies below each of
// its edges, so an overlap is a signed sum over pairs of edges, in which all cancels but the area between the two.
func overlapTerm(a, b XY, closed []XY) (sum float64) {
	left, right := min(a.X, b.X), max(a.X, b.X)
	height := func(from, to XY, x float64) float64 { return from.Y + (x-from.X)/(to.X-from.X)*(to.Y-from.Y) }
	for i := 1; i < len(closed); i++ {
		c, d := closed[i-1], closed[i]
		if c.X <= left && d.X <= left || c.X >= right && d.X >= right || c.X == d.X || left == right {
			continue
		}
		from, to := max(left, min(c.X, d.X)), min(right, max(c.X, d.X))
		first, last := height(a, b, from)-height(c, d, from), height(a, b, to)-height(c, d, to)
		mean := math.Abs(first+last) / 2
		if first*last < 0 {
			mean = (first*first + last*last) / (2 * math.Abs(first-last))
		}
		sum -= math.Copysign(mean*(to-from), (b.X-a.X)*(d.X-c.X)) / 2
	}
	return sum
}

// box returns the upright rectangle round the ring.
func (r Ring) box() Ring {
	low, high := r[0], r[0]
	for _, p := range r {
		low = XY{min(low.X, p.X), min(low.Y, p.Y)}
		high = XY{max(high.X, p.X), max(high.Y, p.Y)}
	}
	return Ring{low, {high.X, low.Y}, high, {low.X, high.Y}}
}

// hull returns the smallest convex ring round this one, by Andrew's monotone chain.
func (r Ring) hull() (hull Ring) {
	points := slices.Clone(r)
	slices.SortFunc(points, func(a, b XY) int { return cmp.Or(cmp.Compare(a.X, b.X), cmp.Compare(a.Y, b.Y)) })
	for range 2 {
		start := len(hull)
		for _, p := range points {
			for len(hull) >= start+2 && turn(hull.at(-2), hull.at(-1), p) <= 0 {
				hull = hull[:len(hull)-1]
			}
			hull = append(hull, p)
		}
		hull = hull[:len(hull)-1]
		slices.Reverse(points)
	}
	return hull
}

// mitre returns the step from the corner b that puts both of its edges one unit further to their right.
func mitre(a, b, c XY) XY {
	in, out := b.Minus(a).unit().right(), c.Minus(b).unit().right()
	return in.Plus(out).Times(1 / max(1+in.dot(out), 1e-9))
}

// widened moves each edge of an anticlockwise ring outwards. The result may cross itself.
func (r Ring) widened(by float64) Ring {
	wider := make(Ring, len(r))
	for i, p := range r {
		wider[i] = p.Plus(mitre(r.at(i-1), p, r.at(i+1)).Times(by))
	}
	return wider
}

// Cuts returns the shares of the way from a to b at which that segment passes into or out of the ring, in order.
func (r Ring) Cuts(a, b XY) (shares []float64) {
	for i, c := range r {
		d := r.at(i + 1)
		before, after := turn(c, d, a), turn(c, d, b)
		if (turn(a, b, c) > 0) != (turn(a, b, d) > 0) && (before > 0) != (after > 0) {
			shares = append(shares, before/(before-after))
		}
	}
	slices.Sort(shares)
	return shares
}
