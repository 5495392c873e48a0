package geo

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"mcadmin/internal/planar"
)

// MaxCorners is the most that a polygon can have.
const MaxCorners = 15

// Reasons why corners are no polygon.
var (
	ErrCorners  = errors.New("a polygon needs 3 to 15 corners")
	ErrCrossing = errors.New("its edges cross or touch each other")
	ErrTooLarge = errors.New("it spans too much of the earth to have a clear inside")
)

// Shape is a polygon or an arc, in the numbers that documents hold.
type Shape struct {
	Corners []Code // nil for an arc
	Arc     Arc
}

// Arc is a sector of a circle.
type Arc struct {
	Centre   Code
	Radius   int64
	Offset   int
	Included int
}

// Reading settles the two points on which implementations of arcs disagree. The zero value is the usual one.
type Reading struct {
	RadiusInSteps bool // of 5 m, rather than in metres
	NoPlusOne     bool // the sweep is twice the included angle, without one step more
}

// Sector is an arc in metres, and in degrees clockwise from north.
type Sector struct {
	Centre               Point
	Radius, Start, Sweep float64
}

func (r Reading) units() (metres float64, extraSteps int) {
	metres, extraSteps = 1, 1
	if r.RadiusInSteps {
		metres = 5
	}
	if r.NoPlusOne {
		extraSteps = 0
	}
	return metres, extraSteps
}

// Decode says what an arc's numbers mean.
func (r Reading) Decode(a Arc) Sector {
	metres, extra := r.units()
	sweep := 2 * (a.Included + extra)
	if sweep == 0 {
		sweep = 360 // the only way to write a circle without the extra step
	}
	return Sector{Centre: a.Centre.Point(), Radius: float64(a.Radius) * metres, Start: float64(2 * a.Offset), Sweep: float64(min(sweep, 360))}
}

// Encode returns the nearest arc that a document can hold.
func (r Reading) Encode(s Sector) Arc {
	metres, extra := r.units()
	steps := min(max(int(math.Round(s.Sweep/2)), 1), 180)
	return Arc{
		Centre:   s.Centre.Encode(),
		Radius:   max(int64(math.Round(s.Radius/metres)), 1),
		Offset:   int(math.Round(compass(s.Start)/2)) % 180,
		Included: (steps - extra) % 180,
	}
}

// Polygon codes corners, in either direction, as a clockwise polygon that starts at the same corner.
// Corners that fall into one cell become one.
func Polygon(corners []Point) (Shape, error) {
	codes := make([]Code, len(corners))
	for i, p := range corners {
		codes[i] = p.Encode()
	}
	codes = slices.Compact(codes)
	if len(codes) > 1 && codes[0] == codes[len(codes)-1] {
		codes = codes[:len(codes)-1]
	}
	s := Shape{Corners: codes}
	return s.Clockwise(), s.Validate()
}

// IsArc reports whether the shape is an arc.
func (s Shape) IsArc() bool { return s.Corners == nil }

// Equal reports whether two shapes have the same numbers.
func (s Shape) Equal(other Shape) bool {
	return s.Arc == other.Arc && slices.Equal(s.Corners, other.Corners)
}

// Points returns a polygon's corners.
func (s Shape) Points() []Point {
	points := make([]Point, len(s.Corners))
	for i, c := range s.Corners {
		points[i] = c.Point()
	}
	return points
}

// Validate says why a shape encloses no clear area. Its direction does not matter.
func (s Shape) Validate() error {
	if s.IsArc() {
		return nil
	}
	if len(s.Corners) < 3 || len(s.Corners) > MaxCorners {
		return ErrCorners
	}
	switch ring, _, ok := flatten(s.Points()); {
	case !ok:
		return ErrTooLarge
	case ring.Crosses(touching):
		return ErrCrossing
	}
	return nil
}

// IsClockwise reports whether the smaller side lies to the right of the edges, as TS 23.032 wants it.
func (s Shape) IsClockwise() bool {
	ring, _, _ := flatten(s.Points())
	return ring.Area() <= 0
}

