package xmlscan

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// BOM is the UTF-8 byte-order mark.
const BOM = "\xef\xbb\xbf"

var declaredEncoding = regexp.MustCompile(`^(?:\x{feff})?<\?xml\s[^>]*?encoding\s*=\s*["']([^"']*)["']`)

// wideEncodings are recognised by their first bytes, longest first.
var wideEncodings = []struct {
	start, name string
	encoding    encoding.Encoding
}{
	{"\xff\xfe\x00\x00", "UTF-32", utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)},
	{"\x00\x00\xfe\xff", "UTF-32", utf32.UTF32(utf32.BigEndian, utf32.UseBOM)},
	{"\xff\xfe", "UTF-16", unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)},
	{"\xfe\xff", "UTF-16", unicode.UTF16(unicode.BigEndian, unicode.UseBOM)},
	{"<\x00", "UTF-16", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
	{"\x00<", "UTF-16", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
}

// ToUTF8 returns data itself when it is UTF-8 and says so. Anything else is
// converted, and its declaration is corrected to match.
func ToUTF8(data []byte) ([]byte, error) {
	if len(data) > MaxSize {
		return nil, &Error{Line: 1, Cause: fmt.Sprintf("the document is larger than the limit of %d MiB", MaxSize>>20)}
	}
	for _, wide := range wideEncodings {
		if bytes.HasPrefix(data, []byte(wide.start)) {
			return convert(data, wide.encoding, wide.name)
		}
	}
	name := declaration(data)
	switch {
	case name == "" || name == "UTF-8":
		return data, nil
	case name == "UTF8", strings.HasPrefix(name, "UTF-16"), bytes.HasPrefix(data, []byte(BOM)):
		// The bytes contradict the declaration, as they do after an editor saves the file again.
		return declareUTF8(data), nil
	}
	enc, err := ianaindex.IANA.Encoding(name)
	if enc == nil || err != nil {
		if enc, err = htmlindex.Get(name); err != nil {
			return nil, &Error{Line: 1, Cause: fmt.Sprintf("the encoding %q is not known; save the file as UTF-8", name)}
		}
	}
	return convert(data, enc, name)
}

func declaration(data []byte) string {
	if bytes.HasPrefix(data, []byte(`<?xml version="1.0" encoding="UTF-8"`)) {
		return "UTF-8"
	}
	if m := declaredEncoding.FindSubmatch(data[:min(len(data), 256)]); m != nil {
		return strings.ToUpper(string(m[1]))
	}
	return ""
}

func convert(data []byte, enc encoding.Encoding, name string) ([]byte, error) {
	text, err := enc.NewDecoder().Bytes(data)
	if err != nil {
		return nil, &Error{Line: 1, Cause: fmt.Sprintf("the file is not valid %s: %v", name, err)}
	}
	// Decoders put U+FFFD for bytes they cannot read, which would lose them silently.
	if at := bytes.IndexRune(text, utf8.RuneError); at >= 0 {
		return nil, &Error{Line: 1 + bytes.Count(text[:at], []byte("\n")), Cause: "a character is not valid " + name}
	}
	return declareUTF8(text), nil
}

func declareUTF8(text []byte) []byte {
	m := declaredEncoding.FindSubmatchIndex(text[:min(len(text), 256)])
	if m == nil {
		return text
	}
	return bytes.Join([][]byte{text[:m[2]], []byte("UTF-8"), text[m[3]:]}, nil)
}
