package geofence

import (
	"image"
	"image/color"
	"image/draw"
	"math"
	"sync"

	"fyne.io/fyne/v2/theme"

	"mcadmin/assets"
	"mcadmin/model/geo"
)

type outlines struct{ land, borders []path }

func loadOutlines(detailed bool) (o outlines) {
	land, borders := assets.Outlines(detailed)
	for _, ring := range land {
		o.land = append(o.land, newPath(ring, true))
	}
	for _, line := range borders {
		o.borders = append(o.borders, newPath(line, false))
	}
	return o
}

var (
	coarseOutlines = sync.OnceValue(func() outlines { return loadOutlines(false) })
	fineOutlines   = sync.OnceValue(func() outlines { return loadOutlines(true) })
)

// palette is the colours of the base map.
type palette struct{ water, land, border, grid color.NRGBA }

var (
	lightPalette = palette{
		water:  color.NRGBA{0xb5, 0xd5, 0xea, 0xff},
		land:   color.NRGBA{0xf5, 0xf3, 0xec, 0xff},
		border: color.NRGBA{0x9a, 0x92, 0x9c, 0xff},
		grid:   color.NRGBA{0, 0, 0, 0x16},
	}
	darkPalette = palette{
		water:  color.NRGBA{0x16, 0x29, 0x3d, 0xff},
		land:   color.NRGBA{0x2a, 0x31, 0x39, 0xff},
		border: color.NRGBA{0x77, 0x80, 0x8c, 0xff},
		grid:   color.NRGBA{0xff, 0xff, 0xff, 0x16},
	}
)

func isDark() bool {
	red, _, _, _ := theme.Color(theme.ColorNameBackground).RGBA()
	return red < 0x8000
}

func currentPalette() palette {
	if isDark() {
		return darkPalette
	}
	return lightPalette
}

// paintBase draws water, land, borders and the graticule.
func (p *painter) paintBase(colors palette) {
	draw.Draw(p.Picture, p.Picture.Rect, image.NewUniform(colors.water), image.Point{}, draw.Src)
	load := coarseOutlines
	if p.view.scale/p.density > 20_000 {
		load = fineOutlines
	}
	for _, ring := range load().land {
		p.fill(ring)
	}
	p.Paint(colors.land)
	for _, line := range load().borders {
		p.stroke(line, 0.8, false)
	}
	p.Paint(colors.border)
	meridians, parallels := graticule(view{p.view.centre, p.view.scale / p.density, p.view.size.Times(1 / p.density)})
	grid, size := image.NewUniform(colors.grid), p.Picture.Rect.Max
	for _, line := range meridians {
		x := int(line.at * p.density)
		draw.Draw(p.Picture, image.Rect(x, 0, x+1, size.Y), grid, image.Point{}, draw.Over)
	}
	for _, line := range parallels {
		y := int(line.at * p.density)
		draw.Draw(p.Picture, image.Rect(0, y, size.X, y+1), grid, image.Point{}, draw.Over)
	}
}

// gridLine is a meridian or parallel, and where it runs on the screen.
type gridLine struct{ degrees, at float64 }

// roundStep returns a round number of degrees that divides the globe evenly.
func roundStep(least float64) float64 {
	for _, step := range []float64{0.0002, 0.0005, 0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30} {
		if step >= least {
			return step
		}
	}
	return 60
}

func graticule(v view) (meridians, parallels []gridLine) {
	const apart = 130
	low, high := v.world(xy{}), v.world(v.size)
	step := roundStep(apart * 360 / v.scale)
	for n := math.Ceil((low.X - 0.5) * 360 / step); n*step < (high.X-0.5)*360; n++ {
		meridians = append(meridians, gridLine{geo.Wrap(n * step), v.pixel(xy{X: n*step/360 + 0.5, Y: 0}).X})
	}
	step = roundStep(apart * 360 / v.scale * math.Cos(pointOf(v.centre).Lat*math.Pi/180))
	for n := math.Ceil(pointOf(high).Lat / step); n*step < pointOf(low).Lat && len(parallels) < 30; n++ {
		parallels = append(parallels, gridLine{n * step, v.pixel(project(geo.Point{Lat: n * step})).Y})
	}
	return meridians, parallels
}
