package streets

import (
	"context"
	"errors"
	"image"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/mvt"
	"github.com/paulmach/orb/geojson"
	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/goregular"

	"mcadmin/internal/planar"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/testkit/maptiles"
	"mcadmin/internal/testkit/reference"
	"mcadmin/internal/tiles"
)

var (
	fonts      = Fonts{Regular: goregular.TTF, Bold: gobold.TTF}
	home       = maptiles.Home
	shortbread = maptiles.Town(maptiles.Schemas["Shortbread"])
)

func open(t *testing.T, where string) *Atlas {
	atlas := fx.Must(Open(t.Context(), where, "", "", fonts))
	t.Cleanup(func() { fx.Check(t, atlas.Close()) })
	return atlas
}

// inTown returns the world's position of one in the home tile.
func inTown(x, y float64) planar.XY {
	return planar.XY{X: float64(home.X) + x/4096, Y: float64(home.Y) + y/4096}.Times(math.Ldexp(1, -home.Z))
}

func viewAt(centre planar.XY, zoom float64, dark bool) View {
	return View{Look{Scale: 256 * math.Exp2(zoom), Density: 1, Dark: dark}, centre, image.Pt(700, 700)}
}

// painted shows a view, with all background work done at once.
func painted(t *testing.T, atlas *Atlas, v View) (*Layer, *image.RGBA) {
	layer := NewLayer(atlas, func(work func(context.Context) error, done func(error)) { done(work(t.Context())) }, func() {})
	layer.Show(v)
	picture := image.NewRGBA(image.Rectangle{Max: v.Size})
	layer.Paint(picture)
	return layer, picture
}

func textsOf(layer *Layer) (texts []string) {
	for _, l := range layer.labels {
		texts = append(texts, l.text)
	}
	slices.Sort(texts)
	return slices.Compact(texts)
}

func TestEachSchemaDrawsTheSameTown(t *testing.T) {
	for name, schema := range maptiles.Schemas {
		atlas := open(t, maptiles.MBTiles(t, map[tiles.Key][]byte{home: maptiles.Gzipped(maptiles.Town(schema))}))
		for _, dark := range []bool{false, true} {
			for at, want := range map[planar.XY]shade{
				inTown(99, 1024): styles[primary].fill, inTown(300, 300): styles[building].fill, inTown(500, 500): landShade,
				inTown(1500, 500): waterShade, inTown(2500, 500): styles[wood].fill, inTown(99, 2048): streetFill,
			} {
				for _, zoom := range []float64{15.3, 19.7} { // the file's own, and far beyond it
					v := viewAt(at, zoom, dark)
					v.Size = image.Pt(2, 2)
					layer, picture := painted(t, atlas, v)
					layer.labels = nil
					layer.Paint(picture)
					if got := picture.RGBAAt(1, 1); got != want.in(dark) {
						t.Errorf("%s, dark %v, zoom %v: %v at %v, want %v", name, dark, zoom, got, at, want.in(dark))
					}
				}
			}
		}
		layer, picture := painted(t, atlas, viewAt(inTown(2048, 2048), 15.3, false))
		if got := textsOf(layer); !slices.Equal(got, []string{"Hafenstraße", "Mill Lane", "Süderhof"}) {
			t.Errorf("%s: names %q", name, got)
		}
		if railway := picture.RGBAAt(350, 350+157); railway == landShade.in(false) || atlas.Credit != "© OpenStreetMap contributors" {
			t.Errorf("%s: the railway is %v, and the credit %q", name, railway, atlas.Credit)
		}
		for text, want := range map[string]planar.XY{"suder": inTown(2048, 3600), "hafenstrasse": inTown(2048, 1024), "LANE mill": inTown(2048, 2048)} {
			if found := fx.Must(atlas.Search(t.Context(), text, planar.XY{}, 5)); len(found) != 1 || found[0].At.Minus(want).Length() > 1e-7 {
				t.Errorf("%s: %q finds %v", name, text, found)
			}
		}
	}
}

