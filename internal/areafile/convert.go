package areafile

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"mcadmin/internal/fence"
	"mcadmin/model"
	"mcadmin/model/geo"
)

// Options say which features of a file are wanted, and how areas are made of them. Errors name them by their flags.
type Options struct {
	Reading geo.Reading
	// Feature is a name, a place in the list, or KEY=VALUE for any attribute.
	Feature  string
	AllParts bool
	// Outline fills holes in, and closes an open line.
	Outline bool
	// Corridor is the full width along a line, and Radius that of a circle round a point, in metres.
	Corridor, Radius float64
	// Circle stores a round boundary as an arc.
	Circle          bool
	LeaveNothingOut bool
}

// Made is what one feature has become.
type Made struct {
	Name  string
	Areas []model.Area
	// Notes are sentences on how the areas differ from the feature.
	Notes []string
	// Round says that the feature is a circle drawn with corners.
	Round bool
}

// Areas returns those of all the features.
func Areas(made []Made) (areas []model.Area) {
	for _, m := range made {
		areas = append(areas, m.Areas...)
	}
	return areas
}

// Import makes areas of the features in a file that some options ask for.
func Import(name string, options Options) ([]Made, error) {
	features, err := Read(name)
	if err != nil {
		return nil, err
	}
	if features, err = Choose(features, options); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	made, err := MakeAll(features, options)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return made, nil
}

// MakeAll makes areas of several features. One that is too small for the standard's grid gets a note instead.
func MakeAll(features []Feature, options Options) (all []Made, err error) {
	total := 0
	for _, f := range features {
		made, err := f.Make(options)
		if errors.Is(err, errSpeck) && len(features) > 1 {
			made.note("Left out, since %v.", err)
		} else if err != nil {
			return nil, fmt.Errorf("%s: %w", f.Name, err)
		}
		total += len(made.Areas)
		if total > fence.MostPolygons {
			return nil, fmt.Errorf("together they are more than the limit of %d areas at a time", fence.MostPolygons)
		}
		all = append(all, made)
	}
	if total == 0 {
		return nil, errSpeck
	}
	return all, nil
}

var errSpeck = errors.New("it is too small for the standard's grid of about 2 m")

func (m *Made) note(format string, args ...any) {
	m.Notes = append(m.Notes, fmt.Sprintf(format, args...))
}

func (m *Made) add(shapes ...geo.Shape) {
	for _, shape := range shapes {
		m.Areas = append(m.Areas, model.Area{Shape: shape})
	}
}

// Make makes areas of a feature.
func (f Feature) Make(options Options) (made Made, err error) {
	made.Name = f.Name
	switch {
	case f.Problem != nil:
		err = f.Problem
	case options.Corridor != 0:
		err = f.makeCorridor(&made, options.Corridor)
	case f.Kind == Point:
		err = f.makeCircle(&made, options)
	case options.Radius != 0:
		err = errors.New("it is no point, so --radius does not apply")
	case f.Kind == Line && options.Outline && len(f.Lines) == 1:
		points := f.Lines[0].Points
		f.Outline, f.Gap = f.Lines[0], distance(points[0], points[len(points)-1])
		err = f.makePolygon(&made, options)
	case f.Kind == Line:
		err = fmt.Errorf("it is an open line of %s, which is no area; make a corridor along it with --corridor METRES",
			geo.FormatLength(f.length()))
	default:
		err = f.makePolygon(&made, options)
	}
	for i := 0; f.extras != nil && i < len(made.Areas); i++ {
		made.Areas[i].Speed, made.Areas[i].Heading = f.extras.Speed, f.extras.Heading
	}
	return made, err
}

func (f Feature) makeCorridor(made *Made, width float64) error {
	if f.Lines == nil {
		return errors.New("it is no line, so --corridor does not apply")
	}
	shapes, err := fence.Corridor(width, f.Lines...)
	made.add(shapes...)
	as := "one polygon"
	if len(shapes) > 1 {
		as = fmt.Sprint(len(shapes), " overlapping polygons")
	}
	made.note("A corridor %s wide along %s, as %s.", geo.FormatLength(width), geo.FormatLength(f.length()), as)
	return err
}

// MostRadius is the largest circle's, in metres.
const MostRadius = 10_000_000

