package plaintext

import (
	"regexp"
	"strings"

	"golang.org/x/text/unicode/norm"
)

var digitRun = regexp.MustCompile(`\d{1,18}`)

// SortKey orders names as people do, with Engine 10 after Engine 9.
func SortKey(name string) string {
	return digitRun.ReplaceAllStringFunc(strings.ToLower(norm.NFD.String(name)), func(run string) string {
		run = strings.TrimLeft(run, "0")
		return "0" + string(rune('a'+len(run))) + run
	})
}
