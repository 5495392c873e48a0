package geofence

import (
	"image"
	"image/color"
	"math"
	"slices"
	"strconv"
	"sync"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"

	"mcadmin/assets"
	"mcadmin/forms/look"
	"mcadmin/internal/streets"
	"mcadmin/model/geo"
)

// mapRenderer keeps the base map and the shapes in separate pictures, so that dragging a corner repaints only the second.
type mapRenderer struct {
	m             *Map
	base, overlay *canvas.Raster
	names, marks  labels
}

// CreateRenderer implements fyne.Widget.
func (m *Map) CreateRenderer() fyne.WidgetRenderer {
	m.renderer = &mapRenderer{m: m, base: canvas.NewRaster(m.paintBase), overlay: canvas.NewRaster(m.paintShapes)}
	m.renderer.base.ScaleMode, m.renderer.overlay.ScaleMode = canvas.ImageScaleFastest, canvas.ImageScaleFastest
	return m.renderer
}

func (m *Map) paintBase(width, height int) image.Image {
	now := paintedBase{m.view, image.Pt(width, height), currentPalette()}
	if now == m.painted {
		return m.base.Picture
	}
	m.basePaints++
	m.base.start(m.view, width, height)
	if m.streets != nil && !m.fitting {
		m.streets.Show(m.streetView(now.size))
	}
	if m.streets == nil || !m.streets.Opaque() {
		m.base.paintBase(now.colors)
	}
	if m.streets != nil {
		m.streets.Paint(m.base.Picture)
	}
	m.painted = now
	return m.base.Picture
}

// styleLooks say how each style is drawn: its colour, how strong its inside and its edge are, and how wide that is.
var styleLooks = [...]struct {
	color        fyne.ThemeColorName
	inside, edge uint8
	width        float64
}{
	Faint:    {look.Muted, 0x14, 0xb0, 1.2},
	Plain:    {theme.ColorNamePrimary, 0x20, 0xff, 1.2},
	Chosen:   {theme.ColorNamePrimary, 0x44, 0xff, 2.4},
	Invalid:  {theme.ColorNameError, 0x44, 0xff, 2.4},
	openLine: {theme.ColorNameWarning, 0, 0xff, 2.4},
}

func (p *painter) paintLayers(layers []drawn) {
	for style, looks := range styleLooks {
		each := func(strength uint8, add func(path)) {
			for _, layer := range layers {
				if layer.style == Style(style) && strength > 0 {
					add(layer.path)
				}
			}
			p.Paint(faded(theme.Color(looks.color), strength))
		}
		each(looks.inside, p.fill)
		each(looks.edge, func(line path) { p.stroke(line, looks.width, Style(style) != openLine) })
		each(looks.edge, p.dotIfTiny)
	}
}

// dotIfTiny adds a dot for a shape that is too small to see.
func (p *painter) dotIfTiny(line path) {
	if len(line.points) > 0 && max(line.high.X-line.low.X, line.high.Y-line.low.Y)*p.view.scale < 8*p.density {
		p.copies(line, func(pixels []xy) { p.Disc(pixels[0], 5*p.density, 12) })
	}
}

func (m *Map) paintShapes(width, height int) image.Image {
	p := &m.overlay
	p.start(m.view, width, height)
	clear(p.Picture.Pix)
	p.paintBackdrop(m.backdrop, m.view)
	p.paintLayers(m.layers)
	primary, ink := theme.Color(theme.ColorNamePrimary), theme.Color(theme.ColorNameForeground)
	for _, h := range m.handles {
		at, radius, corners := pixelOf(m.view.position(h.at)), 7.0, 20
		if h.small {
			radius, corners = 5, 4
		}
		p.dot(at, radius, corners)
		p.Paint(primary)
		p.dot(at, radius-2, corners)
		if h.selected {
			p.Paint(primary)
		} else {
			p.Paint(color.White)
		}
	}
	line := func(x0, y0, x1, y1 float64) {
		p.Segment(xy{X: x0, Y: y0}.Times(p.density), xy{X: x1, Y: y1}.Times(p.density), 1.5*p.density)
	}
	_, length := m.view.scaleBar()
	size, end := m.view.size, 12+float64(length)
	line(12, size.Y-12, end, size.Y-12)
	line(12, size.Y-17, 12, size.Y-11)
	line(end, size.Y-17, end, size.Y-11)
	p.Paint(ink)
	if m.focused { // where the space bar clicks
		line(size.X/2-6, size.Y/2, size.X/2+6, size.Y/2)
		line(size.X/2, size.Y/2-6, size.X/2, size.Y/2+6)
		p.Paint(faded(ink, 0x70))
	}
	return p.Picture
}

func (r *mapRenderer) Layout(size fyne.Size) {
	r.base.Resize(size)
	r.overlay.Resize(size)
	m := r.m
	if m.view.size == (xy{X: float64(size.Width), Y: float64(size.Height)}) {
		return
	}
	m.view.size = xy{X: float64(size.Width), Y: float64(size.Height)}
	if m.fitting && size.Width >= 100 && size.Height >= 100 {
		m.view, m.fitting = m.view.fitted(m.toFit), false
	}
	m.show(m.view)
}