func TestABadTileIsSkippedWithAMessage(t *testing.T) {
	tile := func(layer string, geometry orb.Geometry) []byte {
		feature := geojson.NewFeature(geometry)
		feature.Properties["kind"] = "primary"
		return fx.Must(mvt.Marshal(mvt.Layers{{Name: layer, Extent: 4096, Features: []*geojson.Feature{feature}}}))
	}
	east := tiles.Key{Z: home.Z, X: home.X + 1, Y: home.Y}
	for want, data := range map[string][]byte{
		"damaged":          shortbread[:len(shortbread)-9],
		"unexpected EOF":   maptiles.Gzipped(shortbread)[:60],
		"more than 8 MiB":  maptiles.Gzipped(make([]byte, tiles.MaxUnpacked+1)),
		"more detail than": tile("streets", slices.Repeat(orb.LineString{{0, 0}, {4096, 4096}}, mostLength)),
		"layers (parcels)": tile("parcels", orb.Point{1, 1}),
	} {
		atlas := open(t, maptiles.MBTiles(t, map[tiles.Key][]byte{home: shortbread, east: data}, "format", "pbf"))
		layer, picture := painted(t, atlas, viewAt(inTown(4096, 1500), 15, false))
		if err := layer.Fault(); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), east.String()) {
			t.Errorf("want %q, got %v", want, err)
		}
		if picture.RGBAAt(300, 350) != landShade.in(false) || picture.RGBAAt(400, 350).A != 0 {
			t.Errorf("%s: the good tile is missing, or the bad one drawn", want)
		}
	}
}

func TestTilesAreRenderedInTheBackgroundAndForgotten(t *testing.T) {
	var waiting []func()
	atlas := open(t, maptiles.MBTiles(t, map[tiles.Key][]byte{home: shortbread}))
	layer := NewLayer(atlas, func(work func(context.Context) error, done func(error)) {
		waiting = append(waiting, func() { done(work(t.Context())) })
	}, func() {})
	for step := range 14 {
		layer.Show(viewAt(inTown(2048, 2048), 17.3+float64(step)/100, false))
		if !layer.Busy() || len(waiting) != atOnce {
			t.Fatalf("%d tiles are under way", len(waiting))
		}
		for ; len(waiting) > 0; waiting = waiting[1:] {
			waiting[0]()
		}
	}
	if !layer.Opaque() || layer.pictures.size > pictureRoom || layer.pictures.order.Len() >= 14*4 {
		t.Errorf("%d pictures take %d bytes", layer.pictures.order.Len(), layer.pictures.size)
	}
}

func TestRealMapsHaveTheirStreets(t *testing.T) {
	monaco := open(t, reference.Path(t, "maps", "monaco-openmaptiles.mbtiles"))
	berlin := open(t, maptiles.MBTiles(t, map[tiles.Key][]byte{home: reference.Read(t, "maps", "shortbread-tile.pbf")}))
	for street, atlas := range map[string]*Atlas{"Rue Grimaldi": monaco, "Weserstraße": berlin} {
		found := fx.Must(atlas.Search(t.Context(), street, atlas.Extent[0], 1))
		if len(found) != 1 {
			t.Fatalf("%s is not found", street)
		}
		layer, _ := painted(t, atlas, viewAt(found[0].At, found[0].Zoom, false))
		if texts := textsOf(layer); !slices.Contains(texts, street) || len(texts) < 8 || layer.Fault() != nil {
			t.Errorf("round %s: %q, %v", street, texts, layer.Fault())
		}
	}
}

// FuzzTile holds that no vector tile makes decoding or drawing panic, and that the two together
// allocate less than 64 MiB and 2 KiB for each byte of the tile.
func FuzzTile(f *testing.F) {
	for _, schema := range maptiles.Schemas {
		f.Add(maptiles.Town(schema))
	}
	f.Add([]byte("\x1a\x14\x0a\x05place\x12\x0b\x18\x01\x22\x07\xff\xff\xff\xff\x0f\x00\x00")) // half a billion points, it says
	f.Add([]byte("\x1a\x0b\x0a\x05place\x12\x02\x18\x01"))                                     // no geometry
	f.Add([]byte("\x1a\x14\x0a\x05place\x40\x00\x18\x01\x22\x07\xff\xff\xff\xff\x0f\x10\x00")) // a key that is written as a number
	setter := &typesetter{fonts: fonts}
	f.Fuzz(func(t *testing.T, data []byte) {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		c, err := decode(data, func(role) bool { return true })
		if err == nil {
			p := &painter{content: c, look: Look{Density: 1}, zoom: 16, size: 256}
			p.Picture = image.NewRGBA(image.Rect(0, 0, 256, 256))
			p.paint()
			(&labeller{painter: p, typesetter: setter, crowd: newCrowd(1)}).labelAll()
		} else if !errors.Is(err, errDamaged) && !errors.Is(err, tiles.ErrTooLarge) && !errors.Is(err, errSchema) {
			t.Error(err)
		}
		runtime.ReadMemStats(&after)
		if used := after.TotalAlloc - before.TotalAlloc; used > uint64(64<<20+2048*len(data)) {
			t.Errorf("%d bytes for a tile of %d", used, len(data))
		}
	})
}
