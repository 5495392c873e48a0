package basis

import (
	"context"
	"slices"
	"strings"
	"time"

	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/questions"
	"mcadmin/internal/plaintext"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// Version returns the version of a document that the server has. Of one that it never had, only the workspace's own can be judged.
func Version(r workspace.Record) workspace.Version {
	if r.Server() != 0 {
		return r.Server()
	}
	return r.Head
}

// OnServer returns the facts that the server has of each drafted document that a filter selects, or nil where it has none.
// A workspace that has never pulled knows no other state than its own, and returns none.
func OnServer(ctx context.Context, w *workspace.Workspace, filter workspace.Filter) (map[model.Ref]*workspace.Facts, error) {
	pulled, err := w.HasExchanged(ctx)
	if err != nil || !pulled {
		return nil, err
	}
	return ServerFacts(ctx, w, filter)
}

// ServerFacts is OnServer for a workspace that is known to have pulled.
func ServerFacts(ctx context.Context, w *workspace.Workspace, filter workspace.Filter) (map[model.Ref]*workspace.Facts, error) {
	filter.Pending = true
	filter.EveryService = true
	drafts, err := w.Records(ctx, filter)
	if err != nil {
		return nil, err
	}
	versions := make(map[model.Ref]*workspace.Facts, len(drafts))
	entries := make([]workspace.Entry, len(drafts))
	for i, draft := range drafts {
		versions[draft.Ref] = nil
		entries[i] = draft.Entry
		entries[i].Head = draft.Server()
	}
	read := func(e workspace.Entry, doc *model.Document) *workspace.Facts {
		return workspace.FactsOf(e.Ref, doc).Fold().Unfold(nil) // a copy, which does not keep the document in memory
	}
	err = fleet.ReadEach(ctx, w, entries, nil, read, func(e workspace.Entry, facts *workspace.Facts) error {
		facts.Head = e.Head
		facts.State = e.State
		versions[e.Ref] = facts
		return nil
	})
	return versions, err
}

// Holder is a profile in which a permission is in force: on the server, in its draft, or in both.
type Holder struct {
	workspace.Entry
	Permission model.Field `json:"-"`
	OnServer   bool        `json:"onServer"`
	WithDrafts bool        `json:"withDrafts"`
}

// In reports whether the permission is in force in a view.
func (h Holder) In(view View) bool {
	if view == OfServer {
		return h.OnServer
	}
	return h.WithDrafts
}

// Caveat says how the server and the draft differ, or is empty.
func (h Holder) Caveat() string {
	switch {
	case !h.WithDrafts:
		return "the server still grants it; a draft takes it away"
	case !h.OnServer:
		return "only in a draft"
	}
	return ""
}

// WhoCan returns the holders of each of some permissions in turn, by name.
func WhoCan(ctx context.Context, w *workspace.Workspace, permissions ...model.Field) (all []Holder, err error) {
	server, err := OnServer(ctx, w, workspace.Filter{Category: workspace.Users})
	if err != nil {
		return nil, err
	}
	for _, permission := range permissions {
		drafted, err := questions.WhoCan(ctx, w, permission)
		if err != nil {
			return nil, err
		}
		holders := holdersOf(permission, drafted, server)
		if !fleet.IsProfile(fleet.KindOf(permission)) {
			if err := nameAfterProfiles(fleet.SourceOf(ctx, w), holders); err != nil {
				return nil, err
			}
		}
		all = append(all, holders...)
	}
	return all, nil
}

// nameAfterProfiles gives documents that hold no name, as location documents do not, that of their person.
func nameAfterProfiles(source fleet.Source, holders []Holder) error {
	ids := make([]string, len(holders))
	for i, h := range holders {
		ids[i] = h.Ref.ID
	}
	people := fleet.NewSnapshot(source)
	if err := people.LoadPeople(ids); err != nil {
		return err
	}
	for i, id := range ids {
		if profile := people.LeadProfile(id); profile != nil {
			holders[i].Name = profile.Name
			holders[i].Organisation = profile.Organisation
		}
	}
	sortByName(holders)
	return nil
}

func sortByName(holders []Holder) {
	keys := make(map[model.Ref]string, len(holders))
	for _, h := range holders {
		keys[h.Ref] = plaintext.SortKey(h.Title()) + h.Ref.String()
	}
	slices.SortFunc(holders, func(a, b Holder) int { return strings.Compare(keys[a.Ref], keys[b.Ref]) })
}

func holdersOf(permission model.Field, drafted []workspace.Entry, server map[model.Ref]*workspace.Facts) (holders []Holder) {
	now := time.Now()
	grants := func(facts *workspace.Facts) bool {
		return facts != nil && facts.Ref.Kind == fleet.KindOf(permission) && facts.Rights(now).Has(permission)
	}
	listed := map[model.Ref]bool{}
	for _, e := range drafted {
		facts, differs := server[e.Ref]
		if h := (Holder{e, permission, !differs || grants(facts), e.Head != 0}); h.OnServer || h.WithDrafts {
			holders = append(holders, h)
		}
		listed[e.Ref] = true
	}
	known := len(holders)
	for ref, facts := range server {
		if !listed[ref] && grants(facts) {
			holders = append(holders, Holder{facts.Entry, permission, true, false})
		}
	}
	if len(holders) > known {
		sortByName(holders)
	}
	return holders
}
