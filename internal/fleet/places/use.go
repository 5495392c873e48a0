package places

import (
	"errors"
	"fmt"
	"slices"
	"sync/atomic"

	"mcadmin/internal/catalogue"
	"mcadmin/internal/fence"
	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/model/geo"
)

// Use is what holds inside a place: an alias is active, or the user is affiliated to a group.
type Use struct {
	Sort catalogue.Sort // PlaceActivates or PlaceJoins
	ID   string
}

// Describe says what the use does, given the names of its alias or group and of the place.
func (u Use) Describe(name, place string) string {
	if u.Sort == catalogue.PlaceActivates {
		return name + " active while inside " + place
	}
	return "Affiliated to " + name + " while inside " + place
}

// sides returns the lists of areas on entering and on leaving which the use acts, or nil where a profile lacks the alias or group.
func (u Use) sides(doc *model.Document) []model.Field {
	list, starts, ends := mark.Groups, mark.Affiliates, mark.Deaffiliates
	if u.Sort == catalogue.PlaceActivates {
		list, starts, ends = mark.Aliases, mark.Activates, mark.Deactivates
	}
	items := kinds.Field(doc.Kind(), list)
	if items.IsZero() || !doc.Has(items.Item(u.ID)) || kinds.In(items.Item(u.ID), starts).IsZero() {
		return nil
	}
	item := items.Item(u.ID)
	return []model.Field{kinds.In(kinds.In(item, starts), mark.OnEntering), kinds.In(kinds.In(item, ends), mark.OnLeaving)}
}

func lacking(doc *model.Document, list model.Field, shapes []geo.Shape) []geo.Shape {
	have := fence.Set{}
	for _, area := range doc.Areas(list) {
		have[fence.KeyOf(area.Shape)] = true
	}
	return have.Missing(shapes)
}

// In reports whether a profile has both sides of the use for all of some shapes.
func (u Use) In(doc *model.Document, shapes []geo.Shape) bool {
	sides := u.sides(doc)
	return sides != nil && shapes != nil && !slices.ContainsFunc(sides, func(list model.Field) bool { return lacking(doc, list, shapes) != nil })
}

// Write adds what a profile lacks of both sides. One without the alias or group stays as it is.
func (u Use) Write(doc *model.Document, shapes []geo.Shape) error {
	for _, list := range u.sides(doc) {
		for _, shape := range lacking(doc, list, shapes) {
			if err := doc.Apply(editing.AddArea(list, model.Area{Shape: shape})); err != nil {
				return err
			}
		}
	}
	return nil
}

// Erase takes both sides out of a profile.
func (u Use) Erase(doc *model.Document, shapes []geo.Shape) error {
	unwanted := fence.SetOf(shapes...)
	for _, list := range u.sides(doc) {
		for _, area := range slices.Backward(doc.Areas(list)) {
			if !unwanted.Has(area.Shape) {
				continue
			}
			if err := doc.Apply(model.Unset{Field: area.Field}); err != nil {
				return err
			}
		}
	}
	return nil
}

// profilesOf returns some users' profiles in every service.
func profilesOf(tx *workspace.Tx, users []string) (refs []model.Ref, err error) {
	people := fleet.NewSnapshot(tx.Facts)
	if err := people.LoadPeople(users); err != nil {
		return nil, err
	}
	for _, facts := range people.All {
		if fleet.IsProfile(facts.Ref.Kind) && !facts.Opaque {
			refs = append(refs, facts.Ref)
		}
	}
	return refs, nil
}

// Check refuses a user's ID where a group's belongs, which would pass for a group that is not loaded.
func (u Use) Check(tx *workspace.Tx) error {
	if u.Sort != catalogue.PlaceJoins {
		return nil
	}
	profiles, err := profilesOf(tx, []string{u.ID})
	if err == nil && len(profiles) > 0 {
		return fmt.Errorf("%s is a user, and a radio can be affiliated only to a group", u.ID)
	}
	return err
}

// Attach gives users a use of a place in every service, and with it the alias or the membership if they lack that.
func Attach(tx *workspace.Tx, name string, use Use, users []string, progress work.Progress) error {
	place, err := Find(tx, name)
	if err != nil {
		return err
	}
	if err := use.Check(tx); err != nil {
		return err
	}
	give := editing.Join
	if use.Sort == catalogue.PlaceActivates {
		give = editing.GiveAliases
	}
	if err := give(tx, users, []string{use.ID}); err != nil {
		return err
	}
	refs, err := profilesOf(tx, users)
	if err != nil {
		return err
	}
	var written atomic.Int64
	var cautions Cautions
	err = tx.EditEach(refs, progress, func(_ model.Ref, doc *model.Document) error {
		if use.sides(doc) != nil {
			written.Add(1)
		}
		cautions.Note(doc, use, place)
		return use.Write(doc, place.Shapes)
	})
	cautions.Warn(tx)
	if err == nil && written.Load() == 0 {
		return errors.New("none of these users has a profile that can hold this place")
	}
	return err
}

// Detach ends users' use of a place, also where it was left behind. They keep the alias or the membership.
func Detach(tx *workspace.Tx, name string, use Use, users []string, progress work.Progress) error {
	place, err := Find(tx, name)
	if err != nil {
		return err
	}
	refs, err := profilesOf(tx, users)
	if err != nil {
		return err
	}
	var shapes []geo.Shape
	err = tx.Team(func(team *catalogue.Catalogue) error {
		shapes = AllShapes(place, team.Places())
		return nil
	})
	if err != nil {
		return err
	}
	return tx.EditEach(refs, progress, func(_ model.Ref, doc *model.Document) error { return use.Erase(doc, shapes) })
}
