package workspace

import (
	"fmt"
	"net/url"
	"slices"
	"strings"

	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/kinds/schema"
	"mcadmin/internal/sipid"
	"mcadmin/model"
)

// takesAlong reports whether a document moves or goes with the ID. A master that merely lies in its directory serves others, and stays.
func (c IDChange) takesAlong(ref model.Ref) bool {
	kind := kinds.Of(ref.Kind)
	isMaster := kind.Scope == schema.Device && !schema.IsInstanceID(ref.Device) && ref.Device != kind.GeneralName
	return sipid.Same(ref.ID, c.Old) && !isMaster
}

// reidentify writes the new address into a document. Where that lists all the IDs of a person, the old one alone is replaced.
type reidentify struct {
	change IDChange
	ref    model.Ref
}

func (r reidentify) ApplyTo(doc *model.Document) error {
	if ids := kinds.Field(doc.Kind(), mark.ID); !ids.IsZero() && ids.Row().IsList() && doc.Has(ids.Item(r.change.Old)) {
		if doc.Has(ids.Item(r.change.New)) {
			return doc.Apply(model.Unset{Field: ids.Item(r.change.Old)})
		}
		return doc.Apply(model.Set{Field: ids.Item(r.change.Old), Value: r.change.New})
	}
	return doc.Apply(model.Identify{Ref: r.change.Address(r.ref)})
}

func (r reidentify) String() string { return model.Identify{Ref: r.change.Address(r.ref)}.String() }

// readdress follows a renaming in the address of a profile's location document, which holds the ID as one of its steps.
type readdress IDChange

func (c readdress) ApplyTo(doc *model.Document) error {
	field := kinds.Field(doc.Kind(), mark.LocationDocument)
	steps := strings.Split(doc.Get(field).Text, "/")
	at := slices.IndexFunc(steps, func(step string) bool {
		id, err := url.PathUnescape(step)
		return err == nil && sipid.Same(id, c.Old)
	})
	if at < 0 || c.New == "" {
		return nil
	}
	steps[at] = url.PathEscape(c.New)
	return doc.Apply(model.Set{Field: field, Value: strings.Join(steps, "/")})
}

func (c readdress) String() string { return "Follow the location document to " + c.New }

// warnOfUnfollowed names a document that still has the old ID where no table says what it means.
func (tx *Tx) warnOfUnfollowed(change IDChange, ref model.Ref, doc *model.Document) {
	if sipid.Same(ref.ID, change.Old) {
		tx.Warn(fmt.Sprintf("%s is a master that others may rely on, so it stays in the directory of %s.", ref, change.Old))
		return
	}
	if !sipid.Contains(slices.Collect(sipid.In(string(doc.Bytes()))), change.Old) {
		return
	}
	for _, node := range doc.OtherContent() {
		if sipid.Contains(slices.Collect(sipid.In(node.Value().Text)), change.Old) {
			tx.Warn(fmt.Sprintf("%s still names %s in “%s”, whose meaning is not known, so that could not be followed.",
				ref, change.Old, node.Field.Row().Name))
			return
		}
	}
}
