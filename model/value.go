package model

import (
	"cmp"
	"encoding/hex"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"time"
	"unicode"

	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/kinds/schema"
	"mcadmin/internal/xmlscan"
)

// ValueError reports a value that does not fit its field.
type ValueError struct {
	Label  string
	Value  string
	Reason string // a sentence without its full stop that says what fits
}

func (e *ValueError) Error() string {
	return fmt.Sprintf("%s: %q does not fit. %s.", e.Label, e.Value, e.Reason)
}

// Mask stands in for a secret on screen and in reports.
const Mask = "••••••"

// read brings a document's text to the one spelling of its meaning.
func (r *Row) read(raw string) string {
	switch r.Type {
	case Text, Unknown:
		return strings.Trim(raw, xmlSpace)
	case URI:
		return uriText(raw)
	}
	text := collapse(raw)
	switch r.Type {
	case Flag:
		// Presence alone means true, but nobody who wrote "false" inside meant that.
		return strconv.FormatBool(!strings.EqualFold(text, "false") && text != "0")
	case Bool, Permission:
		switch text {
		case "1":
			return "true"
		case "0":
			return "false"
		case "":
			return cmp.Or(r.Default, "false")
		}
	case Int:
		if len(text) > 1 && text[0] < '1' {
			if n, ok := new(big.Int).SetString(text, 10); ok {
				return n.String()
			}
		}
	case Duration:
		if seconds, ok := schemaSeconds(text); ok {
			return formatSeconds(seconds)
		}
	case Hex:
		return strings.ToUpper(text)
	}
	return text
}

// Display returns a value as a person reads it: Yes, 1 min 30 s, a choice's label, or the mask of a secret.
func (r *Row) Display(text string) string {
	switch {
	case text == "":
		return ""
	case r.Secret:
		return Mask
	case r.IsBool() && text == "true":
		return "Yes"
	case r.IsBool() && text == "false":
		return "No"
	case r.Type == Duration:
		return displayDuration(text)
	case r.Type == Hex && r.Range != nil:
		if n, err := strconv.ParseUint(text, 16, 32); err == nil {
			return strconv.FormatUint(n, 10)
		}
	}
	for _, choice := range r.Choices {
		if choice.Value == text {
			return cmp.Or(choice.Label, text)
		}
	}
	return text
}

// Parse reads a value as a person types it, and returns it as the document writes it.
// The error is a *ValueError.
func (r *Row) Parse(typed string) (string, error) {
	text, reason := r.parse(strings.TrimSpace(typed))
	if at, _ := xmlscan.BadChar(typed); at >= 0 {
		reason = "Control characters cannot be stored"
	}
	if reason != "" {
		if r.Secret {
			typed = Mask
		}
		return "", &ValueError{Label: cmp.Or(r.Label, r.Name), Value: typed, Reason: reason}
	}
	return text, nil
}

var languageTag = regexp.MustCompile(`^[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*$`)

func (r *Row) parse(text string) (value, reason string) {
	switch r.Type {
	case Container, Shape, Services:
		return "", "This holds other fields, not a value"
	case Bool, Permission, Flag:
		return parseBool(text)
	case Int:
		return r.parseInt(text)
	case Duration:
		return parseDuration(text)
	case URI:
		return r.parseURI(text)
	case Hex:
		return r.parseHex(text)
	case Enum:
		return r.parseChoice(text)
	case DateTime:
		return parseDateTime(text)
	case Token:
		if digits := r.grammar().Digits; digits > 0 && (text == "" || len(text) > digits || strings.Trim(text, "0123456789") != "") {
			return "", fmt.Sprintf("Use up to %d digits", digits)
		}
		return collapse(text), ""
	case Language:
		if !languageTag.MatchString(text) {
			return "", "Use a language tag such as en or de-AT"
		}
	case XMLName:
		if !xmlscan.IsName(text) {
			return "", "Use one word that starts with a letter, such as dispatchers"
		}
	}
	return text, ""
}

func parseBool(text string) (value, reason string) {
	switch strings.ToLower(text) {
	case "true", "1", "yes", "y", "on", "x":
		return "true", ""
	case "false", "0", "no", "n", "off":
		return "false", ""
	}
	return "", "Use true or false"
}

