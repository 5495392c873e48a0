package model

import (
	"math/big"
	"regexp"
	"strings"
)

var schemaDuration = regexp.MustCompile(`^P(?:0+Y)?(?:0+M)?(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:(\d+\.?\d*|\.\d+)S)?)?$`)

// durationUnits are in the order of schemaDuration's groups.
var durationUnits = []struct {
	name    string
	seconds int64
}{{"d", 86400}, {"h", 3600}, {"min", 60}, {"s", 1}}

// maxDurationText bounds the arithmetic; no real duration comes near it.
const maxDurationText = 64

// schemaSeconds reads an xs:duration. Negative ones, and those in months or years, have no length in seconds.
func schemaSeconds(text string) (*big.Rat, bool) {
	m := schemaDuration.FindStringSubmatch(text)
	if m == nil || text == "P" || strings.HasSuffix(text, "T") || len(text) > maxDurationText {
		return nil, false
	}
	total := new(big.Rat)
	for i, unit := range durationUnits {
		addSeconds(total, m[i+1], big.NewRat(unit.seconds, 1))
	}
	return total, true
}

func addSeconds(total *big.Rat, number string, unit *big.Rat) {
	if n, ok := new(big.Rat).SetString(number); ok {
		total.Add(total, n.Mul(n, unit))
	}
}

func decimal(n *big.Rat) string {
	digits, _ := n.FloatPrec()
	return n.FloatString(digits)
}

func formatSeconds(seconds *big.Rat) string { return "PT" + decimal(seconds) + "S" }

var (
	typedDurationPart = regexp.MustCompile(`^(\d+(?:\.\d+)?|\.\d+)\s*([a-z]*)\s*`)
	// A comma before three digits could group thousands, so it is no decimal comma.
	decimalComma = regexp.MustCompile(`,(\d{1,2})(\D|$)`)
)

func typedUnit(name string) *big.Rat {
	switch name {
	case "ms", "msec", "millisecond", "milliseconds":
		return big.NewRat(1, 1000)
	case "s", "sec", "secs", "second", "seconds":
		return big.NewRat(1, 1)
	case "m", "min", "mins", "minute", "minutes":
		return big.NewRat(60, 1)
	case "h", "hr", "hour", "hours":
		return big.NewRat(3600, 1)
	case "d", "day", "days":
		return big.NewRat(86400, 1)
	}
	return nil
}

// parseDuration reads 30 s, 1m30s, a bare number of seconds, or an xs:duration.
func parseDuration(text string) (value, reason string) {
	const hint = "Use a length of time such as 30 s, 1m30s or 500 ms"
	total, ok := schemaSeconds(strings.ToUpper(text))
	if !ok {
		if text == "" || len(text) > maxDurationText {
			return "", hint
		}
		total = new(big.Rat)
		whole := decimalComma.ReplaceAllString(strings.ToLower(text), ".$1$2")
		for rest := whole; rest != ""; {
			m := typedDurationPart.FindStringSubmatch(rest)
			if m != nil && m[2] == "" && m[0] == whole {
				m[2] = "s"
			}
			if m == nil || typedUnit(m[2]) == nil {
				return "", hint
			}
			addSeconds(total, m[1], typedUnit(m[2]))
			rest = rest[len(m[0]):]
		}
	}
	if digits, _ := total.FloatPrec(); digits > 9 || total.Cmp(big.NewRat(1<<32, 1)) > 0 {
		return "", hint
	}
	return formatSeconds(total), ""
}

func displayDuration(text string) string {
	rest, ok := schemaSeconds(text)
	if !ok {
		return text
	}
	var parts []string
	for _, unit := range durationUnits[:len(durationUnits)-1] {
		size := big.NewInt(unit.seconds)
		count := new(big.Int).Quo(rest.Num(), new(big.Int).Mul(rest.Denom(), size))
		if count.Sign() > 0 {
			parts = append(parts, count.String()+" "+unit.name)
			rest.Sub(rest, new(big.Rat).SetInt(count.Mul(count, size)))
		}
	}
	if rest.Sign() > 0 || parts == nil {
		parts = append(parts, decimal(rest)+" s")
	}
	return strings.Join(parts, " ")
}
