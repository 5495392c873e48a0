package model

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"mcadmin/internal/kinds/schema"

	"github.com/beevik/etree"
)

// prefixFor returns a prefix that means ns at e. Where there is none it
// declares one on e itself, so that the rest of the document is not affected.
func prefixFor(e *etree.Element, ns Namespace, attribute bool) string {
	if ns == nsXML {
		return "xml"
	}
	if attribute && ns == "" || !attribute && resolvePrefix(e, "") == ns {
		return ""
	}
	for scope := e; scope != nil; scope = scope.Parent() {
		for _, attr := range scope.Attr {
			if attr.Space == "xmlns" && resolvePrefix(e, attr.Key) == ns {
				return attr.Key
			}
		}
	}
	prefix := ""
	if ns != "" {
		stem := cmp.Or(schema.UsualPrefix(schema.Namespace(ns)), "ns")
		prefix = stem
		for n := 2; resolvePrefix(e, prefix) != ""; n++ {
			prefix = stem + strconv.Itoa(n)
		}
	}
	declare(e, prefix, ns)
	return prefix
}

func declare(e *etree.Element, prefix string, ns Namespace) {
	attr := etree.Attr{Space: "xmlns", Key: prefix, Value: string(ns)}
	if prefix == "" {
		attr.Space, attr.Key = "", "xmlns"
	}
	e.Attr = append(e.Attr, attr)
}

// spaceBefore returns the white space token directly before an element, or nil.
func spaceBefore(e *etree.Element) *etree.CharData {
	if e.Index() <= 0 {
		return nil
	}
	if space, ok := e.Parent().Child[e.Index()-1].(*etree.CharData); ok && isBlank(space.Data) {
		return space
	}
	return nil
}

// indentOf returns the line break and indentation before an element, or "" if it starts no line.
func (d *Document) indentOf(e *etree.Element) string {
	if e == d.top {
		return "\n"
	}
	if space := spaceBefore(e); space != nil {
		if at := strings.LastIndexByte(space.Data, '\n'); at >= 0 {
			return space.Data[at:]
		}
	}
	return ""
}

// insertAfter puts e into parent after a sibling, or first when that is nil, laid out like its neighbours.
func (d *Document) insertAfter(parent, sibling, e *etree.Element) {
	defer d.touch()
	if sibling != nil {
		at := afterTrailingComment(sibling)
		parent.InsertChildAt(at, e)
		insertSpace(parent, at, d.indentOf(sibling))
		return
	}
	for first := range childElements(parent) {
		indent := d.indentOf(first)
		parent.InsertChildAt(0, e)
		insertSpace(parent, 0, indent)
		return
	}
	outer, unit := d.indentOf(parent), "\n  "
	for first := range childElements(d.top) {
		unit = d.indentOf(first)
		break
	}
	parent.InsertChildAt(0, e)
	if outer != "" && unit != "" {
		if len(parent.Child) == 1 {
			insertSpace(parent, 1, outer)
		}
		insertSpace(parent, 0, outer+unit[1:])
	}
}

// afterTrailingComment returns the position after an element and any comment on its line.
func afterTrailingComment(e *etree.Element) int {
	end := e.Index() + 1
	for _, token := range e.Parent().Child[end:] {
		if _, ok := token.(*etree.Comment); ok {
			return token.Index() + 1
		}
		if text, ok := token.(*etree.CharData); !ok || strings.Trim(text.Data, " \t") != "" {
			break
		}
	}
	return end
}

func insertSpace(parent *etree.Element, at int, space string) {
	if space != "" {
		parent.InsertChildAt(at, etree.NewText(space))
	}
}

// insert puts e into parent where the schema wants its row.
func (d *Document) insert(parent *etree.Element, row *Row, e *etree.Element) {
	for _, token := range slices.Backward(parent.Child) {
		sibling, ok := token.(*etree.Element)
		if !ok {
			continue
		}
		if row.Last || row.parent == nil {
			d.insertAfter(parent, sibling, e)
			return
		}
		if known := d.rowOf(row.parent, sibling); known != nil && known.order <= row.order {
			d.insertAfter(parent, sibling, e)
			return
		}
	}
	d.insertAfter(parent, nil, e)
}

// newChild adds an empty element for a row.
func (d *Document) newChild(parent *etree.Element, row *Row) *etree.Element {
	e := etree.NewElement(row.Name)
	d.insert(parent, row, e)
	e.Space = prefixFor(e, row.NS, false)
	return e
}

// detach removes an element with its indentation.
func (d *Document) detach(e *etree.Element) {
	parent := e.Parent()
	if space := spaceBefore(e); space != nil {
		parent.RemoveChild(space)
	}
	parent.RemoveChild(e)
	if len(parent.Child) == 1 {
		if space, ok := parent.Child[0].(*etree.CharData); ok && isBlank(space.Data) {
			parent.RemoveChildAt(0)
		}
	}
	d.touch()
}

// setText replaces an element's text, and keeps the comments and elements inside it.
func (d *Document) setText(e *etree.Element, text string) {
	at := 0
	for i := len(e.Child) - 1; i >= 0; i-- {
		if _, ok := e.Child[i].(*etree.CharData); ok {
			e.RemoveChildAt(i)
			at = i
		}
	}
	if text != "" {
		e.InsertChildAt(at, etree.NewText(text))
	}
	d.touch()
}

func (d *Document) setAttr(e *etree.Element, ns Namespace, name, value string) {
	if attr := findAttr(e, ns, name); attr != nil {
		attr.Value = value
	} else {
		prefix := prefixFor(e, ns, true)
		e.Attr = append(e.Attr, etree.Attr{Space: prefix, Key: name, Value: value})
	}
	d.touch()
}

func (d *Document) removeAttr(e *etree.Element, ns Namespace, name string) {
	if attr := findAttr(e, ns, name); attr != nil {
		gone := *attr
		e.Attr = slices.DeleteFunc(e.Attr, func(a etree.Attr) bool { return a.Space == gone.Space && a.Key == gone.Key })
		d.touch()
	}
}

// copyFor returns a detached copy of source, from this or another document, that means the same inside parent.
func copyFor(source, parent *etree.Element) *etree.Element {
	c := source.Copy()
	bind := func(at *etree.Element, prefix string) {
		ns := resolvePrefix(source, prefix)
		if resolvePrefix(at, prefix) == "" && resolvePrefix(parent, prefix) != ns && !declares(c, prefix) {
			declare(c, prefix, ns)
		}
	}
	var visit func(*etree.Element)
	visit = func(e *etree.Element) {
		bind(e, e.Space)
		for _, attr := range e.Attr {
			if attr.Space != "" && attr.Space != "xmlns" {
				bind(e, attr.Space)
			}
		}
		for child := range childElements(e) {
			visit(child)
		}
	}
	visit(c)
	return c
}

func declares(e *etree.Element, prefix string) bool {
	return slices.ContainsFunc(e.Attr, func(attr etree.Attr) bool {
		declared, ok := declaredPrefix(&attr)
		return ok && declared == prefix
	})
}

// replace puts a copy of source where old stands, and returns it.
func (d *Document) replace(old, source *etree.Element) *etree.Element {
	parent, at := old.Parent(), old.Index()
	c := copyFor(source, parent)
	parent.RemoveChildAt(at)
	parent.InsertChildAt(at, c)
	d.touch()
	return c
}
