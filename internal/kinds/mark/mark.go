// Package mark names what rows of the element tables mean.
//
// Code that works across documents asks for a row by its meaning and never by its element, so it
// serves every service and every kind whose table carries the mark. A list is marked at its items.
package mark

// Mark is one meaning of a row.
type Mark string

// The address of a document.
const (
	ID       Mark = "id"       // the user or group whose document it is; in a list, the first item counts
	Owner    Mark = "owner"    // the directory in which the server keeps it
	Index    Mark = "index"    // tells a user's documents of one kind apart
	Domain   Mark = "domain"   // the organisation's domain name
	Instance Mark = "instance" // the one device for which a server derived the document
)

// What lists and searches show of a document.
const (
	Name            Mark = "name"
	OtherNames      Mark = "other-names" // list: call signs
	Enabled         Mark = "enabled"     // false switches the document's user off
	Disabled        Mark = "disabled"    // true switches the group off
	Organisation    Mark = "organisation"
	ParticipantType Mark = "participant-type" // of a profile, and of a member
	Priority        Mark = "priority"         // of a profile, and of a member
	ProSeID         Mark = "prose-id"         // the off-network identity, which no other user or group may have
	ShownName       Mark = "shown-name"       // in an item or a target: what people see in place of its ID
)

// What a copy under another address leaves out.
const (
	Personal   Mark = "personal"    // belongs to this user or group alone
	OfThisCopy Mark = "of-this-one" // tells this document from the same user's others
)

// The settings of a user profile.
const (
	Preselected          Mark = "preselected"
	Groups               Mark = "groups"                // list: the profile's side of membership
	OffNetworkGroups     Mark = "off-network-groups"    // list
	ImplicitAffiliations Mark = "implicit-affiliations" // list
	MaxAffiliations      Mark = "max-affiliations"
	Aliases              Mark = "aliases"            // list: the functional aliases that the user may take
	Callable             Mark = "callable"           // list: whom the user may call or send to
	Callers              Mark = "callers"            // list: who may call or send to the user
	OffNetworkDetail     Mark = "off-network-detail" // a ProSe identity, or what holds them; few administrators need it
	LocationDocument     Mark = "location-document"
	ForwardingOn         Mark = "forwarding-on"
	ForwardingTarget     Mark = "forwarding-target"
)

// The entries that say whom an emergency reaches. Reading one gives its ID.
const (
	EmergencyGroupTarget   Mark = "emergency-group-target"
	PerilTarget            Mark = "peril-target"
	GroupAlertTarget       Mark = "group-alert-target"
	EmergencyPrivateTarget Mark = "emergency-private-target"
	PrivateAlertTarget     Mark = "private-alert-target"

	TargetID     Mark = "target-id"     // in a target
	TargetChoice Mark = "target-choice" // in a target: fixed, or chosen on the radio
)

// Targets lists the emergency targets in the order of model.EmergencyTargets.
func Targets() []Mark {
	return []Mark{EmergencyGroupTarget, PerilTarget, GroupAlertTarget, EmergencyPrivateTarget, PrivateAlertTarget}
}

// What crossing the edge of an area does.
const (
	Affiliates       Mark = "affiliates"   // in a group of a profile: the rule that affiliates
	Deaffiliates     Mark = "deaffiliates" // likewise
	Activates        Mark = "activates"    // in an alias of a profile: the places that activate it
	Deactivates      Mark = "deactivates"  // likewise
	OnEntering       Mark = "on-entering"  // list of areas, inside each of those four
	OnLeaving        Mark = "on-leaving"   // list of areas, likewise
	WhileAliasActive Mark = "while-alias"  // list, in an affiliation rule
	PermittedArea    Mark = "permitted-area"
	MandatoryArea    Mark = "mandatory-area"
)

