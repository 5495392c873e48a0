package model

import (
	"slices"
	"strings"

	"github.com/beevik/etree"

	"mcadmin/internal/sipid"
)

// The rules by which the reach of a group's rules is checked.
const (
	ruleReachesStrangers Rule = "rule-reaches-strangers"
	ruleNamesNonMember   Rule = "rule-names-non-member"
)

// checkReach reports the rules that grant something to people who are not members.
func (c *checker) checkReach(group Field) {
	d := c.doc
	var members sipid.Set
	for _, rule := range d.rules() {
		granted := d.grantedLabels(rule)
		if granted == "" || hasCondition(rule.e, "is-list-member") {
			continue
		}
		if whom := strangersReached(rule.e); whom != "" {
			c.report(Warning, ruleReachesStrangers, rule.Field, rule.e,
				"The rule “%s” applies to %s, strangers too, so users who are not members get %s. Limit it to members or to named users.",
				rule.Field.key, whom, granted)
		}
		if !d.Has(group.At("list")) || d.Has(group.At("on-network-temporary")) {
			continue // who is a member is not known here
		}
		if members == nil {
			members = sipid.SetOf(d.Keys(group.At("list/entry")))
		}
		for _, one := range d.Items(rule.Field.At("conditions/identity/one")) {
			if id := one.Field.key; id != "" && !members.Has(id) {
				c.report(Warning, ruleNamesNonMember, one.Field, one.e,
					"The rule “%s” names %s, who is not a member, and still gives them %s.", rule.Field.key, id, granted).Fix = Unset{one.Field}
			}
		}
	}
}

// grantedLabels names what a rule grants, and is empty where that is nothing.
func (d *Document) grantedLabels(rule Node) string {
	given := d.rightsIn(rule)
	var labels []string
	for _, f := range d.table.permissions {
		if given[f.row] {
			labels = append(labels, "“"+f.row.Label+"”")
		}
	}
	return firstFew(labels, ", ")
}

// strangersReached says whom a rule takes in without naming them one by one. It is empty where there is nobody.
func strangersReached(rule *etree.Element) string {
	whom := "everybody"
	for _, condition := range conditionsOf(rule) {
		switch condition.Tag {
		case "validity":
		case "other-identity":
			whom = "everybody whom no other rule names"
		case "identity":
			var domains []string
			for e := range childElements(condition) {
				if e.Tag == "many" {
					domains = append(domains, attrText(e, "domain"))
				}
			}
			if domains == nil {
				return ""
			}
			if !slices.Contains(domains, "") {
				whom = "everybody of " + strings.Join(domains, " and ")
			}
		default:
			return "" // an unknown condition is false
		}
	}
	return whom
}

// offNetworkCalls are the calls that cannot be made off-network without packet priorities of their own (TS 24.481 clause 7.2.8).
var offNetworkCalls = []struct {
	service    Service
	permission string // that allows such calls; "" for those that every group of the service has
	prefix     string // of the two priorities' names
	what       string
}{
	{MCPTT, "allow-MCPTT-emergency-call", "off-network-ProSe-emergency-call-", "emergency call"},
	{MCPTT, "allow-imminent-peril-call", "off-network-ProSe-imminent-peril-call-", "imminent peril call"},
	{MCVideo, "", "mcvideo-off-network-ProSe-", "video call"},
	{MCVideo, "mcvideo-allow-emergency-call", "mcvideo-off-network-ProSe-emergency-call-", "emergency video call"},
	{MCVideo, "mcvideo-allow-imminent-peril-call", "mcvideo-off-network-ProSe-imminent-peril-call-", "imminent peril video call"},
	{MCData, "", "mcdata-off-network-ProSe-", "data call"},
}

// checkPacketPriorities reports the calls that an off-network group allows, but has no packet priority for.
func (c *checker) checkPacketPriorities(group Field) {
	d := c.doc
	allowed := map[string]bool{"": true}
	for row, value := range d.rightsIn(d.rules()...) {
		allowed[row.Name] = value
	}
	for _, call := range offNetworkCalls {
		if !d.Serves(call.service) || !allowed[call.permission] {
			continue
		}
		for _, traffic := range []string{"signalling", "media"} {
			if f := group.At(call.prefix + traffic + "-PPPP"); !d.Has(f) {
				c.report(Warning, ruleGroup, f, nil, "%s is missing, so no %s can be made on the group off-network.", name(f), call.what)
			}
		}
	}
}
