package questions

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"mcadmin/internal/fleet"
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
	if e.Conditions == "" {
		return "always"
	}
	return map[Verdict]string{Yes: "applies: ", No: "does not apply: only ", Unknown: "only "}[e.Applies] + e.Conditions
}

var effectVerbs = map[string]string{
	"LocationCriteriaForActivation": "activates", "LocationCriteriaForDeactivation": "deactivates", "RulesForAffiliation": "affiliates to", "RulesForDeaffiliation": "deaffiliates from",
}

// Purpose says what an area is for: the alias or group that it belongs to, that one's name, and what it does.
func Purpose(doc *model.Document, area model.Field) (subject, name, does string) {
	verb := ""
	for f := area.Parent(); !f.IsZero(); f = f.Parent() {
		verb = cmp.Or(verb, effectVerbs[f.Row().Name])
		if f.IsItem() || f.Row().Name == "list-service" {
			subject = cmp.Or(f.Key(), doc.Get(f.At("@uri")).Text)
			name = cmp.Or(doc.Get(f.At("display-name")).Text, subject)
			break
		}
	}
	if verb == "" {
		return subject, name, name + ": " + strings.ToLower(area.Parent().Row().Label)
	}
	return subject, name, map[bool]string{true: "Entering ", false: "Leaving "}[area.Row().Name == "EnterSpecificArea"] + verb + " " + name
}

// AreaEffectsAt returns the effects of every area that holds the probe's point.
func AreaEffectsAt(ctx context.Context, w *workspace.Workspace, probe Probe) ([]Effect, error) {
	settings, err := w.Settings(ctx)
	if err != nil {
		return nil, err
	}
	fences, err := w.Geofences(ctx)
	var entries []workspace.Entry
	seen := map[model.Ref]bool{}
	for _, fence := range fences {
		if !fence.Shape.Contains(probe.Point, settings.Reading()) {
			continue
		}
		uses, err := w.AreaUses(ctx, fence.Shape)
		if err != nil {
			return nil, err
		}
		for _, use := range uses {
			if !seen[use.Ref] {
				seen[use.Ref], entries = true, append(entries, use.Entry)
			}
		}
	}
	if err != nil {
		return nil, err
	}
	effects, known := []Effect{}, map[[3]string]int{}
	err = fleet.ReadEach(ctx, w, entries, nil, func(_ workspace.Entry, doc *model.Document) (own []Effect) {
		for _, area := range doc.Areas(doc.Table().Root()) {
			if !area.Damaged && area.Shape.Contains(probe.Point, settings.Reading()) {
				own = append(own, probe.judge(doc, area))
			}
		}
		return own
	}, func(entry workspace.Entry, own []Effect) error {
		for _, effect := range own {
			key := [3]string{effect.Subject, effect.Does, effect.Conditions}
			if _, ok := known[key]; !ok {
				known[key], effects = len(effects), append(effects, effect)
			}
			if e := &effects[known[key]]; len(e.Documents) == 0 || e.Documents[len(e.Documents)-1].Ref != entry.Ref {
				e.Documents = append(e.Documents, entry)
			}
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
		demand(p.Speed != nil, p.Speed != nil && *p.Speed >= limit.Min && *p.Speed <= limit.Max, fmt.Sprintf("at %d to %d km/h", limit.Min, limit.Max))
	}
	if limit := area.Heading; limit != nil {
		clockwise := func(to int) int { return ((to-limit.Min)%360 + 360) % 360 }
		demand(p.Heading != nil, p.Heading != nil && (limit.Max-limit.Min >= 360 || clockwise(*p.Heading) <= clockwise(limit.Max)), fmt.Sprintf("heading %d° to %d°", limit.Min, limit.Max))
	}
	if aliases := doc.Keys(area.Field.Parent().Parent().At("ListOfActiveFunctionalAliasCriteria")); len(aliases) > 0 {
		demand(p.Aliases != nil, slices.ContainsFunc(aliases, func(id string) bool { return slices.Contains(p.Aliases, id) }), "while "+strings.Join(aliases, " or ")+" is active")
	}
	e.Conditions = strings.Join(conditions, ", ")
	return e
}
