package tables

import (
	"slices"

	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/kinds/schema"
)

func init() {
	data.registerProfile(&schema.Kind{
		Name:  "mcdata-profile",
		Label: "MCData user profile",
		Noun:  "data profile",
		Table: table(dataProfile),
		Sections: []*schema.Section{
			profileIdentity, profileGroups, profileEmergency, dataOneToOne, dataMessages, dataInGroups, profileAliases,
			dataAdHoc, profileSupervision, profileLocation, profileOffNetwork, profilePartners, profileRules,
		},
		Start: []schema.Starting{{Path: "Common/GroupEmergencyAlert"}, {Path: "OnNetwork"}, {Path: "OnNetwork/One-To-One-EmergencyAlert"}},
	})
}

var (
	dataOneToOne = section("One-to-one", "Messages and files between two users. The right to send to a group is in the group.", "Sending", "Receiving")
	dataMessages = section("Messages, files", "Where messages and files are kept, and how conversations run.", "Servers", "Message store", "Conversations")
	dataInGroups = section("Group data", "Priority and limits when sending to groups.", "Limits", "Forming groups")
	dataAdHoc    = section("Ad hoc groups", "Data among users who are picked on the spot.", "Sending", "Alerts")
)

const clauseDataProfile = "TS 24.484 10.3.2"

func dataProfile() *row {
	offNetwork := offNetworkSettings(
		dataGroups("Off-network groups", "The groups that the user may use for data without the network.").rank(1).means(mark.OffNetworkGroups),
		ownProSeID().advisory(),
		anyExt(),
	)
	return profileRoot(dataCommon(), offNetwork, dataOnNetwork(), data.actions(clauseDataProfile, dataPermissions())).clause(clauseDataProfile)
}

func dataCommon() *row {
	cancellable := dataContact("FD-Cancel-List-Entry", "Users whose files can be stopped", unverified("The user may cancel their file distributions."))
	limits := box("TxRxControl", "Limits on sending", "What the user may send in one go.",
		number("MaxData1To1", positive, "Most data at once", "What the user may send in one one-to-one request. For no practical limit, use 4294967295.").
			unit("bytes").required().initial("4294967295"),
		duration("MaxTime1To1", "Longest sending time", unverified("How long one one-to-one transmission may last.")).required().initial("PT600S"),
		profileList("TxReleaseList", userID, "Users whose sending can be ended", unverified("The user may end their transmissions.")).required().mayBeEmpty(),
		anyExt())
	contacts := dataContacts("One-to-One-Communication", "Users who can be sent to", "Whom the user may send to. An empty list restricts nobody.")
	contacts.at(dataContactEntry).openWhenEmpty("the user may now send to anybody", "").means(mark.Callable)
	contacts.at(schema.AnyExt).with(dataEmergency("Emergency one-to-one target", "The user whom emergency data goes to.",
		data.groupInitiation().technical(), data.privateRecipient(mark.EmergencyPrivateTarget)))
	return commonSettings(
		callSigns(),
		data.ownID(),
		serverEntry("MCDataUserID-KMSURI", "Key server", "The key management server of the user's security domain.").rank(5),
		participantType(),
		organisation(),
		wrapper("FileDistribution", cancellable, anyExt()).in(profileSupervision).under("Remote control").rank(2),
		limits.in(dataOneToOne).under("Sending").rank(2),
		groupAlert("GroupEmergencyAlert", mark.GroupAlertTarget).optional(),
		contacts.in(dataOneToOne).under("Sending").rank(1),
		anyExt(locationDocument(), dataGroupCalls()),
	)
}

const dataContactEntry = "One-to-One-CommunicationListEntry"

// dataContact is an item of a list of users, each with a key server.
func dataContact(name, label, help string) *row {
	return box(name, label, help,
		indexAttribute(),
		profileEntry("MCData-ID", userID, "User", "The user's ID in the data service.").quiet(),
		serverEntry("MCData-ID-KMSURI", "Key server", "The key management server of that user; empty for the device's own."),
		anyExt(),
	).anyOrder().list("MCData-ID/uri-entry")
}

