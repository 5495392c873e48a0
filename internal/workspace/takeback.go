package workspace

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"slices"

	"mcadmin/internal/sipid"
	"mcadmin/model"
)

// written is the line of a push about one document.
type written struct {
	entry
	ref model.Ref
}

func (w written) isCreation() bool { return w.before.head == 0 }

// TakeBackPush drafts the reverse of all that one push wrote. The batch is that of any of its events.
// What others have changed since is left as it is, with a warning.
func (tx *Tx) TakeBackPush(batch ActionID) error {
	lines, err := tx.writtenIn(batch)
	if err != nil {
		return err
	}
	changes, err := tx.idChangesPushedIn(batch, lines[0].action)
	if err != nil {
		return err
	}
	backs := reverseRenamings(changes)
	if lines, err = tx.takeBackRenamings(backs, lines); err != nil {
		return err
	}
	staying, err := tx.newcomersWhoStay(lines, backs)
	if err != nil {
		return err
	}
	settled := slices.Clone(backs)
	for _, id := range staying {
		settled = append(settled, IDChange{Old: id})
	}
	for _, line := range lines {
		if sipid.Contains(staying, line.ref.ID) {
			continue
		}
		r, err := tx.reversalOf(line, settled)
		if line.isCreation() {
			r.settled = backs // it goes whole, whomever it names
		}
		if err == nil {
			err = r.ofPushed(line.entry)
		}
		if isClash(err) {
			tx.Warn(fmt.Sprintf("Left as it is: %v.", err))
		} else if err != nil {
			return err
		}
	}
	return tx.takeBackInTeam(changes)
}

// writtenIn returns the lines of a push, the latest first, or ErrNotFound.
func (tx *Tx) writtenIn(batch ActionID) ([]written, error) {
	entries, err := tx.entries(`JOIN actions ON id = action WHERE batch != 0 AND batch = ? AND kind = 'push' ORDER BY action DESC`, int64(batch))
	if err != nil {
		return nil, err
	}
	if len(entries) == 0 {
		return nil, fmt.Errorf("push %d: %w", batch, ErrNotFound)
	}
	lines := make([]written, len(entries))
	for i, e := range entries {
		record, err := tx.recordByID(e.document)
		if err != nil {
			return nil, err
		}
		lines[i] = written{e, record.Ref}
	}
	return lines, nil
}

func (tx *Tx) reversalOf(line written, settled []IDChange) (reversal, error) {
	record, err := tx.recordByID(line.document)
	sent := line.entry
	sent.after.base = line.before.base
	return reversal{tx: tx, record: record, entry: sent, winner: model.Theirs, settled: settled}, err
}

// newcomersWhoStay returns, with a warning, the users and groups that a push created and that have been changed since.
// They keep all their documents and memberships, since half a user has no working emergency button.
func (tx *Tx) newcomersWhoStay(lines []written, backs []IDChange) (ids []string, err error) {
	created := map[model.Ref]bool{}
	for _, line := range lines {
		created[line.ref] = line.isCreation()
	}
	for _, line := range lines {
		if !line.isCreation() || line.ref.ID == "" || sipid.Contains(ids, line.ref.ID) {
			continue
		}
		r, err := tx.reversalOf(line, backs)
		if err != nil {
			return nil, err
		}
		_, clash := r.draftWithout(line.entry)
		if clash == nil {
			continue
		}
		if !isClash(clash) {
			return nil, clash
		}
		own, err := tx.RecordsOf(line.ref.ID)
		if err != nil {
			return nil, err
		}
		if slices.ContainsFunc(own, func(r Record) bool { return r.Base != 0 && !created[r.Ref] }) {
			continue // a further profile of somebody who was there before
		}
		tx.Warn(fmt.Sprintf("Left as it is, with all that names it: %v.", clash))
		ids = append(ids, line.ref.ID)
	}
	return ids, nil
}

// LatestPush returns the batch of the last push that wrote something, or ErrNotFound.
func (w *Workspace) LatestPush(ctx context.Context) (batch ActionID, err error) {
	err = w.reader.QueryRowContext(ctx, `SELECT batch FROM actions WHERE kind = 'push' ORDER BY id DESC LIMIT 1`).Scan(&batch)
	if errors.Is(err, sql.ErrNoRows) {
		return 0, fmt.Errorf("a push: %w", ErrNotFound)
	}
	return batch, w.wrapFileError(err)
}