// Clockwise returns the shape, turned round if need be.
func (s Shape) Clockwise() Shape {
	if !s.IsClockwise() {
		s.Corners = slices.Clone(s.Corners)
		slices.Reverse(s.Corners[1:])
	}
	return s
}

// Outline returns points along the edge, clockwise for a valid shape, close enough to be joined by straight lines on a map.
func (s Shape) Outline(r Reading) []Point {
	corners := s.Points()
	if s.IsArc() {
		sector := r.Decode(s.Arc)
		if sector.Sweep < 360 {
			corners = append(corners, sector.Centre)
		}
		for angle := 0.0; angle <= sector.Sweep && angle < 360; angle += 2 {
			corners = append(corners, sector.Centre.Travel(sector.Start+angle, sector.Radius))
		}
	}
	var outline []Point
	for i, from := range corners {
		to := corners[(i+1)%len(corners)]
		outline = append(outline, from)
		// A geodesic bends on a map as the meridians that it passes turn.
		if pieces := min(math.Ceil(max(math.Abs(Wrap(to.Lon-from.Lon)), math.Abs(to.Lat-from.Lat)/4)*8), 128); pieces > 1 {
			bearing, length := from.To(to)
			for piece := 1.0; piece < pieces; piece++ {
				outline = append(outline, from.Travel(bearing, length*piece/pieces))
			}
		}
	}
	return outline
}

// Contains reports whether a point lies inside. A polygon means its smaller side, whichever way it runs.
func (s Shape) Contains(p Point, r Reading) bool {
	if s.IsArc() {
		sector := r.Decode(s.Arc)
		bearing, distance := sector.Centre.To(p)
		return distance <= sector.Radius && (distance < 2 || compass(bearing-sector.Start) <= sector.Sweep)
	}
	ring, plane, ok := flatten(s.Points())
	at, near := planar.Project(plane, []Point{p})
	return ok && near && ring.Encloses(at[0])
}

// Surface returns the shape's size in square metres.
func (s Shape) Surface(r Reading) float64 {
	if !s.IsArc() {
		return surface(s.Outline(r))
	}
	sector := r.Decode(s.Arc)
	sin := math.Sin(min(sector.Radius/meanRadius, math.Pi) / 2)
	return 2 * radians(sector.Sweep) * sin * sin * meanRadius * meanRadius
}

// Describe says in a few words what and where the shape is.
func (s Shape) Describe(r Reading) string {
	near := func(p Point) string { return fmt.Sprintf("%.4f, %.4f", p.Lat, p.Lon) }
	if !s.IsArc() {
		if len(s.Corners) == 0 {
			return "Polygon without corners"
		}
		return fmt.Sprintf("Polygon of %d corners, %s, at %s", len(s.Corners), FormatSurface(s.Surface(r)), near(s.Corners[0].Point()))
	}
	sector := r.Decode(s.Arc)
	if sector.Sweep >= 360 {
		return fmt.Sprintf("Circle of %s around %s", FormatLength(sector.Radius), near(sector.Centre))
	}
	end := compass(sector.Start + sector.Sweep)
	return fmt.Sprintf("Sector of %s from %.0f° to %.0f°, at %s", FormatLength(sector.Radius), sector.Start, end, near(sector.Centre))
}

// FormatLength writes metres or kilometres.
func FormatLength(metres float64) string {
	if metres < 1000 {
		return fmt.Sprintf("%.0f m", metres)
	}
	return trimZeros(metres/1000) + " km"
}

// FormatSurface writes square metres or square kilometres.
func FormatSurface(squareMetres float64) string {
	if squareMetres < 1e5 {
		return fmt.Sprintf("%.0f m²", squareMetres)
	}
	return trimZeros(squareMetres/1e6) + " km²"
}

func trimZeros(n float64) string {
	if n >= 100 {
		return fmt.Sprintf("%.0f", n)
	}
	return strings.TrimSuffix(strings.TrimRight(fmt.Sprintf("%.2f", n), "0"), ".")
}
