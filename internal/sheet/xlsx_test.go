package sheet

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"mcadmin/internal/plaintext"
)

// claiming returns an archive whose one part says that it has some size.
func claiming(t *testing.T, name string, size uint64) []byte {
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	_, err := archive.CreateRaw(&zip.FileHeader{Name: name, UncompressedSize64: size})
	if err = errors.Join(err, archive.Close()); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

// withRows returns a workbook of one tab. Its styles are plain, four digits, thousands, a date and an exponent.
func withRows(t testing.TB, rows, after string) []byte {
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	for name, content := range map[string]string{
		"_rels/.rels":     `<Relationships><Relationship Type="r/officeDocument" Target="xl/workbook.xml"/></Relationships>`,
		"xl/workbook.xml": `<workbook xmlns:r="r"><sheets><sheet name="One" r:id="a"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="a" Target="/xl/Tab.xml"/>
			<Relationship Type="r/styles" Target="styles.xml"/><Relationship Type="r/sharedStrings" Target="texts.xml"/></Relationships>`,
		"xl/styles.xml": `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="0000"/><numFmt numFmtId="165" formatCode="yyyy-mm-dd"/></numFmts>
			<cellXfs><xf/><xf numFmtId="164"/><xf numFmtId="4"/><xf numFmtId="165"/><xf numFmtId="11"/></cellXfs></styleSheet>`,
		"xl/texts.xml": `<sst><si><r><t>Fire </t></r><r><rPr/><t xml:space="preserve">&amp; Rescue</t></r><rPh><t>hint</t></rPh></si><si/>
			<si><t>a_x000D_` + "\n" + `b _x005F_x0041_</t></si></sst>`,
		"xl/tab.xml": `<?xml version="1.0"?><x:worksheet xmlns:x="x"><x:sheetData>` + rows + `</x:sheetData>` + after + `</x:worksheet>`,
	} {
		part, err := archive.Create(name)
		if err == nil {
			_, err = io.WriteString(part, content)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func TestACellReadsAsAPersonSeesIt(t *testing.T) {
	for stored, want := range map[string]string{
		`<c t="s"><v>0</v></c><c t="s"><v>1</v></c><c t="s"><v>2</v></c>`:         "Fire & Rescue||a\nb _x0041_",
		`<x:c r='C1' t='inlineStr'><x:is><x:t>a > b</x:t></x:is></x:c>`:           "||a > b",
		`<c t="inlineStr"><is><t>a<!-- > --><![CDATA[<&amp;>]]>b</t></is></c>`:    "a<&amp;>b",
		`<c s="1"><v>42</v></c><c s="2"><v>1000</v></c><c s="3"><v>46023</v></c>`: "0042|1000|2026-01-01",
		`<c s="4"><v>1.5550100001E10</v></c><c><v>204400100000123</v></c>`:        "15550100001|204400100000123",
		`<c><v>12345678901234500</v></c><c><v>0.30000000000000004</v></c>`:        "1.23456789012345E+16|0.3",
		`<c t="b"><v>1</v></c><c t="e"><f>A</f><v>#N/A</v></c>`:                   "TRUE|#N/A",
		`<c t="str"><f>""</f><v></v></c><c><f>1+1</f><v>2</v></c>`:                "|2",
		`<c><f>1+1</f><v/></c><c t="str"><f>A1</f></c>`:                           unsaved + "|" + unsaved,
	} {
		if got := cells(t, withRows(t, "<row>"+stored+"</row>", "")); got != "1 "+want {
			t.Errorf("%s reads as %q, want %q", stored, got, want)
		}
	}
	for _, damaged := range []string{`<row><c t="s"><v>9</v></c></row>`, `<row><c><v>1</v></c>`} {
		if got := cells(t, withRows(t, damaged, "")); !strings.Contains(got, "damaged") {
			t.Errorf("%s reads as %q", damaged, got)
		}
	}
}

func TestAMergedCellHoldsForAllItsRows(t *testing.T) {
	const rows = `<row r="2"><c><v>1</v></c><c><v>2</v></c></row><row r="4"><c r="B4"><v>3</v></c></row><row><c r="B5"><v>4</v></c></row>`
	if got := cells(t, withRows(t, rows, `<mergeCells><mergeCell ref="A2:A4"/></mergeCells>`)); got != "2 1|2 / 4 1|3 / 5 |4" {
		t.Errorf("got %q", got)
	}
}

func TestATableHasDropDownsTextColumnsAndFrozenHeadings(t *testing.T) {
	var file bytes.Buffer
	columns := []Column{{Heading: "ID", Frozen: true}, {Heading: "On", Choices: []string{"yes", "no"}}, {Heading: "N", Number: true}, {Heading: "H", Hidden: true}}
	err := Write(&file, XLSX, func(out Writer) error {
		return errors.Join(out.Table("Users", columns), out.Row([]string{"0042", "yes", "7", "x"}))
	})
	if err != nil {
		t.Fatal(err)
	}
	own, err := Parse(file.Bytes(), plaintext.Encoding{})
	if err != nil || len(own.Tabs) != 1 || !own.Tabs[0].Hides(3) || own.Tabs[0].Hides(2) {
		t.Fatalf("%+v, %v", own, err)
	}
	book, err := excelize.OpenReader(&file)
	if err != nil {
		t.Fatal(err)
	}
	rules, _ := book.GetDataValidations("Users")
	choices, _ := book.GetCols(choicesTab)
	if len(rules) != 1 || rules[0].Sqref != "B2:B1048576" || !slices.Equal(choices[0], columns[1].Choices) {
		t.Errorf("drop-downs %+v of %v", rules, choices)
	}
	if panes, _ := book.GetPanes("Users"); !panes.Freeze || panes.XSplit != 1 || panes.YSplit != 1 {
		t.Errorf("%+v", panes)
	}
	for cell, want := range map[string]int{"A2": textFormat, "A9": textFormat, "C2": generalFormat} {
		number, _ := book.GetCellStyle("Users", cell)
		if style, _ := book.GetStyle(number); style.NumFmt != want {
			t.Errorf("%s has the format %d", cell, style.NumFmt)
		}
	}
}

func TestACellIsNeverCutShort(t *testing.T) {
	err := Write(io.Discard, XLSX, func(out Writer) error {
		return errors.Join(out.Sheet("Users", []string{"Groups"}), out.Row([]string{strings.Repeat("x", excelize.TotalCellChars+1)}))
	})
	if err == nil || !strings.Contains(err.Error(), "row 2, column A") {
		t.Errorf("got %v", err)
	}
}