// circle returns a full arc. One that must leave nothing out has its radius rounded up.
func circle(centre geo.Point, radius float64, options Options) geo.Shape {
	arc := options.Reading.Encode(geo.Sector{Centre: centre, Radius: radius, Sweep: 360})
	for options.LeaveNothingOut && options.Reading.Decode(arc).Radius < radius+distance(centre, arc.Centre.Point()) {
		arc.Radius++
	}
	return geo.Shape{Arc: arc}
}

func (f Feature) makeCircle(made *Made, options Options) error {
	radius := cmp.Or(options.Radius, f.Radius)
	switch {
	case radius == 0:
		return errors.New("it is a point, which is no area; make a circle round it with --radius METRES")
	case radius < 1 || radius > MostRadius || math.IsNaN(radius):
		return fmt.Errorf("a circle's radius is 1 m to %s", geo.FormatLength(MostRadius))
	}
	made.add(circle(f.Centre, radius, options))
	return nil
}

func (f Feature) makePolygon(made *Made, options Options) error {
	if f.Holes != nil && !options.Outline {
		return fmt.Errorf("it has %s, which a geofence cannot have; --outline takes the outline, and fills in %s", f.holes(), f.filled())
	}
	if f.Holes != nil {
		made.note("It has %s, so the outline is taken, which fills in %s.", f.holes(), f.filled())
	}
	if f.Gap >= 0.5 {
		made.note("The line's ends, %s apart, are joined.", geo.FormatLength(f.Gap))
	}
	if f.extras != nil {
		if arc, ok := f.extras.arc(f.Outline.Points, options.Reading); ok {
			made.add(arc)
			return nil
		}
	}
	var round fence.Round
	round, made.Round = fence.AsCircle(f.Outline)
	switch {
	case options.Circle && !made.Round:
		return errors.New("it is not round, so --circle does not apply")
	case options.Circle && options.LeaveNothingOut:
		made.add(circle(round.Centre, round.Reach, options))
		made.note("The circle holds all of its %d corners.", len(f.Outline.Points))
		return nil
	case options.Circle:
		made.add(circle(round.Centre, round.Radius, options))
		made.note("The circle stands for %d corners; the greatest deviation is %s.", len(f.Outline.Points), geo.FormatLength(round.Deviation))
		return nil
	}
	return f.fit(made, options.LeaveNothingOut)
}

func (f Feature) fit(made *Made, leaveNothingOut bool) error {
	fit := fence.Fit
	if leaveNothingOut {
		fit = fence.Cover
	}
	fitted, err := fit(f.Outline)
	if err != nil && len(f.Outline.Points) > 2 && f.Outline.Length() < 10 {
		return errSpeck
	}
	if err != nil {
		return fmt.Errorf("it is no proper area: %w", err)
	}
	made.add(fitted.Shape)
	corners, deviation := len(f.Outline.Points), geo.FormatLength(fitted.Deviation)
	switch {
	case fitted.Method == fence.Exact:
		return nil
	case fitted.Method == fence.Subdivided:
		made.note("Its long edges are straight in degrees, and a radio's are not, so it has %d corners for the file's %d; "+
			"the greatest deviation is %s.", len(fitted.Shape.Corners), corners, deviation)
	case corners > len(fitted.Shape.Corners):
		made.note("Simplified from %d corners; the greatest deviation is %s.", corners, deviation)
	case leaveNothingOut:
		made.note("Widened to leave nothing out; the greatest deviation is %s.", deviation)
	default:
		made.note("Redrawn, since edges crossed or touched; the greatest deviation is %s.", deviation)
	}
	made.note("Of its area, %s is left out and %s is added.", percent(fitted.LeftOut), percent(fitted.Added))
	return nil
}

func (f Feature) holes() string {
	if len(f.Holes) == 1 {
		return "a hole"
	}
	return fmt.Sprint(len(f.Holes), " holes")
}

// filled says how much lies in the holes.
func (f Feature) filled() string {
	var surface float64
	for _, hole := range f.Holes {
		surface += hole.Surface()
	}
	return fmt.Sprintf("%s (%s of the whole)", geo.FormatSurface(surface), percent(surface/max(f.Outline.Surface(), surface, 1)))
}

// percent writes 0% only for nothing at all.
func percent(share float64) string {
	switch {
	case share < 1e-9:
		return "0%"
	case share < 0.001:
		return "under 0.1%"
	}
	return fmt.Sprintf("%.1f%%", 100*share)
}
