package fleet

import (
	"cmp"
	"slices"

	"mcadmin/internal/kinds"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// Seat is one entry in a group's list of members. Its zero value is nobody's.
type Seat struct {
	// Group has the entry. For a member of a temporary group, it is usually one of the groups that are joined.
	Group    *workspace.Facts
	Position int
}

// Taken reports whether the seat is somebody's.
func (s Seat) Taken() bool { return s.Group != nil }

// ID returns the entry's own ID.
func (s Seat) ID() string { return s.Group.Members[s.Position] }

// IDIn returns the ID that the entry gives the member in a service, or else its own.
func (s Seat) IDIn(service model.Service) string {
	return cmp.Or(s.Group.MemberID(s.Position, service), s.ID())
}

// ListensOnly reports whether the member cannot talk.
func (s Seat) ListensOnly() bool { return slices.Contains(s.Group.Group.ListenOnly, s.ID()) }

func positionsIn(group *workspace.Facts) map[string]int {
	positions := make(map[string]int, len(group.Members))
	for i, id := range slices.Backward(group.Members) {
		positions[sipid.Key(id)] = i
	}
	return positions
}

// Joined returns a group followed by the groups that it joins, and the IDs of those among them that are not loaded.
func (s *Snapshot) Joined(group *workspace.Facts) (groups []*workspace.Facts, missing []string) {
	groups = []*workspace.Facts{group}
	for i := 0; i < len(groups); i++ {
		if groups[i].Group == nil {
			continue
		}
		for _, id := range groups[i].Group.Constituents {
			if part := s.Group(id); part == nil {
				missing = append(missing, id)
			} else if !slices.Contains(groups, part) {
				groups = append(groups, part)
			}
		}
	}
	return groups, missing
}

// KnowsMembers reports whether all of a group's members are known: the server gave its list, and those of the groups that it joins.
func (s *Snapshot) KnowsMembers(group *workspace.Facts) bool {
	if !group.Temporary {
		return group.HasList
	}
	groups, missing := s.Joined(group)
	return missing == nil && !slices.ContainsFunc(groups, func(g *workspace.Facts) bool { return !g.HasList && !g.Temporary })
}

// fewMembers is up to where looking through a list is quicker than making a map of it.
const fewMembers = 128

// SeatOf returns the entry that makes a person a member of a group, under any of their IDs.
func (s *Snapshot) SeatOf(group *workspace.Facts, user string) Seat {
	if len(group.Members) <= fewMembers {
		if position := slices.Index(group.Members, user); position >= 0 {
			return Seat{group, position}
		}
	}
	groups, _ := s.Joined(group)
	for _, g := range groups {
		for _, id := range s.Person(user) {
			if position, found := s.groups[sipid.Key(g.Ref.ID)].positions()[sipid.Key(id)]; found {
				return Seat{g, position}
			}
		}
	}
	return Seat{}
}

// Seats returns a group's members, each once. Those of a temporary group are the members of the groups that it joins.
func (s *Snapshot) Seats(group *workspace.Facts) (seats []Seat) {
	groups, _ := s.Joined(group)
	seen := sipid.Set{}
	for _, g := range groups {
		for i, id := range g.Members {
			if seen.Add(id) {
				seats = append(seats, Seat{g, i})
			}
		}
	}
	return seats
}

// MemberCount returns how many members a group has.
func (s *Snapshot) MemberCount(group *workspace.Facts) int {
	if group.Temporary {
		return len(s.Seats(group))
	}
	return len(group.Members)
}

// MemberIDs returns the IDs of a group's members in a service, in the order of Seats.
func (s *Snapshot) MemberIDs(group *workspace.Facts, service model.Service) []string {
	ids := []string{}
	for _, seat := range s.Seats(group) {
		ids = append(ids, seat.IDIn(service))
	}
	return ids
}

// Offers reports whether a profile has a group on offer: it lists it, or one of the groups that it joins.
func (s *Snapshot) Offers(profile *workspace.Facts, id string) bool {
	if sipid.Contains(profile.Groups, id) {
		return true
	}
	group := s.Group(id)
	if group == nil || !group.Temporary {
		return false
	}
	groups, missing := s.Joined(group)
	for _, g := range groups {
		missing = append(missing, g.Ref.ID)
	}
	return slices.ContainsFunc(missing, func(part string) bool { return sipid.Contains(profile.Groups, part) })
}

// UnmetMinimum returns a number of members that a service's calls need to start, and that the group does not have.
func (s *Snapshot) UnmetMinimum(group *workspace.Facts, service model.Service) (unmet workspace.Minimum, found bool) {
	if group.Group == nil || !s.KnowsMembers(group) {
		return unmet, false
	}
	for _, minimum := range group.Group.Minimums {
		if minimum.Service == service && minimum.Members > s.MemberCount(group) {
			return minimum, true
		}
	}
	return unmet, false
}

// MinimumField returns the field of a group that sets a minimum.
func MinimumField(minimum workspace.Minimum) model.Field {
	return kinds.FieldFor(GroupKind(), minimum.Mark, minimum.Service)
}