func dataContacts(name, label, help string) *row {
	contact := dataContact(dataContactEntry, label, help)
	contact.children = slices.Insert(contact.children, 2, data.proseUser("ProSeUserID-entry", "Off the network", "How that user is reached radio to radio."))
	host := box("IPInformationListEntry", "Address", "One IPv4 address, IPv6 address or host name of that user.",
		token("IPv4Address", "IPv4 address", "Such as 192.0.2.7."),
		token("IPv6Address", "IPv6 address", "Such as 2001:db8::7."),
		address("FQDN", "Host name", "Such as unit-7.example.org."),
		anyExt()).oneOf().list("").required()
	const placeUnknown = "For IP connectivity. Where a server looks for these is unverified."
	contact.at(schema.AnyExt).with(box("IPInformation", "IP addresses", placeUnknown, host, anyExt()).anywhere())
	return wrapper(name, contact, anyExt())
}

// dataEmergency holds both a group and a user, as the schema demands, though only one of them is used in each place.
func dataEmergency(label, help string, group, user *row) *row {
	return box("EmergencyCall", label, help, group.required(), user.required(), anyExt()).in(profileEmergency).under("Emergency call targets")
}

func dataGroupCalls() *row {
	emergency := dataEmergency("Emergency group target", "The group that emergency data goes to.",
		data.groupInitiation(mark.EmergencyGroupTarget), data.privateRecipient().technical())
	calls := data.groupCalls(userPriority(unsignedShort).worded("User priority", "Ranks the user when requests compete; higher wins. Thought to go up to 255."))
	*calls.at("EmergencyCall") = *emergency.rank(-1)
	calls.at("MaxSimultaneousCallsN6").worded("Group sessions at once", "In how many group data sessions the user can be at the same time (N6).")
	calls.at("ImminentPerilCall").Help = "The group that imminent peril data goes to."
	*calls.at("EmergencyAlert") = *groupAlert("EmergencyAlert").worded("Second group alert target",
		"A further place for the group alert's target, which a server may read instead.").technical()
	each((*row).optional, calls.children...)
	return calls.optional().in(dataInGroups).anywhere()
}

func dataGroups(label, help string, additions ...*row) *row {
	servers := usedBy(device, each(func(r *row) *row { return r.required().rank(2) }, groupServers("GMS-App-Serv-Id", "IdMS-Token-Endpoint")...)...)
	place := placeInLists(anyCount).required().initial("0")
	place.Help += " Thought to go up to 255."
	return data.groupItem(label, help, append(servers, place, anyExt(additions...))...)
}

func dataOnNetwork() *row {
	stored := boolean("allow-store-group-comm-in-msgstore", "Keep this group's messages", "They go to the message store, if the user may have messages kept at all.")
	senders := dataContacts("IncomingOne-to-OneCommunicationList", "Users who can send",
		"Who may send to this user, unless anybody may. An empty list restricts nobody.")
	senders.at(dataContactEntry).openWhenEmpty("anybody may now send to this user", mark.MayBeCalledByAny).means(mark.Callers)
	servers := gather(dataMessages, "Servers",
		address("MCDataContentServerURI", "File server", "The server that files are sent to and fetched from."),
		text("MessageStoreHostname", "Message store", "The host name of the server that keeps messages, such as store.example.org."))
	return onNetworkSettings(
		dataGroups("Groups", "The groups that the user may affiliate to for data.", append([]*row{stored}, affiliationRules()...)...).
			under("Groups").means(mark.Groups),
		maxAffiliations(),
		implicitAffiliations(),
		profileList("PresenceStatus", userID, "Users whose presence can be seen", unverified("Whose presence the user may obtain.")).
			in(profileLocation).under("Presence").rank(1),
		remoteGroupSelection("RemoteGroupChange"),
		conversations(),
		privateAlert("One-To-One-EmergencyAlert").optional(),
		anyExt(append(servers,
			senders.in(dataOneToOne).under("Receiving").rank(1),
			functionalAliases(),
			devicesAtOnce(),
			data.partnerSystems(partnerAccess(), anyExt()),
		)...),
	)
}

func conversations() *row {
	hangTime := data.groupItem("Conversation time by group", unverified("How long after a message the next one belongs to the same conversation."),
		duration("Hang-Time", "Conversation time", "A message that comes later starts a new conversation.").required().initial("PT300S"),
		anyExt()).required()
	hangTime.Name = "MCDataGroupHangTime"
	return box("ConversationManagement", "Conversations", "How messages are threaded, and who hears of their delivery.",
		hangTime,
		profileList("DeliveredDisposition", userID, "Told of delivery", unverified("Who else is told that a message was delivered.")).required().mayBeEmpty(),
		profileList("ReadDisposition", userID, "Told of reading", unverified("Who else is told that a message was read.")).required().mayBeEmpty(),
		anyExt()).in(dataMessages).under("Conversations")
}

