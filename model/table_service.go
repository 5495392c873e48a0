package model

import "slices"

var (
	serviceGeneral    = &Section{Title: "General", Help: "What holds for the whole organisation.", Headings: []string{"Organisation", "Broadcast groups", "Limits"}}
	serviceCalls      = &Section{Title: "Calls", Help: "Time limits of calls on the network."}
	serviceFloor      = &Section{Title: "Floor control", Help: "How the server decides who talks.", Headings: []string{"Queue", "Timers", "Counters"}}
	servicePriorities = &Section{Title: "Priorities", Help: "The priority that calls ask of the mobile network. Agree these with its operator."}
	serviceProtection = &Section{Title: "Protection", Help: "Encryption and signing of signalling."}
	serviceAliases    = &Section{Title: "Functional aliases", Help: "The catalogue of roles, and who may take each."}
	serviceAdHoc      = &Section{Title: "Ad hoc calls", Help: "Group calls among users who are picked on the spot. Each user also needs permission."}
	serviceOffNetwork = &Section{Title: "Off-network", Help: "Limits and priorities for talking radio to radio."}
)

func serviceTable() (*Row, []*Section) {
	common := box("common", "Common settings", "What holds on and off the network.",
		number("min-length-alias", unsignedByte, "Shortest alias", "The fewest characters that a user's alias may have (N3).").schemaAllows(unsignedShort),
		box("broadcast-group", "Broadcast groups", "The depth of the hierarchies of broadcast groups.",
			number("num-levels-group-hierarchy", Range{1, unsignedShort.Max}, "Levels of groups", "How deep broadcast groups made of groups may go (B1).").schemaAllows(unsignedShort),
			number("num-levels-user-hierarchy", Range{1, unsignedShort.Max}, "Levels of users", "How deep broadcast groups made of users may go (B2).").schemaAllows(unsignedShort),
			anyExt()).quiet().under("Broadcast groups"),
		anyExt()).quiet().repeats()
	params := box("service-configuration-params", "Service parameters", "All settings of the service.",
		address("domain", "Domain", "The organisation's domain name, such as example.org.").attribute().required().initial("example.org"),
		common, serviceOnNetworkRows(), serviceOffNetworkRows(), anyExt(),
	).quiet().needed().also("anyExt/service-configuration-params", 0).under("Organisation")
	root := box(serviceRoot, "Service configuration", "The settings that hold for every user.", params, anyExt())
	return root.ns(nsService).in(serviceGeneral).by(both).clause("TS 24.484 8.4.2"),
		[]*Section{serviceGeneral, serviceCalls, serviceFloor, servicePriorities, serviceProtection, serviceAliases, serviceAdHoc, serviceOffNetwork}
}

// callLimits are the same on and off the network.
func callLimits() []*Row {
	return []*Row{
		box("emergency-call", "Emergency calls", "When an emergency ends by itself.",
			duration("private-cancel-timeout", "Private emergency lapses after", "An emergency private call then returns to normal priority."),
			duration("group-time-limit", "Group emergency lapses after", "A group's emergency then ends."), anyExt()),
		box("private-call", "Private calls", "When a private call ends by itself.",
			duration("hang-time", "Hang time", "The call ends after this much silence."),
			duration("max-duration-with-floor-control", "Longest push-to-talk call", "For calls in which one talks at a time."),
			duration("max-duration-without-floor-control", "Longest full-duplex call", "For calls in which both can talk; ignored off-network."), anyExt()),
		number("num-levels-priority-hierarchy", Range{4, 256}, "Levels of priority", "How many ranks decide who may talk over whom.").absent("4").rank(-1),
		box("transmit-time", "Talking", "How long one may talk without a break.",
			duration("time-limit", "Longest transmission", "The floor is then taken away."),
			duration("time-warning", "Warning before that limit", "How long beforehand the talker is warned."), anyExt()),
		duration("hang-time-warning", "Warning before hang time ends", "How long before a silent call ends its users are warned.").rank(-1),
	}
}

