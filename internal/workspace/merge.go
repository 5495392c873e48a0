package workspace

import (
	"context"
	"errors"
	"slices"

	"mcadmin/internal/sipid"
	"mcadmin/model"
)

// Merger is [model.Merge] that knows of the workspace's renamings. To it a renaming is not a removal and
// an addition, so a member whom a colleague took out does not return under the new ID.
type Merger struct {
	ctx context.Context
	q   querier
}

// Merger returns the workspace's merger.
func (w *Workspace) Merger(ctx context.Context) Merger { return Merger{ctx, w.reader} }

// Merger returns the workspace's merger, with the action's changes so far.
func (tx *Tx) Merger() Merger { return Merger{tx.ctx, txReader{tx}} }

// Merge combines two versions that come from one base.
func (m Merger) Merge(base, mine, theirs *model.Document, decisions map[string]model.Decision) (*model.Document, []model.Clash, error) {
	renamings, err := m.renamings(base, mine)
	if err != nil {
		return nil, nil, err
	}
	if len(renamings) > 0 {
		base, theirs = base.Clone(), theirs.Clone()
		if err := errors.Join(base.Apply(renamings...), theirs.Apply(renamings...)); err != nil {
			return nil, nil, err
		}
	}
	merged, clashes := model.Merge(base, mine, theirs, decisions)
	return merged, clashes, nil
}

// renamings pairs the IDs that a draft has lost with those that it has gained, where both have been the same person's.
func (m Merger) renamings(base, mine *model.Document) ([]model.Edit, error) {
	gained := IDsOnlyIn(mine, base)
	if len(gained) == 0 {
		return nil, nil
	}
	var edits []model.Edit
	for _, lost := range IDsOnlyIn(base, mine) {
		others, err := m.otherIDs(lost)
		if err != nil {
			return nil, err
		}
		if i := slices.IndexFunc(gained, func(id string) bool { return sipid.Contains(others, id) }); i >= 0 {
			edits = append(edits, model.Redirect{From: lost, To: gained[i]})
		}
	}
	return edits, nil
}

// otherIDs returns the keys of all IDs that renamings connect with one, in either direction.
func (m Merger) otherIDs(id string) ([]string, error) {
	rows, err := m.q.QueryContext(m.ctx, `WITH RECURSIVE same(id) AS (VALUES (?)
		UNION SELECT id_key(iif(id_key(old) = id, new, old)) FROM same JOIN id_changes ON id IN (id_key(old), id_key(new)) WHERE new != '')
		SELECT id FROM same`, sipid.Key(id))
	return collect(rows, err, scanOne[string])
}

// IDsOnlyIn returns the IDs that one document names and another does not. Either may be nil.
func IDsOnlyIn(doc, other *model.Document) (only []string) {
	if doc == nil {
		return nil
	}
	seen := map[string]bool{}
	if other != nil {
		for id := range other.IDs() {
			seen[sipid.Key(id)] = true
		}
	}
	for id := range doc.IDs() {
		if key := sipid.Key(id); !seen[key] {
			seen[key] = true
			only = append(only, id)
		}
	}
	return only
}
