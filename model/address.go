package model

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/kinds/schema"
	"mcadmin/internal/sipid"
)

// Ref returns the address that the document's content gives it, or ErrNoAddress.
func (d *Document) Ref() (Ref, error) {
	ref := Ref{Kind: d.kind}
	switch spec := d.spec(); spec.Scope {
	case schema.Global:
		return ref, nil
	case schema.Group:
		ref.ID = d.stated(mark.ID)
	case schema.User:
		ref.ID = cmp.Or(uriText(d.stated(mark.ID)), d.stated(mark.Owner))
		if index, err := strconv.ParseUint(strings.TrimPrefix(d.stated(mark.Index), "+"), 10, 8); err == nil {
			ref.Index = int(index)
		}
	case schema.Device:
		ref.Device = cmp.Or(d.stated(mark.Instance), d.stated(mark.DeviceInstances), d.stated(mark.Domain))
		if strings.Contains(spec.Path, "{id}") && ref.Device != "" {
			ref.ID = cmp.Or(d.stated(mark.Owner), "sip:"+ref.Device)
		}
	}
	if ref.ID == "" && ref.Device == "" {
		return Ref{}, ErrNoAddress
	}
	// Cloned, or a kept reference would keep the document's whole text alive.
	ref.ID = strings.Clone(ref.ID)
	ref.Device = strings.Clone(ref.Device)
	return ref, nil
}

// stated returns the text at a mark. It goes by names alone, so that it also reads a kind that has no table.
func (d *Document) stated(m mark.Mark) string {
	path := d.spec().Root().PathTo(m, "")
	if path == "" {
		return ""
	}
	steps := strings.Split(path, "/")
	last := len(steps) - 1
	if attribute, ok := strings.CutPrefix(steps[last], "@"); ok {
		return attrText(descend(d.top, steps[:last]...), attribute)
	}
	return collapse(textOf(descend(d.top, steps...)))
}

// Identify writes an address into a document. A profile's rules that named the old user then name the new one.
type Identify struct{ Ref Ref }

// ApplyTo writes the address.
func (i Identify) ApplyTo(d *Document) error {
	if i.Ref.Kind != d.kind || d.spec().Unchecked {
		return fmt.Errorf("%s cannot be the address of this document", i.Ref)
	}
	if d.spec().Scope == schema.Global {
		if i.Ref.ID == "" {
			return nil
		}
		return d.setMarked(mark.Domain, i.Ref.ID)
	}
	id, err := ParseID(i.Ref.ID)
	if err != nil {
		return err
	}
	if d.isGroup() {
		return d.setMarked(mark.ID, id)
	}
	return d.identifyUser(id, i.Ref.Index)
}

func (i Identify) String() string { return "Change the ID to " + i.Ref.ID }

// setMarked sets the field with a mark, if the kind has one.
func (d *Document) setMarked(m mark.Mark, value string) error {
	if f := d.table.marked(m); !f.IsZero() {
		return Set{f, value}.ApplyTo(d)
	}
	return nil
}

func (d *Document) identifyUser(id string, index int) error {
	was, _ := d.Ref()
	if index == AnyIndex {
		index = 1
	}
	if err := d.setMarked(mark.Index, strconv.Itoa(index)); err != nil {
		return err
	}
	err := errors.Join(d.setMarked(mark.Owner, id), d.setMarked(mark.ID, id))
	if err != nil || was.ID == "" || was.ID == id {
		return err
	}
	for _, rule := range d.rules() {
		for _, e := range namesIn(rule.e) {
			if sipid.Same(attrText(e, schema.IDAttribute), was.ID) {
				d.setAttr(e, "", schema.IDAttribute, id)
			}
		}
	}
	return nil
}
