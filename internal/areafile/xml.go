package areafile

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"mcadmin/internal/xmlscan"
	"mcadmin/model/geo"
)

// parseXML reads KML and GPX, whose elements it knows by their local names.
func parseXML(data []byte, reading geo.Reading) (all []Feature, err error) {
	data, err = xmlscan.ToUTF8(data)
	if err != nil {
		return nil, err
	}
	tree, err := xmlscan.Parse(data)
	if err != nil {
		return nil, err
	}
	var visit func(e *etree.Element)
	visit = func(e *etree.Element) {
		switch e.Tag {
		case "Placemark":
			all = append(all, placemark(e, reading)...)
		case "trk", "rte":
			all = append(all, track(e))
		default:
			for _, child := range e.ChildElements() {
				visit(child)
			}
		}
	}
	visit(tree.Root())
	if all == nil && tree.Root().Tag == "gpx" && len(tree.Root().SelectElements("wpt")) > 2 {
		all = append(all, track(tree.Root()))
	}
	return all, nil
}

func textIn(e *etree.Element, path string) string {
	if found := e.FindElement(path); found != nil {
		return strings.TrimSpace(found.Text())
	}
	return ""
}

var aroundComma = regexp.MustCompile(`\s*,\s*`)

func pointOf(lat, lon string) (p geo.Point, err error) {
	if p.Lat, err = strconv.ParseFloat(strings.TrimSpace(lat), 64); err == nil {
		p.Lon, err = strconv.ParseFloat(strings.TrimSpace(lon), 64)
	}
	if err != nil {
		err = fmt.Errorf("%.20q and %.20q are no longitude and latitude", lon, lat)
	}
	return p, err
}

func placemark(e *etree.Element, reading geo.Reading) (all []Feature) {
	var extra extras
	if json.Unmarshal([]byte(textIn(e, "ExtendedData/Data[@name='mcadmin']/value")), &extra) != nil {
		extra = extras{}
	}
	for _, coordinates := range e.FindElements(".//coordinates") {
		line, holes := coordinates.Parent(), 0
		if line.Tag == "Point" || line.Parent().Tag == "innerBoundaryIs" {
			continue
		} else if line.Parent().Tag == "outerBoundaryIs" {
			holes = len(line.Parent().Parent().FindElements("innerBoundaryIs/LinearRing"))
		}
		var points []geo.Point
		var problem error
		for tuple := range strings.FieldsSeq(aroundComma.ReplaceAllString(coordinates.Text(), ",")) {
			numbers := append(strings.Split(tuple, ","), "")
			p, err := pointOf(numbers[1], numbers[0])
			points, problem = append(points, p), cmp.Or(problem, err)
		}
		if line.Tag != "LineString" || isClosed(points) {
			f := featureOf(textIn(e, "name"), points, holes)
			extra.applyTo(&f, reading)
			f.Problem = cmp.Or(problem, f.Problem)
			all = append(all, f)
		}
	}
	for i := range all {
		all[i].Name = partName(all[i].Name, i, len(all))
	}
	return all
}

// track takes the points of a track, route or list of waypoints for a boundary that was walked.
func track(e *etree.Element) Feature {
	var points []geo.Point
	var problem error
	for _, point := range slices.Concat(e.FindElements("trkseg/trkpt"), e.SelectElements("rtept"), e.SelectElements("wpt")) {
		p, err := pointOf(point.SelectAttrValue("lat", ""), point.SelectAttrValue("lon", ""))
		points, problem = append(points, p), cmp.Or(problem, err)
	}
	f := featureOf(textIn(e, "name"), points, 0)
	f.Problem = cmp.Or(problem, f.Problem)
	return f
}

func writeKML(out io.Writer, features []Feature, reading geo.Reading) error {
	doc := etree.NewDocument()
	doc.CreateProcInst("xml", `version="1.0" encoding="UTF-8"`)
	root := doc.CreateElement("kml")
	root.CreateAttr("xmlns", "http://www.opengis.net/kml/2.2")
	folder := root.CreateElement("Document")
	for _, f := range features {
		mark := folder.CreateElement("Placemark")
		mark.CreateElement("name").SetText(f.Name)
		data := mark.CreateElement("ExtendedData").CreateElement("Data")
		data.CreateAttr("name", "mcadmin")
		extra, _ := json.Marshal(extrasOf(f.Area, reading)) // finite numbers
		data.CreateElement("value").SetText(string(extra))
		var tuples []string
		for _, p := range ring(f.Area.Shape, reading) {
			tuples = append(tuples, fmt.Sprintf("%.7f,%.7f", geo.Wrap(p.Lon), p.Lat))
		}
		polygon := mark.CreateElement("Polygon")
		polygon.CreateElement("tessellate").SetText("1")
		polygon.CreateElement("outerBoundaryIs").CreateElement("LinearRing").CreateElement("coordinates").SetText(strings.Join(tuples, " "))
	}
	doc.Indent(2)
	_, err := doc.WriteTo(out)
	return err
}
