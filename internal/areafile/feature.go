package areafile

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"mcadmin/internal/fence"
	"mcadmin/internal/planar"
	"mcadmin/model/geo"
)

// record is what every format is read into: one thing on the map with its attributes.
type record struct {
	attributes attributes
	polygons   [][][]geo.Point // each an outline and its holes
	lines      [][]geo.Point
	points     []geo.Point
	times      []time.Time // of a track's points
	inDegrees  bool        // edges are straight in degrees
	link       string      // to another file
	problem    error
}

// Kind is what sort of thing a feature is.
type Kind int

// The kinds.
const (
	Polygon Kind = iota
	Line
	Point
)

// Feature is one polygon, line or point of a file.
type Feature struct {
	// Name includes the number of a part, and Whole does not.
	Name, Whole string
	Kind        Kind
	// Parts is how many polygons or points the whole has.
	Parts int

	Outline fence.Path
	Holes   []fence.Path
	// Lines are the pieces of a line. A polygon that was drawn as a line has them too, and Gap is how far apart its ends were.
	Lines []fence.Path
	Gap   float64
	// Times, if not nil, say when a track passed each point of its one line.
	Times []time.Time

	Centre geo.Point
	Radius float64 // 0 if the point has none

	// Problem says why the feature cannot be used.
	Problem error

	serial     int // its place in the file
	attributes attributes
	extras     *extras // nil unless mcadmin wrote it
}

// IsArea reports whether the feature has an inside without further ado.
func (f Feature) IsArea() bool { return f.Kind == Polygon || f.Radius > 0 }

// Size says in a few words what the feature is, and how large.
func (f Feature) Size() string {
	switch {
	case f.Problem != nil:
		return "unusable"
	case f.Kind == Polygon:
		return fmt.Sprintf("%s, %d corners", geo.FormatSurface(f.Outline.Surface()), len(f.Outline.Points))
	case f.Kind == Line:
		return "line of " + geo.FormatLength(f.length())
	case f.Radius > 0:
		return "circle of " + geo.FormatLength(f.Radius)
	}
	return "point"
}

func (f Feature) length() (metres float64) {
	for _, line := range f.Lines {
		metres += line.Length()
	}
	return metres
}

func featuresOf(records []record) (all []Feature) {
	nameOf := naming(records)
	var merged []record
	ways := map[string]int{} // a railway comes as many lines of one name
	for _, r := range records {
		name := nameOf(r)
		if name != "" && r.isOpenWay() {
			if first, ok := ways[name]; ok {
				merged[first].lines = append(merged[first].lines, r.lines...)
				continue
			}
			ways[name] = len(merged)
		}
		merged = append(merged, r)
	}
	counts := map[Kind]int{}
	for _, r := range merged {
		features, name := r.features(), nameOf(r)
		for part, f := range features {
			counts[f.Kind]++
			if name == "" {
				name = fmt.Sprint(unnamed[f.Kind], " ", counts[f.Kind])
			}
			f.serial = len(all)
			f.Name, f.Whole = name, name
			if f.Parts > 1 {
				f.Name = fmt.Sprintf("%s (part %d)", name, part+1)
			}
			all = append(all, f)
		}
	}
	return all
}

var unnamed = map[Kind]string{Polygon: "Area", Line: "Line", Point: "Point"}

func (r record) isOpenWay() bool {
	if len(r.lines) == 0 || r.polygons != nil || r.points != nil || r.times != nil || r.check() != nil {
		return false
	}
	return !slices.ContainsFunc(r.lines, func(line []geo.Point) bool {
		_, _, closed := closedRing(fence.Path{Points: line})
		return closed
	})
}

var (
	errProjected = errors.New("its coordinates are not degrees, so they are probably projected; " + howToConvert)
	errSwapped   = errors.New("a latitude is beyond 90°, so latitude and longitude are probably swapped; these formats put the longitude first")
)

func (r record) check() (problem error) {
	for _, points := range slices.Concat(slices.Concat(r.polygons...), r.lines, [][]geo.Point{r.points}) {
		for _, p := range points {
			if math.Abs(p.Lat) > 360 || math.Abs(p.Lon) > 360 || math.IsNaN(p.Lat+p.Lon) {
				return cmp.Or(r.problem, errProjected)
			}
			if math.Abs(p.Lat) > 90 {
				problem = errSwapped
			}
		}
	}
	return cmp.Or(r.problem, problem)
}

// features returns a record's polygons, then its line, and its points if it has nothing else: beside a shape they only place its label.
func (r record) features() (all []Feature) {
	if problem := r.check(); problem != nil {
		return []Feature{{Problem: problem, attributes: r.attributes}}
	}
	base := Feature{attributes: r.attributes}
	if own := new(extras); json.Unmarshal([]byte(r.attributes.get(extrasKey)), own) == nil {
		base.extras = own
		r.inDegrees = false // the corners are those of a document
	}
	for _, rings := range r.polygons {
		if len(rings) == 0 || len(rings[0]) == 0 {
			continue
		}
		f := base
		f.Outline = r.boundary(rings[0])
		for _, hole := range rings[1:] {
			f.Holes = append(f.Holes, r.boundary(hole))
		}
		all = append(all, f)
	}
	all = joinCutParts(all)
	var open []fence.Path
	for _, points := range planar.Join(r.lines) {
		f, line := base, fence.Path{Points: points, InDegrees: r.inDegrees}
		corners, gap, closed := closedRing(line)
		if !closed {
			open = append(open, line)
			continue
		}
		f.Outline, f.Gap = r.boundary(corners), gap
		f.Lines, f.Times = []fence.Path{line}, r.times
		all = append(all, f)
	}
	if all == nil && open == nil {
		for _, p := range r.points {
			f := base
			f.Kind, f.Centre = Point, p
			f.Radius, f.Problem = r.attributes.radius()
			all = append(all, f)
		}
	}
	for i := range all {
		all[i].Parts = len(all)
	}
	if open != nil {
		base.Kind, base.Lines, base.Times = Line, open, r.times
		all = append(all, base)
	}
	return all
}

// boundary drops repeated corners.
func (r record) boundary(ring []geo.Point) fence.Path {
	points := make([]geo.Point, len(ring))
	for i, p := range ring {
		points[i] = geo.Point{Lat: p.Lat, Lon: geo.Wrap(p.Lon)}
	}
	points = slices.Compact(points)
	if last := len(points) - 1; last > 0 && points[0] == points[last] {
		points = points[:last]
	}
	return fence.Path{Points: points, InDegrees: r.inDegrees}
}

// Bounds returns shapes that reach as far as some features do, for a map to fit. They are no proper areas.
func Bounds(features []Feature) (shapes []geo.Shape) {
	for _, f := range features {
		points := f.Outline.Points
		for _, line := range f.Lines {
			points = slices.Concat(points, line.Points)
		}
		if f.Kind == Point {
			points = []geo.Point{f.Centre}
		}
		shape := geo.Shape{Corners: []geo.Code{}}
		for _, p := range points {
			shape.Corners = append(shape.Corners, p.Encode())
		}
		shapes = append(shapes, shape)
	}
	return shapes
}
