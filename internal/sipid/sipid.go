// Package sipid compares the IDs of users, groups and aliases as RFC 3261 clause 19.1.4 compares SIP URIs.
package sipid

import (
	"iter"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Key returns the one spelling that all spellings of an ID share. It is for comparing, never for showing or writing.
// The user part keeps its case; the scheme, host and parameters lose theirs. A character that needs no escape loses it.
func Key(id string) string {
	if isPlain(id) {
		return id
	}
	scheme, rest, found := strings.Cut(id, ":")
	if !found {
		return id
	}
	lowerScheme := strings.ToLower(scheme)
	lowerRest := rest
	if lowerScheme == "sip" || lowerScheme == "sips" {
		lowerRest = lowerHost(unescape(rest))
	}
	if lowerScheme == scheme && lowerRest == rest {
		return id
	}
	return lowerScheme + ":" + lowerRest
}

// isPlain reports whether an ID has nothing that could be spelt otherwise, as nearly all have not.
func isPlain(id string) bool {
	for i := range len(id) {
		if c := id[i]; c >= 'A' && c <= 'Z' || c == '%' || c >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

var (
	escape     = regexp.MustCompile(`%[0-9A-Fa-f]{2}`)
	unreserved = regexp.MustCompile(`^[A-Za-z0-9\-_.!~*'()]$`)
)

func unescape(address string) string {
	if !strings.Contains(address, "%") {
		return address
	}
	return escape.ReplaceAllStringFunc(address, func(escaped string) string {
		code, _ := strconv.ParseUint(escaped[1:], 16, 8) // the pattern admits only two digits
		if plain := string(rune(code)); unreserved.MatchString(plain) {
			return plain
		}
		return strings.ToUpper(escaped)
	})
}

func lowerHost(address string) string {
	start := strings.LastIndexByte(address, '@') + 1
	host := strings.ToLower(address[start:])
	if host == address[start:] {
		return address
	}
	return address[:start] + host
}

// Same reports whether two IDs name the same user, group or alias.
func Same(a, b string) bool {
	if a == b {
		return true
	}
	couldBe := strings.EqualFold(a, b) || strings.Contains(a, "%") || strings.Contains(b, "%")
	return couldBe && Key(a) == Key(b)
}

// Contains reports whether a list holds an ID, in any spelling.
func Contains(ids []string, id string) bool {
	return slices.Contains(ids, id) || slices.ContainsFunc(ids, func(other string) bool { return Same(other, id) })
}

// Set is some IDs, whatever their spelling. A nil Set is empty.
type Set map[string]struct{}

// SetOf returns the IDs of some lists as a set.
func SetOf(lists ...[]string) Set {
	set := Set{}
	for _, ids := range lists {
		for _, id := range ids {
			set.Add(id)
		}
	}
	return set
}

// Add puts an ID into the set, and reports whether it is new there.
func (s Set) Add(id string) bool {
	before := len(s)
	s[Key(id)] = struct{}{}
	return len(s) > before
}

// Has reports whether the set holds an ID.
func (s Set) Has(id string) bool {
	_, found := s[Key(id)]
	return found
}

// Domain returns the host of an ID in lower case, or "".
func Domain(id string) string {
	_, host, _ := strings.Cut(id, "@")
	return strings.ToLower(host[:strings.IndexAny(host+";", ";:?")])
}

// AnybodyOf returns an ID in a domain that no user has, to stand for all of them.
func AnybodyOf(domain string) string { return "sip:@" + domain }

// In yields what looks like an ID in XML or any other text.
func In(text string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for {
			colon := strings.IndexByte(text, ':')
			if colon < 0 {
				return
			}
			end := colon + 1
			if start := schemeStart(text[:colon]); start >= 0 {
				for end < len(text) && text[end] > ' ' && !strings.ContainsRune(`<>"/,`, rune(text[end])) {
					end++
				}
				if end > colon+1 && !yield(strings.TrimSuffix(text[start:end], "'")) {
					return
				}
			}
			text = text[end:]
		}
	}
}

// schemeStart returns where the scheme of an ID starts, if a text ends with one, and otherwise -1.
func schemeStart(text string) int {
	for _, scheme := range []string{"sip", "sips", "tel"} {
		if start := len(text) - len(scheme); start >= 0 && strings.EqualFold(text[start:], scheme) {
			return start
		}
	}
	return -1
}
