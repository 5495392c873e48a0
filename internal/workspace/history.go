package workspace

import (
	"context"
	"database/sql"
	"errors"
	"time"

	"mcadmin/internal/sipid"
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
	// Batch is shared by all events of one push or pull.
	Batch ActionID `json:"batch,omitempty"`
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

const eventQuery = `SELECT documents.kind, ident, number, device, time, author, actions.kind, what, comment, before, after, batch
	FROM history JOIN actions ON actions.id = action JOIN documents ON documents.id = document `

func scanEvent(rows *sql.Rows) (e Event, err error) {
	var millis int64
	err = rows.Scan(&e.Ref.Kind, &e.Ref.ID, &e.Ref.Index, &e.Ref.Device, &millis, &e.Author, &e.Kind, &e.What, &e.Comment, &e.Before, &e.After, &e.Batch)
	e.Time = time.UnixMilli(millis)
	return e, err
}

// History returns the newest events first: a document's, or all for a zero reference. A limit of 0 means none.
func (w *Workspace) History(ctx context.Context, ref model.Ref, limit int) ([]Event, error) {
	// The team's catalogue is stored in several parts. An action has one event for them, and none if it has others.
	where := `WHERE NOT ` + isLocalLine + ` OR NOT EXISTS (SELECT 1 FROM history AS other WHERE other.action = history.action
		AND (other.document < history.document OR other.document NOT IN ` + localDocuments + `))`
	var args []any
	if ref != (model.Ref{}) {
		where = `WHERE ident_key = ? AND documents.kind = ? AND number = ? AND device = ?`
		args = []any{sipid.Key(ref.ID), ref.Kind, ref.Index, ref.Device}
	}
	if limit == 0 {
		limit = -1
	}
	rows, err := w.reader.QueryContext(ctx, eventQuery+where+` ORDER BY action DESC LIMIT ?`, append(args, limit)...)
	events, err := collect(rows, err, scanEvent)
	return events, w.wrapFileError(err)
}
