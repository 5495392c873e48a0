package streets

import (
	"cmp"
	"strings"

	"github.com/paulmach/orb/geojson"
)

// role is what a layer holds. The layers of Shortbread, OpenMapTiles and Protomaps
// are listed together: where two schemas use one name, they mean the same by it.
type role int

const (
	unused role = iota
	earthLayer
	oceanLayer
	waterLayer
	landLayer
	buildingLayer
	roadLayer
	roadNameLayer
	waterNameLayer
	placeLayer
	landmarkLayer
	addressLayer
)

// byWord turns lists of words round, to look each word's value up.
func byWord[T comparable](lists map[T]string) map[string]T {
	values := map[string]T{}
	for value, words := range lists {
		for word := range strings.FieldsSeq(words) {
			values[word] = value
		}
	}
	return values
}

var roles = byWord(map[role]string{
	earthLayer:     "earth",
	oceanLayer:     "ocean",
	waterLayer:     "water waterway water_polygons water_lines",
	landLayer:      "land sites landuse landcover park",
	buildingLayer:  "buildings building",
	roadLayer:      "streets street_polygons transportation roads aeroway pier_polygons",
	roadNameLayer:  "street_labels transportation_name",
	waterNameLayer: "water_name water_polygons_labels water_lines_labels",
	placeLayer:     "place_labels place places",
	landmarkLayer:  "poi pois public_transport aerodrome_label",
	addressLayer:   "addresses housenumber",
})

// hasNames reports whether a layer can hold something to search for.
func (r role) hasNames() bool { return r == roadLayer || r >= roadNameLayer && r != addressLayer }

var landClasses = byWord(map[class]string{
	housing:     "residential suburb neighbourhood urban_area",
	industry:    "industrial commercial retail railway garages brownfield construction landfill quarry military aerodrome",
	farmland:    "farmland farmyard farm orchard vineyard allotments",
	institution: "hospital school university college kindergarten prison",
	sand:        "sand beach bare_rock scree barren",
	grass:       "grass grassland park garden meadow cemetery grave_yard village_green recreation_ground golf_course heath scrub wetland zoo",
	wood:        "wood forest",
	pitch:       "pitch playground stadium sports_centre",
	paving:      "parking pedestrian pier platform runway taxiway",
})

var roadClasses = byWord(map[class]string{
	motorway:  "motorway highway",
	trunk:     "trunk",
	primary:   "primary major_road",
	secondary: "secondary",
	tertiary:  "tertiary medium_road",
	minor:     "minor minor_road residential unclassified living_street pedestrian busway road",
	service:   "service driveway parking_aisle alley raceway taxiway pier",
	track:     "track",
	footpath:  "path footway cycleway bridleway steps sidewalk crossing",
	rail:      "rail narrow_gauge",
	tram:      "transit light_rail tram subway funicular monorail",
	runway:    "runway",
	ferry:     "ferry",
})

var placeKinds = byWord(map[labelKind]string{
	town:     "town",
	city:     "city capital state_capital",
	village:  "village",
	district: "suburb borough quarter macrohood",
	locality: "neighbourhood hamlet locality isolated_dwelling farm island",
})

// landmarkKinds leaves shops and the like out, which would hide the streets.
var landmarkKinds = byWord(map[labelKind]string{
	station: "station halt railway hospital fire_station police aerodrome international ferry_terminal",
	landmark: "school college university stadium town_hall townhall library museum theatre place_of_worship castle prison " +
		"harbor marina park attraction courthouse bus_station lodging hotel helipad",
})

func text(properties geojson.Properties, key string) string {
	value, _ := properties[key].(string)
	return value
}

func flag(properties geojson.Properties, key string) bool {
	return properties[key] == true || properties[key] == 1.0
}

// lookUp returns the value of the most exact word for a feature's class that a table has.
func lookUp[T comparable](table map[string]T, properties geojson.Properties) (value T, found bool) {
	for _, key := range []string{"kind_detail", "kind", "class", "subclass", "amenity", "tourism"} {
		if value, found = table[strings.TrimSuffix(text(properties, key), "_link")]; found {
			break
		}
	}
	return value, found
}

func nameOf(properties geojson.Properties) string {
	const longest = 80
	name := cmp.Or(text(properties, "name"), text(properties, "name:latin"), text(properties, "name_int"),
		text(properties, "name_en"), text(properties, "name:en"))
	if len(name) > 4*longest {
		return ""
	}
	letters := []rune(strings.Join(strings.Fields(name), " "))
	return string(letters[:min(len(letters), longest)])
}

// level is whether a way runs under, on or over the ground.
type level int

const (
	underground level = iota
	ground
	bridge
	levels
)

func levelOf(properties geojson.Properties) level {
	switch brunnel := text(properties, "brunnel"); {
	case brunnel == "tunnel", flag(properties, "tunnel"), flag(properties, "is_tunnel"):
		return underground
	case brunnel == "bridge", flag(properties, "bridge"), flag(properties, "is_bridge"):
		return bridge
	}
	return ground
}

func areaClass(layer string, properties geojson.Properties) class {
	switch roles[layer] {
	case earthLayer:
		return earth
	case oceanLayer:
		return ocean
	case waterLayer:
		if text(properties, "class") == "ocean" {
			return ocean
		}
		return water
	case buildingLayer:
		return building
	case roadLayer:
		if text(properties, "class") != "aerodrome" {
			return paving
		}
	case landLayer:
		if layer == "park" {
			return grass
		}
		c, _ := lookUp(landClasses, properties)
		return c
	}
	return none
}

func lineClass(r role, properties geojson.Properties) class {
	switch r {
	case waterLayer, waterNameLayer:
		return waterway
	case roadLayer, roadNameLayer:
		c, found := lookUp(roadClasses, properties)
		switch {
		case !found && flag(properties, "rail"):
			return rail
		case !found && r == roadNameLayer:
			return minor
		}
		return c
	}
	return none
}

// pointLabel returns what is written at a point, or "".
func pointLabel(layer string, properties geojson.Properties) (string, labelKind) {
	r := roles[layer]
	kind, found := waterName, r == waterLayer || r == waterNameLayer
	switch r {
	case placeLayer:
		kind, found = lookUp(placeKinds, properties)
		if layer == "places" && text(properties, "kind") == "locality" && text(properties, "kind_detail") == "" {
			kind = town // Protomaps calls every settlement a locality
		}
	case landmarkLayer:
		kind, found = lookUp(landmarkKinds, properties)
	case addressLayer, buildingLayer:
		number := cmp.Or(text(properties, "housenumber"), text(properties, "number"), text(properties, "addr_housenumber"))
		if len(number) <= 12 {
			return number, houseNumber
		}
	}
	if !found {
		return "", kind
	}
	return nameOf(properties), kind
}
