package tables

import (
	"slices"

	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/kinds/schema"
)

var (
	listService   = schema.Binding{Prefix: "ls", URI: "urn:oma:xml:poc:list-service"}
	groupInfo     = schema.Binding{Prefix: "mcpttgi", URI: "urn:3gpp:ns:mcpttGroupInfo:1.0"}
	resourceLists = schema.Binding{Prefix: "rl", URI: "urn:ietf:params:xml:ns:resource-lists"}
)

func init() {
	schema.Register(&schema.Kind{
		Name:      "group",
		Label:     "Group",
		Noun:      "group",
		Family:    schema.GroupDocument,
		Scope:     schema.Group,
		Server:    schema.GMS,
		Stage:     schema.StageGroups,
		AUID:      "org.openmobilealliance.groups",
		MediaType: "application/vnd.oma.poc.groups+xml",
		Path:      "global/byGroupID/{id}",
		Element:   "group",
		Namespace: listService,
		Imports:   []schema.Binding{resourceLists, schema.Policy, schema.OMAExtensions, groupInfo},
		Table:     table(groupTable),
		Sections: []*schema.Section{
			groupGeneral, groupMembers, groupRights, groupCalls, groupProtection, groupVideo, groupData,
			groupAreas, groupOffNetwork, groupRegrouping, groupRuleSection,
		},
		Start: []schema.Starting{{Path: "allow-initiate-conference", Value: "true"}, {Path: "join-handling", Value: "true"}},
		Check: checkGroup,
	})
}

var (
	groupGeneral = section("General", "What the group is called, and what it is for.", "Group", "Hierarchy")
	groupMembers = section("Members", "Who belongs to the group.")
	groupRights  = section("Permissions", "What an ordinary member may do on this group. Users need the permission in their profile too.", "Calls", "Emergency",
		"Seeing others", "Video", "Data")
	groupCalls = section("Calls", "How push-to-talk calls run on the network.", "Kind of call", "Time limits", "Starting a call", "Who talks", "Speech",
		"Leaving the group")
	groupProtection = section("Protection", "Encryption. The keys themselves come from key management.", "Push-to-talk", "Land mobile radio")
	groupVideo      = section("Video", "How video calls run.", "Calls", "Modes", "Picture and sound", "Protection", "Off-network")
	groupData       = section("Data", "Short messages, files and status.", "Services", "Sizes", "Status messages", "Protection", "Off-network")
	groupAreas      = section("Areas", "Where the group can or must be used.")
	groupOffNetwork = section("Off-network", "Radio to radio. The group is usable there once it has a layer-2 ID, an IP version and an address.", "Addresses", "Calls",
		"Packet priorities", "5G quality classes")
	groupRegrouping  = section("Regrouping", "Temporary groups, which join several groups for an incident.")
	groupRuleSection = section("Rules", "Give some users more than the other members, such as dispatchers.")
)

const clauseA4 = "TS 23.379 A.4"

func groupTable() *row {
	isMember := flag(schema.IsListMember, "Applies to members only", "Without this or named users, the rule applies to everybody, strangers too.").
		ns(listService).means(mark.MembersCondition)
	service := box("list-service", "Group", "One group, with its members and settings.", slices.Concat([]*row{
		pointer("uri", groupID, "Group ID", "The address by which the system knows the group.").attribute().required().identity().means(mark.ID),
		text("display-name", "Name", "What users see on their radios.").with(languageAttribute()).means(mark.Name, mark.Personal),
		memberRows(),
		boolean("invite-members", "Invite members (OMA)", "Has no effect on mission-critical calls.").technical(),
		number("max-participant-count", anyCount, "Most participants (OMA)", "Has no effect on mission-critical calls.").technical(),
		ruleset(groupRuleSection, []*row{isMember}, groupActions()).
			whenLate("The rules should come directly after the members; some servers refuse them further down."),
		supportedServices(),
	}, rowsIn(groupInfo, slices.Concat(groupCommonRows(), regroupingRows(), groupVoiceRows(), groupOffNetworkRows(), groupVideoRows(), groupDataRows())...))...,
	).quiet().required().repeats().unique().admits(schema.ForeignAttributes).under("Group")
	return wrapper("group", service).closed().plain().in(groupGeneral).by(both).clause("TS 24.481 7.2.8")
}

