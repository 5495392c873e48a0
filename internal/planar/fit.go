package planar

import (
	"math"
	"slices"
)

const (
	// workingCorners is how much of a boundary's detail the search looks at.
	workingCorners = 300
	// straight is how far, in metres, a corner may lie off an edge and still be no corner.
	straight = 0.25
	// slack widens a ring by a little more than its margin, so that rounding cannot fail it.
	slack = 1.001
)

// Limits are what a fitted ring has to keep to.
type Limits struct {
	Corners int
	// Shift is how far each corner may be moved afterwards, by rounding.
	Shift float64
}

// search looks for the ring of few corners that best stands for a boundary.
type search struct {
	boundary  []XY // closed and anticlockwise
	size      float64
	corners   int
	clearance float64
	weight    float64 // the cost of area left out, where area added costs 1; infinite to hold the whole boundary
	margin    float64 // by which the boundary is then held
}

// IsTangled reports whether a ring crosses itself so much that its inside is unclear. Slips of the pen do not count.
func (r Ring) IsTangled() bool {
	working, _ := r.thinned(straight, workingCorners)
	area := working.untangled().Area()
	return area < 0.01 || math.Abs(area-math.Abs(working.Area())) > 0.1*area
}

// Fit returns a ring that differs little from an anticlockwise one, where area left out counts weight times as much as area added.
// It returns nil if it finds none.
func (r Ring) Fit(limits Limits, weight float64) Ring {
	working, _ := r.thinned(straight, workingCorners)
	s := newSearch(working, limits, weight)
	s.clearance = min(s.clearance, s.size/50)
	if len(working) <= limits.Corners && s.allows(working) {
		return working
	}
	return s.best(working.untangled(), working.hull())
}

// Cover returns a small ring that holds all of an anticlockwise one, even once its corners have shifted.
func (r Ring) Cover(limits Limits) Ring {
	working, deviation := r.thinned(straight, workingCorners)
	s := newSearch(working, limits, math.Inf(1))
	s.margin = deviation + limits.Shift
	if wider := working.widened(s.margin * slack); len(wider) <= limits.Corners && s.allows(wider) && wider.holds(s.boundary, s.margin) {
		return wider
	}
	if best := s.best(working.untangled(), working.hull()); best != nil {
		return best
	}
	return working.box().widened(2 * s.margin)
}

func newSearch(working Ring, limits Limits, weight float64) search {
	box := working.box()
	size := box[2].Minus(box[0]).Length()
	return search{boundary: working.closed(), size: size, corners: limits.Corners, clearance: 2 * limits.Shift, weight: weight}
}

// edgeCost is an edge's part of a ring's cost, which is the sum over its edges but for a constant.
func (s search) edgeCost(a, b XY) float64 {
	switch {
	case s.margin == 0:
		return a.cross(b)/2 - (s.weight+1)*overlapTerm(a, b, s.boundary)
	case comesNear(a, b, s.boundary, s.margin):
		return math.Inf(1)
	}
	return a.cross(b) / 2
}

func (s search) cost(line ...XY) (sum float64) {
	for i := 1; i < len(line); i++ {
		sum += s.edgeCost(line[i-1], line[i])
	}
	return sum
}

func (s search) allows(r Ring) bool {
	return len(r) >= 3 && r.Area() > 0 && !r.Crosses(s.clearance) && (s.margin == 0 || r.Encloses(s.boundary[0]))
}

// best improves each of some rough rings, and returns the best result.
func (s search) best(rough ...Ring) (best Ring) {
	least := math.Inf(1)
	keep := func(r Ring) bool {
		if r == nil {
			return false
		}
		r = s.polished(s.grown(s.polished(r)))
		cost := s.cost(r.closed()...)
		if cost >= least {
			return false
		}
		best, least = r, cost
		return true
	}
	for _, r := range rough {
		keep(s.reduced(r, s.corners))
	}
	// The corners that do least may do more elsewhere.
	for spare, tries := 1, 0; best != nil && spare <= 3 && tries < 6; tries++ {
		if !keep(s.reduced(best, len(best)-spare)) {
			spare++
		}
	}
	return best
}

