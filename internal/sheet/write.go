package sheet

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"
)

// Writer takes tables row by row. Nothing that it is given becomes a formula.
type Writer interface {
	// Sheet starts a table of plain text.
	Sheet(name string, header []string) error
	// Table starts a table whose columns say more about themselves.
	Table(name string, columns []Column) error
	Row(cells []string) error
}

// Column describes a column. Only XLSX can keep more than its heading.
type Column struct {
	Heading string
	Width   int      // in characters; 0 is the usual one
	Number  bool     // whole numbers are stored as such, and not as text
	Choices []string // offered in a drop-down
	Open    bool     // values other than the choices are allowed too
	Hidden  bool
	Frozen  bool // stays in view, with the columns before it
}

func headings(columns []Column) []string {
	all := make([]string, len(columns))
	for i, column := range columns {
		all[i] = column.Heading
	}
	return all
}

// Format is a kind of file, by its extension.
type Format string

// The formats. CSV holds one table.
const (
	CSV  Format = ".csv"
	XLSX Format = ".xlsx"
)

// FormatOf returns the format that a file's name asks for, if it is one of those allowed.
func FormatOf(path string, allowed ...Format) (Format, error) {
	names := make([]string, len(allowed))
	for i, format := range allowed {
		names[i] = string(format)
		if strings.EqualFold(filepath.Ext(path), names[i]) {
			return format, nil
		}
	}
	return "", fmt.Errorf("%s: the name must end in %s", path, strings.Join(names, " or "))
}

// Write writes what fill gives.
func Write(out io.Writer, format Format, fill func(Writer) error) error {
	if format == XLSX {
		return writeXLSX(out, fill)
	}
	// Without the mark, Excel takes UTF-8 for its code page.
	_, err := io.WriteString(out, "\ufeff")
	c := csvWriter{csv.NewWriter(out)}
	c.UseCRLF = true
	err = errors.Join(err, fill(c))
	c.Flush()
	return errors.Join(err, c.Error())
}

// WriteRows writes rows until one fails.
func WriteRows(out Writer, rows [][]string) error {
	for _, row := range rows {
		if err := out.Row(row); err != nil {
			return err
		}
	}
	return nil
}
