package simulation_test

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"mcadmin/internal/exchange"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// goingBack does something that may take back what was meant, or bring it back. It never makes a wish that there has not been.
func (a *admin) goingBack(do func()) {
	before, _ := a.sees()
	known := a.records()
	do()
	a.noteDoubled()
	shown, based := a.sees()
	for _, c := range differing(before, shown) {
		a.giveUp(c)
		isOwn := a.oracle.writer[c] == a.mind || a.sent[wish{cell: c, value: based[c]}]
		if shown[c] != based[c] && (a.ever[wish{c, shown[c], based[c]}] || isOwn) {
			a.mean(c, shown[c], based[c])
			a.noteWhom(c, known)
		}
	}
	for c := range a.owed { // a document that is not shown has no values
		if c.name != exists && shown[cell{c.subject, exists}] == "" {
			delete(a.owed, c)
		}
	}
}

// noteWhom notes the document under which a cell's user was known.
func (a *admin) noteWhom(c cell, known []workspace.Record) {
	for _, r := range known {
		if r.Ref.Kind == model.KindProfile && c.concerns(subjectOf(r.Ref.ID)) && strings.HasPrefix(c.name, "with ") {
			a.removed[c] = r.Ref
		}
	}
}

func (a *admin) noteDoubled() {
	seen := map[string]bool{}
	for _, r := range a.records() {
		if r.Head == 0 || r.Ref.Kind != model.KindProfile || a.keeperOf(r.Ref) != a {
			continue
		}
		subject := subjectOf(r.Ref.ID)
		if seen[subject] && !a.oracle.doubled[subject] {
			a.oracle.doubled[subject] = true
			a.counts["doubled"]++
		}
		seen[subject] = true
	}
}

func (a *admin) step(step workspace.Step) {
	a.goingBack(func() {
		what, _, err := a.w.TakeStep(a.t.Context(), step)
		a.note("%s %s: %v", step, what, err)
		if !errors.Is(err, workspace.ErrNoStep) && !errors.Is(err, workspace.ErrStale) {
			fx.Check(a.t, err)
		}
	})
}

func (a *admin) discard() {
	if pending := a.pending(); len(pending) > 0 {
		a.discardDraft(pending[a.random.IntN(len(pending))].Ref)
	}
}

func (a *admin) discardDraft(ref model.Ref) {
	if subject := subjectOf(ref.ID); a.oracle.copiesOf(subject) > 1 { // the draft may be a colleague's edit, carried over and shown
		a.asked[subject] = true
	}
	a.goingBack(func() {
		a.update("Discard "+ref.String(), func(tx *workspace.Tx) error { return tx.RevertLinked(ref) })
	})
}

// resolve settles a conflict, by which the administrator means their values in place of the ones shown, or gives them up.
func (a *admin) resolve() {
	for _, r := range a.pending() {
		if r = fx.Must(a.w.Record(a.t.Context(), r.Ref)); r.InConflict {
			a.resolveOne(r)
		}
	}
}

func (a *admin) resolveOne(r workspace.Record) {
	a.counts["conflict"]++
	conflict := fx.Must(exchange.ConflictOf(a.t.Context(), a.w, r.Ref))
	subject := subjectOf(r.Ref.ID)
	side := []model.Side{model.Mine, model.Theirs}[a.random.IntN(2)]
	if conflict.Whole {
		maps.DeleteFunc(a.owed, func(c cell, _ string) bool { return c.concerns(subject) })
		if a.hasTwin(r) { // keep one document for one person
			side = model.Theirs
			if r.Head == 0 {
				side = model.Mine
			}
		}
	}
	if r.Head == 0 && side == model.Mine {
		a.asked[subject] = true
	}
	a.note("resolve %s %s", r.Ref, side)
	meant := maps.Clone(a.current)
	drafted := differing(a.cellsAt(r, r.Base), a.cellsAt(r, r.Head))
	a.goingBack(func() { fx.Must(exchange.Decide(a.t.Context(), a.w, conflict, conflict.All(side), true)) })
	shown, based := a.sees()
	for _, c := range differing(shown, based) {
		if c.subject == subject && side == model.Mine && (conflict.Whole || slices.Contains(drafted, c) || meant[c] == shown[c] && shown[c] != "") {
			a.mean(c, shown[c], based[c])
		}
	}
	if shown[cell{subject, exists}] == "" {
		maps.DeleteFunc(a.owed, func(c cell, _ string) bool { return c.subject == subject && c.name != exists })
	}
}

func (a *admin) hasTwin(r workspace.Record) bool {
	onServer := a.oracle.copiesOf(subjectOf(r.Ref.ID)) > 0 && a.oracle.server[r.Ref] == nil
	return onServer || slices.ContainsFunc(a.records(), func(other workspace.Record) bool {
		return other.Head != 0 && other.Ref != r.Ref && subjectOf(other.Ref.ID) == subjectOf(r.Ref.ID)
	})
}
