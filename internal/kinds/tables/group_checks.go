package tables

import (
	"net/netip"
	"slices"
	"strings"

	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/kinds/schema"
)

func checkGroup(root schema.Field) {
	group := root.At("list-service")
	longest := group.At("on-network-maximum-duration")
	if group.At("on-network-invite-members").Text() == "true" && !longest.Present() {
		longest.Report(refusal(schema.RuleGroup, "", "%s is missing, and a group that calls every affiliated member needs it.", longest.Label()))
	}
	checkOffNetwork(group)
}

// serves takes a group that names no service for one of push-to-talk.
func (s service) serves(group schema.Field) bool {
	services := group.Marked(mark.Services).Items()
	if len(services) == 0 {
		return s == voice
	}
	return slices.ContainsFunc(services, func(named schema.Field) bool {
		return strings.HasPrefix(named.At("@enabler").Text(), schema.EnablerPrefix+s.lower("%s"))
	})
}

func checkOffNetwork(group schema.Field) {
	version := group.At("off-network-PDN-type")
	multicast := group.At("off-network-IP-multicast-address")
	essentials := []schema.Field{group.Marked(mark.ProSeID), version, multicast}
	if !slices.ContainsFunc(essentials, schema.Field.Present) {
		return
	}
	if voice.serves(group) {
		essentials = append(essentials, group.At("off-network-ProSe-signalling-PPPP"), group.At("off-network-ProSe-media-PPPP"))
	}
	for _, f := range essentials {
		if !f.Present() {
			f.Report(warning(schema.RuleGroup, "%s is missing, so the group cannot be used off-network.", f.Label()))
		}
	}
	checkPacketPriorities(group)
	if multicast.Present() {
		checkMulticast(multicast, version.Text())
	}
}

func checkMulticast(f schema.Field, version string) {
	ip, err := netip.ParseAddr(f.Text())
	if err != nil || !ip.IsMulticast() {
		f.Report(warning(schema.RuleGroup, "%s is %s, which is no multicast address. Use one such as 239.1.2.3 or ff05::123.", f.Label(), f.Quoted()))
		return
	}
	family := "IPv6"
	if ip.Is4() {
		family = "IPv4"
	}
	if (version == "IPv4" || version == "IPv6") && version != family {
		f.Report(warning(schema.RuleGroup, "%s is an %s address, but the IP version is %s.", f.Label(), family, version))
	}
}

// offNetworkCalls are the calls that cannot be made off-network without packet priorities of their own (TS 24.481 clause 7.2.8).
var offNetworkCalls = []struct {
	service    service
	permission string // that allows such calls; "" for those that every group of the service has
	prefix     string // of the two priorities' names
	what       string
}{
	{voice, "allow-MCPTT-emergency-call", "off-network-ProSe-emergency-call-", "emergency call"},
	{voice, "allow-imminent-peril-call", "off-network-ProSe-imminent-peril-call-", "imminent peril call"},
	{video, "", "mcvideo-off-network-ProSe-", "video call"},
	{video, "mcvideo-allow-emergency-call", "mcvideo-off-network-ProSe-emergency-call-", "emergency video call"},
	{video, "mcvideo-allow-imminent-peril-call", "mcvideo-off-network-ProSe-imminent-peril-call-", "imminent peril video call"},
	{data, "", "mcdata-off-network-ProSe-", "data call"},
}

// checkPacketPriorities reports the calls that an off-network group allows, but has no packet priority for.
func checkPacketPriorities(group schema.Field) {
	rules := group.Marked(mark.Rules).Items()
	for _, call := range offNetworkCalls {
		grants := func(rule schema.Field) bool { return rule.At(schema.Actions).At(call.permission).Text() == "true" }
		if !call.service.serves(group) || call.permission != "" && !slices.ContainsFunc(rules, grants) {
			continue
		}
		for _, traffic := range []string{"signalling", "media"} {
			if f := group.At(call.prefix + traffic + "-PPPP"); !f.Present() {
				f.Report(warning(schema.RuleGroup, "%s is missing, so no %s can be made on the group off-network.", f.Label(), call.what))
			}
		}
	}
}
