package model

import (
	"cmp"
	"net/netip"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"mcadmin/internal/sipid"
)

// The phrases that TS 24.484 clause 8.4.2.6 gives a server's constraint failures.
const (
	phraseMissing        = "mandatory element is missing"
	phraseSemantic       = "semantic error"
	phraseDomain         = "syntactically incorrect domain name"
	phraseRange          = "element value out of range"
	phraseDurationFormat = "invalid format for duration"
	phraseDurationValue  = "invalid value for duration"
	phraseDuplicate      = "duplicate attribute or element received"
)

func valuePhrase(row *Row) string {
	if row.Name == "min-length-alias" || row.Range != nil && *row.Range == packetRanks {
		return phraseRange
	}
	return phraseSemantic
}

func (c *checker) checkRule(rule frame) {
	id := attrText(rule.e, "id")
	if slices.Contains(c.ruleIDs, id) && id != "" {
		c.report(Error, RuleSchema, c.field(), rule.e, "Two rules are called “%s”.", id)
	}
	c.ruleIDs = append(c.ruleIDs, id)
	var kinds []string
	for _, condition := range conditionsOf(rule.e) {
		tag := condition.Tag
		if slices.Contains([]string{"identity", "external-list", "other-identity", "is-list-member", "anonymous-request"}, tag) {
			kinds = append(kinds, tag)
		} else if tag != "validity" {
			c.report(Warning, ruleRules, c.field(), condition, "%s has the condition “%s”, which counts as false where it is unknown, so the rule may apply to nobody.", name(c.field()), tag)
		}
	}
	if len(kinds) > 1 && c.doc.kind == KindGroup {
		c.report(Error, ruleRules, c.field(), rule.e, "%s says in more than one way whom it applies to (%s); a rule may have only one.", name(c.field()), strings.Join(kinds, ", "))
	}
}

// checkAddress compares the document with the address under which it is kept.
func (c *checker) checkAddress(f Field, want string) {
	if have := c.doc.Get(f); have.Present && !sipid.Same(have.Text, want) {
		c.report(Error, ruleAddress, f, nil, "%s is %s, but the document belongs under “%s”.", name(f), quoted(f.row, have.Text), want).Fix = Set{f, want}
	}
}

func (c *checker) checkProfile() {
	d, root := c.doc, c.doc.table.Root()
	own, _ := d.Ref()
	c.checkAddress(root.At("@XUI-URI"), cmp.Or(c.ref.ID, own.ID))
	if c.ref.Kind == KindProfile && c.ref.Index != AnyIndex {
		c.checkAddress(root.At("@user-profile-index"), strconv.Itoa(c.ref.Index))
		if f := root.At("Common/MCPTTUserID/uri-entry"); !sipid.Same(own.ID, c.ref.ID) && d.Get(f).Text != "" {
			c.report(Warning, ruleAddress, f, nil, "%s is %s, but the profile is kept under “%s”.", name(f), quoted(f.row, own.ID), c.ref.ID)
		}
	}
	node := d.Root()
	for _, path := range emergencyTargets {
		if how := node.Get(path + "/@entry-info").Text; (how == "DedicatedGroup" || how == "UsePreConfigured") && node.Get(path+"/uri-entry").Text == "" {
			f := root.At(path + "/uri-entry")
			c.report(Warning, ruleTarget, f, nil, "%s is empty although the target is fixed, so the button would reach nobody.", name(f))
		}
	}
	if node.Get("OnNetwork/anyExt/call-forwarding-on").Bool() && node.Get("OnNetwork/anyExt/call-forwarding-target").Text == "" {
		c.report(Warning, ruleTarget, root.At("OnNetwork/anyExt/call-forwarding-target"), nil, "Forwarding is switched on, but has nobody to forward to.")
	}
	if d.HasParallelLists() {
		list, severity := d.groupLists()[0], Error
		if d.parallelLists(list) == nil { // today's schemas do not know the off-network lists' name, so they let them through
			list, severity = d.groupLists()[1], Warning
		}
		c.report(severity, ruleRelease, list, d.parallelLists(list),
			"The groups' servers are kept in separate lists, as an earlier release did and today's schemas forbid. They are shown and edited on their groups.").Fix = ConvertParallelLists{}
	}
}

var emergencyTargets = []string{
	"Common/MCPTT-group-call/EmergencyCall/MCPTTGroupInitiation/entry",
	"Common/MCPTT-group-call/ImminentPerilCall/MCPTTGroupInitiation/entry",
	"Common/MCPTT-group-call/EmergencyAlert/entry",
	"Common/PrivateCall/EmergencyCall/MCPTTPrivateRecipient/entry",
	"OnNetwork/PrivateEmergencyAlert/entry",
}

// EmergencyTargets returns the entries of a profile that say whom emergencies reach:
// group call, imminent peril call, group alert, private call and private alert.
func EmergencyTargets() []Field {
	fields := make([]Field, len(emergencyTargets))
	for i, path := range emergencyTargets {
		fields[i] = TableOf(KindProfile).Root().At(path)
	}
	return fields
}

