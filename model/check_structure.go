package model

import (
	"cmp"
	"slices"
	"strconv"

	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/kinds/schema"

	"github.com/beevik/etree"
)

func (r *Row) ownNamespace() Namespace { return cmp.Or(Namespace(r.grammar().Own), r.NS) }

// isWildcard reports whether the schema admits the element through a wildcard rather than by name.
func (r *Row) isWildcard() bool {
	return r.parent != nil && (r.parent.Name == schema.AnyExt || r.NS != r.parent.ownNamespace() && r.Min == 0)
}

// childNamespace avoids searching the ancestors for the usual child, which has its parent's prefix and declares nothing.
func childNamespace(parent frame, e *etree.Element) Namespace {
	if e.Space == parent.e.Space && (len(e.Attr) == 0 || len(e.Attr) == 1 && e.Attr[0].Space == "" && e.Attr[0].Key != "xmlns") {
		return parent.ns
	}
	return namespaceOf(e)
}

// tally is what has been seen of one element's children.
type tally struct {
	counts   []int // by the rows' order
	keys     map[itemKey]int
	position int // in a sequence, how far it has got
	elements int
	chosen   *etree.Element // in a choice, the first declared child
	foreign  bool
	outsider bool // an element of another namespace than the parent's has come
	disorder bool
}

type itemKey struct {
	row  *Row
	text string
}

func (t *tally) count(key itemKey) int {
	if t.keys == nil {
		t.keys = map[itemKey]int{}
	}
	t.keys[key]++
	return t.keys[key]
}

// atOpenStart reports whether a sequence still admits extensions before its first required child.
func (t *tally) atOpenStart(parent *Row) bool {
	begun := func(row *Row) bool { return row.Min > 0 && t.counts[row.order] > 0 }
	return parent.grammar().OpenStart && !slices.ContainsFunc(parent.Children, begun)
}

func (c *checker) checkChildren(parent frame) {
	var few [16]int
	seen := tally{counts: few[:]}
	if len(parent.row.Children) > len(few) {
		seen.counts = make([]int, len(parent.row.Children))
	}
	text := false
	for _, token := range parent.e.Child {
		switch t := token.(type) {
		case *etree.CharData:
			text = text || !isBlank(t.Data)
		case *etree.Element:
			c.checkChild(parent, t, &seen)
		}
	}
	if text {
		f, rule := c.field(), RuleSchema
		if parent.row.grammar().Undeclared {
			rule = schema.RuleValue
		}
		c.report(Error, rule, f, parent.e, "%s holds the loose text %s, where only elements belong.", name(f),
			quoted(f.row, collapse(textOf(parent.e))))
	}
	c.checkMissing(parent, &seen)
}

func (c *checker) checkChild(parent frame, e *etree.Element, seen *tally) {
	child := frame{e: e, ns: childNamespace(parent, e)}
	if rows := parent.row.byName[e.Tag]; len(rows) == 1 && rows[0].NS == child.ns {
		child.row = rows[0]
	} else {
		child.row = c.doc.rowOf(parent.row, e)
	}
	seen.elements++
	defer func() { seen.outsider = seen.outsider || child.ns != parent.row.NS }()
	if child.row == nil {
		child.row = unknownRow(e.Tag, child.ns, false)
		if n := seen.count(itemKey{text: string(child.ns) + " " + e.Tag}); n > 1 {
			child.nth = n
		}
		if c.checkUnknown(parent, child) {
			c.checkOrder(parent, child, seen)
		}
		return
	}
	row := child.row
	if row.Name == schema.AnyExt && seen.atOpenStart(parent.row) {
		c.visit(child) // not the one that ends the sequence
		return
	}
	seen.counts[row.order]++
	if n := seen.counts[row.order]; row.Key != "" {
		child.key = c.doc.keyOf(row, e)
		child.nth = seen.count(itemKey{row, row.foldKey(child.key)})
	} else if n > 1 || row.IsList() {
		child.nth = n
	}
	c.checkCount(parent, child, seen.counts[row.order])
	switch {
	case row.home != nil && row.parent.home == nil && row.Form == 0:
		c.reportMisplaced(child.below(c.field()), e)
	case row.NS != child.ns && parent.row.NS == parent.ns:
		f := child.below(c.field())
		c.report(Warning, schema.RuleMisplaced, f, e,
			"%s is in the wrong namespace, so a strict server finds that the rule matches nobody. It is read here as it was meant.", name(f)).Fix = relocate{f, f}
	default:
		c.checkOrder(parent, child, seen)
	}
	if late := row.grammar().WhenLate; late != "" && seen.outsider && seen.counts[row.order] == 1 {
		c.report(Warning, schema.RuleGroup, child.below(c.field()), e, "%s", late).Fix = reorder{c.field()}
	}
	if row.Form != 0 {
		c.noteForm(parent, child)
	}
	c.visit(child)
}

