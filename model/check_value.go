package model

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/beevik/etree"

	"mcadmin/internal/kinds/schema"
	"mcadmin/internal/xmlscan"
)

const nsInstance Namespace = "http://www.w3.org/2001/XMLSchema-instance"

// checkedAttributes are declared globally, so a schema checks them wherever a wildcard admits them.
var checkedAttributes = []*Row{
	{Name: "lang", NS: nsXML, Attribute: true, Type: Language},
	{Name: schema.MustUnderstand, NS: nsOMA, Attribute: true, Type: Bool},
}

func (c *checker) checkAttributes(f frame) {
	for i := range f.e.Attr {
		attr := &f.e.Attr[i]
		if _, declaration := declaredPrefix(attr); declaration {
			continue
		}
		if row := attrRowOf(f.row, f.e, attr); row != nil {
			c.checkValue(row, f.e, attr.Value)
		} else {
			c.checkUnknownAttribute(f, attr)
		}
	}
	for _, row := range f.row.Children {
		switch {
		case !row.Attribute:
			return // they come first
		case row.Min == 0 && !row.Needed || findAttr(f.e, row.NS, row.Name) != nil:
		case row.Min > 0:
			c.reportMissing(Error, RuleSchema, c.field().Child(row), f.e)
		default:
			c.reportMissing(Warning, schema.RuleShall, c.field().Child(row), f.e)
		}
	}
}

func (c *checker) checkUnknownAttribute(f frame, attr *etree.Attr) {
	ns, policy := attrNamespace(f.e, attr), f.row.grammar().Attributes
	if ns == nsInstance && attr.Key != "nil" {
		return
	}
	field := c.field().Child(unknownRow(attr.Key, ns, true))
	if policy == schema.NoAttributes || policy == schema.ForeignAttributes && (ns == "" || ns == f.row.ownNamespace()) {
		c.report(Error, RuleSchema, field, f.e, "The attribute %s is not allowed on %s.", name(field), name(*field.parent))
		return
	}
	for _, row := range checkedAttributes {
		if row.Name == attr.Key && row.NS == ns && !fitsSchema(row, collapse(attr.Value)) {
			c.report(Error, RuleSchema, field, f.e, "The attribute %s on %s cannot be %s.", name(field), name(*field.parent),
				quoted(row, attr.Value))
		}
	}
}

func (c *checker) checkLeaf(f frame) {
	for e := range childElements(f.e) {
		if ns := namespaceOf(e); f.row.grammar().Own == "" || ns == f.row.ownNamespace() || ns == "" {
			c.report(Error, RuleSchema, c.field(), e, "%s holds the element “%s”, where only a value belongs.", name(c.field()), e.Tag)
			return
		}
	}
	if f.row.Type == Flag {
		c.checkFlag(f)
	} else {
		c.checkValue(f.row, f.e, textOf(f.e))
	}
}

func (c *checker) checkFlag(f frame) {
	raw := textOf(f.e)
	if raw == "" || isBlank(raw) && f.row.grammar().Own != "" {
		return
	}
	field := c.field()
	if f.row.read(raw) == "false" {
		c.report(Error, RuleSchema, field, f.e,
			"%s holds the text %s. It is shown here as off, but to a standard server the element's mere presence means on.",
			name(field), quoted(f.row, collapse(raw))).Fix = Unset{field}
		return
	}
	c.report(Error, RuleSchema, field, f.e, "%s must be an empty element, since its presence alone means on.",
		name(field)).Fix = respell{field, ""}
}

// checkValue looks at the text of the element being visited, or of one of its attributes.
func (c *checker) checkValue(row *Row, e *etree.Element, raw string) {
	if row.Type == Text || row.Type == Token && row.grammar().Digits == 0 {
		return
	}
	text := collapse(raw)
	if row.Type == Enum {
		text = raw // the schema's strings keep their spaces
	}
	severity, rule := Error, RuleSchema
	switch {
	case !fitsSchema(row, text):
	case row.Type == Duration:
		c.checkDuration(row, e, text)
		return
	case fitsProse(row, text):
		return
	case row.Type == URI, row.Type == Enum && !c.constrained(), row.grammar().Advisory:
		severity, rule = Warning, schema.RuleValue
	default:
		rule = schema.RuleValue
	}
	f := c.field()
	if row.Attribute {
		f = f.Child(row)
	}
	mended, reason := row.parse(collapse(raw))
	if row.Type == Hex && row.Range != nil {
		mended, reason = "", "Use one octet, from "+strconv.FormatInt(row.Range.Min, 10)+" to "+strconv.FormatInt(row.Range.Max, 10)
	}
	if reason == "" {
		reason = "The standard writes that as " + quoted(row, mended)
	}
	finding := c.report(severity, rule, f, e, "%s cannot be %s. %s.", name(f), quoted(row, text), reason)
	switch {
	case mended != "" && row.Type != URI:
		finding.Fix = respell{f, mended}
	case text == "" && row.Min == 0:
		finding.Fix = Unset{f}
	}
	if c.constrained() && rule == schema.RuleValue && severity == Error {
		finding.Phrase = cmp.Or(row.grammar().Phrase, schema.PhraseSemantic)
	}
}

