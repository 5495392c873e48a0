package workspace

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"time"

	"mcadmin/model"
)

// Event is what one action did to one document.
type Event struct {
	Ref     model.Ref  `json:"document"`
	Time    time.Time  `json:"time"`
	Author  string     `json:"author"`
	Kind    ActionKind `json:"action"`
	What    string     `json:"what"`
	Comment string     `json:"comment"`
	Before  Version    `json:"before"`
	After   Version    `json:"version"`
}

// Who names the author. XCAP does not say who made a change that was pulled.
func (e Event) Who() string {
	if e.Kind == ActionPull {
		return "the server"
	}
	return e.Author
}

// Describe says what was done, with the comment.
func (e Event) Describe() string {
	what := e.What
	switch {
	case e.Kind == ActionPush && e.After == 0:
		what = "Deleted from the server"
	case e.Kind == ActionPull && e.After == 0:
		what = "Deleted on the server by somebody else"
	case e.Kind == ActionPull && e.Before != 0:
		what = "Changed on the server by somebody else"
	}
	if e.Comment != "" {
		return what + ": " + e.Comment
	}
	return what
}

// Compare lists the changes that lead from one version to another, of any documents.
func (w *Workspace) Compare(ctx context.Context, from, to Version) ([]model.Change, error) {
	before, beforeErr := w.Version(ctx, from)
	after, afterErr := w.Version(ctx, to)
	if err := errors.Join(beforeErr, afterErr); err != nil {
		return nil, err
	}
	return model.Diff(before, after), nil
}

const eventQuery = `SELECT documents.kind, ident, number, device, time, author, actions.kind, what, comment, before, after
	FROM history JOIN actions ON actions.id = action JOIN documents ON documents.id = document `

func scanEvent(rows *sql.Rows) (e Event, err error) {
	var millis int64
	err = rows.Scan(&e.Ref.Kind, &e.Ref.ID, &e.Ref.Index, &e.Ref.Device, &millis, &e.Author, &e.Kind, &e.What, &e.Comment, &e.Before, &e.After)
	e.Time = time.UnixMilli(millis)
	return e, err
}

// History returns the newest events first: a document's, or all for a zero reference. A limit of 0 means none.
func (w *Workspace) History(ctx context.Context, ref model.Ref, limit int) ([]Event, error) {
	where, args := "", []any{}
	if ref != (model.Ref{}) {
		where, args = `WHERE documents.kind = ? AND ident = ? AND number = ? AND device = ?`, []any{ref.Kind, ref.ID, ref.Index, ref.Device}
	}
	if limit == 0 {
		limit = -1
	}
	rows, err := w.reader.QueryContext(ctx, eventQuery+where+` ORDER BY action DESC LIMIT ?`, append(args, limit)...)
	events, err := collect(rows, err, scanEvent)
	return events, w.wrapFileError(err)
}

// Step is the direction of Undo or Redo.
type Step int

// The directions, as the actions table marks what each can act on.
const (
	Undo Step = 1
	Redo Step = 2
)

func (s Step) String() string { return map[Step]string{Undo: "Undo", Redo: "Redo"}[s] }

// ErrNoStep reports that there is nothing to undo or redo.
var ErrNoStep = errors.New("there is nothing to take back or do again")

func nextStep(ctx context.Context, q querier, step Step) (action int64, what string, err error) {
	order := map[Step]string{Undo: "DESC", Redo: "ASC"}[step]
	err = q.QueryRowContext(ctx, `SELECT id, what FROM actions WHERE undo != 0 AND undo = ? ORDER BY id `+order+` LIMIT 1`, step).Scan(&action, &what)
	if errors.Is(err, sql.ErrNoRows) {
		err = nil
	}
	return action, what, err
}

// NextStep says what Undo or Redo would act on, or returns "".
func (w *Workspace) NextStep(ctx context.Context, step Step) (string, error) {
	_, what, err := nextStep(ctx, w.reader, step)
	return what, w.wrapFileError(err)
}

// TakeStep undoes the latest edit, or redoes the last one undone, and keeps what a pull has brought since.
// It returns what the edit was, and the first document that it touched. An edit that
// clashes with a later pull is dropped from the steps, so that it does not bar earlier ones.
func (w *Workspace) TakeStep(ctx context.Context, step Step) (what string, first model.Ref, err error) {
	var action int64
	err = w.Transact(ctx, ActionUndo, "", "", func(tx *Tx) error {
		if action, what, err = nextStep(ctx, tx.sql, step); err != nil || action == 0 {
			return errors.Join(err, ErrNoStep)
		}
		tx.what = step.String() + ": " + what
		rows, err := tx.sql.QueryContext(ctx, eventQuery+`WHERE action = ?`, action)
		events, err := collect(rows, err, scanEvent)
		for i := 0; err == nil && i < len(events); i++ {
			from, to := events[i].After, events[i].Before
			first = events[0].Ref
			if step == Redo {
				from, to = to, from
			}
			err = tx.replay(events[i].Ref, from, to)
		}
		if err != nil {
			return err
		}
		return tx.exec(`UPDATE actions SET undo = ? WHERE id = ?`, Undo+Redo-step, action)
	})
	if errors.Is(err, ErrStale) {
		err = errors.Join(err, w.Transact(ctx, ActionUndo, "", "", func(tx *Tx) error { return tx.exec(`UPDATE actions SET undo = 0 WHERE id = ?`, action) }))
	}
	return what, first, err
}

// replay applies the difference between two versions to a document's head.
func (tx *Tx) replay(ref model.Ref, from, to Version) error {
	r, err := tx.Record(ref)
	if err != nil {
		return err
	}
	if r.Head == from {
		return tx.moveHead(r, to, nil)
	}
	var docs [3]*model.Document
	for i, v := range []Version{from, to, r.Head} {
		if docs[i], err = tx.Version(v); err != nil {
			return err
		}
	}
	stale := fmt.Errorf("%s: %w, so that step was skipped; its history has every version", ref, ErrStale)
	switch {
	case from == 0 || r.Head == 0:
		return stale
	case to == 0 && model.Equal(docs[0], docs[2]):
		return tx.moveHead(r, 0, nil)
	case to == 0:
		return stale
	}
	merged, clashes := model.Merge(docs[0], docs[1], docs[2], nil)
	if len(clashes) > 0 {
		return stale
	}
	return tx.Edit(ref, model.Replace{XML: merged.Bytes()})
}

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
	preview := Preview{Documents: []DocumentChanges{}}
	if err := tx.sql.QueryRowContext(tx.ctx, `SELECT count(*) FROM history WHERE action = ? AND before != after`, tx.action).Scan(&preview.Total); err != nil {
		return preview, err
	}
	rows, err := tx.sql.QueryContext(tx.ctx, eventQuery+`WHERE action = ? AND before != after LIMIT ?`, tx.action, limit)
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
