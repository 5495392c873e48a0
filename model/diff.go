package model

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/kinds/schema"
	"mcadmin/model/geo"
)

// ChangeKind says what happened to a field.
type ChangeKind string

// The kinds of change.
const (
	Added     ChangeKind = "added"
	Removed   ChangeKind = "removed"
	Changed   ChangeKind = "changed"
	Reordered ChangeKind = "reordered"
)

// Change is one difference between two versions, in the form's words. Secrets are masked.
type Change struct {
	Kind   ChangeKind `json:"change"`
	Field  Field      `json:"field"`
	Label  string     `json:"label"`
	Before string     `json:"before"`
	After  string     `json:"after"`
}

// String puts the change on one line.
func (c Change) String() string {
	switch c.Kind {
	case Added:
		return strings.TrimSuffix(c.Label+": added "+c.After, " ")
	case Removed:
		return strings.TrimSuffix(c.Label+": removed "+c.Before, " ")
	}
	return c.Label + ": " + c.Before + " → " + c.After
}

// Diff lists what differs in meaning. Either document may be nil.
func Diff(before, after *Document) []Change {
	var d differ
	var a, b *outline
	switch {
	case before != nil && after != nil:
		a, b = outlinePair(before.Root(), after.Root())
	case before != nil:
		a = outlineOf(before.Root())
	case after != nil:
		b = outlineOf(after.Root())
	}
	d.compare(a, b)
	return d.changes
}

type differ struct{ changes []Change }

func (d *differ) note(kind ChangeKind, o *outline, before, after string) {
	label := labelOf(o.Node)
	if kind != Changed && o.Field.IsItem() {
		label = o.Field.List().Label()
	}
	d.changes = append(d.changes, Change{kind, o.Field, label, before, after})
}

// labelOf names a permission as its checkbox does, with its rule only where there are several.
func labelOf(n Node) string {
	f := n.Field
	if f.row.Type == Permission && len(n.doc.elements(f.rules())) < 2 {
		return f.row.Label
	}
	return cmp.Or(f.Label(), f.row.Label)
}

func (d *differ) compare(a, b *outline) {
	if sameMeaning(a, b) {
		return
	}
	either := cmp.Or(b, a)
	row := either.Field.row
	count := len(d.changes)
	wasThere := a != nil && b != nil
	switch {
	case row.isArea() && wasThere:
		before, after := describeNode(a), describeNode(b)
		if before == after {
			after += " (reshaped)"
		}
		d.note(Changed, b, before, after)
		return
	case b == nil && (a.Field.IsItem() || row.Type == Unknown && !a.isLeaf()):
		d.note(Removed, a, describeNode(a), "")
		return
	case a == nil && b.Field.IsItem():
		if !row.is(mark.Rules) || len(b.doc.elements(b.Field.List())) > 1 {
			d.note(Added, b, "", describeNode(b))
		}
		if row.isArea() || !row.IsContainer() {
			return
		}
	case either.isLeaf() && (a == nil || a.isLeaf()):
		if before, after := showValue(row, a), showValue(row, b); !wasThere || a.text() != b.text() {
			d.note(Changed, either, before, after)
		}
	case wasThere && a.text() != b.text():
		d.note(Changed, either, cmp.Or(a.text(), notSet), cmp.Or(b.text(), notSet))
	}
	d.compareChildren(a, b)
	if len(d.changes) == count && a == nil {
		d.note(Added, b, "", "")
	} else if len(d.changes) == count && b == nil {
		d.note(Removed, a, "", "")
	}
}

func (d *differ) compareChildren(a, b *outline) {
	origin, kept := pairUp(a.inside(), b.inside()), map[*outline]bool{}
	// What merely comes and goes with its element is no change of its own.
	implied := func(parent, child *outline) bool {
		row := child.Field.row
		if a != nil && b != nil {
			return false
		}
		if row.isEntry() && row.child(schema.EntryID).Refers == "" && child.Get(schema.EntryID).Text == "" {
			return true // a server that the schema demands, and that nobody named
		}
		keyStep, _, _ := strings.Cut(parent.Field.row.Key, "/")
		namesItem := parent.Field.IsItem() && (row.step() == keyStep || row.is(mark.ShownName))
		return namesItem || row.Name == schema.IndexAttribute || row.Type == URI && child.text() == ""
	}
	after := map[*Row][]*outline{}
	for _, child := range b.inside() {
		if was := origin[child]; was != nil {
			kept[was] = true
			if child.Field.IsItem() {
				after[child.Field.row] = append(after[child.Field.row], was)
			}
		}
		if !implied(b, child) {
			d.compare(origin[child], child)
		}
	}
	before := map[*Row][]*outline{}
	for _, child := range a.inside() {
		if !kept[child] && !implied(a, child) {
			d.compare(child, nil)
		} else if kept[child] && child.Field.IsItem() {
			before[child.Field.row] = append(before[child.Field.row], child)
		}
	}
	for _, row := range cmp.Or(a, b).Field.row.Children {
		if list := before[row]; !slices.Equal(list, after[row]) {
			f := list[0].Field.List()
			d.changes = append(d.changes, Change{Reordered, f, f.Label() + " (order)", showOrder(list), showOrder(after[row])})
		}
	}
}

const notSet = "not set"

// showValue says what holds at a leaf that may be absent.
func showValue(row *Row, o *outline) string {
	switch {
	case o != nil:
		return cmp.Or(row.Display(o.text()), "empty")
	case row.Type == Flag:
		return "No"
	case valueOf(row, nil).Text != "":
		return row.Display(valueOf(row, nil).Text) + " (default)"
	}
	return notSet
}

// describeNode sums up an element in a few words.
func describeNode(o *outline) string {
	switch row := o.Field.row; {
	case row.isArea():
		return o.area().Describe(geo.Reading{})
	case o.isLeaf():
		return showValue(row, o)
	case o.id.key != "":
		if name := o.Get(row.spec.PathTo(mark.ShownName, "")).Text; name != "" {
			return name + " (" + o.key() + ")"
		}
		return o.key()
	}
	return summarise(o)
}

// summarise lists the first few values inside an element.
func summarise(o *outline) string {
	var values []string
	var visit func(*outline)
	visit = func(o *outline) {
		for _, child := range o.children {
			switch row := child.Field.row; {
			case row.Technical:
			case row.isArea():
				values = append(values, describeNode(child))
			case child.isLeaf():
				values = append(values, row.Label+": "+showValue(row, child))
			default:
				visit(child)
			}
		}
	}
	visit(o)
	return firstFew(values, "; ")
}

func showOrder(items []*outline) string {
	keys := make([]string, len(items))
	for i, item := range items {
		keys[i] = cmp.Or(item.key(), item.Field.Key(), item.id.name)
	}
	return firstFew(keys, ", ")
}

func firstFew(parts []string, separator string) string {
	const few = 8
	if len(parts) > few {
		parts = append(parts[:few:few], "and "+strconv.Itoa(len(parts)-few)+" more")
	}
	return strings.Join(parts, separator)
}
