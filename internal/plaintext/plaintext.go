// Package plaintext reads text files that do not say what their encoding is.
package plaintext

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"unicode/utf8"

	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// ReadFile reads a file of at most limit bytes.
func ReadFile(path string, limit int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	var data bytes.Buffer
	info, err := file.Stat()
	if err == nil && info.Size() <= limit {
		data.Grow(int(info.Size()) + bytes.MinRead)
		_, err = data.ReadFrom(io.LimitReader(file, limit+1))
	}
	if err == nil && max(info.Size(), int64(data.Len())) > limit {
		err = fmt.Errorf("%s: it is larger than the limit of %d MiB", path, limit>>20)
	}
	return data.Bytes(), errors.Join(err, file.Close())
}

// ReadText reads and decodes a small file.
func ReadText(path string) (string, error) {
	data, err := ReadFile(path, 64<<20)
	if err != nil {
		return "", err
	}
	text, err := Decode(data)
	if err != nil {
		return "", fmt.Errorf("%s: %w", path, err)
	}
	return text, nil
}

// EncodingError reports bytes that make no text in the encoding that was tried. Another one may read them.
type EncodingError struct{ reason string }

func (e *EncodingError) Error() string { return e.reason }

// Text is a file's content, with plain line feeds and no byte-order mark.
type Text struct {
	Content  string
	Encoding Encoding
	// Guessed is set where neither the file nor the caller said what the encoding is.
	Guessed bool
}

// Decode is [DecodeAs] with no encoding chosen.
func Decode(data []byte) (string, error) {
	text, err := DecodeAs(data, Encoding{})
	return text.Content, err
}

// DecodeAs reads text in the encoding that its byte-order mark gives, or else in the chosen one. With neither, it reads
// UTF-8 and UTF-16, and takes anything else for the code page in which it makes words. If there is none, it refuses.
func DecodeAs(data []byte, chosen Encoding) (text Text, err error) {
	text.Encoding = markedEncoding(data)
	switch {
	case !text.Encoding.IsZero():
	case !chosen.IsZero() && !bytes.HasPrefix(data, []byte("\ufeff")):
		text.Encoding = chosen
	case utf8.Valid(data):
		text.Encoding = UTF8
	case hasNull(data):
		return Text{}, errNotText
	case !chosen.IsZero():
		text.Encoding = chosen
	default:
		text.Guessed = true
		if text.Encoding, err = guessCodePage(data); err != nil {
			return Text{}, err
		}
	}
	if data, err = text.Encoding.decode(data); err != nil {
		return Text{}, err
	}
	if hasNull(data) {
		return Text{}, errNotText
	}
	text.Content = withLineFeeds(bytes.TrimRight(bytes.TrimLeft(data, "\ufeff"), "\x00\x1a"))
	return text, nil
}

var errNotText = errors.New("this is not a text file")

func hasNull(data []byte) bool { return bytes.IndexByte(bytes.TrimRight(data, "\x00"), 0) >= 0 }

// withLineFeeds copies the text only once, since it may be large.
func withLineFeeds(data []byte) string {
	var text strings.Builder
	text.Grow(len(data))
	for {
		line, rest, found := bytes.Cut(data, []byte("\r"))
		text.Write(line)
		if !found {
			return text.String()
		}
		text.WriteByte('\n')
		if bytes.HasPrefix(rest, []byte("\r\n")) { // converted twice
			rest = rest[1:]
		}
		data = bytes.TrimPrefix(rest, []byte("\n"))
	}
}

// markedEncoding returns the wide encoding that the first bytes give away, or a zero one.
func markedEncoding(data []byte) Encoding {
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	switch {
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return Encoding{Name: "UTF-32", codec: utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)}
	case starts("\xff\xfe"), len(data) > 1 && data[0] != 0 && data[1] == 0:
		return Encoding{Name: "UTF-16", codec: utf16.UTF16(utf16.LittleEndian, utf16.UseBOM)}
	case starts("\xfe\xff"), len(data) > 1 && data[0] == 0 && data[1] != 0:
		return Encoding{Name: "UTF-16", codec: utf16.UTF16(utf16.BigEndian, utf16.UseBOM)}
	}
	return Encoding{}
}
