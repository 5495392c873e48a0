package tables

import (
	"slices"

	"mcadmin/internal/kinds/schema"
)

func init() {
	video.registerConfiguration(&schema.Kind{
		Name:  "mcvideo-service",
		Label: "MCVideo service configuration",
		Noun:  "video service configuration",
		Path:  "global/mcvideo-service-config.xml",
		Table: table(videoConfiguration),
		Sections: []*schema.Section{
			serviceGeneral, serviceTransmission, servicePriorities, serviceProtection, serviceAliases, serviceAdHoc, serviceOffNetwork,
		},
		Check: func(root schema.Field) {
			checkConfiguration(root, "on-network")
			checkQualityClasses(root, video.privateCallTraffic("video"), schema.Warning)
		},
	})
}

var serviceTransmission = section("Transmission control", "How the server decides who sends and who receives. Each set of timers is stored whole or not at all.")

func videoConfiguration() *row {
	onNetwork := slices.Concat(
		video.protection(onUnlessSwitchedOff("allow-transmission-control-protection", "Protect transmission control", "Encrypt and sign the signals that say who sends.")),
		each((*row).required, resourcePriorities()...),
		[]*row{anyExt(
			video.aliasCatalogue(anyExt(aliasPriority())),
			devicesForEachUser(),
			adHocSettings("call"),
			transmissionControl(),
			broadcastTimers("R15", "Multicast over MBMS",
				"T300-transmission", "T301-map-group-to-bearer", "T303-unmap-group-to-bearer"),
			broadcastTimers("R18", "Multicast over 5G",
				"T310-transmission", "T311-map-group-to-session-stream", "T312-unmap-group-from-session-stream"),
		)})
	packets := packetPriorities(video.privateCallTraffic("video"))
	for _, kind := range video.privateCallTraffic("video") {
		packets.at(kind.name).advisory().Help = "Thought to go from 1 to 8, as for push-to-talk; that is unverified."
	}
	offNetwork := []*row{
		packets,
		wrapper("private-call", duration("mcvideo-max-duration", "Longest private call", unverified("A private video call then ends.")).suggest(usualCallLimits...), anyExt()).rank(-1),
		priorityLevels().worded("Levels of priority", "How many ranks decide who may send over whom."),
		standardQualityClasses(video.privateCallTraffic("video")),
	}
	return serviceRoot(aliasAndBroadcastLimits(), onNetwork, offNetwork).clause("TS 24.484 9.4.2")
}

const sentAgain = "The wait before the message is sent again."

func transmissionControl() *row {
	wait := func(name, label string) *row {
		return number(name, unsignedByte, label, "How long the device waits for the server's answer before it asks again, in whole seconds.").
			required().initial("1").by(device)
	}
	timer := func(name, label, initial, help string) *row {
		return duration(name, label, help).required().initial(initial)
	}
	counter := func(name, label, initial, help string) *row {
		return number(name, unsignedByte, label, help).required().initial(initial)
	}
	const repeats = "How often it is repeated at most."
	return box("tc-timers-counters-R14", "Timers and counters", "Without them, server and devices use their own values.",
		wait("T100-transmission-request", "Asking to send (T100)"),
		wait("T101-transmission-end-request", "Asking to stop sending (T101)"),
		wait("T102-queue-position-request", "Asking for the place in the queue (T102)"),
		wait("T103-receive-media-request", "Asking to receive (T103)"),
		wait("T104-receive-media-release", "Asking to stop receiving (T104)"),
		timer("private-call-hang-timer", "Private call with nobody sending", "PT30S", "The call ends after this long."),
		timer("T2-transmission-idle", "Repeat Transmission Idle (T2)", "PT1S", sentAgain),
		timer("T3-transmission-revoke", "Repeat Transmission Revoke (T3)", "PT1S", sentAgain),
		timer("T4-transmission-granted", "Repeat Transmission Granted (T4)", "PT1S", sentAgain),
		timer("reception-hang-time", "Private call with nobody receiving", "PT30S", "The call ends after this long."),
		timer("T6-reception-granted", "Repeat Reception Granted (T6)", "PT1S", sentAgain),
		timer("T11-stream-reception-idle", "Video that nobody receives (T11)", "PT10S", "The stream ends after this long."),
		counter("C2-transmission-idle", "Transmission Idle messages (C2)", "10", repeats),
		counter("C4-transmission-granted", "Transmission Granted messages (C4)", "3", repeats),
		counter("C6-reception-granted", "Reception Granted messages (C6)", "3", repeats),
		// The schema misspells this name, and the prose does not.
		counter("C7-reception-accpeted", "Receptions accepted (C7)", "2", "How many requests to receive are accepted at most.").
			also("C7-reception-accepted", mistake),
		counter("C11-media-receivers", "Receivers of one video (C11)", "4", "How many can receive one stream at most."),
		anyExt()).in(serviceTransmission)
}

// broadcastTimers starts with push-to-talk's values, since none are known for video.
func broadcastTimers(release, label, silence, mapping, unmapping string) *row {
	timer := func(name, label, initial, help string) *row {
		return duration(name, label+" ("+name[:len("T300")]+")", help).required().initial(initial)
	}
	return box("tc-timers-counters-"+release, label, "Timers for video that is sent to many at once. No standard values are known.",
		timer(silence, "Silence on the channel", "PT30S", "The multicast channel is then released."),
		timer(mapping, "Repeat the mapping of a group", "PT0.5S", sentAgain),
		timer(unmapping, "Repeat the unmapping of a group", "PT0.2S", sentAgain),
		anyExt()).in(serviceTransmission)
}
