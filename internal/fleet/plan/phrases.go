package plan

import (
	"fmt"
	"slices"

	"mcadmin/internal/catalogue"
	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/places"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/sipid"
	"mcadmin/model"
)

// phrase is some changes of one document in an administrator's words.
type phrase struct {
	topic   Topic
	says    predicate
	changes []model.Change
}

// rephrase puts a profile's changes of places, aliases and pre-selection in words.
// It returns those, and the changes that no line speaks of yet.
func (p *planner) rephrase(ref model.Ref, before, after *model.Document, changes []model.Change) (phrases []phrase, rest []model.Change) {
	changes = withoutMemberships(changes)
	if !fleet.IsProfile(after.Kind()) {
		return nil, changes
	}
	var shifts []places.Shift
	if slices.ContainsFunc(changes, isOfArea) {
		shifts = p.places.Shifts(before, after)
	}
	for _, shift := range shifts {
		behind := slices.DeleteFunc(slices.Clone(changes), func(change model.Change) bool { return !isPartOf(change, shift) })
		phrases = append(phrases, phrase{Placed, shiftWords(shift), behind})
	}
	for _, change := range changes {
		f := change.Field
		switch {
		case slices.ContainsFunc(shifts, func(shift places.Shift) bool { return isPartOf(change, shift) }):
		case f.Row().Type == model.Permission, kinds.Is(f, mark.Enabled), isRetargeted(before, after, f): // the fleets' comparison has these
		case f.IsItem() && kinds.Is(f, mark.Aliases) && change.Kind == model.Added:
			phrases = append(phrases, phrase{Membership, "{gets|get} the alias " + literal(change.After), nil})
		case f.IsItem() && kinds.Is(f, mark.Aliases) && change.Kind == model.Removed:
			phrases = append(phrases, phrase{Membership, "{loses|lose} the alias " + literal(change.Before), nil})
		case kinds.Is(f, mark.Preselected):
			phrases = append(phrases, phrase{Edited, preselectionWords(ref, after.Has(f)), []model.Change{change}})
		default:
			rest = append(rest, change)
		}
	}
	return phrases, rest
}

func preselectionWords(ref model.Ref, first bool) predicate {
	profile := literal(fmt.Sprintf(": %s %d", kinds.Of(ref.Kind).Noun, ref.Index))
	if first {
		return profile + " is used first"
	}
	return profile + " is no longer used first"
}

// withoutMemberships leaves out those who join or leave, with what is inside their entries but for areas.
func withoutMemberships(changes []model.Change) (rest []model.Change) {
	var joined model.Field
	for _, change := range changes {
		f := change.Field
		switch {
		case f.IsItem() && change.Kind != model.Changed && (kinds.Is(f, mark.Members) || kinds.Is(f, mark.Groups)):
			joined = f
		case !joined.IsZero() && f.Within(joined) && !isOfArea(change):
		default:
			rest = append(rest, change)
		}
	}
	return rest
}

func isOfArea(change model.Change) bool { return change.Field.Row().HoldsAreas() }

func isPartOf(change model.Change, shift places.Shift) bool {
	return slices.ContainsFunc(shift.Lists, change.Field.Within)
}

func shiftWords(shift places.Shift) predicate {
	title, place := literal(shift.Title), literal(shift.Place)
	switch {
	case shift.Gains && shift.Loses:
		return ": the place " + place + " moves"
	case shift.Sort == catalogue.PlaceActivates && shift.Gains:
		return "{has|have} " + title + " active while inside " + place
	case shift.Sort == catalogue.PlaceActivates:
		return "no longer {has|have} " + title + " active while inside " + place
	case shift.Gains:
		return "{is|are} affiliated to " + title + " while inside " + place
	}
	return "{is|are} no longer affiliated to " + title + " while inside " + place
}

// isRetargeted reports whether a field is the ID or name of an emergency target that goes from one party to another.
func isRetargeted(before, after *model.Document, f model.Field) bool {
	if !kinds.Is(f, mark.TargetID) && !kinds.Is(f, mark.ShownName) {
		return false
	}
	return slices.ContainsFunc(mark.Targets(), func(m mark.Mark) bool {
		target := kinds.Field(after.Kind(), m)
		return !target.IsZero() && f.Home().Within(target) && areOthers(before.Get(target).Text, after.Get(target).Text)
	})
}

func areOthers(id, other string) bool { return id != "" && other != "" && !sipid.Same(id, other) }
