package sheet

import (
	"slices"
	"strings"

	"github.com/klauspost/compress/s2"
)

// packedCells is the cells of a row as one text.
type packedCells struct {
	text string
	// dictionary is what the text was compressed with, or nil.
	dictionary *s2.Dict
}

func (p packedCells) unpack() Cells {
	if p.dictionary == nil {
		return strings.Split(p.text, cellBreak)
	}
	text, _ := p.dictionary.Decode(nil, []byte(p.text)) // which pack has encoded
	return strings.Split(string(text), cellBreak)
}

// packer compresses a tab's rows against its first ones, which they mostly repeat. Each can still be read by itself.
type packer struct {
	first      []byte
	dictionary *s2.Dict // nil until there are enough of the first rows
	scratch    []byte
}

func (p *packer) pack(cells []string) packedCells {
	const shortest = 64 // of the rows that are worth it
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	text := strings.Join(cells, cellBreak)
	switch {
	case len(text) < shortest:
	case p.dictionary == nil:
		p.learn(text)
	default:
		p.scratch = slices.Grow(p.scratch[:0], s2.MaxEncodedLen(len(text)))
		return packedCells{text: string(p.dictionary.Encode(p.scratch[:cap(p.scratch)], []byte(text))), dictionary: p.dictionary}
	}
	return packedCells{text: strings.Clone(text)} // since a single cell is a part of its line
}

func (p *packer) learn(text string) {
	p.first = append(p.first, text[:min(len(text), s2.MaxDictSize-len(p.first))]...)
	if len(p.first) == s2.MaxDictSize {
		p.dictionary = s2.MakeDict(p.first, nil)
	}
}
