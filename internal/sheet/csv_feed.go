package sheet

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"github.com/xuri/excelize/v2"

	"mcadmin/internal/plaintext"
)

// guessedFrom is how much of a file's start tells its separator.
const guessedFrom = 64 << 10

var separatorLine = regexp.MustCompile(`^"?(?i:sep)=(.)"?[,;\t ]*\n`)

// feed gives the CSV reader a file's lines, once it has checked them.
type feed struct {
	text      *plaintext.Stream
	separator rune
	checked   int // lines
	unread    string
	// given is what the reader has been given, until its rows are compared with it.
	given bytes.Buffer
}

func newFeed(text *plaintext.Stream) (*feed, error) {
	start := ""
	for len(start) < guessedFrom {
		lines, err := text.Next()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return nil, err
		}
		start += lines
	}
	f := &feed{text: text, separator: guessSeparator(start)}
	if m := separatorLine.FindStringSubmatch(start); m != nil {
		f.separator = []rune(m[1])[0]
		start = start[len(m[0]):]
	}
	return f, f.take(start)
}

// take refuses a line that is too wide before the reader sees it, since that would hold all its cells at once.
func (f *feed) take(lines string) error {
	for line := range strings.Lines(lines) {
		f.checked++
		if strings.Count(line, string(f.separator)) >= excelize.MaxColumns {
			return fmt.Errorf("line %d: it has more than the limit of %d columns", f.checked, excelize.MaxColumns)
		}
	}
	f.unread = lines
	return nil
}

func (f *feed) Read(buffer []byte) (int, error) {
	for f.unread == "" {
		lines, err := f.text.Next()
		if err == nil {
			err = f.take(lines)
		}
		if err != nil {
			return 0, err
		}
	}
	n := copy(buffer, f.unread)
	f.unread = f.unread[n:]
	return f.given.Write(buffer[:n])
}
