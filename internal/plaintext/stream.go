package plaintext

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"
	"unicode/utf8"

	utf16 "golang.org/x/text/encoding/unicode"
)

// Stream decodes a file a few lines at a time, so that a large one is never in memory as a whole.
type Stream struct {
	Encoding Encoding
	// Guessed is set where neither the file nor the caller said what the encoding is.
	Guessed bool

	pieces *bufio.Scanner
	lines  int // that have been read
}

// NewStream reads text in the encoding that its byte-order mark gives, or else in the chosen one. With neither, it reads
// UTF-8 and UTF-16, and takes anything else for the code page in which it makes words. If there is none, it refuses.
func NewStream(file *io.SectionReader, chosen Encoding) (*Stream, error) {
	encoding, guessed, err := findEncoding(file, chosen)
	if err != nil {
		return nil, err
	}
	content := fromStart(file)
	if encoding.codec != utf16.UTF8 {
		content = encoding.codec.NewDecoder().Reader(content)
	}
	return &Stream{Encoding: encoding, Guessed: guessed, pieces: piecesOf(content)}, nil
}

// Next returns one or more whole lines, with plain line feeds and no byte-order mark. After the last, the error is [io.EOF].
func (s *Stream) Next() (string, error) {
	if !s.pieces.Scan() {
		if err := s.pieces.Err(); err != nil {
			return "", err
		}
		return "", io.EOF
	}
	piece := s.pieces.Bytes()
	if at := s.damageIn(piece); at >= 0 {
		const format = "line %d is not in the encoding %s; save the file as UTF-8"
		return "", &EncodingError{fmt.Sprintf(format, s.lines+lineAfter(piece[:at]), s.Encoding.Name)}
	}
	if hasNull(piece) {
		return "", errNotText
	}
	if s.lines == 0 {
		piece = bytes.TrimLeft(piece, "\ufeff")
	}
	text := withLineFeeds(bytes.TrimRight(piece, "\x00\x1a"))
	s.lines += strings.Count(text, "\n")
	return text, nil
}

func (s *Stream) rest() (string, error) {
	var text strings.Builder
	for {
		lines, err := s.Next()
		if errors.Is(err, io.EOF) {
			return text.String(), nil
		}
		if err != nil {
			return "", err
		}
		text.WriteString(lines)
	}
}

// damageIn returns where some decoded text has bytes that the encoding lacks, or -1.
func (s *Stream) damageIn(piece []byte) int {
	if s.Encoding.codec == utf16.UTF8 && utf8.Valid(piece) {
		return -1
	}
	return bytes.IndexRune(piece, utf8.RuneError)
}

func fromStart(file *io.SectionReader) io.Reader { return io.NewSectionReader(file, 0, file.Size()) }

// pieceSize is about how much is read at once. A longer line is still one piece.
const pieceSize = 64 << 10

// piecesOf cuts content after line ends.
func piecesOf(content io.Reader) *bufio.Scanner {
	pieces := bufio.NewScanner(fullReader{content})
	pieces.Buffer(make([]byte, pieceSize), math.MaxInt)
	pieces.Split(func(data []byte, atEnd bool) (int, []byte, error) {
		end := len(data)
		if !atEnd {
			settled := bytes.TrimRight(data, "\r") // since a line feed may yet follow
			end = bytes.LastIndexAny(settled, "\r\n") + 1
		}
		if end == 0 {
			return 0, nil, nil
		}
		return end, data[:end], nil
	})
	return pieces
}

// fullReader fills each buffer. A decoder gives little at a time, and a long line would be searched anew for each part.
type fullReader struct{ io.Reader }

func (r fullReader) Read(buffer []byte) (int, error) {
	n, err := io.ReadFull(r.Reader, buffer)
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return n, io.EOF
	}
	return n, err
}
