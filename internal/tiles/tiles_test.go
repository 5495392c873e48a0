package tiles_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"image"
	"image/png"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb/encoding/mvt"

	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/testkit/maptiles"
	"mcadmin/internal/testkit/reference"
	"mcadmin/internal/tiles"
)

func key(z, x, y int) tiles.Key { return tiles.Key{Z: z, X: x, Y: y} }

func picture(t *testing.T, side int) []byte {
	var data bytes.Buffer
	fx.Check(t, png.Encode(&data, image.NewGray(image.Rect(0, 0, side, side))))
	return data.Bytes()
}

func open(t *testing.T, where string) *tiles.Source {
	s := fx.Must(tiles.Open(t.Context(), where, t.TempDir()))
	t.Cleanup(func() { fx.Check(t, s.Close()) })
	return s
}

func TestMBTilesCountsRowsFromTheSouth(t *testing.T) {
	s := open(t, maptiles.MBTiles(t, map[tiles.Key][]byte{key(2, 1, 0): picture(t, 256)}, "attribution", `<a href="x">&copy; County</a>`))
	if fx.Must(s.Get(t.Context(), key(2, 1, 0))) == nil || fx.Must(s.Get(t.Context(), key(2, 1, 3))) != nil {
		t.Error("the tile is in the wrong row")
	}
	if s.Info != (tiles.Info{Name: "town.mbtiles", Attribution: "© County", MinZoom: 2, MaxZoom: 2}) {
		t.Errorf("%+v", s.Info)
	}
}

func TestOversizedTilesAreRefused(t *testing.T) {
	s := open(t, maptiles.MBTiles(t, map[tiles.Key][]byte{
		key(1, 0, 0): make([]byte, tiles.MaxPacked+1),
		key(1, 0, 1): maptiles.Gzipped(make([]byte, tiles.MaxUnpacked+1)),
	}))
	for y := range 2 {
		if _, err := s.Get(t.Context(), key(1, 0, y)); !errors.Is(err, tiles.ErrTooLarge) {
			t.Error(err)
		}
	}
	if _, err := tiles.Picture(picture(t, tiles.MaxPixels+1)); !errors.Is(err, tiles.ErrTooLarge) {
		t.Error(err)
	}
}

func varints(numbers ...uint64) (data []byte) {
	for _, n := range numbers {
		data = binary.AppendUvarint(data, n)
	}
	return maptiles.Gzipped(data)
}

// leafy is a PMTiles file whose root points at a leaf. That has the IDs 2 and 3 as one run, and the ID of 12/3423/1763.
func leafy() []byte {
	leaf := varints(2, 2, 19078479-2, 2, 1, 3, 4, 1, 0)
	sections := [][]byte{varints(1, 2, 0, uint64(len(leaf)), 1), maptiles.Gzipped([]byte(`{"attribution":"County"}`)), leaf, []byte("seadeep")}
	header, at := []byte("PMTiles\x03"), uint64(127)
	for _, section := range sections {
		header = binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint64(header, at), uint64(len(section)))
		at += uint64(len(section))
	}
	header = slices.Concat(header, make([]byte, 24), []byte{1, 2, 1, 1, 1, 12}, make([]byte, 25))
	return slices.Concat(header, slices.Concat(sections...))
}

func written(t *testing.T, data []byte) string {
	name := filepath.Join(t.TempDir(), "county.pmtiles")
	fx.Check(t, os.WriteFile(name, data, 0o600))
	return name
}

func TestPMTilesFollowsLeavesAndRuns(t *testing.T) {
	s := open(t, written(t, leafy()))
	for k, want := range map[tiles.Key]string{key(1, 0, 0): "", key(1, 0, 1): "sea", key(1, 1, 1): "sea", key(1, 1, 0): "", key(12, 3423, 1763): "deep"} {
		if got, err := s.Get(t.Context(), k); string(got) != want || err != nil {
			t.Errorf("%s is %q, %v", k, got, err)
		}
	}
	keys := slices.Concat(fx.Must(s.Keys(t.Context(), 1, 9)), fx.Must(s.Keys(t.Context(), 12, 9)))
	if !slices.Equal(keys, []tiles.Key{key(1, 0, 1), key(1, 1, 1), key(12, 3423, 1763)}) || !s.Vector || s.Attribution != "County" {
		t.Errorf("%v, %+v", keys, s.Info)
	}
	whole := leafy()
	if _, err := open(t, written(t, whole[:len(whole)-1])).Get(t.Context(), key(12, 3423, 1763)); err == nil || !strings.Contains(err.Error(), "cut short") {
		t.Error(err)
	}
	for data, want := range map[string]string{"PMTiles\x03": "cut short", "PMTiles\x02" + string(whole[8:]): "version 2", "a letter": "county.pmtiles"} {
		if _, err := tiles.Open(t.Context(), written(t, []byte(data)), ""); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestOthersPMTilesAreRead(t *testing.T) {
	s := open(t, reference.Path(t, "maps", "stamen-toner-z3.pmtiles"))
	keys := fx.Must(s.Keys(t.Context(), 3, 100))
	for _, k := range keys {
		fx.Must(tiles.Picture(fx.Must(s.Get(t.Context(), k))))
	}
	if len(keys) != 64 || s.Vector {
		t.Errorf("%d tiles, %+v", len(keys), s.Info)
	}
	s = open(t, reference.Path(t, "maps", "test_fixture_1.pmtiles"))
	if layers := fx.Must(mvt.Unmarshal(fx.Must(s.Get(t.Context(), key(0, 0, 0))))); len(layers) != 1 || !s.Vector {
		t.Errorf("%v, %+v", layers, s.Info)
	}
}

func TestFetchedTilesWorkOffline(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path != "/3/4/5.png" {
			http.NotFound(w, r)
			return
		}
		_, _ = w.Write(picture(t, 256))
	}))
	s := open(t, server.URL+"/{z}/{x}/{y}.png?key=s3cret")
	if fx.Must(s.Get(t.Context(), key(3, 4, 5))) == nil || fx.Must(s.Get(t.Context(), key(3, 4, 6))) != nil {
		t.Error("online")
	}
	server.Close()
	_, err := s.Get(t.Context(), key(3, 4, 6))
	if fx.Must(s.Get(t.Context(), key(3, 4, 5))) == nil || err == nil || strings.Contains(err.Error()+s.Name, "s3cret") {
		t.Errorf("offline: %v", err)
	}
}

// FuzzPMTiles holds that no file makes the reader panic, list more than was asked for, or return more than MaxUnpacked bytes.
func FuzzPMTiles(f *testing.F) {
	f.Add(leafy())
	f.Fuzz(func(t *testing.T, data []byte) {
		s, err := tiles.Open(t.Context(), written(t, append([]byte("PMTiles"), data[min(7, len(data)):]...)), "")
		if err != nil {
			return
		}
		keys, _ := s.Keys(t.Context(), s.MaxZoom, 5)
		for _, k := range append(keys, key(1, 0, 1)) {
			if tile, _ := s.Get(t.Context(), k); len(tile) > tiles.MaxUnpacked || len(keys) > 5 {
				t.Errorf("%d keys, %d bytes", len(keys), len(tile))
			}
		}
		fx.Check(t, s.Close())
	})
}
