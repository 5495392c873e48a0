package areafile

import (
	"slices"

	"mcadmin/internal/fence"
	"mcadmin/internal/planar"
	"mcadmin/model/geo"
)

func distance(p, q geo.Point) float64 {
	_, metres := p.To(q)
	return metres
}

// closedRing returns the corners of a line that was meant to close, and how far apart its ends are.
func closedRing(line fence.Path) (corners []geo.Point, gap float64, closed bool) {
	points, last := line.Points, len(line.Points)-1
	if last < 3 {
		return nil, 0, false
	}
	gap, length := distance(points[0], points[last]), line.Length()
	if gap > max(min(length/20, 100), length/200) || line.Surface() <= length*length/2000 { // there and back is no area
		return nil, gap, false
	}
	if gap < max(min(distance(points[0], points[1]), distance(points[last-1], points[last]))/5, 3) {
		points = points[:last] // it was aimed at the first
	}
	return points, gap, true
}

// polygonsOf groups rings as Esri's formats give them: outlines run clockwise, and holes the other way.
// A ring that lies in no outline is one itself, whichever way it runs.
func polygonsOf(rings [][]geo.Point) (polygons [][][]geo.Point) {
	var holes [][]geo.Point
	for _, ring := range rings {
		if inDegrees(ring).Area() > 0 {
			holes = append(holes, ring)
		} else {
			polygons = append(polygons, [][]geo.Point{ring})
		}
	}
	for _, hole := range holes {
		within := slices.IndexFunc(polygons, func(polygon [][]geo.Point) bool { return inDegrees(polygon[0]).Encloses(inDegrees(hole)[1]) })
		if within < 0 {
			polygons = append(polygons, [][]geo.Point{hole})
		} else {
			polygons[within] = append(polygons[within], hole)
		}
	}
	return polygons
}

func inDegrees(ring []geo.Point) planar.Ring {
	flat := make(planar.Ring, len(ring))
	for i, p := range ring {
		flat[i] = planar.XY{X: p.Lon, Y: p.Lat}
	}
	return flat
}
