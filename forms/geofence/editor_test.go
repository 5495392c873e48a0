package geofence

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"mcadmin/forms/look"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/testkit/specimen"
	"mcadmin/model"
	"mcadmin/model/geo"
)

func TestMain(m *testing.M) {
	test.NewApp().Settings().SetTheme(look.Theme(look.Light))
	os.Exit(m.Run())
}

// drawing is an open editor with what it has stored.
type drawing struct {
	*editor
	stored []*model.Area
}

func edit(t testing.TB, options Options, shape *geo.Shape) *drawing {
	window, d := test.NewTempWindow(t, look.Column(0)), &drawing{}
	window.Resize(fyne.NewSize(1280, 720))
	request := Request{Others: []geo.Shape{specimen.Square}, Limits: true, Store: func(area *model.Area) error {
		if area != nil && area.Shape.Validate() != nil {
			return area.Shape.Validate()
		}
		d.stored = append(d.stored, area)
		return nil
	}}
	if shape != nil {
		request.Area = &model.Area{Shape: *shape}
	}
	d.editor = openEditor(window, options, request)
	return d
}

func (d *drawing) drag(from, to fyne.Position) {
	d.m.Dragged(&fyne.DragEvent{PointEvent: fyne.PointEvent{Position: to}, Dragged: fyne.NewDelta(to.X-from.X, to.Y-from.Y)})
	d.m.DragEnd()
}

func (d *drawing) handle(i int) fyne.Position { return d.m.view.position(d.m.handles[i].at) }

func (d *drawing) keys(names ...fyne.KeyName) {
	for _, name := range names {
		d.m.TypedKey(&fyne.KeyEvent{Name: name})
	}
}

func (d *drawing) box(t *testing.T, name string) *look.Entry {
	t.Helper()
	for _, object := range test.LaidOutObjects(d.panel.page) {
		if entry, ok := object.(*look.Entry); ok && entry.Name == name {
			return entry
		}
	}
	t.Fatalf("no box for %s", name)
	return nil
}

func (d *drawing) fill(t *testing.T, name, text string) {
	t.Helper()
	entry := d.box(t, name)
	entry.SetText(text)
	entry.TypedKey(&fyne.KeyEvent{Name: fyne.KeyReturn})
}

// frame paints as the toolkit would.
func (d *drawing) frame() {
	size := d.m.view.size
	d.m.paintBase(int(size.X), int(size.Y))
	d.m.paintShapes(int(size.X), int(size.Y))
}

func TestLookingStoresNothing(t *testing.T) {
	for _, shape := range []geo.Shape{specimen.Square, specimen.Sector} {
		d := edit(t, Options{}, &shape)
		d.drag(fyne.NewPos(5, 5), fyne.NewPos(50, 40))
		d.m.zoom(0.5)
		for range 20 {
			d.window.Canvas().FocusNext()
		}
		d.dialog.Close()
		if len(d.stored) > 0 {
			t.Errorf("stored %v", d.stored)
		}
	}
}

func TestAPolygonIsClickedOutAndStoredClockwise(t *testing.T) {
	d := edit(t, Options{}, nil)
	clicks := []fyne.Position{{X: 100, Y: 100}, {X: 100, Y: 300}, {X: 300, Y: 300}, {X: 300, Y: 100}} // anticlockwise
	for _, at := range append(clicks, clicks[0]) {
		test.TapAt(d.m, at)
	}
	if len(d.stored) != 1 || !d.Area.Shape.Equal(d.Area.Shape.Clockwise()) {
		t.Fatalf("stored %v", d.stored)
	}
	for _, at := range clicks {
		if !slices.Contains(d.Area.Shape.Corners, d.m.view.pointAt(at).Encode()) {
			t.Errorf("no corner at %v", at)
		}
	}
	d.step(false)
	if d.stored[1] != nil {
		t.Error("undo left the area")
	}
}

func TestDraggingACornerMovesItAloneAndLeavesTheBaseMap(t *testing.T) {
	d := edit(t, Options{}, &specimen.Square)
	d.frame()
	paints, to := d.m.basePaints, d.handle(1).AddXY(30, -20)
	d.drag(d.handle(1), to)
	want := slices.Clone(specimen.Square.Corners)
	want[1] = d.m.view.pointAt(to).Encode()
	d.frame()
	if !slices.Equal(d.Area.Shape.Corners, want) || d.m.basePaints != paints {
		t.Errorf("corners %v, want %v; %d paints of the base", d.Area.Shape.Corners, want, d.m.basePaints-paints)
	}
	d.drag(d.handle(0), d.handle(2).AddXY(40, -60))
	if len(d.stored) != 1 || !strings.Contains(d.hint.Text, "cross") {
		t.Errorf("crossing edges: %q, stored %v", d.hint.Text, d.stored)
	}
}

