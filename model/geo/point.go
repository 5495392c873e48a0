// Package geo is the geometry of geofences: the coding of TS 23.032, distances
// on WGS 84, and coordinates as people type them.
package geo

import (
	"fmt"
	"math"
)

// Point is a place in degrees, north and east being positive.
type Point struct{ Lat, Lon float64 }

// Code is a point as documents hold it: two 24-bit numbers.
type Code struct{ Lat, Lon uint32 }

const (
	half  = 1 << 23
	whole = 1 << 24
)

// Encode returns the code of the cell that the point lies in.
func (p Point) Encode() Code {
	lat := uint32(min(math.Floor(math.Abs(p.Lat)*half/90), half-1))
	if p.Lat < 0 {
		lat += half
	}
	return Code{Lat: lat, Lon: uint32(int64(math.Floor(p.Lon*whole/360)) & (whole - 1))}
}

// Point returns the middle of the cell, so that encoding it again gives the same code.
func (c Code) Point() Point {
	lat := (float64(c.Lat%half) + 0.5) * 90 / half
	if c.Lat >= half {
		lat = -lat
	}
	return Point{Lat: lat, Lon: Wrap((float64(c.Lon) + 0.5) * 360 / whole)}
}

// Wrap brings a longitude, or a difference of two, into -180 to 180.
func Wrap(degrees float64) float64 { return math.Remainder(degrees, 360) }

// String writes decimal degrees, precisely enough to give the same code when read.
func (p Point) String() string { return fmt.Sprintf("%.6f, %.6f", p.Lat, p.Lon) }

func radians(degrees float64) float64 { return degrees * math.Pi / 180 }

func degrees(radians float64) float64 { return radians * 180 / math.Pi }

// compass brings a direction into 0 to 360.
func compass(degrees float64) float64 { return math.Mod(math.Mod(degrees, 360)+360, 360) }
