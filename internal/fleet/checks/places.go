package checks

import (
	"context"
	"fmt"
	"slices"

	"mcadmin/internal/fence"
	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/places"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// RulePlaceLeftBehind is an area that is still where a named place used to be.
const RulePlaceLeftBehind model.Rule = "place-left-behind"

// checkPlaces looks at one document, or at all for the zero Ref.
func checkPlaces(ctx context.Context, w *workspace.Workspace, only model.Ref) (found []Finding, err error) {
	all, err := places.All(ctx, w)
	for i := 0; err == nil && i < len(all); i++ {
		move := places.Move{Name: all[i].Name, To: all[i].Shapes, Earlier: places.LeftBehind(all[i], all)}
		if move.Earlier == nil {
			continue
		}
		former := fence.SetOf(move.Earlier...)
		var entries []workspace.Entry
		if entries, err = w.WithAreas(ctx, former.Has); err != nil {
			break
		}
		entries = slices.DeleteFunc(entries, func(e workspace.Entry) bool { return only != model.Ref{} && e.Ref != only })
		err = fleet.ReadEach(ctx, w, entries, nil, func(_ workspace.Entry, doc *model.Document) model.Field {
			for _, area := range doc.Areas(doc.Table().Root()) {
				if former.Has(area.Shape) {
					return area.Holder()
				}
			}
			return model.Field{}
		}, func(e workspace.Entry, field model.Field) error {
			if !field.IsZero() {
				message := fmt.Sprintf("The place %s has moved, and this area was left behind where it used to be.", move.Name)
				finding := model.Finding{Severity: model.Warning, Rule: RulePlaceLeftBehind, Document: e.Ref, Field: field, Message: message, Fix: move}
				found = append(found, Finding{Finding: finding, Name: e.Title(), FixAt: e.Ref})
			}
			return nil
		})
	}
	return found, err
}
