package workspace

import (
	"context"
	"database/sql"
	"errors"
	"fmt"

	"mcadmin/internal/sipid"
	"mcadmin/model"
)

// TakeBackPush drafts the reverse of all that one push wrote. The batch is that of any of its events.
// What others have changed since is left as it is, with a warning.
func (tx *Tx) TakeBackPush(batch ActionID) error {
	entries, err := tx.entries(`JOIN actions ON id = action WHERE batch != 0 AND batch = ? AND kind = 'push' ORDER BY action DESC`, int64(batch))
	if err != nil {
		return err
	}
	if len(entries) == 0 {
		return fmt.Errorf("push %d: %w", batch, ErrNotFound)
	}
	renamings, err := tx.renamingsPushedIn(batch)
	if err != nil {
		return err
	}
	for _, renaming := range renamings {
		if entries, err = tx.takeBackRenaming(renaming, entries); err != nil {
			return err
		}
	}
	for _, push := range entries {
		record, err := tx.recordByID(push.document)
		if err != nil {
			return err
		}
		sent := push
		sent.after.base = push.before.base
		err = reversal{tx, record, sent, model.Theirs}.ofPushed(push)
		if isClash(err) {
			tx.Warn(fmt.Sprintf("Left as it is: %v.", err))
		} else if err != nil {
			return err
		}
	}
	return tx.takeBackRetirementsInTeam(batch)
}

// takeBackRetirementsInTeam reverses what the retirements in a push did to the team's catalogue, such as giving a role a successor.
func (tx *Tx) takeBackRetirementsInTeam(batch ActionID) error {
	entries, err := tx.entries(`WHERE `+isLocalLine+` AND action IN (
		WITH retirement AS (SELECT change.id `+idChangesPushed+` AND new = '')
		SELECT id FROM retirement UNION SELECT id FROM actions WHERE batch != 0 AND batch IN retirement AND NOT reversed)
		ORDER BY action DESC, document`, int64(batch))
	if err != nil {
		return err
	}
	for _, e := range entries {
		record, err := tx.recordByID(e.document)
		if err != nil {
			return err
		}
		if err := tx.reverseLocal(record, e); err != nil {
			return err
		}
	}
	return nil
}

// LatestPush returns the batch of the last push that wrote something, or ErrNotFound.
func (w *Workspace) LatestPush(ctx context.Context) (batch ActionID, err error) {
	err = w.reader.QueryRowContext(ctx, `SELECT batch FROM actions WHERE kind = 'push' ORDER BY id DESC LIMIT 1`).Scan(&batch)
	if errors.Is(err, sql.ErrNoRows) {
		return 0, fmt.Errorf("a push: %w", ErrNotFound)
	}
	return batch, w.wrapFileError(err)
}

// idChangesPushed selects the renamings and retirements that the push with a batch created or deleted a document for.
const idChangesPushed = `FROM id_changes CROSS JOIN actions AS change ON change.id = id_changes.action
	WHERE NOT change.reversed AND EXISTS (
		SELECT 1 FROM history AS line CROSS JOIN history AS push ON push.document = line.document CROSS JOIN actions ON id = push.action
		WHERE line.action = change.id AND batch = ? AND kind = 'push' AND 0 IN (line.before, line.after) AND 0 IN (push.before, push.after)
		AND push.action = (SELECT min(action) FROM history CROSS JOIN actions ON id = action
			WHERE document = line.document AND action > line.action AND kind = 'push'))`

// renamingsPushedIn returns the renamings of a push, the latest first.
func (tx *Tx) renamingsPushedIn(batch ActionID) ([]IDChange, error) {
	rows, err := tx.sql.QueryContext(tx.ctx, `SELECT old, new `+idChangesPushed+` AND new != '' ORDER BY change.id DESC`, int64(batch))
	return collect(rows, err, func(rows *sql.Rows) (c IDChange, err error) {
		err = rows.Scan(&c.Old, &c.New)
		return c, err
	})
}

// takeBackRenaming changes the ID back, so that all that has happened to the person since goes along.
// It returns the lines of the push that are about other documents.
func (tx *Tx) takeBackRenaming(renaming IDChange, entries []entry) (others []entry, err error) {
	back := IDChange{Old: renaming.New, New: renaming.Old}
	own := map[model.Ref]entry{}
	for _, push := range entries {
		r, err := tx.recordByID(push.document)
		if err != nil {
			return nil, err
		}
		if sipid.Same(r.Ref.ID, back.Old) || sipid.Same(r.Ref.ID, back.New) {
			own[r.Ref] = push
		} else {
			others = append(others, push)
		}
	}
	naming, err := tx.Naming(back.Old)
	if err != nil {
		return nil, err
	}
	if _, err := tx.ApplyIDChange(back, Refs(naming)); err != nil {
		return nil, fmt.Errorf("%s cannot be changed back to %s: %w", back.Old, back.New, err)
	}
	var edits []carriedEdit // which were pushed together with the renaming
	for ref, created := range own {
		if deleted, ok := own[back.Address(ref)]; ok && created.before.head == 0 && deleted.before.head != 0 {
			edits = append(edits, carriedEdit{back, ref, stored(created.after.head), stored(deleted.before.head)})
		}
	}
	return others, errors.Join(tx.carryAlong(edits), tx.ChangeIDInTeam(back.Old, back.New))
}
