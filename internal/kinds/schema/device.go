package schema

import (
	"regexp"
	"strings"
	"unicode"
)

// IsInstanceID reports whether the name in a device document's address is one device's instance ID, and not a master's name.
func IsInstanceID(name string) bool { return strings.HasPrefix(strings.ToLower(name), "urn:") }

// Slug writes a master's title as a name for its address: letters and digits in lower case, joined by hyphens.
func Slug(title string) string {
	apart := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }
	return strings.Join(strings.FieldsFunc(strings.ToLower(title), apart), "-")
}

var (
	imeiDigits     = regexp.MustCompile(`^\d{14,16}$`) // without the check digit, with it, or with a software version
	imeiSeparators = strings.NewReplacer(" ", "", "\u00a0", "", "-", "", "/", "", ".", "")
)

// IMEIDigits returns the digits of an IMEI as it is printed on a device, and reports whether the text is one.
func IMEIDigits(text string) (string, bool) {
	digits := imeiSeparators.Replace(text)
	return digits, imeiDigits.MatchString(digits)
}

// InstanceID returns the instance ID for an IMEI's digits. RFC 7254 has a spare digit of 0 in place of the check digit.
func InstanceID(digits string) string {
	return "urn:gsma:imei:" + digits[:8] + "-" + digits[8:14] + "-0"
}
