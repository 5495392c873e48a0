package workspace

import (
	"cmp"
	"context"
	"database/sql"
	"encoding/json"
	"fmt"
	"strings"

	"mcadmin/internal/kinds"
	"mcadmin/internal/sipid"
	"mcadmin/model"
)

// Version names one content of a document. Zero means that there is no document.
type Version int64

// State is how a document stands towards the server.
type State string

// The states.
const (
	Synced   State = "synced"
	New      State = "new"
	Edited   State = "edited"
	Deleted  State = "deleted" // marked for deletion, and still on the server
	Conflict State = "conflict"
	Gone     State = "gone" // only its history is left
)

// Entry is what lists show of a document.
type Entry struct {
	Ref             model.Ref `json:"document"`
	Name            string    `json:"name"`
	State           State     `json:"state"`
	Organisation    string    `json:"organisation"`
	ParticipantType string    `json:"participantType"`
	Temporary       bool      `json:"temporary,omitempty"` // a group that joins others for a time
	Size            int       `json:"-"`                   // a group's members, or a profile's groups
	Disabled        bool      `json:"disabled"`
	Errors          int       `json:"errors"`
	Warnings        int       `json:"warnings"`
	Head            Version   `json:"-"` // the content as it is now: the draft, or else the base

	id int64
}

// Title returns the name, or the ID for a document without one.
func (e Entry) Title() string {
	switch {
	case e.Name != "":
		return e.Name
	case e.Ref.ID != "":
		return e.Ref.ID
	}
	return e.Ref.Kind.Info().Label
}

// Record is all that the workspace knows of a document but its content.
type Record struct {
	Entry
	Base Version // the server's, at the last exchange
	ETag string
	// Origin is what was imported, for a document that the server does not have yet.
	Origin Version
	// Sent is what a push was about to write when it lost track. SentDeletion stands for a deletion.
	Sent Version

	InConflict bool
	Theirs     Version
	TheirETag  string
	Decisions  map[string]model.Decision

	Selector string // where the server keeps it, if not where the path template says
	Location int64  // a hash of the address that Base came from
}

// SentDeletion is the Sent of a push that was about to delete.
const SentDeletion Version = -1

// Reference returns the version against which changes are shown.
func (r Record) Reference() Version {
	if r.Base == 0 {
		return r.Origin
	}
	return r.Base
}

func (r Record) state() State {
	switch {
	case r.isLocal(): // which keeps it out of every list
		return Gone
	case r.InConflict:
		return Conflict
	case r.Head == r.Base && r.Sent == 0 && r.Head == 0:
		return Gone
	case r.Head == r.Base && r.Sent == 0:
		return Synced
	case r.Head == 0:
		return Deleted
	case r.Base == 0:
		return New
	}
	return Edited
}

const (
	// shownType is the participant type, in whose place lists and JSON say that a group is temporary.
	shownType = `iif(temporary, 'Temporary group', participant_type)`

	entryColumns  = `documents.id, kind, ident, number, device, state, head, name, organisation, ` + shownType + `, temporary, size, disabled, errors, warnings`
	recordColumns = entryColumns + `, base, etag, origin, sent, conflict, theirs, their_etag, decisions, selector, location`
)

func (e *Entry) targets() []any {
	return []any{&e.id, (*string)(&e.Ref.Kind), &e.Ref.ID, &e.Ref.Index, &e.Ref.Device, (*string)(&e.State), (*int64)(&e.Head), &e.Name, &e.Organisation, &e.ParticipantType, &e.Temporary, &e.Size, &e.Disabled, &e.Errors, &e.Warnings}
}

func scanEntry(rows *sql.Rows) (e Entry, err error) {
	err = rows.Scan(e.targets()...)
	return e, err
}

