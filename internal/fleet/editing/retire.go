package editing

import (
	"errors"
	"fmt"
	"strings"

	"mcadmin/internal/fleet"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// Reliance is one way in which users rely on a user or group: as the target of one kind of emergency.
type Reliance struct {
	Target model.Field
	Users  []workspace.Entry
}

// Label names the target in the form's words, with the service unless that is push-to-talk.
func (r Reliance) Label() string {
	named := r.Target
	for named.Row().Quiet {
		named = named.Parent()
	}
	if service := kinds.Of(r.Users[0].Ref.Kind).Service; service != kinds.Services()[0] {
		return named.Row().Label + " (" + fleet.ServiceName(service) + ")"
	}
	return named.Row().Label
}

// Reliances returns whose emergency target a user or group is, under any of their IDs.
func Reliances(source fleet.Source, id string) ([]Reliance, error) {
	s := fleet.NewSnapshot(source)
	if err := s.LoadPeople([]string{id}); err != nil {
		return nil, err
	}
	ids := s.Person(id)
	for _, own := range ids {
		if err := s.Load(workspace.Filter{Category: workspace.Users, EveryService: true, Mentioning: own}); err != nil {
			return nil, err
		}
	}
	var all []Reliance
	for _, service := range kinds.Services() {
		kind := fleet.ProfileKind(service)
		for _, m := range mark.Targets() {
			r := Reliance{Target: kinds.Field(kind, m)}
			for _, f := range s.All {
				if f.Ref.Kind == kind && sipid.Contains(ids, f.Target(m).ID) && !sipid.Contains(ids, f.Ref.ID) {
					r.Users = append(r.Users, f.Entry)
				}
			}
			if r.Users != nil {
				all = append(all, r)
			}
		}
	}
	return all, nil
}

// Dependants returns the users in some reliances, each once.
func Dependants(reliances []Reliance) (users []workspace.Entry) {
	seen := sipid.Set{}
	for _, r := range reliances {
		for _, user := range r.Users {
			if seen.Add(user.Ref.ID) {
				users = append(users, user)
			}
		}
	}
	return users
}

// Retire marks a user's or group's documents for deletion, and removes every reference to them or to an alias.
// A successor, if there is one, takes their place wherever they are an emergency or forwarding target.
func Retire(tx *workspace.Tx, id, successor string) error {
	s := fleet.NewSnapshot(tx.Facts)
	if err := errors.Join(s.LoadGroups([]string{id, successor}), s.LoadPeople([]string{id, successor})); err != nil {
		return err
	}
	if successor != "" {
		if _, err := handOver(tx, s, id, successor); err != nil {
			return err
		}
	}
	if err := warnOfDependants(tx, s, id, successor); err != nil {
		return err
	}
	if err := warnOfLocationRules(tx, s, id); err != nil {
		return err
	}
	if err := ChangeID(tx, id, ""); err != nil {
		return err
	}
	for _, other := range s.Person(id)[1:] { // nothing may be left of one that only a group's entry gave
		if err := ChangeID(tx, other, ""); err != nil && !errors.Is(err, workspace.ErrNotFound) {
			return err
		}
	}
	return nil
}

func titleIn(s *fleet.Snapshot, id string) string {
	if s.Group(id) != nil {
		return s.GroupTitle(id)
	}
	return s.UserTitle(id)
}

const leftWithoutTarget = " is left without an emergency target, since "

// IsOfLostTarget reports whether a warning names those whom a retirement leaves without a target.
func IsOfLostTarget(warning string) bool { return strings.Contains(warning, leftWithoutTarget) }

func warnOfDependants(tx *workspace.Tx, s *fleet.Snapshot, id, successor string) error {
	reliances, err := Reliances(tx.Facts, id)
	var names []string
	for _, user := range Dependants(reliances) {
		names = append(names, user.Title())
	}
	reason := "no successor takes the place of " + titleIn(s, id) + "."
	if successor != "" {
		reason = "they relied on " + titleIn(s, id) + " and cannot be their own. Give them another."
	}
	if names != nil {
		tx.Warn(subject(names) + leftWithoutTarget + reason)
	}
	return err
}

// warnOfLocationRules names those whose rules towards the leaver end, since a successor does not inherit a person's consent.
func warnOfLocationRules(tx *workspace.Tx, s *fleet.Snapshot, id string) error {
	var owners []string
	seen := sipid.SetOf(s.Person(id))
	for _, own := range s.Person(id) {
		naming, err := tx.Naming(own)
		if err != nil {
			return err
		}
		for _, e := range naming {
			if e.Ref.Kind == kinds.Location && seen.Add(e.Ref.ID) {
				owners = append(owners, e.Ref.ID)
			}
		}
	}
	if owners == nil {
		return nil
	}
	people := fleet.NewSnapshot(tx.Facts)
	err := people.LoadPeople(owners)
	for i, owner := range owners {
		owners[i] = people.UserTitle(owner)
	}
	tx.Warn(fmt.Sprintf("%s loses the location rules towards %s. A successor does not take those over.", subject(owners), titleIn(s, id)))
	return err
}

// subject names one user, or each of several.
func subject(names []string) string {
	if len(names) == 1 {
		return names[0]
	}
	return fmt.Sprintf("Each of %d users (%s)", len(names), fleet.NameFew(names))
}
