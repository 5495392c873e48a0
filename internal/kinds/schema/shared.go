package schema

// The structures that belong to no one kind, and on which the engine acts itself. Tables and engine both spell them from here.

// The namespaces that any document may use.
var (
	Policy        = Binding{"cp", "urn:ietf:params:xml:ns:common-policy"}
	OMAPolicy     = Binding{"ocp", "urn:oma:xml:xdm:common-policy"}
	OMAExtensions = Binding{"oxe", "urn:oma:xml:xdm:extensions"}
	XML           = Binding{"xml", "http://www.w3.org/XML/1998/namespace"}
	Extension     = Binding{"mcadmin", "urn:mcadmin:ext:1.0"}
)

// The conventions of 3GPP's and OMA's schemas.
const (
	AnyExt         = "anyExt" // holds what later releases add
	IndexAttribute = "index"  // tells siblings apart
	Entry          = "entry"
	EntryID        = "uri-entry"
	MustUnderstand = "must-understand"
)

// The elements and attributes of RFC 4745's rules, with OMA's additions.
const (
	Conditions       = "conditions"
	Actions          = "actions"
	Identity         = "identity"
	One              = "one"
	Many             = "many"
	Except           = "except"
	IDAttribute      = "id"
	DomainAttribute  = "domain"
	Validity         = "validity"
	From             = "from"
	Until            = "until"
	OtherIdentity    = "other-identity"
	IsListMember     = "is-list-member"
	ExternalList     = "external-list"
	AnonymousRequest = "anonymous-request"
)

// The elements of TS 23.032's shapes, and the limits that go with them.
const (
	Polygon       = "PolygonArea"
	Corner        = "Corner"
	Arc           = "EllipsoidArcArea"
	Centre        = "Center"
	Radius        = "Radius"
	OffsetAngle   = "OffsetAngle"
	IncludedAngle = "IncludedAngle"
	Longitude     = "Longitude"
	Latitude      = "Latitude"
	Speed         = "Speed"
	Heading       = "Heading"
	Minimum       = "Minimum" // before Speed or Heading
	Maximum       = "Maximum"

	// MaxCoordinate is the highest coded longitude or latitude.
	MaxCoordinate = 1<<24 - 1
)

// The ways in which an emergency target is chosen.
const (
	SelectedGroup = "UseCurrentlySelectedGroup"
	FixedGroup    = "DedicatedGroup"
	ChosenUser    = "LocallyDetermined"
	FixedUser     = "UsePreConfigured"
)

// IsFixedTarget reports whether a way of choosing always takes the target that the profile names.
func IsFixedTarget(choice string) bool { return choice == FixedGroup || choice == FixedUser }

// EnablerPrefix comes before a service's name, in lower case, in the identifier by which a group serves it.
const EnablerPrefix = "urn:urn-7:3gpp-service.ims.icsi."
