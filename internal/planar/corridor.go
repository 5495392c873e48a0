package planar

import "slices"

// Corridor returns overlapping rings that together hold everything within reach of a line, even once their corners have shifted.
// It reports false if that takes more rings than allowed.
func Corridor(line []XY, reach float64, limits Limits, most int) (rings []Ring, ok bool) {
	points := limits.Corners / 2 // of the line, in one ring
	kept, deviation := straightened(line, max(reach/5, straight))
	if len(kept) > most*points {
		return nil, false
	}
	reach += deviation + limits.Shift
	kept = slices.Compact(kept)
	if len(kept) == 1 {
		return []Ring{band([]XY{kept[0], kept[0].Plus(XY{X: straight})}, reach)}, true
	}
	for len(kept) > 1 {
		n := min(points, len(kept))
		for n > 2 && !bandFits(kept[:n], reach, limits) {
			n--
		}
		rings = append(rings, band(kept[:n], reach))
		kept = kept[n-1:]
	}
	return rings, len(rings) <= most
}

// straightened makes each edge as long as a tolerance allows. It also returns how far the line strays from the result.
func straightened(line []XY, tolerance float64) (kept []XY, deviation float64) {
	kept = []XY{line[0]}
	for from := 0; from < len(line)-1; {
		longest := spanOf(line, from, from+1)
		for stride, growing := 1, true; stride > 0; {
			longer := spanOf(line, from, min(longest.to+stride, len(line)-1))
			if longer.to > longest.to && longer.deviation <= tolerance {
				longest = longer
			} else {
				growing = false
			}
			if growing {
				stride *= 2
			} else {
				stride /= 2
			}
		}
		kept = append(kept, line[longest.to])
		deviation = max(deviation, longest.deviation)
		from = longest.to
	}
	return kept, deviation
}

// bandFits is false for a line that bends too sharply, or comes too near itself, for one ring.
func bandFits(line []XY, reach float64, limits Limits) bool {
	const sharpest = -0.05 // the cosine of a little more than a right angle
	for i := 2; i < len(line); i++ {
		if line[i-1].Minus(line[i-2]).unit().dot(line[i].Minus(line[i-1]).unit()) < sharpest {
			return false
		}
	}
	ring := band(line, reach)
	return !ring.Crosses(2*limits.Shift) && ring.holds(line, reach)
}

// band returns the ring that runs at a distance round a line, with square ends.
func band(line []XY, reach float64) Ring {
	reach *= slack
	last := len(line) - 1
	beyond := func(from, end XY) XY { return end.Plus(end.Minus(from).unit().Times(reach)) }
	ring := make(Ring, 2*len(line))
	for i, p := range line {
		var side XY
		switch i {
		case 0:
			side = line[1].Minus(p).unit().right()
			p = beyond(line[1], p)
		case last:
			side = p.Minus(line[i-1]).unit().right()
			p = beyond(line[i-1], p)
		default:
			side = mitre(line[i-1], p, line[i+1])
		}
		ring[i] = p.Plus(side.Times(reach))
		ring[len(ring)-1-i] = p.Minus(side.Times(reach))
	}
	return ring
}
