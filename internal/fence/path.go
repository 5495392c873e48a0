package fence

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"mcadmin/internal/planar"
	"mcadmin/model/geo"
)

// Path is a line, or a boundary whose first corner is not repeated.
type Path struct {
	Points []geo.Point
	// InDegrees says that edges are straight in latitude and longitude, as GeoJSON's are. The standard's are geodesics.
	InDegrees bool
}

// traceTolerance is how closely, in metres, an edge that is straight in degrees is followed.
const traceTolerance = 0.2

func between(from, to geo.Point, share float64) geo.Point {
	return geo.Point{Lat: from.Lat + share*(to.Lat-from.Lat), Lon: geo.Wrap(from.Lon + share*geo.Wrap(to.Lon-from.Lon))}
}

// appendPieces appends the start of each of the equal pieces of an edge that is straight in degrees.
func appendPieces(points []geo.Point, from, to geo.Point, pieces float64) []geo.Point {
	points = append(points, from)
	for piece := 1.0; piece < pieces; piece++ {
		points = append(points, between(from, to, piece/pieces))
	}
	return points
}

// bulge returns how far one of the path's edges lies from the geodesic between its ends.
func (p Path) bulge(from, to geo.Point) (most float64) {
	const tooShortToBend = 0.005 // degrees
	if !p.InDegrees || math.Abs(to.Lon-from.Lon)+math.Abs(to.Lat-from.Lat) < tooShortToBend {
		return 0
	}
	flat, _, ok := planar.Flatten([]geo.Point{from, to, between(from, to, 0.25), between(from, to, 0.5), between(from, to, 0.75)})
	for i := 2; ok && i < len(flat); i++ {
		most = max(most, planar.DistanceToSegment(flat[i], flat[0], flat[1]))
	}
	return most
}

// Traced returns points along the line that geodesics may join.
func (p Path) Traced() (points []geo.Point) {
	const mostPoints = 1 << 20
	if len(p.Points) == 0 {
		return nil
	}
	for i, to := range p.Points[1:] {
		pieces := math.Ceil(1.2 * math.Sqrt(p.bulge(p.Points[i], to)/traceTolerance))
		points = appendPieces(points, p.Points[i], to, min(pieces, float64(mostPoints/len(p.Points))))
	}
	return append(points, p.Points[len(p.Points)-1])
}

// Closed returns a boundary as a line that ends where it starts.
func (p Path) Closed() Path {
	p.Points = slices.Concat(p.Points, p.Points[:min(len(p.Points), 1)])
	return p
}

func (p Path) flatRing() (flatBoundary, bool) {
	flat, plane, ok := planar.Flatten(p.Closed().Traced())
	if !ok {
		return flatBoundary{}, false
	}
	return flatBoundary{planar.Ring(flat[:len(flat)-1]).Anticlockwise(), plane}, true
}

// Surface returns the square metres inside a boundary.
func (p Path) Surface() float64 {
	flat, _ := p.flatRing()
	return flat.ring.Area()
}

// Length returns a line's length in metres.
func (p Path) Length() (metres float64) {
	for i := 1; i < len(p.Points); i++ {
		_, step := p.Points[i-1].To(p.Points[i])
		metres += step
	}
	return metres
}

// Limits of a corridor. Its width is in metres.
const (
	LeastWidth   = 1
	MostWidth    = 100_000
	MostPolygons = 200
)

// Corridor returns overlapping polygons that hold everything within half a width of some lines, in the lines' order.
func Corridor(width float64, lines ...Path) (shapes []geo.Shape, err error) {
	if width < LeastWidth || width > MostWidth || math.IsNaN(width) {
		return nil, fmt.Errorf("a corridor is %d to %d m wide", LeastWidth, MostWidth)
	}
	for _, line := range lines {
		flat, plane, ok := planar.Flatten(line.Traced())
		if !ok || plane.Stretch(flat) > 1.5 {
			return nil, errors.New("the line spans too much of the earth for a corridor; cut it into shorter ones")
		}
		stretch, stretched := plane.Stretch(flat), limits
		stretched.Shift *= stretch
		rings, ok := planar.Corridor(flat, width/2*stretch, stretched, MostPolygons-len(shapes))
		if !ok {
			return nil, fmt.Errorf("a corridor of %s would take more than %d polygons; make it wider, or the line shorter",
				geo.FormatLength(width), MostPolygons)
		}
		for _, ring := range rings {
			shape, err := geo.Polygon(planar.Lift[geo.Point](plane, ring))
			if err != nil {
				return nil, err
			}
			shapes = append(shapes, shape)
		}
	}
	return shapes, nil
}
