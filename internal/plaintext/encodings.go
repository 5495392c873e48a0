package plaintext

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
	utf16 "golang.org/x/text/encoding/unicode"
)

// Encoding is a way of storing text. The zero one stands for none chosen.
type Encoding struct {
	Name    string // which [EncodingNamed] reads back
	Script  string // who uses it; empty for the rare ones
	aliases string
	codec   encoding.Encoding
}

// UTF8 is the encoding that needs no choosing.
var UTF8 = Encoding{Name: "UTF-8", Script: "Unicode", aliases: "65001 utf8sig utf8bom", codec: utf16.UTF8}

var usualEncodings = []Encoding{
	UTF8,
	{"windows-1252", "Western European", "ansi", charmap.Windows1252},
	{"windows-1250", "Central European", "", charmap.Windows1250},
	{"windows-1251", "Cyrillic", "", charmap.Windows1251},
	{"windows-1253", "Greek", "", charmap.Windows1253},
	{"windows-1254", "Turkish", "", charmap.Windows1254},
	{"windows-1255", "Hebrew", "", charmap.Windows1255},
	{"windows-1256", "Arabic", "", charmap.Windows1256},
	{"windows-1257", "Baltic", "", charmap.Windows1257},
	{"windows-1258", "Vietnamese", "", charmap.Windows1258},
	{"windows-874", "Thai", "", charmap.Windows874},
	{"macintosh", "Mac Roman", "macroman 10000", charmap.Macintosh},
	{"IBM850", "Western European, DOS", "", charmap.CodePage850},
	{"IBM866", "Cyrillic, DOS", "", charmap.CodePage866},
	{"ISO-8859-2", "Central European, Unix", "", charmap.ISO8859_2},
	{"KOI8-R", "Cyrillic, Unix", "", charmap.KOI8R},
	{"EUC-KR", "Korean", "949", korean.EUCKR},
	{"Shift_JIS", "Japanese", "932 sjis", japanese.ShiftJIS},
	{"GBK", "Simplified Chinese", "936", simplifiedchinese.GBK},
	{"Big5", "Traditional Chinese", "950", traditionalchinese.Big5},
}

// Encodings returns every encoding that can be chosen, the usual ones first.
func Encodings() []Encoding { return slices.Clone(allEncodings()) }

var allEncodings = sync.OnceValue(func() []Encoding {
	all := slices.Clone(usualEncodings)
	for _, codec := range slices.Concat(charmap.All, japanese.All, simplifiedchinese.All) {
		if !slices.ContainsFunc(all, func(e Encoding) bool { return e.codec == codec }) {
			all = append(all, encodingOf(codec))
		}
	}
	return all
})

func encodingOf(codec encoding.Encoding) Encoding {
	if at := slices.IndexFunc(usualEncodings, func(e Encoding) bool { return e.codec == codec }); at >= 0 {
		return usualEncodings[at]
	}
	registered, _ := ianaindex.MIME.Name(codec) // a few have only the library's name
	return Encoding{Name: cmp.Or(registered, fmt.Sprint(codec)), aliases: essence(fmt.Sprint(codec)), codec: codec}
}

// essence is what all spellings of an encoding's name share: "Windows-1250", "cp1250" and "1250" are one.
func essence(name string) string {
	name = strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
	for _, prefix := range []string{"windows", "win", "ibm", "ms", "codepage", "cp"} {
		name = strings.TrimPrefix(name, prefix)
	}
	return strings.Replace(name, "macintosh", "mac", 1)
}

// EncodingNamed finds an encoding by any of its usual names or its code page's number. No name gives the zero one.
func EncodingNamed(name string) (Encoding, error) {
	if name == "" {
		return Encoding{}, nil
	}
	for _, e := range allEncodings() {
		if essence(e.Name) == essence(name) || slices.Contains(strings.Fields(e.aliases), essence(name)) {
			return e, nil
		}
	}
	for _, find := range []func(string) (encoding.Encoding, error){htmlindex.Get, ianaindex.IANA.Encoding} {
		for _, spelling := range []string{name, essence(name)} {
			if codec, _ := find(spelling); codec != nil && codec != encoding.Replacement { // an unknown name gives nil
				return encodingOf(codec), nil
			}
		}
	}
	return Encoding{}, fmt.Errorf("%q is no known encoding; write one such as utf-8, windows-1250, iso-8859-2 or macroman", name)
}

// IsZero reports whether no encoding is chosen.
func (e Encoding) IsZero() bool { return e.codec == nil }

// String returns the name, with who uses it.
func (e Encoding) String() string {
	if e.Script == "" {
		return e.Name
	}
	return e.Name + " (" + e.Script + ")"
}

// lineAfter returns the number of the line in which some text ends.
func lineAfter(text []byte) int { return 1 + strings.Count(withLineFeeds(text), "\n") }
