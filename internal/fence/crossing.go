package fence

import (
	"math"

	"mcadmin/internal/planar"
	"mcadmin/model/geo"
)

// Crossing is where a line passes the edge of a shape.
type Crossing struct {
	// Leg is the position of the line's point before it, and Share says how far it is to the next.
	Leg      int
	Share    float64
	Point    geo.Point
	Entering bool
	// AtStart says that the line begins inside, and so has not really crossed.
	AtStart bool
}

// Crossings returns where a line enters and leaves a shape, also between two of its points.
func Crossings(line []geo.Point, shape geo.Shape, reading geo.Reading) (all []Crossing) {
	outline := shape.Outline(reading)
	flat, plane, ok := planar.Flatten(outline)
	if !ok || len(line) == 0 {
		return nil
	}
	south, north := 90.0, -90.0
	for _, p := range outline {
		south, north = min(south, p.Lat), max(north, p.Lat)
	}
	start, near := planar.Project(plane, line[:1])
	inside := near && planar.Ring(flat).Encloses(start[0])
	if inside {
		all = append(all, Crossing{Point: line[0], Entering: true, AtStart: true})
	}
	for leg, to := range line[1:] {
		from := line[leg]
		bend := math.Abs(geo.Wrap(to.Lon-from.Lon)) + 0.001 // a leg strays less than this from the latitudes of its ends
		if min(from.Lat, to.Lat)-bend > north || max(from.Lat, to.Lat)+bend < south {
			continue
		}
		ends, near := planar.Project(plane, line[leg:leg+2])
		if !near {
			continue
		}
		for _, share := range planar.Ring(flat).Cuts(ends[0], ends[1]) {
			inside = !inside
			at := planar.Lift[geo.Point](plane, []planar.XY{ends[0].Towards(ends[1], share)})[0]
			all = append(all, Crossing{Leg: leg, Share: share, Point: at, Entering: inside})
		}
	}
	return all
}
