package geofence

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// maybeThousands matches what is a thousand times more in one country than in another.
var maybeThousands = regexp.MustCompile(`^[1-9]\d{0,2}[.,]\d{3}$`)

// parseIn reads a number that may be followed by its unit. Metres may also be given as kilometres.
func parseIn(unit, text string, least, most float64) (float64, error) {
	digits := strings.ToLower(strings.TrimSpace(text))
	factor := 1.0
	if kilometres, found := strings.CutSuffix(digits, "km"); found && unit == "m" {
		digits = kilometres
		factor = 1000
	}
	digits = strings.TrimSpace(strings.TrimSuffix(digits, unit))
	n, err := strconv.ParseFloat(strings.Replace(digits, ",", ".", 1), 64)
	n *= factor
	if err != nil || n < least || n > most || math.IsNaN(n) || maybeThousands.MatchString(digits) {
		return 0, fmt.Errorf("%q does not fit: use a number from %.0f to %.0f, without marks for thousands", text, least, most)
	}
	return n, nil
}

func parseMetres(text string, least, most float64) (float64, error) {
	return parseIn("m", text, least, most)
}
