package areafile

import (
	"archive/zip"
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"mcadmin/internal/testkit/specimen"
	"mcadmin/model"
	"mcadmin/model/geo"
)

const (
	anticlockwise = `[[8,50.01,120],[8,50,120],[8.01,50,120],[8.01,50.01,120],[8,50.01,120]]`
	kml           = `<kml xmlns="http://www.opengis.net/kml/2.2"><Folder><Placemark><Point><coordinates>1,2</coordinates></Point></Placemark>
		<Placemark><name>Yard</name><MultiGeometry><Polygon><outerBoundaryIs><LinearRing>
		<coordinates> 8,50.01,0 8.01, 50.01,0
		8.01,50,0 8,50,0 8,50.01,0</coordinates></LinearRing></outerBoundaryIs></Polygon></MultiGeometry></Placemark></Folder></kml>`
)

func zipped(namesAndContents ...string) string {
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	for i := 0; i < len(namesAndContents); i += 2 {
		file, _ := archive.Create(namesAndContents[i])
		_, _ = file.Write([]byte(namesAndContents[i+1]))
	}
	_ = archive.Close()
	return data.String()
}

func feature(properties, kind, coordinates string) string {
	return fmt.Sprintf(`{"type":"Feature","properties":{%s},"geometry":{"type":%q,"coordinates":%s}}`, properties, kind, coordinates)
}

func collection(features ...string) string {
	return `{"type":"FeatureCollection","features":[` + strings.Join(features, ",") + `]}`
}

func polygon(rings string) string { return `{"type":"Polygon","coordinates":[` + rings + `]}` }

func made(data string, options Options) ([]Made, error) {
	features, err := Parse([]byte(data))
	if err == nil {
		features, err = Choose(features, options)
	}
	if err != nil {
		return nil, err
	}
	return MakeAll(features, options)
}

var squares = []string{
	collection(`{"type":"Feature","geometry":null,"properties":null}`, feature(`"NAME":"Yard"`, "MultiPolygon", "[["+anticlockwise+"]]")),
	"\ufeff" + feature(`"OBJECTID":7,"Shape_Area":1.5,"STATE":"Yard"`, "LineString", anticlockwise),
	feature(`"name":"Yard"`, "MultiLineString", `[[[8,50.01],[8.01,50.01],[8.01,50]],[[8,50.01],[8,50],[8.01,50]]]`),
	"[" + feature(`"name":"Yard"`, "Polygon", "["+anticlockwise+"]") + "]",
	`{"spatialReference":{"wkid":4326.0},"features":[{"attributes":{"name":"Yard"},"geometry":{"rings":[` + anticlockwise + `]}}]}`,
	feature(`"name":"Yard\u0000"`, "Polygon", `[[["8","50.01"],["8.01","50.01"],["8.01","50"],["8","50"]]]`),
	kml,
	"\n <?xml version='1.0' encoding='ISO-8859-1'?>" + strings.ReplaceAll(kml, "Placemark>", "k:Placemark>"),
	strings.Replace(kml, "<name>Yard</name>", `<ExtendedData><SchemaData><SimpleData name="SITE">Yard</SimpleData></SchemaData></ExtendedData>`, 1),
	zipped("files/doc.KML", kml),
	`<gpx><trk><name>Yard</name><trkseg><trkpt lat="50.01" lon="8"><ele>1</ele></trkpt><trkpt lat="50.01" lon="8.01"/></trkseg>
		<trkseg><trkpt lat="50" lon="8.01"/><trkpt lat="50" lon="8"/><trkpt lat="50.0098" lon="8"/></trkseg></trk></gpx>`,
}

func TestEveryFormatGivesTheSameSquare(t *testing.T) {
	for _, data := range squares {
		if got, err := made(data, Options{}); err != nil || got[0].Name != "Yard" || !got[0].Areas[0].Shape.Equal(specimen.Square) {
			t.Errorf("%.40q: %+v, %v", data, got, err)
		}
	}
	for _, text := range []string{
		"SRID=4326;MultiPolygon Z (((8 50.01 1, 8.01 50.01 1,\n8.01 5e1 1, 8 50 1, 8 50.01 1)))",
		"GEOMETRYCOLLECTION(POINT(1 2),POLYGON((8 50.01,8.01 50.01,8.01 50,8 50,8 50.01)))",
	} {
		if got, err := made(text, Options{}); err != nil || !got[0].Areas[0].Shape.Equal(specimen.Square) {
			t.Errorf("%q: %+v, %v", text, got, err)
		}
	}
}

