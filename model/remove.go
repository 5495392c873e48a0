package model

import (
	"slices"

	"github.com/beevik/etree"
)

// remove takes an element out. A rule or criterion that thereby loses its last name would hold for everybody, so it goes too.
func (d *Document) remove(f Field, e *etree.Element) {
	if !d.contains(e) {
		return // it went with an earlier removal
	}
	holder, holderElement := enclosingConditional(f, e)
	if holderElement == nil {
		d.removeOnly(f, e)
		return
	}
	before := d.countSelectors(holder.row, holderElement)
	d.removeOnly(f, e)
	if d.contains(holderElement) && d.countSelectors(holder.row, holderElement) < before {
		d.removeOnly(holder, holderElement)
	}
}

// removeOnly takes an element out, with the containers that this leaves empty.
func (d *Document) removeOnly(f Field, e *etree.Element) {
	parent := e.Parent()
	defer d.alignParallelLists(f)()
	d.detach(e)
	d.prune(*f.parent, parent)
}

func (d *Document) contains(e *etree.Element) bool {
	for e != nil && e != d.top {
		e = e.Parent()
	}
	return e != nil
}

// enclosingConditional returns the rule or criterion that an element lies in. Its element is nil where there is none.
func enclosingConditional(f Field, e *etree.Element) (Field, *etree.Element) {
	for f.parent != nil {
		f = *f.parent
		e = e.Parent()
		if f.row.described().Conditional {
			return f, e
		}
	}
	return Field{}, nil
}

// isSelectedName reports whether the field is the ID in an item of a selector, which says nothing without it.
func (f Field) isSelectedName() bool {
	item := f.parent
	return item.row.Key == f.row.step() && item.row.parent.described().Selector
}

// countSelectors counts the selectors in an element that still name somebody.
func (d *Document) countSelectors(row *Row, e *etree.Element) (count int) {
	for child := range childElements(e) {
		switch found := d.rowOf(row, child); {
		case found == nil:
		case row.described().Selector && found.IsList():
			return 1
		default:
			count += d.countSelectors(found, child)
		}
	}
	return count
}

// isUnselective reports whether an element's field lies in a rule or criterion that is here, and names nobody.
// To go back to such a version is to want the rule as it was, not gone.
func (d *Document) isUnselective(f Field) bool {
	chain := f.Parent().chain()
	at := slices.IndexFunc(chain, func(step Field) bool { return step.row.described().Conditional })
	if at < 0 || f.row.Attribute {
		return false
	}
	holder := d.element(chain[at])
	return holder != nil && d.countSelectors(chain[at].row, holder) == 0
}

// mergeKeepingNarrow merges an element that both sides have, and reports whether it went:
// a rule or criterion does when the removals of the two sides together leave it without a name.
func (m *merger) mergeKeepingNarrow(base, mine, theirs *outline) (gone bool) {
	row := theirs.Field.row
	if !row.described().Conditional {
		m.mergeInside(base, mine, theirs)
		return false
	}
	least := min(mine.doc.countSelectors(row, mine.e), m.result.countSelectors(row, theirs.e))
	m.mergeInside(base, mine, theirs)
	if m.result.countSelectors(row, theirs.e) >= least {
		return false
	}
	m.result.detach(theirs.e)
	return true
}

// opensTogether reports whether each side removed what the other left of a list that restricts only while it has items.
func opensTogether(base, mine, theirs *outline) bool {
	if !slices.ContainsFunc(mine.Field.row.Children, func(row *Row) bool { return row.described().WhenEmpty != nil }) {
		return false
	}
	items := func(o *outline) map[childID]bool {
		ids := map[childID]bool{}
		for _, child := range o.inside() {
			if child.Field.row.described().WhenEmpty != nil {
				ids[child.id] = true
			}
		}
		return ids
	}
	was := items(base)
	removedAll := func(kept, other map[childID]bool) bool {
		for id := range kept {
			if !was[id] || other[id] {
				return false
			}
		}
		return len(kept) > 0
	}
	my, their := items(mine), items(theirs)
	return removedAll(my, their) && removedAll(their, my)
}
