package editing

import (
	"errors"
	"fmt"

	"mcadmin/internal/fleet"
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
	list, name := membershipFields(ref.Kind)
	t := MembershipChanges{added: map[string]map[string]string{}}
	for _, id := range doc.Keys(list) {
		t.added[id] = map[string]string{ref.ID: doc.Get(name).Text}
	}
	return ref, t.Follow(tx, ref.Kind)
}

// Naming returns the edit that gives a new profile or group its name.
func Naming(kind model.Kind, name string) model.Edit {
	if _, field := membershipFields(kind); name != "" && kind != model.KindService {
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
	if to == from {
		return fmt.Errorf("%s is the ID already", to)
	}
	mentioning, err := tx.Facts(workspace.Filter{Mentioning: from})
	own, ownErr := tx.Facts(fleet.WithIDs(model.KindProfile, []string{from})) // one that gives only its XUI does not mention itself
	if err = errors.Join(err, ownErr); err != nil {
		return err
	}
	if len(mentioning)+len(own) == 0 {
		return fmt.Errorf("%s: %w", from, workspace.ErrNotFound)
	}
	var others []model.Ref
	for _, f := range mentioning {
		if f.Ref.ID != from {
			others = append(others, f.Ref)
		} else if f.Ref.Kind == model.KindGroup {
			own = append(own, f)
		}
	}
	redirect := model.Redirect{From: from, To: to}
	for _, f := range own {
		if err := move(tx, f.Ref, redirect); err != nil {
			return err
		}
	}
	return tx.EditEach(others, nil, func(_ model.Ref, doc *model.Document) error { return doc.Apply(redirect) })
}

func move(tx *workspace.Tx, from model.Ref, redirect model.Redirect) error {
	doc, err := tx.Document(from)
	if to := from; err == nil && redirect.To != "" {
		to.ID = redirect.To
		if err = doc.Apply(model.Identify{Ref: to}, redirect); err == nil {
			err = tx.Create(workspace.Prepare(to, doc))
		}
	}
	if err != nil {
		return err
	}
	return tx.Delete(from)
}
