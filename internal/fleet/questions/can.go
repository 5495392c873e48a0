package questions

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"mcadmin/internal/fleet"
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

// Action is something that a user may try.
type Action struct {
	Name, Label string
	Target      model.Target // what it is done to, or ""

	examine func(*inquiry)
}

// MergeAction is the name of the action that takes two calls' participants.
const MergeAction = "merge-adhoc"

// Actions returns what can be asked about.
func Actions() []Action {
	onGroup := func(own, granted string) func(*inquiry) { return func(q *inquiry) { q.onGroup(own, granted) } }
	return []Action{
		{"private-call", "Make a private call to", model.TargetUser, (*inquiry).privateCall},
		{"group-call", "Start a call on", model.TargetGroup, onGroup("", "allow-initiate-conference")},
		{"emergency-call", "Make an emergency call on", model.TargetGroup, onGroup("allow-emergency-group-call", fleet.TargetNeeds[0])},
		{"imminent-peril-call", "Make an imminent peril call on", model.TargetGroup, onGroup("allow-imminent-peril-call", fleet.TargetNeeds[1])},
		{"alert", "Send an emergency alert to", model.TargetGroup, onGroup("allow-activate-emergency-alert", fleet.TargetNeeds[2])},
		{"activate-alias", "Activate the alias", model.TargetAlias, func(q *inquiry) { q.alias(false) }},
		{"take-over-alias", "Take over the alias", model.TargetAlias, func(q *inquiry) { q.alias(true) }},
		{"start-adhoc", "Start an ad hoc call", "", func(q *inquiry) { q.adHoc("allow-adhoc-group-call") }},
		{"join-adhoc", "Join an ad hoc call", "", func(q *inquiry) { q.adHoc("allow-adhoc-group-call-participation") }},
		{MergeAction, "Merge two ad hoc calls", "", (*inquiry).merge},
	}
}

// Question asks whether a user can do something.
type Question struct {
	User   model.Ref // with AnyIndex, the profile that is used after signing in
	Action string
	Target string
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
	Verdict Verdict  `json:"verdict"`
	Reasons []Reason `json:"reasons"`
	// Messages are those that follow a request to merge.
	Messages []Message `json:"messages,omitempty"`
}

// party is a document that has a say. It has no content if it is not loaded.
type party struct {
	ref   model.Ref
	title string
	doc   *model.Document
}

type inquiry struct {
	Question
	Answer
	ctx  context.Context
	w    *workspace.Workspace
	user party
	err  error
}

// Can answers a question from the drafts as they are now.
func Can(ctx context.Context, w *workspace.Workspace, question Question) (Answer, error) {
	actions := Actions()
	at := slices.IndexFunc(actions, func(a Action) bool { return a.Name == question.Action })
	switch {
	case at < 0:
		names := make([]string, len(actions))
		for i, action := range actions {
			names[i] = action.Name
		}
		return Answer{}, fmt.Errorf("there is no action %q; there are %s", question.Action, strings.Join(names, ", "))
	case actions[at].Target != "" && question.Target == "":
		return Answer{}, fmt.Errorf("%s needs the ID of the %s", question.Action, actions[at].Target)
	case question.Action == MergeAction && (len(question.From) == 0 || len(question.Into) == 0):
		return Answer{}, errors.New("a merge needs the participants of both calls")
	}
	q := &inquiry{Question: question, Answer: Answer{Verdict: Yes}, ctx: ctx, w: w}
	q.user = q.profile(question.User)
	if q.user.doc != nil {
		q.enabled(q.user)
		actions[at].examine(q)
	}
	return q.Answer, q.err
}

func (q *inquiry) note(verdict Verdict, p party, field model.Field, text string) {
	q.Reasons = append(q.Reasons, Reason{verdict, text, p.ref, field})
	if verdict != Yes && q.Verdict != No {
		q.Verdict = verdict
	}
}

