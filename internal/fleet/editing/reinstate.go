package editing

import (
	"slices"
	"strconv"

	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/kinds/schema"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// editAgainstBase is tx.EditEach with the version against which each document's changes are shown.
// That is nil for a document without a draft, and for a new one.
func editAgainstBase(tx *workspace.Tx, refs []model.Ref, change func(ref model.Ref, doc, base *model.Document) error) error {
	return editAgainst(tx, refs, workspace.Record.Reference, change)
}

// editAgainst is editAgainstBase with another earlier version of each document.
func editAgainst(tx *workspace.Tx, refs []model.Ref, earlier func(workspace.Record) workspace.Version,
	change func(ref model.Ref, doc, base *model.Document) error,
) error {
	const atOnce = 128
	for chunk := range slices.Chunk(refs, atOnce) {
		bases := map[model.Ref]*model.Document{}
		for _, ref := range chunk {
			record, err := tx.Record(ref)
			if err == nil && earlier(record) != record.Head {
				bases[ref], err = tx.Version(earlier(record))
			}
			if err != nil {
				return err
			}
		}
		if err := tx.EditEach(chunk, nil, func(ref model.Ref, doc *model.Document) error { return change(ref, doc, bases[ref]) }); err != nil {
			return err
		}
	}
	return nil
}

// reinstate puts back those of some items that a draft has removed from a list, each at its place and with all its settings.
// So taking somebody out and putting them in again loses nothing, and leaves no draft.
func reinstate(doc, base *model.Document, list model.Field, ids []string) error {
	if base == nil || list.IsZero() || len(ids) == 0 {
		return nil
	}
	wanted := sipid.SetOf(ids)
	keys := doc.Keys(list)
	present := sipid.SetOf(keys)
	predecessor := ""
	for _, key := range base.Keys(list) {
		if wanted.Has(key) && present.Add(key) {
			place := slices.IndexFunc(keys, func(other string) bool { return predecessor != "" && sipid.Same(other, predecessor) }) + 1
			item := list.Item(key)
			if err := doc.Apply(itemCopy{item, base}, model.Move{Item: item, By: place - len(keys)}); err != nil {
				return err
			}
			keys = slices.Insert(keys, place, key)
		}
		if present.Has(key) {
			predecessor = key
		}
	}
	return nil
}

// reinstateMemberships does that for a group's members, or for a profile's groups with its affiliations at sign-in.
func reinstateMemberships(doc, base *model.Document, ids []string) error {
	absent := idsWithout(ids, doc.Keys(kinds.Field(doc.Kind(), mark.Groups)))
	for _, m := range []mark.Mark{mark.Members, mark.Groups, mark.ImplicitAffiliations} {
		if err := reinstate(doc, base, kinds.Field(doc.Kind(), m), absent); err != nil {
			return err
		}
	}
	return nil
}

// applyReinstating applies an edit. If it only adds memberships, those that the draft has removed come back as they were.
func applyReinstating(doc, base *model.Document, edit model.Edit) error {
	list := listAddedTo(edit)
	if base == nil || list.IsZero() || !kinds.Is(list, mark.Members) && !kinds.Is(list, mark.Groups) {
		return doc.Apply(edit)
	}
	had := doc.Keys(list)
	if err := doc.Apply(edit); err != nil {
		return err
	}
	added := idsWithout(doc.Keys(list), had)
	returning := idsWithout(added, idsWithout(added, base.Keys(list)))
	if err := RemovePresent(doc, list, returning); err != nil {
		return err
	}
	return reinstateMemberships(doc, base, returning)
}

// listAddedTo is zero for an edit that does anything but add to one list.
func listAddedTo(edit model.Edit) model.Field {
	switch e := edit.(type) {
	case named:
		return listAddedTo(e.Edit)
	case naming:
		return e.list.List()
	case model.Add:
		return e.List.List()
	case model.AddAll:
		return e.List.List()
	}
	return model.Field{}
}

// itemCopy makes a list item what it is in another document, absent included. Where a sibling has its index, it gets a new one.
type itemCopy struct {
	item model.Field
	from *model.Document
}

func (c itemCopy) String() string { return "Copy " + c.item.Label() }

func (c itemCopy) ApplyTo(doc *model.Document) error {
	const step = "@" + schema.IndexAttribute
	index := c.item.At(step)
	if err := doc.Apply(model.Restore{Field: c.item, From: c.from}); err != nil || !doc.Has(index) {
		return err
	}
	own := doc.Get(index).Text
	holders, highest := 0, 0
	for _, sibling := range doc.Items(c.item.List()) {
		text := sibling.Get(step).Text
		if text == own {
			holders++
		}
		n, _ := strconv.Atoi(text) // an index need not be a number
		highest = max(highest, n)
	}
	if holders < 2 {
		return nil
	}
	return doc.Apply(model.Set{Field: index, Value: strconv.Itoa(highest + 1)})
}
