package ui

import (
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/geofence"
	"mcadmin/forms/look"
	"mcadmin/internal/fleet/questions"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/model/geo"
)

// mapPage shows every geofence, and what applies at a point.
type mapPage struct {
	s       *shell
	tiles   string
	reading geo.Reading
	point   *geo.Point
	fitted  bool
	loading latest
	probing latest

	m              *geofence.Map
	list           *rows[fence]
	speed, heading *look.Entry
	aliases        *severalPicker
	effects        *fyne.Container
	probe          *look.Page
	side           *fyne.Container
	content        fyne.CanvasObject
}

// fence is a shape, named after what it does in its first document.
type fence struct {
	workspace.Geofence
	name, does string
	field      model.Field
}

func newMapPage(s *shell) *mapPage {
	p := &mapPage{s: s, tiles: s.tiles, reading: s.maps.Reading, m: geofence.NewMap(s.maps), side: container.NewStack(), effects: look.Column(look.Gap)}
	p.m.OnTapped = p.examine
	p.list = newRows(func(f fence) look.Line {
		return look.Line{Icon: look.MapIcon, Title: f.name, Detail: f.First.Title() + map[bool]string{true: " and " + look.Count(f.Uses-1, "more use")}[f.Uses > 1]}
	}, func(f fence, _ look.Pick) {
		p.m.Fit(f.Shape)
		p.draw()
		p.showUses(f)
	})
	p.speed, p.heading = look.NewEntry("Speed", "km/h"), look.NewEntry("Heading", "degrees")
	again := func() {
		p.probe.Reflow()
		if p.point != nil {
			p.examine(*p.point)
		}
	}
	p.speed.OnChanged, p.heading.OnChanged = func(string) { again() }, func(string) { again() }
	p.aliases = s.newSeveralPicker("Active aliases", model.TargetAlias, again)
	radio := look.Card(look.Help("Optionally, describe the radio to see which rules hold."), look.Columns(labelled("Speed", p.speed, ""), labelled("Heading", p.heading, "")), labelled("Active aliases", p.aliases.Container, ""))
	p.probe = look.NewPage(look.Gap, p.effects, radio)
	framed := look.Pad(look.Gap, geofence.Framed(p.m, p.fitAll, p.examine, look.Title("Map").Whole()))
	p.content = container.NewBorder(nil, nil, nil, look.Width(340, look.Panel(p.side)), framed)
	return p
}

func (p *mapPage) object() fyne.CanvasObject { return p.content }

func (p *mapPage) find() { p.s.canvas().Focus(p.m) }

func (p *mapPage) fitAll() {
	shapes := make([]geo.Shape, len(p.list.items))
	for i, f := range p.list.items {
		shapes[i] = f.Shape
	}
	p.m.Fit(shapes...)
}

func (p *mapPage) refresh() {
	if p.tiles != p.s.tiles || p.reading != p.s.maps.Reading {
		p.tiles, p.reading = p.s.tiles, p.s.maps.Reading
		p.m.SetOptions(p.s.maps)
	}
	newest(p.s.jobs, &p.loading, p.readFences, func(fences []fence, err error) {
		if p.s.failed("The areas cannot be read", err) {
			return
		}
		p.list.set(fences, nil)
		if !p.fitted && len(fences) > 0 {
			p.fitted = true
			p.fitAll()
		}
		if p.point != nil {
			p.examine(*p.point)
		} else {
			p.showList()
		}
	})
}

func (p *mapPage) readFences(ctx context.Context) ([]fence, error) {
	const named = 300 // naming one means reading its document
	all, err := p.s.w.Geofences(ctx)
	fences := make([]fence, len(all))
	for i, g := range all {
		fences[i] = (fence{Geofence: g, name: "Area of " + g.First.Title()})
		if i >= named {
			continue
		}
		if doc, err := p.s.w.Document(ctx, g.First.Ref); err == nil {
			if fences[i].field, err = doc.Field(g.First.Field); err == nil {
				_, fences[i].name, fences[i].does = questions.Purpose(doc, fences[i].field)
			}
		}
	}
	return fences, err
}

