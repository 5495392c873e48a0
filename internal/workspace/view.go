package workspace

import (
	"context"
	"database/sql"
	"slices"

	"mcadmin/internal/catalogue"
	"mcadmin/model"
)

// Revision is a document with the two versions that something takes it between. Version 0 is its absence.
type Revision struct {
	Entry
	Before, After Version
}

// View reads a workspace for a plan: as it is stored, or as an action has made it so far. It is for one goroutine at a time.
type View struct {
	Facts   func(Filter) ([]*Facts, error)
	Team    func(read func(*catalogue.Catalogue)) error
	Release model.Release

	ctx context.Context
	q   querier
}

// View returns the workspace as it is stored.
func (w *Workspace) View(ctx context.Context) (View, error) {
	settings, err := w.Settings(ctx)
	facts := func(filter Filter) ([]*Facts, error) { return w.Facts(ctx, filter) }
	team := func(read func(*catalogue.Catalogue)) error { return w.ReadTeam(ctx, read) }
	return View{facts, team, settings.Release(), ctx, w.reader}, err
}

// View returns the workspace with the action's changes so far.
func (tx *Tx) View() View {
	team := func(read func(*catalogue.Catalogue)) error {
		return tx.Team(func(team *catalogue.Catalogue) error {
			read(team)
			return nil
		})
	}
	return View{tx.Facts, team, tx.Settings.Release(), tx.ctx, txReader{tx}}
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

// Packed is a version as it is stored. It can be opened on any goroutine.
type Packed struct {
	data    []byte
	release model.Release
}

// Packed reads a version.
func (v View) Packed(version Version) (Packed, error) {
	if version <= 0 {
		return Packed{}, nil
	}
	data, err := readPacked(v.ctx, v.q, version)
	return Packed{data, v.Release}, err
}

// Open returns the document, or nil for version 0.
func (p Packed) Open() (*model.Document, error) {
	if p.data == nil {
		return nil, nil
	}
	data, err := unpack(p.data)
	if err != nil {
		return nil, err
	}
	return parse(data, p.release)
}

func (v View) version(version Version) (*model.Document, error) {
	packed, err := v.Packed(version)
	if err != nil {
		return nil, err
	}
	return packed.Open()
}

// IDChanges returns the renamings and retirements that are still in drafts, the earliest first.
func (v View) IDChanges() ([]IDChange, error) { return readIDChanges(v.ctx, v.q) }

// ChangedByOthers returns a test for whether a colleague's change of a document has ever come from the server.
func (v View) ChangedByOthers() (func(Entry) bool, error) {
	rows, err := v.q.QueryContext(v.ctx, `SELECT DISTINCT document FROM actions CROSS JOIN history ON action = id
		WHERE kind = 'pull' AND before != 0 ORDER BY document`)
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
	rows, err := v.q.QueryContext(v.ctx, eventQuery+`WHERE document = ? AND actions.kind = 'pull' AND before != 0 AND after != 0
		ORDER BY action DESC LIMIT ?`, document.id, pullsLookedAt)
	events, err := collect(rows, err, scanEvent)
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
