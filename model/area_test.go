package model_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"mcadmin/internal/testkit/reference"
	"mcadmin/internal/testkit/specimen"
	"mcadmin/model"
	"mcadmin/model/geo"
)

func TestGeofenceSamples(t *testing.T) {
	d := parse(t, string(reference.Read(t, "samples", "dialects", "profile-geofences.xml")))
	areas, usual := d.Areas(d.Table().Root()), geo.Reading{}
	port, strait, tower := areas[0], areas[1].Shape, usual.Decode(areas[2].Shape.Arc)
	if !port.Shape.Contains(geo.Point{Lat: -33.03, Lon: -71.62}, usual) || *port.Speed != (model.Limits{Max: 30}) {
		t.Errorf("port: %s", port.Describe(usual))
	}
	corners := strait.Points()
	if width := geo.Wrap(corners[1].Lon - corners[0].Lon); math.Abs(width-0.4) > 1e-3 || !strait.Contains(geo.Point{Lat: -16.8, Lon: 180}, usual) || strait.Contains(geo.Point{Lat: -16.8}, usual) {
		t.Errorf("strait: %v", corners)
	}
	if tower.Radius != 500 || tower.Start != 340 || tower.Sweep != 90 {
		t.Errorf("tower: %+v", tower)
	}
	before := string(d.Bytes())
	for _, area := range areas {
		apply(t, d, model.SetArea{Area: area})
		if string(d.Bytes()) != before {
			t.Errorf("writing %s back changed the document", area.Field)
		}
	}
}

func withSquare(t testing.TB) (*model.Document, model.Area) {
	d := specimen.New(t, model.KindProfile, 18)
	apply(t, d, model.Add{List: field(t, d, "FunctionalAliasList"), ID: "sip:yard@x"})
	holder := field(t, d, "FunctionalAliasList/entry[sip:yard@x]/LocationCriteriaForActivation/EnterSpecificArea")
	apply(t, d, model.AddArea{Holder: holder, Area: model.Area{Shape: specimen.Square}})
	return d, d.Areas(holder)[0]
}

func changedLines(before, after []byte) (n int) {
	old := strings.Split(string(before), "\n")
	for line := range strings.SplitSeq(string(after), "\n") {
		if i := slices.Index(old, line); i >= 0 {
			old = slices.Delete(old, i, i+1)
		} else {
			n++
		}
	}
	return n
}

func TestAreaEditsRewriteOnlyWhatMoved(t *testing.T) {
	d, area := withSquare(t)
	for _, step := range []struct {
		lines  int
		change func()
	}{
		{1, func() { area.Shape.Corners[2].Lon += 50 }},
		{4, func() {
			area.Shape.Corners = slices.Insert(area.Shape.Corners, 1, geo.Point{Lat: 50.02, Lon: 8.005}.Encode())
		}},
		{0, func() { area.Shape.Corners = slices.Delete(area.Shape.Corners, 3, 4) }},
		{6, func() { area.Heading = &model.Limits{Min: 350, Max: 10} }},
	} {
		before := d.Bytes()
		step.change()
		apply(t, d, model.SetArea{Area: area})
		if got := d.Areas(area.Field)[0]; changedLines(before, d.Bytes()) != step.lines || !got.Shape.Equal(area.Shape) {
			t.Errorf("%d lines changed, want %d:\n%s", changedLines(before, d.Bytes()), step.lines, d.Bytes())
		}
	}
	area.Shape = specimen.Sector
	apply(t, d, model.SetArea{Area: area})
	if !d.Areas(area.Field)[0].Shape.Equal(specimen.Sector) || d.Areas(area.Field)[0].Heading == nil {
		t.Errorf("as an arc:\n%s", d.Bytes())
	}
}

func TestBadPolygons(t *testing.T) {
	d, area := withSquare(t)
	c := area.Shape.Corners
	area.Shape.Corners = []geo.Code{c[0], c[2], c[1], c[3]}
	if err := d.Apply(model.SetArea{Area: area}); err == nil {
		t.Error("crossing edges were written")
	}
	apply(t, d, model.Move{Item: area.Field.At("PolygonArea/Corner").Nth(2), By: 1})
	expect(t, d, model.Warning, "edges cross", false)
	apply(t, d, model.Move{Item: area.Field.At("PolygonArea/Corner").Nth(4), By: -2})
	expect(t, d, model.Warning, "anticlockwise", true)
}
