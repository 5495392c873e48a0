package reports

import (
	"cmp"
	"slices"
	"time"

	"mcadmin/internal/fleet/basis"
	"mcadmin/internal/fleet/review"
	"mcadmin/internal/sipid"
	"mcadmin/model"
)

const minuteLayout = "2006-01-02 15:04"

// fact is a line of the heading.
type fact struct{ Label, Value string }

// Facts says what the report is about, who made it, and what it rests on.
func (r *report) Facts() []fact {
	zoned := minuteLayout + " -07:00"
	state := r.Basis.Describe(basis.OfServer, r.Made)
	refreshed := "Not known"
	if r.Basis.Pulled {
		state = r.Basis.State(basis.OfServer) + " " + r.Basis.Completeness()
	}
	if !r.Basis.Refreshed.IsZero() {
		refreshed = r.Basis.Refreshed.Local().Format(zoned)
	}
	return []fact{
		{"Covers", r.Scope},
		{"Server", cmp.Or(r.Basis.Server, "None is set")},
		{"Read from it", refreshed},
		{"Basis", state},
		{"Written by", r.Author},
		{"Written on", r.Made.Format(zoned)},
		{"Changes since", r.Since.Format(time.DateOnly)},
	}
}

// figure is a line of the summary.
type figure struct {
	Label string
	Count int
	// Concern says that anything above zero deserves the auditor's attention.
	Concern bool
}

// Figures counts what the rest of the report lists.
func (r *report) Figures() []figure {
	groups := func(fits func(review.Detail) bool) int { return count(r.Groups, fits) }
	status := func(status review.Status) int {
		return groups(func(d review.Detail) bool { return d.Status == status })
	}
	return []figure{
		{"Users", r.Users, false},
		{"Users with a sensitive right", r.powerful(), false},
		{"Groups", len(r.Groups), false},
		{"Groups signed off, and unchanged since", status(review.Reviewed), false},
		{"… of which the sign-off is over 90 days old", groups(func(d review.Detail) bool { return d.Status == review.Reviewed && d.Due }), true},
		{"Groups changed since their sign-off", status(review.Lapsed), true},
		{"Groups waiting for a requested change", status(review.Requested), true},
		{"Groups never signed off", status(review.NotReviewed), true},
		{"Groups whose rules reach non-members", groups(func(d review.Detail) bool { return d.Outsiders != nil }), true},
		{"Disabled users who are still members", r.members(func(m review.Member) bool { return m.Disabled }), true},
		{"Members of whom no profile was found", r.members(func(m review.Member) bool { return m.Unknown }), true},
		{"Users in another organisation's group", r.members(func(m review.Member) bool { return m.Foreign }), false},
		{"Requests without an answer", count(r.Requests, func(q review.Request) bool { return q.State == review.Open }), true},
		{"Documents changed on the server", documentsIn(r.Changes), false},
		{"Drafts that are not pushed", documentsIn(r.Drafts), false},
		{"Findings: errors", count(r.Findings, func(f finding) bool { return f.Severity == string(model.Error) }), true},
		{"Findings: warnings", count(r.Findings, func(f finding) bool { return f.Severity == string(model.Warning) }), true},
	}
}

func (r *report) powerful() int {
	users := sipid.Set{}
	for _, right := range r.Sensitive {
		for _, h := range right.Holders {
			if h.OnServer {
				users.Add(h.Ref.ID)
			}
		}
	}
	return len(users)
}

func (r *report) members(fits func(review.Member) bool) int {
	users := sipid.Set{}
	for _, group := range r.Groups {
		for _, m := range group.Members {
			if fits(m) {
				users.Add(m.ID)
			}
		}
	}
	return len(users)
}

func documentsIn(changes []change) int {
	documents := map[model.Ref]bool{}
	for _, c := range changes {
		for _, document := range c.Documents {
			documents[document.Ref] = true
		}
	}
	return len(documents)
}

// holderBlock is the sensitive rights that the same people have, so that those are named once.
type holderBlock struct {
	Labels  []string
	Holders []basis.Holder
}

// HolderBlocks returns the sensitive rights that somebody has.
func (r *report) HolderBlocks() (blocks []holderBlock) {
	same := func(a, b basis.Holder) bool { return a.Ref == b.Ref && a.Caveat() == b.Caveat() }
	for _, right := range r.Sensitive {
		at := slices.IndexFunc(blocks, func(b holderBlock) bool { return slices.EqualFunc(b.Holders, right.Holders, same) })
		if at >= 0 {
			blocks[at].Labels = append(blocks[at].Labels, right.Label)
		} else if right.Holders != nil {
			blocks = append(blocks, holderBlock{[]string{right.Label}, right.Holders})
		}
	}
	return blocks
}
