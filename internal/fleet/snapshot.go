package fleet

import (
	"context"
	"slices"
	"strconv"
	"sync"

	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// Snapshot is the facts of some or all documents.
type Snapshot struct {
	All      []*workspace.Facts
	Profiles map[string][]*workspace.Facts
	Groups   map[string]*workspace.Facts
	members  map[string]func() map[string]bool // of large groups, made when first asked for
	System   *system                           // nil while the service configuration is not loaded
}

// system is what the service configuration says about users.
type system struct {
	ShortestAlias int
	AdHoc         bool
	AliasUsers    map[string]map[string]bool
}

// AdHocAvailable reports whether a service configuration has ad hoc calls switched on.
func AdHocAvailable(service *model.Document) bool {
	f := ServiceField(PathAdHoc)
	switched := service.Get(f.At("allow-adhoc-group-call-support"))
	return service.Has(f) && (switched.Bool() || !switched.Present)
}

// SetOf returns some items as a set.
func SetOf(items []string) map[string]bool {
	set := make(map[string]bool, len(items))
	for _, item := range items {
		set[item] = true
	}
	return set
}

// LoadSnapshot reads the service configuration, and the facts that some filters select.
func LoadSnapshot(ctx context.Context, w *workspace.Workspace, filters ...workspace.Filter) (*Snapshot, error) {
	s := &Snapshot{Profiles: map[string][]*workspace.Facts{}, Groups: map[string]*workspace.Facts{}, members: map[string]func() map[string]bool{}}
	service, err := DocumentIfHeld(ctx, w, ServiceRef)
	if err != nil {
		return nil, err
	}
	if service != nil {
		s.System = &system{AdHoc: AdHocAvailable(service), AliasUsers: map[string]map[string]bool{}}
		s.System.ShortestAlias, _ = strconv.Atoi(service.Get(ServiceField("service-configuration-params/common/min-length-alias")).Text)
		for _, alias := range service.Items(ServiceField(PathCatalogue)) {
			s.System.AliasUsers[alias.Field.Key()] = SetOf(service.Keys(alias.Field.At("mcptt-user-list")))
		}
	}
	return s, s.Load(ctx, w, filters...)
}

// Load adds the facts that some filters select.
func (s *Snapshot) Load(ctx context.Context, w *workspace.Workspace, filters ...workspace.Filter) error {
	for _, filter := range filters {
		all, err := w.Facts(ctx, filter)
		if err != nil {
			return err
		}
		s.add(all)
	}
	return nil
}

func (s *Snapshot) add(all []*workspace.Facts) {
	for _, f := range all {
		switch id := f.Ref.ID; {
		case f.Ref.Kind == model.KindGroup && s.Groups[id] == nil:
			s.Groups[id] = f
			if len(f.Members) >= manyMembers {
				s.members[id] = sync.OnceValue(func() map[string]bool { return SetOf(f.Members) })
			}
		case f.Ref.Kind == model.KindProfile && !slices.ContainsFunc(s.Profiles[id], func(p *workspace.Facts) bool { return p.Ref == f.Ref }):
			s.Profiles[id] = append(s.Profiles[id], f)
		default:
			continue
		}
		s.All = append(s.All, f)
	}
}

// manyMembers is where looking through a group's members becomes slower than making a set of them.
const manyMembers = 64

// IsMember reports whether a group lists a user.
func (s *Snapshot) IsMember(group *workspace.Facts, user string) bool {
	if len(group.Members) < manyMembers {
		return slices.Contains(group.Members, user)
	}
	return s.members[group.Ref.ID]()[user]
}

// Lists reports whether one of a user's profiles lists a group.
func (s *Snapshot) Lists(user, group string) bool {
	return slices.ContainsFunc(s.Profiles[user], func(p *workspace.Facts) bool { return slices.Contains(p.Groups, group) })
}

// UsualProfile returns the profile that a user has after signing in, or nil.
func UsualProfile(profiles []*workspace.Facts) *workspace.Facts {
	if len(profiles) == 0 {
		return nil
	}
	return profiles[max(slices.IndexFunc(profiles, func(p *workspace.Facts) bool { return p.Preselected }), 0)]
}

// WithIDs selects the documents of a kind that have one of some IDs.
func WithIDs(kind model.Kind, lists ...[]string) workspace.Filter {
	return workspace.Filter{Kind: kind, IDs: append([]string{}, slices.Concat(lists...)...)}
}