func scanRecord(rows *sql.Rows) (r Record, err error) {
	var decisions string
	err = rows.Scan(append(r.targets(), &r.Base, &r.ETag, &r.Origin, &r.Sent, &r.InConflict, &r.Theirs, &r.TheirETag, &decisions, &r.Selector, &r.Location)...)
	if err == nil && decisions != "" {
		err = json.Unmarshal([]byte(decisions), &r.Decisions)
	}
	return r, err
}

// readRecord returns a record in the state Gone for a document that was never here.
// The record's reference has the ID as the workspace spells it.
func readRecord(ctx context.Context, q querier, ref model.Ref) (Record, error) {
	rows, err := q.QueryContext(ctx, `SELECT `+recordColumns+` FROM documents WHERE ident_key = ? AND kind = ? AND number = ? AND device = ?`,
		sipid.Key(ref.ID), ref.Kind, ref.Index, ref.Device)
	spellings, err := collect(rows, err, scanRecord)
	best := Record{Entry: Entry{Ref: ref, State: Gone}}
	for _, r := range spellings {
		exact := r.Ref == ref
		if exact && r.State != Gone {
			return r, nil
		}
		if best.State == Gone && (exact || r.State != Gone) {
			best = r
		}
	}
	return best, err
}

func (tx *Tx) recordByID(id int64) (Record, error) {
	rows, err := txReader{tx}.QueryContext(tx.ctx, `SELECT `+recordColumns+` FROM documents WHERE id = ?`, id)
	found, err := collect(rows, err, scanRecord)
	if len(found) == 0 {
		return Record{}, cmp.Or(err, ErrDamaged)
	}
	return found[0], nil
}

func readRecordsOf(ctx context.Context, q querier, id string) ([]Record, error) {
	rows, err := q.QueryContext(ctx, `SELECT `+recordColumns+` FROM documents WHERE ident_key = ? AND +state != 'gone' ORDER BY id`, sipid.Key(id))
	return collect(rows, err, scanRecord)
}

// RecordsOf returns the documents, of any kind, whose address has an ID.
func (w *Workspace) RecordsOf(ctx context.Context, id string) ([]Record, error) {
	found, err := readRecordsOf(ctx, w.reader, id)
	return found, w.wrapFileError(err)
}

// RecordsOf is [Workspace.RecordsOf], with the action's changes so far.
func (tx *Tx) RecordsOf(id string) ([]Record, error) { return readRecordsOf(tx.ctx, txReader{tx}, id) }

// Departed returns the documents that were on the server once, and are not as far as is known.
func (w *Workspace) Departed(ctx context.Context) ([]Record, error) {
	rows, err := w.reader.QueryContext(ctx, `SELECT `+recordColumns+` FROM documents WHERE state = 'gone' AND location != 0`)
	found, err := collect(rows, err, scanRecord)
	return found, w.wrapFileError(err)
}

// Record returns what is known of a document. One that the workspace does not hold is in the state Gone.
func (w *Workspace) Record(ctx context.Context, ref model.Ref) (Record, error) {
	r, err := readRecord(ctx, w.reader, ref)
	return r, w.wrapFileError(err)
}

// Records returns the records that a filter selects.
func (w *Workspace) Records(ctx context.Context, filter Filter) ([]Record, error) {
	query, args := filter.query(recordColumns)
	rows, err := w.reader.QueryContext(ctx, query, args...)
	found, err := collect(rows, err, scanRecord)
	return found, w.wrapFileError(err)
}

// manyDrafts is the number from which the first few are worth reading ahead of the rest.
const manyDrafts, firstDrafts = 500, 50

// FirstOfManyDrafts returns the first drafts by name, in a time that does not grow with their number. Of a few it returns none.
func (w *Workspace) FirstOfManyDrafts(ctx context.Context) ([]Record, error) {
	const pending = ` WHERE state != 'gone' AND state != 'synced'`
	var count int
	err := w.reader.QueryRowContext(ctx, `SELECT count(*) FROM (SELECT 1 FROM documents INDEXED BY documents_pending`+pending+` LIMIT ?)`, manyDrafts).Scan(&count)
	if err != nil || count < manyDrafts {
		return nil, w.wrapFileError(err)
	}
	rows, err := w.reader.QueryContext(ctx, `SELECT `+recordColumns+` FROM documents INDEXED BY documents_by_name`+pending+`
		ORDER BY category, sort_key LIMIT ?`, firstDrafts)
	found, err := collect(rows, err, scanRecord)
	return found, w.wrapFileError(err)
}

