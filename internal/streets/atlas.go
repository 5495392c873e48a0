// Package streets draws street maps from vector or picture tiles, and finds names in them.
package streets

import (
	"cmp"
	"context"
	"image"
	"image/color"
	"math"
	"regexp"
	"strings"
	"sync"

	"golang.org/x/image/draw"
	"golang.org/x/image/math/f64"
	"golang.org/x/sync/singleflight"

	"mcadmin/internal/planar"
	"mcadmin/internal/tiles"
)

// decodedRoom is how many bytes of decoded vector tiles an atlas keeps.
const decodedRoom = 48 << 20

// Atlas is one street map, for any number of views. It is safe for concurrent use.
type Atlas struct {
	*tiles.Source
	// Credit must be shown with the map.
	Credit string
	// Extent is two opposite corners of what a file covers, on the Web Mercator square. It is nil for a server.
	Extent []planar.XY

	typesetter typesetter
	decoding   singleflight.Group
	mu         sync.Mutex
	decoded    cache[tiles.Key, *content]
	gazetteer  gazetteer
}

var openStreetMap = regexp.MustCompile(`(?i)((map )?data (from )?)?(© ?)?OpenStreetMap( contributors)?,?`)

// Open returns the street map at a file name or a URL. A credit replaces the source's own.
func Open(ctx context.Context, where, credit, cacheDir string, fonts Fonts) (*Atlas, error) {
	source, err := tiles.Open(ctx, where, cacheDir)
	if err != nil {
		return nil, err
	}
	credit = cmp.Or(credit, source.Attribution)
	if source.Vector { // all three schemas hold its data. It comes first, since a narrow map cuts the line short.
		credit = strings.Join(strings.Fields("© OpenStreetMap contributors "+openStreetMap.ReplaceAllString(credit, "")), " ")
	}
	credit = cmp.Or(credit, "Map tiles: "+source.Name)
	return &Atlas{Source: source, Credit: credit, Extent: extentOf(ctx, source), typesetter: typesetter{fonts: fonts}}, nil
}

// extentOf goes by the tiles of the deepest zoom that has few, since a file's own bounds may be missing or wrong.
func extentOf(ctx context.Context, source *tiles.Source) (extent []planar.XY) {
	const enough = 400
	for zoom := source.MinZoom; zoom <= source.MaxZoom; zoom++ {
		keys, _ := source.Keys(ctx, zoom, enough) // those before a fault still count
		if len(keys) == enough && extent != nil {
			break
		}
		var corners []planar.XY
		for _, key := range keys {
			corners = append(corners, xyOf(image.Pt(key.X, key.Y)), xyOf(image.Pt(key.X+1, key.Y+1)))
		}
		if corners != nil {
			box, side := newShape(corners), math.Ldexp(1, -zoom)
			extent = []planar.XY{box.low.Times(side), box.high.Times(side)}
		}
	}
	return extent
}

// Look is all that a picture depends on, but for the place.
type Look struct {
	Scale   float64 // the width of the world in pixels
	Density float64 // pixels to a unit of the screen
	Dark    bool
}

// zoom is that of a web map at the same scale.
func (l Look) zoom() float64 { return math.Log2(l.Scale / l.Density / 256) }

// box returns where a tile lies in the world, in whole pixels.
func (l Look) box(key tiles.Key) image.Rectangle {
	edge := func(n int) int { return int(math.Round(math.Ldexp(float64(n)*l.Scale, -key.Z))) }
	return image.Rect(edge(key.X), edge(key.Y), edge(key.X+1), edge(key.Y+1))
}

// place returns how large a tile is, and where its corner lies on the picture of another.
func (l Look) place(key, on tiles.Key) (size float64, origin planar.XY) {
	size = math.Ldexp(l.Scale, -key.Z)
	return size, xyOf(image.Pt(key.X, key.Y)).Times(size).Minus(xyOf(l.box(on).Min))
}