func (r *mapRenderer) MinSize() fyne.Size { return fyne.NewSquareSize(40) }
func (r *mapRenderer) Refresh()           { r.viewChanged() }
func (r *mapRenderer) Destroy()           {}

func (r *mapRenderer) Objects() []fyne.CanvasObject {
	return slices.Concat([]fyne.CanvasObject{r.base}, r.names.shown(), []fyne.CanvasObject{r.overlay}, r.marks.shown())
}

type namedPlace struct {
	assets.Place
	at     xy
	folded string
}

var places = sync.OnceValue(func() (all []namedPlace) {
	for _, place := range assets.Places() {
		all = append(all, namedPlace{place, project(place.Point), streets.Fold(place.Name)})
	}
	return all
})

func degreesText(degrees float64, letters string) string {
	letter := letters[:1]
	if degrees < 0 {
		letter = letters[1:]
	}
	return strconv.FormatFloat(math.Abs(math.Round(degrees*1e4)/1e4), 'f', -1, 64) + "°" + letter
}

func (r *mapRenderer) viewChanged() {
	const mostPlaces = 28
	v, muted, ink := r.m.view, theme.Color(look.Muted), theme.Color(theme.ColorNameForeground)
	r.names.start(v.size)
	scaleBar := image.Rect(0, int(v.size.Y)-32, 130, int(v.size.Y))
	r.names.boxes = append(r.names.boxes, scaleBar)
	meridians, parallels := graticule(v)
	if r.m.streetsName(xy{X: 1, Y: 1}) || r.m.streetsName(v.size.Times(0.5)) {
		meridians, parallels = nil, nil
	}
	for _, line := range meridians {
		r.names.put(degreesText(line.degrees, "EW"), xy{X: line.at + 3, Y: 1}, muted, false)
	}
	for _, line := range parallels {
		r.names.put(degreesText(line.degrees, "NS"), xy{X: 3, Y: line.at + 1}, muted, false)
	}
	for i, shown := 0, 0; i < len(places()) && shown < mostPlaces; i++ {
		place := places()[i]
		at := v.pixel(xy{X: place.at.X - math.Round(place.at.X-v.centre.X), Y: place.at.Y})
		inView := at.X > 0 && at.X < v.size.X && at.Y > 0 && at.Y < v.size.Y
		if inView && !r.m.streetsName(at) && r.names.put("• "+place.Name, xy{X: at.X - 2, Y: at.Y - 8}, ink, false) {
			shown++
		}
	}
	r.base.Refresh()
	r.shapesChanged()
}

func (r *mapRenderer) shapesChanged() {
	const mostLabels = 40
	v, primary := r.m.view, theme.Color(theme.ColorNamePrimary)
	r.marks.start(v.size)
	r.marks.plated = r.m.streets != nil
	metres, _ := v.scaleBar()
	r.marks.put(geo.FormatLength(metres), xy{X: 18, Y: v.size.Y - 31}, theme.Color(theme.ColorNameForeground), false)
	for _, h := range r.m.handles {
		at := pixelOf(v.position(h.at))
		r.marks.put(h.label, xy{X: at.X + 8, Y: at.Y - 20}, primary, true)
	}
	r.marks.boxes = append(r.marks.boxes, r.names.boxes...)
	for _, layer := range r.m.layers {
		if p := layer.path; (p.high.X-p.low.X)*v.scale > 50 && r.marks.used < mostLabels {
			at := pixelOf(v.position(pointOf(xy{X: (p.low.X + p.high.X) / 2, Y: (p.low.Y + p.high.Y) / 2})))
			for _, above := range []float64{8, 30, -14} {
				if r.marks.put(layer.label, xy{X: at.X - 3.2*float64(len([]rune(layer.label))), Y: at.Y - above}, primary, true) {
					break
				}
			}
		}
	}
	for _, spot := range r.m.backdrop.spots {
		if r.marks.used < 2*mostLabels {
			at := pixelOf(v.position(spot.at))
			r.marks.put(spot.label, xy{X: at.X + 8, Y: at.Y - 8}, backdropColor(), true)
		}
	}
	r.overlay.Refresh()
}

// Thumbnail returns a small, still picture of a shape.
func Thumbnail(shape geo.Shape, reading geo.Reading, size fyne.Size) fyne.CanvasObject {
	var layers []drawn
	var paths []path
	if outline := shape.Outline(reading); len(outline) > 0 {
		paths = []path{newPath(outline, true)}
		layers = []drawn{{path: paths[0], style: Chosen}}
	}
	picture := canvas.NewRaster(func(width, height int) image.Image {
		var p painter
		p.start(view{size: xy{X: float64(size.Width), Y: float64(size.Height)}}.fitted(paths), width, height)
		p.paintBase(currentPalette())
		p.paintLayers(layers)
		return p.Picture
	})
	picture.SetMinSize(size)
	return picture
}
