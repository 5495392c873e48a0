// Package review is the supervisor's work: signing groups off as the server has them, and asking administrators for changes.
package review

import (
	"context"
	"slices"
	"strings"
	"time"

	"mcadmin/internal/catalogue"
	"mcadmin/internal/fleet/basis"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
)

// Status says whether a group is as a supervisor last saw it.
type Status string

// The statuses.
const (
	NotReviewed Status = "not reviewed"
	Reviewed    Status = "reviewed"
	Lapsed      Status = "lapsed"
	Requested   Status = "changes requested" // and the server does not have them yet
)

// ValidFor is how long after its sign-off a group is due again.
const ValidFor = 90 * 24 * time.Hour

// Group is a group with how its review stands.
type Group struct {
	workspace.Entry
	Status Status            `json:"status"`
	Review catalogue.SignOff `json:"review,omitzero"` // the latest
	// Due says that it waits for a supervisor.
	Due bool `json:"due"`
	// Log has every sign-off, the latest first.
	Log []catalogue.SignOff `json:"log"`
	// Changes are those since the latest.
	Changes  []Change  `json:"changes,omitempty"`
	Requests []Request `json:"-"`

	record workspace.Record
}

// Groups returns the groups that a filter selects, by name.
func Groups(ctx context.Context, w *workspace.Workspace, filter workspace.Filter) ([]Group, error) {
	return read(ctx, w, func(r *reader) []Group { return r.groups(filter) })
}

func (r *reader) groups(filter workspace.Filter) []Group {
	filter.Category = workspace.Groups
	records, err := r.w.Records(r.ctx, filter)
	r.note(err)
	logs, requests := r.logs(), map[string][]Request{}
	for _, request := range r.requests() {
		requests[sipid.Key(request.Group)] = append(requests[sipid.Key(request.Group)], request)
	}
	groups := []Group{}
	for _, record := range records {
		if !sipid.Same(r.team.Current(record.Ref.ID), record.Ref.ID) { // a draft gives it another ID, under which it is listed
			continue
		}
		key := sipid.Key(record.Ref.ID)
		g := Group{Entry: record.Entry, Log: append([]catalogue.SignOff{}, logs[key]...), Requests: requests[key], record: record}
		if shown := basis.Version(record); shown != record.Head {
			g.Size = len(r.roster(shown))
		}
		r.judge(&g)
		groups = append(groups, g)
	}
	return groups
}

func (r *reader) judge(g *Group) {
	g.Status = NotReviewed
	if at := slices.IndexFunc(g.Log, func(s catalogue.SignOff) bool { return !s.Withdrawn }); at >= 0 {
		g.Review = g.Log[at]
		g.Status = Reviewed
		var lapsed bool
		if g.Changes, lapsed = r.changesSince(g.Review, g.record, r.coverageOf(basis.Version(g.record))); lapsed {
			g.Status = Lapsed
		}
	}
	// A request is no sign-off, so it leaves a group due.
	g.Due = g.Status != Reviewed || r.now.Sub(g.Review.Time) > ValidFor
	if g.Status != Lapsed && slices.ContainsFunc(g.Requests, g.waitsFor) {
		g.Status = Requested
	}
}

// waitsFor reports whether a request is outstanding. One that was accepted is settled once a later sign-off has seen what came of it.
func (g Group) waitsFor(request Request) bool {
	return request.State == Open || request.State == Accepted && request.Answers[0].Time.After(g.Review.Time)
}

// Describe says who signed the group off and when.
func (g Group) Describe() string {
	text := "Not reviewed yet"
	if !g.Review.Time.IsZero() {
		text = "Reviewed by " + g.Review.Author + " on " + g.Review.Time.Format(time.DateOnly)
	}
	switch {
	case g.Status == Lapsed && g.Changes != nil && !slices.ContainsFunc(g.Changes, Change.isMovement):
		text += ", but the rights have changed since"
	case g.Status == Lapsed:
		text += ", but the membership has changed since"
	case g.Status == Requested:
		text += "; a change has been asked for"
	case g.Status == Reviewed && g.Due:
		text += ", and due again"
	}
	return strings.TrimSpace(text + ". " + g.Review.Note)
}

// Attention is what waits for somebody.
type Attention struct {
	// Open are the requests that no administrator has answered, and those whose accepted drafts have been discarded here.
	Open []Request
	// Answered are this author's own requests with an answer that they have not seen.
	Answered []Request
	// Due are the groups that were signed off once, and need it again. For a supervisor, those never signed off are due too.
	Due []Group
	// Noted are the groups whose latest sign-off is recent, and has a note that is no request.
	Noted []Group
}

// recent is how long a sign-off's note is brought to administrators.
const recent = 14 * 24 * time.Hour

// Waiting returns what waits for somebody. Outside read-only mode it reads only the groups that have been signed off.
func Waiting(ctx context.Context, w *workspace.Workspace) (Attention, error) {
	settings, err := w.Settings(ctx)
	if err != nil {
		return Attention{}, err
	}
	supervisor := settings.ReadOnly()
	return read(ctx, w, func(r *reader) (a Attention) {
		requests := r.requests()
		a.Answered, err = unread(ctx, w, settings.Author(), requests)
		r.note(err)
		a.Open = slices.DeleteFunc(requests, func(request Request) bool { return request.State != Open && !request.discarded })
		ids := []string{}
		for key := range r.logs() {
			ids = append(ids, key)
		}
		if supervisor {
			ids = nil
		}
		for _, g := range r.groups(workspace.Filter{IDs: ids}) {
			if g.Due && (supervisor || !g.Review.Time.IsZero()) {
				a.Due = append(a.Due, g)
			}
			asked := slices.ContainsFunc(g.Requests, func(q Request) bool { return q.Wish == catalogue.WishNote && q.Reason == g.Review.Note })
			if g.Review.Note != "" && !asked && r.now.Sub(g.Review.Time) < recent {
				a.Noted = append(a.Noted, g)
			}
		}
		return a
	})
}

// Outstanding returns the group's requests that the server does not have yet, and that have not been declined.
func (g Group) Outstanding() []Request {
	return slices.DeleteFunc(slices.Clone(g.Requests), func(request Request) bool { return !g.waitsFor(request) })
}

// IsSupervisedBy reports whether somebody has ever signed the group off, or asked for a change to it.
func (g Group) IsSupervisedBy(author string) bool {
	return slices.ContainsFunc(g.Log, func(s catalogue.SignOff) bool { return s.Author == author }) ||
		slices.ContainsFunc(g.Requests, func(request Request) bool { return request.Author == author })
}
