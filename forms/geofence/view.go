// Package geofence is the map, and the editor that draws areas on it.
package geofence

import (
	"math"

	"fyne.io/fyne/v2"

	"mcadmin/model/geo"
)

// xy is a place on the Web Mercator square, from 0 to 1 and beyond where the world repeats, or else a pixel.
type xy struct{ x, y float64 }

// Mercator has no room for the poles themselves.
const highestLatitude = 89.9

func project(p geo.Point) xy {
	lat := min(max(p.Lat, -highestLatitude), highestLatitude) * math.Pi / 180
	return xy{p.Lon/360 + 0.5, 0.5 - math.Atanh(math.Sin(lat))/(2*math.Pi)}
}

func (p xy) point() geo.Point {
	return geo.Point{Lat: math.Atan(math.Sinh((0.5-p.y)*2*math.Pi)) * 180 / math.Pi, Lon: geo.Wrap((p.x - 0.5) * 360)}
}

// path is a projected line without a jump at the antimeridian.
type path struct {
	points    []xy
	low, high xy
}

func newPath(points []geo.Point, closed bool) path {
	p := path{points: make([]xy, len(points), len(points)+3), low: xy{math.Inf(1), math.Inf(1)}, high: xy{math.Inf(-1), math.Inf(-1)}}
	for i, point := range points {
		p.points[i] = project(point)
		if i > 0 {
			p.points[i].x -= math.Round(p.points[i].x - p.points[i-1].x)
		}
	}
	if last := len(points) - 1; closed && last > 1 && math.Abs(p.points[last].x-p.points[0].x) > 0.5 { // it goes round a pole
		first, pole := p.points[0], project(geo.Point{Lat: math.Copysign(90, points[0].Lat)}).y
		end := first.x + math.Round(p.points[last].x-first.x)
		p.points = append(p.points, xy{end, first.y}, xy{end, pole}, xy{first.x, pole})
	}
	for _, at := range p.points {
		p.low, p.high = xy{min(p.low.x, at.x), min(p.low.y, at.y)}, xy{max(p.high.x, at.x), max(p.high.y, at.y)}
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
	v.centre.x -= math.Floor(v.centre.x)
	v.centre.y = min(max(v.centre.y, project(geo.Point{Lat: 90}).y), project(geo.Point{Lat: -90}).y)
	return v
}

func (v view) pixel(p xy) xy {
	return xy{(p.x-v.centre.x)*v.scale + v.size.x/2, (p.y-v.centre.y)*v.scale + v.size.y/2}
}

func (v view) world(pixel xy) xy {
	return xy{(pixel.x-v.size.x/2)/v.scale + v.centre.x, (pixel.y-v.size.y/2)/v.scale + v.centre.y}
}

// position returns where a point is on the screen, in the nearest copy of the world.
func (v view) position(p geo.Point) fyne.Position {
	at := project(p)
	at.x -= math.Round(at.x - v.centre.x)
	at = v.pixel(at)
	return fyne.NewPos(float32(at.x), float32(at.y))
}

func pixelOf(p fyne.Position) xy { return xy{float64(p.X), float64(p.Y)} }

func (v view) pointAt(p fyne.Position) geo.Point { return v.world(pixelOf(p)).point() }

// zoomed keeps the place under a position where it is.
func (v view) zoomed(factor float64, at fyne.Position) view {
	before := v.world(pixelOf(at))
	v.scale = min(max(v.scale*factor, leastScale), mostScale)
	after := v.world(pixelOf(at))
	v.centre = xy{v.centre.x + before.x - after.x, v.centre.y + before.y - after.y}
	return v.within()
}

// fitted shows some paths whole, or the world if there are none.
func (v view) fitted(paths []path) view {
	if len(paths) == 0 {
		return view{xy{0.5, 0.42}, v.size.x, v.size}.within()
	}
	low, high := paths[0].low, paths[0].high
	for _, p := range paths {
		shift := math.Round(p.low.x - paths[0].low.x)
		low, high = xy{min(low.x, p.low.x-shift), min(low.y, p.low.y)}, xy{max(high.x, p.high.x-shift), max(high.y, p.high.y)}
	}
	v.centre = xy{(low.x + high.x) / 2, (low.y + high.y) / 2}
	v.scale = min(0.75*min(v.size.x/(high.x-low.x), v.size.y/(high.y-low.y)), mostScale/4)
	return v.within()
}

// inPixels returns the same view for a picture with more pixels than the screen has units.
func (v view) inPixels(width, height int) (scaled view, density float64) {
	density = float64(width) / max(v.size.x, 1)
	return view{v.centre, v.scale * density, xy{float64(width), float64(height)}}, density
}

// scaleBar returns a round distance, and how long it is on the screen at the view's centre.
func (v view) scaleBar() (metres float64, length float32) {
	const most = 110
	_, span := v.centre.point().To(xy{v.centre.x + 1/v.scale, v.centre.y}.point())
	metres = math.Pow(10, math.Floor(math.Log10(span*most)))
	for _, step := range []float64{5, 2} {
		if metres*step <= span*most {
			return metres * step, float32(metres * step / span)
		}
	}
	return metres, float32(metres / span)
}
