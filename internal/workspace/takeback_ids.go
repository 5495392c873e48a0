package workspace

import (
	"cmp"
	"database/sql"
	"fmt"
	"slices"

	"mcadmin/internal/sipid"
	"mcadmin/model"
)

// pushedChange is a renaming or retirement as the server saw it, without the IDs in between that only drafts had.
type pushedChange struct {
	IDChange
	steps []ActionID
}

// idChangesPushedIn returns the ID changes that a push, which ended with an action, created or deleted a document for.
// The earliest is first.
func (tx *Tx) idChangesPushedIn(batch, end ActionID) (changes []pushedChange, err error) {
	type step struct {
		IDChange
		wasOnServer, pushed bool
	}
	rows, err := tx.sql.QueryContext(tx.ctx, `SELECT old, new, change.id,
		EXISTS (SELECT 1 FROM history WHERE action = change.id AND after = 0 AND base_before != 0),
		EXISTS (SELECT 1 FROM history AS line CROSS JOIN history AS push ON push.document = line.document CROSS JOIN actions ON id = push.action
			WHERE line.action = change.id AND batch = ? AND kind = 'push' AND 0 IN (line.before, line.after) AND 0 IN (push.before, push.after)
			AND push.action = (SELECT min(action) FROM history CROSS JOIN actions ON id = action
				WHERE document = line.document AND action > line.action AND kind = 'push'))
		FROM id_changes CROSS JOIN actions AS change ON change.id = id_changes.action
		WHERE NOT change.reversed AND change.id < ? ORDER BY change.id`, int64(batch), int64(end))
	steps, err := collect(rows, err, func(rows *sql.Rows) (s step, err error) {
		err = rows.Scan(&s.Old, &s.New, &s.action, &s.wasOnServer, &s.pushed)
		return s, err
	})
	for _, s := range steps {
		if s.wasOnServer && s.pushed {
			changes = append(changes, pushedChange{s.IDChange, []ActionID{s.action}})
			continue
		}
		at := slices.IndexFunc(changes, func(c pushedChange) bool { return c.New != "" && sipid.Same(c.New, s.Old) })
		if at >= 0 && !s.wasOnServer {
			changes[at].New = s.New
			changes[at].steps = append(changes[at].steps, s.action)
		}
	}
	return slices.DeleteFunc(changes, func(c pushedChange) bool { return sipid.Same(c.Old, c.New) }), err
}

// reverseRenamings returns the renamings that undo those among some changes, in the order in which to make them.
func reverseRenamings(changes []pushedChange) (backs []IDChange) {
	for _, change := range slices.Backward(changes) {
		if change.New != "" {
			backs = append(backs, IDChange{Old: change.New, New: change.Old})
		}
	}
	return backs
}

// takeBackRenamings changes IDs back, so that all that has happened to those people since goes along.
// It returns the lines of the push that are still to be reversed.
func (tx *Tx) takeBackRenamings(backs []IDChange, lines []written) (others []written, err error) {
	if len(backs) == 0 {
		return lines, nil
	}
	formerIDs := sipid.Set{}
	for _, back := range backs {
		naming, err := tx.Naming(back.Old)
		if err != nil {
			return nil, err
		}
		if _, err := tx.ApplyIDChange(back, Refs(naming)); err != nil {
			return nil, fmt.Errorf("%s cannot be changed back to %s: %w", back.Old, back.New, err)
		}
		formerIDs.Add(back.New)
	}
	byAddress := map[model.Ref]written{}
	for _, line := range lines {
		byAddress[line.ref] = line
	}
	var edits []carriedEdit // which were pushed together with a renaming
	for _, line := range lines {
		at := slices.IndexFunc(backs, func(back IDChange) bool { return sipid.Same(back.Old, line.ref.ID) })
		if at < 0 {
			record, err := tx.recordByID(line.document)
			if err != nil {
				return nil, err
			}
			if isBack := formerIDs.Has(line.ref.ID) && record.Head != 0; !isBack {
				others = append(others, line)
			}
			continue
		}
		deleted, ok := byAddress[backs[at].Address(line.ref)]
		if !ok || !line.isCreation() || deleted.isCreation() {
			continue
		}
		created, err := tx.redirected(stored(line.after.head), slices.Delete(slices.Clone(backs), at, at+1))
		if err != nil {
			return nil, err
		}
		edits = append(edits, carriedEdit{backs[at], line.ref, created, stored(deleted.before.head)})
	}
	return others, tx.carryAlong(edits)
}

// redirected returns an edition whose references have followed some ID changes.
func (tx *Tx) redirected(e *edition, changes []IDChange) (*edition, error) {
	if len(changes) == 0 || e.isAbsent() {
		return e, nil
	}
	if err := tx.read(e); err != nil {
		return nil, err
	}
	doc := e.doc.Clone()
	for _, change := range changes {
		if err := doc.Apply(model.Redirect{From: change.Old, To: change.New}, readdress(change)); err != nil {
			return nil, err
		}
	}
	if sameBytes(doc, e.doc) {
		return e, nil
	}
	return &edition{doc: doc}, nil
}

// takeBackInTeam reverses what some ID changes did to the team's catalogue, such as giving a role a successor.
// It goes backwards in time, since each may have built on an earlier one.
func (tx *Tx) takeBackInTeam(changes []pushedChange) error {
	type undoing struct {
		of  ActionID
		run func() error
	}
	var all []undoing
	seen := map[entry]bool{}
	for _, change := range changes {
		if change.New != "" {
			all = append(all, undoing{change.action, func() error { return tx.ChangeIDInTeam(change.New, change.Old) }})
			continue
		}
		for _, step := range change.steps {
			entries, err := tx.entries(`WHERE `+isLocalLine+` AND action IN (
				SELECT ?1 UNION SELECT id FROM actions WHERE batch != 0 AND batch = ?1 AND NOT reversed) ORDER BY document`, int64(step))
			if err != nil {
				return err
			}
			for _, e := range entries {
				if !seen[e] { // one retirement takes all the IDs of a person
					seen[e] = true
					all = append(all, undoing{e.action, func() error { return tx.reverse(e, model.Theirs) }})
				}
			}
		}
	}
	slices.SortStableFunc(all, func(a, b undoing) int { return cmp.Compare(b.of, a.of) })
	for _, u := range all {
		if err := u.run(); err != nil {
			return err
		}
	}
	return nil
}
