package geofence

import (
	"errors"
	"fmt"
	"strings"

	"fyne.io/fyne/v2"

	"mcadmin/forms/look"
	"mcadmin/internal/areafile"
	"mcadmin/internal/fence"
	"mcadmin/model"
	"mcadmin/model/geo"
)

// siteInputs is what has been typed for the tools that draw, which outlasts the boxes that show it.
type siteInputs struct{ corners, centre, radius, width string }

func (e *editor) circleRound(centre geo.Point, radius float64) geo.Shape {
	return geo.Shape{Arc: e.options.Reading.Encode(geo.Sector{Centre: centre, Radius: radius, Sweep: 360})}
}

// placeCircle stores a circle of the typed radius.
func (e *editor) placeCircle(centre geo.Point) error {
	radius, err := parseMetres(e.panel.typed.radius, 1, areafile.MostRadius)
	if err != nil {
		return err
	}
	e.panel.typed.centre = ""
	return e.panel.follow(e.replace(model.Area{Shape: e.circleRound(centre, radius)}))
}

// lines returns what a corridor in the making follows, or nil.
func (e *editor) lines() []fence.Path {
	if e.followed == nil && len(e.corners) > 1 {
		return []fence.Path{{Points: e.corners}}
	}
	return e.followed
}

// extendCorridor adds a point to the line, unless a first click chooses a line of the backdrop.
func (e *editor) extendCorridor(p geo.Point) {
	e.followed = nil
	if len(e.corners) == 0 {
		e.followed = e.m.backdropLinesAt(p)
	}
	if e.followed == nil {
		e.corners = append(e.corners, e.m.snapped(p))
	}
	e.update()
}

func (e *editor) corridorShapes() ([]geo.Shape, error) {
	if e.lines() == nil {
		return nil, errors.New("a corridor needs a line of two points or more")
	}
	width, err := parseMetres(e.panel.typed.width, fence.LeastWidth, fence.MostWidth)
	if err != nil {
		return nil, err
	}
	return fence.Corridor(width, e.lines()...)
}

func (e *editor) previewCorridor() {
	if e.lines() == nil {
		return
	}
	shapes, err := e.corridorShapes()
	e.report(err)
	for _, shape := range shapes {
		e.m.layers = append(e.m.layers, drawn{path: e.m.pathOf(shape), style: Chosen})
	}
}

func (e *editor) finishCorridor() error {
	shapes, err := e.corridorShapes()
	if err != nil {
		return err
	}
	areas := make([]model.Area, len(shapes))
	for i, shape := range shapes {
		areas[i].Shape = shape
	}
	return e.replace(areas...)
}

// input is a box for one of the siteInputs. Enter in it does what its button does.
func (p *panel) input(name, placeholder string, text *string, act func() error) *look.Entry {
	entry := look.NewEntry(name, placeholder)
	entry.Load(*text)
	entry.OnChanged = func(typed string) {
		*text = typed
		p.e.redraw()
	}
	if act != nil {
		entry.OnSubmitted = func(string) { p.e.report(act()) }
	}
	return entry
}

func (p *panel) actionButton(label string, act func() error) fyne.CanvasObject {
	return look.Row(-1, look.NewButton(label, nil, func() { p.e.report(act()) }))
}

func labelledRow(label string, box fyne.CanvasObject) fyne.CanvasObject {
	return look.Row(1, look.Width(80, look.Body(label)), box)
}

func (p *panel) corridorInputs() []fyne.CanvasObject {
	return []fyne.CanvasObject{
		look.Strong("Corridor"),
		look.Help("It holds everything within half its width of the line. Where 15 corners are too few, it becomes several polygons."),
		labelledRow("Width (m)", p.input("Width", "", &p.typed.width, p.e.finishCorridor)),
		p.actionButton("Use this corridor", p.e.finishCorridor),
	}
}

func (p *panel) circleInputs() []fyne.CanvasObject {
	return []fyne.CanvasObject{
		look.Strong("Circle round a point"),
		look.Help("Click the centre on the map, or type it here."),
		labelledRow("Radius (m)", p.input("Circle radius", "", &p.typed.radius, p.useTypedCentre)),
		labelledRow("Centre", p.input("Circle centre", "50.80, -1.11", &p.typed.centre, p.useTypedCentre)),
		p.actionButton("Use this circle", p.useTypedCentre),
	}
}

func (p *panel) useTypedCentre() error {
	if strings.TrimSpace(p.typed.centre) == "" {
		return errors.New("click the centre on the map, or type it")
	}
	centre, err := geo.ParsePoint(p.typed.centre)
	if err != nil {
		return err
	}
	return p.e.placeCircle(centre)
}

func (p *panel) cornerInputs() []fyne.CanvasObject {
	lines := p.input("Corners", "50.80, -1.12\n50.80, -1.08\n50°47'N 1°06'W", &p.typed.corners, nil)
	lines.MultiLine = true
	lines.SetMinRowsVisible(6)
	return []fyne.CanvasObject{
		look.Strong("No area yet"),
		look.Help("Draw one on the map, import a file, or type its corners here, one position a line."),
		lines,
		p.actionButton("Use these corners", p.useTypedCorners),
	}
}

func (p *panel) useTypedCorners() error {
	var corners []geo.Point
	for i, line := range strings.Split(p.typed.corners, "\n") {
		if strings.TrimSpace(line) == "" {
			continue
		}
		point, err := geo.ParsePoint(line)
		if err != nil {
			return fmt.Errorf("line %d of the typed corners: %w", i+1, err)
		}
		corners = append(corners, point)
	}
	shape, err := geo.Polygon(corners)
	if err != nil {
		return fmt.Errorf("the typed corners are no area, since %w; correct them, or empty the box", err)
	}
	if err := p.e.replace(model.Area{Shape: shape}); err != nil {
		return err
	}
	p.typed.corners = ""
	p.e.fit()
	return nil
}

// submit takes all that has been typed but not yet entered.
func (p *panel) submit() error {
	for _, submit := range p.boxes {
		if err := submit(); err != nil {
			return err
		}
	}
	switch {
	case p.e.tool == circle && strings.TrimSpace(p.typed.centre) != "":
		return p.useTypedCentre()
	case p.built.inputs == polygon && strings.TrimSpace(p.typed.corners) != "":
		return p.useTypedCorners()
	}
	return nil
}
