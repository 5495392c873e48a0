package plaintext

import (
	"errors"
	"strings"
	"testing"
)

func encoded(t *testing.T, name, text string) []byte {
	t.Helper()
	e, err := EncodingNamed(name)
	if err != nil {
		t.Fatal(err)
	}
	data, err := e.codec.NewEncoder().Bytes([]byte(text))
	if err != nil {
		t.Fatal(name, text, err)
	}
	return data
}

type decoded struct {
	Content  string
	Encoding Encoding
	Guessed  bool
}

func decodeAs(data []byte, chosen Encoding) (decoded, error) {
	stream, err := NewStream(InMemory(data), chosen)
	if err != nil {
		return decoded{}, err
	}
	content, err := stream.rest()
	return decoded{content, stream.Encoding, stream.Guessed}, err
}

func TestALargeFileReadsTheSameWhereverItsPiecesEnd(t *testing.T) {
	for _, name := range []string{"utf-8", "utf-16le", "macroman"} {
		for _, lineEnd := range []string{"\n", "\r\n", "\r", "\r\r\n"} {
			for length := pieceSize - 4; length <= pieceSize; length++ {
				want := strings.Repeat("x", length) + "\n\nÉquipe Rivière\n" + strings.Repeat("y", 2*pieceSize)
				got, err := Decode(encoded(t, name, strings.ReplaceAll(want, "\n", lineEnd)))
				if got != want {
					t.Errorf("%s with %q after %d letters: %d bytes for %d, %v", name, lineEnd, length, len(got), len(want), err)
				}
			}
		}
	}
}

func TestAStrayLineIsNamedHoweverLateItComes(t *testing.T) {
	data := []byte(strings.Repeat("Löschzug Süd\r\n", 20_000) + "Caf\xe9")
	for _, chosen := range []Encoding{{}, UTF8} {
		if _, err := decodeAs(data, chosen); err == nil || !strings.Contains(err.Error(), "line 20001 is") {
			t.Errorf("with %q chosen: %v", chosen, err)
		}
	}
}

func TestNamesAreReadInTheirCodePage(t *testing.T) {
	for name, texts := range map[string][]string{
		"1252": {
			"Löschzug Süd, Größe 3 – Île d’Yeu", "Équipe Rivière", "Tromsø", "São João", "Logroño", "Forlì, Città", "Västerås", "Garðabær",
			"Müller-Lefèvre", "Zoë", "Nº 4, 20 °C", "„Florian“ 1", "STRAßE", "Ærø", "à", "Crêt", "L’Haÿ",
		},
		"1250": {
			"Straż Łęczna", "Hasiči Třebíč", "Łódź", "Świętokrzyskie", "Plzeň, Žďár", "Košice, Ľubovňa", "Győr, Tűzoltóság", "Šibenik", "Győző",
			"Żółć", "ŻÓŁĆ", "Zażółć gęślą jaźń",
		},
		"1251":     {"Пожарная часть № 4", "Скорая помощь", "Київ", "МЧС России", "Иванов"},
		"1253":     {"Πυροσβεστική ομάδα", "Σταθμός ένα", "Αθήνα"},
		"1254":     {"İtfaiye Muğla", "Işık Ekibi", "Çankırı"},
		"1255":     {"מכבי אש ירושלים, צפון"},
		"1257":     {"Rīgas ugunsdzēsēji, Ķekava, Liepāja, Kuldīga", "Šiaulių ugniagesių"},
		"macroman": {"Équipe Rivière", "Löschzug Süd", "Fédération générale"},
		"cp850":    {"Löschzug Süd, Gerätewagen"},
		"949":      {"구급차 40, 북부 순찰", "김철수", "홍길동, 박영희", "소방서", "펌프차", "상황실"},
	} {
		for _, text := range texts {
			got, err := decodeAs(encoded(t, name, "a\n"+text), Encoding{})
			if got.Content != "a\n"+text || !got.Guessed {
				t.Errorf("%s: %q reads as %q in %s, %v", name, text, got.Content, got.Encoding, err)
			}
		}
	}
}

func TestAGuessThatMakesNonsenseIsRefused(t *testing.T) {
	for name, text := range map[string]string{
		"gbk": "消防车, 救护车, 巡逻队", "euc-jp": "消防車, 救急車, しょうぼう", "sjis": "消防車, 救急車, しょうぼう", "big5": "消防車, 救護車",
		"1256": "الدفاع المدني, سيارة إسعاف", "932": "消防本部", "874": "รถดับเพลิง, รถพยาบาล",
	} {
		data := encoded(t, name, "a\n"+text)
		got, err := Decode(data)
		if !errors.As(err, new(*EncodingError)) || !strings.Contains(err.Error(), "line 2 cannot be told") {
			t.Errorf("%s reads as %q, %v", name, got, err)
		}
		chosen, _ := EncodingNamed(name)
		if got, err := decodeAs(data, chosen); got.Content != "a\n"+text || got.Guessed {
			t.Errorf("%s, chosen, reads as %q, %v", name, got.Content, err)
		}
	}
	if _, err := Decode([]byte("Löschzug Süd\nCaf\xe9")); err == nil || !strings.Contains(err.Error(), "line 2 is in another encoding") {
		t.Errorf("two encodings: %v", err)
	}
	if _, err := decodeAs([]byte("a\r\nCaf\xe9"), UTF8); err == nil || !strings.Contains(err.Error(), "line 2 is not in the encoding UTF-8") {
		t.Errorf("the wrong one chosen: %v", err)
	}
}

func TestShortChineseIsNotTakenForKorean(t *testing.T) {
	for _, text := range []string{"救护车", "李明", "北京", "队长", "警察局", "陈刚"} {
		if got, err := Decode(encoded(t, "gbk", "a\n"+text)); !errors.As(err, new(*EncodingError)) {
			t.Errorf("%s reads as %q, %v", text, got, err)
		}
	}
}

func TestEveryEncodingCanBeChosenByItsName(t *testing.T) {
	for _, e := range Encodings() {
		if found, err := EncodingNamed(e.Name); found.codec != e.codec {
			t.Errorf("%s gives %s, %v", e.Name, found, err)
		}
	}
	for name, want := range map[string]string{
		"cp1250": "windows-1250", "Windows 1250": "windows-1250", "latin2": "ISO-8859-2", "Mac-Roman": "macintosh", "utf8": "UTF-8", "437": "IBM437",
	} {
		if found, err := EncodingNamed(name); found.Name != want {
			t.Errorf("%s gives %s, %v", name, found, err)
		}
	}
	if _, err := EncodingNamed("klingon"); err == nil {
		t.Error("an unknown name is taken")
	}
}
