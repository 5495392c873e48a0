package geofence

import (
	"context"
	"image"
	"image/color"
	"math"

	"golang.org/x/image/draw"

	"mcadmin/internal/tiles"
)

// streetMap keeps the tiles in view, and fetches those that are missing in the background.
type streetMap struct {
	source  *tiles.Source
	loaded  map[tiles.Key]image.Image // nil for one that the source lacks
	wanted  []tiles.Key
	loading map[tiles.Key]bool
	fault   error
}

const (
	tilesKept    = 400
	tilesAtOnce  = 4
	tileSize     = 256
	parentLevels = 6 // how far up to look for a tile to enlarge while the right one is missing
)

// eachTile calls visit with the tiles that cover a view, and where each lies on it.
func (s *streetMap) eachTile(v view, density float64, visit func(tiles.Key, image.Rectangle)) {
	z := min(max(int(math.Round(math.Log2(v.scale/density/tileSize))), 0), s.source.MaxZoom, 22)
	n, low, high := 1<<z, v.world(xy{}), v.world(v.size)
	corner := func(x, y int) image.Point {
		at := v.pixel(xy{float64(x) / float64(n), float64(y) / float64(n)})
		return image.Pt(int(math.Round(at.x)), int(math.Round(at.y)))
	}
	for y := max(int(math.Floor(low.y*float64(n))), 0); y < n && float64(y) < high.y*float64(n); y++ {
		for x := int(math.Floor(low.x * float64(n))); float64(x) < high.x*float64(n); x++ {
			visit(tiles.Key{Z: z, X: (x%n + n) % n, Y: y}, image.Rectangle{corner(x, y), corner(x+1, y+1)})
		}
	}
}

// covers reports whether any tile of a view has arrived. Tiles bring their own place names.
func (s *streetMap) covers(v view) (covered bool) {
	if s != nil {
		s.eachTile(v, 1, func(key tiles.Key, _ image.Rectangle) { covered = covered || s.loaded[key] != nil })
	}
	return covered
}

// paint draws the tiles under a veil, so that shapes and labels stand out on them in either theme.
func (s *streetMap) paint(p *painter, veil color.Color) {
	s.eachTile(p.view, p.density, func(key tiles.Key, box image.Rectangle) {
		for up := 0; up <= min(key.Z, parentLevels); up++ {
			if tile := s.loaded[tiles.Key{Z: key.Z - up, X: key.X >> up, Y: key.Y >> up}]; tile != nil {
				side := tile.Bounds().Dx() >> up
				part := image.Rect(0, 0, side, side).Add(image.Pt(key.X%(1<<up)*side, key.Y%(1<<up)*side))
				draw.ApproxBiLinear.Scale(p.picture, box, tile, part, draw.Over, nil)
				draw.Draw(p.picture, box, image.NewUniform(veil), image.Point{}, draw.Over)
				return
			}
		}
	})
}

// want replaces the queue, so that tiles which have been panned out of view are never asked for.
func (s *streetMap) want(v view) {
	s.wanted = s.wanted[:0]
	if len(s.loaded) > tilesKept {
		clear(s.loaded)
	}
	s.eachTile(v, 1, func(key tiles.Key, _ image.Rectangle) { s.wanted = append(s.wanted, key) })
}

func (s *streetMap) fetch(background Background, arrived func()) {
	for len(s.wanted) > 0 && len(s.loading) < tilesAtOnce {
		key := s.wanted[0]
		s.wanted = s.wanted[1:]
		if _, known := s.loaded[key]; known || s.loading[key] {
			continue
		}
		s.loading[key] = true
		var tile image.Image
		background(func(ctx context.Context) (err error) {
			tile, err = s.source.Get(ctx, key)
			return err
		}, func(err error) {
			delete(s.loading, key)
			s.loaded[key], s.fault = tile, err
			arrived()
		})
	}
}
