// Package overview says what works for a user, a group or the whole fleet, and what to do about the rest.
// Every verdict comes from package questions, so that it agrees with `can`.
package overview

import (
	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/questions"
	"mcadmin/internal/kinds"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// Link leads to a user or a group.
type Link struct {
	ID    string
	Name  string // the ID, for one without a name
	Group bool
}

// Topic gathers the statements on one subject, such as the emergency button.
type Topic struct {
	Title      string
	Statements []Statement
}

// Statement says that one thing works, or that it does not.
type Statement struct {
	Verdict questions.Verdict
	// Optional says that many do without it, so that a No is no fault.
	Optional bool
	// Sensitive says that it gives power over other people, so that a Yes deserves a second look.
	Sensitive bool
	// Text is a sentence, which the links complete if there are any.
	Text  string
	Links []Link
	// Field, in Document, is the setting that the statement is about. It may be zero.
	Document  model.Ref
	Field     model.Field
	Obstacles []Obstacle
}

// Obstacle is one reason why something does not work.
type Obstacle struct {
	Text   string
	Cause  Cause
	User   Link // whom it bars, in the overview of a group
	Remedy Remedy
}

// Cause is a kind of obstacle.
type Cause int

// The causes.
const (
	OtherCause Cause = iota
	NotLoaded
	Disabled      // the user's own profile is
	OtherDisabled // the profile of whom they want to reach is
	NotPermitted
	NotListed // the profile lacks the group
	NotAMember
	ListensOnly
	BarredByRules
	GroupUnusable // for everybody
	NoTarget
	NoGroups
)

// Remedy is the way past an obstacle: an edit if there is a plain one, else documents to pull, else a field to look at.
type Remedy struct {
	Verb     string // of its button; empty where there is no remedy
	What     string // the edit, as the history names it
	Change   func(*workspace.Tx) error
	Pull     []model.Ref
	Document model.Ref
	Field    model.Field
}

func userLink(s *fleet.Snapshot, id string) Link { return Link{ID: id, Name: s.UserTitle(id)} }

func groupLink(s *fleet.Snapshot, id string) Link {
	return Link{ID: id, Name: s.GroupTitle(id), Group: true}
}

// ask returns the verdict on a profile's action, with what stands in its way.
func ask(s *fleet.Snapshot, profile *workspace.Facts, action, target string) (questions.Verdict, []Obstacle) {
	answer, err := questions.Ask(s, questions.Question{User: profile.Ref, Action: action, Target: target})
	if err != nil {
		return questions.No, []Obstacle{{Text: err.Error()}}
	}
	var obstacles []Obstacle
	for _, reason := range answer.Reasons {
		if reason.Verdict != questions.Yes {
			obstacles = append(obstacles, obstacleOf(s, profile, target, reason))
		}
	}
	return answer.Verdict, obstacles
}

func decide(s *fleet.Snapshot, profile *workspace.Facts, action, target string) questions.Verdict {
	return questions.Decide(s, questions.Question{User: profile.Ref, Action: action, Target: target})
}

// better returns the verdict on something for which either of two ways will do.
func better(a, b questions.Verdict) questions.Verdict {
	switch {
	case a == questions.Yes || b == questions.Yes:
		return questions.Yes
	case a == questions.Unknown || b == questions.Unknown:
		return questions.Unknown
	}
	return questions.No
}

func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return message.NewPrinter(language.English).Sprintf("%d %s", n, noun)
}

// inService adds a service's name to a title, unless it is push-to-talk.
func inService(title string, service model.Service) string {
	if service == kinds.Services()[0] {
		return title
	}
	return title + ", " + fleet.ServiceName(service)
}