func TestCornersAreInsertedNudgedAndRemoved(t *testing.T) {
	d := edit(t, Options{}, &specimen.Square)
	test.TapAt(d.m, d.handle(4))
	middle := d.Area.Shape.Corners[1]
	d.keys(fyne.KeyUp, fyne.KeyUp)
	if len(d.Area.Shape.Corners) != 5 || d.Area.Shape.Corners[1].Lat <= middle.Lat || len(d.past) != 2 {
		t.Errorf("%v after %d steps", d.Area.Shape, len(d.past))
	}
	d.keys(fyne.KeyDelete)
	if !d.Area.Shape.Equal(specimen.Square) {
		t.Errorf("%v", d.Area.Shape)
	}
}

func TestACircleBecomesASectorByItsHandles(t *testing.T) {
	d, centre := edit(t, Options{}, nil), fyne.NewPos(400, 280)
	d.use(circle)
	d.drag(centre, centre.AddXY(150, 0))
	d.drag(d.handle(endHandle), centre.AddXY(0, 100))
	d.drag(d.handle(startHandle), centre.AddXY(100, 0))
	_, radius := d.m.view.pointAt(centre).To(d.m.view.pointAt(centre.AddXY(150, 0)))
	if s := (geo.Reading{}).Decode(d.Area.Shape.Arc); s.Start != 90 || s.Sweep != 90 || math.Abs(s.Radius-radius) > 5 {
		t.Errorf("%+v, want a radius of %.0f", s, radius)
	}
}

func TestARectangleAcrossTheAntimeridianStaysSmall(t *testing.T) {
	d := edit(t, Options{}, nil)
	d.m.GoTo(geo.Point{Lat: -17, Lon: 180})
	d.use(rectangle)
	d.drag(d.m.middle().AddXY(-50, -50), d.m.middle().AddXY(50, 50))
	if shape := d.Area.Shape; !shape.Contains(geo.Point{Lat: -17, Lon: -179.999}, geo.Reading{}) || shape.Contains(geo.Point{Lat: -17}, geo.Reading{}) {
		t.Errorf("%v", shape.Points())
	}
}

func TestNumbersAreTyped(t *testing.T) {
	d := edit(t, Options{}, &specimen.Sector)
	d.fill(t, "Centre latitude", `33°1'48"S 71°37'12"W`)
	d.fill(t, "Centre longitude", "-71,5")
	d.fill(t, "Radius", "1500")
	d.fill(t, "Heading (°) from", "350")
	d.fill(t, "Heading (°) to", "10")
	d.fill(t, "Radius", "1,500") // a decimal comma, or thousands?
	if s := (geo.Reading{}).Decode(d.Area.Shape.Arc); math.Abs(s.Centre.Lat+33.03)+math.Abs(s.Centre.Lon+71.5) > 1e-4 || s.Radius != 1500 || *d.Area.Heading != (model.Limits{Min: 350, Max: 10}) {
		t.Errorf("%+v %v", s, d.Area.Heading)
	}
}

func TestAnAreaIsExportedAndImportedAgain(t *testing.T) {
	path := filepath.Join(t.TempDir(), "area.kml")
	options := atOnce(t)
	options.Choose = func(_, _ string, chosen func(string)) { chosen(path) }
	edit(t, options, &specimen.Sector).exportFile()
	d := edit(t, options, nil)
	d.importFile()
	d.press(t, "Use this area")
	if len(d.stored) != 1 || !d.Area.Shape.Equal(specimen.Sector) || !fx.Must(FromText(AsText(*d.Area, geo.Reading{}), geo.Reading{})).Shape.Equal(specimen.Sector) {
		t.Errorf("stored %v", d.stored)
	}
}

func TestPlacesAreFoundWithoutTheirAccents(t *testing.T) {
	if found := findPlaces("valparaiso, chi", 1); len(found) != 1 || math.Abs(found[0].point.Lat+33.05) > 0.1 {
		t.Errorf("%v", found)
	}
}

func BenchmarkDragACorner(b *testing.B) {
	d := edit(b, Options{}, &specimen.Square)
	d.frame()
	paints, follow, from, n := d.m.basePaints, d.grab(d.handle(1)), d.handle(1), 0
	for b.Loop() {
		n++
		follow(from.AddXY(float32(n%40), 0), false)
		d.frame()
	}
	b.ReportMetric(float64(d.m.basePaints-paints), "base-paints")
	b.ReportMetric(b.Elapsed().Seconds()*1000/float64(b.N), "ms/frame")
}

func BenchmarkPan(b *testing.B) {
	for name, scale := range map[string]float64{"world": 1000, "country": 40_000, "town": 1_000_000} {
		b.Run(name, func(b *testing.B) {
			d, n := edit(b, Options{}, &specimen.Square), 0
			d.m.show(view{project(geo.Point{Lat: 50.8, Lon: -1.11}), scale, d.m.view.size})
			d.frame()
			for b.Loop() {
				n++
				d.keys([]fyne.KeyName{fyne.KeyLeft, fyne.KeyRight}[n%2])
				d.frame()
			}
			b.ReportMetric(b.Elapsed().Seconds()*1000/float64(b.N), "ms/frame")
		})
	}
}
