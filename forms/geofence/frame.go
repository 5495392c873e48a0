package geofence

import (
	"strings"
	"unicode"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"golang.org/x/text/unicode/norm"

	"mcadmin/assets"
	"mcadmin/forms/look"
	"mcadmin/model/geo"
)

func plainName(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFD.String(strings.TrimSpace(name)))
}

// findPlaces returns the position that a text gives, or else the largest places whose names start with it.
func findPlaces(text string, limit int) (found []assets.Place) {
	if p, err := geo.ParsePoint(text); err == nil {
		return []assets.Place{{Name: p.String(), Point: p}}
	}
	name, country, _ := strings.Cut(plainName(text), ",")
	for _, place := range places() {
		if name != "" && len(found) < limit && strings.HasPrefix(plainName(place.Name), name) && strings.HasPrefix(plainName(place.Country), strings.TrimSpace(country)) {
			found = append(found, place.Place)
		}
	}
	return found
}

// Framed puts a map between a bar, with some tools and the place search, and a line for the pointer's position and the credit.
// Fit is what the button of that name does. Found, if not nil, is told of a place that was gone to.
func Framed(m *Map, fit func(), found func(geo.Point), tools ...fyne.CanvasObject) fyne.CanvasObject {
	matches, position, credit := look.Column(0), look.Help("").Whole(), look.Help("").OneLine()
	credit.Align = fyne.TextAlignTrailing
	card := look.Panel(matches)
	var content *fyne.Container
	var search *look.Entry
	goTo := func(place assets.Place) {
		search.SetText("")
		m.GoTo(place.Point)
		m.focus()
		if found != nil {
			found(place.Point)
		}
	}
	search = look.NewSearch("Place or position", func(text string) {
		matches.Objects = nil
		for _, place := range findPlaces(text, 6) {
			matches.Objects = append(matches.Objects, look.NewTile(look.Line{Icon: look.MapIcon, Title: strings.TrimSuffix(place.Name+", "+place.Country, ", ")}, func() { goTo(place) }))
		}
		if text != "" && matches.Objects == nil {
			matches.Objects = []fyne.CanvasObject{look.Pad(look.Gap, look.Help("No such town or city. Type a larger one nearby, or a position such as 50.8, -1.11."))}
		}
		look.Reflow(content)
	})
	search.OnSubmitted = func(text string) {
		if first := findPlaces(text, 1); first != nil {
			goTo(first[0])
		}
	}
	status := look.Row(1, position, credit, m.backdropButtons())
	m.onHover = func(p geo.Point) { position.SetText(p.String()); look.Reflow(status) }
	m.onStatus = func() {
		switch {
		case m.street == nil:
			credit.Set(assets.MapCredit, look.Muted)
		case m.street.fault != nil:
			credit.Set("Street map: "+m.street.fault.Error(), theme.ColorNameError)
		default:
			credit.Set(m.street.source.Credit+" · "+assets.MapCredit, look.Muted)
		}
		look.Reflow(status)
	}
	m.onStatus()
	bar := look.Row(len(tools), append(tools, look.Help(""), look.Width(220, search),
		look.NewButton("", theme.ZoomInIcon(), func() { m.zoom(2) }), look.NewButton("", theme.ZoomOutIcon(), func() { m.zoom(0.5) }), look.NewButton("Fit", theme.ZoomFitIcon(), fit))...)
	floating := look.Column(0, look.Row(0, look.Help(""), look.Width(300, card), look.Width(60, look.Column(0))))
	content = look.Frame(look.Inset(0, 0, 6, 0, bar), container.NewStack(m, floating), look.Inset(3, 0, 0, 0, status))
	return content
}