func dataPermissions() []*row {
	const adHoc = "adhoc-group-data-comn"
	shared := permissionsOfCalls(`
		allow-activate-emergency-alert allow-cancel-emergency-alert allow-query-functional-alias-other-user
		allow-takeover-functional-alias-other-user allow-functional-alias-binding-with-group allow-enable-disable-user allow-enable-disable-UE
		allow-create-delete-user-alias allow-request-affiliated-groups allow-request-to-affiliate-other-users
		allow-recommend-to-affiliate-other-users allow-presence-status allow-request-presence`)
	return slices.Concat(shared, gather(profileEmergency, "Emergency calls",
		laterPermission("allow-emergency-group-call", "Send emergency data to a group", "Send at emergency priority.").means(mark.MayCallEmergency),
		laterPermission("allow-emergency-private-call", "Send emergency data to one user", "Send one-to-one at emergency priority.").means(mark.MayCallPrivateEmergency),
		laterPermission("allow-cancel-private-emergency-call", "Cancel a one-to-one emergency", "Bring such an exchange back to normal priority."),
	), gather(profileEmergency, "Emergency alerts",
		permission("allow-cancel-emergency-alert-any-user", "Cancel anybody's emergency alert", "Withdraw an alert that another user sent.").by(server),
	), gather(profileEmergency, "Imminent peril",
		laterPermission("allow-imminent-peril-call", "Send imminent peril data", "Warn a group of danger about to strike.").means(mark.MayCallPeril),
		laterPermission("allow-cancel-imminent-peril", "Cancel imminent peril", "Bring a group in imminent peril back to normal."),
	), gather(dataOneToOne, "Sending",
		permission("allow-transmit-data", "Send messages and files", "Send one-to-one, to the users in the list below.").means(mark.MayCallPrivately),
	), gather(dataOneToOne, "Receiving",
		laterPermission("allow-one-to-one-communication-from-any-user", "Receive from anybody", "Senders are not limited to the list below.").means(mark.MayBeCalledByAny),
	), gather(dataMessages, "Message store",
		permission("allow-store-comms-in-msgstore", "Have messages kept", "Without this, nothing of the user's goes to the message store."),
		permission("allow-store-private-comms-in-msgstore", "Have one-to-one messages kept", "Each group has a setting of its own, under Groups."),
	), gather(dataInGroups, "Forming groups",
		permissionsOfCalls("allow-regroup allow-create-group-broadcast-group allow-create-user-broadcast-group")...,
	), gather(dataAdHoc, "Sending", each(needsAdHoc,
		laterPermission("allow-"+adHoc, "Send to ad hoc groups", "Send to a set of users who are no standing group.").means(mark.MayStartAdHoc),
		laterPermission("allow-"+adHoc+"-participation", "Take part in ad hoc groups", "Be included in such a set.").means(mark.MayJoinAdHoc),
		laterPermission("allow-emergency-"+adHoc, "Send emergency data to ad hoc groups", "Send at emergency priority."),
		laterPermission("allow-imminent-peril-"+adHoc, "Send imminent peril data to ad hoc groups", "Send at imminent peril priority."),
		laterPermission("allow-to-recv-"+adHoc+"-participants-info", "See who is in an ad hoc group", "Receive the list of participants.").by(server),
		laterPermission("allow-to-modify-"+adHoc+"-participants-info", "Change who is in an ad hoc group", "Add and remove participants."),
	)...), gather(dataAdHoc, "Alerts", append(
		permissionsOfCalls(`allow-activate-adhoc-group-emergency-alert allow-cancel-adhoc-group-emergency-alert
			allow-to-recv-adhoc-group-emergency-alert-participants-info`),
		needsAdHoc(laterPermission("allow-to-setup-data-comn-using-emergency-alert-adhoc-group", "Send to those who got an ad hoc alert", "Send data to the same users.")),
	)...), gather(profileOffNetwork, "Permissions",
		permission("allow-off-network", "Work off-network", "Send data radio to radio.").by(device),
		permission("allow-off-network-manual-switch", "Switch to off-network by hand", "Leave the network although it is in reach."),
	))
}
