package tables

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/kinds/schema"
)

var (
	serviceGeneral    = section("General", "What holds for the whole organisation.", "Organisation", "Broadcast groups", "Limits")
	servicePriorities = section("Priorities", "The priority that calls ask of the mobile network. Agree these with its operator.")
	serviceProtection = section("Protection", "Encryption and signing of signalling.")
	serviceAliases    = section("Functional aliases", "The catalogue of roles, and who may take each.")
	serviceAdHoc      = section("Ad hoc calls", "Group calls among users who are picked on the spot. Each user also needs permission.")
	serviceOffNetwork = section("Off-network", "Limits and priorities for talking radio to radio.")
)

const serviceParameters = "service-configuration-params"

// registerConfiguration completes the description of a service's configuration.
func (s service) registerConfiguration(kind *schema.Kind) {
	kind.Service = s.name
	kind.Family = schema.ServiceConfiguration
	kind.Scope = schema.Global
	kind.Stage = schema.StageService
	kind.Element = "service-configuration-info"
	kind.Namespace = schema.Binding{Prefix: s.lower("%ssc"), URI: schema.Namespace(s.lower("urn:3gpp:ns:%sServiceConfig:1.0"))}
	kind.Constrained = true
	kind.Start = append([]schema.Starting{{Path: serviceParameters + "/on-network"}}, kind.Start...)
	s.register("service-config", kind)
}

func serviceRoot(common, onNetwork, offNetwork []*row) *row {
	parameters := box(serviceParameters, "Service parameters", "All settings of the service.",
		address("domain", "Domain", "The organisation's domain name, such as example.org.").attribute().required().initial("example.org").means(mark.Domain),
		box("common", "Common settings", "What holds on and off the network.", common...).with(anyExt()).quiet().repeats(),
		box("on-network", "On-network settings", "What holds on the network.", onNetwork...).quiet().repeats().by(server),
		box("off-network", "Off-network settings", "What holds while radios talk directly.", offNetwork...).
			with(anyExt()).quiet().repeats().in(serviceOffNetwork).by(device),
		anyExt(),
	).quiet().needed().also("anyExt/"+serviceParameters, mistake).under("Organisation")
	return box("", "Service configuration", "The settings that hold for every user.", parameters, anyExt()).in(serviceGeneral).by(both)
}

// aliasAndBroadcastLimits is what push-to-talk and video have in common on and off the network.
func aliasAndBroadcastLimits() []*row {
	levels := func(name, label, help string) *row {
		return number(name, positiveShort, label, help).schemaAllows(unsignedShort)
	}
	return []*row{
		number("min-length-alias", unsignedByte, "Shortest alias", "The fewest characters that a user's alias may have (N3).").
			schemaAllows(unsignedShort).phrase(schema.PhraseRange).means(mark.ShortestName),
		box("broadcast-group", "Broadcast groups", "The depth of the hierarchies of broadcast groups.",
			levels("num-levels-group-hierarchy", "Levels of groups", "How deep broadcast groups made of groups may go (B1)."),
			levels("num-levels-user-hierarchy", "Levels of users", "How deep broadcast groups made of users may go (B2)."),
			anyExt()).quiet().under("Broadcast groups"),
	}
}

func priorityLevels() *row {
	return number("num-levels-priority-hierarchy", between(4, 256), "Levels of priority", "How many ranks decide who may talk over whom.").absent("4").rank(-1)
}

func onUnlessSwitchedOff(name, label, help string) *row {
	return boolean(name, label, help).absent("true").emptyDefault()
}

