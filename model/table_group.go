package model

import "slices"

var (
	groupGeneral     = &Section{Title: "General", Help: "What the group is called, and what it is for.", Headings: []string{"Group", "Hierarchy"}}
	groupMembers     = &Section{Title: "Members", Help: "Who belongs to the group."}
	groupRights      = &Section{Title: "Permissions", Help: "What an ordinary member may do on this group. Users need the permission in their profile too.", Headings: []string{"Calls", "Emergency", "Seeing others", "Video", "Data"}}
	groupCalls       = &Section{Title: "Calls", Help: "How push-to-talk calls run on the network.", Headings: []string{"Kind of call", "Time limits", "Starting a call", "Who talks", "Speech", "Leaving the group"}}
	groupProtection  = &Section{Title: "Protection", Help: "Encryption. The keys themselves come from key management.", Headings: []string{"Push-to-talk", "Land mobile radio"}}
	groupVideo       = &Section{Title: "Video", Help: "How video calls run.", Headings: []string{"Calls", "Modes", "Picture and sound", "Protection", "Off-network"}}
	groupData        = &Section{Title: "Data", Help: "Short messages, files and status.", Headings: []string{"Services", "Sizes", "Status messages", "Protection", "Off-network"}}
	groupAreas       = &Section{Title: "Areas", Help: "Where the group can or must be used."}
	groupOffNetwork  = &Section{Title: "Off-network", Help: "Radio to radio. The group is usable there once it has a layer-2 ID, an IP version and an address.", Headings: []string{"Addresses", "Calls", "Packet priorities", "5G quality classes"}}
	groupRegrouping  = &Section{Title: "Regrouping", Help: "Temporary groups, which join several groups for an incident."}
	groupRuleSection = &Section{Title: "Rules", Help: "Give some users more than the other members, such as dispatchers."}
)

const clauseA4 = "TS 23.379 A.4"

func groupTable() (*Row, []*Section) {
	isMember := flag("is-list-member", "Applies to members only", "Without this or named users, the rule applies to everybody, strangers too.").ns(nsGroup)
	service := box("list-service", "Group", "One group, with its members and settings.", slices.Concat([]*Row{
		pointer("uri", TargetGroup, "Group ID", "The address by which the system knows the group.").attribute().required().identity(),
		text("display-name", "Name", "What users see on their radios.").with(languageAttribute()),
		memberRows(),
		boolean("invite-members", "Invite members (OMA)", "Has no effect on mission-critical calls.").technical(),
		number("max-participant-count", anyCount, "Most participants (OMA)", "Has no effect on mission-critical calls.").technical(),
		ruleset(groupRuleSection, []*Row{isMember}, groupActions()),
		supportedServices(),
	}, rowsIn(nsGroupInfo, slices.Concat(groupCommonRows(), regroupingRows(), groupVoiceRows(), groupOffNetworkRows(), groupVideoRows(), groupDataRows())...))...,
	).quiet().required().repeats().admits(foreignAttributes).under("Group")
	root := wrapper("group", service).ns(nsGroup).closed().plain().in(groupGeneral).by(both).clause("TS 24.481 7.2.8")
	return root, []*Section{groupGeneral, groupMembers, groupRights, groupCalls, groupProtection, groupVideo, groupData, groupAreas, groupOffNetwork, groupRegrouping, groupRuleSection}
}

func supportedServices() *Row {
	medium := func(name, label string) *Row {
		return flag(name, label, "The medium that the service carries.").ns(nsGroupInfo).typeFrom(nsOMA).admits(anyAttributes)
	}
	service := box("service", "Services", "One service that the group serves.",
		text("enabler", "Service", "The service's identifier.").attribute().needed(),
		box("group-media", "Media", "What the service carries.",
			medium("mcptt-speech", "Speech"),
			medium("mcvideo-media", "Video").form(Release18).also("mcvideo-video-media", Release19)).quiet().anyOrder().nonEmpty().plain().repeats(),
	).list("@enabler").anyOrder()
	return box("supported-services", "Services", "Only the settings of these services are shown.", service).as(Services).ns(nsOMA).anyOrder().nonEmpty().plain().needed().rank(1)
}

