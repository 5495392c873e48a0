package model

import (
	"slices"
	"strconv"
	"time"

	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/kinds/schema"
)

// setPermission makes a permission so for the usual subject. Rules know no
// "deny", so switching one off clears it in every matching rule that grants it.
func (d *Document) setPermission(f Field, text string) error {
	if err := d.reachable(f.rules()); err != nil {
		return err
	}
	if text == "false" {
		d.clearGrantsToCome(f)
	}
	rules := d.usualRules(f.rules())
	now := d.grant(f, rules)
	if now.Present && now.Text == text {
		return nil
	}
	if now.Present && now.Bool() {
		for _, granting := range now.By {
			for _, e := range d.elements(granting) {
				d.setText(e, text)
			}
		}
		return nil
	}
	rule, err := d.ruleToWrite(f, rules)
	if err != nil {
		return err
	}
	return Set{d.inRule(f, rule), text}.ApplyTo(d)
}

// clearGrantsToCome switches a permission off in the rules that would give it to the usual subject at a later time.
func (d *Document) clearGrantsToCome(f Field) {
	now := time.Now()
	for _, at := range d.RuleTimes() {
		if later := d.GrantAt(f, d.usualSubject(), at); at.After(now) && later.Bool() {
			for _, granting := range later.By {
				for _, e := range d.elements(granting) {
					d.setText(e, "false")
				}
			}
		}
	}
}

// ruleToWrite picks a lasting rule that mentions the permission, else the first one, else a new one.
// In a group it passes over rules that would hand the permission to strangers too.
func (d *Document) ruleToWrite(f Field, matching []Node) (Node, error) {
	fitting := slices.DeleteFunc(matching, func(rule Node) bool {
		return hasCondition(rule.e, schema.Validity) || d.isGroup() && !hasCondition(rule.e, schema.IsListMember)
	})
	if i := slices.IndexFunc(fitting, func(rule Node) bool { return d.Has(d.inRule(f, rule)) }); i >= 0 {
		return fitting[i], nil
	}
	if len(fitting) > 0 {
		return fitting[0], nil
	}
	stem := "user"
	if d.spec().RulesNameOthers {
		stem = "everybody"
	}
	if !d.isGroup() {
		rule := d.freeRule(stem)
		return Node{Field: rule}, d.Apply(Add{rule.List(), rule.key})
	}
	rule := d.freeRule("members")
	return Node{Field: rule}, d.Apply(Add{rule.List(), rule.key}, Set{rule.marked(mark.MembersCondition), "true"})
}

// freeRule returns the field of a rule that does not exist yet, named after a stem.
func (d *Document) freeRule(stem string) Field {
	rules := d.table.ruleList()
	id := stem
	for n := 2; d.Has(rules.Item(id)); n++ {
		id = stem + "-" + strconv.Itoa(n)
	}
	return rules.Item(id)
}

func (d *Document) unsetPermission(f Field) {
	for _, rule := range d.usualRules(f.rules()) {
		field := d.inRule(f, rule)
		for _, e := range d.elements(field) {
			d.remove(field, e)
		}
	}
}

// restorePermission reverts a permission rule by rule, and drops a rule that was made only to hold it.
func (d *Document) restorePermission(f Field, from *Document) {
	for _, rule := range d.usualRules(f.rules()) {
		field := d.inRule(f, rule)
		if !d.Has(field) && !from.Has(field) {
			continue
		}
		_ = Restore{field, from}.ApplyTo(d) // it fails only for a missing rule, and this one is here
		if !from.Has(rule.Field) && descend(rule.e, schema.Actions) == nil {
			d.remove(rule.Field, rule.e)
		}
	}
	if was := from.Get(f); d.Get(f) != was && was.Present {
		_ = d.setPermission(f, was.Text) // the rule that held it is gone; the field was reachable above
	}
}
