package tables

import "mcadmin/internal/kinds/schema"

// The initial configuration is a document of its own, and is also part of a profile's entry for a partner system.

const initialElement = "mcptt-UE-initial-configuration"

var initialNamespace = schema.Binding{Prefix: "mcpttiup", URI: "urn:3gpp:mcptt:mcpttUEinitConfig:1.0"}

func initialConfiguration() *row {
	root := voice.deviceRoot("Access to the system", "What a device needs to reach the system before anybody signs in.")
	root.Name = initialElement
	return root.with(
		box("Default-user-profile", "Default profile", "The push-to-talk profile that the device uses before anybody signs in.",
			address("User-ID", "User ID", "Whose profile it is. It must be on the server first.").attribute().required(),
			number("user-profile-index", unsignedByte, "Profile number", "Which of that user's profiles.").attribute().required().initial("1"),
			indexAttribute()).closed(),
		initialOnNetwork(),
		box("off-network", "Radio to radio", "Without these, the device uses its own values.", indexAttribute(),
			box("Timers", "Off-network timers", "Each is shown as it is stored, since the standard's units could not be verified.", offNetworkTimers()...).required().plain(),
			box("Counters", "Off-network counters", "How often each message is sent at most.", offNetworkCounters()...).required().plain(),
			anyExt()).quiet().rank(4),
		anyExt(text("mcServiceUELabel", "Device label", "A label for the device, which is shown with its location.").anywhere()),
	).anyOrder().clause("TS 24.484 7.2")
}

func networkServices() *row {
	const access = "The access point or data network that carries it."
	slice := func(name, label string) *row {
		return text(name, label, unverified("The 5G network slice that carries it.")).technical()
	}
	return box("service", "Connections", "Which connection each service uses.",
		text("MCPTT-to-con-ref", "Push-to-talk connection", access).required(),
		text("MC-common-core-to-con-ref", "Common core connection", access).required(),
		text("MC-ID-to-con-ref", "Sign-in connection", access).required(),
		anyExt(
			slice("MCPTT-ref-SNSSAI", "Push-to-talk slice"),
			slice("MCData-ref-SNSSAI", "Data slice"),
			slice("MCVideo-ref-SNSSAI", "Video slice"),
			slice("MC-common-core-ref-SNSSAI", "Common core slice"),
			slice("MC-ID-ref-SNSSAI", "Sign-in slice")),
	).required().quiet().plain()
}

func serviceDetails(name, label string) *row {
	return box(name, label, "How this service is reached.",
		boolean("IPv6-Required", "Needs IPv6", "The service cannot be reached over IPv4.").required().initial("false"),
		address("Server-URI", "Server", "The service's SIP address.").required().rank(-1),
		anyExt(text("Idm-Client-Id", "Sign-in client ID", "The ID under which the device signs in.").technical().anywhere())).closed().plain()
}

func requiredAddress(name, label, help string) *row { return address(name, label, help).required() }

func initialOnNetwork() *row {
	code := func() *row {
		return text("PLMN", "Network code", "The mobile country and network codes, such as 00101.").attribute().required()
	}
	timer := func(name, label, initial, help string) *row {
		return number(name, unsignedByte, label+" ("+name+")", help+" In seconds; usually "+initial+".").required().initial(initial)
	}
	return box("on-network", "On the network", "Servers, networks and timers.",
		indexAttribute(),
		box("Timers", "Floor control timers", "The device's timers for talking on the network.",
			timer("T100", "Floor release", "1", "The gap between repeats of a release."),
			timer("T101", "Floor request", "1", "The gap between repeats of a request to talk."),
			timer("T103", "End of speech", "4", "The silence after which another's talk is taken as over. It should equal the service's T1."),
			timer("T104", "Queue position request", "1", "The gap between repeats of the question for one's place in the queue."),
			timer("T132", "Wait for the user", "2", "The time to start talking once a queued request is granted."),
			anyExt()).required().plain().rank(2),
		box("HPLMN", "Home network", "The mobile network that the system runs on.", code(), networkServices(),
			box("VPLMN", "Visited networks", "Other mobile networks from which it can be reached.", code(), networkServices(), anyExt()).list("@PLMN"),
			anyExt()).required().plain().also("HPLM", mistake).rank(1),
		managementServers(),
		requiredAddress("GMS-URI", "Group subscription address", "The SIP address at which the device subscribes to changes of groups."),
		requiredAddress("group-creation-XUI", "Owner of new groups", "The name under which the device creates groups."),
		requiredAddress("GMS-XCAP-root-URI", "Group documents", "The XCAP root of the group server."),
		requiredAddress("CMS-XCAP-root-URI", "Configuration documents", "The XCAP root of the configuration server."),
		boolean("integrity-protection-enabled", "Sign signalling", unverified("Protect signalling against tampering.")).required().initial("true"),
		boolean("confidentiality-protection-enabled", "Encrypt signalling", unverified("Protect signalling against reading.")).required().initial("true"),
		anyExt(
			serviceDetails("MCPTT-Service-Details", "Push-to-talk service"),
			serviceDetails("MCVideo-Service-Details", "Video service"),
			serviceDetails("MCData-Service-Details", "Data service"),
			serviceDetails("MCCommonCore-Service-Details", "Common core"),
			serviceDetails("MCIdM-Service-Details", "Identity management"),
			box("SNSSAI", "Network slices", unverified("The 5G slices that need authentication of their own."),
				text("SNSSAI", "Slice", "The slice's S-NSSAI.").attribute().required(),
				address("NSSAA-Server", "Authentication server", "The server that authenticates use of the slice."),
				wrapper("credentials", text("ID", "Identity", "The credential used with that server.").secret(), anyExt().secret()).plain().secret(),
				anyExt()).list("@SNSSAI").plain(),
		).rank(1),
	).quiet()
}

