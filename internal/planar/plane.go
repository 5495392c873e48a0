// Package planar is geometry on a flat view of the earth: rings and lines in metres, and how to give them fewer corners.
package planar

import "math"

// WGS 84.
const (
	equatorRadius = 6378137.0
	flattening    = 1 / 298.257223563
	squash        = (1 - flattening) * (1 - flattening)
	toRadians     = math.Pi / 180
)

// Position is a latitude and a longitude in degrees.
type Position struct{ Lat, Lon float64 }

// Place is any type that has the fields of a Position.
type Place interface {
	~struct{ Lat, Lon float64 }
}

// vector points from the earth's centre.
type vector struct{ x, y, z float64 }

func (p Position) vector() vector {
	sinLat, cosLat := math.Sincos(math.Atan(squash * math.Tan(p.Lat*toRadians)))
	sinLon, cosLon := math.Sincos(p.Lon * toRadians)
	return vector{cosLat * cosLon, cosLat * sinLon, sinLat}
}

func (v vector) position() Position {
	return Position{Lat: math.Atan2(v.z, squash*math.Hypot(v.x, v.y)) / toRadians, Lon: math.Atan2(v.y, v.x) / toRadians}
}

func (v vector) dot(w vector) float64 { return v.x*w.x + v.y*w.y + v.z*w.z }

func (v vector) cross(w vector) vector {
	return vector{v.y*w.z - v.z*w.y, v.z*w.x - v.x*w.z, v.x*w.y - v.y*w.x}
}

func (v vector) plus(w vector, times float64) vector {
	return vector{v.x + times*w.x, v.y + times*w.y, v.z + times*w.z}
}

func (v vector) unit() vector { return vector{}.plus(v, 1/math.Sqrt(v.dot(v))) }

// Plane is a view from the earth's centre, in which a polygon's edges are straight lines. It has no
// seam at the antimeridian and no trouble at the poles, but holds less than a hemisphere.
type Plane struct {
	centre, east, north vector
	radius              float64 // of the earth at the centre, where a unit is a metre
}

// Flatten lays a plane under some places and projects them. It reports false if they span too much of the earth.
func Flatten[P Place](places []P) ([]XY, Plane, bool) {
	var sum vector
	for _, p := range places {
		sum = sum.plus(Position(p).vector(), 1)
	}
	plane := Plane{centre: sum.unit()}
	plane.east = vector{1e-12, 0, 1}.cross(plane.centre).unit()
	plane.north = plane.centre.cross(plane.east)
	plane.radius = equatorRadius / math.Sqrt(1+plane.centre.z*plane.centre.z*(1/squash-1))
	flat, ok := Project(plane, places)
	return flat, plane, ok && len(places) > 0
}

// Project puts places on a plane. It reports false if one lies too far round the earth.
func Project[P Place](plane Plane, places []P) ([]XY, bool) {
	flat := make([]XY, len(places))
	for i, p := range places {
		v := Position(p).vector()
		depth := v.dot(plane.centre)
		if depth <= 0.05 || math.IsNaN(depth) {
			return nil, false
		}
		flat[i] = XY{v.dot(plane.east), v.dot(plane.north)}.Times(plane.radius / depth)
	}
	return flat, true
}

// Lift is the reverse of Project.
func Lift[P Place](plane Plane, flat []XY) []P {
	places := make([]P, len(flat))
	for i, at := range flat {
		places[i] = P(plane.centre.plus(plane.east, at.X/plane.radius).plus(plane.north, at.Y/plane.radius).position())
	}
	return places
}

// Stretch returns the most that a metre on the ground measures on the plane, at any of some points.
func (p Plane) Stretch(flat []XY) float64 {
	most := 0.0
	for _, at := range flat {
		most = max(most, at.Length()/p.radius)
	}
	return 1 + most*most + 2*flattening*most // the second term is the ellipsoid's part
}
