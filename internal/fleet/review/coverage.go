package review

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"maps"
	"slices"
	"strings"
	"sync"
	"time"

	"mcadmin/internal/catalogue"
	"mcadmin/internal/fleet"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// rights is what one person may do in a group.
type rights struct {
	granted                   string // element names, with spaces between them
	priority, participantType string
	listensOnly               bool
}

type seat struct {
	id string
	rights
}

// coverage is what a sign-off is about: a group's members with their rights, and what its rules give to anybody else.
// Both are by the keys of the IDs.
type coverage struct{ members, outsiders map[string]seat }

func newCoverage() coverage { return coverage{map[string]seat{}, map[string]seat{}} }

// coverageOf reads a group, which is followed by those that it joins if it is a temporary one.
func coverageOf(groups []*model.Document, at time.Time) coverage {
	c, ruling := newCoverage(), groups[0]
	named, domains := ruling.SingledOut()
	singledOut := sipid.SetOf(named)
	usual := namesOf(ruling.GrantedAt(model.Subject{Member: true}, at))
	list := kinds.Field(fleet.GroupKind(), mark.Members)
	priority, participantType := kinds.PathIn(list, mark.Priority), kinds.PathIn(list, mark.ParticipantType)
	listens := kinds.PathIn(list, mark.ListensOnly)
	for _, group := range slices.Backward(groups) {
		for _, item := range slices.Backward(group.Items(list)) { // the first entry for a person counts
			s := seat{item.Field.Key(), rights{usual, item.Get(priority).Text, item.Get(participantType).Text, item.Get(listens).Bool()}}
			if domains != nil || singledOut.Has(s.id) {
				s.granted = namesOf(ruling.GrantedAt(model.Subject{ID: s.id, Member: true}, at))
			}
			c.members[sipid.Key(s.id)] = s
		}
	}
	delete(c.members, "")
	for _, domain := range domains {
		named = append(named, sipid.AnybodyOf(domain))
	}
	anybody := grantedToOutsider(ruling, "", at)
	if anybody != "" {
		c.outsiders[catalogue.Anybody] = seat{catalogue.Anybody, rights{granted: anybody}}
	}
	for _, id := range named {
		_, member := c.members[sipid.Key(id)]
		if granted := grantedToOutsider(ruling, id, at); !member && granted != anybody {
			c.outsiders[sipid.Key(id)] = seat{id, rights{granted: granted}}
		}
	}
	return c
}

// grantedToOutsider leaves out what holds only by default, since that is nobody's decision.
func grantedToOutsider(group *model.Document, id string, at time.Time) string {
	who := model.Subject{ID: id}
	return namesOf(slices.DeleteFunc(group.GrantedAt(who, at), func(f model.Field) bool { return group.GrantAt(f, who, at).By == nil }))
}

func namesOf(permissions []model.Field) string {
	names := make([]string, len(permissions))
	for i, f := range permissions {
		names[i] = f.Row().Name
	}
	slices.Sort(names)
	return strings.Join(names, " ")
}

// labelsOf puts element names into the form's words and order. One that this release does not know stays as it is.
func labelsOf(names []string) (labels []string) {
	names = slices.Clone(names)
	for _, f := range groupPermissions() {
		if at := slices.Index(names, f.Row().Name); at >= 0 {
			labels = append(labels, f.Row().Label)
			names = slices.Delete(names, at, at+1)
		}
	}
	return append(labels, names...)
}

var groupPermissions = sync.OnceValue(func() []model.Field { return workspace.Permissions(fleet.GroupKind()) })

func (r rights) labels() []string { return labelsOf(strings.Fields(r.granted)) }

func (c coverage) standings() (standings []catalogue.Standing) {
	positions := map[rights]int{}
	of := func(s seat) *catalogue.Standing {
		if _, known := positions[s.rights]; !known {
			positions[s.rights] = len(standings)
			standings = append(standings, catalogue.Standing{
				Rights: s.granted, Priority: s.priority, ParticipantType: s.participantType, ListensOnly: s.listensOnly})
		}
		return &standings[positions[s.rights]]
	}
	for _, s := range sorted(c.members) {
		standing := of(s)
		standing.Members = append(standing.Members, s.id)
	}
	for _, s := range sorted(c.outsiders) {
		standing := of(s)
		standing.Outsiders = append(standing.Outsiders, s.id)
	}
	return standings
}

func sorted(seats map[string]seat) []seat {
	return slices.SortedFunc(maps.Values(seats), func(a, b seat) int { return cmp.Compare(a.id, b.id) })
}

func coverageFrom(standings []catalogue.Standing) coverage {
	c := newCoverage()
	for _, s := range standings {
		r := rights{s.Rights, s.Priority, s.ParticipantType, s.ListensOnly}
		for _, id := range s.Members {
			c.members[sipid.Key(id)] = seat{id, r}
		}
		for _, id := range s.Outsiders {
			c.outsiders[sipid.Key(id)] = seat{id, r}
		}
	}
	return c
}

// under returns the coverage with each person under the ID that they have now.
func (c coverage) under(current func(id string) string) coverage {
	move := func(seats map[string]seat) map[string]seat {
		moved := make(map[string]seat, len(seats))
		for _, s := range seats {
			s.id = current(s.id)
			moved[sipid.Key(s.id)] = s
		}
		return moved
	}
	return coverage{move(c.members), move(c.outsiders)}
}

// digestOf is what a sign-off of release 1.0.0 kept of a group.
func digestOf(group *model.Document) string {
	members := slices.DeleteFunc(group.Keys(kinds.Field(group.Kind(), mark.Members)), func(id string) bool { return id == "" })
	slices.Sort(members)
	sum := sha256.Sum256([]byte(strings.Join(members, "\n")))
	return hex.EncodeToString(sum[:])
}