// require notes a condition. In the sentence, {this|that} gives the words for when it holds and when it does not.
func (q *inquiry) require(holds bool, p party, field model.Field, sentence string, args ...string) {
	before, rest, _ := strings.Cut(sentence, "{")
	choice, after, _ := strings.Cut(rest, "}")
	yes, no, _ := strings.Cut(choice, "|")
	verdict := Yes
	if !holds {
		verdict, yes = No, no
	}
	parts := strings.Split(before+yes+after, "%s")
	for i, arg := range args {
		parts[i] += arg
	}
	q.note(verdict, p, field, strings.Join(parts, ""))
}

func (q *inquiry) load(ref model.Ref, what string) party {
	record, recordErr := q.w.Record(q.ctx, ref)
	doc, err := fleet.DocumentIfHeld(q.ctx, q.w, ref)
	p := party{ref, record.Title(), doc}
	q.err = cmp.Or(q.err, recordErr, err)
	if doc == nil {
		q.note(Unknown, p, model.Field{}, what+" is not loaded.")
	}
	return p
}

func (q *inquiry) profile(ref model.Ref) party {
	if ref.Index == model.AnyIndex {
		profiles, err := q.w.Facts(q.ctx, fleet.WithIDs(model.KindProfile, []string{ref.ID}))
		q.err = cmp.Or(q.err, err)
		if len(profiles) > 0 {
			ref = fleet.UsualProfile(profiles).Ref
		}
	}
	return q.load(ref, "The profile of "+ref.ID)
}

func (q *inquiry) other(id string) party {
	return q.profile(model.Ref{Kind: model.KindProfile, ID: id, Index: model.AnyIndex})
}

func (q *inquiry) enabled(p party) {
	f := fleet.ProfileField("Status")
	q.require(p.doc.Get(f).Text != "false", p, f, "The profile of %s is {enabled|disabled}.", p.title)
}

func (q *inquiry) permitted(p party, name string) {
	f := fleet.PermissionOf(model.KindProfile, name)
	q.require(p.doc.Get(f).Bool(), p, f, "%s {has|lacks} the permission “%s”.", p.title, f.Row().Label)
}

// anybodyOrListed notes whether a permission opens a list to everybody, or else whether the other party is on it.
func (q *inquiry) anybodyOrListed(p party, permission, list string, other party) {
	if f := fleet.PermissionOf(model.KindProfile, permission); p.doc.Get(f).Bool() {
		q.permitted(p, permission)
		return
	}
	f := fleet.ProfileField(list)
	q.require(p.doc.Has(f.Item(other.ref.ID)), p, f, "%s {is|is not} among the “%s” of %s.", other.title, f.Row().Label, p.title)
}

func (q *inquiry) privateCall() {
	q.permitted(q.user, "allow-private-call")
	callee := q.other(q.Target)
	q.anybodyOrListed(q.user, "allow-private-call-to-any-user", "Common/PrivateCall/PrivateCallList/PrivateCallURI", callee)
	if callee.doc == nil {
		return
	}
	q.enabled(callee)
	q.permitted(callee, "allow-private-call-participation")
	// Without a list of callers, as before Release 16, nothing limits who may call.
	if callers := "OnNetwork/anyExt/IncomingPrivateCallList/PrivateCallURI"; callee.doc.Has(fleet.ProfileField(callers).Parent()) {
		q.anybodyOrListed(callee, "allow-to-receive-private-call-from-any-user", callers, q.user)
	}
}

