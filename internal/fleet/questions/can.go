package questions

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"mcadmin/internal/fleet"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// Verdict is the answer to a question.
type Verdict string

// The verdicts. Unknown means that a document which decides is not loaded.
const (
	Yes     Verdict = "yes"
	No      Verdict = "no"
	Unknown Verdict = "unknown"
)

// The names of the actions.
const (
	PrivateCall          = "private-call"
	EmergencyPrivateCall = "emergency-private-call"
	GroupCall            = "group-call"
	VideoCall            = "video-call"
	SendData             = "send-data"
	EmergencyCall        = "emergency-call"
	PerilCall            = "imminent-peril-call"
	Alert                = "alert"
	PrivateAlert         = "private-alert"
	ActivateAlias        = "activate-alias"
	TakeOverAlias        = "take-over-alias"
	StartAdHoc           = "start-adhoc"
	JoinAdHoc            = "join-adhoc"
	MergeAction          = "merge-adhoc" // takes two calls' participants
	Locate               = "locate"
)

// Action is something that a user may try.
type Action struct {
	Name, Label string
	Target      model.Target // what it is done to, or ""
	// Emergency is the target in the profile that the action goes to, or "".
	Emergency mark.Mark

	service model.Service // the only one that has it, or ""
	needs   mark.Mark     // the permission that the user's profile must give, or ""
	examine func(*inquiry)
}

// Needs returns the permission that the user's profile must give, or "".
func (a Action) Needs() mark.Mark { return a.needs }

// Actions returns what can be asked about.
func Actions() []Action { return slices.Clone(actions) }

var actions = []Action{
	{PrivateCall, "Make a private call to", model.TargetUser, "", "", mark.MayCallPrivately, (*inquiry).privateCall},
	{GroupCall, "Start a call on", model.TargetGroup, "", "", "", (*inquiry).onGroup},
	{EmergencyCall, "Make an emergency call on", model.TargetGroup, mark.EmergencyGroupTarget, "", mark.MayCallEmergency, (*inquiry).onGroup},
	{PerilCall, "Make an imminent peril call on", model.TargetGroup, mark.PerilTarget, "", mark.MayCallPeril, (*inquiry).onGroup},
	{Alert, "Send an emergency alert to", model.TargetGroup, mark.GroupAlertTarget, "", mark.MayAlert, (*inquiry).onGroup},
	{EmergencyPrivateCall, "Make an emergency private call to", model.TargetUser, mark.EmergencyPrivateTarget, "", mark.MayCallPrivateEmergency,
		(*inquiry).privateCall},
	{PrivateAlert, "Send a private emergency alert to", model.TargetUser, mark.PrivateAlertTarget, "", mark.MayAlert, (*inquiry).privateAlert},
	{VideoCall, "Start a video call on", model.TargetGroup, "", model.MCVideo, "", (*inquiry).onGroup},
	{SendData, "Send data to", model.TargetGroup, "", model.MCData, "", (*inquiry).onGroup},
	{Locate, "Ask for the location of", model.TargetUser, "", "", "", (*inquiry).locate},
	{ActivateAlias, "Activate the alias", model.TargetAlias, "", "", "", (*inquiry).alias},
	{TakeOverAlias, "Take over the alias", model.TargetAlias, "", "", mark.MayTakeOverAlias, (*inquiry).alias},
	{StartAdHoc, "Start an ad hoc call", "", "", "", mark.MayStartAdHoc, (*inquiry).adHoc},
	{JoinAdHoc, "Join an ad hoc call", "", "", "", mark.MayJoinAdHoc, (*inquiry).adHoc},
	{MergeAction, "Merge two ad hoc calls", "", "", "", mark.MayMergeAdHoc, (*inquiry).merge},
}

// Question asks whether a user can do something.
type Question struct {
	// User is the person. With an index it is that profile, and so that service; otherwise the one that is used after signing in.
	User model.Ref
	// Service may be empty for the first that fits: one in which the person has a profile, and that the group serves.
	Service model.Service
	Action  string
	Target  string
	// From and Into are the participants of the call that ends and of the one that goes on.
	From, Into []string
}

// Reason is one link in the chain, with the field that decides it.
type Reason struct {
	Verdict  Verdict     `json:"verdict"`
	Text     string      `json:"text"`
	Document model.Ref   `json:"document"`
	Field    model.Field `json:"field"`
}

// Answer is a verdict with all its reasons.
type Answer struct {
	Verdict Verdict       `json:"verdict"`
	Service model.Service `json:"service"`
	Reasons []Reason      `json:"reasons"`
	// Elsewhere holds the verdicts in the other services that fit a question which names none.
	Elsewhere map[model.Service]Verdict `json:"otherServices,omitempty"`
	// Messages are those that follow a request to merge.
	Messages []Message `json:"messages,omitempty"`
}

