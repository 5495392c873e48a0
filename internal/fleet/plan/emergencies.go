package plan

import (
	"slices"

	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/questions"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/workspace"
)

// emergency is one thing that an emergency button can do.
type emergency struct {
	target mark.Mark
	action string // "" where the evaluator has no question for it
	noun   predicate
}

var emergencies = []emergency{
	{mark.EmergencyGroupTarget, questions.EmergencyCall, "emergency call"},
	{mark.GroupAlertTarget, questions.Alert, "emergency alert"},
	{mark.PerilTarget, questions.PerilCall, "imminent peril call"},
	{mark.EmergencyPrivateTarget, questions.EmergencyPrivateCall, "emergency private call"},
	{mark.PrivateAlertTarget, "", "private emergency alert"},
}

// triedCallees bounds how many contacts are tried for somebody who picks the target on the radio.
const triedCallees = 5

// reach says whether an emergency reaches anybody: the profile's target, or without one somebody whom the user can pick.
func (e emergency) reach(s *fleet.Snapshot, profile *workspace.Facts) questions.Verdict {
	target := profile.Target(e.target)
	candidates := []string{target.ID}
	switch {
	case target.ID != "":
	case target.Fixed || e.action == "":
		return questions.No
	case fleet.GroupPermission(e.target) != "":
		candidates = profile.Groups
	default:
		candidates = profile.Callable[:min(len(profile.Callable), triedCallees)]
	}
	best := questions.No
	for _, id := range candidates {
		verdict := e.reachOne(s, profile, id)
		if verdict == questions.Yes {
			return verdict
		}
		if verdict == questions.Unknown {
			best = verdict
		}
	}
	return best
}

func (e emergency) reachOne(s *fleet.Snapshot, profile *workspace.Facts, id string) questions.Verdict {
	if e.action != "" {
		return questions.Decide(s, questions.Question{User: profile.Ref, Action: e.action, Target: id})
	}
	switch receiver := s.Profile(id, profile.Service()); {
	case receiver == nil:
		return questions.Unknown
	case receiver.Disabled:
		return questions.No
	}
	return questions.Yes
}

// compareEmergencies also warns where a target is emptied though the user can still pick one: the button alone no longer does it.
func (f fleets) compareEmergencies(was, is *workspace.Facts) {
	subject := subjectOf(is.Entry)
	for _, e := range emergencies {
		before, after := e.reach(f.was, was), e.reach(f.is, is)
		emptied := was.Target(e.target).ID != "" && is.Target(e.target).ID == ""
		retargeted := was.Target(e.target).ID != is.Target(e.target).ID
		switch {
		case before != questions.No && after == questions.No, before == questions.Yes && after == questions.Unknown && !retargeted:
			f.note(EmergencyLost, ": the "+e.noun+" will reach nobody"+inService(is), subject)
		case emptied:
			f.note(EmergencyLost, ": the "+e.noun+" loses its target"+inService(is), subject)
		case before == questions.No && after == questions.Yes:
			f.note(AbilityGained, ": the "+e.noun+" will work"+inService(is), subject)
		}
	}
}

func (f fleets) checkNewcomer(profile *workspace.Facts) {
	if !slices.ContainsFunc(emergencies, func(e emergency) bool { return e.action != "" && e.reach(f.is, profile) != questions.No }) {
		f.note(NoEmergency, "will have no working emergency button", subjectOf(profile.Entry))
	}
}
