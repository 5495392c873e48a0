package roles

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"mcadmin/internal/catalogue"
	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/questions"
	"mcadmin/internal/plaintext"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// comparison is a standing in the making.
type comparison struct {
	Standing
	ctx     context.Context
	w       *workspace.Workspace
	people  *fleet.Snapshot
	cohorts []*cohort
	places  []catalogue.Place
	seats   map[string]map[string]questions.Member // by the keys of the group and the member
}

func compare(ctx context.Context, w *workspace.Workspace, name string, users []string) (Standing, error) {
	c := &comparison{ctx: ctx, w: w, people: fleet.NewSnapshot(fleet.SourceOf(ctx, w))}
	c.Drifted = []Drifted{}
	var teamErr error
	if err := w.ReadTeam(ctx, func(team *catalogue.Catalogue) { teamErr = c.readTeam(team, name, users) }); err != nil {
		return Standing{}, err
	}
	if teamErr != nil {
		return Standing{}, teamErr
	}
	if err := c.load(); err != nil {
		return Standing{}, err
	}
	for _, cohort := range c.cohorts {
		if err := c.compareCohort(cohort); err != nil {
			return Standing{}, err
		}
	}
	sortByTitle(c.Holders, workspace.Entry.Title)
	sortByTitle(c.Drifted, Drifted.Title)
	return c.Standing, nil
}

func sortByTitle[T any](items []T, title func(T) string) {
	keys := make(map[string]string, len(items))
	for _, item := range items {
		keys[title(item)] = plaintext.SortKey(title(item))
	}
	slices.SortStableFunc(items, func(a, b T) int { return strings.Compare(keys[title(a)], keys[title(b)]) })
}

func (c *comparison) readTeam(team *catalogue.Catalogue, name string, users []string) (err error) {
	if c.Role, err = find(team, name); err != nil {
		return err
	}
	holdings := team.Holdings(users)
	holders := slices.DeleteFunc(slices.Clone(holdings), func(h catalogue.Holding) bool { return h.Role != c.Role.Name })
	c.places = team.Places()
	c.cohorts, err = cohorts(team, c.Role, holders, byUser(holdings))
	return err
}

func (c *comparison) load() (err error) {
	groups := namedIn(c.Role.Terms)
	var users []string
	for _, cohort := range c.cohorts {
		users = append(users, cohort.users()...)
		groups = append(groups, namedIDs(cohort.passingOn())...)
	}
	if err := c.people.LoadPeople(users); err != nil {
		return err
	}
	if err := c.people.LoadGroups(groups); err != nil {
		return err
	}
	c.seats, err = readSeats(c.ctx, c.w, slices.Concat(c.Role.IDs(catalogue.MemberPriority), c.Role.IDs(catalogue.MemberType)))
	return err
}

// namedIn returns what may be the IDs of groups that some terms name.
func namedIn(terms []catalogue.Term) (ids []string) {
	for _, term := range terms {
		ids = slices.AppendSeq(ids, sipid.In(term.ID+" "+term.Value+" "+strings.ReplaceAll(term.Path, "]", " ")))
	}
	return ids
}

func readSeats(ctx context.Context, w *workspace.Workspace, groups []string) (map[string]map[string]questions.Member, error) {
	seats := map[string]map[string]questions.Member{}
	for _, id := range groups {
		if seats[sipid.Key(id)] != nil {
			continue
		}
		doc, err := fleet.DocumentIfHeld(ctx, w, fleet.GroupRef(id))
		if err != nil {
			return nil, err
		}
		seats[sipid.Key(id)] = map[string]questions.Member{}
		if doc == nil {
			continue
		}
		for _, m := range questions.MembersOf(doc) {
			seats[sipid.Key(id)][sipid.Key(m.ID)] = m
		}
	}
	return seats, nil
}

// expectation is a term of the role, or one that it has dropped, as it stands for a cohort.
type expectation struct {
	step
	pending bool
	winner  given
}

func expectations(c *cohort, role catalogue.Role) []expectation {
	own, _ := compile(role.Terms) // the cohort was made from them
	pending := map[catalogue.TermKey]step{}
	var all []expectation
	for _, s := range c.passingOn() {
		pending[s.key] = s
		if s.drop {
			all = append(all, expectation{step: s, pending: true})
		}
	}
	for _, d := range own {
		s, changed := pending[d.key]
		all = append(all, expectation{step{demand: d, from: s.from}, changed, c.after[d.key]})
	}
	return all
}

func (c *comparison) compareCohort(cohort *cohort) error {
	var entries []workspace.Entry
	leads := map[model.Ref]bool{}
	for _, h := range cohort.holders {
		profiles := profilesOf(c.people, h)
		if profiles == nil {
			c.NotLoaded++
			continue
		}
		c.Holders = append(c.Holders, profiles[0].Entry)
		leads[profiles[0].Ref] = true
		for _, p := range profiles {
			entries = append(entries, p.Entry)
		}
	}
	expected := expectations(cohort, c.Role)
	read := func(profile workspace.Entry, doc *model.Document) (differences []Difference) {
		for _, e := range expected {
			if value, applies := c.valueOf(e.demand, profile.Ref, doc, leads[profile.Ref]); applies && e.isMetBy(value) == e.drop {
				differences = append(differences, c.difference(e, strings.Clone(value)))
			}
		}
		return differences
	}
	return fleet.ReadEach(c.ctx, c.w, entries, nil, read, func(profile workspace.Entry, differences []Difference) error {
		if differences != nil {
			c.Drifted = append(c.Drifted, Drifted{profile, differences})
		}
		return nil
	})
}

// valueOf returns what a holder has. What belongs to the whole person is counted with their first profile.
func (c *comparison) valueOf(d demand, ref model.Ref, doc *model.Document, lead bool) (value string, applies bool) {
	switch {
	case d.isInProfile() && d.Kind == ref.Kind:
		return d.valueIn(doc), true
	case d.isInProfile(), !lead:
		return "", false
	case d.IsAboutPlace():
		return strconv.FormatBool(d.usesPlace(doc, c.places)), true
	case d.Sort == catalogue.Group:
		tie := questions.TieOf(c.people, ref.ID, d.ID)
		return strconv.FormatBool(tie == questions.TieBoth || tie == questions.TieNotLoaded), true
	case d.Sort == catalogue.Alias:
		takes := func(p *workspace.Facts) bool { return sipid.Contains(p.Aliases, d.ID) }
		return strconv.FormatBool(slices.ContainsFunc(c.people.Documents(ref.ID), takes)), true
	}
	member, seated := c.seats[sipid.Key(d.ID)][sipid.Key(ref.ID)]
	if d.Sort == catalogue.MemberPriority {
		return member.Priority, seated
	}
	return member.ParticipantType, seated
}

func (c *comparison) difference(e expectation, value string) Difference {
	name := c.people.GroupTitle
	wanted := e.wanted()
	if e.drop {
		wanted = strconv.FormatBool(false)
	}
	d := Difference{Cause: Exception}
	d.Change = model.Change{Kind: model.Changed, Field: e.field, Label: e.label(name)}
	d.Before = e.display(wanted, name)
	d.After = e.display(value, name)
	switch {
	case !e.drop && e.winner.role != c.Role.Name && e.winner.isMetBy(value):
		d.Cause = Overruled
		d.By = e.winner.role
	case e.pending && !e.spares(value):
		d.Cause = Pending
	}
	return d
}
