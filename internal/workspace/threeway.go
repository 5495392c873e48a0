package workspace

import (
	"bytes"

	"mcadmin/model"
)

// edition is one content of a document: a stored version, which is read when it is first needed, or the result of a merge.
// The zero value is the absence of a document.
type edition struct {
	version Version
	doc     *model.Document
}

func stored(v Version) *edition { return &edition{version: v} }

func (e *edition) isAbsent() bool { return e.version == 0 && e.doc == nil }

// isKnownToBe reports whether two editions are the same without reading either.
func (e *edition) isKnownToBe(other *edition) bool {
	return e == other || e.isAbsent() && other.isAbsent() || e.version != 0 && e.version == other.version
}

func (tx *Tx) read(editions ...*edition) (err error) {
	for _, e := range editions {
		if e.doc != nil {
			continue
		}
		if e.doc, err = tx.Version(e.version); err != nil {
			return err
		}
	}
	return nil
}

func sameBytes(a, b *model.Document) bool {
	if a == nil || b == nil {
		return a == b
	}
	return bytes.Equal(a.Bytes(), b.Bytes()) || bytes.Equal(a.Rewritten(), b.Rewritten())
}

func sameMeaning(a, b *model.Document) bool {
	if a == nil || b == nil {
		return a == b
	}
	return model.Equal(a, b)
}

// wholeDocument is the clash between a deletion and an edit, or between two creations.
var wholeDocument = model.Clash{Label: "The whole document"}

// carry applies the difference between two editions to a third. Any of them may be absent.
// Where they clash, the winner's value holds: model.Mine for the difference, model.Theirs for what is there.
func (tx *Tx) carry(from, to, onto *edition, winner model.Side) (*edition, []model.Clash, error) {
	switch {
	case from.isKnownToBe(to), to.isKnownToBe(onto):
		return onto, nil, nil
	case from.isKnownToBe(onto):
		return to, nil, nil
	}
	if err := tx.read(from, to, onto); err != nil {
		return nil, nil, err
	}
	if from.doc == nil || to.doc == nil || onto.doc == nil {
		result, clashes := carryWhole(from, to, onto, winner)
		return result, clashes, nil
	}
	merged, clashes, err := tx.Merger().Merge(from.doc, to.doc, onto.doc, nil)
	if err == nil && len(clashes) > 0 && winner == model.Mine {
		decisions := map[string]model.Decision{}
		for _, clash := range clashes {
			decisions[clash.Key] = model.Decision{Side: model.Mine}
		}
		merged, _, err = tx.Merger().Merge(from.doc, to.doc, onto.doc, decisions)
	}
	if err != nil {
		return nil, nil, err
	}
	for _, known := range []*edition{onto, to} {
		if sameBytes(merged, known.doc) {
			return known, clashes, nil
		}
	}
	return &edition{doc: merged}, clashes, nil
}

func carryWhole(from, to, onto *edition, winner model.Side) (*edition, []model.Clash) {
	switch {
	case sameMeaning(from.doc, to.doc), sameMeaning(to.doc, onto.doc):
		return onto, nil
	case sameMeaning(from.doc, onto.doc):
		return to, nil
	case winner == model.Mine:
		return to, []model.Clash{wholeDocument}
	}
	return onto, []model.Clash{wholeDocument}
}

// Server returns the latest version that the server is known to hold.
func (r Record) Server() Version {
	if r.InConflict {
		return r.Theirs
	}
	return r.Base
}

// setDraft makes an edition the draft, as one that was made from a base. Where the server has moved
// on from that base the draft is merged with what it holds, or else is left in conflict with it.
func (tx *Tx) setDraft(old Record, base Version, draft *edition) error {
	r := old
	etag := old.ETag
	if old.InConflict {
		etag = old.TheirETag
	}
	server := stored(old.Server())
	merged, clashes, err := tx.carry(stored(base), draft, server, model.Theirs)
	if err != nil {
		return err
	}
	r.InConflict = len(clashes) > 0
	if r.InConflict {
		r.Base, r.ETag = base, ""
		r.Theirs, r.TheirETag = server.version, etag
		r.Decisions = nil
	} else {
		r.Base, r.ETag = server.version, etag
		r.Theirs, r.TheirETag = 0, ""
		draft = merged
	}
	if r.Base != 0 {
		r.Origin = 0
	}
	return tx.saveEdition(old, r, draft)
}

// saveEdition saves a record with an edition as its head. One that says the same as the base leaves no draft.
func (tx *Tx) saveEdition(old, r Record, head *edition) (err error) {
	r.Head = head.version
	if head.version != 0 || head.doc == nil {
		return tx.Save(old, r, nil)
	}
	reference := stored(r.Reference())
	if err := tx.read(reference); err != nil {
		return err
	}
	if sameBytes(head.doc, reference.doc) {
		r.Head = reference.version
		return tx.Save(old, r, nil)
	}
	content := Prepare(r.Ref, head.doc)
	if r.Head, err = tx.Store(content); err != nil {
		return err
	}
	return tx.Save(old, r, content)
}
