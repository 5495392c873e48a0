package tables

import (
	"slices"

	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/kinds/schema"
)

func voiceProtection() []*row {
	return []*row{
		boolean("protect-media", "Encrypt speech", "Calls need the group's key.").absent("true"),
		boolean("protect-floor-control-signalling", "Encrypt floor control", "Protect the signals that say who talks.").absent("true"),
		flag("require-multicast-floor-control-signalling", "Send floor control by multicast", "Needs a multicast key from key management."),
	}
}

func codecs(name, label string, usual ...string) *row {
	codec := box("encoding", label, "In order of preference, by their RTP names.",
		text("name", "Codec", "The codec's name, such as "+usual[0]+".").attribute().required().suggest(usual...), anyExt())
	return wrapper(name, codec.list("@name").required().initial(usual[0]), anyExt())
}

func aliasesThatStay(name, label, help string) *row {
	alias := box("entry", label, help,
		pointer("uri-entry", aliasID, "Functional alias", "The address under which the role is called.").required(),
		shownName(), anyExt())
	return wrapper(name, alias.list("uri-entry").required(), anyExt()).since19().by(server)
}

// lapses returns the two timeouts after which a group's raised state ends.
func lapses(prefix string) []*row {
	return []*row{
		duration(prefix+"-in-progress-emergency-state-cancellation-timeout", "Emergency lapses after", "The group then returns to normal by itself.").suggest(usualLapses...),
		duration(prefix+"-in-progress-imminent-peril-state-cancellation-timeout", "Imminent peril lapses after", "The group then returns to normal by itself.").suggest(usualLapses...),
	}
}

func groupVoiceRows() []*row {
	extension := func(r *row) *row { return r.extension().clause(clauseA4) }
	return serving(schema.MCPTT, gather(groupCalls, "Kind of call",
		boolean("on-network-invite-members", "Call every affiliated member", "On for a pre-arranged group; off for a chat group, which members join themselves."),
		groupPriority("on-network-group-priority"),
		number("on-network-max-participant-count", anyCount, "Most participants", "How many can be in one call.").by(server),
		extension(boolean("pre-emption-capability", "Can pre-empt other calls", "Its calls may take resources from calls of lower priority.")),
		extension(boolean("pre-emption-vulnerability", "Can be pre-empted", "Its calls may lose their resources to calls of higher priority.")),
	), gather(groupCalls, "Time limits", usedBy(server, append([]*row{
		duration("on-network-hang-timer", "Hang time", "A call ends after this much silence.").suggest(usualHangTimes...),
		duration("on-network-maximum-duration", "Longest call", "A call then ends. A pre-arranged group needs this.").suggest(usualCallLimits...),
	}, lapses("on-network")...)...)...), gather(groupCalls, "Starting a call", usedBy(server,
		number("on-network-minimum-number-to-start", unsignedShort, "Members needed to start", "How many must acknowledge before anybody talks.").
			means(mark.MinimumToStart),
		number("on-network-minimum-number-of-affiliated-members", positive, "Affiliated members needed", "With fewer affiliated, no call starts.").
			since19().means(mark.MinimumAffiliated),
		duration("on-network-timeout-for-acknowledgement-of-required-members", "Wait for required members", "How long a call waits for those who must acknowledge.").suggest(usualWaits...),
		choice("on-network-action-upon-expiration-of-timeout-for-acknowledgement-of-required-members", "If they do not answer", "What happens when that wait is over.",
			option("proceed", "Go ahead without them"), option("abandon", "Give up the call")),
	)...), gather(groupCalls, "Who talks",
		boolean("mcptt-on-network-audio-cut-in", "A new talker cuts in", "Pressing the button takes the floor at once.").by(server),
		boolean("multi-talker-control", "Several can talk at once", "For the members who are marked so.").since19(),
		number("max-number-simultaneous-talkers", positive, "Talkers at once", "How many can hold the floor together.").since19().by(server),
		text("audio-mixing-entity", "Where voices are mixed", "In the device or in the network, as the server spells it.").since19(),
		anyExt(boolean("audio-mixing-performed-in-the-network", "The network mixes voices", "Radios receive one stream when several talk.").since19()).undeclared(),
	), gather(groupCalls, "Speech",
		codecs("preferred-voice-encodings", "Voice codecs", "AMR-WB", "EVS", "AMR"),
	), gather(groupCalls, "Leaving the group",
		aliasesThatStay("forbidden-deaffiliation-FAs", "Aliases that cannot deaffiliate", "A user with one of these active stays affiliated."),
		aliasesThatStay("forbidden-deaffiliation-if-last-FAs", "Aliases whose last holder cannot deaffiliate", "Somebody with each of these stays affiliated."),
	), gather(groupProtection, "Push-to-talk", voiceProtection()...), gather(groupProtection, "Land mobile radio", usedBy(device,
		extension(boolean("lmr-end-to-end-encryption", "Allow end-to-end encryption with land mobile radio", "Use the radio system's own encryption on this group.")),
		extension(text("lmr-group-identity", "Radio group identity", "The group's ID in the land mobile radio system.")),
		extension(text("lmr-key-binding", "Key binding", "Names the radio system's key for this group; it is not the key.")),
	)...))
}

// sidelinkRanks returns a packet priority (PPPP) or quality class (PQI) for the signalling and media of each kind of call.
func sidelinkRanks(prefix, suffix string, calls ...string) []*row {
	labels := map[string]string{"": "Normal", "emergency-call-": "Emergency", "imminent-peril-call-": "Imminent peril"}
	var rows []*row
	for _, traffic := range []string{"signalling", "media"} {
		for _, call := range calls {
			name, label := prefix+"off-network-ProSe-"+call+traffic+"-"+suffix, labels[call]+" "+traffic
			if suffix == "PQI" {
				rows = append(rows, hexNumber(name, unsignedByte, label+" class", "A PC5 QoS identifier (PQI).").since19().by(device))
			} else {
				rows = append(rows, hexNumber(name, packetRanks, label+" priority", "A ProSe per-packet priority (PPPP), from 1 to 8.").by(device))
			}
		}
	}
	return rows
}

var kindsOfCall = []string{"", "emergency-call-", "imminent-peril-call-"}

func groupOffNetworkRows() []*row {
	return usedBy(device, slices.Concat(gather(groupOffNetwork, "Addresses",
		octets("off-network-ProSe-layer-2-group-id", 3, "Layer-2 group ID", "The group's ProSe address; no other group may have it.").means(mark.ProSeID, mark.Personal),
		choice("off-network-PDN-type", "IP version", "The version of the multicast address.", option("IPv4", "IPv4"), option("IPv6", "IPv6")),
		text("off-network-IP-multicast-address", "Multicast address", "Where the group's packets go, such as 239.1.2.3.").means(mark.Personal),
		octets("off-network-ProSe-relay-service-code", 3, "Relay service code", "Lets the group be reached through a radio that relays to the network."),
	), serving(schema.MCPTT, gather(groupOffNetwork, "Calls", append([]*row{
		duration("off-network-hang-timer", "Hang time", "A call ends after this much silence.").suggest(usualHangTimes...),
		duration("off-network-maximum-duration", "Longest call", "A call then ends.").suggest(usualCallLimits...),
		boolean("off-network-queue-usage", "Queue requests to talk", "Requests wait while the floor is taken.").absent("true"),
	}, lapses("off-network")...)...),
		gather(groupOffNetwork, "Packet priorities", sidelinkRanks("", "PPPP", kindsOfCall...)...),
		gather(groupOffNetwork, "5G quality classes", sidelinkRanks("", "PQI", kindsOfCall...)...)))...)
}
