package forms

import (
	"cmp"
	"slices"
	"strings"

	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/kinds/schema"
	"mcadmin/internal/synonyms"
	"mcadmin/model"
)

// block is a field that gets a control, with where it goes on its page.
type block struct {
	field model.Field
	group model.Field // the nearest container that is shown as a sub-heading
	path  []string    // the labels of all such containers
	rank  int
}

// blocks returns what a form offers inside a scope, over all sections. It does not go into lists,
// but for the rules, whose permissions are offered as they are in force.
func (f *Form) blocks(scope model.Field) []block {
	var found []block
	var visit func(parent block, permissionsOnly bool)
	visit = func(parent block, permissionsOnly bool) {
		for _, row := range parent.field.Row().Children {
			b := parent
			b.field = parent.field.Child(row)
			b.rank += row.Rank
			if !f.offers(b.field) {
				continue
			}
			switch {
			case permissionsOnly && row.Type == model.Permission:
				found = append(found, block{field: b.field, rank: row.Rank})
			case permissionsOnly && !row.IsList():
				visit(b, true)
			case permissionsOnly:
			case row.Type != model.Container || row.IsList() || row.HoldsAreas():
				found = append(found, b)
				if kinds.Is(b.field, mark.Rules) {
					visit(b, true)
				} else if !row.IsList() && !row.IsContainer() && row.Children != nil { // a value with attributes
					b.path = append(slices.Clone(b.path), row.Label)
					b.group = b.field
					visit(b, false)
				}
			default:
				if !row.Quiet {
					b.group = b.field
					b.path = append(slices.Clone(b.path), row.Label)
				}
				visit(b, false)
			}
		}
	}
	visit(block{field: scope}, false)
	return found
}

func (f *Form) offers(field model.Field) bool {
	row := field.Row()
	switch {
	case row.IsAlternative(), f.isMany() && (row.Identity || kinds.Is(field, mark.Personal)):
		return false
	case row.Technical && !f.technical && len(f.findingsAt(field)) == 0:
		return false
	case row.Type == model.Container && !row.IsList() && row.Form == 0:
		return true // its children decide
	}
	return f.doc().Shows(field)
}

// arrange orders blocks by section, heading and rank, and otherwise as the schema does.
func (f *Form) arrange(blocks []block) {
	sections := f.doc().Table().Sections
	position := func(row *model.Row) (section, heading int) {
		if row.Section == nil {
			return -1, -1
		}
		return slices.Index(sections, row.Section), slices.Index(row.Section.Headings, row.Heading)
	}
	slices.SortStableFunc(blocks, func(a, b block) int {
		sectionA, headingA := position(a.field.Row())
		sectionB, headingB := position(b.field.Row())
		return cmp.Or(sectionA-sectionB, headingA-headingB, a.rank-b.rank)
	})
}

// matches reports whether every word, or another for it, is in the label or name of the block, or of something inside it.
func (b block) matches(query string) bool {
	var within func(row *model.Row, context string) bool
	within = func(row *model.Row, context string) bool {
		if synonyms.Matches(context+" "+row.Label+" "+row.Name, query) {
			return true
		}
		return slices.ContainsFunc(row.Children, func(child *model.Row) bool {
			return !child.Technical && child.Type != model.Permission && within(child, "")
		})
	}
	context := strings.Join(b.path, " ")
	if !b.group.IsZero() {
		context += " " + b.group.Row().Name
	}
	if parent := b.field.Row().Parent(); b.field.Row().IsList() || b.field.Row().Name == schema.EntryID {
		context += " " + parent.Name
	}
	return within(b.field.Row(), context)
}
