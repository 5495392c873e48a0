package workspace

import (
	"context"
	"errors"

	"mcadmin/model"
)

// DocumentChanges is what an action does to one document.
type DocumentChanges struct {
	Ref     model.Ref      `json:"document"`
	Name    string         `json:"name"`
	State   State          `json:"state"` // New, Edited or Deleted
	Changes []model.Change `json:"changes"`
}

// Preview is what an action would do.
type Preview struct {
	Total     int               `json:"total"`
	Documents []DocumentChanges `json:"documents"` // the first of them
	Warnings  []string          `json:"warnings,omitempty"`
}

// DryRun runs an edit and takes it back. It describes at most limit of the documents that it would change.
func (w *Workspace) DryRun(ctx context.Context, limit int, change func(*Tx) error) (preview Preview, err error) {
	rehearsed := errors.New("rehearsed")
	err = w.Update(ctx, "", func(tx *Tx) error {
		if err := change(tx); err != nil {
			return err
		}
		if preview, err = tx.Preview(limit); err != nil {
			return err
		}
		return rehearsed
	})
	if errors.Is(err, rehearsed) {
		err = nil
	}
	return preview, err
}

// Preview describes at most limit of the documents that the action has changed so far.
func (tx *Tx) Preview(limit int) (Preview, error) {
	preview := Preview{Documents: []DocumentChanges{}, Warnings: tx.Warnings()}
	const count = `SELECT count(*) FROM history WHERE action = ? AND before != after AND NOT ` + isLocalLine
	if err := tx.sql.QueryRowContext(tx.ctx, count, tx.action).Scan(&preview.Total); err != nil {
		return preview, err
	}
	rows, err := tx.sql.QueryContext(tx.ctx, eventQuery+`WHERE action = ? AND before != after AND NOT `+isLocalLine+` LIMIT ?`, tx.action, limit)
	events, err := collect(rows, err, scanEvent)
	for _, event := range events {
		r, recordErr := tx.Record(event.Ref)
		before, beforeErr := tx.Version(event.Before)
		after, afterErr := tx.Version(event.After)
		if err := errors.Join(recordErr, beforeErr, afterErr); err != nil {
			return preview, err
		}
		changes := DocumentChanges{Ref: event.Ref, Name: r.Title(), State: Edited}
		if after == nil {
			changes.State = Deleted
		} else if changes.Changes = model.Diff(before, after); before == nil {
			changes.State = New
		}
		preview.Documents = append(preview.Documents, changes)
	}
	return preview, err
}
