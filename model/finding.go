package model

import "mcadmin/internal/kinds/schema"

// Severity says how much a finding matters.
type Severity string

// The severities.
const (
	// Error breaks the schema, or a rule for which a server answers 409.
	Error Severity = "error"
	// Warning breaks a "shall" of the prose alone, or disagrees with another document.
	Warning Severity = "warning"
)

// Rule names the check that made a finding.
type Rule string

// RuleSchema marks what the XML schemas themselves refuse.
const RuleSchema Rule = schema.RuleSchema

// Finding is one problem in a document.
type Finding struct {
	Severity Severity
	Rule     Rule
	Document Ref
	Field    Field // zero for the document as a whole
	Line     int
	Message  string // a sentence in the form's words
	Phrase   string // what a server's xcap-error says, where the standard gives a phrase
	Fix      Edit   // nil unless the repair is certain
}
