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
	item := f
	if !f.IsItem() {
		item = f.Parent()
	}
	keyed := item.IsItem() && item.KeyField().row == f.row
	switch {
	case r.To != "" && (!keyed || sipid.Same(r.From, r.To) || !d.Has(item.Item(r.To))):
		return Set{f, r.To}
	case keyed, item.row.Name == schema.Except && !d.Has(item.At("@"+schema.DomainAttribute)), f.row.Attribute && f.row.Min > 0:
		return Unset{item}
	case f.row.Min == 0:
		return Unset{f}
	}
	return Batch{Edits: []Edit{Set{f, ""}, Unset{item.marked(mark.ShownName)}}} // an entry that has to stay, such as an emergency target
}

func (r Redirect) String() string {
	if r.To == "" {
		return "Remove every reference to " + r.From
	}
	return "Change " + r.From + " to " + r.To
}
