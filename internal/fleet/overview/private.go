package overview

import (
	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/questions"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// privateTopic says whom a profile's user can call, and who can call them. For data it is about messages.
func privateTopic(s *fleet.Snapshot, profile *workspace.Facts) Topic {
	title, call, beCalled := inService("Private calls", profile.Service()), "call", "be called by"
	if profile.Service() == model.MCData {
		title, call, beCalled = "Messages", "send to", "receive from"
	}
	topic := Topic{Title: title}
	if !profile.Field(mark.MayCallPrivately).IsZero() {
		topic.Statements = append(topic.Statements, calling(s, profile, call))
	}
	if !profile.Field(mark.MayBeCalled).IsZero() {
		topic.Statements = append(topic.Statements, beingCalled(s, profile, beCalled))
	}
	for i := range topic.Statements {
		topic.Statements[i].Optional = s.LeadProfile(profile.Ref.ID) != profile
	}
	return topic
}

func calling(s *fleet.Snapshot, profile *workspace.Facts, verb string) Statement {
	st := Statement{Verdict: questions.Yes, Document: profile.Ref, Field: profile.Field(mark.Callable)}
	if permission := profile.Field(mark.MayCallPrivately); !profile.Rights(s.At).Has(permission) {
		return refused(st, "Cannot "+verb+" anybody.", lacking(profile, permission))
	}
	if decide(s, profile, questions.PrivateCall, anybody) != questions.No {
		st.Text = "Can " + verb + " anybody."
		return st
	}
	for _, id := range profile.Callable {
		verdict, obstacles := ask(s, profile, questions.PrivateCall, id)
		if verdict == questions.No {
			st.Obstacles = append(st.Obstacles, obstacles[0])
		} else {
			st.Links = append(st.Links, userLink(s, id))
		}
	}
	switch {
	case len(profile.Callable) == 0:
		return refused(st, "Cannot "+verb+" anybody.", emptyList(st))
	case st.Links == nil:
		return refused(st, "Cannot "+verb+" anybody.", st.Obstacles...)
	}
	st.Text = "Can " + verb + " " + count(len(st.Links), "user") + ":"
	return st
}

func beingCalled(s *fleet.Snapshot, profile *workspace.Facts, verb string) Statement {
	st := Statement{Verdict: questions.Yes, Document: profile.Ref, Field: profile.Field(mark.Callers)}
	rights := profile.Rights(s.At)
	switch permission := profile.Field(mark.MayBeCalled); {
	case !rights.Has(permission):
		return refused(st, "Cannot "+verb+" anybody.", lacking(profile, permission))
	case rights.Has(profile.Field(mark.MayBeCalledByAny)), st.Field.IsZero(), len(profile.Callers) == 0 && kinds.OpenWhenEmpty(st.Field):
		st.Text = "Can " + verb + " anybody."
	case len(profile.Callers) == 0:
		return refused(st, "Cannot "+verb+" anybody.", emptyList(st))
	default:
		st.Text = "Can " + verb + " " + count(len(profile.Callers), "user") + ":"
		for _, id := range profile.Callers {
			st.Links = append(st.Links, userLink(s, id))
		}
	}
	return st
}

func refused(st Statement, text string, obstacles ...Obstacle) Statement {
	st.Verdict = questions.No
	st.Text = text
	st.Obstacles = obstacles
	return st
}

func emptyList(st Statement) Obstacle {
	if st.Field.IsZero() {
		return Obstacle{Text: "The profile names nobody."}
	}
	return Obstacle{Text: "“" + st.Field.Row().Label + "” is empty.", Remedy: Remedy{Verb: "Choose…", Document: st.Document, Field: st.Field}}
}
