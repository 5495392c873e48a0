package editing

import (
	"fmt"
	"slices"

	"mcadmin/internal/fleet"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// Create adds a new document, or a copy of one under another address. The members of a copied group,
// and the groups of a copied profile, take the new one in.
func Create(tx *workspace.Tx, ref model.Ref, like model.Ref, edits ...model.Edit) (model.Ref, error) {
	if ref.Kind == model.KindProfile && ref.Index == model.AnyIndex {
		siblings, err := tx.Profiles(ref.ID)
		ref.Index = 1
		if err != nil {
			return ref, err
		}
		for _, sibling := range siblings {
			ref.Index = max(ref.Index, sibling.Ref.Index+1)
		}
	}
	doc, err := model.New(ref, tx.Settings.Release())
	if like != (model.Ref{}) {
		if doc, err = tx.Document(like); err == nil {
			doc, err = model.NewFrom(doc, ref)
		}
	}
	if err == nil {
		err = doc.Apply(edits...)
	}
	if err != nil {
		return ref, err
	}
	if ref, err = doc.Ref(); err == nil {
		err = tx.Create(workspace.Prepare(ref, doc))
	}
	if err != nil || ref.Kind == model.KindService {
		return ref, err
	}
	var t MembershipChanges
	if err := t.Created(ref, doc); err != nil {
		return ref, err
	}
	return ref, t.Follow(tx)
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
	return model.AddAll{List: fleet.GroupField("list-service/on-network-temporary/constituent-MCPTT-group-IDs"), IDs: groups}
}

// ChangeID gives a user, group or functional alias another ID, wherever it occurs. An empty one retires it:
// its documents are marked for deletion, and every reference to it goes.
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
	if to != "" && hasDocuments {
		if err := mustBeFree(tx, to); err != nil {
			return err
		}
	}
	if _, err = tx.ApplyIDChange(workspace.IDChange{Old: from, New: to}, workspace.Refs(naming)); err != nil {
		return err
	}
	return tx.ChangeIDInTeam(from, to)
}

func mustBeFree(tx *workspace.Tx, id string) error {
	holders, err := tx.RecordsOf(id)
	for _, holder := range holders {
		if holder.Head != 0 {
			return fmt.Errorf("%s: %w", holder.Ref, workspace.ErrExists)
		}
	}
	return err
}
