package model

import (
	"slices"
	"strings"

	"github.com/beevik/etree"
)

// rowOf returns the child row of parent that describes e, or nil.
func (d *Document) rowOf(parent *Row, e *etree.Element) *Row {
	rows := parent.byName[e.Tag]
	if rows == nil {
		return nil
	}
	ns := namespaceOf(e)
	var found *Row
	for _, row := range rows {
		if row.NS != ns && (!row.Lenient || ns != d.table.root.NS) {
			continue
		}
		// Where releases give one name two types, the content tells which is meant.
		if found == nil || row.IsContainer() == hasChildElements(e) {
			found = row
		}
	}
	return found
}

// attrRowOf returns the child row of parent that describes an attribute of e, or nil.
func attrRowOf(parent *Row, e *etree.Element, attr *etree.Attr) *Row {
	for _, row := range parent.Children {
		if row.Attribute && row.Name == attr.Key && row.NS == attrNamespace(e, attr) {
			return row
		}
	}
	return nil
}

func (d *Document) describes(row *Row, e *etree.Element) bool {
	switch {
	case e.Tag != row.Name:
		return false
	case row.Type == Unknown:
		return namespaceOf(e) == row.NS
	}
	return d.rowOf(row.parent, e) == row
}

// keyOf returns the key of a list item.
func (d *Document) keyOf(row *Row, e *etree.Element) string {
	switch row.Key {
	case "":
		return ""
	case ".":
		return row.read(textOf(e))
	}
	key := row
	for step := range strings.SplitSeq(row.Key, "/") {
		key = key.child(step)
		e = d.firstChild(e, key)
	}
	if e == nil {
		return ""
	}
	return valueOf(key, e).Text
}

// longList is the position, in tokens, from which finding an item again is worth avoiding.
const longList = 64

// foundItem is the last item found far down a list. A form reads one member's
// fields many times over, and would otherwise search 10,000 members for each.
type foundItem struct {
	field Field
	e     *etree.Element
	index int
}

func (d *Document) remember(f Field, e *etree.Element) {
	if f.row.Key != "" && f.nth == 1 {
		d.recent.Store(&foundItem{f, e, e.Index()})
	}
}

func (r *foundItem) is(d *Document, f Field) bool {
	return r.field.row == f.row && r.field.key == f.key && f.nth == 1 && r.e.Index() == r.index && f.row.sameKey(d.keyOf(f.row, r.e), f.key)
}

// elements returns the elements that a placed field names; for an attribute, those that could carry it.
// A container that wrongly or needlessly repeats is read as one.
func (d *Document) elements(f Field) []*etree.Element {
	if f.parent == nil {
		if f.row == nil || !sameRow(f.row, d.table.root) {
			return nil
		}
		return []*etree.Element{d.top}
	}
	parents := d.elements(*f.parent)
	if f.row.Attribute {
		return parents
	}
	if r := d.recent.Load(); r != nil && r.is(d, f) && slices.Contains(parents, r.e.Parent()) {
		return []*etree.Element{r.e}
	}
	var found []*etree.Element
	seen := 0
	for _, parent := range parents {
		for e := range childElements(parent) {
			switch {
			case e.Tag != f.row.Name:
			case f.nth == 0:
				if d.describes(f.row, e) {
					found = append(found, e)
				}
			case f.row.sameKey(d.keyOf(f.row, e), f.key) && d.describes(f.row, e):
				seen++
				if seen == f.nth {
					if e.Index() > longList {
						d.remember(f, e)
					}
					return []*etree.Element{e}
				}
			}
		}
	}
	return found
}

// element returns the first element that a placed field names, or nil.
// For an attribute it is the element that carries it.
func (d *Document) element(f Field) *etree.Element {
	for _, e := range d.elements(f) {
		if !f.row.Attribute || findAttr(e, f.row.NS, f.row.Name) != nil {
			return e
		}
	}
	return nil
}

// place returns where a field stands in this document, or where the release would write it.
func (d *Document) place(f Field) Field {
	movable := false
	for step := &f; step != nil && step.row != nil; step = step.parent {
		movable = movable || step.row.places != nil || step.row.home != nil
	}
	if !movable {
		return f
	}
	chain := f.Home().chain()
	at := chain[0]
	for _, step := range chain[1:] {
		options := placesBelow(at, step)
		i := slices.IndexFunc(options, func(option Field) bool { return d.element(option) != nil })
		if i < 0 {
			i = slices.IndexFunc(options, func(option Field) bool { return option.row.Form == d.release })
		}
		at = options[max(i, 0)]
	}
	return at
}

// placesBelow returns the step's own place below a parent that may itself have moved, then its other places.
func placesBelow(parent, step Field) []Field {
	row := step.row
	if i := slices.IndexFunc(parent.row.Children, func(c *Row) bool { return c.origin() == row && c.Name == row.Name }); i >= 0 {
		row = parent.row.Children[i]
	}
	options := []Field{step.under(parent, row)}
	for _, other := range step.row.places {
		// Inside a copied container the other place is a copy too.
		top := parent.row
		for top.home != nil && top.parent.home != nil {
			top = top.parent
		}
		if copied := findCopy(top, other); top.home != nil && copied != nil {
			other = copied
		}
		options = append(options, options[0].moveTo(other))
	}
	return options
}

func findCopy(within, of *Row) *Row {
	if within.home == of {
		return within
	}
	for _, child := range within.Children {
		if found := findCopy(child, of); found != nil {
			return found
		}
	}
	return nil
}

// Place returns the field at which the document holds f or would write it:
// f itself, unless releases or dialects differ on where it goes.
func (d *Document) Place(f Field) Field { return d.place(f) }
