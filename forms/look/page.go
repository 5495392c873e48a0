package look

import (
	"image/color"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"
)

// Page is a column that scrolls, also when the pointer is over an entry. It must hold no list or map.
type Page struct {
	widget.BaseWidget
	column *fyne.Container
	inner  *fyne.Container
	scroll *container.Scroll
}

// NewPage returns a page with a margin around its content.
func NewPage(margin float32, objects ...fyne.CanvasObject) *Page {
	p := &Page{column: Column(Gap, objects...)}
	p.inner = container.New(&pageLayout{page: p}, Pad(margin, p.column))
	p.scroll = container.NewVScroll(p.inner)
	p.ExtendBaseWidget(p)
	return p
}

// Set replaces the content and keeps the scroll position where it can.
func (p *Page) Set(objects ...fyne.CanvasObject) {
	p.column.Objects = objects
	p.Reflow()
}

// Reflow arranges the content again after something in it has changed its height.
func (p *Page) Reflow() {
	size := p.inner.MinSize().Max(p.scroll.Size())
	put(p.inner, p.inner.Position().X, p.inner.Position().Y, size.Width, size.Height)
	p.ScrollTo(p.scroll.Offset.Y)
	canvas.Refresh(p)
}

// Offset returns how far the page is scrolled.
func (p *Page) Offset() float32 { return p.scroll.Offset.Y }

// ScrollTo scrolls as near to an offset as the content allows.
func (p *Page) ScrollTo(offset float32) {
	p.scroll.Offset.Y = max(0, min(offset, p.inner.Size().Height-p.scroll.Size().Height))
	p.scroll.Base.Refresh()
}

// Reveal scrolls until an object on the page can be seen.
func (p *Page) Reveal(object fyne.CanvasObject) {
	const margin = 36
	top, found := offsetIn(p.inner, object)
	if !found {
		return
	}
	lowest := top + object.Size().Height + margin - p.scroll.Size().Height
	if offset := min(max(p.Offset(), lowest), top-margin); offset != p.Offset() {
		p.ScrollTo(offset)
	}
}

func offsetIn(parent *fyne.Container, object fyne.CanvasObject) (float32, bool) {
	for _, child := range parent.Objects {
		if child == object {
			return child.Position().Y, true
		}
		if c, ok := child.(*fyne.Container); ok {
			if y, found := offsetIn(c, object); found {
				return y + c.Position().Y, true
			}
		}
	}
	return 0, false
}

// CreateRenderer implements fyne.Widget.
func (p *Page) CreateRenderer() fyne.WidgetRenderer {
	cover := &wheel{to: p.scroll}
	cover.ExtendBaseWidget(cover)
	return widget.NewSimpleRenderer(container.NewStack(p.scroll, cover))
}

// pageLayout measures the content at the scroller's width, before the content has been given it.
type pageLayout struct{ page *Page }

func (l *pageLayout) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	put(objects[0], 0, 0, size.Width, size.Height)
}

func (l *pageLayout) MinSize(objects []fyne.CanvasObject) fyne.Size {
	if l.page.scroll == nil {
		return fyne.Size{}
	}
	return fyne.NewSize(0, HeightFor(objects[0], l.page.scroll.Size().Width))
}

// wheel lies over a page and takes the scroll events that its entries would swallow.
type wheel struct {
	widget.BaseWidget
	to *container.Scroll
}

func (w *wheel) Scrolled(event *fyne.ScrollEvent) { w.to.Scrolled(event) }

func (w *wheel) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(canvas.NewRectangle(color.Transparent))
}

// Contains reports whether an object lies in an area. It sees through containers, pages and splits.
func Contains(area, object fyne.CanvasObject) bool {
	var children []fyne.CanvasObject
	switch a := area.(type) {
	case *fyne.Container:
		children = a.Objects
	case *Page:
		children = a.column.Objects
	case *container.Split:
		children = []fyne.CanvasObject{a.Leading, a.Trailing}
	case *container.Scroll:
		children = []fyne.CanvasObject{a.Content}
	}
	return area == object || slices.ContainsFunc(children, func(child fyne.CanvasObject) bool { return Contains(child, object) })
}

// Release takes the keyboard away from whatever has it in an area. It must come before
// widgets are thrown away: Fyne crashes on a focused widget that has left its canvas.
func Release(on fyne.Canvas, areas ...fyne.CanvasObject) {
	focused, ok := on.Focused().(fyne.CanvasObject)
	if ok && slices.ContainsFunc(areas, func(area fyne.CanvasObject) bool { return Contains(area, focused) }) {
		on.Unfocus()
	}
}
