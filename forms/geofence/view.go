// Package geofence is the map, and the editor that draws areas on it.
package geofence

import (
	"math"

	"fyne.io/fyne/v2"

	"mcadmin/internal/planar"
	"mcadmin/model/geo"
)

// xy is a place on the Web Mercator square, from 0 to 1 and beyond where the world repeats, or else a pixel.
type xy = planar.XY

// Mercator has no room for the poles themselves.
const highestLatitude = 89.9

func project(p geo.Point) xy {
	lat := min(max(p.Lat, -highestLatitude), highestLatitude) * math.Pi / 180
	return xy{X: p.Lon/360 + 0.5, Y: 0.5 - math.Atanh(math.Sin(lat))/(2*math.Pi)}
}

func pointOf(p xy) geo.Point {
	return geo.Point{Lat: math.Atan(math.Sinh((0.5-p.Y)*2*math.Pi)) * 180 / math.Pi, Lon: geo.Wrap((p.X - 0.5) * 360)}
}

// path is a projected line without a jump at the antimeridian.
type path struct {
	points    []xy
	low, high xy
}

func newPath(points []geo.Point, closed bool) path {
	p := path{points: make([]xy, len(points), len(points)+3), low: xy{X: math.Inf(1), Y: math.Inf(1)}, high: xy{X: math.Inf(-1), Y: math.Inf(-1)}}
	for i, point := range points {
		p.points[i] = project(point)
		if i > 0 {
			p.points[i].X -= math.Round(p.points[i].X - p.points[i-1].X)
		}
	}
	if last := len(points) - 1; closed && last > 1 && math.Abs(p.points[last].X-p.points[0].X) > 0.5 { // it goes round a pole
		first, pole := p.points[0], project(geo.Point{Lat: math.Copysign(90, points[0].Lat)}).Y
		end := first.X + math.Round(p.points[last].X-first.X)
		p.points = append(p.points, xy{X: end, Y: first.Y}, xy{X: end, Y: pole}, xy{X: first.X, Y: pole})
	}
	for _, at := range p.points {
		p.low, p.high = xy{X: min(p.low.X, at.X), Y: min(p.low.Y, at.Y)}, xy{X: max(p.high.X, at.X), Y: max(p.high.Y, at.Y)}
	}
	return p
}

// view is which part of the world is shown.
type view struct {
	centre xy
	scale  float64 // the width of the world on the screen
	size   xy
}

const (
	leastScale = 512
	mostScale  = 256 << 20
)

func (v view) within() view {
	v.scale = min(max(v.scale, leastScale), mostScale)
	v.centre.X -= math.Floor(v.centre.X)
	v.centre.Y = min(max(v.centre.Y, project(geo.Point{Lat: 90}).Y), project(geo.Point{Lat: -90}).Y)
	return v
}

func (v view) pixel(p xy) xy {
	return xy{X: (p.X-v.centre.X)*v.scale + v.size.X/2, Y: (p.Y-v.centre.Y)*v.scale + v.size.Y/2}
}

func (v view) world(pixel xy) xy {
	return xy{X: (pixel.X-v.size.X/2)/v.scale + v.centre.X, Y: (pixel.Y-v.size.Y/2)/v.scale + v.centre.Y}
}

// position returns where a point is on the screen, in the nearest copy of the world.
func (v view) position(p geo.Point) fyne.Position {
	at := project(p)
	at.X -= math.Round(at.X - v.centre.X)
	at = v.pixel(at)
	return fyne.NewPos(float32(at.X), float32(at.Y))
}

func pixelOf(p fyne.Position) xy { return xy{X: float64(p.X), Y: float64(p.Y)} }

func (v view) pointAt(p fyne.Position) geo.Point { return pointOf(v.world(pixelOf(p))) }

// zoomed keeps the place under a position where it is.
func (v view) zoomed(factor float64, at fyne.Position) view {
	before := v.world(pixelOf(at))
	v.scale = min(max(v.scale*factor, leastScale), mostScale)
	after := v.world(pixelOf(at))
	v.centre = xy{X: v.centre.X + before.X - after.X, Y: v.centre.Y + before.Y - after.Y}
	return v.within()
}

// fitted shows some paths whole, or the world if there are none.
func (v view) fitted(paths []path) view {
	if len(paths) == 0 {
		return view{xy{X: 0.5, Y: 0.42}, v.size.X, v.size}.within()
	}
	low, high := paths[0].low, paths[0].high
	for _, p := range paths {
		shift := math.Round(p.low.X - paths[0].low.X)
		low, high = xy{X: min(low.X, p.low.X-shift), Y: min(low.Y, p.low.Y)}, xy{X: max(high.X, p.high.X-shift), Y: max(high.Y, p.high.Y)}
	}
	v.centre = xy{X: (low.X + high.X) / 2, Y: (low.Y + high.Y) / 2}
	v.scale = min(0.75*min(v.size.X/(high.X-low.X), v.size.Y/(high.Y-low.Y)), mostScale/4)
	return v.within()
}

// inPixels returns the same view for a picture with more pixels than the screen has units.
func (v view) inPixels(width, height int) (scaled view, density float64) {
	density = float64(width) / max(v.size.X, 1)
	return view{v.centre, v.scale * density, xy{X: float64(width), Y: float64(height)}}, density
}

// scaleBar returns a round distance, and how long it is on the screen at the view's centre.
func (v view) scaleBar() (metres float64, length float32) {
	const most = 110
	_, span := pointOf(v.centre).To(pointOf(xy{X: v.centre.X + 1/v.scale, Y: v.centre.Y}))
	metres = math.Pow(10, math.Floor(math.Log10(span*most)))
	for _, step := range []float64{5, 2} {
		if metres*step <= span*most {
			return metres * step, float32(metres * step / span)
		}
	}
	return metres, float32(metres / span)
}
