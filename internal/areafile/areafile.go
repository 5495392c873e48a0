// Package areafile reads areas from GeoJSON, KML, KMZ and GPX, and writes them as GeoJSON and KML.
package areafile

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"mcadmin/internal/plaintext"
	"mcadmin/model"
	"mcadmin/model/geo"
)

// MaxSize is the most that a file may hold, unpacked.
const MaxSize = model.MaxDocumentSize

// Feature is one area of a file.
type Feature struct {
	Name string
	Area model.Area
	// Boundary is the outline as the file gives it. Where it has too many corners, Area is
	// simpler, and Deviation says by how many metres the two differ at worst.
	Boundary  []geo.Point
	Deviation float64
	// Problem says why the feature cannot be used.
	Problem error
}

// Simplified reports whether corners had to be left out.
func (f Feature) Simplified() bool { return !f.Area.Shape.IsArc() && len(f.Boundary) > geo.MaxCorners }

// Read returns the areas in a file. Its content, not its name, says which format it has.
func Read(path string, reading geo.Reading) ([]Feature, error) {
	data, err := plaintext.ReadFile(path, MaxSize)
	if err != nil {
		return nil, err
	}
	features, err := Parse(data, reading)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return features, nil
}

// Parse is Read for a file's content.
func Parse(data []byte, reading geo.Reading) (features []Feature, err error) {
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) {
		if data, err = unpack(data); err != nil {
			return nil, err
		}
	}
	text, err := plaintext.Decode(data)
	text = strings.TrimSpace(text)
	switch {
	case err != nil:
	case strings.HasPrefix(text, "{"):
		features, err = parseGeoJSON(text, reading)
	case strings.HasPrefix(text, "<"):
		features, err = parseXML(data, reading)
	default:
		err = errors.New("this is not GeoJSON, KML, KMZ or GPX")
	}
	if err == nil && len(features) == 0 {
		err = errors.New("there is no polygon, closed line or track in it")
	}
	for i := range features {
		features[i].Name = strings.Join(strings.Fields(features[i].Name), " ")
		if features[i].Name == "" {
			features[i].Name = fmt.Sprint("Area ", i+1)
		}
	}
	return features, err
}

func unpack(data []byte) ([]byte, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, err
	}
	for _, file := range archive.File {
		if !strings.EqualFold(filepath.Ext(file.Name), ".kml") || strings.Contains(file.Name, "__MACOSX") {
			continue
		}
		if file.UncompressedSize64 > MaxSize {
			return nil, fmt.Errorf("unpacked, it is larger than the limit of %d MiB", MaxSize>>20)
		}
		inner, err := file.Open()
		if err != nil {
			return nil, err
		}
		data, err := io.ReadAll(inner) // the reader refuses an entry that is longer than it says
		return data, errors.Join(err, inner.Close())
	}
	return nil, errors.New("the archive holds no KML file; a shapefile has to be saved as GeoJSON or KML first")
}

var errProjected = errors.New("its coordinates are not degrees, so they are probably projected; save the file in WGS 84 (EPSG:4326)")

// featureOf makes a feature of an outer ring and its holes.
func featureOf(name string, ring []geo.Point, holes int) Feature {
	f := Feature{Name: name, Area: model.Area{Shape: geo.Shape{Corners: []geo.Code{}}}}
	for _, p := range ring {
		switch {
		case math.Abs(p.Lat) > 360 || math.Abs(p.Lon) > 360 || math.IsNaN(p.Lat+p.Lon):
			f.Problem = errProjected
			return f
		case math.Abs(p.Lat) > 90:
			f.Problem = errors.New("a latitude is beyond 90°, so latitude and longitude are probably swapped; these formats put the longitude first")
			return f
		}
		p.Lon = geo.Wrap(p.Lon)
		if len(f.Boundary) == 0 || p != f.Boundary[len(f.Boundary)-1] {
			f.Boundary = append(f.Boundary, p)
		}
	}
	if last := len(f.Boundary) - 1; last > 0 && f.Boundary[0] == f.Boundary[last] {
		f.Boundary = f.Boundary[:last]
	}
	if holes > 0 {
		f.Problem = errors.New("it has a hole, which a geofence cannot have; remove the hole, or cut the area in two")
	} else if shape, deviation, err := geo.Simplify(f.Boundary); err != nil {
		f.Problem = fmt.Errorf("it is no proper area: %w", err)
	} else {
		f.Area.Shape, f.Deviation = shape, deviation
	}
	return f
}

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

// applyTo brings an arc back, unless its outline has been edited since it was exported.
func (e extras) applyTo(f *Feature, reading geo.Reading) {
	f.Area.Speed, f.Area.Heading = e.Speed, e.Heading
	if e.Sector == nil || math.Abs(e.Sector.Centre.Lat) > 90 {
		return
	}
	arc := geo.Shape{Arc: reading.Encode(*e.Sector)}
	outline := ring(arc, reading)
	for i, p := range f.Boundary {
		if _, apart := p.To(outline[min(i, len(outline)-1)]); apart > 1 || len(f.Boundary) != len(outline)-1 {
			return
		}
	}
	if len(f.Boundary) > 0 {
		f.Area.Shape, f.Deviation, f.Problem = arc, 0, nil
	}
}

// ring returns a closed, anticlockwise outline. Across the antimeridian its longitudes run on beyond 180°, which map programs draw correctly.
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

// Write writes areas as KML if the name ends in .kml, and otherwise as GeoJSON. Damaged ones are left out.
func Write(out io.Writer, name string, features []Feature, reading geo.Reading) error {
	features = slices.DeleteFunc(slices.Clone(features), func(f Feature) bool { return f.Area.Damaged })
	if strings.EqualFold(filepath.Ext(name), ".kml") {
		return writeKML(out, features, reading)
	}
	return writeGeoJSON(out, features, reading)
}
