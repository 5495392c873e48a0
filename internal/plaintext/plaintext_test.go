package plaintext

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
)

func TestACodePageIsReadOrRefusedButNotMisread(t *testing.T) {
	for text, c := range map[string]struct {
		in      encoding.Encoding
		refusal string
	}{
		"a\nLöschzug Süd, Größe 3 – Île d’Yeu": {charmap.Windows1252, ""},
		"a\nПожарная часть № 4":                {charmap.Windows1251, ""},
		"a\n구급차 40, 북부 순찰":                     {korean.EUCKR, ""},
		"a\n消防车, 救护车, 巡逻队":                     {simplifiedchinese.GBK, "line 2 cannot be told"},
		"Löschzug Süd\nCaf\xe9":                {encoding.Nop, "line 2 is in another encoding"},
		"a\n消防車, 救急車, しょうぼう":                   {japanese.EUCJP, "line 2 cannot be told"},
	} {
		data, _ := c.in.NewEncoder().Bytes([]byte(text))
		if got, err := Decode(data); c.refusal == "" && got != text || c.refusal != "" && (err == nil || !strings.Contains(err.Error(), c.refusal)) {
			t.Errorf("%q: %q, %v", text, got, err)
		}
	}
}
