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

// compare takes a group or a profile. The earlier facts may be nil.
func (m memberships) compare(was, is *workspace.Facts) {
	if was == nil {
		was = &workspace.Facts{}
	}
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
func (f fleets) noteMemberships(moves memberships) {
	for _, m := range slices.SortedFunc(maps.Keys(moves), compareMoves) {
		retired := f.was.LeadProfile(m.user) != nil && f.is.LeadProfile(m.user) == nil
		deleted := f.was.Group(m.group) != nil && f.is.Group(m.group) == nil
		switch {
		case m.joins:
			f.note(Membership, "{joins|join} "+literal(f.is.GroupTitle(m.group)), f.person(m.user))
		case !retired && !deleted:
			f.note(Membership, "{leaves|leave} "+literal(f.is.GroupTitle(m.group)), f.person(m.user))
		}
	}
}

func compareMoves(a, b move) int {
	return slices.Compare([]string{a.group, a.user}, []string{b.group, b.user})
}
