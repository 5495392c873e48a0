package model

// emergencyTarget is the entry that says whom an emergency reaches, with the two ways of choosing that fit there.
func emergencyTarget(target Target) *Row {
	r := profileEntry("entry", target, "Target", "Whom it reaches.").quiet().required()
	info, help := entryInfo("Which group", "The group that is selected on the radio, or always the same one.", entryInfos[:2]), "Used when it is fixed, and when no group is selected."
	if target == TargetUser {
		info, help = entryInfo("Which user", "Somebody whom the user picks, or always the same one.", entryInfos[2:]), "Used when it is fixed, and when the user picks nobody."
	}
	r.Children[1], rowNamed(r, "uri-entry").Help = info.initial(info.Choices[0].Value), help
	return r
}

func groupTarget(name, label, help string) *Row {
	return box(name, label, help, wrapper("MCPTTGroupInitiation", emergencyTarget(TargetGroup), anyExt()).oneOf().needed(), anyExt()).needed().in(profileEmergency)
}

func groupCallRows() *Row {
	peril := groupTarget("ImminentPerilCall", "Imminent peril target", "The group that an imminent peril call goes to.").under("Imminent peril").rank(1)
	peril.Children[0].required()
	return box("MCPTT-group-call", "Group call settings", "Limits and emergency targets of group calls.",
		number("MaxSimultaneousCallsN6", positive, "Group calls at once", "How many group calls the user can receive at the same time (N6).").needed().initial("1").by(Server),
		groupTarget("EmergencyCall", "Emergency group call target", "The group that an emergency call goes to.").oneOf().under("Emergency call targets").rank(-1),
		peril,
		box("EmergencyAlert", "Group alert target", "The group that an emergency alert goes to.", emergencyTarget(TargetGroup), anyExt()).needed().in(profileEmergency).under("Alert targets").rank(-1),
		number("Priority", unsignedByte, "User priority", "Ranks the user when calls compete; higher wins.").schemaAllows(unsignedShort).needed().initial("0").also("../Priority", 0).by(Server).rank(-1),
		anyExt(),
	).quiet().anyOrder().needed().in(profileGroupCalls).under("Limits")
}

func proseUser(name, label, help string) *Row {
	return box(name, label, help,
		indexAttribute(),
		octets("DiscoveryGroupID", 3, "Discovery group ID", "The ProSe discovery group in which that radio is found.").initial("000000"),
		octets("User-Info-ID", 6, "ProSe user ID", "That user's identity off the network.").required().initial("000000000000"),
		anyExt()).by(Device)
}

func keyServer(help string) *Row {
	return wrapper("PrivateCallKMSURI", server("PrivateCallKMSURI", "Key server", help), anyExt())
}

// callList is the users who may be called, or who may call.
func callList(name, label, help string) *Row {
	user := profileEntry("PrivateCallURI", TargetUser, label, help, keyServer("Needed only where it differs from the list's.")).list("uri-entry").with(
		number("presentation-priority", unsignedByte, "Place in lists", "Ranks the user among the users and groups that the radio shows.").extension().clause(clauseA3))
	return wrapper(name, indexAttribute(), user,
		proseUser("PrivateCallProSeUser", label+" off-network", "The same, radio to radio, by ProSe user ID.").list("User-Info-ID"),
		anyExt(keyServer("The key management server of the users in this list; empty for the device's own.")),
	).anyOrder().needsItem()
}

func privateCallRows() *Row {
	offNetwork := proseUser("ProSeUserID-entry", "Off-network recipient", "Whom an emergency private call reaches without the network.").required().quiet()
	rowNamed(offNetwork, "index").needed()
	rowNamed(offNetwork, "DiscoveryGroupID").needed()
	recipient := emergencyTarget(TargetUser).with(address("kms-uri", "Key server", "The key management server of the recipient's security domain.").extension().clause(clauseA3))
	return box("PrivateCall", "Private call settings", "Who can be called, and who is called in an emergency.",
		callList("PrivateCallList", "Users who can be called", "Whom the user may call, unless they may call anybody.").required(),
		box("EmergencyCall", "Emergency private call target", "The user whom an emergency private call goes to.",
			wrapper("MCPTTPrivateRecipient", recipient, offNetwork, anyExt()).needed(), anyExt(),
		).oneOf().needed().in(profileEmergency).under("Emergency call targets"),
		anyExt(),
	).quiet().needed().in(profilePrivate).under("Who can be called")
}

func transferRows() []*Row {
	return append(gather(profileForwarding, "Transfer",
		profileList("AllowedMCPTTIdsForCallTransfer", TargetUser, "Users to transfer to", "Whom calls may be handed to.").by(Server).rank(1),
		profileList("AllowedFunctionalAliasesForCallTransfer", TargetAlias, "Aliases to transfer to", "The functional aliases that calls may be handed to.").by(Server).rank(1),
	), gather(profileForwarding, "Forwarding",
		boolean("call-forwarding-on", "Forwarding is switched on", "Incoming private calls go to the target below.").by(Server).rank(1),
		choice("call-forwarding-condition", "When to forward", "At once, or when the user does not answer.", Choice{"immediate", "At once"}, Choice{"no-answer", "When there is no answer"}).by(Server).rank(1),
		duration("call-forwarding-no-answer-timeout", "Wait for an answer", "How long a call rings before it is forwarded.").by(Server).rank(1),
		pointer("call-forwarding-target", TargetUser, "Forward to", "The user or functional alias that gets the calls.").by(Server).rank(1),
		boolean("forward-to-functional-alias", "The target is a functional alias", "Leave it off when the target is a user.").by(Server).rank(1),
	)...)
}
