// Package maptiles makes small street maps for tests.
package maptiles

import (
	"bytes"
	"compress/gzip"
	"database/sql"
	"path/filepath"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/mvt"
	"github.com/paulmach/orb/geojson"
	_ "modernc.org/sqlite" // the driver

	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/tiles"
)

// Home is the tile at which tests put their town: about 52.48° north, 13.43° east.
var Home = tiles.Key{Z: 14, X: 8803, Y: 5376}

// Schema says what one schema calls each thing. A thing is a layer, and attributes in pairs.
type Schema struct {
	Primary, Minor, Rail, Building, Water, Wood, Village []string
	// StreetNames is a layer, or "" if roads have their own names. NameKey is the attribute for names.
	StreetNames, NameKey string
}

// Schemas are the three that are drawn.
var Schemas = map[string]Schema{
	"Shortbread": {
		Primary: []string{"streets", "kind", "primary"}, Minor: []string{"streets", "kind", "residential"},
		Rail: []string{"streets", "kind", "rail"}, Building: []string{"buildings"}, Water: []string{"water_polygons", "kind", "water"},
		Wood: []string{"land", "kind", "forest"}, Village: []string{"place_labels", "kind", "suburb"},
		StreetNames: "street_labels", NameKey: "name",
	},
	"OpenMapTiles": {
		Primary: []string{"transportation", "class", "primary"}, Minor: []string{"transportation", "class", "minor"},
		Rail: []string{"transportation", "class", "rail"}, Building: []string{"building"}, Water: []string{"water", "class", "lake"},
		Wood: []string{"landcover", "class", "wood"}, Village: []string{"place", "class", "suburb"},
		StreetNames: "transportation_name", NameKey: "name:latin",
	},
	"Protomaps": {
		Primary: []string{"roads", "kind", "major_road", "kind_detail", "primary"}, Minor: []string{"roads", "kind", "minor_road"},
		Rail: []string{"roads", "kind", "rail"}, Building: []string{"buildings", "kind", "building"}, Water: []string{"water", "kind", "lake"},
		Wood: []string{"landuse", "kind", "wood"}, Village: []string{"places", "kind", "macrohood"},
		NameKey: "name",
	},
}

func square(x, y, side float64) orb.Ring {
	return orb.Ring{{x, y}, {x + side, y}, {x + side, y + side}, {x, y + side}, {x, y}}
}

// Town returns a vector tile, 4096 wide. Hafenstraße runs across it at 1024, Mill Lane at 2048 and a railway at 3072. Along the top,
// from 200 to 800, lie a building with a courtyard (200 to 800), a lake (1200 to 1800) and a wood (2200 to 2800). Its place is Süderhof.
func Town(schema Schema) []byte {
	var layers mvt.Layers
	add := func(thing []string, name string, geometry orb.Geometry) {
		feature := geojson.NewFeature(geometry)
		for i := 1; i < len(thing); i += 2 {
			feature.Properties[thing[i]] = thing[i+1]
		}
		if name != "" {
			feature.Properties[schema.NameKey] = name
		}
		layers = append(layers, &mvt.Layer{Name: thing[0], Version: 2, Extent: 4096, Features: []*geojson.Feature{feature}})
	}
	road := func(thing []string, name string, y float64) {
		line := orb.LineString{{-64, y}, {4160, y}}
		if schema.StreetNames != "" && name != "" {
			add(append([]string{schema.StreetNames}, thing[1:]...), name, line)
			name = ""
		}
		add(thing, name, line)
	}
	road(schema.Primary, "Hafenstraße", 1024)
	road(schema.Minor, "Mill Lane", 2048)
	road(schema.Rail, "", 3072)
	courtyard := square(400, 400, 200)
	courtyard.Reverse()
	add(schema.Building, "", orb.Polygon{square(200, 200, 600), courtyard})
	add(schema.Water, "", orb.Polygon{square(1200, 200, 600)})
	add(schema.Wood, "", orb.Polygon{square(2200, 200, 600)})
	add(schema.Village, "Süderhof", orb.Point{2048, 3600})
	return fx.Must(mvt.Marshal(layers))
}

// Gzipped compresses a tile.
func Gzipped(data []byte) []byte {
	var packed bytes.Buffer
	writer := gzip.NewWriter(&packed)
	_, _ = writer.Write(data) // into memory
	_ = writer.Close()
	return packed.Bytes()
}

// MBTiles writes tiles to a new file, with metadata in pairs, and returns its name.
func MBTiles(t testing.TB, all map[tiles.Key][]byte, metadata ...string) string {
	name := filepath.Join(t.TempDir(), "town.mbtiles")
	db := fx.Must(sql.Open("sqlite", name))
	fx.Must(db.Exec(`CREATE TABLE metadata (name, value); CREATE TABLE tiles (zoom_level, tile_column, tile_row, tile_data)`))
	for i := 0; i < len(metadata); i += 2 {
		fx.Must(db.Exec(`INSERT INTO metadata VALUES (?, ?)`, metadata[i], metadata[i+1]))
	}
	for key, data := range all {
		fx.Must(db.Exec(`INSERT INTO tiles VALUES (?, ?, ?, ?)`, key.Z, key.X, 1<<key.Z-1-key.Y, data))
	}
	fx.Check(t, db.Close())
	return name
}
