package geo

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os/exec"
	"strings"
	"testing"

	"mcadmin/internal/testkit/reference"
)

func TestCoding(t *testing.T) {
	for p, want := range map[Point]Code{
		{48.8583, 2.2945}: {4553923, 106931}, {-33.8568, 151.2153}: {11544290, 7047143}, {40.6892, -74.0445}: {3792508, 13326492}, {90, 180}: {8388607, 8388608},
	} {
		if got := p.Encode(); got != want {
			t.Errorf("%v is coded as %v, want %v", p, got, want)
		}
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		c := Code{random.Uint32N(whole), random.Uint32N(whole)}
		typed, err := ParsePoint(c.Point().String())
		if c.Point().Encode() != c || err != nil || typed.Encode() != c {
			t.Fatalf("%v does not come back through %v: %v", c, c.Point(), err)
		}
	}
}

func geographicLib(t *testing.T, tool, input string, args ...string) *strings.Reader {
	cmd := exec.Command(reference.Tool(t, tool), args...)
	cmd.Stdin = strings.NewReader(input)
	out, err := cmd.Output()
	if err != nil {
		t.Fatal(err)
	}
	return strings.NewReader(string(out))
}

func TestArcsAgreeWithGeodSolve(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	var input strings.Builder
	var sectors []Sector
	for range 500 {
		s := Sector{Centre: Point{random.Float64()*178 - 89, random.Float64()*360 - 180}, Radius: math.Pow(10, 1+5*random.Float64()), Start: 360 * random.Float64(), Sweep: 90}
		s = Reading{}.Decode(Reading{}.Encode(s))
		sectors = append(sectors, s)
		fmt.Fprintf(&input, "%.12f %.12f %f %f\n", s.Centre.Lat, s.Centre.Lon, s.Start, s.Radius)
	}
	answers, worst := geographicLib(t, "GeodSolve", input.String(), "-p", "9"), 0.0
	for _, s := range sectors {
		var want Point
		var heading float64
		if _, err := fmt.Fscan(answers, &want.Lat, &want.Lon, &heading); err != nil {
			t.Fatal(err)
		}
		got := s.Centre.Travel(s.Start, s.Radius)
		_, back := s.Centre.To(want)
		worst = max(worst, math.Abs(back-s.Radius), 111700*math.Hypot(got.Lat-want.Lat, Wrap(got.Lon-want.Lon)*math.Cos(radians(got.Lat))))
	}
	t.Logf("worst difference: %.5f m", worst)
	if worst > 0.01 {
		t.Fail()
	}
}

func TestSurfaceAgreesWithPlanimeter(t *testing.T) {
	for _, corners := range [][]Point{{{50, 8}, {50.01, 8}, {50.01, 8.02}}, {{-16, 179}, {-16, -179}, {-18, -179}, {-18, 179}}, {{85, 0}, {85, 120}, {85, -120}}} {
		s, err := Polygon(corners)
		if err != nil {
			t.Fatal(err)
		}
		input := ""
		for _, p := range s.Points() {
			input += fmt.Sprintf("%.10f %.10f\n", p.Lat, p.Lon)
		}
		var count, perimeter, area float64
		if _, err := fmt.Fscan(geographicLib(t, "Planimeter", input), &count, &perimeter, &area); err != nil {
			t.Fatal(err)
		}
		if got := s.Surface(Reading{}); area > 0 || math.Abs(got/-area-1) > 1e-4 { // negative means clockwise
			t.Errorf("%v: %f, want %f", corners, got, area)
		}
	}
}

