package areafile

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// attributes are a record's values by their names, in lower case.
type attributes map[string]string

func (a attributes) get(key string) string { return a[strings.ToLower(key)] }

func (a attributes) holds(value string) bool {
	return slices.Contains(slices.Collect(maps.Values(a)), value)
}

// set keeps the first value where two names differ only in case.
func (a attributes) set(key, value string) {
	key = strings.ToLower(strings.TrimSpace(key))
	value = strings.Join(strings.FieldsFunc(value, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }), " ")
	if value != "" && a[key] == "" {
		a[key] = value
	}
}

var (
	nameKey    = regexp.MustCompile(`nam[en]|^nom|nom$|nombre|naam|navn|nimi|nazwa|nazev|bezeich|^gen$|nm$|title|label`)
	areaKey    = regexp.MustCompile(`district|beat|zone|sector|station|ward|precinct|battalion|division|bezirk|region`)
	rowKey     = regexp.MustCompile(`^(object_?id(_\d+)?|[ofg]id|ogc_fid|@?id|cartodb_id|globalid|uuid|guid)$`)
	measureKey = regexp.MustCompile(`^(shape|st_|stroke|fill|marker|style|radius)|_(area|len|length)$|` +
		`^(area|perimeter|length|descr.*|` + extrasKey + `)$`)
	fraction = regexp.MustCompile(`^-?\d+\.\d+(e[+-]?\d+)?$|^(true|false)$`)
)

// naming returns how to name the records of one file: by their own names where those tell them apart,
// or else by the attribute that most looks like a name and does.
func naming(records []record) func(record) string {
	values := map[string]map[string]bool{}
	for _, r := range records {
		for key, value := range r.attributes {
			if values[key] == nil {
				values[key] = map[string]bool{}
			}
			values[key][value] = true
		}
	}
	scores := map[string]float64{}
	for key, distinct := range values {
		if score := nameScore(key, distinct, len(records)); score > 0 {
			scores[key] = score
		}
	}
	keys := slices.SortedFunc(maps.Keys(scores), func(a, b string) int { return cmp.Or(cmp.Compare(scores[b], scores[a]), cmp.Compare(a, b)) })
	return func(r record) string {
		for _, key := range keys {
			if r.attributes[key] != "" {
				return r.attributes[key]
			}
		}
		return ""
	}
}

// nameScore says how well an attribute names the records, or is 0 if it does not.
func nameScore(key string, distinct map[string]bool, records int) float64 {
	share, words := float64(len(distinct))/float64(records), false
	for value := range distinct {
		if !nameKey.MatchString(key) && (fraction.MatchString(value) || len(value) > 80) {
			return 0
		}
		words = words || strings.Trim(value, "0123456789-") != ""
	}
	switch {
	case key == "name":
		return 20
	case measureKey.MatchString(key):
		return 0
	case key == "title", key == "label":
		return 10 + share
	case rowKey.MatchString(key):
		return 0.1 * share
	case nameKey.MatchString(key):
		return 5*share + 1
	case areaKey.MatchString(key):
		return 4*share + 0.5
	case share < 0.5:
		return 0
	case words:
		return 3 * share
	}
	return 2 * share
}

var (
	lengthText = regexp.MustCompile(`^(\d+(?:\.\d+|,\d{1,2})?) ?([a-z]*)$`)
	radiusKey  = regexp.MustCompile(`^(?:radius|rayon|buffer)[ _(]*(?:in[ _])?([a-z]*)\)?$`)
)

var metresIn = map[string]float64{
	"": 1, "m": 1, "metre": 1, "meter": 1, "km": 1000, "kilometre": 1000, "kilometer": 1000,
	"ft": 0.3048, "feet": 0.3048, "mi": 1609.344, "mile": 1609.344, "nm": 1852,
}

// radius returns a point's radius in metres, or 0. Its unit may stand in the value, in the attribute's name or in another attribute.
func (a attributes) radius() (float64, error) {
	for _, key := range slices.Sorted(maps.Keys(a)) {
		named := radiusKey.FindStringSubmatch(key)
		if named == nil || metresIn[strings.TrimSuffix(named[1], "s")] == 0 {
			continue
		}
		if length := lengthText.FindStringSubmatch(strings.ToLower(a[key])); length != nil {
			number, _ := strconv.ParseFloat(strings.Replace(length[1], ",", ".", 1), 64) // the pattern admits only numbers
			unit := cmp.Or(length[2], named[1], a["radius_units"], a["radius_unit"], a["radiusunits"], a["units"])
			if metres := metresIn[strings.TrimSuffix(strings.ToLower(unit), "s")]; metres > 0 {
				return number * metres, nil
			}
		}
		return 0, fmt.Errorf("its %s, %q, is no length such as 500 or 1.5 km", key, a[key])
	}
	return 0, nil
}
