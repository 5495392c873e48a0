package xmlscan

import (
	"encoding/binary"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// IsChar reports whether XML 1.0 can hold r.
func IsChar(r rune) bool {
	return r >= 0x20 && r <= 0xD7FF || r == '\t' || r == '\n' || r == '\r' ||
		r >= 0xE000 && r <= 0xFFFD || r >= 0x10000 && r <= unicode.MaxRune
}

// BadChar finds the first thing in s that XML cannot hold, and returns -1 when there is none.
func BadChar(s string) (at int, cause string) {
	for i := 0; i < len(s); i++ {
		for i+8 < len(s) && arePrintable(s[i:i+8]) {
			i += 8
		}
		if c := s[i]; c-0x20 < 0x60 || c == '\n' {
			continue
		}
		r, size := utf8.DecodeRuneInString(s[i:])
		if r == utf8.RuneError && size == 1 {
			return i, fmt.Sprintf("the byte 0x%02X is not UTF-8; save the file as UTF-8, or declare its encoding", s[i])
		}
		if !IsChar(r) {
			return i, fmt.Sprintf("XML cannot hold the control character %U", r)
		}
		i += size - 1
	}
	return -1, ""
}

// arePrintable reports whether eight bytes are all ASCII and no control characters, without looking at each.
func arePrintable(eight string) bool {
	const each = 0x0101010101010101
	word := binary.LittleEndian.Uint64([]byte(eight))
	return (word|(word-each*' '))&(each*0x80) == 0
}

var nameStart = &unicode.RangeTable{
	R16: []unicode.Range16{
		{Lo: 'A', Hi: 'Z', Stride: 1}, {Lo: '_', Hi: '_', Stride: 1}, {Lo: 'a', Hi: 'z', Stride: 1},
		{Lo: 0xC0, Hi: 0xD6, Stride: 1}, {Lo: 0xD8, Hi: 0xF6, Stride: 1}, {Lo: 0xF8, Hi: 0x2FF, Stride: 1},
		{Lo: 0x370, Hi: 0x37D, Stride: 1}, {Lo: 0x37F, Hi: 0x1FFF, Stride: 1}, {Lo: 0x200C, Hi: 0x200D, Stride: 1},
		{Lo: 0x2070, Hi: 0x218F, Stride: 1}, {Lo: 0x2C00, Hi: 0x2FEF, Stride: 1}, {Lo: 0x3001, Hi: 0xD7FF, Stride: 1},
		{Lo: 0xF900, Hi: 0xFDCF, Stride: 1}, {Lo: 0xFDF0, Hi: 0xFFFD, Stride: 1},
	},
	R32: []unicode.Range32{{Lo: 0x10000, Hi: 0xEFFFF, Stride: 1}},
}

func isNameRune(r rune) bool {
	return unicode.Is(nameStart, r) || r >= '0' && r <= '9' || r == '-' || r == '.' ||
		r == 0xB7 || r >= 0x300 && r <= 0x36F || r == 0x203F || r == 0x2040
}

var asciiName = func() (table [256]bool) {
	for c := range utf8.RuneSelf {
		table[c] = isNameRune(rune(c))
	}
	return table
}()

// nameLength is the length of the name without a colon that starts s.
func nameLength(s string) int {
	if s == "" {
		return 0
	}
	if s[0]|0x20-'a' >= 26 {
		if first, _ := utf8.DecodeRuneInString(s); !unicode.Is(nameStart, first) {
			return 0
		}
	}
	i := 0
	for {
		for i < len(s) && asciiName[s[i]] {
			i++
		}
		if i == len(s) || s[i] < utf8.RuneSelf {
			return i
		}
		r, size := utf8.DecodeRuneInString(s[i:])
		if !isNameRune(r) {
			return i
		}
		i += size
	}
}

// IsName reports whether s is an XML name without a colon.
func IsName(s string) bool { return s != "" && nameLength(s) == len(s) }

func isSpace(c byte) bool { return c == ' ' || c == '\n' || c == '\t' }

// isIndent reports whether text is only white space, as most is between tags.
func isIndent(text string) bool {
	for i := range len(text) {
		if !isSpace(text[i]) {
			return false
		}
	}
	return true
}

var predefined = map[string]rune{"lt": '<', "gt": '>', "amp": '&', "quot": '"', "apos": '\''}

// unescape resolves the references in text, which starts at offset start.
func (p *parser) unescape(text string, start int) (string, error) {
	if strings.IndexByte(text, '&') < 0 {
		return text, nil
	}
	var out strings.Builder
	for rest := text; ; {
		before, after, found := strings.Cut(rest, "&")
		out.WriteString(before)
		if !found {
			return out.String(), nil
		}
		name, tail, closed := strings.Cut(after, ";")
		r, ok := referenced(name)
		if at := start + len(text) - len(after); closed && !ok && IsName(name) {
			return "", p.failAt(at, "&%s; is not one of XML's own entities, and others are never expanded", name)
		} else if !closed || !ok {
			return "", p.failAt(at, "& starts no valid reference; write &amp; for the character itself")
		}
		out.WriteRune(r)
		rest = tail
	}
}

func referenced(name string) (rune, bool) {
	digits, numeric := strings.CutPrefix(name, "#")
	if !numeric {
		r, ok := predefined[name]
		return r, ok
	}
	base := 10
	if hex, ok := strings.CutPrefix(digits, "x"); ok {
		digits, base = hex, 16
	}
	n, err := strconv.ParseUint(digits, base, 31)
	return rune(n), err == nil && IsChar(rune(n))
}
