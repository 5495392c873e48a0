package geofence

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"mcadmin/assets"
	"mcadmin/forms/look"
	"mcadmin/model/geo"
)

// Framed puts a map between a bar, with some tools and the place search, and a line for the pointer's position and the credit.
// Fit is what the button of that name does. Found, if not nil, is told of a place that was gone to.
func Framed(m *Map, fit func(), found func(geo.Point), tools ...fyne.CanvasObject) fyne.CanvasObject {
	position, credit := look.Help("").Whole(), look.Help("").OneLine()
	credit.Align = fyne.TextAlignTrailing
	var status *fyne.Container
	status = look.Row(1, position, credit, m.backdropButtons(func() { look.Reflow(status) }))
	notice := newStreetNotice(m)
	var floating *fyne.Container
	search := newPlaceSearch(m, found, func() { look.Reflow(floating) })
	matches := look.Row(0, look.Help(""), look.Width(320, look.Panel(search.list)), look.Width(60, look.Column(0)))
	floating = look.Frame(matches, look.Column(0), look.Inset(0, look.Gap, 36, look.Gap, notice.box))
	m.onHover = func(p geo.Point) {
		position.SetText(p.String())
		look.Reflow(status)
	}
	m.onStatus = func() {
		if m.grab == nil { // it is no editor's
			pageView = m.view
		}
		if notice.update() {
			look.Reflow(floating)
		}
		if text := m.credit(); text != credit.Text {
			credit.SetText(text)
		}
	}
	m.onStatus()
	bar := look.Row(len(tools), append(tools, look.Help(""), look.Width(190, search.entry),
		look.NewButton("", theme.ZoomInIcon(), func() { m.zoom(2) }),
		look.NewButton("", theme.ZoomOutIcon(), func() { m.zoom(0.5) }),
		look.NewButton("Fit", theme.ZoomFitIcon(), fit))...)
	return look.Frame(look.Inset(0, 0, 6, 0, bar), container.NewStack(m, floating), look.Inset(3, 0, 0, 0, status))
}

func (m *Map) credit() string {
	if m.streets == nil {
		return assets.MapCredit
	}
	return m.options.street.Credit + " · " + assets.MapCredit
}
