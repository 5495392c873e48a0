package editing

import (
	"errors"
	"slices"
	"strings"
	"sync"

	"mcadmin/internal/fleet"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// MembershipChanges are what edits have changed on one side of things that have two, for the other side to follow:
// joinings, leavings, aliases, names, and which of a user's profiles is pre-selected.
// It is safe for concurrent use.
type MembershipChanges struct {
	// OutOfRules makes the rules of a group stop naming those who leave it. Otherwise such a rule is warned of.
	OutOfRules bool

	mu          sync.Mutex
	fromProfile []profileChange
	inGroup     []groupChange
	preselected []model.Ref
	warnings    []string
	aliases     aliasChanges
	names       nameChanges
}

// profileChange is how one profile's groups changed.
type profileChange struct {
	profile      model.Ref
	name         string
	joined, left []string
}

// groupChange is how one group's members changed.
type groupChange struct {
	group  model.Ref
	title  string
	name   string
	joined []seat
	left   []seat
}

// seat is a member of a group in one service.
type seat struct {
	member  string // the entry's ID
	service model.Service
	id      string // in that service
	stated  bool   // the entry gives that ID itself
}

// seatsIn returns each member of a group once for each of some services.
func seatsIn(group *model.Document, services []model.Service) (seats []seat) {
	list := kinds.Field(group.Kind(), mark.Members)
	items := group.Items(list)
	for _, service := range services {
		path := kinds.PathInFor(list, mark.MemberID, service)
		for _, item := range items {
			s := seat{member: item.Field.Key(), service: service, id: item.Get(path).Text}
			s.stated = s.id != ""
			if !s.stated {
				s.id = s.member
			}
			seats = append(seats, s)
		}
	}
	return seats
}

func servedBy(group *model.Document) []model.Service {
	return slices.DeleteFunc(kinds.Services(), func(service model.Service) bool { return !group.Serves(service) })
}

// seatsWithout returns those of some seats that others lack.
func seatsWithout(seats, others []seat) []seat {
	type identity struct {
		service model.Service
		key     string
	}
	known := make(map[identity]bool, len(others))
	for _, s := range others {
		known[identity{s.service, sipid.Key(s.id)}] = true
	}
	var rest []seat
	for _, s := range seats {
		if s.member != "" && !known[identity{s.service, sipid.Key(s.id)}] {
			s.member, s.id = strings.Clone(s.member), strings.Clone(s.id) // or they would keep the document's text alive
			rest = append(rest, s)
		}
	}
	return rest
}

// idsWithout returns those of some IDs that others lack.
func idsWithout(ids, others []string) (rest []string) {
	known := sipid.SetOf(others)
	for _, id := range ids {
		if id != "" && known.Add(id) {
			rest = append(rest, strings.Clone(id))
		}
	}
	return rest
}

// Watch makes a change, and notes how it alters the document's members, groups, aliases or name.
func (t *MembershipChanges) Watch(ref model.Ref, doc *model.Document, change func() error) error {
	return t.watch(ref, doc, doc, change)
}

// Created notes a new document, so that its groups or members take it in.
func (t *MembershipChanges) Created(ref model.Ref, doc *model.Document) error {
	blank, err := model.Parse([]byte("<blank/>"))
	if err != nil {
		return err
	}
	return t.watch(ref, blank, doc, func() error { return nil })
}

// watch compares what one document says before a change with what another, or the same, says after it.
func (t *MembershipChanges) watch(ref model.Ref, before, doc *model.Document, change func() error) error {
	name, aliases := nameOf(before), aliasSideOf(ref, before)
	if err := t.watchMemberships(ref, before, doc, change); err != nil {
		return err
	}
	t.aliases.note(ref, aliases, aliasSideOf(ref, doc))
	if now := nameOf(doc); now != name && before == doc && (fleet.IsProfile(ref.Kind) || ref.Kind == fleet.GroupKind()) {
		t.noteName(nameChange{ref.ID, name, now})
	}
	return nil
}

func (t *MembershipChanges) noteName(change nameChange) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.names == nil {
		t.names = nameChanges{}
	}
	t.names[sipid.Key(change.id)] = change
}

func (t *MembershipChanges) watchMemberships(ref model.Ref, before, doc *model.Document, change func() error) error {
	if !kinds.Field(doc.Kind(), mark.Members).IsZero() {
		return t.watchGroup(ref, before, doc, change)
	}
	list, flag := kinds.Field(doc.Kind(), mark.Groups), kinds.Field(doc.Kind(), mark.Preselected)
	had, wasFirst := before.Keys(list), before.Get(flag).Bool()
	if err := change(); err != nil {
		return err
	}
	has := doc.Keys(list)
	c := profileChange{profile: ref, joined: idsWithout(has, had), left: idsWithout(had, has)}
	t.mu.Lock()
	defer t.mu.Unlock()
	if c.joined != nil || c.left != nil {
		c.name = nameOf(doc)
		t.fromProfile = append(t.fromProfile, c)
	}
	if !wasFirst && doc.Get(flag).Bool() {
		t.preselected = append(t.preselected, ref)
	}
	return nil
}

func nameOf(doc *model.Document) string {
	return strings.Clone(doc.Get(kinds.Field(doc.Kind(), mark.Name)).Text)
}

func (t *MembershipChanges) watchGroup(ref model.Ref, before, doc *model.Document, change func() error) error {
	// Somebody who leaves goes from every service. A service that is switched off loses nothing, as its settings stay too.
	wasServed, wasSeated := seatsIn(before, servedBy(before)), seatsIn(before, kinds.Services())
	if err := change(); err != nil {
		return err
	}
	c := groupChange{group: ref, name: nameOf(doc)}
	c.title = workspace.Entry{Ref: ref, Name: c.name}.Title()
	c.joined = seatsWithout(seatsIn(doc, servedBy(doc)), wasServed)
	stay := sipid.SetOf(doc.Keys(kinds.Field(doc.Kind(), mark.Members)))
	c.left = seatsWithout(slices.DeleteFunc(wasSeated, func(s seat) bool { return stay.Has(s.member) }), nil)
	warnings, err := t.leaveRules(doc, c)
	t.mu.Lock()
	defer t.mu.Unlock()
	t.warnings = append(t.warnings, warnings...)
	if c.joined != nil || c.left != nil {
		t.inGroup = append(t.inGroup, c)
	}
	return err
}

// leaveRules deals with the rules that name members who have left.
func (t *MembershipChanges) leaveRules(doc *model.Document, c groupChange) (warnings []string, err error) {
	if c.left == nil {
		return nil, nil
	}
	var ids []string
	for _, s := range c.left {
		ids = append(ids, s.member)
	}
	for _, name := range slices.Backward(doc.Naming(ids...)) {
		if t.OutOfRules {
			err = errors.Join(err, doc.Apply(model.Unset{Field: name}))
			continue
		}
		rule := itemAround(name.Parent())
		warnings = append(warnings, c.title+": The rule “"+rule.Key()+"” still names "+name.Key()+
			", who is no longer a member, and goes on granting to them. The group's findings offer a fix.")
	}
	return warnings, err
}
