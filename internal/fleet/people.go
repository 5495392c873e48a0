package fleet

import (
	"slices"

	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/schema"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// Tie notes that two IDs are one person's. Loading does so for a group's entries and for location documents.
func (s *Snapshot) Tie(one, other string) {
	if sipid.Same(one, other) || sipid.Contains(s.ties[sipid.Key(one)], other) {
		return
	}
	s.ties[sipid.Key(one)] = append(s.ties[sipid.Key(one)], other)
	s.ties[sipid.Key(other)] = append(s.ties[sipid.Key(other)], one)
}

// Person returns an ID, followed by the others that the same person has in other services.
func (s *Snapshot) Person(id string) []string {
	ids := []string{id}
	for i := 0; i < len(ids) && len(s.ties) > 0; i++ {
		for _, other := range s.ties[sipid.Key(ids[i])] {
			if !sipid.Contains(ids, other) {
				ids = append(ids, other)
			}
		}
	}
	return ids
}

// Documents returns the profiles and location documents of the person with an ID. The caller must not change the list.
func (s *Snapshot) Documents(id string) []*workspace.Facts {
	key := sipid.Key(id)
	if s.ties[key] == nil {
		return s.users[key]
	}
	var all []*workspace.Facts
	for _, own := range s.Person(id) {
		all = append(all, s.users[sipid.Key(own)]...)
	}
	return all
}

// OfKind returns a person's documents of one kind. Those under the ID itself leave out any under the person's other IDs.
func (s *Snapshot) OfKind(id string, kind model.Kind) (found []*workspace.Facts) {
	for _, f := range s.Documents(id) {
		if f.Ref.Kind == kind && (found == nil || sipid.Same(found[0].Ref.ID, f.Ref.ID)) {
			found = append(found, f)
		}
	}
	return found
}

// Profiles returns a person's profiles in a service.
func (s *Snapshot) Profiles(id string, service model.Service) []*workspace.Facts {
	return s.OfKind(id, ProfileKind(service))
}

// Profile returns the profile that a person has in a service after signing in, or nil.
func (s *Snapshot) Profile(id string, service model.Service) *workspace.Facts {
	return UsualProfile(s.Profiles(id, service))
}

// Services returns the services in which a person has a profile, push-to-talk first.
func (s *Snapshot) Services(id string) []model.Service {
	return slices.DeleteFunc(kinds.Services(), func(service model.Service) bool { return s.Profiles(id, service) == nil })
}

// LeadProfile returns the profile that stands for a person, which is the usual one of their first service, or nil.
func (s *Snapshot) LeadProfile(id string) *workspace.Facts {
	for _, service := range kinds.Services() {
		if profile := s.Profile(id, service); profile != nil {
			return profile
		}
	}
	return nil
}

// UserTitle returns a person's name, or else the ID.
func (s *Snapshot) UserTitle(id string) string {
	if profile := s.LeadProfile(id); profile != nil {
		return profile.Title()
	}
	return id
}

// UsualProfile returns the one among a user's profiles of a service that they have after signing in, or nil.
func UsualProfile(profiles []*workspace.Facts) *workspace.Facts {
	if len(profiles) == 0 {
		return nil
	}
	return profiles[max(slices.IndexFunc(profiles, func(p *workspace.Facts) bool { return p.Preselected }), 0)]
}

// Lists reports whether one of some profiles lists a group.
func Lists(profiles []*workspace.Facts, group string) bool {
	return slices.ContainsFunc(profiles, func(p *workspace.Facts) bool { return sipid.Contains(p.Groups, group) })
}

// ProfileKind returns the kind of a service's user profiles.
func ProfileKind(service model.Service) model.Kind { return kinds.For(schema.Profile, service) }

// IsProfile reports whether a kind is the user profile of some service.
func IsProfile(kind model.Kind) bool { return kinds.Of(kind).Family == schema.Profile }

// ProfileRef names a user in a service, but none of their profiles.
func ProfileRef(id string, service model.Service) model.Ref {
	return model.Ref{Kind: ProfileKind(service), ID: id, Index: model.AnyIndex}
}

// ServiceName returns what a sentence calls a service.
func ServiceName(service model.Service) string {
	switch service {
	case model.MCVideo:
		return "video"
	case model.MCData:
		return "data"
	}
	return "push-to-talk"
}
