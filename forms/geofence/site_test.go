package geofence

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"mcadmin/forms/look"
	"mcadmin/internal/areafile"
	"mcadmin/internal/maphost"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/testkit/specimen"
	"mcadmin/model"
	"mcadmin/model/geo"
)

// atOnce is options whose background work is done before the call returns.
func atOnce(t testing.TB) Options {
	return Options{Background: func(work func(context.Context) error, done func(error)) { done(work(t.Context())) }}
}

func sample(name string) []areafile.Feature {
	return fx.Must(areafile.Read("../../internal/areafile/testdata/" + name))
}

// editSeveral opens an editor that may store several areas.
func editSeveral(t *testing.T) *drawing {
	d := edit(t, atOnce(t), nil)
	d.StoreAll = func([]model.Area) error { return nil }
	return d
}

func (d *drawing) press(t *testing.T, label string) {
	t.Helper()
	for _, object := range test.LaidOutObjects(d.window.Canvas().Overlays().Top()) {
		if button, ok := object.(*look.Button); ok && button.Text == label && !button.Disabled() {
			test.Tap(button)
			return
		}
	}
	t.Fatalf("no button %q", label)
}

func (d *drawing) holds(p geo.Point) bool {
	return slices.ContainsFunc(d.areas(), func(a model.Area) bool { return a.Shape.Contains(p, geo.Reading{}) })
}

func TestALongErrorTakesMoreLinesUntilTheNextHint(t *testing.T) {
	d := edit(t, Options{}, nil)
	line := d.hint.Size().Height
	d.complain(errors.New(strings.Repeat("the file cannot be read ", 10)))
	if height := d.hint.Size().Height; height < 2*line {
		t.Errorf("the error is %v high, and a line %v", height, line)
	}
	d.redraw()
	if height := d.hint.Size().Height; height != line {
		t.Errorf("the hint is %v high, and a line %v", height, line)
	}
}

func TestDoneKeepsWhatWasTyped(t *testing.T) {
	d := edit(t, Options{}, nil)
	d.box(t, "Corners").SetText("50.01, 8\n50.01, 8.01\n50, 8.01\n50 north")
	d.press(t, "Done")
	if look.TopDialog(d.window.Canvas()) == nil || !strings.Contains(d.hint.Text, "Line 4") {
		t.Fatalf("a mistake was dropped: %q", d.hint.Text)
	}
	d.box(t, "Corners").SetText("50.01, 8\n50.01, 8.01\n50, 8.01\n50, 8\n")
	d.press(t, "Done")
	if len(d.stored) != 1 || !d.stored[0].Shape.Equal(specimen.Square) || look.TopDialog(d.window.Canvas()) != nil {
		t.Errorf("stored %v", d.stored)
	}

	d = edit(t, Options{}, &specimen.Sector)
	d.box(t, "Radius").SetText("750")
	d.press(t, "Done")
	if len(d.stored) != 1 || d.stored[0].Shape.Arc.Radius != 750 {
		t.Errorf("stored %v", d.stored)
	}
}

func TestACorridorIsClickedOutAndUndoneAsOne(t *testing.T) {
	d := editSeveral(t)
	d.use(corridor)
	var line []geo.Point
	for i := range 12 {
		at := fyne.NewPos(float32(60+50*i), float32(200+30*(i%2)))
		line = append(line, d.m.view.pointAt(at))
		test.TapAt(d.m, at)
	}
	d.fill(t, "Width", "20")
	if len(d.areas()) != 2 || slices.ContainsFunc(line, func(p geo.Point) bool { return !d.holds(p.Travel(0, 10)) || d.holds(p.Travel(0, 30)) }) {
		t.Fatalf("%v: %s", d.areas(), d.hint.Text)
	}
	d.fill(t, "Speed (km/h) from", "40")
	if d.More[0].Speed == nil {
		t.Error("the speed holds for the first polygon alone")
	}
	d.step(false)
	d.step(false)
	if d.areas() != nil {
		t.Errorf("undo left %v", d.areas())
	}
}

func TestToolsFollowTheBackdrop(t *testing.T) {
	d, rail, stadium := editSeveral(t), sample("line-rail.geojson"), sample("circle-point.geojson")
	d.m.addBackdrop(slices.Concat(rail, stadium))
	d.use(corridor)
	test.TapAt(d.m, d.m.view.position(rail[0].Lines[0].Points[4]).AddXY(0, 4))
	d.keys(fyne.KeyReturn)
	if slices.ContainsFunc(rail[0].Lines[0].Points, func(p geo.Point) bool { return !d.holds(p) }) {
		t.Errorf("the corridor misses the railway: %v", d.areas())
	}
	d.use(circle)
	d.box(t, "Circle radius").SetText("1.5 km")
	test.TapAt(d.m, d.m.view.position(stadium[0].Centre).AddXY(3, -3))
	if arc := d.Area.Shape.Arc; len(d.areas()) != 1 || arc.Centre != stadium[0].Centre.Encode() || arc.Radius != 1500 {
		t.Errorf("%v", d.areas())
	}
}

func TestTheImporterOffersWhatEachFileNeeds(t *testing.T) {
	for _, c := range []struct{ file, says, button string }{
		{"simplify-canal-1.geojson", "is left out", "Use this area"},
		{"hole-enclave.kml", "fills in 0.2 km²", "Use this area"},
		{"parts-islands.geojson", "3 parts", "Use these 3 areas"},
		{"open-track.gpx", "corridor 100 m wide", "Use these 2 areas"},
		{"circle-polygon.geojson", "Circle of 5 km", "Use this area"},
	} {
		d := editSeveral(t)
		im := openImporter(d.editor, c.file, sample(c.file))
		d.press(t, c.button)
		if !strings.Contains(im.verdict.Text, c.says) || len(d.areas()) != len(areafile.Areas(im.made)) {
			t.Errorf("%s: %q, %v", c.file, im.verdict.Text, d.areas())
		}
	}
	im := openImporter(editSeveral(t).editor, "", sample("simplify-canal-1.geojson"))
	im.cover.SetChecked(true)
	if !strings.Contains(im.verdict.Text, " 0% is left out") {
		t.Error(im.verdict.Text)
	}
}

func TestANewAreaStartsAmongTheWorkspacesOthers(t *testing.T) {
	window := test.NewTempWindow(t, look.Column(0))
	window.Resize(fyne.NewSize(1280, 720))
	far := geo.Shape{Arc: geo.Arc{Centre: geo.Point{Lat: -33, Lon: -71}.Encode(), Radius: 900, Included: 179}}
	options := atOnce(t)
	options.Host = &maphost.Host{Areas: func(context.Context) ([]geo.Shape, error) { return []geo.Shape{specimen.Square, far}, nil }}
	e := openEditor(window, options, Request{})
	if !specimen.Square.Contains(pointOf(e.m.view.centre), geo.Reading{}) || e.m.view.scale < 1e6 || len(e.m.layers) != 2 {
		t.Errorf("at %v, scale %.0f, with %d shapes", pointOf(e.m.view.centre), e.m.view.scale, len(e.m.layers))
	}
}
