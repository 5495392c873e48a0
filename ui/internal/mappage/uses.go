package mappage

import (
	"cmp"

	"mcadmin/forms/look"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/parts"
)

// use is all that one document does with a place for one alias or group: its parts, on entering and on leaving.
type use struct {
	workspace.Entry
	first             model.Field
	owner             model.Field // the alias or group, or zero where the area is the document's own
	entering, leaving bool
}

func usesOf(areas []workspace.AreaUse) (uses []use) {
	type key struct {
		ref  model.Ref
		path string
	}
	positions := map[key]int{}
	for _, area := range areas {
		field, _ := model.TableOf(area.Ref.Kind).Field(area.Field) // the index holds the table's own paths
		owner := field.Parent()
		for !owner.IsZero() && !owner.IsItem() {
			owner = owner.Parent()
		}
		k := key{area.Ref, field.Parent().String()}
		if !owner.IsZero() {
			k.path = owner.String()
		}
		if _, known := positions[k]; !known {
			positions[k] = len(uses)
			uses = append(uses, use{Entry: area.Entry, first: field, owner: owner})
		}
		u := &uses[positions[k]]
		u.entering = u.entering || kinds.Is(field, mark.OnEntering)
		u.leaving = u.leaving || kinds.Is(field, mark.OnLeaving)
	}
	return uses
}

func (p *Page) useLine(u use) look.Line {
	line := look.Line{Icon: parts.KindIcon(u.Ref.Kind), Title: u.Title(), Detail: u.first.Parent().Row().Label + " › " + u.first.Row().Label}
	if u.entering && u.leaving && !u.owner.IsZero() {
		id := u.owner.Key()
		line.Detail = cmp.Or(p.Names.Name(model.TargetAlias, id), p.Names.Name(model.TargetGroup, id), id) + ", on entering and leaving"
	}
	return line
}