func (c *checker) checkGroup() {
	d, group := c.doc, c.doc.table.Root().At("list-service")
	if c.ref.Kind == KindGroup {
		c.checkAddress(group.At("@uri"), c.ref.ID)
	}
	if f := group.At("on-network-maximum-duration"); d.Get(group.At("on-network-invite-members")).Bool() && !d.Has(f) {
		c.report(Error, ruleGroup, f, nil, "%s is missing, and a group that calls every affiliated member needs it.", name(f))
	}
	c.checkRulesetPosition(group)
	c.checkReach(group)
	c.checkOffNetwork(group)
	for enabler, medium := range map[Enabler]string{EnablerMCPTT: "mcptt-speech", EnablerMCVideo: "mcvideo-media"} {
		service := d.serviceList().Item(string(enabler))
		if f := service.At("group-media/" + medium); d.Has(service) && !d.Has(f) {
			c.report(Warning, ruleShall, group.At("supported-services"), nil, "%s names no medium, so a server does not count the group as serving it.", enabler.Label()).Fix = Set{f, "true"}
		}
	}
	for i, finding := range c.found {
		if finding.Field.row == group.At("supported-services").row && !d.Has(finding.Field) {
			c.found[i].Fix = Serve{EnablerMCPTT, true}
		}
	}
}

func (c *checker) checkRulesetPosition(group Field) {
	foreign := false
	for e := range childElements(c.doc.element(group)) {
		ns := namespaceOf(e)
		if e.Tag == "ruleset" && ns == nsPolicy && foreign {
			c.report(Warning, ruleGroup, group.At("ruleset"), e, "The rules should come directly after the members; some servers refuse them further down.").Fix = reorder{group}
			return
		}
		foreign = foreign || ns != nsGroup
	}
}

func (c *checker) checkOffNetwork(group Field) {
	d := c.doc
	version, multicast := group.At("off-network-PDN-type"), group.At("off-network-IP-multicast-address")
	essentials := []Field{group.At("off-network-ProSe-layer-2-group-id"), version, multicast}
	if !slices.ContainsFunc(essentials, d.Has) {
		return
	}
	if d.Serves(MCPTT) {
		essentials = append(essentials, group.At("off-network-ProSe-signalling-PPPP"), group.At("off-network-ProSe-media-PPPP"))
	}
	for _, f := range essentials {
		if !d.Has(f) {
			c.report(Warning, ruleGroup, f, nil, "%s is missing, so the group cannot be used off-network.", name(f))
		}
	}
	c.checkPacketPriorities(group)
	value := d.Get(multicast)
	ip, err := netip.ParseAddr(value.Text)
	family := "IPv6"
	if ip.Is4() {
		family = "IPv4"
	}
	switch said := d.Get(version).Text; {
	case !value.Present:
	case err != nil || !ip.IsMulticast():
		c.report(Warning, ruleGroup, multicast, nil, "%s is %s, which is no multicast address. Use one such as 239.1.2.3 or ff05::123.", name(multicast), quoted(multicast.row, value.Text))
	case (said == "IPv4" || said == "IPv6") && said != family:
		c.report(Warning, ruleGroup, multicast, nil, "%s is an %s address, but the IP version is %s.", name(multicast), family, said)
	}
}

var domainName = regexp.MustCompile(`^(?i)([a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?\.)*[a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?\.?$`)

func (c *checker) checkService() {
	d, params := c.doc, c.doc.table.Root().At("service-configuration-params")
	if !d.Has(params) {
		return
	}
	if !d.Has(params.At("common")) && !d.Has(params.At("on-network")) && !d.Has(params.At("off-network")) {
		finding := c.report(Error, ruleService, params, nil, "The service configuration has no settings at all.")
		finding.Phrase, finding.Fix = phraseMissing, supply{params.At("on-network")}
	}
	if f := params.At("@domain"); d.Has(f) && (len(d.Get(f).Text) > 254 || !domainName.MatchString(d.Get(f).Text)) {
		c.report(Error, ruleService, f, nil, "%s is %s, which is no domain name.", name(f), quoted(f.row, d.Get(f).Text)).Phrase = phraseDomain
	}
	ranks := []string{"emergency", "imminent-peril", "normal"}
	level := func(i int) (Field, int, bool) {
		f := params.At("on-network/" + ranks[i] + "-resource-priority/resource-priority-priority")
		n, err := strconv.Atoi(d.Get(f).Text)
		return f, n, err == nil
	}
	for i := range 2 {
		f, high, known := level(i)
		if lower, low, ok := level(i + 1); known && ok && high < low {
			c.report(Error, ruleService, f, nil, "%s (%s) is below %s (%s).", f.parent.row.Label, strconv.Itoa(high), strings.ToLower(lower.parent.row.Label), strconv.Itoa(low)).Phrase = phraseSemantic
		}
	}
}