func (p *mapPage) draw() {
	layers := make([]geofence.Layer, len(p.list.items))
	for i, f := range p.list.items {
		layers[i] = (geofence.Layer{Shape: f.Shape, Style: geofence.Plain, Label: f.name})
		if i == p.list.picked || p.point != nil && f.Shape.Contains(*p.point, p.reading) {
			layers[i].Style = geofence.Chosen
		}
	}
	if p.point == nil {
		p.m.SetLayers(layers)
	} else {
		p.m.SetLayers(layers, *p.point)
	}
}

func (p *mapPage) showList() { p.showUses(fence{}) }

// showUses shows the list of areas, with the users of one of them below it.
func (p *mapPage) showUses(f fence) {
	p.point = nil
	p.probing.drop()
	p.draw()
	if len(p.list.items) == 0 {
		p.s.swap(p.side, look.Empty(look.MapIcon, "No areas yet", "Open a user's group or functional alias, or a group's Areas, and choose Draw."))
		return
	}
	top := look.Pad(10, look.Column(2, look.Heading(look.Count(len(p.list.items), "area")), look.Help("Click the map to see what happens to a radio there.")))
	uses := newLinks(func(use workspace.AreaUse) look.Line {
		field, _ := model.TableOf(use.Ref.Kind).Field(use.Field) // the index holds the table's own paths
		return look.Line{Icon: kindIcon(use.Ref.Kind), Title: use.Title(), Detail: field.Parent().Row().Label + " › " + field.Row().Label}
	}, func(use workspace.AreaUse) {
		if field, err := model.TableOf(use.Ref.Kind).Field(use.Field); err == nil {
			p.s.openDocument(use.Ref, field)
		}
	})
	bottom := look.Column(0)
	if f.Uses > 0 {
		bottom = look.Column(2, look.Inset(6, 10, 0, 10, look.Column(0, look.Strong("Who has it"), look.Help(f.Shape.Describe(p.reading)))), look.Height(func() float32 { return 230 }, uses.List))
		newest(p.s.jobs, &p.probing, func(ctx context.Context) ([]workspace.AreaUse, error) { return p.s.w.AreaUses(ctx, f.Shape) }, func(all []workspace.AreaUse, _ error) { uses.set(all, nil) })
	}
	p.side.Objects = objects{look.Frame(top, p.list.List, bottom)} // the list stays, and with it the keyboard
	look.Reflow(p.side)
}

func optionalNumber(text string) *int {
	if n, err := strconv.Atoi(strings.TrimSpace(text)); err == nil {
		return &n
	}
	return nil
}

func (p *mapPage) examine(point geo.Point) {
	p.point, p.list.picked = &point, -1
	p.draw()
	probe := questions.Probe{Point: point, Speed: optionalNumber(p.speed.Text), Heading: optionalNumber(p.heading.Text), Aliases: slices.Clone(p.aliases.ids)}
	newest(p.s.jobs, &p.probing, func(ctx context.Context) ([]questions.Effect, error) {
		return questions.AreaEffectsAt(ctx, p.s.w, probe)
	}, func(effects []questions.Effect, err error) {
		if p.s.failed("The areas cannot be read", err) {
			return
		}
		p.s.unfocusWithin(p.effects)
		p.effects.Objects = objects{look.Row(0, look.Heading(point.String()), look.NewButton("All areas", theme.NavigateBackIcon(), func() { p.s.canvas().Unfocus(); p.showList() }).Quiet())}
		for _, e := range effects[:min(len(effects), 60)] {
			condition := look.Help(look.Sentence(errors.New(e.Condition())))
			condition.Color = map[questions.Verdict]fyne.ThemeColorName{questions.Yes: theme.ColorNameSuccess, questions.No: theme.ColorNameError, questions.Unknown: theme.ColorNameWarning}[e.Applies]
			open := look.NewButton("Open", nil, func() { p.s.openDocument(e.Documents[0].Ref, e.Field) }).Quiet()
			p.effects.Objects = append(p.effects.Objects, look.Card(look.Row(0, look.Column(1, look.Strong(e.Does), condition, look.Help(e.Users())), open)))
		}
		if len(effects) == 0 {
			p.effects.Objects = append(p.effects.Objects, look.Body("No area holds this point."))
		}
		p.s.swap(p.side, p.probe)
		p.probe.Reflow()
	})
}
