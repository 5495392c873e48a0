package synonyms

import "testing"

func TestEveryWordMustMatchByItselfOrByAnother(t *testing.T) {
	for _, c := range []struct {
		known, query string
		want         bool
	}{
		{"Groups", "talkgroup", true},
		{"Groups", "Talk Groups", true},
		{"Send emergency alerts", "panic button", true},
		{"Ünal", "unal", true},
		{"Off-network groups", "DMO talkgroups", true},
		{"Make private calls", "panic", false},
		{"Groups", "panic talkgroup", false},
	} {
		if got := Matches(c.known, c.query); got != c.want {
			t.Errorf("%q in %q: %v", c.query, c.known, got)
		}
	}
}
