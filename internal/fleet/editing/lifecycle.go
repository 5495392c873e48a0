package editing

import (
	"fmt"
	"slices"

	"mcadmin/internal/fleet"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/kinds/schema"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// Create adds a new document, or a copy of one under another address. The members of a copied group take the new one in.
// So do the groups of a copied profile, with the original's priority and type, and the catalogue of its aliases.
func Create(tx *workspace.Tx, ref model.Ref, like model.Ref, edits ...model.Edit) (model.Ref, error) {
	var changes MembershipChanges
	ref, err := changes.create(tx, ref, like, edits)
	if err == nil {
		err = changes.Follow(tx)
	}
	if err != nil || !fleet.IsProfile(like.Kind) || sipid.Same(like.ID, ref.ID) {
		return ref, err
	}
	copied, err := tx.Record(ref)
	if err != nil {
		return ref, err
	}
	if copied.Disabled {
		tx.Warn(copied.Title() + " is suspended, as the original is. Resume the copy before its radio is handed out.")
	}
	return ref, copySeats(tx, like.ID, ref.ID)
}

// create adds a document, and notes what has to follow it.
func (t *MembershipChanges) create(tx *workspace.Tx, ref, like model.Ref, edits []model.Edit) (model.Ref, error) {
	ref, err := withFreeIndex(tx, ref)
	if err != nil {
		return ref, err
	}
	doc, err := newDocument(tx, ref, like)
	if err != nil {
		return ref, err
	}
	if err := inherit(tx, ref, doc); err != nil {
		return ref, err
	}
	if err := doc.Apply(edits...); err != nil {
		return ref, err
	}
	// The content of a location or device document does not state its whole address.
	if kind := kinds.Of(ref.Kind); kind.Scope != schema.Device && kind.Family != schema.LocationConfiguration {
		if ref, err = doc.Ref(); err != nil {
			return ref, err
		}
	}
	if err := tx.Create(workspace.Prepare(ref, doc)); err != nil {
		return ref, err
	}
	return ref, t.Created(ref, doc)
}

func newDocument(tx *workspace.Tx, ref, like model.Ref) (*model.Document, error) {
	if like == (model.Ref{}) {
		return model.New(ref, tx.Settings.Release())
	}
	original, err := tx.Document(like)
	if err != nil {
		return nil, err
	}
	return model.NewFrom(original, ref)
}

// withFreeIndex numbers a user's document after their others of the kind, unless it has a number.
func withFreeIndex(tx *workspace.Tx, ref model.Ref) (model.Ref, error) {
	if kinds.Of(ref.Kind).Scope != schema.User || ref.Index != model.AnyIndex {
		return ref, nil
	}
	records, err := tx.RecordsOf(ref.ID)
	ref.Index = 1
	for _, r := range records {
		if r.Ref.Kind == ref.Kind && r.State != workspace.Gone {
			ref.Index = max(ref.Index, r.Ref.Index+1)
		}
	}
	return ref, err
}

// Naming returns the edit that gives a new profile or group its name.
func Naming(kind model.Kind, name string) model.Edit {
	if field := kinds.Field(kind, mark.Name); name != "" && !field.IsZero() {
		return model.Set{Field: field, Value: name}
	}
	return model.Batch{}
}

// MakeTemporary returns the edit that makes a new group a temporary one, which joins others.
func MakeTemporary(groups []string) model.Edit {
	return model.AddAll{List: kinds.Field(fleet.GroupKind(), mark.Constituents), IDs: groups}
}

// ChangeID gives a user, group or functional alias another ID, wherever it occurs. An empty one marks its
// documents for deletion and removes every reference to it, which [Retire] does for all the IDs of a person.
func ChangeID(tx *workspace.Tx, from, to string) error {
	if sipid.Same(from, to) {
		return fmt.Errorf("%s is the ID already", to)
	}
	naming, err := tx.Naming(from)
	if err != nil {
		return err
	}
	if len(naming) == 0 {
		return fmt.Errorf("%s: %w", from, workspace.ErrNotFound)
	}
	hasDocuments := slices.ContainsFunc(naming, func(e workspace.Entry) bool { return sipid.Same(e.Ref.ID, from) })
	isAlias, err := isCatalogued(tx, from)
	if err != nil {
		return err
	}
	if to != "" && (hasDocuments || isAlias) { // a mere misspelling may be given the ID that was meant
		if err := mustBeFree(tx, from, to); err != nil {
			return err
		}
	}
	if _, err = tx.ApplyIDChange(workspace.IDChange{Old: from, New: to}, workspace.Refs(naming)); err != nil {
		return err
	}
	return tx.ChangeIDInTeam(from, to)
}

// isCatalogued reports whether an ID is a functional alias in the catalogue of any service.
func isCatalogued(tx *workspace.Tx, id string) (bool, error) {
	systems, err := tx.Facts(workspace.Filter{Category: workspace.System, Mentioning: id})
	return slices.ContainsFunc(systems, func(f *workspace.Facts) bool {
		return f.System != nil && slices.ContainsFunc(f.System.Aliases, func(alias workspace.Alias) bool { return sipid.Same(alias.ID, id) })
	}), err
}

// mustBeFree also refuses an ID that is somebody else's on the server until the next push: what colleagues
// do to that person meanwhile would land on this one.
func mustBeFree(tx *workspace.Tx, from, to string) error {
	isAlias, err := isCatalogued(tx, to)
	if err != nil {
		return err
	}
	if isAlias {
		return fmt.Errorf("the functional alias %s: %w", to, workspace.ErrExists)
	}
	changes, err := tx.IDChanges()
	if err != nil {
		return err
	}
	goesBack := from != "" && slices.ContainsFunc(changes, func(c workspace.IDChange) bool { return sipid.Same(c.Old, to) && sipid.Same(c.New, from) })
	holders, err := tx.RecordsOf(to)
	for _, holder := range holders {
		if holder.Head != 0 {
			return fmt.Errorf("%s: %w", holder.Ref, workspace.ErrExists)
		}
		if !goesBack {
			return fmt.Errorf("on the server %s is still the ID of %s; push that change first", to, holder.Title())
		}
	}
	return err
}