// reduced takes shortcuts until a ring has few enough corners and is allowed, or returns nil.
func (s search) reduced(r Ring, corners int) Ring {
	for ; r != nil; r = r.shortened(s.weight) {
		if len(r) > corners || len(r) < 3 {
			continue
		}
		for _, candidate := range []Ring{r, r.widened(s.margin * slack)} {
			if s.allows(candidate) && !math.IsInf(s.cost(candidate.closed()...), 1) {
				return candidate
			}
		}
	}
	return nil
}

// change is the best replacement found so far for some corners of a ring.
type change struct {
	ring Ring
	gain float64
}

func (s search) noChange() change { return change{gain: 1e-7 * s.size * s.size} }

// offer tries each alternative in place of a number of corners from at onwards.
func (s search) offer(best *change, r Ring, at, replaced int, alternatives [][]XY) {
	turned := slices.Concat(r[at:], r[:at])
	before, after := []XY{turned.at(-1)}, []XY{turned.at(replaced)}
	now := s.cost(slices.Concat(before, turned[:replaced], after)...)
	for _, corners := range alternatives {
		gain := now - s.cost(before[0], corners[0]) - s.cost(corners...) - s.cost(corners[len(corners)-1], after[0])
		if gain <= best.gain {
			continue
		}
		candidate := slices.Concat(corners, turned[replaced:])
		if s.allows(candidate) {
			*best = change{slices.Concat(candidate[len(candidate)-at:], candidate[:len(candidate)-at]), gain}
		}
	}
}

// polished moves corners and edges by ever smaller steps, while that helps.
func (s search) polished(r Ring) Ring {
	for step := s.size / 16; step > s.size/3000; step /= 2 {
		for moved, passes := true, 0; moved && passes < 8; passes++ {
			moved = false
			for i := range r {
				best := s.noChange()
				s.offer(&best, r, i, 1, cornerMoves(r, i, step))
				s.offer(&best, r, i, 2, edgeMoves(r, i, step))
				if best.ring != nil {
					r = best.ring
					moved = true
				}
			}
		}
	}
	return r
}

// cornerMoves leads along and across each of a corner's edges.
func cornerMoves(r Ring, i int, step float64) (moves [][]XY) {
	for _, neighbour := range []XY{r.at(i - 1), r.at(i + 1)} {
		along := neighbour.Minus(r[i]).unit().Times(step)
		for range 4 {
			moves = append(moves, []XY{r[i].Plus(along)})
			along = along.right()
		}
	}
	return moves
}

// edgeMoves shifts or tilts an edge, whose ends slide along the edges beside it.
func edgeMoves(r Ring, i int, step float64) (moves [][]XY) {
	a, b := r[i], r.at(i+1)
	slideA, slideB := a.Minus(r.at(i-1)).unit(), b.Minus(r.at(i+2)).unit()
	for _, by := range []XY{{1, 1}, {-1, -1}, {1, -1}, {-1, 1}} {
		moves = append(moves, []XY{a.Plus(slideA.Times(by.X * step)), b.Plus(slideB.Times(by.Y * step))})
	}
	return moves
}

// grown spends the corners that a ring has left, each where it helps most: in an edge, or to cut a corner off.
func (s search) grown(r Ring) Ring {
	for len(r) < s.corners {
		best := s.noChange()
		for i, b := range r {
			a := r.at(i - 1)
			var bends, cuts [][]XY
			for depth := 0.5; depth > 0.003; depth /= 2 {
				cuts = append(cuts, []XY{b.Towards(a, depth), b.Towards(r.at(i+1), depth)})
				across := b.Minus(a).right().Times(depth)
				for _, share := range []float64{0.2, 0.5, 0.8} {
					bends = append(bends, []XY{a.Towards(b, share).Plus(across)}, []XY{a.Towards(b, share).Minus(across)})
				}
			}
			s.offer(&best, r, i, 0, bends)
			s.offer(&best, r, i, 1, cuts)
		}
		if best.ring == nil {
			break
		}
		r = best.ring
	}
	return r
}
