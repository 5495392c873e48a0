package workspace

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"mcadmin/model"
)

// Overruled is an earlier event, with those of its changes that a new version changes again.
type Overruled struct {
	Event
	Changes []model.Change
}

// Source says where the overruled change came from, as in "that came from the server on 12 March 2030".
func (o Overruled) Source() string {
	day := o.Time.Format("2 January 2006")
	if o.Kind == ActionPull {
		return "that came from the server on " + day
	}
	return "that " + o.Author + " made on " + day
}

// eventsLookedAt bounds how far back in a document's history changes are traced.
const eventsLookedAt = 40

// traceChanges finds, for each change, the latest event that set the same field.
func traceChanges(ctx context.Context, q querier, r Record, changes []model.Change, read func(Version) (*model.Document, error)) ([]Overruled, error) {
	rows, err := q.QueryContext(ctx, eventQuery+`WHERE document = ? AND before != 0 AND after != 0 
		AND (actions.kind = 'pull' OR actions.kind != 'push' AND base_before = base_after)
		ORDER BY action DESC LIMIT ?`, r.id, eventsLookedAt)
	events, err := collect(rows, err, scanEvent)
	if err != nil {
		return nil, err
	}
	var all []Overruled
	untraced := slices.Clone(changes)
	for _, event := range events {
		if len(untraced) == 0 {
			break
		}
		made, err := changesOf(event, read)
		if err != nil {
			return nil, err
		}
		overruled := Overruled{Event: event}
		for _, earlier := range made {
			count := len(untraced)
			untraced = slices.DeleteFunc(untraced, func(change model.Change) bool { return overlap(change, earlier) })
			if len(untraced) < count {
				overruled.Changes = append(overruled.Changes, earlier)
			}
		}
		if overruled.Changes != nil {
			all = append(all, overruled)
		}
	}
	return all, nil
}

func changesOf(event Event, read func(Version) (*model.Document, error)) ([]model.Change, error) {
	before, err := read(event.Before)
	if err != nil {
		return nil, err
	}
	after, err := read(event.After)
	if err != nil {
		return nil, err
	}
	return ChangesInForce(before, after), nil
}

// warnOfOverruling says whose changes are lost if an edition takes the place of the head.
func (tx *Tx) warnOfOverruling(r Record, replacement *edition) error {
	head := stored(r.Head)
	if err := tx.read(head, replacement); err != nil || head.doc == nil {
		return err
	}
	tx.warnOfWidenings(r, head.doc, replacement.doc)
	all, err := traceChanges(tx.ctx, txReader{tx}, r, ChangesInForce(head.doc, replacement.doc), tx.Version)
	for _, overruled := range all {
		lines := make([]string, len(overruled.Changes))
		for i, change := range overruled.Changes {
			lines[i] = change.String()
		}
		tx.Warn(fmt.Sprintf("%s: this reverses a change %s (%s).", r.Title(), overruled.Source(), strings.Join(lines, "; ")))
	}
	return err
}
