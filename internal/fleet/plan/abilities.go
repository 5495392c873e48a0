package plan

import (
	"fmt"
	"slices"

	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/questions"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// person returns the subject that stands for a user, also for one who is not loaded.
func (f fleets) person(id string) Subject {
	if profile := f.is.LeadProfile(id); profile != nil {
		return subjectOf(profile.Entry)
	}
	return Subject{fleet.ProfileRef(id, kinds.Services()[0]), id}
}

// compareProfile notes a profile's status, targets and rights. Of a new one, only the sensitive rights are news.
func (f fleets) compareProfile(was, is *workspace.Facts) {
	subject := subjectOf(is.Entry)
	f.checkTargets(was, is)
	var had *workspace.Rights
	if was != nil {
		f.compareTargets(was, is)
		f.compareStatus(was, is)
		had = was.Rights(f.was.At)
	}
	f.compareRights(is.Ref.Kind, had, is.Rights(f.is.At), func(topic Topic, says predicate) {
		delete(f.idleRules, is.Ref)
		if was != nil || topic == SensitiveGained {
			f.note(topic, says+f.inProfile(is), subject)
		}
	})
}

// inProfile names the service, and the profile too unless it is the one that the user has after signing in.
func (f fleets) inProfile(is *workspace.Facts) predicate {
	if usual := f.is.Profile(is.Ref.ID, is.Service()); usual == nil || usual.Ref == is.Ref {
		return inService(is)
	}
	return literal(fmt.Sprintf(" in profile %d", is.Ref.Index)) + inService(is)
}

// compareUsualProfiles notes what changes for a user who has another profile after signing in than before.
func (f fleets) compareUsualProfiles(was, is *workspace.Facts) {
	subject := subjectOf(is.Entry)
	f.compareStatus(was, is)
	f.compareTargets(was, is)
	f.compareRights(is.Ref.Kind, was.Rights(f.was.At), is.Rights(f.is.At), func(topic Topic, says predicate) {
		f.note(topic, says+inService(is), subject)
	})
}

func (f fleets) compareStatus(was, is *workspace.Facts) {
	if is.Disabled && !was.Disabled {
		f.note(Suspended, "{is|are} suspended, and cannot call or raise an emergency"+inService(is), subjectOf(is.Entry))
	} else if was.Disabled && !is.Disabled {
		f.note(AbilityGained, "{is|are} enabled again"+inService(is), subjectOf(is.Entry))
	}
}

func (f fleets) compareRights(kind model.Kind, had, has *workspace.Rights, note func(Topic, predicate)) {
	if had.Equal(has) {
		return
	}
	if f.permissions[kind] == nil {
		f.permissions[kind] = workspace.Permissions(kind)
	}
	for _, permission := range f.permissions[kind] {
		switch before, after := had.Has(permission), has.Has(permission); {
		case before == after:
		case before:
			note(RightLost, "{loses|lose} "+quoted(permission.Row().Label))
		case kinds.Is(permission, mark.Sensitive):
			note(SensitiveGained, "{gains|gain} "+quoted(permission.Row().Label))
		default:
			note(RightGained, "{gains|gain} "+quoted(permission.Row().Label))
		}
	}
}

// checkTargets warns of a new emergency target that nobody here knows, such as half an ID.
func (f fleets) checkTargets(was, is *workspace.Facts) {
	for _, target := range is.Targets {
		isNew := target.ID != "" && (was == nil || !sipid.Same(was.Target(target.Mark).ID, target.ID))
		if isNew && f.is.Group(target.ID) == nil && f.is.LeadProfile(target.ID) == nil {
			says := ": the emergency target " + literal(target.ID) + " is no user or group that the workspace knows"
			f.note(UnknownTarget, says, subjectOf(is.Entry))
		}
	}
}

// checkConstituents warns where a temporary group comes to join a group that nobody here knows.
func (f fleets) checkConstituents(was, is *workspace.Facts) {
	if is.Group == nil {
		return
	}
	for _, id := range is.Group.Constituents {
		isNew := was == nil || was.Group == nil || !sipid.Contains(was.Group.Constituents, id)
		if isNew && f.is.Group(id) == nil {
			f.note(Finding, "{joins|join} "+literal(id)+", which is no group that the workspace knows", subjectOf(is.Entry))
		}
	}
}

// compareGroup notes what changes for those who are members both before and after.
func (f fleets) compareGroup(was, is *workspace.Facts) {
	on := " on " + literal(is.Title())
	for _, seat := range f.is.Seats(is) {
		id := seat.ID()
		if !f.was.SeatOf(was, id).Taken() {
			continue
		}
		subject := f.person(id)
		f.compareRights(is.Ref.Kind, was.RightsOf(id, f.was.At), is.RightsOf(id, f.is.At), func(topic Topic, says predicate) {
			f.note(topic, says+on, subject)
		})
		if profile := f.is.LeadProfile(id); profile != nil && !profile.Disabled {
			f.compareAnswers(questions.Question{User: subject.Ref, Action: questions.GroupCall, Target: is.Ref.ID}, "start a call"+on, subject)
		}
	}
}

func (f fleets) compareAnswers(question questions.Question, what predicate, subject Subject) {
	switch before, after := questions.Decide(f.was, question), questions.Decide(f.is, question); {
	case before == questions.Yes && after == questions.No:
		f.note(AbilityLost, "can no longer "+what, subject)
	case before == questions.No && after == questions.Yes:
		f.note(AbilityGained, "can now "+what, subject)
	}
}

// comparePerson notes what somebody can no longer do, or can now. One who is suspended or resumed has a line for that instead.
func (f fleets) comparePerson(id string) {
	for _, service := range f.is.Services(id) {
		was, is := f.was.Profile(id, service), f.is.Profile(id, service)
		if was != nil && was.Ref.Index != is.Ref.Index && sipid.Same(is.Ref.ID, id) {
			f.compareUsualProfiles(was, is)
		}
		switch {
		case is.Disabled || !sipid.Same(is.Ref.ID, id):
		case was == nil && f.was.LeadProfile(id) == nil && is == f.is.LeadProfile(id):
			f.checkNewcomer(is)
		case was != nil && !was.Disabled:
			f.compareEmergencies(was, is)
			f.compareSystemAbilities(was, is)
		}
	}
}

// checkPreselection warns where it becomes open which of a person's profiles the radio uses.
func (f fleets) checkPreselection(id string) {
	for _, service := range f.is.Services(id) {
		profiles := f.is.Profiles(id, service)
		if lackPreselection(profiles) && !lackPreselection(f.was.Profiles(id, service)) {
			says := "{has|have} several profiles and none is used first, so it is open which one the radio takes"
			f.note(Finding, predicate(says)+inService(profiles[0]), subjectOf(profiles[0].Entry))
		}
	}
}

func lackPreselection(profiles []*workspace.Facts) bool {
	return len(profiles) > 1 && !fleet.UsualProfile(profiles).Preselected
}

func (f fleets) compareSystemAbilities(was, is *workspace.Facts) {
	if !f.systemChanged {
		return
	}
	subject := subjectOf(is.Entry)
	f.compareAnswers(questions.Question{User: is.Ref, Action: questions.StartAdHoc}, "start ad hoc calls"+inService(is), subject)
	for _, alias := range slices.DeleteFunc(slices.Clone(is.Aliases), func(id string) bool { return !sipid.Contains(was.Aliases, id) }) {
		question := questions.Question{User: is.Ref, Action: questions.ActivateAlias, Target: alias}
		f.compareAnswers(question, "activate the alias "+literal(alias), subject)
	}
}
