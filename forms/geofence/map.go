package geofence

import (
	"cmp"
	"context"
	"image"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"mcadmin/internal/maphost"
	"mcadmin/internal/streets"
	"mcadmin/model/geo"
)

// Background runs work off the window's goroutine, and then done on it.
type Background func(work func(context.Context) error, done func(error))

// Options are what maps need from the window around them. The zero value gives the built-in map alone.
type Options struct {
	Reading    geo.Reading
	Background Background
	// Choose asks for a file to read, or for one to write if a name is suggested.
	Choose func(title, suggested string, chosen func(path string))

	// Host joins a map to the rest of mcadmin's own window. Other programs leave it nil.
	Host *maphost.Host

	street *streets.Atlas
}

// OpenStreetLayer adds street-level tiles from an MBTiles or PMTiles file, or from a URL.
func (o *Options) OpenStreetLayer(ctx context.Context, where, credit, cacheDir string) (err error) {
	fonts := streets.Fonts{Regular: theme.DefaultTextFont().Content(), Bold: theme.DefaultTextBoldFont().Content()}
	o.street, err = streets.Open(ctx, where, credit, cacheDir, fonts)
	if o.Host != nil && o.Host.Editor != nil {
		o.Host.Editor.SetStreetMap(o.street)
	}
	return err
}

// Close releases the street layer.
func (o Options) Close() error {
	if o.street == nil {
		return nil
	}
	return o.street.Close()
}

// Style is how prominent a shape is.
type Style int

// The styles, in the order in which they are drawn.
const (
	Faint Style = iota
	Plain
	Chosen
	Invalid
	openLine // a polygon in the making, or an imported boundary
)

// Layer is a shape on the map.
type Layer struct {
	Shape geo.Shape
	Style Style
	Label string
}

type drawn struct {
	path  path
	style Style
	label string
}

// handle is something to grab.
type handle struct {
	at       geo.Point
	label    string
	small    bool
	selected bool
}

// Map shows shapes on the base map, and pans and zooms by mouse and keyboard.
type Map struct {
	widget.BaseWidget
	// OnTapped is called for a click, and for the space bar at the centre.
	OnTapped func(geo.Point)

	options  Options
	view     view
	layers   []drawn
	handles  []handle
	backdrop backdrop
	streets  *streets.Layer // nil without a street map
	toFit    []path         // until the map has a size
	fitting  bool
	focused  bool

	base, overlay painter
	painted       paintedBase
	basePaints    int
	renderer      *mapRenderer

	// grab may take over a drag that starts at a position. What it returns follows the pointer, and is called a last time on release.
	grab       func(fyne.Position) func(to fyne.Position, released bool)
	onKey      func(fyne.KeyName) (handled bool)
	onMenu     func(fyne.Position)
	onHover    func(geo.Point)
	onStatus   func()
	onBackdrop func()
	pressed    *fyne.Position
	dragging   func(to fyne.Position, released bool)
	pointer    fyne.Position
}

// paintedBase is all that the base picture depends on.
type paintedBase struct {
	view   view
	size   image.Point
	colors palette
}

// NewMap returns a map of the world.
func NewMap(options Options) *Map {
	m := &Map{}
	m.ExtendBaseWidget(m)
	m.fitting = true
	m.SetOptions(options)
	m.Fit()
	return m
}

// SetOptions changes the street layer and the reading of arcs. Layers have to be set again.
func (m *Map) SetOptions(options Options) {
	options.Host = cmp.Or(options.Host, &maphost.Host{})
	another := options.street != m.options.street && m.renderer != nil
	m.options = options
	m.streets = nil
	if options.street != nil && options.Background != nil {
		m.streets = streets.NewLayer(options.street, options.Background, m.streetsArrived)
	}
	m.painted = paintedBase{}
	m.loadBackdrop()
	m.show(m.view)
	if another {
		m.goToStreets(false)
	}
}

func (m *Map) pathOf(shape geo.Shape) path { return newPath(shape.Outline(m.options.Reading), true) }

// SetLayers replaces the shapes, and marks a point if one is given.
func (m *Map) SetLayers(layers []Layer, marks ...geo.Point) {
	m.layers, m.handles = nil, nil
	m.loadBackdrop()
	for _, layer := range layers {
		m.layers = append(m.layers, drawn{m.pathOf(layer.Shape), layer.Style, layer.Label})
	}
	for _, mark := range marks {
		m.handles = append(m.handles, handle{at: mark, selected: true})
	}
	m.redrawShapes()
}

func (m *Map) redrawShapes() {
	if m.renderer != nil {
		m.renderer.shapesChanged()
	}
}

// Fit shows some shapes whole, or else what the street map covers, or else the world.
func (m *Map) Fit(shapes ...geo.Shape) {
	var paths []path
	for _, shape := range shapes {
		if shape.IsArc() || len(shape.Corners) > 0 {
			paths = append(paths, m.pathOf(shape))
		}
	}
	m.fitPaths(paths)
}

func (m *Map) fitPaths(paths []path) {
	m.toFit = paths
	if paths == nil {
		m.toFit = m.streetExtent()
	}
	m.fitting = m.view.size.X < 100
	if !m.fitting {
		m.show(m.view.fitted(m.toFit))
	}
}

// GoTo centres the map on a point, near enough to see a town.
func (m *Map) GoTo(p geo.Point) { m.show(view{project(p), max(m.view.scale, 256<<10), m.view.size}) }

func (m *Map) show(v view) {
	m.view = v.within()
	if m.streets != nil && m.view.size.X > 0 && !m.fitting {
		density := cmp.Or(m.base.density, 1)
		m.streets.Show(m.streetView(image.Pt(int(math.Round(m.view.size.X*density)), int(math.Round(m.view.size.Y*density)))))
	}
	m.viewChanged()
}

func (m *Map) viewChanged() {
	if m.renderer != nil {
		m.renderer.viewChanged()
	}
	m.statusChanged()
}

func (m *Map) middle() fyne.Position {
	return fyne.NewPos(float32(m.view.size.X/2), float32(m.view.size.Y/2))
}

func (m *Map) zoom(factor float64) { m.show(m.view.zoomed(factor, m.middle())) }

func (m *Map) focus() {
	if c := fyne.CurrentApp().Driver().CanvasForObject(m); c != nil {
		c.Focus(m)
	}
}
