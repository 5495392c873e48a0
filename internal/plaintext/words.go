package plaintext

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// What a word costs says how unlikely it is that somebody wrote it.
const (
	unusual  = 1  // a rare letter or sign
	foreign  = 4  // letters that no one language has together
	nonsense = 12 // a sign among letters, two scripts, a capital among small letters
)

// alphabet is the letters beyond ASCII that a language writes. One that is very rare is listed twice.
type alphabet struct{ common, rare string }

var alphabets = []alphabet{
	{"äöüß", "é"},             // German
	{"éèêàçôë", "îâïûùüÿœœ"},  // French, Dutch
	{"áéíóúñ", "ü"},           // Spanish, Irish
	{"ãõçáéíóúâêô", "à"},      // Portuguese
	{"àèéòù", "ìíóúçï"},       // Italian, Catalan
	{"æøå", "éüòô"},           // Danish, Norwegian
	{"åäö", "éü"},             // Swedish, Finnish
	{"áéíóúæö", "ðþýø"},       // Icelandic, Faroese
	{"ąćęłńóśźż", ""},         // Polish
	{"áčéěířšůýžú", "ďňťó"},   // Czech
	{"áčéíšýžúľňô", "äďťóĺŕ"}, // Slovak
	{"áéíóöőúü", "ű"},         // Hungarian
	{"čćšžđ", ""},             // Croatian, Slovene
	{"ăâîşţ", ""},             // Romanian
	{"çğıöşü", "âîû"},         // Turkish
	{"ąčęėįšųūž", ""},         // Lithuanian
	{"āčēīšūžņļķ", "ģ"},       // Latvian
	{"äöõü", "šž"},            // Estonian
	{"оеаинтсрвлкмдпуяыьгзбчйж", "хшюцщэфъёіїєґўјљњћђџ"},
	{"αοιετσνηυρπκμλςάέίόήύώωγδ", "χθφβξζψϊϋ"},
	{"יוהלמארתבשנםעדחקכןפסגטצז", "ךףץ"},
}

const (
	vowels      = "aeiouyàáâãäåæèéêëìíîïòóôõöøùúûüýÿœąęěůőűăıėįųūāēīаеёиоуыэюяіїєъαεηιουωάέήίόύώ"
	finalForms  = "ςםןךףץ"
	joiners     = "\u00a0’´–—·…" // may stand between two letters
	punctuation = joiners + "‘‚“”„«»‹›¿¡°ºª²³№€£§©®™•×½\u00ad"
)

// whollyAccented are real words without a plain letter. Any other such word is another script, misread as Latin.
var whollyAccented = []string{"żółć", "šíří", "říší"}

// languages are those that a code page was made for.
type languages []alphabet

func languagesOf(page *charmap.Charmap) languages {
	lacks := func(r rune) bool {
		_, has := page.EncodeRune(r)
		return !has
	}
	return slices.DeleteFunc(slices.Clone(alphabets), func(a alphabet) bool { return strings.ContainsFunc(a.common, lacks) })
}

// costOfText rates a run of letters and signs.
func (l languages) costOfText(text string) (cost int) {
	runes := []rune(text)
	for i, r := range runes {
		between := i > 0 && i < len(runes)-1 && isLetter(runes[i-1]) && isLetter(runes[i+1])
		switch {
		case isLetter(r), strings.ContainsRune(punctuation, r) && len(runes) == 1:
		case strings.ContainsRune(joiners, r), strings.ContainsRune(punctuation, r) && !between:
			cost += unusual
		case len(runes) == 1:
			cost += foreign
		default:
			cost += nonsense
		}
	}
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return !isLetter(r) }) {
		cost += l.costOfWord([]rune(word))
	}
	return cost
}

func isLetter(r rune) bool { return unicode.IsLetter(r) && r != 'º' && r != 'ª' }

func isASCII(r rune) bool { return r < utf8.RuneSelf }

func (l languages) costOfWord(word []rune) int {
	accented := slices.DeleteFunc(slices.Clone(word), isASCII)
	if len(accented) == 0 {
		return 0
	}
	latin := unicode.Is(unicode.Latin, accented[0])
	lower := strings.ToLower(string(word))
	switch {
	case latin && len(accented) == len(word) && len(word) > 3 && !slices.Contains(whollyAccented, lower), !latin && len(accented) < len(word):
		return nonsense
	case hasOddCapitals(word), strings.ContainsAny(string(word[:len(word)-1]), finalForms):
		return nonsense
	}
	least := nonsense
	if latin && len(accented) <= 3 {
		least = foreign
	}
	for _, a := range l {
		least = min(least, a.cost(accented))
	}
	if strings.HasPrefix(lower, "ð") || strings.HasSuffix(lower, "õ") || strings.HasSuffix(lower, "þ") { // where no language has them
		least += foreign
	}
	if len(word) > 2 && lower != strings.ToUpper(lower) && !strings.ContainsAny(lower, vowels) {
		least += 2 * unusual
	}
	return least
}

func (a alphabet) cost(letters []rune) (cost int) {
	for _, r := range letters {
		switch {
		case strings.ContainsRune(a.common, small(r)):
		case strings.ContainsRune(a.rare, small(r)):
			cost += unusual * strings.Count(a.rare, string(small(r)))
		default:
			return nonsense
		}
	}
	return min(cost, nonsense-1)
}

// small keeps the Turkish İ apart from the plain i.
func small(r rune) rune {
	if r == 'İ' {
		return 'ı'
	}
	return unicode.ToLower(r)
}

// costOfMixing counts the letters of a whole file that the language which has most of them lacks.
func (l languages) costOfMixing(letters map[rune]bool) int {
	least := len(letters)
	for _, a := range l {
		lacking := 0
		for r := range letters {
			if !strings.ContainsRune(a.common+a.rare, r) {
				lacking++
			}
		}
		least = min(least, lacking)
	}
	return min(least, 2) * unusual // a staff list may well hold names of many languages
}

// hasOddCapitals reports whether a word is neither small, capitalised nor all in capitals where it leaves ASCII.
func hasOddCapitals(word []rune) bool {
	for i := 1; i < len(word); i++ {
		before, r := word[i-1], word[i]
		if isASCII(before) && isASCII(r) || r == 'ß' || before == 'ß' {
			continue
		}
		if unicode.IsLower(before) && unicode.IsUpper(r) {
			return true
		}
		if i > 1 && unicode.IsUpper(word[i-2]) && unicode.IsUpper(before) && unicode.IsLower(r) {
			return true
		}
	}
	return false
}
