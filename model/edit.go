package model

import (
	"errors"
	"fmt"
	"slices"
)

// Errors of edits to lists.
var (
	ErrNoSuchItem = errors.New("there is no such item")
	ErrDuplicate  = errors.New("it is in the list already")
)

// Edit is one change, as a value that can be applied to any copy of a document.
type Edit interface {
	// ApplyTo makes the change. An edit that fails, or that asks for what is so already, changes nothing.
	ApplyTo(d *Document) error
	// String says what the edit does, for the history and the Undo menu.
	String() string
}

// Apply makes the edits in order, and stops at the first that fails; earlier ones then stay made.
func (d *Document) Apply(edits ...Edit) error {
	for _, edit := range edits {
		if err := edit.ApplyTo(d); err != nil {
			return err
		}
	}
	return nil
}

// Batch is several edits under one description. If one fails, earlier ones stay made.
type Batch struct {
	What  string
	Edits []Edit
}

// ApplyTo makes the edits in order.
func (b Batch) ApplyTo(d *Document) error { return d.Apply(b.Edits...) }

func (b Batch) String() string { return b.What }

// Set gives a field a value, in any spelling that [Row.Parse] reads.
type Set struct {
	Field Field
	Value string
}

// ApplyTo writes the value, with the containers that it needs.
func (s Set) ApplyTo(d *Document) error {
	f := d.place(valueField(s.Field))
	text, err := f.row.Parse(s.Value)
	switch {
	case err != nil:
		return err
	case f.InForce():
		return d.setPermission(f, text)
	case f.row.IsList() && f.nth == 0:
		return fmt.Errorf("%s is a list: add an item to it, or name one", f.Label())
	}
	if err := d.reachable(f); err != nil {
		return err
	}
	if slot, ok := d.parallelSlot(f); ok {
		slot.set(text)
		return nil
	}
	e := d.element(f)
	if f.row.Type == Unknown && !f.row.Attribute && hasChildElements(e) {
		return fmt.Errorf("%s holds other elements, not a value", f.Label())
	}
	if now := valueOf(f.row, e); now.Text == text && (now.Present || f.row.Type == Flag) {
		return nil
	}
	if f.row.Type == Flag {
		if text == "false" {
			return Unset{f}.ApplyTo(d)
		}
		text = ""
	}
	if err := d.keepsKeysUnique(f, text); err != nil {
		return err
	}
	var made []Node
	e = d.ensure(f, &made)
	if f.row.Attribute {
		d.setAttr(e, f.row.NS, f.row.Name, text)
	} else {
		d.setText(e, text)
	}
	d.complete(made)
	return nil
}

func (d *Document) keepsKeysUnique(f Field, key string) error {
	item := f.keyedItem()
	if !item.IsZero() && !item.row.sameKey(item.key, key) && d.element(item.Item(key)) != nil {
		return fmt.Errorf("%s: %w", key, ErrDuplicate)
	}
	return nil
}

func (s Set) String() string {
	row := valueField(s.Field).row
	text, err := row.Parse(s.Value)
	if err != nil {
		text = s.Value
	}
	if text == "" {
		return "Clear " + s.Field.Label()
	}
	return fmt.Sprintf("Set %s to %s", s.Field.Label(), row.Display(text))
}

// Unset removes a field with all that is inside it: a value, so that its default holds, an item, or a whole list.
type Unset struct{ Field Field }

// ApplyTo removes the field, and the containers that this leaves empty. A rule or criterion that loses its last name goes too.
func (u Unset) ApplyTo(d *Document) error {
	f := d.place(u.Field)
	switch {
	case f.parent == nil:
		return errors.New("the root element cannot be removed")
	case f.InForce():
		d.unsetPermission(f)
		return nil
	case !f.IsSingle():
		return d.reachable(f)
	case f.isSelectedName():
		return Unset{*f.parent}.ApplyTo(d)
	}
	if slot, ok := d.parallelSlot(valueField(f)); ok {
		slot.set("")
		return nil
	}
	for _, e := range d.elements(f) {
		if f.row.Attribute {
			d.removeAttr(e, f.row.NS, f.row.Name)
			continue
		}
		d.remove(f, e)
		if f.row.Type == Unknown {
			break // the others of its name are fields of their own
		}
	}
	return nil
}

func (u Unset) String() string {
	if u.Field.IsItem() || u.Field.row.IsList() || u.Field.row.IsContainer() {
		return "Remove " + u.Field.Label()
	}
	return "Reset " + u.Field.Label()
}

// Restore makes a field what it is in another version of the document, absent included.
type Restore struct {
	Field Field
	From  *Document
}

// ApplyTo copies the field.
func (r Restore) ApplyTo(d *Document) error {
	f, source := d.place(r.Field), r.From.place(r.Field)
	_, parallel := r.From.parallelSlot(source)
	_, parallelHere := d.parallelSlot(f)
	switch was := r.From.Get(source); {
	case f.parent == nil:
		return Replace{r.From.Bytes()}.ApplyTo(d)
	case f.InForce():
		d.restorePermission(f, r.From)
		return nil
	case (parallel || parallelHere) && was.Present:
		return Set{f, was.Text}.ApplyTo(d)
	case r.From.element(source) == nil && r.From.isUnselective(source):
		for _, e := range d.elements(f) {
			d.removeOnly(f, e)
		}
		return nil
	case r.From.element(source) == nil:
		return Unset{f}.ApplyTo(d)
	}
	if err := d.reachable(*f.parent); err != nil {
		return err
	}
	var made []Node
	defer func() { d.complete(made) }()
	parent, originals := d.ensure(*f.parent, &made), r.From.elements(source)
	if f.row.Attribute {
		d.setAttr(parent, f.row.NS, f.row.Name, findAttr(r.From.element(source), f.row.NS, f.row.Name).Value)
		return nil
	}
	defer d.alignParallelLists(f)()
	present := d.elements(f)
	if f.row.Type == Unknown {
		originals, present = originals[:1], present[:min(len(present), 1)]
	}
	for i, original := range originals {
		if i < len(present) {
			d.replace(present[i], original)
		} else {
			d.insert(parent, f.row, copyFor(original, parent))
		}
	}
	for _, extra := range present[min(len(originals), len(present)):] {
		d.detach(extra)
	}
	return nil
}

func (r Restore) String() string { return "Revert " + r.Field.Label() }

// Replace puts other XML in place of the whole document.
type Replace struct{ XML []byte }

// ApplyTo refuses XML that is not well formed or is another kind of document.
func (r Replace) ApplyTo(d *Document) error {
	other, err := Parse(r.XML)
	if err != nil {
		return err
	}
	if other.kind != d.kind {
		return fmt.Errorf("the root element no longer is that of the %s", d.spec().Noun)
	}
	return d.load(slices.Clone(r.XML))
}

func (Replace) String() string { return "Edit the XML" }
