package editing

import (
	"fmt"
	"slices"

	"mcadmin/internal/fleet"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// Heritage is what new profiles take over from those that the same people have already.
type Heritage struct{ people *fleet.Snapshot }

// LoadHeritage reads the people who are about to get some documents.
func LoadHeritage(tx *workspace.Tx, refs ...model.Ref) (Heritage, error) {
	var ids []string
	for _, ref := range refs {
		if fleet.IsProfile(ref.Kind) {
			ids = append(ids, ref.ID)
		}
	}
	people := fleet.NewSnapshot(tx.Facts)
	return Heritage{people}, people.LoadPeople(ids)
}

// Pass disables the new profile of a suspended person. Their first in a service also gets the name, organisation and type
// that it lacks. Several documents may be passed at once.
func (h Heritage) Pass(ref model.Ref, doc *model.Document) error {
	lead := h.people.LeadProfile(ref.ID)
	if lead == nil || !fleet.IsProfile(ref.Kind) {
		return nil
	}
	var edits []model.Edit
	if h.isSuspended(ref.ID) {
		edits = append(edits, Enabling(false))
	}
	fill := func(m mark.Mark, value string) {
		if field := kinds.Field(ref.Kind, m); !field.IsZero() && value != "" && doc.Get(field).Text == "" {
			edits = append(edits, model.Set{Field: field, Value: value})
		}
	}
	if h.opensService(ref) {
		if lead.Name != workspace.FactsOf(ref, doc).Name { // without a name, both go by their first alias
			fill(mark.Name, lead.Name)
		}
		fill(mark.Organisation, lead.Organisation)
		fill(mark.ParticipantType, lead.ParticipantType)
	}
	return doc.Apply(edits...)
}

// opensService reports whether a profile is the first in its service of somebody who has another service.
func (h Heritage) opensService(ref model.Ref) bool {
	return fleet.IsProfile(ref.Kind) && h.people.LeadProfile(ref.ID) != nil && h.people.OfKind(ref.ID, ref.Kind) == nil
}

func (h Heritage) isSuspended(id string) bool {
	isEnabled := func(f *workspace.Facts) bool { return fleet.IsProfile(f.Ref.Kind) && !f.Disabled }
	return h.people.LeadProfile(id) != nil && !slices.ContainsFunc(h.people.Documents(id), isEnabled)
}

// inherit is [Heritage.Pass] for one document. A person's first profile in a service also lists those of their groups that serve it.
func inherit(tx *workspace.Tx, ref model.Ref, doc *model.Document) error {
	h, err := LoadHeritage(tx, ref)
	if err != nil {
		return err
	}
	if err := h.Pass(ref, doc); err != nil {
		return err
	}
	if fleet.IsProfile(ref.Kind) && h.isSuspended(ref.ID) {
		tx.Warn(fmt.Sprintf("%s is suspended, so the new profile is disabled too.", h.people.UserTitle(ref.ID)))
	}
	if !h.opensService(ref) {
		return nil
	}
	if err := h.people.LoadAround(ref.ID); err != nil {
		return err
	}
	groups := map[string]string{}
	for _, group := range h.people.All {
		if group.Serves(kinds.Of(ref.Kind).Service) && h.people.SeatOf(group, ref.ID).Group == group {
			groups[group.Ref.ID] = group.Name
		}
	}
	return doc.Apply(AddNamed(kinds.Field(ref.Kind, mark.Groups), groups, ""))
}