// level returns the zoom of the tiles that make up a view, or false if the map is too detailed to be shown from so far.
func (a *Atlas) level(look Look) (int, bool) {
	level := int(math.Round(look.zoom()))
	if a.Vector {
		level-- // they are made for twice the size
	}
	return max(level, a.MinZoom), a.MinZoom-level <= 1
}

// picture is one tile as it is shown.
type picture struct {
	image  *image.RGBA // nil where the map has nothing
	opaque bool
	labels []*label
	fault  error
}

func (p *picture) bytes() int {
	const overhead, perDot = 4096, 6
	size := overhead
	if p.image != nil {
		size += len(p.image.Pix)
	}
	for _, l := range p.labels {
		size += perDot * cap(l.dots)
	}
	return size
}

// render draws a tile. Beyond the map's last zoom, that is a part of one of its tiles.
func (a *Atlas) render(ctx context.Context, key tiles.Key, look Look) (*picture, error) {
	if !a.Vector {
		return a.renderPicture(ctx, key, look)
	}
	source := key.Above(min(key.Z, a.MaxZoom))
	c, err := a.content(ctx, source)
	if c == nil {
		return &picture{}, err
	}
	p := &painter{content: c, look: look, zoom: look.zoom()}
	p.Picture = image.NewRGBA(image.Rectangle{Max: look.box(key).Size()})
	p.size, p.origin = look.place(source, key)
	opaque := p.paint()
	l := labeller{painter: p, typesetter: &a.typesetter, crowd: newCrowd(look.Density)}
	l.labelAll()
	return &picture{image: p.Picture, opaque: opaque, labels: l.labels}, nil
}

// content returns a vector tile decoded, or nil if there is none.
func (a *Atlas) content(ctx context.Context, key tiles.Key) (*content, error) {
	const perPoint, overhead = 32, 4096
	result, err, _ := a.decoding.Do(key.String(), func() (any, error) {
		a.mu.Lock()
		c, ok := a.decoded.get(key)
		a.mu.Unlock()
		if ok {
			return c, nil
		}
		data, err := a.Get(ctx, key)
		if data == nil {
			return nil, err
		}
		if c, err = decode(data, func(role) bool { return true }); err != nil {
			return nil, err
		}
		a.mu.Lock()
		defer a.mu.Unlock()
		a.decoded.put(key, c, overhead+perPoint*c.points, decodedRoom)
		return c, nil
	})
	c, _ := result.(*content)
	return c, err
}

// renderPicture scales a tile that is a picture, under a veil that lets shapes stand out on it in either theme.
func (a *Atlas) renderPicture(ctx context.Context, key tiles.Key, look Look) (*picture, error) {
	source := key.Above(min(key.Z, a.MaxZoom))
	data, err := a.Get(ctx, source)
	for data == nil && err == nil && !a.IsServer() && source.Z > a.MinZoom { // a file may be more detailed in some places than in others
		source = source.Above(source.Z - 1)
		data, err = a.Get(ctx, source)
	}
	if data == nil {
		return &picture{}, err
	}
	tile, err := tiles.Picture(data)
	if err != nil {
		return &picture{}, err
	}
	scaled := image.NewRGBA(image.Rectangle{Max: look.box(key).Size()})
	size, origin := look.place(source, key)
	across, down := size/float64(tile.Bounds().Dx()), size/float64(tile.Bounds().Dy())
	draw.ApproxBiLinear.Transform(scaled, f64.Aff3{across, 0, origin.X, 0, down, origin.Y}, tile, tile.Bounds(), draw.Src, nil)
	veil := color.NRGBA{0xff, 0xff, 0xff, 0x20}
	if look.Dark {
		veil = color.NRGBA{A: 0xa0}
	}
	draw.Draw(scaled, scaled.Rect, image.NewUniform(veil), image.Point{}, draw.Over)
	return &picture{image: scaled, opaque: scaled.Opaque()}, nil
}
