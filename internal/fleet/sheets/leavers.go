package sheets

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/plaintext"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// Person is a user, with all their profiles.
type Person struct{ ID, Name string }

func (r *reading) isListed(target model.Target, id string) bool {
	return target == model.TargetUser && r.listed[sipid.Key(id)]
}

// checkOrganisation refuses a name that no user has, and otherwise takes the workspace's spelling of it.
func (r *reading) checkOrganisation() error {
	if r.options.CompleteFor == "" {
		return nil
	}
	var names []string
	for _, docs := range r.users.byID {
		for _, doc := range docs {
			if doc.Held && sameName(doc.Organisation, r.options.CompleteFor) {
				r.options.CompleteFor = doc.Organisation
				return nil
			} else if doc.Held && doc.Organisation != "" {
				names = append(names, fmt.Sprintf("%q", doc.Organisation))
			}
		}
	}
	if names == nil {
		return nil
	}
	slices.Sort(names)
	return fmt.Errorf("no user belongs to %q; there are %s", r.options.CompleteFor, fleet.NameFew(slices.Compact(names)))
}

// leavers finds the organisation's users whom the sheet does not list, and suspends those that were asked for.
func (r *reading) leavers() (missing []Person, err error) {
	organisation := r.options.CompleteFor
	if organisation == "" || r.problems != nil {
		return nil, nil
	}
	if err := r.readDirectories(); err != nil {
		return nil, err
	}
	var suspended, elsewhere, doomed []string
	belongs := func(doc workspace.Enrolled) bool { return sameName(doc.Organisation, organisation) }
	listed := 0
	for key := range r.users.byID {
		docs := r.users.held(key, "")
		own := slices.IndexFunc(docs, belongs)
		enabled := slices.ContainsFunc(docs, func(doc workspace.Enrolled) bool {
			return !doc.Disabled && !kinds.Field(doc.Ref.Kind, mark.Enabled).IsZero()
		})
		switch {
		case docs == nil:
		case own < 0 && r.listed[key]:
			elsewhere = append(elsewhere, docs[0].Ref.ID)
		case own >= 0 && r.listed[key]:
			listed++
			if !enabled {
				suspended = append(suspended, docs[0].Ref.ID)
			}
		case own >= 0 && enabled:
			missing = append(missing, Person{ID: docs[own].Ref.ID, Name: cmp.Or(docs[own].Name, docs[own].Ref.ID)})
		}
	}
	if listed == 0 {
		r.fault(Place{}, fmt.Sprintf("the sheet lists nobody of %q, so it cannot be the complete list.", organisation))
		return nil, nil
	}
	r.warnOfAll("Listed, but suspended: %s. The sheet does not resume them.", suspended)
	r.warnOfAll("Listed, but of another organisation or none: %s. To move them, give the sheet a column for the organisation.", elsewhere)
	missing = byName(missing)
	for _, person := range missing {
		if r.options.Suspend != nil && r.options.Suspend(person.ID) {
			doomed = append(doomed, person.ID)
		}
	}
	if doomed == nil {
		return missing, nil
	}
	return missing, editing.Suspend(r.tx, doomed...)
}

func (r *reading) warnOfAll(format string, ids []string) {
	if ids != nil {
		slices.Sort(ids)
		r.tx.Warn(fmt.Sprintf(format, fleet.NameFew(ids)))
	}
}

func byName(people []Person) []Person {
	keys := map[Person]string{}
	for _, person := range people {
		keys[person] = plaintext.SortKey(person.Name) + " " + person.ID
	}
	slices.SortFunc(people, func(a, b Person) int { return strings.Compare(keys[a], keys[b]) })
	return people
}
