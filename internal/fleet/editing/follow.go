package editing

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"mcadmin/internal/fleet"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// Follow brings the other side into line, as far as the workspace holds it, and warns of what it could not follow.
// A profile's change goes to the group, and from there to the person's profiles in the group's other services.
func (t *MembershipChanges) Follow(tx *workspace.Tx, _ ...model.Kind) error {
	err := t.clearOtherPreselections(tx)
	if err == nil && len(t.fromProfile)+len(t.inGroup) > 0 {
		err = t.followMemberships(tx)
	}
	if err == nil {
		err = errors.Join(t.aliases.follow(tx), t.names.follow(tx))
	}
	slices.Sort(t.warnings)
	for _, warning := range t.warnings {
		tx.Warn(warning)
	}
	return err
}

func (t *MembershipChanges) followMemberships(tx *workspace.Tx) error {
	s, err := t.load(tx)
	if err != nil {
		return err
	}
	if err := t.followInGroups(tx, s); err != nil {
		return err
	}
	return t.followInProfiles(tx, s)
}

// load reads the people and groups that the changes name.
func (t *MembershipChanges) load(tx *workspace.Tx) (*fleet.Snapshot, error) {
	s := fleet.NewSnapshot(tx.Facts)
	var people, groups []string
	for _, c := range t.fromProfile {
		people = append(people, c.profile.ID)
		groups = append(append(groups, c.joined...), c.left...)
	}
	for _, c := range t.inGroup {
		for _, seat := range slices.Concat(c.joined, c.left) {
			people = append(people, seat.member, seat.id)
			s.Tie(seat.member, seat.id) // the entry that showed it may be gone
		}
	}
	return s, errors.Join(s.LoadGroups(groups), s.LoadPeople(people))
}

// pendingEdits gathers the edits of many documents.
type pendingEdits struct {
	adds  map[model.Ref]map[string]string // IDs with their names
	drops map[model.Ref][]string
	// serviceIDs holds, for a group, the seats whose entries get their IDs in a service.
	serviceIDs map[model.Ref][]seat
}

func newPendingEdits() pendingEdits {
	return pendingEdits{map[model.Ref]map[string]string{}, map[model.Ref][]string{}, map[model.Ref][]seat{}}
}

func (p pendingEdits) add(ref model.Ref, id, name string) {
	if p.adds[ref] == nil {
		p.adds[ref] = map[string]string{}
	}
	p.adds[ref][id] = name
}

func (p pendingEdits) refs() []model.Ref {
	refs := slices.Collect(maps.Keys(p.adds))
	refs = slices.AppendSeq(slices.AppendSeq(refs, maps.Keys(p.drops)), maps.Keys(p.serviceIDs))
	slices.SortFunc(refs, compareRefs)
	return slices.Compact(refs)
}

func compareRefs(a, b model.Ref) int {
	return cmp.Or(cmp.Compare(a.Kind, b.Kind), cmp.Compare(a.ID, b.ID), cmp.Compare(a.Index, b.Index))
}

func (p pendingEdits) applyTo(ref model.Ref, doc, base *model.Document) error {
	if err := reinstateMemberships(doc, base, slices.Collect(maps.Keys(p.adds[ref]))); err != nil {
		return err
	}
	members := kinds.Field(ref.Kind, mark.Members)
	if members.IsZero() {
		return doc.Apply(AddNamed(kinds.Field(ref.Kind, mark.Groups), p.adds[ref], ""), Leaving(ref.Kind, p.drops[ref], ""))
	}
	err := errors.Join(doc.Apply(AddNamed(members, p.adds[ref], "")), RemovePresent(doc, members, p.drops[ref]))
	if err != nil || p.serviceIDs[ref] == nil {
		return err
	}
	seats := map[string][]seat{}
	for _, s := range p.serviceIDs[ref] {
		seats[sipid.Key(s.member)] = append(seats[sipid.Key(s.member)], s)
	}
	for _, item := range doc.Items(members) {
		for _, s := range seats[sipid.Key(item.Field.Key())] {
			if path := kinds.PathInFor(members, mark.MemberID, s.service); item.Get(path).Text == "" {
				err = errors.Join(err, item.Set(path, s.id))
			}
		}
	}
	return err
}

// stateID notes that an entry needs the member's ID in a service, if that service has one of its own.
func (p pendingEdits) stateID(group model.Ref, s seat) {
	if kinds.PathInFor(kinds.Field(group.Kind, mark.Members), mark.MemberID, s.service) != "" {
		p.serviceIDs[group] = append(p.serviceIDs[group], s)
	}
}

func (t *MembershipChanges) followInGroups(tx *workspace.Tx, s *fleet.Snapshot) error {
	edits := newPendingEdits()
	for _, c := range t.fromProfile {
		user, service := c.profile.ID, kinds.Of(c.profile.Kind).Service
		for _, group := range t.followable(s, c.joined, service) {
			member := cmp.Or(s.LeadProfile(user), &workspace.Facts{Entry: workspace.Entry{Ref: c.profile}}).Ref.ID
			if taken := s.SeatOf(group, user); taken.Group == group {
				member = taken.ID()
			} else if !taken.Taken() {
				edits.add(group.Ref, member, c.name)
			}
			edits.stateID(group.Ref, seat{member: member, service: service, id: user})
		}
		for _, group := range t.followable(s, c.left, service) {
			// Another profile of the same service that still lists the group keeps the user in it.
			if taken := s.SeatOf(group, user); taken.Group == group && !fleet.Lists(s.Profiles(user, service), group.Ref.ID) {
				edits.drops[group.Ref] = append(edits.drops[group.Ref], taken.ID())
			}
		}
	}
	return editAgainstBase(tx, edits.refs(), func(ref model.Ref, doc, base *model.Document) error {
		return t.Watch(ref, doc, func() error { return edits.applyTo(ref, doc, base) })
	})
}