// The settings of a group. Those that each service has for itself are found with kinds.FieldFor.
const (
	Members           Mark = "members"            // list
	MemberID          Mark = "member-id"          // in a member: their ID in the row's service, for video and data
	ListensOnly       Mark = "listens-only"       // in a member
	MustAcknowledge   Mark = "must-answer"        // in a member, for each service
	Services          Mark = "services"           // list: the services that the group serves
	SpeechMedium      Mark = "speech-medium"      // in a service
	VideoMedium       Mark = "video-medium"       // in a service
	MinimumToStart    Mark = "minimum"            // for each service
	MinimumAffiliated Mark = "minimum-affiliated" // for each service
	TemplateOnly      Mark = "template-only"      // the group carries no calls itself
	Temporary         Mark = "temporary"          // present in a group that joins others for a time
	Constituents      Mark = "constituents"       // list: the groups that a temporary one joins
	Regrouped         Mark = "regrouped"          // list: the temporary groups that this one is part of
	Rules             Mark = "rules"              // list; profiles and location documents have it too
	MembersCondition  Mark = "members-only"       // in a rule: it applies to members
	NamedUsers        Mark = "rule-named-ids"     // list, in a rule: those whom it names
)

// Permissions. A profile and a group carry the same mark where both must allow a thing, the group once for each service.
const (
	MayStartCall            Mark = "may-start-call"  // of a group; for data, to send to it
	MayJoinCall             Mark = "may-join-call"   // of a group
	MaySeeMembers           Mark = "may-see-members" // of a group
	MayCallEmergency        Mark = "may-call-emergency"
	MayCallPeril            Mark = "may-call-peril"
	MayAlert                Mark = "may-alert"
	MayCallPrivately        Mark = "may-call-privately" // for data, to send one-to-one
	MayCallAnybody          Mark = "may-call-anybody"
	MayBeCalled             Mark = "may-be-called"
	MayBeCalledByAny        Mark = "may-be-called-by-anybody"
	MayCallPrivateEmergency Mark = "may-call-private-emergency"
	MayTakeOverAlias        Mark = "may-take-over-alias"
	MayStartAdHoc           Mark = "may-start-ad-hoc"
	MayJoinAdHoc            Mark = "may-join-ad-hoc"
	MayMergeAdHoc           Mark = "may-merge-ad-hoc"

	// NeedsAdHoc is on every permission that is void while the service has no ad hoc calls.
	NeedsAdHoc Mark = "needs-ad-hoc"
	// Sensitive is on every permission that gives power over other people, which a review should see.
	Sensitive Mark = "sensitive"
)

// The settings of a service configuration.
const (
	AliasCatalogue       Mark = "alias-catalogue" // list
	AliasUsers           Mark = "alias-users"     // list, in an alias
	AliasTakeover        Mark = "alias-takeover"  // in an alias
	AliasActivations     Mark = "alias-activations"
	ShortestName         Mark = "shortest-name" // the fewest characters of each of a profile's OtherNames
	AdHocSettings        Mark = "ad-hoc-settings"
	AdHocAvailable       Mark = "ad-hoc-available"
	AdHocMaxParticipants Mark = "ad-hoc-max-participants"
	AdHocMaxDuration     Mark = "ad-hoc-max-duration"
)

// The settings of a location document.
const (
	MayLocateUsers  Mark = "may-locate-users"
	MayLocateGroups Mark = "may-locate-groups"
	SharesLocation  Mark = "shares-location"
)

// The settings of a device configuration.
const (
	Devices             Mark = "devices"          // says which devices a master is for
	DeviceInstances     Mark = "device-instances" // list, in Devices
	DeviceModels        Mark = "device-models"    // list, in Devices
	ModelCode           Mark = "model-code"       // in a model
	Serials             Mark = "serials"          // list, in a model
	SerialRanges        Mark = "serial-ranges"    // list, in a model
	FirstSerial         Mark = "first-serial"     // in a range
	LastSerial          Mark = "last-serial"      // in a range
	DefaultProfileUser  Mark = "default-profile-user"
	DefaultProfileIndex Mark = "default-profile-index"
)
