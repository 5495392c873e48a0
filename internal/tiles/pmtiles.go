package tiles

import (
	"bytes"
	"context"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"sort"
	"sync"
)

const pmtilesMagic = "PMTiles"

// section is a stretch of a file.
type section struct{ Offset, Length uint64 }

// pmtilesHeader is the start of a file of version 3, as far as it is needed.
type pmtilesHeader struct {
	Magic                                [7]byte
	Version                              uint8
	Root, Metadata, Leaves, Tiles        section
	_                                    [3]uint64 // counts of tiles
	_                                    uint8     // whether they are in order
	InternalCompression, TileCompression uint8
	TileType, MinZoom, MaxZoom           uint8
}

// Values in the header.
const (
	uncompressed = 1
	brotli       = 3

	vectorTiles  = 1
	lastReadable = 4 // WebP
)

// deepestLeaf ends a chain of directories that goes round in a circle.
const deepestLeaf = 4

// entry gives a run of tiles that are all alike, or with no run a leaf directory.
type entry struct {
	id, run uint64
	section
}

// pmtiles is tiles in one file, along a Hilbert curve, behind a tree of directories.
type pmtiles struct {
	*os.File
	header pmtilesHeader
	root   []entry

	mu     sync.Mutex
	leaves map[uint64][]entry // the last few that were read
}

var errDirectory = errors.New("the file's directory is damaged")

// openPMTiles takes the file over, and closes it if it fails.
func openPMTiles(file *os.File) (*pmtiles, Info, error) {
	p := &pmtiles{File: file, leaves: map[uint64][]entry{}}
	err := binary.Read(io.NewSectionReader(file, 0, 127), binary.LittleEndian, &p.header)
	h := p.header
	switch {
	case err != nil:
		err = errors.New("it is cut short")
	case h.Version != 3:
		err = fmt.Errorf("it is of version %d, and only 3 is read; `pmtiles convert` brings it up to date", h.Version)
	case h.InternalCompression == brotli || h.TileCompression == brotli:
		err = errors.New("it is compressed with Brotli, and only gzip and zstd are read")
	case h.TileType > lastReadable:
		err = errors.New("its tiles are not Mapbox vector tiles, PNG, JPEG or WebP")
	default:
		p.root, err = p.directory(0, h.Root)
	}
	if err != nil {
		return nil, Info{}, errors.Join(err, file.Close())
	}
	var metadata struct{ Attribution string }
	if data, err := p.internal(0, h.Metadata); err == nil {
		_ = json.Unmarshal(data, &metadata) // the tiles can be shown without it
	}
	return p, Info{Attribution: metadata.Attribution, Vector: h.TileType == vectorTiles, MinZoom: int(h.MinZoom), MaxZoom: int(h.MaxZoom)}, nil
}

func (p *pmtiles) read(base uint64, s section) ([]byte, error) {
	if s.Length > MaxPacked {
		return nil, errOver(MaxPacked)
	}
	data := make([]byte, s.Length)
	_, err := p.ReadAt(data, int64(min(base+s.Offset, math.MaxInt64-MaxPacked)))
	if errors.Is(err, io.EOF) {
		return nil, errors.New("the file is cut short, as after a download that broke off")
	}
	return data, err
}

// internal reads a directory or the metadata.
func (p *pmtiles) internal(base uint64, s section) ([]byte, error) {
	data, err := p.read(base, s)
	if err != nil || p.header.InternalCompression == uncompressed {
		return data, err
	}
	return unpack(data)
}

func (p *pmtiles) directory(base uint64, s section) ([]entry, error) {
	data, err := p.internal(base, s)
	if err != nil {
		return nil, err
	}
	reader, damaged := bytes.NewReader(data), false
	next := func() uint64 {
		n, err := binary.ReadUvarint(reader)
		damaged = damaged || err != nil
		return n
	}
	count := next()
	if count > uint64(len(data)/4) {
		return nil, errDirectory
	}
	entries := make([]entry, count)
	var id, end uint64
	for i := range entries {
		id += next()
		entries[i].id = id
	}
	for i := range entries {
		entries[i].run = next()
	}
	for i := range entries {
		entries[i].Length = next()
	}
	for i := range entries {
		entries[i].Offset = end // 0 stands for this
		if offset := next(); offset > 0 {
			entries[i].Offset = offset - 1
		}
		end = entries[i].Offset + entries[i].Length
	}
	if damaged {
		return nil, errDirectory
	}
	return entries, nil
}

