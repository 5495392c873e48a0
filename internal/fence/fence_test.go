package fence

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"mcadmin/model/geo"
)

// sites include the places where flat geometry goes wrong.
var sites = []geo.Point{{Lat: 50, Lon: 10}, {Lat: 0.001, Lon: -0.001}, {Lat: -17, Lon: 179.999}, {Lat: 78, Lon: 15}, {Lat: -33, Lon: -71}}

func logUniform(random *rand.Rand, least, most float64) float64 {
	return least * math.Pow(most/least, random.Float64())
}

// district returns a ragged boundary with up to three winding inlets, which may be narrower than the standard's grid.
func district(random *rand.Rand, radius float64) Path {
	centre, corners := sites[random.IntN(len(sites))], int(logUniform(random, 12, 900))
	ragged, waves := 0.3*random.Float64(), float64(2+random.IntN(6))
	inlets := []int{random.IntN(corners / 3), corners/3 + random.IntN(corners), 2*corners/3 + random.IntN(corners)}
	var points []geo.Point
	for i := range corners {
		step := 360 / float64(corners)
		bearing := step * float64(i)
		reach := radius * (1 + 0.25*math.Sin(waves*bearing*math.Pi/180) - ragged*random.Float64())
		points = append(points, centre.Travel(bearing, reach))
		if !slices.Contains(inlets, i) {
			continue
		}
		width := step * logUniform(random, 0.002, 0.2)
		var bank []geo.Point
		for depth := 0.9; depth > 0.1; depth -= 0.15 {
			winding := bearing + step*0.3*random.Float64()
			points = append(points, centre.Travel(winding, reach*depth))
			bank = append(bank, centre.Travel(winding+width, reach*depth))
		}
		slices.Reverse(bank)
		points = append(append(points, bank...), centre.Travel(bearing+width, reach))
	}
	if random.IntN(2) == 0 {
		slices.Reverse(points)
	}
	return Path{Points: points, InDegrees: random.IntN(2) == 0}
}

// along returns points on each edge of a line.
func along(line Path) (points []geo.Point) {
	for i, to := range line.Points[1:] {
		from := line.Points[i]
		bearing, length := from.To(to)
		for _, share := range []float64{0, 0.31, 0.5, 1} {
			if line.InDegrees {
				points = append(points, between(from, to, share))
			} else {
				points = append(points, from.Travel(bearing, share*length))
			}
		}
	}
	return points
}

func seeded(t *testing.T, cases int, check func(*testing.T, *rand.Rand)) {
	for seed := range uint64(cases) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) { check(t, rand.New(rand.NewPCG(seed, 14))) })
	}
}

func TestACoverLeavesNothingOut(t *testing.T) {
	seeded(t, 60, func(t *testing.T, random *rand.Rand) {
		radius := logUniform(random, 10, 100_000)
		boundary := district(random, radius)
		got, err := Cover(boundary)
		if err != nil || got.Shape.Validate() != nil || !got.Shape.IsClockwise() || got.LeftOut > 1e-6 {
			t.Fatalf("%+v, %v", got, err)
		}
		for _, p := range along(boundary.Closed()) {
			if !got.Shape.Contains(p, geo.Reading{}) {
				t.Fatalf("%v is left out", p)
			}
		}
		if radius > 200 && got.Added > 0.65 {
			t.Errorf("%.0f%% is added", 100*got.Added)
		}
	})
}

// holds is a plain test in degrees that shares no code with the geometry under test.
func holds(ring []geo.Point, p geo.Point) (inside bool) {
	for i, a := range ring {
		b := ring[(i+1)%len(ring)]
		if (a.Lat > p.Lat) != (b.Lat > p.Lat) && geo.Wrap(p.Lon-a.Lon) < (p.Lat-a.Lat)/(b.Lat-a.Lat)*geo.Wrap(b.Lon-a.Lon) {
			inside = !inside
		}
	}
	return inside
}

