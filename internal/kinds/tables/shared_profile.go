package tables

import (
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/kinds/schema"
)

var (
	profileIdentity  = section("Identity", "Who this profile belongs to, and whether it can be used.", "Status", "User", "Profile")
	profileGroups    = section("Groups", "The groups that the user can affiliate to while on the network.", "Groups", "Affiliation")
	profileEmergency = section("Emergency", "What the emergency button may do, and whom it reaches.",
		"Emergency calls", "Emergency call targets", "Emergency alerts", "Alert targets", "Imminent peril")
	profilePrivate = section("Private calls", "Calls between two users.",
		"Making calls", "Who can be called", "Receiving calls", "Answering", "Protection")
	profileForwarding  = section("Transfer, forward", "Handing private calls to somebody else.", "Transfer", "Forwarding")
	profileGroupCalls  = section("Group calls", "Priority and limits in group calls.", "Limits", "During a call", "Forming groups")
	profileAliases     = section("Functional aliases", "Roles, such as Incident commander, that the user can take on.", "Functional aliases", "Permissions")
	profileAdHoc       = section("Ad hoc calls", "Group calls among users who are picked on the spot.", "Calls", "Alerts")
	profileSupervision = section("Supervision", "Powers over other users, usually for dispatchers.",
		"Listening", "Viewing", "Disabling", "Other users' groups", "Remote control")
	profileLocation   = section("Location, presence", "What the user shares, and may ask about others.", "Location", "Presence")
	profileOffNetwork = section("Off-network", "Radio to radio, without the network.", "Permissions", "Identity and groups")
	profilePartners   = section("Other systems", "Partner systems that the user can migrate to, and land mobile radio.", "Partner systems", "Land mobile radio")
	profileRules      = section("Rules", "The rules behind the checkboxes of the other sections. Most profiles need only one.")
)

// registerProfile completes the description of a service's user profile.
func (s service) registerProfile(kind *schema.Kind) {
	kind.Service = s.name
	kind.Family = schema.Profile
	kind.Scope = schema.User
	kind.Stage = schema.StageUsers
	kind.Path = s.lower("users/{id}/%s-user-profile-{index}.xml")
	kind.Element = s.lower("%s-user-profile")
	kind.Namespace = s.profile
	kind.Imports = []schema.Binding{schema.Policy}
	kind.Check = checkProfile
	s.register("user-profile", kind)
}

func checkProfile(root schema.Field) {
	for _, m := range mark.Targets() {
		target := root.Marked(m)
		id := target.Marked(mark.TargetID)
		if schema.IsFixedTarget(target.Marked(mark.TargetChoice).Text()) && id.Text() == "" {
			id.Report(warning(schema.RuleTarget, "%s is empty although the target is fixed, so the button would reach nobody.", id.Label()))
		}
	}
	if target := root.Marked(mark.ForwardingTarget); root.Marked(mark.ForwardingOn).Text() == "true" && target.Text() == "" {
		target.Report(warning(schema.RuleTarget, "Forwarding is switched on, but has nobody to forward to."))
	}
}

func profileRoot(common, offNetwork, onNetwork *row, actions []*row) *row {
	return box("", "User profile", "What one user may do, and with whom.",
		address("XUI-URI", "Owner on the server", "The user under whose name the server keeps the profile.").
			attribute().required().identity().technical().under("Profile").by(server).means(mark.Owner),
		number("user-profile-index", unsignedByte, "Profile number", "Tells a user's profiles apart.").
			attribute().required().initial("1").identity().under("Profile").means(mark.Index),
		token("Name", "Title", "A title for the document.").with(languageAttribute()).under("Profile").rank(2).means(mark.Personal),
		boolean("Status", "Profile is enabled", "A disabled profile cannot be used to sign in.").
			needed().initial("true").absent("true").under("Status").by(server).means(mark.Enabled),
		token("ProfileName", "Profile name", "What the user sees when choosing among profiles, such as Day shift.").
			with(languageAttribute()).under("Profile").rank(1).means(mark.OfThisCopy),
		flag("Pre-selected-indication", "Use this profile first", "Of a user's profiles, the one that is active after signing in.").
			under("Profile").rank(-1).means(mark.Preselected, mark.OfThisCopy),
		common, offNetwork, onNetwork,
		ruleset(profileRules, nil, actions),
		anyExt(),
	).anyOrder().in(profileIdentity).by(both)
}

func commonSettings(children ...*row) *row {
	return box("Common", "Common settings", "What holds on and off the network.", indexAttribute().needed()).
		with(children...).quiet().anyOrder().needed().under("User")
}

func onNetworkSettings(children ...*row) *row {
	return box("OnNetwork", "On-network settings", "What holds while the radio is on the network.", indexAttribute().needed()).
		with(children...).quiet().anyOrder().in(profileGroups)
}

func offNetworkSettings(children ...*row) *row {
	return box("OffNetwork", "Off-network settings", "What holds while radios talk directly.", indexAttribute().needed()).
		with(children...).quiet().anyOrder().in(profileOffNetwork).under("Identity and groups").by(device)
}

func (s service) ownID() *row {
	self := profileEntry(s.spell("%sUserID"), userID, "User", "The user whom the profile belongs to.").quiet().needed().rank(-1)
	self.at(schema.EntryID).identity().means(mark.ID)
	self.at("display-name").means(mark.Name, mark.Personal)
	return self
}

