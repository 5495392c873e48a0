package exchange

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"

	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/schema"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/xcapclient"
)

// PushAhead makes one edit in every profile that the server holds of the person with some IDs, and in the drafts, and sends
// nothing else. It is for what cannot wait, such as a lost radio, so no conflict or error in a draft holds it back. It also reaches
// profiles that were never pulled, and those that an unpushed renaming or retirement leaves. The edit must do nothing the second time.
func (s *Session) PushAhead(ctx context.Context, ids []string, edit model.Edit, what string) ([]Outcome, error) {
	if s.settings.ReadOnly() {
		return nil, workspace.ErrReadOnly
	}
	ids, err := s.withFormerIDs(ctx, ids)
	if err != nil {
		return nil, err
	}
	notes, err := s.lookForProfiles(ctx, ids)
	if err != nil {
		return nil, err
	}
	var records []workspace.Record
	err = s.w.Update(ctx, what, func(tx *workspace.Tx) (err error) {
		records, err = editProfiles(tx, ids, edit)
		return err
	})
	if err != nil {
		return nil, err
	}
	if len(records)+len(notes) == 0 {
		return nil, fmt.Errorf("the user %s: %w, nor on the server", ids[0], workspace.ErrNotFound)
	}
	r := &run{Session: s, ctx: ctx, kind: workspace.ActionPush, comment: what}
	r.total.Store(int64(len(records)))
	outcomes := r.each(records, func(record workspace.Record) []Outcome {
		a := &ahead{run: r, record: record, edit: edit}
		return []Outcome{a.complete()}
	})
	for _, note := range notes {
		if note.Result != Failed || !slices.ContainsFunc(outcomes, func(o Outcome) bool { return o.Ref.Kind == note.Ref.Kind }) {
			outcomes = append(outcomes, note)
		}
	}
	return outcomes, ctx.Err()
}

// withFormerIDs adds the other ID of each renaming that has not been pushed.
func (s *Session) withFormerIDs(ctx context.Context, ids []string) ([]string, error) {
	changes, err := s.w.IDChanges(ctx)
	all := slices.Clone(ids)
	for _, change := range changes {
		if sipid.Contains(ids, change.Old) && change.New != "" {
			all = append(all, change.New)
		}
	}
	for _, change := range changes {
		if sipid.Contains(all, change.New) && !sipid.Contains(all, change.Old) {
			all = append(all, change.Old)
		}
	}
	return all, err
}

const vanished = "it is no longer on the server. The person may be live under another ID, so refresh and look for them"

// lookForProfiles pulls the profiles that a colleague may have added. It returns those that have gone, or could not be asked for.
func (s *Session) lookForProfiles(ctx context.Context, ids []string) (notes []Outcome, err error) {
	var refs []model.Ref
	for _, id := range ids {
		for _, kind := range kinds.InFamily(schema.Profile) {
			refs = append(refs, model.Ref{Kind: kind, ID: id, Index: model.AnyIndex})
		}
	}
	pulled, err := s.quietly().Pull(ctx, refs, false)
	for _, o := range pulled {
		switch o.Result {
		case Removed:
			notes = append(notes, Outcome{Ref: o.Ref, Name: o.Name, Result: Blocked, Detail: vanished})
		case Failed:
			o.Detail = "whether the server has such a profile could not be learnt: " + o.Detail
			notes = append(notes, o)
		}
	}
	return notes, err
}

// editProfiles makes an edit in the drafts, so that no later push reverses it, and returns all the profiles, deleted ones too.
func editProfiles(tx *workspace.Tx, ids []string, edit model.Edit) (profiles []workspace.Record, err error) {
	for _, id := range ids {
		records, err := tx.RecordsOf(id)
		if err != nil {
			return nil, err
		}
		for _, r := range records {
			if kinds.Of(r.Ref.Kind).Family != schema.Profile || r.State == workspace.Gone {
				continue
			}
			if r.Head != 0 {
				if err := tx.Edit(r.Ref, edit); err != nil {
					return nil, err
				}
			}
			profiles = append(profiles, r)
		}
	}
	return profiles, nil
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
		return a.outcome(Blocked, vanished), nil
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
