package editing

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"mcadmin/internal/catalogue"
	"mcadmin/internal/fleet"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

func checkSuccessor(s *fleet.Snapshot, id, successor string) error {
	isGroup, isUser := s.Group(successor) != nil, s.LeadProfile(successor) != nil
	switch {
	case sipid.Contains(s.Person(id), successor):
		return fmt.Errorf("%s is retiring, so choose another successor", titleIn(s, id))
	case s.Group(id) != nil && isUser:
		return fmt.Errorf("the successor of a group must be a group, and %s is a user", s.UserTitle(successor))
	case s.LeadProfile(id) != nil && isGroup:
		return fmt.Errorf("the successor of a user must be a user, and %s is a group", s.GroupTitle(successor))
	case !isGroup && !isUser:
		return fmt.Errorf("the successor %s: %w; pull it first", successor, workspace.ErrNotFound)
	}
	return nil
}

// HandOver makes a successor the target wherever a leaver is one, or was until a draft retired or deleted them.
// It returns the IDs of the users who relied on the leaver.
func HandOver(tx *workspace.Tx, id, successor string) (dependants []string, err error) {
	s := fleet.NewSnapshot(tx.Facts)
	if err := errors.Join(s.LoadGroups([]string{id, successor}), s.LoadPeople([]string{id, successor})); err != nil {
		return nil, err
	}
	records, err := tx.RecordsOf(id)
	if err != nil {
		return nil, err
	}
	deleted := map[model.Ref]*workspace.Facts{}
	for _, r := range records {
		if r.Head != 0 || r.Base == 0 {
			continue
		}
		doc, err := tx.Version(r.Base)
		if err != nil {
			return nil, err
		}
		deleted[r.Ref] = workspace.FactsOf(r.Ref, doc)
	}
	drafts, err := tx.Facts(workspace.Filter{Category: workspace.Users, EveryService: true, Pending: true})
	if err != nil {
		return nil, err
	}
	var emptied []workspace.Entry
	for _, f := range drafts {
		if len(deleted) > 0 && slices.ContainsFunc(mark.Targets(), func(m mark.Mark) bool { return f.Target(m).ID == "" }) {
			emptied = append(emptied, f.Entry)
		}
	}
	return handOver(tx, s.With(deleted), id, successor, emptied...)
}

// handOver looks at the profiles that name the leaver, and at some whose drafts may have dropped them.
func handOver(tx *workspace.Tx, s *fleet.Snapshot, id, successor string, emptied ...workspace.Entry) (dependants []string, err error) {
	if err := checkSuccessor(s, id, successor); err != nil {
		return nil, err
	}
	candidates := slices.Clone(emptied)
	for _, own := range s.Person(id) {
		naming, err := tx.Naming(own)
		if err != nil {
			return nil, err
		}
		candidates = append(candidates, naming...)
	}
	successions := map[model.Ref]succession{}
	for _, e := range candidates {
		isParty := sipid.Contains(s.Person(id), e.Ref.ID) || sipid.Contains(s.Person(successor), e.Ref.ID)
		if fleet.IsProfile(e.Ref.Kind) && !isParty { // nobody becomes their own target
			successions[e.Ref] = successionIn(s, kinds.Of(e.Ref.Kind).Service, id, successor)
		}
	}
	if heir := s.LeadProfile(successor); heir != nil && heir.Disabled {
		tx.Warn(heir.Title() + " is suspended, so no emergency reaches the successor.")
	}
	retirement, before, err := draftedRetirement(tx, id)
	if err != nil {
		return nil, err
	}
	earlier := func(r workspace.Record) workspace.Version { return cmp.Or(before[r.Ref], r.Reference()) }
	var mu sync.Mutex
	err = editAgainst(tx, sortedRefs(successions), earlier, func(ref model.Ref, doc, base *model.Document) error {
		if emptied == nil {
			base = nil // the leaver is still here, so an empty target is meant
		}
		c := successions[ref]
		edits := c.targets(doc, base)
		if edits != nil {
			mu.Lock()
			dependants = append(dependants, ref.ID)
			mu.Unlock()
		}
		return doc.Apply(append(edits, c.forwarding(doc, base)...)...)
	})
	if err != nil {
		return nil, err
	}
	slices.Sort(dependants)
	if err := handOverInRoles(tx, id, successor, before); err != nil {
		return nil, err
	}
	return slices.Compact(dependants), tx.CountAsPartOf(retirement)
}

