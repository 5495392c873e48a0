package model

import (
	"fmt"
	"strings"

	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/kinds/schema"
	"mcadmin/internal/sipid"
)

// New returns a document that is valid for a release with nothing in it but its address.
// For a service configuration, the reference's ID is the organisation's domain. Other kinds take their domain from the ID, where it has one.
func New(ref Ref, release Release) (*Document, error) {
	spec := ref.Kind.spec()
	if spec.Unchecked {
		return nil, fmt.Errorf("a new %s cannot be made; import one instead", spec.Noun)
	}
	root := fmt.Sprintf(`<%s xmlns="%s"`, spec.Element, spec.Namespace.URI)
	for _, imported := range spec.Imports {
		root += fmt.Sprintf(` xmlns:%s="%s"`, imported.Prefix, imported.URI)
	}
	d, err := Parse([]byte(`<?xml version="1.0" encoding="UTF-8"?>` + "\n" + root + "/>\n"))
	if err != nil {
		return nil, err
	}
	d.release = release
	d.fill(d.table.Root(), d.top, true)
	if err := d.Apply(Identify{ref}); err != nil {
		return nil, err
	}
	if domain := domainOf(ref.ID); domain != "" && spec.Scope != schema.Global {
		if err := d.setMarked(mark.Domain, domain); err != nil {
			return nil, err
		}
	}
	if err := d.Apply(append(namingEdits(d, ref), startingEdits(d)...)...); err != nil {
		return nil, err
	}
	return d, nil
}

// NewFrom returns a copy of a document under another address, without what belongs to the original alone:
// its names and aliases, pre-selection, off-network identities and regrouping.
func NewFrom(source *Document, ref Ref) (*Document, error) {
	if source.kind != ref.Kind || source.spec().Unchecked {
		return nil, fmt.Errorf("a %s cannot be made from this document", ref.Kind.spec().Noun)
	}
	was, _ := source.Ref()
	sameUser := source.spec().Scope == schema.User && sipid.Same(was.ID, ref.ID)
	var edits []Edit
	for _, f := range source.table.Fields() {
		leftOut := f.row.is(mark.OfThisCopy) || f.row.is(mark.Personal) && !sameUser
		if leftOut && f.IsSingle() {
			edits = append(edits, Unset{f})
		}
	}
	d := source.Clone()
	if err := d.Apply(append(edits, Identify{ref})...); err != nil {
		return nil, err
	}
	if err := d.Apply(namingEdits(d, ref)...); err != nil {
		return nil, err
	}
	return d, nil
}

// namingEdits gives a profile the alias that the prose demands, made from its ID, and a master the name in its address.
func namingEdits(d *Document, ref Ref) []Edit {
	if spec := d.spec(); spec.Scope == schema.Device && ref.Device != spec.GeneralName && !schema.IsInstanceID(ref.Device) {
		return []Edit{Set{d.table.marked(mark.Name), strings.TrimSuffix(ref.Device, ".xml")}}
	}
	if spec := d.spec(); spec.MasterPath != "" && ref.Device == spec.GeneralName {
		return []Edit{Set{d.table.marked(mark.Name), "All devices"}}
	}
	aliases := d.table.marked(mark.OtherNames)
	if aliases.IsZero() || d.Has(aliases) {
		return nil
	}
	_, name, _ := strings.Cut(ref.ID, ":")
	if user, _, _ := strings.Cut(name, "@"); user != "" {
		name = user
	}
	return []Edit{Add{aliases, name}}
}

// startingEdits is what a new document needs beyond its rows' initial values.
func startingEdits(d *Document) []Edit {
	var edits []Edit
	if !d.serviceList().IsZero() {
		edits = append(edits, Serve{EnablerMCPTT, true})
	}
	for _, start := range d.spec().Start {
		if f := d.table.MustField(start.Path); start.Value == "" {
			edits = append(edits, supply{f})
		} else {
			edits = append(edits, Set{f, start.Value})
		}
	}
	return edits
}
