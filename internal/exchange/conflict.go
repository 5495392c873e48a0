package exchange

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// ErrNoConflict reports an attempt to resolve a document that is not in conflict.
var ErrNoConflict = errors.New("it is not in conflict")

// Conflict is a draft that cannot be merged without a decision.
type Conflict struct {
	workspace.Entry
	Clashes []model.Clash `json:"clashes"`
	// Theirs and Mine are the changes that merged by themselves.
	Theirs []model.Change `json:"mergedTheirs"`
	Mine   []model.Change `json:"mergedMine"`
	// Whole says that the one clash is about the document itself: deleted on one side, or created on both.
	// Theirs then lists how the server's version differs.
	Whole bool `json:"whole"`

	against workspace.Version
	theirs  *model.Document
	result  *model.Document // as the decisions so far give it
}

// Open returns how many clashes have no decision.
func (c Conflict) Open() int {
	return len(slices.DeleteFunc(slices.Clone(c.Clashes), func(clash model.Clash) bool { return clash.Decision.Side != "" }))
}

// All returns the decisions that give every open clash to one side.
func (c Conflict) All(side model.Side) map[string]model.Decision {
	decisions := map[string]model.Decision{}
	for _, clash := range c.Clashes {
		if clash.Decision.Side == "" {
			decisions[clash.Key] = model.Decision{Side: side}
		}
	}
	return decisions
}

func conflictOf(r workspace.Record, merger workspace.Merger, version func(workspace.Version) (*model.Document, error)) (Conflict, error) {
	if !r.InConflict {
		return Conflict{}, fmt.Errorf("%s: %w", r.Ref, ErrNoConflict)
	}
	base, baseErr := version(r.Base)
	mine, mineErr := version(r.Head)
	theirs, theirErr := version(r.Theirs)
	if err := errors.Join(baseErr, mineErr, theirErr); err != nil {
		return Conflict{}, err
	}
	c := Conflict{Entry: r.Entry, against: r.Theirs, theirs: theirs, result: theirs, Whole: base == nil || mine == nil || theirs == nil}
	if !c.Whole {
		var err error
		if c.result, c.Clashes, err = merger.Merge(base, mine, theirs, r.Decisions); err != nil {
			return c, err
		}
		c.Theirs, c.Mine = apart(model.Diff(base, theirs), c.Clashes), apart(model.Diff(base, mine), c.Clashes)
		return c, nil
	}
	clash := model.Clash{Label: "The whole document", Base: "as it was", Mine: "edited", Theirs: "edited", Decision: r.Decisions[""]}
	switch {
	case base == nil:
		clash.Base, clash.Mine, clash.Theirs, c.Theirs = "not there", "created here", "created on the server", model.Diff(mine, theirs)
	case theirs != nil:
		c.Theirs = model.Diff(base, theirs)
	case mine != nil:
		c.Mine = model.Diff(base, mine)
	}
	if mine == nil {
		clash.Mine = "deleted"
	}
	if theirs == nil {
		clash.Theirs = "deleted"
	}
	c.Clashes = []model.Clash{clash}
	if clash.Decision.Side == model.Mine {
		c.result = mine
	}
	return c, nil
}

func apart(changes []model.Change, clashes []model.Clash) []model.Change {
	return slices.DeleteFunc(changes, func(change model.Change) bool {
		return slices.ContainsFunc(clashes, func(clash model.Clash) bool {

			return change.Field.Within(clash.Field) && (!clash.Order || change.Kind == model.Reordered)
		})
	})
}

// ConflictOf returns a document's conflict, with the decisions made so far.
func ConflictOf(ctx context.Context, w *workspace.Workspace, ref model.Ref) (Conflict, error) {
	r, err := w.Record(ctx, ref)
	if err != nil {
		return Conflict{}, err
	}
	return conflictOf(r, w.Merger(ctx), func(v workspace.Version) (*model.Document, error) { return w.Version(ctx, v) })
}

// Decide stores decisions on a conflict, by the keys of its clashes, and returns it as it then stands.
// With finish, a conflict that has no open clash left ends: the result is the draft, on top of the server's version.
func Decide(ctx context.Context, w *workspace.Workspace, seen Conflict, decisions map[string]model.Decision, finish bool) (c Conflict, err error) {
	const named = 3
	linked, err := w.Linked(ctx, seen.Ref, named)
	if err != nil {
		return c, err
	}
	err = w.Transact(ctx, workspace.ActionResolve, "Resolve the conflict in "+seen.Title(), "", func(tx *workspace.Tx) error {
		old, err := tx.Record(seen.Ref)
		if err == nil && old.InConflict && (old.Theirs != seen.against || old.Head != seen.Head) {
			err = fmt.Errorf("%s: %w; look at the conflict again", seen.Ref, workspace.ErrStale)
		}
		if err != nil {
			return err
		}
		r := old
		r.Decisions = map[string]model.Decision{}
		maps.Copy(r.Decisions, old.Decisions)
		maps.Copy(r.Decisions, decisions)
		if c, err = conflictOf(r, tx.Merger(), tx.Version); err != nil {
			return err
		}
		if !finish || c.Open() > 0 {
			return tx.Save(old, r, nil)
		}
		if c.Whole && c.Clashes[0].Decision.Side != model.Mine {
			return giveUpWhole(tx, old, linked)
		}
		r.Base, r.ETag = r.Theirs, r.TheirETag
		r.Head, r.Origin = r.Theirs, 0
		r.InConflict, r.Theirs = false, 0
		var content *workspace.Content
		switch {
		case c.result == nil:
			r.Head = 0
		case c.theirs == nil || !bytes.Equal(c.result.Rewritten(), c.theirs.Rewritten()):
			content = workspace.Prepare(r.Ref, c.result)
			if r.Head, err = tx.Store(content); err != nil {
				return err
			}
		}
		return tx.Save(old, r, content)
	})
	return c, err
}

// giveUpWhole drops a draft for the server's version. A renaming or retirement goes with it, and other linked drafts are named.
func giveUpWhole(tx *workspace.Tx, r workspace.Record, linked []workspace.Record) error {
	if err := tx.RevertWithIDChange(r.Ref); err != nil {
		return err
	}
	for _, before := range linked {
		now, err := tx.Record(before.Ref)
		if err != nil {
			return err
		}
		if now.Head == before.Head {
			tx.Warn(fmt.Sprintf("The draft of %s was made together with that of %s, and is still there. Look at it before you push.", now.Title(), r.Title()))
		}
	}
	return nil
}