// OtherServices puts the verdicts in the other services in a sentence, which is empty where there are none.
func (a Answer) OtherServices() string {
	var parts []string
	for _, service := range kinds.Services() {
		if verdict, asked := a.Elsewhere[service]; asked {
			parts = append(parts, fmt.Sprintf("%s: %s", fleet.ServiceName(service), verdict))
		}
	}
	if parts == nil {
		return ""
	}
	return fmt.Sprintf("That is for %s. For %s.", fleet.ServiceName(a.Service), strings.Join(parts, "; for "))
}

// Can answers a question from the drafts as they are now.
func Can(ctx context.Context, w *workspace.Workspace, question Question) (Answer, error) {
	s, err := fleet.LoadSnapshot(ctx, w, fleet.GroupsWithIDs([]string{question.Target}))
	if err == nil {
		err = s.LoadPeople([]string{question.User.ID, question.Target}, question.From, question.Into)
	}
	if err == nil {
		err = s.LoadTargets(question.User.ID)
	}
	if err != nil {
		return Answer{}, err
	}
	answer, err := Ask(s, question)
	for i := 0; err == nil && i < len(answer.Reasons); i++ {
		err = pointAtRule(ctx, w, s, question.User.ID, &answer.Reasons[i])
	}
	return answer, err
}

// pointAtRule leads a reason about a group's permission to the rule that decides it for the user.
func pointAtRule(ctx context.Context, w *workspace.Workspace, s *fleet.Snapshot, user string, reason *Reason) error {
	if reason.Field.IsZero() || !reason.Field.InForce() || reason.Document.Kind != fleet.GroupKind() {
		return nil
	}
	seat := s.SeatOf(s.Group(reason.Document.ID), user)
	group, err := fleet.DocumentIfHeld(ctx, w, reason.Document)
	if group != nil && seat.Taken() {
		reason.Field = append(group.GrantAt(reason.Field, model.Subject{ID: seat.ID(), Member: true}, s.At).By, reason.Field)[0]
	}
	return err
}

// Ask answers a question from a snapshot, at its time. What the snapshot lacks counts as not loaded.
func Ask(s *fleet.Snapshot, question Question) (Answer, error) {
	action, err := question.action()
	if err != nil {
		return Answer{}, err
	}
	if action.service != "" && question.Service != "" && question.Service != action.service {
		return Answer{}, fmt.Errorf("%s is for %s alone, and not for %s",
			action.Name, fleet.ServiceName(action.service), fleet.ServiceName(question.Service))
	}
	services := question.services(s, action)
	answer := inquire(s, question, action, services[0], true)
	for _, service := range services[1:] {
		if answer.Elsewhere == nil {
			answer.Elsewhere = map[model.Service]Verdict{}
		}
		answer.Elsewhere[service] = inquire(s, question, action, service, false).Verdict
	}
	return answer, nil
}

// Decide gives the verdict of Ask without composing its reasons, and so suits a whole fleet. A faulty question gets No.
func Decide(s *fleet.Snapshot, question Question) Verdict {
	action, err := question.action()
	if err != nil {
		return No
	}
	return inquire(s, question, action, question.services(s, action)[0], false).Verdict
}

func (q Question) action() (Action, error) {
	at := slices.IndexFunc(actions, func(a Action) bool { return a.Name == q.Action })
	switch {
	case at < 0:
		names := make([]string, len(actions))
		for i, action := range actions {
			names[i] = action.Name
		}
		return Action{}, fmt.Errorf("there is no action %q; there are %s", q.Action, strings.Join(names, ", "))
	case actions[at].Target != "" && q.Target == "":
		return Action{}, fmt.Errorf("%s needs the ID of the %s", q.Action, actions[at].Target)
	case q.Action == MergeAction && (len(q.From) == 0 || len(q.Into) == 0):
		return Action{}, errors.New("a merge needs the participants of both calls")
	}
	return actions[at], nil
}

// services returns those in which the question is asked. There is always one.
func (q Question) services(s *fleet.Snapshot, action Action) []model.Service {
	named := cmp.Or(action.service, q.Service)
	if named == "" && q.User.Index != model.AnyIndex {
		named = kinds.Of(q.User.Kind).Service
	}
	if named != "" {
		return []model.Service{named}
	}
	fitting := kinds.Services()
	narrow := func(fits func(model.Service) bool) {
		if slices.ContainsFunc(fitting, fits) {
			fitting = slices.DeleteFunc(fitting, func(service model.Service) bool { return !fits(service) })
		} else {
			fitting = fitting[:1]
		}
	}
	narrow(func(service model.Service) bool {
		return action.needs == "" || !kinds.Field(fleet.ProfileKind(service), action.needs).IsZero()
	})
	if group := s.Group(q.Target); group != nil && action.Target == model.TargetGroup {
		narrow(group.Serves)
	}
	narrow(func(service model.Service) bool { return s.Profiles(q.User.ID, service) != nil })
	if action.Name == Locate { // one document answers for all services
		return fitting[:1]
	}
	return fitting
}