func supportedServices() *row {
	medium := func(name, label string) *row {
		return flag(name, label, "The medium that the service carries.").ns(groupInfo).typeFrom(schema.OMAExtensions).admits(schema.AnyAttributes)
	}
	service := box("service", "Services", "One service that the group serves.",
		text("enabler", "Service", "The service's identifier.").attribute().needed(),
		box("group-media", "Media", "What the service carries.",
			medium("mcptt-speech", "Speech").means(mark.SpeechMedium),
			medium("mcvideo-media", "Video").form(release18).also("mcvideo-video-media", release19).means(mark.VideoMedium)).
			quiet().anyOrder().nonEmpty().plain().repeats().
			unused("all-media-except", "audio", "file-transfer", "group-advertisement", "message-session", "pager-mode-message", "video", "poc-speech"),
	).list("@enabler").anyOrder().means(mark.Services)
	return box("supported-services", "Services", "Only the settings of these services are shown.", service).
		as(schema.ServiceList).unused("all-services-except").ns(schema.OMAExtensions).anyOrder().nonEmpty().plain().needed().rank(1)
}

// listed is an entry of RFC 4826's resource lists, in whatever namespace its element has.
func listed(name, label, help string, children ...*row) *row {
	return box(name, label, help, append([]*row{
		pointer("uri", userID, "User ID", "The address by which the system knows the user.").attribute().required(),
		shownName().ns(resourceLists).with(languageAttribute()),
	}, children...)...).typeFrom(resourceLists).admits(schema.ForeignAttributes)
}

func memberRows() *row {
	otherID := func(name, label string, service schema.Service) *row {
		r := listed(name, label, "The member's ID in that service.").quiet().since19().serving(service)
		r.at("@uri").worded(label, r.Help).means(mark.MemberID)
		r.at("display-name").technical()
		return r
	}
	member := listed("entry", "Members", "The users who may affiliate to the group.", rowsIn(groupInfo,
		number("user-priority", unsignedByte, "Priority", "Who gets to talk when members compete; higher wins.").by(server).means(mark.Priority),
		number("user-reception-priority", unsignedByte, "Reception priority", "Ranks the member as a receiver.").since19().by(server).rank(1),
		text("participant-type", "Role", "The member's participant type in this group.").suggest(participantTypes...).means(mark.ParticipantType),
		flag("on-network-required", "Must acknowledge a call", "A call waits for this member before anybody talks.").
			serving(schema.MCPTT).by(server).means(mark.MustAcknowledge),
		flag("on-network-recvonly", "Listens only", "The member cannot talk on this group.").serving(schema.MCPTT).by(server).means(mark.ListensOnly),
		flag("multi-talker-allowed", "May talk alongside others", "Applies where several can talk at once.").since19().serving(schema.MCPTT).by(server),
		flag("on-network-affiliation-to-group-required", "Must be affiliated", "A call starts only while this member is affiliated.").
			since19().serving(schema.MCPTT).by(server),
		flag("mcvideo-on-network-required", "Must acknowledge a video call", "A video call waits for this member.").
			serving(schema.MCVideo).by(server).means(mark.MustAcknowledge),
		otherID("mcvideo-mcvideo-id", "Video ID", schema.MCVideo),
		number("mcdata-max-data-in-single-request", unsignedInt, "Most data at once", "What the member may send in one request.").unit("bytes").serving(schema.MCData),
		duration("mcdata-max-time-in-single-request", "Longest sending time", "How long the member may send in one request.").serving(schema.MCData),
		otherID("mcdata-mcdata-id", "Data ID", schema.MCData),
	)...).list("@uri").unique().means(mark.Members)
	external := box("external", "Lists kept elsewhere", "Members that another document lists; mission-critical servers do not follow these.",
		address("anchor", "Address of the list", "Where that list is kept.").attribute(),
		text("display-name", "Name", "What the list is called.").ns(resourceLists).with(languageAttribute()),
	).list("@anchor").typeFrom(resourceLists).admits(schema.ForeignAttributes).technical().in(groupGeneral)
	return wrapper("list", member, external).closed().plain().needed().in(groupMembers).
		whenMissing("The group has no list of members. A server leaves it out for a reader who may not see it.")
}

func groupCommonRows() []*row {
	return slices.Concat([]*row{
		text("owner", "Owner", "The organisation that the group belongs to.").means(mark.Organisation),
		flag("on-network-disabled", "Group is disabled", "Nobody can use it on the network.").rank(2).means(mark.Disabled),
		boolean("preconfigured-group-use-only", "Only a template for regrouping", "Lends its settings to regrouped calls, and carries no calls itself.").
			since19().rank(2).means(mark.TemplateOnly),
		number("level-within-group-hierarchy", unsignedShort, "Level among groups", "For a broadcast group made of groups.").under("Hierarchy"),
		number("level-within-user-hierarchy", unsignedShort, "Level among users", "For a broadcast group made of users.").under("Hierarchy"),
	}, gather(groupAreas, "",
		region("permitted-geographic-area", "Where members may affiliate", "Outside these areas nobody can affiliate.").since19().means(mark.PermittedArea),
		region("mandatory-geographic-area", "Where members must stay affiliated", "Inside these areas nobody can deaffiliate.").since19().means(mark.MandatoryArea),
		region("acknowledgement-area", "Where everybody must acknowledge", "A call waits for all affiliated members inside these areas.").
			extension().serving(schema.MCPTT).by(server).clause(clauseA4),
	))
}

