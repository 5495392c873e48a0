package fleet

import (
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/model"
)

// NeededAliases returns those of which one must be active for an area's rule to hold.
func NeededAliases(doc *model.Document, area model.Field) []string {
	rule := area.Parent().Parent()
	if rule.IsZero() || !kinds.Is(rule, mark.Affiliates) && !kinds.Is(rule, mark.Deaffiliates) {
		return nil
	}
	return doc.Keys(kinds.In(rule, mark.WhileAliasActive))
}
