package geofence

import (
	"image/color"
	"math"
	"slices"

	"fyne.io/fyne/v2"

	"mcadmin/forms/look"
	"mcadmin/internal/areafile"
	"mcadmin/internal/fence"
	"mcadmin/internal/planar"
	"mcadmin/model/geo"
)

// backdrop is imported features as a map draws them: something to draw along, which is never stored.
type backdrop struct {
	features []areafile.Feature
	lines    []backdropLine
	spots    []handle
}

type backdropLine struct {
	path
	whole []fence.Path // the feature that it belongs to
}

// linesOf returns a feature's lines, or else its outline and holes as lines.
func linesOf(f areafile.Feature) (lines []fence.Path) {
	if f.Kind != areafile.Polygon || f.Lines != nil || f.Problem != nil {
		return f.Lines
	}
	for _, ring := range append([]fence.Path{f.Outline}, f.Holes...) {
		lines = append(lines, ring.Closed())
	}
	return lines
}

func newBackdrop(features []areafile.Feature) backdrop {
	b := backdrop{features: features}
	for _, f := range features {
		lines := linesOf(f)
		for _, line := range lines {
			b.lines = append(b.lines, backdropLine{newPath(line.Traced(), false), lines})
		}
		if f.Kind == areafile.Point {
			b.spots = append(b.spots, handle{at: f.Centre, label: f.Name})
		}
	}
	return b
}

func (b backdrop) paths() (paths []path) {
	for _, line := range b.lines {
		paths = append(paths, line.path)
	}
	for _, spot := range b.spots {
		paths = append(paths, newPath([]geo.Point{spot.at}, false))
	}
	return paths
}

// loadBackdrop catches up with what any map of the window has imported.
func (m *Map) loadBackdrop() {
	now, shown := m.options.Host.Backdrop, m.backdrop.features
	if len(now) != len(shown) || len(now) > 0 && &now[0] != &shown[0] {
		m.backdrop = newBackdrop(now)
	}
	if m.onBackdrop != nil {
		m.onBackdrop()
	}
}

func (m *Map) setBackdrop(features []areafile.Feature) {
	m.options.Host.Backdrop = features
	m.loadBackdrop()
	m.redrawShapes()
}

func (m *Map) addBackdrop(features []areafile.Feature) {
	m.setBackdrop(slices.Concat(m.options.Host.Backdrop, features))
	m.fitPaths(newBackdrop(features).paths())
}

func (m *Map) backdropButtons(changed func()) fyne.CanvasObject {
	add := look.NewButton("Backdrop…", nil, func() {
		on := fyne.CurrentApp().Driver().CanvasForObject(m) // which Fyne forgets while the file is being chosen
		m.options.Choose("Show the lines and points of "+areafile.Formats, "", func(path string) { m.readFeatures(on, path, m.addBackdrop) })
	}).Quiet()
	remove := look.NewButton("Clear backdrop", nil, func() {
		m.focus()
		m.setBackdrop(nil)
	}).Quiet()
	look.SetVisible(add, m.options.Choose != nil)
	m.onBackdrop = func() {
		look.SetVisible(remove, m.backdrop.features != nil)
		changed()
	}
	look.SetVisible(remove, m.backdrop.features != nil)
	return look.Row(-1, remove, add)
}

func (m *Map) statusChanged() {
	if m.onStatus != nil {
		m.onStatus()
	}
}

// reach is how near, in units of the screen, a click has to be.
const reach = 11.0

// nearest returns the handle that is nearest to a position and within reach, or -1.
func (m *Map) nearest(handles []handle, at fyne.Position) int {
	nearest, least := -1, reach
	for i, h := range handles {
		apart := m.view.position(h.at).Subtract(at)
		if distance := math.Hypot(float64(apart.X), float64(apart.Y)); distance < least {
			nearest, least = i, distance
		}
	}
	return nearest
}

// snapped returns the point of the backdrop that a click is meant for, or else the click's own.
func (m *Map) snapped(p geo.Point) geo.Point {
	if i := m.nearest(m.backdrop.spots, m.view.position(p)); i >= 0 {
		return m.backdrop.spots[i].at
	}
	return p
}

// backdropLinesAt returns the lines of the feature that a click is meant for, or nil.
func (m *Map) backdropLinesAt(p geo.Point) (found []fence.Path) {
	least := reach / m.view.scale
	for _, line := range m.backdrop.lines {
		at := project(p)
		at.X -= math.Round(at.X - line.low.X)
		for i := 1; i < len(line.points); i++ {
			if distance := planar.DistanceToSegment(at, line.points[i-1], line.points[i]); distance < least {
				found, least = line.whole, distance
			}
		}
	}
	return found
}

func backdropColor() color.Color {
	if isDark() {
		return color.NRGBA{0xe0, 0x8a, 0xe8, 0xff}
	}
	return color.NRGBA{0x9c, 0x27, 0xb0, 0xff}
}

func (p *painter) paintBackdrop(b backdrop, on view) {
	for _, line := range b.lines {
		p.stroke(line.path, 2, false)
	}
	p.Paint(backdropColor())
	for _, spot := range b.spots {
		p.dot(pixelOf(on.position(spot.at)), 4.5, 12)
	}
	p.Paint(backdropColor())
}
