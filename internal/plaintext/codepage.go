package plaintext

import (
	"fmt"
	"io"
	"math"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/korean"
)

// candidate is a code page that a guess can give, with a cost for how seldom files are in it.
type candidate struct {
	page   *charmap.Charmap
	rarity int
}

// Of two candidates that read a file equally well, the earlier is taken.
var candidates = []candidate{
	{charmap.Windows1252, 0}, {charmap.Windows1250, 1}, {charmap.Windows1254, 1}, {charmap.Windows1251, 1}, {charmap.Windows1253, 1},
	{charmap.Windows1257, 2}, {charmap.Macintosh, 2}, {charmap.ISO8859_2, 2}, {charmap.CodePage850, 2}, {charmap.Windows1255, 2},
	{charmap.CodePage866, 3}, {charmap.KOI8R, 3},
}

// guessCodePage finds the code page in which bytes that are not UTF-8 make the likeliest words.
func guessCodePage(file *io.SectionReader) (Encoding, error) {
	s, err := sampleOf(file)
	if err != nil {
		return Encoding{}, err
	}
	fitsHangul, isKorean := s.asHangul()
	switch {
	case isKorean:
		return encodingOf(korean.EUCKR), nil
	case !fitsHangul && s.inUTF8*2 >= len(s.words):
		const advice = "retype its accents and save the file as UTF-8"
		return Encoding{}, &EncodingError{fmt.Sprintf("line %d is in another encoding than the rest; %s", s.firstStray, advice)}
	}
	untold := &EncodingError{fmt.Sprintf("the encoding of line %d cannot be told; save the file as UTF-8", s.firstStray)}
	if fitsHangul || s.mayBeJapanese() {
		return Encoding{}, untold
	}
	pages := candidates
	if s.lines > 0 && !s.hasLineFeed { // only a Mac ends its lines so
		pages = append([]candidate{{charmap.Macintosh, 0}}, pages...)
	}
	var best Encoding
	least := math.MaxInt
	for _, c := range pages {
		if cost, makesSense := s.readIn(c.page); makesSense && cost+c.rarity < least {
			best = encodingOf(c.page)
			least = cost + c.rarity
		}
	}
	if best.IsZero() {
		return best, untold
	}
	return best, nil
}

// readIn says how unlikely the words are in a code page, and whether few enough of them are nonsense.
func (s *sample) readIn(page *charmap.Charmap) (cost int, makesSense bool) {
	languages := languagesOf(page)
	senseless := 0
	letters := map[rune]bool{}
	for _, word := range s.words {
		var text strings.Builder
		for _, b := range word {
			r := page.DecodeByte(b)
			text.WriteRune(r)
			if isLetter(r) && !isASCII(r) {
				letters[small(r)] = true
			}
		}
		if strings.ContainsRune(text.String(), utf8.RuneError) {
			return 0, false
		}
		own := languages.costOfText(text.String())
		cost += own
		if own >= nonsense {
			senseless++
		}
	}
	return cost + languages.costOfMixing(letters), senseless*5 <= len(s.words)
}
