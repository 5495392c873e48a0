package model

import "mcadmin/internal/kinds/schema"

// Namespace is an XML namespace name.
type Namespace string

var (
	nsPolicy    = Namespace(schema.Policy.URI)
	nsOMAPolicy = Namespace(schema.OMAPolicy.URI)
	nsOMA       = Namespace(schema.OMAExtensions.URI)
	nsXML       = Namespace(schema.XML.URI)
	nsExtension = Namespace(schema.Extension.URI)
)

// Release is a 3GPP release.
type Release int

// The releases whose forms can be written.
const (
	Release18 = Release(schema.Release18)
	Release19 = Release(schema.Release19)
)

// Type says what a row holds.
type Type string

// The types of rows.
const (
	Container  = Type(schema.Container)
	Shape      = Type(schema.Shape)       // a container that is a polygon or an arc
	Services   = Type(schema.ServiceList) // the container that says which services a group serves
	Bool       = Type(schema.Bool)
	Permission = Type(schema.Permission) // a boolean among the actions of a rule
	Flag       = Type(schema.Flag)       // an empty element whose presence means true
	Int        = Type(schema.Int)
	Duration   = Type(schema.Duration)
	Text       = Type(schema.Text)
	Token      = Type(schema.Token) // text whose white space is collapsed
	URI        = Type(schema.URI)
	Hex        = Type(schema.Hex)
	Enum       = Type(schema.Enum)
	Language   = Type(schema.Language)
	DateTime   = Type(schema.DateTime)
	XMLName    = Type(schema.XMLName) // xs:ID
	Unknown    = Type(schema.Unknown) // content that no table describes
)

// Content says how a container's children may be arranged.
type Content int

// The arrangements of children.
const (
	Sequence  = Content(schema.Sequence) // in the table's order
	AnyOrder  = Content(schema.AnyOrder)
	OneOf     = Content(schema.OneOf)     // at most one child element
	Repeating = Content(schema.Repeating) // all of them in the table's order, once or more
)

// Unbounded is the Max of a list without a limit.
const Unbounded = schema.Unbounded

// Users says who acts on a value.
type Users int

// Those who act on a value.
const (
	Device = Users(schema.ByDevice)
	Server = Users(schema.ByServer)
)

// Target says what an ID names.
type Target string

// The things that IDs name.
const (
	TargetUser  = Target(schema.TargetUser)
	TargetGroup = Target(schema.TargetGroup)
	TargetAlias = Target(schema.TargetAlias) // a functional alias
)

// Service is one of the services that a group can serve.
type Service string

// The services.
const (
	MCPTT   = Service(schema.MCPTT)
	MCVideo = Service(schema.MCVideo)
	MCData  = Service(schema.MCData)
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
