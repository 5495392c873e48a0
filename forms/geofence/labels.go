package geofence

import (
	"image"
	"image/color"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
)

// labels places texts that neither overlap nor leave the map, which would not clip them.
type labels struct {
	plated bool // each lies on a plate, which keeps it apart from the streets
	texts  []*canvas.Text
	plates []*canvas.Rectangle
	boxes  []image.Rectangle
	used   int
	room   image.Rectangle
}

func (l *labels) start(size xy) {
	l.used = 0
	l.boxes = l.boxes[:0]
	l.room = image.Rect(0, 0, int(size.X), int(size.Y))
}

func (l *labels) put(text string, at xy, c color.Color, bold bool) bool {
	box := image.Rect(0, 0, len([]rune(text))*7, 16).Add(image.Pt(int(at.X), int(at.Y)))
	if text == "" || !box.In(l.room) || slices.ContainsFunc(l.boxes, box.Overlaps) {
		return false
	}
	if l.used == len(l.texts) {
		l.texts = append(l.texts, &canvas.Text{})
		l.plates = append(l.plates, &canvas.Rectangle{CornerRadius: 3})
	}
	t, plate := l.texts[l.used], l.plates[l.used]
	t.Text = text
	t.Color = c
	t.TextSize = theme.Size(theme.SizeNameCaptionText)
	t.TextStyle = fyne.TextStyle{Bold: bold}
	t.Move(fyne.NewPos(float32(box.Min.X), float32(box.Min.Y)))
	t.Resize(t.MinSize())
	if l.plated {
		plate.FillColor = plateColor()
		plate.Move(t.Position().SubtractXY(3, 0))
		plate.Resize(t.Size().AddWidthHeight(6, 0))
	}
	l.used++
	l.boxes = append(l.boxes, box.Inset(-3))
	return true
}

func plateColor() color.Color { return faded(theme.Color(look.Surface), 0xd8) }

func (l *labels) shown() (objects []fyne.CanvasObject) {
	for i := range l.used {
		if l.plated {
			objects = append(objects, l.plates[i])
		}
		objects = append(objects, l.texts[i])
	}
	return objects
}