func callSigns() *row {
	alias := token("alias-entry", "Aliases", "Other names of the user, such as a call sign.").
		with(indexAttribute(), languageAttribute()).list(".").needed().means(mark.OtherNames, mark.Personal)
	return wrapper("UserAlias", alias, anyExt()).anyOrder().needed().rank(2)
}

var participantTypes = []string{"First responder", "Second responder", "Dispatcher", "Dispatch supervisor", "Administrator"}

func participantType() *row {
	return text("ParticipantType", "Participant type", "The kind of work that the user does.").
		suggest(participantTypes...).rank(1).means(mark.ParticipantType)
}

func organisation() *row {
	return text("MissionCriticalOrganization", "Organisation", "The service or agency that the user belongs to.").means(mark.Organisation)
}

func locationDocument() *row {
	return address("LocationUserProfileURI", "Location profile", "The address of the user's location configuration.").
		since19().in(profileLocation).under("Location").rank(2).means(mark.LocationDocument)
}

func ownProSeID() *row {
	return octets("User-Info-ID", 6, "ProSe user ID", "This user's own identity off the network; no other user may have it.").
		means(mark.ProSeID, mark.Personal, mark.OffNetworkDetail)
}

func maxAffiliations() *row {
	return number("MaxAffiliationsN2", anyCount, "Affiliations at once", "To how many groups the user can be affiliated (N2).").
		needed().initial("10").by(server).under("Affiliation").means(mark.MaxAffiliations)
}

func implicitAffiliations() *row {
	return profileList("ImplicitAffiliations", groupID, "Affiliated at sign-in", "The groups that the user joins without doing anything.",
		mark.ImplicitAffiliations).under("Affiliation")
}

func placeInLists(limits schema.Range) *row {
	return number("RelativePresentationPriority", limits, "Place in lists", "Ranks the group among the groups and users that the radio shows.").signed()
}

// groupServers returns the servers of a group that another system keeps, under the names that a service gives them.
func groupServers(gms, idms string) []*row {
	return []*row{
		serverEntry(gms, "Group server", "The group management server that holds the group."),
		serverEntry(idms, "Sign-in server", "The token endpoint that authorises use of the group; empty for the device's own."),
		serverEntry("GroupKMSURI", "Key server", "The key management server of the group; empty for the device's own."),
	}
}

// groupItem is one of a list of groups, as video and data have them: the group's entry with its settings beside it.
func (s service) groupItem(label, help string, settings ...*row) *row {
	id := profileEntry(s.spell("%s-Group-ID"), groupID, "Group", "The group's ID and name.").quiet().required()
	return box(s.spell("%sGroupInfo"), label, help, id).with(settings...).list(id.Name + "/" + schema.EntryID)
}

func affiliationRules() []*row {
	rule := func(name, label, effect string) *row {
		return box(name, label, "The radio acts when a place is crossed and, if aliases are listed, one of them is active.",
			indexAttribute(),
			crossings("ListOfLocationCriteria", "Places", effect).quiet(),
			profileList("ListOfActiveFunctionalAliasCriteria", aliasID, "While one of these aliases is active",
				"With none, the place alone decides. Removing the last alias removes the whole rule.", mark.WhileAliasActive).selector(),
			anyExt()).anyOrder().rank(1).conditional()
	}
	affiliates := rule("RulesForAffiliation", "Affiliate automatically", "affiliates the user").means(mark.Affiliates)
	affiliates.at("ListOfLocationCriteria").needed()
	return []*row{
		affiliates,
		rule("RulesForDeaffiliation", "Deaffiliate automatically", "deaffiliates the user").means(mark.Deaffiliates),
		boolean("manual-deaffiliation-not-allowed-if-affiliation-rules-are-met", "Keep affiliated while the rule holds",
			"The user cannot leave the group by hand during that time."),
	}
}

// functionalAliases lists the aliases that a user may take, each with what the service adds to the settings that all have.
func functionalAliases(additions ...*row) *row {
	settings := usedBy(device,
		number("MaxSimultaneousEmergencyGroupCalls", positive, "Emergency group calls at once", "How many the user can be in under this alias."),
		crossings("LocationCriteriaForActivation", "Activate by place", "activates the alias").means(mark.Activates),
		crossings("LocationCriteriaForDeactivation", "Deactivate by place", "deactivates the alias").means(mark.Deactivates),
		boolean("manual-deactivation-not-allowed-if-location-criteria-met", "Keep active inside its area", "The user cannot deactivate the alias by hand there."),
	)
	alias := profileEntry(schema.Entry, aliasID, "Functional aliases", "The aliases that the user may activate.", append(settings, additions...)...)
	return entries("FunctionalAliasList", alias.means(mark.Aliases)).in(profileAliases).under("Functional aliases")
}

func remoteGroupSelection(name string) *row {
	return profileList(name, userID, "Users whose selected group can be changed", "The user may switch these radios to another group.").
		in(profileSupervision).under("Remote control").rank(1)
}

func devicesAtOnce() *row {
	return number("user-max-simultaneous-authorizations", positive, "Devices at once",
		"On how many devices the user can be signed in; it overrides the system's limit.").in(profileIdentity).under("Profile").by(server).rank(3)
}

func (s service) partnerSystems(access ...*row) *row {
	id := s.spell("Partner%sSystemId")
	return box(s.spell("MigratablePartner%sSystemInfo"), "Partner systems", "The systems in which this profile is valid during migration.",
		address(id, "System ID", "The identity of the partner system.").required(),
	).with(access...).list(id).plain().in(profilePartners).under("Partner systems")
}

func partnerAccess() *row {
	return initialConfiguration().ns(initialNamespace).quiet().required()
}
