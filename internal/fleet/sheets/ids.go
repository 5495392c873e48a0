package sheets

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"mcadmin/internal/sipid"
	"mcadmin/model"
)

// Domain completes bare names and numbers. It is a host, "tel:", or "tel:+44" with the country of national numbers. It may be empty.
type Domain string

var (
	domainPattern = regexp.MustCompile(`^(?:tel:(?:\+\d{1,3})?|[\pL\d](?:[\pL\d._-]*[\pL\d])?(?::\d+)?)$`)
	phoneNumber   = regexp.MustCompile(`^\(?\+?\d[\d ()./\x{a0}-]*$`)
	withScheme    = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9+.-]*:`)
	usualScheme   = regexp.MustCompile(`^(?i:sips?|tel):`)
)

// ParseDomain reads a domain as a person types it.
func ParseDomain(typed string) (Domain, error) {
	text := strings.TrimPrefix(strings.TrimPrefix(strings.ToLower(strings.TrimSpace(typed)), "sip:"), "@")
	if text == "tel" {
		text = "tel:"
	}
	if text != "" && !domainPattern.MatchString(text) {
		return "", fmt.Errorf("%q is no domain; write one such as example.org, or tel: for telephone numbers", typed)
	}
	return Domain(text), nil
}

var errBare = errors.New("has no scheme")

// Complete returns the ID that a cell gives, without the invisible marks that pasting brings along.
func (d Domain) Complete(cell string) (string, error) {
	text := visible(cell)
	country, isTel := strings.CutPrefix(string(d), "tel:")
	switch {
	case scientific.MatchString(text):
		return "", errLostDigits(text)
	case withScheme.MatchString(text):
	case d == "":
		return "", fmt.Errorf("%q %w", text, errBare)
	case isTel:
		return telephoneID(text, country)
	case strings.Contains(text, "@"):
		text = "sip:" + text
	case phoneNumber.MatchString(text) && strings.ContainsAny(text, "+ "):
		text = "sip:" + dialled(text) + "@" + string(d)
	default:
		text = "sip:" + text + "@" + string(d)
	}
	return model.ParseID(text)
}

// differsInCase reports whether a bare name would give an ID but for its capitals, to which directories pay no heed.
func (d Domain) differsInCase(cell, id string) bool {
	if d == "" || strings.Contains(cell, ":") {
		return false
	}
	completed, err := d.Complete(cell)
	return err == nil && strings.EqualFold(completed, id) && !sipid.Same(completed, id)
}

func visible(text string) string {
	return strings.TrimSpace(strings.Map(func(r rune) rune {
		if r > unicode.MaxASCII && unicode.Is(unicode.Cf, r) {
			return -1
		}
		return r
	}, text))
}

// dialled drops what only makes a number easier to read, the (0) of +44 (0)20 too.
func dialled(number string) string {
	return strings.Map(func(r rune) rune {
		if r == '+' || unicode.IsDigit(r) {
			return r
		}
		return -1
	}, strings.Replace(number, "(0)", "", 1))
}

// telephoneID takes a number without a plus sign for an international one, since spreadsheets drop the sign, unless a country is given.
// Even then, a number that begins with that country and is too long for a national one has only lost its sign.
func telephoneID(text, country string) (string, error) {
	const longestNational = 10 // digits, in most countries
	number := dialled(text)
	hasCountry := country != "" && strings.HasPrefix("+"+number, country)
	switch {
	case !phoneNumber.MatchString(text):
		return "", fmt.Errorf("%q is no telephone number", text)
	case strings.HasPrefix(number, "+"):
		return "tel:" + number, nil
	case strings.HasPrefix(number, "00"):
		return "tel:+" + number[2:], nil
	case hasCountry && len(number) > longestNational:
		return "tel:+" + number, nil
	case hasCountry && len(number) == longestNational:
		return "", fmt.Errorf("%q may or may not begin with its country. Write +%s or %s%s", text, number, country, number)
	case country != "":
		return "tel:" + country + strings.TrimPrefix(number, "0"), nil
	case strings.HasPrefix(number, "0"):
		return "", fmt.Errorf("%q lacks its country. Give that with the domain, as in tel:+44", text)
	}
	return "tel:+" + number, nil
}

// splitCell cuts a cell into IDs or names. Spaces part only IDs, and a semicolon that begins a URI's parameter parts nothing.
func splitCell(cell string, isName func(string) bool) (items []string) {
	if isName(cell) {
		return []string{cell}
	}
	for _, separator := range []string{"\n", ";", ","} {
		if pieces := cutAt(cell, separator); len(pieces) > 1 {
			for _, piece := range pieces {
				items = append(items, splitCell(strings.TrimSpace(piece), isName)...)
			}
			return items
		}
	}
	words := model.SplitIDs(visible(cell))
	if slices.ContainsFunc(words, func(word string) bool { return !strings.ContainsAny(word, ":@") }) {
		return []string{cell}
	}
	return words
}

// parameter matches what follows a semicolon inside a URI.
var parameter = regexp.MustCompile(`^(?:lr$|lr\s|[\w.-]+=)`)

func cutAt(cell, separator string) (pieces []string) {
	for piece := range strings.SplitSeq(cell, separator) {
		if separator == ";" && pieces != nil && parameter.MatchString(piece) {
			pieces[len(pieces)-1] += separator + piece
		} else {
			pieces = append(pieces, piece)
		}
	}
	return pieces
}

// distance counts the letters to add, drop, change or swap to make one text the other. Beyond a limit it returns the limit and one.
func distance(a, b string, limit int) int {
	if max(len(a)-len(b), len(b)-len(a)) > limit {
		return limit + 1
	}
	for a != "" && b != "" && a[0] == b[0] {
		a = a[1:]
		b = b[1:]
	}
	if a == "" || b == "" {
		return len(a) + len(b)
	}
	if limit == 0 {
		return 1
	}
	rest := min(distance(a[1:], b[1:], limit-1), distance(a[1:], b, limit-1), distance(a, b[1:], limit-1))
	if len(a) > 1 && len(b) > 1 && a[0] == b[1] && a[1] == b[0] {
		rest = min(rest, distance(a[2:], b[2:], limit-1))
	}
	return 1 + rest
}