func (r *Row) parseInt(text string) (value, reason string) {
	limits := Range{Max: math.MaxInt64}
	if r.Range != nil {
		limits = *r.Range
	}
	n, err := strconv.ParseInt(strings.TrimSpace(strings.TrimSuffix(text, r.Unit)), 10, 64)
	switch {
	case err == nil && n >= limits.Min && n <= limits.Max:
		return strconv.FormatInt(n, 10), ""
	case limits.Max == math.MaxInt64:
		return "", fmt.Sprintf("Use a whole number of %d or more", limits.Min)
	}
	return "", fmt.Sprintf("Use a whole number from %d to %d", limits.Min, limits.Max)
}

// parseHex takes a decimal number for a row with a range, unless it is written with a leading zero.
func (r *Row) parseHex(text string) (value, reason string) {
	if r.Range != nil {
		if n, err := strconv.ParseInt(text, 16, 64); err == nil && strings.HasPrefix(text, "0") {
			text = strconv.FormatInt(n, 10)
		}
		text, reason = r.parseInt(text)
		if reason != "" {
			return "", reason
		}
		n, _ := strconv.ParseInt(text, 10, 64)
		return fmt.Sprintf("%0*X", 2*max(r.Octets, 1), n), ""
	}
	digits := strings.NewReplacer(" ", "", ":", "", "-", "").Replace(strings.TrimPrefix(strings.ToUpper(text), "0X"))
	octets, err := hex.DecodeString(digits)
	switch {
	case r.Octets > 0 && (err != nil || len(octets) != r.Octets):
		return "", fmt.Sprintf("Use %d hexadecimal digits (0 to 9, A to F)", 2*r.Octets)
	case err != nil:
		return "", "Use pairs of hexadecimal digits (0 to 9, A to F)"
	}
	return digits, ""
}

func (r *Row) parseChoice(text string) (value, reason string) {
	values := make([]string, len(r.Choices))
	for i, choice := range r.Choices {
		if strings.EqualFold(text, choice.Value) || text != "" && strings.EqualFold(text, choice.Label) {
			return choice.Value, ""
		}
		values[i] = choice.Value
	}
	return "", "Use one of " + strings.Join(values, ", ")
}

func (r *Row) parseURI(text string) (value, reason string) {
	if digits, isIMEI := schema.IMEIDigits(text); isIMEI && r.is(mark.DeviceInstances) {
		return schema.InstanceID(digits), ""
	}
	head, _, _ := strings.Cut(text, "/")
	switch {
	case text == "":
		return "", ""
	case strings.ContainsFunc(text, unicode.IsSpace):
		return "", "An address cannot hold spaces"
	case r.Refers != "" && !hasScheme(text):
		return "", "Write the ID with its scheme, such as sip:name@example.org"
	case strings.ContainsAny(text, "<>\"{}|\\^`") || !hasURISyntax(text),
		strings.Contains(head, ":") && !hasScheme(text):
		return "", "This is not a valid address (URI)"
	}
	return text, ""
}

// ParseID checks the ID of a user, group or functional alias as a person types it. The error is a *ValueError.
func ParseID(typed string) (string, error) {
	id, err := (&Row{Label: "ID", Type: URI, Refers: TargetUser}).Parse(typed)
	if err == nil && id == "" {
		err = &ValueError{Label: "ID", Value: typed, Reason: "Type an ID such as sip:name@example.org"}
	}
	return id, err
}

func parseDateTime(text string) (value, reason string) {
	for _, layout := range []string{time.RFC3339Nano, "2006-01-02T15:04:05", "2006-01-02 15:04:05", "2006-01-02 15:04", time.DateOnly} {
		if t, err := time.Parse(layout, text); err == nil && t.Year() > 0 {
			return t.Format(time.RFC3339Nano), ""
		}
	}
	return "", "Use a date and a time in UTC, such as 2030-06-01 08:00"
}

// A semicolon also starts a URI's parameter, so it separates only before another ID.
var idBreaks = strings.NewReplacer(";sip:", " sip:", ";sips:", " sips:", ";tel:", " tel:")

// SplitIDs cuts pasted text into IDs, wherever there is space, a comma or a semicolon between them. It does not check them.
func SplitIDs(text string) (ids []string) {
	for id := range strings.FieldsFuncSeq(idBreaks.Replace(text), func(r rune) bool { return unicode.IsSpace(r) || r == ',' }) {
		id = strings.Trim(id, `;"'<>`+"\ufeff\u200b")
		if id != "" {
			ids = append(ids, id)
		}
	}
	return ids
}