// draftedRetirement returns a retirement that is still in drafts, if there is one, and the versions that it found in the documents.
// Those whose ID has changed since are also there under the new one.
func draftedRetirement(tx *workspace.Tx, id string) (workspace.IDChange, map[model.Ref]workspace.Version, error) {
	changes, err := tx.IDChanges()
	at := slices.IndexFunc(changes, func(c workspace.IDChange) bool { return c.New == "" && sipid.Same(c.Old, id) })
	if err != nil || at < 0 {
		return workspace.IDChange{}, nil, err
	}
	versions, err := tx.VersionsBefore(changes[at])
	for _, later := range changes[at+1:] {
		for ref, version := range versions {
			if later.New != "" && sipid.Same(ref.ID, later.Old) {
				versions[later.Address(ref)] = version
			}
		}
	}
	return changes[at], versions, err
}

func handOverInRoles(tx *workspace.Tx, id, successor string, before map[model.Ref]workspace.Version) error {
	earlier, err := tx.TeamAt(before)
	if err != nil {
		return err
	}
	isContact := func(term catalogue.Term) bool {
		if term.Sort != catalogue.Item {
			return false
		}
		contacts := kinds.Field(term.Kind, mark.Callable)
		return !contacts.IsZero() && strings.HasPrefix(term.Path, contacts.String()+"[")
	}
	return tx.Team(func(team *catalogue.Catalogue) error {
		team.HandOver(catalogue.Succession{Leaver: id, Successor: successor, IsContact: isContact}, earlier)
		return nil
	})
}

// succession gives a profile's targets to a successor.
type succession struct {
	ids             []string
	proSeID         string
	heir            *workspace.Facts
	leavingIsAGroup bool
}

func successionIn(s *fleet.Snapshot, service model.Service, id, successor string) succession {
	if group := s.Group(successor); group != nil {
		return succession{ids: []string{id}, heir: group, leavingIsAGroup: true}
	}
	c := succession{ids: s.Person(id), heir: s.Profile(successor, service)}
	if c.heir == nil {
		c.heir = s.LeadProfile(successor)
	}
	if leaver := s.Profile(id, service); leaver != nil {
		c.proSeID = leaver.ProSeID
	}
	return c
}

// isLeavers reports whether a field names the leaver, or is empty where the base, which may be nil, names them.
func (c succession) isLeavers(f model.Field, doc, base *model.Document) bool {
	if f.IsZero() {
		return false
	}
	id := doc.Get(f).Text
	if id == "" && base != nil {
		id = base.Get(f).Text
	}
	return sipid.Contains(c.ids, id)
}

// targets returns the edits that give the leaver's emergency targets to the successor.
func (c succession) targets(doc, base *model.Document) (edits []model.Edit) {
	callable := kinds.Field(doc.Kind(), mark.Callable)
	contacts := doc.Keys(callable)
	if base != nil {
		contacts = slices.Concat(contacts, base.Keys(callable))
	}
	for _, m := range mark.Targets() {
		target := kinds.Field(doc.Kind(), m)
		if !c.isLeavers(target, doc, base) {
			continue
		}
		edits = append(edits, aiming(target, c.heir.Entry))
		edits = append(edits, c.offNetwork(doc, target.Parent())...)
		if slices.ContainsFunc(contacts, sipid.SetOf(c.ids).Has) {
			edits = append(edits, AddNamed(callable, map[string]string{c.heir.Ref.ID: c.heir.Name}, "")) // or the call would be refused
		}
	}
	return edits
}

func (c succession) forwarding(doc, base *model.Document) []model.Edit {
	target := kinds.Field(doc.Kind(), mark.ForwardingTarget)
	if c.leavingIsAGroup || !c.isLeavers(target, doc, base) {
		return nil
	}
	return []model.Edit{model.Set{Field: target, Value: c.heir.Ref.ID}}
}

// offNetwork returns the edits that replace the leaver's off-network identity beside a target.
func (c succession) offNetwork(doc *model.Document, around model.Field) (edits []model.Edit) {
	if c.proSeID == "" || c.heir.ProSeID == "" {
		return nil
	}
	doc.Walk(func(n model.Node) bool {
		if n.Field.Row().Type == model.Hex && n.Field.Within(around) && strings.EqualFold(n.Value().Text, c.proSeID) {
			edits = append(edits, model.Set{Field: n.Field, Value: c.heir.ProSeID})
		}
		return true
	})
	return edits
}

// aiming returns the edit that makes a user or group a target, with their name.
func aiming(target model.Field, at workspace.Entry) model.Edit {
	return kinds.Pointing(kinds.In(target, mark.TargetID), at.Ref.ID, at.Name)
}
