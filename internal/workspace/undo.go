package workspace

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"slices"

	"mcadmin/internal/work"
	"mcadmin/model"
)

// Step is the direction of Undo or Redo.
type Step int

// The directions, as the actions table marks what each can act on.
const (
	Undo Step = 1
	Redo Step = 2
)

func (s Step) String() string {
	if s == Undo {
		return "Undo"
	}
	return "Redo"
}

// ErrNoStep reports that there is nothing to undo or redo.
var ErrNoStep = errors.New("there is nothing to take back or do again")

// steppable is an action that Undo or Redo can act on. Its ID is zero where there is none.
type steppable struct {
	id, lastStep ActionID
	kind         ActionKind
	what         string
	linked       bool
}

func nextStep(ctx context.Context, q querier, step Step) (next steppable, err error) {
	query := `SELECT id, last_step, kind, what, linked FROM actions WHERE undo != 0 AND undo = ? ORDER BY id`
	if step == Undo {
		query += ` DESC`
	}
	err = q.QueryRowContext(ctx, query+` LIMIT 1`, step).Scan(&next.id, &next.lastStep, &next.kind, &next.what, &next.linked)
	if errors.Is(err, sql.ErrNoRows) {
		err = nil
	}
	return next, err
}

// NextStep says what Undo or Redo would act on, or returns "".
func (w *Workspace) NextStep(ctx context.Context, step Step) (string, error) {
	next, err := nextStep(ctx, w.reader, step)
	return next.what, w.wrapFileError(err)
}

// TakeStep undoes the latest action, or redoes the last one undone. It applies the difference that the action made, so what has
// come from the server since is kept. It returns what the action was, and the first document that it touched.
// An action that clashes with later changes is dropped from the steps, so that it does not bar earlier ones.
func (w *Workspace) TakeStep(ctx context.Context, step Step) (what string, first model.Ref, err error) {
	var next steppable
	err = w.Transact(ctx, ActionUndo, "", "", func(tx *Tx) error {
		if next, err = nextStep(ctx, tx.sql, step); err != nil {
			return err
		}
		if tx.Settings.ReadOnly() && next.kind != ActionReview {
			return ErrReadOnly
		}
		if next.id == 0 {
			return ErrNoStep
		}
		first, err = tx.takeStep(step, next)
		return err
	})
	if isClash(err) {
		drop := func(tx *Tx) error { return tx.exec(`UPDATE actions SET undo = 0 WHERE id = ?`, int64(next.id)) }
		err = fmt.Errorf("%w, so %q was skipped; the document's history has every version", err, next.what)
		err = errors.Join(err, w.Transact(ctx, actionUpkeep, "", "", drop))
	}
	return next.what, first, err
}

func (tx *Tx) takeStep(step Step, next steppable) (first model.Ref, err error) {
	tx.what = step.String() + ": " + next.what
	tx.unlinked = !next.linked
	latest := max(next.id, next.lastStep)
	entries, err := tx.entries(`WHERE action = ? ORDER BY `+isLocalLine+`, document`, int64(latest))
	if err == nil {
		err = tx.beginOwn()
	}
	if err != nil {
		return first, err
	}
	if step == Redo && next.lastStep == 0 { // undone in format 1, which did not say by which action
		for i, e := range entries {
			entries[i].before, entries[i].after = e.after, e.before
		}
	}
	carried, err := tx.carriedInto(entries, next.id, step)
	if err == nil {
		err = tx.reverseAll(entries)
	}
	if err == nil {
		err = tx.carryAlong(carried)
	}
	if err != nil {
		return first, err
	}
	err = errors.Join(
		tx.unlinkIfItCancels(latest),
		tx.exec(`UPDATE actions SET reversed = 1 WHERE id = ?`, int64(latest)),
		tx.exec(`UPDATE actions SET undo = ?, last_step = ? WHERE id = ?`, Undo+Redo-step, int64(tx.action), int64(next.id)),
		tx.repeatIDChanges(next.id, step))
	if err != nil || len(entries) == 0 {
		return first, err
	}
	record, err := tx.recordByID(entries[0].document)
	if record.isLocal() {
		return first, err
	}
	return record.Ref, err
}

// unlinkIfItCancels unlinks a step that only takes a linked action out of the drafts.
// Discarding one of them with its links would otherwise put that action back into the others.
func (tx *Tx) unlinkIfItCancels(reversed ActionID) error {
	if tx.reversedPushed > 0 {
		return nil
	}
	return tx.exec(`UPDATE actions SET linked = 0 WHERE id = ? AND (SELECT linked FROM actions WHERE id = ?)`, int64(tx.action), int64(reversed))
}

// reverseAll passes over the documents that clash, and says so. It fails if they all do, or
// if the action created or deleted documents, since half a renaming is worse than none.
func (tx *Tx) reverseAll(entries []entry) error {
	indivisible := slices.ContainsFunc(entries, func(e entry) bool { return (e.before.head == 0 || e.after.head == 0) && !tx.isLocal(e) })
	var clashes []error
	err := work.InOrder(tx.ctx, entries, tx.foresee, func(e entry, ahead foreseen) error {
		tx.foreseen = ahead
		err := tx.reverse(e, model.Theirs)
		if isClash(err) && !indivisible {
			clashes = append(clashes, err)
			return nil
		}
		return err
	})
	if err != nil {
		return err
	}
	if len(clashes) > 0 && len(clashes) == len(entries) {
		return clashes[0]
	}
	for _, clash := range clashes {
		tx.Warn(fmt.Sprintf("Left as it is: %v.", clash))
	}
	if tx.reversedPushed > 0 {
		tx.Warn("That had been pushed, so taking it back is a new draft. The server changes when you push it.")
	}
	if len(entries) > 0 && len(clashes) == 0 && tx.Changed() == 0 && !slices.ContainsFunc(entries, tx.isLocal) {
		tx.Warn("Nothing had to change: none of it is left in a draft, and what the server holds did not come from it.")
	}
	return nil
}
