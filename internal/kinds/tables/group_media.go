package tables

import (
	"slices"

	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/kinds/schema"
)

func groupVideoRows() []*row {
	const mode = "Members may choose this mode."
	return serving(schema.MCVideo, gather(groupVideo, "Calls",
		boolean("mcvideo-on-network-invite-members", "Call every affiliated member", "On for a pre-arranged group; off for a chat group."),
		duration("mcvideo-on-network-maximum-duration", "Longest video call", "A call then ends.").suggest(usualCallLimits...).by(server),
		duration("on-network-reception-hang-timer", "Reception hang time", "A transmission that nobody receives ends after this.").suggest(usualHangTimes...).since19().by(server),
		number("mcvideo-maximum-simultaneous-mcvideo-transmitting-group-members", anyCount, "Senders at once", "How many members can send video together.").by(server),
		number("mcvideo-on-network-minimum-number-to-start", unsignedShort, "Members needed to start", "How many must acknowledge before video flows.").
			by(server).means(mark.MinimumToStart),
		groupPriority("mcvideo-on-network-group-priority"),
	), gather(groupVideo, "Modes",
		boolean("mcvideo-urgent-real-time-video-mode", "Urgent live video", mode),
		boolean("mcvideo-non-urgent-real-time-video-mode", "Non-urgent live video", mode),
		boolean("mcvideo-non-real-time-video-mode", "Video that is not live", mode),
		choice("mcvideo-active-real-time-video-mode", "Mode in use", "The mode that the group is in now.",
			option("urgent-real-time", "Urgent live"), option("non-urgent-real-time", "Non-urgent live"), option("non-real-time", "Not live")),
	), gather(groupVideo, "Picture and sound",
		text("mcvideo-preferred-video-resolutions", "Resolutions", "In order of preference, such as 1280x720,640x480."),
		text("mcvideo-preferred-video-frame-rate", "Frame rates", "Frames a second in order of preference, such as 30,15."),
		codecs("mcvideo-preferred-video-encodings", "Video codecs", "H264", "H265"),
		codecs("mcvideo-preferred-audio-encodings", "Audio codecs", "AMR-WB", "EVS"),
	), gather(groupVideo, "Protection",
		boolean("mcvideo-protect-media", "Encrypt video", "Video needs the group's key.").absent("true"),
		boolean("mcvideo-protect-transmission-control", "Encrypt video control", "Protect the signals that say who sends.").absent("true"),
	), gather(groupVideo, "Off-network", usedBy(device, slices.Concat([]*row{
		choice("mcvideo-off-network-arbitration-approach", "Who decides who sends", "Without a server, the radios settle it.",
			option("single", "One radio for all"), option("self", "Each radio for itself")),
		number("mcvideo-off-network-maximum-simultaneous-transmissions", anyCount, "Senders at once, off-network", "How many members can send video together."),
		duration("mcvideo-off-network-maximum-duration", "Longest video call, off-network", "A call then ends.").suggest(usualCallLimits...).since19(),
	}, each((*row).since19, lapses("mcvideo-off-network")...), sidelinkRanks("mcvideo-", "PPPP", kindsOfCall...), sidelinkRanks("mcvideo-", "PQI", kindsOfCall...))...)...))
}

func statusMessages() []*row {
	const name, label, help = "mcdata-enhanced-status-operational-values", "Status messages", "What members can report with one press, such as On scene."
	wording := func(name, label, help string) *row {
		return box(name, label, help,
			leaf(schema.Language, "langType", "Language", "The language of the text, such as en.").required().initial("en"),
			text("langText", "Text", "The words in that language.").required()).required().repeating().closed().plain()
	}
	status := box("status", label, help,
		number("id", anyCount, "Number", "The number that is sent for this status.").required().initial("0"),
		wording("shortText", "Short text", "What the radio shows in its list."),
		wording("description", "Description", "What the status means."),
	).list("id").occurs(0, 65536).closed().plain()
	return []*row{
		text(name, label, help).list(".").form(release18),
		wrapper(name, status, anyExt()).anyOrder().plain().form(release19).since19(),
	}
}

func groupDataRows() []*row {
	on := func(name, label, help string) *row { return boolean(name, label, help).absent("true") }
	size := func(name, label, help string) *row { return number(name, unsignedInt, label, help).unit("bytes") }
	return serving(schema.MCData, gather(groupData, "Services",
		on("mcdata-allow-short-data-service", "Short messages", "Members can send text and small data."),
		on("mcdata-allow-file-distribution", "Files", "Members can send files."),
		on("mcdata-allow-conversation-management", "Conversations", "Messages are kept together in threads."),
		on("mcdata-allow-tx-control", "Control of sending", "The server limits what is sent."),
		on("mcdata-allow-rx-control", "Control of receiving", "The server limits what is delivered."),
		groupPriority("mcdata-on-network-group-priority"),
		number("mcdata-default-charset", positive, "Character set", "Its IANA number; 106 is UTF-8.").since19(),
	), gather(groupData, "Sizes",
		size("mcdata-on-network-max-data-size-auto-send", "Sent without asking", "Larger data needs permission to be sent.").form(release18),
		size("mcdata-on-network-max-data-size-for-SDS", "Largest message", "The most that one short message can hold.").since19(),
		size("mcdata-on-network-max-data-size-for-FD", "Largest file", "The most that one file can hold.").since19(),
		size("mcdata-on-network-max-data-size-auto-recv", "Received without asking", "Larger data is fetched only when the user wants it."),
	), gather(groupData, "Status messages", append([]*row{
		on("mcdata-allow-enhanced-status", "Status messages are available", "Members can share a status."),
	}, statusMessages()...)...), gather(groupData, "Protection",
		on("mcdata-protect-media", "Encrypt data", "Messages and files need the group's key."),
		on("mcdata-protect-transmission-control", "Encrypt data control", "Protect the signals that govern sending."),
	), gather(groupData, "Off-network", slices.Concat(sidelinkRanks("mcdata-", "PPPP", ""), sidelinkRanks("mcdata-", "PQI", ""))...))
}
