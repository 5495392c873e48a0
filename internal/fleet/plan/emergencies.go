package plan

import (
	"slices"
	"strings"

	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/questions"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/workspace"
)

// emergency is one thing that an emergency button can do.
type emergency struct {
	target mark.Mark
	action string
	noun   predicate
}

var emergencies = []emergency{
	{mark.EmergencyGroupTarget, questions.EmergencyCall, "emergency call"},
	{mark.GroupAlertTarget, questions.Alert, "emergency alert"},
	{mark.PerilTarget, questions.PerilCall, "imminent peril call"},
	{mark.EmergencyPrivateTarget, questions.EmergencyPrivateCall, "emergency private call"},
	{mark.PrivateAlertTarget, questions.PrivateAlert, "private emergency alert"},
}

// triedCallees bounds how many contacts are tried for somebody who picks the target on the radio.
const triedCallees = 5

// reach says whether an emergency reaches anybody: the profile's target, or without one somebody whom the user can pick.
func (e emergency) reach(s *fleet.Snapshot, profile *workspace.Facts) questions.Verdict {
	target := profile.Target(e.target)
	candidates := []string{target.ID}
	switch {
	case target.ID != "":
	case target.Fixed || e.action == questions.PrivateAlert:
		return questions.No
	case fleet.GroupPermission(e.target) != "":
		candidates = profile.Groups
	default:
		candidates = profile.Callable[:min(len(profile.Callable), triedCallees)]
	}
	best := questions.No
	for _, id := range candidates {
		verdict := questions.Decide(s, questions.Question{User: profile.Ref, Action: e.action, Target: id})
		if verdict == questions.Yes {
			return verdict
		}
		if verdict == questions.Unknown {
			best = verdict
		}
	}
	return best
}

// compareEmergencies also warns where a target is emptied though the user can still pick one: the button alone no longer does it.
func (f fleets) compareEmergencies(was, is *workspace.Facts) {
	subject := subjectOf(is.Entry)
	for _, e := range emergencies {
		before, after := e.reach(f.was, was), e.reach(f.is, is)
		emptied := was.Target(e.target).ID != "" && is.Target(e.target).ID == ""
		retargeted := was.Target(e.target).ID != is.Target(e.target).ID
		fails := before != questions.No && after == questions.No || before == questions.Yes && after == questions.Unknown && !retargeted
		leaver := f.leaver(was.Target(e.target).ID)
		switch {
		case leaver != nil && (emptied || fails && !retargeted):
			f.noteLeaver(leaver, subject)
		case fails:
			f.note(EmergencyLost, ": the "+e.noun+" will reach nobody"+inService(is), subject)
		case emptied:
			f.note(EmergencyLost, ": the "+e.noun+" loses its target"+inService(is), subject)
		case before == questions.No && after == questions.Yes:
			f.note(AbilityGained, ": the "+e.noun+" will work"+inService(is), subject)
		}
	}
}

// compareTargets says whom emergencies reach in place of whom, in one line for each such pair.
func (f fleets) compareTargets(was, is *workspace.Facts) {
	nouns := map[predicate][]string{}
	for _, e := range emergencies {
		from, to := was.Target(e.target).ID, is.Target(e.target).ID
		if areOthers(from, to) {
			pair := " to " + literal(titleOf(f.is, to)) + " in place of " + literal(titleOf(f.was, from))
			nouns[pair] = append(nouns[pair], "the "+string(e.noun))
		}
	}
	for pair, all := range nouns {
		last := len(all) - 1
		says := all[last] + " goes"
		if last > 0 {
			says = strings.Join(all[:last], ", ") + " and " + all[last] + " go"
		}
		f.note(Retargeted, ": "+predicate(says)+pair+inService(is), subjectOf(is.Entry))
	}
}

func titleOf(s *fleet.Snapshot, id string) string {
	if group := s.Group(id); group != nil {
		return group.Title()
	}
	return s.UserTitle(id)
}

func (f fleets) checkNewcomer(profile *workspace.Facts) {
	if !slices.ContainsFunc(emergencies, func(e emergency) bool { return e.reach(f.is, profile) != questions.No }) {
		f.note(NoEmergency, "will have no working emergency button", subjectOf(profile.Entry))
	}
}
