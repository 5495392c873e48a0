package review

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"mcadmin/internal/catalogue"
	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/basis"
	"mcadmin/internal/fleet/questions"
	"mcadmin/internal/plaintext"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// Member is a member of a group as the server has them.
type Member struct {
	ID              string `json:"id"`
	Name            string `json:"name"`
	Organisation    string `json:"organisation"`
	Priority        string `json:"priority"`
	ParticipantType string `json:"participantType"`
	ListensOnly     bool   `json:"listensOnly"`
	// More and Less are how their rights differ from most members'.
	More     []string `json:"mayAlso,omitempty"`
	Less     []string `json:"mayNot,omitempty"`
	Disabled bool     `json:"disabled"`
	Foreign  bool     `json:"otherOrganisation"`
	Unknown  bool     `json:"notLoaded"`
	New      bool     `json:"new"` // since the latest sign-off
}

// Title returns the name, or else the ID.
func (m Member) Title() string { return cmp.Or(m.Name, m.ID) }

// Concerns says what stands out, the worst first.
func (m Member) Concerns() (concerns []string) {
	if m.Disabled {
		concerns = append(concerns, "disabled")
	}
	if m.Unknown {
		concerns = append(concerns, "no profile found")
	}
	if m.New {
		concerns = append(concerns, "new")
	}
	if m.Foreign {
		concerns = append(concerns, "from "+m.Organisation)
	}
	if m.More != nil {
		concerns = append(concerns, "more rights")
	}
	return concerns
}

// Exceptions says how the member's rights differ from most members'.
func (m Member) Exceptions() string {
	var parts []string
	if m.ListensOnly {
		parts = append(parts, "Listens only.")
	}
	if m.More != nil {
		parts = append(parts, "May also: "+strings.Join(m.More, ", ")+".")
	}
	if m.Less != nil {
		parts = append(parts, "May not: "+strings.Join(m.Less, ", ")+".")
	}
	return strings.Join(parts, " ")
}

// Detail is all that a supervisor looks at in one group.
type Detail struct {
	Group
	// Members has those who stand out first, and then the others, each by name.
	Members []Member `json:"members"`
	// Usual is what most members may do.
	Usual []string `json:"may"`
	// Outsiders says, in sentences, what the rules let non-members do.
	Outsiders []string `json:"outsiders,omitempty"`
	// Since says what has changed since the latest sign-off, and Drafted what this workspace's draft would change.
	Since   []string `json:"since,omitempty"`
	Drafted []string `json:"drafted,omitempty"`
	// Gap says why the members are not all known, which bars a sign-off.
	Gap string `json:"gap,omitempty"`

	covered coverage
}

// Inspect returns one group as the server has it.
func Inspect(ctx context.Context, w *workspace.Workspace, id string) (Detail, error) {
	var found []Detail
	err := InspectEach(ctx, w, fleet.GroupsWithIDs([]string{id}), func(d Detail) error {
		found = append(found, d)
		return nil
	})
	if len(found) == 0 {
		return Detail{}, cmp.Or(err, fmt.Errorf("%s: %w", fleet.GroupRef(id), workspace.ErrNotFound))
	}
	return found[0], err
}

// InspectEach hands over the groups that a filter selects, one at a time and by name.
func InspectEach(ctx context.Context, w *workspace.Workspace, filter workspace.Filter, use func(Detail) error) error {
	useErr, err := read(ctx, w, func(r *reader) error {
		for _, g := range r.groups(filter) {
			d := r.detail(g)
			if r.err != nil {
				break
			}
			if err := use(d); err != nil {
				return err
			}
		}
		return nil
	})
	return cmp.Or(err, useErr)
}

func (r *reader) detail(g Group) Detail {
	d := Detail{Group: g, covered: newCoverage()}
	doc := r.version(basis.Version(g.record))
	if doc == nil {
		d.Gap = "This document cannot be read as a group."
		return d
	}
	groups, missing := r.withJoined(doc)
	d.covered = coverageOf(groups, r.now)
	d.Gap = gapIn(g.Ref, groups, missing)
	var drafted []Change
	if g.Head != 0 && g.Head != basis.Version(g.record) {
		drafted = changesBetween(d.covered.under(r.team.Current), r.coverageOf(g.Head).under(r.team.Current))
	}
	people := r.peopleOnServer(d.covered, slices.Concat(g.Changes, drafted))
	d.Since = describeAll(g.Changes, people)
	d.Drafted = describeAll(drafted, people)
	for _, s := range sorted(d.covered.outsiders) {
		if s.granted != "" {
			d.Outsiders = append(d.Outsiders, describeOutsider(s, people))
		}
	}
	d.readMembers(groups, people)
	return d
}

