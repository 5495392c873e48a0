package roles

import (
	"fmt"
	"slices"

	"mcadmin/internal/catalogue"
	"mcadmin/internal/fleet/places"
	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

func (d demand) use() places.Use { return places.Use{Sort: d.Sort, ID: d.ID} }

// place returns the zero value where the catalogue does not have it.
func (d demand) place(all []catalogue.Place) catalogue.Place {
	for _, place := range all {
		if catalogue.SameName(place.Name, d.Path) {
			return place
		}
	}
	return catalogue.Place{}
}

func (d demand) usesPlace(doc *model.Document, all []catalogue.Place) bool {
	return d.use().In(doc, d.place(all).Shapes)
}

// usePlace writes both sides of a use of a place, or takes them away.
func (s step) usePlace(doc *model.Document, all []catalogue.Place, cautions *places.Cautions) error {
	switch place := s.place(all); {
	case s.drop:
		return s.use().Erase(doc, places.AllShapes(place, all))
	case place.Shapes != nil:
		cautions.Note(doc, s.use(), place)
		return s.use().Write(doc, place.Shapes)
	}
	return fmt.Errorf("the role uses the place %q, which the catalogue does not have", s.Path)
}

// AttachPlace makes a use of a place, with its alias or group, part of a role, and passes that on to the holders.
func AttachPlace(tx *workspace.Tx, name, place string, use places.Use, progress work.Progress) error {
	found, err := places.Find(tx, place)
	if err != nil {
		return err
	}
	if err := use.Check(tx); err != nil {
		return err
	}
	places.WarnOfOwnOverlap(tx, found) // also where the role has no holder yet
	return changePlace(tx, name, place, use, progress, func(terms []catalogue.Term, term catalogue.Term) []catalogue.Term {
		base := catalogue.Term{Sort: catalogue.Group, ID: use.ID}
		if use.Sort == catalogue.PlaceActivates {
			base.Sort = catalogue.Alias
		}
		for _, wanted := range []catalogue.Term{base, term} {
			if !slices.ContainsFunc(terms, func(t catalogue.Term) bool { return t.Key() == wanted.Key() }) {
				terms = append(terms, wanted)
			}
		}
		return terms
	})
}

// DetachPlace takes a use of a place out of a role, and away from its holders.
func DetachPlace(tx *workspace.Tx, name, place string, use places.Use, progress work.Progress) error {
	return changePlace(tx, name, place, use, progress, func(terms []catalogue.Term, term catalogue.Term) []catalogue.Term {
		return slices.DeleteFunc(terms, func(t catalogue.Term) bool { return t.Key() == term.Key() })
	})
}

type termsChange func(terms []catalogue.Term, place catalogue.Term) []catalogue.Term

func changePlace(tx *workspace.Tx, name, placeName string, use places.Use, progress work.Progress, change termsChange) error {
	place, err := places.Find(tx, placeName)
	if err != nil {
		return err
	}
	role, err := Find(tx, name)
	if err != nil {
		return err
	}
	role.Terms = change(role.Terms, catalogue.Term{Sort: use.Sort, ID: use.ID, Path: place.Name})
	if err := Save(tx, role); err != nil {
		return err
	}
	return PassOn(tx, role.Name, progress)
}
