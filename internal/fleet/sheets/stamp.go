package sheets

import (
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"strings"
)

// A stamp says what a row held when it was exported. It travels in the row's last cell, so it needs no workspace, and it
// follows its row through sorting. The heading of that column lists a code for each field that was exported, and a stamp
// holds one trace for each code, so other columns can be moved, deleted or added.
//
//	heading: stampHeading, then the codes, 4 bytes each
//	stamp:   checksum of the codes (4), hash of whom the row is about (8), the sort of each trace (2 bits),
//	         each longer trace after its length, checksum (4)
//
// Both are written in consonants alone, which no spreadsheet takes for a number, and which replacing a word or a
// number throughout a sheet leaves whole. Exports are kept for years: another layout needs another heading.

const (
	stampHeading = "# Exported as (keep this column)"
	stampLetters = "bcdfghjkmpqrvwxz"
)

var (
	errStampDamaged = errors.New("what this row was exported as has been altered")
	errStampForeign = errors.New("this row was pasted from an export with other columns")
)

// trace stands for what a cell held: nothing, yes, no, or what traceOf makes of any other text.
type trace string

var shortTraces = [...]trace{"", "yes", "no"}

// traceOf hashes a text, unless a spreadsheet might alter it: it is then kept, so that the alteration can be recognised.
func traceOf(text string) trace {
	if text == "" || text == "yes" || text == "no" {
		return trace(text)
	}
	text = tidy(text)
	switch {
	case text == "" || text == "yes" || text == "no":
		return trace(text)
	case isFragile(text):
		return literal(text)
	}
	return "#" + shortHash(text)
}

func literal(text string) trace { return trace("=" + text) }

// text returns what a literal trace holds, and "" for any other.
func (m trace) text() string {
	if text, isLiteral := strings.CutPrefix(string(m), "="); isLiteral {
		return text
	}
	return ""
}

func hash(text string) uint64 {
	sum := sha256.Sum256([]byte(text))
	return binary.BigEndian.Uint64(sum[:])
}

const shortHashSize = 4

func shortHash(text string) trace {
	return trace(binary.BigEndian.AppendUint32(nil, uint32(hash(text))))
}

func spell(data []byte) string {
	text := make([]byte, 0, 2*len(data))
	for _, b := range data {
		text = append(text, stampLetters[b>>4], stampLetters[b&15])
	}
	return string(text)
}

// unspell returns nil for text that spell did not write.
func unspell(text string) []byte {
	const lowerCase = 'a' - 'A'
	data := make([]byte, len(text)/2)
	for i := range len(text) {
		digit := strings.IndexByte(stampLetters, text[i]|lowerCase)
		if digit < 0 || len(text)%2 == 1 {
			return nil
		}
		data[i/2] = data[i/2]<<4 | byte(digit)
	}
	return data
}

// legend says which trace of a stamp is for which field.
type legend struct {
	codes  []byte
	places map[trace]int // by code
}

func legendOf(keys []string) *legend {
	var codes []byte
	for _, key := range keys {
		codes = append(codes, shortHash(key)...)
	}
	return newLegend(codes)
}

func newLegend(codes []byte) *legend {
	l := &legend{codes: codes, places: map[trace]int{}}
	for at := 0; at+shortHashSize <= len(codes); at += shortHashSize {
		l.places[trace(codes[at:at+shortHashSize])] = at / shortHashSize
	}
	return l
}

func (l *legend) heading() string { return stampHeading + " " + spell(l.codes) }

func isStampHeading(heading string) bool {
	return strings.HasPrefix(heading, "#") && strings.HasPrefix(plain(heading), plain(stampHeading))
}

func readLegend(heading string) *legend {
	return newLegend(unspell(heading[strings.LastIndexAny(heading, " )\n")+1:]))
}

// place returns where the trace for a key stands, or -1 if the export had none.
func (l *legend) place(key string) int {
	if at, exported := l.places[shortHash(key)]; exported {
		return at
	}
	return -1
}

// stamp is a row's stamp, read.
type stamp struct {
	subject uint64
	traces  []trace
}

// at returns the trace at a place, and "" where the stamp has none.
func (s stamp) at(place int) trace {
	if place < 0 || place >= len(s.traces) {
		return ""
	}
	return s.traces[place]
}

func (l *legend) write(s stamp) string {
	data := binary.BigEndian.AppendUint32(nil, crc32.ChecksumIEEE(l.codes))
	data = binary.BigEndian.AppendUint64(data, s.subject)
	sorts := make([]byte, (len(s.traces)+3)/4)
	var long []byte
	for i, m := range s.traces {
		sort := 0
		for sort < len(shortTraces) && shortTraces[sort] != m {
			sort++
		}
		sorts[i/4] |= byte(sort) << (2 * (i % 4))
		if sort == len(shortTraces) {
			long = append(binary.AppendUvarint(long, uint64(len(m))), m...)
		}
	}
	data = append(append(data, sorts...), long...)
	return spell(binary.BigEndian.AppendUint32(data, crc32.ChecksumIEEE(data)))
}

func (l *legend) read(cell string) (stamp, error) {
	const head, tail = 4 + 8, 4
	data := unspell(cell)
	end := len(data) - tail
	if end < head || crc32.ChecksumIEEE(data[:end]) != binary.BigEndian.Uint32(data[end:]) {
		return stamp{}, errStampDamaged
	}
	s := stamp{subject: binary.BigEndian.Uint64(data[4:]), traces: make([]trace, len(l.codes)/shortHashSize)}
	next := head + (len(s.traces)+3)/4
	if binary.BigEndian.Uint32(data) != crc32.ChecksumIEEE(l.codes) || next > end {
		return stamp{}, errStampForeign
	}
	for i := range s.traces {
		if sort := int(data[head+i/4] >> (2 * (i % 4)) & 3); sort < len(shortTraces) {
			s.traces[i] = shortTraces[sort]
			continue
		}
		length, size := binary.Uvarint(data[next:end])
		if size <= 0 || length > uint64(end-next-size) {
			return stamp{}, errStampDamaged
		}
		next += size + int(length)
		s.traces[i] = trace(data[next-int(length) : next])
	}
	return s, nil
}
