package model

import (
	"cmp"
	"fmt"
	"strconv"

	"mcadmin/internal/kinds/schema"
	"mcadmin/model/geo"
)

// Limits is a range of speeds in km/h, or of headings in degrees. A heading's range may pass north.
type Limits struct{ Min, Max int }

// Area is a geofence.
type Area struct {
	// Field is the list item that is the area; [Unset] removes it.
	Field          Field
	Shape          geo.Shape
	Speed, Heading *Limits // nil where any will do
	// Damaged says that the document's numbers are no shape, so that Shape is only a guess.
	Damaged bool
}

// Describe says in a few words what the area is.
func (a Area) Describe(reading geo.Reading) string {
	text := a.Shape.Describe(reading)
	if a.Damaged {
		text = "An area whose numbers cannot be read"
	}
	if a.Speed != nil {
		text += fmt.Sprintf(", at %d to %d km/h", a.Speed.Min, a.Speed.Max)
	}
	if a.Heading != nil {
		text += fmt.Sprintf(", heading %d° to %d°", a.Heading.Min, a.Heading.Max)
	}
	return text
}

// HoldsAreas reports whether the row is a list of areas or a container of shapes, to which [AddArea] adds.
func (r *Row) HoldsAreas() bool { return r.child(schema.Polygon) != nil }

// TakesLimits reports whether the areas that the row holds can have a speed and a heading.
func (r *Row) TakesLimits() bool { return r.HoldsAreas() && r.IsList() }

// isArea reports whether each element of the row is one area.
func (r *Row) isArea() bool { return r.IsList() && (r.Type == Shape || r.HoldsAreas()) }

// Holder returns the field to which the area was added.
func (a Area) Holder() Field {
	if a.Field.row.Type == Shape {
		return a.Field.Parent()
	}
	return a.Field.List()
}

// Areas returns the areas that lie within a field; the root gives them all.
func (d *Document) Areas(scope Field) []Area {
	var areas []Area
	visit := func(n Node) bool {
		if n.Field.row.isArea() {
			areas = append(areas, n.area())
		}
		return !n.Field.row.isArea() && n.Field.row.leadsToAreas
	}
	if scope.row.IsList() && !scope.IsItem() {
		for _, item := range d.Items(scope) {
			if visit(item) {
				item.Walk(visit)
			}
		}
	} else if e := d.element(scope); e != nil && visit(Node{scope, d, e}) {
		Node{scope, d, e}.Walk(visit)
	}
	return areas
}

func (n Node) shape() (Node, bool) {
	if n.Field.row.Type == Shape {
		return n, true
	}
	for _, child := range n.Children() {
		if child.Field.row.Type == Shape {
			return child, true
		}
	}
	return Node{}, false
}

// shapeIn returns the shape of an area, or a zero field.
func (d *Document) shapeIn(area Field) Field {
	if e := d.element(area); e != nil {
		shape, _ := Node{area, d, e}.shape()
		return shape.Field
	}
	return Field{}
}

func (n Node) area() Area {
	a := Area{Field: n.Field, Shape: geo.Shape{Corners: []geo.Code{}}, Damaged: true}
	shape, ok := n.shape()
	if !ok {
		return a
	}
	a.Shape, a.Damaged = shape.geometry()
	a.Speed = cmp.Or(shape.limits(schema.Speed), n.limits(schema.Speed))
	a.Heading = cmp.Or(shape.limits(schema.Heading), n.limits(schema.Heading))
	return a
}

// limitPath leads from a shape, or from its area, to its speed or its heading.
func limitPath(name string) string { return schema.AnyExt + "/" + name }

// limits reads the speed or the heading that a shape or an area holds, and returns nil where there is none.
func (n Node) limits(name string) *Limits {
	low, lowErr := strconv.Atoi(n.Get(limitPath(name) + "/" + schema.Minimum + name).Text)
	high, highErr := strconv.Atoi(n.Get(limitPath(name) + "/" + schema.Maximum + name).Text)
	if lowErr != nil || highErr != nil {
		return nil
	}
	return &Limits{low, high}
}

func (n Node) geometry() (shape geo.Shape, damaged bool) {
	read := func(from Node, path string, most int64) int64 {
		value, err := strconv.ParseInt(from.Get(path).Text, 10, 64)
		damaged = damaged || err != nil || value < 0 || value > most
		return min(max(value, 0), most)
	}
	code := func(from Node, path string) geo.Code {
		return geo.Code{
			Lat: uint32(read(from, path+schema.Latitude, schema.MaxCoordinate)),
			Lon: uint32(read(from, path+schema.Longitude, schema.MaxCoordinate)),
		}
	}
	corner := n.Field.row.child(schema.Corner)
	if corner == nil {
		const halfEarth = 20_000_000
		shape.Arc = geo.Arc{
			Centre:   code(n, schema.Centre+"/"),
			Radius:   read(n, schema.Radius, halfEarth),
			Offset:   int(read(n, schema.OffsetAngle, 179)),
			Included: int(read(n, schema.IncludedAngle, 179)),
		}
		return shape, damaged
	}
	shape.Corners = []geo.Code{}
	for e := range childElements(n.e) {
		if n.doc.describes(corner, e) {
			shape.Corners = append(shape.Corners, code(Node{Field{row: corner}, n.doc, e}, ""))
		}
	}
	return shape, damaged || len(shape.Corners) < 3
}

func (c *checker) checkShape(f frame) {
	node := Node{Field{row: f.row}, c.doc, f.e}
	shape, damaged := node.geometry()
	if damaged || len(shape.Corners) > geo.MaxCorners {
		return // the values have their own findings
	}
	if speed := node.limits(schema.Speed); speed != nil && speed.Min > speed.Max {
		c.report(Warning, schema.RuleArea, c.field(), f.e, "%s has a lowest speed above its highest, so it never counts.", name(c.field()))
	}
	if err := shape.Validate(); err != nil {
		c.report(Warning, schema.RuleArea, c.field(), f.e, "%s is no proper area: %s.", name(c.field()), err.Error())
	} else if !shape.IsClockwise() {
		field := c.field()
		area := field
		if !field.row.IsList() {
			area = field.Parent()
		}
		turned := Node{area, c.doc, c.doc.element(area)}.area()
		turned.Shape = shape.Clockwise()
		c.report(Warning, schema.RuleArea, field, f.e, "%s runs anticlockwise, so a strict radio takes it for the rest of the world.",
			name(field)).Fix = SetArea{turned}
	}
}
