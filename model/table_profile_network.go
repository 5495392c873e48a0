package model

import "slices"

func groupServers() []*Row {
	return []*Row{
		number("RelativePresentationPriority", unsignedByte, "Place in lists", "Ranks the group among the groups and users that the radio shows."),
		box("GroupServerInfo", "Servers of this group", "Needed only for a group that another system keeps.",
			server("GMS-Serv-Id", "Group server", "The group management server that holds the group."),
			server("IDMS-token-endpoint", "Sign-in server", "The token endpoint that authorises use of the group; empty for the device's own."),
			server("GroupKMSURI", "Key server", "The key management server of the group; empty for the device's own."),
			anyExt()).by(Device).rank(2),
	}
}

func affiliationRule(name, label, effect string, needsPlaces bool) *Row {
	places := crossings("ListOfLocationCriteria", "Places", effect).quiet()
	places.Needed = needsPlaces
	return box(name, label, "The radio acts when a place is crossed and, if aliases are listed, one of them is active.",
		indexAttribute(), places,
		profileList("ListOfActiveFunctionalAliasCriteria", TargetAlias, "While one of these aliases is active",
			"With none, the place alone decides. Removing the last alias removes the whole rule.").selector(),
		anyExt()).anyOrder().rank(1).conditional()
}

func onNetworkGroups() *Row {
	group := profileEntry("entry", TargetGroup, "Groups", "The groups that the user may affiliate to.", append(groupServers(),
		affiliationRule("RulesForAffiliation", "Affiliate automatically", "affiliates the user", true),
		affiliationRule("RulesForDeaffiliation", "Deaffiliate automatically", "deaffiliates the user", false),
		boolean("manual-deaffiliation-not-allowed-if-affiliation-rules-are-met", "Keep affiliated while the rule holds", "The user cannot leave the group by hand during that time."),
	)...).with(boolean("allow-change-max-talkers", "Change how many may talk at once", "Lets the user alter the group's multi-talker limit.").extension().clause(clauseA3))
	return entries("MCPTTGroupInfo", group).needed().under("Groups")
}

// aliasLimit is a list of the aliases with which another may have private calls.
func aliasLimit(name, label, calls, effect string) *Row {
	list := profileList(name, TargetAlias, label, "Limits private and first-to-answer calls "+calls+". An empty list restricts nobody.")
	rowNamed(list, "entry").openWhenEmpty(effect, "")
	return list
}

func callers() *Row {
	list := callList("IncomingPrivateCallList", "Users who can call", "Who may call this user, unless anybody may. An empty list restricts nobody.")
	rowNamed(list, "PrivateCallURI").openWhenEmpty("anybody may now call this user", "allow-to-receive-private-call-from-any-user")
	return list
}

func functionalAliases() *Row {
	alias := profileEntry("entry", TargetAlias, "Functional aliases", "The aliases that the user may activate.",
		number("MaxSimultaneousEmergencyGroupCalls", positive, "Emergency group calls at once", "How many the user can be in under this alias.").by(Device),
		crossings("LocationCriteriaForActivation", "Activate by place", "activates the alias").by(Device),
		crossings("LocationCriteriaForDeactivation", "Deactivate by place", "deactivates the alias").by(Device),
		boolean("manual-deactivation-not-allowed-if-location-criteria-met", "Keep active inside its area", "The user cannot deactivate the alias by hand there.").by(Device),
		aliasLimit("ListOfAllowedFAsToCall", "Aliases that it can call", "made under this alias", "it may now call any alias"),
		aliasLimit("ListOfAllowedFAsToBeCalledFrom", "Aliases that can call it", "to this alias", "any alias may now call it").by(Server),
	).with(
		text("server-activation-criteria", "When the server activates it", "A condition, such as a time, in the server's own notation.").extension().by(Server).clause(clauseA3),
		text("server-deactivation-criteria", "When the server deactivates it", "A condition, such as a time, in the server's own notation.").extension().by(Server).clause(clauseA3),
	)
	return entries("FunctionalAliasList", alias).in(profileAliases).under("Functional aliases")
}

func partnerSystems() *Row {
	device := initialConfiguration().required().form(Release18).also("../mcptt-UE-initial-configuration", Release19)
	return box("MigratablePartnerMCPTTSystemInfo", "Partner systems", "The systems in which this profile is valid during migration.",
		address("PartnerMCPTTSystemId", "System ID", "The identity of the partner system.").required(),
		wrapper("AccessInformationForPartnerMCPTTSystem", device).required().form(Release18).closed().plain(),
		anyExt().form(Release19),
	).list("PartnerMCPTTSystemId").plain().in(profilePartners).under("Partner systems")
}

func onNetworkRows() *Row {
	additions := slices.Concat([]*Row{
		profileList("RemoteGroupSelectionURIList", TargetUser, "Users whose selected group can be changed", "The user may switch these radios to another group.").in(profileSupervision).under("Remote control").rank(1),
		functionalAliases(),
		callers().in(profilePrivate).under("Receiving calls").rank(1),
	}, transferRows(), []*Row{
		number("user-max-simultaneous-authorizations", positive, "Devices at once", "On how many devices the user can be signed in; it overrides the system's limit.").in(profileIdentity).under("Profile").by(Server).rank(3),
		partnerSystems(),
		address("LocationUserProfileURI", "Location profile", "The address of the user's location management profile.").since19().in(profileLocation).under("Location").rank(2),
	})
	alertGroup := box("group", "Groups joined after an alert", "The radio affiliates to these when it receives an emergency alert.",
		pointer("id", TargetGroup, "Group ID", "The group to affiliate to.").required(),
		boolean("locked", "Keep affiliated during the alert", "The user cannot leave the group by hand.")).list("id")
	return box("OnNetwork", "On-network settings", "What holds while the radio is on the network.",
		indexAttribute().needed(),
		onNetworkGroups(),
		number("MaxAffiliationsN2", anyCount, "Affiliations at once", "To how many groups the user can be affiliated (N2).").needed().initial("10").by(Server).under("Affiliation"),
		profileList("ImplicitAffiliations", TargetGroup, "Affiliated at sign-in", "The groups that the user joins without doing anything.").under("Affiliation"),
		number("MaxSimultaneousTransmissionsN7", positive, "Talkers heard at once", "How many transmissions the user hears in one call during an override (N7).").schemaAllows(anyCount).needed().initial("1").by(Server).in(profileGroupCalls).under("Limits"),
		box("PrivateEmergencyAlert", "Private alert target", "The user whom a private emergency alert goes to.", emergencyTarget(TargetUser), anyExt()).needed().in(profileEmergency).under("Alert targets"),
		anyExt(additions...),
		extensionList("presence-users", pointer("user", TargetUser, "Users whose presence can be seen", "Whose presence the user may obtain.")).in(profileLocation).under("Presence").rank(1),
		wrapper("alert-affiliations", alertGroup).extension().clause(clauseA3).under("Affiliation"),
	).quiet().anyOrder().in(profileGroups)
}

func offNetworkRows() *Row {
	return box("OffNetwork", "Off-network settings", "What holds while radios talk directly.",
		indexAttribute().needed(),
		profileList("MCPTTGroupInfo", TargetGroup, "Off-network groups", "The groups that the user may use without the network.", groupServers()...).needed().rank(1),
		octets("User-Info-ID", 6, "ProSe user ID", "This user's own identity off the network; no other user may have it."),
		anyExt(),
	).quiet().anyOrder().in(profileOffNetwork).under("Identity and groups").by(Device)
}