// protection returns the protection of signalling, with what the service adds between servers.
func (s service) protection(additions ...*row) []*row {
	return []*row{
		box("signalling-protection", "Between radio and server", "Protection of the signalling that radios exchange with the server.",
			onUnlessSwitchedOff("confidentiality-protection", "Encrypt signalling", "Protect it against reading."),
			onUnlessSwitchedOff("integrity-protection", "Sign signalling", "Protect it against tampering."),
			anyExt()).in(serviceProtection).by(both),
		box(s.lower("protection-between-%s-servers"), "Between servers", "Protection of what servers exchange with each other.",
			onUnlessSwitchedOff("allow-signalling-protection", "Protect signalling", "Encrypt and sign call signalling."),
		).with(additions...).with(anyExt()).in(serviceProtection),
	}
}

// resourceRanks are the priorities that a service asks of the network, from the highest.
var resourceRanks = []struct{ name, label, help, initial string }{
	{"emergency-resource-priority", "Emergency priority", "At least as high as imminent peril.", "15"},
	{"imminent-peril-resource-priority", "Imminent peril priority", "At least as high as normal.", "8"},
	{"normal-resource-priority", "Normal priority", "What a call returns to afterwards.", "0"},
}

const resourceLevel = "resource-priority-priority"

func resourcePriorities() []*row {
	var rows []*row
	for _, rank := range resourceRanks {
		rows = append(rows, box(rank.name, rank.label, rank.help,
			choice("resource-priority-namespace", "Namespace", "Whether the network pre-empts other traffic or queues the request (RFC 8101).",
				option("mcpttp", "mcpttp (pre-emption)"), option("mcpttq", "mcpttq (queuing)")).required().initial("mcpttp"),
			number(resourceLevel, between(0, 15), "Level", "From 0, the lowest, to 15.").anyText().required().initial(rank.initial),
			anyExt()).in(servicePriorities))
	}
	return rows
}

func aliasPriority() *row {
	return number("functional-alias-priority", positive, "Priority", "Ranks the alias against others; its use is up to the server.")
}

// aliasCatalogue lists the service's functional aliases. The ending is what each alias holds after its users.
func (s service) aliasCatalogue(ending ...*row) *row {
	user := entry(schema.Entry, userID, "Users who may take it", "Each also needs the alias in their profile.").means(mark.AliasUsers)
	alias := box("functional-alias-entry", "Functional aliases", "Every alias that exists in the system.",
		pointer("functional-alias", aliasID, "Functional alias", "The address under which the role is called.").required(),
		number("max-simultaneous-activations", positive, "Users at once", "How many can have the alias active at the same time.").
			required().initial("1").means(mark.AliasActivations),
		boolean("allow-takeover", "Can be taken over", "A user with that permission can take it from its holder.").
			required().initial("false").means(mark.AliasTakeover),
		entries(s.lower("%s-user-list"), user).required().rank(1),
	).with(ending...).list("functional-alias").means(mark.AliasCatalogue)
	return wrapper("functional-alias-list", alias, anyExt()).in(serviceAliases)
}

func devicesForEachUser() *row {
	return number("max-simultaneous-authorizations", positive, "Devices for each user",
		"On how many devices a user can be signed in, unless their profile says otherwise.").in(serviceGeneral).under("Limits")
}

// adHocSettings takes the word that the service's element names have for a call.
func adHocSettings(call string, additions ...*row) *row {
	return box("adhoc-group-"+call, "Ad hoc calls", "Without these settings the system has no ad hoc calls.",
		boolean("allow-adhoc-group-"+call+"-support", "Ad hoc calls are available", "Switching it off voids every user's ad hoc permissions.").
			required().initial("true").absentInParent("true").means(mark.AdHocAvailable),
		number("max-no-participants", positive, "Most participants", "How many users one ad hoc call can hold.").
			required().initial("20").means(mark.AdHocMaxParticipants),
		duration("hang-time", "Hang time", "The call ends after this much silence.").suggest(usualHangTimes...),
		duration("max-duration-of-"+call, "Longest call", "The call then ends.").suggest(usualCallLimits...).means(mark.AdHocMaxDuration),
		anyExt(additions...),
	).in(serviceAdHoc).by(both).means(mark.AdHocSettings)
}

// traffic is one kind of off-network traffic.
type traffic struct{ name, label string }

