package tables

import (
	"mcadmin/internal/kinds/schema"
)

// The rows that the device configurations of push-to-talk and video share.

var (
	deviceCalls   = section("Calls", "How much the device can do at once, and which groups come first.", "Limits", "Ranking of groups")
	deviceNetwork = section("Network", "How the device connects, and whether it relays for others.", "Connection", "Relaying")

	deviceSections = []*schema.Section{deviceSelection, deviceCalls, deviceNetwork}
)

// deviceNames are the element names of one service's device configuration.
type deviceNames struct {
	service string // as the schema spells it in them
	private string
	counter string // the letters before the number of each limit
}

// fixed is a container whose type admits nothing but its own children.
func fixed(name string, children ...*row) *row {
	return wrapper(name, children...).closed().plain().required()
}

func (n deviceNames) groupID() *row {
	return pointer(n.service+"-Group-ID", groupID, "Group ID", "The address by which the system knows the group.").required()
}

func (n deviceNames) common() *row {
	limit := func(name, counter, label, help, initial string) *row {
		return number(name+n.counter+counter, positive, label, help+" ("+n.counter+counter+").").required().initial(initial).under("Limits")
	}
	ranked := box(n.service+"-Group-Priority", "Ranked groups", "Which group's call the device prefers when several run at once. It needs at least one.",
		n.groupID(),
		number("group-priority-hierarchy", anyCount, "Rank", "Thought to go from 0, the lowest, to 7; that is unverified.").required().initial("0"),
	).list(n.groupID().Name).required().closed().under("Ranking of groups")
	return box("common", "Common settings", "What holds on and off the network.",
		indexAttribute(),
		fixed(n.private, limit("Max-Simul-Call-", "10", "Private calls at once", "In how many private calls the device can be", "2")),
		fixed(n.service+"-Group-Call",
			limit("Max-Simul-Call-", "4", "Group calls at once", "In how many group calls the device can be", "3"),
			limit("Max-Simul-Trans-", "5", "Transmissions at once", "How many transmissions the device receives in one group call", "5"),
			fixed("Prioritized-"+n.service+"-Group", ranked)),
		anyExt()).quiet().required().in(deviceCalls)
}

func (n deviceNames) onNetwork() *row {
	relayed := box("Relayed-"+n.service+"-Group", "Relayed groups", "The groups that the device relays.",
		n.groupID(),
		text("Relay-Service-Code", "Relay service code", "The code of 24 bits by which other radios ask for this group.").required(),
		anyExt()).list(n.groupID().Name).under("Relaying")
	return box("on-network", "On-network settings", "What holds on the network.",
		indexAttribute(),
		boolean("IPv6Preferred", "Prefer IPv6", "Use IPv6 where the network offers both versions.").required().initial("false").under("Connection"),
		boolean("Relay-Service", "Relay for other radios", "Radios that are out of coverage reach the network through this one.").
			required().initial("false").under("Relaying"),
		relayed,
		anyExt()).quiet().required().in(deviceNetwork)
}

func (n deviceNames) rankedPath() string {
	return "common/" + n.service + "-Group-Call/Prioritized-" + n.service + "-Group/" + n.service + "-Group-Priority"
}

func (n deviceNames) relayedPath() string { return "on-network/Relayed-" + n.service + "-Group" }

func (n deviceNames) check(root schema.Field) {
	checkDevices(root)
	id := n.groupID().Name
	for _, ranked := range root.At(n.rankedPath()).Items() {
		if ranked.At(id).Text() == "" {
			root.At(n.rankedPath()).Report(warning(schema.RuleDevice, "The standard wants at least one ranked group, and this one has no ID yet. Add a group."))
		}
	}
	relayed := root.At(n.relayedPath())
	groups := relayed.Items()
	if root.At("on-network/Relay-Service").Text() == "true" && (len(groups) == 0 || groups[0].At(id).Text() == "") {
		relayed.Report(warning(schema.RuleDevice, "Relaying is switched on, but there is no group to relay."))
	}
}
