package editing

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"mcadmin/internal/fleet"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// InGroup narrows a filter to profiles, which are push-to-talk's unless it names a kind, and to a group's members if one is named.
func InGroup(ctx context.Context, w *workspace.Workspace, filter workspace.Filter, id string) (workspace.Filter, error) {
	filter.Kind = cmp.Or(filter.Kind, fleet.ProfileKind(kinds.Services()[0]))
	if id == "" {
		return filter, nil
	}
	s := fleet.NewSnapshot(fleet.SourceOf(ctx, w))
	if err := s.LoadGroups([]string{id}); err != nil {
		return filter, err
	}
	if s.Group(id) == nil {
		return filter, fmt.Errorf("%s: %w", fleet.GroupRef(id), workspace.ErrNotFound)
	}
	filter.IDs = s.MemberIDs(s.Group(id), kinds.Of(filter.Kind).Service)
	return filter, nil
}

// EditAll applies edits to many profiles or groups. An edit of a list item passes over documents that lack the item.
func EditAll(tx *workspace.Tx, refs []model.Ref, edits []model.Edit, progress work.Progress) error {
	var t MembershipChanges
	err := tx.EditEach(refs, progress, func(ref model.Ref, doc *model.Document) error {
		return t.Watch(ref, doc, func() error {
			for _, edit := range edits {
				if err := applyWhereItFits(doc, edit); err != nil {
					return err
				}
			}
			return nil
		})
	})
	if err != nil {
		return err
	}
	return t.Follow(tx)
}

func applyWhereItFits(doc *model.Document, edit model.Edit) (err error) {
	if removal, ok := edit.(model.Remove); ok {
		return RemovePresent(doc, removal.List, removal.IDs)
	}
	if err = doc.Apply(edit); errors.Is(err, model.ErrNoSuchItem) || errors.Is(err, model.ErrDuplicate) {
		return nil
	}
	return err
}

// Bulk is several documents seen as one, with the edits made so far. Nothing is written until they are applied.
type Bulk struct {
	Refs []model.Ref

	base, doc *model.Document
	mixed     map[string]bool
	edits     []model.Edit
	// done and undone hold the edits as they were before each step, and after each that was taken back.
	done, undone [][]model.Edit
}

// valuesOf returns every value of a document by its path, with permissions as they are in force.
func valuesOf(doc *model.Document) map[string]string {
	values := make(map[string]string, 128)
	doc.Walk(func(n model.Node) bool {
		row := n.Field.Row()
		skip := row.Type == model.Unknown || row.Technical || row.Type == model.Permission
		isDefault := row.Default != "" && n.Value().Text == row.Default || row.IsBool() && n.Value().Bool() == (row.Default == "true")
		if !skip && (n.Field.IsItem() || !row.IsContainer()) && !isDefault {
			values[n.Field.Home().String()] = n.Value().Text
		}
		return !skip
	})
	ref, _ := doc.Ref()
	for _, granted := range doc.Granted(model.Subject{ID: ref.ID, Member: true}) {
		values[granted.String()] = "true"
	}
	return values
}

// NewBulk reads documents of one kind, and finds where they disagree.
func NewBulk(ctx context.Context, w *workspace.Workspace, entries []workspace.Entry, progress work.Progress) (*Bulk, error) {
	entries = slices.DeleteFunc(slices.Clone(entries), func(e workspace.Entry) bool { return e.Head == 0 })
	if len(entries) == 0 {
		return nil, errors.New("nothing is chosen")
	}
	if slices.ContainsFunc(entries, func(e workspace.Entry) bool { return e.Ref.Kind != entries[0].Ref.Kind }) {
		return nil, errors.New("they are documents of different kinds; choose some of one kind")
	}
	base, err := w.Version(ctx, entries[0].Head)
	if err != nil {
		return nil, err
	}
	b, first := &Bulk{Refs: workspace.Refs(entries), base: base, mixed: map[string]bool{}}, valuesOf(base)
	err = fleet.ReadEach(ctx, w, entries[1:], progress, func(_ workspace.Entry, doc *model.Document) (differing []string) {
		values := valuesOf(doc)
		for _, side := range []map[string]string{values, first} {
			for path := range side {
				mine, has := values[path]
				if theirs, had := first[path]; mine != theirs || has != had {
					differing = append(differing, path)
				}
			}
		}
		return differing
	}, func(_ workspace.Entry, differing []string) error {
		for _, path := range differing {
			b.noteMixed(path)
		}
		return nil
	})
	b.doc = b.base.Clone()
	return b, err
}

