package plaintext

import (
	"bytes"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/korean"
)

// codePage finds the Windows code page in which bytes that are not UTF-8 make words.
func codePage(data []byte) (encoding.Encoding, error) {
	// In Western words, letters beyond ASCII stand among plain ones; in the other scripts they make up whole words.
	var alone, inRuns, longest, inUTF8, firstStray int
	for at := 0; at < len(data); at++ {
		start := at
		for at < len(data) && data[at] >= utf8.RuneSelf {
			at++
		}
		switch run := data[start:at]; {
		case len(run) == 0:
			continue
		case utf8.Valid(run):
			inUTF8++
		case firstStray == 0:
			firstStray = 1 + bytes.Count(data[:start], []byte("\n"))
		}
		longest = max(longest, at-start)
		if at-start >= 3 {
			inRuns++
		} else {
			alone++
		}
	}
	asKorean, _ := korean.EUCKR.NewDecoder().Bytes(data) // what does not fit becomes U+FFFD
	asCyrillic, _ := charmap.Windows1251.NewDecoder().Bytes(data)
	switch {
	case inRuns*2 > alone && !bytes.ContainsFunc(asKorean, isNotKorean):
		return korean.EUCKR, nil
	case inUTF8*2 >= alone+inRuns:
		return nil, fmt.Errorf("line %d is in another encoding than the rest; retype its accents and save the file as UTF-8", firstStray)
	case inRuns > alone && makesWords(asCyrillic):
		return charmap.Windows1251, nil
	case longest <= 4 && inRuns <= alone:
		return charmap.Windows1252, nil
	}
	return nil, fmt.Errorf("the encoding of line %d cannot be told; save the file as UTF-8", firstStray)
}

func isNotKorean(r rune) bool {
	return r == utf8.RuneError || unicode.IsLetter(r) && r >= utf8.RuneSelf && !unicode.Is(unicode.Hangul, r)
}

// makesWords reports whether Cyrillic words seldom hold symbols, or capitals after small letters. In the wrong code page they often do.
func makesWords(text []byte) bool {
	var pairs, odd int
	before := ' '
	for _, r := range string(text) {
		if before >= utf8.RuneSelf && r >= utf8.RuneSelf {
			pairs++
			if unicode.IsLower(before) && unicode.IsUpper(r) || !unicode.Is(unicode.Cyrillic, r) && !strings.ContainsRune("\u00a0«»№–—…", r) {
				odd++
			}
		}
		before = r
	}
	return odd*10 <= pairs
}
