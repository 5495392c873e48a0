package forms

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"mcadmin/forms/look"
	"mcadmin/model"
)

// stop is a list or an item that has been opened from the section.
type stop struct {
	field  model.Field
	offset float32 // of the view that it was opened from
}

// open goes into a list or an item.
func (f *Form) open(field model.Field) {
	f.Leave(func() {
		next := stop{field: field}
		if page, ok := f.view.(*pageView); ok {
			next.offset = page.page.Offset()
		}
		f.trail = append(f.trail, next)
		f.rebuild()
	})
}

// back returns to the view from which the stop at a position was opened.
func (f *Form) back(position int) {
	offset := f.trail[position].offset
	f.trail = f.trail[:position]
	f.rebuild()
	if page, ok := f.view.(*pageView); ok {
		page.page.ScrollTo(offset)
	}
}

func (f *Form) showTrail() {
	f.crumbs.Objects = nil
	if last := len(f.trail) - 1; last >= 0 {
		from := f.section.Title
		if last > 0 {
			from = f.titleOf(f.trail[last-1].field)
		} else if f.filter.Text != "" {
			from = "Matches"
		}
		back := look.NewButton(shorten(from, 28), theme.NavigateBackIcon(), func() { f.Leave(func() { f.back(last) }) })
		row := look.Row(1, back, look.Heading(f.titleOf(f.trail[last].field)).OneLine())
		f.crumbs.Objects = []fyne.CanvasObject{look.Inset(look.Gap, 12, look.Gap, 12, row), widget.NewSeparator()}
	}
}
