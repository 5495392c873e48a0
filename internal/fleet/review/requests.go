package review

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"mcadmin/internal/catalogue"
	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/basis"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/kinds"
	"mcadmin/internal/workspace"
)

// State is how a request stands.
type State string

// The states.
const (
	Open     State = "open"
	Accepted State = "accepted" // and the server does not have it yet
	Done     State = "done"     // accepted, and the server has it
	Declined State = "declined"
	Obsolete State = "no longer applies"
)

// Request is a supervisor's request with what has become of it. Its IDs are the present ones.
type Request struct {
	// Number counts the catalogue's requests in the order in which they were made.
	Number    int            `json:"number"`
	Wish      catalogue.Wish `json:"request"`
	Group     string         `json:"group"`
	GroupName string         `json:"groupName"`
	User      string         `json:"user"`
	UserName  string         `json:"userName"`
	Reason    string         `json:"reason"`
	catalogue.Signature
	State State `json:"state"`
	// Answers has each administrator's, and the latest, which counts, first.
	Answers  []catalogue.Answer `json:"answers"`
	OnServer bool               `json:"onServer"`
	// Detail says why it no longer applies, or what else there is to know.
	Detail string `json:"detail,omitempty"`

	id string
	// drafted says that this workspace's version of the group has it, and unloaded that it has no such group.
	drafted, unloaded bool
	discarded         bool // it was accepted here, and its draft is gone
}

// Describe says what is asked for.
func (r Request) Describe() string {
	switch r.Wish {
	case catalogue.WishRemove:
		return "Remove " + r.UserName + " from " + r.GroupName
	case catalogue.WishAdd:
		return "Add " + r.UserName + " to " + r.GroupName
	}
	return "Read a note on " + r.GroupName
}

// Outcome says what has become of the request.
func (r Request) Outcome() string {
	var sentences []string
	for _, a := range r.Answers {
		verb := "Declined"
		if a.Accepted {
			verb = "Accepted"
		}
		text := verb + " by " + a.Author + " on " + a.Time.Local().Format(time.DateOnly)
		if a.Reason != "" {
			text += ": " + strings.TrimSuffix(a.Reason, ".")
		}
		sentences = append(sentences, text+".")
	}
	if r.State == Open {
		sentences = append(sentences, "No answer yet.")
	}
	return strings.TrimSpace(strings.Join(append(sentences, r.Detail), " "))
}

// CanBeAccepted reports whether accepting would do something: also again, where the draft of an earlier acceptance is not here.
func (r Request) CanBeAccepted() bool {
	return !r.unloaded && (r.State == Open || r.State == Declined && !r.OnServer || r.State == Accepted && !r.drafted)
}

// Requests returns every request that has not been withdrawn, by number.
func Requests(ctx context.Context, w *workspace.Workspace) ([]Request, error) {
	return read(ctx, w, (*reader).requests)
}

func (r *reader) requests() []Request {
	answers := r.team.Answers()
	requests := []Request{}
	var users []string
	for i, made := range r.team.Requests() {
		if made.Withdrawn {
			continue
		}
		request := Request{Number: i + 1, Wish: made.Wish, Reason: made.Reason, Signature: made.Signature, id: made.ID}
		request.Answers = append([]catalogue.Answer{}, answers[made.ID]...)
		request.Time = request.Time.Local()
		request.Group = r.team.Since(made.Group, made.Time)
		request.User = r.team.Since(made.User, made.Time)
		requests = append(requests, request)
		users = append(users, request.User)
	}
	people := r.people(users)
	for i := range requests {
		requests[i].UserName = people.UserTitle(requests[i].User)
		r.settle(&requests[i], people)
	}
	return requests
}

func (r *reader) settle(request *Request, people *fleet.Snapshot) {
	group := r.record(request.Group)
	request.GroupName = group.Title()
	request.unloaded = group.State == workspace.Gone
	inWords := request.Wish == catalogue.WishNote
	if !request.unloaded && !inWords {
		wanted := request.Wish == catalogue.WishAdd
		request.OnServer = group.Server() != 0 && r.roster(group.Server()).Has(request.User) == wanted
		request.drafted = r.roster(cmp.Or(group.Head, basis.Version(group))).Has(request.User) == wanted
	}
	answered := len(request.Answers) > 0
	obstacle := r.obstacle(*request, group, people)
	switch {
	case answered && !request.Answers[0].Accepted:
		request.State = Declined
	case answered && inWords:
		request.State = Done
	case answered && request.OnServer:
		request.State = Done
		request.Detail = "The server has it."
	case obstacle != "":
		request.State = Obsolete
		request.Detail = obstacle
	case answered && request.drafted:
		request.State = Accepted
		request.Detail = "It is in a draft, and the server does not have it yet."
	case answered && !request.unloaded && r.isOwn(request.Answers[0]):
		request.State = Accepted
		request.Detail = "The server does not have it yet, and no draft here has it any more. Accept it again, or decline it."
		request.discarded = true
	case answered:
		request.State = Accepted
		request.Detail = "The server does not have it yet."
	default:
		request.State = Open
		if request.Wish == catalogue.WishAdd && people.LeadProfile(request.User) == nil {
			request.Detail = "No user here has this ID, so check its spelling."
		}
	}
	if request.unloaded && request.State != Obsolete {
		request.Detail = "The group is not loaded here; pull it."
	}
}

