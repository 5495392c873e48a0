package exchange

import (
	"bytes"
	"context"
	"errors"

	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/xcapclient"
)

// PushAhead makes one edit in the server's version of some documents, and sends nothing else of their drafts.
// It is for what cannot wait, such as a lost radio, so no conflict or error in a draft holds it back.
// The edit must do nothing the second time, and the drafts should hold it already.
func (s *Session) PushAhead(ctx context.Context, refs []model.Ref, edit model.Edit, comment string) ([]Outcome, error) {
	if s.settings.ReadOnly() {
		return nil, workspace.ErrReadOnly
	}
	records := make([]workspace.Record, len(refs))
	for i, ref := range refs {
		record, err := s.w.Record(ctx, ref)
		if err != nil {
			return nil, err
		}
		records[i] = record
	}
	r := &run{Session: s, ctx: ctx, kind: workspace.ActionPush, comment: comment}
	r.total.Store(int64(len(records)))
	return r.each(records, func(record workspace.Record) []Outcome {
		a := &ahead{run: r, record: record, edit: edit}
		return []Outcome{a.complete()}
	}), ctx.Err()
}

// ahead takes one document through rounds of asking and writing, until the server's version holds the edit.
type ahead struct {
	*run
	record   workspace.Record
	edit     model.Edit
	wrote    bool
	accepted bool
}

func (a *ahead) outcome(result Result, detail string) Outcome {
	return Outcome{Ref: a.record.Ref, Name: a.record.Title(), Result: result, Detail: detail}
}

func (a *ahead) complete() Outcome {
	err := xcapclient.ErrPassing
	for range rounds {
		o, fault := a.round()
		if o.Result != "" {
			return o
		}
		if fault != nil {
			err = fault
		}
		if !errors.Is(err, xcapclient.ErrPassing) && !errors.Is(err, xcapclient.ErrChanged) {
			break
		}
	}
	return failure(a.record, err)
}

// round returns an outcome without a result if another round is needed.
func (a *ahead) round() (Outcome, error) {
	selector := a.selector(a.record)
	theirs, err := a.fetch(a.record, selector, "")
	if err == nil {
		err = a.read(a.record, theirs)
	}
	switch {
	case err != nil:
		return Outcome{}, err
	case theirs.doc == nil && a.record.Base == 0:
		return a.outcome(Unchanged, "the server does not have it yet"), nil
	case theirs.doc == nil:
		return a.outcome(Blocked, "the server does not have it at that address; test the connection"), nil
	}
	theirs.afterWrite = a.wrote
	wanted := theirs.doc.Clone()
	if err := wanted.Apply(a.edit); err != nil {
		return Outcome{}, err
	}
	holds := bytes.Equal(wanted.Bytes(), theirs.data)
	if holds || a.accepted {
		wanted = nil
	}
	if err := a.catchUp(theirs, wanted); err != nil {
		return Outcome{}, err
	}
	switch {
	case holds && a.wrote:
		return a.outcome(Pushed, ""), nil
	case holds:
		return a.outcome(Unchanged, "the server has it already"), nil
	case a.accepted:
		return a.outcome(NotKept, "the server accepted the change, but does not serve it; the draft is kept"), nil
	}
	ref := a.record.Ref
	_, err = a.client(ref).Put(a.ctx, selector, ref.Kind.Info().MediaType, wanted.Bytes(), xcapclient.Condition{ETag: theirs.etag})
	a.wrote = true
	a.accepted = err == nil
	return Outcome{}, err
}

// catchUp takes in what the server holds, and notes what is about to be sent, if anything.
// A document in conflict gets no such note, since its draft does not come from that version.
func (a *ahead) catchUp(theirs *remote, sending *model.Document) error {
	return a.store(func(tx *workspace.Tx) error {
		done, err := reconcile(tx, a.record.Ref, theirs)
		if err != nil {
			return err
		}
		a.record = done.r
		if sending == nil || a.record.InConflict {
			return nil
		}
		sent := a.record.Head
		draft, err := tx.Version(sent)
		if err == nil && (draft == nil || !bytes.Equal(draft.Bytes(), sending.Bytes())) {
			sent, err = tx.Store(workspace.Prepare(a.record.Ref, sending))
		}
		if err == nil {
			a.record, err = setSent(tx, a.record, sent)
		}
		return err
	})
}
