package model

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/beevik/etree"
)

// Subject is whom the rules of a document are evaluated for.
type Subject struct {
	ID     string // empty for somebody whom no rule names
	Member bool   // of the group, in a group document
}

// usualSubject is whom a form's checkboxes are about: the profile's user, or an ordinary member of the group.
func (d *Document) usualSubject() Subject {
	if d.kind == KindGroup {
		return Subject{Member: true}
	}
	ref, _ := d.Ref()
	return Subject{ID: ref.ID}
}

// Grant is a permission as the rules give it to one subject.
type Grant struct {
	Value
	// By holds the permission's field in each matching rule that gives it this value.
	By []Field
}

// Grant evaluates a permission for a subject as RFC 4745 says: the matching rules combine by OR.
func (d *Document) Grant(permission Field, who Subject) Grant {
	return d.grant(permission, d.matchingRules(permission.rules(), who))
}

// Granted returns the permissions that are in force and true for a subject, in the table's order.
func (d *Document) Granted(who Subject) []Field {
	var granted []Field
	var said map[*Row]bool
	for _, f := range d.table.all {
		if f.row.Type != Permission || f.row.IsAlternative() {
			continue
		}
		if said == nil {
			said = map[*Row]bool{}
			for _, rule := range d.matchingRules(f.rules(), who) {
				d.collectPermissions(rule.Field.row, rule.e, said)
			}
		}
		if value, present := said[f.row]; value || !present && f.row.Default == "true" {
			granted = append(granted, f)
		}
	}
	return granted
}

func (d *Document) collectPermissions(row *Row, e *etree.Element, said map[*Row]bool) {
	for child := range childElements(e) {
		switch found := d.rowOf(row, child); {
		case found == nil:
		case found.Type == Permission:
			said[found.origin()] = said[found.origin()] || valueOf(found, child).Bool()
		default:
			d.collectPermissions(found, child, said)
		}
	}
}

// rules returns the list of rules that a permission lies in.
func (f Field) rules() Field {
	for !f.IsZero() && !f.row.IsList() {
		f = f.Parent()
	}
	if f.IsZero() {
		return f
	}
	return f.List()
}

// inRule returns a permission's field inside one rule.
func (d *Document) inRule(permission Field, rule Node) Field {
	return d.place(rule.Field.moveTo(permission.row.origin()))
}

func (d *Document) permission(f Field, who Subject) Value { return d.Grant(f, who).Value }

func (d *Document) grant(permission Field, rules []Node) Grant {
	grant := Grant{Value: valueOf(permission.row, nil)}
	for _, rule := range rules {
		f := d.inRule(permission, rule)
		for _, e := range d.elements(f) {
			switch value := (Value{strconv.FormatBool(valueOf(f.row, e).Bool()), true}); {
			case value == grant.Value:
				grant.By = append(grant.By, f)
			case value.Bool() || !grant.Present:
				grant = Grant{value, []Field{f}}
			}
		}
	}
	return grant
}

func (d *Document) matchingRules(rules Field, who Subject) []Node {
	return slices.DeleteFunc(d.Items(rules), func(rule Node) bool {
		return slices.ContainsFunc(conditionsOf(rule.e), func(condition *etree.Element) bool { return !d.holds(condition, who) })
	})
}

// Applies reports whether a rule holds for the profile's user, or for an ordinary member of the group.
func (d *Document) Applies(rule Field) bool {
	return slices.ContainsFunc(d.matchingRules(rule.List(), d.usualSubject()), func(n Node) bool { return n.Field.Within(rule) })
}

func conditionsOf(rule *etree.Element) (conditions []*etree.Element) {
	for child := range childElements(rule) {
		if child.Tag == "conditions" {
			conditions = slices.AppendSeq(conditions, childElements(child))
		}
	}
	return conditions
}

// holds evaluates one condition. An unknown one is false. One in the document's own namespace is read as it was meant.
func (d *Document) holds(condition *etree.Element, who Subject) bool {
	ns := namespaceOf(condition)
	policy := ns == nsPolicy || ns == d.table.root.NS
	switch {
	case condition.Tag == "is-list-member" && ns == nsGroup:
		return who.Member
	case condition.Tag == "identity" && policy:
		return identifies(condition, who.ID)
	case condition.Tag == "validity" && policy:
		return isValidAt(condition, time.Now())
	case condition.Tag == "other-identity" && ns == nsOMAPolicy:
		return !namedByAnyRule(condition.Parent().Parent().Parent(), who.ID)
	}
	return false
}

func namedByAnyRule(ruleset *etree.Element, id string) bool {
	for rule := range childElements(ruleset) {
		if slices.ContainsFunc(conditionsOf(rule), func(c *etree.Element) bool { return c.Tag == "identity" && identifies(c, id) }) {
			return true
		}
	}
	return false
}

func identifies(identity *etree.Element, id string) bool {
	names := func(e *etree.Element) bool {
		domain := attrText(e, "domain")
		return id != "" && (attrText(e, "id") == id || domain != "" && strings.EqualFold(domain, domainOf(id)))
	}
	for e := range childElements(identity) {
		switch {
		case e.Tag == "one" && names(e):
			return true
		case e.Tag == "many" && (attrText(e, "domain") == "" || names(e)) && !slices.ContainsFunc(e.ChildElements(), names):
			return true
		}
	}
	return false
}

func domainOf(id string) string {
	_, host, _ := strings.Cut(id, "@")
	return host[:strings.IndexAny(host+";", ";:?")]
}

func isValidAt(validity *etree.Element, now time.Time) bool {
	started := false
	for e := range childElements(validity) {
		text, _ := parseDateTime(collapse(textOf(e)))
		t, err := time.Parse(time.RFC3339Nano, text)
		if e.Tag == "until" && err == nil && started && now.Before(t) {
			return true
		}
		started = e.Tag == "from" && err == nil && !now.Before(t)
	}
	return false
}