func floorControl() *Row {
	timer := func(name, label, initial, help string) *Row {
		return duration(name, label, help).required().initial(initial).under("Timers")
	}
	counter := func(name, label, initial, help string) *Row {
		return number(name, unsignedShort, label, help).required().initial(initial).under("Counters")
	}
	moved := func(r *Row) *Row {
		return r.form(Release18).also("../anyExt/R18-fc-timers-counters/"+r.Name, Release19)
	}
	const again = "The wait before the message is sent again."
	return box("fc-timers-counters", "Floor control timers and counters", "The server's timers and counters for floor control.",
		timer("T1-end-of-rtp-media", "End of speech (T1)", "PT4S", "The longest gap between packets before a talker counts as finished."),
		timer("T3-stop-talking-grace", "Grace after a revoke (T3)", "PT3S", "How long speech is still passed on once the floor is taken away."),
		timer("T7-floor-idle", "Repeat Floor Idle (T7)", "PT1S", again),
		timer("T8-floor-revoke", "Repeat Floor Revoke (T8)", "PT1S", again),
		timer("T11-end-of-RTP-dual", "End of speech, second talker (T11)", "PT4S", "As T1, for somebody who talks over another."),
		timer("T12-stop-talking-dual", "Longest talk, second talker (T12)", "PT30S", "How long somebody may talk over another."),
		timer("T15-conversation", "Silence on an MBMS bearer (T15)", "PT30S", "The multicast channel is then released."),
		timer("T16-map-group-to-bearer", "Repeat Map Group To Bearer (T16)", "PT0.5S", again),
		timer("T17-unmap-group-to-bearer", "Repeat Unmap Group To Bearer (T17)", "PT0.2S", again),
		timer("T20-floor-granted", "Repeat Floor Granted (T20)", "PT1S", again),
		moved(timer("T25-mbs-conversation", "Silence on an MBS session (T25)", "PT30S", "The 5G multicast channel is then released.")),
		moved(timer("T26-map-group-to-session-stream", "Repeat Map Group To Stream (T26)", "PT0.5S", again)),
		moved(timer("T27-unmap-group-from-session-stream", "Repeat Unmap Group From Stream (T27)", "PT0.2S", again)),
		timer("T55-connect", "Repeat Connect (T55)", "PT2S", again),
		timer("T56-disconnect", "Repeat Disconnect (T56)", "PT2S", again),
		counter("C7-floor-idle", "Floor Idle messages (C7)", "10", "How often it is sent at most."),
		counter("C17-unmap-group-to-bearer", "Unmap Group To Bearer messages (C17)", "3", "How often it is repeated at most."),
		counter("C20-floor-granted", "Floor Granted messages (C20)", "3", "How often it is repeated at most."),
		moved(counter("C27-unmap-group-from-session-stream", "Unmap Group From Stream messages (C27)", "3", "How often it is repeated at most.")),
		counter("C55-connect", "Connect messages (C55)", "3", "How often it is repeated at most."),
		counter("C56-disconnect", "Disconnect messages (C56)", "3", "How often it is repeated at most."),
		anyExt()).quiet().required().in(serviceFloor)
}

func resourcePriority(name, label, help, initial string) *Row {
	level := number("resource-priority-priority", Range{0, 15}, "Level", "From 0, the lowest, to 15.").required().initial(initial)
	level.schema.limits = anyText
	return box(name, label, help,
		choice("resource-priority-namespace", "Namespace", "Whether the network pre-empts other traffic or queues the request (RFC 8101).",
			Choice{"mcpttp", "mcpttp (pre-emption)"}, Choice{"mcpttq", "mcpttq (queuing)"}).required().initial("mcpttp"),
		level, anyExt()).required().in(servicePriorities)
}

// anyText is the schema's limits for a number that it declares as a string.
var anyText = &Range{}

func aliasCatalogue() *Row {
	alias := box("functional-alias-entry", "Functional aliases", "Every alias that exists in the system.",
		pointer("functional-alias", TargetAlias, "Functional alias", "The address under which the role is called.").required(),
		number("max-simultaneous-activations", positive, "Users at once", "How many can have the alias active at the same time.").required().initial("1"),
		boolean("allow-takeover", "Can be taken over", "A user with that permission can take it from its holder.").required().initial("false"),
		entries("mcptt-user-list", entry("entry", TargetUser, "Users who may take it", "Each also needs the alias in their profile.")).required().rank(1),
		anyExt(number("functional-alias-priority", positive, "Priority", "Ranks the alias against others; its use is up to the server.")),
	).list("functional-alias")
	return wrapper("functional-alias-list", alias, anyExt()).in(serviceAliases)
}

