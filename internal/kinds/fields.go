package kinds

import (
	"slices"
	"sync"

	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/kinds/schema"
	"mcadmin/internal/memo"
	"mcadmin/model"
)

// Field returns the first field of a kind with a mark that lies in no list, or a permission as all rules give it.
// It is zero where the kind has none.
func Field(kind model.Kind, m mark.Mark) model.Field { return FieldFor(kind, m, "") }

// FieldFor is Field for the rows that a group has once for each service.
func FieldFor(kind model.Kind, m mark.Mark, service model.Service) model.Field {
	return knownFields.Get(fieldQuery{kind, m, service}, func() model.Field {
		table := model.TableOf(kind)
		if table == nil {
			return model.Field{}
		}
		return table.Root().At(Of(kind).Root().PathTo(m, schema.Service(service)))
	})
}

type fieldQuery struct {
	kind    model.Kind
	mark    mark.Mark
	service model.Service
}

var knownFields memo.Table[fieldQuery, model.Field]

// Fields returns every field of a kind with a mark, without keys for the lists that they lie in.
func Fields(kind model.Kind, m mark.Mark) []model.Field {
	table := model.TableOf(kind)
	if table == nil {
		return nil
	}
	return slices.DeleteFunc(table.Fields(), func(f model.Field) bool { return !Is(f, m) })
}

// In returns the first field with a mark below an item or a container. It is zero where there is none.
func In(f model.Field, m mark.Mark) model.Field { return f.At(PathIn(f, m)) }

// InFor is In for the rows that a member has once for each service.
func InFor(f model.Field, m mark.Mark, service model.Service) model.Field {
	return f.At(PathInFor(f, m, service))
}

// PathIn returns the way from a field to what In finds, as model.Node.Get takes it, or "".
func PathIn(f model.Field, m mark.Mark) string { return PathInFor(f, m, "") }

// PathInFor returns the way from a field to what InFor finds, or "".
func PathInFor(f model.Field, m mark.Mark, service model.Service) string {
	return descriptionOf(f).PathTo(m, schema.Service(service))
}

// Is reports whether a field's row carries a mark.
func Is(f model.Field, m mark.Mark) bool { return descriptionOf(f).Is(m) }

// Holding describes the kind whose table a field belongs to.
func Holding(f model.Field) Description {
	root := f.Row()
	for root.Parent() != nil {
		root = root.Parent()
	}
	return Of(model.Kind(schema.WithRoot(schema.Namespace(root.NS), root.Name).Name))
}

// OpenWhenEmpty reports whether a list restricts only while it has items.
func OpenWhenEmpty(list model.Field) bool {
	described := descriptionOf(list)
	return described != nil && described.WhenEmpty != nil
}

// descriptions holds, for each compiled row that has been asked about, the row that it was compiled from.
var descriptions sync.Map

// descriptionOf returns nil for a zero field, and for content that no table describes.
func descriptionOf(f model.Field) *schema.Row {
	if f.IsZero() || f.Row().Type == model.Unknown {
		return nil
	}
	if described, known := descriptions.Load(f.Row()); known {
		return described.(*schema.Row)
	}
	described := describe(f.Home().Row())
	descriptions.Store(f.Row(), described)
	return described
}

// describe relies on the engine's keeping the rows in order, with only the copies for other places among them.
func describe(row *model.Row) *schema.Row {
	parent := row.Parent()
	if parent == nil {
		return schema.WithRoot(schema.Namespace(row.NS), row.Name).Root()
	}
	siblings := slices.DeleteFunc(slices.Clone(parent.Children), (*model.Row).IsAlternative)
	return describe(parent).Children[slices.Index(siblings, row)]
}