// isOwn reports whether an answer was given by this workspace's administrator.
func (r *reader) isOwn(answer catalogue.Answer) bool {
	settings, err := r.w.Settings(r.ctx)
	r.note(err)
	return !settings.ReadOnly() && answer.Author == settings.Author()
}

// obstacle says why a request no longer applies, or is empty.
func (r *reader) obstacle(request Request, group workspace.Record, people *fleet.Snapshot) string {
	// Where no server has the group, the workspace's own version is all there is.
	met := request.OnServer || request.drafted && group.Server() == 0 && len(request.Answers) == 0
	switch {
	case group.Head == 0 && (group.State != workspace.Gone || r.wasHere(group)):
		return "The group has been retired."
	case met && request.Wish == catalogue.WishAdd:
		return request.UserName + " is a member already."
	case met:
		return request.UserName + " is no longer a member."
	case request.Wish == catalogue.WishAdd && r.isRetired(request.User, people):
		return request.UserName + " has been retired."
	case request.Wish == catalogue.WishAdd && r.isGroup(request.User, people):
		return request.User + " is a group, and only users can be members."
	}
	return ""
}

func (r *reader) isGroup(id string, people *fleet.Snapshot) bool {
	return people.LeadProfile(id) == nil && r.record(id).Head != 0
}

func (r *reader) wasHere(record workspace.Record) bool {
	events, err := r.w.History(r.ctx, record.Ref, 1)
	r.note(err)
	return len(events) > 0
}

func (r *reader) isRetired(user string, people *fleet.Snapshot) bool {
	if slices.ContainsFunc(people.Documents(user), func(f *workspace.Facts) bool { return f.Head != 0 }) {
		return false
	}
	_, err := r.w.Resolve(r.ctx, fleet.ProfileRef(user, kinds.Services()[0])) // it also finds a profile that has only its history left
	return err == nil
}

// Accept makes the drafts that some requests ask for, and notes the answer.
func Accept(tx *workspace.Tx, requests []Request, reason string) error {
	for _, request := range requests {
		if !request.CanBeAccepted() {
			return request.refusal("accepted")
		}
		var err error
		switch request.Wish {
		case catalogue.WishRemove:
			err = editing.Leave(tx, []string{request.User}, []string{request.Group})
		case catalogue.WishAdd:
			err = editing.Join(tx, []string{request.User}, []string{request.Group})
		}
		if err != nil {
			return fmt.Errorf("request %d: %w", request.Number, err)
		}
	}
	return answer(tx, requests, true, reason)
}

// Decline notes that some requests will not be met.
func Decline(tx *workspace.Tx, requests []Request, reason string) error {
	for _, request := range requests {
		if request.State == Done || request.State == Accepted && request.drafted {
			return request.refusal("declined")
		}
	}
	return answer(tx, requests, false, reason)
}

func (r Request) refusal(what string) error {
	if r.State == Obsolete {
		return fmt.Errorf("request %d no longer applies: %s", r.Number, r.Detail)
	}
	return fmt.Errorf("request %d cannot be %s: %s", r.Number, what, r.Outcome())
}

func answer(tx *workspace.Tx, requests []Request, accepted bool, reason string) error {
	return tx.Team(func(team *catalogue.Catalogue) error {
		for _, request := range requests {
			a := catalogue.Answer{Request: request.id, Accepted: accepted, Signature: team.Sign(), Reason: strings.TrimSpace(reason)}
			if len(request.Answers) > 0 && !a.Time.After(request.Answers[0].Time) { // a colleague's clock may run ahead
				a.Time = request.Answers[0].Time.Add(time.Millisecond)
			}
			team.AddAnswer(a)
		}
		return nil
	})
}

// Answering names the action that answers some requests, for the history.
func Answering(verb string, requests []Request) string {
	if len(requests) == 1 {
		return verb + " the request: " + requests[0].Describe()
	}
	return fmt.Sprintf("%s %d requests", verb, len(requests))
}
