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

	"golang.org/x/text/encoding"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// ReadFile reads a file of at most limit bytes.
func ReadFile(path string, limit int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	var data []byte
	info, err := file.Stat()
	if err == nil && info.Size() <= limit {
		data, err = io.ReadAll(io.LimitReader(file, limit+1))
	}
	if err == nil && max(info.Size(), int64(len(data))) > limit {
		err = fmt.Errorf("%s: it is larger than the limit of %d MiB", path, limit>>20)
	}
	return data, errors.Join(err, file.Close())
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

var lineEnds = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n")

// Decode returns text with plain line feeds and no byte-order mark. It reads UTF-8, UTF-16 and UTF-32, and
// takes anything else for the Windows code page, Western, Cyrillic or Korean, in which it makes words. If there is none, it refuses.
func Decode(data []byte) (string, error) {
	from := wideEncoding(data)
	if from == nil && !utf8.Valid(data) && bytes.IndexByte(bytes.TrimRight(data, "\x00"), 0) < 0 {
		var err error
		if from, err = codePage(data); err != nil {
			return "", err
		}
	}
	if from != nil {
		decoded, err := from.NewDecoder().Bytes(data)
		if err != nil {
			return "", err
		}
		data = decoded
	}
	if bytes.IndexByte(bytes.TrimRight(data, "\x00"), 0) >= 0 {
		return "", errors.New("this is not a text file")
	}
	return lineEnds.Replace(strings.TrimRight(strings.TrimLeft(string(data), "\ufeff"), "\x00\x1a")), nil
}

func wideEncoding(data []byte) encoding.Encoding {
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	switch {
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case starts("\xff\xfe"), len(data) > 1 && data[0] != 0 && data[1] == 0:
		return utf16.UTF16(utf16.LittleEndian, utf16.UseBOM)
	case starts("\xfe\xff"), len(data) > 1 && data[0] == 0 && data[1] != 0:
		return utf16.UTF16(utf16.BigEndian, utf16.UseBOM)
	}
	return nil
}
