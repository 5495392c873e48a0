package model

import (
	"regexp"
	"strings"
)

var (
	uriScheme = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9+.-]*:.`)
	// An optional authority, in which alone brackets may stand, then a path and one fragment.
	uriSyntax = regexp.MustCompile(`^(?:[A-Za-z][A-Za-z0-9+.-]*:)?(?://(?:[^/?#@\[\]]*@)?(?:\[[0-9A-Fa-f:.]+\]|[^/?#@:\[\]]*)(?::\d+)?(?:[/?][^#\[\]]*)?|/?(?:[^/#\[\]][^#\[\]]*)?)(?:#[^#\[\]]*)?$`)
	badEscape = regexp.MustCompile(`%(?:$|.$|[^0-9A-Fa-f]|.[^0-9A-Fa-f])`)
)

// hasURISyntax checks the escapes, the authority and the fragment. Most IDs have none of them.
func hasURISyntax(text string) bool {
	if !strings.ContainsAny(text, "%/#[]") {
		return true
	}
	return !badEscape.MatchString(text) && uriSyntax.MatchString(text)
}

// hasScheme reports whether a text starts with a scheme, and goes on after it.
func hasScheme(text string) bool {
	if rest, isSIP := strings.CutPrefix(text, "sip:"); isSIP {
		return rest != ""
	}
	return uriScheme.MatchString(text)
}

// isURIReference applies xs:anyURI, which lets through what escaping could mend.
func isURIReference(text string) bool {
	text = strings.Map(func(r rune) rune {
		if r <= ' ' || r >= 0x7f || strings.ContainsRune("<>\"{}|\\^`'", r) {
			return '_'
		}
		return r
	}, text)
	head := text[:strings.IndexAny(text+"/", "/?#")]
	return hasURISyntax(text) && (!strings.Contains(head, ":") || hasScheme(head+"x"))
}
