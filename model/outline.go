package model

import (
	"cmp"
	"crypto/sha256"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"mcadmin/internal/kinds/schema"
	"mcadmin/internal/sipid"
)

type digest [sha256.Size]byte

// outline is a node with what comparing it needs.
type outline struct {
	Node
	id       childID
	children []*outline
	comments []string
	// meaning ignores prefixes, layout, comments, spelling, and the order among elements of different names.
	meaning digest
	// wording also covers comments, spelling and order.
	wording digest
}

// childID is what the versions of one element or attribute have in common.
type childID struct {
	ns        Namespace
	name, key string
	attribute bool
}

func idOf(n Node) childID {
	row := n.Field.row
	id := childID{row.NS, row.Name, row.foldKey(n.Field.key), row.Attribute}
	if row.Attribute {
		return id
	}
	id.ns = namespaceOf(n.e)
	if row.Type == Unknown { // lists that no table describes are usually keyed in one of these ways
		id.key = cmp.Or(attrText(n.e, "uri"), attrText(n.e, schema.IDAttribute), collapse(textOf(descend(n.e, schema.EntryID))))
	}
	return id
}

func outlineOf(n Node) *outline {
	o := &outline{Node: n, id: idOf(n)}
	o.fill()
	return o
}

// fill outlines all that is inside the node.
func (o *outline) fill() {
	o.adopt(o.Children())
	for _, child := range o.children {
		child.fill()
	}
	o.sumUp()
}

// adopt gives the outline children, with their IDs but nothing inside them yet.
func (o *outline) adopt(nodes []Node) {
	outlines := make([]outline, len(nodes))
	o.children = make([]*outline, len(nodes))
	for i, n := range nodes {
		outlines[i] = outline{Node: n, id: idOf(n)}
		o.children[i] = &outlines[i]
	}
}

// sumUp works out the digests from the node's own content and its children's digests.
func (o *outline) sumUp() {
	row := o.Field.row
	raw := looseText(o.e)
	if row.Attribute {
		raw = findAttr(o.e, row.NS, row.Name).Value
	} else {
		for _, token := range o.e.Child {
			if comment, ok := token.(*etree.Comment); ok {
				o.comments = append(o.comments, comment.Data)
			}
		}
	}
	head := string(o.id.ns) + "\x00" + row.step() + "\x00"
	meaning := []byte(head + o.sense() + "\x00")
	wording := []byte(head + strings.Trim(raw, xmlSpace) + "\x00" + strings.Join(o.comments, "\x00"))
	byName := func(a, b *outline) int {
		return cmp.Or(strings.Compare(a.id.name, b.id.name), strings.Compare(string(a.id.ns), string(b.id.ns)))
	}
	for _, child := range slices.SortedStableFunc(slices.Values(o.children), byName) {
		meaning = append(meaning, child.meaning[:]...)
	}
	for _, child := range o.children {
		wording = append(wording, child.wording[:]...)
	}
	o.meaning, o.wording = sha256.Sum256(meaning), sha256.Sum256(wording)
}

// text returns the node's own value; for a container, any loose text in it.
func (o *outline) text() string {
	if o.Field.row.IsContainer() {
		return collapse(looseText(o.e))
	}
	return o.Value().Text
}

// looseText is textOf, but "" for nothing more than the indents between elements, which it does not join.
func looseText(e *etree.Element) string {
	for _, token := range e.Child {
		if data, ok := token.(*etree.CharData); ok && !isBlank(data.Data) {
			return textOf(e)
		}
	}
	return ""
}

// sense is text for comparing: all spellings of an ID have one.
func (o *outline) sense() string {
	if o.Field.row.Refers != "" {
		return sipid.Key(o.text())
	}
	return o.text()
}

// key returns what tells the node from its siblings, as the document spells it.
func (o *outline) key() string { return cmp.Or(o.Field.key, o.id.key) }

func (o *outline) isLeaf() bool { return !o.Field.row.IsContainer() && !o.HasElements() }

func sameMeaning(a, b *outline) bool { return a == b || a != nil && b != nil && a.meaning == b.meaning }

func sameWording(a, b *outline) bool { return a == b || a != nil && b != nil && a.wording == b.wording }

func (o *outline) inside() []*outline {
	if o == nil {
		return nil
	}
	return o.children
}

// pairUp finds, for each child of a later version, the child of the base that it comes from.
// Siblings that no key tells apart pair first where they are equal, and then in order.
func pairUp(base, later []*outline) map[*outline]*outline {
	type content struct {
		id      childID
		meaning digest
	}
	origin, taken := make(map[*outline]*outline, len(later)), make(map[*outline]bool, len(base))
	equal := make(map[content][]*outline, len(base))
	for _, b := range base {
		equal[content{b.id, b.meaning}] = append(equal[content{b.id, b.meaning}], b)
	}
	for _, l := range later {
		if same := equal[content{l.id, l.meaning}]; len(same) > 0 {
			origin[l], taken[same[0]], equal[content{l.id, l.meaning}] = same[0], true, same[1:]
		}
	}
	left := map[childID][]*outline{}
	for _, b := range base {
		if !taken[b] {
			left[b.id] = append(left[b.id], b)
		}
	}
	for _, l := range later {
		if same := left[l.id]; origin[l] == nil && len(same) > 0 {
			origin[l], left[l.id] = same[0], same[1:]
		}
	}
	return origin
}

// Equal reports whether two documents say the same, whatever their layout, prefixes, comments and spelling of values.
func Equal(a, b *Document) bool { return sameMeaning(outlinePair(a.Root(), b.Root())) }
