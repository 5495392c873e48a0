package sheet

import (
	"archive/zip"
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"html"
	"io"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf16"
)

// longestCell is far above the 32,767 characters at which Excel stops.
const longestCell = 1 << 20

var (
	errLongCell = fmt.Errorf("it has a cell longer than the limit of %d MiB", longestCell>>20)
	errDamaged  = errors.New("the workbook is damaged or cut short")
)

// tag is one tag of a large part, with the text that follows it. It is valid until the next is read.
type tag struct {
	name, attributes, text []byte
	opening, closing       bool // an empty element is both
}

func (t tag) starts(name string) bool { return t.opening && string(t.name) == name }

func (t tag) ends(name string) bool { return t.closing && string(t.name) == name }

// attribute returns a value as it is written, or nil.
func (t tag) attribute(name string) []byte {
	for rest := t.attributes; ; {
		key, after, _ := bytes.Cut(rest, []byte("="))
		after = bytes.TrimSpace(after)
		if len(after) == 0 {
			return nil
		}
		var value []byte
		value, rest, _ = bytes.Cut(after[1:], after[:1])
		if string(bytes.TrimSpace(key)) == name {
			return value
		}
	}
}

// number returns an attribute's number, or 0.
func (t tag) number(name string) int {
	value := t.attribute(name)
	if value == nil {
		return 0
	}
	n, _ := strconv.Atoi(string(value))
	return n
}

func (t tag) isSet(name string) bool {
	value := string(t.attribute(name))
	return value == "1" || value == "true"
}

// eachTag reads a part tag by tag. A tab of 100,000 users has 50 million of them, for which encoding/xml needs minutes.
func eachTag(part *zip.File, see func(tag) error) error {
	return withPart(part, func(content io.Reader) error {
		pieces := bufio.NewReaderSize(content, longestCell)
		depth := 0
		_, err := pieces.ReadSlice('<')
		for err == nil {
			var piece []byte
			if piece, err = nextPiece(pieces); err != nil && !errors.Is(err, io.EOF) {
				break
			}
			t := parseTag(piece)
			if t.opening {
				depth++
			}
			if t.closing {
				depth--
			}
			if err := see(t); err != nil {
				return err
			}
		}
		if errors.Is(err, bufio.ErrBufferFull) {
			return errLongCell
		} else if !errors.Is(err, io.EOF) || depth != 0 {
			return errDamaged
		}
		return nil
	})
}

// nextPiece reads up to the next tag. Comments on the way are dropped, and CDATA sections become ordinary text.
func nextPiece(pieces *bufio.Reader) ([]byte, error) {
	piece, err := pieces.ReadSlice('<')
	if err != nil {
		return piece, err
	}
	piece = piece[:len(piece)-1]
	if pieces.Buffered() == 0 { // looking ahead will refill the buffer
		piece = bytes.Clone(piece)
	}
	for {
		if next, _ := pieces.Peek(1); string(next) != "!" { // a failure shows at the next read
			return piece, nil
		}
		piece = bytes.Clone(piece)
		section, err := readSection(pieces)
		if err != nil {
			return nil, err
		}
		text, err := pieces.ReadSlice('<')
		piece = append(append(piece, html.EscapeString(section)...), bytes.TrimSuffix(text, []byte("<"))...)
		if len(piece) > longestCell {
			return nil, bufio.ErrBufferFull
		} else if err != nil {
			return piece, err
		}
	}
}

// readSection reads a comment or a CDATA section from after its first bracket, and returns the text that it stands for.
func readSection(pieces *bufio.Reader) (string, error) {
	var section []byte
	for len(section) <= longestCell {
		more, err := pieces.ReadSlice('>')
		if err != nil {
			return "", errDamaged
		}
		section = append(section, more...)
		text, isData := bytes.CutPrefix(section, []byte("![CDATA["))
		if text, ended := bytes.CutSuffix(text, []byte("]]>")); isData && ended {
			return string(text), nil
		} else if !isData && bytes.HasSuffix(section, []byte("-->")) {
			return "", nil
		}
	}
	return "", bufio.ErrBufferFull
}

func parseTag(piece []byte) (t tag) {
	end := endOfTag(piece)
	if end <= 0 || piece[0] == '?' {
		return t
	}
	t.text = piece[end+1:]
	inside, isEnd := bytes.CutPrefix(piece[:end], []byte("/"))
	inside, isEmpty := bytes.CutSuffix(inside, []byte("/"))
	t.opening = !isEnd
	t.closing = isEnd || isEmpty
	start, at := 0, 0
	for ; at < len(inside) && inside[at] > ' '; at++ {
		if inside[at] == ':' {
			start = at + 1
		}
	}
	t.name = inside[start:at]
	t.attributes = inside[at:]
	return t
}

func endOfTag(piece []byte) int {
	var quote byte
	for i, b := range piece {
		switch {
		case b == quote:
			quote = 0
		case quote != 0:
		case b == '"' || b == '\'':
			quote = b
		case b == '>':
			return i
		}
	}
	return -1
}

// richText gathers a text from its runs, without the hints on how to pronounce it.
type richText struct {
	raw      []byte
	phonetic bool
}

func (r *richText) see(t tag) error {
	switch {
	case string(t.name) == "rPh":
		r.phonetic = !t.closing
	case t.starts("t") && !t.closing && !r.phonetic:
		r.raw = append(r.raw, t.text...)
	}
	if len(r.raw) > longestCell {
		return errLongCell
	}
	return nil
}

func (r *richText) take() string {
	text := unescape(r.raw)
	r.raw = r.raw[:0]
	return text
}

var (
	escapedUnits = regexp.MustCompile(`(?:_x[0-9A-Fa-f]{4}_)+`)
	lineEnds     = strings.NewReplacer("\r\n", "\n", "\r", "\n")
)

// unescape undoes XML's escapes, and then those that workbooks have for characters that XML lacks.
func unescape(raw []byte) string {
	text := html.UnescapeString(string(raw))
	if strings.Contains(text, "_x") {
		text = escapedUnits.ReplaceAllStringFunc(text, func(run string) string {
			var units []uint16
			for ; run != ""; run = run[len("_x0000_"):] {
				unit, _ := strconv.ParseUint(run[2:6], 16, 16) // the pattern saw to that
				units = append(units, uint16(unit))
			}
			return string(utf16.Decode(units))
		})
	}
	if strings.Contains(text, "\r") {
		return lineEnds.Replace(text)
	}
	return text
}
