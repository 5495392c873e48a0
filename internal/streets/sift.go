package streets

import (
	"encoding/binary"
	"errors"
	"fmt"

	"mcadmin/internal/tiles"
)

// mostFeatures is the limit for one tile. A dense city's has about 12,000.
const mostFeatures = 150_000

// The numbers of fields and commands in a vector tile.
const (
	tileLayer       = 3
	layerName       = 1
	layerFeature    = 2
	featureType     = 3
	featureGeometry = 4
	moveTo          = 1
)

// wireType is how a field of a protocol buffer is written.
type wireType uint64

const (
	varint    wireType = 0
	fixed64   wireType = 1
	delimited wireType = 2
	fixed32   wireType = 5
)

// layout gives the wire types of a message's fields, by number. Orb does not check them, and would lose its place in the tile.
type layout map[uint64]wireType

var (
	tileLayout    = layout{tileLayer: delimited}
	layerLayout   = layout{layerName: delimited, layerFeature: delimited, 3: delimited, 4: delimited, 5: varint, 15: varint}
	featureLayout = layout{1: varint, 2: delimited, featureType: varint, featureGeometry: delimited}
)

var errDamaged = errors.New("it is damaged")

// field is one field of a protocol buffer.
type field struct {
	number  uint64
	value   uint64
	content []byte // of one that has a length
	whole   []byte
}

func (l layout) eachField(data []byte, visit func(field) error) error {
	for len(data) > 0 {
		tag, tagSize := binary.Uvarint(data)
		if tagSize <= 0 {
			return errDamaged
		}
		f, rest := field{number: tag >> 3}, data[tagSize:]
		value, size := binary.Uvarint(rest)
		written := wireType(tag & 7)
		switch expected, known := l[f.number]; {
		case known && written != expected:
			return errDamaged
		case written == fixed64:
			size = 8
		case written == fixed32:
			size = 4
		case written == varint && size > 0:
			f.value = value
		case written == delimited && size > 0 && value <= uint64(len(rest)-size):
			f.content = rest[size : size+int(value)]
			size += int(value)
		default:
			return errDamaged
		}
		if size > len(rest) {
			return errDamaged
		}
		f.whole, data = data[:tagSize+size], rest[size:]
		if err := visit(f); err != nil {
			return err
		}
	}
	return nil
}

// sift returns a tile with only the layers that are wanted, and the names of all. It also drops the features for which
// orb would refuse the whole tile, or reserve gigabytes: those of no known type, and those that do not start with a move.
func sift(data []byte, wanted func(layer string) bool) (kept []byte, names []string, err error) {
	features := 0
	err = tileLayout.eachField(data, func(layer field) error {
		if layer.number != tileLayer {
			return nil
		}
		name := ""
		err := layerLayout.eachField(layer.content, func(f field) error {
			if f.number == layerName {
				name = string(f.content)
			}
			return nil
		})
		names = append(names, name)
		if err != nil || !wanted(name) {
			return err
		}
		content := make([]byte, 0, len(layer.content))
		err = layerLayout.eachField(layer.content, func(f field) error {
			if f.number == layerFeature {
				features++
			}
			if f.number != layerFeature || isDrawable(f.content) {
				content = append(content, f.whole...)
			}
			return nil
		})
		kept = append(binary.AppendUvarint(append(kept, tileLayer<<3|2), uint64(len(content))), content...)
		return err
	})
	if err == nil && features > mostFeatures {
		err = fmt.Errorf("%w, at more than %d features", tiles.ErrTooLarge, mostFeatures)
	}
	return kept, names, err
}

func isDrawable(feature []byte) bool {
	var kind uint64
	var geometry []byte
	err := featureLayout.eachField(feature, func(f field) error {
		switch f.number {
		case featureType:
			kind = f.value
		case featureGeometry:
			geometry = f.content
		}
		return nil
	})
	return err == nil && kind >= 1 && kind <= 3 && len(geometry) >= 3 && geometry[0]&7 == moveTo
}
