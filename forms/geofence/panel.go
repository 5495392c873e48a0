package geofence

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/model"
	"mcadmin/model/geo"
)

// panel is the numbers beside the map. A typed value counts on Enter or on leaving its box, since half a latitude is somewhere else entirely.
type panel struct {
	e          *editor
	page       *look.Page
	built      layout
	generation int // how often the boxes have been built
	refresh    []func()
	boxes      []func() error // each takes what has been typed into it
	typed      siteInputs
}

// layout is all that decides which boxes the panel has.
type layout struct {
	inputs  tool // whose inputs are shown; adjust for the numbers of a stored shape
	arc     bool
	corners int
}

func newPanel(e *editor) *panel {
	return &panel{e: e, page: look.NewPage(look.Gap), typed: siteInputs{radius: "500", width: "100"}}
}

func (p *panel) layout() layout {
	switch e := p.e; {
	case e.tool == circle, e.tool == corridor:
		return layout{inputs: e.tool}
	case e.Area == nil:
		return layout{inputs: polygon}
	}
	return layout{arc: p.e.Area.Shape.IsArc(), corners: len(p.e.Area.Shape.Corners)}
}

func (p *panel) update() {
	kind := p.layout()
	if kind != p.built || p.generation == 0 {
		p.built = kind
		p.generation++ // leaving a box must neither store its text nor rebuild again
		if _, typing := p.e.window.Canvas().Focused().(*look.Entry); typing {
			p.e.m.focus()
		}
		p.refresh, p.boxes = nil, nil
		p.page.Set(p.build()...)
	}
	for _, refresh := range p.refresh {
		refresh()
	}
	p.page.Reflow()
}

func (p *panel) text(text *look.Text, value func() string) *look.Text {
	p.refresh = append(p.refresh, func() { text.SetText(value()) })
	return text
}

// box is an entry that shows a value and takes another.
func (p *panel) box(name, placeholder string, value func() string, take func(string) error) *look.Entry {
	entry, shown, generation := look.NewEntry(name, placeholder), "", p.generation
	submit := func() error {
		if entry.Text == shown || generation != p.generation {
			return nil
		}
		shown = entry.Text
		err := take(strings.TrimSpace(shown))
		p.e.update()
		return err
	}
	p.boxes = append(p.boxes, submit)
	entry.OnSubmitted = func(string) { p.e.report(submit()) }
	entry.OnFocus = func(focused bool) {
		if focused {
			p.page.Reveal(entry)
		} else {
			p.e.report(submit())
		}
	}
	look.SetEnabled(entry, !p.e.ReadOnly)
	p.refresh = append(p.refresh, func() { shown = value(); entry.Load(shown) })
	return entry
}

// pointBoxes are a latitude and a longitude, either of which takes a whole position.
func (p *panel) pointBoxes(name string, code func() geo.Code, set func(geo.Point) error) fyne.CanvasObject {
	axis := func(label string, axis geo.Axis, part func(*geo.Point) *float64) *look.Entry {
		value := func() string { return strconv.FormatFloat(*part(new(code().Point())), 'f', 6, 64) }
		entry := p.box(name+" "+label, label, value, func(text string) error {
			point := code().Point()
			degrees, err := axis.Parse(text)
			*part(&point) = degrees
			if err == nil {
				return p.follow(set(point))
			}
			if pair, pairErr := geo.ParsePoint(text); pairErr == nil {
				return p.follow(set(pair))
			}
			return err
		})
		entry.OnPaste = func(text string) bool {
			_, single := axis.Parse(text)
			pair, err := geo.ParsePoint(text)
			if err == nil && single != nil {
				_ = p.follow(set(pair)) // it shows its own error
			}
			return err == nil && single != nil
		}
		return entry
	}
	boxes := container.NewGridWithColumns(2,
		axis("latitude", geo.Latitude, func(p *geo.Point) *float64 { return &p.Lat }),
		axis("longitude", geo.Longitude, func(p *geo.Point) *float64 { return &p.Lon }))
	return look.Column(0, boxes, p.text(look.Help(""), func() string { return fmt.Sprintf("coded as %d, %d", code().Lat, code().Lon) }))
}

// follow brings a shape back into view after typing has moved it out.
func (p *panel) follow(err error) error {
	v := p.e.m.view
	if err == nil && slices.ContainsFunc(p.e.m.handles, func(h handle) bool {
		at := pixelOf(v.position(h.at))
		return at.X < 0 || at.Y < 0 || at.X > v.size.X || at.Y > v.size.Y
	}) {
		p.e.fit()
	}
	return err
}

