package geofence

import (
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"mcadmin/forms/look"
	"mcadmin/internal/fence"
	"mcadmin/internal/streets"
	"mcadmin/model"
	"mcadmin/model/geo"
)

// Request says which area to edit.
type Request struct {
	Title    string
	Name     string       // what an export calls the area, if not by the title
	Area     *model.Area  // nil for a new one
	More     []model.Area // further parts of it, which need StoreAll
	Others   []geo.Shape  // shown faintly
	Limits   bool         // it can have a speed and a heading
	ReadOnly bool
	// Store is called after every finished change. A nil area takes a new one back.
	Store func(*model.Area) error
	// StoreAll, if set, is called instead, with all that is to stand in the area's place: a corridor or an import may be several.
	StoreAll func([]model.Area) error
}

type tool int

const (
	adjust tool = iota
	polygon
	rectangle
	circle
	corridor
)

// editor is one open dialog. What it shows is what is stored, except during a drag or while a polygon is clicked out.
type editor struct {
	Request
	options Options
	window  fyne.Window
	dialog  *look.Dialog
	m       *Map
	faint   []drawn
	placed  bool // the user has chosen where it opens

	tool     tool
	corners  []geo.Point  // of a polygon or a corridor's line in the making
	followed []fence.Path // the lines of the backdrop that a corridor is to follow instead
	preview  *geo.Shape   // during a drag
	selected int          // a handle, or -1
	whole    bool         // the shape itself is selected

	past, future [][]model.Area
	run          string // what is being typed or nudged, so that it is one step to undo

	tools      map[tool]*look.Button
	undo, redo *look.Button
	hint       *look.Text
	framed     *fyne.Container // the map with the hint
	panel      *panel
}

// lastView is where the previous editor was left, and pageView where the Map page is.
// Either is a better start for a new area than the world.
var lastView, pageView view

// Edit opens the editor.
func Edit(window fyne.Window, options Options, request Request) { openEditor(window, options, request) }

func openEditor(window fyne.Window, options Options, request Request) *editor {
	e := &editor{Request: request, window: window, m: NewMap(options), selected: -1, hint: look.Body("").OneLine()}
	e.options = e.m.options
	e.showOthers(request.Others)
	e.m.OnTapped = e.tapped
	e.m.grab = e.grab
	e.m.onKey = e.key
	e.m.onMenu = e.removeAt
	e.panel = newPanel(e)
	e.framed = look.Frame(nil, Framed(e.m, e.fit, nil, e.toolbar()...), e.hint)
	content := container.NewBorder(nil, nil, nil, look.Width(330, e.panel.page), e.framed)
	e.fit()
	start := lastView
	if e.options.Host.FromMapPage {
		start = pageView
	}
	if request.Area == nil && request.Others == nil && start.scale >= streetScale/16 {
		e.m.view = view{centre: start.centre, scale: start.scale}
		e.m.fitting = false
		e.placed = e.options.Host.FromMapPage
	}
	e.dialog = look.ShowDialog(window.Canvas(), request.Title, fyne.NewSize(1600, 1000), content, "", e.buttons()...)
	e.dialog.OnUndo = e.step
	e.dialog.OnClosed = func() {
		lastView = e.m.view
		e.options.Host.Editor = nil
		_ = e.settle() // what is no area cannot be kept, and Done has said so
	}
	e.options.Host.Editor = e
	if request.Area == nil || request.Area.Damaged && !request.ReadOnly {
		e.use(polygon)
	} else {
		e.use(adjust)
	}
	window.Canvas().Focus(e.m)
	e.loadWorkspaceAreas()
	return e
}

func (e *editor) toolbar() (bar []fyne.CanvasObject) {
	e.tools = map[tool]*look.Button{}
	for t, name := range []string{adjust: "Adjust", polygon: "Polygon", rectangle: "Rectangle", circle: "Circle", corridor: "Corridor"} {
		e.tools[tool(t)] = look.NewButton(name, nil, func() {
			e.use(tool(t))
			e.m.focus()
		})
		bar = append(bar, e.tools[tool(t)])
	}
	e.undo = look.NewButton("", theme.ContentUndoIcon(), func() { e.step(false) })
	e.redo = look.NewButton("", theme.ContentRedoIcon(), func() { e.step(true) })
	if e.ReadOnly {
		return nil
	}
	return append(bar, e.undo, e.redo)
}

