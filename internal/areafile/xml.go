package areafile

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"mcadmin/internal/plaintext"
	"mcadmin/internal/xmlscan"
	"mcadmin/model/geo"
)

// element is known by its local name alone, since map programs often leave prefixes unbound.
type element struct {
	name     string
	attrs    []xml.Attr
	content  []byte
	children []*element
}

// mostElements holds the longest GPX track that fits in MaxSize.
const mostElements = 1_500_000

func isXML(data []byte) bool {
	return bytes.HasPrefix(bytes.TrimLeft(data, "\x00\xef\xbb\xbf\xfe\xff \t\r\n"), []byte("<"))
}

func readXML(data []byte) (*element, error) {
	data, err := xmlscan.ToUTF8(bytes.TrimLeft(data, " \t\r\n"))
	if err == nil && (!utf8.Valid(data) || bytes.IndexByte(data, 0) >= 0) { // it was saved in another encoding than it says
		var text string
		text, err = plaintext.Decode(data)
		data = []byte(text)
	}
	if err != nil {
		return nil, err
	}
	decoder := xml.NewDecoder(bytes.NewReader(data))
	decoder.Entity = xml.HTMLEntity
	decoder.CharsetReader = func(_ string, converted io.Reader) (io.Reader, error) { return converted, nil }
	var open []*element
	for elements := 0; ; {
		token, err := decoder.Token()
		line, _ := decoder.InputPos()
		if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			err = errors.New(syntax.Msg)
		}
		if err != nil {
			return nil, fmt.Errorf("line %d: this is not well-formed XML: %w", line, err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			elements++
			if elements > mostElements || len(open) >= xmlscan.MaxDepth {
				return nil, fmt.Errorf("line %d: it has more than %d elements, or %d levels of them", line, mostElements, xmlscan.MaxDepth)
			}
			open = append(open, &element{name: token.Name.Local, attrs: token.Attr})
		case xml.CharData:
			if len(open) > 0 {
				open[len(open)-1].content = append(open[len(open)-1].content, token...)
			}
		case xml.EndElement:
			last := len(open) - 1
			if last == 0 {
				return open[0], nil
			}
			open[last-1].children = append(open[last-1].children, open[last])
			open = open[:last]
		}
	}
}

// find returns the outermost elements within this one that have one of some names.
func (e *element) find(names ...string) (found []*element) {
	for _, child := range e.children {
		if slices.Contains(names, child.name) {
			found = append(found, child)
		} else {
			found = append(found, child.find(names...)...)
		}
	}
	return found
}

// text returns what a child holds, or "".
func (e *element) text(name string) string {
	for _, child := range e.children {
		if child.name == name {
			return strings.TrimSpace(string(child.content))
		}
	}
	return ""
}

func (e *element) attr(name string) string {
	for _, attr := range e.attrs {
		if attr.Name.Local == name {
			return attr.Value
		}
	}
	return ""
}

// parseXML reads KML and GPX.
func parseXML(data []byte) (all []record, err error) {
	root, err := readXML(data)
	if err != nil {
		return nil, err
	}
	document := element{children: []*element{root}}
	for _, e := range document.find("Placemark", "NetworkLink", "trk", "rte") {
		switch e.name {
		case "Placemark":
			all = append(all, placemark(e))
		case "NetworkLink":
			for _, link := range e.find("Link", "Url") {
				all = append(all, record{link: link.text("href")})
			}
		default:
			all = append(all, track(e, "trkpt", "rtept"))
		}
	}
	switch {
	case root.name == "gpx":
		return append(all, waypoints(root, all == nil)...), nil
	case all != nil, root.name == "kml":
		return all, nil
	case root.name == "osm":
		return nil, errForeign("OpenStreetMap XML")
	case document.find("posList", "pos", "featureMember", "outerBoundaryIs") != nil:
		return nil, errForeign("GML")
	}
	return nil, fmt.Errorf("this is XML that starts with <%s>, and neither KML nor GPX", root.name)
}

