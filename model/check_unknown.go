package model

import (
	"slices"
	"strings"
	"sync"

	"mcadmin/internal/kinds/schema"

	"github.com/beevik/etree"
)

// checkUnknown judges an element that its parent's row does not describe, and reports whether the schema admits it there.
func (c *checker) checkUnknown(parent, child frame) (admitted bool) {
	own := parent.row.ownNamespace()
	admitted = parent.row.Name == schema.AnyExt || !parent.row.grammar().Closed && child.ns != own && child.ns != "" ||
		schemaOnly(parent.row, child)
	if closer := parent.row.grammar().ClosedWith; closer != "" && descend(parent.e, closer) != nil {
		admitted = false
	}
	severity, rule := Warning, Rule(schema.RuleMisplaced)
	if !admitted {
		severity, rule = Error, RuleSchema
	}
	here := c.field()
	f := child.below(here)
	if parent.row.IsExtension() && rule == RuleSchema {
		rule = schema.RuleExtension
	}
	switch meant, message := c.meantBy(here, child); {
	case message != "":
		if rule != RuleSchema && !meant.IsZero() && meant.row.Name != child.e.Tag {
			rule = schema.RuleMisspelt
		}
		finding := c.report(severity, rule, f, child.e, "%s", message)
		if !meant.IsZero() && meant.IsSingle() && !meant.InForce() && (meant.row.IsList() || !c.doc.Has(meant)) {
			finding.Fix = relocate{f, meant}
		}
	case !admitted:
		c.report(severity, rule, f, child.e, "%s is not something that %s can hold.", name(f), name(here))
	}
	if admitted && !c.doc.isParallelLists(child.e) { // those get one finding of their own
		c.checkForeign(f, child)
	}
	return admitted
}

// schemaOnly reports whether a schema declares the element there, though mission-critical services have no use for it.
func schemaOnly(parent *Row, child frame) bool {
	return child.ns == parent.NS && slices.Contains(parent.grammar().Unused, child.e.Tag)
}

// checkForeign looks inside content that a wildcard admits: a schema still checks the global elements that it knows there.
func (c *checker) checkForeign(f Field, child frame) {
	for _, attr := range child.e.Attr {
		if attr.Key == schema.MustUnderstand && c.doc.isGroup() && (collapse(attr.Value) == "true" || collapse(attr.Value) == "1") {
			c.report(Warning, schema.RuleGroup, f, child.e,
				"%s is marked must-understand, so a server or radio that does not know it ignores the whole group.", name(f))
		}
	}
	if !slices.Contains(c.doc.table.namespaces(), child.ns) && !hasChildElements(child.e) {
		return
	}
	for _, known := range c.doc.table.named(child.e.Tag) {
		if row := known.row; row.NS == child.ns && row.isWildcard() && row.Form == 0 && row.Name != schema.AnyExt {
			first := len(c.found)
			c.visit(frame{row: row, e: child.e, ns: child.ns})
			kept := slices.DeleteFunc(c.found[first:], func(found Finding) bool { return found.Severity == Warning })
			for i := range kept {
				kept[i].Field, kept[i].Fix = f, nil
			}
			c.found = c.found[:first+len(kept)]
			return
		}
	}
	c.path = append(c.path, child)
	seen := map[string]int{}
	for e := range childElements(child.e) {
		inner := frame{e: e, ns: namespaceOf(e)}
		inner.row = unknownRow(e.Tag, inner.ns, false)
		seen[e.FullTag()]++
		if seen[e.FullTag()] > 1 {
			inner.nth = seen[e.FullTag()]
		}
		c.checkForeign(inner.below(f), inner)
	}
	c.path = c.path[:len(c.path)-1]
}

