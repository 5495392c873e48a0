package tables

import (
	"strings"

	"mcadmin/internal/kinds/schema"
)

const initialElement = "mcptt-UE-initial-configuration"

var initialNamespace = schema.Binding{Prefix: "mcpttiup", URI: "urn:3gpp:mcptt:mcpttUEinitConfig:1.0"}

// initialConfiguration describes how a device reaches a partner system.
func initialConfiguration() *row {
	return box(initialElement, "Access to the system", "What a device needs to reach the partner system.",
		address("domain", "Domain", "The partner's domain name.").attribute().required().initial("partner.invalid"),
		address("XUI-URI", "Owner on the server", "Under whose name the partner keeps this configuration.").attribute().technical(),
		address("Instance-ID-URN", "Device instance", "The one device that this configuration is for.").attribute().technical(),
		deviceIDs(),
		token("name", "Name", "A title for this configuration.").with(languageAttribute(), indexAttribute()),
		box("Default-user-profile", "Default profile", "The profile that the device uses before anybody signs in.",
			address("User-ID", "User ID", "Whose profile it is.").attribute().required(),
			number("user-profile-index", unsignedByte, "Profile number", "Which of that user's profiles.").attribute().required().initial("1"),
			indexAttribute()).closed(),
		partnerOnNetwork(), partnerOffNetwork(),
		anyExt(text("mcServiceUELabel", "Device label", "A label by which the service knows the device.")),
	).anyOrder().by(device).clause("TS 24.484 7.2")
}

func deviceIDs() *row {
	digits := func(name string, length int, label, help string) *row {
		return token(name, label, help).digits(length).initial(strings.Repeat("0", length)).with(indexAttribute()).admits(schema.AnyAttributes)
	}
	serials := box("SNR-range", "Range of serial numbers", "All serial numbers between two.", indexAttribute(),
		digits("Low-SNR", 6, "First serial number", "Where the range starts.").required(),
		digits("High-SNR", 6, "Last serial number", "Where the range ends.").required(), anyExt()).list("").mixes()
	return box("mcptt-UE-id", "Devices", "The devices that this configuration is for; all, if none is named.",
		indexAttribute(),
		address("Instance-ID-URN", "Device instances", "Devices by their instance IDs.").list("."),
		box("IMEI-range", "Device models", "Devices by their IMEI.", indexAttribute(),
			digits("TAC", 8, "Type allocation code", "The first eight digits of the IMEI.").required(),
			digits("SNR", 6, "Serial numbers", "The six digits that follow the type allocation code.").list("."),
			serials, anyExt()).list("TAC"),
		anyExt()).anyOrder().rank(3)
}

func networkServices() *row {
	const access, slice = "The access point or data network that carries it.", "The 5G network slice that carries it."
	return box("service", "Connections", "Which connection each service uses.",
		text("MCPTT-to-con-ref", "Push-to-talk connection", access).required(),
		text("MC-common-core-to-con-ref", "Common core connection", access).required(),
		text("MC-ID-to-con-ref", "Sign-in connection", access).required(),
		anyExt(
			text("MCPTT-ref-SNSSAI", "Push-to-talk slice", slice), text("MCData-ref-SNSSAI", "Data slice", slice), text("MCVideo-ref-SNSSAI", "Video slice", slice),
			text("MC-common-core-ref-SNSSAI", "Common core slice", slice), text("MC-ID-ref-SNSSAI", "Sign-in slice", slice)),
	).required().quiet().plain()
}

func serviceDetails(name, label string) *row {
	return box(name, label, "How this service is reached.",
		boolean("IPv6-Required", "Needs IPv6", "The service cannot be reached over IPv4.").required().initial("false"),
		address("Server-URI", "Server", "The service's address.").required(),
		anyExt(text("Idm-Client-Id", "Sign-in client ID", "The ID under which the device signs in.").technical())).closed().plain()
}

// deviceNumbers makes required rows from names and labels; a name that ends in + holds two octets.
func deviceNumbers(help string, pairs ...string) []*row {
	var rows []*row
	for i := 0; i < len(pairs); i += 2 {
		limits := unsignedByte
		name, wide := strings.CutSuffix(pairs[i], "+")
		if wide {
			limits = unsignedShort
		}
		rows = append(rows, number(name, limits, pairs[i+1]+" ("+name+")", help).required().initial("0"))
	}
	return append(rows, anyExt())
}

const partnerValue = "As the partner system's operator gives it."

