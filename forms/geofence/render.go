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
	if now := (paintedBase{m.view, image.Pt(width, height), currentPalette()}); now != m.painted {
		m.painted = now
		m.basePaints++
		m.base.start(m.view, width, height)
		m.base.paintBase(now.colors)
		if m.street != nil {
			m.street.paint(&m.base, now.colors.veil)
		}
	}
	return m.base.picture
}

var styleColors = map[Style]fyne.ThemeColorName{Faint: look.Muted, Plain: theme.ColorNamePrimary, Chosen: theme.ColorNamePrimary, Invalid: theme.ColorNameError, openLine: theme.ColorNameWarning}

func (p *painter) paintLayers(layers []drawn) {
	for style := Faint; style <= openLine; style++ {
		c := theme.Color(styleColors[style])
		for _, layer := range layers {
			if layer.style == style && style != openLine {
				p.fill(layer.path)
			}
		}
		p.flush(faded(c, map[Style]uint8{Faint: 0x14, Plain: 0x20, Chosen: 0x44, Invalid: 0x44}[style]))
		for _, layer := range layers {
			if layer.style == style {
				p.stroke(layer.path, map[bool]float64{true: 1.2, false: 2.4}[style <= Plain], style != openLine)
			}
		}
		ink := faded(c, map[bool]uint8{true: 0x90, false: 0xff}[style == Faint])
		p.flush(ink)
		for _, layer := range layers { // one that is too small to see becomes a dot
			if line := layer.path; layer.style == style && len(line.points) > 1 && max(line.high.x-line.low.x, line.high.y-line.low.y)*p.view.scale < 8*p.density {
				p.copies(line, func(pixels []xy) { p.dot(xy{pixels[0].x / p.density, pixels[0].y / p.density}, 5, 12) })
			}
		}
		p.flush(ink)
	}
}

func (m *Map) paintShapes(width, height int) image.Image {
	p := &m.overlay
	p.start(m.view, width, height)
	clear(p.picture.Pix)
	p.paintBackdrop(m.backdrop, m.view)
	p.paintLayers(m.layers)
	primary, ink := theme.Color(theme.ColorNamePrimary), theme.Color(theme.ColorNameForeground)
	for _, h := range m.handles {
		at, radius, corners := pixelOf(m.view.position(h.at)), 7.0, 20
		if h.small {
			radius, corners = 5, 4
		}
		p.dot(at, radius, corners)
		p.flush(primary)
		p.dot(at, radius-2, corners)
		p.flush(map[bool]color.Color{true: primary, false: color.White}[h.selected])
	}
	line := func(x0, y0, x1, y1 float64) {
		p.segment(xy{x0 * p.density, y0 * p.density}, xy{x1 * p.density, y1 * p.density}, 1.5)
	}
	_, length := m.view.scaleBar()
	size, end := m.view.size, 12+float64(length)
	line(12, size.y-12, end, size.y-12)
	line(12, size.y-17, 12, size.y-11)
	line(end, size.y-17, end, size.y-11)
	p.flush(ink)
	if m.focused { // where the space bar clicks
		line(size.x/2-6, size.y/2, size.x/2+6, size.y/2)
		line(size.x/2, size.y/2-6, size.x/2, size.y/2+6)
		p.flush(faded(ink, 0x70))
	}
	return p.picture
}

func (r *mapRenderer) Layout(size fyne.Size) {
	r.base.Resize(size)
	r.overlay.Resize(size)
	m := r.m
	if m.view.size == (xy{float64(size.Width), float64(size.Height)}) {
		return
	}
	m.view.size = xy{float64(size.Width), float64(size.Height)}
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
	at xy
}

var places = sync.OnceValue(func() (all []namedPlace) {
	for _, place := range assets.Places() {
		all = append(all, namedPlace{place, project(place.Point)})
	}
	return all
})

func degreesText(degrees float64, letters string) string {
	return strconv.FormatFloat(math.Abs(math.Round(degrees*1e4)/1e4), 'f', -1, 64) + "°" + map[bool]string{true: letters[:1], false: letters[1:]}[degrees >= 0]
}

