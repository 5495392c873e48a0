package geo

import (
	"math"

	"mcadmin/internal/planar"
)

// flatten puts corners on a plane in which edges are straight lines. It reports false if they span too much of the earth.
func flatten(points []Point) (planar.Ring, planar.Plane, bool) { return planar.Flatten(points) }

// touching is far below the size of a coded cell, and far above rounding.
const touching = 1e-4

// vector points from the earth's centre.
type vector struct{ x, y, z float64 }

func (v vector) minus(w vector) vector { return vector{v.x - w.x, v.y - w.y, v.z - w.z} }

func (v vector) squared() float64 { return v.x*v.x + v.y*v.y + v.z*v.z }

// volume returns that of the parallelepiped which three vectors span.
func volume(a, b, c vector) float64 {
	return a.x*(b.y*c.z-b.z*c.y) + a.y*(b.z*c.x-b.x*c.z) + a.z*(b.x*c.y-b.y*c.x)
}

// surface returns the square metres inside a ring, on the sphere that keeps the ellipsoid's areas.
func surface(ring []Point) float64 {
	onSphere := func(p Point) vector {
		lat := radians(p.Lat)
		sinLat, cosLat := math.Sincos(lat - 2.2392e-3*math.Sin(2*lat) + 2.1308e-6*math.Sin(4*lat))
		sinLon, cosLon := math.Sincos(radians(p.Lon))
		return vector{cosLat * cosLon, cosLat * sinLon, sinLat}
	}
	excess := 0.0
	for i := 2; i < len(ring); i++ {
		a, b, c := onSphere(ring[0]), onSphere(ring[i-1]), onSphere(ring[i])
		ab, ac := b.minus(a), c.minus(a)
		excess += 2 * math.Atan2(volume(a, ab, ac), 4-(ab.squared()+ac.squared()+c.minus(b).squared())/2)
	}
	return math.Abs(excess) * meanRadius * meanRadius
}
