package streets

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/mvt"
	"github.com/paulmach/orb/geojson"

	"mcadmin/internal/planar"
	"mcadmin/internal/tiles"
)

// Limits that bound the memory and the time that one tile takes. A dense city's has about 60,000 points and 200 widths of line.
const (
	mostPoints = 1_000_000
	mostLength = 10_000 // of all lines and edges, in widths of the tile
)

var errSchema = errors.New("not those of Shortbread, OpenMapTiles or Protomaps")

// shape is a line or a ring. The tile reaches from 0 to 1 each way, and shapes may go a little beyond.
type shape struct {
	points    []planar.XY
	low, high planar.XY
}

func newShape(points []planar.XY) shape {
	s := shape{points, points[0], points[0]}
	for _, p := range points {
		s.low = planar.XY{X: min(s.low.X, p.X), Y: min(s.low.Y, p.Y)}
		s.high = planar.XY{X: max(s.high.X, p.X), Y: max(s.high.Y, p.Y)}
	}
	return s
}

// name is a text at a point, or along a line of some class.
type name struct {
	shape
	text  string
	kind  labelKind
	class class
}

// content is what a vector tile holds.
type content struct {
	shapes [classes][levels][]shape
	names  []name // the most important first
	points int
	length float64
}

func decode(data []byte, wanted func(role) bool) (*content, error) {
	data, all, err := sift(data, func(layer string) bool { return roles[layer] != unused && wanted(roles[layer]) })
	if err != nil {
		return nil, err
	}
	known := func(layer string) bool { return roles[layer] != unused || strings.HasPrefix(layer, "boundar") }
	if len(all) > 0 && !slices.ContainsFunc(all, known) && !slices.ContainsFunc(all, isMinorLayer) {
		return nil, fmt.Errorf("its layers (%.60s) are %w", strings.Join(all, ", "), errSchema)
	}
	layers, err := mvt.Unmarshal(data)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", errDamaged, err)
	}
	c := &content{}
	for _, layer := range layers {
		for _, feature := range layer.Features {
			c.add(layer, feature.Geometry, feature.Properties)
		}
	}
	if c.points > mostPoints || c.length > mostLength {
		return nil, fmt.Errorf("%w, with more detail than can be drawn", tiles.ErrTooLarge)
	}
	c.joinNames()
	return c, nil
}

// isMinorLayer is true of the schemas' layers that are not drawn, and may be all that a tile has.
func isMinorLayer(layer string) bool {
	return slices.Contains([]string{"mountain_peak", "ferries", "aerialways", "pier_lines", "dam_lines", "dam_polygons", "bridges", "transit"}, layer)
}

func (c *content) shapeOf(layer *mvt.Layer, points []orb.Point) shape {
	flat := make([]planar.XY, len(points))
	for i, p := range points {
		flat[i] = planar.XY{X: p[0], Y: p[1]}.Times(1 / float64(max(layer.Extent, 1)))
		if i > 0 {
			c.length += flat[i].Minus(flat[i-1]).Length()
		}
	}
	c.points += len(points)
	return newShape(flat)
}

func (c *content) add(layer *mvt.Layer, geometry orb.Geometry, properties geojson.Properties) {
	switch g := geometry.(type) {
	case orb.MultiPoint:
		if len(g) > 0 {
			c.add(layer, g[0], properties)
		}
	case orb.MultiLineString:
		for _, line := range g {
			c.add(layer, line, properties)
		}
	case orb.MultiPolygon:
		for _, polygon := range g {
			c.add(layer, polygon, properties)
		}
	case orb.Point:
		if text, kind := pointLabel(layer.Name, properties); text != "" {
			c.names = append(c.names, name{shape: c.shapeOf(layer, []orb.Point{g}), text: text, kind: kind})
		}
	case orb.LineString:
		c.addLine(layer, g, properties)
	case orb.Polygon:
		class := areaClass(layer.Name, properties)
		for i := 0; class != none && i < len(g); i++ {
			ring := c.shapeOf(layer, g[i])
			if isHole := i > 0; isHole != (planar.Ring(ring.points).Area() < 0) {
				slices.Reverse(ring.points)
			}
			c.shapes[class][ground] = append(c.shapes[class][ground], ring)
		}
	}
}

func (c *content) addLine(layer *mvt.Layer, line orb.LineString, properties geojson.Properties) {
	r := roles[layer.Name]
	class := lineClass(r, properties)
	if class == none || len(line) < 2 {
		return
	}
	s := c.shapeOf(layer, line)
	if r == roadLayer || r == waterLayer {
		level := levelOf(properties)
		c.shapes[class][level] = append(c.shapes[class][level], s)
	}
	n := name{shape: s, text: nameOf(properties), kind: streetName, class: class}
	if class == waterway {
		n.kind = waterName
	}
	if n.text == "" && class >= secondary && len(text(properties, "ref")) < 16 {
		n.text = strings.Join(strings.Fields(text(properties, "ref")), " ")
	}
	if n.text != "" && styles[class].named > 0 {
		c.names = append(c.names, n)
	}
}

// joinNames makes long lines of the pieces of each street, which leaves room for its name, and sorts the names.
func (c *content) joinNames() {
	type street struct {
		text  string
		class class
	}
	pieces := map[street][][]planar.XY{}
	for _, n := range c.names {
		if n.class != none {
			pieces[street{n.text, n.class}] = append(pieces[street{n.text, n.class}], n.points)
		}
	}
	var names []name
	for _, n := range c.names {
		if n.class == none {
			names = append(names, n)
			continue
		}
		for _, line := range planar.Join(pieces[street{n.text, n.class}]) {
			n.shape = newShape(line)
			names = append(names, n)
		}
		delete(pieces, street{n.text, n.class})
	}
	slices.SortStableFunc(names, func(a, b name) int {
		return cmp.Or(cmp.Compare(a.kind, b.kind), cmp.Compare(b.class, a.class), cmp.Compare(b.high.Minus(b.low).Length(), a.high.Minus(a.low).Length()))
	})
	c.names = names
}
