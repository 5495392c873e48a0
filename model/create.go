package model

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"mcadmin/internal/kinds/schema"

	"github.com/beevik/etree"
)

// reachable says why a placed field could not be created, before anything is changed.
func (d *Document) reachable(f Field) error {
	if f.IsZero() || !sameRow(f.chain()[0].row, d.table.root) {
		return fmt.Errorf("%w: the field belongs to another kind of document", ErrNoSuchItem)
	}
	if open := f.openList(); !open.IsZero() {
		if open.row.Key == "" {
			return fmt.Errorf("%s lies in a list: give the item's position, as in %s[1]", f, open)
		}
		return fmt.Errorf("%s lies in a list: name the item, as in %s[ID]", f, open)
	}
	for _, step := range f.chain()[1:] {
		if step.row.Attribute || d.element(step) != nil {
			continue
		}
		if step.nth > 0 {
			return fmt.Errorf("%s: %w", step.Label(), ErrNoSuchItem)
		}
		if err := d.roomFor(step); err != nil {
			return err
		}
	}
	return nil
}

// roomFor refuses a second element where the schema allows a choice of one.
func (d *Document) roomFor(f Field) error {
	if f.parent.row.Content != OneOf {
		return nil
	}
	for e := range childElements(d.element(*f.parent)) {
		if other := d.rowOf(f.parent.row, e); other != nil && other != f.row {
			return fmt.Errorf("%s cannot stand beside %s: remove that first", f.Label(), cmp.Or(other.Label, other.Name))
		}
	}
	return nil
}

// ensure returns the element of a reachable, placed field, creating it and the containers that it needs.
// For an attribute it is the element to carry it. The caller passes made to complete after its own change.
func (d *Document) ensure(f Field, made *[]Node) *etree.Element {
	if e := d.element(f); e != nil {
		return e
	}
	parent := d.ensure(*f.parent, made)
	if f.row.Attribute {
		return parent
	}
	e := d.newChild(parent, f.row)
	*made = append(*made, Node{Field: f, doc: d, e: e})
	return e
}

// complete gives new elements what the schema requires in them.
func (d *Document) complete(made []Node) {
	for _, n := range made {
		if row := n.Field.row; !row.IsContainer() && len(n.e.Child) == 0 && n.Field != made[len(made)-1].Field {
			d.setText(n.e, row.Initial)
		}
		d.fill(n.Field, n.e, false)
	}
}

// fill adds the required children that an element lacks; with prose, also those that only the prose demands.
func (d *Document) fill(f Field, e *etree.Element, prose bool) {
	for _, row := range f.row.Children {
		required := row.Min > 0 || row.Needed && (prose || row.Attribute) || row.Attribute && row.Initial != ""
		switch {
		case !required || !d.writesHere(row):
		case row.Attribute:
			if findAttr(e, row.NS, row.Name) == nil {
				d.setAttr(e, row.NS, row.Name, initialAttr(row, e))
			}
		case f.row.Content == OneOf && hasChildElements(e):
		default:
			d.fillElements(f.Child(row), e, prose)
		}
	}
}

// writesHere reports whether the document's release writes a row at this place.
func (d *Document) writesHere(row *Row) bool {
	return row.Form == 0 || row.Form == d.release
}

func (d *Document) fillElements(f Field, parent *etree.Element, prose bool) {
	row := f.row
	have := 0
	for e := range childElements(parent) {
		if d.describes(row, e) {
			have++
		}
	}
	want := max(row.Min, 1)
	if row.IsList() && row.Min == 0 && row.Initial == "" {
		want = 0 // the prose wants items, but none can be made up
	}
	for ; have < want; have++ {
		e := d.newChild(parent, row)
		switch {
		case row.Key != "" && row.Initial != "":
			d.writeKey(row, e, row.Initial)
		case !row.IsContainer() && row.Type != Flag:
			d.setText(e, row.Initial)
		}
		d.fill(f, e, prose)
	}
}

func initialAttr(row *Row, e *etree.Element) string {
	if row.Name != schema.IndexAttribute || e.Parent() == nil {
		return row.Initial
	}
	return nextIndex(e)
}

// nextIndex returns an index above those of the element's siblings.
func nextIndex(e *etree.Element) string {
	highest := 0
	for sibling := range childElements(e.Parent()) {
		if n, err := strconv.Atoi(attrText(sibling, schema.IndexAttribute)); err == nil && sibling.Tag == e.Tag {
			highest = max(highest, n)
		}
	}
	return strconv.Itoa(highest + 1)
}

// writeKey gives an item its key, with the containers on the way to it.
func (d *Document) writeKey(list *Row, item *etree.Element, key string) {
	e := item
	if list.Key == "." {
		d.setText(e, key)
		return
	}
	row := list
	for step := range strings.SplitSeq(list.Key, "/") {
		row = row.child(step)
		if row.Attribute {
			d.setAttr(e, row.NS, row.Name, key)
			return
		}
		if child := d.firstChild(e, row); child != nil {
			e = child
		} else {
			e = d.newChild(e, row)
		}
	}
	d.setText(e, key)
}

// prune removes the containers, from f outwards, that a removal has left with nothing to say.
func (d *Document) prune(f Field, e *etree.Element) {
	for f.parent != nil && f.row.Type == Container && f.row.Min == 0 && !f.row.Needed && !f.row.IsList() && isHollow(e) {
		parent := e.Parent()
		d.detach(e)
		f, e = *f.parent, parent
	}
}

func isHollow(e *etree.Element) bool {
	return !slices.ContainsFunc(e.Attr, func(attr etree.Attr) bool {
		_, declaration := declaredPrefix(&attr)
		return !declaration && attr.FullKey() != schema.IndexAttribute
	}) && !slices.ContainsFunc(e.Child, func(token etree.Token) bool {
		text, ok := token.(*etree.CharData)
		return !ok || !isBlank(text.Data)
	})
}
