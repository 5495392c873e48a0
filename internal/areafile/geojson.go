package areafile

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"mcadmin/model/geo"
)

// object is any GeoJSON object.
type object struct {
	Type        string                     `json:"type"`
	Properties  map[string]json.RawMessage `json:"properties,omitempty"`
	Features    []object                   `json:"features,omitzero"`
	Geometry    *object                    `json:"geometry,omitempty"`
	Geometries  []object                   `json:"geometries,omitempty"`
	Coordinates json.RawMessage            `json:"coordinates,omitempty"`
	CRS         *object                    `json:"crs,omitempty"`
}

// text returns a property that is a string, whatever the case of its name.
func (o object) text(name string) (text string) {
	for key, value := range o.Properties {
		if strings.EqualFold(key, name) && (text == "" || key == name) {
			_ = json.Unmarshal(value, &text) // one of another type is no name
		}
	}
	return text
}

func parseGeoJSON(text string, reading geo.Reading) ([]Feature, error) {
	var root object
	if err := json.Unmarshal([]byte(text), &root); err != nil {
		offset := int64(0)
		if syntax := (*json.SyntaxError)(nil); errors.As(err, &syntax) {
			offset = syntax.Offset
		} else if wrong := (*json.UnmarshalTypeError)(nil); errors.As(err, &wrong) {
			offset, err = wrong.Offset, fmt.Errorf("%q cannot be a %s", wrong.Field, wrong.Value)
		}
		return nil, fmt.Errorf("line %d: this is not valid GeoJSON: %w", 1+strings.Count(text[:min(int(offset), len(text))], "\n"), err)
	}
	if root.CRS != nil {
		name := root.CRS.text("name")
		// These differ from WGS 84 by less than a coded cell or two.
		if name != "" && !slices.ContainsFunc([]string{"CRS84", "4326", "4258", "4269", "4283", "4979"}, func(code string) bool { return strings.HasSuffix(name, code) }) {
			return nil, fmt.Errorf("it is in %s, so its coordinates are projected; save the file in WGS 84 (EPSG:4326)", name)
		}
	}
	return root.features("", extras{}, reading)
}

func (o object) features(name string, extra extras, reading geo.Reading) (all []Feature, err error) {
	name = cmp.Or(o.text("name"), o.text("title"), o.text("label"), name)
	if raw := o.Properties["mcadmin"]; raw != nil && json.Unmarshal(raw, &extra) != nil {
		extra = extras{}
	}
	var polygons [][][][]float64
	switch raw := string(o.Coordinates); o.Type {
	case "MultiPolygon":
		err = json.Unmarshal([]byte(raw), &polygons)
	case "Polygon":
		err = json.Unmarshal([]byte("["+raw+"]"), &polygons)
	case "LineString":
		err = json.Unmarshal([]byte("[["+raw+"]]"), &polygons)
	case "MultiLineString":
		var lines [][][]float64
		err = json.Unmarshal([]byte(raw), &lines)
		for _, line := range lines {
			polygons = append(polygons, [][][]float64{line})
		}
	}
	if err != nil || polygons != nil && strings.Contains(string(o.Coordinates), "null") { // which would be read as 0
		return nil, fmt.Errorf("the coordinates of the %s %q are not lists of numbers", o.Type, name)
	}
	for i, rings := range polygons {
		var outer []geo.Point
		for _, position := range append(rings, nil)[0] {
			if len(position) < 2 {
				return nil, fmt.Errorf("a position of the %s %q has fewer than two numbers", o.Type, name)
			}
			outer = append(outer, geo.Point{Lon: position[0], Lat: position[1]})
		}
		if strings.Contains(o.Type, "Line") && !isClosed(outer) {
			continue
		}
		f := featureOf(partName(name, i, len(polygons)), outer, len(rings)-1)
		extra.applyTo(&f, reading)
		all = append(all, f)
	}
	inner := slices.Concat(o.Features, o.Geometries)
	if o.Geometry != nil {
		inner = append(inner, *o.Geometry)
	}
	for _, child := range inner {
		found, err := child.features(name, extra, reading)
		all = append(all, found...)
		if err != nil {
			return nil, err
		}
	}
	return all, nil
}

func isClosed(line []geo.Point) bool { return len(line) > 3 && line[0] == line[len(line)-1] }

func partName(name string, i, parts int) string {
	if parts < 2 {
		return name
	}
	return strings.TrimSpace(fmt.Sprintf("%s (part %d)", name, i+1))
}

func rounded(degrees float64) float64 { return math.Round(degrees*1e7) / 1e7 }

func writeGeoJSON(out io.Writer, features []Feature, reading geo.Reading) error {
	root := object{Type: "FeatureCollection", Features: []object{}}
	for _, f := range features {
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
			Type: "Feature", Properties: map[string]json.RawMessage{"name": name, "field": field, "mcadmin": extra}, Geometry: &object{Type: "Polygon", Coordinates: coordinates},
		})
	}
	return json.NewEncoder(out).Encode(root)
}
