// Package plan tells what will follow from some drafts or from an edit, worst first.
//
// It takes the fleet before and after, and compares what people can do, with the evaluator behind `can`.
// So it also names users whose own documents do not change.
package plan

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// Topic says what a line is about.
type Topic string

// The topics.
const (
	EmergencyLost   Topic = "emergency-lost"
	NoEmergency     Topic = "no-emergency" // of new users
	UnknownTarget   Topic = "unknown-target"
	Absent          Topic = "absent" // one side of a new membership
	SensitiveGained Topic = "sensitive-right-gained"
	Widened         Topic = "widened"
	Reverses        Topic = "reverses-colleague"
	AbilityLost     Topic = "ability-lost"
	Conflict        Topic = "conflict"
	Waits           Topic = "waits" // for a draft that stays behind
	Finding         Topic = "finding"
	Warning         Topic = "warning" // of the edit itself
	Suspended       Topic = "suspended"
	RightLost       Topic = "right-lost"
	RightGained     Topic = "right-gained"
	AbilityGained   Topic = "ability-gained"
	Created         Topic = "created"
	Renamed         Topic = "renamed"
	Retargeted      Topic = "retargeted"
	Membership      Topic = "membership"
	Placed          Topic = "place"
	Edited          Topic = "edited"
	Deleted         Topic = "deleted"
)

// topics is the order of the lines. Those before Suspended are warnings.
var topics = []Topic{
	EmergencyLost, NoEmergency, UnknownTarget, Absent, SensitiveGained, Widened, Reverses, AbilityLost, Conflict, Waits, Finding, Warning,
	Suspended, Deleted, RightLost, RightGained, AbilityGained, Created, Renamed, Retargeted, Membership, Placed, Edited,
}

// IsWarning reports whether the topic is something that the author may not want.
func (t Topic) IsWarning() bool { return slices.Index(topics, t) < slices.Index(topics, Suspended) }

// Sign returns the character that stands before a line.
func (t Topic) Sign() string {
	switch {
	case t.IsWarning():
		return "!"
	case t == Created, t == RightGained, t == AbilityGained:
		return "+"
	case t == Deleted, t == RightLost, t == Suspended:
		return "-"
	}
	return "~"
}

// Subject is a document that a line is about.
type Subject struct {
	Ref  model.Ref `json:"document"`
	Name string    `json:"name"`
}

// Line is one consequence, for any number of documents.
type Line struct {
	Topic    Topic     `json:"topic"`
	Warning  bool      `json:"warning"`
	Text     string    `json:"text"`
	Subjects []Subject `json:"documents"`
	// Changes are the fields behind the line, as the first document has them.
	Changes []model.Change `json:"changes,omitempty"`
	// Leaver is the user or group that was the subjects' emergency target, and that needs a successor.
	Leaver *Subject `json:"leaver,omitempty"`
}

// Plan is the consequences of some revisions.
type Plan struct {
	Documents int    `json:"documents"`
	Deletions int    `json:"deletions"`
	Lines     []Line `json:"lines"`
}

// Large is the number of documents from which a push asks first.
const Large = 50

// Cautions returns the reasons to ask before pushing: the push is large, deletes, takes away an emergency ability,
// or names somebody whom the server lacks.
func (p Plan) Cautions() (reasons []string) {
	for _, line := range p.Lines {
		if slices.Contains([]Topic{EmergencyLost, Suspended, UnknownTarget, Absent}, line.Topic) {
			reasons = append(reasons, line.Text+".")
		}
	}
	if p.Deletions > 0 {
		reasons = append(reasons, fmt.Sprintf("It deletes %s from the server.", count(p.Deletions, "document", "documents")))
	}
	if p.Documents >= Large {
		reasons = append(reasons, fmt.Sprintf("It changes %s at once.", count(p.Documents, "document", "documents")))
	}
	return reasons
}

// OfDrafts returns what pushing some drafts would do, while the others stay behind. It asks no server.
func OfDrafts(ctx context.Context, w *workspace.Workspace, going []workspace.Record) (Plan, error) {
	view, err := w.View(ctx)
	if err != nil {
		return Plan{}, err
	}
	p := newPlanner(view)
	goes := make(map[model.Ref]bool, len(going))
	waiting, err := halfRenamed(ctx, w, going)
	if err != nil {
		return Plan{}, err
	}
	revisions := make([]workspace.Revision, 0, len(going))
	for _, r := range going {
		if id := waiting[r.Ref]; id != "" {
			p.note(Waits, "will not go without the new document of "+literal(id), subjectOf(r.Entry))
			continue
		}
		if r.InConflict {
			p.note(Conflict, "{is|are} in conflict, and {waits|wait} for a decision", subjectOf(r.Entry))
			continue
		}
		goes[r.Ref] = true
		revisions = append(revisions, workspace.Revision{Entry: r.Entry, Before: r.Base, After: r.Head})
	}
	staying, err := draftsBesides(ctx, w, goes)
	if err != nil {
		return Plan{}, err
	}
	return p.plan(revisions, staying)
}

// draftsBesides returns the other drafts, each with the server's version as the one before.
func draftsBesides(ctx context.Context, w *workspace.Workspace, goes map[model.Ref]bool) (staying []workspace.Revision, err error) {
	drafts := workspace.Filter{Pending: true, Order: workspace.Unsorted}
	if all, err := w.Count(ctx, drafts); err != nil || all == len(goes) {
		return nil, err
	}
	err = w.RecordsInParts(ctx, drafts, func(records []workspace.Record) error {
		for _, r := range records {
			if !goes[r.Ref] {
				staying = append(staying, workspace.Revision{Entry: r.Entry, Before: r.Server()})
			}
		}
		return nil
	})
	return staying, err
}

// OfAction returns what an action has done so far.
func OfAction(tx *workspace.Tx) (Plan, error) {
	revisions, err := tx.Revisions()
	if err != nil {
		return Plan{}, err
	}
	p := newPlanner(tx.View())
	p.warnings = tx.Warnings()
	return p.plan(revisions, nil)
}

// Preview is what an edit would do: its plan, and the first documents field by field.
type Preview struct {
	workspace.Preview
	Plan Plan
}

// DryRun runs an edit and takes it back. It lists the fields of at most limit documents.
func DryRun(ctx context.Context, w *workspace.Workspace, limit int, change func(*workspace.Tx) error) (preview Preview, err error) {
	preview.Preview, err = w.DryRun(ctx, limit, func(tx *workspace.Tx) (err error) {
		if err := change(tx); err != nil {
			return err
		}
		preview.Plan, err = OfAction(tx)
		return err
	})
	return preview, err
}

func sortLines(lines []Line) {
	slices.SortStableFunc(lines, func(a, b Line) int {
		return cmp.Or(
			cmp.Compare(slices.Index(topics, a.Topic), slices.Index(topics, b.Topic)),
			cmp.Compare(len(b.Subjects), len(a.Subjects)),
			cmp.Compare(a.Text, b.Text))
	})
}
