package plaintext

import (
	"bytes"
	"io"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/japanese"
)

// sample is what a guess knows of a file: above all, its different words that have bytes beyond ASCII.
type sample struct {
	words        [][]byte
	seen         map[string]bool
	long, inUTF8 int // how many have three such bytes in a row, and how many are good UTF-8
	firstStray   int // the first line that is not UTF-8
	lines        int // that have ended
	hasLineFeed  bool

	hasJapaneseRun, breaksShiftJIS bool
}

func sampleOf(file *io.SectionReader) (*sample, error) {
	s := &sample{seen: map[string]bool{}}
	pieces := piecesOf(fromStart(file))
	for pieces.Scan() {
		piece := pieces.Bytes()
		s.addWords(piece)
		s.lines += lineAfter(piece) - 1
		s.hasLineFeed = s.hasLineFeed || bytes.Contains(piece, []byte("\n"))
		s.hasJapaneseRun = s.hasJapaneseRun || hasJapaneseRun(piece)
		s.breaksShiftJIS = s.breaksShiftJIS || breaksShiftJIS(piece)
	}
	return s, pieces.Err()
}

func (s *sample) addWords(piece []byte) {
	const mostWords, longestWord = 5000, 200
	for at := 0; at < len(piece); at++ {
		start := at
		var run, longestRun int
		for ; at < len(piece) && (piece[at] >= utf8.RuneSelf || unicode.IsLetter(rune(piece[at]))); at++ {
			run++
			if piece[at] < utf8.RuneSelf {
				run = 0
			}
			longestRun = max(longestRun, run)
		}
		word := piece[start:at]
		if longestRun == 0 || s.seen[string(word)] {
			continue
		}
		valid := utf8.Valid(word)
		if !valid && s.firstStray == 0 {
			s.firstStray = s.lines + lineAfter(piece[:start])
		}
		if len(s.words) == mostWords {
			continue
		}
		s.seen[string(word)] = true
		s.words = append(s.words, bytes.Clone(word[:min(len(word), longestWord)]))
		if valid {
			s.inUTF8++
		}
		if longestRun >= 3 {
			s.long++
		}
	}
}

// mayBeJapanese reports whether all of the file is good Shift JIS, with three common characters in a row.
// Their first bytes are dashes and quotes in the Windows code pages, where they would pass for punctuation.
func (s *sample) mayBeJapanese() bool { return s.hasJapaneseRun && !s.breaksShiftJIS }

func hasJapaneseRun(piece []byte) bool {
	isCommon := func(lead byte) bool { return lead >= 0x82 && lead <= 0x98 }
	for at := 0; at+5 < len(piece); at++ {
		if isCommon(piece[at]) && isCommon(piece[at+2]) && isCommon(piece[at+4]) {
			return true
		}
	}
	return false
}

func breaksShiftJIS(piece []byte) bool {
	decoded, _ := japanese.ShiftJIS.NewDecoder().Bytes(piece) // what does not fit becomes U+FFFD
	return bytes.ContainsRune(decoded, utf8.RuneError)
}
