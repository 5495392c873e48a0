package geofence

import (
	"image"
	"image/color"
	"math"

	"golang.org/x/image/vector"
)

// painter draws paths on a picture.
type painter struct {
	view    view
	density float64 // pixels to a unit of the screen
	picture *image.RGBA
	raster  vector.Rasterizer
	// outlines are what the next flush fills, in pixels and clipped to the picture.
	outlines    []xy
	ends        []int
	ring, spare []xy
}

func (p *painter) start(v view, width, height int) {
	p.view, p.density = v.inPixels(width, height)
	if p.picture == nil || p.picture.Rect.Dx() != width || p.picture.Rect.Dy() != height {
		p.picture = image.NewRGBA(image.Rect(0, 0, width, height))
	}
}

// copies calls draw with a path's pixels, for each copy of the world in which it can be seen.
func (p *painter) copies(line path, draw func(pixels []xy)) {
	low, high := p.view.world(xy{-8, -8}), p.view.world(xy{p.view.size.x + 8, p.view.size.y + 8})
	if line.high.y < low.y || line.low.y > high.y {
		return
	}
	var pixels []xy
	for shift := math.Ceil(low.x - line.high.x); shift+line.low.x < high.x; shift++ {
		pixels = pixels[:0]
		before, last := 0, xy{math.Inf(1), 0}
		for i, at := range line.points {
			at = p.view.pixel(xy{at.x + shift, at.y})
			side := p.outside(at)
			switch n := len(pixels); {
			case n > 1 && side&before&p.outside(last) != 0: // a run beyond one edge needs only its ends
				pixels[n-1], last = at, at
			case i == len(line.points)-1 || math.Abs(at.x-last.x)+math.Abs(at.y-last.y) > 1:
				if n > 0 {
					before = p.outside(last)
				}
				pixels, last = append(pixels, at), at
			}
		}
		draw(pixels)
	}
}

// outside returns a bit for each edge of the picture that a pixel lies well beyond.
func (p *painter) outside(at xy) (sides int) {
	const margin = 8
	for i, beyond := range [4]bool{at.x < -margin, at.x > p.view.size.x+margin, at.y < -margin, at.y > p.view.size.y+margin} {
		if beyond {
			sides |= 1 << i
		}
	}
	return sides
}

// add clips a ring to the picture (Sutherland and Hodgman), since the rasteriser walks along edges even outside it.
func (p *painter) add(ring ...xy) {
	p.ring = append(p.ring[:0], ring...)
	size := p.view.size
	for _, edge := range [4]struct{ a, b, c float64 }{{1, 0, 0}, {-1, 0, size.x}, {0, 1, 0}, {0, -1, size.y}} {
		p.spare = p.spare[:0]
		for i, to := range p.ring {
			from := p.ring[(i+len(p.ring)-1)%len(p.ring)]
			d0, d1 := edge.a*from.x+edge.b*from.y+edge.c, edge.a*to.x+edge.b*to.y+edge.c
			if (d0 < 0) != (d1 < 0) {
				t := d0 / (d0 - d1)
				p.spare = append(p.spare, xy{from.x + t*(to.x-from.x), from.y + t*(to.y-from.y)})
			}
			if d1 >= 0 {
				p.spare = append(p.spare, to)
			}
		}
		p.ring, p.spare = p.spare, p.ring
	}
	if len(p.ring) > 2 {
		p.outlines = append(p.outlines, p.ring...)
		p.ends = append(p.ends, len(p.outlines))
	}
}

func (p *painter) fill(line path) { p.copies(line, func(pixels []xy) { p.add(pixels...) }) }

func (p *painter) stroke(line path, width float64, closed bool) {
	p.copies(line, func(pixels []xy) {
		if closed {
			pixels = append(pixels, pixels[0])
		}
		for i := 1; i < len(pixels); i++ {
			p.segment(pixels[i-1], pixels[i], width)
		}
	})
}

func (p *painter) segment(a, b xy, width float64) {
	length := math.Hypot(b.x-a.x, b.y-a.y)
	if length == 0 || p.outside(a)&p.outside(b) != 0 {
		return
	}
	half := width * p.density / 2 / length
	n := xy{(a.y - b.y) * half, (b.x - a.x) * half}
	p.add(xy{a.x + n.x, a.y + n.y}, xy{b.x + n.x, b.y + n.y}, xy{b.x - n.x, b.y - n.y}, xy{a.x - n.x, a.y - n.y})
}

// dot adds a disc, or with four corners a diamond, at a position of the screen.
func (p *painter) dot(at xy, radius float64, corners int) {
	ring := make([]xy, corners)
	for i := range ring {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(corners))
		ring[i] = xy{(at.x + radius*cos) * p.density, (at.y + radius*sin) * p.density}
	}
	p.add(ring...)
}

// flush paints what has been added, touching only the part of the picture that it covers.
func (p *painter) flush(c color.Color) {
	if len(p.outlines) == 0 {
		return
	}
	low, high := p.outlines[0], p.outlines[0]
	for _, at := range p.outlines {
		low, high = xy{min(low.x, at.x), min(low.y, at.y)}, xy{max(high.x, at.x), max(high.y, at.y)}
	}
	box := image.Rect(int(low.x), int(low.y), int(high.x)+1, int(high.y)+1).Intersect(p.picture.Rect)
	p.raster.Reset(box.Dx(), box.Dy())
	start := 0
	for _, end := range p.ends {
		draw := p.raster.MoveTo
		for _, at := range p.outlines[start:end] {
			draw(float32(at.x-float64(box.Min.X)), float32(at.y-float64(box.Min.Y)))
			draw = p.raster.LineTo
		}
		p.raster.ClosePath()
		start = end
	}
	if !box.Empty() {
		p.raster.Draw(p.picture, box, image.NewUniform(c), image.Point{})
	}
	p.outlines, p.ends = p.outlines[:0], p.ends[:0]
}

func faded(c color.Color, alpha uint8) color.Color {
	solid, _ := color.NRGBAModel.Convert(c).(color.NRGBA)
	solid.A = alpha
	return solid
}
