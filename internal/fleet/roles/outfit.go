package roles

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"mcadmin/internal/catalogue"
)

// given is a demand with the role that makes it.
type given struct {
	demand
	role string
}

// outfit is what all of a person's roles give together. Where two disagree, the one given later holds.
type outfit map[catalogue.TermKey]given

func (o outfit) wear(role string, demands []demand) {
	for _, d := range demands {
		o[d.key] = given{d, role}
	}
}

// step is one thing to do to a holder.
type step struct {
	demand
	// from, if set, is what they were given before. A holder who has something else has an exception, which stays.
	from *demand
	drop bool // the group, alias, item or place goes
}

func (s step) spares(value string) bool { return s.from != nil && !s.from.isMetBy(value) }

// stepsBetween leads from one outfit to another. A value that no role gives any more stays as it is.
func stepsBetween(before, after outfit) (steps []step) {
	for key, now := range after {
		if was, had := before[key]; !had {
			steps = append(steps, step{demand: now.demand})
		} else if !was.Agrees(now.Term) {
			steps = append(steps, step{demand: now.demand, from: &was.demand})
		}
	}
	for key, was := range before {
		if _, has := after[key]; !has && !was.hasValue() {
			steps = append(steps, step{demand: was.demand, drop: true})
		}
	}
	return inOrder(steps)
}

func inOrder(steps []step) []step {
	slices.SortFunc(steps, func(a, b step) int { return cmp.Compare(a.key, b.key) })
	return steps
}

// cohort is the holders of a role who also have the same other roles, in the same order and editions.
type cohort struct {
	holders []catalogue.Holding
	// before is what they were last given, and after what they get with the role as it is now.
	before, after outfit
	// rivals are the terms of their other roles that disagree with this one's.
	rivals []given
}

// cohorts sorts the holders of a role. Held gives all of a holder's roles in order, this one among them.
func cohorts(team *catalogue.Catalogue, role catalogue.Role, holders []catalogue.Holding, held ByUser) ([]*cohort, error) {
	byEditions := map[string]*cohort{}
	for _, holder := range holders {
		var editions strings.Builder
		for _, h := range held.holdings(holder.User) {
			fmt.Fprintln(&editions, h.Role, h.Edition)
		}
		if byEditions[editions.String()] == nil {
			c, err := newCohort(team, role, held.holdings(holder.User))
			if err != nil {
				return nil, err
			}
			byEditions[editions.String()] = c
		}
		c := byEditions[editions.String()]
		c.holders = append(c.holders, holder)
	}
	var all []*cohort
	for _, editions := range slices.Sorted(maps.Keys(byEditions)) {
		all = append(all, byEditions[editions])
	}
	return all, nil
}

func newCohort(team *catalogue.Catalogue, role catalogue.Role, holdings []catalogue.Holding) (*cohort, error) {
	now, err := compile(role.Terms)
	if err != nil {
		return nil, fmt.Errorf("the role %q: %w", role.Name, err)
	}
	c := &cohort{before: outfit{}, after: outfit{}}
	own := outfit{}
	own.wear(role.Name, now)
	for _, h := range holdings {
		was, err := compile(team.Edition(h.Edition)) // somebody who is only now given the role has none
		if err != nil {
			return nil, fmt.Errorf("the role %q: %w", h.Role, err)
		}
		c.before.wear(h.Role, was)
		if h.Role == role.Name {
			c.after.wear(h.Role, now)
			continue
		}
		c.after.wear(h.Role, was)
		for _, d := range was {
			if mine, shared := own[d.key]; shared && !mine.Agrees(d.Term) {
				c.rivals = append(c.rivals, given{d, h.Role})
			}
		}
	}
	return c, nil
}

func (c *cohort) users() []string {
	users := make([]string, len(c.holders))
	for i, h := range c.holders {
		users[i] = h.User
	}
	return users
}

// passingOn returns the steps that bring the holders the role's changes, and leave their exceptions.
func (c *cohort) passingOn() []step { return stepsBetween(c.before, c.after) }

// imposing returns the steps that give the holders all of a role, exceptions or not.
func (c *cohort) imposing(role string) []step {
	steps := slices.DeleteFunc(c.passingOn(), func(s step) bool { return c.after[s.key].role == role })
	for _, g := range c.after {
		if g.role == role {
			steps = append(steps, step{demand: g.demand})
		}
	}
	return inOrder(steps)
}