// partSize is how many records RecordsInParts holds at a time.
const partSize = 1024

// RecordsInParts is Records for a caller that needs only a few at a time. All parts are of one moment.
func (w *Workspace) RecordsInParts(ctx context.Context, filter Filter, use func([]Record) error) error {
	query, args := filter.query(recordColumns)
	rows, err := w.reader.QueryContext(ctx, query, args...)
	if err != nil {
		return w.wrapFileError(err)
	}
	defer func() { _ = rows.Close() }() // rows.Err reports what matters
	var part []Record
	for rows.Next() {
		r, err := scanRecord(rows)
		if err != nil {
			return w.wrapFileError(err)
		}
		part = append(part, r)
		if len(part) < partSize {
			continue
		}
		if err := use(part); err != nil {
			return err
		}
		part = nil
	}
	if err := rows.Err(); err != nil {
		return w.wrapFileError(err)
	}
	return use(part)
}

// siblingsOf returns a user's documents of one kind, by their index.
func siblingsOf(ctx context.Context, q querier, kind model.Kind, user string) ([]Entry, error) {
	rows, err := q.QueryContext(ctx, `SELECT `+entryColumns+` FROM documents WHERE ident_key = ? AND kind = ? AND +state != 'gone' ORDER BY number`,
		sipid.Key(user), kind)
	return collect(rows, err, scanEntry)
}

func profilesOf(ctx context.Context, q querier, user string) ([]Entry, error) {
	return siblingsOf(ctx, q, UserKinds()[0], user)
}

// Profiles returns a user's push-to-talk profiles.
func (w *Workspace) Profiles(ctx context.Context, user string) ([]Entry, error) {
	found, err := profilesOf(ctx, w.reader, user)
	return found, w.wrapFileError(err)
}

// Siblings returns the documents that have a reference's kind and ID, by their index.
func (w *Workspace) Siblings(ctx context.Context, ref model.Ref) ([]Entry, error) {
	found, err := siblingsOf(ctx, w.reader, ref.Kind, ref.ID)
	return found, w.wrapFileError(err)
}

// Resolve spells a reference as the workspace does, and gives one to a user without an index the index of their only document of that kind.
func (w *Workspace) Resolve(ctx context.Context, ref model.Ref) (model.Ref, error) {
	if ref.Index != model.AnyIndex {
		r, err := w.Record(ctx, ref)
		if err == nil && r.id == 0 {
			return w.followMove(ctx, ref)
		}
		return r.Ref, err
	}
	profiles, err := w.Siblings(ctx, ref)
	if err == nil && len(profiles) == 0 { // one that is gone still has its history
		rows, queryErr := w.reader.QueryContext(ctx, `SELECT `+entryColumns+` FROM documents WHERE ident_key = ? AND kind = ? LIMIT 1`, sipid.Key(ref.ID), ref.Kind)
		profiles, err = collect(rows, queryErr, scanEntry)
	}
	switch {
	case err != nil:
		return ref, w.wrapFileError(err)
	case len(profiles) == 0:
		return ref, fmt.Errorf("%s: %w", ref, ErrNotFound)
	case len(profiles) > 1:
		names := make([]string, len(profiles))
		for i, profile := range profiles {
			names[i] = profile.Ref.String()
		}
		return ref, fmt.Errorf("%s has several %ss; name one of %s", ref.ID, kinds.Of(ref.Kind).Noun, strings.Join(names, ", "))
	}
	return profiles[0].Ref, nil
}
