package overview

import (
	"errors"
	"slices"

	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/questions"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// User is a person or unit, with all their documents in all services.
type User struct {
	// Lead stands for the person. It is nil for somebody who has no profile, or only deleted ones.
	Lead    *workspace.Facts
	Topics  []Topic
	Groups  []Membership
	Aliases []Alias
	// StillWorks says that they are suspended only in a draft. ReadUser cannot tell.
	StillWorks bool

	snapshot *fleet.Snapshot
}

// Membership is one of a user's groups.
type Membership struct {
	Group Link
	Tie   questions.Tie
	Seat
	AtSignIn  bool
	Talks     questions.Verdict
	Obstacles []Obstacle
}

// Seat is a member's entry in a group. It is zero for somebody who has none of their own there.
type Seat struct {
	Document                  model.Ref
	Member                    string // the entry's ID
	Priority, ParticipantType string
}

// Alias is a functional alias that a user's profile lists.
type Alias struct {
	ID        string
	Document  model.Ref
	Field     model.Field
	Fenced    bool     // it switches on or off at the edge of an area
	Inside    []string // the named places in which it is active
	Verdict   questions.Verdict
	Obstacles []Obstacle
}

// ReadUser works out what a person can do. It reads no document, so seats have no values and no alias is known to be fenced.
func ReadUser(source fleet.Source, id string) (User, error) {
	s := fleet.NewSnapshot(source)
	if err := errors.Join(s.Load(workspace.Filter{Category: workspace.System}), s.LoadAround(id)); err != nil {
		return User{}, err
	}
	u := User{Lead: s.LeadProfile(id), snapshot: s}
	if u.Lead == nil {
		return u, nil
	}
	var profiles []*workspace.Facts
	for _, service := range s.Services(id) {
		if profile := s.Profile(id, service); !profile.Opaque {
			profiles = append(profiles, profile)
			if err := s.LoadPeople(profile.Callable, profile.Callers); err != nil {
				return u, err
			}
		}
	}
	u.Topics = topicsOf(s, profiles)
	u.Groups = membershipsOf(s, id)
	u.Aliases = aliasesOf(s, profiles)
	return u, nil
}

func topicsOf(s *fleet.Snapshot, profiles []*workspace.Facts) (topics []Topic) {
	sensitive := Topic{Title: "Sensitive rights"}
	var later []Topic // one for each service after the first
	for i, profile := range profiles {
		own := []Topic{disabledTopic(profile)} // which would be the answer to everything
		if !profile.Disabled {
			own = []Topic{emergencyTopic(s, profile), privateTopic(s, profile)}
		}
		if i == 0 {
			topics = own
		} else {
			later = append(later, joined("For "+fleet.ServiceName(profile.Service()), own))
		}
		sensitive.Statements = append(sensitive.Statements, sensitiveRights(s, profile)...)
	}
	if sensitive.Statements == nil {
		sensitive.Statements = []Statement{{Verdict: questions.No, Optional: true, Text: "None."}}
	}
	return slices.DeleteFunc(slices.Concat(topics, []Topic{sensitive}, later), func(t Topic) bool { return t.Statements == nil })
}

func joined(title string, topics []Topic) Topic {
	whole := Topic{Title: title}
	for _, topic := range topics {
		whole.Statements = append(whole.Statements, topic.Statements...)
	}
	return whole
}

func disabledTopic(profile *workspace.Facts) Topic {
	obstacle := Obstacle{Text: "The profile is disabled.", Cause: Disabled}
	obstacle.Remedy = setting("Enable", "Enable "+profile.Title(), profile.Ref, profile.Field(mark.Enabled), "true")
	st := Statement{Verdict: questions.No, Text: "Nothing works, not even the emergency button.", Obstacles: []Obstacle{obstacle}}
	if profile.State == workspace.Edited {
		st.Text = "With the draft, nothing works, not even the emergency button."
	}
	return Topic{Title: inService("Radio", profile.Service()), Statements: []Statement{st}}
}

func sensitiveRights(s *fleet.Snapshot, profile *workspace.Facts) (all []Statement) {
	for _, f := range kinds.Fields(profile.Ref.Kind, mark.Sensitive) {
		if profile.Rights(s.At).Has(f) {
			text := inService(f.Row().Label, profile.Service()) + "."
			all = append(all, Statement{Verdict: questions.Yes, Sensitive: true, Text: text, Document: profile.Ref, Field: f})
		}
	}
	return all
}

func membershipsOf(s *fleet.Snapshot, id string) (all []Membership) {
	for _, b := range questions.GroupsIn(s, id) {
		m := Membership{Group: groupLink(s, b.ID), Tie: b.Tie, AtSignIn: b.Implicit}
		group := s.Group(b.ID)
		if group != nil {
			if seat := s.SeatOf(group, id); seat.Group == group {
				m.Seat = Seat{Document: group.Ref, Member: seat.ID()}
			}
		}
		m.Talks, m.Obstacles = ask(s, profileOn(s, id, group), questions.GroupCall, b.ID)
		all = append(all, m)
	}
	return all
}

// profileOn returns the profile with which a person would use a group, or nil for somebody who has none.
func profileOn(s *fleet.Snapshot, id string, group *workspace.Facts) *workspace.Facts {
	for _, service := range s.Services(id) {
		if group != nil && group.Serves(service) {
			return s.Profile(id, service)
		}
	}
	return s.LeadProfile(id)
}

func aliasesOf(s *fleet.Snapshot, profiles []*workspace.Facts) (all []Alias) {
	seen := sipid.Set{}
	for _, profile := range profiles {
		for _, id := range profile.Aliases {
			if seen.Add(id) {
				a := Alias{ID: id, Document: profile.Ref, Field: profile.Field(mark.Aliases).Item(id)}
				a.Verdict, a.Obstacles = ask(s, profile, questions.ActivateAlias, id)
				a.Obstacles = slices.DeleteFunc(a.Obstacles, func(o Obstacle) bool { return o.Cause == Disabled })
				all = append(all, a)
			}
		}
	}
	return all
}
