package plaintext

import (
	"bytes"
	"fmt"
	"math"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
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
func guessCodePage(data []byte) (Encoding, error) {
	s := sampleOf(data)
	asKorean, _ := korean.EUCKR.NewDecoder().Bytes(bytes.Join(s.words, []byte(" "))) // what does not fit becomes U+FFFD
	switch {
	case s.long*3 > len(s.words) && !bytes.ContainsFunc(asKorean, isNotKorean):
		return encodingOf(korean.EUCKR), nil
	case s.inUTF8*2 >= len(s.words):
		const advice = "retype its accents and save the file as UTF-8"
		return Encoding{}, &EncodingError{fmt.Sprintf("line %d is in another encoding than the rest; %s", s.firstStray, advice)}
	}
	untold := &EncodingError{fmt.Sprintf("the encoding of line %d cannot be told; save the file as UTF-8", s.firstStray)}
	if mayBeJapanese(data) {
		return Encoding{}, untold
	}
	pages := candidates
	if !bytes.Contains(data, []byte("\n")) && bytes.Contains(data, []byte("\r")) { // only a Mac ends its lines so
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

// mayBeJapanese reports whether all of a text is good Shift JIS, with three common characters in a row.
// Their first bytes are dashes and quotes in the Windows code pages, where they would pass for punctuation.
func mayBeJapanese(data []byte) bool {
	isCommon := func(lead byte) bool { return lead >= 0x82 && lead <= 0x98 }
	for at := 0; at+5 < len(data); at++ {
		if isCommon(data[at]) && isCommon(data[at+2]) && isCommon(data[at+4]) {
			_, err := encodingOf(japanese.ShiftJIS).decode(data)
			return err == nil
		}
	}
	return false
}

func isNotKorean(r rune) bool {
	return r == utf8.RuneError || unicode.IsLetter(r) && r >= utf8.RuneSelf && !unicode.Is(unicode.Hangul, r)
}

// sample is the different words of a file that have bytes beyond ASCII.
type sample struct {
	words        [][]byte
	long, inUTF8 int // how many have three such bytes in a row, and how many are good UTF-8
	firstStray   int // the first line that is not UTF-8
}

func sampleOf(data []byte) (s sample) {
	const mostWords, longestWord = 5000, 200
	seen := map[string]bool{}
	for at := 0; at < len(data); at++ {
		start := at
		var run, longestRun int
		for ; at < len(data) && (data[at] >= utf8.RuneSelf || unicode.IsLetter(rune(data[at]))); at++ {
			run++
			if data[at] < utf8.RuneSelf {
				run = 0
			}
			longestRun = max(longestRun, run)
		}
		word := data[start:at]
		if longestRun == 0 || seen[string(word)] {
			continue
		}
		valid := utf8.Valid(word)
		if !valid && s.firstStray == 0 {
			s.firstStray = lineAfter(data[:start])
		}
		if len(s.words) == mostWords {
			continue
		}
		seen[string(word)] = true
		s.words = append(s.words, word[:min(len(word), longestWord)])
		if valid {
			s.inUTF8++
		}
		if longestRun >= 3 {
			s.long++
		}
	}
	return s
}

// readIn says how unlikely the words are in a code page, and whether few enough of them are nonsense.
func (s sample) readIn(page *charmap.Charmap) (cost int, makesSense bool) {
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
