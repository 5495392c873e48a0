package questions

import (
	"slices"
	"strings"

	"mcadmin/internal/fleet"
	"mcadmin/internal/kinds"
	"mcadmin/internal/plaintext"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// FunctionalAlias is an alias with both of its sides, over all services.
type FunctionalAlias struct {
	ID         string
	Catalogued []model.Service // whose catalogues have it
	Missing    []model.Service // whose loaded catalogues lack it, though a profile has it
	Takeover   bool
	Holders    []AliasHolder
}

// AliasHolder is somebody whom a profile or a catalogue lets take an alias. It works only where both do.
type AliasHolder struct {
	ID, Name                     string
	Loaded                       bool // the workspace has a profile of theirs
	ProfileLacks, CatalogueLacks bool // in some service
}

// OutOfStep returns the IDs of the holders whom one side lacks.
func (a FunctionalAlias) OutOfStep() (ids []string) {
	for _, h := range a.Holders {
		if h.ProfileLacks || h.CatalogueLacks {
			ids = append(ids, h.ID)
		}
	}
	return ids
}

// aliasIndex gathers aliases and their holders by the keys of their IDs.
type aliasIndex struct {
	snapshot *fleet.Snapshot
	aliases  map[string]*FunctionalAlias
	holders  map[[2]string]int
}

func (x aliasIndex) alias(id string) *FunctionalAlias {
	if x.aliases[sipid.Key(id)] == nil {
		x.aliases[sipid.Key(id)] = &FunctionalAlias{ID: id}
	}
	return x.aliases[sipid.Key(id)]
}

func (x aliasIndex) holder(a *FunctionalAlias, id string) *AliasHolder {
	lead := x.snapshot.LeadProfile(id)
	if lead != nil {
		id = lead.Ref.ID
	}
	key := [2]string{sipid.Key(a.ID), sipid.Key(id)}
	if _, known := x.holders[key]; !known {
		x.holders[key] = len(a.Holders)
		a.Holders = append(a.Holders, AliasHolder{ID: id, Name: x.snapshot.UserTitle(id), Loaded: lead != nil})
	}
	return &a.Holders[x.holders[key]]
}

func (x aliasIndex) addCatalogue(system *fleet.System) {
	for _, entry := range system.System.Aliases {
		a := x.alias(entry.ID)
		a.Catalogued = append(a.Catalogued, system.Service())
		a.Takeover = a.Takeover || entry.Takeover
		for _, id := range entry.Users {
			profiles := x.snapshot.Profiles(id, system.Service())
			has := slices.ContainsFunc(profiles, func(p *workspace.Facts) bool { return sipid.Contains(p.Aliases, entry.ID) })
			h := x.holder(a, id)
			h.ProfileLacks = h.ProfileLacks || profiles != nil && !has
		}
	}
}

func (x aliasIndex) addProfile(profile *workspace.Facts) {
	system := x.snapshot.System(profile.Service())
	for _, id := range profile.Aliases {
		a := x.alias(id)
		h := x.holder(a, profile.Ref.ID)
		switch {
		case system == nil:
		case system.Alias(id) != nil:
			h.CatalogueLacks = h.CatalogueLacks || !system.Alias(id).Users.Has(profile.Ref.ID)
		case !slices.Contains(a.Missing, profile.Service()):
			a.Missing = append(a.Missing, profile.Service())
		}
	}
}

// loadHolders reads the catalogues, and only those people whom a catalogue or their profile gives an alias.
func loadHolders(source fleet.Source) (*fleet.Snapshot, error) {
	s := fleet.NewSnapshot(source)
	if err := s.Load(workspace.Filter{Category: workspace.System}, workspace.Filter{Mentioning: workspace.AnyAlias, Order: workspace.Unsorted}); err != nil {
		return nil, err
	}
	var ids []string
	for _, f := range s.All {
		if f.System == nil {
			ids = append(ids, f.Ref.ID)
			continue
		}
		for _, alias := range f.System.Aliases {
			ids = append(ids, alias.Users...)
		}
	}
	return s, s.LoadPeople(ids)
}

// FunctionalAliases returns every alias that a catalogue or a profile has, by ID.
func FunctionalAliases(source fleet.Source) ([]FunctionalAlias, error) {
	s, err := loadHolders(source)
	if err != nil {
		return nil, err
	}
	x := aliasIndex{s, map[string]*FunctionalAlias{}, map[[2]string]int{}}
	for _, service := range kinds.Services() {
		if system := s.System(service); system != nil {
			x.addCatalogue(system)
		}
	}
	for _, f := range s.All {
		x.addProfile(f)
	}
	var all []FunctionalAlias
	for _, a := range x.aliases {
		slices.SortFunc(a.Holders, func(a, b AliasHolder) int {
			return strings.Compare(plaintext.SortKey(a.Name), plaintext.SortKey(b.Name))
		})
		all = append(all, *a)
	}
	slices.SortFunc(all, func(a, b FunctionalAlias) int {
		return strings.Compare(plaintext.SortKey(a.ID), plaintext.SortKey(b.ID))
	})
	return all, nil
}
