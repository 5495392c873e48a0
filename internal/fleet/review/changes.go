package review

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"mcadmin/internal/catalogue"
	"mcadmin/internal/fleet"
	"mcadmin/internal/sipid"
)

// Happening says what a change did.
type Happening string

// The happenings.
const (
	Joined        Happening = "joined"
	Left          Happening = "left"
	RightsChanged Happening = "rights" // of members
	ReachChanged  Happening = "reach"  // of the rules, beyond the members
)

// Change is one way in which a group is no longer what was signed off.
type Change struct {
	Happening Happening `json:"change"`
	// IDs are those to whom the same happened.
	IDs []string `json:"ids"`
	// What says it without its subject, as in "joined" or "may now: Start a call".
	What string `json:"what"`
	// Everybody says that the IDs are all who were members and still are.
	Everybody bool `json:"-"`
}

// Describe says the change in a sentence, with the first few names.
func (c Change) Describe(name func(id string) string) string {
	if c.Everybody {
		return "Every member " + c.What + "."
	}
	names := make([]string, len(c.IDs))
	for i, id := range c.IDs {
		names[i] = outsiderTitle(id, name)
	}
	return fleet.NameFew(names) + " " + c.What + "."
}

func outsiderTitle(id string, name func(id string) string) string {
	switch {
	case id == catalogue.Anybody:
		return "Any non-member"
	case id == sipid.AnybodyOf(sipid.Domain(id)):
		return "Anybody at " + sipid.Domain(id)
	}
	return name(id)
}

// changesBetween lists what differs, the rules' reach beyond the members first.
func changesBetween(before, after coverage) (changes []Change) {
	note := func(happening Happening, id, what string) {
		at := slices.IndexFunc(changes, func(c Change) bool { return c.Happening == happening && c.What == what })
		if at < 0 {
			at = len(changes)
			changes = append(changes, Change{Happening: happening, What: what})
		}
		changes[at].IDs = append(changes[at].IDs, id)
	}
	either := maps.Clone(before.outsiders)
	maps.Copy(either, after.outsiders)
	for _, s := range sorted(either) {
		if _, member := after.members[sipid.Key(s.id)]; member {
			continue
		}
		for _, what := range differences(before.ofOutsider(s.id), after.ofOutsider(s.id)) {
			note(ReachChanged, s.id, what)
		}
	}
	for _, s := range sorted(after.members) {
		if _, was := before.members[sipid.Key(s.id)]; !was {
			note(Joined, s.id, "joined")
		}
	}
	stayed := 0
	for _, s := range sorted(before.members) {
		now, stays := after.members[sipid.Key(s.id)]
		if !stays {
			note(Left, s.id, "left")
			continue
		}
		stayed++
		for _, what := range differences(s.rights, now.rights) {
			note(RightsChanged, s.id, what)
		}
	}
	for i, c := range changes {
		changes[i].Everybody = c.Happening == RightsChanged && stayed > 1 && len(c.IDs) == stayed
	}
	return changes
}

// ofOutsider returns what the rules give somebody who is no member.
func (c coverage) ofOutsider(id string) rights {
	for _, key := range []string{sipid.Key(id), sipid.AnybodyOf(sipid.Domain(id)), catalogue.Anybody} {
		if s, found := c.outsiders[key]; found {
			return s.rights
		}
	}
	return rights{}
}

func differences(before, after rights) (texts []string) {
	if before == after {
		return nil
	}
	had, has := strings.Fields(before.granted), strings.Fields(after.granted)
	if gained := without(has, had); gained != nil {
		texts = append(texts, "may now: "+strings.Join(labelsOf(gained), ", "))
	}
	if lost := without(had, has); lost != nil {
		texts = append(texts, "may no longer: "+strings.Join(labelsOf(lost), ", "))
	}
	if after.listensOnly && !before.listensOnly {
		texts = append(texts, "may now only listen")
	} else if before.listensOnly && !after.listensOnly {
		texts = append(texts, "may now talk")
	}
	if before.priority != after.priority {
		texts = append(texts, "went from priority "+cmp.Or(before.priority, "none")+" to "+cmp.Or(after.priority, "none"))
	}
	if before.participantType != after.participantType {
		texts = append(texts, "went from the type "+cmp.Or(before.participantType, "none")+" to "+cmp.Or(after.participantType, "none"))
	}
	return texts
}

func without(names, others []string) (rest []string) {
	for _, name := range names {
		if !slices.Contains(others, name) {
			rest = append(rest, name)
		}
	}
	return rest
}

func (c Change) isMovement() bool { return c.Happening == Joined || c.Happening == Left }
