package areafile

import (
	"archive/zip"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"mcadmin/model"
	"mcadmin/model/geo"
)

// Named is an area to write.
type Named struct {
	Name string
	Area model.Area
}

// unwritten are the endings of map formats that are read but not written.
var unwritten = []string{".gpx", ".shp", ".wkt", ".zip"}

// Write writes areas as KML or KMZ if the name ends so, and otherwise as GeoJSON. Damaged ones are left out.
// It refuses a name that promises another map format.
func Write(out io.Writer, name string, areas []Named, reading geo.Reading) error {
	areas = slices.DeleteFunc(slices.Clone(areas), func(f Named) bool { return f.Area.Damaged })
	switch ending := extension(name); {
	case ending == ".kml":
		return writeKML(out, areas, reading)
	case ending == ".kmz":
		return writeKMZ(out, areas, reading)
	case slices.Contains(unwritten, ending), foreignExtensions[ending] != "":
		return fmt.Errorf("areas are not written as %s; let the name end in .geojson, .kml or .kmz", ending)
	}
	return writeGeoJSON(out, areas, reading)
}

// extrasKey is the attribute that holds the extras.
const extrasKey = "mcadmin"

// extras is what mcadmin's own exports say beside the outline.
type extras struct {
	Sector  *geo.Sector   `json:"sector,omitempty"`
	Speed   *model.Limits `json:"speed,omitempty"`
	Heading *model.Limits `json:"heading,omitempty"`
}

func extrasOf(area model.Area, reading geo.Reading) extras {
	e := extras{Speed: area.Speed, Heading: area.Heading}
	if area.Shape.IsArc() {
		e.Sector = new(reading.Decode(area.Shape.Arc))
	}
	return e
}

// arc returns the arc that was exported, unless its outline has been edited since.
func (e extras) arc(boundary []geo.Point, reading geo.Reading) (geo.Shape, bool) {
	if e.Sector == nil || math.Abs(e.Sector.Centre.Lat) > 90 {
		return geo.Shape{}, false
	}
	arc := geo.Shape{Arc: reading.Encode(*e.Sector)}
	outline := ring(arc, reading)
	return arc, slices.EqualFunc(boundary, outline[:len(outline)-1], func(p, q geo.Point) bool { return distance(p, q) <= 1 })
}

// ring returns a closed, anticlockwise outline.
// Across the antimeridian its longitudes run on beyond 180°, which map programs draw correctly.
func ring(shape geo.Shape, reading geo.Reading) []geo.Point {
	points := shape.Clockwise().Points()
	if shape.IsArc() {
		points = shape.Outline(reading)
	}
	points = append(points, points[0])
	slices.Reverse(points)
	for i := 1; i < len(points)-1; i++ {
		points[i].Lon = points[i-1].Lon + geo.Wrap(points[i].Lon-points[i-1].Lon)
	}
	return points
}

func rounded(degrees float64) float64 { return math.Round(degrees*1e7) / 1e7 }

func writeGeoJSON(out io.Writer, areas []Named, reading geo.Reading) error {
	root := object{Type: "FeatureCollection", Features: []object{}}
	for _, f := range areas {
		var positions [][2]float64
		for _, p := range ring(f.Area.Shape, reading) {
			positions = append(positions, [2]float64{rounded(p.Lon), rounded(p.Lat)})
		}
		// Plain strings and finite numbers cannot fail to be encoded.
		coordinates, _ := json.Marshal([][][2]float64{positions})
		name, _ := json.Marshal(f.Name)
		field, _ := json.Marshal(f.Area.Field)
		extra, _ := json.Marshal(extrasOf(f.Area, reading))
		root.Features = append(root.Features, object{
			Type:       "Feature",
			Properties: map[string]json.RawMessage{"name": name, "field": field, extrasKey: extra},
			Geometry:   &object{Type: "Polygon", Coordinates: coordinates},
		})
	}
	return json.NewEncoder(out).Encode(root)
}

func writeKML(out io.Writer, areas []Named, reading geo.Reading) error {
	doc := etree.NewDocument()
	doc.CreateProcInst("xml", `version="1.0" encoding="UTF-8"`)
	root := doc.CreateElement("kml")
	root.CreateAttr("xmlns", "http://www.opengis.net/kml/2.2")
	folder := root.CreateElement("Document")
	for _, f := range areas {
		mark := folder.CreateElement("Placemark")
		mark.CreateElement("name").SetText(f.Name)
		data := mark.CreateElement("ExtendedData").CreateElement("Data")
		data.CreateAttr("name", extrasKey)
		extra, _ := json.Marshal(extrasOf(f.Area, reading)) // finite numbers
		data.CreateElement("value").SetText(string(extra))
		var tuples []string
		for _, p := range ring(f.Area.Shape, reading) {
			tuples = append(tuples, fmt.Sprintf("%.7f,%.7f", geo.Wrap(p.Lon), p.Lat))
		}
		polygon := mark.CreateElement("Polygon")
		polygon.CreateElement("tessellate").SetText("1")
		polygon.CreateElement("outerBoundaryIs").CreateElement("LinearRing").CreateElement("coordinates").SetText(strings.Join(tuples, " "))
	}
	doc.Indent(2)
	_, err := doc.WriteTo(out)
	return err
}

func writeKMZ(out io.Writer, areas []Named, reading geo.Reading) error {
	archive := zip.NewWriter(out)
	file, err := archive.Create("doc.kml")
	if err != nil {
		return err
	}
	if err := writeKML(file, areas, reading); err != nil {
		return err
	}
	return archive.Close()
}
