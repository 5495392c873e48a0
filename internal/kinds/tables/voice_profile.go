package tables

import (
	"slices"

	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/kinds/schema"
)

func init() {
	voice.registerProfile(&schema.Kind{
		Name:  "profile",
		Label: "User profile",
		Noun:  "user profile",
		Table: table(voiceProfile),
		Sections: []*schema.Section{
			profileIdentity, profileGroups, profileEmergency, profilePrivate, profileForwarding, profileGroupCalls, profileAliases,
			profileAdHoc, profileSupervision, profileLocation, profileOffNetwork, profilePartners, profileRules,
		},
		Start: []schema.Starting{{Path: "OnNetwork"}},
		Parallel: &schema.ParallelLists{
			Holders: []string{"GroupServerInfo", "OffNetworkGroupServerInfo"},
			Columns: []schema.ParallelColumn{
				serverColumn("GMS-Serv-Id", "GMS-Serv-Id"),
				serverColumn("IDMS-token-endpoint", "IDMS-token-endpoint"),
				serverColumn("GroupKMSURI", "KMS-URI"),
				{Field: "anyExt/RelativePresentationPriority", List: []string{schema.AnyExt, "RelativePresentationPriority"}, Item: "Priority"},
			},
		},
	})
}

func serverColumn(now, earlier string) schema.ParallelColumn {
	return schema.ParallelColumn{
		Field: "anyExt/GroupServerInfo/" + now + "/uri-entry",
		List:  []string{earlier},
		Item:  schema.Entry,
		Value: []string{schema.EntryID},
	}
}

const (
	clauseVoiceProfile = "TS 24.484 8.3.2.7"
	clauseA3           = "TS 23.379 A.3"
)

func voiceProfile() *row {
	actions := voice.actions(clauseVoiceProfile, callPermissions())
	categories := text("authorized-functional-alias-categories", "Categories of functional aliases", "The kinds of alias that the rule authorises.")
	root := profileRoot(voiceCommon(), voiceOffNetwork(), voiceOnNetwork(), actions).clause(clauseVoiceProfile)
	root.at("ruleset/rule/actions/anyExt").with(categories.since19())
	return root
}

// parameter is one of TS 23.379 for which no schema has an element.
func parameter(r *row) *row { return r.extension().clause(clauseA3) }

// parameterList is a list of plain values for which no schema has an element.
func parameterList(name string, item *row) *row { return parameter(wrapper(name, item.list("."))) }

func voiceCommon() *row {
	ownKeyServer := parameter(address("kms-uri", "Key server", "The key management server of the user's security domain.")).rank(5)
	callable := voice.callList("PrivateCallList", "Users who can be called", "Whom the user may call, unless they may call anybody.", mark.Callable)
	private := voice.privateCalls(withKeyServers(callable))
	private.at("EmergencyCall/MCPTTPrivateRecipient/entry").with(
		parameter(address("kms-uri", "Key server", "The key management server of the recipient's security domain.")))
	partners := address("system", "Partner systems for location requests", "Where else the user may ask for other users' locations.")
	return commonSettings(
		callSigns(),
		voice.ownID().with(ownKeyServer),
		private,
		voice.groupCalls(userPriority(unsignedByte).schemaAllows(unsignedShort).also("../Priority", mistake)),
		participantType(),
		organisation().needed(),
		anyExt(locationDocument().also("../../OnNetwork/anyExt/LocationUserProfileURI", mistake).advisory()),
		parameterList("location-partner-systems", partners).in(profileLocation).under("Location").rank(1),
		landMobileRadio(),
	)
}

// withKeyServers gives a list of users what only push-to-talk has in it.
func withKeyServers(list *row) *row {
	list.at(schema.AnyExt).with(keyServer("The key management server of the users in this list; empty for the device's own."))
	user := list.at("PrivateCallURI")
	user.at(schema.AnyExt).with(keyServer("Needed only where it differs from the list's."))
	user.with(parameter(number("presentation-priority", unsignedByte, "Place in lists", "Ranks the user among the users and groups that the radio shows.")))
	return list
}

func landMobileRadio() *row {
	technology := box("technology", "Radio technologies", "The land mobile radio systems with which the user encrypts end to end.",
		token("type", "Technology", "The kind of radio system.").suggest("P25", "TETRA").required(),
		address("key-management-uri", "Key manager", "The address of that system's key management."),
		text("identity", "Radio identity", "The user's RSI in P25, or ITSI in TETRA."),
		text("security-information", "Security information", "Passed to the radio system as it is.").secret(),
	).list("type")
	return parameter(wrapper("lmr-technologies", technology)).in(profilePartners).under("Land mobile radio").by(device).rank(1)
}