// listed is an entry of RFC 4826's resource lists, in whatever namespace its element has.
func listed(name, label, help string, children ...*Row) *Row {
	return box(name, label, help, append([]*Row{
		pointer("uri", TargetUser, "User ID", "The address by which the system knows the user.").attribute().required(),
		text("display-name", "Name", "What people see in place of the ID.").ns(nsLists).with(languageAttribute()),
	}, children...)...).typeFrom(nsLists).admits(foreignAttributes)
}

func memberRows() *Row {
	otherID := func(name, label string, service Service) *Row {
		r := listed(name, label, "The member's ID in that service.").quiet().since19().serving(service)
		r.Children[0].Label, r.Children[0].Help = label, r.Help
		r.Children[1].technical()
		return r
	}
	member := listed("entry", "Members", "The users who may affiliate to the group.", rowsIn(nsGroupInfo,
		number("user-priority", unsignedByte, "Priority", "Who gets to talk when members compete; higher wins.").by(Server),
		number("user-reception-priority", unsignedByte, "Reception priority", "Ranks the member as a receiver.").since19().by(Server).rank(1),
		text("participant-type", "Role", "The member's participant type in this group.").suggest(participantTypes...),
		flag("on-network-required", "Must acknowledge a call", "A call waits for this member before anybody talks.").serving(MCPTT).by(Server),
		flag("on-network-recvonly", "Listens only", "The member cannot talk on this group.").serving(MCPTT).by(Server),
		flag("multi-talker-allowed", "May talk alongside others", "Applies where several can talk at once.").since19().serving(MCPTT).by(Server),
		flag("on-network-affiliation-to-group-required", "Must be affiliated", "A call starts only while this member is affiliated.").since19().serving(MCPTT).by(Server),
		flag("mcvideo-on-network-required", "Must acknowledge a video call", "A video call waits for this member.").serving(MCVideo).by(Server),
		otherID("mcvideo-mcvideo-id", "Video ID", MCVideo),
		number("mcdata-max-data-in-single-request", unsignedInt, "Most data at once", "What the member may send in one request.").unit("bytes").serving(MCData),
		duration("mcdata-max-time-in-single-request", "Longest sending time", "How long the member may send in one request.").serving(MCData),
		otherID("mcdata-mcdata-id", "Data ID", MCData),
	)...).list("@uri")
	external := box("external", "Lists kept elsewhere", "Members that another document lists; mission-critical servers do not follow these.",
		address("anchor", "Address of the list", "Where that list is kept.").attribute(),
		text("display-name", "Name", "What the list is called.").ns(nsLists).with(languageAttribute()),
	).list("@anchor").typeFrom(nsLists).admits(foreignAttributes).technical().in(groupGeneral)
	return wrapper("list", member, external).closed().plain().needed().in(groupMembers)
}

func groupCommonRows() []*Row {
	return slices.Concat([]*Row{
		text("owner", "Owner", "The organisation that the group belongs to."),
		flag("on-network-disabled", "Group is disabled", "Nobody can use it on the network.").rank(2),
		boolean("preconfigured-group-use-only", "Only a template for regrouping", "Lends its settings to regrouped calls, and carries no calls itself.").since19().rank(2),
		number("level-within-group-hierarchy", unsignedShort, "Level among groups", "For a broadcast group made of groups.").under("Hierarchy"),
		number("level-within-user-hierarchy", unsignedShort, "Level among users", "For a broadcast group made of users.").under("Hierarchy"),
	}, gather(groupAreas, "",
		region("permitted-geographic-area", "Where members may affiliate", "Outside these areas nobody can affiliate.").since19(),
		region("mandatory-geographic-area", "Where members must stay affiliated", "Inside these areas nobody can deaffiliate.").since19(),
		region("acknowledgement-area", "Where everybody must acknowledge", "A call waits for all affiliated members inside these areas.").extension().serving(MCPTT).by(Server).clause(clauseA4),
	))
}

