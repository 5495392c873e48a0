package fleet

import (
	"context"
	"errors"
	"slices"
	"sync"
	"time"

	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/schema"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// Source gives the facts that a filter selects. A transaction's Facts method is one.
type Source func(workspace.Filter) ([]*workspace.Facts, error)

// SourceOf returns a workspace as a source.
func SourceOf(ctx context.Context, w *workspace.Workspace) Source {
	return func(filter workspace.Filter) ([]*workspace.Facts, error) { return w.Facts(ctx, filter) }
}

// Snapshot is the facts of some or all documents, found by ID in any spelling. Once loaded, it is safe for concurrent use.
type Snapshot struct {
	// At is the time for which rules are evaluated. It starts as the time of loading.
	At  time.Time
	All []*workspace.Facts

	source  Source
	users   map[string][]*workspace.Facts // all of an ID's documents, by its key
	groups  map[string]*group
	systems map[model.Service]*System
	others  map[model.Ref]bool
	ties    map[string][]string // the IDs that are the same person as the one with a key
}

// group is a group with the position of each of its members' keys, made when first asked for.
type group struct {
	facts     *workspace.Facts
	positions func() map[string]int
}

// System is a service configuration.
type System struct {
	*workspace.Facts
	aliases map[string]*CatalogueAlias
}

// CatalogueAlias is a functional alias as a service configuration has it.
type CatalogueAlias struct {
	Takeover bool
	Users    sipid.Set
}

// Alias returns an alias of the catalogue, or nil.
func (s *System) Alias(id string) *CatalogueAlias { return s.aliases[sipid.Key(id)] }

// NewSnapshot returns an empty snapshot that loads from a source.
func NewSnapshot(source Source) *Snapshot {
	return &Snapshot{
		At:      time.Now(),
		source:  source,
		users:   map[string][]*workspace.Facts{},
		groups:  map[string]*group{},
		systems: map[model.Service]*System{},
		others:  map[model.Ref]bool{},
		ties:    map[string][]string{},
	}
}

// LoadSnapshot reads the service configurations, and the facts that some filters select.
func LoadSnapshot(ctx context.Context, w *workspace.Workspace, filters ...workspace.Filter) (*Snapshot, error) {
	s := NewSnapshot(SourceOf(ctx, w))
	return s, s.Load(slices.Concat(filters, []workspace.Filter{{Category: workspace.System}})...)
}

// Load adds the facts that some filters select, and the groups that temporary ones among them join.
func (s *Snapshot) Load(filters ...workspace.Filter) error {
	var joined []string
	for _, filter := range filters {
		if filter.IDs != nil && len(filter.IDs) == 0 {
			continue
		}
		found, err := s.source(filter)
		if err != nil {
			return err
		}
		for _, f := range found {
			if s.add(f) && f.Group != nil {
				joined = append(joined, f.Group.Constituents...)
			}
		}
	}
	if joined == nil {
		return nil
	}
	return s.LoadGroups(joined)
}

// LoadGroups adds those of some groups that the snapshot lacks.
func (s *Snapshot) LoadGroups(lists ...[]string) error {
	seen := sipid.Set{}
	return s.Load(GroupsWithIDs(slices.DeleteFunc(slices.Concat(lists...), func(id string) bool { return !seen.Add(id) || s.Group(id) != nil })))
}

// LoadPeople adds every document of the people with some IDs, under their other IDs too, and what ties those together.
func (s *Snapshot) LoadPeople(lists ...[]string) error {
	seen := sipid.Set{}
	for ids := slices.Concat(lists...); ; {
		ids = slices.DeleteFunc(ids, func(id string) bool { return id == "" || !seen.Add(id) })
		if len(ids) == 0 {
			return nil
		}
		if err := s.Load(UsersWithIDs(ids), workspace.Filter{Tying: ids}); err != nil {
			return err
		}
		var tied []string
		for _, id := range ids {
			tied = append(tied, s.ties[sipid.Key(id)]...)
		}
		ids = tied
	}
}

// LoadAround adds what decides what some people can do: their documents, their groups from either side,
// the temporary groups, and their emergency targets.
func (s *Snapshot) LoadAround(ids ...string) error {
	if err := s.LoadPeople(ids); err != nil {
		return err
	}
	filters := []workspace.Filter{{Temporary: true}}
	var named []string
	for _, id := range ids {
		for _, own := range s.Person(id) {
			filters = append(filters, workspace.Filter{Category: workspace.Groups, Mentioning: own})
		}
		for _, f := range s.Documents(id) {
			named = append(named, f.Groups...)
			named = append(named, f.Implicit...)
		}
	}
	if err := s.Load(filters...); err != nil {
		return err
	}
	if err := s.LoadGroups(named); err != nil {
		return err
	}
	return s.LoadTargets(ids...)
}

// LoadTargets adds the groups and people that are the emergency targets of some people who are loaded.
func (s *Snapshot) LoadTargets(ids ...string) error {
	var groups, people []string
	for _, id := range ids {
		for _, f := range s.Documents(id) {
			for _, target := range f.Targets {
				if GroupPermission(target.Mark) == "" {
					people = append(people, target.ID)
				} else {
					groups = append(groups, target.ID)
				}
			}
		}
	}
	return errors.Join(s.LoadGroups(groups), s.LoadPeople(people))
}

// With returns a snapshot in which some documents have other facts, such as the server's, or with nil are absent.
func (s *Snapshot) With(versions map[model.Ref]*workspace.Facts) *Snapshot {
	if len(versions) == 0 {
		return s
	}
	other := NewSnapshot(s.source)
	other.At = s.At
	for _, f := range s.All {
		if version, replaced := versions[f.Ref]; !replaced {
			other.add(f)
		} else if version != nil {
			other.add(version)
		}
	}
	for _, version := range versions {
		if version != nil {
			other.add(version)
		}
	}
	return other
}

// add reports whether the facts are new here.
func (s *Snapshot) add(f *workspace.Facts) bool {
	key := sipid.Key(f.Ref.ID)
	switch kinds.Of(f.Ref.Kind).Scope {
	case schema.User:
		if slices.ContainsFunc(s.users[key], func(known *workspace.Facts) bool { return known.Ref == f.Ref }) {
			return false
		}
		s.users[key] = append(s.users[key], f)
	case schema.Group:
		if s.groups[key] != nil {
			return false
		}
		s.groups[key] = &group{f, sync.OnceValue(func() map[string]int { return positionsIn(f) })}
	default:
		if s.others[f.Ref] {
			return false
		}
		s.others[f.Ref] = true
	}
	if f.System != nil {
		s.addSystem(f)
	}
	for _, pair := range f.Ties() {
		s.Tie(pair[0], pair[1])
	}
	s.All = append(s.All, f)
	return true
}

func (s *Snapshot) addSystem(f *workspace.Facts) {
	system := &System{f, map[string]*CatalogueAlias{}}
	for _, alias := range f.System.Aliases {
		system.aliases[sipid.Key(alias.ID)] = &CatalogueAlias{alias.Takeover, sipid.SetOf(alias.Users)}
	}
	s.systems[f.Service()] = system
}

// System returns a service's configuration, or nil while it is not loaded.
func (s *Snapshot) System(service model.Service) *System { return s.systems[service] }

// Group returns a group, or nil while it is not loaded.
func (s *Snapshot) Group(id string) *workspace.Facts {
	if g := s.groups[sipid.Key(id)]; g != nil {
		return g.facts
	}
	return nil
}

// GroupTitle returns a group's name, or else its ID.
func (s *Snapshot) GroupTitle(id string) string {
	if g := s.Group(id); g != nil {
		return g.Title()
	}
	return id
}

// WithIDs selects the documents of a kind that have one of some IDs.
func WithIDs(kind model.Kind, lists ...[]string) workspace.Filter {
	return workspace.Filter{Kind: kind, IDs: append([]string{}, slices.Concat(lists...)...)}
}

// GroupsWithIDs selects the groups that have one of some IDs.
func GroupsWithIDs(lists ...[]string) workspace.Filter { return WithIDs(GroupKind(), lists...) }

// UsersWithIDs selects the profiles of every service, and the location documents, that have one of some IDs.
func UsersWithIDs(lists ...[]string) workspace.Filter {
	filter := WithIDs("", lists...)
	filter.Category = workspace.Users
	filter.EveryService = true
	return filter
}
