package forms

import (
	"slices"
	"strings"

	"mcadmin/model"
)

// selection is several items of one list that are edited together.
type selection struct {
	items []model.Node
	noted map[string][]string // the keys that had each value when typing began
}

func (s *selection) note(field model.Field) {
	s.noted = map[string][]string{}
	for _, item := range s.items {
		value := item.Get(pathInItem(field))
		if !value.Present {
			value.Text = ""
		}
		s.noted[value.Text] = append(s.noted[value.Text], item.Field.Key())
	}
}

// restore gives each item the value that was noted.
func (s *selection) restore(field model.Field) model.Edit {
	batch := model.Batch{What: "Keep " + field.Row().Label + " as it was"}
	for value, keys := range s.noted {
		batch.Edits = append(batch.Edits, model.SetAll{List: s.items[0].Field.List(), IDs: keys, Path: pathInItem(field), Value: value})
	}
	return batch
}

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
