package areafile

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"regexp"
	"slices"
	"strings"

	"mcadmin/model/geo"
)

// object is any object of GeoJSON, or of Esri's JSON.
type object struct {
	Type        string                     `json:"type"`
	ID          json.RawMessage            `json:"id,omitempty"`
	Properties  map[string]json.RawMessage `json:"properties,omitempty"`
	Features    []object                   `json:"features,omitzero"`
	Geometry    *object                    `json:"geometry,omitempty"`
	Geometries  []object                   `json:"geometries,omitempty"`
	Coordinates json.RawMessage            `json:"coordinates,omitempty"`
	CRS         *object                    `json:"crs,omitempty"`

	Attributes       map[string]json.RawMessage `json:"attributes,omitempty"`
	Rings            json.RawMessage            `json:"rings,omitempty"`
	CurveRings       json.RawMessage            `json:"curveRings,omitempty"`
	Paths            json.RawMessage            `json:"paths,omitempty"`
	X                *float64                   `json:"x,omitempty"`
	Y                *float64                   `json:"y,omitempty"`
	SpatialReference *spatialReference          `json:"spatialReference,omitempty"`
}

type spatialReference struct {
	WKID       json.Number `json:"wkid"`
	LatestWKID json.Number `json:"latestWkid"`
	WKT        string      `json:"wkt"`
}

// parseJSON reads one object, a list of them, or one after another.
func parseJSON(text string) (all []record, err error) {
	text = strings.ReplaceAll(text, "\x1e", " ")
	decoder := json.NewDecoder(strings.NewReader(text))
	for {
		start := decoder.InputOffset()
		var objects []object
		if strings.HasPrefix(strings.TrimSpace(text[start:]), "[") {
			err = decoder.Decode(&objects)
		} else {
			objects = make([]object, 1)
			err = decoder.Decode(&objects[0])
		}
		if errors.Is(err, io.EOF) {
			return all, nil
		}
		if err != nil {
			return nil, jsonError(text, start, err)
		}
		if all, err = (object{Features: objects}).appendRecords(all); err != nil {
			return nil, err
		}
	}
}

func jsonError(text string, start int64, err error) error {
	offset := int64(len(text))
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		offset = syntax.Offset
	} else if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		offset = start + wrong.Offset
		err = fmt.Errorf("%q cannot be a %s", cmp.Or(wrong.Field, "feature"), wrong.Value)
	}
	return fmt.Errorf("line %d: this is not valid GeoJSON: %w", 1+strings.Count(text[:min(int(offset), len(text))], "\n"), err)
}

// textOf returns a value as people would read it. Only mcadmin's own attribute is kept if it is a structure.
func textOf(key string, value json.RawMessage) (text string) {
	if json.Unmarshal(value, &text) != nil && (key == extrasKey || !bytes.ContainsAny(value, "{[")) {
		return strings.TrimSuffix(string(value), ".0")
	}
	return text
}

func (o object) attributes() attributes {
	all := attributes{}
	for _, values := range []map[string]json.RawMessage{o.Properties, o.Attributes, {"id": o.ID}} {
		for _, key := range slices.Backward(slices.Sorted(maps.Keys(values))) { // "name" before "NAME"
			all.set(key, textOf(key, values[key]))
		}
	}
	return all
}

func (o object) checkSystem() error {
	switch reference := o.SpatialReference; {
	case o.Type == "Topology":
		return errForeign("TopoJSON")
	case o.CurveRings != nil:
		return errForeign("Esri JSON with true curves")
	case o.CRS != nil:
		named := o.CRS.attributes()
		if named["code"] != "" {
			return checkSystem("EPSG:" + named["code"])
		}
		return checkSystem(named["name"])
	case reference != nil && reference.WKID+reference.LatestWKID != "":
		return checkSystem("EPSG:" + strings.TrimSuffix(cmp.Or(reference.LatestWKID, reference.WKID).String(), ".0"))
	case reference != nil:
		return checkDefinition(reference.WKT)
	}
	return nil
}

