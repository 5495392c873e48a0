package streets

import (
	"image"
	"image/color"
	"math"
	"slices"

	"mcadmin/internal/planar"
	"mcadmin/internal/raster"
)

// label is a name ready to be stamped on the map. Its positions are in pixels from the corner of its picture.
type label struct {
	text   string
	kind   labelKind
	class  class
	centre planar.XY
	spots  []planar.XY // the middles of its letters
	radius float64     // of the room that each spot takes
	dots   []dot
}

// dot is one pixel of a label, with how much of it the letters and the halo round them cover.
type dot struct {
	x, y      int16
	ink, halo uint8
}

// placed is a glyph at a position, upright or turned.
type placed struct {
	glyph
	at, along planar.XY
}

// crowd is the labels on a picture, which keeps others from overlapping or repeating them.
type crowd struct {
	cell  float64
	taken map[image.Point]bool
	seen  map[string][]planar.XY
	apart float64 // the least distance between two labels of one text
}

func newCrowd(density float64) *crowd {
	return &crowd{cell: 5 * density, taken: map[image.Point]bool{}, seen: map[string][]planar.XY{}, apart: 280 * density}
}

func (c *crowd) repeats(text string, kind labelKind, at planar.XY) bool {
	return kind != houseNumber && slices.ContainsFunc(c.seen[text], func(other planar.XY) bool { return other.Minus(at).Length() < c.apart })
}

// admit takes room for a label that is shifted by some pixels, if there is room.
func (c *crowd) admit(l *label, shift planar.XY) bool {
	if c.repeats(l.text, l.kind, l.centre.Plus(shift)) {
		return false
	}
	var cells []image.Point
	cellOf := func(n float64) int { return int(math.Floor(n / c.cell)) }
	for _, spot := range l.spots {
		spot = spot.Plus(shift)
		for y := cellOf(spot.Y - l.radius); y <= cellOf(spot.Y+l.radius); y++ {
			for x := cellOf(spot.X - l.radius); x <= cellOf(spot.X+l.radius); x++ {
				if c.taken[image.Pt(x, y)] {
					return false
				}
				cells = append(cells, image.Pt(x, y))
			}
		}
	}
	for _, cell := range cells {
		c.taken[cell] = true
	}
	c.seen[l.text] = append(c.seen[l.text], l.centre.Plus(shift))
	return true
}

// namesFrom is the zoom from which tiles' names are written. Before it, those of the built-in map are.
const namesFrom = 9

// labeller chooses and draws the labels whose middles lie on one picture.
type labeller struct {
	*painter
	typesetter *typesetter
	crowd      *crowd
	labels     []*label
}

func (l *labeller) labelAll() {
	const mostLabels, mostTried = 250, 3000
	tried := 0
	for _, n := range l.content.names {
		style := labelStyles[n.kind]
		if l.zoom < max(style.from, styles[n.class].named, namesFrom) || l.zoom >= style.to || !l.shows(n.shape, 1) {
			continue
		}
		tried++
		if len(l.labels) >= mostLabels || tried > mostTried {
			return
		}
		if size := style.size * l.look.Density; n.class == none {
			l.labelPoint(n, size)
		} else {
			l.labelLine(n, size+min(max(l.zoom-16, 0), 2)*l.look.Density/2)
		}
	}
}

func (l *labeller) onPicture(at planar.XY) bool {
	return at.X >= 0 && at.Y >= 0 && at.X < float64(l.Picture.Rect.Dx()) && at.Y < float64(l.Picture.Rect.Dy())
}

func widthOf(glyphs []glyph, size float64) (width float64) {
	for _, g := range glyphs {
		width += g.advance * size
	}
	return width
}

// inLines breaks a long name at the space nearest its middle.
func inLines(text string) []string {
	best := -1
	for i, r := range text {
		if r == ' ' && (best < 0 || math.Abs(float64(2*i-len(text))) < math.Abs(float64(2*best-len(text)))) {
			best = i
		}
	}
	if len([]rune(text)) <= 18 || best < 0 {
		return []string{text}
	}
	return []string{text[:best], text[best+1:]}
}

func (l *labeller) labelPoint(n name, size float64) {
	centre, lines := l.pixel(n.points[0]), inLines(n.text)
	if !l.onPicture(centre) {
		return
	}
	var letters []placed
	for i, line := range lines {
		glyphs := l.typesetter.set(line, labelStyles[n.kind].bold)
		if glyphs == nil {
			return
		}
		x := math.Round(centre.X - widthOf(glyphs, size)/2)
		baseline := math.Round(centre.Y + (float64(i)-float64(len(lines)-1)/2)*1.15*size + halfCapital*size)
		for _, g := range glyphs {
			letters = append(letters, placed{g, planar.XY{X: x + g.advance*size/2, Y: baseline - halfCapital*size}, planar.XY{X: 1}})
			x += g.advance * size
		}
	}
	l.offer(n, centre, letters, size)
}

// route is a line that can be walked by distance.
type route struct {
	points    []planar.XY
	distances []float64
}

func newRoute(points []planar.XY) route {
	r := route{points, make([]float64, len(points))}
	for i := 1; i < len(points); i++ {
		r.distances[i] = r.distances[i-1] + points[i].Minus(points[i-1]).Length()
	}
	return r
}

func (r route) length() float64 { return r.distances[len(r.distances)-1] }

