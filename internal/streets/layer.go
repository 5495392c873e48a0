package streets

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"math"
	"slices"

	"golang.org/x/image/draw"

	"mcadmin/internal/planar"
	"mcadmin/internal/tiles"
)

const (
	// pictureRoom is how many bytes of pictures a layer keeps, besides those in view.
	pictureRoom = 48 << 20
	atOnce      = 2
)

// View is a part of the world. Its centre is on the Web Mercator square, which reaches from 0 to 1.
type View struct {
	Look
	Centre planar.XY
	Size   image.Point
}

// corner returns the world's pixel at the top left.
func (v View) corner() image.Point {
	at := v.Centre.Times(v.Scale).Minus(xyOf(v.Size).Times(0.5))
	return image.Pt(int(math.Round(at.X)), int(math.Round(at.Y)))
}

type pictureKey struct {
	tiles.Key
	Look
}

// slot is a tile of a view.
type slot struct {
	key     pictureKey
	box     image.Rectangle // in the world's pixels, and beyond them where the world repeats
	picture *picture        // nil until it has been rendered
}

type shownLabel struct {
	*label
	corner image.Point // of its picture
}

// Layer is an atlas in one view. It renders tiles in the background, and keeps a bounded number. It belongs to one goroutine.
type Layer struct {
	atlas *Atlas
	// background runs work elsewhere, and then done on the layer's goroutine.
	background func(work func(context.Context) error, done func(error))
	arrived    func()

	view      View
	slots     []slot
	earlier   []slot // what was last shown whole, which stands in while tiles are rendered
	labels    []shownLabel
	labelled  []slot // those that the labels were chosen for
	pictures  cache[pictureKey, *picture]
	rendering map[pictureKey]bool
}

// NewLayer returns a layer that calls arrived whenever it has more to paint.
func NewLayer(atlas *Atlas, background func(work func(context.Context) error, done func(error)), arrived func()) *Layer {
	return &Layer{atlas: atlas, background: background, arrived: arrived, rendering: map[pictureKey]bool{}}
}

// Show moves to a view, and starts to render what that lacks. Tiles that leave the view before their turn are never read.
func (l *Layer) Show(v View) {
	if !l.Busy() {
		l.earlier = l.slots
	}
	before := l.slots
	l.view, l.slots = v, nil
	level, shown := l.atlas.level(v.Look)
	n, side := 1<<level, math.Ldexp(v.Scale, -level)
	area := image.Rectangle{Max: v.Size}.Add(v.corner())
	tileAt := func(pixel int) int { return int(math.Floor((float64(pixel) + 0.5) / side)) }
	for y := max(tileAt(area.Min.Y), 0); shown && y <= min(tileAt(area.Max.Y-1), n-1); y++ {
		for x := tileAt(area.Min.X); x <= tileAt(area.Max.X-1); x++ {
			s := slot{key: pictureKey{tiles.Key{Z: level, X: (x%n + n) % n, Y: y}, v.Look}, box: v.box(tiles.Key{Z: level, X: x, Y: y})}
			s.picture, _ = l.pictures.get(s.key)
			if i := slices.IndexFunc(before, func(old slot) bool { return old.key == s.key }); i >= 0 {
				s.picture = before[i].picture
			}
			l.slots = append(l.slots, s)
		}
	}
	l.renderMore()
}

// Busy reports whether tiles of the view are still to come.
func (l *Layer) Busy() bool {
	return slices.ContainsFunc(l.slots, func(s slot) bool { return s.picture == nil })
}

// next returns the missing tile that is nearest the centre and not yet being rendered.
func (l *Layer) next() (key pictureKey, found bool) {
	least := math.Inf(1)
	for _, s := range l.slots {
		away := xyOf(s.box.Min).Towards(xyOf(s.box.Max), 0.5).Minus(l.view.Centre.Times(l.view.Scale)).Length()
		if s.picture == nil && !l.rendering[s.key] && away < least {
			key, least = s.key, away
		}
	}
	return key, !math.IsInf(least, 1)
}

