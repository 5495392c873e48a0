package workspace

import (
	"errors"
	"fmt"
	"slices"

	"mcadmin/model"
)

// ClashError reports a change that cannot be applied, since the same thing has been changed since.
type ClashError struct {
	Ref     model.Ref
	Setting string
}

func (e *ClashError) Error() string {
	return fmt.Sprintf("%s: %v (%s)", e.Ref, ErrStale, e.Setting)
}

func (e *ClashError) Unwrap() error { return ErrStale }

func isClash(err error) bool { return errors.As(err, new(*ClashError)) }

// reversal takes back what one action did to one document.
//
// Both ends of the change are first moved onto a later version of the server's, so that their difference holds nothing
// but what the action still contributes. What a colleague has made the same way is then no part of it, and stays.
type reversal struct {
	tx     *Tx
	record Record
	entry
	// winner is model.Mine where the reversal overrides later edits of the draft.
	winner model.Side
	// settled are ID changes that the later end follows first, so that the references which they touch are not reversed.
	settled []IDChange
}

func (tx *Tx) reverse(e entry, winner model.Side) error {
	record, err := tx.recordByID(e.document)
	if err != nil {
		return err
	}
	if record.isLocal() {
		return tx.reverseLocal(record, e)
	}
	r := reversal{tx: tx, record: record, entry: e, winner: winner}
	if record.Base == e.after.base {
		return r.ofDraft()
	}
	// A push that went ahead of a deletion, such as a suspension, did not carry it.
	pushes, err := tx.entries(`JOIN actions ON id = action WHERE document = ? AND action > ? AND kind = 'push' AND (after = 0 OR ? != 0)
		ORDER BY action LIMIT 1`, e.document, int64(e.action), int64(e.after.head))
	switch {
	case err != nil:
		return err
	case len(pushes) == 0:
		return r.ofDraft()
	}
	return r.ofPushed(pushes[0])
}

// ends returns the document after and before the action, as each would be on another base.
// Where the earlier one clashes with that base it has the base's values.
func (r reversal) ends(base Version) (after, before *edition, clashes []model.Clash, err error) {
	onto := stored(base)
	after, _, err = r.tx.carry(stored(r.after.base), stored(r.after.head), onto, model.Mine)
	if err != nil {
		return nil, nil, nil, err
	}
	before, clashes, err = r.tx.carry(stored(r.before.base), stored(r.before.head), onto, model.Theirs)
	return after, before, clashes, err
}

func (r reversal) carry(from, to, onto *edition) (*edition, error) {
	result, clashes, err := r.tx.carry(from, to, onto, r.winner)
	if err == nil && len(clashes) > 0 && r.winner != model.Mine {
		err = &ClashError{r.record.Ref, clashes[0].Label}
	}
	return result, err
}

// ofDraft reverses a change that has not been pushed. If the draft that this brings back clashes with the server, that is a conflict.
func (r reversal) ofDraft() error {
	if r.before == (stand{}) && r.record.Server() == 0 { // a creation goes, with all that has been carried over into it
		return r.tx.setDraft(r.record, 0, stored(0))
	}
	after, before, clashes, err := r.ends(r.record.Base)
	if err != nil {
		return err
	}
	head := stored(r.record.Head)
	if len(clashes) == 0 {
		draft, err := r.carry(after, before, head)
		if err != nil {
			return err
		}
		return r.tx.setDraft(r.record, r.record.Base, draft)
	}
	if r.record.Sent != 0 { // the base has to stay until the outcome of that push is known
		return &ClashError{r.record.Ref, clashes[0].Label}
	}
	withLaterEdits, err := r.carry(after, head, stored(r.before.head))
	if err != nil {
		return err
	}
	return r.tx.setDraft(r.record, r.before.base, withLaterEdits)
}

// ofPushed reverses a change that went to the server with a push, as a new draft.
func (r reversal) ofPushed(push entry) error {
	draft, err := r.draftWithout(push)
	if err != nil || draft == nil {
		return err
	}
	r.tx.reversedPushed++
	return r.tx.setDraft(r.record, r.record.Base, draft)
}

// draftWithout returns the head without a pushed change, or nil if nothing of that is left in it. It writes nothing.
func (r reversal) draftWithout(push entry) (*edition, error) {
	after, before, _, err := r.ends(push.before.base)
	if err == nil {
		after, err = r.tx.redirected(after, r.settled)
	}
	if err != nil {
		return nil, err
	}
	head := stored(r.record.Head)
	draft, err := r.carry(after, before, head)
	if err != nil || draft == head {
		return nil, err
	}
	return draft, r.sparesColleagues(push.action, head, draft)
}

// sparesColleagues refuses to touch what somebody else has set since a push, even to the value that we pushed.
func (r reversal) sparesColleagues(push ActionID, head, draft *edition) error {
	pulls, err := r.tx.entries(`JOIN actions ON id = action WHERE document = ? AND action > ? AND kind = 'pull'`, r.document, int64(push))
	if err != nil || len(pulls) == 0 {
		return err
	}
	if err := r.tx.read(head, draft); err != nil {
		return err
	}
	mine := model.Diff(head.doc, draft.doc)
	for _, pull := range pulls {
		before, after := stored(pull.before.base), stored(pull.after.base)
		if err := r.tx.read(before, after); err != nil {
			return err
		}
		for _, theirs := range ChangesInForce(before.doc, after.doc) {
			if slices.ContainsFunc(mine, func(change model.Change) bool { return overlap(change, theirs) }) {
				return &ClashError{r.record.Ref, theirs.Label}
			}
		}
	}
	return nil
}

func overlap(a, b model.Change) bool {
	if a.Kind == model.Reordered || b.Kind == model.Reordered {
		return a.Kind == b.Kind && a.Field.String() == b.Field.String()
	}
	return a.Field.Within(b.Field) || b.Field.Within(a.Field)
}

// ChangesInForce is [model.Diff] without the values that are only spelt out, or left out, where they equal the default.
func ChangesInForce(before, after *model.Document) []model.Change {
	changes := model.Diff(before, after)
	if before == nil || after == nil {
		return changes
	}
	return slices.DeleteFunc(changes, func(change model.Change) bool {
		was, is := before.Get(change.Field), after.Get(change.Field)
		return change.Kind == model.Changed && was.Present != is.Present && was.Text == is.Text
	})
}
