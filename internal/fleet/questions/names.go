package questions

import (
	"context"
	"slices"
	"strings"

	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
)

// Names holds the names of users and groups, by the keys of their IDs.
type Names map[string]string

// NamesOf returns the names of those with some IDs, also of those who are marked for deletion.
func NamesOf(ctx context.Context, w *workspace.Workspace, ids []string) (Names, error) {
	ids = slices.DeleteFunc(append([]string{}, ids...), func(id string) bool { return id == "" })
	entries, err := w.List(ctx, workspace.Filter{IDs: ids, Order: workspace.Unsorted})
	names := Names{}
	for _, e := range entries {
		category := workspace.CategoryOf(e.Ref.Kind)
		isNamed := e.Name != "" && (category == workspace.Users || category == workspace.Groups)
		if isNamed && (names.Of(e.Ref.ID) == "" || e.Ref.Kind == workspace.UserKinds()[0]) {
			names[sipid.Key(e.Ref.ID)] = e.Name
		}
	}
	return names, err
}

// Of returns the name of an ID, or "".
func (n Names) Of(id string) string { return n[sipid.Key(id)] }

// In puts the name in the place of a text's ID. A text with several keeps them, since it may be about a change of ID.
func (n Names) In(text string) string {
	ids := slices.Collect(sipid.In(text))
	if len(ids) != 1 || n.Of(ids[0]) == "" {
		return text
	}
	return strings.Replace(text, ids[0], n.Of(ids[0]), 1)
}