func (c *checker) reportMisplaced(f Field, e *etree.Element) {
	home := f.Home()
	message := "%s stands in the wrong place, where a server does not look for it."
	phrase := ""
	if f.row.Name != home.row.Name {
		message = "%s is spelt “" + f.row.Name + "”, which the schema does not know."
	} else if c.constrained() {
		phrase = schema.PhraseMissing
	}
	severity := Error
	if f.row.grammar().Advisory {
		severity = Warning
	}
	finding := c.report(severity, schema.RuleMisplaced, f, e, message, name(f))
	finding.Phrase = phrase
	if c.doc.element(home) == nil {
		finding.Fix = relocate{f, home}
	}
}

func (c *checker) checkCount(parent, child frame, count int) {
	row := child.row
	switch {
	case row.IsList() && count == row.Max+1:
		f := c.field().Child(row)
		c.report(Error, RuleSchema, f, child.e, "%s: there may be at most %s.", name(f), strconv.Itoa(row.Max))
	case row.Key != "" && child.nth > 1 && child.key != "" && !row.is(mark.Rules):
		c.reportRepeated(child, row.grammar().Unique)
	case row.IsList() || count == 1 || parent.row.Content == Repeating || row.grammar().Repeats && row.NS == nsPolicy:
	case parent.row.Content == AnyOrder || row.isWildcard() || row.grammar().Repeats:
		c.reportRepeated(child, row.grammar().Unique)
	default:
		c.reportRepeated(child, true).Rule = RuleSchema
	}
}

func (c *checker) reportRepeated(child frame, refused bool) *Finding {
	f, severity := child.below(c.field()), Warning
	if refused || c.constrained() {
		severity = Error
	}
	finding := c.report(severity, schema.RuleRepeated, f, child.e, "%s is there more than once.", name(f))
	if first := c.doc.element(f.Nth(1)); first != nil && sameElement(c.doc, f, first, child.e) {
		finding.Fix = Unset{f}
	}
	if c.constrained() {
		finding.Phrase = schema.PhraseDuplicate
		if child.row.grammar().Repeats {
			finding.Phrase = schema.PhraseSemantic
		}
	}
	return finding
}

// checkOrder looks at where a child stands among its siblings.
func (c *checker) checkOrder(parent, child frame, seen *tally) {
	row := child.row
	end := len(parent.row.Children)
	wildcard := row.Type == Unknown || row.isWildcard() || row.NS != child.ns
	switch parent.row.Content {
	case AnyOrder:
	case OneOf:
		clash := seen.chosen != nil || seen.foreign && !wildcard
		seen.foreign = seen.foreign || wildcard
		if seen.chosen == nil && !wildcard {
			seen.chosen = child.e
		}
		if clash && !seen.disorder && (wildcard || seen.counts[row.order] == 1) {
			seen.disorder = true
			c.reportSecondChoice(parent, child)
		}
	case Repeating:
		if due := parent.row.Children[(seen.elements-1)%end]; due != row && !seen.disorder {
			seen.disorder = true
			c.report(Error, RuleSchema, c.field(), child.e, "%s must hold %s and %s in turn.", name(c.field()), parent.row.Children[0].Label,
				parent.row.Children[1].Label)
		}
	case Sequence:
		position := row.order
		switch {
		case row.Last:
			position = end + 1
		case wildcard && seen.atOpenStart(parent.row):
			position = seen.position
		case wildcard:
			position = end
		case row.grammar().Mixes:
			position--
		}
		if position < seen.position && !seen.disorder {
			seen.disorder = true
			f := child.below(c.field())
			c.report(Error, RuleSchema, f, child.e, "%s comes too late: the schema wants it before the elements above it.",
				name(f)).Fix = reorder{c.field()}
		}
		seen.position = max(seen.position, position)
	}
}

func (c *checker) reportSecondChoice(parent, child frame) {
	holder := c.field()
	if shape := c.doc.shapeIn(holder); !shape.IsZero() {
		var moves []Edit
		for _, limit := range []string{limitPath(schema.Speed), limitPath(schema.Heading)} {
			if c.doc.Has(holder.At(limit)) {
				moves = append(moves, relocate{holder.At(limit), shape.At(limit)})
			}
		}
		if moves != nil {
			c.report(Error, RuleSchema, holder, child.e,
				"%s has its speed or heading beside the shape, as the standard's prose says but its schema forbids.",
				name(holder)).Fix = Batch{"Move speed and heading into the shape", moves}
			return
		}
	}
	c.report(Error, RuleSchema, holder, child.e, "%s can hold only one element, but “%s” is a second.", name(holder), child.e.Tag)
}
