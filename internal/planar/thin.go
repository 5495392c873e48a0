package planar

import (
	"cmp"
	"math"
	"slices"
)

// span is a stretch of a line that one straight edge stands for.
type span struct {
	from, to, worst int
	deviation       float64 // of the point at worst
}

func spanOf(line []XY, from, to int) span {
	s := span{from: from, to: to}
	for i := from + 1; i < to; i++ {
		if distance := DistanceToSegment(line[i], line[from], line[to]); distance > s.deviation {
			s.worst, s.deviation = i, distance
		}
	}
	return s
}

// thin keeps the points of a line that matter most (Douglas and Peucker), until the others lie within a
// tolerance or there are as many edges as allowed. It also returns how far the line strays from what is kept.
func thin(line []XY, tolerance float64, mostEdges int) (kept []XY, deviation float64) {
	spans := []span{spanOf(line, 0, len(line)-1)}
	for {
		worst := 0
		for i, s := range spans {
			if s.deviation > spans[worst].deviation {
				worst = i
			}
		}
		s := spans[worst]
		if s.deviation <= tolerance || len(spans) >= mostEdges {
			deviation = s.deviation
			break
		}
		spans = slices.Replace(spans, worst, worst+1, spanOf(line, s.from, s.worst), spanOf(line, s.worst, s.to))
	}
	kept = []XY{line[0]}
	for _, s := range spans {
		kept = append(kept, line[s.to])
	}
	return kept, deviation
}

// thinned is thin for a ring. It starts at the westernmost corner, since the ring's own start may lie on a straight edge.
func (r Ring) thinned(tolerance float64, most int) (Ring, float64) {
	west := slices.Index(r, slices.MinFunc(r, func(a, b XY) int { return cmp.Compare(a.X+a.Y/7, b.X+b.Y/7) }))
	kept, deviation := thin(slices.Concat(r[west:], r[:west+1]), tolerance, most)
	return kept[:len(kept)-1], deviation
}

// untangled returns a ring with the same corners and no crossing. Each exchange of two edges shortens it, so this ends.
func (r Ring) untangled() Ring {
	r = slices.Clone(r)
	for i := range r { // an edge that passes exactly through a corner is made to cross or to miss it
		sin, cos := math.Sincos(float64(i))
		r[i] = r[i].Plus(XY{sin, cos}.Times(1e-5))
	}
	for tangled, rounds := true, 0; tangled && rounds < len(r); rounds++ {
		tangled = false
		for i := range r {
			for j := i + 2; j < len(r); j++ {
				if segmentsCross(r[i], r[i+1], r[j], r.at(j+1)) {
					slices.Reverse(r[i+1 : j+1])
					tangled = true
				}
			}
		}
	}
	return r.Anticlockwise()
}

// shortcut replaces one corner by none, or two by one.
type shortcut struct {
	at   int
	meet *XY // where the edges before and after two corners meet; nil to drop one corner
	cost float64
}

// shortcuts returns the ways to lose a corner, the cheapest first. Area that is cut off costs weight times area that is added.
func (r Ring) shortcuts(weight float64) (all []shortcut) {
	offer := func(at int, meet *XY, added float64) {
		if added >= 0 {
			all = append(all, shortcut{at, meet, added})
		} else if !math.IsInf(weight, 1) {
			all = append(all, shortcut{at, meet, -added * weight})
		}
	}
	for i, b := range r {
		a, c, d := r.at(i-1), r.at(i+1), r.at(i+2)
		offer(i, nil, -turn(a, b, c))
		ahead, back := b.Minus(a), c.Minus(d)
		across := ahead.cross(back)
		if math.Abs(across) < 1e-9*ahead.Length()*back.Length() {
			continue
		}
		if t, u := d.Minus(a).cross(back)/across, d.Minus(a).cross(ahead)/across; t > 0 && u > 0 {
			meet := a.Towards(b, t)
			offer(i, &meet, turn(b, meet, c))
		}
	}
	slices.SortFunc(all, func(a, b shortcut) int { return cmp.Compare(a.cost, b.cost) })
	return all
}

// blocks reports whether a segment crosses any edge but a number of them from the corner at first onwards.
func (r Ring) blocks(a, b XY, first, skipped int) bool {
	for i := first + skipped; i < first+len(r); i++ {
		if segmentsCross(a, b, r.at(i), r.at(i+1)) {
			return true
		}
	}
	return false
}

// shortened takes the cheapest shortcut that crosses no edge, or returns nil. With an infinite weight the result holds all of the ring.
func (r Ring) shortened(weight float64) Ring {
	if len(r) <= 3 {
		return nil
	}
	for _, s := range r.shortcuts(weight) {
		before := r.at(s.at - 1)
		if s.meet == nil && r.blocks(before, r.at(s.at+1), s.at-1, 2) {
			continue
		}
		if s.meet != nil && (r.blocks(before, *s.meet, s.at-1, 3) || r.blocks(*s.meet, r.at(s.at+2), s.at-1, 3)) {
			continue
		}
		shorter := slices.Clone(r)
		if s.meet != nil {
			shorter[(s.at+1)%len(r)] = *s.meet
		}
		shorter = slices.Delete(shorter, s.at, s.at+1)
		if shorter.Area() > 0 {
			return shorter
		}
	}
	return nil
}
