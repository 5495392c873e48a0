package editing

import (
	"slices"

	"mcadmin/model"
)

// AddArea adds an area, and the alias or group that its holder lies in if the document lacks that.
func AddArea(holder model.Field, area model.Area) model.Edit {
	edit := model.AddArea{Holder: holder, Area: area}
	return model.Batch{What: edit.String(), Edits: append(itemsAbove(holder), edit)}
}

// itemsAbove returns the edits that add, where they are missing, the list items that a field is or lies in.
func itemsAbove(f model.Field) (edits []model.Edit) {
	for ; !f.IsZero(); f = f.Parent() {
		if f.IsItem() && f.Row().Key != "" {
			edits = slices.Insert(edits, 0, model.Edit(model.AddAll{List: f.List(), IDs: []string{f.Key()}}))
		}
	}
	return edits
}

// AreaHolders returns every field of a document to which an area can be added.
func AreaHolders(doc *model.Document) (holders []model.Field) {
	var visit func(model.Field)
	visit = func(parent model.Field) {
		for _, row := range parent.Row().Children {
			switch f := parent.Child(row); {
			case row.HoldsAreas():
				holders = append(holders, f)
			case row.IsList() && row.Name == "entry" && doc.Kind() == model.KindProfile:
				for _, item := range doc.Items(f) {
					visit(item.Field)
				}
			case !row.IsList():
				visit(f)
			}
		}
	}
	visit(doc.Table().Root())
	return holders
}
