package exchange

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

func (s *Session) pulling(ctx context.Context) *run {
	return &run{Session: s, ctx: ctx, kind: workspace.ActionPull}
}

// pullNamed fetches by a reference alone. For a user without an index it tries the profiles
// that are known and the lowest numbers, going on while it finds some, since XCAP cannot list them.
// Patience is the highest number that is tried before the user counts as having none.
func (r *run) pullNamed(named workspace.Record, patience int) (outcomes []Outcome) {
	ref := named.Ref
	one := func(ref model.Ref) []Outcome {
		record, err := r.w.Record(r.ctx, ref)
		if err != nil {
			return []Outcome{failure(named, err)}
		}
		outcomes := r.pull(record)
		if usual := sipid.Key(ref.ID); record.State == workspace.Gone && outcomes[0].Result == Missing && usual != ref.ID {
			record.Ref.ID = usual // to a server an address is text, whatever SIP says of its case
			if again := r.pull(record); again[0].Result != Missing {
				return again
			}
		}
		return outcomes
	}
	if ref.Index != model.AnyIndex {
		return one(ref)
	}
	known, err := r.w.Siblings(r.ctx, ref)
	if err != nil {
		return []Outcome{failure(named, err)}
	}
	indexes := []int{1, 0}
	if !strings.Contains(r.template(ref), "{index}") {
		indexes = nil
	}
	for _, profile := range known {
		indexes = append(indexes, profile.Ref.Index)
	}
	if indexes == nil {
		o := one(model.Ref{Kind: model.KindOther, ID: ref.Selector(r.template(ref))})[0]
		if o.Ref.Kind == model.KindOther && !o.Result.OK() { // no content has said whose it is
			o.Ref = ref
			o.Name = ref.ID
		}
		return []Outcome{o}
	}
	for i, probing := 0, len(indexes) > len(known); i < len(indexes); i++ {
		ref.Index = indexes[i]
		if slices.Index(indexes, ref.Index) < i {
			continue
		}
		o := one(ref)[0]
		if other := (*OtherDocumentError)(nil); errors.As(o.Err, &other) && sipid.Same(other.Got.ID, ref.ID) {
			// The server answers every number with the same profile, so there is no more to find.
			if !slices.Contains(indexes[:i], other.Got.Index) {
				outcomes = append(outcomes, one(other.Got)...)
			}
			break
		}
		if o.Result != Missing || o.Detail != "" {
			outcomes = append(outcomes, o)
		}
		if o.Result == Failed {
			break
		}
		if probing && ref.Index < 255 && (o.Result != Missing || len(outcomes) == 0 && ref.Index < patience) {
			indexes = append(indexes, ref.Index+1)
		}
	}
	if outcomes == nil {
		detail := fmt.Sprintf("no profile numbered 0 to %d; name another as %s:ID#INDEX", patience, ref.Kind)
		return []Outcome{{Ref: named.Ref, Name: ref.ID, Result: Missing, Detail: detail}}
	}
	return outcomes
}

func (r *run) pull(record workspace.Record) []Outcome {
	outcome, err := r.pullOne(record)
	if err != nil {
		outcome = failure(record, err)
	}
	if errors.Is(err, ErrUnconfirmed) {
		outcome.Result = Missing
	}
	return []Outcome{outcome}
}

// knownETag returns the ETag which, if the server still has it, leaves nothing to learn of a document. It may be empty.
func (r *run) knownETag(record workspace.Record) string {
	if record.InConflict || record.Sent != 0 || record.Location != workspace.Hash(r.client(record.Ref).URL(r.selector(record))) {
		return ""
	}
	return record.ETag
}

func (r *run) pullOne(record workspace.Record) (Outcome, error) {
	selector := r.selector(record)
	theirs, err := r.look(record, selector, r.knownETag(record))
	if err != nil {
		return Outcome{}, err
	}
	if theirs.unchanged {
		return Outcome{Ref: record.Ref, Name: record.Title(), Result: Unchanged}, nil
	}
	if theirs.isAbsent() && record.State == workspace.Gone {
		return Outcome{Ref: record.Ref, Name: record.Title(), Result: Missing}, nil
	}
	if err := r.read(record, theirs); err != nil {
		return Outcome{}, err
	}
	ref := record.Ref
	if theirs.doc != nil && ref.Kind == model.KindOther { // asked for by its path; its content says what it is
		if own, err := theirs.doc.Ref(); err == nil {
			ref = own
			theirs.selector = selector
		}
		if ref, err = r.unlessTaken(ref, record.Ref, selector); err != nil {
			return Outcome{}, err
		}
	}
	if theirs.doc != nil && record.State == workspace.Gone {
		theirs.content = workspace.Prepare(ref, theirs.doc)
	}
	var done *reconciler
	err = r.store(func(tx *workspace.Tx) (err error) {
		done, err = reconcile(tx, ref, theirs)
		return err
	})
	if err != nil {
		return Outcome{}, err
	}
	return done.outcome, nil
}

// unlessTaken returns the address that a document's content suggests, unless another document on the server has it:
// then it returns the one under which it was asked for. Many device documents say the same of themselves.
func (r *run) unlessTaken(suggested, asked model.Ref, selector string) (model.Ref, error) {
	holder, err := r.w.Record(r.ctx, suggested)
	if !workspace.StatesAddress(suggested.Kind) && holder.Base != 0 && r.selector(holder) != selector {
		return asked, err
	}
	return suggested, err
}
