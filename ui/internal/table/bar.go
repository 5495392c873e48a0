package table

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"mcadmin/forms/look"
	"mcadmin/ui/internal/parts"
	"mcadmin/ui/internal/screen"
)

// buttonsInBar is how many actions a wide bar shows as buttons. The others are behind More.
const buttonsInBar = 4

// Bar lies under a table. It counts the rows, or offers what can be done with those that are ticked.
type Bar struct {
	*fyne.Container
	screen *screen.Screen
	row    *fyne.Container
}

// NewBar returns an empty bar.
func NewBar(on *screen.Screen) *Bar {
	b := &Bar{screen: on, row: look.Row(0)}
	b.Container = look.Column(0, widget.NewSeparator(), parts.Tall(42, look.Inset(0, look.Gap, 0, 12, b.row)))
	return b
}

// ShowCount says how many rows there are, beside some buttons.
func (b *Bar) ShowCount(text string, buttons ...fyne.CanvasObject) {
	b.set(append(parts.Objects{look.Help(text).OneLine()}, buttons...))
}

// ShowActions offers actions for the ticked rows. A narrow bar has them all behind one button.
func (b *Bar) ShowActions(text string, actions []screen.Action, narrow bool, untick func()) {
	all := parts.Objects{look.Strong(text).OneLine(), look.NewButton("Untick", nil, untick).Quiet()}
	buttons := 0
	for _, a := range actions {
		if narrow || a.Run == nil || buttons == buttonsInBar {
			break
		}
		if a.Blocked() == "" {
			all = append(all, b.screen.Button(a.Name, nil, a.Run, a.Needs...))
			buttons++
		}
	}
	var more *look.Button
	more = look.NewButton("More", theme.MoreVerticalIcon(), func() { b.screen.PopUp(actions, fyne.Position{}, more) })
	b.set(append(all, more))
}

func (b *Bar) set(objects parts.Objects) {
	b.screen.Release(b.row)
	b.row.Objects = objects
	look.Reflow(b.Container)
}
