package forms

import (
	"slices"
	"strings"

	"mcadmin/model"
)

// selection is several items of one list that are edited together.
type selection struct{ items []model.Node }

func (s *selection) keys() []string {
	keys := make([]string, len(s.items))
	for i, item := range s.items {
		keys[i] = item.Field.Key()
	}
	return keys
}

// pathInItem returns the way to a field from the item that it lies in.
func pathInItem(field model.Field) string {
	var steps []string
	for ; !field.IsItem(); field = field.Parent() {
		step := field.Row().Name
		if field.Row().Attribute {
			step = "@" + step
		}
		steps = append(steps, step)
	}
	slices.Reverse(steps)
	return strings.Join(steps, "/")
}

func (s *selection) value(field model.Field) (value model.Value, mixed bool) {
	path := pathInItem(field)
	value = s.items[0].Get(path)
	return value, slices.ContainsFunc(s.items, func(item model.Node) bool { return item.Get(path).Text != value.Text })
}

func (s *selection) edit(field model.Field, text string) model.Edit {
	return model.SetAll{List: s.items[0].Field.List(), IDs: s.keys(), Path: pathInItem(field), Value: text}
}
