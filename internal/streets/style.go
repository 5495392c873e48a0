package streets

import (
	"image/color"
	"math"
)

// class is what a shape is drawn as. Areas come first, and each group is in the order of painting.
type class int

const (
	none class = iota
	earth
	housing
	industry
	farmland
	institution
	sand
	grass
	wood
	pitch
	ocean
	water
	paving
	building

	waterway
	runway
	ferry
	footpath
	track
	service
	minor
	tertiary
	secondary
	primary
	trunk
	motorway
	tram
	rail
	classes
)

func (c class) isArea() bool { return c < waterway }

// shade is a colour in the light theme and in the dark one, as 0xRRGGBB.
type shade [2]uint32

func (s shade) in(dark bool) color.RGBA {
	rgb := s[0]
	if dark {
		rgb = s[1]
	}
	return color.RGBA{uint8(rgb >> 16), uint8(rgb >> 8), uint8(rgb), 0xff}
}

// style says how a class looks. Zooms are those of web maps, at which the world is 256 × 2^zoom wide.
type style struct {
	fill, edge shade   // no edge if zero
	width      float64 // of a line at zoom 14
	from       float64 // the zoom at which it appears
	named      float64 // and that at which a line's name does
	dashed     bool
}

var (
	landShade  = shade{0xf5f3ec, 0x2a3139}
	waterShade = shade{0xb5d5ea, 0x16293d}
	haloShade  = shade{0xfdfcf9, 0x1c2127}
	streetFill = shade{0xffffff, 0x515b67}
	streetEdge = shade{0xc2bcb1, 0x20252b}
)

var styles = [classes]style{
	earth:       {fill: landShade},
	housing:     {fill: shade{0xeeeae2, 0x2d343c}},
	industry:    {fill: shade{0xebe4e6, 0x32343e}},
	farmland:    {fill: shade{0xf0f0dc, 0x2c3435}},
	institution: {fill: shade{0xf4e9d6, 0x37373a}},
	sand:        {fill: shade{0xf3eacb, 0x3a3b36}},
	grass:       {fill: shade{0xd5e8c6, 0x293b34}},
	wood:        {fill: shade{0xbfdbb0, 0x243a2e}},
	pitch:       {fill: shade{0xc5e2c9, 0x2b4239}, from: 14},
	ocean:       {fill: waterShade},
	water:       {fill: waterShade},
	paving:      {fill: shade{0xe6e5e4, 0x333a43}, from: 13},
	building:    {fill: shade{0xd9d1c7, 0x3b424b}, edge: shade{0xbfb5a8, 0x4d5560}, from: 14},

	waterway:  {fill: shade{0x9fc8e3, 0x24466a}, width: 1.6, from: 9, named: 14},
	runway:    {fill: shade{0xcfcfd8, 0x474d5a}, width: 7, from: 11},
	ferry:     {fill: shade{0x6f9fc9, 0x3f6690}, width: 0.7, from: 12, dashed: true},
	footpath:  {fill: shade{0xb09f8e, 0x66707b}, width: 0.4, from: 15.5, named: 17.5, dashed: true},
	track:     {fill: shade{0xa88d62, 0x7a735f}, width: 0.8, from: 14, named: 16, dashed: true},
	service:   {fill: streetFill, edge: streetEdge, width: 1.1, from: 14.5, named: 17},
	minor:     {fill: streetFill, edge: streetEdge, width: 2.6, from: 12.5, named: 15},
	tertiary:  {fill: shade{0xffffff, 0x5d6875}, edge: shade{0xb3ac9f, 0x20252b}, width: 3.3, from: 11, named: 14},
	secondary: {fill: shade{0xfcf5c2, 0x6b6c62}, edge: shade{0xc9bb7a, 0x20252b}, width: 3.7, from: 9, named: 13.5},
	primary:   {fill: shade{0xfde0a4, 0x7c705a}, edge: shade{0xd2a85e, 0x20252b}, width: 3.9, from: 8, named: 13},
	trunk:     {fill: shade{0xfbc79f, 0x88694f}, edge: shade{0xd08f5e, 0x20252b}, width: 4.6, from: 6, named: 12},
	motorway:  {fill: shade{0xf4ac96, 0x93604f}, edge: shade{0xc9735c, 0x20252b}, width: 5, from: 5, named: 12},
	tram:      {fill: shade{0x8f8f98, 0x868d99}, width: 0.7, from: 13.5},
	rail:      {fill: shade{0x74747c, 0x9aa1ac}, width: 1.5, from: 8},
}

// widthAt lets roads grow with the zoom, though more slowly than the ground. Thin lines stay thin.
func (c class) widthAt(zoom float64) float64 {
	width := styles[c].width * math.Pow(1.5, zoom-14)
	switch {
	case c == rail:
		width = min(width, 4.5)
	case styles[c].dashed, c == tram:
		width = min(width, 1.8)
	}
	return max(width, 0.8)
}

// labelKind is what a name belongs to. Where names collide, the earlier kind stays.
type labelKind int

const (
	city labelKind = iota
	town
	village
	district
	locality
	station
	streetName
	waterName
	landmark
	houseNumber
	labelKinds
)

type labelStyle struct {
	ink      shade
	size     float64
	bold     bool
	from, to float64 // zooms
	noun     string  // in search results
}

var (
	placeInk    = shade{0x26282c, 0xeef1f5}
	districtInk = shade{0x55506a, 0xc9c5de}
)

var labelStyles = [labelKinds]labelStyle{
	city:        {placeInk, 16, true, 0, 15, "City"},
	town:        {placeInk, 14, true, 0, 16, "Town"},
	village:     {placeInk, 12.5, true, 11, 17, "Village"},
	district:    {districtInk, 13, true, 12, 17, "District"},
	locality:    {districtInk, 12, false, 14, 18, "Locality"},
	station:     {shade{0x9a3b32, 0xeba99f}, 11.5, true, 14.5, 99, "Station or service"},
	streetName:  {shade{0x2f3034, 0xe6e9ee}, 11.5, false, 0, 99, "Street"},
	waterName:   {shade{0x35688f, 0x86b3da}, 11.5, false, 14, 99, "Water"},
	landmark:    {shade{0x6e5840, 0xc4b59f}, 11, false, 17, 99, "Landmark"},
	houseNumber: {shade{0x6f675e, 0xa3abb5}, 10, false, 18, 99, ""},
}
