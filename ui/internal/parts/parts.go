// Package parts holds the pieces that several pages show alike. They need no service.
package parts

import (
	"errors"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"mcadmin/forms/look"
	"mcadmin/model"
)

// Objects is a list of things to show.
type Objects = []fyne.CanvasObject

// TimeLayout is how a moment is written.
const TimeLayout = "2 Jan 2006 15:04"

// Labelled puts a label above an input, and help below it.
func Labelled(label string, input fyne.CanvasObject, help string) fyne.CanvasObject {
	return look.Column(2, look.Body(label), input, look.Help(help))
}

// Spacer is an empty space.
func Spacer() fyne.CanvasObject { return look.Help("") }

// Header is the bar at the top of a page.
func Header(content fyne.CanvasObject) fyne.CanvasObject {
	return look.Panel(look.Column(0, look.Inset(look.Gap, 12, look.Gap, 12, content), widget.NewSeparator()))
}

// Beside puts a list of a fixed width to the left of what it leads to.
func Beside(width float32, list, detail fyne.CanvasObject) *fyne.Container {
	return look.Sides(2, look.Width(width, look.Panel(look.Pad(6, list))), widget.NewSeparator(), detail)
}

// Above leaves a gap under an object.
func Above(object fyne.CanvasObject) fyne.CanvasObject { return look.Inset(0, 0, look.Gap, 0, object) }

// Tall gives an object a fixed height.
func Tall(height float32, object fyne.CanvasObject) fyne.CanvasObject {
	return look.Height(func() float32 { return height }, object)
}

// Dotted joins the texts that are not empty with dots.
func Dotted(texts ...string) string {
	return strings.Join(slices.DeleteFunc(slices.Clone(texts), func(text string) bool { return text == "" }), "  ·  ")
}

// Sentence gives a text a capital and a full stop.
func Sentence(text string) string { return look.Sentence(errors.New(text)) }

// Reason says what is wrong with a value, without repeating the value and its field.
func Reason(err error) string {
	if bad := (*model.ValueError)(nil); errors.As(err, &bad) {
		return bad.Reason + "."
	}
	return look.Sentence(err)
}

// TickIcon returns the picture of a checkbox.
func TickIcon(ticked bool) fyne.Resource {
	if ticked {
		return theme.CheckButtonCheckedIcon()
	}
	return theme.CheckButtonIcon()
}

// Tabs is a row of buttons of which one is lit.
type Tabs struct {
	*fyne.Container
	Current int

	buttons []*look.Button
	picked  func(int)
}

// NewTabs returns tabs of which none is lit until Pick is called.
func NewTabs(titles []string, picked func(int)) *Tabs {
	t := &Tabs{Container: look.Row(-1), picked: picked}
	for i, title := range titles {
		t.buttons = append(t.buttons, look.NewButton(title, nil, func() { t.Pick(i) }).Quiet())
		t.Objects = append(t.Objects, t.buttons[i])
	}
	return t
}

// Pick lights a tab, and reports it.
func (t *Tabs) Pick(i int) {
	t.Current = i
	for j, button := range t.buttons {
		button.Importance = widget.LowImportance
		if j == i {
			button.Importance = widget.HighImportance
		}
		button.Refresh()
	}
	t.picked(i)
}
