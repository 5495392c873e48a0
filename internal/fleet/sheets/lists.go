package sheets

import (
	"slices"
	"strings"

	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/sheet"
	"mcadmin/model"
)

// listCell writes the keys of a list as a cell holds them.
func listCell(list model.Field, keys []string) string {
	if list.KeyField().Row().Refers == "" {
		return strings.Join(keys, "; ")
	}
	return strings.TrimSpace(strings.Join(keys, " "))
}

// itemsIn returns the keys that a list cell gives. Those that are known need not be valid. It reports false after noting a fault.
func (r *reading) itemsIn(e edit, known func(string) bool) (keys []string, fit bool) {
	if flaw := sheet.Flaw(e.cell); flaw != "" {
		r.fault(e.place, flaw)
		return nil, false
	}
	target := e.field.field.KeyField().Row().Refers
	if target == "" {
		for item := range strings.FieldsFuncSeq(e.cell, func(r rune) bool { return r == ';' || r == '\n' }) {
			keys = append(keys, strings.TrimSpace(item))
		}
		return slices.DeleteFunc(keys, func(key string) bool { return key == "" }), true
	}
	for _, item := range splitCell(e.cell, r.directoryOf(target).isName) {
		if !known(item) {
			item = r.findReference(e.place, target, item)
		}
		keys = append(keys, item)
	}
	return keys, !slices.Contains(keys, "")
}

// warnOfRenamed speaks up where an item was deleted from a cell and has left the list anyway, while another has come.
// That is all that shows of a colleague's renaming.
func (r *reading) warnOfRenamed(e edit, present []string, has, had, wanted map[trace]bool) {
	come := slices.DeleteFunc(slices.Clone(present), func(key string) bool { return had[itemTrace(key)] || wanted[itemTrace(key)] })
	for item := range had {
		if !wanted[item] && !has[item] && len(come) > 0 {
			const format = "an item that was deleted from the cell had gone already. If it has a new ID, it is still there: %s."
			r.warn(e.place, format, fleet.NameFew(come))
			return
		}
	}
}

func (r *reading) warnOfKept(e edit, items []string) {
	const format = "kept %s, which the cell does not list. If each cell lists all that is to stay, use %s."
	r.note(1, e.place, format, fleet.NameFew(items), r.controls.RemoveOthers)
}

// editList adds what a cell has gained. It removes what an exported cell has lost, or if asked all that any other lacks.
func (p *pass) editList(ref model.Ref, e edit, doc *model.Document) error {
	list := e.field.field
	present := slices.DeleteFunc(doc.Keys(list), func(key string) bool { return key == "" })
	now := listCell(list, present)
	if e.cell == now || !e.exported && e.mayBeAltered(now) {
		return nil
	}
	if losesLetters(now, e.cell) {
		p.warnLostLetters(e, now)
		return nil
	}
	has, had := traceItems(present).items(), e.items.items()
	keys, fit := p.itemsIn(e, func(key string) bool { return has[itemTrace(key)] || had[itemTrace(key)] })
	if !fit {
		return nil
	}
	for old, key := range p.renamedItems(present, has, had) {
		delete(had, old)
		had[itemTrace(key)] = true
		for i, item := range keys {
			if itemTrace(item) == old {
				keys[i] = key
			}
		}
	}
	wanted := traceItems(keys).items()
	gained := slices.DeleteFunc(keys, func(key string) bool { return has[itemTrace(key)] || had[itemTrace(key)] })
	if e.exported {
		p.warnOfRenamed(e, present, has, had, wanted)
	}
	lost := slices.DeleteFunc(present, func(key string) bool { return wanted[itemTrace(key)] || e.exported && !had[itemTrace(key)] })
	if !e.exported && kinds.Is(list, mark.Groups) {
		lost = slices.DeleteFunc(lost, func(group string) bool { return p.roles.givesGroup(ref, group) })
	}
	gained = p.untaken(ref, e, gained, itemTrace)
	lost = p.untaken(ref, e, lost, itemTrace)
	if target := list.KeyField().Row().Refers; target != "" {
		for _, id := range gained {
			p.doubt(e.place, target, id)
		}
	}
	if len(lost) > 0 && !e.exported && !p.options.RemoveOthers {
		p.warnOfKept(e, p.directoryOf(list.KeyField().Row().Refers).titles(lost))
		lost = nil
	}
	if err := doc.Apply(model.AddAll{List: list, IDs: gained}); err != nil {
		return err
	}
	if affiliations := kinds.Field(e.field.kind, mark.ImplicitAffiliations); kinds.Is(list, mark.Groups) && !affiliations.IsZero() {
		if err := editing.RemovePresent(doc, affiliations, lost); err != nil {
			return err
		}
	}
	return editing.RemovePresent(doc, list, lost)
}
