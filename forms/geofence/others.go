package geofence

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"mcadmin/model"
	"mcadmin/model/geo"
)

func (e *editor) showOthers(shapes []geo.Shape) {
	e.faint = nil
	for _, shape := range shapes {
		e.faint = append(e.faint, drawn{path: e.m.pathOf(shape), style: Faint})
	}
}

// loadWorkspaceAreas shows the areas of other documents too, and goes there if there is nothing nearer to look at.
func (e *editor) loadWorkspaceAreas() {
	const mostShown = 2000
	load, opened, own := e.options.Host.Areas, e.m.view, e.areas()
	if load == nil || e.options.Background == nil {
		return
	}
	var shapes []geo.Shape
	e.options.Background(func(ctx context.Context) (err error) {
		shapes, err = load(ctx)
		return err
	}, func(err error) {
		if err != nil {
			e.complain(fmt.Errorf("the other areas cannot be shown: %w", err))
			return
		}
		shapes = slices.DeleteFunc(shapes[:min(len(shapes), mostShown)], func(shape geo.Shape) bool {
			return slices.ContainsFunc(e.Others, shape.Equal) || slices.ContainsFunc(own, func(a model.Area) bool { return a.Shape.Equal(shape) })
		})
		e.showOthers(slices.Concat(e.Others, shapes))
		if e.Others == nil && shapes != nil {
			e.Others = nearFirst(shapes, e.options.Reading)
			if e.Area == nil && !e.placed && e.corners == nil && e.m.view == opened {
				e.fit()
			}
		}
		e.redraw()
	})
}

// nearFirst returns the shapes in the same part of the world as the first.
func nearFirst(shapes []geo.Shape, reading geo.Reading) (near []geo.Shape) {
	const region = 200_000 // metres
	var first *geo.Point
	for _, shape := range shapes {
		if outline := shape.Outline(reading); len(outline) > 0 {
			first = cmp.Or(first, &outline[0])
			if _, apart := first.To(outline[0]); apart < region {
				near = append(near, shape)
			}
		}
	}
	return near
}
