package xmlscan

import (
	"bytes"
	"errors"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/beevik/etree"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/unicode"

	"mcadmin/internal/testkit/reference"
)

var broken = []struct {
	xml   string
	line  int
	cause string
}{
	{"", 1, "no XML element"},
	{"<a>\n<b>\n</a>", 3, "</a> does not match <b> of line 2"},
	{"<a>\r\n<b></bc></a>", 2, "</bc> does not match <b>"},
	{"<a>\n<b>", 2, "ends before <b> of line 2"},
	{"<a/>\n<b/>", 2, "after the root"},
	{"<a/>\nstray", 2, "text outside"},
	{"<a x='1' x='2'/>", 1, "attribute x twice"},
	{"<a xmlns:p='u' xmlns:q='u' p:x='1' q:x='2'/>", 1, "twice"},
	{"<a>\n<p:b/></a>", 2, "<p:b> is bound to no namespace"},
	{"<a p:x='1'/>", 1, "bound to no namespace"},
	{"<a xmlns:p=''/>", 1, "cannot be bound"},
	{"<a>\nfire & rescue</a>", 2, "write &amp;"},
	{"<a>&nbsp;</a>", 1, "&nbsp; is not one of XML's own"},
	{"<a>&#0;</a>", 1, "no valid reference"},
	{"<a>\n\x01</a>", 2, "U+0001"},
	{"<a>\nK\xf6ln</a>", 2, "0xF6 is not UTF-8"},
	{"<a x=1/>", 1, "quotes"},
	{"<a x='<'/>", 1, "holds a <"},
	{"<a x='1'y='2'/>", 1, "malformed"},
	{"<a>1 < 2</a>", 1, "write &lt;"},
	{"<a>]]></a>", 1, "]]>"},
	{"<a><!-- a -- b --></a>", 1, "--"},
	{"<a><![CDATA[x</a>", 1, "never ends"},
	{"\n<?xml version='1.0'?><a/>", 2, "very first"},
	{"<?xml encoding='UTF-8'?><a/>", 1, "malformed"},
}

var wellFormed = []string{
	"<a/>", BOM + "<?xml version='1.0' standalone='yes' ?>\n<!-- c --><a/>\n<?p q?>\n",
	"<a x='&#10;&lt;\"' y=\"1\n2\">&#13;&#x1F692;<![CDATA[<&]]>]] &gt;</a >",
	"<p:순찰 xmlns:p='urn:p' xmlns='urn:d' xml:lang='ko' p:x='1' x='2'><b xmlns=''/></p:순찰>",
	"<!DOCTYPE a [<!-- ' --><!ELEMENT a ANY>]>\r\n<a>x\r\ny\rz</a>",
}

func TestBrokenXMLNamesLineAndCause(t *testing.T) {
	for _, c := range broken {
		_, err := Parse([]byte(c.xml))
		var fault *Error
		if !errors.As(err, &fault) || fault.Line != c.line || !strings.Contains(fault.Cause, c.cause) {
			t.Errorf("%q: got %v, want line %d with %q", c.xml, err, c.line, c.cause)
		}
	}
}