func TestContains(t *testing.T) {
	polar, _ := Polygon([]Point{{85, 0}, {85, 120}, {85, -120}})
	tower := Point{48.8583, 2.2945}
	sector := Shape{Arc: Arc{tower.Encode(), 500, 170, 44}}
	for i, c := range []struct {
		shape   Shape
		reading Reading
		point   Point
		inside  bool
	}{
		{polar, Reading{}, Point{90, 0}, true}, {polar, Reading{}, Point{86, 60}, false}, {polar, Reading{}, Point{-90, 0}, false},
		{sector, Reading{}, tower.Travel(0, 490), true}, {sector, Reading{}, tower.Travel(0, 510), false},
		{sector, Reading{}, tower.Travel(69, 400), true}, {sector, Reading{}, tower.Travel(335, 400), false},
		{sector, Reading{NoPlusOne: true}, tower.Travel(69, 400), false}, {sector, Reading{RadiusInSteps: true}, tower.Travel(0, 2400), true},
	} {
		if c.shape.Contains(c.point, c.reading) != c.inside {
			t.Errorf("case %d", i)
		}
	}
}

func TestPolygonRefusals(t *testing.T) {
	for _, c := range []struct {
		want    error
		corners []Point
	}{
		{ErrCorners, []Point{{1, 1}, {2, 2}, {1, 1}}},
		{ErrCrossing, []Point{{0, 0}, {1, 1}, {0, 1}, {1, 0}}},
		{ErrCrossing, []Point{{1, 5}, {2, 5}, {3, 5}}},
		{ErrTooLarge, []Point{{0, 0}, {1, 120}, {1, -120}}},
	} {
		if _, err := Polygon(c.corners); !errors.Is(err, c.want) {
			t.Errorf("%v: %v", c.corners, err)
		}
	}
}

func TestSimplify(t *testing.T) {
	var circle []Point
	for bearing := range 360 {
		circle = append(circle, Point{60, 179.99}.Travel(float64(-bearing), 5000))
	}
	s, deviation, err := Simplify(circle)
	sagitta := 5000 * (1 - math.Cos(radians(22.5))) // the widest gap left spans 45°
	if err != nil || len(s.Corners) != MaxCorners || !s.IsClockwise() || math.Abs(deviation-sagitta) > 25 {
		t.Errorf("%d corners, %f m, %v", len(s.Corners), deviation, err)
	}
}

var typedPoints = map[string]Point{
	"48.8583, 2.2945": {48.8583, 2.2945}, "48.8583,2.2945": {48.8583, 2.2945}, "48,8583 2,2945": {48.8583, 2.2945}, "48,8583; -2,2945": {48.8583, -2.2945},
	"48,5, 2,25": {48.5, 2.25}, "(−33.5, 151.25)": {-33.5, 151.25}, `48°30'00"N 2°15'00"W`: {48.5, -2.25}, "S 33 30 E 151 15": {-33.5, 151.25},
	"2°15′E 48°30′N": {48.5, 2.25}, "48.5N2.25E": {48.5, 2.25}, "48° 30.6' N, 2° 15' E": {48.51, 2.25}, "48,2": {48, 2},
	"https://maps.example.org/@48.5,2.25,17z": {48.5, 2.25}, "https://maps.example.org/#map=12/48.5/-2.25": {48.5, -2.25},
}

func TestParsePoint(t *testing.T) {
	for text, want := range typedPoints {
		if got, err := ParsePoint(text); err != nil || math.Abs(got.Lat-want.Lat)+math.Abs(got.Lon-want.Lon) > 1e-9 {
			t.Errorf("%q is %v, %v", text, got, err)
		}
	}
	for _, text := range []string{"", "48.5", "91, 0", "0, 181", "48,5,2", "48°61'N 2E", "-48N 2E", "48N 2S", "NaN, 1", "48 30 2"} {
		if got, err := ParsePoint(text); err == nil {
			t.Errorf("%q was read as %v", text, got)
		}
	}
}

func FuzzParsePoint(f *testing.F) {
	for text := range typedPoints {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if p, err := ParsePoint(text); err == nil && (math.Abs(p.Lat) > 90 || math.Abs(p.Lon) > 180 || math.IsNaN(p.Lat+p.Lon)) {
			t.Errorf("%q is %v", text, p)
		}
	})
}