func (l *Layer) renderMore() {
	for len(l.rendering) < atOnce {
		key, found := l.next()
		if !found {
			return
		}
		l.rendering[key] = true
		rendered := &picture{}
		l.background(func(ctx context.Context) (err error) {
			rendered, err = l.atlas.render(ctx, key.Key, key.Look)
			return err
		}, func(err error) {
			if err != nil {
				rendered.fault = fmt.Errorf("tile %s is skipped: %w", key.Above(min(key.Z, l.atlas.MaxZoom)), err)
			} else {
				l.pictures.put(key, rendered, rendered.bytes(), pictureRoom) // one that failed is tried again when it comes back into view
			}
			delete(l.rendering, key)
			for i := range l.slots {
				if l.slots[i].key == key {
					l.slots[i].picture = rendered
				}
			}
			l.renderMore()
			l.arrived()
		})
	}
}

// Fault says why a tile of the view is not shown, or is nil.
func (l *Layer) Fault() error {
	for _, s := range l.slots {
		if s.picture != nil && s.picture.fault != nil {
			return s.picture.fault
		}
	}
	return nil
}

// Empty reports whether the map has nothing in the view.
func (l *Layer) Empty() bool {
	return !slices.ContainsFunc(l.slots, func(s slot) bool { return s.picture == nil || s.picture.image != nil })
}

// Opaque reports whether Paint covers all of the view.
func (l *Layer) Opaque() bool {
	var covered image.Rectangle
	for _, s := range l.slots {
		if s.picture == nil || !s.picture.opaque {
			return false
		}
		covered = covered.Union(s.box)
	}
	return image.Rectangle{Max: l.view.Size}.Add(l.view.corner()).In(covered)
}

// Names reports whether the layer writes its own place names at a pixel of the view.
func (l *Layer) Names(at image.Point) bool {
	if l.atlas.Vector && l.view.zoom() < namesFrom {
		return false
	}
	return slices.ContainsFunc(l.slots, func(s slot) bool {
		return at.Add(l.view.corner()).In(s.box) && (s.picture == nil || s.picture.image != nil)
	})
}

// Paint draws what has been rendered so far over a picture of the view's size.
func (l *Layer) Paint(on *image.RGBA) {
	corner := l.view.corner()
	for _, s := range l.slots {
		switch box := s.box.Sub(corner); {
		case s.picture == nil:
			l.paintEarlier(on, box)
		case s.picture.opaque:
			draw.Draw(on, box, s.picture.image, image.Point{}, draw.Src)
		case s.picture.image != nil:
			draw.Draw(on, box, s.picture.image, image.Point{}, draw.Over)
		}
	}
	if !slices.Equal(l.labelled, l.slots) {
		l.chooseLabels()
	}
	for _, shown := range l.labels {
		shown.stamp(on, shown.corner.Sub(corner), l.view.Dark)
	}
}

// paintEarlier fills a box from the pictures of another scale.
func (l *Layer) paintEarlier(on *image.RGBA, box image.Rectangle) {
	part, _ := on.SubImage(box).(*image.RGBA)
	for _, s := range l.earlier {
		factor := l.view.Scale / s.key.Scale
		if s.picture.image == nil || s.key.Dark != l.view.Dark || factor > 32 {
			continue
		}
		scaled := func(p image.Point) image.Point { return image.Pt(int(float64(p.X)*factor), int(float64(p.Y)*factor)) }
		if target := (image.Rectangle{scaled(s.box.Min), scaled(s.box.Max)}).Sub(l.view.corner()); target.Overlaps(part.Rect) {
			draw.NearestNeighbor.Scale(part, target, s.picture.image, s.picture.image.Rect, draw.Over, nil)
		}
	}
}

// chooseLabels settles between the labels of neighbouring tiles, which know nothing of each other.
func (l *Layer) chooseLabels() {
	l.labelled, l.labels = slices.Clone(l.slots), l.labels[:0]
	for _, s := range l.slots {
		for i := 0; s.picture != nil && i < len(s.picture.labels); i++ {
			l.labels = append(l.labels, shownLabel{s.picture.labels[i], s.box.Min})
		}
	}
	slices.SortStableFunc(l.labels, func(a, b shownLabel) int { return cmp.Or(cmp.Compare(a.kind, b.kind), cmp.Compare(b.class, a.class)) })
	crowd := newCrowd(l.view.Density)
	crowd.apart /= 2 // the other may be out of view
	l.labels = slices.DeleteFunc(l.labels, func(shown shownLabel) bool { return !crowd.admit(shown.label, xyOf(shown.corner)) })
}
