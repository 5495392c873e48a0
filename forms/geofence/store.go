package geofence

import (
	"cmp"
	"fmt"
	"slices"

	"fyne.io/fyne/v2"

	"mcadmin/model"
	"mcadmin/model/geo"
)

// areas returns what is stored.
func (e *editor) areas() []model.Area {
	if e.Area == nil {
		return nil
	}
	return append([]model.Area{*e.Area}, e.More...)
}

func (e *editor) store(areas []model.Area) (err error) {
	var first *model.Area
	if len(areas) > 0 {
		first = new(areas[0])
	}
	switch {
	case e.StoreAll != nil:
		err = e.StoreAll(areas)
	case len(areas) > 1:
		err = fmt.Errorf("there is room here for one area, and this takes %d", len(areas))
	default:
		err = e.Store(first)
	}
	if err == nil {
		e.Area, e.More = first, areas[min(len(areas), 1):]
	}
	return err
}

// commit stores changed areas. Consecutive changes with the same, non-empty run are one step to undo.
func (e *editor) commit(areas []model.Area, run string) error {
	e.preview = nil
	for i := range areas {
		areas[i].Damaged = false
		if areas[i].Shape.Validate() == nil {
			areas[i].Shape = areas[i].Shape.Clockwise()
		}
	}
	before := e.areas()
	if err := e.store(areas); err != nil {
		err = fmt.Errorf("not changed, since %w", err)
		e.update()
		e.complain(err)
		return err
	}
	if run == "" || run != e.run {
		e.past = append(e.past, before)
	}
	e.future = nil
	e.run = run
	e.update()
	return nil
}

// setShape changes the first area, and leaves any others.
func (e *editor) setShape(shape geo.Shape, run string) error {
	if !e.Area.Damaged && shape.Equal(e.Area.Shape) {
		e.preview = nil
		e.update()
		return nil
	}
	areas := e.areas()
	areas[0].Shape = shape
	return e.commit(areas, run)
}

// replace stores areas in place of all that is stored, with its speed and heading unless they have their own, and ends the drawing.
func (e *editor) replace(areas ...model.Area) error {
	for i := 0; e.Area != nil && i < len(areas); i++ {
		areas[i].Field = e.Area.Field
		areas[i].Speed = cmp.Or(areas[i].Speed, e.Area.Speed)
		areas[i].Heading = cmp.Or(areas[i].Heading, e.Area.Heading)
	}
	err := e.commit(areas, "")
	if err == nil {
		e.use(adjust)
	}
	return err
}

func (e *editor) step(redo bool) {
	from, to := &e.past, &e.future
	if redo {
		from, to = to, from
	} else if len(e.corners) > 0 || e.followed != nil {
		e.corners = e.corners[:max(len(e.corners)-1, 0)]
		e.followed = nil
		e.update()
		return
	}
	if len(*from) == 0 {
		return
	}
	before, last := e.areas(), len(*from)-1
	if err := e.store((*from)[last]); err != nil {
		e.complain(err)
		return
	}
	*from, *to = (*from)[:last], append(*to, before)
	e.run = ""
	if e.Area == nil {
		e.use(polygon)
	} else {
		e.use(adjust)
	}
}

// partAt returns the position of the first area that holds a point, or -1.
func (e *editor) partAt(p geo.Point) int {
	return slices.IndexFunc(e.areas(), func(a model.Area) bool { return a.Shape.Contains(p, e.options.Reading) })
}

// dragAll moves several areas together.
func (e *editor) dragAll(from geo.Point) func(fyne.Position, bool) {
	return func(to fyne.Position, released bool) {
		areas := e.areas()
		e.m.layers, e.m.handles = slices.Clone(e.faint), nil
		for i := range areas {
			areas[i].Shape = moved(areas[i].Shape, from, e.m.view.pointAt(to))
			e.m.layers = append(e.m.layers, drawn{path: e.m.pathOf(areas[i].Shape), style: Chosen})
		}
		e.m.redrawShapes()
		if released {
			_ = e.commit(areas, "") // it shows its own error
		}
	}
}
