package model

import (
	"cmp"
	"slices"
	"strconv"

	"mcadmin/internal/kinds/schema"

	"github.com/beevik/etree"
)

// Side is whose version settles a clash.
type Side string

// The ways to settle a clash.
const (
	Mine   Side = "mine"
	Theirs Side = "theirs"
	Other  Side = "other" // a third value
)

// Decision settles one clash.
type Decision struct {
	Side  Side   `json:"side"`
	Value string `json:"value,omitempty"` // for Other, as [Row.Parse] reads it
}

// Clash is a field that both sides changed differently. Its texts are for people, and mask secrets.
type Clash struct {
	// Key names the clash among the decisions. It is the field's path wherever that is unique.
	Key      string   `json:"key"`
	Field    Field    `json:"field"`
	Label    string   `json:"label"`
	Base     string   `json:"base"`
	Mine     string   `json:"mine"`
	Theirs   string   `json:"theirs"`
	Typeable bool     `json:"-"` // a third value can settle it
	Order    bool     `json:"-"` // the sides put the items of a list in different orders
	Decision Decision `json:"decision,omitzero"`
}

// Merge combines two versions that come from one base, and changes none of the three.
// The result has their layout. Where a clash has no decision, it holds their value.
// A nil base stands for an empty document.
//
// It also compares the permissions in force. Changes to different rules clash where together they defeat what one side meant.
func Merge(base, mine, theirs *Document, decisions map[string]Decision) (*Document, []Clash) {
	m := mergeXML(base, mine, theirs, func(key string) Decision { return decisions[key] })
	m.mergeRights(base, mine, theirs)
	return m.result, m.clashes
}

func mergeXML(base, mine, theirs *Document, decide func(key string) Decision) *merger {
	m := &merger{result: theirs.Clone(), decide: decide, keys: map[string]int{}}
	m.result.release = mine.release
	var b *outline
	if base != nil {
		b = outlineOf(base.Root())
	}
	my, their := outlineOf(mine.Root()), outlineOf(m.result.Root())
	switch {
	case sameWording(b, their):
		m.result = mine.Clone()
	case my.id != their.id:
		if m.clash(b, my, their, false).Side == Mine {
			m.result = mine.Clone()
		}
	default:
		m.merge(b, my, their, nil)
	}
	return m
}

type merger struct {
	result  *Document
	decide  func(key string) Decision
	clashes []Clash
	keys    map[string]int
}

// site is where an element that only I have goes into the result.
type site struct {
	parent *etree.Element
	after  *etree.Element  // its nearest earlier sibling of the same name, or nil
	taken  map[string]bool // index attributes of the items that only they added
}

// merge brings my change of one node into the result, and returns the element that stands for it there.
// Any version may be nil. The site is needed where theirs is.
func (m *merger) merge(base, mine, theirs *outline, at *site) *etree.Element {
	either := cmp.Or(mine, theirs, base)
	row := either.Field.row
	switch {
	case sameWording(base, mine) || sameWording(mine, theirs):
	case mine != nil && theirs != nil && !isWhole(base, mine, theirs):
		if m.mergeKeepingNarrow(base, mine, theirs) {
			return nil
		}
	case sameWording(base, theirs), sameMeaning(base, theirs) && !sameMeaning(base, mine):
		return m.take(mine, theirs, at)
	case sameMeaning(base, mine) || sameMeaning(mine, theirs) ||
		row.Attribute && row.Name == schema.IndexAttribute && (base == nil || row.Technical):
	case isLoose(row) && (mine == nil || theirs == nil):
		return m.mergeEmptied(base, mine, theirs, at)
	default:
		return m.settle(base, mine, theirs, at)
	}
	return theirs.element()
}

func (o *outline) element() *etree.Element {
	if o == nil {
		return nil
	}
	return o.e
}

// isWhole reports whether parts of different versions must not be mixed.
func isWhole(base, mine, theirs *outline) bool {
	switch row := mine.Field.row; {
	case row.Attribute, row.isArea(), row.Content == Repeating, row != theirs.Field.row && row.Type != Unknown:
		return true
	case opensTogether(base, mine, theirs):
		return true
	case mine.doc.holdsGroups(row):
		return parallelListsDiverge(base, mine, theirs)
	case row.Content == OneOf:
		return len(mine.children) == 1 && len(theirs.children) == 1 && mine.children[0].id != theirs.children[0].id
	}
	// Among siblings without keys, which is which is a guess.
	return mine.id.key == "" && max(mine.Field.nth, theirs.Field.nth) > 1 ||
		mine.isLeaf() != theirs.isLeaf() && !sameMeaning(base, mine) && !sameMeaning(base, theirs)
}

