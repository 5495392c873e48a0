package look

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// Fill is a rectangle in colours of the theme.
type Fill struct {
	widget.BaseWidget
	Color, Outline fyne.ThemeColorName // empty for none
	Tint           bool                // a faint wash of the colour
	Radius         float32
}

// NewFill returns a rectangle of one colour.
func NewFill(name fyne.ThemeColorName, radius float32) *Fill {
	f := &Fill{Color: name, Radius: radius}
	f.ExtendBaseWidget(f)
	return f
}

// SetColor changes the colour.
func (f *Fill) SetColor(name fyne.ThemeColorName) {
	if f.Color != name {
		f.Color = name
		f.Refresh()
	}
}

// CreateRenderer implements fyne.Widget.
func (f *Fill) CreateRenderer() fyne.WidgetRenderer {
	rectangle := canvas.NewRectangle(color.Transparent)
	r := &fillRenderer{widget.NewSimpleRenderer(rectangle), f, rectangle}
	r.Refresh()
	return r
}

type fillRenderer struct {
	fyne.WidgetRenderer
	fill      *Fill
	rectangle *canvas.Rectangle
}

func (r *fillRenderer) Refresh() {
	f, rectangle := r.fill, r.rectangle
	rectangle.FillColor, rectangle.CornerRadius, rectangle.StrokeWidth = color.Transparent, f.Radius, 0
	if f.Color != "" {
		rectangle.FillColor = theme.Color(f.Color)
	}
	if f.Color != "" && f.Tint {
		red, green, blue, _ := rectangle.FillColor.RGBA()
		rectangle.FillColor = color.NRGBA{R: uint8(red >> 8), G: uint8(green >> 8), B: uint8(blue >> 8), A: 0x1C}
	}
	if f.Outline != "" {
		rectangle.StrokeColor, rectangle.StrokeWidth = theme.Color(f.Outline), 1
	}
	rectangle.Refresh()
}

// On puts an object on a background, with vertical and horizontal margins.
func On(background fyne.CanvasObject, vertical, horizontal float32, object fyne.CanvasObject) *fyne.Container {
	return container.New(&flow{flowLayout: inset{vertical, horizontal, vertical, horizontal}}, background, object)
}

// Panel puts an object on the raised colour of lists and bars.
func Panel(object fyne.CanvasObject) *fyne.Container { return On(NewFill(Surface, 0), 0, 0, object) }

// Card groups objects in an outlined box.
func Card(objects ...fyne.CanvasObject) *fyne.Container {
	fill := NewFill(Surface, 8)
	fill.Outline = Border
	return On(fill, 10, 12, Column(Gap, objects...))
}

// Icon returns an icon in a colour of the theme.
func Icon(icon fyne.Resource, name fyne.ThemeColorName) *widget.Icon {
	return widget.NewIcon(theme.NewColoredResource(icon, name))
}

// Notice is a tinted box with an icon, for something that must not be missed.
func Notice(name fyne.ThemeColorName, icon fyne.Resource, text string, buttons ...fyne.CanvasObject) *fyne.Container {
	fill := NewFill(name, 6)
	fill.Tint = true
	return On(fill, 6, 10, Row(1, append([]fyne.CanvasObject{Icon(icon, name), Body(text)}, buttons...)...))
}

// Empty is a screen with nothing on it yet, which says what to do next.
func Empty(icon fyne.Resource, title, text string, buttons ...fyne.CanvasObject) fyne.CanvasObject {
	heading, help := Heading(title), Body(text)
	heading.Align, help.Align, help.Color = fyne.TextAlignCenter, fyne.TextAlignCenter, Muted
	picture := container.NewGridWrap(fyne.NewSquareSize(44), Icon(icon, Muted))
	return Centre(420, Column(Gap+2, container.NewCenter(picture), heading, help, container.NewCenter(Row(-1, buttons...))))
}

// Centre puts an object in the middle, at most this wide.
func Centre(width float32, object fyne.CanvasObject) *fyne.Container {
	return container.New(&flow{flowLayout: centre{width}}, object)
}

type centre struct{ width float32 }

func (centre) minWidth([]fyne.CanvasObject) float32 { return 120 }

func (c centre) place(objects []fyne.CanvasObject, size fyne.Size, apply bool) float32 {
	width := min(c.width, size.Width-2*Gap)
	height := HeightFor(objects[0], width)
	if apply {
		put(objects[0], (size.Width-width)/2, max(0, (size.Height-height)*0.45), width, height)
	}
	return height
}

// Badge is a word on a tinted pill, with an optional icon. Empty, it takes no room.
type Badge struct {
	*fyne.Container
	fill *Fill
	icon *widget.Icon
	text *Text
	from fyne.Resource
}

// NewBadge returns an empty badge. Put its Container on the screen.
func NewBadge() *Badge {
	b := &Badge{fill: NewFill("", 9), icon: widget.NewIcon(nil), text: Help("").Whole()}
	b.fill.Tint = true
	b.Container = On(b.fill, 1, 7, container.NewHBox(b.icon, b.text))
	b.icon.Hide()
	b.Hide()
	return b
}

// Set changes the badge; the icon may be nil.
func (b *Badge) Set(text string, name fyne.ThemeColorName, icon fyne.Resource) {
	if b.text.Text == text && b.text.Color == name && b.from == icon {
		return
	}
	b.text.Set(text, name)
	b.fill.SetColor(name)
	b.from = icon
	if icon != nil {
		b.icon.SetResource(theme.NewColoredResource(icon, name))
	}
	SetVisible(b.icon, icon != nil)
	SetVisible(b.Container, text != "")
}

// SetVisible shows or hides an object.
func SetVisible(object fyne.CanvasObject, visible bool) {
	switch {
	case visible == object.Visible():
	case visible:
		object.Show()
	default:
		object.Hide()
	}
}

// SetEnabled enables or disables a widget.
func SetEnabled(object fyne.Disableable, enabled bool) {
	switch {
	case enabled != object.Disabled():
	case enabled:
		object.Enable()
	default:
		object.Disable()
	}
}

// Tappable makes a picture answer to a click. Something beside it must offer the same to the keyboard.
func Tappable(object fyne.CanvasObject, tapped func()) fyne.CanvasObject {
	t := &tappable{object: object, tapped: tapped}
	t.ExtendBaseWidget(t)
	return t
}

type tappable struct {
	widget.BaseWidget
	object fyne.CanvasObject
	tapped func()
}

func (t *tappable) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(t.object) }
func (t *tappable) Tapped(*fyne.PointEvent)             { t.tapped() }
func (t *tappable) Cursor() desktop.Cursor              { return desktop.PointerCursor }
