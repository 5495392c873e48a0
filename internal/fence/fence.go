// Package fence makes the standard's shapes, which have at most 15 corners on a grid, from boundaries and lines of any detail.
package fence

import (
	"math"
	"slices"

	"mcadmin/internal/planar"
	"mcadmin/model/geo"
)

// limits are the standard's. Rounding to its grid moves a corner by up to 1.34 m, and tracing an edge is off by a little more.
var limits = planar.Limits{Corners: geo.MaxCorners, Shift: 1.34 + traceTolerance}

const (
	// mostLeftOut is the share of a boundary's area that simplifying aims to stay under.
	mostLeftOut = 0.015
	// edgeTolerance is how far, in metres, a stored edge may lie from a file's before corners are added to it.
	edgeTolerance = 10
)

// Method says how a shape came from a boundary.
type Method int

// The methods.
const (
	Exact      Method = iota // it has the boundary's corners
	Subdivided               // it has those, and more on long edges
	Simplified               // it has corners of its own
)

// Fitted is a polygon, and how it differs from the boundary that it stands for.
type Fitted struct {
	Shape  geo.Shape
	Method Method
	// LeftOut and Added are shares of the boundary's area. Deviation is the greatest distance between the two, in metres.
	LeftOut, Added, Deviation float64
}

// Fit returns the polygon that best stands for a boundary.
func Fit(boundary Path) (Fitted, error) {
	if shape, err := geo.Polygon(boundary.Points); err == nil {
		return subdivide(boundary, shape), nil
	}
	flat, err := flattenBoundary(boundary)
	if err != nil {
		return Fitted{}, err
	}
	// A radio that is left out does more harm than one that is let in, so the first counts for more, and then for ever more.
	for _, weight := range []float64{2, 5, 12, 40, 200} {
		ring := flat.ring.Fit(limits, weight)
		if ring == nil || ring.Overlap(flat.ring) < (1-mostLeftOut)*flat.ring.Area() {
			continue
		}
		if fitted, err := flat.store(ring); err == nil {
			return fitted, nil
		}
	}
	return flat.store(flat.ring.Cover(limits))
}

// Cover returns a polygon that leaves nothing of a boundary out, and adds little.
func Cover(boundary Path) (Fitted, error) {
	flat, err := flattenBoundary(boundary)
	if err != nil {
		return Fitted{}, err
	}
	stretched := limits
	stretched.Shift *= flat.plane.Stretch(flat.ring)
	return flat.store(flat.ring.Cover(stretched))
}

// flatBoundary is a boundary on its plane, anticlockwise.
type flatBoundary struct {
	ring  planar.Ring
	plane planar.Plane
}

func flattenBoundary(boundary Path) (flatBoundary, error) {
	if len(boundary.Points) < 3 {
		return flatBoundary{}, geo.ErrCorners
	}
	flat, ok := boundary.flatRing()
	switch {
	case !ok:
		return flat, geo.ErrTooLarge
	case flat.ring.IsTangled():
		return flat, geo.ErrCrossing
	}
	return flat, nil
}

func (f flatBoundary) store(ring planar.Ring) (Fitted, error) {
	shape, err := geo.Polygon(planar.Lift[geo.Point](f.plane, ring))
	if err != nil {
		return Fitted{}, err
	}
	return f.compare(shape, Simplified), nil
}

// compare measures a polygon as it is stored.
func (f flatBoundary) compare(shape geo.Shape, method Method) Fitted {
	fitted := Fitted{Shape: shape, Method: method}
	corners, ok := planar.Project(f.plane, shape.Points())
	if !ok {
		return fitted
	}
	stored := planar.Ring(corners).Anticlockwise()
	shared, area := stored.Overlap(f.ring), f.ring.Area()
	fitted.LeftOut = max(1-shared/area, 0)
	fitted.Added = max((stored.Area()-shared)/area, 0)
	for _, p := range f.ring {
		fitted.Deviation = max(fitted.Deviation, stored.Distance(p))
	}
	for i, from := range stored {
		for share := 0.0; share < 1; share += 1.0 / 16 {
			fitted.Deviation = max(fitted.Deviation, f.ring.Distance(from.Towards(stored[(i+1)%len(stored)], share)))
		}
	}
	return fitted
}

// subdivide spends a polygon's spare corners on the edges that lie furthest from the boundary's own.
func subdivide(boundary Path, shape geo.Shape) Fitted {
	points := boundary.Points
	bulges := make([]float64, len(points))
	for i, from := range points {
		bulges[i] = boundary.bulge(from, points[(i+1)%len(points)])
	}
	flat, ok := boundary.flatRing()
	if !ok || slices.Max(bulges) <= edgeTolerance {
		return Fitted{Shape: shape}
	}
	pieces := slices.Repeat([]float64{1}, len(points))
	for corners := len(points); corners < geo.MaxCorners && slices.Max(bulges) > edgeTolerance; corners++ {
		worst := slices.Index(bulges, slices.Max(bulges))
		shorter := pieces[worst] / (pieces[worst] + 1)
		bulges[worst] *= shorter * shorter
		pieces[worst]++
	}
	var corners []geo.Point
	for i, from := range points {
		corners = appendPieces(corners, from, points[(i+1)%len(points)], pieces[i])
	}
	if finer, err := geo.Polygon(corners); err == nil {
		shape = finer
	}
	return flat.compare(shape, Subdivided)
}

// Round is a circle that a boundary follows.
type Round struct {
	Centre geo.Point
	// Radius is the mean distance of the boundary's corners, and Reach the greatest, in metres.
	Radius, Reach float64
	// Deviation is how far the boundary strays from the circle.
	Deviation float64
}

// AsCircle reports whether a boundary is a circle drawn with many corners, and which.
func AsCircle(boundary Path) (Round, bool) {
	flat, ok := boundary.flatRing()
	if len(boundary.Points) <= geo.MaxCorners || !ok || flat.ring.Area() == 0 {
		return Round{}, false
	}
	centre := flat.ring.Centroid()
	round := Round{Centre: planar.Lift[geo.Point](flat.plane, []planar.XY{centre})[0].Encode().Point()}
	for _, p := range boundary.Points {
		_, distance := round.Centre.To(p)
		round.Radius += distance / float64(len(boundary.Points))
		round.Reach = max(round.Reach, distance)
	}
	round.Deviation = max(round.Reach-round.Radius, round.Radius-flat.ring.Distance(centre))
	return round, round.Deviation < 0.025*round.Radius+limits.Shift && flat.ring.Area() > 0.93*math.Pi*round.Radius*round.Radius
}
