package workspace

import (
	_ "embed"
	"sync"

	"github.com/klauspost/compress/zstd"

	"mcadmin/model"
)

// vocabulary is the element names that documents share, so that each stored version need not spell them out.
// Stored versions point into it, so not one byte of it may change. A better one takes another ID, and both stay.
//
//go:embed vocabulary-1.dict
var vocabulary []byte

const vocabularyID = 1

var (
	// These fail only for options that are out of range.
	packer = sync.OnceValue(func() *zstd.Encoder {
		e, _ := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithWindowSize(1<<20), zstd.WithEncoderDictRaw(vocabularyID, vocabulary))
		return e
	})
	unpacker = sync.OnceValue(func() *zstd.Decoder {
		d, _ := zstd.NewReader(nil, zstd.WithDecoderMaxMemory(8*model.MaxDocumentSize), zstd.WithDecoderDictRaw(vocabularyID, vocabulary))
		return d
	})
)

func pack(data []byte) []byte { return packer().EncodeAll(data, make([]byte, 0, len(data)/6)) }

func unpack(packed []byte) ([]byte, error) {
	data, err := unpacker().DecodeAll(packed, nil)
	if err != nil {
		return nil, ErrDamaged
	}
	return data, nil
}
