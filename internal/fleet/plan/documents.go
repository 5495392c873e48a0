package plan

import (
	"slices"
	"strings"
	"time"

	"mcadmin/internal/catalogue"
	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/places"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/schema"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// comparison is what the two versions of one document show by themselves.
type comparison struct {
	before    workspace.Folded
	changes   []model.Change
	phrases   []phrase
	rest      []model.Change // those of the changes that only their fields describe
	times     []time.Time    // to come, at which a rule starts or stops applying
	widenings []model.Finding
	findings  []model.Finding // those that the later version adds
	renamings []workspace.IDChange
	reversed  []workspace.Overruled // colleagues' changes that the later version turns back
}

func (p *planner) compareDocuments(revisions []workspace.Revision) error {
	renamed, revisions, err := findRenamings(p.view, revisions)
	if err != nil {
		return err
	}
	p.deletions = len(renamed.movedFrom)
	if err := p.readRoles(revisions); err != nil {
		return err
	}
	if err := p.view.Team(func(team *catalogue.Catalogue) { p.places = places.NamesOf(team.Places()) }); err != nil {
		return err
	}
	changedByOthers, err := p.view.ChangedByOthers()
	if err != nil {
		return err
	}
	compare := func(r workspace.Revision, before, after *model.Document) (c comparison, err error) {
		if c, err = p.compare(renamed, r, before, after); err == nil && len(c.changes) > 0 && changedByOthers(r.Entry) {
			c.reversed, err = p.view.Reversed(r.Entry, c.changes)
		}
		return c, err
	}
	err = readEach(p.view, revisions, compare, func(r workspace.Revision, c comparison) {
		for _, change := range c.renamings {
			renamed.subjects[change] = append(renamed.subjects[change], subjectOf(r.Entry))
		}
		p.noteDocument(r, c)
		p.noteReversals(r, c.reversed)
	})
	p.ready = append(p.ready, renamed.lines()...)
	return err
}

func (p *planner) compare(renamed *renamings, revision workspace.Revision, before, after *model.Document) (c comparison, err error) {
	if c.renamings, err = renamed.apply(revision.Ref, before, after); err != nil {
		return c, err
	}
	c.before = factsOf(revision.Ref, before)
	c.times = comingTimes(before, after)
	if after != nil && revision.Errors+revision.Warnings > 0 {
		c.findings = addedFindings(revision.Ref, before, after)
	}
	if before != nil && after != nil {
		c.changes = model.Diff(before, after)
		c.phrases, c.rest = p.rephrase(revision.Ref, before, after, c.changes)
		c.widenings = model.Widenings(before, after)
	}
	return c, nil
}

func addedFindings(ref model.Ref, before, after *model.Document) []model.Finding {
	known := map[string]bool{}
	if before != nil {
		for _, finding := range before.Check(ref) {
			known[finding.Message] = true
		}
	}
	return slices.DeleteFunc(after.Check(ref), func(finding model.Finding) bool { return known[finding.Message] })
}

func asClause(sentence string) predicate { return ": " + literal(strings.TrimSuffix(sentence, ".")) }

func (p *planner) noteDocument(r workspace.Revision, c comparison) {
	subject := subjectOf(r.Entry)
	p.earlier = append(p.earlier, earlierFacts{ref: r.Ref, facts: c.before})
	p.changed = append(p.changed, r.Ref)
	for _, widening := range c.widenings {
		p.note(Widened, asClause(widening.Message), subject)
	}
	for _, finding := range c.findings {
		switch {
		case finding.Severity == model.Error:
			p.note(Finding, "cannot be pushed"+asClause(finding.Message), subject)
		case mayFollowFromLeaver(finding.Field):
			p.targetFindings = append(p.targetFindings, targetFinding{subject, asClause(finding.Message)})
		default:
			p.note(Finding, asClause(finding.Message), subject)
		}
	}
	switch {
	case r.After == 0 && r.Before != 0:
		p.deletions++
	case len(c.changes) == 0 && r.Before != 0 && len(c.renamings) == 0:
		p.note(Edited, "{changes|change} in layout, order or comments only", subject)
	}
	for _, phrase := range c.phrases {
		p.note(phrase.topic, phrase.says, subject, phrase.changes...)
	}
	for _, at := range c.times {
		p.turning[at] = append(p.turning[at], r.Ref)
	}
	if fleet.IsProfile(r.Ref.Kind) && len(c.changes) > 0 && !slices.ContainsFunc(c.changes, isOfSetting) {
		p.idleRules[r.Ref] = true
	}
	if isSystem(r.Ref) {
		p.systemEdits[subject] = c.rest
	} else {
		p.edits.add(subject, c.rest)
	}
}

func isOfSetting(change model.Change) bool { return change.Field.Row().Type != model.Permission }

func (p *planner) noteReversals(r workspace.Revision, reversed []workspace.Overruled) {
	for _, overruled := range reversed {
		for _, change := range overruled.Changes {
			says := ": this reverses a change " + literal(overruled.Source()+" ("+change.String()+")")
			p.note(Reverses, says, subjectOf(r.Entry), change)
		}
	}
}

// noteExistence says who or what comes or goes. Before and after are the fleet, and one of the two facts is nil.
func (p *planner) noteExistence(ref model.Ref, before, after *fleet.Snapshot, was, is *workspace.Facts) {
	kind := kinds.Of(ref.Kind)
	noun := literal(kind.Noun)
	switch {
	case was == nil && is.Preselected && before.OfKind(ref.ID, ref.Kind) != nil:
		p.note(Created, "{gets|get} a new "+noun+", which is used first", subjectOf(is.Entry))
	case was == nil && kind.Scope == schema.User && len(before.Documents(ref.ID)) > 0:
		p.note(Created, "{gets|get} a new "+noun, subjectOf(is.Entry))
	case was == nil && kind.Scope == schema.User:
		p.note(Created, "{is a new user|are new}"+p.roles[sipid.Key(ref.ID)], subjectOf(is.Entry))
	case was == nil && is.Group != nil && is.Group.Constituents != nil:
		p.note(Created, "{is a new temporary group that joins|are new temporary groups that join} "+joinedBy(after, is), subjectOf(is.Entry))
	case was == nil:
		p.note(Created, "{is|are} new", subjectOf(is.Entry))
	case kind.Scope == schema.User && len(after.Documents(ref.ID)) > 0:
		p.note(Deleted, "{loses|lose} a "+noun, subjectOf(was.Entry))
	case kind.Scope == schema.User:
		p.note(Deleted, "{is|are} retired", subjectOf(was.Entry))
	default:
		p.note(Deleted, "{is|are} deleted", subjectOf(was.Entry))
	}
}

func joinedBy(s *fleet.Snapshot, temporary *workspace.Facts) predicate {
	var titles []string
	for _, id := range temporary.Group.Constituents {
		titles = append(titles, s.GroupTitle(id))
	}
	return literal(strings.Join(titles, ", "))
}

// readRoles finds the roles that new users are given.
func (p *planner) readRoles(revisions []workspace.Revision) error {
	var ids []string
	for _, r := range revisions {
		if r.Before == 0 {
			ids = append(ids, r.Ref.ID)
		}
	}
	if ids == nil {
		return nil
	}
	p.roles = map[string]predicate{}
	return p.view.Team(func(team *catalogue.Catalogue) {
		for _, holding := range team.Holdings(ids) {
			key, lead := sipid.Key(holding.User), predicate(", as ")
			if p.roles[key] != "" {
				lead = " and "
			}
			p.roles[key] += lead + literal(holding.Role)
		}
	})
}