func (q *inquiry) onGroup(own, granted string) {
	if own != "" {
		q.permitted(q.user, own)
	}
	group, list := q.load(fleet.GroupRef(q.Target), "The group "+q.Target), fleet.ProfileField(fleet.PathGroups)
	q.require(q.user.doc.Has(list.Item(q.Target)), q.user, list, "The profile {lists|does not list} %s.", group.title)
	if group.doc == nil {
		return
	}
	disabled, template, members := fleet.GroupField("list-service/on-network-disabled"), fleet.GroupField("list-service/preconfigured-group-use-only"), fleet.GroupField(fleet.PathMembers)
	q.require(!group.doc.Has(disabled) || !group.doc.Get(disabled).Bool(), group, disabled, "%s is {enabled|disabled}.", group.title)
	if group.doc.Get(template).Bool() {
		q.note(No, group, template, group.title+" is only a template for regrouping.")
	}
	if !group.doc.Serves(model.MCPTT) {
		q.note(No, group, fleet.GroupField("list-service/supported-services"), group.title+" does not serve push-to-talk.")
	}
	if !group.doc.Has(members.Parent()) {
		q.note(Unknown, group, members, "The server did not give the members of "+group.title+".")
		return
	}
	member := group.doc.Has(members.Item(q.user.ref.ID))
	q.require(member, group, members, "%s {is|is not} a member of %s.", q.user.title, group.title)
	if f := members.Item(q.user.ref.ID).At("on-network-recvonly"); member && granted != fleet.TargetNeeds[2] && group.doc.Get(f).Bool() {
		q.note(No, group, f, q.user.title+" may only listen on "+group.title+".")
	}
	f := fleet.PermissionOf(model.KindGroup, granted)
	grant := group.doc.Grant(f, model.Subject{ID: q.user.ref.ID, Member: member})
	q.require(grant.Bool(), group, append(grant.By, f)[0], "The rules of %s {give|do not give} %s “%s”.", group.title, q.user.title, f.Row().Label)
}

func (q *inquiry) alias(takeOver bool) {
	list := fleet.ProfileField(fleet.PathAliases)
	q.require(q.user.doc.Has(list.Item(q.Target)), q.user, list, "The profile {lists|does not list} the alias %s.", q.Target)
	if takeOver {
		q.permitted(q.user, "allow-takeover-functional-alias-other-user")
	}
	system := q.load(fleet.ServiceRef, "The service configuration")
	if system.doc == nil {
		return
	}
	entry := fleet.ServiceField(fleet.PathCatalogue).Item(q.Target)
	q.require(system.doc.Has(entry), system, entry.List(), "The alias {is|is not} in the system's catalogue.")
	if !system.doc.Has(entry) {
		return
	}
	users := entry.At("mcptt-user-list/entry")
	q.require(system.doc.Has(users.Item(q.user.ref.ID)), system, users, "The catalogue {lists|does not list} %s among its users.", q.user.title)
	if f := entry.At("allow-takeover"); takeOver {
		q.require(system.doc.Get(f).Bool(), system, f, "The catalogue {lets|does not let} the alias be taken over.")
	}
}

func (q *inquiry) adHoc(permission string) party {
	q.permitted(q.user, permission)
	system := q.load(fleet.ServiceRef, "The service configuration")
	if system.doc != nil {
		q.require(fleet.AdHocAvailable(system.doc), system, fleet.ServiceField(fleet.PathAdHoc+"/allow-adhoc-group-call-support"), "The system has ad hoc calls switched {on|off}.")
	}
	return system
}

// merge follows TS 23.379 clause 10.19.3.1.z.
func (q *inquiry) merge() {
	system, me := q.adHoc("allow-merge-adhoc-group-calls"), q.user.ref.ID
	q.require(slices.Contains(q.From, me) && slices.Contains(q.Into, me), q.user, model.Field{}, "%s {takes|does not take} part in both calls.", q.user.title)
	var everybody []string
	for _, id := range slices.Concat(q.Into, q.From) {
		if slices.Contains(everybody, id) {
			continue
		}
		p := q.user
		everybody = append(everybody, id)
		if id != me {
			p = q.other(id)
		}
		if p.doc == nil {
			continue
		}
		q.permitted(p, "allow-adhoc-group-call-participation")
		if id != me && p.doc.Get(fleet.ProfileField("Status")).Text == "false" {
			q.enabled(p)
		}
	}
	if f := fleet.ServiceField(fleet.PathAdHoc + "/max-no-participants"); system.doc != nil && system.doc.Has(f) {
		limit, _ := strconv.Atoi(system.doc.Get(f).Text)
		q.require(len(everybody) <= limit, system, f, "The merged call has %s participants, which is {within|over} the limit of %s.", strconv.Itoa(len(everybody)), strconv.Itoa(limit))
	}
	q.Messages = mergeMessages(me, q.From, q.Into, everybody, q.Verdict != No)
}
