// Package tiles reads map tiles from an MBTiles or PMTiles file, or from a server through a cache on disk.
package tiles

import (
	"bytes"
	"compress/gzip"
	"compress/zlib"
	"context"
	"errors"
	"fmt"
	"html"
	"image"
	_ "image/jpeg" // pictures come in all three formats
	_ "image/png"
	"io"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/klauspost/compress/zstd"
	_ "golang.org/x/image/webp"
)

// Limits of one tile: its bytes as stored and unpacked, and a picture's pixels each way.
const (
	MaxPacked   = 4 << 20
	MaxUnpacked = 8 << 20
	MaxPixels   = 1024
)

// deepestZoom is beyond any map's.
const deepestZoom = 24

// ErrTooLarge is wrapped by the errors of tiles that are over a limit.
var ErrTooLarge = errors.New("it is too large")

func errOver(limit int) error { return fmt.Errorf("%w, at more than %d MiB", ErrTooLarge, limit>>20) }

// Key names a tile, counted from the north-west.
type Key struct{ Z, X, Y int }

func (k Key) String() string { return fmt.Sprintf("%d/%d/%d", k.Z, k.X, k.Y) }

// Above returns the tile of a lower zoom that holds this one.
func (k Key) Above(zoom int) Key { return Key{zoom, k.X >> (k.Z - zoom), k.Y >> (k.Z - zoom)} }

// Info is what a source says of itself.
type Info struct {
	Name             string // of the file or server
	Attribution      string // as plain text
	Vector           bool
	MinZoom, MaxZoom int
}

// archive is one way to keep tiles.
type archive interface {
	io.Closer
	// tile returns a tile as it is stored, or nil. It may cut one short that is over MaxPacked.
	tile(ctx context.Context, key Key) ([]byte, error)
	keys(ctx context.Context, zoom, most int) ([]Key, error)
}

// Source gives tiles. It is safe for concurrent use.
type Source struct {
	Info
	archive archive
}

// HasExtension reports whether a file is named like one that Open takes.
func HasExtension(name string) bool {
	extension := strings.ToLower(filepath.Ext(name))
	return extension == ".mbtiles" || extension == ".pmtiles"
}

var markup = regexp.MustCompile(`<[^>]*>`)

// Open returns the source at a file name, or at a URL with {z}, {x} and {y}.
func Open(ctx context.Context, where, cacheDir string) (*Source, error) {
	s := &Source{}
	if address, err := url.Parse(where); err == nil && strings.Contains(where, "://") {
		s.archive, s.Info = openServer(address, where, cacheDir)
		return s, nil
	}
	file, err := os.Open(where)
	if err != nil {
		return nil, err
	}
	start := make([]byte, len(pmtilesMagic))
	if _, err = file.ReadAt(start, 0); err == nil && string(start) == pmtilesMagic {
		s.archive, s.Info, err = openPMTiles(file)
	} else if err = file.Close(); err == nil {
		s.archive, s.Info, err = openMBTiles(ctx, where)
	}
	if err != nil {
		return nil, fmt.Errorf("%s cannot be read as an MBTiles or PMTiles file: %w", where, err)
	}
	s.Name = filepath.Base(where)
	s.Attribution = strings.Join(strings.Fields(html.UnescapeString(markup.ReplaceAllString(s.Attribution, ""))), " ")
	s.MaxZoom = min(max(s.MaxZoom, 0), deepestZoom)
	s.MinZoom = min(max(s.MinZoom, 0), s.MaxZoom)
	return s, nil
}

// Close releases the file.
func (s *Source) Close() error { return s.archive.Close() }

// Keys returns up to a number of the tiles that a file has at a zoom. A server tells of none.
func (s *Source) Keys(ctx context.Context, zoom, most int) ([]Key, error) {
	return s.archive.keys(ctx, zoom, most)
}

// IsServer reports whether getting a tile may use the network.
func (s *Source) IsServer() bool {
	_, is := s.archive.(server)
	return is
}

// Get returns a tile's unpacked bytes, or nil where the source has none.
func (s *Source) Get(ctx context.Context, key Key) ([]byte, error) {
	data, err := s.archive.tile(ctx, key)
	if err != nil {
		return nil, err
	}
	if len(data) > MaxPacked {
		return nil, errOver(MaxPacked)
	}
	return unpack(data)
}

const (
	gzipMagic = "\x1f\x8b"
	zlibMagic = "\x78"
	zstdMagic = "\x28\xb5\x2f\xfd"
	// layerTag is what a vector tile starts with.
	layerTag = "\x1a"
)

func startsWith(data []byte, magic string) bool { return bytes.HasPrefix(data, []byte(magic)) }

// isVector goes by the first bytes, since nobody compresses a picture again.
func isVector(data []byte) bool {
	return startsWith(data, layerTag) || startsWith(data, gzipMagic) || startsWith(data, zlibMagic) || startsWith(data, zstdMagic)
}

// unpack goes by a tile's first bytes, since MBTiles does not say how tiles are compressed.
func unpack(data []byte) ([]byte, error) {
	var reader io.Reader
	var err error
	switch packed := bytes.NewReader(data); {
	case startsWith(data, gzipMagic):
		reader, err = gzip.NewReader(packed)
	case startsWith(data, zlibMagic):
		reader, err = zlib.NewReader(packed)
	case startsWith(data, zstdMagic):
		var decoder *zstd.Decoder
		if decoder, err = zstd.NewReader(packed, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxMemory(4*MaxUnpacked)); err == nil {
			defer decoder.Close()
		}
		reader = decoder
	default:
		return data, nil
	}
	if err == nil {
		data, err = io.ReadAll(io.LimitReader(reader, MaxUnpacked+1))
	}
	switch {
	case err != nil:
		return nil, fmt.Errorf("it is damaged: %w", err)
	case len(data) > MaxUnpacked:
		return nil, errOver(MaxUnpacked)
	}
	return data, nil
}

// Picture decodes a tile that is not a vector tile.
func Picture(data []byte) (image.Image, error) {
	config, _, err := image.DecodeConfig(bytes.NewReader(data))
	if err != nil {
		return nil, errors.New("it is no PNG, JPEG or WebP picture")
	}
	if max(config.Width, config.Height) > MaxPixels {
		return nil, fmt.Errorf("%w, at more than %d pixels", ErrTooLarge, MaxPixels)
	}
	picture, _, err := image.Decode(bytes.NewReader(data))
	if err != nil {
		return nil, fmt.Errorf("it is damaged: %w", err)
	}
	return picture, nil
}
