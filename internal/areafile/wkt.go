package areafile

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

var (
	wktStart    = regexp.MustCompile(`(?i)^"?(SRID=\d+;\s*)?(MULTI)?(POLYGON|LINESTRING|POINT|GEOMETRYCOLLECTION)\s*(Z?M?)\s*(\(|EMPTY)`)
	wktGeometry = regexp.MustCompile(`(?i)SRID=(\d+)|([a-z]+?)\s*(?:ZM|Z|M)?\s*(\([\s(]*[-+.\d](?:[-+.,\d\s()]|e[-+\d])*)`)
	wktPosition = regexp.MustCompile(`([^\s(),]+)\s+([^\s(),]+)[^(),]*`)
	wktBrackets = strings.NewReplacer("(", "[", ")", "]")
)

// parseWKT reads well-known text by respelling each geometry's coordinates as GeoJSON's.
func parseWKT(text string) (all []record, err error) {
	for _, at := range wktGeometry.FindAllStringSubmatchIndex(text, -1) {
		if at[2] >= 0 {
			if err := checkSystem("EPSG:" + text[at[2]:at[3]]); err != nil {
				return nil, err
			}
			continue
		}
		name := text[at[4]:at[5]]
		geometry, known := geometries[strings.ToLower(name)]
		if !known {
			return nil, errForeign("WKT with a " + name)
		}
		lists := wktPosition.ReplaceAllStringFunc(balanced(text[at[6]:at[7]]), jsonPosition)
		depth := geometry.depth
		if geometry.kind == Point { // each may have brackets of its own
			lists = "(" + strings.NewReplacer("(", "", ")", "").Replace(lists) + ")"
			depth = 1
		}
		coordinates, err := positions([]byte(wktBrackets.Replace(lists)), depth)
		if err != nil {
			return nil, fmt.Errorf("line %d: the WKT %s is not lists of numbers in matching brackets", 1+strings.Count(text[:at[0]], "\n"), name)
		}
		r := record{inDegrees: true}
		r.add(geometry.kind, coordinates)
		all = append(all, r)
	}
	return all, nil
}

// balanced returns a text up to the bracket that closes its first.
func balanced(text string) string {
	depth := 0
	for i, c := range text {
		if c == '(' {
			depth++
		}
		if c == ')' {
			depth--
		}
		if depth == 0 {
			return text[:i+1]
		}
	}
	return text
}

func jsonPosition(text string) string {
	numbers := strings.Fields(text)
	lon, lonErr := strconv.ParseFloat(numbers[0], 64)
	lat, latErr := strconv.ParseFloat(numbers[min(1, len(numbers)-1)], 64)
	if lonErr != nil || latErr != nil || len(numbers) > 4 {
		return "null"
	}
	return fmt.Sprintf("[%v,%v]", lon, lat)
}