var (
	anyDuration    = regexp.MustCompile(`^-?P(\d+Y)?(\d+M)?(\d+D)?(T(\d+H)?(\d+M)?((\d+\.?\d*|\.\d+)S)?)?$`)
	clockDuration  = regexp.MustCompile(`^PT(\d+H\d+M)?(\d+\.?\d*|\.\d+)S$`)
	decimalNumber  = regexp.MustCompile(`^[+-]?(?:0*(\d*)(?:\.(\d*?)0*)?)$`)
	schemaDateTime = regexp.MustCompile(`^(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d)(\.\d+)?(Z|[+-](0\d|1[0-4]):[0-5]\d)?$`)
)

// fitsSchema reports whether a value is of the type that the schema declares.
func fitsSchema(row *Row, text string) bool {
	switch row.Type {
	case Bool, Permission:
		return text == "true" || text == "false" || text == "1" || text == "0" || text == "" && row.grammar().EmptyDefault
	case Int:
		limits := row.Range
		if row.grammar().Limits != nil {
			limits = (*Range)(row.grammar().Limits)
		}
		// The unsigned types take no sign.
		signed := text != "" && text[0] < '0' && limits.Max <= math.MaxUint32 && !row.grammar().Signed
		return row.grammar().AnyText || within(text, *limits) && !signed
	case Duration:
		return anyDuration.MatchString(text) && !strings.HasSuffix(text, "P") && !strings.HasSuffix(text, "T")
	case Hex:
		return len(text)%2 == 0 && strings.Trim(text, "0123456789abcdefABCDEF") == ""
	case Enum:
		return row.grammar().Values == nil || slices.Contains(row.grammar().Values, text)
	case Language:
		return len(text) == 2 && strings.Trim(text, "abcdefghijklmnopqrstuvwxyz") == "" || languageTag.MatchString(text)
	case XMLName:
		return xmlscan.IsName(text)
	case URI:
		return isPlainURI(text) || isURIReference(text)
	case DateTime:
		m := schemaDateTime.FindStringSubmatch(text)
		if m == nil {
			return false
		}
		_, err := time.Parse("2006-01-02T15:04:05", strings.Replace(m[1], "T24:00:00", "T00:00:00", 1))
		return err == nil
	case Token:
		m := decimalNumber.FindStringSubmatch(text)
		return m != nil && strings.ContainsAny(text, "0123456789") && len(m[1])+len(m[2]) <= row.grammar().Digits
	}
	return true
}

// fitsProse reports whether a value that fits the schema also is what the standard's text allows.
func fitsProse(row *Row, text string) bool {
	switch row.Type {
	case Int:
		return within(text, *row.Range)
	case Hex:
		n, _ := strconv.ParseInt(text, 16, 64)
		return (row.Octets == 0 || len(text) == 2*row.Octets) && (row.Range == nil || n >= row.Range.Min && n <= row.Range.Max)
	case Enum:
		return slices.ContainsFunc(row.Choices, func(c Choice) bool { return c.Value == text })
	case URI:
		return row.Refers == "" || text == "" || strings.IndexByte(text, ':') > 0 && strings.IndexByte(text, ' ') < 0
	}
	return true
}

func within(text string, limits Range) bool {
	n, err := strconv.ParseInt(text, 10, 64)
	if err != nil { // too large for us, but not for a type without a limit
		return n == math.MaxInt64 && limits.Max == math.MaxInt64 && strings.Trim(text[1:], "0123456789") == ""
	}
	return n >= limits.Min && n <= limits.Max
}

// isPlainURI accepts the usual IDs and addresses without the cost of the full syntax.
func isPlainURI(text string) bool {
	rest, ok := strings.CutPrefix(text, "sip:")
	if !ok {
		rest, ok = strings.CutPrefix(text, "https://")
	}
	at := false
	for i := range len(rest) {
		switch c := rest[i]; {
		case c >= 'a' && c <= 'z', c >= '-' && c <= '9', c >= 'A' && c <= 'Z':
		case c == '@' && !at:
			at = true
		default:
			return false
		}
	}
	return ok
}

func (c *checker) checkDuration(row *Row, e *etree.Element, text string) {
	if text[0] == '-' {
		finding := c.report(Error, schema.RuleValue, c.field(), e, "%s cannot be negative.", name(c.field()))
		if c.constrained() {
			finding.Phrase = schema.PhraseDurationValue
		}
		return
	}
	if !c.constrained() || clockDuration.MatchString(text) {
		return
	}
	finding := c.report(Warning, schema.RuleValue, c.field(), e, "%s is written as %s, and some servers accept only seconds.", name(c.field()),
		quoted(row, text))
	finding.Phrase = schema.PhraseDurationFormat
	if seconds, ok := schemaSeconds(text); ok {
		finding.Fix = respell{c.field(), formatSeconds(seconds)}
	}
}
