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
		} else if spec.Root().PathTo(mark.Index, "") == "" {
			ref.Index = 1
		}
	case schema.Device:
		ref = d.deviceAddress()
	}
	if ref.ID == "" && ref.Device == "" {
		return Ref{}, ErrNoAddress
	}
	// Cloned, or a kept reference would keep the document's whole text alive.
	ref.ID = strings.Clone(ref.ID)
	ref.Device = strings.Clone(ref.Device)
	return ref, nil
}

// deviceAddress names a document after the device that it names, else after the models that it is a master for, else after its domain.
func (d *Document) deviceAddress() Ref {
	spec := d.spec()
	owner := d.stated(mark.Owner)
	device := cmp.Or(d.stated(mark.Instance), d.stated(mark.DeviceInstances))
	if master := d.masterName(); device == "" && master != "" {
		return deviceRef(spec, owner, master)
	}
	device = cmp.Or(device, d.stated(mark.Domain))
	if device == "" {
		return Ref{}
	}
	if spec.MasterPath != "" {
		owner = "" // the device's own directory, whoever wrote the document
	}
	return deviceRef(spec, owner, device)
}

// masterName joins a master's title, its first model and that model's first serial number. It is empty without a model.
func (d *Document) masterName() string {
	model := d.stated(mark.DeviceModels, mark.ModelCode)
	if model == "" {
		return ""
	}
	serial := cmp.Or(d.stated(mark.DeviceModels, mark.Serials), d.stated(mark.DeviceModels, mark.SerialRanges, mark.FirstSerial))
	return schema.Slug(d.stated(mark.Name) + " " + model + " " + serial)
}

// stated returns the first text at a mark, or at one mark inside another.
// It goes by names alone, so that it also reads a kind that has no table.
func (d *Document) stated(marks ...mark.Mark) string {
	var steps []string
	row := d.spec().Root()
	for _, m := range marks {
		path := row.PathTo(m, "")
		if path == "" {
			return ""
		}
		steps = append(steps, strings.Split(path, "/")...)
		row = row.At(path)
	}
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
	switch scope := d.spec().Scope; {
	case scope == schema.Global && i.Ref.ID == "":
		return nil
	case scope == schema.Global:
		return d.setMarked(mark.Domain, i.Ref.ID)
	case scope == schema.Device:
		return d.identifyDevice(i.Ref)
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

func (i Identify) String() string { return "Change the ID to " + cmp.Or(i.Ref.ID, i.Ref.Device) }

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
	err := errors.Join(d.setMarked(mark.Owner, id), d.setOwnID(was.ID, id))
	if err != nil || was.ID == "" || was.ID == id || d.spec().RulesNameOthers {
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

// setOwnID writes a user's ID. Where a document lists all the IDs of a person, it takes the place of the first.
func (d *Document) setOwnID(was, id string) error {
	switch ids := d.table.marked(mark.ID); {
	case ids.IsZero() || !ids.row.IsList():
		return d.setMarked(mark.ID, id)
	case d.Has(ids.Item(id)):
		return nil
	case was == "":
		return Add{ids, id}.ApplyTo(d)
	default:
		return Set{ids.Item(was), id}.ApplyTo(d)
	}
}

// identifyDevice writes the owner, and for the document of one device also its instance ID.
func (d *Document) identifyDevice(ref Ref) error {
	if ref.Device == "" {
		return fmt.Errorf("a %s needs a name, or a device's instance ID", d.spec().Noun)
	}
	if ref.ID != "" && ref.ID != ownDirectory(ref.Device) {
		owner, err := ParseID(ref.ID)
		if err == nil {
			err = d.setMarked(mark.Owner, owner)
		}
		if err != nil {
			return err
		}
	}
	if !schema.IsInstanceID(ref.Device) || d.stated(mark.Instance) == ref.Device {
		return nil
	}
	return AddAll{d.table.marked(mark.DeviceInstances), []string{ref.Device}}.ApplyTo(d)
}
