package forms

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/plaintext"
	"mcadmin/internal/sipid"
	"mcadmin/internal/synonyms"
	"mcadmin/model"
)

// listView shows a whole list, however long, beside the settings of the chosen items.
type listView struct {
	form  *Form
	field model.Field

	total  int
	items  []model.Node // as filtered and sorted
	chosen map[string]bool
	anchor int
	added  map[string]bool // keys that the base lacks

	search           *look.Entry
	order            *look.Select
	sortPaths        []string // of the orders from byField on
	list             *look.List
	summary          *look.Text
	remove, up, down *look.Button
	adder            *adder
	notes            *notes
	detail           *pageView
	detailHolder     *fyne.Container
	content          fyne.CanvasObject
}

// The orders of a list, by their position among the choices.
const (
	asListed = iota
	byName
	byKey
	byField
)

func (f *Form) newListView(field model.Field) *listView {
	v := &listView{form: f, field: field, chosen: map[string]bool{}, summary: look.Help("").OneLine(), detailHolder: container.NewStack(),
		notes: f.newNotes(field)}
	v.search = look.NewSearch("Search the list", func(string) { v.update(true); v.list.ScrollToTop() })
	orders := []string{asListed: "As listed", byName: "By name", byKey: "By ID"}
	for _, m := range []mark.Mark{mark.Priority, mark.ParticipantType} {
		if by := kinds.In(field, m); !by.IsZero() {
			orders = append(orders, "By "+strings.ToLower(by.Row().Label))
			v.sortPaths = append(v.sortPaths, kinds.PathIn(field, m))
		}
	}
	v.order = look.NewSelect("Order", orders, func(string) { v.update(true) })
	v.order.Load(orders[asListed])
	v.list = look.NewList(true, func() int { return len(v.items) }, v.line)
	v.list.IconToggles = true
	v.list.OnPick = v.pick
	v.list.OnPickAll = v.pickAll
	v.remove = look.NewButton("Remove", theme.DeleteIcon(), v.removeChosen).Quiet()
	v.up = look.NewButton("", theme.MoveUpIcon(), func() { v.move(-1) }).Quiet()
	v.down = look.NewButton("", theme.MoveDownIcon(), func() { v.move(1) }).Quiet()
	v.adder = f.newAdder(field, func() { look.Reflow(v.content) })
	tools := look.Row(1, look.NewButton("All", nil, v.pickAll).Quiet(), v.summary, v.up, v.down, v.remove)
	top := look.Column(4, look.Row(0, v.search, look.Width(110, v.order)), v.notes.box, tools)
	left := look.Inset(look.Gap, 0, look.Gap, 12, look.Frame(top, v.list, look.Inset(4, 0, 0, 0, v.adder.object)))
	v.content = container.NewGridWithColumns(2, left, v.detailHolder)
	return v
}

func (v *listView) object() fyne.CanvasObject { return v.content }

func (v *listView) update(structural bool) {
	if structural {
		if v.field.Row().Key == "" && len(v.form.doc().Items(v.field)) < v.total {
			clear(v.chosen) // the positions now mean other items
		}
		v.load()
		v.showChosen()
	} else if v.detail != nil {
		v.detail.update(false)
	}
	v.notes.update()
	v.list.Refresh()
	look.SetVisible(v.adder.object, !v.form.locked(v.field.Row()))
	look.Reflow(v.content)
}

func (v *listView) load() {
	items := v.form.doc().Items(v.field)
	v.total, v.added = len(items), map[string]bool{}
	if base := v.form.source.Base(); base != nil && v.field.Row().Key != "" {
		for _, item := range items {
			v.added[sipid.Key(item.Field.Key())] = true
		}
		for _, key := range base.Keys(v.field) {
			delete(v.added, sipid.Key(key))
		}
	}
	words := strings.Fields(synonyms.Fold(v.search.Text))
	if len(words) > 0 {
		items = slices.DeleteFunc(items, func(item model.Node) bool {
			role := item.Get(kinds.PathIn(v.field, mark.ParticipantType)).Text
			text := synonyms.Fold(item.Field.Key() + " " + v.form.itemTitle(item) + " " + role)
			return slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(text, word) })
		})
	}
	v.items = v.sorted(items)
	// Only what can be seen stays chosen, so that Remove never takes what a search has hidden.
	visible := map[string]bool{}
	for _, item := range v.items {
		if v.chosen[item.Field.Key()] {
			visible[item.Field.Key()] = true
		}
	}
	v.chosen = visible
}

