package model

import (
	"slices"
	"strconv"

	"github.com/beevik/etree"

	"mcadmin/internal/kinds/schema"
)

func (c *checker) checkMissing(parent frame, seen *tally) {
	rows := parent.row.Children
	for i, row := range rows {
		if row.Attribute || seen.counts[i] >= max(row.Min, 1) || row.Min == 0 && !row.Needed {
			continue
		}
		f := c.field().Child(row)
		switch {
		case row.Form != 0:
			c.checkMissingForm(f, parent, seen)
		case row.Min > 1:
			c.report(Error, RuleSchema, f, parent.e, "%s has %s corners, and needs at least %s.", name(*f.parent), strconv.Itoa(seen.counts[i]),
				strconv.Itoa(row.Min))
		case row.places != nil && c.doc.Has(f):
		case row.Min > 0 && row.IsList() && row.grammar().Advisory:
			c.reportMissing(Warning, schema.RuleShall, f, parent.e).Fix = supply{f}
		case row.Min > 0:
			c.reportMissing(Error, RuleSchema, f, parent.e).Phrase = row.grammar().Phrase
		case row.parent.parent == nil && c.constrained():
			c.reportMissing(Error, schema.RuleService, f, parent.e).Phrase = schema.PhraseMissing
		case row.grammar().WhenMissing != "":
			c.report(Warning, schema.RuleGroup, f, parent.e, "%s", row.grammar().WhenMissing)
		case row.IsList():
			if !c.constrained() {
				c.report(Warning, schema.RuleShall, f, parent.e, "%s is empty; the standard asks for at least one.", name(f))
			}
		default:
			c.reportMissing(Warning, schema.RuleShall, f, parent.e)
		}
	}
	switch {
	case parent.row.Content == Repeating && seen.elements%len(rows) != 0 && seen.elements > len(rows) && !seen.disorder:
		c.reportMissing(Error, RuleSchema, c.field().Child(rows[len(rows)-1]), parent.e).Fix = nil
	case seen.elements > 0:
	case parent.row.grammar().NonEmpty:
		c.report(Error, RuleSchema, c.field(), parent.e, "%s is empty, which the schema does not allow.", name(c.field()))
	case parent.row.grammar().NeedsItem:
		c.report(Warning, schema.RuleShall, c.field(), parent.e, "%s is empty; the standard asks for at least one.", name(c.field()))
	}
}

// checkMissingForm judges a required element that the other release keeps elsewhere.
func (c *checker) checkMissingForm(f Field, parent frame, seen *tally) {
	begun := slices.ContainsFunc(parent.row.Children, func(r *Row) bool { return r.Form == f.row.Form && r.Min > 0 && seen.counts[r.order] > 0 })
	switch {
	case begun || parent.row.Form != 0:
		c.reportMissing(Error, RuleSchema, f, parent.e)
	case f.row.origin().places == nil || c.doc.Has(f):
	case !c.constrained():
		c.reportMissing(Error, RuleSchema, f.Home(), parent.e)
	default:
		c.reportMissing(Warning, schema.RuleRelease, f, parent.e)
	}
}

func (c *checker) reportMissing(severity Severity, rule Rule, f Field, parent *etree.Element) *Finding {
	message := "“%s” is missing; the standard asks for it."
	if severity == Error {
		message = "“%s” is missing, and the document is not valid without it."
	}
	row := f.row
	finding := c.report(severity, rule, f, parent, message, name(f))
	namesSomebody := row.isEntry() && row.Name != schema.Entry && row.child(schema.EntryID).Refers != ""
	guesswork := row.IsBool() || row.IsList() || row.Identity || namesSomebody || f.insideShape()
	switch {
	case row.Type == Services:
		finding.Fix = Serve{EnablerMCPTT, true}
	case !guesswork && (row.IsContainer() || row.Initial != "" || row.Name == schema.IndexAttribute):
		finding.Fix = supply{f}
	}
	return finding
}

func (f Field) insideShape() bool {
	return slices.ContainsFunc(f.chain(), func(step Field) bool { return step.row.Type == Shape })
}
