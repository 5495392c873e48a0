package model

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/kinds/schema"
	"mcadmin/internal/sipid"
)

// audience is some people whom the rules of several versions of a document cannot tell apart, from a time on.
type audience struct {
	who   Subject // one of them
	at    time.Time
	names []string // for sentences
	later bool     // the time is not now
	broad bool     // no rule singles them out
}

func (a audience) String() string {
	text := firstFew(a.names, ", ")
	if a.later {
		text += " from " + a.at.UTC().Format("2006-01-02 15:04 UTC")
	}
	return text
}

// audiencesOf returns everybody for whom, and every time from now at which, the rules of some versions could differ.
// The first is the usual subject now. Who is a member is taken from the first version.
func audiencesOf(now time.Time, versions ...*Document) []audience {
	people := peopleIn(versions)
	times := []time.Time{now}
	for _, d := range versions {
		times = append(times, slices.DeleteFunc(d.RuleTimes(), func(t time.Time) bool { return !t.After(now) })...)
	}
	slices.SortFunc(times, time.Time.Compare)
	var all []audience
	for i, at := range slices.CompactFunc(times, time.Time.Equal) {
		for _, a := range people {
			a.at = at
			a.later = i > 0
			all = append(all, a)
		}
	}
	return all
}

func peopleIn(versions []*Document) []audience {
	first := versions[0]
	if !first.isGroup() && !first.spec().RulesNameOthers {
		return []audience{{who: first.usualSubject(), names: []string{"this user"}, broad: true}}
	}
	people := []audience{
		{who: Subject{Member: true}, names: []string{"ordinary members"}, broad: true},
		{names: []string{"users who are not members"}, broad: true},
	}
	ids, domains, places := namedIn(versions)
	for _, domain := range domains {
		somebody := "sip:@" + domain
		people = append(people,
			audience{who: Subject{ID: somebody, Member: true}, names: []string{"members of " + domain}},
			audience{who: Subject{ID: somebody}, names: []string{"other users of " + domain}})
	}
	if !first.isGroup() {
		people = slices.DeleteFunc(people, func(a audience) bool { return a.who.Member })
		people[0].names = []string{"users whom no rule names"}
	}
	members := sipid.SetOf(first.Keys(first.table.marked(mark.Members)))
	alike := map[string]int{}
	for _, id := range ids {
		likeness := fmt.Sprint(members.Has(id), strings.ToLower(domainOf(id)), places[sipid.Key(id)])
		if _, known := alike[likeness]; !known {
			alike[likeness] = len(people)
			people = append(people, audience{who: Subject{ID: id, Member: members.Has(id)}})
		}
		a := &people[alike[likeness]]
		a.names = append(a.names, id)
	}
	return people
}

// namedIn returns the users and domains that the rules name, and for each user's key a number for each list that names them.
func namedIn(versions []*Document) (ids, domains []string, places map[string][]int) {
	places = map[string][]int{}
	list := 0
	for _, d := range versions {
		for _, rule := range d.rules() {
			names := namesIn(rule.e)
			for i, e := range names {
				if i == 0 || e.Parent() != names[i-1].Parent() {
					list++
				}
				if domain := strings.ToLower(attrText(e, schema.DomainAttribute)); domain != "" && !slices.Contains(domains, domain) {
					domains = append(domains, domain)
				}
				id := attrText(e, schema.IDAttribute)
				key := sipid.Key(id)
				if id != "" && places[key] == nil {
					ids = append(ids, id)
				}
				places[key] = append(places[key], list)
			}
		}
	}
	return ids, domains, places
}

// rightsFor evaluates the rules for each audience.
func (d *Document) rightsFor(audiences []audience) []rights {
	all := make([]rights, len(audiences))
	for i, a := range audiences {
		all[i] = d.rightsOf(a.who, a.at)
	}
	return all
}

// nameAudiences lists some audiences, each at its earliest time only.
func nameAudiences(audiences []audience) string {
	var names []string
	seen := map[Subject]bool{}
	for _, a := range audiences {
		if !seen[a.who] {
			seen[a.who] = true
			names = append(names, a.String())
		}
	}
	return cmp.Or(firstFew(names, ", "), "nobody")
}

// sameRules reports whether two versions have rules of the same meaning.
func sameRules(a, b *Document) bool {
	return slices.EqualFunc(a.rules(), b.rules(), func(x, y Node) bool { return sameMeaning(outlineOf(x), outlineOf(y)) })
}

// ruleLike returns the document's rule that has the name of another version's.
func (d *Document) ruleLike(other Node) (Node, bool) {
	e := d.element(other.Field)
	return Node{Field: other.Field, doc: d, e: e}, e != nil
}
