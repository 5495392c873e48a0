package model

import (
	"fmt"
	"slices"
	"strconv"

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
func (r *Row) HoldsAreas() bool { return r.child("PolygonArea") != nil }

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
	limits := func(name string) *Limits {
		for _, holder := range []Node{shape, n} {
			low, lowErr := strconv.Atoi(holder.Get("anyExt/" + name + "/Minimum" + name).Text)
			if high, err := strconv.Atoi(holder.Get("anyExt/" + name + "/Maximum" + name).Text); err == nil && lowErr == nil {
				return &Limits{low, high}
			}
		}
		return nil
	}
	a.Speed, a.Heading = limits("Speed"), limits("Heading")
	return a
}

func (n Node) geometry() (shape geo.Shape, damaged bool) {
	read := func(from Node, path string, most int64) int64 {
		value, err := strconv.ParseInt(from.Get(path).Text, 10, 64)
		damaged = damaged || err != nil || value < 0 || value > most
		return min(max(value, 0), most)
	}
	code := func(from Node, path string) geo.Code {
		return geo.Code{Lat: uint32(read(from, path+"Latitude", maxCoordinate)), Lon: uint32(read(from, path+"Longitude", maxCoordinate))}
	}
	corner := n.Field.row.child("Corner")
	if corner == nil {
		const halfEarth = 20_000_000
		shape.Arc = geo.Arc{Centre: code(n, "Center/"), Radius: read(n, "Radius", halfEarth), Offset: int(read(n, "OffsetAngle", 179)), Included: int(read(n, "IncludedAngle", 179))}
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
	low, _ := strconv.Atoi(node.Get("anyExt/Speed/MinimumSpeed").Text)
	high, err := strconv.Atoi(node.Get("anyExt/Speed/MaximumSpeed").Text)
	if err == nil && low > high {
		c.report(Warning, ruleArea, c.field(), f.e, "%s has a lowest speed above its highest, so it never counts.", name(c.field()))
	}
	if err := shape.Validate(); err != nil {
		c.report(Warning, ruleArea, c.field(), f.e, "%s is no proper area: %s.", name(c.field()), err.Error())
	} else if !shape.IsClockwise() {
		field := c.field()
		area := field
		if !field.row.IsList() {
			area = field.Parent()
		}
		turned := Node{area, c.doc, c.doc.element(area)}.area()
		turned.Shape = shape.Clockwise()
		c.report(Warning, ruleArea, field, f.e, "%s runs anticlockwise, so a strict radio takes it for the rest of the world.", name(field)).Fix = SetArea{turned}
	}
}

// AddArea adds an area to a field that holds areas, with the containers that it needs. Area.Field is ignored.
type AddArea struct {
	Holder Field
	Area   Area
}

func shapeName(s geo.Shape) string {
	if s.IsArc() {
		return "EllipsoidArcArea"
	}
	return "PolygonArea"
}

// ApplyTo refuses a polygon that is not valid, and turns one that runs anticlockwise.
func (a AddArea) ApplyTo(d *Document) error {
	list := a.Holder
	if !list.row.HoldsAreas() {
		return fmt.Errorf("%s does not hold areas", list.Label())
	}
	if err := a.Area.check(); err != nil {
		return err
	}
	if !list.row.IsList() {
		list = list.At(shapeName(a.Area.Shape))
	}
	if err := (Add{List: list}).ApplyTo(d); err != nil {
		return err
	}
	a.Area.Field = list.Nth(len(d.elements(list.List())))
	return SetArea{a.Area}.ApplyTo(d)
}

func (a AddArea) String() string { return "Add an area to " + a.Holder.Label() }

func (a Area) check() error {
	if err := a.Shape.Validate(); err != nil {
		return fmt.Errorf("this is no proper area: %w", err)
	}
	if s := a.Speed; s != nil && (s.Min < 0 || s.Min > s.Max || s.Max > 65535) {
		return fmt.Errorf("the speeds %d to %d are no range", s.Min, s.Max)
	}
	if h := a.Heading; h != nil && (min(h.Min, h.Max) < 0 || max(h.Min, h.Max) > 360) {
		return fmt.Errorf("the headings %d and %d do not both lie from 0 to 360", h.Min, h.Max)
	}
	return nil
}

// SetArea changes the area at Area.Field, and rewrites only the numbers that differ.
type SetArea struct{ Area Area }

// ApplyTo refuses a polygon that is not valid, and turns one that runs anticlockwise.
func (s SetArea) ApplyTo(d *Document) error {
	a := s.Area
	if d.element(a.Field) == nil {
		return fmt.Errorf("%s: %w", a.Field.Label(), ErrNoSuchItem)
	}
	if err := a.check(); err != nil {
		return err
	}
	shape := d.shapeIn(a.Field)
	if !shape.IsZero() && shape.row.Name != shapeName(a.Shape) {
		if shape.row.IsList() { // each kind of shape is a list of its own
			d.detach(d.element(shape))
			return AddArea{a.Holder(), a}.ApplyTo(d)
		}
		d.detach(d.element(shape))
		shape = Field{}
	}
	if shape.IsZero() {
		shape = a.Field.At(shapeName(a.Shape))
		d.fill(shape, d.newChild(d.element(a.Field), shape.row), false)
	}
	return d.Apply(slices.Concat(d.shapeEdits(shape, a.Shape.Clockwise()), d.limitEdits(a, shape, "Speed", a.Speed), d.limitEdits(a, shape, "Heading", a.Heading))...)
}

func (s SetArea) String() string { return "Change " + s.Area.Field.Label() }

func setNumber[N int | int64 | uint32](f Field, n N) Edit {
	return Set{f, strconv.FormatInt(int64(n), 10)}
}

func pointEdits(f Field, c geo.Code) []Edit {
	return []Edit{setNumber(f.At("Longitude"), c.Lon), setNumber(f.At("Latitude"), c.Lat)}
}

func (d *Document) shapeEdits(f Field, shape geo.Shape) []Edit {
	if arc := shape.Arc; shape.IsArc() {
		return append(pointEdits(f.At("Center"), arc.Centre), setNumber(f.At("Radius"), arc.Radius), setNumber(f.At("OffsetAngle"), arc.Offset), setNumber(f.At("IncludedAngle"), arc.Included))
	}
	corners := f.At("Corner")
	was, _ := Node{f, d, d.element(f)}.geometry()
	// Corners come and go where the two first differ, so that those after it keep their elements.
	at := 0
	for at < min(len(was.Corners), len(shape.Corners)) && was.Corners[at] == shape.Corners[at] {
		at++
	}
	var edits []Edit
	for n := len(was.Corners); n > len(shape.Corners); n-- {
		edits = append(edits, Unset{corners.Nth(at + 1)})
	}
	for n := len(was.Corners); n < len(shape.Corners); n++ {
		edits = append(edits, Add{List: corners}, Move{corners.Nth(n + 1), at - n})
	}
	for i, corner := range shape.Corners {
		edits = append(edits, pointEdits(corners.Nth(i+1), corner)...)
	}
	return edits
}

// limitEdits writes inside the shape, which validates, unless the area has the limit beside it already.
func (d *Document) limitEdits(a Area, shape Field, name string, limits *Limits) []Edit {
	f := shape.At("anyExt/" + name)
	if f.IsZero() {
		return nil
	}
	if beside := a.Field.At("anyExt/" + name); d.Has(beside) && !d.Has(f) {
		f = beside
	}
	if limits == nil {
		return []Edit{Unset{f}}
	}
	return []Edit{setNumber(f.At("Minimum"+name), limits.Min), setNumber(f.At("Maximum"+name), limits.Max)}
}