func (p *pmtiles) leaf(e entry) ([]entry, error) {
	const kept = 4
	p.mu.Lock()
	defer p.mu.Unlock()
	if entries, ok := p.leaves[e.Offset]; ok {
		return entries, nil
	}
	entries, err := p.directory(p.header.Leaves.Offset, e.section)
	if err != nil {
		return nil, err
	}
	if len(p.leaves) == kept {
		clear(p.leaves)
	}
	p.leaves[e.Offset] = entries
	return entries, nil
}

// lastUpTo returns the position of the last entry that starts at or before an ID, or -1.
func lastUpTo(entries []entry, id uint64) int {
	return sort.Search(len(entries), func(i int) bool { return entries[i].id > id }) - 1
}

func (p *pmtiles) tile(_ context.Context, key Key) (data []byte, err error) {
	id, entries := key.hilbert(), p.root
	for range deepestLeaf {
		at := lastUpTo(entries, id)
		switch {
		case at < 0, entries[at].run > 0 && id-entries[at].id >= entries[at].run:
			return nil, nil
		case entries[at].run > 0:
			return p.read(p.header.Tiles.Offset, entries[at].section)
		}
		if entries, err = p.leaf(entries[at]); err != nil {
			return nil, err
		}
	}
	return nil, errDirectory
}

func (p *pmtiles) keys(ctx context.Context, zoom, most int) (keys []Key, err error) {
	next, end := firstID(zoom), firstID(zoom+1)
	leavesLeft := most + deepestLeaf
	var walk func(entries []entry, depth int) error
	walk = func(entries []entry, depth int) error {
		for _, e := range entries[max(lastUpTo(entries, next), 0):] {
			if e.id >= end || len(keys) == most {
				break
			}
			for next = max(next, e.id); next-e.id < e.run && next < end && len(keys) < most; next++ {
				keys = append(keys, keyAt(zoom, next))
			}
			if e.run > 0 {
				continue
			}
			leavesLeft--
			if depth == deepestLeaf || leavesLeft < 0 {
				return errDirectory
			}
			leaf, err := p.leaf(e)
			if err == nil {
				err = walk(leaf, depth+1)
			}
			if err != nil {
				return err
			}
		}
		return ctx.Err()
	}
	err = walk(p.root, 1)
	return keys, err
}

// firstID is the number of tiles at all lower zooms.
func firstID(zoom int) uint64 { return (1<<(2*zoom) - 1) / 3 }

// turnQuadrant mirrors a position within a square, as the curve does in two of its quadrants.
func turnQuadrant(side, x, y, right, lower int) (int, int) {
	switch {
	case lower == 1:
		return x, y
	case right == 1:
		return side - 1 - y, side - 1 - x
	}
	return y, x
}

func (k Key) hilbert() uint64 {
	id, x, y := firstID(k.Z), k.X, k.Y
	for level := k.Z - 1; level >= 0; level-- {
		side, right, lower := 1<<level, x>>level&1, y>>level&1
		id += uint64(3*right^lower) << (2 * level)
		x, y = turnQuadrant(side, x%side, y%side, right, lower)
	}
	return id
}

func keyAt(zoom int, id uint64) Key {
	key, along := Key{Z: zoom}, id-firstID(zoom)
	for level := range zoom {
		quadrant := int(along >> (2 * level) & 3)
		right := quadrant >> 1
		lower := (quadrant ^ right) & 1
		key.X, key.Y = turnQuadrant(1<<level, key.X, key.Y, right, lower)
		key.X += right << level
		key.Y += lower << level
	}
	return key
}
