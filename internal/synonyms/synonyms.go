// Package synonyms finds settings by the words that people in control rooms use for them.
package synonyms

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// meanings holds, for what people type, what labels say instead.
var meanings = map[string][]string{
	"talkgroup": {"group"}, "channel": {"group"}, "tg": {"group"},
	"panic": {"emergency"}, "duress": {"emergency"}, "sos": {"emergency"}, "mayday": {"emergency"}, "distress": {"emergency"},
	"alarm": {"alert"}, "button": {"emergency", "alert"},
	"stun": {"enabled", "disable"}, "kill": {"enabled", "disable"}, "inhibit": {"enabled", "disable"},
	"suspend": {"enabled", "disable"}, "lost": {"enabled", "disable"}, "stolen": {"enabled", "disable"},
	"dmo": {"off-network"}, "direct": {"off-network"}, "simplex": {"off-network"}, "talkaround": {"off-network"},
	"individual": {"private"}, "one-to-one": {"private"}, "1:1": {"private"},
	"patch": {"regroup", "temporary"}, "dgna": {"regroup"},
	"scan": {"affiliat"}, "attach": {"affiliat"}, "monitor": {"listen", "affiliat"},
	"ambient": {"listen"}, "eavesdrop": {"listen"},
	"gps": {"location"}, "position": {"location"}, "avl": {"location"}, "tracking": {"location"},
	"geofence": {"area", "place"}, "fence": {"area", "place"}, "zone": {"area", "place"},
	"callsign": {"call sign", "alias"}, "nickname": {"call sign", "name"},
	"tot": {"longest transmission"}, "timeout": {"longest", "hang time", "wait", "lapses"}, "timer": {"longest", "time", "wait", "lapses"},
	"divert": {"forward"}, "redirect": {"forward"},
	"encryption": {"encrypt", "protect"}, "e2ee": {"encrypt", "protect"},
	"contact": {"can be called", "can call"}, "phonebook": {"can be called"},
	"agency": {"organisation", "owner"}, "organization": {"organisation"},
	"ptt": {"push-to-talk", "floor"}, "preempt": {"override", "priority"}, "pre-empt": {"override", "priority"},
	"adhoc": {"ad hoc"}, "sms": {"message"}, "radio": {"device"}, "handset": {"device", "radio"}, "terminal": {"device", "radio"},
}

// phrases are written as one word before the words are looked up.
var phrases = strings.NewReplacer("talk group", "talkgroup", "man down", "emergency", "man-down", "emergency", "direct mode", "dmo",
	"time out", "timeout", "time-out", "timeout", "phone book", "phonebook")

// Fold makes texts comparable whatever their case and accents.
func Fold(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFD.String(text))
}

// Matches reports whether a text holds each word of a query, or another word for it.
func Matches(known, query string) bool {
	known = Fold(known)
	holds := func(part string) bool { return strings.Contains(known, part) }
	for word := range strings.FieldsSeq(phrases.Replace(Fold(query))) {
		if !holds(word) && !slices.ContainsFunc(meanings[word], holds) && !slices.ContainsFunc(meanings[strings.TrimSuffix(word, "s")], holds) {
			return false
		}
	}
	return true
}
