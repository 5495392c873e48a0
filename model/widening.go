package model

import (
	"fmt"
	"slices"
	"time"

	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/kinds/schema"
)

// RuleWidened marks the findings of [Widenings].
const RuleWidened Rule = "widened"

// Widenings returns a warning for each way in which something that was taken away lets somebody do more:
// a list of callers that is now empty, an exception, a condition or a last place that is gone,
// a master that is for more devices, or a default that holds again.
// What was granted outright is not among them. Either version may be nil.
func Widenings(before, after *Document) []Finding {
	if before == nil || after == nil || before.table != after.table {
		return nil
	}
	found := slices.Concat(emptiedLists(before, after), placelessRules(before, after), widenedMasters(before, after), loosenedRules(before, after))
	for i := range found {
		found[i].Severity = Warning
		found[i].Rule = RuleWidened
	}
	return found
}

func emptiedLists(before, after *Document) (found []Finding) {
	for _, f := range before.table.openings {
		for _, list := range before.instances(f) {
			if before.Has(list) && !after.Has(list) && after.hasItemAround(list) && !after.lifts(list.row.described().WhenEmpty, before) {
				message := fmt.Sprintf("“%s” is now empty, and an empty list restricts nobody, so %s.", list.Label(),
					list.row.described().WhenEmpty.Effect)
				found = append(found, Finding{Field: list, Message: message})
			}
		}
	}
	return found
}

// placelessRules finds the affiliation rules that have lost their last place, and still name an alias.
func placelessRules(before, after *Document) (found []Finding) {
	for _, list := range []mark.Mark{mark.Groups, mark.OffNetworkGroups} {
		for _, group := range before.Items(before.table.marked(list)) {
			if !group.isNested() {
				continue
			}
			for _, m := range []mark.Mark{mark.Affiliates, mark.Deaffiliates} {
				rule := group.Field.marked(m)
				if after.Has(rule.marked(mark.WhileAliasActive)) && len(after.Areas(rule)) == 0 && len(before.Areas(rule)) > 0 {
					message := fmt.Sprintf("“%s” has no place any more, so its aliases alone now decide, everywhere.", rule.Label())
					found = append(found, Finding{Field: rule, Message: message})
				}
			}
		}
	}
	return found
}

// isNested reports whether any element inside the node has elements of its own, as a rule with a place must.
func (n Node) isNested() bool {
	for child := range childElements(n.e) {
		if hasChildElements(child) {
			return true
		}
	}
	return false
}

// widenedMasters finds where a master has lost its last device, or a model its last serial number.
func widenedMasters(before, after *Document) (found []Finding) {
	lost := func(holder Field, a, b mark.Mark) bool {
		has := func(d *Document) bool { return d.Has(holder.marked(a)) || d.Has(holder.marked(b)) }
		return has(before) && !has(after)
	}
	models := before.table.marked(mark.DeviceModels)
	if lost(before.table.Root(), mark.DeviceModels, mark.DeviceInstances) {
		found = append(found, Finding{Field: models, Message: "The configuration names no device any more, so it is now for all that no other names."})
	}
	for _, model := range before.Items(models) {
		if after.Has(model.Field) && lost(model.Field, mark.Serials, mark.SerialRanges) {
			message := fmt.Sprintf("The model %s has no serial numbers any more, so the configuration is now for all its devices.", model.Field.key)
			found = append(found, Finding{Field: model.Field, Message: message})
		}
	}
	return found
}

// instances returns a field once for each item of the lists above it.
func (d *Document) instances(f Field) (fields []Field) {
	open := f.openList()
	if open.IsZero() {
		return []Field{f}
	}
	for _, item := range d.Items(open) {
		fields = append(fields, d.instances(item.Field.moveTo(f.row))...)
	}
	return fields
}

// hasItemAround reports whether the list items that a field lies in are there.
func (d *Document) hasItemAround(f Field) bool {
	return !slices.ContainsFunc(f.chain(), func(step Field) bool { return step.IsItem() && !d.Has(step) })
}