func regroupingRows() []*Row {
	parts := func() *Row {
		return wrapper("constituent-MCPTT-group-IDs", pointer("constituent-MCPTT-group-ID", TargetGroup, "Groups that it joins", "The groups whose members the temporary group reaches.").list("."), anyExt()).required()
	}
	return gather(groupRegrouping, "",
		box("on-network-temporary", "Temporary group", "Present when this group joins others for a time.", parts(), anyExt()),
		box("on-network-regrouped", "Temporary groups that it is part of", "The server writes these while the group is joined to others.", slices.Concat([]*Row{
			pointer("temporary-MCPTT-group-ID", TargetGroup, "Temporary group", "The group that this one is part of.").attribute().required(),
			pointer("temporary-MCPTT-group-requestor", TargetUser, "Formed by", "The user who asked for it.").attribute().required(),
			parts(), groupPriority("on-network-group-priority"),
		}, voiceProtection(), []*Row{anyExt()})...).list("@temporary-MCPTT-group-ID").readOnly(),
	)
}

func groupPriority(name string) *Row {
	return number(name, unsignedByte, "Group priority", "Ranks the group's calls against others; higher wins.").by(Server)
}

func groupActions() []*Row {
	const members, affiliated, joined = "Read the group's list of members.", "Ask which members are affiliated now.", "Follow who joins and leaves a call."
	of := func(service Service) func(*Row) *Row { return func(r *Row) *Row { return r.serving(service) } }
	return rowsIn(nsGroupInfo, slices.Concat(gather(groupRights, "Calls", each(of(MCPTT),
		permission("allow-initiate-conference", "Start calls", "Begin a call on the group.").ns(nsGroup),
		permission("join-handling", "Join calls", "Enter a call that is running.").ns(nsGroup),
	)...), gather(groupRights, "Emergency", each(of(MCPTT),
		permission("allow-MCPTT-emergency-call", "Make emergency calls", "Call the group at emergency priority."),
		permission("allow-imminent-peril-call", "Make imminent peril calls", "Call the group to warn of danger about to strike."),
		permission("allow-MCPTT-emergency-alert", "Send emergency alerts", "Signal an emergency to the group without a call."),
	)...), gather(groupRights, "Seeing others",
		permission("on-network-allow-getting-member-list", "See the members", members),
		permission("on-network-allow-getting-affiliation-list", "See who is affiliated", affiliated).serving(MCPTT),
		permission("on-network-allow-conference-state", "See who is in a call", joined).serving(MCPTT),
	), gather(groupRights, "Video", each(of(MCVideo),
		permission("mcvideo-allow-emergency-call", "Make emergency video calls", "Call the group with video at emergency priority."),
		permission("mcvideo-allow-emergency-alert", "Send video emergency alerts", "Signal an emergency through the video service."),
		permission("mcvideo-allow-imminent-peril-call", "Make imminent peril video calls", "Warn the group of danger, with video."),
		permission("mcvideo-on-network-allow-conference-state", "See who is in a video call", joined),
		permission("mcvideo-on-network-allow-getting-affiliation-list", "See who is affiliated for video", affiliated),
	)...), gather(groupRights, "Data", each(of(MCData),
		permission("mcdata-allow-transmit-data-in-this-group", "Send data", "Send messages and files to the group."),
		permission("mcdata-on-network-allow-getting-affiliation-list", "See who is affiliated for data", affiliated),
		permission("mcdata-allow-emergency-alert", "Send data emergency alerts", "Signal an emergency through the data service.").since19(),
	)...))...)
}
