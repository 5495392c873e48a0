package streets

import (
	"image"
	"image/color"
	"image/draw"

	"mcadmin/internal/planar"
	"mcadmin/internal/raster"
)

// ownLandFrom is the zoom from which a tile with no coast of its own is taken for land. Before it,
// a tile of a small extract is mostly the blank beyond the extract, so the built-in map shows through.
const ownLandFrom = 11.5

// painter draws the part of a vector tile that one picture shows.
type painter struct {
	raster.Brush
	content *content
	look    Look
	zoom    float64
	size    float64   // of the vector tile, in pixels
	origin  planar.XY // where its corner lies on the picture
	pixels  []planar.XY
}

func (p *painter) pixel(at planar.XY) planar.XY { return p.origin.Plus(at.Times(p.size)) }

// shows reports whether a shape comes within a margin of the picture.
func (p *painter) shows(s shape, margin float64) bool {
	low, high := p.pixel(s.low), p.pixel(s.high)
	return high.X > -margin && high.Y > -margin && low.X < float64(p.Picture.Rect.Dx())+margin && low.Y < float64(p.Picture.Rect.Dy())+margin
}

// inPixels returns a shape's points, which are good until the next call.
func (p *painter) inPixels(s shape) []planar.XY {
	p.pixels = p.pixels[:0]
	for i, at := range s.points {
		at = p.pixel(at)
		if i == 0 || i == len(s.points)-1 || at.Minus(p.pixels[len(p.pixels)-1]).Length() > 0.6 {
			p.pixels = append(p.pixels, at)
		}
	}
	return p.pixels
}

// each paints the shapes of a class and level in one colour, after add has given each to the brush.
func (p *painter) each(c class, l level, ink color.Color, add func([]planar.XY)) {
	if p.zoom < styles[c].from {
		return
	}
	margin := (c.widthAt(p.zoom) + 4) * p.look.Density
	for _, s := range p.content.shapes[c][l] {
		if p.shows(s, margin) {
			add(p.inPixels(s))
		}
	}
	p.Paint(ink)
}

// paint draws all but the names, and reports whether it has covered the whole picture.
func (p *painter) paint() (opaque bool) {
	background := landShade
	if p.content.shapes[earth][ground] != nil {
		background = waterShade
	}
	opaque = p.zoom >= ownLandFrom || background == waterShade || p.content.shapes[ocean][ground] != nil && p.zoom >= namesFrom
	if opaque {
		draw.Draw(p.Picture, p.Picture.Rect, image.NewUniform(background.in(p.look.Dark)), image.Point{}, draw.Src)
	}
	for c := earth; c.isArea(); c++ {
		p.each(c, ground, styles[c].fill.in(p.look.Dark), func(ring []planar.XY) { p.Ring(ring...) })
	}
	if p.zoom >= 15.5 {
		p.each(building, ground, styles[building].edge.in(p.look.Dark), func(ring []planar.XY) { p.Line(ring, 0.8*p.look.Density, false) })
	}
	for l := range levels {
		for c := waterway; c < classes; c++ {
			p.paintEdges(c, l)
		}
		for c := waterway; c < classes; c++ {
			p.paintLines(c, l)
		}
	}
	return opaque
}

// paintEdges draws a road a little wider, which leaves its edges showing once all roads are filled. A tunnel's are broken.
func (p *painter) paintEdges(c class, l level) {
	width, unit := c.widthAt(p.zoom), p.look.Density
	if styles[c].edge == (shade{}) {
		return
	}
	ink, wider := styles[c].edge.in(p.look.Dark), (width+min(width/2, 1.8))*unit
	if l == underground && p.look.Dark {
		ink = styles[c].fill.in(true)
	}
	p.each(c, l, ink, func(line []planar.XY) {
		if l == underground {
			p.Dashes(line, wider, 5*unit, 3*unit)
		} else {
			p.Line(line, wider, l == ground)
		}
	})
}

func (p *painter) paintLines(c class, l level) {
	unit := p.look.Density
	ink, width := styles[c].fill.in(p.look.Dark), c.widthAt(p.zoom)*unit
	if l == underground {
		ink = mixed(ink, landShade.in(p.look.Dark))
	}
	dashed := styles[c].dashed || l == underground && styles[c].edge == shade{}
	p.each(c, l, ink, func(line []planar.XY) {
		if dashed {
			p.Dashes(line, width, 2*unit+2*width, 2*unit+width/2)
		} else {
			p.Line(line, width, true)
		}
	})
	if c == rail && l != underground && width > 2*unit {
		p.each(c, l, haloShade.in(p.look.Dark), func(line []planar.XY) { p.Dashes(line, width/2, 7*unit, 7*unit) })
	}
}

// mixed returns the colour half way between two.
func mixed(a, b color.RGBA) color.RGBA {
	return color.RGBA{a.R/2 + b.R/2, a.G/2 + b.G/2, a.B/2 + b.B/2, 0xff}
}