func (e *editor) buttons() []fyne.CanvasObject {
	in := look.NewButton("Import…", theme.FolderOpenIcon(), e.importFile)
	out := look.NewButton("Export…", theme.DocumentSaveIcon(), e.exportFile)
	look.SetVisible(in, !e.ReadOnly && e.options.Choose != nil)
	look.SetVisible(out, e.options.Choose != nil)
	done := look.NewButton("Done", nil, func() {
		if err := e.settle(); err != nil {
			e.complain(err)
		} else {
			e.dialog.Close()
		}
	})
	return []fyne.CanvasObject{in, out, done.Primary()}
}

// settle stores whatever has been typed or clicked out but not yet finished.
func (e *editor) settle() error {
	if err := e.panel.submit(); err != nil {
		return err
	}
	if e.tool == polygon && len(e.corners) >= 3 || e.tool == corridor && e.lines() != nil {
		return e.finish()
	}
	return nil
}

func (e *editor) fit() {
	if e.Area == nil {
		e.m.Fit(e.Others...)
		return
	}
	var shapes []geo.Shape
	for _, area := range e.areas() {
		shapes = append(shapes, area.Shape)
	}
	e.m.Fit(shapes...)
}

func (e *editor) use(t tool) {
	e.tool = t
	e.corners, e.followed = nil, nil
	e.selected, e.whole = -1, false
	for other, button := range e.tools {
		button.Importance = widget.MediumImportance
		if other == t {
			button.Importance = widget.HighImportance
		}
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
		return "Drag from the centre outwards, or click the centre for the radius on the right. Handles then make a sector."
	case e.tool == corridor && e.lines() == nil:
		return "Click along the railway, road or tunnel, or click a line of the backdrop."
	case e.tool == corridor:
		return "Set the width on the right. Press Enter to finish; Backspace takes a point back."
	case shape == nil:
		return "Choose Polygon, Rectangle, Circle or Corridor to draw."
	case shape.IsArc():
		return "Drag the centre, radius, start or end. Enter selects the next handle, and arrow keys nudge it."
	}
	return "Drag a corner or the shape; a diamond adds a corner, a right click removes one. Enter selects, arrow keys nudge."
}

// redraw shows the shapes, which is all that a drag changes.
func (e *editor) redraw() {
	e.m.layers, e.m.handles = slices.Clone(e.faint), nil
	e.say(e.advice(), look.Muted, 1)
	for _, area := range e.More {
		e.m.layers = append(e.m.layers, drawn{path: e.m.pathOf(area.Shape), style: Plain})
	}
	if e.tool == corridor {
		e.previewCorridor()
	}
	if shape := e.shape(); shape != nil {
		style := Chosen
		if err := shape.Validate(); err != nil {
			style = Invalid
			e.say(look.Sentence(fmt.Errorf("this is no proper area: %w", err)), theme.ColorNameError, 1)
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
	look.SetEnabled(e.undo, len(e.past) > 0 || len(e.corners) > 0 || e.followed != nil)
	look.SetEnabled(e.redo, len(e.future) > 0)
}

func (e *editor) complain(err error) { e.say(look.Sentence(err), theme.ColorNameError, messageLines) }

// messageLines is the most that a message takes from the map. What is said during a drag keeps to one, so that the map stays still.
const messageLines = 4

// say puts a text under the map.
func (e *editor) say(text string, colour fyne.ThemeColorName, lines int) {
	height := e.hint.MinSize().Height
	e.hint.MaxLines = lines
	e.hint.Set(text, colour)
	if e.dialog != nil && e.hint.MinSize().Height != height {
		look.Reflow(e.framed)
	}
}

// SetStreetMap implements maphost.Editor.
func (e *editor) SetStreetMap(atlas *streets.Atlas) {
	e.options.street = atlas
	e.m.SetOptions(e.options)
}

// report shows an error, if there is one.
func (e *editor) report(err error) {
	if err != nil {
		e.complain(err)
	}
}
