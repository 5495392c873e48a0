package model

import (
	"cmp"
	"slices"

	"mcadmin/internal/kinds/schema"

	"github.com/beevik/etree"
)

// versions are one child as the three documents have it.
type versions struct {
	base, mine, theirs *outline
	merged             *etree.Element
}

// matchChildren returns the children in my order, and then those that I do not have.
func matchChildren(base, mine, theirs *outline) []*versions {
	all := make([]*versions, 0, len(mine.children))
	ofBase := map[*outline]*versions{}
	added := map[childID][]*versions{}
	origin := pairUp(base.inside(), mine.children)
	for _, child := range mine.children {
		v := &versions{base: origin[child], mine: child}
		all = append(all, v)
		if v.base != nil {
			ofBase[v.base] = v
		} else {
			added[child.id] = append(added[child.id], v)
		}
	}
	origin = pairUp(base.inside(), theirs.children)
	for _, child := range theirs.children {
		v := ofBase[origin[child]]
		if origin[child] == nil {
			// Two additions are one if they have a name that occurs once, a key, or the same content.
			keyless := child.id.key == "" && (child.Field.row.IsList() || child.Field.nth > 1)
			if i := slices.IndexFunc(added[child.id], func(v *versions) bool {
				return v.theirs == nil && (!keyless && v.mine.Field.nth <= 1 || sameMeaning(v.mine, child))
			}); i >= 0 {
				v = added[child.id][i]
			}
		}
		if v == nil {
			v = &versions{base: origin[child]}
			all = append(all, v)
		}
		v.theirs = child
	}
	return all
}

// mergeInside merges an element that both sides have: its own text, its comments, its children and their order.
func (m *merger) mergeInside(base, mine, theirs *outline) {
	m.mergeText(base, mine, theirs)
	m.mergeComments(base, mine, theirs)
	children := matchChildren(base, mine, theirs)
	taken := map[string]bool{}
	for _, v := range children {
		if v.base == nil && v.mine == nil && !v.theirs.id.attribute {
			taken[attrText(v.theirs.e, schema.IndexAttribute)] = true
		}
	}
	previous := map[childID]*etree.Element{}
	for _, v := range children {
		kind := cmp.Or(v.mine, v.theirs).id
		kind.key = ""
		v.merged = m.merge(v.base, v.mine, v.theirs, &site{theirs.e, previous[kind], taken})
		if kind.attribute {
			v.merged = nil
		} else if v.merged != nil {
			previous[kind] = v.merged
		}
	}
	m.mergeOrder(base, mine, theirs, children)
}

func (m *merger) mergeText(base, mine, theirs *outline) {
	raw := func(o *outline) string { return collapse(textOf(o.element())) }
	was := ""
	if base != nil {
		was = base.sense()
	}
	text := textOf(mine.e)
	switch known := base != nil || !mine.isLeaf(); {
	case raw(mine) == raw(theirs) && mine.sense() == theirs.sense():
		return
	case known && mine.sense() == was && (raw(mine) == raw(base) || raw(theirs) != raw(base)):
		return
	case known && theirs.sense() == was:
	case mine.sense() == theirs.sense():
		return
	default:
		switch decision := m.clash(base, mine, theirs, mine.isLeaf() && !mine.Field.row.IsBool()); decision.Side {
		case Other:
			text, _ = mine.Field.row.Parse(decision.Value)
		case Mine:
		default:
			return
		}
	}
	m.result.setText(theirs.e, text)
}

func (m *merger) mergeComments(base, mine, theirs *outline) {
	var was []string
	if base != nil {
		was = base.comments
	}
	for _, token := range slices.Clone(theirs.e.Child) {
		if comment, ok := token.(*etree.Comment); ok && slices.Contains(was, comment.Data) && !slices.Contains(mine.comments, comment.Data) {
			theirs.e.RemoveChild(comment)
			m.result.touch()
		}
	}
	for _, text := range slices.Backward(mine.comments) {
		if !slices.Contains(was, text) && !slices.Contains(theirs.comments, text) {
			theirs.e.InsertChildAt(0, etree.NewComment(text))
			m.result.touch()
		}
	}
}

// mergeOrder applies my order if I changed it.
func (m *merger) mergeOrder(base, mine, theirs *outline, children []*versions) {
	position := map[*outline]int{}
	for _, parent := range []*outline{base, theirs} {
		for i, child := range parent.inside() {
			position[child] = i
		}
	}
	myOrder := slices.DeleteFunc(slices.Clone(children), func(v *versions) bool { return v.mine == nil || v.merged == nil })
	common := slices.DeleteFunc(slices.Clone(myOrder), func(v *versions) bool { return v.base == nil || v.theirs == nil })
	baseOrder := slices.SortedFunc(slices.Values(common), func(a, b *versions) int { return position[a.base] - position[b.base] })
	theirOrder := slices.SortedFunc(slices.Values(common), func(a, b *versions) int { return position[a.theirs] - position[b.theirs] })
	switch {
	case slices.Equal(theirOrder, baseOrder) || slices.Equal(common, theirOrder):
	case slices.Equal(common, baseOrder):
		return
	default:
		show := func(order []*versions) string {
			items := make([]*outline, len(order))
			for i, v := range order {
				items[i] = v.mine
			}
			return showOrder(items)
		}
		f := mine.Field
		if common[0].mine.Field.IsItem() {
			f = common[0].mine.Field.List()
		}
		clash := Clash{
			Field:  f,
			Label:  cmp.Or(f.Label(), f.row.Label) + " (order)",
			Base:   show(baseOrder),
			Mine:   show(common),
			Theirs: show(theirOrder),
			Order:  true,
		}
		if m.record(clash).Side != Mine {
			return
		}
	}
	// Mine take, in my order, the places that they hold among the siblings. Where I moved
	// nothing, only the items of each list are put in order, since the schema placed the rest.
	lists := map[*Row][]*etree.Element{}
	for _, v := range myOrder {
		row := v.mine.Field.row
		if !slices.Equal(common, baseOrder) || row.Type == Unknown {
			row = nil
		}
		lists[row] = append(lists[row], v.merged)
	}
	for _, order := range lists {
		m.result.arrange(slices.SortedFunc(slices.Values(order), func(a, b *etree.Element) int { return a.Index() - b.Index() }), order)
	}
}