func regroupingRows() []*row {
	parts := func() *row {
		return wrapper("constituent-MCPTT-group-IDs",
			pointer("constituent-MCPTT-group-ID", groupID, "Groups that it joins", "The groups whose members the temporary group reaches.").
				list(".").means(mark.Constituents), anyExt()).required()
	}
	return gather(groupRegrouping, "",
		box("on-network-temporary", "Temporary group", "Present when this group joins others for a time.", parts(), anyExt()).means(mark.Temporary, mark.Personal),
		box("on-network-regrouped", "Temporary groups that it is part of", "The server writes these while the group is joined to others.", slices.Concat([]*row{
			pointer("temporary-MCPTT-group-ID", groupID, "Temporary group", "The group that this one is part of.").attribute().required(),
			pointer("temporary-MCPTT-group-requestor", userID, "Formed by", "The user who asked for it.").attribute().required(),
			parts(), groupPriority("on-network-group-priority"),
		}, voiceProtection(), []*row{anyExt()})...).list("@temporary-MCPTT-group-ID").readOnly().means(mark.Regrouped, mark.Personal),
	)
}

func groupPriority(name string) *row {
	return number(name, unsignedByte, "Group priority", "Ranks the group's calls against others; higher wins.").by(server)
}

func groupActions() []*row {
	const members, affiliated, joined = "Read the group's list of members.", "Ask which members are affiliated now.", "Follow who joins and leaves a call."
	of := func(service schema.Service) func(*row) *row { return func(r *row) *row { return r.serving(service) } }
	return rowsIn(groupInfo, slices.Concat(gather(groupRights, "Calls", each(of(schema.MCPTT),
		permission("allow-initiate-conference", "Start calls", "Begin a call on the group.").ns(listService).means(mark.MayStartCall),
		permission("join-handling", "Join calls", "Enter a call that is running.").ns(listService).means(mark.MayJoinCall),
	)...), gather(groupRights, "Emergency", each(of(schema.MCPTT),
		permission("allow-MCPTT-emergency-call", "Make emergency calls", "Call the group at emergency priority.").means(mark.MayCallEmergency),
		permission("allow-imminent-peril-call", "Make imminent peril calls", "Call the group to warn of danger about to strike.").means(mark.MayCallPeril),
		permission("allow-MCPTT-emergency-alert", "Send emergency alerts", "Signal an emergency to the group without a call.").means(mark.MayAlert),
	)...), gather(groupRights, "Seeing others",
		permission("on-network-allow-getting-member-list", "See the members", members).means(mark.MaySeeMembers),
		permission("on-network-allow-getting-affiliation-list", "See who is affiliated", affiliated).serving(schema.MCPTT),
		permission("on-network-allow-conference-state", "See who is in a call", joined).serving(schema.MCPTT),
	), gather(groupRights, "Video", each(of(schema.MCVideo),
		permission("mcvideo-allow-emergency-call", "Make emergency video calls", "Call the group with video at emergency priority.").means(mark.MayCallEmergency),
		permission("mcvideo-allow-emergency-alert", "Send video emergency alerts", "Signal an emergency through the video service.").means(mark.MayAlert),
		permission("mcvideo-allow-imminent-peril-call", "Make imminent peril video calls", "Warn the group of danger, with video.").means(mark.MayCallPeril),
		permission("mcvideo-on-network-allow-conference-state", "See who is in a video call", joined),
		permission("mcvideo-on-network-allow-getting-affiliation-list", "See who is affiliated for video", affiliated),
	)...), gather(groupRights, "Data", each(of(schema.MCData),
		permission("mcdata-allow-transmit-data-in-this-group", "Send data", "Send messages and files to the group.").means(mark.MayStartCall),
		permission("mcdata-on-network-allow-getting-affiliation-list", "See who is affiliated for data", affiliated),
		permission("mcdata-allow-emergency-alert", "Send data emergency alerts", "Signal an emergency through the data service.").since19().means(mark.MayAlert),
	)...))...)
}