func (v *listView) sorted(items []model.Node) []model.Node {
	if v.order.SelectedIndex() == asListed {
		return items
	}
	type keyed struct {
		number int
		text   string
		item   model.Node
	}
	rows := make([]keyed, len(items))
	for i, item := range items {
		text := item.Field.Key()
		if order := v.order.SelectedIndex(); order >= byField {
			text = item.Get(v.sortPaths[order-byField]).Text
		} else if v.order.SelectedIndex() == byName {
			text = v.form.itemTitle(item)
		}
		number, _ := strconv.Atoi(text) // the highest priority comes first
		rows[i] = keyed{number, plaintext.SortKey(text), item}
	}
	slices.SortStableFunc(rows, func(a, b keyed) int { return cmp.Or(b.number-a.number, strings.Compare(a.text, b.text)) })
	for i, row := range rows {
		items[i] = row.item
	}
	return items
}

func (v *listView) line(i int) look.Line {
	key := v.items[i].Field.Key()
	line := v.form.itemLine(v.items[i])
	line.Icon = theme.CheckButtonIcon()
	line.Selected = v.chosen[key]
	if line.Selected {
		line.Icon = theme.CheckButtonCheckedIcon()
		line.IconColor = theme.ColorNamePrimary
	}
	if line.Badge == "" && v.added[sipid.Key(key)] {
		line.Badge, line.Color = "added", theme.ColorNameSuccess
	}
	return line
}

// pick first looks after what is typed beside the list, since that is about to go.
func (v *listView) pick(i int, how look.Pick) {
	v.form.leave(v.detail.inputs(), func() { v.choose(i, how); v.list.Refresh() }, func() {})
}

func (v *listView) pickAll() { v.form.leave(v.detail.inputs(), v.chooseAll, func() {}) }

func (v *listView) choose(i int, how look.Pick) {
	key := v.items[i].Field.Key()
	switch {
	case how == look.PickToggle && v.chosen[key]:
		delete(v.chosen, key)
	case how == look.PickToggle:
		v.chosen[key], v.anchor = true, i
	case how == look.PickRange:
		clear(v.chosen)
		anchor := min(v.anchor, len(v.items)-1)
		for _, item := range v.items[min(i, anchor) : max(i, anchor)+1] {
			v.chosen[item.Field.Key()] = true
		}
	default:
		v.chosen, v.anchor = map[string]bool{key: true}, i
	}
	v.showChosen()
}

func (v *listView) chooseAll() {
	all := len(v.chosen) < len(v.items)
	clear(v.chosen)
	if all {
		for _, item := range v.items {
			v.chosen[item.Field.Key()] = true
		}
	}
	v.showChosen()
	v.list.Refresh()
}

func (v *listView) chosenItems() []model.Node {
	var chosen []model.Node
	for _, item := range v.items {
		if v.chosen[item.Field.Key()] {
			chosen = append(chosen, item)
		}
	}
	return chosen
}

func (v *listView) showChosen() {
	f, chosen := v.form, v.chosenItems()
	summary := look.Number(v.total) + " in all"
	if len(v.items) < v.total {
		summary = fmt.Sprintf("%s of %s", look.Number(len(v.items)), look.Number(v.total))
	}
	if len(chosen) > 0 {
		summary += ", " + look.Number(len(chosen)) + " chosen"
	}
	v.summary.SetText(summary)
	editable := !f.locked(v.field.Row())
	look.SetVisible(v.remove, editable && len(chosen) > 0)
	movable := editable && len(chosen) == 1 && v.order.SelectedIndex() == asListed && len(v.items) == v.total && !f.isMany()
	look.SetVisible(v.up, movable)
	look.SetVisible(v.down, movable)
	if focused := f.options.Window.Canvas().Focused(); v.detail != nil &&
		slices.ContainsFunc(v.detail.controls, func(c *control) bool { return c.focus == focused }) {
		f.options.Window.Canvas().Unfocus()
	}
	v.detail = nil
	object := look.Empty(iconOf(v.field), "Nothing chosen",
		"Choose one on the left to see its settings, or tick several to change them together.")
	switch {
	case v.total == 0:
		object = look.Empty(iconOf(v.field), "The list is empty", "Add to it with the box at the bottom left.")
	case len(chosen) == 1:
		v.detail = f.itemView(chosen[0].Field, nil)
	case len(chosen) > 1:
		v.detail = f.itemView(chosen[0].Field, &selection{items: chosen})
	}
	if v.detail != nil {
		object = v.detail.page
		defer v.detail.update(true)
	}
	v.detailHolder.Objects = []fyne.CanvasObject{object}
	look.Reflow(v.content)
}

func (v *listView) removeChosen() {
	chosen := selection{items: v.chosenItems()}
	v.form.takeAway(v.field, model.Remove{List: v.field, IDs: chosen.keys()}, v.notes)
}

func (v *listView) move(by int) {
	item := v.chosenItems()[0].Field
	if position, err := strconv.Atoi(item.Key()); err == nil && v.field.Row().Key == "" {
		v.chosen = map[string]bool{strconv.Itoa(max(1, min(position+by, v.total))): true}
	}
	v.notes.fail(v.form.apply(model.Move{Item: item, By: by}))
}
