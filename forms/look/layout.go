package look

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
)

type heightForWidth interface{ HeightFor(width float32) float32 }

// flowLayout is a layout whose height depends on its width.
type flowLayout interface {
	// place arranges the objects when apply is true, and returns the height that they need.
	place(objects []fyne.CanvasObject, size fyne.Size, apply bool) float32
	minWidth(objects []fyne.CanvasObject) float32
}

type flow struct {
	flowLayout
	width float32
}

func (f *flow) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	f.width = size.Width
	f.place(objects, size, true)
}

func (f *flow) MinSize(objects []fyne.CanvasObject) fyne.Size {
	return fyne.NewSize(f.minWidth(objects), f.place(objects, fyne.NewSize(f.width, 0), false))
}

// HeightFor returns the height that an object needs at a width; a hidden one needs none.
func HeightFor(object fyne.CanvasObject, width float32) float32 {
	if !object.Visible() {
		return 0
	}
	if o, ok := object.(heightForWidth); ok {
		return o.HeightFor(width)
	}
	if c, ok := object.(*fyne.Container); ok {
		if f, ok := c.Layout.(*flow); ok {
			return f.place(c.Objects, fyne.NewSize(width, 0), false)
		}
	}
	return object.MinSize().Height
}

func put(object fyne.CanvasObject, x, y, width, height float32) {
	object.Move(fyne.NewPos(x, y))
	size := fyne.NewSize(max(width, 0), height)
	if c, ok := object.(*fyne.Container); ok && c.Size() == size && c.Layout != nil {
		c.Layout.Layout(c.Objects, size) // its children may have changed though its size has not
	}
	object.Resize(size)
}

func minWidthOf(object fyne.CanvasObject) float32 {
	if !object.Visible() {
		return 0
	}
	if c, ok := object.(*fyne.Container); ok {
		if f, ok := c.Layout.(*flow); ok {
			return f.minWidth(c.Objects)
		}
	}
	return object.MinSize().Width
}

func widest(objects []fyne.CanvasObject) (width float32) {
	for _, object := range objects {
		width = max(width, minWidthOf(object))
	}
	return width
}

// Column stacks objects at full width with a gap between those that take room.
func Column(gap float32, objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(&flow{flowLayout: column{gap}}, objects...)
}

type column struct{ gap float32 }

func (c column) minWidth(objects []fyne.CanvasObject) float32 { return widest(objects) }

func (c column) place(objects []fyne.CanvasObject, size fyne.Size, apply bool) (y float32) {
	for _, object := range objects {
		height := HeightFor(object, size.Width)
		if y > 0 && height > 0 {
			y += c.gap
		}
		if apply {
			put(object, 0, y, size.Width, height)
		}
		y += height
	}
	return y
}

// Row puts objects side by side, centred on one line. The one at position wide takes the spare width.
func Row(wide int, objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(&flow{flowLayout: row{wide}}, objects...)
}

type row struct{ wide int }

func (r row) minWidth(objects []fyne.CanvasObject) (width float32) {
	for _, object := range objects {
		if w := minWidthOf(object); w > 0 {
			width += w + Gap
		}
	}
	return max(0, width-Gap)
}

func (r row) place(objects []fyne.CanvasObject, size fyne.Size, apply bool) (height float32) {
	widths, spare := make([]float32, len(objects)), size.Width+Gap
	for i, object := range objects {
		widths[i] = minWidthOf(object)
		if widths[i] > 0 {
			spare -= widths[i] + Gap
		}
	}
	if r.wide >= 0 && r.wide < len(objects) {
		if widths[r.wide] == 0 {
			spare -= Gap
		}
		widths[r.wide] = max(widths[r.wide]+spare, 0)
	}
	x := float32(0)
	for i, object := range objects {
		h := HeightFor(object, widths[i])
		height = max(height, h)
		if apply {
			put(object, x, (size.Height-h)/2, widths[i], h)
		}
		if widths[i] > 0 {
			x += widths[i] + Gap
		}
	}
	return height
}

// Inset gives an object margins.
func Inset(top, right, bottom, left float32, object fyne.CanvasObject) *fyne.Container {
	return container.New(&flow{flowLayout: inset{top, right, bottom, left}}, object)
}

// Pad gives an object the same margin all round.
func Pad(margin float32, object fyne.CanvasObject) *fyne.Container {
	return Inset(margin, margin, margin, margin, object)
}

// inset places its last object inside the margins; any before it are backgrounds.
type inset struct{ top, right, bottom, left float32 }

func (i inset) minWidth(objects []fyne.CanvasObject) float32 {
	return minWidthOf(objects[len(objects)-1]) + i.left + i.right
}

func (i inset) place(objects []fyne.CanvasObject, size fyne.Size, apply bool) float32 {
	last := len(objects) - 1
	width := size.Width - i.left - i.right
	if apply {
		for _, background := range objects[:last] {
			put(background, 0, 0, size.Width, size.Height)
		}
		put(objects[last], i.left, i.top, width, max(0, size.Height-i.top-i.bottom))
		return size.Height
	}
	if height := HeightFor(objects[last], width); height > 0 {
		return height + i.top + i.bottom
	}
	return 0
}

