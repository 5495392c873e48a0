package reports

import (
	"cmp"
	_ "embed"
	"html/template"
	"slices"
	"strconv"
	"strings"
	"time"

	"mcadmin/internal/fleet/review"
)

//go:embed page.html
var pageText string

var page = template.Must(template.New("page").Funcs(template.FuncMap{
	"join":   func(texts []string) string { return strings.Join(texts, ", ") },
	"minute": func(t time.Time) string { return t.Local().Format(minuteLayout) },
	"day":    func(t time.Time) string { return t.Local().Format(time.DateOnly) },
	"ranks":  ranksOf,
	"signed": signedMembers,
}).Parse(pageText))

// rank is the members of a group of whom the same is to be said, so that it is said once.
type rank struct {
	Heading   string
	StandsOut bool
	Members   []review.Member
}

func ranksOf(members []review.Member) (ranks []rank) {
	for _, m := range members {
		parts := append(m.Concerns(), m.ParticipantType)
		if m.Priority != "" {
			parts = append(parts, "priority "+m.Priority)
		}
		parts = slices.DeleteFunc(append(parts, m.Exceptions()), func(part string) bool { return part == "" })
		heading := cmp.Or(strings.Join(parts, " · "), "No type or priority")
		at := slices.IndexFunc(ranks, func(r rank) bool { return r.Heading == heading })
		if at < 0 {
			at = len(ranks)
			ranks = append(ranks, rank{Heading: heading, StandsOut: m.Concerns() != nil})
		}
		ranks[at].Members = append(ranks[at].Members, m)
	}
	return ranks
}

func signedMembers(signOff review.Logged) string {
	if n, known := signOff.Members(); known {
		return strconv.Itoa(n)
	}
	return ""
}
