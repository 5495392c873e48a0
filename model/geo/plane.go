package geo

import "math"

// vector points from the earth's centre.
type vector struct{ x, y, z float64 }

func (p Point) vector() vector {
	sinLat, cosLat := math.Sincos(math.Atan((1 - flattening) * (1 - flattening) * math.Tan(radians(p.Lat))))
	sinLon, cosLon := math.Sincos(radians(p.Lon))
	return vector{cosLat * cosLon, cosLat * sinLon, sinLat}
}

func (v vector) dot(w vector) float64 { return v.x*w.x + v.y*w.y + v.z*w.z }

func (v vector) cross(w vector) vector {
	return vector{v.y*w.z - v.z*w.y, v.z*w.x - v.x*w.z, v.x*w.y - v.y*w.x}
}

func (v vector) unit() vector {
	length := math.Sqrt(v.dot(v))
	return vector{v.x / length, v.y / length, v.z / length}
}

// plane is a view from the earth's centre, in which edges are straight lines. It has no
// seam at the antimeridian and no trouble at the poles, but holds less than a hemisphere.
type plane struct{ centre, east, north vector }

type xy struct{ x, y float64 }

func planeAround(points []Point) plane {
	var sum vector
	for _, p := range points {
		v := p.vector()
		sum = vector{sum.x + v.x, sum.y + v.y, sum.z + v.z}
	}
	centre := sum.unit()
	east := vector{1e-12, 0, 1}.cross(centre).unit()
	return plane{centre, east, centre.cross(east)}
}

// project gives about metres near the centre, and false for a point too far round the earth.
func (pl plane) project(p Point) (xy, bool) {
	v := p.vector()
	depth := v.dot(pl.centre)
	return xy{meanRadius * v.dot(pl.east) / depth, meanRadius * v.dot(pl.north) / depth}, depth > 0.05
}

func flatten(points []Point) (flat []xy, pl plane, ok bool) {
	pl, flat = planeAround(points), make([]xy, len(points))
	for i, p := range points {
		flat[i], ok = pl.project(p)
		if !ok {
			return nil, pl, false
		}
	}
	return flat, pl, ok
}

// turn is positive where c lies to the left of the line from a to b.
func turn(a, b, c xy) float64 { return (b.x-a.x)*(c.y-a.y) - (b.y-a.y)*(c.x-a.x) }

func signedArea(ring []xy) (area float64) {
	for i := 2; i < len(ring); i++ {
		area += turn(ring[0], ring[i-1], ring[i]) / 2
	}
	return area
}

func distanceToSegment(p, a, b xy) float64 {
	dx, dy, along := b.x-a.x, b.y-a.y, 0.0
	if dx != 0 || dy != 0 {
		along = min(max(((p.x-a.x)*dx+(p.y-a.y)*dy)/(dx*dx+dy*dy), 0), 1)
	}
	return math.Hypot(p.x-a.x-along*dx, p.y-a.y-along*dy)
}

// touching is far below the size of a coded cell, and far above rounding.
const touching = 1e-4

// crosses reports whether any two edges of a ring cross or touch, other than neighbours at their corner.
func crosses(ring []xy) bool {
	n := len(ring)
	for i := range n {
		a, b := ring[i], ring[(i+1)%n]
		for j := range n {
			c, d := ring[j], ring[(j+1)%n]
			switch {
			case j == i || j == (i+1)%n:
			case distanceToSegment(c, a, b) < touching:
				return true
			case (j+1)%n != i && turn(a, b, c)*turn(a, b, d) < 0 && turn(c, d, a)*turn(c, d, b) < 0:
				return true
			}
		}
	}
	return false
}

func encloses(ring []xy, p xy) (inside bool) {
	for i, a := range ring {
		if b := ring[(i+1)%len(ring)]; (a.y > p.y) != (b.y > p.y) && p.x < a.x+(p.y-a.y)/(b.y-a.y)*(b.x-a.x) {
			inside = !inside
		}
	}
	return inside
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
		ab, ac := vector{b.x - a.x, b.y - a.y, b.z - a.z}, vector{c.x - a.x, c.y - a.y, c.z - a.z}
		excess += 2 * math.Atan2(a.dot(ab.cross(ac)), 1+a.dot(b)+b.dot(c)+c.dot(a))
	}
	return math.Abs(excess) * meanRadius * meanRadius
}
