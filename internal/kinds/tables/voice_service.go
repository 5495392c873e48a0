package tables

import (
	"slices"

	"mcadmin/internal/kinds/schema"
)

func init() {
	voice.registerConfiguration(&schema.Kind{
		Name:  "service",
		Label: "Service configuration",
		Noun:  "service configuration",
		Path:  "global/service-config.xml",
		Table: table(voiceConfiguration),
		Sections: []*schema.Section{
			serviceGeneral, serviceCalls, serviceFloor, servicePriorities, serviceProtection, serviceAliases, serviceAdHoc, serviceOffNetwork,
		},
		Start: []schema.Starting{{Path: "fc-timers-counters/T25-mbs-conversation"}},
		Check: func(root schema.Field) { checkConfiguration(root, "on-network") },
	})
}

var (
	serviceCalls = section("Calls", "Time limits of calls on the network.")
	serviceFloor = section("Floor control", "How the server decides who talks.", "Queue", "Timers", "Counters")
)

func voiceConfiguration() *row {
	queue := box("floor-control-queue", "Queue", "Requests to talk wait here while the floor is taken.",
		number("depth", positiveShort, "Length of the queue", "How many requests to talk can wait.").schemaAllows(unsignedShort),
		duration("max-user-request-time", "Longest wait", "A request is then dropped from the queue.").suggest(usualWaits...),
		anyExt()).quiet().in(serviceFloor).under("Queue")
	later := anyExt(
		voice.aliasCatalogue(anyExt(aliasPriority())),
		devicesForEachUser(),
		number("max-immediate-forwardings", positive, "Forwardings of one call", "How often a private call can be forwarded at once.").in(serviceGeneral).under("Limits"),
		adHocSettings("call",
			boolean("adhoc-multi-talker-control", "Several can talk at once", "Ad hoc calls use multi-talker floor control.").since19(),
			number("adhoc-multi-talker-max-talkers", positive, "Talkers at once", "How many can hold the floor together.").since19()),
		box("R18-fc-timers-counters", "5G multicast timers", "Where Release 19 keeps T25 to T27 and C27.", anyExt()).quiet().form(release19).in(serviceFloor))
	onNetwork := slices.Concat(
		callLimits(),
		[]*row{queue, floorControl()},
		voice.protection(onUnlessSwitchedOff("allow-floor-control-protection", "Protect floor control", "Encrypt and sign the signals that say who talks.")),
		each((*row).required, resourcePriorities()...),
		[]*row{later})
	offNetwork := append(callLimits(),
		packetPriorities(voice.privateCallTraffic("speech")),
		boolean("allow-log-metadata", "Log off-network activity", "Radios record who called whom and when.").rank(-1),
		qualityClasses(voice.privateCallTraffic("speech")).since19().form(release19))
	root := serviceRoot(aliasAndBroadcastLimits(), onNetwork, offNetwork).clause("TS 24.484 8.4.2")
	root.at(serviceParameters + "/on-network").in(serviceCalls)
	return root
}

// callLimits are the same on and off the network.
func callLimits() []*row {
	return []*row{
		box("emergency-call", "Emergency calls", "When an emergency ends by itself.",
			duration("private-cancel-timeout", "Private emergency lapses after", "An emergency private call then returns to normal priority.").suggest(usualLapses...),
			duration("group-time-limit", "Group emergency lapses after", "A group's emergency then ends.").suggest(usualLapses...), anyExt()),
		box("private-call", "Private calls", "When a private call ends by itself.",
			duration("hang-time", "Hang time", "The call ends after this much silence.").suggest(usualHangTimes...),
			duration("max-duration-with-floor-control", "Longest push-to-talk call", "For calls in which one talks at a time.").suggest(usualCallLimits...),
			duration("max-duration-without-floor-control", "Longest full-duplex call", "For calls in which both can talk; ignored off-network.").suggest(usualCallLimits...), anyExt()),
		priorityLevels(),
		box("transmit-time", "Talking", "How long one may talk without a break.",
			duration("time-limit", "Longest transmission", "The floor is then taken away.").suggest(usualTalkLimits...),
			duration("time-warning", "Warning before that limit", "How long beforehand the talker is warned.").suggest(usualWarnings...), anyExt()),
		duration("hang-time-warning", "Warning before hang time ends", "How long before a silent call ends its users are warned.").suggest(usualWarnings...).rank(-1),
	}
}

func floorControl() *row {
	timer := func(name, label, initial, help string) *row {
		return duration(name, label, help).required().initial(initial).under("Timers")
	}
	counter := func(name, label, initial, help string) *row {
		return number(name, unsignedShort, label, help).required().initial(initial).under("Counters")
	}
	moved := func(r *row) *row {
		return r.form(release18).also("../anyExt/R18-fc-timers-counters/"+r.Name, release19)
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
