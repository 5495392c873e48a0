package sheet

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/unicode"

	"mcadmin/internal/plaintext"
)

func cells(t *testing.T, data []byte) string {
	t.Helper()
	book, err := Parse(data, plaintext.Encoding{})
	if err != nil {
		return err.Error()
	}
	var rows []string
	for _, row := range book.Tabs[0].Rows {
		rows = append(rows, fmt.Sprint(row.Number, " ", strings.Join(row.Cells(), "|")))
	}
	return strings.Join(rows, " / ")
}

var saved = map[string]string{
	"user,name\r\nsip:a@x,\"Süd, 1\"\r\n":           "1 user|name / 2 sip:a@x|Süd, 1",
	"\ufeffuser;name\rsip:a@x;Süd, 1, 2":            "1 user|name / 2 sip:a@x|Süd, 1, 2",
	"sep=|\nuser|name\n a | b ||\n":                 "1 user|name / 2 a|b",
	"Roster, spring, north\n\nuser\tname\n\t\na\tb": "1 Roster, spring, north / 3 user|name / 5 a|b",
	"user,name\na,\"two\nlines\"\nb,12\" screen\n":  "1 user|name / 2 a|two\nlines / 3 b|12\" screen",
	"user\nsip:a@x;user=phone\n":                    "1 user / 2 sip:a@x;user=phone",
	"user,name\na,\"open\nb,c\n":                    "row 2: a quotation mark is opened and never closed",
	"user\x00\x01\x02\x03":                          "this is not a text file",
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	for data, want := range saved {
		if got := cells(t, []byte(data)); got != want {
			t.Errorf("%q reads as %q, want %q", data, got, want)
		}
	}
	for name, enc := range map[string]encoding.Encoding{
		"Löschzug Süd": charmap.Windows1252, "Скорая помощь": charmap.Windows1251, "구급차 순찰": korean.EUCKR,
		"구급 Süd": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "Süd 구급": unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	} {
		data, _ := enc.NewEncoder().Bytes([]byte("user;name\r\na;" + name))
		if got := cells(t, data); got != "1 user|name / 2 a|"+name {
			t.Errorf("%s reads as %q", name, got)
		}
	}
}

func TestALargeSheetReadsBackAndTakesAFractionOfItsSize(t *testing.T) {
	const size = 1000
	rowAt := func(n int) []string {
		return append([]string{fmt.Sprint("sip:", n, "@x"), "two\nlines, \"quoted\""}, slices.Repeat([]string{"yes", "", "Süd"}, 100)...)
	}
	for _, format := range []Format{CSV, XLSX} {
		var file bytes.Buffer
		err := Write(&file, format, func(out Writer) error {
			err := out.Sheet("Users", rowAt(0))
			for n := 1; err == nil && n < size; n++ {
				err = out.Row(rowAt(n))
			}
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
		book, err := Parse(file.Bytes(), plaintext.Encoding{})
		if err != nil || len(book.Tabs[0].Rows) != size {
			t.Fatalf("%s: %v", format, err)
		}
		held := 0
		for n, row := range book.Tabs[0].Rows {
			held += len(row.packed.text)
			if row.Number != n+1 || !slices.Equal(row.Cells(), rowAt(n)) {
				t.Fatalf("%s: row %d reads as %q", format, row.Number, row.Cells())
			}
		}
		if plain := size * len(strings.Join(rowAt(0), ",")); held > plain/5 {
			t.Errorf("%s: %d bytes are held for %d", format, held, plain)
		}
	}
}

func written(t *testing.T, format Format, row ...string) []byte {
	var file bytes.Buffer
	if err := Write(&file, format, func(out Writer) error { return out.Sheet("Users", row) }); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func TestTextNeverBecomesAFormula(t *testing.T) {
	row := []string{"user", "=1+1", "+49", "-x", "@SUM(A1)", "'=kept", "it's"}
	if got := string(written(t, CSV, row...)); got != "\ufeffuser,'=1+1,'+49,'-x,'@SUM(A1),''=kept,it's\r\n" {
		t.Errorf("%q", got)
	}
	book := written(t, XLSX, row...)
	archive, _ := zip.NewReader(bytes.NewReader(book), int64(len(book)))
	part, _ := archive.Open("xl/worksheets/sheet1.xml")
	if xml, _ := io.ReadAll(part); bytes.Contains(xml, []byte("<f>")) || bytes.Count(xml, []byte(`t="inlineStr"`)) != len(row) {
		t.Errorf("%s", xml)
	}
	for _, file := range [][]byte{book, written(t, CSV, row...)} {
		if got := cells(t, file); got != "1 "+strings.Join(row, "|") {
			t.Errorf("read back as %q", got)
		}
	}
}

func TestLimits(t *testing.T) {
	for want, data := range map[string][]byte{
		"limit of 1000000 rows": bytes.Repeat([]byte("a\n"), MaxRows+1),
		"limit of 4 GiB":        claiming(t, "xl/workbook.xml", MaxUnpacked+1),
		"limit of 32 MiB":       claiming(t, "_rels/.rels", largestPart+1),
		"limit of 1 MiB":        withRows(t, `<row><c t="inlineStr"><is><t>`+strings.Repeat("x", longestCell+1)+`</t></is></c></row>`, ""),
		"not a workbook":        claiming(t, "content.xml", 0),
		"old .xls":              []byte("\xd0\xcf\x11\xe0"),
		"columns":               append([]byte("user,name\n"), bytes.Repeat([]byte("a,"), 20000)...),
	} {
		if got := cells(t, data); !strings.Contains(got, want) {
			t.Errorf("want %q, got %.100q", want, got)
		}
	}
}

func TestTheTextOfAllCellsHasALimit(t *testing.T) {
	limits := budget{text: MaxText - 2}
	if err := limits.add(&Tab{}, Row{Number: 1}, []string{"x"}); err != nil {
		t.Fatal(err)
	}
	err := limits.add(&Tab{}, Row{Number: 2}, []string{"x"})
	if err == nil || !strings.Contains(err.Error(), "row 2: the cells hold more than the limit of 256 MiB") {
		t.Errorf("got %v", err)
	}
}

func TestTheErrorsOfFormulasAreNoValues(t *testing.T) {
	for _, cell := range []string{"#N/A", "#REF!", "#NAME?", "#DIV/0!", "#NV", "#WERT!", "#BEZUG!", "#¡VALOR!", "#ЗНАЧ!", "Err:502", "#####"} {
		if Flaw(cell) == "" {
			t.Errorf("%s passes", cell)
		}
	}
	for _, cell := range []string{"#1", "#NORTH", "N/A", "Engine #4!", "#"} {
		if Flaw(cell) != "" {
			t.Errorf("%s is refused", cell)
		}
	}
}

func FuzzParse(f *testing.F) {
	for data := range saved {
		f.Add([]byte(data))
	}
	f.Add(withRows(f, `<row><c t="s"><v>0</v></c><c s="1"><v>42</v></c></row>`, `<mergeCell ref="A1:B2"/>`))
	f.Fuzz(func(t *testing.T, data []byte) {
		book, err := Parse(data, plaintext.Encoding{})
		if err != nil {
			return
		}
		for _, row := range book.Tabs[0].Rows {
			if row.Cells().At(len(row.Cells())-1) == "" {
				t.Errorf("%+v", row)
			}
		}
	})
}
