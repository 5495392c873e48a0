package geofence

import (
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"mcadmin/forms/look"
	"mcadmin/model"
	"mcadmin/model/geo"
)

// Request says which area to edit.
type Request struct {
	Title    string
	Area     *model.Area // nil for a new one
	Others   []geo.Shape // shown faintly
	Limits   bool        // it can have a speed and a heading
	ReadOnly bool
	// Store is called after every finished change. A nil area takes a new one back.
	Store func(*model.Area) error
}

type tool int

const (
	adjust tool = iota
	polygon
	rectangle
	circle
)

// editor is one open dialog. What it shows is what is stored, except during a drag or while a polygon is clicked out.
type editor struct {
	Request
	options Options
	window  fyne.Window
	dialog  *look.Dialog
	m       *Map
	faint   []drawn

	tool     tool
	corners  []geo.Point // of a polygon in the making
	preview  *geo.Shape  // during a drag
	selected int         // a handle, or -1
	whole    bool        // the shape itself is selected

	past, future []*model.Area
	run          string // what is being typed or nudged, so that it is one step to undo

	tools      map[tool]*look.Button
	undo, redo *look.Button
	hint       *look.Text
	panel      *panel
}

// lastView is where the previous editor was left, which is a better start for a new area than the whole world.
var lastView view

// Edit opens the editor.
func Edit(window fyne.Window, options Options, request Request) { openEditor(window, options, request) }

func openEditor(window fyne.Window, options Options, request Request) *editor {
	e := &editor{Request: request, options: options, window: window, m: NewMap(options), selected: -1, tools: map[tool]*look.Button{}, hint: look.Body("").OneLine()}
	for _, shape := range request.Others {
		e.faint = append(e.faint, drawn{path: e.m.pathOf(shape), style: Faint})
	}
	e.m.OnTapped, e.m.grab, e.m.onKey, e.m.onMenu = e.tapped, e.grab, e.key, e.removeAt
	var bar []fyne.CanvasObject
	for t, name := range []string{"Adjust", "Polygon", "Rectangle", "Circle"} {
		e.tools[tool(t)] = look.NewButton(name, nil, func() { e.use(tool(t)); e.m.focus() })
		bar = append(bar, e.tools[tool(t)])
	}
	e.undo, e.redo = look.NewButton("", theme.ContentUndoIcon(), func() { e.step(false) }), look.NewButton("", theme.ContentRedoIcon(), func() { e.step(true) })
	bar = append(bar, e.undo, e.redo)
	if request.ReadOnly {
		bar = nil
	}
	e.panel = newPanel(e)
	content := container.NewBorder(nil, nil, nil, look.Width(330, e.panel.page), look.Frame(nil, Framed(e.m, e.fit, nil, bar...), e.hint))
	in, out := look.NewButton("Import…", theme.FolderOpenIcon(), e.importFile), look.NewButton("Export…", theme.DocumentSaveIcon(), e.exportFile)
	look.SetVisible(in, !request.ReadOnly && options.Choose != nil)
	look.SetVisible(out, options.Choose != nil)
	e.fit()
	if request.Area == nil && request.Others == nil && lastView.scale > 0 {
		e.m.view, e.m.fitting = view{centre: lastView.centre, scale: lastView.scale}, false
	}
	e.dialog = look.ShowDialog(window.Canvas(), request.Title, fyne.NewSize(1600, 1000), content, "", in, out, look.NewButton("Done", nil, func() { e.dialog.Close() }).Primary())
	e.dialog.OnUndo = e.step
	e.dialog.OnClosed = func() {
		lastView = e.m.view
		if len(e.corners) >= 3 {
			e.finishPolygon()
		}
	}
	e.use(map[bool]tool{true: polygon, false: adjust}[request.Area == nil || request.Area.Damaged && !request.ReadOnly])
	e.m.focus()
	return e
}

func (e *editor) fit() {
	if e.Area != nil {
		e.m.Fit(e.Area.Shape)
	} else {
		e.m.Fit(e.Others...)
	}
}

func (e *editor) use(t tool) {
	e.tool, e.corners, e.selected, e.whole = t, nil, -1, false
	for other, button := range e.tools {
		button.Importance = map[bool]widget.Importance{true: widget.HighImportance, false: widget.MediumImportance}[other == t]
		button.Refresh()
	}
	e.update()
}

