package fleet

import (
	"cmp"
	"errors"
	"strings"

	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/kinds/schema"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// UserPermissions returns the permissions of the profiles of every service, push-to-talk's first.
func UserPermissions() (all []model.Field) {
	for _, kind := range kinds.InFamily(schema.Profile) {
		all = append(all, workspace.Permissions(kind)...)
	}
	return all
}

// FindPermissions reads a permission by its label, element name or path, in every kind of a user's documents that has it.
func FindPermissions(text string) (found []model.Field, err error) {
	for _, kind := range workspace.UserKinds() {
		for _, f := range workspace.Permissions(kind) {
			if f.Row().IsCalled(text) || strings.EqualFold(text, f.Row().Name) {
				found = append(found, f)
			}
		}
	}
	if found != nil {
		return found, nil
	}
	for _, kind := range kinds.InFamily(schema.Profile) {
		if !kinds.Checked(kind) {
			continue
		}
		f, pathErr := model.TableOf(kind).Field(text)
		if pathErr == nil && f.Row().Type != model.Permission {
			pathErr = errors.New(f.Label() + " is a setting, not a permission")
		}
		if pathErr == nil {
			found = append(found, f)
		}
		err = cmp.Or(err, pathErr)
	}
	if found != nil {
		return found, nil
	}
	return nil, err
}

// FindPermission returns the first that FindPermissions finds.
func FindPermission(text string) (model.Field, error) {
	found, err := FindPermissions(text)
	if err != nil {
		return model.Field{}, err
	}
	return found[0], nil
}

// KindOf returns the kind of document that a field belongs to.
func KindOf(f model.Field) model.Kind { return model.Kind(kinds.Holding(f).Name) }

// GroupPermission returns what a group must allow for an emergency target that is a group. It is "" for those that are users.
func GroupPermission(target mark.Mark) mark.Mark {
	switch target {
	case mark.EmergencyGroupTarget:
		return mark.MayCallEmergency
	case mark.PerilTarget:
		return mark.MayCallPeril
	case mark.GroupAlertTarget:
		return mark.MayAlert
	}
	return ""
}
