package model

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/beevik/etree"

	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/kinds/schema"
	"mcadmin/internal/sipid"
)

// identityConditions are the ways in which a rule says whom it applies to.
var identityConditions = []string{schema.Identity, schema.ExternalList, schema.OtherIdentity, schema.IsListMember, schema.AnonymousRequest}

// audienceWords has those of them that the form offers, in its words.
var audienceWords = map[string]string{
	schema.Identity:      "named users or domains",
	schema.IsListMember:  "members only",
	schema.OtherIdentity: "users whom no other rule names",
}

func (c *checker) checkRule(rule frame) {
	id := attrText(rule.e, schema.IDAttribute)
	if slices.Contains(c.ruleIDs, id) && id != "" {
		c.report(Error, RuleSchema, c.field(), rule.e, "Two rules are called “%s”.", id)
	}
	c.ruleIDs = append(c.ruleIDs, id)
	var kinds []string
	for _, condition := range conditionsOf(rule.e) {
		tag := condition.Tag
		switch {
		case slices.Contains(identityConditions, tag):
			kinds = append(kinds, cmp.Or(audienceWords[tag], tag))
		case tag == schema.Validity:
			c.checkPeriods(condition)
		default:
			c.report(Warning, schema.RuleRules, c.field(), condition,
				"%s has the condition “%s”, which counts as false where it is unknown, so the rule may apply to nobody.", name(c.field()), tag)
		}
	}
	if len(kinds) > 1 && c.doc.isGroup() {
		c.report(Error, schema.RuleRules, c.field(), rule.e, "%s says in more than one way whom it applies to (%s); a rule may have only one. Take the other away.",
			name(c.field()), strings.Join(kinds, "; "))
	}
}

func (c *checker) checkPeriods(validity *etree.Element) {
	var from time.Time
	for e := range childElements(validity) {
		at, ok := timeOf(e)
		if ok && e.Tag == schema.Until && !at.After(from) {
			c.report(Warning, schema.RuleRules, c.field(), e, "%s has a period that does not end after it starts, so it never applies then.", name(c.field()))
		}
		from = at
	}
}

// checkReach reports the rules that grant something to people who are not members.
func (c *checker) checkReach() {
	d := c.doc
	list := d.table.marked(mark.Members)
	var members sipid.Set
	for _, rule := range d.rules() {
		granted := d.grantedLabels(rule)
		if granted == "" || hasCondition(rule.e, schema.IsListMember) {
			continue
		}
		if whom := strangersReached(rule.e); whom != "" {
			c.report(Warning, schema.RuleReachesStrangers, rule.Field, rule.e,
				"The rule “%s” applies to %s, strangers too, so users who are not members get %s. Limit it to members or to named users.",
				rule.Field.key, whom, granted)
		}
		if !d.Has(list.Parent()) || d.Has(d.table.marked(mark.Temporary)) {
			continue // who is a member is not known here
		}
		if members == nil {
			members = sipid.SetOf(d.Keys(list))
		}
		for _, one := range d.Items(rule.Field.marked(mark.NamedUsers)) {
			if id := one.Field.key; id != "" && !members.Has(id) {
				c.report(Warning, schema.RuleNamesNonMember, one.Field, one.e,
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
		case schema.Validity:
		case schema.OtherIdentity:
			whom = "everybody whom no other rule names"
		case schema.Identity:
			var domains []string
			for e := range childElements(condition) {
				if e.Tag == schema.Many {
					domains = append(domains, attrText(e, schema.DomainAttribute))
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
