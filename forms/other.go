package forms

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/model"
)

// otherView lists the values that no table describes, a pageful at a time.
func (f *Form) otherView() view {
	const pageful = 40
	v, first := newPageView(), 0
	var shown []string
	rows := look.Column(look.Gap)
	search := look.NewSearch("Search other content", func(string) { first = 0; v.update(true) })
	position := look.Help("")
	previous := look.NewButton("Previous", theme.NavigateBackIcon(), func() { first -= pageful; v.update(true) }).Quiet()
	next := look.NewButton("Next", theme.NavigateNextIcon(), func() { first += pageful; v.update(true) }).Quiet()
	v.refresh = append(v.refresh, func(bool) {
		nodes := f.doc().OtherContent()
		total := len(nodes)
		if text := strings.ToLower(search.Text); text != "" {
			nodes = slices.DeleteFunc(nodes, func(n model.Node) bool { return !strings.Contains(strings.ToLower(n.Field.String()), text) })
		}
		first = max(0, min(first, (len(nodes)-1)/pageful*pageful))
		last := min(first+pageful, len(nodes))
		look.SetVisible(search, total > pageful/4)
		look.SetVisible(previous, first > 0)
		look.SetVisible(next, last < len(nodes))
		switch {
		case total == 0:
			position.SetText("There is none: everything in this document has its place in the form.")
		case len(nodes) > pageful:
			position.SetText(fmt.Sprintf("%d to %d of %s", first+1, last, look.Number(len(nodes))))
		default:
			position.SetText(look.Count(len(nodes), "value"))
		}
		paths := make([]string, 0, pageful)
		for _, n := range nodes[first:last] {
			paths = append(paths, n.Field.String())
		}
		if !slices.Equal(paths, shown) {
			shown = paths
			rows.Objects = f.otherCards(v, nodes[first:last])
		}
	})
	v.set(look.Column(2, look.Heading(otherSection.Title), look.Help(otherSection.Help)), search,
		look.Row(0, position, previous, next), rows)
	return v
}

// otherCards makes a card for each place that holds unknown values.
func (f *Form) otherCards(v *pageView, nodes []model.Node) (cards []fyne.CanvasObject) {
	v.controls = nil
	for len(nodes) > 0 {
		parent := nodes[0].Field.Parent()
		rows := []fyne.CanvasObject{cardHeading(cmp.Or(parent.Label(), "The document"))}
		for ; len(nodes) > 0 && nodes[0].Field.Parent().String() == parent.String(); nodes = nodes[1:] {
			b := binding{form: f, field: nodes[0].Field}
			c := b.entry()
			remove := look.NewButton("", theme.DeleteIcon(), func() { f.unfocus(); _ = b.unset() }).Quiet() // it fails only when read-only
			look.SetVisible(remove, !f.readOnly())
			c.object = look.Row(0, c.object, remove)
			c.reveal = func() { v.page.Reveal(c.object) }
			c.reflow = v.page.Reflow
			v.controls = append(v.controls, c)
			rows = append(rows, c.object)
		}
		cards = append(cards, look.Card(rows...))
	}
	return cards
}
