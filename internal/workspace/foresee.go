package workspace

import (
	"context"

	"mcadmin/model"
)

// foreseen is the content that Undo is likely to give a document, indexed beforehand on another core.
type foreseen struct {
	version Version
	content *Content
}

// foresee indexes the version that a document had before an action. It is only a guess, so it never fails:
// whatever cannot be read here is read again by the transaction, which reports the fault.
func (tx *Tx) foresee(e entry) (foreseen, error) {
	var ref model.Ref
	var packed []byte
	const query = `SELECT kind, ident, number, device, data FROM documents, versions WHERE documents.id = ? AND versions.id = ?`
	err := tx.committed.QueryRowContext(context.Background(), query, e.document, int64(e.before.head)).
		Scan(&ref.Kind, &ref.ID, &ref.Index, &ref.Device, &packed)
	var doc *model.Document
	if err == nil {
		doc, err = open(packed, tx.Settings.Release())
	}
	ahead := foreseen{}
	if err == nil {
		ahead = foreseen{e.before.head, describe(ref, doc)}
	}
	return ahead, nil
}

// contentOf returns the content of a record's head if that is what was foreseen, and otherwise nil.
func (f foreseen) contentOf(r Record) *Content {
	if f.content == nil || f.version != r.Head || f.content.ref != r.Ref {
		return nil
	}
	return f.content
}
