package fleet

import (
	"context"
	"slices"
	"strconv"
	"sync"

	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// snapshot is the facts of some or all documents.
type snapshot struct {
	all      []*workspace.Facts
	profiles map[string][]*workspace.Facts
	groups   map[string]*workspace.Facts
	members  map[string]func() map[string]bool // of large groups, made when first asked for
	system   *system                           // nil while the service configuration is not loaded
}

// system is what the service configuration says about users.
type system struct {
	shortestAlias int
	adHoc         bool
	aliasUsers    map[string]map[string]bool
}

// AdHocAvailable reports whether a service configuration has ad hoc calls switched on.
func AdHocAvailable(service *model.Document) bool {
	f := inService(pathAdHoc)
	switched := service.Get(f.At("allow-adhoc-group-call-support"))
	return service.Has(f) && (switched.Bool() || !switched.Present)
}

func setOf(items []string) map[string]bool {
	set := make(map[string]bool, len(items))
	for _, item := range items {
		set[item] = true
	}
	return set
}

func loadSnapshot(ctx context.Context, w *workspace.Workspace, filters ...workspace.Filter) (*snapshot, error) {
	s := &snapshot{profiles: map[string][]*workspace.Facts{}, groups: map[string]*workspace.Facts{}, members: map[string]func() map[string]bool{}}
	service, err := optional(ctx, w, serviceRef)
	if err != nil {
		return nil, err
	}
	if service != nil {
		s.system = &system{adHoc: AdHocAvailable(service), aliasUsers: map[string]map[string]bool{}}
		s.system.shortestAlias, _ = strconv.Atoi(service.Get(inService("service-configuration-params/common/min-length-alias")).Text)
		for _, alias := range service.Items(inService(pathCatalog)) {
			s.system.aliasUsers[alias.Field.Key()] = setOf(service.Keys(alias.Field.At("mcptt-user-list")))
		}
	}
	return s, s.load(ctx, w, filters...)
}

func (s *snapshot) load(ctx context.Context, w *workspace.Workspace, filters ...workspace.Filter) error {
	for _, filter := range filters {
		all, err := w.Facts(ctx, filter)
		if err != nil {
			return err
		}
		s.add(all)
	}
	return nil
}

func (s *snapshot) add(all []*workspace.Facts) {
	for _, f := range all {
		switch id := f.Ref.ID; {
		case f.Ref.Kind == model.KindGroup && s.groups[id] == nil:
			s.groups[id] = f
			if len(f.Members) >= manyMembers {
				s.members[id] = sync.OnceValue(func() map[string]bool { return setOf(f.Members) })
			}
		case f.Ref.Kind == model.KindProfile && !slices.ContainsFunc(s.profiles[id], func(p *workspace.Facts) bool { return p.Ref == f.Ref }):
			s.profiles[id] = append(s.profiles[id], f)
		default:
			continue
		}
		s.all = append(s.all, f)
	}
}

// manyMembers is where looking through a group's members becomes slower than making a set of them.
const manyMembers = 64

func (s *snapshot) isMember(group *workspace.Facts, user string) bool {
	if len(group.Members) < manyMembers {
		return slices.Contains(group.Members, user)
	}
	return s.members[group.Ref.ID]()[user]
}

func (s *snapshot) lists(user, group string) bool {
	return slices.ContainsFunc(s.profiles[user], func(p *workspace.Facts) bool { return slices.Contains(p.Groups, group) })
}

// usual returns the profile that a user has after signing in, or nil.
func usual(profiles []*workspace.Facts) *workspace.Facts {
	if len(profiles) == 0 {
		return nil
	}
	return profiles[max(slices.IndexFunc(profiles, func(p *workspace.Facts) bool { return p.Preselected }), 0)]
}

func withIDs(kind model.Kind, lists ...[]string) workspace.Filter {
	return workspace.Filter{Kind: kind, IDs: append([]string{}, slices.Concat(lists...)...)}
}
