package workspace

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"mcadmin/model"
)

// Export is a version of a document that was written to a file.
type Export struct {
	Entry
	Path string
}

// NoteExports remembers what was written where, so that a file which comes back brings only what was changed in it.
func (w *Workspace) NoteExports(ctx context.Context, exports []Export) error {
	return w.Transact(ctx, actionUpkeep, "", "", func(tx *Tx) error {
		now := time.Now().UnixNano()
		for _, e := range exports {
			if err := tx.exec(`INSERT OR REPLACE INTO exports VALUES (?, ?, ?, 0, ?, 1)`, e.id, Hash(e.Path), int64(e.Head), now); err != nil {
				return err
			}
		}
		return nil
	})
}

// Arrival is what became of a file that was imported.
type Arrival int

// The ways in which a file arrives.
const (
	ArrivedUnchanged Arrival = iota
	ArrivedNew
	ArrivedAsDraft
	ArrivedInConflict
)

// ErrDeletedSince reports a file that was edited after its document was deleted.
var ErrDeletedSince = errors.New("its document has been deleted since it was exported")

// Put imports a content whole: as a new document, or as the draft of a known one.
// It warns of the changes that this reverses.
func (tx *Tx) Put(content *Content) (Arrival, error) {
	old, err := tx.Record(content.ref)
	if err != nil {
		return 0, err
	}
	return tx.put(old, content)
}

func (tx *Tx) put(old Record, content *Content) (arrival Arrival, err error) {
	r := old
	r.Decisions = nil
	if r.Head, err = tx.storeUnlessKnown(content, old.Head, old.Base); err != nil || r.Head == old.Head {
		return ArrivedUnchanged, err
	}
	if old.State == Gone {
		r.Origin = r.Head
		return ArrivedNew, tx.Save(old, r, content)
	}
	if err := tx.warnOfOverruling(old, stored(r.Head)); err != nil {
		return 0, err
	}
	return ArrivedAsDraft, tx.Save(old, r, content)
}

func (tx *Tx) storeUnlessKnown(content *Content, known ...Version) (Version, error) {
	for _, v := range known {
		data, err := tx.Bytes(v)
		if err != nil || v != 0 && bytes.Equal(data, content.data) {
			return v, err
		}
	}
	return tx.Store(content)
}

// Receive imports a file. Where it was made from an earlier version of its document, only what was changed in it
// applies. If that clashes with the server the document is left in conflict; if with a draft, the error is a *ClashError.
func (tx *Tx) Receive(content *Content, path string) (Arrival, error) {
	r, err := tx.Record(content.ref)
	if err != nil {
		return 0, err
	}
	if r.State == Gone && r.Location == 0 { // no server has had it, so nobody has deleted it there
		return tx.put(r, content)
	}
	head, err := tx.Bytes(r.Head)
	if err != nil || bytes.Equal(head, content.data) {
		return ArrivedUnchanged, err
	}
	file := &edition{}
	if file.doc, err = parse(content.data, tx.Settings.Release()); err != nil {
		return 0, err
	}
	from, err := tx.sourceOf(r, file, path)
	if err != nil {
		return 0, err
	}
	if from == nil && r.Head == 0 {
		return tx.put(r, content)
	}
	if from == nil {
		from = &source{edition: stored(r.Head), exported: r.Head}
		if err := tx.read(from.edition); err != nil {
			return 0, err
		}
	}
	if !bytes.Equal(from.doc.Bytes(), content.data) {
		if file.version, err = tx.storeUnlessKnown(content, r.Base); err != nil {
			return 0, err
		}
	}
	arrival, err := tx.receiveChanges(r, from, file)
	if err != nil {
		return 0, err
	}
	return arrival, tx.exec(`INSERT OR REPLACE INTO exports VALUES (?, ?, ?, ?, ?, ?)`,
		r.id, Hash(path), int64(from.exported), int64(cmp.Or(file.version, from.version)), time.Now().UnixNano(), from.written)
}

func (tx *Tx) receiveChanges(r Record, from *source, file *edition) (Arrival, error) {
	head := stored(r.Head)
	if err := tx.read(head); err != nil {
		return 0, err
	}
	draft, clashes, err := tx.carryFile(r, from, file, head)
	switch {
	case err != nil:
		return 0, err
	case len(clashes) > 0 && r.Head == 0:
		return 0, ErrDeletedSince
	case len(clashes) > 0 && r.State != Synced:
		return 0, &ClashError{r.Ref, clashes[0].Label}
	case len(clashes) > 0:
		tx.Warn(fmt.Sprintf("%s is in conflict: both the file and the server have changed %s.", r.Title(), clashes[0].Label))
		return ArrivedInConflict, tx.setDraft(r, from.version, file)
	case r.Head == 0:
		tx.Warn(fmt.Sprintf("%s has been deleted since its file was written, and stays so. Replace it from the file to bring it back.", r.Title()))
	case draft != file && !sameMeaning(draft.doc, file.doc):
		tx.Warn(fmt.Sprintf("%s has been changed since its file was written. Those changes are kept, unless you replace it from the file.", r.Title()))
	}
	if draft == head {
		return ArrivedUnchanged, nil
	}
	tx.warnOfWidenings(r, head.doc, draft.doc)
	next := r
	next.Decisions = nil
	return ArrivedAsDraft, tx.saveEdition(r, next, draft)
}

// carryFile applies a file's changes to the head. One that mcadmin did not write, such as
// a script's, is the later word where it clashes with nothing but this workspace's own edits.
func (tx *Tx) carryFile(r Record, from *source, file, head *edition) (*edition, []model.Clash, error) {
	draft, clashes, err := tx.carry(from.edition, file, head, model.Mine)
	if err != nil || len(clashes) == 0 || from.written || head.doc == nil {
		return draft, clashes, err
	}
	overruled, err := traceChanges(tx.ctx, txReader{tx}, r, model.Diff(head.doc, draft.doc), tx.Version)
	return draft, slices.DeleteFunc(clashes, func(clash model.Clash) bool {
		touches := func(change model.Change) bool { return overlap(change, model.Change{Field: clash.Field}) }
		own := false
		for _, o := range overruled {
			if slices.ContainsFunc(o.Changes, touches) {
				if o.Kind == ActionPull {
					return false
				}
				own = true
			}
		}
		return own
	}), err
}