func (p *panel) build() []fyne.CanvasObject {
	switch p.built.inputs {
	case polygon:
		return p.cornerInputs()
	case circle:
		return p.circleInputs()
	case corridor:
		return p.corridorInputs()
	}
	e, kind, numbers := p.e, "Polygon", p.corners
	if p.built.arc {
		kind, numbers = "Sector", p.arc
	}
	size := p.text(look.Strong(""), func() string {
		shape, reading := e.Area.Shape, e.options.Reading
		if shape.IsArc() && reading.Decode(shape.Arc).Sweep >= 360 {
			return "Circle of " + geo.FormatSurface(shape.Surface(reading))
		}
		return kind + " of " + geo.FormatSurface(shape.Surface(reading))
	})
	more := p.text(look.Body(""), func() string {
		if len(e.More) == 0 {
			return ""
		}
		return fmt.Sprintf("This is one of %d areas. Click another to edit that; dragging moves them all.", len(e.More)+1)
	})
	parts := []fyne.CanvasObject{size, more, numbers()}
	if e.Limits {
		speed := func(a *model.Area) **model.Limits { return &a.Speed }
		heading := func(a *model.Area) **model.Limits { return &a.Heading }
		parts = append(parts, look.Card(
			p.limits("Speed (km/h)", "Any speed counts while these are empty.", model.Limits{Max: 500}, speed),
			p.limits("Heading (°)", "Clockwise; 350 to 10 passes north.", model.Limits{Max: 359}, heading)))
	}
	return parts
}

func (p *panel) moveHandle(h int) func(geo.Point) error {
	return func(to geo.Point) error { return p.e.setShape(p.e.withHandle(p.e.Area.Shape, h, to), "") }
}

func (p *panel) corners() fyne.CanvasObject {
	e := p.e
	rows := []fyne.CanvasObject{look.Help("Latitude and longitude of each corner, clockwise. Either box also takes a pasted pair.")}
	for i := range e.Area.Shape.Corners {
		boxes := p.pointBoxes(fmt.Sprint("Corner ", i+1), func() geo.Code { return e.Area.Shape.Corners[i] }, p.moveHandle(i))
		button := func(icon fyne.Resource, act func()) *look.Button {
			return look.NewButton("", icon, func() {
				e.use(adjust)
				e.m.focus()
				act()
			}).Quiet()
		}
		add := button(theme.ContentAddIcon(), func() { e.tapped(e.m.handles[len(e.Area.Shape.Corners)+i].at) })
		remove := button(theme.DeleteIcon(), func() { e.removeCorner(i) })
		look.SetVisible(add, !e.ReadOnly && len(e.Area.Shape.Corners) < geo.MaxCorners)
		look.SetVisible(remove, !e.ReadOnly && len(e.Area.Shape.Corners) > 3)
		rows = append(rows, look.Row(1, look.Width(16, look.Strong(fmt.Sprint(i+1))), boxes, container.NewHBox(add, remove)))
	}
	return look.Card(look.Column(4, rows...))
}

func (p *panel) arc() fyne.CanvasObject {
	e, reading := p.e, p.e.options.Reading
	number := func(label, unit string, least, most float64, part func(*geo.Sector) *float64, coded func(geo.Arc) int64) fyne.CanvasObject {
		value := func() string { return strconv.FormatFloat(*part(new(reading.Decode(e.Area.Shape.Arc))), 'f', -1, 64) }
		entry := p.box(label, "", value, func(text string) (err error) {
			s := reading.Decode(e.Area.Shape.Arc)
			if *part(&s), err = parseIn(unit, text, least, most); err != nil {
				return err
			}
			return p.follow(e.setShape(geo.Shape{Arc: reading.Encode(s)}, ""))
		})
		code := p.text(look.Help(""), func() string { return fmt.Sprint("coded as ", coded(e.Area.Shape.Arc)) })
		return look.Row(1, look.Width(80, look.Body(label+" ("+unit+")")), entry, look.Width(100, code))
	}
	return look.Card(look.Body("Centre"),
		p.pointBoxes("Centre", func() geo.Code { return e.Area.Shape.Arc.Centre }, p.moveHandle(centreHandle)),
		number("Radius", "m", 1, 1e7, func(s *geo.Sector) *float64 { return &s.Radius }, func(a geo.Arc) int64 { return a.Radius }),
		number("Start", "°", 0, 360, func(s *geo.Sector) *float64 { return &s.Start }, func(a geo.Arc) int64 { return int64(a.Offset) }),
		number("Sweep", "°", 2, 360, func(s *geo.Sector) *float64 { return &s.Sweep }, func(a geo.Arc) int64 { return int64(a.Included) }),
		look.Help("Angles run clockwise from north, in steps of 2°."))
}

// limits is two boxes for a range.
// Typing into one while there is no range gives the other its widest value; emptying either removes the range.
func (p *panel) limits(label, help string, widest model.Limits, of func(*model.Area) **model.Limits) fyne.CanvasObject {
	end := func(name string, part func(*model.Limits) *int) *look.Entry {
		return p.box(label+" "+name, name, func() string {
			if limits := *of(p.e.Area); limits != nil {
				return strconv.Itoa(*part(limits))
			}
			return ""
		}, func(text string) (err error) {
			area := *p.e.Area
			limits := *cmp.Or(*of(&area), &widest)
			*of(&area) = nil
			if text != "" {
				if *part(&limits), err = strconv.Atoi(text); err != nil {
					return errors.New("use a whole number")
				}
				*of(&area) = &limits
			}
			areas := p.e.areas()
			for i := range areas {
				*of(&areas[i]) = *of(&area)
			}
			return p.e.commit(areas, "")
		})
	}
	boxes := container.NewGridWithColumns(2,
		end("from", func(l *model.Limits) *int { return &l.Min }),
		end("to", func(l *model.Limits) *int { return &l.Max }))
	return look.Column(2, look.Row(1, look.Width(96, look.Body(label)), boxes), look.Help(help))
}
