package exchange

import (
	"slices"

	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// lookAhead is what a push learns before its first write. A renaming or a retirement was drafted from the documents that the
// workspace held at the time, so the server is asked who names the ID now, and whether the new one is still free.
type lookAhead struct {
	*holds
	exact   bool
	changes []workspace.IDChange
	pulled  map[model.Ref]Outcome
	listed  []model.Ref
	// extra are the drafts that seeing the changes through has added.
	extra []workspace.Record
}

func newLookAhead(r *run, records []workspace.Record, options PushOptions) *lookAhead {
	h := &holds{run: r, going: map[model.Ref]bool{}, failed: map[model.Ref]bool{}, fixed: map[model.Ref]hold{}, renaming: map[model.Ref]bool{}}
	for _, record := range records {
		h.going[record.Ref] = true
	}
	return &lookAhead{holds: h, exact: options.Exact, pulled: map[model.Ref]Outcome{}}
}

func (l *lookAhead) look(records []workspace.Record) error {
	all, err := l.w.IDChanges(l.ctx)
	if err != nil {
		return err
	}
	for _, change := range all {
		documents, err := l.w.DocumentsOf(l.ctx, change)
		if err != nil {
			return err
		}
		stands, err := l.stands(change, documents)
		if err != nil {
			return err
		}
		if stands && slices.ContainsFunc(documents, func(r workspace.Record) bool { return l.going[r.Ref] }) {
			l.changes = append(l.changes, change)
		}
	}
	if len(l.changes) == 0 {
		return l.checkNamed(records)
	}
	return l.seeChangesThrough()
}

// stands reports whether the drafts of an ID change still take the old ID off the server. They do not once its deletion is discarded.
func (l *lookAhead) stands(change workspace.IDChange, documents []workspace.Record) (bool, error) {
	if keeps(change, documents) {
		return false, nil
	}
	if deletes(change, documents) {
		return true, nil
	}
	for _, r := range documents {
		dropped, err := l.idsOnlyIn(r.Base, r.Head)
		if err != nil || sipid.Contains(dropped, change.Old) {
			return err == nil, err
		}
	}
	return false, nil
}

func keeps(change workspace.IDChange, documents []workspace.Record) bool {
	return slices.ContainsFunc(documents, func(r workspace.Record) bool { return r.Head != 0 && sipid.Same(r.Ref.ID, change.Old) })
}

func deletes(change workspace.IDChange, documents []workspace.Record) bool {
	return slices.ContainsFunc(documents, func(r workspace.Record) bool { return r.Head == 0 && r.Base != 0 && sipid.Same(r.Ref.ID, change.Old) })
}

// checkNamed asks for the users whom a group is about to take in, since groups are written first.
// So it is known in time if a new user's ID is taken, or if a colleague has deleted the user.
func (l *lookAhead) checkNamed(records []workspace.Record) error {
	joining := sipid.Set{}
	for _, r := range records {
		if !isGroup(r.Ref) || r.Origin != 0 {
			continue
		}
		added, err := l.idsOnlyIn(r.Head, r.Base)
		if err != nil {
			return err
		}
		for _, id := range added {
			joining.Add(id)
		}
	}
	users := slices.DeleteFunc(slices.Clone(records), func(r workspace.Record) bool {
		return isGroup(r.Ref) || r.Origin != 0 || !joining.Has(r.Ref.ID)
	})
	pull := l.quietly().pulling(l.ctx)
	for _, o := range pull.each(users, pull.pull) { // one that fails here fails again at its turn
		l.pulled[o.Ref] = o
	}
	return nil
}
