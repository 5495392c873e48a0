package model

import (
	"fmt"
	"slices"
	"strconv"

	"mcadmin/internal/kinds/schema"
	"mcadmin/model/geo"
)

// AddArea adds an area to a field that holds areas, with the containers that it needs. Area.Field is ignored.
type AddArea struct {
	Holder Field
	Area   Area
}

func shapeName(s geo.Shape) string {
	if s.IsArc() {
		return schema.Arc
	}
	return schema.Polygon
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
	return d.Apply(slices.Concat(
		d.shapeEdits(shape, a.Shape.Clockwise()),
		d.limitEdits(a, shape, schema.Speed, a.Speed),
		d.limitEdits(a, shape, schema.Heading, a.Heading))...)
}

func (s SetArea) String() string { return "Change " + s.Area.Field.Label() }

func setNumber[N int | int64 | uint32](f Field, n N) Edit {
	return Set{f, strconv.FormatInt(int64(n), 10)}
}

func pointEdits(f Field, c geo.Code) []Edit {
	return []Edit{setNumber(f.At(schema.Longitude), c.Lon), setNumber(f.At(schema.Latitude), c.Lat)}
}

func (d *Document) shapeEdits(f Field, shape geo.Shape) []Edit {
	if arc := shape.Arc; shape.IsArc() {
		return append(pointEdits(f.At(schema.Centre), arc.Centre),
			setNumber(f.At(schema.Radius), arc.Radius),
			setNumber(f.At(schema.OffsetAngle), arc.Offset),
			setNumber(f.At(schema.IncludedAngle), arc.Included))
	}
	corners := f.At(schema.Corner)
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
	f := shape.At(limitPath(name))
	if f.IsZero() {
		return nil
	}
	if beside := a.Field.At(limitPath(name)); d.Has(beside) && !d.Has(f) {
		f = beside
	}
	if limits == nil {
		return []Edit{Unset{f}}
	}
	return []Edit{setNumber(f.At(schema.Minimum+name), limits.Min), setNumber(f.At(schema.Maximum+name), limits.Max)}
}
