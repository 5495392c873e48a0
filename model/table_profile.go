package model

import "slices"

var (
	profileIdentity  = &Section{Title: "Identity", Help: "Who this profile belongs to, and whether it can be used.", Headings: []string{"Status", "User", "Profile"}}
	profileGroups    = &Section{Title: "Groups", Help: "The groups that the user can affiliate to while on the network.", Headings: []string{"Groups", "Affiliation"}}
	profileEmergency = &Section{Title: "Emergency", Help: "What the emergency button may do, and whom it reaches.",
		Headings: []string{"Emergency calls", "Emergency call targets", "Emergency alerts", "Alert targets", "Imminent peril"}}
	profilePrivate = &Section{Title: "Private calls", Help: "Calls between two users.",
		Headings: []string{"Making calls", "Who can be called", "Receiving calls", "Answering", "Protection"}}
	profileForwarding  = &Section{Title: "Transfer, forward", Help: "Handing private calls to somebody else.", Headings: []string{"Transfer", "Forwarding"}}
	profileGroupCalls  = &Section{Title: "Group calls", Help: "Priority and limits in group calls.", Headings: []string{"Limits", "During a call", "Forming groups"}}
	profileAliases     = &Section{Title: "Functional aliases", Help: "Roles, such as Incident commander, that the user can take on.", Headings: []string{"Functional aliases", "Permissions"}}
	profileAdHoc       = &Section{Title: "Ad hoc calls", Help: "Group calls among users who are picked on the spot.", Headings: []string{"Calls", "Alerts"}}
	profileSupervision = &Section{Title: "Supervision", Help: "Powers over other users, usually for dispatchers.",
		Headings: []string{"Listening", "Disabling", "Other users' groups", "Remote control"}}
	profileLocation   = &Section{Title: "Location, presence", Help: "What the user shares, and may ask about others.", Headings: []string{"Location", "Presence"}}
	profileOffNetwork = &Section{Title: "Off-network", Help: "Radio to radio, without the network.", Headings: []string{"Permissions", "Identity and groups"}}
	profilePartners   = &Section{Title: "Other systems", Help: "Partner systems that the user can migrate to, and land mobile radio.", Headings: []string{"Partner systems", "Land mobile radio"}}
	profileRules      = &Section{Title: "Rules", Help: "The rules behind the checkboxes of the other sections. Most profiles need only one."}
)

const clauseA3 = "TS 23.379 A.3"

func profileTable() (*Row, []*Section) {
	root := box("mcptt-user-profile", "User profile", "What one user may do, and with whom.",
		address("XUI-URI", "Owner on the server", "The user under whose name the server keeps the profile.").attribute().required().identity().technical().under("Profile").by(Server),
		number("user-profile-index", unsignedByte, "Profile number", "Tells a user's profiles apart.").attribute().required().initial("1").identity().under("Profile"),
		token("Name", "Title", "A title for the document.").with(languageAttribute()).under("Profile").rank(2),
		boolean("Status", "Profile is enabled", "A disabled profile cannot be used to sign in.").needed().initial("true").absent("true").under("Status").by(Server),
		token("ProfileName", "Profile name", "What the user sees when choosing among profiles, such as Day shift.").with(languageAttribute()).under("Profile").rank(1),
		flag("Pre-selected-indication", "Use this profile first", "Of a user's profiles, the one that is active after signing in.").under("Profile").rank(-1),
		commonRows(), offNetworkRows(), onNetworkRows(),
		ruleset(profileRules, nil, profilePermissions()),
		anyExt(),
	).ns(nsProfile).anyOrder().in(profileIdentity).by(both).clause("TS 24.484 8.3.2.7")
	return root, []*Section{
		profileIdentity, profileGroups, profileEmergency, profilePrivate, profileForwarding, profileGroupCalls, profileAliases,
		profileAdHoc, profileSupervision, profileLocation, profileOffNetwork, profilePartners, profileRules,
	}
}

var participantTypes = []string{"First responder", "Second responder", "Dispatcher", "Dispatch supervisor", "Administrator"}

func commonRows() *Row {
	self := profileEntry("MCPTTUserID", TargetUser, "User", "The user whom the profile belongs to.").quiet().needed().rank(-1)
	rowNamed(self, "uri-entry").identity()
	self.with(address("kms-uri", "Key server", "The key management server of the user's security domain.").extension().clause(clauseA3).rank(5))
	alias := token("alias-entry", "Aliases", "Other names of the user, such as a call sign.").with(indexAttribute(), languageAttribute()).list(".").needed()
	return box("Common", "Common settings", "What holds on and off the network.",
		indexAttribute().needed(),
		wrapper("UserAlias", alias, anyExt()).anyOrder().needed().rank(2),
		self,
		privateCallRows(),
		groupCallRows(),
		text("ParticipantType", "Participant type", "The kind of work that the user does.").suggest(participantTypes...).rank(1),
		text("MissionCriticalOrganization", "Organisation", "The service or agency that the user belongs to.").needed(),
		anyExt(),
		extensionList("location-partner-systems", address("system", "Partner systems for location requests", "Where else the user may ask for other users' locations.")).in(profileLocation).under("Location").rank(1),
		lmrRows(),
	).quiet().anyOrder().needed().under("User")
}

func lmrRows() *Row {
	technology := box("technology", "Radio technologies", "The land mobile radio systems with which the user encrypts end to end.",
		token("type", "Technology", "The kind of radio system.").suggest("P25", "TETRA").required(),
		address("key-management-uri", "Key manager", "The address of that system's key management."),
		text("identity", "Radio identity", "The user's RSI in P25, or ITSI in TETRA."),
		text("security-information", "Security information", "Passed to the radio system as it is.").secret(),
	).list("type")
	return wrapper("lmr-technologies", technology).extension().in(profilePartners).under("Land mobile radio").by(Device).clause(clauseA3).rank(1)
}

// extensionList is a list of plain values for which no schema has an element.
func extensionList(name string, item *Row) *Row {
	return wrapper(name, item.list(".")).extension().clause(clauseA3)
}

func rowNamed(parent *Row, name string) *Row {
	return parent.Children[slices.IndexFunc(parent.Children, func(r *Row) bool { return r.Name == name })]
}

var entryInfos = []Choice{
	{"UseCurrentlySelectedGroup", "The selected group"},
	{"DedicatedGroup", "Always the group below"},
	{"LocallyDetermined", "The user chooses"},
	{"UsePreConfigured", "Always the user below"},
}

func entryInfo(label, help string, choices []Choice) *Row {
	r := choice("entry-info", label, help, choices...).attribute()
	for _, c := range entryInfos {
		r.schema.values = append(r.schema.values, c.Value)
	}
	return r
}

func profileEntry(name string, target Target, label, help string, additions ...*Row) *Row {
	r := entry(name, target, label, help, additions...)
	r.Children[0].Needed = name == "entry"
	r.Children = slices.Insert(r.Children, 1, entryInfo("How it is chosen", "Has a meaning only in emergency targets.", entryInfos).technical())
	return r
}

func profileList(name string, target Target, label, help string, additions ...*Row) *Row {
	return entries(name, profileEntry("entry", target, label, help, additions...))
}

// server is an entry of which only the address matters.
func server(name, label, help string) *Row {
	r := profileEntry(name, "", label, help).quiet().required()
	uri := rowNamed(r, "uri-entry")
	uri.Label, uri.Help = label, help
	rowNamed(r, "display-name").technical()
	return r
}
