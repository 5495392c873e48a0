package geofence

import (
	"image"
	"image/color"
	"math"

	"mcadmin/internal/raster"
)

// painter draws paths on a picture.
type painter struct {
	view    view
	density float64 // pixels to a unit of the screen
	raster.Brush
}

func (p *painter) start(v view, width, height int) {
	p.view, p.density = v.inPixels(width, height)
	if p.Picture == nil || p.Picture.Rect.Size() != image.Pt(width, height) {
		p.Picture = image.NewRGBA(image.Rect(0, 0, width, height))
	}
}

// copies calls draw with a path's pixels, for each copy of the world in which it can be seen.
func (p *painter) copies(line path, draw func(pixels []xy)) {
	low, high := p.view.world(xy{X: -8, Y: -8}), p.view.world(xy{X: p.view.size.X + 8, Y: p.view.size.Y + 8})
	if line.high.Y < low.Y || line.low.Y > high.Y {
		return
	}
	var pixels []xy
	for shift := math.Ceil(low.X - line.high.X); shift+line.low.X < high.X; shift++ {
		pixels = pixels[:0]
		before, last := 0, xy{X: math.Inf(1), Y: 0}
		for i, at := range line.points {
			at = p.view.pixel(xy{X: at.X + shift, Y: at.Y})
			side := p.outside(at)
			switch n := len(pixels); {
			case n > 1 && side&before&p.outside(last) != 0: // a run beyond one edge needs only its ends
				pixels[n-1], last = at, at
			case i == len(line.points)-1 || math.Abs(at.X-last.X)+math.Abs(at.Y-last.Y) > 1:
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
	for i, beyond := range [4]bool{at.X < -margin, at.X > p.view.size.X+margin, at.Y < -margin, at.Y > p.view.size.Y+margin} {
		if beyond {
			sides |= 1 << i
		}
	}
	return sides
}

func (p *painter) fill(line path) { p.copies(line, func(pixels []xy) { p.Ring(pixels...) }) }

func (p *painter) stroke(line path, width float64, closed bool) {
	p.copies(line, func(pixels []xy) {
		if closed {
			pixels = append(pixels, pixels[0])
		}
		for i := 1; i < len(pixels); i++ {
			p.Segment(pixels[i-1], pixels[i], width*p.density)
		}
	})
}

// dot adds a disc, or with four corners a diamond, at a position of the screen.
func (p *painter) dot(at xy, radius float64, corners int) {
	p.Disc(at.Times(p.density), radius*p.density, corners)
}

func faded(c color.Color, alpha uint8) color.Color {
	solid, _ := color.NRGBAModel.Convert(c).(color.NRGBA)
	solid.A = alpha
	return solid
}
