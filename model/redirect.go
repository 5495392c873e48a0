package model

import (
	"slices"

	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/kinds/schema"
	"mcadmin/internal/sipid"
)

// Redirect makes every reference to an ID name another. With an empty To it removes them:
// list items go, single values are cleared, and a rule or criterion that named nobody else goes too.
// The document's own address stays.
type Redirect struct{ From, To string }

// ApplyTo changes the references.
func (r Redirect) ApplyTo(d *Document) error {
	var found []Field
	d.Walk(func(n Node) bool {
		row := n.Field.row
		if row.Refers != "" && !row.Identity && !row.ReadOnly && sipid.Same(n.Value().Text, r.From) {
			found = append(found, n.Field)
		}
		return true
	})
	// From the end, so that the positions of the others stay true.
	for _, f := range slices.Backward(found) {
		if err := d.Apply(r.edit(d, f)); err != nil {
			return err
		}
	}
	return nil
}

func (r Redirect) edit(d *Document, f Field) Edit {
	item := f.keyedItem()
	keyed := !item.IsZero()
	switch {
	case keyed:
	case f.IsItem():
		item = f
	default:
		item = f.Parent()
	}
	switch {
	case r.To != "" && (!keyed || sipid.Same(r.From, r.To) || !d.Has(item.Item(r.To))):
		return Set{f, r.To}
	case keyed && d.mustStay(item):
	case keyed, item.row.Name == schema.Except && !d.Has(item.At("@"+schema.DomainAttribute)), f.row.Attribute && f.row.Min > 0:
		return Unset{item}
	case f.row.Min == 0:
		return Unset{f}
	}
	// What is left has to stay, such as an emergency target.
	if shown := item.marked(mark.ShownName); !shown.IsZero() {
		return Batch{Edits: []Edit{Unset{shown}, Set{f, ""}}}
	}
	return Set{f, ""}
}

// mustStay reports whether an item is the last of a list that the schema wants, in a container that cannot go with it.
func (d *Document) mustStay(item Field) bool {
	holder := item.parent.row
	othersRequired := slices.ContainsFunc(holder.Children, func(r *Row) bool { return r.Min > 0 && r != item.row })
	return item.row.Min > 0 && (holder.Min > 0 || othersRequired) && len(d.elements(item.List())) == 1
}

func (r Redirect) String() string {
	if r.To == "" {
		return "Remove every reference to " + r.From
	}
	return "Change " + r.From + " to " + r.To
}
