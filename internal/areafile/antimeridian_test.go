package areafile

import (
	"testing"

	"mcadmin/model/geo"
)

func TestPartsThatWereCutAtTheAntimeridianAreJoined(t *testing.T) {
	const (
		west         = `[[[179.8,-17],[180,-17],[180,-16.7],[179.8,-16.7],[179.8,-17]]]`
		east         = `[[[-180,-17],[-179.8,-17],[-179.8,-16.7],[-180,-16.7],[-180,-17]]]`
		eastReversed = `[[[-180,-17],[-180,-16.7],[-179.8,-16.7],[-179.8,-17],[-180,-17]]]`
		islet        = `[[[-180,-18],[-179.8,-18],[-179.8,-17.7],[-180,-17.7],[-180,-18]]]`
		bay          = `[[[179.7,-18],[180,-18],[180,-17.7],[179.9,-17.3],[180,-17],[180,-16.7],[179.7,-16.7],[179.7,-18]]]`
	)
	for _, c := range []struct {
		name, polygons string
		areas, corners int
	}{
		{"two halves", west + "," + east, 1, 6},
		{"halves that run opposite ways", west + "," + eastReversed, 1, 6},
		{"halves and an islet", west + "," + islet + "," + east, 2, 6},
		{"two headlands", east + "," + islet + "," + bay, 1, 11},
	} {
		features, err := Parse([]byte(feature("", "MultiPolygon", "["+c.polygons+"]")))
		if err != nil || len(features) != c.areas || len(features[0].Outline.Points) != c.corners {
			t.Fatalf("%s: %+v, %v", c.name, features, err)
		}
		got, err := features[0].Make(Options{})
		if err != nil {
			t.Fatalf("%s: %v", c.name, err)
		}
		for _, lon := range []float64{179.85, -179.85} {
			if !got.Areas[0].Shape.Contains(geo.Point{Lat: -16.85, Lon: lon}, geo.Reading{}) {
				t.Errorf("%s: longitude %v is outside", c.name, lon)
			}
		}
	}
}
