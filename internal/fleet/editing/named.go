package editing

import (
	"context"
	"slices"

	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// named is an edit that writes IDs, together with the names that go beside them.
type named struct {
	model.Edit
	names map[string]string // by the keys of the IDs
}

// WithNames makes the edits that add or point to a user or group write the name beside the ID, as the pickers do.
// A name that one of the edits gives is kept.
func WithNames(ctx context.Context, w *workspace.Workspace, edits []model.Edit) ([]model.Edit, error) {
	all := slices.Clone(edits)
	for i, edit := range edits {
		ids := idsToName(edit, edits)
		if len(ids) == 0 {
			continue
		}
		names, err := namesOf(ctx, w, ids)
		if err != nil {
			return nil, err
		}
		all[i] = named{edit, names}
	}
	return all, nil
}

func idsToName(edit model.Edit, among []model.Edit) []string {
	switch e := edit.(type) {
	case model.Add:
		return idsToName(model.AddAll{List: e.List, IDs: []string{e.ID}}, among)
	case model.AddAll:
		if list := e.List.List(); !list.IsZero() && kinds.PathIn(list, mark.ShownName) != "" {
			return e.IDs
		}
	case model.Set:
		if shown := nameBesideTarget(e.Field); !shown.IsZero() && !sets(among, shown) {
			return []string{e.Value}
		}
	}
	return nil
}

// nameBesideTarget is zero unless the field points to somebody, and is not the key by which its item is found.
func nameBesideTarget(f model.Field) model.Field {
	if item := itemAround(f); f.Row().Refers == "" || f.Row().Identity || !item.IsZero() && item.KeyField().Row() == f.Row() {
		return model.Field{}
	}
	return kinds.ShownNameBeside(f)
}

func sets(edits []model.Edit, f model.Field) bool {
	return slices.ContainsFunc(edits, func(edit model.Edit) bool {
		set, ok := edit.(model.Set)
		return ok && set.Field.String() == f.String()
	})
}

func namesOf(ctx context.Context, w *workspace.Workspace, ids []string) (map[string]string, error) {
	names := map[string]string{}
	for _, category := range []workspace.Category{workspace.Users, workspace.Groups} {
		entries, err := w.List(ctx, workspace.Filter{Category: category, IDs: ids})
		if err != nil {
			return nil, err
		}
		for _, e := range entries {
			if e.Name != "" {
				names[sipid.Key(e.Ref.ID)] = e.Name
			}
		}
	}
	return names, nil
}

func (n named) ApplyTo(d *model.Document) error {
	switch e := n.Edit.(type) {
	case model.Add:
		return n.addTo(d, e.List)
	case model.AddAll:
		return n.addTo(d, e.List)
	case model.Set:
		if !sipid.Same(d.Get(e.Field).Text, e.Value) {
			return d.Apply(e, kinds.Showing(kinds.ShownNameBeside(e.Field), n.names[sipid.Key(e.Value)]))
		}
	}
	return d.Apply(n.Edit)
}

func (n named) addTo(d *model.Document, list model.Field) error {
	had := len(d.Items(list))
	if err := d.Apply(n.Edit); err != nil {
		return err
	}
	shown := kinds.PathIn(list.List(), mark.ShownName)
	for _, item := range d.Items(list)[had:] {
		if name := n.names[sipid.Key(item.Field.Key())]; name != "" {
			if err := item.Set(shown, name); err != nil {
				return err
			}
		}
	}
	return nil
}
