package editing

import (
	"slices"

	"mcadmin/model"
)

// SingleFields returns the values of a profile that lie in no list and are not its address, in the order of the form's sections.
func SingleFields() []model.Field {
	table := model.TableOf(model.KindProfile)
	fields := slices.DeleteFunc(table.Fields(), func(f model.Field) bool {
		row := f.Row()
		return !f.IsSingle() || row.IsContainer() || row.IsList() || row.Technical || row.Identity || row.Secret
	})
	slices.SortStableFunc(fields, func(a, b model.Field) int {
		return slices.Index(table.Sections, a.Row().Section) - slices.Index(table.Sections, b.Row().Section)
	})
	return fields
}

// Setting is a field with the value that it should have in force. An empty one means unset.
type Setting struct {
	Field model.Field
	Value string
}

func (s Setting) holds(doc *model.Document) bool { return doc.Get(s.Field).Text == s.Value }

// ApplyTo gives the field its value, unless it has it.
func (s Setting) ApplyTo(doc *model.Document) error {
	switch {
	case s.holds(doc):
		return nil
	case s.Value == "" && s.Field.Row().Min == 0:
		return doc.Apply(model.Unset{Field: s.Field})
	}
	return doc.Apply(append(itemsAbove(s.Field), model.Set{Field: s.Field, Value: s.Value})...)
}

// ApplyAll gives a document some settings.
func ApplyAll(doc *model.Document, settings []Setting) error {
	for _, s := range settings {
		if err := s.ApplyTo(doc); err != nil {
			return err
		}
	}
	return nil
}

// AddItem returns the edit that adds a list item, and those that it lies in, where they are missing.
func AddItem(item model.Field) model.Edit { return model.Batch{Edits: itemsAbove(item)} }
