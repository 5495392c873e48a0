package cli

import (
	"slices"
	"strings"
	"testing"

	"mcadmin/internal/testkit/reference"
	"mcadmin/model"
)

const importArea = "area import G permitted-geographic-area ../areafile/testdata/"

func TestBoundariesAsTheyReallyCome(t *testing.T) {
	s := newSession(t)
	s.run("new group sip:fire-west@example.org", 0, "")
	var written [][]byte
	for _, c := range []struct {
		arguments string
		areas     int // 0 if it is refused
		says      string
	}{
		{"simplify-canal-1.geojson", 1, "Polygon of 15 corners"},
		{"simplify-canal-1.geojson --leave-nothing-out", 1, " 0% is left out"},
		{"long-edges.geojson", 1, "15 corners for the file's 4"},
		{"open-track.gpx", 0, "--corridor METRES"},
		{"line-rail.geojson", 0, "--corridor METRES"},
		{"open-track.gpx --corridor 200", 2, "200 m wide"},
		{"line-rail.geojson --corridor 200", 2, "2 overlapping polygons"},
		{"line-almost-closed.kml", 1, "Polygon of 4 corners"},
		{"kml-declared-sjis.kml", 1, "北の消防区: Polygon of 4 corners"},
		{"kml-unbound-xsi.kml", 1, "Depot: Polygon of 4 corners"},
		{"kmz-layers.kmz", 1, "District 1: Polygon of 4 corners"},
		{"crs-gda2020.geojson", 1, "Polygon of 4 corners"},
		{"kmz-two-files.kmz", 0, "Station yard: 7975 m², 4 corners\n  #2  District 1"},
		{"hole-enclave.kml", 0, "--outline takes the outline, and fills in 0.2 km² (0.3% of the whole)"},
		{"hole-tiny.geojson --outline", 1, "fills in 3 m²"},
		{"parts-islands.geojson", 0, "Harbour (part 2): 7.17 km²"},
		{"parts-islands.geojson --feature 2", 1, "Harbour (part 2)"},
		{"parts-islands.geojson --all-parts", 3, ""},
		{"parts-islands.kml --all-parts", 2, ""},
		{"names-attribute.geojson --feature 1", 1, "50.0000, 11.0000"},
		{"names-attribute.geojson --feature 2", 0, "2 has 2 parts"},
		{"names-attribute.geojson --feature 2 --all-parts", 2, ""},
		{"names-number.geojson --feature 1", 1, "50.0000, 11.0000"},
		{"circle-point.geojson", 1, "Circle of 500 m"},
		{"circle-polygon.geojson", 1, "--circle stores it as an arc"},
		{"circle-polygon.geojson --circle", 1, "Circle of 5 km"},
		{"other-esri.json", 1, "Depot: Polygon of 4 corners"},
		{"other-shapefile.zip", 1, "Depot: Polygon of 4 corners"},
		{"other-wkt.txt", 1, "Polygon of 4 corners"},
	} {
		if c.areas == 0 {
			s.run(importArea+c.arguments, 1, c.says)
			continue
		}
		s.run(importArea+c.arguments, 0, c.says)
		text := []byte(s.run("cat G", 0, ""))
		doc, err := model.Parse(text)
		if err != nil || len(doc.Areas(doc.Table().Root())) != c.areas {
			t.Fatalf("%s: want %d areas in %s, %v", c.arguments, c.areas, text, err)
		}
		written = append(written, text)
		s.run("undo", 0, "") // all of them are one step
	}
	s.run(importArea+"line-rail.geojson --corridor 0", 2, "1 to 100000")
	t.Run("xmllint", func(t *testing.T) {
		if complaints := strings.Join(reference.Validate(t, 18, written...), ""); complaints != "" {
			t.Error(complaints)
		}
	})
}

func TestATrackIsReplayed(t *testing.T) {
	const alias = "area import U FunctionalAliasList/entry[sip:port@x]/"
	s := newSession(t)
	s.run("new profile "+exampleID+" --name Engine", 0, "")
	s.run("new group sip:fire-west@example.org --name West", 0, "")
	s.write("yard.geojson", `{"type":"Feature","properties":{"mcadmin":{"speed":{"Min":0,"Max":50}}},
		"geometry":{"type":"Polygon","coordinates":[[[10,50.01],[10.01,50.01],[10.01,50.02],[10,50.02]]]}}`)
	s.run(alias+"LocationCriteriaForActivation/EnterSpecificArea DIR/yard.geojson", 0, "")
	s.run(alias+"LocationCriteriaForDeactivation/ExitSpecificArea DIR/yard.geojson", 0, "")
	// North at 40 km/h and back at 100, with no point inside the yard.
	s.write("run.gpx", `<gpx><trk><trkseg><trkpt lat="50" lon="10.005"><time>2026-03-01T08:00:00Z</time></trkpt>
		<trkpt lat="50.03" lon="10.005"><time>2026-03-01T08:05:00Z</time></trkpt>
		<trkpt lat="50" lon="10.005"><time>2026-03-01T08:07:00Z</time></trkpt></trkseg></trk></gpx>`)
	want := `1.11 km, 08:01:40 UTC Entering activates sip:port@x applies: at 0 to 50 km/h Engine
		2.22 km, 08:03:20 UTC Leaving deactivates sip:port@x applies: at 0 to 50 km/h Engine
		4.45 km, 08:05:40 UTC Entering activates sip:port@x does not apply: only at 0 to 50 km/h Engine
		5.56 km, 08:06:20 UTC Leaving deactivates sip:port@x does not apply: only at 0 to 50 km/h Engine`
	if got := s.run("area replay DIR/run.gpx", 0, ""); !slices.Equal(strings.Fields(got), strings.Fields(want)) {
		t.Error(got)
	}
	s.run("area replay DIR/run.gpx G", 0, "Nothing switches")
	s.run("area replay DIR/yard.geojson", 1, "no track")

	const railway = "../areafile/testdata/open-track.gpx"
	s.run(importArea+"open-track.gpx --corridor 100", 0, "2 overlapping")
	if got := s.run("area replay "+railway+" G", 0, "Entering the area of West"); strings.Count(got, "\n") != 1 {
		t.Errorf("the seam of a group's corridor changes nothing:\n%s", got)
	}
	s.run(alias+"LocationCriteriaForDeactivation/ExitSpecificArea "+railway+" --corridor 100", 0, "")
	s.run("area replay "+railway+" U --json", 0, `"seam": true`)
}