func managementServers() *row {
	return box("App-Server-Info", "Servers", "The system's management servers.",
		requiredAddress("idms-auth-endpoint", "Sign-in page", "The identity server's authorisation endpoint."),
		requiredAddress("idms-token-endpoint", "Token endpoint", "Where the identity server issues tokens."),
		requiredAddress("http-proxy", "HTTP proxy", "The proxy in front of the servers, to which the device opens its tunnel. It may be empty."),
		requiredAddress("gms", "Group server", "The group management server."),
		requiredAddress("cms", "Configuration server", "The configuration management server."),
		requiredAddress("kms", "Key server", "The key management server."),
		box("tls-tunnel-auth-method", "Tunnel authentication", "How the device proves itself to the proxy.",
			boolean("mutual-authentication", "Authenticate both ways", "The device proves itself too, with either a certificate or a shared key.").
				required().initial("false"),
			text("x509", "Certificate", "The device's X.509 certificate."),
			text("key", "Shared key", "The key that device and proxy share.").secret(),
			anyExt()).required().quiet().plain(),
		anyExt(address("lms", "Location server", "The location management server.").anywhere())).required().plain()
}

func offNetworkTimers() []*row {
	const (
		milliseconds = "milliseconds"
		seconds      = "seconds"
	)
	timer := func(name string, limits schema.Range, label, unit, initial string) *row {
		help := "Probably in " + unit + "; the unit is unverified. It starts at " + initial + "."
		return number(name, limits, label+" ("+name+")", help).required().initial(initial)
	}
	return []*row{
		timer("TFG1", unsignedShort, "Wait for a call announcement", milliseconds, "150"),
		timer("TFG2", unsignedShort, "Call announcement", milliseconds, "2000"),
		timer("TFG3", unsignedShort, "Repeat a call probe", milliseconds, "40"),
		timer("TFG4", unsignedByte, "Wait for the user, group call", seconds, "30"),
		timer("TFG5", unsignedByte, "Ignore announcements", seconds, "30"),
		timer("TFG11", unsignedShort, "Repeat the end of an emergency", milliseconds, "1000"),
		timer("TFG12", unsignedShort, "Repeat the end of imminent peril", milliseconds, "1000"),
		timer("TFG13", unsignedByte, "Emergency lapses", seconds, "255"),
		timer("TFG14", unsignedByte, "Imminent peril lapses", seconds, "255"),
		timer("TFP1", unsignedShort, "Repeat a private call request", milliseconds, "40"),
		timer("TFP2", unsignedByte, "Wait for an answer", seconds, "30"),
		timer("TFP3", unsignedShort, "Repeat a release", milliseconds, "40"),
		timer("TFP4", unsignedShort, "Repeat an acceptance", milliseconds, "40"),
		timer("TFP5", unsignedShort, "Longest private call", seconds, "255"),
		timer("TFP6", unsignedShort, "Repeat an emergency cancellation", milliseconds, "40"),
		timer("TFP7", unsignedByte, "Remember an ended call", seconds, "1"),
		timer("TFB1", unsignedShort, "Longest broadcast", seconds, "300"),
		timer("TFB2", unsignedByte, "Repeat a broadcast", seconds, "3"),
		timer("TFB3", unsignedByte, "Wait for the user, broadcast", seconds, "30"),
		timer("T201", unsignedShort, "Floor request", milliseconds, "40"),
		timer("T203", unsignedByte, "End of speech", seconds, "4"),
		timer("T204", unsignedByte, "Queue position request", seconds, "1"),
		timer("T205", unsignedByte, "Floor granted", seconds, "1"),
		timer("T230", unsignedByte, "Inactivity", seconds, "255"),
		timer("T233", unsignedByte, "Wait for the user, floor", seconds, "3"),
		timer("TFE1", unsignedShort, "Emergency alert", seconds, "30"),
		timer("TFE2", unsignedByte, "Repeat an emergency alert", seconds, "5"),
		anyExt(),
	}
}

func offNetworkCounters() []*row {
	counter := func(name, label, initial string) *row {
		return number(name, unsignedByte, label+" ("+name+")", "How often it is sent at most. Usually "+initial+".").required().initial(initial)
	}
	return []*row{
		counter("CFP1", "Private call requests", "3"),
		counter("CFP3", "Releases", "3"),
		counter("CFP4", "Acceptances", "3"),
		counter("CFP6", "Emergency cancellations", "3"),
		counter("CFG11", "Ends of an emergency", "5"),
		counter("CFG12", "Ends of imminent peril", "5"),
		counter("C201", "Floor requests", "3"),
		counter("C204", "Queue position requests", "3"),
		counter("C205", "Floor grants", "4"),
		anyExt(),
	}
}