func voiceGroup(label, help string, additions ...*row) *row {
	servers := box("GroupServerInfo", "Servers of this group", "Needed only for a group that another system keeps.",
		each((*row).required, groupServers("GMS-Serv-Id", "IDMS-token-endpoint")...)...).with(anyExt()).by(device).rank(2)
	return profileEntry(schema.Entry, groupID, label, help, append([]*row{placeInLists(unsignedByte), servers}, additions...)...)
}

func voiceOffNetwork() *row {
	group := voiceGroup("Off-network groups", "The groups that the user may use without the network.").means(mark.OffNetworkGroups)
	return offNetworkSettings(entries("MCPTTGroupInfo", group).needed().rank(1), ownProSeID(), anyExt())
}

func voiceOnNetwork() *row {
	group := voiceGroup("Groups", "The groups that the user may affiliate to.", affiliationRules()...).means(mark.Groups)
	group.with(parameter(boolean("allow-change-max-talkers", "Change how many may talk at once", "Lets the user alter the group's multi-talker limit.")))
	alertGroup := box("group", "Groups joined after an alert", "The radio affiliates to these when it receives an emergency alert.",
		pointer("id", groupID, "Group ID", "The group to affiliate to.").required(),
		boolean("locked", "Keep affiliated during the alert", "The user cannot leave the group by hand.")).list("id")
	watched := pointer("user", userID, "Users whose presence can be seen", "Whose presence the user may obtain.")
	return onNetworkSettings(
		entries("MCPTTGroupInfo", group).needed().under("Groups"),
		maxAffiliations(),
		implicitAffiliations(),
		number("MaxSimultaneousTransmissionsN7", positive, "Talkers heard at once", "How many transmissions the user hears in one call during an override (N7).").
			schemaAllows(anyCount).needed().initial("1").by(server).in(profileGroupCalls).under("Limits"),
		privateAlert("PrivateEmergencyAlert"),
		anyExt(slices.Concat(
			[]*row{remoteGroupSelection("RemoteGroupSelectionURIList"), voiceAliases(), withKeyServers(voice.callers())},
			transferRows(),
			forwardingRows(),
			[]*row{devicesAtOnce(), voicePartners()},
		)...),
		parameterList("presence-users", watched).in(profileLocation).under("Presence").rank(1),
		parameter(wrapper("alert-affiliations", alertGroup)).under("Affiliation"),
	)
}

func voiceAliases() *row {
	const help = "A condition, such as a time, in the server's own notation."
	list := functionalAliases(aliasCallLimits()...)
	list.at(schema.Entry).with(
		parameter(text("server-activation-criteria", "When the server activates it", help)).by(server),
		parameter(text("server-deactivation-criteria", "When the server deactivates it", help)).by(server))
	return list
}

// voicePartners has Release 18's wrapper round the partner's configuration, and reads Release 19's form too.
func voicePartners() *row {
	const wrapped = "AccessInformationForPartnerMCPTTSystem"
	access := partnerAccess().form(release18).also("../"+initialElement, release19)
	return voice.partnerSystems(wrapper(wrapped, access).required().form(release18).closed().plain(), anyExt().form(release19)).closedWith(wrapped)
}

func belowPermissions(r *row) *row { return r.by(server).rank(1) }

func transferRows() []*row {
	return gather(profileForwarding, "Transfer", each(belowPermissions,
		profileList("AllowedMCPTTIdsForCallTransfer", userID, "Users to transfer to", "Whom calls may be handed to."),
		profileList("AllowedFunctionalAliasesForCallTransfer", aliasID, "Aliases to transfer to", "The functional aliases that calls may be handed to."),
	)...)
}

func forwardingRows() []*row {
	return gather(profileForwarding, "Forwarding", each(belowPermissions,
		boolean("call-forwarding-on", "Forwarding is switched on", "Incoming private calls go to the target below.").means(mark.ForwardingOn),
		choice("call-forwarding-condition", "When to forward", "At once, or when the user does not answer.",
			option("immediate", "At once"), option("no-answer", "When there is no answer")),
		duration("call-forwarding-no-answer-timeout", "Wait for an answer", "How long a call rings before it is forwarded.").suggest(usualWaits...),
		pointer("call-forwarding-target", userID, "Forward to", "The user or functional alias that gets the calls.").means(mark.ForwardingTarget),
		boolean("forward-to-functional-alias", "The target is a functional alias", "Leave it off when the target is a user."),
	)...)
}
