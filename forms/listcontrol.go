package forms

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/model"
)

// itemsInPlace is how many of a list's items its section shows.
const itemsInPlace = 8

// listControl shows the first items of a list and a way to add one.
func (f *Form) listControl(list model.Field) *control {
	row := list.Row()
	c, notes := &control{field: list}, f.newNotes(list)
	count := look.Help("").Whole()
	badge := look.NewBadge()
	rows := look.Column(0)
	all := look.NewButton("Show all", theme.ListIcon(), func() { f.open(list) }).Quiet()
	revert := look.NewButton("Revert", nil, func() {
		f.unfocus()
		notes.fail(f.apply(model.Restore{Field: list, From: f.source.Base()}))
	}).Quiet()
	f.outOfTabOrder(revert)
	adder := f.newAdder(list, func() { c.reflow() })
	adder.onFocus(func() { c.reveal() })
	title := look.Column(1, look.Row(-1, look.Strong(label(row)).Whole(), count), look.Help(f.help(list)))
	c.object = look.Column(4, look.Row(0, title, badge.Container, revert, all), notes.box, rows, adder.object)
	c.focus = adder.focus()
	c.input = adder
	var shown []look.Line
	c.update = func(bool) {
		items := f.doc().Items(list)
		count.SetText(countText(len(items)))
		changed := f.source.Base() != nil && !slices.Equal(f.source.Base().Keys(list), f.doc().Keys(list))
		switch {
		case f.mixed(list):
			badge.Set("mixed", theme.ColorNameWarning, nil)
		case changed:
			badge.Set("changed", theme.ColorNamePrimary, nil)
		default:
			badge.Set("", "", nil)
		}
		look.SetVisible(revert, changed && !f.locked(row) && !f.isMany() && f.source.Base().Has(enclosingItem(list)))
		look.SetVisible(all, len(items) > 1)
		look.SetVisible(adder.object, !f.locked(row) && (row.Max == model.Unbounded || len(items) < row.Max))
		notes.update()
		lines := make([]look.Line, min(len(items), itemsInPlace))
		for i := range lines {
			lines[i] = f.itemLine(items[i])
		}
		if len(items) > len(lines) {
			lines = append(lines, look.Line{Title: fmt.Sprintf("and %d more…", len(items)-len(lines))})
		}
		if !slices.Equal(lines, shown) {
			shown = lines
			rows.Objects = f.itemRows(c, items, lines, notes)
		}
	}
	return c
}

func countText(n int) string {
	if n == 0 {
		return "none"
	}
	return look.Number(n)
}

func (f *Form) itemRows(c *control, items []model.Node, lines []look.Line, notes *notes) (rows []fyne.CanvasObject) {
	for i, line := range lines {
		if i == itemsInPlace {
			return append(rows, look.NewTile(line, func() { f.open(c.field) }))
		}
		item := items[i].Field
		open := look.NewButton("Open", nil, func() { f.open(item); f.focusFirst() }).Quiet()
		remove := look.NewButton("", theme.DeleteIcon(), func() { f.takeAway(item, model.Unset{Field: item}, notes) }).Quiet()
		open.OnFocus = func() { c.reveal() }
		look.SetVisible(remove, !f.locked(item.Row()))
		rows = append(rows, look.Row(0, look.NewTile(line, func() { f.open(item) }), open, remove))
	}
	return rows
}

// itemLine describes an item by its name, its key and what is set in it.
func (f *Form) itemLine(item model.Node) look.Line {
	field := item.Field
	line := look.Line{Icon: iconOf(field), Title: f.itemTitle(item)}
	var details []string
	if field.Row().Key != "" && line.Title != field.Key() {
		details = append(details, field.Key())
	}
	item.Walk(func(n model.Node) bool {
		row := n.Field.Row()
		switch value := n.Value(); {
		case len(details) > 5, row.Technical, row.Type == model.Unknown, kinds.Is(n.Field, mark.ShownName), isKey(n.Field) && !row.IsContainer():
		case row.Quiet && !row.IsList():
			return true
		case row.IsBool() && !value.Bool():
		case row.IsContainer() && !row.HoldsAreas() && f.gist(n) != "":
			details = append(details, row.Label+": "+f.gist(n))
		case row.IsContainer() || row.IsBool():
			details = append(details, row.Label)
		case value.Text != "":
			details = append(details, row.Label+": "+display(row, value.Text))
		}
		return false
	})
	line.Detail = strings.Join(slices.Compact(details), " · ")
	switch severity, ok := f.worstWithin(field); {
	case ok:
		line.Badge = string(severity)
		line.BadgeIcon, line.Color = SeverityIcon(severity)
	case f.mixed(field):
		line.Badge = "only some"
		line.Color = theme.ColorNameWarning
	}
	return line
}

// gist gives the first few values inside a container, with names in place of IDs.
func (f *Form) gist(container model.Node) string {
	const most = 3
	var values []string
	container.Walk(func(n model.Node) bool {
		row := n.Field.Row()
		if len(values) > most || row.Technical || row.Type == model.Unknown || row.HoldsAreas() || kinds.Is(n.Field, mark.ShownName) {
			return false
		}
		if text := n.Value().Text; text != "" && !row.IsContainer() && !row.IsBool() {
			values = append(values, cmp.Or(f.nameOf(row, text), display(row, text)))
		}
		return true
	})
	if len(values) > most {
		values = append(values[:most], "…")
	}
	if kinds.Is(container.Field, mark.SerialRanges) {
		return strings.Join(values, " to ")
	}
	return strings.Join(values, ", ")
}

func (f *Form) worstWithin(item model.Field) (severity model.Severity, found bool) {
	if len(f.findings) == 0 {
		return "", false
	}
	prefix := item.String()
	for path, findings := range f.findings {
		if rest, ok := strings.CutPrefix(path, prefix); ok && (rest == "" || rest[0] == '/') {
			for _, finding := range findings {
				found = true
				if severity != model.Error {
					severity = finding.Severity
				}
			}
		}
	}
	return severity, found
}

func (f *Form) itemTitle(item model.Node) string {
	field := item.Field
	if field.Row().Key == "" {
		return cmp.Or(item.Value().Text, field.Row().Label+" "+field.Key())
	}
	if name := item.Get(kinds.PathIn(field, mark.ShownName)).Text; name != "" {
		return name
	}
	return cmp.Or(f.nameOf(field.KeyField().Row(), field.Key()), field.Key(), "(no ID)")
}

func (f *Form) titleOf(field model.Field) string {
	if field.IsItem() {
		for _, item := range f.doc().Items(field) {
			if item.Field.Key() == field.Key() {
				return f.itemTitle(item)
			}
		}
	}
	return field.Row().Label
}

func iconOf(item model.Field) fyne.Resource {
	if key := item.KeyField(); !key.IsZero() {
		switch key.Row().Refers {
		case model.TargetUser:
			return theme.AccountIcon()
		case model.TargetGroup:
			return look.GroupIcon
		case model.TargetAlias:
			return look.TagIcon
		}
	}
	return theme.DocumentIcon()
}