// meantBy guesses which row an unknown element was meant to be. It returns no message for a vendor's own content.
func (c *checker) meantBy(parent Field, child frame) (meant Field, message string) {
	tag := child.e.Tag
	table := c.doc.table
	if row := parent.row.child(tag); row != nil &&
		(child.ns == "" || slices.Contains(table.namespaces(), child.ns) || looksLike(child.ns, row.NS)) {
		return parent.Child(row), row.Label + " is in the wrong namespace, so a server ignores it: it belongs in " + string(row.NS) + "."
	}
	if !slices.Contains(table.namespaces(), child.ns) || c.doc.isParallelLists(child.e) || tag == schema.AnyExt {
		return Field{}, ""
	}
	if known := table.named(tag); known != nil {
		if known[0].row.grammar().Anywhere {
			return Field{}, ""
		}
		meant = nearest(parent, known)
		if meant.IsZero() {
			return meant, "“" + tag + "” stands in the wrong place, where a server does not look for it."
		}
		return meant, meant.row.Label + " stands in the wrong place, where a server does not look for it: it belongs in “" + meant.parent.row.Name + "”."
	}
	if row := misspelling(parent.row, tag); row != nil {
		return parent.moveTo(row), "“" + tag + "” is not known, so a server ignores it. It looks like a misspelling of “" + row.Name + "” (" + row.Label + ")."
	}
	return Field{}, ""
}

func looksLike(a, b Namespace) bool {
	return len(a) < 200 && editDistance(strings.ToLower(string(a)), strings.ToLower(string(b))) <= 3
}

// nearest picks the one row, of several with a name, that lies closest to where the element was found.
func nearest(from Field, known []Field) Field {
	var best Field
	closest, ties := -1, 0
	for _, candidate := range known {
		chain, other := from.chain(), candidate.chain()
		shared := 0
		for shared < min(len(chain), len(other)) && chain[shared].row.origin() == other[shared].row {
			shared++
		}
		switch steps := len(chain) + len(other) - 2*shared; {
		case closest < 0 || steps < closest:
			best, closest, ties = candidate, steps, 0
		case steps == closest:
			ties++
		}
	}
	if ties > 0 {
		return Field{}
	}
	return from.moveTo(best.row)
}

// misspelling returns the one row, in the parent or across an anyExt from it, whose name is very near.
func misspelling(parent *Row, tag string) *Row {
	if len(tag) > 128 {
		return nil
	}
	rows := slices.Clone(parent.Children)
	if ext := parent.child(schema.AnyExt); ext != nil {
		rows = append(rows, ext.Children...)
	} else if parent.Name == schema.AnyExt {
		rows = append(rows, parent.parent.Children...)
	}
	plain := func(s string) string {
		return strings.ToLower(strings.ReplaceAll(strings.ReplaceAll(s, "-", ""), "_", ""))
	}
	var best *Row
	word := plain(tag)
	closest := min(2, len(word)/5) + 1
	for _, row := range rows {
		if other := plain(row.Name); !row.Attribute && row.home == nil && max(len(other)-len(word), len(word)-len(other)) <= closest {
			if distance := editDistance(word, other); distance < closest {
				best, closest = row, distance
			} else if distance == closest {
				best = nil
			}
		}
	}
	return best
}

// lookup is what only checks of unusual documents need from a table.
type lookup struct {
	once       sync.Once
	byName     map[string][]Field
	namespaces []Namespace
}

func (t *Table) index() *lookup {
	l := &t.lookup
	l.once.Do(func() {
		l.byName = map[string][]Field{}
		for _, f := range t.Fields() {
			if !f.row.Attribute {
				l.byName[f.row.Name] = append(l.byName[f.row.Name], f)
			}
			if !f.row.Attribute && !slices.Contains(l.namespaces, f.row.NS) {
				l.namespaces = append(l.namespaces, f.row.NS)
			}
		}
	})
	return l
}

func (t *Table) named(tag string) []Field { return t.index().byName[tag] }

func (t *Table) namespaces() []Namespace { return t.index().namespaces }

// sameElement reports whether two elements of one row mean the same.
func sameElement(d *Document, f Field, a, b *etree.Element) bool {
	return outlineOf(Node{f, d, a}).meaning == outlineOf(Node{f, d, b}).meaning
}
