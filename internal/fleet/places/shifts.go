package places

import (
	"cmp"
	"maps"
	"slices"

	"mcadmin/internal/catalogue"
	"mcadmin/internal/fence"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/model"
)

// Names holds the name of the place that each shape belongs to, or once did.
type Names map[fence.Key]string

// NamesOf returns the names of some places' shapes.
func NamesOf(all []catalogue.Place) Names {
	names := Names{}
	for _, place := range all {
		for _, shape := range place.Former {
			names[fence.KeyOf(shape)] = place.Name
		}
	}
	for _, place := range all {
		for _, shape := range place.Shapes {
			names[fence.KeyOf(shape)] = place.Name
		}
	}
	return names
}

// Shift is what a change of a profile does to one use of a named place. One that both gains and loses is a move.
type Shift struct {
	Use
	Title        string // of the alias or group, as the profile has it
	Place        string
	Gains, Loses bool
	// Lists are the lists of areas in which every change is part of some shift.
	Lists []model.Field
}

// Shifts returns the changes of areas between two versions of a profile that named places account for, on both sides alike.
func (n Names) Shifts(before, after *model.Document) (all []Shift) {
	for sort, list := range map[catalogue.Sort]mark.Mark{catalogue.PlaceActivates: mark.Aliases, catalogue.PlaceJoins: mark.Groups} {
		for _, item := range after.Items(kinds.Field(after.Kind(), list)) {
			use := Use{sort, item.Field.Key()}
			sides := use.sides(after)
			if sides == nil {
				continue
			}
			gained, lost, named := n.difference(before, after, sides[0])
			alsoGained, alsoLost, alsoNamed := n.difference(before, after, sides[1])
			if !named || !alsoNamed || !maps.Equal(gained, alsoGained) || !maps.Equal(lost, alsoLost) {
				continue
			}
			title := cmp.Or(item.Get(kinds.PathIn(item.Field, mark.ShownName)).Text, use.ID)
			places := maps.Clone(gained)
			maps.Copy(places, lost)
			for _, place := range slices.Sorted(maps.Keys(places)) {
				all = append(all, Shift{use, title, place, gained[place], lost[place], sides})
			}
		}
	}
	return all
}

// difference returns the places of the shapes that a list gains and loses, and whether those are all that changes in it.
func (n Names) difference(before, after *model.Document, list model.Field) (gained, lost map[string]bool, named bool) {
	was, is := before.Areas(list), after.Areas(list)
	if slices.ContainsFunc(slices.Concat(was, is), func(a model.Area) bool { return a.Damaged || a.Speed != nil || a.Heading != nil }) {
		return nil, nil, false
	}
	gained, lost = n.onlyIn(is, was), n.onlyIn(was, is)
	return gained, lost, !gained[""] && !lost[""]
}

// onlyIn returns the places of the areas that others lack, with "" for those that have no name.
func (n Names) onlyIn(areas, others []model.Area) map[string]bool {
	known := fence.Set{}
	for _, area := range others {
		known[fence.KeyOf(area.Shape)] = true
	}
	places := map[string]bool{}
	for _, area := range areas {
		if !known.Has(area.Shape) {
			places[n[fence.KeyOf(area.Shape)]] = true
		}
	}
	return places
}
