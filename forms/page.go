package forms

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"mcadmin/forms/look"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/model"
)

// pageView is a scrolling page of controls.
type pageView struct {
	page     *look.Page
	controls []*control
	// refresh holds what updates the parts that are not controls.
	refresh []func(structural bool)
}

func (v *pageView) object() fyne.CanvasObject { return v.page }

func (v *pageView) update(structural bool) {
	for _, refresh := range v.refresh {
		refresh(structural)
	}
	for _, c := range v.controls {
		c.update(structural)
	}
	v.page.Reflow()
}

// set fills the page, no wider than is easy to read.
func (v *pageView) set(objects ...fyne.CanvasObject) {
	const widest = 900
	v.page.Set(look.Centre(widest, look.Column(look.Gap, objects...)))
}

func newPageView() *pageView { return &pageView{page: look.NewPage(12)} }

func (f *Form) sectionView(section *model.Section) view {
	blocks := slices.DeleteFunc(f.blocks(f.doc().Table().Root()), func(b block) bool { return b.field.Row().Section != section })
	if len(blocks) == 1 && kinds.Is(blocks[0].field, mark.Members) {
		return f.newListView(blocks[0].field)
	}
	v := newPageView()
	objects := []fyne.CanvasObject{look.Column(2, look.Heading(section.Title), look.Help(section.Help))}
	if f.options.Banner != nil {
		banner := look.Column(0)
		v.refresh = append(v.refresh, func(bool) {
			banner.Objects = nil
			if f.section == section {
				if object := f.options.Banner(section); object != nil {
					banner.Objects = []fyne.CanvasObject{object}
				}
			}
		})
		objects = append(objects, banner)
	}
	blocks, more := f.quieten(blocks)
	v.set(append(append(objects, f.cards(v, blocks, section, nil)...), more)...)
	return v
}

// itemView shows the fields of one item, or of several at once.
func (f *Form) itemView(item model.Field, several *selection) *pageView {
	v := newPageView()
	blocks := f.blocks(item)
	if !item.Row().IsContainer() {
		blocks = append([]block{{field: item}}, blocks...)
	}
	if several != nil {
		blocks = slices.DeleteFunc(blocks, func(b block) bool { return isKey(b.field) || b.field.Row().IsList() || b.field.Row().IsContainer() })
	}
	notes := f.newNotes(item)
	v.refresh = append(v.refresh, func(bool) { notes.update() })
	blocks, more := f.quieten(blocks)
	v.set(slices.Concat([]fyne.CanvasObject{notes.box}, f.cards(v, blocks, item.Row().Section, several), []fyne.CanvasObject{more})...)
	return v
}

func (f *Form) matchesView(text string) view {
	const most = 30
	blocks := slices.DeleteFunc(f.blocks(f.doc().Table().Root()), func(b block) bool { return !b.matches(text) })
	f.arrange(blocks)
	v := newPageView()
	summary := fmt.Sprintf("Settings that match “%s”", text)
	help := ""
	switch {
	case len(blocks) == 0:
		summary = fmt.Sprintf("No setting matches “%s”", text)
		help = "Try one word of its label, or its element name."
	case len(blocks) > most:
		blocks, help = blocks[:most], fmt.Sprintf("The first %d of %d. Type more to narrow them down.", most, len(blocks))
	}
	v.set(append([]fyne.CanvasObject{look.Column(2, look.Heading(summary), look.Help(help))}, f.cards(v, blocks, nil, nil)...)...)
	return v
}

// cards makes the blocks' controls, in one card for each heading.
func (f *Form) cards(v *pageView, blocks []block, section *model.Section, several *selection) []fyne.CanvasObject {
	blocks = slices.DeleteFunc(blocks, func(b block) bool { return f.isInPicker(b.field) })
	f.arrange(blocks)
	elsewhere := func(b block) bool { return b.field.Row().Section != section }
	blocks = slices.Concat( // so that a rule says whom it is for before its many permissions
		slices.DeleteFunc(slices.Clone(blocks), elsewhere), slices.DeleteFunc(blocks, func(b block) bool { return !elsewhere(b) }))
	var cards, rows []fyne.CanvasObject
	var title, group string
	flush := func() {
		if len(rows) > 0 {
			cards = append(cards, look.Card(rows...))
		}
		rows = nil
	}
	for i, b := range blocks {
		heading := cardTitle(b, section)
		subheading := strings.Join(b.path, " › ")
		if heading == "" || strings.HasSuffix(heading, subheading) && subheading != "" {
			heading = cmp.Or(heading, subheading)
		}
		newCard := i == 0 || heading != title
		if newCard {
			flush()
			if heading != "" && (subheading == "" || !strings.HasSuffix(heading, subheading)) &&
				(heading != b.field.Row().Label || !b.field.Row().IsList()) {
				rows = append(rows, cardHeading(heading))
			}
		} else if subheading != group || b.field.Row().IsList() || blocks[i-1].field.Row().IsList() {
			rows = append(rows, widget.NewSeparator())
		}
		if subheading != "" && (newCard || subheading != group) {
			rows = append(rows, f.groupHeading(v, b.group, subheading, several == nil))
		}
		title, group = heading, subheading
		c := f.controlFor(b.field, several)
		c.reveal = func() { v.page.Reveal(c.object) }
		c.reflow = v.page.Reflow
		v.controls = append(v.controls, c)
		rows = append(rows, c.object)
	}
	flush()
	return cards
}

func cardHeading(text string) *look.Text {
	heading := look.Strong(text)
	heading.Color = theme.ColorNamePrimary
	return heading
}

func cardTitle(b block, section *model.Section) string {
	row := b.field.Row()
	switch {
	case row.Section == section || row.Section == nil:
		return row.Heading
	case row.Heading == "":
		return row.Section.Title
	}
	return row.Section.Title + " › " + row.Heading
}

// groupHeading names a container. An optional one can be removed as a whole, since the fields in it may be required.
func (f *Form) groupHeading(v *pageView, group model.Field, title string, removable bool) fyne.CanvasObject {
	row, notes := group.Row(), f.newNotes(group)
	remove := look.NewButton("Remove these settings", nil, func() { f.takeAway(group, model.Unset{Field: group}, notes) }).Quiet()
	f.outOfTabOrder(remove)
	holdsRequired := slices.ContainsFunc(row.Children, func(child *model.Row) bool { return child.Min > 0 })
	removable = removable && (f.technical || holdsRequired && !row.Needed)
	v.refresh = append(v.refresh, func(bool) {
		look.SetVisible(remove, removable && row.Min == 0 && !f.locked(row) && !holdsIdentity(row) && f.doc().Has(group))
		notes.update()
	})
	return look.Column(2, look.Row(0, look.Column(1, look.Strong(title), look.Help(row.Help)), remove), notes.box)
}

func holdsIdentity(row *model.Row) bool {
	return row.Identity || slices.ContainsFunc(row.Children, holdsIdentity)
}