func describeOutsider(s seat, people *fleet.Snapshot) string {
	who := outsiderTitle(s.id, func(id string) string { return people.UserTitle(id) + ", who is not a member," })
	return who + " may: " + strings.Join(s.labels(), ", ") + "."
}

func gapIn(ref model.Ref, groups []*model.Document, missing []string) string {
	if missing != nil {
		return "It joins groups that are not loaded: " + fleet.NameFew(missing) + "."
	}
	for _, group := range groups {
		if facts := workspace.FactsOf(ref, group); !facts.HasList && !facts.Temporary {
			return "The server did not give the members of " + facts.Title() + "."
		}
	}
	return ""
}

func (r *reader) peopleOnServer(c coverage, changes []Change) *fleet.Snapshot {
	ids := []string{}
	for _, s := range slices.Concat(sorted(c.members), sorted(c.outsiders)) {
		ids = append(ids, s.id)
	}
	filter := fleet.UsersWithIDs(ids)
	for _, change := range changes {
		ids = append(ids, change.IDs...)
	}
	var versions map[model.Ref]*workspace.Facts
	pulled, err := r.hasExchanged()
	if pulled {
		versions, err = basis.ServerFacts(r.ctx, r.w, filter)
	}
	r.note(err)
	return r.people(ids).With(versions)
}

func describeAll(changes []Change, people *fleet.Snapshot) (texts []string) {
	for _, change := range changes {
		texts = append(texts, change.Describe(people.UserTitle))
	}
	return texts
}

func (d *Detail) readMembers(groups []*model.Document, people *fleet.Snapshot) {
	shown := map[string]string{}
	for _, group := range groups {
		for _, m := range questions.MembersOf(group) {
			shown[sipid.Key(m.ID)] = m.Name
		}
	}
	joined := sipid.Set{}
	for _, change := range d.Changes {
		if change.Happening == Joined {
			joined = sipid.SetOf(change.IDs)
		}
	}
	seats := sorted(d.covered.members)
	usual := strings.Fields(commonest(seats, func(s seat) string { return s.granted }))
	d.Usual = labelsOf(usual)
	for _, s := range seats {
		m := Member{ID: s.id, Name: shown[sipid.Key(s.id)], Priority: s.priority, ParticipantType: s.participantType, ListensOnly: s.listensOnly}
		m.More = labelsOf(without(strings.Fields(s.granted), usual))
		m.Less = labelsOf(without(usual, strings.Fields(s.granted)))
		m.New = joined.Has(s.id)
		profile := people.LeadProfile(s.id)
		m.Unknown = profile == nil
		if profile != nil {
			m.Name = cmp.Or(profile.Name, m.Name)
			m.Organisation = profile.Organisation
			m.Disabled = profile.Disabled
		}
		d.Members = append(d.Members, m)
	}
	d.markForeigners()
	d.sortMembers()
}

// markForeigners goes by the group's owner. Where that is no member's organisation it goes by two thirds of the members,
// and a group without such a majority is a joint one, in which nobody is foreign.
func (d *Detail) markForeigners() {
	share := func(organisation string) (members int) {
		for _, m := range d.Members {
			if organisation != "" && strings.EqualFold(m.Organisation, organisation) {
				members++
			}
		}
		return members
	}
	home := d.Organisation
	if share(home) == 0 {
		home = commonest(d.Members, func(m Member) string { return m.Organisation })
		if 3*share(home) < 2*len(d.Members) {
			return
		}
	}
	for i, m := range d.Members {
		d.Members[i].Foreign = m.Organisation != "" && !strings.EqualFold(m.Organisation, home)
	}
}

func (d *Detail) sortMembers() {
	keys := make(map[string]string, len(d.Members))
	for _, m := range d.Members {
		rank := slices.Index([]bool{m.Disabled, m.Unknown, m.New, m.Foreign, m.More != nil, true}, true)
		keys[m.ID] = fmt.Sprint(rank, " ", plaintext.SortKey(m.Title()))
	}
	slices.SortStableFunc(d.Members, func(a, b Member) int { return strings.Compare(keys[a.ID], keys[b.ID]) })
}

func commonest[T any](items []T, value func(T) string) (best string) {
	counts := map[string]int{}
	for _, item := range items {
		counts[value(item)]++
		if counts[value(item)] > counts[best] {
			best = value(item)
		}
	}
	return best
}

// Has reports whether somebody is a member.
func (d Detail) Has(id string) bool {
	_, found := d.covered.members[sipid.Key(id)]
	return found
}

// Pending returns the outstanding request about a user, if there is one.
func (d Detail) Pending(user string) (Request, bool) {
	for _, request := range slices.Backward(d.Requests) {
		if request.Wish != catalogue.WishNote && sipid.Same(request.User, user) && d.waitsFor(request) {
			return request, true
		}
	}
	return Request{}, false
}
