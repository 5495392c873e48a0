package plaintext

import (
	"bytes"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/korean"
)

func (s *sample) isKorean() bool {
	text, _ := korean.EUCKR.NewDecoder().Bytes(bytes.Join(s.words, []byte(" "))) // what does not fit becomes U+FFFD
	return s.long*3 > len(s.words) && !bytes.ContainsFunc(text, isNotKorean)
}

func isNotKorean(r rune) bool {
	return r == utf8.RuneError || unicode.IsLetter(r) && r >= utf8.RuneSelf && !unicode.Is(unicode.Hangul, r)
}