// noteMixed also shows, up to a point, the list items that only some documents have.
func (b *Bulk) noteMixed(path string) {
	const mostItems, mostPaths = 40, 5000
	if b.mixed[path] {
		return
	}
	list, _, inList := strings.Cut(path, "[")
	b.mixed[list] = true
	if !inList {
		return
	}
	f, err := model.Field{}, error(nil)
	if len(b.mixed) < mostPaths {
		b.mixed[path] = true
		f, err = b.base.Table().Field(path)
	}
	if err == nil && !f.IsZero() && f.IsItem() && f.Row().Key != "" && !kinds.Is(f, mark.Rules) && len(b.base.Items(f)) < mostItems {
		_ = b.base.Apply(itemsAbove(f)...) // one whose ID is not valid is just not shown
	}
}

// Document returns the first document, with the edits made.
func (b *Bulk) Document() *model.Document { return b.doc }

// Base returns it without them.
func (b *Bulk) Base() *model.Document { return b.base }

// Edits returns the edits to apply to every document.
func (b *Bulk) Edits() []model.Edit { return slices.Clone(b.edits) }

// fieldOf returns what an edit changes, or a zero field.
func fieldOf(edit model.Edit) model.Field {
	switch e := edit.(type) {
	case model.Set:
		return e.Field
	case model.Unset:
		return e.Field
	case model.AddAll:
		return e.List.List().Item(e.IDs[0])
	case model.SetArea:
		return e.Area.Field
	case model.Batch:
		if len(e.Edits) > 0 {
			return fieldOf(e.Edits[0])
		}
	}
	return model.Field{}
}

// Mixed reports whether the documents disagree on a field that has not been given a value.
func (b *Bulk) Mixed(field model.Field) bool {
	path := field.String()
	return b.mixed[path] && !slices.ContainsFunc(b.edits, func(edit model.Edit) bool { return fieldOf(edit).String() == path })
}

// Apply notes an edit. Reverting a field drops the edits of it, so that it is not written at all.
func (b *Bulk) Apply(edit model.Edit) error {
	if revert, ok := edit.(model.Restore); ok {
		b.step(slices.DeleteFunc(b.Edits(), func(earlier model.Edit) bool {
			return !fieldOf(earlier).IsZero() && fieldOf(earlier).Within(revert.Field)
		}))
		b.replay()
		return nil
	}
	field := fieldOf(edit)
	for f := field; !f.IsZero(); f = f.Parent() {
		if f.IsItem() && f.Row().Key == "" {
			return errors.New("areas and other numbered items need not be the same one in each profile, so change them one profile at a time")
		}
	}
	if err := b.doc.Apply(edit); err != nil {
		return err
	}
	replaced := func(earlier model.Edit) bool {
		return setsValue(edit) && setsValue(earlier) && fieldOf(earlier).String() == field.String()
	}
	edits := append(slices.DeleteFunc(b.Edits(), replaced), edit)
	if last := len(b.edits) - 1; last >= 0 && replaced(b.edits[last]) && !field.Row().IsBool() {
		b.edits = edits // the keystrokes of one value are one step
	} else {
		b.step(edits)
	}
	return nil
}

func setsValue(edit model.Edit) bool {
	f := fieldOf(edit)
	return !f.IsZero() && !f.IsItem() && !f.Row().IsContainer() && !f.Row().IsList()
}

func (b *Bulk) step(edits []model.Edit) {
	b.done = append(b.done, b.edits)
	b.undone = nil
	b.edits = edits
}

func (b *Bulk) replay() {
	b.doc = b.base.Clone()
	for _, edit := range b.edits {
		_ = applyWhereItFits(b.doc, edit) // each was applied before
	}
}

// Undo takes back the last edit, if there is one.
func (b *Bulk) Undo() { b.move(&b.done, &b.undone) }

// Redo makes again the edit that was last taken back.
func (b *Bulk) Redo() { b.move(&b.undone, &b.done) }

func (b *Bulk) move(from, to *[][]model.Edit) {
	last := len(*from) - 1
	if last < 0 {
		return
	}
	*to = append(*to, b.edits)
	b.edits = (*from)[last]
	*from = (*from)[:last]
	b.replay()
}
