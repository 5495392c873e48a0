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
func ReadFile(path string, limit int64) (data []byte, err error) {
	err = WithFile(path, limit, func(content *io.SectionReader) error {
		data = make([]byte, content.Size())
		_, err := io.ReadFull(content, data)
		return err
	})
	return data, err
}

// WithFile gives a function a file of at most limit bytes. Only a pipe, which cannot be read twice, is held in memory.
func WithFile(path string, limit int64, read func(*io.SectionReader) error) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	content, err := contentOf(file, limit+1)
	if err == nil && content.Size() > limit {
		err = fmt.Errorf("%s: it is larger than the limit of %d MiB", path, limit>>20)
	}
	if err == nil {
		err = read(content)
	}
	if closing := file.Close(); err == nil {
		return closing
	}
	return err
}

func contentOf(file *os.File, mostInMemory int64) (*io.SectionReader, error) {
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	if info.Mode().IsRegular() {
		return io.NewSectionReader(file, 0, info.Size()), nil
	}
	data, err := io.ReadAll(io.LimitReader(file, mostInMemory))
	return InMemory(data), err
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

// Decode returns all the text of a [Stream] with no encoding chosen.
func Decode(data []byte) (string, error) {
	stream, err := NewStream(InMemory(data), Encoding{})
	if err != nil {
		return "", err
	}
	return stream.rest()
}

// InMemory makes a file of some bytes.
func InMemory(data []byte) *io.SectionReader {
	return io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data)))
}

func findEncoding(file *io.SectionReader, chosen Encoding) (found Encoding, guessed bool, err error) {
	start, err := io.ReadAll(io.LimitReader(fromStart(file), utf8.UTFMax))
	if marked := markedEncoding(start); err != nil || !marked.IsZero() {
		return marked, false, err
	}
	if !chosen.IsZero() && !bytes.HasPrefix(start, []byte("\ufeff")) {
		return chosen, false, nil
	}
	isUTF8 := true
	pieces := piecesOf(fromStart(file))
	for pieces.Scan() {
		if hasNull(pieces.Bytes()) {
			return Encoding{}, false, errNotText
		}
		isUTF8 = isUTF8 && utf8.Valid(pieces.Bytes())
	}
	switch {
	case isUTF8:
		return UTF8, false, pieces.Err()
	case !chosen.IsZero():
		return chosen, false, pieces.Err()
	}
	found, err = guessCodePage(file)
	return found, true, err
}

var errNotText = errors.New("this is not a text file")

func hasNull(data []byte) bool { return bytes.IndexByte(bytes.TrimRight(data, "\x00"), 0) >= 0 }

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
