package areafile

import (
	"archive/zip"
	"bytes"
	"fmt"
	"strings"
	"testing"

	"mcadmin/internal/testkit/specimen"
	"mcadmin/model"
	"mcadmin/model/geo"
)

const (
	anticlockwise = `[[8,50.01,120],[8,50,120],[8.01,50,120],[8.01,50.01,120],[8,50.01,120]]`
	kml           = `<kml xmlns="http://www.opengis.net/kml/2.2"><Folder><Placemark><Point><coordinates>1,2</coordinates></Point></Placemark><Placemark><name>Yard</name><MultiGeometry><Polygon><outerBoundaryIs><LinearRing>
		<coordinates> 8,50.01,0 8.01, 50.01,0
		8.01,50,0 8,50,0 8,50.01,0</coordinates></LinearRing></outerBoundaryIs></Polygon></MultiGeometry></Placemark></Folder></kml>`
)

func zipped(name, content string) string {
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	file, _ := archive.Create(name)
	_, _ = file.Write([]byte(content))
	_ = archive.Close()
	return data.String()
}

var squares = []string{
	`{"type":"FeatureCollection","features":[{"type":"Feature","geometry":null,"properties":null},{"type":"Feature","properties":{"NAME":"Yard"},"geometry":{"type":"MultiPolygon","coordinates":[[` + anticlockwise + `]]}}]}`,
	"\ufeff" + `{"type":"Feature","crs":{"properties":{"name":"urn:ogc:def:crs:OGC:1.3:CRS84"}},"properties":{"name":"Yard"},"geometry":{"type":"LineString","coordinates":` + anticlockwise + `}}`,
	kml, zipped("files/doc.KML", kml),
	`<gpx><trk><name>Yard</name><trkseg><trkpt lat="50.01" lon="8"><ele>1</ele></trkpt><trkpt lat="50.01" lon="8.01"/></trkseg><trkseg><trkpt lat="50" lon="8.01"/><trkpt lat="50" lon="8"/></trkseg></trk></gpx>`,
}

func TestEveryFormatGivesTheSameSquare(t *testing.T) {
	for _, data := range squares {
		if got, err := Parse([]byte(data), geo.Reading{}); err != nil || len(got) != 1 || got[0].Name != "Yard" || !got[0].Area.Shape.Equal(specimen.Square) {
			t.Errorf("%.40q: %+v, %v", data, got, err)
		}
	}
}

func TestRefusalsNameTheCause(t *testing.T) {
	polygon := func(rings string) string { return `{"type":"Polygon","coordinates":[` + rings + `]}` }
	for data, want := range map[string]string{
		polygon(anticlockwise + "," + anticlockwise): "hole", strings.Replace(kml, "</Polygon>", "<innerBoundaryIs><LinearRing/></innerBoundaryIs></Polygon>", 1): "hole",
		polygon(`[[500000,5540000],[501000,5540000],[501000,5541000]]`): "projected", `{"type":"Polygon","crs":{"properties":{"name":"EPSG:3857"}}}`: "EPSG:3857",
		polygon(`[[35,139],[35,140],[36,140]]`): "swapped", polygon(`[[0,0],[1,1],[0,1],[1,0]]`): "cross", polygon(`[["8","50"]]`): "not lists of numbers",
		"{\n\"type\": }": "line 2", `{"type":"Point","coordinates":[1,2]}`: "no polygon", "<kml>\n<a></kml>": "line 2", zipped("area.shp", "x"): "shapefile", "lat,lon": "not GeoJSON",
		polygon(`[[8,50],[8,51],[null,51]]`): "not lists of numbers", `<!DOCTYPE kml [<!ENTITY a "b">]><kml>&a;</kml>`: "line 1",
	} {
		features, err := Parse([]byte(data), geo.Reading{})
		if err == nil {
			err = features[0].Problem
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.50q: want %q, got %v", data, want, err)
		}
	}
}

func TestExportsComeBackTheSame(t *testing.T) {
	strait, _ := geo.Polygon([]geo.Point{{Lat: -16, Lon: 179.8}, {Lat: -16, Lon: -179.8}, {Lat: -17, Lon: -179.8}})
	circle := geo.Shape{Arc: geo.Arc{Centre: geo.Point{Lat: 70, Lon: 179.99}.Encode(), Radius: 9000, Included: 179}}
	for _, name := range []string{"a.geojson", "a.kml"} {
		for _, shape := range []geo.Shape{specimen.Square, specimen.Sector, strait, circle} {
			var file bytes.Buffer
			area := model.Area{Shape: shape, Heading: &model.Limits{Min: 350, Max: 10}}
			if err := Write(&file, name, []Feature{{Name: `<Yard> & "dock"`, Area: area}}, geo.Reading{}); err != nil {
				t.Fatal(err)
			}
			if got, err := Parse(file.Bytes(), geo.Reading{}); err != nil || !got[0].Area.Shape.Equal(shape) || *got[0].Area.Heading != *area.Heading || got[0].Name != `<Yard> & "dock"` {
				t.Errorf("%s, %s: %v", name, shape.Describe(geo.Reading{}), err)
			}
		}
	}
	if points := ring(specimen.Square, geo.Reading{}); points[0] != points[4] || points[1].Lat >= points[0].Lat {
		t.Errorf("not closed and anticlockwise: %v", points)
	}
}

func TestALongBoundaryIsSimplified(t *testing.T) {
	var points strings.Builder
	for bearing := range 200 {
		p := geo.Point{Lat: 50, Lon: 8}.Travel(1.8*float64(bearing), 1000)
		fmt.Fprintf(&points, `<rtept lat="%f" lon="%f"/>`, p.Lat, p.Lon)
	}
	got, err := Parse([]byte("<gpx><rte>"+points.String()+"</rte></gpx>"), geo.Reading{})
	if err != nil || !got[0].Simplified() || len(got[0].Area.Shape.Corners) != 15 || got[0].Deviation < 20 || got[0].Deviation > 80 {
		t.Errorf("%+v, %v", got, err)
	}
}

func FuzzParse(f *testing.F) {
	for _, data := range squares {
		f.Add([]byte(data))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		features, _ := Parse(data, geo.Reading{})
		for _, feature := range features {
			if shape := feature.Area.Shape; feature.Problem == nil && (shape.Validate() != nil || !shape.IsClockwise()) {
				t.Errorf("%+v", feature)
			}
		}
	})
}
