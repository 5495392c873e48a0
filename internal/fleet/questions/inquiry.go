package questions

import (
	"slices"
	"strings"

	"mcadmin/internal/fleet"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// inquiry is one question being answered in one service.
type inquiry struct {
	question Question
	action   Action
	answer   Answer
	explains bool // reasons are wanted
	fleet    *fleet.Snapshot
	user     *workspace.Facts
}

func inquire(s *fleet.Snapshot, question Question, action Action, service model.Service, explains bool) Answer {
	q := &inquiry{question: question, action: action, answer: Answer{Verdict: Yes, Service: service}, explains: explains, fleet: s}
	q.user = q.profile(question.User)
	if q.user == nil {
		return q.answer
	}
	q.enabled(q.user)
	if action.needs != "" && q.user.Field(action.needs).IsZero() {
		q.note(No, q.user.Ref, model.Field{}, "The %s service has no such thing.", fleet.ServiceName(service))
		return q.answer
	}
	q.permitted(q.user, action.needs)
	q.fixedTarget()
	action.examine(q)
	return q.answer
}

func (q *inquiry) service() model.Service { return q.answer.Service }

// note adds a reason. Each %s in the sentence takes the next argument.
func (q *inquiry) note(verdict Verdict, in model.Ref, field model.Field, sentence string, args ...string) {
	if verdict != Yes && q.answer.Verdict != No {
		q.answer.Verdict = verdict
	}
	if !q.explains {
		return
	}
	parts := strings.Split(sentence, "%s")
	for i, arg := range args {
		parts[i] += arg
	}
	q.answer.Reasons = append(q.answer.Reasons, Reason{verdict, strings.Join(parts, ""), in, field})
}

// require notes a condition. In the sentence, {this|that} gives the words for when it holds and when it does not.
func (q *inquiry) require(holds bool, in *workspace.Facts, field model.Field, sentence string, args ...string) {
	if holds && !q.explains {
		return
	}
	before, rest, _ := strings.Cut(sentence, "{")
	choice, after, _ := strings.Cut(rest, "}")
	yes, no, _ := strings.Cut(choice, "|")
	if holds {
		q.note(Yes, in.Ref, field, before+yes+after, args...)
	} else {
		q.note(No, in.Ref, field, before+no+after, args...)
	}
}

// readable returns a document that can have its say. For one that cannot, it notes why and returns nil.
func (q *inquiry) readable(f *workspace.Facts, ref model.Ref) *workspace.Facts {
	what := "The " + kinds.Of(ref.Kind).Noun
	switch {
	case f != nil && !f.Opaque:
		return f
	case ref.Kind == fleet.GroupKind():
		what += " " + ref.ID
	case ref.ID != "":
		what += " of " + ref.ID
	}
	if f == nil {
		q.note(Unknown, ref, model.Field{}, "%s is not loaded.", what)
	} else {
		q.note(Unknown, f.Ref, model.Field{}, "%s cannot be read as one.", what)
	}
	return nil
}

// profile returns a person's profile in the service: the one that is named, or else the usual one.
func (q *inquiry) profile(named model.Ref) *workspace.Facts {
	ref := fleet.ProfileRef(named.ID, q.service())
	profiles := q.fleet.Profiles(named.ID, q.service())
	if named.Kind == ref.Kind && named.Index != model.AnyIndex {
		ref.Index = named.Index
		profiles = slices.DeleteFunc(profiles, func(p *workspace.Facts) bool { return p.Ref.Index != named.Index })
	}
	return q.readable(fleet.UsualProfile(profiles), ref)
}

func (q *inquiry) other(id string) *workspace.Facts {
	return q.profile(fleet.ProfileRef(id, q.service()))
}

func (q *inquiry) system() *fleet.System {
	system := q.fleet.System(q.service())
	if system == nil {
		q.readable(nil, fleet.SystemRef(q.service()))
	}
	return system
}

func (q *inquiry) enabled(p *workspace.Facts) {
	q.require(!p.Disabled, p, p.Field(mark.Enabled), "The profile of %s is {enabled|disabled}.", p.Title())
}

// permitted requires a permission of a profile, if its service has one with the mark.
func (q *inquiry) permitted(p *workspace.Facts, permission mark.Mark) {
	if f := p.Field(permission); permission != "" && !f.IsZero() {
		q.require(p.Rights(q.fleet.At).Has(f), p, f, "%s {has|lacks} the permission “%s”.", p.Title(), f.Row().Label)
	}
}

// fixedTarget notes where the radio sends an emergency to the profile's target, whatever the user has chosen.
func (q *inquiry) fixedTarget() {
	target := q.user.Target(q.action.Emergency)
	if !target.Fixed {
		return
	}
	field := kinds.In(q.user.Field(target.Mark), mark.TargetID)
	switch {
	case target.ID == "":
		q.note(No, q.user.Ref, field, "The profile fixes the target but names none, so this reaches nobody.")
	case q.action.Target == model.TargetGroup:
		q.require(sipid.Same(target.ID, q.question.Target), q.user, field,
			"The profile always sends this to %s{|, whichever group is selected}.", titled(q.fleet.GroupTitle(target.ID), target.ID))
	default:
		q.require(sipid.Contains(q.fleet.Person(q.question.Target), target.ID), q.user, field,
			"The profile always sends this to %s{|, whomever the user picks}.", titled(q.fleet.UserTitle(target.ID), target.ID))
	}
}

// titled names something by its title and, if that is another text, by its ID.
func titled(title, id string) string {
	if sipid.Same(title, id) {
		return id
	}
	return title + " (" + id + ")"
}
