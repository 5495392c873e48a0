package overview

import (
	"cmp"
	"context"
	"slices"

	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/questions"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// Group is a talkgroup with its members.
type Group struct {
	Facts   *workspace.Facts // nil for one that is marked for deletion
	Topics  []Topic
	Members []Member
}

// Member is one member of a group, or one whom the draft removes.
type Member struct {
	questions.Member
	Organisation string
	Leaves       bool
	Talks        questions.Verdict
	Obstacles    []Obstacle
}

// Group works out who can use a group, and who relies on it.
func (r *Reader) Group(ctx context.Context, id string) (Group, error) {
	s := fleet.NewSnapshot(fleet.SourceOf(ctx, r.Workspace))
	naming := workspace.Filter{Category: workspace.Users, EveryService: true, Mentioning: id}
	if err := s.Load(fleet.GroupsWithIDs([]string{id}), workspace.Filter{Temporary: true}, naming); err != nil {
		return Group{}, err
	}
	g := Group{Facts: s.Group(id)}
	if g.Facts == nil || g.Facts.Opaque {
		return g, nil
	}
	listed, err := questions.Members(ctx, r.Workspace, id)
	if err != nil {
		return g, err
	}
	if err := s.LoadPeople(s.MemberIDs(g.Facts, "")); err != nil {
		return g, err
	}
	for _, m := range listed {
		g.Members = append(g.Members, memberOf(s, g.Facts, m))
	}
	g.Topics = slices.Concat([]Topic{talking(s, g), reliance(s, g.Facts)}, otherServices(s, g.Facts), joinings(s, g.Facts))
	return g, nil
}

func memberOf(s *fleet.Snapshot, group *workspace.Facts, listed questions.Member) Member {
	m := Member{Member: listed, Leaves: !s.SeatOf(group, listed.ID).Taken(), Talks: questions.No}
	profile := profileOn(s, m.ID, group)
	if profile != nil {
		m.Name = cmp.Or(profile.Name, m.Name)
		m.Organisation = profile.Organisation
	}
	switch {
	case m.Leaves:
	case profile == nil:
		m.Talks = questions.Unknown
		m.Obstacles = []Obstacle{{Text: "The profile of " + m.ID + " is not loaded.", Cause: NotLoaded}}
	default:
		m.Talks = decide(s, profile, questions.GroupCall, group.Ref.ID)
		if m.Talks != questions.Yes {
			m.Obstacles = barring(s, profile, questions.GroupCall, group.Ref.ID)
		}
	}
	return m
}

// barring returns what keeps one user from something, with the user named in what concerns only them.
func barring(s *fleet.Snapshot, profile *workspace.Facts, action, group string) []Obstacle {
	_, obstacles := ask(s, profile, action, group)
	for i, o := range obstacles {
		if o.Cause != GroupUnusable {
			obstacles[i].User = userLink(s, profile.Ref.ID)
		}
		if o.Cause == Disabled { // the radio may be lost, so bringing it back is no way to mend a group
			obstacles[i].Text = profile.Title() + " is suspended."
			obstacles[i].Remedy = Remedy{}
		}
	}
	return obstacles
}

// distinct leaves out the obstacles that have been named before, as those of the group are for every member.
func distinct(obstacles []Obstacle) []Obstacle {
	type identity struct{ text, user string }
	seen := map[identity]bool{}
	return slices.DeleteFunc(obstacles, func(o Obstacle) bool {
		repeated := seen[identity{o.Text, o.User.ID}]
		seen[identity{o.Text, o.User.ID}] = true
		return repeated
	})
}

func talking(s *fleet.Snapshot, g Group) Topic {
	var can, barred int
	var obstacles []Obstacle
	var absent []model.Ref
	for _, m := range g.Members {
		switch {
		case m.Leaves:
		case m.Talks == questions.Yes:
			can++
		case m.Talks == questions.No:
			barred++
			obstacles = append(obstacles, m.Obstacles...)
		default:
			absent = append(absent, fleet.ProfileRef(m.ID, cmp.Or(cmp.Or(g.Facts.Group.Services...), kinds.Services()[0])))
		}
	}
	topic := Topic{Title: "Who can talk"}
	say := func(n int, verdict questions.Verdict, text string, obstacles ...Obstacle) {
		if n > 0 {
			topic.Statements = append(topic.Statements, Statement{Verdict: verdict, Text: count(n, "member") + text, Obstacles: obstacles})
		}
	}
	say(can, questions.Yes, " can talk.")
	say(barred, questions.No, " cannot.", distinct(obstacles)...)
	say(len(absent), questions.Unknown, " cannot be checked.",
		Obstacle{Text: "Their profiles are not loaded.", Cause: NotLoaded, Remedy: Remedy{Verb: "Pull", Pull: absent}})
	switch {
	case !s.KnowsMembers(g.Facts):
		topic.Statements = append(topic.Statements, Statement{Verdict: questions.Unknown, Text: "Not all of its members are known here."})
	case topic.Statements == nil:
		topic.Statements = []Statement{{Verdict: questions.No, Text: "It has no members."}}
	}
	if outsiders := outsidersOf(s, g.Facts); outsiders != nil {
		st := Statement{Verdict: questions.No, Text: "It is on the radio of " + count(len(outsiders), "non-member") + ".", Obstacles: outsiders}
		topic.Statements = append(topic.Statements, st)
	}
	return topic
}

// outsidersOf returns an obstacle for each user whose profile lists a group that does not have them as a member.
func outsidersOf(s *fleet.Snapshot, group *workspace.Facts) (all []Obstacle) {
	for _, f := range s.All {
		if s.LeadProfile(f.Ref.ID) == f && questions.TieOf(s, f.Ref.ID, group.Ref.ID) == questions.TieProfileOnly {
			obstacles := barring(s, f, questions.GroupCall, group.Ref.ID)
			all = append(all, slices.DeleteFunc(obstacles, func(o Obstacle) bool { return o.Cause != NotAMember })...)
		}
	}
	return all
}

// otherServices counts who can use each service of a group after its first.
func otherServices(s *fleet.Snapshot, group *workspace.Facts) (topics []Topic) {
	for _, service := range group.Group.Services[min(1, len(group.Group.Services)):] {
		can := 0
		var obstacles []Obstacle
		for _, id := range s.MemberIDs(group, service) {
			switch profile := s.Profile(id, service); {
			case profile == nil:
			case decide(s, profile, questions.GroupCall, group.Ref.ID) == questions.Yes:
				can++
			default:
				obstacles = append(obstacles, barring(s, profile, questions.GroupCall, group.Ref.ID)...)
			}
		}
		st := Statement{Verdict: questions.Yes, Text: count(can, "member") + " can use it.", Obstacles: distinct(obstacles)}
		if can == 0 {
			st.Verdict = questions.No
			st.Optional = obstacles == nil
			st.Text = "No member can use it."
		}
		topics = append(topics, Topic{Title: "For " + fleet.ServiceName(service), Statements: []Statement{st}})
	}
	return topics
}

// reliance says whose emergencies go to a group, and which of those fail.
func reliance(s *fleet.Snapshot, group *workspace.Facts) (topic Topic) {
	var links []Link
	var obstacles []Obstacle
	relying, failing := sipid.Set{}, sipid.Set{}
	for _, f := range s.All {
		for _, action := range emergencyActions() {
			if !sipid.Same(f.Target(action.Emergency).ID, group.Ref.ID) {
				continue
			}
			id := s.LeadProfile(f.Ref.ID).Ref.ID
			if relying.Add(id) {
				links = append(links, userLink(s, id))
			}
			wanted := Emergency{Action: action}.isEssential() && s.LeadProfile(id) == f || f.Rights(s.At).Has(permissionFor(f, action))
			if wanted && !f.Disabled && decide(s, f, action.Name, group.Ref.ID) == questions.No {
				failing.Add(id)
				obstacles = append(obstacles, barring(s, f, action.Name, group.Ref.ID)...)
			}
		}
	}
	topic.Title = "Emergencies"
	if links == nil {
		topic.Statements = []Statement{{Verdict: questions.No, Optional: true, Text: "It is nobody's emergency target."}}
		return topic
	}
	topic.Statements = []Statement{{Verdict: questions.Yes, Text: "It is the emergency target of " + count(len(links), "user") + ":", Links: links}}
	if obstacles != nil {
		text := "The emergencies of " + count(len(failing), "user") + " do not all get through."
		topic.Statements = append(topic.Statements, Statement{Verdict: questions.No, Text: text, Obstacles: distinct(obstacles)})
	}
	return topic
}

// joinings names the groups that a temporary one joins, and the temporary ones that a group is part of.
func joinings(s *fleet.Snapshot, group *workspace.Facts) []Topic {
	joins := Statement{Verdict: questions.Yes, Text: "It joins"}
	for _, id := range group.Group.Constituents {
		joins.Links = append(joins.Links, groupLink(s, id))
	}
	partOf := Statement{Verdict: questions.Yes, Text: "It is part of"}
	for _, f := range s.All {
		if f.Group != nil && sipid.Contains(f.Group.Constituents, group.Ref.ID) {
			partOf.Links = append(partOf.Links, groupLink(s, f.Ref.ID))
		}
	}
	statements := slices.DeleteFunc([]Statement{joins, partOf}, func(st Statement) bool { return st.Links == nil })
	if len(statements) == 0 {
		return nil
	}
	return []Topic{{Title: "Temporary groups", Statements: statements}}
}

// SetSeats returns the edit of a group that gives some members a priority or a participant type, or takes it away for "".
func SetSeats(members []string, m mark.Mark, value string) (model.Edit, error) {
	list := kinds.Field(fleet.GroupKind(), mark.Members)
	if value != "" {
		if _, err := kinds.In(list, m).Row().Parse(value); err != nil {
			return nil, err
		}
	}
	return model.SetAll{List: list, IDs: members, Path: kinds.PathIn(list, m), Value: value}, nil
}
