package tiles

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"image"
	"io"
	"net/http"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"mcadmin/internal/files"
)

const keepFor = 30 * 24 * time.Hour

// server is a tile server that the user has named, behind a cache on disk.
type server struct{ template, cache string }

func openServer(address *url.URL, template, cacheDir string) (server, Info) {
	info := Info{Name: address.Hostname(), MaxZoom: 19}
	if extension := path.Ext(address.Path); extension == ".pbf" || extension == ".mvt" {
		info.Vector = true
		info.MaxZoom = 14 // the last that all three schemas have
	}
	return server{template, filepath.Join(cacheDir, fmt.Sprintf("%.8x", sha256.Sum256([]byte(template))))}, info
}

func (server) keys(context.Context, int, int) ([]Key, error) { return nil, nil }

func (server) Close() error { return nil }

// looksLikeTile keeps the page of a proxy or a hotel's network out of the cache.
func looksLikeTile(data []byte) bool {
	_, _, err := image.DecodeConfig(bytes.NewReader(data))
	return len(data) <= MaxPacked && (err == nil || isVector(data))
}

// tile prefers a recent copy on disk, and falls back on an old one when the server cannot be reached.
func (s server) tile(ctx context.Context, key Key) ([]byte, error) {
	name := filepath.Join(s.cache, fmt.Sprintf("%d-%d-%d", key.Z, key.X, key.Y))
	kept, _ := os.ReadFile(name) // nil if there is none
	if info, err := os.Stat(name); err == nil && time.Since(info.ModTime()) < keepFor {
		return kept, nil
	}
	data, err := s.fetch(ctx, key)
	if err != nil && kept != nil {
		return kept, nil
	}
	if looksLikeTile(data) && os.MkdirAll(s.cache, 0o700) == nil {
		_ = files.Write(name, func(file io.Writer) error { // the map works without its cache
			_, err := file.Write(data)
			return err
		})
	}
	return data, err
}

var client = &http.Client{
	Timeout:   20 * time.Second,
	Transport: &http.Transport{Proxy: http.ProxyFromEnvironment, MaxConnsPerHost: 2, IdleConnTimeout: time.Minute},
}

func (s server) fetch(ctx context.Context, key Key) ([]byte, error) {
	address := strings.NewReplacer("{z}", strconv.Itoa(key.Z), "{x}", strconv.Itoa(key.X), "{y}", strconv.Itoa(key.Y)).Replace(s.template)
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
	if err != nil {
		return nil, err
	}
	request.Header.Set("User-Agent", "mcadmin")
	response, err := client.Do(request)
	if err != nil {
		return nil, fmt.Errorf("the tile server cannot be reached: %w", errors.Unwrap(err)) // without the address, which may hold a key
	}
	defer func() { _ = response.Body.Close() }() // what was read stands
	switch response.StatusCode {
	case http.StatusOK:
		return io.ReadAll(io.LimitReader(response.Body, MaxPacked+1))
	case http.StatusNotFound, http.StatusNoContent:
		return nil, nil
	}
	return nil, errors.New("the tile server answers " + response.Status)
}
