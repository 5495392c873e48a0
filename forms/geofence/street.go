package geofence

import (
	"cmp"
	"image"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"mcadmin/forms/look"
	"mcadmin/internal/streets"
)

// streetScale is that from which the built-in map has nothing more to show.
const streetScale = 256 << 12

// streetView returns the view on a picture of some size.
func (m *Map) streetView(size image.Point) streets.View {
	// The density is rounded, so that a window that is resized by a fraction of a pixel keeps its tiles.
	density := math.Round(20*float64(size.X)/max(m.view.size.X, 1)) / 20
	look := streets.Look{Scale: m.view.scale * density, Density: density, Dark: isDark()}
	return streets.View{Look: look, Centre: m.view.centre, Size: size}
}

func (m *Map) streetsArrived() {
	m.painted = paintedBase{}
	m.viewChanged()
}

// streetsName reports whether the street map has its own names at a position of the screen.
func (m *Map) streetsName(at xy) bool {
	at = at.Times(cmp.Or(m.base.density, 1))
	return m.streets != nil && m.streets.Names(image.Pt(int(at.X), int(at.Y)))
}

// streetExtent returns what the street map covers, or nil if that is not known.
func (m *Map) streetExtent() []path {
	if m.streets == nil || m.options.street.Extent == nil {
		return nil
	}
	return []path{{low: m.options.street.Extent[0], high: m.options.street.Extent[1]}}
}

// goToStreets shows what the street map covers. Unless it is to insist, it stays where some of that can be seen well.
func (m *Map) goToStreets(insist bool) {
	extent := m.streetExtent()
	if extent == nil {
		return
	}
	at, low, high := m.view.centre, extent[0].low, extent[0].high
	covered := at.X >= low.X && at.X <= high.X && at.Y >= low.Y && at.Y <= high.Y
	if insist || !covered || m.view.fitted(extent).scale > 8*m.view.scale {
		m.fitPaths(extent)
	}
	if least := math.Ldexp(512, m.options.street.MinZoom); m.view.scale < least {
		m.show(view{m.view.centre, least, m.view.size})
	}
}

// streetNotice floats over a map, and says why it shows no streets and what to do about that.
type streetNotice struct {
	m                   *Map
	text                *look.Text
	choose, help, visit *look.Button
	box                 *fyne.Container
}

func newStreetNotice(m *Map) *streetNotice {
	n := &streetNotice{m: m, text: look.Body("")}
	n.choose = look.NewButton("Choose a map file…", nil, func() {
		m.options.Choose("Choose a street map: an .mbtiles or .pmtiles file", "", m.options.Host.UseStreetMap)
	})
	n.help = look.NewButton("Where to get one", nil, n.explain)
	n.visit = look.NewButton("Go to its streets", nil, func() {
		m.focus()
		m.goToStreets(true)
	})
	dismiss := look.NewButton("", theme.CancelIcon(), func() {
		m.focus()
		m.options.Host.Dismissed = n.text.Text
		m.statusChanged()
	}).Quiet()
	n.box = look.Card(look.Row(0, n.text, n.help, n.choose, n.visit, dismiss))
	n.box.Hide()
	return n
}

// update reports whether the notice has changed.
func (n *streetNotice) update() bool {
	m, text := n.m, ""
	near, outside := m.view.scale >= streetScale && !m.fitting, false
	canChoose := m.streets == nil && m.options.Choose != nil && m.options.Host.UseStreetMap != nil
	switch {
	case m.streets == nil && near && canChoose:
		text = "For streets and buildings, drop a free street map file here. It needs no network."
	case m.streets == nil:
	case m.streets.Fault() != nil:
		text = "Street map: " + m.streets.Fault().Error() + "."
	case near && m.streets.Empty() && m.options.street.IsServer():
		text = m.options.street.Name + " has no tiles for this view. If it has none anywhere, check its address in the settings."
	case near && m.streets.Empty():
		text = m.options.street.Name + " has no streets in this view."
		outside = true
	}
	if text == m.options.Host.Dismissed {
		text = ""
	}
	if text == n.text.Text && (text != "") == n.box.Visible() {
		return false
	}
	n.text.SetText(text)
	look.SetVisible(n.choose, canChoose)
	look.SetVisible(n.help, canChoose)
	look.SetVisible(n.visit, outside)
	look.SetVisible(n.box, text != "")
	return true
}

func (n *streetNotice) explain() {
	source := func(title, address string) fyne.CanvasObject {
		label := widget.NewLabel(address)
		label.Selectable = true
		return look.Column(0, look.Body(title), label)
	}
	look.ShowDialog(fyne.CurrentApp().Driver().CanvasForObject(n.m), "Getting a street map", fyne.NewSize(600, 0), look.Column(look.Gap,
		look.Body("Download one file on any computer, bring it here, and drop it on the map. mcadmin contacts none of these sites."),
		source("For a country or region, Geofabrik's Shortbread package (.mbtiles):", "download.geofabrik.de"),
		source("For any rectangle, Protomaps' daily build, cut with pmtiles extract (.pmtiles):", "docs.protomaps.com"),
		source("For the whole world, OpenFreeMap (.mbtiles):", "openfreemap.org"),
		look.Help("All three are made from OpenStreetMap, and are free. The file is read where it lies, so keep it there."),
	), "Close")
}
