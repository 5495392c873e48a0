// Package sipid compares the IDs of users, groups and aliases as RFC 3261 clause 19.1.4 compares SIP URIs.
package sipid

import "strings"

// Key returns the one spelling that all spellings of an ID share. It is for comparing, never for showing or writing.
// The user part keeps its case; the scheme, host and parameters lose theirs.
func Key(id string) string {
	scheme, rest, found := strings.Cut(id, ":")
	if !found {
		return id
	}
	lowerScheme := strings.ToLower(scheme)
	lowerRest := rest
	if lowerScheme == "sip" || lowerScheme == "sips" {
		lowerRest = lowerHost(rest)
	}
	if lowerScheme == scheme && lowerRest == rest {
		return id
	}
	return lowerScheme + ":" + lowerRest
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
func Same(a, b string) bool { return a == b || Key(a) == Key(b) }
