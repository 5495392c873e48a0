package geo

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// Axis is latitude or longitude.
type Axis struct {
	name    string
	letters string // positive, then negative
	limit   float64
}

// The two axes.
var (
	Latitude  = Axis{"latitude", "NS", 90}
	Longitude = Axis{"longitude", "EW", 180}
)

const number = `(\d+(?:[.,]\d+)?|\.\d+)`

var (
	marks = strings.NewReplacer("−", "-", "–", "-", "º", "°", "˚", "°", "′", "'", "’", "'", "″", `"`, "”", `"`, "''", `"`, "\u00a0", " ", "\ufeff", "", "\u200e", "", "(", "", ")", "")
	angle = regexp.MustCompile(`^([NSEW]?)\s*([+-]?)` + number + `\s*°?(?:(?:\b|[\s:]+|°\s*)` + number + `\s*'?(?:(?:\b|[\s:]+|'\s*)` + number + `\s*"?)?)?\s*([NSEW]?)$`)
	links = regexp.MustCompile(`(?:@|geo:|[?&](?:q|ll|query)=|#map=\d+/)(-?\d+(?:\.\d+)?)(?:,|/|%2C)(-?\d+(?:\.\d+)?)`)
)

// Parse reads decimal degrees, or degrees, minutes and seconds, with a sign or a compass letter.
func (a Axis) Parse(text string) (float64, error) {
	m := angle.FindStringSubmatch(strings.ToUpper(strings.TrimSpace(marks.Replace(text))))
	if m == nil || m[1] != "" && m[6] != "" || m[2] != "" && m[1]+m[6] != "" {
		return 0, fmt.Errorf("%q is no %s: write it as 48.8583 or 48°51'30\" %c", text, a.name, a.letters[0])
	}
	letter := m[1] + m[6]
	if !strings.Contains(a.letters, letter) {
		return 0, fmt.Errorf("a %s takes %c or %c, not %s", a.name, a.letters[0], a.letters[1], letter)
	}
	value := 0.0
	for i, part := range m[3:6] {
		n, _ := strconv.ParseFloat(strings.Replace(part, ",", ".", 1), 64)
		if i > 0 && part != "" && (n >= 60 || strings.ContainsAny(m[2+i], ".,")) {
			return 0, fmt.Errorf("%q is no %s: minutes and seconds are below 60, and only the last number has decimals", text, a.name)
		}
		value += n / math.Pow(60, float64(i))
	}
	if value > a.limit {
		return 0, fmt.Errorf("a %s lies between -%.0f and %.0f, and %q does not", a.name, a.limit, a.limit, text)
	}
	if m[2] == "-" || letter == a.letters[1:] {
		value = -value
	}
	return value, nil
}

// ParsePoint reads a latitude and a longitude, or the link of a web map. Text that could be split in two ways is refused.
func ParsePoint(text string) (Point, error) {
	if m := links.FindStringSubmatch(text); m != nil {
		text = m[1] + " ; " + m[2]
	}
	text = strings.TrimSpace(marks.Replace(text))
	if len(text) > 120 {
		return Point{}, errors.New("that is too long to be a position")
	}
	for _, separator := range []string{";", "\t", "/", ", ", " ", ",", ""} {
		var found []Point
		for at := 1; at < len(text); at++ {
			if !strings.HasPrefix(text[at:], separator) || separator == "" && !strings.ContainsAny(text[at-1:at+1], "NSEWnsew") {
				continue
			}
			if p, ok := pair(text[:at], text[at+len(separator):]); ok && (found == nil || found[0] != p) {
				found = append(found, p)
			}
		}
		if len(found) == 1 {
			return found[0], nil
		} else if found != nil {
			break
		}
	}
	return Point{}, fmt.Errorf("%q is no position: write the latitude, then the longitude, as in 48.8583, 2.2945", text)
}

func pair(first, second string) (Point, bool) {
	if strings.ContainsAny(first, "EWew") && strings.ContainsAny(second, "NSns") {
		first, second = second, first
	}
	lat, latErr := Latitude.Parse(first)
	lon, lonErr := Longitude.Parse(second)
	return Point{lat, lon}, latErr == nil && lonErr == nil
}
