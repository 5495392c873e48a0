package tables

import (
	"strconv"
	"strings"

	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/kinds/schema"
)

func init() {
	voice.registerForDevices("ue-init-config", &schema.Kind{
		Name:        "ue-init",
		Label:       "Initial device configuration",
		Noun:        "initial device configuration",
		Family:      schema.InitialConfiguration,
		Path:        "users/sip:{device}/{device}",
		MasterPath:  "users/{id}/{device}",
		GeneralName: "DEFAULT-MCPTT-INITIAL-UE.xml",
		Element:     initialElement,
		Namespace:   initialNamespace,
		Table:       table(initialDocument),
		Sections:    []*schema.Section{deviceSelection, initialServers, initialNetworks, initialSecurity, initialTimers, initialOffNetwork},
		Start:       []schema.Starting{{Path: "on-network"}},
		Check:       checkInitial,
	})
}

var (
	initialServers    = section("Servers", "Where the device signs in and finds its documents.", "Management servers", "Documents", "Services", "Before sign-in")
	initialNetworks   = section("Mobile networks", "The networks over which the device reaches the servers.")
	initialSecurity   = section("Security", "How the device proves itself, and protects its signalling.", "Tunnel", "Signalling")
	initialTimers     = section("Floor control", "The device's timers for talking on the network.")
	initialOffNetwork = section("Off-network", "Timers and counters for talking radio to radio. They are stored whole or not at all.")
)

const tunnelPath = "on-network/App-Server-Info/tls-tunnel-auth-method"

func initialDocument() *row {
	root := voice.inOwnDocument(initialConfiguration())
	place := func(section *schema.Section, heading string, paths ...string) {
		for _, path := range paths {
			root.at(path).in(section).under(heading)
		}
	}
	place(deviceSelection, "Configuration", "anyExt/mcServiceUELabel")
	place(initialServers, "", "on-network")
	place(initialServers, "Management servers", "on-network/App-Server-Info")
	place(initialServers, "Documents", "on-network/GMS-URI", "on-network/group-creation-XUI", "on-network/GMS-XCAP-root-URI", "on-network/CMS-XCAP-root-URI")
	place(initialServers, "Services", "on-network/anyExt")
	place(initialServers, "Before sign-in", "Default-user-profile")
	place(initialNetworks, "", "on-network/HPLMN", "on-network/anyExt/SNSSAI")
	place(initialSecurity, "Tunnel", tunnelPath)
	place(initialSecurity, "Signalling", "on-network/integrity-protection-enabled", "on-network/confidentiality-protection-enabled")
	place(initialTimers, "", "on-network/Timers")
	place(initialOffNetwork, "", "off-network")
	root.at("anyExt/mcServiceUELabel").rank(2)
	root.at("on-network/anyExt/SNSSAI").rank(1)
	root.at("on-network/App-Server-Info").quiet()
	root.at("on-network/Timers").quiet()
	root.at("off-network").Quiet = false // so that it can be cleared as a whole
	root.at("off-network/Timers").quiet()
	root.at("off-network/Counters").quiet()
	root.at("Default-user-profile/@User-ID").means(mark.DefaultProfileUser).Refers = userID
	root.at("Default-user-profile/@user-profile-index").means(mark.DefaultProfileIndex)
	return root
}

// essentialAddresses are those without which a device cannot sign in or fetch its documents.
var essentialAddresses = []string{
	"App-Server-Info/idms-auth-endpoint", "App-Server-Info/idms-token-endpoint", "App-Server-Info/gms", "App-Server-Info/cms", "App-Server-Info/kms",
	"GMS-XCAP-root-URI", "CMS-XCAP-root-URI",
}

func checkInitial(root schema.Field) {
	checkDevices(root)
	user := root.Marked(mark.DefaultProfileUser)
	if user.Present() && (strings.Index(user.Text(), ":") <= 0 || strings.Contains(user.Text(), " ")) {
		user.Report(refusal(schema.RuleDevice, "syntactically incorrect User ID URI", "%s is %s, which a server refuses. Name a user, or clear the default profile.",
			user.Label(), user.Quoted()))
	}
	onNetwork := root.At("on-network")
	for _, path := range essentialAddresses {
		if f := onNetwork.At(path); f.Present() && f.Text() == "" {
			f.Report(warning(schema.RuleDevice, "%s is empty, so the device cannot reach it.", f.Label()))
		}
	}
	if kms := onNetwork.At("App-Server-Info/kms"); strings.Contains(kms.Text(), " ") {
		kms.Report(refusal(schema.RuleDevice, "", "%s is %s, which is no address.", kms.Label(), kms.Quoted()))
	}
	for _, name := range []string{"T100", "T101"} {
		timer := onNetwork.At("Timers").At(name)
		if seconds, err := strconv.Atoi(timer.Text()); err == nil && 3*seconds >= 6 {
			timer.Report(warning(schema.RuleDevice, "%s is %d s, but three tries should take under 6 s in all.", timer.Label(), seconds))
		}
	}
	checkTunnel(root.At(tunnelPath))
}

func checkTunnel(tunnel schema.Field) {
	mutual := tunnel.At("mutual-authentication")
	hasCertificate, hasKey := tunnel.At("x509").Text() != "", tunnel.At("key").Text() != ""
	switch {
	case mutual.Text() != "true":
	case hasCertificate && hasKey:
		mutual.Report(refusal(schema.RuleDevice, "mutual authentication enabled with both an X.509 certificate and a pre-shared key",
			"The device is to authenticate with both a certificate and a shared key. Keep one of the two."))
	case !hasCertificate && !hasKey:
		mutual.Report(refusal(schema.RuleDevice, "mutual authentication enabled without an X.509 certificate or a pre-shared key",
			"The device is to authenticate itself, but has neither a certificate nor a shared key."))
	}
}