func TestSimplifyingLeavesLittleOutAndSaysHowMuch(t *testing.T) {
	seeded(t, 12, func(t *testing.T, random *rand.Rand) {
		radius := logUniform(random, 300, 10_000)
		boundary := district(random, radius)
		got, err := Fit(boundary)
		if err != nil || len(got.Shape.Corners) < 14 || got.LeftOut >= 0.02 || got.Added > 0.4 {
			t.Fatalf("%d corners: %+v, %v", len(got.Shape.Corners), got, err)
		}
		const samples = 12_000
		var inside, leftOut, added float64
		corners := got.Shape.Points()
		for i := range samples { // a sunflower's seeds lie evenly
			p := boundary.Points[0].Travel(137.507764*float64(i), 3*radius*math.Sqrt(float64(i)/samples))
			wanted, stored := holds(boundary.Points, p), holds(corners, p)
			switch {
			case wanted && !stored:
				leftOut++
			case stored && !wanted:
				added++
			}
			if wanted {
				inside++
			}
		}
		if math.Abs(leftOut/inside-got.LeftOut) > 0.012 || math.Abs(added/inside-got.Added) > 0.03 {
			t.Errorf("counted %.3f left out and %.3f added, but it says %.3f and %.3f", leftOut/inside, added/inside, got.LeftOut, got.Added)
		}
	})
}

func TestCornersOnStraightEdgesAreNoCorners(t *testing.T) {
	square := Path{Points: []geo.Point{{Lat: 50, Lon: 10}, {Lat: 50, Lon: 10.004}, {Lat: 50.004, Lon: 10.004}, {Lat: 50.004, Lon: 10}}}
	var dense []geo.Point
	for i, from := range square.Points {
		dense = appendPieces(dense, from, square.Points[(i+1)%4], 30)
	}
	if got, err := Fit(Path{Points: slices.Concat(dense[7:], dense[:7])}); err != nil || len(got.Shape.Corners) != 4 || got.Deviation > 2 {
		t.Errorf("%+v, %v", got, err)
	}
}

// railway wanders gently or wildly, and may stand still, turn right back and cross itself.
func railway(random *rand.Rand) Path {
	points := []geo.Point{sites[random.IntN(len(sites))]}
	bearing, wander, stride := 360*random.Float64(), logUniform(random, 2, 200), logUniform(random, 3, 5000)
	for range 1 + random.IntN(80) {
		bearing += wander * (2*random.Float64() - 1)
		next := points[len(points)-1].Travel(bearing, 2*stride*random.Float64())
		if random.IntN(25) == 0 {
			next = points[max(len(points)-1-random.IntN(2), 0)]
		}
		points = append(points, next)
	}
	return Path{Points: points, InDegrees: random.IntN(2) == 0}
}

func TestACorridorHoldsItsLineAtItsFullWidth(t *testing.T) {
	seeded(t, 120, func(t *testing.T, random *rand.Rand) {
		line, width := railway(random), logUniform(random, 1, 5000)
		shapes, err := Corridor(width, line)
		if err != nil {
			t.Fatal(err)
		}
		for _, shape := range shapes {
			if shape.Validate() != nil || !shape.IsClockwise() {
				t.Fatalf("%v", shape)
			}
		}
		last := 0
		for _, p := range along(line) {
			for _, q := range []geo.Point{p, p.Travel(360*random.Float64(), width/2)} {
				if !shapes[last].Contains(q, geo.Reading{}) {
					last = slices.IndexFunc(shapes, func(s geo.Shape) bool { return s.Contains(q, geo.Reading{}) })
				}
				if last < 0 {
					t.Fatalf("%v is outside a corridor of %.0f m", q, width)
				}
			}
		}
	})
}

func TestACorridorIsLittleWiderThanAsked(t *testing.T) {
	var bend Path
	for i := range 500 {
		bend.Points = append(bend.Points, sites[0].Travel(0.36*float64(i), 8000))
	}
	shapes, err := Corridor(100, bend)
	if err != nil || len(shapes) < 2 || len(shapes) > 6 {
		t.Fatalf("%d polygons, %v", len(shapes), err)
	}
	for bearing := 0.0; bearing < 180; bearing++ {
		for _, p := range []geo.Point{sites[0].Travel(bearing, 8075), sites[0].Travel(bearing, 7925)} {
			if slices.ContainsFunc(shapes, func(s geo.Shape) bool { return s.Contains(p, geo.Reading{}) }) {
				t.Fatalf("%v is 75 m from the line, and inside", p)
			}
		}
	}
}

func BenchmarkSimplify(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 14))
	var coast Path
	for i := range 100_000 {
		bearing := 0.0036 * float64(i)
		coast.Points = append(coast.Points, sites[0].Travel(bearing, 20_000+4000*math.Sin(bearing/9)+900*math.Sin(bearing)+50*random.Float64()))
	}
	for b.Loop() {
		if _, err := Fit(coast); err != nil {
			b.Fatal(err)
		}
	}
}
