package workspace

import (
	"bytes"
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
	"time"

	"mcadmin/internal/catalogue"
	"mcadmin/internal/sipid"
	"mcadmin/model"
)

// LocalKind is the kind of the documents that hold the parts of the team's catalogue, and never go to a server.
// They have history and undo like any other, but are in no list and no index, and no action counts them as changed.
const LocalKind model.Kind = "team"

const (
	localPrefix = string(LocalKind) + "/"
	// localDocuments selects their rows, and isLocalLine is the condition that a line of the history is about one.
	localDocuments = `(SELECT id FROM documents WHERE kind = '` + string(LocalKind) + `')`
	isLocalLine    = `history.document IN ` + localDocuments
)

func (r Record) isLocal() bool { return r.Ref.Kind == LocalKind }

func (tx *Tx) isLocal(e entry) bool {
	record, _ := tx.recordByID(e.document) // reversing the entry reads it again, and reports a failure
	return record.isLocal()
}

func localRef(name catalogue.PartName) model.Ref {
	return model.Ref{Kind: LocalKind, ID: localPrefix + string(name)}
}

func partName(ref model.Ref) catalogue.PartName {
	return catalogue.PartName(strings.TrimPrefix(ref.ID, localPrefix))
}

// ReadTeam lets a function look at the team's catalogue. What it changes there is not kept.
func (w *Workspace) ReadTeam(ctx context.Context, read func(*catalogue.Catalogue)) error {
	store, err := openTeamStore(ctx, w.reader)
	if err != nil {
		return w.wrapFileError(err)
	}
	team := catalogue.Open(store, "", time.Now())
	read(team)
	return w.wrapFileError(team.Err())
}

// FromTeam returns one answer of the team's catalogue, as in FromTeam(ctx, w, (*catalogue.Catalogue).Places).
func FromTeam[T any](ctx context.Context, w *Workspace, ask func(*catalogue.Catalogue) T) (answer T, err error) {
	err = w.ReadTeam(ctx, func(team *catalogue.Catalogue) { answer = ask(team) })
	return answer, err
}

// Team lets a function read and change the team's catalogue, as a part of the action. Calls must not be nested.
func (tx *Tx) Team(use func(*catalogue.Catalogue) error) error { return tx.team(use, tx.Save) }

// UpdateTeam is an action that changes the team's catalogue alone, which read-only mode allows.
func (w *Workspace) UpdateTeam(ctx context.Context, what string, change func(*catalogue.Catalogue) error) error {
	return w.Transact(ctx, ActionReview, what, "", func(tx *Tx) error { return tx.Team(change) })
}

// SeedTeam gives the team's catalogue something to start with. It is nobody's action, so it is in no history.
func (w *Workspace) SeedTeam(ctx context.Context, change func(*catalogue.Catalogue) error) error {
	return w.Transact(ctx, actionUpkeep, "", "", func(tx *Tx) error { return tx.seedTeam(change) })
}

func (tx *Tx) seedTeam(change func(*catalogue.Catalogue) error) error {
	return tx.team(change, func(old, r Record, content *Content) error { return tx.write(old, &r, content) })
}

// ChangeIDInTeam takes a renaming, or a retirement if the new ID is empty, to the team's catalogue.
func (tx *Tx) ChangeIDInTeam(from, to string) error {
	return tx.Team(func(team *catalogue.Catalogue) error {
		team.ChangeID(from, to)
		return nil
	})
}

func (tx *Tx) team(use func(*catalogue.Catalogue) error, save func(old, r Record, content *Content) error) error {
	store, err := openTeamStore(tx.ctx, txReader{tx})
	if err != nil {
		return err
	}
	team := catalogue.Open(store, tx.Settings.Author(), time.Now())
	err = use(team)
	if err = cmp.Or(team.Err(), err); err != nil {
		return err
	}
	for _, name := range slices.Sorted(maps.Keys(team.Changed())) {
		if err := tx.savePart(name, team.Changed()[name], save); err != nil {
			return err
		}
	}
	return nil
}

func (tx *Tx) savePart(name catalogue.PartName, part *catalogue.Part, save func(old, r Record, content *Content) error) error {
	old, err := tx.Record(localRef(name))
	if err != nil {
		return err
	}
	content := &Content{packed: pack(part.Bytes())}
	r := old
	if r.Head, err = tx.Store(content); err != nil {
		return err
	}
	if err := save(old, r, content); err != nil {
		return err
	}
	parsedParts.Store(name, parsedPart{content.packed, part})
	r, err = tx.Record(r.Ref)
	delete(tx.touched, r.id)
	return err
}

// reverseLocal takes back what one action did to a part of the catalogue.
func (tx *Tx) reverseLocal(record Record, e entry) error {
	name := partName(record.Ref)
	before, beforeErr := readPart(tx.ctx, txReader{tx}, name, e.before.head)
	after, afterErr := readPart(tx.ctx, txReader{tx}, name, e.after.head)
	if err := errors.Join(beforeErr, afterErr); err != nil {
		return err
	}
	return tx.Team(func(team *catalogue.Catalogue) error {
		if !team.Reverse(name, before, after) {
			tx.Warn("Some of the team's catalogue has been changed again since, and is left as it is.")
		}
		return nil
	})
}

// teamStore reads the parts as they were when it was opened.
type teamStore struct {
	ctx   context.Context
	q     querier
	heads map[catalogue.PartName]Version
}

func openTeamStore(ctx context.Context, q querier) (teamStore, error) {
	store := teamStore{ctx, q, map[catalogue.PartName]Version{}}
	rows, err := q.QueryContext(ctx, `SELECT ident, head FROM documents WHERE kind = ?`, string(LocalKind))
	parts, err := collect(rows, err, func(rows *sql.Rows) (e Entry, err error) {
		err = rows.Scan(&e.Ref.ID, &e.Head)
		return e, err
	})
	for _, part := range parts {
		store.heads[partName(part.Ref)] = part.Head
	}
	return store, err
}

func (s teamStore) Part(name catalogue.PartName) (*catalogue.Part, error) {
	return readPart(s.ctx, s.q, name, s.heads[name])
}

func (s teamStore) Holds(id string) (held bool, err error) {
	const query = `SELECT EXISTS (SELECT 1 FROM documents WHERE ident_key = ? AND head != 0)`
	err = s.q.QueryRowContext(s.ctx, query, sipid.Key(id)).Scan(&held)
	return held, err
}

// parsedParts holds, by its name, the content of each part that was last read or written.
var parsedParts sync.Map

type parsedPart struct {
	packed []byte
	part   *catalogue.Part
}

func readPart(ctx context.Context, q querier, name catalogue.PartName, v Version) (*catalogue.Part, error) {
	if v == 0 {
		return nil, nil
	}
	packed, err := readPacked(ctx, q, v)
	if err != nil {
		return nil, err
	}
	if known, found := parsedParts.Load(name); found && bytes.Equal(known.(parsedPart).packed, packed) {
		return known.(parsedPart).part, nil
	}
	data, err := unpack(packed)
	if err != nil {
		return nil, err
	}
	part, err := catalogue.ParsePart(data)
	if err != nil {
		return nil, fmt.Errorf("the team's catalogue cannot be read: %w", ErrDamaged)
	}
	parsedParts.Store(name, parsedPart{packed, part})
	return part, nil
}
