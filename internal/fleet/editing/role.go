package editing

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"mcadmin/internal/fleet"
	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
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

// UsualRoleFields returns what a role covers unless told otherwise: every permission, the participant type and the priority.
func UsualRoleFields() []model.Field {
	return append([]model.Field{fleet.ProfileField("Common/ParticipantType"), fleet.ProfileField("Common/MCPTT-group-call/Priority")}, workspace.Permissions(model.KindProfile)...)
}

// RoleFrom makes a role of the values that some fields have in a profile.
func RoleFrom(name string, doc *model.Document, fields []model.Field) workspace.Role {
	role := workspace.Role{Name: name, Values: map[string]string{}}
	for _, f := range fields {
		role.Values[f.String()] = doc.Get(f).Text
	}
	return role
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

// SettingsOf returns a role's values in a stable order.
func SettingsOf(role workspace.Role) ([]Setting, error) {
	var settings []Setting
	for _, path := range slices.Sorted(maps.Keys(role.Values)) {
		f, err := model.TableOf(model.KindProfile).Field(path)
		if err != nil {
			return nil, fmt.Errorf("the role %q: %w", role.Name, err)
		}
		settings = append(settings, Setting{f, role.Values[path]})
	}
	return settings, nil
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

// ApplyRole gives profiles a role's values, and notes that they hold it.
func ApplyRole(tx *workspace.Tx, name string, refs []model.Ref, progress work.Progress) error {
	role, err := tx.Role(name)
	if err != nil {
		return err
	}
	settings, err := SettingsOf(role)
	if err == nil {
		err = tx.EditEach(refs, progress, func(_ model.Ref, doc *model.Document) error { return ApplyAll(doc, settings) })
	}
	for i := 0; err == nil && i < len(refs); i++ {
		err = tx.AssignRole(refs[i], role.Name)
	}
	return err
}

// Drifted is a holder of a role whose profile differs from it. Each change leads from the role to the profile.
type Drifted struct {
	workspace.Entry
	Changes []model.Change `json:"changes"`
}

// Drift returns those of a role's holders who have drifted from it, and how many hold it.
func Drift(ctx context.Context, w *workspace.Workspace, role workspace.Role) (drifted []Drifted, holders int, err error) {
	settings, settingsErr := SettingsOf(role)
	entries, err := w.RoleHolders(ctx, role.Name)
	if err = errors.Join(err, settingsErr); err != nil {
		return nil, 0, err
	}
	drifted = []Drifted{}
	err = fleet.ReadEach(ctx, w, entries, nil, func(_ workspace.Entry, doc *model.Document) (changes []model.Change) {
		for _, s := range settings {
			if row := s.Field.Row(); !s.holds(doc) {
				changes = append(changes, model.Change{Kind: model.Changed, Field: s.Field, Label: s.Field.Label(),
					Before: cmp.Or(row.Display(s.Value), "not set"), After: cmp.Or(row.Display(doc.Get(s.Field).Text), "not set")})
			}
		}
		return changes
	}, func(entry workspace.Entry, changes []model.Change) error {
		if changes != nil {
			drifted = append(drifted, Drifted{entry, changes})
		}
		return nil
	})
	return drifted, len(entries), err
}
