// Package assets holds the icon and the base map. README.md gives the origin and licence of each.
package assets

import (
	"bytes"
	"compress/gzip"
	_ "embed" // for the map
	"encoding/binary"
	"io"
	"strconv"
	"strings"

	"mcadmin/model/geo"
)

var (
	//go:embed map-50m.gz
	coarse []byte
	//go:embed map-10m.gz
	fine []byte
	//go:embed places.gz
	places []byte
)

// MapCredit is the line to show with the base map.
const MapCredit = "Made with Natural Earth"

func unzip(packed []byte) []byte {
	reader, err := gzip.NewReader(bytes.NewReader(packed))
	if err == nil {
		packed, err = io.ReadAll(reader)
	}
	if err != nil {
		panic(err) // the data is part of the program
	}
	return packed
}

// Outlines unpacks the rings of the land and the lines of the borders, at 1:10 million or else at 1:50 million.
func Outlines(detailed bool) (land, borders [][]geo.Point) {
	packed := coarse
	if detailed {
		packed = fine
	}
	data := unzip(packed)
	next := func() float64 {
		n, size := binary.Varint(data)
		data = data[size:]
		return float64(n)
	}
	scale, origin := geo.Point{Lon: next() / 1e12, Lat: next() / 1e12}, geo.Point{Lon: next() / 1e12, Lat: next() / 1e12}
	lines := func() [][]geo.Point {
		all := make([][]geo.Point, int(next()))
		for i := range all {
			at := origin
			all[i] = make([]geo.Point, int(next()))
			for j := range all[i] {
				at = geo.Point{Lon: at.Lon + next()*scale.Lon, Lat: at.Lat + next()*scale.Lat}
				all[i][j] = at
			}
		}
		return all
	}
	land = lines()
	return land, lines()
}

// Place is a town or city.
type Place struct {
	Name, Country string
	Point         geo.Point
}

// Places unpacks the places, the most populous first.
func Places() (all []Place) {
	for line := range strings.Lines(string(unzip(places))) {
		parts := strings.Split(strings.TrimSpace(line), "\t")
		lat, _ := strconv.ParseFloat(parts[2], 64)
		lon, _ := strconv.ParseFloat(parts[3], 64)
		all = append(all, Place{parts[0], parts[1], geo.Point{Lat: lat, Lon: lon}})
	}
	return all
}
