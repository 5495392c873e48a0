package model

import (
	"crypto/sha256"
	"slices"

	"github.com/beevik/etree"
)

// outlinePair outlines two versions of a node for comparing them with each other, and for nothing else.
// Children that are written alike in both are left out or left empty, so the work grows with what differs.
func outlinePair(a, b Node) (*outline, *outline) {
	one, other := &outline{Node: a, id: idOf(a)}, &outline{Node: b, id: idOf(b)}
	fillPair(one, other)
	return one, other
}

func fillPair(a, b *outline) {
	if a.Field.row != b.Field.row || !sameDeclarations(a.e, b.e) { // then the same text inside may mean different things
		a.fill()
		b.fill()
		return
	}
	inA, inB := withoutAlikeEnds(a.Children(), b.Children())
	a.adopt(inA)
	b.adopt(inB)
	ofA, ofB := unambiguous(a.children), unambiguous(b.children)
	for _, child := range a.children {
		switch twin := ofB[child.id]; {
		case twin == nil || ofA[child.id] == nil:
			child.fill()
		case child.id.attribute:
			child.fill()
			twin.fill()
		case !writtenAlike(child.e, twin.e):
			fillPair(child, twin)
		case child.Field.IsItem() || child.Field.row.Type == Unknown: // their order counts
			child.meaning = sha256.Sum256([]byte(child.id.key))
			twin.meaning = child.meaning
		}
	}
	for _, child := range b.children {
		if ofA[child.id] == nil || ofB[child.id] == nil {
			child.fill()
		}
	}
	for _, o := range []*outline{a, b} {
		o.children = slices.DeleteFunc(o.children, func(child *outline) bool { return child.meaning == digest{} })
		o.sumUp()
	}
}

// withoutAlikeEnds drops the single elements with which two lists of siblings begin and end alike.
func withoutAlikeEnds(a, b []Node) ([]Node, []Node) {
	isRepeat := func(n Node) bool { return n.Field.nth > 0 && !n.Field.IsItem() }
	if slices.ContainsFunc(a, isRepeat) || slices.ContainsFunc(b, isRepeat) {
		return a, b
	}
	alike := func(one, other Node) bool {
		row := one.Field.row
		return row == other.Field.row && !row.Attribute && !row.IsList() && writtenAlike(one.e, other.e)
	}
	for len(a) > 0 && len(b) > 0 && alike(a[0], b[0]) {
		a, b = a[1:], b[1:]
	}
	for len(a) > 0 && len(b) > 0 && alike(a[len(a)-1], b[len(b)-1]) {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	return a, b
}

// unambiguous returns siblings by their IDs, with nil for an ID that several have.
func unambiguous(siblings []*outline) map[childID]*outline {
	byID := make(map[childID]*outline, len(siblings))
	for _, o := range siblings {
		if _, repeated := byID[o.id]; repeated {
			byID[o.id] = nil
		} else {
			byID[o.id] = o
		}
	}
	return byID
}

func sameAttribute(a, b etree.Attr) bool {
	return a.Key == b.Key && a.Space == b.Space && a.Value == b.Value
}

func sameDeclarations(a, b *etree.Element) bool {
	declarations := func(e *etree.Element) []etree.Attr {
		return slices.DeleteFunc(slices.Clone(e.Attr), func(attr etree.Attr) bool {
			_, declares := declaredPrefix(&attr)
			return !declares
		})
	}
	return slices.EqualFunc(declarations(a), declarations(b), sameAttribute)
}

// writtenAlike reports whether two elements have the same names, attributes and text throughout.
func writtenAlike(a, b *etree.Element) bool {
	return a.Tag == b.Tag && a.Space == b.Space && slices.EqualFunc(a.Attr, b.Attr, sameAttribute) && slices.EqualFunc(a.Child, b.Child, sameToken)
}

func sameToken(a, b etree.Token) bool {
	switch one := a.(type) {
	case *etree.Element:
		other, ok := b.(*etree.Element)
		return ok && writtenAlike(one, other)
	case *etree.CharData:
		other, ok := b.(*etree.CharData)
		return ok && one.Data == other.Data
	case *etree.Comment:
		other, ok := b.(*etree.Comment)
		return ok && one.Data == other.Data
	}
	return false
}
