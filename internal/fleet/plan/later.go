package plan

import (
	"maps"
	"slices"
	"time"

	"mcadmin/internal/fleet"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// openEnded is the year in which a period ends that was given only a start.
const openEnded = 2100

// comingTimes returns the times still to come at which a rule of one of some versions starts or stops applying.
func comingTimes(versions ...*model.Document) (times []time.Time) {
	for _, doc := range versions {
		if doc == nil {
			continue
		}
		for _, at := range doc.RuleTimes() {
			if at.After(time.Now()) && at.Year() < openEnded {
				times = append(times, at.UTC())
			}
		}
	}
	slices.SortFunc(times, time.Time.Compare)
	return slices.Compact(times)
}

// outlook is the state of a comparison for a time to come.
type outlook struct {
	when predicate
	// told is what has been said of the present, or of an earlier time.
	told map[remark]bool
}

type remark struct {
	statement
	of model.Ref
}

// isNews reports whether something has not been said yet, and remembers it.
func (o *outlook) isNews(r remark) bool {
	known := o.told[r]
	o.told[r] = true
	return !known
}

// compareLater compares again at each time at which a rule of a changed document starts or stops applying.
func (f fleets) compareLater(current map[model.Ref]*workspace.Facts, people []string) {
	if len(f.turning) == 0 {
		return
	}
	f.outlook = &outlook{told: map[remark]bool{}}
	for said, line := range f.statements {
		for _, subject := range line.Subjects {
			f.outlook.told[remark{said, subject.Ref}] = true
		}
	}
	relying := f.relying(people)
	present := f.is.At
	for _, at := range slices.SortedFunc(maps.Keys(f.turning), time.Time.Compare) {
		f.was.At, f.is.At = at, at
		f.outlook.when = literal(at.Format(", from 2 January 2006 at 15:04 UTC"))
		compared := sipid.Set{}
		for _, ref := range f.turning[at] {
			f.compareRules(f.before[ref], current[ref])
			for _, id := range relying[sipid.Key(ref.ID)] {
				if compared.Add(id) {
					f.comparePerson(id)
				}
			}
		}
	}
	f.was.At, f.is.At = present, present
	f.outlook = nil
}

// compareRules takes a document's facts before and after, either of which may be nil.
func (f fleets) compareRules(was, is *workspace.Facts) {
	switch {
	case is == nil:
	case fleet.IsProfile(is.Ref.Kind):
		f.compareProfile(was, is)
	case was != nil && is.Group != nil && was.Group != nil:
		f.compareGroup(was, is)
	}
}

// relying returns, by the key of a user's or group's ID, those among some people whose emergencies its rules decide.
func (f fleets) relying(people []string) map[string][]string {
	relying := map[string][]string{}
	for _, id := range people {
		for _, facts := range f.is.Documents(id) {
			others := slices.Concat([]string{facts.Ref.ID}, facts.Groups, facts.Callable[:min(len(facts.Callable), triedCallees)])
			for _, target := range facts.Targets {
				others = append(others, target.ID)
			}
			for _, other := range others {
				key := sipid.Key(other)
				relying[key] = append(relying[key], id)
			}
		}
	}
	return relying
}
