// Package mappage is the page that shows every geofence, and what applies at a point.
package mappage

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/geofence"
	"mcadmin/forms/look"
	"mcadmin/internal/areafile"
	"mcadmin/model/geo"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/nav"
	"mcadmin/ui/internal/parts"
	"mcadmin/ui/internal/pick"
	"mcadmin/ui/internal/preview"
	"mcadmin/ui/internal/screen"
	"mcadmin/ui/internal/store"
)

// Services are what the page needs.
type Services struct {
	Jobs    *jobs.Runner
	Screen  *screen.Screen
	Store   *store.Store
	Go      nav.Navigator
	Names   *pick.Directory
	Preview *preview.Previewer
	Maps    *Maps
}

// Page is the map, beside a list of its areas or the effects at a point.
type Page struct {
	Services
	tiles   string
	reading geo.Reading
	point   *geo.Point
	track   *areafile.Feature // that is being replayed
	fitted  bool
	wanted  string // the name of a place to pick
	loading jobs.Latest
	probing jobs.Latest

	view           *geofence.Map
	list           *parts.Rows[row]
	details        *fyne.Container
	speed, heading *look.Entry
	aliases        *pick.Several
	effects        *fyne.Container
	probe          *look.Page
	side           *fyne.Container
	content        fyne.CanvasObject
}

// New returns the page.
func New(services Services) *Page {
	options := services.Maps.Options()
	p := &Page{Services: services, tiles: services.Maps.tiles, reading: options.Reading, side: container.NewStack()}
	p.view = geofence.NewMap(options)
	p.view.OnTapped = p.examine
	p.details = look.Column(0)
	p.list = parts.NewRows(row.line, func(r row, _ look.Pick) {
		p.view.Fit(r.shapes...)
		p.showList()
	})
	add := p.Screen.Button("New place…", theme.ContentAddIcon(), p.newPlace, p.Store.Writable)
	p.buildProbe()
	replay := look.NewButton("Replay a track…", theme.MediaPlayIcon(), func() {
		p.Maps.choose("Choose a GPX track, or another line, to replay", "", p.replayFile)
	})
	framed := look.Pad(look.Gap, geofence.Framed(p.view, p.fitAll, p.examine, look.Title("Map").Whole(), add, replay))
	services.Maps.take = p.take
	p.content = container.NewBorder(nil, nil, nil, look.Width(340, look.Panel(p.side)), framed)
	return p
}

// Object implements nav.Page.
func (p *Page) Object() fyne.CanvasObject { return p.content }

// Find implements nav.Page.
func (p *Page) Find() { p.Screen.Focus(p.view) }

// Refresh implements nav.Page.
func (p *Page) Refresh() {
	if options := p.Maps.Options(); p.tiles != p.Maps.tiles || p.reading != options.Reading {
		p.tiles = p.Maps.tiles
		p.reading = options.Reading
		p.view.SetOptions(options)
	}
	jobs.Newest(p.Jobs, &p.loading, p.readRows, func(rows []row, err error) {
		if p.Screen.Failed("The areas cannot be read", err) {
			return
		}
		p.list.Set(rows, row.same)
		if !p.fitted && len(rows) > 0 {
			p.fitted = true
			p.fitAll()
		}
		p.pickWanted()
		switch {
		case p.track != nil:
			p.replay(*p.track)
		case p.point != nil:
			p.examine(*p.point)
		default:
			p.showList()
		}
	})
}

func (p *Page) fitAll() {
	var shapes []geo.Shape
	for _, r := range p.list.Items {
		shapes = append(shapes, r.shapes...)
	}
	p.view.Fit(shapes...)
}

// pickWanted goes to the place that has just been named, once it is listed.
func (p *Page) pickWanted() {
	if i := slices.IndexFunc(p.list.Items, func(r row) bool { return r.standing == named && r.name == p.wanted }); i >= 0 {
		p.wanted = ""
		p.point = nil
		p.endReplay()
		p.list.Picked = i
		p.list.Refresh()
		p.view.Fit(p.list.Items[i].shapes...)
	}
}

func (p *Page) draw() {
	var layers []geofence.Layer
	for i, r := range p.list.Items {
		for part, shape := range r.shapes {
			layer := geofence.Layer{Shape: shape, Style: geofence.Plain}
			if part == len(r.shapes)/2 {
				layer.Label = r.name
			}
			if i == p.list.Picked || p.point != nil && shape.Contains(*p.point, p.reading) {
				layer.Style = geofence.Chosen
			}
			layers = append(layers, layer)
		}
	}
	if p.point == nil {
		p.view.SetLayers(layers)
	} else {
		p.view.SetLayers(layers, *p.point)
	}
}
