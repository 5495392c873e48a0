package sheets

import (
	"cmp"
	"fmt"
	"slices"

	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/sipid"
	"mcadmin/model"
)

// rosters applies the rows of all rosters to their groups.
type rosters struct {
	*reading
	refs        []model.Ref
	byGroup     map[model.Ref]*roster
	rings       rings
	memberships editing.MembershipChanges
}

func (all *rosters) change(ref model.Ref, doc *model.Document) error {
	list, roster := membersField(), all.byGroup[ref]
	return all.memberships.Watch(ref, doc, func() error {
		all.followMembers(roster, sipid.SetOf(doc.Keys(list)))
		present := map[string]bool{}
		var leaving, unlisted []string
		for _, id := range doc.Keys(list) {
			key := sipid.Key(id)
			if m := roster.members[key]; m == nil && id != "" && !present[key] {
				unlisted = append(unlisted, id)
			} else if m != nil && m.leaves {
				leaving = append(leaving, id)
			}
			present[key] = true
		}
		var joining []string
		for _, m := range roster.order {
			if !present[sipid.Key(m.id)] && all.joins(ref, m) {
				joining = append(joining, m.id)
			}
		}
		if err := doc.Apply(model.AddAll{List: list, IDs: joining}); err != nil {
			return err
		}
		all.setValues(ref, doc)
		return editing.RemovePresent(doc, list, append(leaving, all.toRemove(ref, unlisted, present)...))
	})
}

// joins reports whether somebody whom a group lacks is to be added. Their exported row then counts as made by hand.
func (all *rosters) joins(group model.Ref, m *member) bool {
	switch {
	case m.leaves:
		all.warn(m.place(), "%s is to be removed from %s, but is no member of it.", m.id, group.ID)
		return false
	case m.isExported() && !m.edited:
		all.warn(m.place(), "%s has left %s since the export, and stays out. To bring them back, use %s.", m.id, group.ID, all.controls.Replace)
		return false
	case m.isExported():
		about := m.id + " in " + group.ID
		clash := Clash{Key: ClashKey(about), About: about, InSheet: "Add them again", InWorkspace: "Leave them out"}
		if all.settle(m.place(), clash, fmt.Sprintf("the row was edited, but %s has left %s since the export.", m.id, group.ID)) != SheetSide {
			return false
		}
		for i := range m.lines {
			m.lines[i].origin = nil
		}
	}
	if _, err := model.ParseID(m.id); err != nil {
		all.fault(m.place(), why(err))
		return false
	}
	all.doubt(m.place(), model.TargetUser, m.id)
	return true
}

func (all *rosters) setValues(group model.Ref, doc *model.Document) {
	done := map[*member]bool{} // of a repeated member, the rows are about the first
	for _, item := range doc.Items(membersField()) {
		m := all.byGroup[group].members[sipid.Key(item.Field.Key())]
		if m == nil || done[m] || m.leaves || !m.edited {
			continue
		}
		done[m] = true
		for _, e := range all.editsOf(m.lines, groupKind()) {
			now := item.Get(e.field.path)
			if !now.Present && e.was == "" { // an absent value is exported as an empty cell
				e.was = traceOf(shown(e.row(), now.Text))
			}
			if value := all.valueAfter(e, m.id+" in "+group.ID, now.Text); value != now.Text {
				all.takings.take(group, e, e.value())
				if err := item.Set(e.field.path, value); err != nil {
					all.fault(e.place, why(err))
				}
			}
		}
	}
}

// toRemove returns those of the members without a row who go. Somebody who joined after an export was never in it, and stays.
func (all *rosters) toRemove(group model.Ref, unlisted []string, present map[string]bool) []string {
	var doubtful []string
	withoutRow := len(unlisted)
	exportedAs := cmp.Or(all.byGroup[group].exportedAs, group.ID)
	exported := all.rings[userSubject(exportedAs)]
	if exported != nil && len(unlisted) > 0 {
		wasExported := func(old string) bool {
			return !present[old] && all.byGroup[group].members[old] == nil && exported.known[memberSubject(exportedAs, old)]
		}
		var renamed, others []string
		for _, id := range unlisted {
			if all.renamed.formerly(id, wasExported) != "" {
				renamed = append(renamed, id)
			} else {
				others = append(others, id)
			}
		}
		unlisted, doubtful = exported.sortOut(exportedAs, others)
		unlisted = append(unlisted, renamed...)
	}
	later := withoutRow - len(unlisted) - len(doubtful)
	isSkipped := func(id string) bool { return all.skipped[memberSubject(group.ID, id)] }
	unlisted = slices.DeleteFunc(unlisted, isSkipped)
	doubtful = slices.DeleteFunc(doubtful, isSkipped)
	first := all.byGroup[group].order[0].lines[0]
	place := first.place(first.at(forGroup))
	if !all.options.RemoveOthers {
		if exported != nil && len(unlisted) > 0 {
			all.warn(place, "kept %s in %s, though their rows were deleted. To take them out, use %s.",
				fleet.NameFew(unlisted), group.ID, all.controls.RemoveOthers)
		}
		return nil
	}
	if later > 0 {
		all.warn(place, "kept %s of %s who came after the export, or under a new ID.", count(later, "member"), group.ID)
	}
	return append(unlisted, slices.DeleteFunc(doubtful, func(id string) bool {
		about := id + " in " + group.ID
		clash := Clash{Key: ClashKey(about), About: about, InSheet: "Take them out", InWorkspace: "Keep them"}
		return all.settle(place, clash, fmt.Sprintf("%s has no row, but may have joined %s since the export.", id, group.ID)) != SheetSide
	})...)
}