// isLoose reports whether a container comes and goes with its content, so that its absence says no more than that it is empty.
func isLoose(row *Row) bool {
	return row.Quiet && !row.IsList() && !slices.ContainsFunc(row.Children, func(child *Row) bool { return child.Min > 0 && !child.IsList() })
}

// mergeEmptied merges a loose container that one side removed and the other changed.
func (m *merger) mergeEmptied(base, mine, theirs *outline, at *site) *etree.Element {
	if theirs == nil {
		e := m.result.newChild(at.parent, mine.Field.row)
		theirs = &outline{Node: Node{mine.Field, m.result, e}, id: mine.id}
	}
	emptied := mine
	if mine == nil {
		emptied = &outline{Node: Node{theirs.Field, m.result, etree.NewElement("")}, id: theirs.id}
	}
	m.mergeInside(base, emptied, theirs)
	if isHollow(theirs.e) {
		m.result.detach(theirs.e)
		return nil
	}
	if index := base.Get("@index"); index.Present && findAttr(theirs.e, "", schema.IndexAttribute) == nil {
		m.result.setAttr(theirs.e, "", schema.IndexAttribute, index.Text)
	}
	return theirs.e
}

// take makes the result's node what mine is.
func (m *merger) take(mine, theirs *outline, at *site) *etree.Element {
	d := m.result
	row := cmp.Or(mine, theirs).Field.row
	switch {
	case row.Attribute && mine == nil:
		d.removeAttr(at.parent, row.NS, row.Name)
	case row.Attribute:
		d.setAttr(at.parent, row.NS, row.Name, findAttr(mine.e, row.NS, row.Name).Value)
	case mine == nil:
		d.detach(theirs.e)
	case theirs != nil:
		return d.replace(theirs.e, mine.e)
	default:
		e := copyFor(mine.e, at.parent)
		switch {
		case at.after != nil:
			d.insertAfter(at.parent, at.after, e)
		default:
			d.insert(at.parent, row, e)
		}
		if index := findAttr(e, "", schema.IndexAttribute); index != nil && at.taken[index.Value] {
			index.Value = nextIndex(e)
		}
		return e
	}
	return nil
}

func (m *merger) settle(base, mine, theirs *outline, at *site) *etree.Element {
	either := cmp.Or(mine, theirs)
	row := either.Field.row
	switch decision := m.clash(base, mine, theirs, either.isLeaf() && !either.Field.IsItem() && !row.IsBool()); decision.Side {
	case Mine:
		return m.take(mine, theirs, at)
	case Other:
		text, _ := row.Parse(decision.Value)
		if row.Attribute {
			m.result.setAttr(at.parent, row.NS, row.Name, text)
			return nil
		}
		e := theirs.element()
		if e == nil {
			e = m.take(mine, nil, at)
		}
		m.result.setText(e, text)
		return e
	}
	return theirs.element()
}

// clash records a clash and returns its decision, which is zero while it is open.
func (m *merger) clash(base, mine, theirs *outline, typeable bool) Decision {
	either := cmp.Or(mine, theirs)
	show := func(o *outline) string {
		switch {
		case o == nil && either.isLeaf() && !either.Field.IsItem():
			return showValue(either.Field.row, nil)
		case o == nil && base == nil:
			return "not there"
		case o == nil:
			return "removed"
		case o.isLeaf() || o.Field.row.isArea() || base == nil:
			return describeNode(o)
		case o == base:
			return cmp.Or(o.key(), "as it was")
		}
		var d differ
		d.compare(base, o)
		lines := make([]string, len(d.changes))
		for i, change := range d.changes {
			lines[i] = change.String()
		}
		return firstFew(lines, "\n")
	}
	return m.record(Clash{Field: either.Field, Label: labelOf(either.Node), Base: show(base), Mine: show(mine), Theirs: show(theirs),
		Typeable: typeable})
}

func (m *merger) record(c Clash) Decision {
	c.Key = c.Field.String()
	m.keys[c.Key]++
	if m.keys[c.Key] > 1 {
		c.Key += "#" + strconv.Itoa(m.keys[c.Key])
	}
	c.Decision = m.decide(c.Key)
	if _, err := c.Field.row.Parse(c.Decision.Value); c.Decision.Side == Other && (err != nil || !c.Typeable) {
		c.Decision = Decision{}
	}
	m.clashes = append(m.clashes, c)
	return c.Decision
}