func (o object) appendRecords(all []record) ([]record, error) {
	r := record{attributes: o.attributes(), inDegrees: true}
	err := o.addGeometry(&r)
	if r.polygons != nil || r.lines != nil || r.points != nil {
		all = append(all, r)
	}
	for i := 0; err == nil && i < len(o.Features); i++ {
		all, err = o.Features[i].appendRecords(all)
	}
	return all, err
}

// position is a longitude, a latitude and perhaps more. Some programs put them in quotes.
type position geo.Point

// quotedComma finds a decimal comma, which would part two numbers once the quotes are gone.
var quotedComma = regexp.MustCompile(`"-?\d+,\d+"`)

func (p *position) UnmarshalJSON(data []byte) error {
	var numbers []*float64
	unquoted := bytes.ReplaceAll(data, []byte(`"`), nil)
	if quotedComma.Match(data) || json.Unmarshal(unquoted, &numbers) != nil || len(numbers) < 2 || numbers[0] == nil || numbers[1] == nil {
		return fmt.Errorf("%.40s is no longitude and latitude", data)
	}
	p.Lon, p.Lat = *numbers[0], *numbers[1]
	return nil
}

// positions reads coordinates that lie in a number of lists, as if they lay in three like a MultiPolygon's.
func positions(raw json.RawMessage, depth int) (polygons [][][]geo.Point, err error) {
	if len(raw) == 0 || string(raw) == "[]" {
		return nil, nil
	}
	var read [][][]position
	err = json.Unmarshal([]byte(strings.Repeat("[", 3-depth)+string(raw)+strings.Repeat("]", 3-depth)), &read)
	for _, polygon := range read {
		rings := make([][]geo.Point, len(polygon))
		for i, ring := range polygon {
			for _, p := range ring {
				rings[i] = append(rings[i], geo.Point(p))
			}
		}
		polygons = append(polygons, rings)
	}
	return polygons, err
}

// geometries says what each type of GeoJSON and WKT holds, and in how many lists its positions lie.
var geometries = map[string]struct {
	kind  Kind
	depth int
}{
	"point": {Point, 0}, "multipoint": {Point, 1}, "linestring": {Line, 1}, "multilinestring": {Line, 2},
	"polygon": {Polygon, 2}, "multipolygon": {Polygon, 3},
}

func (r *record) add(kind Kind, polygons [][][]geo.Point) {
	switch kind {
	case Polygon:
		r.polygons = append(r.polygons, polygons...)
	case Line:
		r.lines = append(r.lines, slices.Concat(polygons...)...)
	case Point:
		r.points = append(r.points, slices.Concat(slices.Concat(polygons...)...)...)
	}
}

func (o object) addGeometry(r *record) error {
	if err := o.checkSystem(); err != nil {
		return err
	}
	var own [][][]geo.Point
	var ownErr error
	if geometry, ok := geometries[strings.ToLower(o.Type)]; ok {
		own, ownErr = positions(o.Coordinates, geometry.depth)
		r.add(geometry.kind, own)
	}
	rings, ringsErr := positions(o.Rings, 2)
	paths, pathsErr := positions(o.Paths, 2)
	if err := cmp.Or(ownErr, ringsErr, pathsErr); err != nil {
		return fmt.Errorf("the coordinates of the %s %q are not lists of numbers: %w", cmp.Or(o.Type, "feature"), r.attributes["name"], err)
	}
	r.add(Polygon, polygonsOf(slices.Concat(rings...)))
	r.add(Line, paths)
	if o.X != nil && o.Y != nil {
		r.points = append(r.points, geo.Point{Lat: *o.Y, Lon: *o.X})
	}
	inner := o.Geometries
	if o.Geometry != nil {
		inner = append(inner, *o.Geometry)
	}
	for _, child := range inner {
		if err := child.addGeometry(r); err != nil {
			return err
		}
	}
	return nil
}
