package workspace

import (
	"context"
	"database/sql"
	"encoding/json"
	"slices"
	"sync"

	"mcadmin/internal/catalogue"
	"mcadmin/internal/sipid"
	"mcadmin/model"
)

// Revision is a document with the two versions that something takes it between. Version 0 is its absence.
type Revision struct {
	Entry
	Before, After Version
}

// View reads a workspace for a plan: as it is stored, or as an action has made it so far.
// Open and Reversed are safe for concurrent use, and the rest is for one goroutine at a time.
type View struct {
	Facts   func(Filter) ([]*Facts, error)
	Team    func(read func(*catalogue.Catalogue)) error
	Release model.Release

	ctx context.Context
	q   querier
	mu  *sync.Mutex // held while q is in use, since a transaction is for one goroutine
}

// View returns the workspace as it is stored.
func (w *Workspace) View(ctx context.Context) (View, error) {
	settings, err := w.Settings(ctx)
	facts := func(filter Filter) ([]*Facts, error) { return w.Facts(ctx, filter) }
	team := func(read func(*catalogue.Catalogue)) error { return w.ReadTeam(ctx, read) }
	return View{facts, team, settings.Release(), ctx, w.reader, &sync.Mutex{}}, err
}

// View returns the workspace with the action's changes so far.
func (tx *Tx) View() View {
	team := func(read func(*catalogue.Catalogue)) error {
		return tx.Team(func(team *catalogue.Catalogue) error {
			read(team)
			return nil
		})
	}
	return View{tx.Facts, team, tx.Settings.Release(), tx.ctx, txReader{tx}, &sync.Mutex{}}
}

// Context returns the context that reading ends with.
func (v View) Context() context.Context { return v.ctx }

// Revisions returns what the action has done to each document so far, by name.
func (tx *Tx) Revisions() ([]Revision, error) {
	rows, err := tx.sql.QueryContext(tx.ctx, `SELECT `+entryColumns+`, before, after FROM history CROSS JOIN documents ON id = document
		WHERE action = ? AND before != after AND NOT `+isLocalLine+` ORDER BY category, sort_key`, int64(tx.action))
	return collect(rows, err, func(rows *sql.Rows) (r Revision, err error) {
		err = rows.Scan(append(r.targets(), &r.Before, &r.After)...)
		return r, err
	})
}

// Open reads the versions of some revisions in one query, and hands them to use one revision at a time. Version 0 gives nil.
func (v View) Open(revisions []Revision, use func(r Revision, before, after *model.Document) error) error {
	packed, err := v.packedOf(revisions)
	if err != nil {
		return err
	}
	for _, r := range revisions {
		var both [2]*model.Document
		for side, version := range []Version{r.Before, r.After} {
			switch {
			case version <= 0:
			case packed[version] == nil:
				err = ErrStale // a value on the way to another, typed since
			default:
				both[side], err = open(packed[version], v.Release)
			}
			if err != nil {
				return err
			}
		}
		if err := use(r, both[0], both[1]); err != nil {
			return err
		}
	}
	return nil
}

func (v View) packedOf(revisions []Revision) (map[Version][]byte, error) {
	var versions []Version
	for _, r := range revisions {
		versions = append(versions, r.Before, r.After)
	}
	wanted, _ := json.Marshal(versions) // plain numbers
	v.mu.Lock()
	defer v.mu.Unlock()
	packed := map[Version][]byte{}
	rows, err := v.q.QueryContext(v.ctx, `SELECT id, data FROM versions WHERE id IN (SELECT value FROM json_each(?))`, string(wanted))
	_, err = collect(rows, err, func(rows *sql.Rows) (version Version, err error) {
		var data []byte
		err = rows.Scan(&version, &data)
		packed[version] = data
		return version, err
	})
	return packed, err
}

func (v View) version(version Version) (*model.Document, error) {
	if version <= 0 {
		return nil, nil
	}
	v.mu.Lock()
	packed, err := readPacked(v.ctx, v.q, version)
	v.mu.Unlock()
	if err != nil {
		return nil, err
	}
	return open(packed, v.Release)
}

// HasHeld reports whether the workspace has, or has had, a document of some ID.
func (v View) HasHeld(id string) (held bool, err error) {
	if id == "" {
		return false, nil
	}
	err = v.q.QueryRowContext(v.ctx, `SELECT EXISTS (SELECT 1 FROM documents WHERE ident_key = ?)`, sipid.Key(id)).Scan(&held)
	return held, err
}

// IDChanges returns the renamings and retirements that are still in drafts, the earliest first.
func (v View) IDChanges() ([]IDChange, error) { return readIDChanges(v.ctx, v.q) }

// ChangedByOthers returns a test for whether a colleague's change of a document has ever come from the server.
func (v View) ChangedByOthers() (func(Entry) bool, error) {
	rows, err := v.q.QueryContext(v.ctx, `SELECT DISTINCT document FROM actions CROSS JOIN history ON action = id
		WHERE kind = 'pull' AND before != 0 AND before != after ORDER BY document`)
	documents, err := collect(rows, err, scanOne[int64])
	return func(e Entry) bool {
		_, found := slices.BinarySearch(documents, e.id)
		return found
	}, err
}

// pullsLookedAt bounds how many of the server's changes of one document a draft is compared with.
const pullsLookedAt = 5

// Reversed returns the changes that came from the server and that some changes of a document turn back exactly.
func (v View) Reversed(document Entry, changes []model.Change) ([]Overruled, error) {
	events, err := v.pullsOf(document)
	if err != nil {
		return nil, err
	}
	var all []Overruled
	for _, event := range events {
		theirs, err := changesOf(event, v.version)
		if err != nil {
			return nil, err
		}
		theirs = slices.DeleteFunc(theirs, func(earlier model.Change) bool {
			return !slices.ContainsFunc(changes, func(change model.Change) bool { return turnsBack(change, earlier) })
		})
		if len(theirs) > 0 {
			all = append(all, Overruled{event, theirs})
		}
	}
	return all, nil
}

func (v View) pullsOf(document Entry) ([]Event, error) {
	v.mu.Lock()
	defer v.mu.Unlock()
	rows, err := v.q.QueryContext(v.ctx, eventQuery+`WHERE document = ? AND actions.kind = 'pull' AND before != 0 AND after NOT IN (0, before)
		ORDER BY action DESC LIMIT ?`, document.id, pullsLookedAt)
	return collect(rows, err, scanEvent)
}

func turnsBack(change, earlier model.Change) bool {
	if change.Field.String() != earlier.Field.String() {
		return false
	}
	switch earlier.Kind {
	case model.Added:
		return change.Kind == model.Removed
	case model.Removed:
		return change.Kind == model.Added
	}
	return change.Before == earlier.After && (change.After == earlier.Before || change.Field.Row().IsBool())
}
