package model

import (
	"iter"
	"strings"

	"mcadmin/internal/kinds/schema"

	"github.com/beevik/etree"
)

// Value is what a document says at a field.
type Value struct {
	// Text is the value in force, in one spelling for each meaning: true or false,
	// a plain number, PT30S. Text that does not fit the type is returned as it stands.
	Text string
	// Present is false where Text is only the default.
	Present bool
}

// Bool reports whether the value is true.
func (v Value) Bool() bool { return v.Text == "true" }

// isEntry reports whether the row is a container that stands for the ID or address in it.
func (r *Row) isEntry() bool { return r.child(schema.EntryID) != nil }

// valueField lets an entry stand for its ID.
func valueField(f Field) Field {
	if f.row.isEntry() {
		return f.At(schema.EntryID)
	}
	return f
}

// Get returns the value in force at a field. An entry gives its ID, and any other container only its presence.
func (d *Document) Get(f Field) Value {
	if f.IsZero() {
		return Value{}
	}
	if f.InForce() {
		return d.Grant(f, d.usualSubject()).Value
	}
	f = d.place(valueField(f))
	if slot, ok := d.parallelSlot(f); ok {
		return slot.value(f.row)
	}
	if f.row.described().NeedsParent && d.element(*f.parent) == nil {
		return Value{Text: "false"}
	}
	return valueOf(f.row, d.element(f))
}

// valueOf reads a row from its element, or for an attribute from the element that carries it.
func valueOf(row *Row, e *etree.Element) Value {
	switch {
	case e == nil && row.IsBool() && row.Default == "":
		return Value{Text: "false"}
	case e == nil:
		return Value{Text: row.Default}
	case row.Attribute:
		return Value{Text: row.read(findAttr(e, row.NS, row.Name).Value), Present: true}
	case row.IsContainer():
		return Value{Present: true}
	}
	return Value{Text: row.read(textOf(e)), Present: true}
}

// Has reports whether the document holds the field; for a list, any item.
func (d *Document) Has(f Field) bool {
	if f.IsZero() {
		return false
	}
	return d.element(d.place(f)) != nil || f.InForce() && d.Get(f).Present
}

// Node is an element or attribute that a document holds.
type Node struct {
	Field Field
	doc   *Document
	e     *etree.Element
}

// Value returns the node's own value. Its text shares the document's memory: clone what is kept for long.
func (n Node) Value() Value { return valueOf(n.Field.row, n.e) }

// HasElements reports whether other elements lie inside the node.
func (n Node) HasElements() bool { return !n.Field.row.Attribute && hasChildElements(n.e) }

// Get reads a field below the node by the names of its rows, as [Field.At] takes them.
// Unlike [Document.Get] it does not search for the node again, so it suits long lists.
func (n Node) Get(path string) Value {
	row, e := n.Field.row, n.e
	for step := range strings.SplitSeq(path, "/") {
		row = row.child(step)
		if row == nil {
			return Value{}
		}
		e = n.doc.firstChild(e, row)
	}
	return valueOf(row, e)
}

func (d *Document) firstChild(parent *etree.Element, row *Row) *etree.Element {
	if row.Attribute {
		if findAttr(parent, row.NS, row.Name) == nil {
			return nil
		}
		return parent
	}
	for e := range childElements(parent) {
		if d.describes(row, e) {
			return e
		}
	}
	return nil
}

// Items returns the items of a list in document order. The field may also be the list's container.
func (d *Document) Items(list Field) []Node {
	if list.IsZero() || list.List().IsZero() {
		return nil
	}
	list = list.List()
	placed := d.place(list)
	elements := d.elements(placed)
	items := make([]Node, len(elements))
	seen := make(map[string]int, len(elements))
	for i, e := range elements {
		key := d.keyOf(placed.row, e)
		folded := placed.row.foldKey(key)
		seen[folded]++
		items[i] = Node{Field: list.Item(key).Nth(seen[folded]), doc: d, e: e}
	}
	return items
}

// Keys returns the keys of a list's items in document order.
func (d *Document) Keys(list Field) []string {
	items := d.Items(list)
	keys := make([]string, len(items))
	for i, item := range items {
		keys[i] = item.Field.Key()
	}
	return keys
}

// Root returns the root element.
func (d *Document) Root() Node { return Node{Field: d.table.Root(), doc: d, e: d.top} }

// Walk visits every element and attribute below the root in document order, unknown ones
// too, at the fields where they stand. It skips the inside of a node for which visit returns false.
func (d *Document) Walk(visit func(Node) bool) { d.Root().Walk(visit) }

// Walk visits what lies inside the node, as [Document.Walk] does.
func (n Node) Walk(visit func(Node) bool) {
	for _, child := range n.Children() {
		if visit(child) {
			child.Walk(visit)
		}
	}
}

// Children returns the node's attributes, without namespace declarations, and then its elements.
func (n Node) Children() []Node {
	parent := n.Field
	if parent.row.Attribute || len(n.e.Attr) == 0 && !hasChildElements(n.e) {
		return nil
	}
	return n.children(&parent)
}

func (n Node) children(parent *Field) []Node {
	nodes := make([]Node, 0, len(n.e.Attr)+len(n.e.Child)/2+1)
	for i := range n.e.Attr {
		attr := &n.e.Attr[i]
		if _, declaration := declaredPrefix(attr); declaration {
			continue
		}
		row := attrRowOf(parent.row, n.e, attr)
		if row == nil {
			row = unknownRow(attr.Key, attrNamespace(n.e, attr), true)
		}
		nodes = append(nodes, Node{Field: Field{row: row, parent: parent}, doc: n.doc, e: n.e})
	}
	type identity struct {
		ns        Namespace
		name, key string
	}
	seen := make(map[identity]int, len(n.e.Child)/2)
	for e := range childElements(n.e) {
		row := n.doc.rowOf(parent.row, e)
		if row == nil {
			row = unknownRow(e.Tag, namespaceOf(e), false)
			row.Secret = row.Secret || parent.row.Secret
		}
		f := Field{row: row, parent: parent, key: n.doc.keyOf(row, e)}
		id := identity{row.NS, row.Name, row.foldKey(f.key)}
		seen[id]++
		if row.IsList() || seen[id] > 1 {
			f.nth = seen[id]
		}
		nodes = append(nodes, Node{Field: f, doc: n.doc, e: e})
	}
	return nodes
}

// OtherContent returns the values that no table describes: unknown attributes,
// and unknown elements without elements inside.
func (d *Document) OtherContent() []Node {
	var other []Node
	d.Walk(func(n Node) bool {
		if d.isParallelLists(n.e) {
			return false
		}
		if n.Field.row.Type == Unknown && !n.HasElements() {
			other = append(other, n)
		}
		return true
	})
	return other
}

// IDs yields the ID of every user, group and functional alias that the document names, with repeats.
func (d *Document) IDs() iter.Seq[string] {
	return func(yield func(string) bool) { d.yieldIDs(d.table.root, d.top, yield) }
}

func (d *Document) yieldIDs(row *Row, e *etree.Element, yield func(string) bool) bool {
	offer := func(raw string) bool { return uriText(raw) == "" || yield(uriText(raw)) }
	if row.Refers != "" {
		return offer(textOf(e))
	}
	for i := range e.Attr {
		if attribute := attrRowOf(row, e, &e.Attr[i]); attribute != nil && attribute.Refers != "" && !offer(e.Attr[i].Value) {
			return false
		}
	}
	for child := range childElements(e) {
		if known := d.rowOf(row, child); known != nil && !d.yieldIDs(known, child, yield) {
			return false
		}
	}
	return true
}
