package editing

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"mcadmin/internal/fleet"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// Join makes users members of groups, in the groups and in their profiles, with the names of both.
func Join(tx *workspace.Tx, users, groups []string) error {
	s, err := loadBothSides(tx, users, groups)
	if err != nil {
		return err
	}
	return changeMemberships(tx, s, users, groups, func(group *workspace.Facts) model.Edit {
		names := map[string]string{}
		for _, id := range users {
			if s.SeatOf(group, id).Group == group {
				continue
			}
			if profile := s.LeadProfile(id); profile != nil {
				names[profile.Ref.ID] = profile.Name
			} else {
				names[id] = ""
			}
		}
		return AddNamed(group.Field(mark.Members), names, "")
	}, func(profile *workspace.Facts) model.Edit {
		names := map[string]string{}
		for _, id := range groups {
			if group := s.Group(id); group == nil {
				names[id] = ""
			} else if group.Serves(profile.Service()) {
				names[group.Ref.ID] = group.Name
			}
		}
		return AddNamed(profile.Field(mark.Groups), names, "")
	})
}

// Leave takes users out of groups: out of the members, the rules that name them, and their profiles.
func Leave(tx *workspace.Tx, users, groups []string) error {
	s, err := loadBothSides(tx, users, groups)
	if err != nil {
		return err
	}
	var ids []string
	for _, id := range users {
		ids = append(ids, s.Person(id)...)
	}
	return changeMemberships(tx, s, users, groups,
		func(group *workspace.Facts) model.Edit { return removal{group.Field(mark.Members), ids} },
		func(profile *workspace.Facts) model.Edit { return Leaving(profile.Ref.Kind, groups, "") })
}

func loadBothSides(tx *workspace.Tx, users, groups []string) (*fleet.Snapshot, error) {
	s := fleet.NewSnapshot(tx.Facts)
	return s, errors.Join(s.LoadGroups(groups), s.LoadPeople(users))
}

// changeMemberships edits the groups and lets the profiles follow. It then edits the profiles, which completes
// a membership that had only one side, or whose group is not loaded.
func changeMemberships(tx *workspace.Tx, s *fleet.Snapshot, users, groups []string, ofGroup, ofProfile func(*workspace.Facts) model.Edit) error {
	edits := map[model.Ref]model.Edit{}
	for _, id := range groups {
		switch group := s.Group(id); {
		case group == nil:
			tx.Warn("The group " + id + " is not loaded, so its members stay as they are.")
		case group.Temporary:
			return fmt.Errorf("%s is a temporary group; its members are those of the groups that it joins", group.Title())
		case !group.HasList:
			tx.Warn("The server did not give the members of " + group.Title() + ", so they stay as they are.")
		default:
			edits[group.Ref] = ofGroup(group)
		}
	}
	changes := MembershipChanges{OutOfRules: true}
	err := editAgainstBase(tx, sortedRefs(edits), func(ref model.Ref, doc, base *model.Document) error {
		return changes.Watch(ref, doc, func() error {
			if joining, ok := edits[ref].(naming); ok {
				if err := reinstateMemberships(doc, base, slices.Collect(maps.Keys(joining.names))); err != nil {
					return err
				}
			}
			return doc.Apply(edits[ref])
		})
	})
	if err != nil {
		return err
	}
	if err := changes.Follow(tx); err != nil {
		return err
	}
	clear(edits)
	for _, profile := range profilesOf(s, users) {
		if !profile.Field(mark.Groups).IsZero() {
			edits[profile.Ref] = ofProfile(profile)
		}
	}
	return applyEach(tx, edits)
}

// profilesOf returns the readable profiles that some people have in any service.
func profilesOf(s *fleet.Snapshot, users []string) (profiles []*workspace.Facts) {
	for _, id := range users {
		for _, f := range s.Documents(id) {
			if fleet.IsProfile(f.Ref.Kind) && !f.Opaque {
				profiles = append(profiles, f)
			}
		}
	}
	return profiles
}

func sortedRefs[T any](byRef map[model.Ref]T) []model.Ref {
	return slices.SortedFunc(maps.Keys(byRef), compareRefs)
}

// applyEach gives each document its own edit.
func applyEach(tx *workspace.Tx, edits map[model.Ref]model.Edit) error {
	return tx.EditEach(sortedRefs(edits), nil, func(ref model.Ref, doc *model.Document) error { return doc.Apply(edits[ref]) })
}

// copySeats gives a new member, in each group that they share with another, that one's priority, type and other settings.
// If groups are named, it does so in those alone.
func copySeats(tx *workspace.Tx, from, to string, only ...string) error {
	s := fleet.NewSnapshot(tx.Facts)
	if err := s.LoadAround(from, to); err != nil {
		return err
	}
	edits := map[model.Ref]model.Edit{}
	for _, group := range s.All {
		if group.Group == nil || only != nil && !sipid.Contains(only, group.Ref.ID) {
			continue
		}
		if original, copied := s.SeatOf(group, from), s.SeatOf(group, to); original.Group == group && copied.Group == group {
			members := group.Field(mark.Members)
			edits[group.Ref] = seatCopy{from: members.Item(original.ID()), to: members.Item(copied.ID())}
		}
	}
	return applyEach(tx, edits)
}

// seatCopy gives one member the settings of another, without the names and IDs.
type seatCopy struct{ from, to model.Field }

func (c seatCopy) String() string { return "Copy the settings of " + c.from.Key() }

func (c seatCopy) ApplyTo(doc *model.Document) error {
	for _, item := range doc.Items(c.from.List()) {
		if sipid.Same(item.Field.Key(), c.from.Key()) {
			return doc.Apply(settingsBelow(item, c.to)...)
		}
	}
	return nil
}

// settingsBelow returns the edits that put the values inside a node at the same places inside a field.
func settingsBelow(source model.Node, target model.Field) (edits []model.Edit) {
	for _, child := range source.Children() {
		row := child.Field.Row()
		switch {
		case row.Type == model.Unknown, row.Refers != "", row.IsList(), kinds.Is(child.Field, mark.ShownName), kinds.Is(child.Field, mark.MemberID):
		case row.IsContainer():
			edits = append(edits, settingsBelow(child, target.Child(row))...)
		default:
			if _, err := row.Parse(child.Value().Text); err == nil { // a faulty value is not handed on
				edits = append(edits, model.Set{Field: target.Child(row), Value: child.Value().Text})
			}
		}
	}
	return edits
}