func adHocSettings() *Row {
	return box("adhoc-group-call", "Ad hoc calls", "Without these settings the system has no ad hoc calls.",
		boolean("allow-adhoc-group-call-support", "Ad hoc calls are available", "Switching it off voids every user's ad hoc permissions.").required().initial("true").absentInParent("true"),
		number("max-no-participants", positive, "Most participants", "How many users one ad hoc call can hold.").required().initial("20"),
		duration("hang-time", "Hang time", "The call ends after this much silence."),
		duration("max-duration-of-call", "Longest call", "The call then ends."),
		anyExt(
			boolean("adhoc-multi-talker-control", "Several can talk at once", "Ad hoc calls use multi-talker floor control.").since19(),
			number("adhoc-multi-talker-max-talkers", positive, "Talkers at once", "How many can hold the floor together.").since19()),
	).in(serviceAdHoc).by(both)
}

func serviceOnNetworkRows() *Row {
	on := func(name, label, help string) *Row { return boolean(name, label, help).absent("true") }
	return box("on-network", "On-network settings", "What holds on the network.", slices.Concat(callLimits(), []*Row{
		box("floor-control-queue", "Queue", "Requests to talk wait here while the floor is taken.",
			number("depth", Range{1, unsignedShort.Max}, "Length of the queue", "How many requests to talk can wait.").schemaAllows(unsignedShort),
			duration("max-user-request-time", "Longest wait", "A request is then dropped from the queue."), anyExt()).quiet().in(serviceFloor).under("Queue"),
		floorControl(),
		box("signalling-protection", "Between radio and server", "Protection of the signalling that radios exchange with the server.",
			on("confidentiality-protection", "Encrypt signalling", "Protect it against reading."),
			on("integrity-protection", "Sign signalling", "Protect it against tampering."), anyExt()).in(serviceProtection).by(both),
		box("protection-between-mcptt-servers", "Between servers", "Protection of what servers exchange with each other.",
			on("allow-signalling-protection", "Protect signalling", "Encrypt and sign call signalling."),
			on("allow-floor-control-protection", "Protect floor control", "Encrypt and sign the signals that say who talks."), anyExt()).in(serviceProtection),
		resourcePriority("emergency-resource-priority", "Emergency priority", "At least as high as imminent peril.", "15"),
		resourcePriority("imminent-peril-resource-priority", "Imminent peril priority", "At least as high as normal.", "8"),
		resourcePriority("normal-resource-priority", "Normal priority", "What a call returns to afterwards.", "0"),
		anyExt(
			aliasCatalogue(),
			number("max-simultaneous-authorizations", positive, "Devices for each user", "On how many devices a user can be signed in, unless their profile says otherwise.").in(serviceGeneral).under("Limits"),
			number("max-immediate-forwardings", positive, "Forwardings of one call", "How often a private call can be forwarded at once.").in(serviceGeneral).under("Limits"),
			adHocSettings(),
			box("R18-fc-timers-counters", "5G multicast timers", "Where Release 19 keeps T25 to T27 and C27.", anyExt()).quiet().form(Release19).in(serviceFloor)),
	})...).quiet().repeats().in(serviceCalls).by(Server)
}

func serviceOffNetworkRows() *Row {
	perCall := func(name, label, help, hint string, limits Range) *Row {
		rank := func(name, label string) *Row { return number(name, limits, label, hint).schemaAllows(unsignedShort) }
		return box(name, label, help,
			rank("mcptt-private-call-signalling", "Private call signalling"), rank("mcptt-private-call-media", "Private call speech"),
			rank("mcptt-emergency-private-call-signalling", "Emergency private call signalling"), rank("mcptt-emergency-private-call-media", "Emergency private call speech"),
			anyExt())
	}
	return box("off-network", "Off-network settings", "What holds while radios talk directly.", append(callLimits(),
		perCall("default-prose-per-packet-priority", "Packet priorities", "The ProSe priority of each kind of traffic.", "From 1 to 8.", packetRanks),
		boolean("allow-log-metadata", "Log off-network activity", "Radios record who called whom and when.").rank(-1),
		perCall("default-pqi", "5G quality classes", "The PC5 quality of service of each kind of traffic.", "A PC5 QoS identifier (PQI).", unsignedShort).since19().form(Release19),
		anyExt())...).quiet().repeats().in(serviceOffNetwork).by(Device)
}
