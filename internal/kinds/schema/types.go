package schema

// Package model exports a twin of each type in this file, and documents it. Its promise to programs forbids an alias of an internal type.

// Namespace is an XML namespace name.
type Namespace string

// Release is a 3GPP release.
type Release int

// The releases whose forms can be written.
const (
	Release18 Release = 18
	Release19 Release = 19
)

// Type says what a row holds.
type Type string

// The types of rows.
const (
	Container   Type = "container"
	Shape       Type = "shape"
	ServiceList Type = "services"
	Bool        Type = "boolean"
	Permission  Type = "permission"
	Flag        Type = "flag"
	Int         Type = "integer"
	Duration    Type = "duration"
	Text        Type = "text"
	Token       Type = "token"
	URI         Type = "uri"
	Hex         Type = "hex"
	Enum        Type = "choice"
	Language    Type = "language"
	DateTime    Type = "datetime"
	XMLName     Type = "name"
	Unknown     Type = "unknown"
)

// Content says how a container's children may be arranged.
type Content int

// The arrangements of children.
const (
	Sequence Content = iota
	AnyOrder
	OneOf
	Repeating
)

// Unbounded is the Max of a list without a limit.
const Unbounded = -1

// Users says who acts on a value.
type Users int

// Those who act on a value.
const (
	ByDevice Users = 1 << iota
	ByServer
)

// Target says what an ID names.
type Target string

// The things that IDs name.
const (
	TargetUser  Target = "user"
	TargetGroup Target = "group"
	TargetAlias Target = "alias"
)

// Range is an inclusive range of whole numbers.
type Range struct{ Min, Max int64 }

// Choice is one value of an enumeration.
type Choice struct{ Value, Label string }

// Section is one page of a form.
type Section struct {
	Title    string
	Help     string
	Headings []string // the order in which its rows' headings appear
}

// Place is another spot where a row's element is read and edited when it stands there.
type Place struct {
	// Path leads from the row's parent to the element, through rows of the table: "../anyExt/Name".
	Path string
	// Form is the release that writes the element there. Zero marks a mistake that is only tolerated.
	Form Release
}

// Severity says how much a finding matters.
type Severity string

// The severities.
const (
	Error   Severity = "error"
	Warning Severity = "warning"
)

// Rule names the check that made a finding.
type Rule string
