package roles

import (
	"fmt"
	"slices"
	"time"

	"mcadmin/internal/catalogue"
	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/sipid"
	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// Give gives the people with some profiles all of a role, and notes that they hold it beside those that they have.
// Their profiles in other services follow it too, but their other push-to-talk profiles do not.
func Give(tx *workspace.Tx, name string, refs []model.Ref, progress work.Progress) error {
	return give(tx, name, refs, progress, func(step) bool { return false })
}

// Settings returns what a role sets in a push-to-talk profile, for a caller who has values of their own to put on top.
func Settings(role catalogue.Role) (settings []editing.Setting, err error) {
	demands, err := compile(role.Terms)
	for _, d := range demands {
		if isLeadSetting(step{demand: d}) {
			settings = append(settings, editing.Setting{Field: d.field, Value: d.Value})
		}
	}
	return settings, err
}

func isLeadSetting(s step) bool { return s.Sort == catalogue.Setting && s.Kind == LeadKind() }

// Complete is Give for profiles that have been given the role's Settings already.
func Complete(tx *workspace.Tx, name string, refs []model.Ref) error {
	return give(tx, name, refs, nil, isLeadSetting)
}

func give(tx *workspace.Tx, name string, refs []model.Ref, progress work.Progress, isDone func(step) bool) error {
	s := fleet.NewSnapshot(tx.Facts)
	users := make([]string, len(refs))
	for i, ref := range refs {
		users[i] = ref.ID
	}
	if err := s.LoadPeople(users); err != nil {
		return err
	}
	holders, err := holdersOf(s, refs)
	if err != nil {
		return err
	}
	job := &job{tx: tx, people: s, progress: progress}
	err = tx.Team(func(team *catalogue.Catalogue) (err error) {
		if job.role, err = find(team, name); err != nil {
			return err
		}
		held := putLast(team, job.role.Name, holders)
		return job.plan(team, holders, held)
	})
	if err != nil {
		return err
	}
	return job.run(func(c *cohort) []step { return slices.DeleteFunc(c.imposing(job.role.Name), isDone) })
}

// holdersOf returns a holding for each person, with the numbers of their chosen profiles unless those are all.
func holdersOf(s *fleet.Snapshot, refs []model.Ref) (holders []catalogue.Holding, err error) {
	positions := map[string]int{}
	for _, ref := range refs {
		lead := s.LeadProfile(ref.ID)
		if lead == nil {
			return nil, fmt.Errorf("%s: %w", ref, workspace.ErrNotFound)
		}
		at, known := positions[sipid.Key(lead.Ref.ID)]
		if !known {
			at = len(holders)
			positions[sipid.Key(lead.Ref.ID)] = at
			holders = append(holders, catalogue.Holding{User: lead.Ref.ID})
		}
		if ref.Kind == LeadKind() && ref.Index != model.AnyIndex {
			holders[at].Profiles = append(holders[at].Profiles, ref.Index)
		}
	}
	for i, h := range holders {
		if len(h.Profiles) >= len(s.OfKind(h.User, LeadKind())) {
			holders[i].Profiles = nil
		}
	}
	return holders, nil
}

// putLast completes some holdings, and returns those people's roles with that one as the latest.
func putLast(team *catalogue.Catalogue, role string, holders []catalogue.Holding) ByUser {
	held := byUser(team.Holdings((&cohort{holders: holders}).users()))
	for i := range holders {
		h := &holders[i]
		h.Role = role
		h.Since = team.Now()
		var others []catalogue.Holding
		for _, earlier := range held.holdings(h.User) {
			if earlier.Role != role {
				others = append(others, earlier)
				continue
			}
			h.Edition = earlier.Edition
			h.Profiles = joinProfiles(earlier.Profiles, h.Profiles)
			h.Since = earlier.Since
		}
		if others != nil && !h.Since.After(others[len(others)-1].Since) {
			h.Since = others[len(others)-1].Since.Add(time.Millisecond)
		}
		held[sipid.Key(h.User)] = append(others, *h)
	}
	return held
}

func joinProfiles(a, b []int) []int {
	if a == nil || b == nil {
		return nil
	}
	return slices.Compact(slices.Sorted(slices.Values(slices.Concat(a, b))))
}

// PassOn brings a role's holders what has changed in it since they were given it. Each keeps their own exceptions.
func PassOn(tx *workspace.Tx, name string, progress work.Progress) error {
	job := &job{tx: tx, people: fleet.NewSnapshot(tx.Facts), progress: progress}
	err := tx.Team(func(team *catalogue.Catalogue) (err error) {
		if job.role, err = find(team, name); err != nil {
			return err
		}
		holders := team.Holders(name)
		users := (&cohort{holders: holders}).users()
		if err := job.people.LoadPeople(users); err != nil {
			return err
		}
		holders = slices.DeleteFunc(holders, func(h catalogue.Holding) bool { return job.people.LeadProfile(h.User) == nil })
		if absent := len(users) - len(holders); absent > 0 {
			tx.Warn(fmt.Sprintf("Holders who are not loaded (%d) stay as they are, until this is done where they are.", absent))
		}
		return job.plan(team, holders, byUser(team.Holdings(users)))
	})
	if err != nil {
		return err
	}
	return job.run((*cohort).passingOn)
}

// Equipping returns what gives a user who has just been created a role, with a profile in each service that it covers.
func Equipping(name string) func(*workspace.Tx, model.Ref) error {
	return func(tx *workspace.Tx, ref model.Ref) error {
		role, err := Find(tx, name)
		if err != nil {
			return err
		}
		for _, kind := range Kinds(role) {
			if err := addProfile(tx, ref, kind); err != nil {
				return err
			}
		}
		return Give(tx, name, []model.Ref{ref}, nil)
	}
}

func addProfile(tx *workspace.Tx, beside model.Ref, kind model.Kind) error {
	records, err := tx.RecordsOf(beside.ID)
	if err != nil || slices.ContainsFunc(records, func(r workspace.Record) bool { return r.Ref.Kind == kind && r.Head != 0 }) {
		return err
	}
	doc, err := tx.Document(beside)
	if err != nil {
		return err
	}
	name := doc.Get(kinds.Field(beside.Kind, mark.Name)).Text
	_, err = editing.Create(tx, model.Ref{Kind: kind, ID: beside.ID, Index: 1}, model.Ref{}, editing.Naming(kind, name))
	return err
}

// Kinds returns the kinds of profile that a role has settings for.
func Kinds(role catalogue.Role) (covered []model.Kind) {
	for _, term := range role.Terms {
		if term.Kind != "" && !slices.Contains(covered, term.Kind) {
			covered = append(covered, term.Kind)
		}
	}
	return covered
}