func (r *mapRenderer) viewChanged() {
	const mostPlaces = 28
	v, muted, ink := r.m.view, theme.Color(look.Muted), theme.Color(theme.ColorNameForeground)
	r.names.start(v.size)
	metres, _ := v.scaleBar()
	r.names.put(geo.FormatLength(metres), xy{16, v.size.y - 30}, ink, false)
	meridians, parallels := graticule(v)
	for _, line := range meridians {
		r.names.put(degreesText(line.degrees, "EW"), xy{line.at + 3, 1}, muted, false)
	}
	for _, line := range parallels {
		r.names.put(degreesText(line.degrees, "NS"), xy{3, line.at + 1}, muted, false)
	}
	covered := r.m.street.covers(v)
	for i, shown := 0, 0; !covered && i < len(places()) && shown < mostPlaces; i++ {
		place := places()[i]
		at := v.pixel(xy{place.at.x - math.Round(place.at.x-v.centre.x), place.at.y})
		if at.x > 0 && at.x < v.size.x && at.y > 0 && at.y < v.size.y && r.names.put("• "+place.Name, xy{at.x - 2, at.y - 8}, ink, false) {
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
	for _, h := range r.m.handles {
		at := pixelOf(v.position(h.at))
		r.marks.put(h.label, xy{at.x + 8, at.y - 20}, primary, true)
	}
	r.marks.boxes = append(r.marks.boxes, r.names.boxes...)
	for _, layer := range r.m.layers {
		if p := layer.path; (p.high.x-p.low.x)*v.scale > 50 && r.marks.used < mostLabels {
			at := pixelOf(v.position(xy{(p.low.x + p.high.x) / 2, (p.low.y + p.high.y) / 2}.point()))
			for _, above := range []float64{8, 30, -14} {
				if r.marks.put(layer.label, xy{at.x - 3.2*float64(len([]rune(layer.label))), at.y - above}, primary, true) {
					break
				}
			}
		}
	}
	for _, spot := range r.m.backdrop.spots {
		if r.marks.used < 2*mostLabels {
			at := pixelOf(v.position(spot.at))
			r.marks.put(spot.label, xy{at.x + 8, at.y - 8}, backdropColor(), true)
		}
	}
	r.overlay.Refresh()
}

// labels places texts that neither overlap nor leave the map, which would not clip them.
type labels struct {
	texts []*canvas.Text
	boxes []image.Rectangle
	used  int
	room  image.Rectangle
}

func (l *labels) start(size xy) {
	l.used, l.boxes, l.room = 0, l.boxes[:0], image.Rect(0, 0, int(size.x), int(size.y))
}

func (l *labels) put(text string, at xy, c color.Color, bold bool) bool {
	points, style := theme.Size(theme.SizeNameCaptionText), fyne.TextStyle{Bold: bold}
	box := image.Rect(0, 0, len([]rune(text))*7, 16).Add(image.Pt(int(at.x), int(at.y)))
	if text == "" || !box.In(l.room) || slices.ContainsFunc(l.boxes, box.Overlaps) {
		return false
	}
	if l.used == len(l.texts) {
		l.texts = append(l.texts, &canvas.Text{})
	}
	t := l.texts[l.used]
	t.Text, t.Color, t.TextSize, t.TextStyle = text, c, points, style
	t.Move(fyne.NewPos(float32(box.Min.X), float32(box.Min.Y)))
	t.Resize(t.MinSize())
	l.used, l.boxes = l.used+1, append(l.boxes, box.Inset(-3))
	return true
}

func (l *labels) shown() []fyne.CanvasObject {
	objects := make([]fyne.CanvasObject, l.used)
	for i := range objects {
		objects[i] = l.texts[i]
	}
	return objects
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
		p.start(view{size: xy{float64(size.Width), float64(size.Height)}}.fitted(paths), width, height)
		p.paintBase(currentPalette())
		p.paintLayers(layers)
		return p.picture
	})
	picture.SetMinSize(size)
	return picture
}
