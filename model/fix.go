package model

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/beevik/etree"
)

// The edits that findings offer. They address elements where they stand, not where they belong.

// supply adds a missing field with its starting values, and all that the schema and the prose want in it.
type supply struct{ field Field }

func (s supply) ApplyTo(d *Document) error {
	f := d.place(s.field)
	if err := d.reachable(f); err != nil || d.element(f) != nil && f.row.Min < 2 {
		return err
	}
	var made []Node
	parent := d.ensure(*f.parent, &made)
	if f.row.Attribute {
		d.setAttr(parent, f.row.NS, f.row.Name, initialAttr(f.row, parent))
	} else {
		d.fillElements(f, parent, true)
	}
	d.complete(made)
	return nil
}

func (s supply) String() string { return "Add " + s.field.Label() + " with its starting values" }

// respell writes a value's text anew, which Set does not do when the meaning stays.
type respell struct {
	field Field
	text  string
}

func (r respell) ApplyTo(d *Document) error {
	e := d.element(r.field)
	switch {
	case e == nil:
		return fmt.Errorf("%s: %w", r.field.Label(), ErrNoSuchItem)
	case r.field.row.Attribute:
		d.setAttr(e, r.field.row.NS, r.field.row.Name, r.text)
	default:
		d.setText(e, r.text)
	}
	return nil
}

func (r respell) String() string {
	if r.text == "" {
		return "Remove the text from " + r.field.Label()
	}
	return fmt.Sprintf("Write %s as %s", r.field.Label(), r.text)
}

// relocate gives an element the place, name and namespace of a row.
type relocate struct{ from, to Field }

func (r relocate) ApplyTo(d *Document) error {
	e := d.element(r.from)
	if e == nil {
		return fmt.Errorf("%s: %w", r.from.Label(), ErrNoSuchItem)
	}
	if err := d.reachable(*r.to.parent); err != nil {
		return err
	}
	if there := d.element(r.to); there != nil && there != e && !r.to.row.IsList() {
		return fmt.Errorf("%s is there already: remove one of the two", r.to.Label())
	}
	var made []Node
	from, parent := e.Parent(), d.ensure(*r.to.parent, &made)
	moved := copyFor(e, parent)
	d.detach(e)
	moved.Tag = r.to.row.Name
	d.insert(parent, r.to.row, moved)
	moveToNamespace(moved, namespaceOf(moved), r.to.row)
	d.complete(made)
	d.prune(*r.from.parent, from)
	return nil
}

// moveToNamespace follows the rows down, since the children of an element in the wrong namespace are in it too.
func moveToNamespace(e *etree.Element, wrong Namespace, row *Row) {
	if namespaceOf(e) != wrong || wrong == row.NS {
		return
	}
	for child := range childElements(e) {
		if childRow := row.child(child.Tag); childRow != nil {
			moveToNamespace(child, wrong, childRow)
		}
	}
	e.Space = prefixFor(e, row.NS, false)
}

func (r relocate) String() string {
	if r.from.row.Name != r.to.row.Name {
		return fmt.Sprintf("Rename %s to %s", r.from.row.Name, r.to.row.Name)
	}
	return "Move " + r.to.row.Label + " to where it belongs"
}

// reorder puts an element's children into the table's order, with unknown ones after the known.
type reorder struct{ container Field }

func (r reorder) ApplyTo(d *Document) error {
	e := d.element(r.container)
	if e == nil {
		return fmt.Errorf("%s: %w", r.container.Label(), ErrNoSuchItem)
	}
	children, unknown := e.ChildElements(), len(r.container.row.Children)
	position := func(child *etree.Element) int {
		switch row := d.rowOf(r.container.row, child); {
		case row == nil:
			return unknown
		case row.Last:
			return unknown + 1
		default:
			return row.order
		}
	}
	d.arrange(children, slices.SortedStableFunc(slices.Values(children), func(a, b *etree.Element) int { return position(a) - position(b) }))
	return nil
}

func (r reorder) String() string {
	return "Put the elements of " + cmp.Or(r.container.Label(), "the document") + " in order"
}
