// Package sheet reads spreadsheets as people save them, and writes tables as CSV or XLSX.
package sheet

import (
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"mcadmin/internal/plaintext"
	"mcadmin/internal/work"
)

// The most that one file may hold.
const (
	MaxRows     = 1_000_000
	MaxSize     = 256 << 20
	MaxText     = 256 << 20 // in all cells together, where each cell counts one more than its length
	MaxUnpacked = 4 << 30   // of an XLSX
)

// Book is a file's tabs. A CSV file has one, without a name.
type Book struct {
	Tabs []*Tab
	// Encoding is zero for a workbook, which says its own.
	Encoding plaintext.Encoding
	Guessed  bool
}

// Tab is one sheet of a workbook. A merged cell stands in each row and column that it covers.
type Tab struct {
	Name          string
	Hidden        bool
	Rows          []Row
	hiddenColumns []span
	packer        packer
}

// span is some rows or columns, from 1 and with both ends.
type span struct{ first, last int }

// Hides reports whether a column, counted from 0, is hidden.
func (t *Tab) Hides(column int) bool {
	for _, hidden := range t.hiddenColumns {
		if hidden.first <= column+1 && column+1 <= hidden.last {
			return true
		}
	}
	return false
}

// Letters returns the name of a column that is counted from 0: A, B, and so on.
func Letters(column int) string {
	letters, err := excelize.ColumnNumberToName(column + 1)
	if err != nil {
		return strconv.Itoa(column + 1)
	}
	return letters
}

// Read reads a CSV or XLSX file. Its content, not its name, says which it is. The encoding may be zero.
func Read(path string, encoding plaintext.Encoding) (book *Book, err error) {
	err = plaintext.WithFile(path, MaxSize, func(file *io.SectionReader) error {
		if book, err = parse(file, encoding); err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
		return nil
	})
	return book, err
}

// Parse is Read for a file's content.
func Parse(data []byte, encoding plaintext.Encoding) (*Book, error) {
	return parse(plaintext.InMemory(data), encoding)
}

func parse(file *io.SectionReader, encoding plaintext.Encoding) (book *Book, err error) {
	var start [4]byte
	_, _ = file.ReadAt(start[:], 0) // a shorter file is no workbook, and a failure shows at the next read
	switch string(start[:]) {
	case "PK\x03\x04":
		err = work.Guard(func() error {
			book, err = parseXLSX(file)
			return err
		})
		return book, err
	case "\xd0\xcf\x11\xe0":
		return nil, errors.New("this is an old .xls file or one with a password; save it as a plain .xlsx or as CSV")
	}
	text, err := plaintext.NewStream(file, encoding)
	if err != nil {
		return nil, err
	}
	tab, err := parseCSV(text)
	if err != nil {
		return nil, err
	}
	return &Book{Tabs: []*Tab{tab}, Encoding: text.Encoding, Guessed: text.Guessed}, nil
}

// budget keeps a file within the limits.
type budget struct{ rows, text int }

func (b *budget) spend(row, size int) error {
	b.text += size
	if b.text > MaxText {
		return fmt.Errorf("row %d: the cells hold more than the limit of %d MiB of text", row, MaxText>>20)
	}
	return nil
}

// add appends a row to a tab, unless it is blank.
func (b *budget) add(tab *Tab, row Row, cells []string) error {
	size := len(cells)
	for i, cell := range cells {
		size += len(cell)
		cells[i] = strings.ReplaceAll(Trim(cell), cellBreak, "\x01")
	}
	if err := b.spend(row.Number, size); err != nil {
		return err
	}
	row.packed = tab.packer.pack(cells)
	if row.packed.text == "" {
		return nil
	}
	tab.Rows = append(tab.Rows, row)
	b.rows++
	if b.rows > MaxRows {
		return fmt.Errorf("row %d: the file has more than the limit of %d rows", row.Number, MaxRows)
	}
	return nil
}
