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
	r.census = newCensus(r.options.CompleteFor)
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

func isEnabled(doc workspace.Enrolled) bool {
	return !doc.Disabled && !kinds.Field(doc.Ref.Kind, mark.Enabled).IsZero()
}

// warnOfHalfSuspended names those of whom the sheet has switched off one profile and not all.
func (r *reading) warnOfHalfSuspended() error {
	if !r.disables.Load() || r.problems != nil {
		return nil
	}
	var ids []string
	for key := range r.listed {
		half, err := r.isHalfSuspended(key)
		if err != nil {
			return err
		}
		if half {
			ids = append(ids, r.users.spelling(key))
		}
	}
	r.warnOfAll("Disabled in one profile, but still enabled in another: %s. To disable them in every service, suspend them.", ids)
	return nil
}

// isHalfSuspended asks about one user, since a second directory of a large fleet would be the import's peak of memory.
func (r *reading) isHalfSuspended(id string) (bool, error) {
	before := r.users.held(id, "")
	if !slices.ContainsFunc(before, isEnabled) {
		return false, nil
	}
	records, err := r.tx.RecordsOf(id)
	var switchedOff, stillOn bool
	for _, now := range records {
		if now.Head == 0 || !slices.Contains(userKinds(), now.Ref.Kind) {
			continue
		}
		wasOn := slices.ContainsFunc(before, func(was workspace.Enrolled) bool { return was.Ref == now.Ref && isEnabled(was) })
		switchedOff = switchedOff || wasOn && now.Disabled
		stillOn = stillOn || isEnabled(workspace.Enrolled{Ref: now.Ref, Disabled: now.Disabled})
	}
	return switchedOff && stillOn, err
}

// rollCall is how the users stand to a complete list.
type rollCall struct {
	listed, known        int      // of the organisation's users; the known ones were there before the import
	suspended, elsewhere []string // though listed
	unlisted             []string // the suspended and the retired too
	missing              []Person
}

func (r *reading) callRoll(before *directory) (roll rollCall) {
	belongs := func(doc workspace.Enrolled) bool { return sameName(doc.Organisation, r.options.CompleteFor) }
	for key, ever := range r.users.byID {
		if !r.listed[key] && slices.ContainsFunc(ever, belongs) {
			roll.unlisted = append(roll.unlisted, key)
		}
		docs := r.users.held(key, "")
		own, enabled := slices.IndexFunc(docs, belongs), slices.ContainsFunc(docs, isEnabled)
		switch {
		case docs == nil:
		case own < 0 && r.listed[key]:
			roll.elsewhere = append(roll.elsewhere, docs[0].Ref.ID)
		case own >= 0 && r.listed[key]:
			roll.listed++
			if before.holds(key) {
				roll.known++
			}
			if !enabled {
				roll.suspended = append(roll.suspended, docs[0].Ref.ID)
			}
		case own >= 0 && enabled && !r.skipped[userSubject(key)]:
			roll.missing = append(roll.missing, Person{ID: docs[own].Ref.ID, Name: cmp.Or(docs[own].Name, docs[own].Ref.ID)})
		}
	}
	roll.missing = byName(roll.missing)
	return roll
}

// leavers finds the organisation's users whom the sheet does not list, and suspends those that were asked for.
func (r *reading) leavers() ([]Person, error) {
	organisation, before := r.options.CompleteFor, r.users
	if organisation == "" || r.problems != nil {
		return nil, nil
	}
	if err := r.readDirectories(); err != nil {
		return nil, err
	}
	roll := r.callRoll(before)
	switch {
	case roll.listed == 0:
		r.fault(Place{}, fmt.Sprintf("the sheet lists nobody of %q, so it cannot be the complete list.", organisation))
		return nil, nil
	case roll.known == 0 && roll.missing != nil:
		const format = "the sheet lists only new users and none that %q has now, such as %s. Check the domain and the column of IDs."
		r.fault(Place{}, fmt.Sprintf(format, organisation, roll.missing[0].ID))
		return nil, nil
	case len(roll.elsewhere) > roll.known && len(roll.missing) > roll.known:
		const format = "the sheet lacks %d of %q and lists only %d, beside %d of other organisations or none. Check the organisation."
		r.fault(Place{}, fmt.Sprintf(format, len(roll.missing), organisation, roll.known, len(roll.elsewhere)))
		return nil, nil
	}
	r.warnOfUncreated()
	r.warnOfAll("Listed, but suspended: %s. The sheet does not resume them.", roll.suspended)
	r.warnOfAll("Listed, but of another organisation or none: %s. To move them, name this one in a column for the organisation.", roll.elsewhere)
	newcomers, told := r.census.neverExported(roll.unlisted)
	missing := r.spare(roll.missing, newcomers, sipid.SetOf(roll.unlisted))
	var doomed []string
	for _, person := range missing {
		if r.options.Suspend != nil && r.options.Suspend(person.ID) && (told || r.hasLeft(person)) {
			doomed = append(doomed, person.ID)
		}
	}
	if doomed == nil {
		return missing, nil
	}
	if err := r.warnOfTargets(doomed); err != nil {
		return nil, err
	}
	return missing, editing.Suspend(r.tx, doomed...)
}

// warnOfTargets names the leavers on whom the emergencies of somebody who stays rely.
func (r *reading) warnOfTargets(leavers []string) error {
	leaving := sipid.SetOf(leavers)
	stays := func(user workspace.Entry) bool { return !user.Disabled && !leaving.Has(user.Ref.ID) }
	var targets []string
	for _, id := range leavers {
		reliances, err := editing.Reliances(r.tx.Facts, id)
		if err != nil {
			return err
		}
		if slices.ContainsFunc(editing.Dependants(reliances), stays) {
			targets = append(targets, id)
		}
	}
	r.warnOfAll("Suspended, though the emergency target of others: %s. Give those another target, or retire the leaver with a successor.", targets)
	return nil
}

// warnOfUncreated says why a complete list that is read as a roster leaves its joiners out.
func (r *reading) warnOfUncreated() {
	if len(r.tabsOf(UserSheet)) > 0 {
		return
	}
	for key, listed := range r.listed {
		if listed && !r.users.holds(key) {
			const format = `The list is read as a roster, which creates no joiners. To create them, make the members' column "user" with %s.`
			r.tx.Warn(fmt.Sprintf(format, r.controls.Column))
			return
		}
	}
}

// spare takes out of the missing those who were never in the export, and names them.
func (r *reading) spare(missing []Person, newcomers []uint64, unlisted sipid.Set) (rest []Person) {
	isNew := map[uint64]bool{}
	for _, subject := range newcomers {
		isNew[subject] = true
	}
	lostRow := func(old string) bool {
		subject := userSubject(old)
		return unlisted.Has(old) && !r.users.holds(old) && !r.census.stamped[subject] && !isNew[subject]
	}
	var spared []string
	for _, person := range missing {
		if isNew[userSubject(person.ID)] && r.renamed.formerly(person.ID, lostRow) == "" {
			spared = append(spared, person.ID)
		} else {
			rest = append(rest, person)
		}
	}
	r.warnOfAll("Not counted as missing, since they were never in this export, or had another ID then: %s.", spared)
	return rest
}

// hasLeft settles whether somebody's row was deleted from an export that cannot tell.
func (r *reading) hasLeft(person Person) bool {
	clash := Clash{Key: ClashKey("suspend " + person.ID), About: person.Name, InSheet: "Suspend them", InWorkspace: "Leave them enabled"}
	return r.settle(Place{}, clash, person.ID+" has no row, but may have joined since the export.") == SheetSide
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
