package plan

import (
	"maps"
	"slices"

	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
)

// move is one user joining or leaving one group, by the keys of their IDs.
type move struct {
	group, user string
	joins       bool
}

// memberships are the moves that either side makes. The two sides of one membership are one move.
type memberships map[move]bool

// seatsBefore stands for the earlier version of a new document. It has those of a profile's groups that the person was in already.
func (f fleets) seatsBefore(is *workspace.Facts) *workspace.Facts {
	was := &workspace.Facts{}
	for _, id := range is.Groups {
		group := f.was.Group(id)
		if group != nil && f.was.SeatOf(group, is.Ref.ID).Taken() {
			was.Groups = append(was.Groups, id)
		}
	}
	return was
}

// compare takes a group or a profile.
func (m memberships) compare(was, is *workspace.Facts) {
	own := sipid.Key(is.Ref.ID)
	for _, joins := range []bool{true, false} {
		for _, user := range onlyIn(is.Members, was.Members) {
			m[move{own, sipid.Key(user), joins}] = true
		}
		for _, group := range onlyIn(is.Groups, was.Groups) {
			m[move{sipid.Key(group), own, joins}] = true
		}
		was, is = is, was
	}
}

func onlyIn(ids, others []string) []string {
	if slices.Equal(ids, others) {
		return nil
	}
	known := sipid.SetOf(others)
	return slices.DeleteFunc(slices.Clone(ids), known.Has)
}

// noteMemberships passes over those who leave a group because they, or it, will be no more.
func (f fleets) noteMemberships(moves memberships) error {
	for _, m := range slices.SortedFunc(maps.Keys(moves), compareMoves) {
		retired := f.was.LeadProfile(m.user) != nil && f.is.LeadProfile(m.user) == nil
		deleted := f.was.Group(m.group) != nil && f.is.Group(m.group) == nil
		switch {
		case m.joins:
			if err := f.noteJoining(m); err != nil {
				return err
			}
		case !retired && !deleted:
			f.note(Membership, "{leaves|leave} "+literal(f.is.GroupTitle(m.group)), f.person(m.user))
		}
	}
	return nil
}

// noteJoining warns where the user or the group is one that has been deleted, or whose creation stays behind.
// Of those that were never here, such as another organisation's, nothing is known.
func (f fleets) noteJoining(m move) error {
	noun, missing := predicate("user"), ""
	switch {
	case f.is.Group(m.group) == nil:
		noun, missing = "group", m.group
	case f.is.LeadProfile(m.user) == nil:
		missing = m.user
	}
	says := "{joins|join} " + literal(f.is.GroupTitle(m.group))
	known, err := f.view.HasHeld(missing)
	if known {
		f.note(Absent, says+", but the server will have no such "+noun, f.person(m.user))
	} else {
		f.note(Membership, says, f.person(m.user))
	}
	return err
}

func compareMoves(a, b move) int {
	return slices.Compare([]string{a.group, a.user}, []string{b.group, b.user})
}
