package geofence

import (
	"path/filepath"
	"testing"

	"mcadmin/internal/areafile"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/testkit/specimen"
	"mcadmin/model/geo"
)

func TestAnExportHasWhatWasJustTyped(t *testing.T) {
	path := filepath.Join(t.TempDir(), "yard.kml")
	options := atOnce(t)
	options.Choose = func(_, _ string, chosen func(string)) { chosen(path) }
	d := edit(t, options, &specimen.Sector)
	d.Name = "Yard"
	d.box(t, "Radius").SetText("3 km")
	d.exportFile()
	feature := fx.Must(areafile.Read(path))[0]
	shape := fx.Must(feature.Make(areafile.Options{})).Areas[0].Shape
	if radius := (geo.Reading{}).Decode(shape.Arc).Radius; radius != 3000 || feature.Name != "Yard" {
		t.Errorf("%q has a radius of %v m", feature.Name, radius)
	}
}
