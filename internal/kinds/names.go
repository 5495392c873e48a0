package kinds

import (
	"mcadmin/internal/kinds/mark"
	"mcadmin/model"
)

// ShownNameBeside returns the field that holds the name for an ID's field. It is zero where the entry has none.
func ShownNameBeside(id model.Field) model.Field {
	entry := id.Parent()
	for _, row := range entry.Row().Children {
		if sibling := entry.Child(row); Is(sibling, mark.ShownName) {
			return sibling
		}
	}
	return model.Field{}
}

// Pointing returns the edit that makes a field name a user or group. The name beside it follows, or for an empty one goes.
func Pointing(field model.Field, id, name string) model.Edit {
	var pointer model.Edit = model.Set{Field: field, Value: id}
	if id == "" && field.Row().Min == 0 {
		pointer = model.Unset{Field: field}
	}
	shown := ShownNameBeside(field)
	if shown.IsZero() {
		return pointer
	}
	return model.Batch{What: pointer.String(), Edits: []model.Edit{pointer, Showing(shown, name)}}
}

// Showing returns the edit that writes a name, or removes it for an empty one.
func Showing(field model.Field, name string) model.Edit {
	if name == "" {
		return model.Unset{Field: field}
	}
	return model.Set{Field: field, Value: name}
}
