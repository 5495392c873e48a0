package editing

import (
	"context"
	"errors"
	"maps"
	"slices"
	"strings"
	"sync"

	"mcadmin/internal/fleet"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// naming adds IDs to a list with their names. It leaves alone those that are there.
type naming struct {
	list  model.Field
	names map[string]string
	what  string
}

// AddNamed returns the edit that adds IDs to a list, each with its name.
func AddNamed(list model.Field, names map[string]string, what string) model.Edit {
	return naming{list, names, what}
}

func (n naming) ApplyTo(d *model.Document) error {
	had := len(d.Items(n.list))
	err := d.Apply(model.AddAll{List: n.list, IDs: slices.Sorted(maps.Keys(n.names))})
	for _, item := range d.Items(n.list)[had:] {
		if name := n.names[item.Field.Key()]; name != "" && err == nil {
			err = item.Set("display-name", name)
		}
	}
	return err
}

func (n naming) String() string { return n.what }

// RemovePresent takes out of a list those of some IDs that it holds.
func RemovePresent(d *model.Document, list model.Field, ids []string) error {
	present := fleet.SetOf(d.Keys(list))
	ids = slices.DeleteFunc(slices.Clone(ids), func(id string) bool { return !present[id] })
	if len(ids) == 0 {
		return nil
	}
	return d.Apply(model.Remove{List: list, IDs: ids})
}

// MembershipChanges are the joinings and leavings that edits have made in one kind of document, for the other kind to follow.
// It is safe for concurrent use.
type MembershipChanges struct {
	mu sync.Mutex
	// By the ID of the document that has to follow: the IDs to add, with their names, and those to remove.
	added   map[string]map[string]string
	removed map[string][]string
}

func membershipFields(kind model.Kind) (list, name model.Field) {
	if kind == model.KindGroup {
		return fleet.GroupField(fleet.PathMembers), fleet.GroupField("list-service/display-name")
	}
	return fleet.ProfileField(fleet.PathGroups), fleet.ProfileField(fleet.PathName)
}

// Watch makes a change, and notes how it alters the document's members or groups.
func (t *MembershipChanges) Watch(ref model.Ref, doc *model.Document, change func() error) error {
	if ref.Kind != model.KindGroup && ref.Kind != model.KindProfile {
		return change()
	}
	list, name := membershipFields(ref.Kind)
	before := fleet.SetOf(doc.Keys(list))
	if err := change(); err != nil {
		return err
	}
	after := fleet.SetOf(doc.Keys(list))
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.added == nil {
		t.added, t.removed = map[string]map[string]string{}, map[string][]string{}
	}
	for id := range after {
		if !before[id] {
			if t.added[id] == nil {
				t.added[strings.Clone(id)] = map[string]string{}
			}
			t.added[id][ref.ID] = strings.Clone(doc.Get(name).Text)
		}
	}
	for id := range before {
		if !after[id] {
			t.removed[strings.Clone(id)] = append(t.removed[id], ref.ID)
		}
	}
	return nil
}

// Follow brings the documents of the other kind into line, as far as the workspace holds them.
func (t *MembershipChanges) Follow(tx *workspace.Tx, changed model.Kind) error {
	if len(t.added)+len(t.removed) == 0 {
		return nil
	}
	kind := map[model.Kind]model.Kind{model.KindGroup: model.KindProfile, model.KindProfile: model.KindGroup}[changed]
	others, err := tx.Facts(fleet.WithIDs(kind, slices.Collect(maps.Keys(t.added)), slices.Collect(maps.Keys(t.removed))))
	if err == nil && kind == model.KindGroup {
		err = t.spareOtherProfiles(tx)
	}
	if err != nil {
		return err
	}
	var refs []model.Ref
	for _, other := range others {
		if kind == model.KindProfile || other.HasList { // a list that the server withheld must not be started afresh
			refs = append(refs, other.Ref)
		}
	}
	list, _ := membershipFields(kind)
	return tx.EditEach(refs, nil, func(ref model.Ref, doc *model.Document) error {
		err := errors.Join(doc.Apply(AddNamed(list, t.added[ref.ID], "")), RemovePresent(doc, list, t.removed[ref.ID]))
		if err == nil && kind == model.KindProfile {
			err = RemovePresent(doc, fleet.ProfileField(fleet.PathImplicit), t.removed[ref.ID])
		}
		return err
	})
}

// spareOtherProfiles keeps a user in a group that another of their profiles still lists.
func (t *MembershipChanges) spareOtherProfiles(tx *workspace.Tx) error {
	profiles, err := tx.Facts(fleet.WithIDs(model.KindProfile, slices.Collect(maps.Values(t.removed))...))
	for _, profile := range profiles {
		for _, group := range profile.Groups {
			if t.removed[group] != nil {
				t.removed[group] = slices.DeleteFunc(t.removed[group], func(user string) bool { return user == profile.Ref.ID })
			}
		}
	}
	return err
}

// changesMembership reports whether an edit adds to or takes from a group's members or a profile's groups.
func changesMembership(kind model.Kind, edit model.Edit) bool {
	var f model.Field
	switch e := edit.(type) {
	case model.Add:
		f = e.List
	case model.AddAll:
		f = e.List
	case model.Remove:
		f = e.List
	case model.Unset:
		f = e.Field
	case model.Restore:
		f = e.Field
	case model.Batch:
		return slices.ContainsFunc(e.Edits, func(inner model.Edit) bool { return changesMembership(kind, inner) })
	default:
		return false
	}
	list, _ := membershipFields(kind)
	return f.Row() == list.Row() || f.Row() == list.Row().Parent()
}

// Edit is [workspace.Workspace.Edit], except that joining or leaving a group changes both the group and the profile, in one step.
// It also returns how many other documents changed.
func Edit(ctx context.Context, w *workspace.Workspace, ref model.Ref, edit model.Edit) (head workspace.Version, others int, err error) {
	if !changesMembership(ref.Kind, edit) {
		head, err = w.Edit(ctx, ref, edit)
		return head, 0, err
	}
	err = w.Update(ctx, edit.String(), func(tx *workspace.Tx) error {
		var t MembershipChanges
		err := tx.EditEach([]model.Ref{ref}, nil, func(_ model.Ref, doc *model.Document) error {
			return t.Watch(ref, doc, func() error { return doc.Apply(edit) })
		})
		if err == nil {
			others = -tx.Changed()
			err = t.Follow(tx, ref.Kind)
		}
		record, recordErr := tx.Record(ref)
		head, others = record.Head, others+tx.Changed()
		return errors.Join(err, recordErr)
	})
	return head, others, err
}