// lifts reports whether a permission makes a list count for nothing, both here and in an earlier version.
func (d *Document) lifts(list *schema.Opening, before *Document) bool {
	return slices.ContainsFunc(d.table.permissions, func(f Field) bool {
		return f.row.is(list.LiftedBy) && d.Get(f).Bool() && before.Get(f).Bool()
	})
}

// restraints counts what keeps a rule from applying: its conditions, exceptions and domains.
func restraints(rule Node) int {
	count := len(conditionsOf(rule.e))
	for _, e := range namesIn(rule.e) {
		if e.Tag == schema.Except && attrText(e, schema.IDAttribute) != "" {
			count++
		}
		if attrText(e, schema.DomainAttribute) != "" {
			count++
		}
	}
	return count
}

// isLooser reports whether a rule may apply to more people because something was taken from it or, for the rule of everybody else, from others.
func isLooser(was, is Node) bool {
	if restraints(is) < restraints(was) {
		return true
	}
	weight := func(d *Document) (count int) {
		for _, rule := range d.rules() {
			for _, e := range namesIn(rule.e) {
				if e.Tag == schema.Many || attrText(e, schema.IDAttribute) != "" {
					count++
				}
			}
		}
		return count
	}
	return hasCondition(is.e, schema.OtherIdentity) && weight(is.doc) < weight(was.doc)
}

func loosenedRules(before, after *Document) (found []Finding) {
	var audiences []audience
	var had []rights
	prepare := func() {
		if audiences == nil {
			audiences = audiencesOf(time.Now(), after, before)
			had = before.rightsFor(audiences)
		}
	}
	for _, rule := range after.rules() {
		if was, existed := before.ruleLike(rule); existed && isLooser(was, rule) {
			prepare()
			found = append(found, gainsThrough(rule, audiences, had)...)
		}
	}
	if before.deniesADefault() {
		prepare()
		found = append(found, defaultsRegained(after, audiences, had)...)
	}
	return found
}

// gainsThrough names those to whom a rule now gives what they lacked.
func gainsThrough(rule Node, audiences []audience, had []rights) []Finding {
	d := rule.doc
	given := d.rightsIn(rule)
	var gainers []audience
	var labels []string
	for i, a := range audiences {
		if !d.matches(rule, a.who, a.at) {
			continue
		}
		for _, f := range d.table.permissions {
			if !given[f.row] || had[i].allow(f.row) {
				continue
			}
			gainers = append(gainers, a)
			if label := "“" + f.row.Label + "”"; !slices.Contains(labels, label) {
				labels = append(labels, label)
			}
		}
	}
	if gainers == nil {
		return nil
	}
	message := fmt.Sprintf("The rule “%s” no longer leaves out %s, and so gives them %s.", rule.Field.key, nameAudiences(gainers),
		firstFew(labels, ", "))
	return []Finding{{Field: rule.Field, Message: message}}
}

// deniesADefault reports whether a rule switches off a permission that holds unless one does.
func (d *Document) deniesADefault() bool {
	for _, rule := range d.rules() {
		for row, value := range d.rightsIn(rule) {
			if !value && row.Default == "true" {
				return true
			}
		}
	}
	return false
}

func defaultsRegained(after *Document, audiences []audience, had []rights) (found []Finding) {
	has := after.rightsFor(audiences)
	for _, f := range after.table.permissions {
		var gainers []audience
		for i, a := range audiences {
			if !has[i][f.row] && has[i].allow(f.row) && !had[i].allow(f.row) {
				gainers = append(gainers, a)
			}
		}
		if gainers != nil {
			message := fmt.Sprintf("No rule switches “%s” off any more, so by default it holds for %s.", f.row.Label, nameAudiences(gainers))
			found = append(found, Finding{Field: f, Message: message})
		}
	}
	return found
}
