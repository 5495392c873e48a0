package geofence

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"fyne.io/fyne/v2"

	"mcadmin/forms/look"
	"mcadmin/model"
	"mcadmin/model/geo"
)

// The handles of an arc, in order.
const (
	centreHandle = iota
	radiusHandle
	startHandle
	endHandle
)

// handles returns an arc's four, or a polygon's corners followed by the middles of its edges.
func (e *editor) handles(shape geo.Shape) (all []handle) {
	if shape.IsArc() {
		s := e.options.Reading.Decode(shape.Arc)
		// The end sits further in, so that it can be told from the start of a full circle.
		all = []handle{
			centreHandle: {at: s.Centre, label: "centre"},
			radiusHandle: {at: s.Centre.Travel(s.Start+s.Sweep/2, s.Radius), label: "radius"},
			startHandle:  {at: s.Centre.Travel(s.Start, s.Radius), label: "start"},
			endHandle:    {at: s.Centre.Travel(s.Start+s.Sweep, s.Radius*0.7), label: "end"},
		}
	}
	corners := shape.Points()
	for i, corner := range corners {
		all = append(all, handle{at: corner, label: fmt.Sprint(i + 1)})
	}
	for i := 0; i < len(corners) && len(corners) < geo.MaxCorners && !e.ReadOnly; i++ {
		bearing, length := corners[i].To(corners[(i+1)%len(corners)])
		all = append(all, handle{at: corners[i].Travel(bearing, length/2), small: true})
	}
	for i := range all {
		all[i].selected = i == e.selected || e.whole && !all[i].small
	}
	return all
}

// handleAt returns the nearest handle within reach, or -1.
func (e *editor) handleAt(at fyne.Position) int { return e.m.nearest(e.m.handles, at) }

// withHandle returns a shape with one handle at another point. The middle of an edge becomes a corner.
func (e *editor) withHandle(shape geo.Shape, h int, to geo.Point) geo.Shape {
	if n := len(shape.Corners); !shape.IsArc() {
		shape.Corners = slices.Clone(shape.Corners)
		if h >= n {
			shape.Corners, h = slices.Insert(shape.Corners, h-n+1, geo.Code{}), h-n+1
		}
		shape.Corners[h] = to.Encode()
		return shape
	}
	s := e.options.Reading.Decode(shape.Arc)
	bearing, distance := s.Centre.To(to)
	bearing = 2 * math.Round(bearing/2)
	clockwise := func(from, to float64) float64 { return 360 - math.Mod(from-to+1080, 360) } // above 0, up to 360
	switch h {
	case centreHandle:
		s.Centre = to
	case radiusHandle:
		s.Radius = distance
	case startHandle:
		s.Start, s.Sweep = bearing, clockwise(bearing, s.Start+s.Sweep)
	case endHandle:
		s.Sweep = clockwise(s.Start, bearing)
	}
	return geo.Shape{Arc: e.options.Reading.Encode(s)}
}

// moved keeps a shape's size on the ground, as it would not if degrees were added.
func moved(shape geo.Shape, from, to geo.Point) geo.Shape {
	move := func(c geo.Code) geo.Code { return to.Travel(from.To(c.Point())).Encode() }
	if shape.IsArc() {
		shape.Arc.Centre = move(shape.Arc.Centre)
		return shape
	}
	shape.Corners = slices.Clone(shape.Corners)
	for i, corner := range shape.Corners {
		shape.Corners[i] = move(corner)
	}
	return shape
}

func (e *editor) grab(start fyne.Position) func(fyne.Position, bool) {
	from, h := e.m.view.pointAt(start), e.handleAt(start)
	var reshape func(to geo.Point) geo.Shape
	switch {
	case e.ReadOnly, e.tool == polygon, e.tool == corridor:
		return nil
	case e.tool == rectangle:
		reshape = func(to geo.Point) geo.Shape {
			beside, below := geo.Point{Lat: from.Lat, Lon: to.Lon}, geo.Point{Lat: to.Lat, Lon: from.Lon}
			return geo.Shape{Corners: []geo.Code{from.Encode(), beside.Encode(), to.Encode(), below.Encode()}}
		}
	case e.tool == circle:
		reshape = func(to geo.Point) geo.Shape {
			_, radius := from.To(to)
			return e.circleRound(from, radius)
		}
	case h >= 0:
		e.selected, e.whole = h, false
		if n := len(e.Area.Shape.Corners); n > 0 && h >= n {
			e.selected = h - n + 1
		}
		reshape = func(to geo.Point) geo.Shape { return e.withHandle(e.Area.Shape, h, to) }
	case len(e.More) > 0 && e.partAt(from) >= 0 && e.fitsOnScreen():
		return e.dragAll(from)
	case e.Area != nil && e.Area.Shape.Contains(from, e.options.Reading) && e.fitsOnScreen():
		reshape = func(to geo.Point) geo.Shape { return moved(e.Area.Shape, from, to) }
	default:
		return nil
	}
	return func(to fyne.Position, released bool) {
		shape := reshape(e.m.view.pointAt(to))
		switch {
		case !released:
			e.preview = &shape
			e.redraw()
		case e.tool == adjust:
			_ = e.setShape(shape, "") // it shows its own error
		default:
			_ = e.replace(model.Area{Shape: shape}) // likewise
		}
	}
}

