package sheet

import (
	"archive/zip"
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/xuri/excelize/v2"
)

const (
	// streamedAbove is the size beyond which the library reads a sheet, or the table of texts, piece by piece.
	streamedAbove = 16 << 20
	longestPiece  = 1 << 20 // Excel itself stops at 32,767 characters a cell
)

func parseXLSX(data []byte) (tables []Table, err error) {
	if err := checkUnpacking(data); err != nil {
		return nil, err
	}
	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: MaxUnpacked, UnzipXMLSizeLimit: streamedAbove})
	if err != nil {
		return nil, fmt.Errorf("it cannot be read as a workbook of at most %d MiB unpacked: %w", MaxUnpacked>>20, err)
	}
	defer func() { err = errors.Join(err, book.Close()) }()
	var g gathering
	for _, name := range book.GetSheetList() {
		rows, err := book.Rows(name)
		if err != nil {
			return nil, err
		}
		g.table = nil
		for number := 1; err == nil && rows.Next(); number++ {
			var cells []string
			if cells, err = rows.Columns(); err == nil {
				err = g.add(number, cells, func(cell string) string { return cell })
			}
		}
		if err = errors.Join(err, rows.Error(), rows.Close()); err != nil {
			return nil, fmt.Errorf("sheet %q: %w", name, err)
		}
		tables = append(tables, g.table)
	}
	if tables == nil {
		return nil, errors.New("it is an archive, but not a workbook; save it as .xlsx or as CSV")
	}
	return tables, nil
}

// checkUnpacking refuses a workbook that is within MaxUnpacked but that the library would hold in memory all at once.
// Other faults are left for the library to name.
func checkUnpacking(data []byte) error {
	archive, _ := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if archive == nil {
		return nil
	}
	var total, held uint64
	for _, part := range archive.File {
		name, size := strings.ToLower(part.Name), part.UncompressedSize64
		total += min(size, MaxUnpacked+1)
		if total > MaxUnpacked {
			return nil
		}
		if size <= streamedAbove || !strings.HasPrefix(name, "xl/worksheets/sheet") && name != "xl/sharedstrings.xml" {
			held += size
		} else if hasLongPiece(part) {
			return fmt.Errorf("%s in it has a cell longer than the limit of %d MiB", part.Name, longestPiece>>20)
		}
		if held > MaxSize {
			return fmt.Errorf("its pictures, styles and small sheets are larger than the limit of %d MiB; save the one sheet as CSV", MaxSize>>20)
		}
	}
	return nil
}

func hasLongPiece(part *zip.File) bool {
	content, err := part.Open()
	if err != nil {
		return false
	}
	defer func() { _ = content.Close() }() // only read from
	for pieces := bufio.NewReaderSize(io.LimitReader(content, MaxUnpacked), longestPiece); err == nil; {
		_, err = pieces.ReadSlice('<')
	}
	return errors.Is(err, bufio.ErrBufferFull)
}
