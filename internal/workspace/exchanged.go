package workspace

import (
	"context"
	"time"
)

// HasExchanged reports whether the workspace holds a version that came from a server or went to one.
func (w *Workspace) HasExchanged(ctx context.Context) (has bool, err error) {
	err = w.reader.QueryRowContext(ctx, `SELECT EXISTS (SELECT 1 FROM documents WHERE base != 0 OR theirs != 0)`).Scan(&has)
	return has, w.wrapFileError(err)
}

// ServerEvents returns how the server's documents changed since a time, by our pushes or as pulls showed it, the latest first.
// A document that a pull found for the first time is among them if that pull came after another time.
func (w *Workspace) ServerEvents(ctx context.Context, since, filled time.Time) ([]Event, error) {
	rows, err := w.reader.QueryContext(ctx, eventQuery+`WHERE time >= ? AND (actions.kind = 'push'
		OR actions.kind = 'pull' AND (before != 0 OR time > ?)) ORDER BY action DESC, sort_key`, since.UnixMilli(), filled.UnixMilli())
	events, err := collect(rows, err, scanEvent)
	return events, w.wrapFileError(err)
}

// FirstFilled returns when the workspace's first pull ended. It is zero if there has been none, or a push came first.
func (w *Workspace) FirstFilled(ctx context.Context) (time.Time, error) {
	var millis int64
	err := w.reader.QueryRowContext(ctx, `SELECT coalesce(max(time), 0) FROM actions WHERE kind = 'pull' AND batch != 0
		AND batch = (SELECT min(batch) FROM actions WHERE batch != 0)`).Scan(&millis)
	if millis == 0 {
		return time.Time{}, w.wrapFileError(err)
	}
	return time.UnixMilli(millis), nil
}
