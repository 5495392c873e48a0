package plan

import (
	"cmp"

	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/model"
)

// leaver returns the user or group with an ID if the changes remove them, and otherwise nil.
func (f fleets) leaver(id string) *Subject {
	if id == "" || f.is.Group(id) != nil || f.is.LeadProfile(id) != nil {
		return nil
	}
	gone := cmp.Or(f.was.Group(id), f.was.LeadProfile(id))
	if gone == nil {
		return nil
	}
	leaver := subjectOf(gone.Entry)
	leaver.Ref.ID = id // a person may have another in each service
	return &leaver
}

// noteLeaver makes one line of all the emergencies that went to a leaver, in every service.
func (f fleets) noteLeaver(leaver *Subject, dependant Subject) {
	says := "{loses|lose} their emergency target, " + literal(leaver.Name) + ", and nobody takes that place"
	if line := f.note(EmergencyLost, says, dependant); line != nil {
		line.Leaver = leaver
	}
}

// targetFinding is a new finding about a profile's emergency targets or contacts.
type targetFinding struct {
	subject Subject
	says    predicate
}

func mayFollowFromLeaver(f model.Field) bool {
	return !f.IsZero() && (kinds.Is(f, mark.TargetID) || kinds.Is(f, mark.Callable) || kinds.Is(f.List(), mark.Callable))
}

// noteTargetFindings passes over the profiles whose target leaves, since that line says it all.
func (p *planner) noteTargetFindings() {
	explained := map[model.Ref]bool{}
	for _, line := range p.statements {
		if line.Leaver == nil {
			continue
		}
		for _, subject := range line.Subjects {
			explained[subject.Ref] = true
		}
	}
	for _, finding := range p.targetFindings {
		if !explained[finding.subject.Ref] {
			p.note(Finding, finding.says, finding.subject)
		}
	}
}
