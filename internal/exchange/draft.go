package exchange

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// Draft is what pushing one document would do, as far as is known without asking the server.
type Draft struct {
	workspace.Entry
	// Changes lead from the server's version to the draft; for an imported document, from what was imported.
	Changes  []model.Change  `json:"changes"`
	Findings []model.Finding `json:"-"`
	// Blockers are the errors that the draft adds to the server's version.
	Blockers []model.Finding `json:"-"`
	Imported bool            `json:"-"`
	// Withheld says that the server gave the group without its members, so that pushing could erase them.
	Withheld bool `json:"-"`
}

// Describe works out a draft's changes and findings.
func Describe(ctx context.Context, w *workspace.Workspace, r workspace.Record) (Draft, error) {
	head, headErr := w.Version(ctx, r.Head)
	reference, referenceErr := w.Version(ctx, r.Reference())
	if err := errors.Join(headErr, referenceErr); err != nil {
		return Draft{}, err
	}
	d := Draft{Entry: r.Entry, Changes: []model.Change{}, Imported: r.Base == 0 && r.Origin != 0}
	if head == nil {
		return d, nil
	}
	d.Changes, d.Findings = append(d.Changes, model.Diff(reference, head)...), head.Check(r.Ref)
	var known []model.Finding
	if r.Base != 0 && len(d.Findings) > 0 {
		known = reference.Check(r.Ref)
	}
	d.Withheld = r.Base != 0 && isWithheld(reference)
	d.Blockers = model.AddedErrors(known, d.Findings)
	return d, nil
}

func isWithheld(doc *model.Document) bool {
	members := kinds.Field(doc.Kind(), mark.Members)
	return !members.IsZero() && !doc.Has(members.Parent())
}

// Obstacle says why a draft would not be pushed with some options, or returns "".
func (d Draft) Obstacle(options PushOptions) string {
	switch {
	case len(d.Blockers) > 1 && !options.AllowInvalid:
		return fmt.Sprintf("the draft adds errors (%d): %s", len(d.Blockers), d.Blockers[0].Message)
	case len(d.Blockers) == 1 && !options.AllowInvalid:
		return "the draft adds errors: " + d.Blockers[0].Message
	case d.Withheld && !options.AllowNoMembers:
		return "the server gave this group without a list of members, as it does for a reader who may not see them; pushing it could erase them"
	}
	return ""
}

// Pending returns the records of drafts: those named, or all.
func Pending(ctx context.Context, w *workspace.Workspace, refs []model.Ref) ([]workspace.Record, error) {
	if len(refs) == 0 {
		return w.Records(ctx, workspace.Filter{Pending: true})
	}
	var records []workspace.Record
	for i, ref := range refs {
		r, err := w.Record(ctx, ref)
		if err == nil && r.State == workspace.Gone {
			err = fmt.Errorf("%s: %w", ref, workspace.ErrNotFound)
		}
		if err != nil {
			return nil, err
		}
		if r.State != workspace.Synced && slices.Index(refs, ref) == i {
			records = append(records, r)
		}
	}
	return records, nil
}
