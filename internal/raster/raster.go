// Package raster paints filled shapes and thick lines on a picture, with smooth edges.
package raster

import (
	"image"
	"image/color"
	"image/draw"
	"math"

	"golang.org/x/image/vector"

	"mcadmin/internal/planar"
)

// Brush gathers shapes in pixels, and then paints them all in one colour. Shapes that run the same way round
// merge, and one that runs the other way makes a hole. Its own lines and discs have a positive area.
type Brush struct {
	Picture *image.RGBA

	outlines    []planar.XY // clipped to the picture
	ends        []int
	ring, spare []planar.XY
	rasterizer  vector.Rasterizer
	mask        []uint8
}

// Ring adds a polygon. It is clipped to the picture (Sutherland and Hodgman), since the rasteriser walks along edges even outside it.
func (b *Brush) Ring(ring ...planar.XY) {
	size := b.Picture.Rect.Size()
	b.ring = append(b.ring[:0], ring...)
	for _, edge := range [4]struct{ x, y, offset float64 }{{1, 0, 0}, {-1, 0, float64(size.X)}, {0, 1, 0}, {0, -1, float64(size.Y)}} {
		if len(b.ring) < 3 {
			return
		}
		b.spare = b.spare[:0]
		from := b.ring[len(b.ring)-1]
		for _, to := range b.ring {
			before, after := edge.x*from.X+edge.y*from.Y+edge.offset, edge.x*to.X+edge.y*to.Y+edge.offset
			if (before < 0) != (after < 0) {
				b.spare = append(b.spare, from.Towards(to, before/(before-after)))
			}
			if after >= 0 {
				b.spare = append(b.spare, to)
			}
			from = to
		}
		b.ring, b.spare = b.spare, b.ring
	}
	if len(b.ring) > 2 {
		b.outlines = append(b.outlines, b.ring...)
		b.ends = append(b.ends, len(b.outlines))
	}
}

// misses reports whether two points lie more than a margin beyond the same edge of the picture.
func (b *Brush) misses(p, q planar.XY, margin float64) bool {
	right, bottom := float64(b.Picture.Rect.Dx())+margin, float64(b.Picture.Rect.Dy())+margin
	return p.X < -margin && q.X < -margin || p.Y < -margin && q.Y < -margin || p.X > right && q.X > right || p.Y > bottom && q.Y > bottom
}

// Segment adds a straight line with square-cut ends.
func (b *Brush) Segment(from, to planar.XY, width float64) {
	if from == to || b.misses(from, to, width) {
		return
	}
	side := planar.XY{X: to.Y - from.Y, Y: from.X - to.X}.Times(width / 2 / to.Minus(from).Length())
	b.Ring(from.Plus(side), to.Plus(side), to.Minus(side), from.Minus(side))
}

// Disc adds a regular polygon, which with four corners is a diamond.
func (b *Brush) Disc(centre planar.XY, radius float64, corners int) {
	if b.misses(centre, centre, radius) {
		return
	}
	ring := make([]planar.XY, 0, 24)
	for i := range corners {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(corners))
		ring = append(ring, centre.Plus(planar.XY{X: cos, Y: sin}.Times(radius)))
	}
	b.Ring(ring...)
}

// Line adds a line with round bends, and with round ends if asked.
func (b *Brush) Line(points []planar.XY, width float64, roundEnds bool) {
	for i, p := range points {
		if i > 0 {
			b.Segment(points[i-1], p, width)
		}
		if width > 2.5 && (roundEnds || i > 0 && i < len(points)-1) {
			b.Disc(p, width/2, min(6+int(width), 24))
		}
	}
}

// Dashes adds a broken line. Its pattern depends only on the line, so that it continues on the next picture.
func (b *Brush) Dashes(points []planar.XY, width, dash, gap float64) {
	size := b.Picture.Rect.Size()
	middle := planar.XY{X: float64(size.X) / 2, Y: float64(size.Y) / 2}
	reach, period, travelled := middle.Length()+width, dash+gap, 0.0
	for i := 1; i < len(points); i++ {
		from, to := points[i-1], points[i]
		length := to.Minus(from).Length()
		if length > 0 && !b.misses(from, to, width) {
			away := middle.Minus(from).Length() // no dash before this, less the reach, can be seen
			first := max(away-reach, 0)
			for at := first - math.Mod(travelled+first, period); at < min(length, away+reach); at += period {
				if at+dash > 0 {
					b.Segment(from.Towards(to, max(at, 0)/length), from.Towards(to, min(at+dash, length)/length), width)
				}
			}
		}
		travelled += length
	}
}

// Paint paints what has been added, touching only the part of the picture that it covers.
func (b *Brush) Paint(c color.Color) {
	if len(b.outlines) == 0 {
		return
	}
	low, high := b.outlines[0], b.outlines[0]
	for _, at := range b.outlines {
		low = planar.XY{X: min(low.X, at.X), Y: min(low.Y, at.Y)}
		high = planar.XY{X: max(high.X, at.X), Y: max(high.Y, at.Y)}
	}
	box := image.Rect(int(low.X), int(low.Y), int(high.X)+1, int(high.Y)+1).Intersect(b.Picture.Rect)
	if !box.Empty() {
		b.blend(box, b.coverage(box), c)
	}
	b.outlines, b.ends = b.outlines[:0], b.ends[:0]
}

// coverage returns how much of each pixel in a box the shapes cover, row by row.
func (b *Brush) coverage(box image.Rectangle) []uint8 {
	b.rasterizer.Reset(box.Dx(), box.Dy())
	b.rasterizer.DrawOp = draw.Src
	start := 0
	for _, end := range b.ends {
		step := b.rasterizer.MoveTo
		for _, at := range b.outlines[start:end] {
			step(float32(at.X-float64(box.Min.X)), float32(at.Y-float64(box.Min.Y)))
			step = b.rasterizer.LineTo
		}
		b.rasterizer.ClosePath()
		start = end
	}
	pixels := box.Dx() * box.Dy()
	if cap(b.mask) < pixels {
		b.mask = make([]uint8, pixels)
	}
	mask := &image.Alpha{Pix: b.mask[:pixels], Stride: box.Dx(), Rect: b.rasterizer.Bounds()}
	b.rasterizer.Draw(mask, mask.Rect, image.Opaque, image.Point{})
	return mask.Pix
}

func (b *Brush) blend(box image.Rectangle, coverage []uint8, c color.Color) {
	ink, _ := color.RGBAModel.Convert(c).(color.RGBA)
	for y := range box.Dy() {
		row := b.Picture.Pix[b.Picture.PixOffset(box.Min.X, box.Min.Y+y):]
		for x, share := range coverage[y*box.Dx() : (y+1)*box.Dx()] {
			if share != 0 {
				Blend((*[4]uint8)(row[4*x:]), ink, share)
			}
		}
	}
}

// Blend lays a share of a colour, out of 255, over a pixel.
func Blend(pixel *[4]uint8, ink color.RGBA, share uint8) {
	put := uint32(share)
	keep := 255 - uint32(ink.A)*put/255
	pixel[0] = uint8((uint32(pixel[0])*keep + uint32(ink.R)*put) / 255)
	pixel[1] = uint8((uint32(pixel[1])*keep + uint32(ink.G)*put) / 255)
	pixel[2] = uint8((uint32(pixel[2])*keep + uint32(ink.B)*put) / 255)
	pixel[3] = uint8((uint32(pixel[3])*keep + uint32(ink.A)*put) / 255)
}