func partnerOnNetwork() *row {
	code := func() *row {
		return text("PLMN", "Network code", "The mobile country and network codes.").attribute().required()
	}
	uri := func(name, label, help string) *row { return address(name, label, help).required() }
	return box("on-network", "On the partner's network", "Servers, networks and timers.",
		indexAttribute(),
		box("Timers", "Floor control timers", partnerValue, deviceNumbers(partnerValue,
			"T100", "Floor release", "T101", "Floor request", "T103", "End of speech", "T104", "Queue position request", "T132", "Wait for the user")...).
			required().plain().rank(2),
		box("HPLMN", "Home network", "The mobile network that the partner system runs on.", code(), networkServices(),
			box("VPLMN", "Visited networks", "Other mobile networks from which it can be reached.", code(), networkServices(), anyExt()).list("@PLMN"),
			anyExt()).required().plain().also("HPLM", mistake).rank(1),
		box("App-Server-Info", "Servers", "The partner's management servers.",
			uri("idms-auth-endpoint", "Sign-in page", "The identity server's authorisation endpoint."),
			uri("idms-token-endpoint", "Token endpoint", "Where the identity server issues tokens."),
			uri("http-proxy", "HTTP proxy", "The proxy in front of the servers."),
			uri("gms", "Group server", "The group management server."),
			uri("cms", "Configuration server", "The configuration management server."),
			uri("kms", "Key server", "The key management server."),
			box("tls-tunnel-auth-method", "Tunnel authentication", "How the device proves itself to the proxy.",
				boolean("mutual-authentication", "Authenticate both ways", "The device presents a certificate or key too.").required().initial("false"),
				text("x509", "Certificate", "The device's X.509 certificate."),
				text("key", "Shared key", "The key that device and proxy share.").secret(), anyExt()).required().quiet().plain(),
			anyExt(address("lms", "Location server", "The location management server."))).required().plain(),
		uri("GMS-URI", "Group subscription address", "Where the device subscribes to changes of groups."),
		uri("group-creation-XUI", "Owner of new groups", "The name under which the device creates groups."),
		uri("GMS-XCAP-root-URI", "Group documents", "The XCAP root of the group server."),
		uri("CMS-XCAP-root-URI", "Configuration documents", "The XCAP root of the configuration server."),
		boolean("integrity-protection-enabled", "Sign signalling", "Protect signalling against tampering.").required().initial("true"),
		boolean("confidentiality-protection-enabled", "Encrypt signalling", "Protect signalling against reading.").required().initial("true"),
		anyExt(
			serviceDetails("MCPTT-Service-Details", "Push-to-talk service"), serviceDetails("MCVideo-Service-Details", "Video service"),
			serviceDetails("MCData-Service-Details", "Data service"), serviceDetails("MCCommonCore-Service-Details", "Common core"),
			serviceDetails("MCIdM-Service-Details", "Identity management"),
			box("SNSSAI", "Network slices", "The 5G slices that need authentication of their own.",
				text("SNSSAI", "Slice", "The slice's S-NSSAI.").attribute().required(),
				address("NSSAA-Server", "Authentication server", "The server that authenticates use of the slice."),
				wrapper("credentials", text("ID", "Identity", "The identity used with that server."), anyExt()).plain(),
				anyExt()).list("@SNSSAI").plain(),
		).rank(1),
	).quiet()
}

func partnerOffNetwork() *row {
	return box("off-network", "Off the partner's network", "Timers and counters for talking radio to radio.",
		indexAttribute(),
		box("Timers", "Off-network timers", partnerValue, deviceNumbers(partnerValue,
			"TFG1+", "Wait for a call announcement", "TFG2+", "Call announcement", "TFG3+", "Repeat a call probe", "TFG4", "Wait for the user, group call",
			"TFG5", "Ignore announcements", "TFG11+", "Repeat the end of an emergency", "TFG12+", "Repeat the end of imminent peril",
			"TFG13", "Emergency lapses", "TFG14", "Imminent peril lapses", "TFP1+", "Repeat a private call request", "TFP2", "Wait for an answer",
			"TFP3+", "Repeat a release", "TFP4+", "Repeat an acceptance", "TFP5+", "Longest private call", "TFP6+", "Repeat an emergency cancellation",
			"TFP7", "Remember an ended call", "TFB1+", "Longest broadcast", "TFB2", "Repeat a broadcast", "TFB3", "Wait for the user, broadcast",
			"T201+", "Floor request", "T203", "End of speech", "T204", "Queue position request", "T205", "Floor granted", "T230", "Inactivity",
			"T233", "Wait for the user, floor", "TFE1+", "Emergency alert", "TFE2", "Repeat an emergency alert")...).required().plain(),
		box("Counters", "Off-network counters", partnerValue, deviceNumbers(partnerValue,
			"CFP1", "Private call requests", "CFP3", "Releases", "CFP4", "Acceptances", "CFP6", "Emergency cancellations", "CFG11", "Ends of an emergency",
			"CFG12", "Ends of imminent peril", "C201", "Floor requests", "C204", "Queue position requests", "C205", "Floor grants")...).required().plain(),
		anyExt()).quiet().rank(4)
}
