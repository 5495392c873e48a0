package editing

import (
	"fmt"
	"strconv"

	"mcadmin/internal/fleet"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// Suspend disables every profile of some people, in every service.
func Suspend(tx *workspace.Tx, ids ...string) error { return Enabling(false).For(tx, ids...) }

// Resume enables every profile of some people, in every service.
func Resume(tx *workspace.Tx, ids ...string) error { return Enabling(true).For(tx, ids...) }

// Enabling is the edit that enables or disables a profile of any service.
type Enabling bool

// ApplyTo implements model.Edit. A profile that is so already keeps its bytes.
func (e Enabling) ApplyTo(doc *model.Document) error {
	return Setting{Field: kinds.Field(doc.Kind(), mark.Enabled), Value: strconv.FormatBool(bool(e))}.ApplyTo(doc)
}

func (e Enabling) String() string {
	if e {
		return "Resume"
	}
	return "Suspend"
}

// PersonIDs returns an ID, followed by the others that the same person has in other services.
func PersonIDs(source fleet.Source, id string) ([]string, error) {
	s := fleet.NewSnapshot(source)
	err := s.LoadPeople([]string{id})
	return s.Person(id), err
}

// Switchable returns the documents that suspending a person disables, and those of their profiles that cannot be read.
func Switchable(source fleet.Source, id string) (profiles, unreadable []workspace.Entry, err error) {
	s := fleet.NewSnapshot(source)
	if err := s.LoadPeople([]string{id}); err != nil {
		return nil, nil, err
	}
	for _, f := range s.Documents(id) {
		if f.Opaque && fleet.IsProfile(f.Ref.Kind) {
			unreadable = append(unreadable, f.Entry)
		} else if !f.Opaque && !f.Field(mark.Enabled).IsZero() {
			profiles = append(profiles, f.Entry)
		}
	}
	if profiles == nil {
		return nil, nil, fmt.Errorf("the user %s: %w", id, workspace.ErrNotFound)
	}
	return profiles, unreadable, nil
}

// For makes the edit in every profile of some people.
func (e Enabling) For(tx *workspace.Tx, ids ...string) error {
	edits := map[model.Ref]model.Edit{}
	for _, id := range ids {
		profiles, unreadable, err := Switchable(tx.Facts, id)
		if err != nil {
			return err
		}
		for _, profile := range profiles {
			edits[profile.Ref] = e
		}
		for _, profile := range unreadable {
			tx.Warn(profile.Ref.String() + " cannot be read, so it stays as it is.")
		}
	}
	return applyEach(tx, edits)
}
