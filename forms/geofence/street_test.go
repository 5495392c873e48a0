package geofence

import (
	"testing"

	"fyne.io/fyne/v2"

	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/testkit/maptiles"
	"mcadmin/internal/testkit/reference"
	"mcadmin/internal/testkit/specimen"
	"mcadmin/internal/tiles"
)

// BenchmarkStreets pans over the dense Berlin tile, laid side by side to fill the view, and over the built-in map at the same place.
// "first" is the whole of a view that has not been rendered before.
func BenchmarkStreets(b *testing.B) {
	berlin, all := reference.Read(b, "maps", "shortbread-tile.pbf"), map[tiles.Key][]byte{}
	for i := range 25 {
		all[tiles.Key{Z: 14, X: maptiles.Home.X + i%5 - 2, Y: maptiles.Home.Y + i/5 - 2}] = berlin
	}
	withStreets := atOnce(b)
	fx.Check(b, withStreets.OpenStreetLayer(b.Context(), maptiles.MBTiles(b, all), "", ""))
	centre := xy{X: float64(maptiles.Home.X) + 0.5, Y: float64(maptiles.Home.Y) + 0.5}.Times(1.0 / (1 << 14))
	run := func(name string, options Options, step func(d *drawing, n int)) {
		b.Run(name, func(b *testing.B) {
			d, n := edit(b, options, &specimen.Square), 0
			d.m.show(view{centre, 256 << 15, d.m.view.size})
			frame := func() {
				n++
				step(d, n)
				d.frame()
			}
			for range 12 {
				frame()
			}
			for b.Loop() {
				frame()
			}
			b.ReportMetric(b.Elapsed().Seconds()*1000/float64(b.N), "ms/frame")
		})
	}
	pan := func(d *drawing, n int) { d.keys([]fyne.KeyName{fyne.KeyLeft, fyne.KeyRight}[n/6%2]) }
	run("built-in", Options{}, pan)
	run("cached", withStreets, pan)
	run("first", withStreets, func(d *drawing, _ int) { d.m.zoom(1.0001) })
	fx.Check(b, withStreets.Close())
}