// followable returns those of some groups whose members can follow a service's profile. It warns of the others.
func (t *MembershipChanges) followable(s *fleet.Snapshot, ids []string, service model.Service) (groups []*workspace.Facts) {
	for _, id := range ids {
		switch group := s.Group(id); {
		case group == nil:
			t.warn("The group %s is not loaded, so its members stay as they are.", id)
		case !group.HasList: // a list that the server withheld must not be started afresh
			t.warn("The server did not give the members of %s, so they stay as they are.", group.Title())
		case !group.Serves(service):
			t.warn("%s does not serve %s, so its members stay as they are.", group.Title(), fleet.ServiceName(service))
		default:
			groups = append(groups, group)
		}
	}
	return groups
}

func (t *MembershipChanges) warn(format string, args ...any) {
	t.warnings = append(t.warnings, fmt.Sprintf(format, args...))
}

func (t *MembershipChanges) followInProfiles(tx *workspace.Tx, s *fleet.Snapshot) error {
	// A user who joined from one profile has chosen that one, so their others of the service stay as they are.
	type choice struct {
		kind        model.Kind
		user, group string
	}
	chosen := map[choice]bool{}
	for _, c := range t.fromProfile {
		for _, id := range slices.Concat(c.joined, c.left) {
			chosen[choice{c.profile.Kind, sipid.Key(c.profile.ID), sipid.Key(id)}] = true
		}
	}
	followers := func(c groupChange, seat seat) []*workspace.Facts {
		return slices.DeleteFunc(s.Profiles(seat.id, seat.service), func(p *workspace.Facts) bool {
			return p.Opaque || chosen[choice{p.Ref.Kind, sipid.Key(p.Ref.ID), sipid.Key(c.group.ID)}]
		})
	}
	edits := newPendingEdits()
	for _, c := range t.inGroup {
		for _, seat := range c.joined {
			for _, p := range followers(c, seat) {
				if !sipid.Contains(p.Groups, c.group.ID) {
					edits.add(p.Ref, c.group.ID, c.name)
				}
			}
			if p := s.Profile(seat.id, seat.service); p != nil {
				seat.id = p.Ref.ID
			}
			if !seat.stated && expectsProfile(s, seat) {
				edits.stateID(c.group, seat)
			}
		}
		for _, seat := range c.left {
			for _, p := range followers(c, seat) {
				edits.drops[p.Ref] = append(edits.drops[p.Ref], c.group.ID)
			}
		}
		t.warnOfAbsent(s, c)
	}
	return editAgainstBase(tx, edits.refs(), edits.applyTo)
}

// expectsProfile reports whether a member is taken to use a service: all are but those who are known to have other profiles only.
func expectsProfile(s *fleet.Snapshot, seat seat) bool {
	return seat.stated || s.Profiles(seat.id, seat.service) != nil || s.LeadProfile(seat.id) == nil
}

// warnOfAbsent names, for each service, the members who came or went and have no profile here to follow.
func (t *MembershipChanges) warnOfAbsent(s *fleet.Snapshot, c groupChange) {
	absent := map[model.Service][]string{}
	left := slices.DeleteFunc(slices.Clone(c.left), func(seat seat) bool { return !seat.stated })
	for _, seat := range slices.Concat(c.joined, left) {
		if s.Profiles(seat.id, seat.service) == nil {
			absent[seat.service] = append(absent[seat.service], s.UserTitle(seat.id))
		}
	}
	for service, names := range absent {
		t.warn("%s: No %s profile is loaded for %s, so none could follow the change.", c.title, fleet.ServiceName(service), fleet.NameFew(names))
	}
}

// clearOtherPreselections leaves each user with the one profile that was just pre-selected; of several, the lowest in number.
func (t *MembershipChanges) clearOtherPreselections(tx *workspace.Tx) error {
	if len(t.preselected) == 0 {
		return nil
	}
	slices.SortFunc(t.preselected, compareRefs)
	users := make([]string, len(t.preselected))
	for i, ref := range t.preselected {
		users[i] = ref.ID
	}
	s := fleet.NewSnapshot(tx.Facts)
	if err := s.Load(fleet.UsersWithIDs(users)); err != nil {
		return err
	}
	losers := map[model.Ref]bool{}
	for _, ref := range t.preselected {
		for _, other := range s.OfKind(ref.ID, ref.Kind) {
			if !losers[ref] && other.Preselected && other.Ref.Index != ref.Index {
				losers[other.Ref] = true
			}
		}
	}
	return tx.EditEach(slices.SortedFunc(maps.Keys(losers), compareRefs), nil, func(ref model.Ref, doc *model.Document) error {
		return doc.Apply(model.Unset{Field: kinds.Field(ref.Kind, mark.Preselected)})
	})
}
