package tables

import (
	"fmt"
	"strings"

	"mcadmin/internal/kinds/schema"
)

// service is what the rows that all services share need to know of one.
type service struct {
	name    schema.Service // as it is spelt in element names
	profile schema.Binding
}

var (
	voice = service{schema.MCPTT, schema.Binding{Prefix: "mcpttup", URI: "urn:3gpp:mcptt:user-profile:1.0"}}
	video = service{schema.MCVideo, schema.Binding{Prefix: "mcvideoup", URI: "urn:3gpp:ns:mcvideo:user-profile:1.0"}}
	data  = service{schema.MCData, schema.Binding{Prefix: "mcdataup", URI: "urn:3gpp:ns:mcdata:user-profile:1.0"}}
)

// spell puts the service's name into an element's, as in "%sUserID".
func (s service) spell(format string) string { return fmt.Sprintf(format, s.name) }

// lower is spell for the names that have the service in lower case.
func (s service) lower(format string) string {
	return fmt.Sprintf(format, strings.ToLower(string(s.name)))
}

// register adds a kind of TS 24.484, whose AUID and media type follow from the service and one word.
func (s service) register(document string, kind *schema.Kind) {
	kind.AUID = s.lower("org.3gpp.%s.") + document
	kind.MediaType = s.lower("application/vnd.3gpp.%s-") + document + "+xml"
	schema.Register(kind)
}

// warning is a problem that leaves a document valid.
func warning(rule schema.Rule, format string, args ...any) schema.Problem {
	return schema.Problem{Severity: schema.Warning, Rule: rule, Message: fmt.Sprintf(format, args...)}
}

// refusal is a problem for which a server answers 409, with a phrase where one is known.
func refusal(rule schema.Rule, phrase, format string, args ...any) schema.Problem {
	return schema.Problem{Severity: schema.Error, Rule: rule, Phrase: phrase, Message: fmt.Sprintf(format, args...)}
}