func write(t *testing.T, tree *Tree) []byte {
	tree.WriteSettings = etree.WriteSettings{CanonicalText: true, CanonicalAttrVal: true}
	data, err := tree.WriteToBytes()
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestAgreesWithXmllint(t *testing.T) {
	canonical := func(xml []byte) (string, bool) {
		var problems bytes.Buffer
		cmd := exec.Command(reference.Tool(t, "xmllint"), "--nonet", "--c14n", "-")
		cmd.Stdin, cmd.Stderr = bytes.NewReader(xml), &problems
		out, err := cmd.Output()
		return string(out), err == nil && problems.Len() == 0
	}
	for _, c := range broken {
		if _, ok := canonical([]byte(c.xml)); ok {
			t.Errorf("xmllint accepts %q", c.xml)
		}
	}
	for _, xml := range wellFormed {
		tree, err := Parse([]byte(xml))
		if err != nil {
			t.Fatalf("%q: %v", xml, err)
		}
		want, ok := canonical([]byte(xml))
		if got, _ := canonical(write(t, tree)); !ok || got != want {
			t.Errorf("%q: written back as %q, want %q", xml, got, want)
		}
	}
}

func TestLimitsAndEntities(t *testing.T) {
	for xml, cause := range map[string]string{
		strings.Repeat("<a>", MaxDepth+1):                 "limit of 128",
		"<a>" + strings.Repeat("<b/>", MaxNodes) + "</a>": "limit of 800000",
		`<!DOCTYPE a [<!ENTITY e "x">]><a>&e;</a>`:        "never expanded",
	} {
		if _, err := Parse([]byte(xml)); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%.30q: got %v, want %q", xml, err, cause)
		}
	}
	if _, err := ToUTF8(make([]byte, MaxSize+1)); err == nil || !strings.Contains(err.Error(), "32 MiB") {
		t.Errorf("an oversized document gave %v", err)
	}
}

func TestLines(t *testing.T) {
	tree, err := Parse([]byte("<a>\r\n<b\r\nx='1'/><c/>\r\n\r\n<d/></a>"))
	if err != nil || !slices.Equal(tree.Lines(), []int{1, 2, 3, 5}) {
		t.Fatal(tree.Lines(), err)
	}
}

func TestEncodings(t *testing.T) {
	for _, c := range []struct {
		declared, text string
		saved          encoding.Encoding
	}{
		{"UTF-16", "Köln 순찰", unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)},
		{"UTF-8", "Köln 순찰", unicode.UTF16(unicode.BigEndian, unicode.UseBOM)},
		{"UTF-16LE", "Köln", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
		{"utf-16", "Köln", unicode.UTF8},
		{"ISO-8859-1", "Köln", charmap.ISO8859_1},
		{"cp1252", "Köln €", charmap.Windows1252},
		{"EUC-KR", "순찰", korean.EUCKR},
	} {
		data, err := c.saved.NewEncoder().Bytes([]byte(`<?xml version="1.0" encoding="` + c.declared + `"?><a>` + c.text + `</a>`))
		if err != nil {
			t.Fatal(err)
		}
		got, err := ToUTF8(data)
		if want := `<?xml version="1.0" encoding="UTF-8"?><a>` + c.text + `</a>`; err != nil || string(got) != want {
			t.Errorf("%s: got %q, %v", c.declared, got, err)
		}
	}
	for _, bad := range []string{`<?xml version="1.0" encoding="x-none"?><a/>`, "<?xml version='1.0' encoding='EUC-KR'?><a>\xff</a>"} {
		if _, err := ToUTF8([]byte(bad)); err == nil {
			t.Errorf("%q was accepted", bad)
		}
	}
}

// FuzzParse holds that whatever is accepted is written back as XML that reads the same.
func FuzzParse(f *testing.F) {
	for _, xml := range wellFormed {
		f.Add([]byte(xml))
	}
	for _, c := range broken {
		f.Add([]byte(c.xml))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		data, err := ToUTF8(data)
		if err != nil {
			return
		}
		tree, err := Parse(data)
		if err != nil {
			return
		}
		once := write(t, tree)
		again, err := Parse(once)
		if err != nil {
			t.Fatalf("%q is written as %q: %v", data, once, err)
		}
		if twice := write(t, again); !bytes.Equal(once, twice) {
			t.Fatalf("%q became %q, then %q", data, once, twice)
		}
	})
}

func TestACopyIsWrittenAsItsOriginalAndChangesApart(t *testing.T) {
	for _, xml := range wellFormed {
		tree, err := Parse([]byte(xml))
		if err != nil {
			t.Fatal(err)
		}
		want, twin := write(t, tree), &Tree{Document: Copy(tree.Document)}
		tree.Root().CreateAttr("x", "changed")
		tree.Root().SetText("changed")
		if got := write(t, twin); !bytes.Equal(got, want) {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
