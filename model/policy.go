package model

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/beevik/etree"

	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/kinds/schema"
	"mcadmin/internal/sipid"
)

// Subject is whom the rules of a document are evaluated for.
type Subject struct {
	ID     string // empty for somebody whom no rule names
	Member bool   // of the group, in a group document
}

// usualSubject is whom a form's checkboxes are about: the profile's user, an ordinary member of the group,
// or, where rules name the other party, anybody.
func (d *Document) usualSubject() Subject {
	if d.spec().RulesNameOthers {
		return Subject{}
	}
	if d.isGroup() {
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

// Grant evaluates a permission for a subject now.
func (d *Document) Grant(permission Field, who Subject) Grant {
	return d.GrantAt(permission, who, time.Now())
}

// GrantAt evaluates a permission for a subject at a time, as RFC 4745 says: the matching rules combine by OR.
func (d *Document) GrantAt(permission Field, who Subject, at time.Time) Grant {
	return d.grant(permission, d.matchingRules(permission.rules(), who, at))
}

// Granted returns the permissions that are in force and true for a subject now, in the table's order.
func (d *Document) Granted(who Subject) []Field { return d.GrantedAt(who, time.Now()) }

// GrantedAt returns the permissions that are in force and true for a subject at a time, in the table's order.
func (d *Document) GrantedAt(who Subject, at time.Time) []Field {
	var granted []Field
	said := d.rightsOf(who, at)
	for _, f := range d.table.permissions {
		if said.allow(f.row) {
			granted = append(granted, f)
		}
	}
	return granted
}

// RuleTimes returns, in order, the times at which a rule starts or stops applying. Between two of them no permission changes.
func (d *Document) RuleTimes() []time.Time {
	var times []time.Time
	for _, rule := range d.rules() {
		for _, condition := range conditionsOf(rule.e) {
			for e := range childElements(condition) {
				if t, ok := timeOf(e); ok {
					times = append(times, t)
				}
			}
		}
	}
	slices.SortFunc(times, time.Time.Compare)
	return slices.CompactFunc(times, time.Time.Equal)
}

// rights are the permissions that some rules mention, with the value that they give together.
type rights map[*Row]bool

func (r rights) allow(permission *Row) bool {
	value, mentioned := r[permission]
	return value || !mentioned && permission.Default == "true"
}

func (d *Document) rightsOf(who Subject, at time.Time) rights {
	return d.rightsIn(d.matchingRules(d.table.ruleList(), who, at)...)
}

func (d *Document) rightsIn(rules ...Node) rights {
	said := make(rights, len(d.table.permissions))
	for _, rule := range rules {
		d.collectPermissions(rule.Field.row, rule.e, said)
	}
	return said
}

// ruleList returns the list of rules, which is zero for a kind without permissions.
func (t *Table) ruleList() Field {
	if len(t.permissions) == 0 {
		return Field{}
	}
	return t.permissions[0].rules()
}

func (d *Document) rules() []Node { return d.Items(d.table.ruleList()) }

func (d *Document) collectPermissions(row *Row, e *etree.Element, said rights) {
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

func (d *Document) matchingRules(rules Field, who Subject, at time.Time) []Node {
	return slices.DeleteFunc(d.Items(rules), func(rule Node) bool { return !d.matches(rule, who, at) })
}

// usualRules returns the rules that hold now for the profile's user, or for an ordinary member of the group.
func (d *Document) usualRules(rules Field) []Node {
	return d.matchingRules(rules, d.usualSubject(), time.Now())
}

func (d *Document) matches(rule Node, who Subject, at time.Time) bool {
	return !slices.ContainsFunc(conditionsOf(rule.e), func(condition *etree.Element) bool { return !d.holds(condition, who, at) })
}

// Applies reports whether a rule holds for the profile's user, or for an ordinary member of the group.
func (d *Document) Applies(rule Field) bool {
	return slices.ContainsFunc(d.usualRules(rule.List()), func(n Node) bool { return n.Field.Within(rule) })
}

// Naming returns the places where the rules name one of some users as somebody to whom they apply.
// [Unset] takes a name out, and with the last one the rule.
func (d *Document) Naming(ids ...string) []Field {
	wanted := sipid.SetOf(ids)
	var found []Field
	for _, rule := range d.rules() {
		for _, one := range d.Items(rule.Field.marked(mark.NamedUsers)) {
			if wanted.Has(one.Field.key) {
				found = append(found, one.Field)
			}
		}
	}
	return found
}

func hasCondition(rule *etree.Element, name string) bool {
	return slices.ContainsFunc(conditionsOf(rule), func(e *etree.Element) bool { return e.Tag == name })
}

// namesIn returns the elements by which a rule names users and domains, to take them in or to leave them out.
func namesIn(rule *etree.Element) (names []*etree.Element) {
	for _, condition := range conditionsOf(rule) {
		if condition.Tag != schema.Identity {
			continue
		}
		for e := range childElements(condition) {
			names = slices.AppendSeq(append(names, e), childElements(e))
		}
	}
	return names
}

func conditionsOf(rule *etree.Element) (conditions []*etree.Element) {
	for child := range childElements(rule) {
		if child.Tag == schema.Conditions {
			conditions = slices.AppendSeq(conditions, childElements(child))
		}
	}
	return conditions
}

// holds evaluates one condition. An unknown one is false. One in the document's own namespace is read as it was meant.
func (d *Document) holds(condition *etree.Element, who Subject, at time.Time) bool {
	ns := namespaceOf(condition)
	policy := ns == nsPolicy || ns == d.table.root.NS
	switch {
	case condition.Tag == schema.IsListMember && ns == d.table.root.NS && d.isGroup():
		return who.Member
	case condition.Tag == schema.Identity && policy:
		return identifies(condition, who.ID)
	case condition.Tag == schema.Validity && policy:
		return isValidAt(condition, at)
	case condition.Tag == schema.OtherIdentity && ns == nsOMAPolicy:
		return !namedByAnyRule(condition.Parent().Parent().Parent(), who.ID)
	}
	return false
}

func namedByAnyRule(ruleset *etree.Element, id string) bool {
	for rule := range childElements(ruleset) {
		if slices.ContainsFunc(conditionsOf(rule), func(c *etree.Element) bool { return c.Tag == schema.Identity && identifies(c, id) }) {
			return true
		}
	}
	return false
}

func identifies(identity *etree.Element, id string) bool {
	names := func(e *etree.Element) bool {
		domain := attrText(e, schema.DomainAttribute)
		return id != "" && (sipid.Same(attrText(e, schema.IDAttribute), id) || domain != "" && strings.EqualFold(domain, domainOf(id)))
	}
	for e := range childElements(identity) {
		switch {
		case e.Tag == schema.One && names(e):
			return true
		case e.Tag == schema.Many && (attrText(e, schema.DomainAttribute) == "" || names(e)) && !slices.ContainsFunc(e.ChildElements(), names):
			return true
		}
	}
	return false
}

func domainOf(id string) string {
	_, host, _ := strings.Cut(id, "@")
	return host[:strings.IndexAny(host+";", ";:?")]
}

// timeOf reads the start or the end of a period.
func timeOf(e *etree.Element) (time.Time, bool) {
	if e.Tag != schema.From && e.Tag != schema.Until {
		return time.Time{}, false
	}
	text, _ := parseDateTime(collapse(textOf(e)))
	t, err := time.Parse(time.RFC3339Nano, text)
	return t, err == nil
}

func isValidAt(validity *etree.Element, now time.Time) bool {
	started := false
	for e := range childElements(validity) {
		t, ok := timeOf(e)
		if e.Tag == schema.Until && ok && started && now.Before(t) {
			return true
		}
		started = e.Tag == schema.From && ok && !now.Before(t)
	}
	return false
}
