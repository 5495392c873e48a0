package model

import (
	"strings"

	"mcadmin/internal/sipid"
)

// Namespace is an XML namespace name.
type Namespace string

const (
	nsProfile   Namespace = "urn:3gpp:mcptt:user-profile:1.0"
	nsService   Namespace = "urn:3gpp:ns:mcpttServiceConfig:1.0"
	nsGroup     Namespace = "urn:oma:xml:poc:list-service"
	nsGroupInfo Namespace = "urn:3gpp:ns:mcpttGroupInfo:1.0"
	nsUEInit    Namespace = "urn:3gpp:mcptt:mcpttUEinitConfig:1.0"
	nsPolicy    Namespace = "urn:ietf:params:xml:ns:common-policy"
	nsOMAPolicy Namespace = "urn:oma:xml:xdm:common-policy"
	nsLists     Namespace = "urn:ietf:params:xml:ns:resource-lists"
	nsOMA       Namespace = "urn:oma:xml:xdm:extensions"
	nsXML       Namespace = "http://www.w3.org/XML/1998/namespace"
	nsExtension Namespace = "urn:mcadmin:ext:1.0"
)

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
	Container  Type = "container"
	Shape      Type = "shape"    // a container that is a polygon or an arc
	Services   Type = "services" // the container that says which services a group serves
	Bool       Type = "boolean"
	Permission Type = "permission" // a boolean among the actions of a rule
	Flag       Type = "flag"       // an empty element whose presence means true
	Int        Type = "integer"
	Duration   Type = "duration"
	Text       Type = "text"
	Token      Type = "token" // text whose white space is collapsed
	URI        Type = "uri"
	Hex        Type = "hex"
	Enum       Type = "choice"
	Language   Type = "language"
	DateTime   Type = "datetime"
	XMLName    Type = "name"    // xs:ID
	Unknown    Type = "unknown" // content that no table describes
)

// Content says how a container's children may be arranged.
type Content int

// The arrangements of children.
const (
	Sequence Content = iota // in the table's order
	AnyOrder
	OneOf     // at most one child element
	Repeating // all of them in the table's order, once or more
)

// Unbounded is the Max of a list without a limit.
const Unbounded = -1

// Users says who acts on a value.
type Users int

// Those who act on a value.
const (
	Device Users = 1 << iota
	Server
)

// Target says what an ID names.
type Target string

// The things that IDs name.
const (
	TargetUser  Target = "user"
	TargetGroup Target = "group"
	TargetAlias Target = "alias" // a functional alias
)

// Service is one of the services that a group can serve.
type Service string

// The services.
const (
	MCPTT   Service = "MCPTT"
	MCVideo Service = "MCVideo"
	MCData  Service = "MCData"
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

// Row describes one element or attribute. The rows of a table must not be changed.
type Row struct {
	Name      string
	NS        Namespace // an element inherits its parent's
	Attribute bool
	Type      Type

	Min, Max int  // occurrences; a Max of 0 means 1, and any other but 1 makes a list
	Needed   bool // the prose demands it, though the schema does not
	// Key is what identifies an item of a list: a child's name, "@name", or "." for its own text.
	// Items of a list without one go by position.
	Key      string
	Content  Content
	Children []*Row // attributes, then elements in the schema's order
	Last     bool   // written after any foreign elements
	Lenient  bool   // also read in the namespace of the document's root
	Also     []Place
	Form     Release // set where releases differ: the one that writes the element in this way

	Range       *Range // of an Int, or of a Hex that holds a number
	Octets      int    // of a Hex
	Choices     []Choice
	Suggestions []string // usual values of a free text
	Unit        string
	Refers      Target
	Default     string // the value in force while the element is absent
	Initial     string // written when a required element is created; for a list, its first item's key

	Label   string
	Help    string
	Clause  string // inherited
	Since   Release
	UsedBy  Users    // inherited
	Section *Section // inherited
	Heading string   // inherited within a section
	Rank    int      // moves a row up (negative) or down under its heading
	Service Service  // inherited; shown only in groups that serve it

	Quiet     bool // a container whose label is left out of forms and of its children's labels
	Technical bool // shown only on request: index attributes, language tags
	Identity  bool // part of the document's address, so forms only show it
	ReadOnly  bool // the server's to write; inherited
	Secret    bool // masked on screen and in reports

	formerLabel   string // what an earlier release called it
	needsParent   bool   // its default holds only while its parent is there
	isConditional bool   // a rule or criterion: it goes when one of its selectors loses its last item
	isSelector    bool   // a container whose items say for whom a conditional holds
	whenEmpty     *opening
	keyedByID     bool

	schema       schemaRules
	parent       *Row
	order        int
	leadsToAreas bool
	byName       map[string][]*Row
	home         *Row   // for a copy made for a Place: the row that it stands for
	places       []*Row // the copies made for Also
}

// schemaRules is what a schema says beyond what forms need. Where the prose is
// stricter than the schema, it tells a schema error from the breach of a named rule.
type schemaRules struct {
	own        Namespace // of the children that the type declares, where that is not the element's
	closed     bool      // admits no foreign elements
	nonEmpty   bool      // needs a child element
	needsItem  bool      // the prose wants a child element
	repeats    bool      // may repeat, though once is meant
	attributes attributePolicy
	limits     *Range   // wider than the row's
	values     []string // of a choice; nil admits any text
	digits     int      // of a decimal number
}

// attributePolicy says which undeclared attributes an element admits.
type attributePolicy int

const (
	noAttributes attributePolicy = iota
	foreignAttributes
	anyAttributes
)

// IsList reports whether the element repeats.
func (r *Row) IsList() bool { return r.Max != 0 && r.Max != 1 }

// IsContainer reports whether the element holds other elements rather than a value.
func (r *Row) IsContainer() bool { return r.Type == Container || r.Type == Shape || r.Type == Services }

// IsBool reports whether the value is true or false.
func (r *Row) IsBool() bool { return r.Type == Bool || r.Type == Permission || r.Type == Flag }

// IsExtension reports whether the element is mcadmin's own, which a server may ignore.
func (r *Row) IsExtension() bool { return r.NS == nsExtension }

// IsAlternative reports whether the row only marks another place for a row described elsewhere.
func (r *Row) IsAlternative() bool { return r.home != nil }

// IsCalled reports whether a text is the row's label, or was in an earlier release, whatever its case.
func (r *Row) IsCalled(text string) bool {
	return text != "" && (strings.EqualFold(text, r.Label) || strings.EqualFold(text, r.formerLabel))
}

// foldKey returns what all spellings of an item's key share.
func (r *Row) foldKey(key string) string {
	if r.keyedByID {
		return sipid.Key(key)
	}
	return key
}

func (r *Row) sameKey(a, b string) bool { return a == b || r.keyedByID && sipid.Same(a, b) }

// Parent returns the enclosing row, or nil for the root.
func (r *Row) Parent() *Row { return r.parent }

// step is the row's name as a field path writes it.
func (r *Row) step() string {
	if r.Attribute {
		return "@" + r.Name
	}
	return r.Name
}

// child returns the first child that a path step names, or nil.
func (r *Row) child(step string) *Row {
	if rows := r.byName[step]; rows != nil {
		return rows[0]
	}
	return nil
}
