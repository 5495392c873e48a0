package plan

import (
	"slices"

	"mcadmin/internal/fleet"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/schema"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// manyChanges is where reading the whole fleet becomes quicker than finding whom each change touches.
const manyChanges = 200

// fleets are everybody whom the changes can touch, before and after.
type fleets struct {
	*planner
	was, is *fleet.Snapshot
	// systemChanged says that a service configuration is among the changes.
	systemChanged bool
	permissions   map[model.Kind][]model.Field
}

func isSystem(ref model.Ref) bool { return kinds.Of(ref.Kind).Family == schema.ServiceConfiguration }

func byAddress(s *fleet.Snapshot) map[model.Ref]*workspace.Facts {
	all := make(map[model.Ref]*workspace.Facts, len(s.All))
	for _, facts := range s.All {
		all[facts.Ref] = facts
	}
	return all
}

func (p *planner) compareAbilities() error {
	if len(p.changed) == 0 {
		return nil
	}
	f := fleets{planner: p, permissions: map[model.Kind][]model.Field{}}
	f.systemChanged = slices.ContainsFunc(p.changed, isSystem)
	load := f.loadAround
	if f.systemChanged || len(f.changed) > manyChanges {
		load = f.loadWhole
	}
	now, people, err := load()
	if err != nil {
		return err
	}
	f.was, f.is = now.With(p.before), now.With(p.after)
	current := byAddress(now)
	moves := memberships{}
	for _, ref := range p.changed {
		f.compareDocument(ref, current[ref], moves)
	}
	for _, id := range people {
		f.comparePerson(id)
		f.checkPreselection(id)
	}
	f.compareLater(current, people)
	for _, ref := range p.changed {
		if p.idleRules[ref] && current[ref] != nil {
			p.note(Edited, ": a rule changes, but not what the user may do", subjectOf(current[ref].Entry))
		}
	}
	for subject, changes := range p.systemEdits {
		p.edits.add(subject, f.withoutAliasUsers(changes))
	}
	return f.noteMemberships(moves)
}

// loadWhole returns the fleet as the workspace has it, and the IDs of those whose abilities may change, who are all.
func (f fleets) loadWhole() (*fleet.Snapshot, []string, error) {
	now := fleet.NewSnapshot(f.view.Facts)
	err := now.Load(workspace.Filter{})
	f.unfold(byAddress(now))
	return now, peopleIn(now), err
}

// loadAround is loadWhole for the part of the fleet that a few changes can touch.
func (f fleets) loadAround() (*fleet.Snapshot, []string, error) {
	f.unfold(nil)
	now := fleet.NewSnapshot(f.view.Facts)
	filters := []workspace.Filter{{Category: workspace.System}, {Temporary: true}}
	for _, ref := range f.changed {
		filters = append(filters, fleet.WithIDs(ref.Kind, []string{ref.ID}))
		if ref.ID != "" {
			filters = append(filters, workspace.Filter{Mentioning: ref.ID})
		}
	}
	if err := now.Load(filters...); err != nil {
		return nil, nil, err
	}
	people := peopleIn(now)
	var groups, others []string
	for _, facts := range slices.Concat(now.All, f.changedBefore()) {
		groups = append(groups, facts.Groups...)
		others = append(others, facts.Callable[:min(len(facts.Callable), triedCallees)]...)
		if _, changes := f.before[facts.Ref]; changes {
			others = append(others, facts.Members...)
		}
		for _, target := range facts.Targets {
			groups = append(groups, target.ID)
			others = append(others, target.ID)
		}
	}
	joined := f.joinedByChanged(now)
	if err := now.LoadGroups(groups, joined); err != nil {
		return nil, nil, err
	}
	for _, id := range joined {
		if group := now.Group(id); group != nil {
			others = append(others, group.Members...)
		}
	}
	return now, people, now.LoadPeople(people, others)
}

// joinedByChanged returns the IDs of the groups that the changed temporary groups join.
func (f fleets) joinedByChanged(now *fleet.Snapshot) (ids []string) {
	for _, facts := range slices.Concat(now.All, f.changedBefore()) {
		if _, changes := f.before[facts.Ref]; changes && facts.Group != nil {
			ids = append(ids, facts.Group.Constituents...)
		}
	}
	return ids
}

func (f fleets) changedBefore() (all []*workspace.Facts) {
	for _, ref := range f.changed {
		if facts := f.before[ref]; facts != nil {
			all = append(all, facts)
		}
	}
	return all
}

func peopleIn(s *fleet.Snapshot) (ids []string) {
	seen := sipid.Set{}
	for _, facts := range s.All {
		if fleet.IsProfile(facts.Ref.Kind) && seen.Add(facts.Ref.ID) {
			ids = append(ids, facts.Ref.ID)
		}
	}
	return ids
}

func (f fleets) compareDocument(ref model.Ref, is *workspace.Facts, moves memberships) {
	was := f.before[ref]
	if was == nil && is == nil {
		return
	}
	if was == nil || is == nil {
		f.noteExistence(ref, f.was, f.is, was, is)
	}
	if is == nil {
		return
	}
	if was == nil {
		moves.compare(f.seatsBefore(is), is)
	} else {
		moves.compare(was, is)
	}
	f.compareRules(was, is)
	f.checkConstituents(was, is)
}