// shape returns what is shown, or nil.
func (e *editor) shape() *geo.Shape {
	if e.preview == nil && e.Area != nil {
		return &e.Area.Shape
	}
	return e.preview
}

func (e *editor) advice() string {
	switch shape := e.shape(); {
	case e.ReadOnly:
		return "Read-only: drag to pan, scroll to zoom."
	case e.tool == polygon && len(e.corners) < 3:
		return "Click each corner, or press the space bar for one at the centre. Drag to pan, scroll to zoom."
	case e.tool == polygon:
		return fmt.Sprintf("%d of at most 15 corners. Click the first one or press Enter to finish; Backspace takes one back.", len(e.corners))
	case e.tool == rectangle:
		return "Drag from one corner to the opposite one."
	case e.tool == circle:
		return "Drag from the centre outwards. Its handles then make a sector of it."
	case shape == nil:
		return "Choose Polygon, Rectangle or Circle to draw."
	case shape.IsArc():
		return "Drag the centre, radius, start or end. Enter selects the next handle, and arrow keys nudge it."
	}
	return "Drag a corner or the shape; a diamond adds a corner, a right click removes one. Enter selects, arrow keys nudge."
}

// redraw shows the shapes, which is all that a drag changes.
func (e *editor) redraw() {
	e.m.layers, e.m.handles = slices.Clone(e.faint), nil
	e.hint.Set(e.advice(), look.Muted)
	if shape := e.shape(); shape != nil {
		style := Chosen
		if err := shape.Validate(); err != nil {
			style = Invalid
			e.complain(fmt.Errorf("this is no proper area: %w", err))
		} else if e.tool != adjust && e.preview == nil {
			style = Faint
		}
		e.m.layers = append(e.m.layers, drawn{path: e.m.pathOf(*shape), style: style})
		if e.tool == adjust {
			e.m.handles = e.handles(*shape)
		}
	}
	if len(e.corners) > 0 {
		e.m.layers = append(e.m.layers, drawn{path: newPath(e.corners, false), style: openLine})
	}
	for i, corner := range e.corners {
		e.m.handles = append(e.m.handles, handle{at: corner, label: fmt.Sprint(i + 1), selected: i == 0})
	}
	e.m.redrawShapes()
}

func (e *editor) update() {
	e.redraw()
	e.panel.update()
	look.SetEnabled(e.undo, len(e.past) > 0 || len(e.corners) > 0)
	look.SetEnabled(e.redo, len(e.future) > 0)
}

func (e *editor) complain(err error) { e.hint.Set(look.Sentence(err), theme.ColorNameError) }

// commit stores a changed area. Consecutive changes with the same, non-empty run are one step to undo.
func (e *editor) commit(area model.Area, run string) error {
	e.preview, area.Damaged = nil, false
	if area.Shape.Validate() == nil {
		area.Shape = area.Shape.Clockwise()
	}
	err := e.Store(&area)
	if err == nil {
		if run == "" || run != e.run {
			e.past = append(e.past, e.Area)
		}
		e.Area, e.future, e.run = &area, nil, run
	}
	e.update()
	if err != nil {
		e.complain(fmt.Errorf("not changed, since %w", err))
	}
	return err
}

func (e *editor) setShape(shape geo.Shape, run string) error {
	var area model.Area
	if e.Area != nil {
		area = *e.Area
	}
	area.Shape = shape
	if e.Area != nil && !e.Area.Damaged && shape.Equal(e.Area.Shape) {
		e.preview = nil
		e.update()
		return nil
	}
	return e.commit(area, run)
}

func (e *editor) step(redo bool) {
	from, to := &e.past, &e.future
	if redo {
		from, to = to, from
	} else if len(e.corners) > 0 {
		e.corners = e.corners[:len(e.corners)-1]
		e.update()
		return
	}
	if len(*from) == 0 {
		return
	}
	area := (*from)[len(*from)-1]
	if err := e.Store(area); err != nil {
		e.complain(err)
		return
	}
	*from, *to, e.Area, e.run = (*from)[:len(*from)-1], append(*to, e.Area), area, ""
	e.use(map[bool]tool{true: polygon, false: adjust}[area == nil])
}