// point reads a position, and notes in the record if it cannot.
func (r *record) point(lat, lon string) geo.Point {
	north, latErr := strconv.ParseFloat(strings.TrimSpace(lat), 64)
	east, lonErr := strconv.ParseFloat(strings.TrimSpace(lon), 64)
	if r.problem == nil && cmp.Or(latErr, lonErr) != nil {
		r.problem = fmt.Errorf("%.20q and %.20q are no longitude and latitude", lon, lat)
	}
	return geo.Point{Lat: north, Lon: east}
}

var aroundComma = regexp.MustCompile(`\s*,\s*`)

// coordinates returns each list of positions within a KML element.
func (r *record) coordinates(e *element) (lists [][]geo.Point) {
	for _, list := range e.find("coordinates") {
		var points []geo.Point
		for tuple := range strings.FieldsSeq(aroundComma.ReplaceAllString(string(list.content), ",")) {
			numbers := strings.Split(strings.TrimSuffix(tuple, ","), ",")
			if len(numbers) > 3 && r.problem == nil {
				r.problem = fmt.Errorf("%.40q is no position: KML has points for decimals, and spaces between positions", tuple)
			}
			points = append(points, r.point(append(numbers, "")[1], numbers[0]))
		}
		lists = append(lists, points)
	}
	return lists
}

func placemark(e *element) record {
	r := record{attributes: attributes{}}
	r.attributes.set("name", e.text("name"))
	for _, data := range e.find("Data", "SimpleData") {
		r.attributes.set(data.attr("name"), cmp.Or(data.text("value"), string(data.content)))
	}
	for _, shape := range e.find("Polygon", "LinearRing", "LineString", "Point", "Track") {
		switch shape.name {
		case "Polygon", "LinearRing":
			var rings [][]geo.Point
			for _, side := range slices.Concat(shape.find("outerBoundaryIs"), shape.find("innerBoundaryIs")) {
				rings = append(rings, r.coordinates(side)...)
			}
			if rings == nil {
				rings = r.coordinates(shape)
			}
			r.polygons = append(r.polygons, rings)
		case "LineString":
			r.lines = append(r.lines, r.coordinates(shape)...)
		case "Point":
			r.points = append(r.points, slices.Concat(r.coordinates(shape)...)...)
		case "Track":
			var line []geo.Point
			for _, coord := range shape.find("coord") {
				numbers := append(strings.Fields(string(coord.content)), "", "")
				line = append(line, r.point(numbers[1], numbers[0]))
			}
			r.lines = append(r.lines, line)
		}
	}
	return r
}

// track makes one line of the points of a GPX track or route. Its segments are joined, since a tunnel parts them.
func track(e *element, pointNames ...string) record {
	r := record{attributes: attributes{}, lines: make([][]geo.Point, 1)}
	r.attributes.set("name", e.text("name"))
	for _, point := range e.find(pointNames...) {
		r.lines[0] = append(r.lines[0], r.point(point.attr("lat"), point.attr("lon")))
		when, err := time.Parse(time.RFC3339, point.text("time"))
		if err != nil {
			when, _ = time.Parse("2006-01-02T15:04:05", point.text("time")) // GPX's times are UTC; zero if it has none
		}
		r.times = append(r.times, when)
	}
	return r
}

// waypoints returns a GPX file's points. Where it has nothing else, they are also the corners of a boundary.
func waypoints(root *element, alone bool) (all []record) {
	if corners := track(root, "wpt"); alone && len(corners.lines[0]) > 2 {
		all = append(all, record{attributes: corners.attributes, polygons: [][][]geo.Point{corners.lines}, problem: corners.problem})
	}
	for _, e := range root.find("wpt") {
		r := record{attributes: attributes{}}
		r.attributes.set("name", e.text("name"))
		r.points = []geo.Point{r.point(e.attr("lat"), e.attr("lon"))}
		all = append(all, r)
	}
	return all
}
