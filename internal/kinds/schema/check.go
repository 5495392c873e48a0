package schema

import "mcadmin/internal/kinds/mark"

// Field is a place in the document that a kind's Check looks at. One that the table lacks is absent and empty.
type Field interface {
	// At follows the names of rows, such as "anyExt/Speed" or "@uri".
	At(path string) Field
	// Marked returns the first field below this one with a mark.
	Marked(m mark.Mark) Field
	// Items returns the items of a list.
	Items() []Field
	// Present reports whether the document holds the field.
	Present() bool
	// Text returns the value in force, in one spelling for each meaning.
	Text() string
	// Label returns what a sentence calls the field.
	Label() string
	// Quoted returns the value as a sentence shows it, with a secret masked.
	Quoted() string
	// Report notes a problem at the field.
	Report(problem Problem)
}

// Problem is what a check reports.
type Problem struct {
	Severity Severity
	Rule     Rule
	Message  string
	Phrase   string // what a server's xcap-error says
	Fix      *Fix   // nil unless the repair is certain
}

// Fix gives a field a value. Without one, it adds the field with its starting values.
type Fix struct {
	Field Field
	Value string
}

// The rules that findings name. They have no type, so that they are rules of package model too.
const (
	RuleSchema           = "schema"    // the XML schemas themselves refuse it
	RuleValue            = "value"     // the prose narrows what the schema allows
	RuleShall            = "shall"     // the prose demands an element or attribute
	RuleRepeated         = "repeated"  // once is meant, though the schema allows more
	RuleMisplaced        = "misplaced" // a known element in the wrong parent or namespace
	RuleMisspelt         = "misspelt"
	RuleRelease          = "release"
	RuleExtension        = "extension"
	RuleAddress          = "address"
	RuleTarget           = "target"
	RuleArea             = "area"
	RuleRules            = "rules"
	RuleGroup            = "group"
	RuleReachesStrangers = "rule-reaches-strangers"
	RuleNamesNonMember   = "rule-names-non-member"
	RuleDevice           = "device"
	RuleNotChecked       = "not-checked" // the kind has no table
	RuleService          = "service"
)

// The phrases that TS 24.484 clause 8.4.2.6 gives a server's constraint failures.
const (
	PhraseMissing        = "mandatory element is missing"
	PhraseSemantic       = "semantic error"
	PhraseDomain         = "syntactically incorrect domain name"
	PhraseRange          = "element value out of range"
	PhraseDurationFormat = "invalid format for duration"
	PhraseDurationValue  = "invalid value for duration"
	PhraseDuplicate      = "duplicate attribute or element received"
)
