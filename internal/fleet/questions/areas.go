package questions

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"mcadmin/internal/fleet"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/model/geo"
)

// Probe is a radio at a point.
type Probe struct {
	Point          geo.Point
	Speed, Heading *int     // nil if not given
	Aliases        []string // the active functional aliases; nil if not given
}

// Effect is what crossing the edge of an area does, for all the users who have that area in the same way.
type Effect struct {
	Subject string `json:"id"` // the alias or group
	Name    string `json:"name"`
	Does    string `json:"effect"`
	// Applies is Unknown where the area has conditions for which the probe gives no value.
	Applies    Verdict           `json:"applies"`
	Conditions string            `json:"conditions"`
	Documents  []workspace.Entry `json:"documents"`
	Field      model.Field       `json:"field"`
}

// Users names the first few documents.
func (e Effect) Users() string {
	names := make([]string, len(e.Documents))
	for i, d := range e.Documents {
		names[i] = d.Title()
	}
	return fleet.NameFew(names)
}

// Condition says what else must hold, and whether it does.
func (e Effect) Condition() string {
	switch {
	case e.Conditions == "":
		return "always"
	case e.Applies == Yes:
		return "applies: " + e.Conditions
	case e.Applies == No:
		return "does not apply: only " + e.Conditions
	}
	return "only " + e.Conditions
}

// add notes that a document has the effect.
func (e *Effect) add(entry workspace.Entry) {
	if len(e.Documents) == 0 || e.Documents[len(e.Documents)-1].Ref != entry.Ref {
		e.Documents = append(e.Documents, entry)
	}
}

// effectKey is what makes effects in several documents the same one.
type effectKey struct{ subject, does, conditions string }

func (e Effect) key() effectKey { return effectKey{sipid.Key(e.Subject), e.Does, e.Conditions} }

var effectVerbs = map[mark.Mark]string{
	mark.Activates: "activates", mark.Deactivates: "deactivates", mark.Affiliates: "affiliates to", mark.Deaffiliates: "deaffiliates from",
}

// Purpose says what an area is for: the alias or group that it belongs to, that one's name, and what it does.
func Purpose(doc *model.Document, area model.Field) (subject, name, does string) {
	verb, owner := "", area.Parent()
	for ; !owner.IsZero() && !owner.IsItem(); owner = owner.Parent() {
		for m, word := range effectVerbs {
			if kinds.Is(owner, m) {
				verb = word
			}
		}
	}
	nameField := kinds.Field(doc.Kind(), mark.Name)
	if owner.IsZero() {
		ref, _ := doc.Ref() // a document without an address is nameless
		subject = ref.ID
	} else {
		subject = owner.Key()
		nameField = kinds.In(owner, mark.ShownName)
	}
	name = subject
	if !nameField.IsZero() {
		name = cmp.Or(doc.Get(nameField).Text, subject)
	}
	switch {
	case verb == "":
		return subject, name, name + ": " + strings.ToLower(area.Parent().Row().Label)
	case kinds.Is(area, mark.OnEntering):
		return subject, name, "Entering " + verb + " " + name
	}
	return subject, name, "Leaving " + verb + " " + name
}

// usersOf returns the documents that have any of the workspace's shapes that matter.
func usersOf(ctx context.Context, w *workspace.Workspace, matters func(geo.Shape) bool) (entries []workspace.Entry, err error) {
	fences, err := w.Geofences(ctx)
	seen := map[model.Ref]bool{}
	for _, fence := range fences {
		if ctx.Err() != nil || !matters(fence.Shape) {
			continue
		}
		uses, err := w.AreaUses(ctx, fence.Shape)
		if err != nil {
			return nil, err
		}
		for _, use := range uses {
			if !seen[use.Ref] {
				seen[use.Ref] = true
				entries = append(entries, use.Entry)
			}
		}
	}
	return entries, cmp.Or(err, ctx.Err())
}

// AreaEffectsAt returns the effects of every area that holds the probe's point.
func AreaEffectsAt(ctx context.Context, w *workspace.Workspace, probe Probe) ([]Effect, error) {
	settings, err := w.Settings(ctx)
	if err != nil {
		return nil, err
	}
	entries, err := usersOf(ctx, w, func(shape geo.Shape) bool { return shape.Contains(probe.Point, settings.Reading()) })
	if err != nil {
		return nil, err
	}
	effects, known := []Effect{}, map[effectKey]int{}
	err = fleet.ReadEach(ctx, w, entries, nil, func(_ workspace.Entry, doc *model.Document) (own []Effect) {
		for _, area := range doc.Areas(doc.Table().Root()) {
			if !area.Damaged && area.Shape.Contains(probe.Point, settings.Reading()) {
				own = append(own, probe.judge(doc, area))
			}
		}
		return own
	}, func(entry workspace.Entry, own []Effect) error {
		for _, effect := range own {
			if _, ok := known[effect.key()]; !ok {
				known[effect.key()] = len(effects)
				effects = append(effects, effect)
			}
			effects[known[effect.key()]].add(entry)
		}
		return nil
	})
	return effects, err
}

// judge applies TS 24.484 clause 8.3.2.7: a rule holds when any of its places does and any of its aliases is active.
func (p Probe) judge(doc *model.Document, area model.Area) Effect {
	e := Effect{Applies: Yes, Field: area.Field}
	e.Subject, e.Name, e.Does = Purpose(doc, area.Field)
	var conditions []string
	demand := func(given, holds bool, text string) {
		conditions = append(conditions, text)
		if given && !holds {
			e.Applies = No
		} else if !given && e.Applies == Yes {
			e.Applies = Unknown
		}
	}
	if limit := area.Speed; limit != nil {
		holds := p.Speed != nil && *p.Speed >= limit.Min && *p.Speed <= limit.Max
		demand(p.Speed != nil, holds, fmt.Sprintf("at %d to %d km/h", limit.Min, limit.Max))
	}
	if limit := area.Heading; limit != nil {
		clockwise := func(to int) int { return ((to-limit.Min)%360 + 360) % 360 }
		holds := p.Heading != nil && (limit.Max-limit.Min >= 360 || clockwise(*p.Heading) <= clockwise(limit.Max))
		demand(p.Heading != nil, holds, fmt.Sprintf("heading %d° to %d°", limit.Min, limit.Max))
	}
	if aliases := fleet.NeededAliases(doc, area.Field); len(aliases) > 0 {
		holds := slices.ContainsFunc(aliases, func(id string) bool { return sipid.Contains(p.Aliases, id) })
		demand(p.Aliases != nil, holds, "while "+strings.Join(aliases, " or ")+" is active")
	}
	e.Conditions = strings.Join(conditions, ", ")
	return e
}