func TestRefusalsNameTheCause(t *testing.T) {
	shapes := "\x00\x00\x27\x0a" + strings.Repeat("\x00", 96)
	for data, want := range map[string]string{
		polygon(anticlockwise + "," + anticlockwise):                                         "hole",
		polygon(`[[500000,5540000],[501000,5540000],[501000,5541000]]`):                      "projected",
		polygon(`[[35,139],[35,140],[36,140]]`):                                              "swapped",
		polygon(`[[0,0],[1,1],[0,1],[1,0]]`):                                                 "cross",
		polygon(`[["8","n/a"]]`):                                                             "not lists of numbers",
		polygon(`[[8,50],[8,51],[null,51]]`):                                                 "not lists of numbers",
		`{"type":"Polygon","crs":{"properties":{"name":"EPSG:3857"}}}`:                       "EPSG:3857",
		`{"type":"Polygon","crs":{"properties":{"name":"EPSG:4277"}}}`:                       "EPSG:4277",
		`{"spatialReference":{"wkid":102100}}`:                                               "102100",
		"{\n\"type\": }":                                                                     "line 2",
		`{"type":"Point","coordinates":[1,2]}`:                                               "--radius",
		feature(`"radius":"wide"`, "Point", "[1,2]"):                                         "no length",
		feature("", "LineString", "[[8,50],[8.1,50],[8.2,50],[8,50]]"):                       "open line",
		"<kml>\n<a></kml>":                                                                   "line 2",
		`<!DOCTYPE kml [<!ENTITY a "b">]><kml>&a;</kml>`:                                     "line 1",
		"<kml><NetworkLink><Link><href>http://x.example/a</href></Link></NetworkLink></kml>": "not fetched",
		zipped("a.shp", shapes, "a.prj", `PROJCS["British_National_Grid",GEOGCS[]]`):         "British_National_Grid",
		zipped("a.gdb/a1.gdbtable", "x"):                                                     "geodatabase",
		shapes + "\x00\x00\x00\x01\x00\x00\x00\x40\x05":                                      "cut short",
		`{"type":"Topology"}`:                                                                "TopoJSON",
		"<a><gml:posList/></a>":                                                              "GML",
		"SQLite format 3\x00":                                                                "GeoPackage",
		" \n":                                                                                "empty",
		"lat,lon":                                                                            "CSV",
		"POLYGON ((1 2, 3 4":                                                                 "line 1",
	} {
		if _, err := made(data, Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.50q: want %q, got %v", data, want, err)
		}
	}
}

func TestANumberNeverTakesAFeatureOfAnotherNumber(t *testing.T) {
	named := func(names ...string) string {
		for i, name := range names {
			names[i] = feature(name, "Polygon", "["+anticlockwise+"]")
		}
		return collection(names...)
	}
	for _, c := range []struct{ file, which, want string }{
		{named(`"FID":1,"BEAT":"03"`, `"FID":2,"BEAT":"01"`), "1", "01"},
		{named(`"name":30`, `"name":10`), "1", ""},
		{named(`"name":30`, `"name":10`), "#1", "30"},
		{named(`"name":"District 3"`, `"name":"District 1"`), "1", ""},
		{named(`"name":"North"`, `"name":"South"`), "2", "South"},
		{named(`"STATE_NAME":"A","TOWN_NAME":"North"`, `"STATE_NAME":"A","TOWN_NAME":"South"`), "south", "South"},
		{named(`"name":"North","code":7`, `"name":"South","code":8`), "CODE=8", "South"},
		{named("", ""), "2", "Area 2"},
	} {
		got, err := made(c.file, Options{Feature: c.which})
		if (err != nil) != (c.want == "") || err == nil && got[0].Name != c.want {
			t.Errorf("%s of %s: %+v, %v", c.which, c.file, got, err)
		}
	}
}

func TestARadiusKeepsItsUnit(t *testing.T) {
	for _, properties := range []string{`"radius":1500`, `"RADIUS":"1.5 km"`, `"radius_km":1.5`, `"radius":1.5,"units":"kilometers"`} {
		if got, err := made(feature(properties, "Point", "[8,50]"), Options{}); err != nil || got[0].Areas[0].Shape.Arc.Radius != 1500 {
			t.Errorf("%s: %+v, %v", properties, got, err)
		}
	}
}

func TestExportsComeBackTheSame(t *testing.T) {
	strait, _ := geo.Polygon([]geo.Point{{Lat: -16, Lon: 179.8}, {Lat: -16, Lon: -179.8}, {Lat: -17, Lon: -179.8}})
	circle := geo.Shape{Arc: geo.Arc{Centre: geo.Point{Lat: 70, Lon: 179.99}.Encode(), Radius: 9000, Included: 179}}
	for _, name := range []string{"a.geojson", "a.kml", "a.kmz"} {
		for _, shape := range []geo.Shape{specimen.Square, specimen.Sector, strait, circle} {
			var file bytes.Buffer
			area := model.Area{Shape: shape, Heading: &model.Limits{Min: 350, Max: 10}}
			if err := Write(&file, name, []Named{{Name: `<Yard> & "dock"`, Area: area}}, geo.Reading{}); err != nil {
				t.Fatal(err)
			}
			got, err := made(file.String(), Options{})
			if err != nil || !got[0].Areas[0].Shape.Equal(shape) || *got[0].Areas[0].Heading != *area.Heading || got[0].Name != `<Yard> & "dock"` {
				t.Errorf("%s, %s: %v", name, shape.Describe(geo.Reading{}), err)
			}
		}
	}
	if points := ring(specimen.Square, geo.Reading{}); points[0] != points[4] || points[1].Lat >= points[0].Lat {
		t.Errorf("not closed and anticlockwise: %v", points)
	}
}

func TestAnExportIsWhatItsNameSays(t *testing.T) {
	areas := []Named{{Area: model.Area{Shape: specimen.Square}}}
	for name, start := range map[string]string{"a.json": "{", "a": "{", "a.KML": "<?xml", "a.kmz": "PK", "a.gpx": "", "a.shp": "", "a.gpkg": ""} {
		var file bytes.Buffer
		err := Write(&file, name, areas, geo.Reading{})
		if refused := err != nil; refused != (start == "") || !strings.HasPrefix(file.String(), start) {
			t.Errorf("%s holds %.10q: %v", name, file.String(), err)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, data := range squares {
		f.Add([]byte(data))
	}
	names, _ := filepath.Glob("testdata/*")
	for _, name := range names {
		data, _ := os.ReadFile(name)
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		features, _ := Parse(data)
		for _, feature := range features {
			made, err := feature.Make(Options{Outline: true})
			for _, area := range made.Areas {
				if err == nil && (area.Shape.Validate() != nil || !area.Shape.IsClockwise()) {
					t.Errorf("%+v", feature)
				}
			}
		}
	})
}