// privateCallTraffic takes the word for what the service carries.
func (s service) privateCallTraffic(medium string) []traffic {
	return []traffic{
		{s.lower("%s-private-call-signalling"), "Private call signalling"},
		{s.lower("%s-private-call-media"), "Private call " + medium},
		{s.lower("%s-emergency-private-call-signalling"), "Emergency private call signalling"},
		{s.lower("%s-emergency-private-call-media"), "Emergency private call " + medium},
	}
}

func packetPriorities(kinds []traffic) *row {
	r := box("default-prose-per-packet-priority", "Packet priorities", "The ProSe priority of each kind of traffic.")
	for _, kind := range kinds {
		r.with(number(kind.name, packetRanks, kind.label, "From 1 to 8.").schemaAllows(unsignedShort).phrase(schema.PhraseRange))
	}
	return r.with(anyExt())
}

func qualityClasses(kinds []traffic) *row {
	r := box("default-pqi", "5G quality classes", "The PC5 quality of service of each kind of traffic.")
	for _, kind := range kinds {
		r.with(number(kind.name, unsignedShort, kind.label, "A PC5 QoS identifier (PQI)."))
	}
	return r.with(anyExt())
}

// standardPQIs are the quality classes that TS 23.287 and TS 23.304 define.
var standardPQIs = strings.Fields("21 22 23 24 25 26 55 56 57 58 59 60 61 90 91 92 93")

func standardQualityClasses(kinds []traffic) *row {
	r := qualityClasses(kinds)
	for _, kind := range kinds {
		r.at(kind.name).suggest(standardPQIs...).Help = "A PC5 QoS identifier (PQI): 21 to 26, 55 to 61, or 90 to 93."
	}
	return r
}

func checkQualityClasses(root schema.Field, kinds []traffic, severity schema.Severity) {
	for _, kind := range kinds {
		f := root.At(serviceParameters + "/off-network/default-pqi").At(kind.name)
		if !f.Present() || slices.Contains(standardPQIs, f.Text()) {
			continue
		}
		problem := warning(schema.RuleValue, "%s is %s, which is no standard class. Use 21 to 26, 55 to 61, or 90 to 93.", f.Label(), f.Quoted())
		problem.Severity = severity
		f.Report(problem)
	}
}

var domainName = regexp.MustCompile(`^(?i)([a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?\.)*[a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?\.?$`)

func isDomainName(text string) bool { return len(text) <= 254 && domainName.MatchString(text) }

// checkConfiguration applies the rules that all services share. The path leads to what holds the resource priorities.
func checkConfiguration(root schema.Field, priorities string) {
	parameters := root.At(serviceParameters)
	if !parameters.Present() {
		return
	}
	if !parameters.At("common").Present() && !parameters.At("on-network").Present() && !parameters.At("off-network").Present() {
		problem := refusal(schema.RuleService, schema.PhraseMissing, "The service configuration has no settings at all.")
		problem.Fix = &schema.Fix{Field: parameters.At("on-network")}
		parameters.Report(problem)
	}
	if domain := root.Marked(mark.Domain); domain.Present() && !isDomainName(domain.Text()) {
		domain.Report(refusal(schema.RuleService, schema.PhraseDomain, "%s is %s, which is no domain name.", domain.Label(), domain.Quoted()))
	}
	for i, lower := range resourceRanks[1:] {
		higher := resourceRanks[i]
		level := parameters.At(priorities).At(higher.name).At(resourceLevel)
		high, highErr := strconv.Atoi(level.Text())
		low, lowErr := strconv.Atoi(parameters.At(priorities).At(lower.name).At(resourceLevel).Text())
		if highErr == nil && lowErr == nil && high < low {
			level.Report(refusal(schema.RuleService, schema.PhraseSemantic, "%s (%d) is below %s (%d).", higher.label, high, strings.ToLower(lower.label), low))
		}
	}
}
