package editing

import (
	"maps"
	"slices"

	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/sipid"
	"mcadmin/model"
)

// naming adds IDs to a list with their names. It leaves alone those that are there.
type naming struct {
	list  model.Field
	names map[string]string
	what  string
}

// AddNamed returns the edit that adds IDs to a list, each with its name.
func AddNamed(list model.Field, names map[string]string, what string) model.Edit {
	return naming{list, names, what}
}

func (n naming) ApplyTo(d *model.Document) error {
	if len(n.names) == 0 {
		return nil
	}
	had := len(d.Items(n.list))
	err := d.Apply(model.AddAll{List: n.list, IDs: slices.Sorted(maps.Keys(n.names))})
	shown := kinds.PathIn(n.list.List(), mark.ShownName)
	for _, item := range d.Items(n.list)[had:] {
		if name := n.names[item.Field.Key()]; name != "" && shown != "" && err == nil {
			err = item.Set(shown, name)
		}
	}
	return err
}

func (n naming) String() string { return n.what }

// RemovePresent takes out of a list those of some IDs that it holds.
func RemovePresent(d *model.Document, list model.Field, ids []string) error {
	if len(ids) == 0 {
		return nil
	}
	present := sipid.SetOf(d.Keys(list))
	ids = slices.DeleteFunc(slices.Clone(ids), func(id string) bool { return !present.Has(id) })
	if len(ids) == 0 {
		return nil
	}
	return d.Apply(model.Remove{List: list, IDs: ids})
}

// Leaving returns the edit that takes groups out of a profile, and out of those that it affiliates to at sign-in.
func Leaving(kind model.Kind, groups []string, what string) model.Edit {
	batch := model.Batch{What: what}
	for _, m := range []mark.Mark{mark.Groups, mark.ImplicitAffiliations} {
		if list := kinds.Field(kind, m); !list.IsZero() {
			batch.Edits = append(batch.Edits, removal{list, groups})
		}
	}
	return batch
}

// removal takes out of a list those of some IDs that it holds.
type removal struct {
	list model.Field
	ids  []string
}

func (r removal) ApplyTo(d *model.Document) error { return RemovePresent(d, r.list, r.ids) }

func (r removal) String() string { return model.Remove{List: r.list, IDs: r.ids}.String() }
