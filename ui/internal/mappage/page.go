// Package mappage is the page that shows every geofence, and what applies at a point.
package mappage

import (
	"context"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/geofence"
	"mcadmin/forms/look"
	"mcadmin/internal/areafile"
	"mcadmin/internal/fleet/questions"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/model/geo"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/nav"
	"mcadmin/ui/internal/parts"
	"mcadmin/ui/internal/pick"
	"mcadmin/ui/internal/preview"
	"mcadmin/ui/internal/screen"
	"mcadmin/ui/internal/store"
)

// mostNamed is how many fences are named after their purpose, which means reading their documents.
const mostNamed = 300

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
	loading jobs.Latest
	probing jobs.Latest

	view           *geofence.Map
	list           *parts.Rows[fence]
	speed, heading *look.Entry
	aliases        *pick.Several
	effects        *fyne.Container
	probe          *look.Page
	side           *fyne.Container
	content        fyne.CanvasObject
}

// fence is a shape, named after what it does in its first document.
type fence struct {
	workspace.Geofence
	name string
}

// New returns the page.
func New(services Services) *Page {
	options := services.Maps.Options()
	p := &Page{Services: services, tiles: services.Maps.tiles, reading: options.Reading, side: container.NewStack()}
	p.view = geofence.NewMap(options)
	p.view.OnTapped = p.examine
	p.list = parts.NewRows(fenceLine, func(f fence, _ look.Pick) {
		p.view.Fit(f.Shape)
		p.showUses(f)
	})
	p.buildProbe()
	replay := look.NewButton("Replay a track…", theme.MediaPlayIcon(), func() {
		p.Maps.choose("Choose a GPX track, or another line, to replay", "", p.replayFile)
	})
	framed := look.Pad(look.Gap, geofence.Framed(p.view, p.fitAll, p.examine, look.Title("Map").Whole(), replay))
	services.Maps.take = p.take
	p.content = container.NewBorder(nil, nil, nil, look.Width(340, look.Panel(p.side)), framed)
	return p
}

func fenceLine(f fence) look.Line {
	line := look.Line{Icon: look.MapIcon, Title: f.name, Detail: f.First.Title()}
	if f.Uses > 1 {
		line.Detail += " and " + look.Count(f.Uses-1, "more use")
	}
	return line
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
	jobs.Newest(p.Jobs, &p.loading, p.readFences, func(fences []fence, err error) {
		if p.Screen.Failed("The areas cannot be read", err) {
			return
		}
		p.list.Set(fences, nil)
		if !p.fitted && len(fences) > 0 {
			p.fitted = true
			p.fitAll()
		}
		switch {
		case p.track != nil:
			p.replay(*p.track)
		case p.point != nil:
			p.examine(*p.point)
		default:
			p.showUses(fence{})
		}
	})
}

func (p *Page) fitAll() {
	shapes := make([]geo.Shape, len(p.list.Items))
	for i, f := range p.list.Items {
		shapes[i] = f.Shape
	}
	p.view.Fit(shapes...)
}

func (p *Page) readFences(ctx context.Context) ([]fence, error) {
	all, err := p.Store.Workspace.Geofences(ctx)
	fences := make([]fence, len(all))
	for i, g := range all {
		fences[i] = fence{Geofence: g, name: "Area of " + g.First.Title()}
		if i >= mostNamed {
			continue
		}
		doc, err := p.Store.Workspace.Document(ctx, g.First.Ref)
		if err != nil {
			continue
		}
		if field, err := doc.Field(g.First.Field); err == nil {
			_, fences[i].name, _ = questions.Purpose(doc, field)
		}
	}
	return fences, err
}

func (p *Page) draw() {
	layers := make([]geofence.Layer, len(p.list.Items))
	for i, f := range p.list.Items {
		layers[i] = geofence.Layer{Shape: f.Shape, Style: geofence.Plain, Label: f.name}
		if i == p.list.Picked || p.point != nil && f.Shape.Contains(*p.point, p.reading) {
			layers[i].Style = geofence.Chosen
		}
	}
	if p.point == nil {
		p.view.SetLayers(layers)
	} else {
		p.view.SetLayers(layers, *p.point)
	}
}

// showUses shows the list of areas, with the users of one of them below it unless that is zero.
func (p *Page) showUses(f fence) {
	p.point = nil
	p.endReplay()
	p.probing.Drop()
	p.draw()
	if len(p.list.Items) == 0 {
		p.Screen.Swap(p.side, look.Empty(look.MapIcon, "No areas yet",
			"Open a user's group or functional alias, or a group's Areas, and choose Draw."))
		return
	}
	count := look.Heading(look.Count(len(p.list.Items), "area"))
	top := look.Pad(10, look.Column(2, count, look.Help("Click the map to see what happens to a radio there.")))
	bottom := look.Column(0)
	if f.Uses > 0 {
		bottom = p.usesOf(f)
	}
	p.side.Objects = parts.Objects{look.Frame(top, p.list.List, bottom)} // the list stays, and with it the keyboard
	look.Reflow(p.side)
}

func (p *Page) usesOf(f fence) *fyne.Container {
	uses := parts.NewLinks(useLine, func(use workspace.AreaUse) {
		if field, err := model.TableOf(use.Ref.Kind).Field(use.Field); err == nil {
			p.Go.OpenDocument(use.Ref, field)
		}
	})
	jobs.Newest(p.Jobs, &p.probing, func(ctx context.Context) ([]workspace.AreaUse, error) {
		return p.Store.Workspace.AreaUses(ctx, f.Shape)
	}, func(all []workspace.AreaUse, _ error) { uses.Set(all, nil) })
	title := look.Column(0, look.Strong("Who has it"), look.Help(f.Shape.Describe(p.reading)))
	return look.Column(2, look.Inset(6, 10, 0, 10, title), parts.Tall(230, uses.List))
}

func useLine(use workspace.AreaUse) look.Line {
	field, _ := model.TableOf(use.Ref.Kind).Field(use.Field) // the index holds the table's own paths
	return look.Line{Icon: parts.KindIcon(use.Ref.Kind), Title: use.Title(), Detail: field.Parent().Row().Label + " › " + field.Row().Label}
}