// fitsOnScreen is false when the user has zoomed into the shape, and a drag inside it is surely meant to pan.
func (e *editor) fitsOnScreen() bool {
	p, v := e.m.pathOf(e.Area.Shape), e.m.view
	return (p.high.X-p.low.X)*v.scale < v.size.X && (p.high.Y-p.low.Y)*v.scale < v.size.Y
}

func (e *editor) tapped(p geo.Point) {
	h := e.handleAt(e.m.view.position(p))
	switch {
	case e.ReadOnly:
	case e.tool == circle:
		e.report(e.placeCircle(e.m.snapped(p)))
	case e.tool == corridor && h == len(e.corners)-1 && h > 0:
		e.report(e.finish())
	case e.tool == corridor:
		e.extendCorridor(p)
	case e.tool == polygon && h >= 0 && len(e.corners) >= 3 && (h == 0 || h == len(e.corners)-1):
		e.report(e.finish())
	case e.tool == polygon && h < 0 && len(e.corners) == geo.MaxCorners:
		e.complain(errors.New("a polygon has at most 15 corners; press Enter to finish it"))
	case e.tool == polygon && h < 0:
		e.corners = append(e.corners, e.m.snapped(p).Encode().Point())
		e.update()
	case e.tool == adjust && h >= 0 && e.m.handles[h].small:
		e.selected = h - len(e.Area.Shape.Corners) + 1
		_ = e.setShape(e.withHandle(e.Area.Shape, h, e.m.handles[h].at), "") // it shows its own error
	case e.tool == adjust && h < 0 && e.partAt(p) > 0:
		areas, part := e.areas(), e.partAt(p)
		areas = slices.Concat(areas[part:], areas[:part])
		e.Area, e.More = &areas[0], areas[1:]
		e.use(adjust)
	case e.tool == adjust:
		e.selected, e.whole = h, h < 0 && e.Area != nil && e.Area.Shape.Contains(p, e.options.Reading)
		e.redraw()
	}
}

// finish stores the polygon or corridor that has been clicked out.
func (e *editor) finish() error {
	if e.tool == corridor {
		return e.finishCorridor()
	}
	shape, err := geo.Polygon(e.corners)
	if err != nil {
		return fmt.Errorf("not finished, since %w; Backspace takes a corner back", err)
	}
	return e.replace(model.Area{Shape: shape})
}

func (e *editor) removeAt(at fyne.Position) { e.removeCorner(e.handleAt(at)) }

func (e *editor) removeCorner(i int) {
	if e.ReadOnly || e.tool != adjust || i < 0 || i >= len(e.Area.Shape.Corners) {
		return
	}
	e.selected = -1
	_ = e.setShape(geo.Shape{Corners: slices.Delete(slices.Clone(e.Area.Shape.Corners), i, i+1)}, "") // it shows its own error
}

func (e *editor) key(key fyne.KeyName) bool {
	arrow, isArrow := arrows[key]
	removes := key == fyne.KeyBackspace || key == fyne.KeyDelete
	drawing := len(e.corners) > 0 || e.followed != nil
	switch {
	case e.ReadOnly:
		return false
	case drawing && removes:
		e.step(false)
	case drawing && look.IsEnter(key):
		e.report(e.finish())
	case key == fyne.KeyEscape && (drawing || e.selected >= 0 || e.whole):
		e.use(e.tool)
	case e.tool != adjust || e.Area == nil:
		return false
	case look.IsEnter(key): // each handle in turn, then the whole shape, then nothing
		last := len(e.Area.Shape.Corners) - 1
		if e.Area.Shape.IsArc() {
			last = endHandle
		}
		e.selected++
		if e.whole || e.selected > last {
			e.selected, e.whole = -1, !e.whole
		}
		e.redraw()
	case removes:
		e.removeCorner(e.selected)
	case isArrow && (e.selected >= 0 || e.whole) && e.selected < len(e.m.handles):
		e.nudge(arrow)
	default:
		return false
	}
	return true
}

// nudge moves by a pixel, or ten with Shift, and further if that is too little to change the coded numbers.
func (e *editor) nudge(direction fyne.Delta) {
	from, pixels := e.m.handles[max(e.selected, 0)].at, 1.0
	if look.Modifiers()&fyne.KeyModifierShift != 0 {
		pixels = 10
	}
	for ; pixels < 200; pixels *= 2 {
		at := project(from)
		to := pointOf(xy{X: at.X + float64(direction.DX)*pixels/e.m.view.scale, Y: at.Y + float64(direction.DY)*pixels/e.m.view.scale})
		shape := moved(e.Area.Shape, from, to)
		if !e.whole {
			shape = e.withHandle(e.Area.Shape, e.selected, to)
		}
		if !shape.Equal(e.Area.Shape) {
			_ = e.setShape(shape, fmt.Sprint("nudge ", e.selected)) // it shows its own error
			return
		}
	}
}
