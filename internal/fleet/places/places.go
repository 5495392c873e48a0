// Package places names areas in the team's catalogue, attaches them to aliases and groups, and moves them for all who use them.
// Documents hold only shapes, so a use of a place is known by its shape.
package places

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"mcadmin/internal/catalogue"
	"mcadmin/internal/fence"
	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/model/geo"
)

// mostFormer is how many earlier shapes a place remembers.
const mostFormer = 2 * fence.MostPolygons

var errNoName = errors.New("a place needs a name")

// All returns every place, by name.
func All(ctx context.Context, w *workspace.Workspace) ([]catalogue.Place, error) {
	return workspace.FromTeam(ctx, w, (*catalogue.Catalogue).Places)
}

// Find returns the place with a name, in any letter case, or workspace.ErrNotFound.
func Find(tx *workspace.Tx, name string) (place catalogue.Place, err error) {
	err = tx.Team(func(team *catalogue.Catalogue) error {
		var found bool
		if place, found = team.Place(name); !found {
			return fmt.Errorf("the place %q: %w", name, workspace.ErrNotFound)
		}
		return nil
	})
	return place, err
}

// Remove forgets a place. The documents keep their areas, but roles lose their uses of it, which it warns of.
func Remove(tx *workspace.Tx, name string) error {
	place, err := Find(tx, name)
	if err != nil {
		return err
	}
	usesIt := func(t catalogue.Term) bool { return t.IsAboutPlace() && catalogue.SameName(t.Path, place.Name) }
	return tx.Team(func(team *catalogue.Catalogue) error {
		for _, role := range team.Roles() {
			if slices.ContainsFunc(role.Terms, usesIt) {
				tx.Warn(fmt.Sprintf("The role %s no longer gives %s. New holders get its alias or group without that area.", role.Name, place.Name))
			}
		}
		team.RemovePlace(name)
		return nil
	})
}

// Rename gives a place another name, also in the roles that use it. No document changes.
func Rename(tx *workspace.Tx, name, newName string) error {
	place, err := Find(tx, name)
	if err != nil {
		return err
	}
	newName = strings.Join(strings.Fields(newName), " ")
	if newName == "" {
		return errNoName
	}
	return tx.Team(func(team *catalogue.Catalogue) error { return team.RenamePlace(place, newName) })
}

// LeftBehind returns the shapes that a place once had, and that no place has now.
func LeftBehind(place catalogue.Place, all []catalogue.Place) []geo.Shape {
	var current []geo.Shape
	for _, other := range all {
		current = append(current, other.Shapes...)
	}
	return fence.SetOf(current...).Missing(place.Former)
}

// AllShapes returns the shapes that count as a use of a place: its own, and those that were left behind.
func AllShapes(place catalogue.Place, all []catalogue.Place) []geo.Shape {
	return slices.Concat(place.Shapes, LeftBehind(place, all))
}

// Set names some shapes. If the name is a place's already, that moves in every document, also where it was left behind before.
func Set(tx *workspace.Tx, name string, shapes []geo.Shape, progress work.Progress) error {
	place := catalogue.Place{Name: strings.Join(strings.Fields(name), " "), Shapes: fence.Set{}.Missing(shapes)}
	if place.Name == "" {
		return errNoName
	}
	now, move := fence.SetOf(shapes...), Move{To: place.Shapes}
	err := tx.Team(func(team *catalogue.Catalogue) error {
		all := team.Places()
		for _, other := range all {
			if catalogue.SameName(other.Name, place.Name) {
				move.From, move.Earlier = other.Shapes, LeftBehind(other, all)
				place.Name = other.Name
				place.Former = now.Missing(slices.Concat(other.Shapes, other.Former))
			} else if slices.ContainsFunc(other.Shapes, now.Has) {
				return fmt.Errorf("that area is the place %q already, and documents could not tell the two apart", other.Name)
			}
		}
		place.Former = place.Former[:min(len(place.Former), mostFormer)]
		team.SetPlace(place)
		return nil
	})
	if err != nil {
		return err
	}
	move.Name = place.Name
	users, err := tx.WithAreas(fence.SetOf(slices.Concat(move.From, move.Earlier)...).Has)
	if err != nil {
		return err
	}
	if len(users) > 0 {
		WarnOfOwnOverlap(tx, place)
	}
	return tx.EditEach(workspace.Refs(users), progress, func(_ model.Ref, doc *model.Document) error { return doc.Apply(move) })
}

// Move is the edit that brings a document's uses of a place to where it is now. Each keeps its speed and heading.
type Move struct {
	Name     string
	From, To []geo.Shape
	Earlier  []geo.Shape // those from before From
}

func (m Move) String() string { return "Move " + m.Name + " to where it is now" }

// ApplyTo implements model.Edit.
func (m Move) ApplyTo(doc *model.Document) error {
	known := fence.SetOf(slices.Concat(m.From, m.To, m.Earlier)...)
	uses := func() (order []string, areas map[string][]model.Area) {
		areas = map[string][]model.Area{}
		for _, area := range doc.Areas(doc.Table().Root()) {
			if use := fmt.Sprint(area.Holder(), area.Speed, area.Heading); !area.Damaged && known.Has(area.Shape) {
				order = append(order, use)
				areas[use] = append(areas[use], area)
			}
		}
		return order, areas
	}
	order, _ := uses()
	slices.Sort(order)
	for _, use := range slices.Compact(order) {
		_, areas := uses() // positions shift with each edit
		if err := doc.Apply(m.edits(areas[use])...); err != nil {
			return err
		}
	}
	return nil
}

// wanted returns what a use that has some shapes should have. One that took only some parts of the place keeps to those.
func (m Move) wanted(have []geo.Shape) []geo.Shape {
	from, to := fence.SetOf(m.From...), fence.SetOf(m.To...)
	whole := m.From != nil && fence.SetOf(have...).Missing(m.From) == nil
	gone, come := to.Missing(m.From), from.Missing(m.To)
	var wanted []geo.Shape
	for _, shape := range have {
		switch at := slices.IndexFunc(gone, fence.SetOf(shape).Has); {
		case whole:
			return m.To
		case to.Has(shape):
			wanted = append(wanted, shape)
		case at >= 0 && len(gone) == len(come):
			wanted = append(wanted, come[at])
		case at < 0 || come != nil:
			return m.To
		}
	}
	if wanted == nil {
		return m.To // a list with no area left could mean anywhere
	}
	return wanted
}

// edits changes areas where they stand if it can. It adds before it removes, since a rule goes with its last area.
func (m Move) edits(areas []model.Area) (edits []model.Edit) {
	var have []geo.Shape
	for _, area := range areas {
		have = append(have, area.Shape)
	}
	wanted := m.wanted(have)
	stays, lacking := fence.SetOf(wanted...), fence.SetOf(have...).Missing(wanted)
	var removals []model.Edit
	for _, area := range areas {
		switch {
		case stays.Has(area.Shape):
		case len(lacking) > 0 && lacking[0].IsArc() == area.Shape.IsArc():
			area.Shape, lacking = lacking[0], lacking[1:]
			edits = append(edits, model.SetArea{Area: area})
		default:
			removals = slices.Insert(removals, 0, model.Edit(model.Unset{Field: area.Field}))
		}
	}
	for _, shape := range lacking {
		area := model.Area{Shape: shape, Speed: areas[0].Speed, Heading: areas[0].Heading}
		edits = append(edits, model.AddArea{Holder: areas[0].Holder(), Area: area})
	}
	return append(edits, removals...)
}
