package roles

import (
	"errors"
	"fmt"
	"slices"

	"mcadmin/internal/catalogue"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/model"
	"mcadmin/model/geo"
)

// crossings returns the lists of areas on entering and on leaving which a place acts, or nil where a profile lacks the alias or group.
func (d demand) crossings(doc *model.Document) []model.Field {
	list, starts, ends := mark.Groups, mark.Affiliates, mark.Deaffiliates
	if d.Sort == catalogue.PlaceActivates {
		list, starts, ends = mark.Aliases, mark.Activates, mark.Deactivates
	}
	items := kinds.Field(doc.Kind(), list)
	if items.IsZero() || !doc.Has(items.Item(d.ID)) || kinds.In(items.Item(d.ID), starts).IsZero() {
		return nil
	}
	item := items.Item(d.ID)
	return []model.Field{kinds.In(kinds.In(item, starts), mark.OnEntering), kinds.In(kinds.In(item, ends), mark.OnLeaving)}
}

func (d demand) shapes(places []catalogue.Place) []geo.Shape {
	for _, place := range places {
		if catalogue.SameName(place.Name, d.Path) {
			return place.Shapes
		}
	}
	return nil
}

func areaAt(doc *model.Document, list model.Field, shape geo.Shape) (model.Area, bool) {
	areas := doc.Areas(list)
	at := slices.IndexFunc(areas, func(area model.Area) bool { return area.Shape.Clockwise().Equal(shape.Clockwise()) })
	if at < 0 {
		return model.Area{}, false
	}
	return areas[at], true
}

func (d demand) usesPlace(doc *model.Document, places []catalogue.Place) bool {
	lists, shapes := d.crossings(doc), d.shapes(places)
	for _, list := range lists {
		for _, shape := range shapes {
			if _, found := areaAt(doc, list, shape); !found {
				return false
			}
		}
	}
	return lists != nil && shapes != nil
}

// usePlace writes both sides of a use of a place, or takes them away.
func (s step) usePlace(doc *model.Document, places []catalogue.Place) (err error) {
	shapes := s.shapes(places)
	if shapes == nil && !s.drop {
		return fmt.Errorf("the role uses the place %q, which the catalogue does not have", s.Path)
	}
	for _, list := range s.crossings(doc) {
		for _, shape := range shapes {
			if area, found := areaAt(doc, list, shape); found && s.drop {
				err = errors.Join(err, doc.Apply(model.Unset{Field: area.Field}))
			} else if !found && !s.drop {
				err = errors.Join(err, doc.Apply(editing.AddArea(list, model.Area{Shape: shape})))
			}
		}
	}
	return err
}
