package geofence

import (
	"cmp"
	"errors"
	"fmt"
	"math"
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
	e       *editor
	page    *look.Page
	built   string // the kind of shape that the boxes are for
	refresh []func()
}

func newPanel(e *editor) *panel { return &panel{e: e, page: look.NewPage(look.Gap)} }

func (p *panel) update() {
	kind := "none"
	if area := p.e.Area; area != nil {
		kind = fmt.Sprint(area.Shape.IsArc(), len(area.Shape.Corners))
	}
	if kind != p.built {
		if _, typing := p.e.window.Canvas().Focused().(*look.Entry); typing {
			p.built = kind // leaving the box must not rebuild again
			p.e.m.focus()
		}
		p.built, p.refresh = kind, nil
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
	entry, shown, built := look.NewEntry(name, placeholder), "", p.built
	submit := func(text string) {
		if text == shown || built != p.built {
			return
		}
		shown = text
		err := take(strings.TrimSpace(text))
		p.e.update()
		if err != nil {
			p.e.complain(err)
		}
	}
	entry.OnSubmitted = submit
	entry.OnFocus = func(focused bool) {
		if focused {
			p.page.Reveal(entry)
		} else {
			submit(entry.Text)
		}
	}
	look.SetEnabled(entry, !p.e.ReadOnly)
	p.refresh = append(p.refresh, func() { shown = value(); entry.Load(shown) })
	return entry
}

// pointBoxes are a latitude and a longitude, either of which takes a whole position.
func (p *panel) pointBoxes(name string, code func() geo.Code, set func(geo.Point) error) fyne.CanvasObject {
	axis := func(label string, axis geo.Axis, part func(*geo.Point) *float64) *look.Entry {
		entry := p.box(name+" "+label, label, func() string { return strconv.FormatFloat(*part(new(code().Point())), 'f', 6, 64) }, func(text string) error {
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
	boxes := container.NewGridWithColumns(2, axis("latitude", geo.Latitude, func(p *geo.Point) *float64 { return &p.Lat }), axis("longitude", geo.Longitude, func(p *geo.Point) *float64 { return &p.Lon }))
	return look.Column(0, boxes, p.text(look.Help(""), func() string { return fmt.Sprintf("coded as %d, %d", code().Lat, code().Lon) }))
}

// follow brings a shape back into view after typing has moved it out.
func (p *panel) follow(err error) error {
	v := p.e.m.view
	if err == nil && slices.ContainsFunc(p.e.m.handles, func(h handle) bool {
		at := pixelOf(v.position(h.at))
		return at.x < 0 || at.y < 0 || at.x > v.size.x || at.y > v.size.y
	}) {
		p.e.fit()
	}
	return err
}

func (p *panel) build() []fyne.CanvasObject {
	e := p.e
	if e.Area == nil {
		return []fyne.CanvasObject{look.Strong("No area yet"), look.Help("Draw one on the map, import a file, or type its corners here, one position a line."), p.typedCorners()}
	}
	size := p.text(look.Strong(""), func() string {
		return map[bool]string{true: "Arc", false: "Polygon"}[e.Area.Shape.IsArc()] + " of " + geo.FormatSurface(e.Area.Shape.Surface(e.options.Reading))
	})
	parts := []fyne.CanvasObject{size}
	if e.Limits {
		parts = append(parts, look.Card(
			p.limits("Speed (km/h)", "Any speed counts while these are empty.", model.Limits{Max: 500}, func(a *model.Area) **model.Limits { return &a.Speed }),
			p.limits("Heading (°)", "Clockwise; 350 to 10 passes north.", model.Limits{Max: 359}, func(a *model.Area) **model.Limits { return &a.Heading })))
	}
	if e.Area.Shape.IsArc() {
		return slices.Insert(parts, 1, p.arc())
	}
	return slices.Insert(parts, 1, p.corners())
}

func (p *panel) typedCorners() fyne.CanvasObject {
	lines := look.NewEntry("Corners", "50.80, -1.12\n50.80, -1.08\n50°47'N 1°06'W")
	lines.MultiLine = true
	lines.SetMinRowsVisible(6)
	use := look.NewButton("Use these corners", nil, func() {
		p.e.corners = nil
		for line := range strings.Lines(lines.Text) {
			point, err := geo.ParsePoint(line)
			if err != nil && strings.TrimSpace(line) != "" {
				p.e.complain(err)
				return
			} else if err == nil {
				p.e.corners = append(p.e.corners, point)
			}
		}
		p.e.finishPolygon()
		p.e.fit()
	})
	return look.Column(look.Gap, lines, look.Row(-1, use))
}

func (p *panel) corners() fyne.CanvasObject {
	e := p.e
	rows := []fyne.CanvasObject{look.Help("Latitude and longitude of each corner, clockwise. Either box also takes a pasted pair.")}
	for i := range e.Area.Shape.Corners {
		boxes := p.pointBoxes(fmt.Sprint("Corner ", i+1), func() geo.Code { return e.Area.Shape.Corners[i] }, func(to geo.Point) error { return e.setShape(e.withHandle(e.Area.Shape, i, to), "") })
		add := look.NewButton("", theme.ContentAddIcon(), func() { e.use(adjust); e.m.focus(); e.tapped(e.m.handles[len(e.Area.Shape.Corners)+i].at) }).Quiet()
		remove := look.NewButton("", theme.DeleteIcon(), func() { e.use(adjust); e.m.focus(); e.removeCorner(i) }).Quiet()
		look.SetVisible(add, !e.ReadOnly && len(e.Area.Shape.Corners) < geo.MaxCorners)
		look.SetVisible(remove, !e.ReadOnly && len(e.Area.Shape.Corners) > 3)
		rows = append(rows, look.Row(1, look.Width(16, look.Strong(fmt.Sprint(i+1))), boxes, container.NewHBox(add, remove)))
	}
	return look.Card(look.Column(4, rows...))
}

func parseNumber(text, unit string, least, most float64) (float64, error) {
	n, err := strconv.ParseFloat(strings.Replace(strings.TrimSpace(strings.TrimSuffix(text, unit)), ",", ".", 1), 64)
	if _, decimals, _ := strings.Cut(text, ","); err != nil || n < least || n > most || math.IsNaN(n) || len(strings.TrimSpace(strings.TrimSuffix(decimals, unit))) == 3 {
		return 0, fmt.Errorf("%q does not fit: use a number from %.0f to %.0f, without marks for thousands", text, least, most)
	}
	return n, nil
}

func (p *panel) arc() fyne.CanvasObject {
	e, reading := p.e, p.e.options.Reading
	number := func(label, unit string, least, most float64, part func(*geo.Sector) *float64, coded func(geo.Arc) int64) fyne.CanvasObject {
		entry := p.box(label, "", func() string { return strconv.FormatFloat(*part(new(reading.Decode(e.Area.Shape.Arc))), 'f', -1, 64) }, func(text string) (err error) {
			s := reading.Decode(e.Area.Shape.Arc)
			if *part(&s), err = parseNumber(text, unit, least, most); err != nil {
				return err
			}
			return p.follow(e.setShape(geo.Shape{Arc: reading.Encode(s)}, ""))
		})
		return look.Row(1, look.Width(80, look.Body(label+" ("+unit+")")), entry, look.Width(100, p.text(look.Help(""), func() string { return fmt.Sprint("coded as ", coded(e.Area.Shape.Arc)) })))
	}
	return look.Card(look.Body("Centre"),
		p.pointBoxes("Centre", func() geo.Code { return e.Area.Shape.Arc.Centre }, func(to geo.Point) error { return e.setShape(e.withHandle(e.Area.Shape, centreHandle, to), "") }),
		number("Radius", "m", 1, 1e7, func(s *geo.Sector) *float64 { return &s.Radius }, func(a geo.Arc) int64 { return a.Radius }),
		number("Start", "°", 0, 360, func(s *geo.Sector) *float64 { return &s.Start }, func(a geo.Arc) int64 { return int64(a.Offset) }),
		number("Sweep", "°", 2, 360, func(s *geo.Sector) *float64 { return &s.Sweep }, func(a geo.Arc) int64 { return int64(a.Included) }),
		look.Help("Angles run clockwise from north, in steps of 2°."))
}

// limits is two boxes for a range. Typing into one while there is no range gives the other its widest value; emptying either removes the range.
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
			return p.e.commit(area, "")
		})
	}
	boxes := container.NewGridWithColumns(2, end("from", func(l *model.Limits) *int { return &l.Min }), end("to", func(l *model.Limits) *int { return &l.Max }))
	return look.Column(2, look.Row(1, look.Width(96, look.Body(label)), boxes), look.Help(help))
}
