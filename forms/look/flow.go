package look

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
)

// AtMost gives an object all the room, but no more than a width.
func AtMost(width float32, object fyne.CanvasObject) *fyne.Container {
	return container.New(&flow{flowLayout: atMost{width: width}}, object)
}

type atMost struct {
	inset
	width float32
}

func (a atMost) place(objects []fyne.CanvasObject, size fyne.Size, apply bool) float32 {
	return a.inset.place(objects, fyne.NewSize(min(size.Width, a.width), size.Height), apply)
}

// Words puts objects side by side as words are, and goes on in the next line when one is full.
func Words(objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(&flow{flowLayout: words{}}, objects...)
}

type words struct{}

func (words) minWidth([]fyne.CanvasObject) float32 { return 40 }

func (words) place(objects []fyne.CanvasObject, size fyne.Size, apply bool) float32 {
	const space = 4
	var x, top, lineHeight float32
	for _, object := range objects {
		width := minWidthOf(object)
		if text, ok := object.(*Text); ok {
			width = text.measure(text.Text).Width + 1
		}
		if size.Width > 0 {
			width = min(width, size.Width)
		}
		if x > 0 && x+width > size.Width {
			x = 0
			top += lineHeight
			lineHeight = 0
		}
		height := HeightFor(object, width)
		if apply {
			put(object, x, top, width, height)
		}
		x += width + space
		lineHeight = max(lineHeight, height)
	}
	return top + lineHeight
}