// Width makes an object ask for exactly this width.
func Width(width float32, object fyne.CanvasObject) *fyne.Container {
	return container.New(&flow{flowLayout: fixedWidth{width: width}}, object)
}

type fixedWidth struct {
	inset
	width float32
}

func (f fixedWidth) minWidth([]fyne.CanvasObject) float32 { return f.width }

// Pair puts a description beside its control, or above it where there is no room.
func Pair(description, control fyne.CanvasObject) *fyne.Container {
	return container.New(&flow{flowLayout: pair{}}, description, control)
}

type pair struct{}

func (pair) minWidth([]fyne.CanvasObject) float32 { return 160 }

func (pair) place(objects []fyne.CanvasObject, size fyne.Size, apply bool) float32 {
	const narrow, between = 480, 2 * Gap
	if size.Width < narrow {
		return column{Gap / 2}.place(objects, size, apply)
	}
	right := min(size.Width*0.5, 400)
	left := size.Width - right - between
	first, second := HeightFor(objects[0], left), HeightFor(objects[1], right)
	if apply {
		put(objects[0], 0, 0, left, first)
		put(objects[1], left+between, 0, right, second)
	}
	return max(first, second)
}

// Frame gives the middle object all the height that those above and below it leave. Either may be nil.
func Frame(top, middle, bottom fyne.CanvasObject) *fyne.Container {
	objects := []fyne.CanvasObject{Column(0), middle, Column(0)}
	if top != nil {
		objects[0] = top
	}
	if bottom != nil {
		objects[2] = bottom
	}
	return container.New(&flow{flowLayout: frame{}}, objects...)
}

type frame struct{ column }

func (f frame) place(objects []fyne.CanvasObject, size fyne.Size, apply bool) float32 {
	if !apply {
		return f.column.place(objects, size, false)
	}
	top, bottom := HeightFor(objects[0], size.Width), HeightFor(objects[2], size.Width)
	put(objects[0], 0, 0, size.Width, top)
	put(objects[1], 0, top, size.Width, max(0, size.Height-top-bottom))
	put(objects[2], 0, size.Height-bottom, size.Width, bottom)
	return size.Height
}

// Reflow arranges a container and those inside it again, after parts have appeared, gone or
// changed their text. Unlike Refresh it does not make every widget redraw itself.
func Reflow(object fyne.CanvasObject) {
	c, ok := object.(*fyne.Container)
	if !ok || !c.Visible() {
		return
	}
	if c.Layout != nil {
		c.Layout.Layout(c.Objects, c.Size())
	}
	reflowBelow(c)
	canvas.Refresh(c)
}

// reflowBelow reaches the containers that their parent's layout has left alone: a flow arranges those in it itself.
func reflowBelow(parent *fyne.Container) {
	_, done := parent.Layout.(*flow)
	for _, child := range parent.Objects {
		if c, ok := child.(*fyne.Container); ok && c.Visible() {
			if !done && c.Layout != nil {
				c.Layout.Layout(c.Objects, c.Size())
			}
			reflowBelow(c)
		}
	}
}

// Columns puts objects side by side in equal widths, each as high as the highest.
func Columns(objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(&flow{flowLayout: columns{}}, objects...)
}

type columns struct{}

func (columns) minWidth(objects []fyne.CanvasObject) float32 { return 40 * float32(len(objects)) }

func (columns) place(objects []fyne.CanvasObject, size fyne.Size, apply bool) (height float32) {
	width := (size.Width+Gap)/float32(len(objects)) - Gap
	for i, object := range objects {
		height = max(height, HeightFor(object, width))
		if apply {
			put(object, float32(i)*(width+Gap), 0, width, size.Height)
		}
	}
	return height
}

// Height makes an object ask for the height that a function gives.
func Height(height func() float32, object fyne.CanvasObject) *fyne.Container {
	return container.New(&flow{flowLayout: fixedHeight{height: height}}, object)
}

type fixedHeight struct {
	inset
	height func() float32
}

func (f fixedHeight) place(objects []fyne.CanvasObject, size fyne.Size, apply bool) float32 {
	if apply {
		f.inset.place(objects, size, true)
	}
	return f.height()
}

// Sides gives the object at position wide all the width that the others leave. All are full height, with no gaps.
func Sides(wide int, objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(&flow{flowLayout: sides{row{wide}}}, objects...)
}

type sides struct{ row }

func (s sides) place(objects []fyne.CanvasObject, size fyne.Size, apply bool) float32 {
	if !apply {
		return 0
	}
	spare, x := size.Width, float32(0)
	for i, object := range objects {
		if i != s.wide {
			spare -= minWidthOf(object)
		}
	}
	for i, object := range objects {
		width := spare
		if i != s.wide {
			width = minWidthOf(object)
		}
		put(object, x, 0, width, size.Height)
		x += width
	}
	return size.Height
}