func (r route) at(distance float64) planar.XY {
	next, _ := slices.BinarySearch(r.distances, distance)
	next = min(max(next, 1), len(r.points)-1)
	step := max(r.distances[next]-r.distances[next-1], 1e-9)
	return r.points[next-1].Towards(r.points[next], (distance-r.distances[next-1])/step)
}

// labelLine tries places along a street, from its middle outwards.
func (l *labeller) labelLine(n name, size float64) {
	const mostSteps = 4000
	way := newRoute(l.inPixels(n.shape))
	if way.length() < 0.4*size*float64(len([]rune(n.text))) {
		return
	}
	glyphs := l.typesetter.set(n.text, false)
	slack := (way.length() - widthOf(glyphs, size)) / 2
	for step := 0; glyphs != nil && step < mostSteps && float64((step+1)/2)*2*size <= slack; step++ {
		middle := way.length()/2 + float64((step+1)/2*(1-step%2*2))*2*size
		if centre := way.at(middle); l.onPicture(centre) && !l.crowd.repeats(n.text, n.kind, centre) {
			l.offer(n, centre, way.write(glyphs, middle, size), size)
		}
	}
}

// write lays glyphs along the route so that they read from the left, or returns nil where it bends too much.
func (r route) write(glyphs []glyph, middle, size float64) (letters []placed) {
	const sharpestStep, sharpestBend = 0.33, 1.0 // as distances between unit directions, which are about radians
	half, way := widthOf(glyphs, size)/2, 1.0
	if r.at(middle+half).X < r.at(middle-half).X {
		way = -1
	}
	distance := middle - way*half
	for i, g := range glyphs {
		distance += way * g.advance * size / 2
		before, after := r.at(distance-way*0.7*size), r.at(distance+way*0.7*size)
		along := after.Minus(before)
		if along.Length() < size {
			return nil
		}
		along = along.Times(1 / along.Length())
		if i > 0 && (along.Minus(letters[i-1].along).Length() > sharpestStep || along.Minus(letters[0].along).Length() > sharpestBend) {
			return nil
		}
		letters = append(letters, placed{g, r.at(distance).Towards(before.Towards(after, 0.5), 0.5), along})
		distance += way * g.advance * size / 2
	}
	return letters
}

func (l *labeller) offer(n name, centre planar.XY, letters []placed, size float64) {
	candidate := &label{text: n.text, kind: n.kind, class: n.class, centre: centre, radius: 0.5 * size}
	for _, letter := range letters {
		candidate.spots = append(candidate.spots, letter.at)
	}
	if letters != nil && l.crowd.admit(candidate, planar.XY{}) {
		candidate.dots = dotsOf(letters, newShape(candidate.spots), size, l.look.Density)
		l.labels = append(l.labels, candidate)
	}
}

// dotsOf draws letters, whose middles lie within a box, and spreads them to make their halo.
func dotsOf(letters []placed, box shape, size, density float64) (dots []dot) {
	margin, spread := 1.3*size, int(math.Ceil(1.5*density))
	bounds := image.Rect(int(box.low.X-margin), int(box.low.Y-margin), int(box.high.X+margin), int(box.high.Y+margin))
	brush := raster.Brush{Picture: image.NewRGBA(bounds.Sub(bounds.Min))}
	var turned []planar.XY
	for _, letter := range letters {
		at, down := letter.at.Minus(xyOf(bounds.Min)), planar.XY{X: -letter.along.Y, Y: letter.along.X}
		for _, ring := range letter.rings {
			turned = turned[:0]
			for _, p := range ring {
				turned = append(turned, at.Plus(letter.along.Times(p.X*size)).Plus(down.Times(p.Y*size)))
			}
			brush.Ring(turned...)
		}
	}
	brush.Paint(color.White)
	width, ink := bounds.Dx(), brush.Picture.Pix
	halo := make([]float32, width*bounds.Dy())
	for dy := -spread; dy <= spread; dy++ {
		for dx := -spread; dx <= spread; dx++ {
			weight := float32(min(1.5*density+0.7-math.Hypot(float64(dx), float64(dy)), 1) * 1.6)
			shift := dy*width + dx
			for i := max(-shift, 0); weight > 0 && i < len(halo)-max(shift, 0); i++ {
				if ink[4*i] != 0 {
					halo[i+shift] = max(halo[i+shift], weight*float32(ink[4*i]))
				}
			}
		}
	}
	for i, strength := range halo {
		if strength > 0 {
			bolder := min(int(ink[4*i])*5/4, 255) // small letters without hinting look faint
			dots = append(dots, dot{int16(bounds.Min.X + i%width), int16(bounds.Min.Y + i/width), uint8(bolder), uint8(min(strength, 225))})
		}
	}
	return dots
}

func xyOf(p image.Point) planar.XY { return planar.XY{X: float64(p.X), Y: float64(p.Y)} }

// stamp writes the label on a picture, on which its own picture's corner lies at an offset.
func (l *label) stamp(on *image.RGBA, offset image.Point, dark bool) {
	ink, halo := labelStyles[l.kind].ink.in(dark), haloShade.in(dark)
	for _, d := range l.dots {
		if at := offset.Add(image.Pt(int(d.x), int(d.y))); at.In(on.Rect) {
			pixel := (*[4]uint8)(on.Pix[on.PixOffset(at.X, at.Y):])
			raster.Blend(pixel, halo, d.halo)
			if d.ink != 0 {
				raster.Blend(pixel, ink, d.ink)
			}
		}
	}
}
