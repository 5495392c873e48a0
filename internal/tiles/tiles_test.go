package tiles

import (
	"bytes"
	"database/sql"
	"image"
	"image/png"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"testing"

	fx "mcadmin/internal/testkit/fixture"
)

func picture(t *testing.T) []byte {
	var data bytes.Buffer
	fx.Check(t, png.Encode(&data, image.NewGray(image.Rect(0, 0, 256, 256))))
	return data.Bytes()
}

func TestMBTilesCountsRowsFromTheSouth(t *testing.T) {
	path := filepath.Join(t.TempDir(), "county.mbtiles")
	db := fx.Must(sql.Open("sqlite", path))
	fx.Must(db.Exec(`CREATE TABLE metadata (name, value); CREATE TABLE tiles (zoom_level, tile_column, tile_row, tile_data);
		INSERT INTO metadata VALUES ('attribution', '<a href="x">&copy; County</a>'); INSERT INTO tiles VALUES (2, 1, 3, ?)`, picture(t)))
	s := fx.Must(Open(t.Context(), path, "", ""))
	if fx.Must(s.Get(t.Context(), Key{2, 1, 0})) == nil || fx.Must(s.Get(t.Context(), Key{2, 1, 3})) != nil || s.Credit != "© County" || s.MaxZoom != 2 {
		t.Errorf("%+v", s)
	}
	fx.Must(db.Exec(`INSERT INTO metadata VALUES ('format', 'pbf')`))
	if _, err := Open(t.Context(), path, "", ""); err == nil || !strings.Contains(err.Error(), "vector tiles") || s.Close() != nil || db.Close() != nil {
		t.Error(err)
	}
}

func TestFetchedTilesWorkOffline(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path != "/3/4/5.png" {
			http.NotFound(w, r)
			return
		}
		_, _ = w.Write(picture(t))
	}))
	s := fx.Must(Open(t.Context(), server.URL+"/{z}/{x}/{y}.png?key=s3cret", "", t.TempDir()))
	if fx.Must(s.Get(t.Context(), Key{3, 4, 5})) == nil || fx.Must(s.Get(t.Context(), Key{3, 4, 6})) != nil {
		t.Error("online")
	}
	server.Close()
	if _, err := s.Get(t.Context(), Key{3, 4, 6}); fx.Must(s.Get(t.Context(), Key{3, 4, 5})) == nil || err == nil || strings.Contains(err.Error()+s.Credit, "s3cret") {
		t.Errorf("offline: %v", err)
	}
}
