// Package tiles reads map tiles from an MBTiles file, or from a server through a cache on disk.
package tiles

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"database/sql"
	"errors"
	"fmt"
	"html"
	"image"
	_ "image/jpeg" // tiles come in all three formats
	_ "image/png"
	"io"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"

	_ "golang.org/x/image/webp"
	_ "modernc.org/sqlite" // the driver

	"mcadmin/internal/files"
)

// Key names a tile, counted from the north-west.
type Key struct{ Z, X, Y int }

// Source gives tiles. It is safe for concurrent use.
type Source struct {
	Credit  string
	MaxZoom int

	db              *sql.DB
	template, cache string
}

const (
	maxTileSize = 4 << 20
	keepFor     = 30 * 24 * time.Hour
)

var markup = regexp.MustCompile(`<[^>]*>`)

// Open returns the source at a file name or a URL with {z}, {x} and {y}. A credit replaces the source's own.
func Open(ctx context.Context, where, credit, cacheDir string) (*Source, error) {
	if u, err := url.Parse(where); err == nil && strings.Contains(where, "://") {
		cache := filepath.Join(cacheDir, fmt.Sprintf("%.8x", sha256.Sum256([]byte(where))))
		return &Source{Credit: cmp.Or(credit, "Map tiles: "+u.Hostname()), MaxZoom: 19, template: where, cache: cache}, nil
	}
	address := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(where), "/"), RawQuery: "mode=ro"}
	db, _ := sql.Open("sqlite", address.String()) // fails only for an unknown driver
	s := &Source{db: db}
	var format, own sql.NullString
	err := db.QueryRowContext(ctx, `SELECT (SELECT value FROM metadata WHERE name = 'format'), (SELECT value FROM metadata WHERE name = 'attribution'), (SELECT max(zoom_level) FROM tiles)`).Scan(&format, &own, &s.MaxZoom)
	if err != nil {
		err = fmt.Errorf("%s cannot be read as an MBTiles file with tiles in it: %w", where, err)
	} else if format.String == "pbf" {
		err = fmt.Errorf("%s holds vector tiles; mcadmin shows only PNG, JPEG and WebP ones", where)
	}
	if err != nil {
		return nil, errors.Join(err, db.Close())
	}
	s.Credit = cmp.Or(credit, html.UnescapeString(markup.ReplaceAllString(own.String, "")), "Map tiles: "+filepath.Base(where))
	return s, nil
}

// Close releases the file.
func (s *Source) Close() error {
	if s.db == nil {
		return nil
	}
	return s.db.Close()
}

// Get returns a tile, or nil where the source has none.
func (s *Source) Get(ctx context.Context, key Key) (image.Image, error) {
	var data []byte
	var err error
	if s.db == nil {
		data, err = s.cached(ctx, key)
	} else { // MBTiles counts rows from the south
		err = s.db.QueryRowContext(ctx, `SELECT tile_data FROM tiles WHERE zoom_level = ? AND tile_column = ? AND tile_row = ?`, key.Z, key.X, 1<<key.Z-1-key.Y).Scan(&data)
	}
	if errors.Is(err, sql.ErrNoRows) || err == nil && data == nil {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	return decode(data)
}

func decode(data []byte) (image.Image, error) {
	if config, _, err := image.DecodeConfig(bytes.NewReader(data)); err != nil || max(config.Width, config.Height) > 1024 {
		return nil, errors.New("a tile is not a picture of at most 1024 pixels")
	}
	tile, _, err := image.Decode(bytes.NewReader(data))
	return tile, err
}

// cached prefers a recent copy on disk, and falls back on an old one when the server cannot be reached.
func (s *Source) cached(ctx context.Context, key Key) ([]byte, error) {
	path := filepath.Join(s.cache, fmt.Sprintf("%d-%d-%d", key.Z, key.X, key.Y))
	kept, _ := os.ReadFile(path) // nil if there is none
	if info, err := os.Stat(path); err == nil && time.Since(info.ModTime()) < keepFor {
		return kept, nil
	}
	data, err := s.fetch(ctx, key)
	if err != nil && kept != nil {
		return kept, nil
	}
	if _, bad := decode(data); bad == nil && os.MkdirAll(s.cache, 0o700) == nil {
		_ = files.Write(path, func(file io.Writer) error { _, err := file.Write(data); return err }) // the map works without its cache
	}
	return data, err
}

var client = &http.Client{Timeout: 20 * time.Second, Transport: &http.Transport{Proxy: http.ProxyFromEnvironment, MaxConnsPerHost: 2, IdleConnTimeout: time.Minute}}

func (s *Source) fetch(ctx context.Context, key Key) ([]byte, error) {
	address := strings.NewReplacer("{z}", strconv.Itoa(key.Z), "{x}", strconv.Itoa(key.X), "{y}", strconv.Itoa(key.Y)).Replace(s.template)
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
	if err != nil {
		return nil, err
	}
	request.Header.Set("User-Agent", "mcadmin")
	response, err := client.Do(request)
	if err != nil {
		return nil, errors.Unwrap(err) // without the address, which may hold a key
	}
	defer func() { _ = response.Body.Close() }() // what was read stands
	switch response.StatusCode {
	case http.StatusOK:
		return io.ReadAll(io.LimitReader(response.Body, maxTileSize))
	case http.StatusNotFound, http.StatusNoContent:
		return nil, nil
	}
	return nil, errors.New("the tile server answers " + response.Status)
}
