package model

import (
	"fmt"

	"mcadmin/internal/kinds/schema"
)

// noteForm looks at an element that only one release writes in this way.
func (c *checker) noteForm(parent, child frame) {
	row := child.row
	f := child.below(c.field())
	if !row.isWildcard() || len(parent.row.byName[row.Name]) > 1 {
		if c.exclusive == nil {
			c.exclusive = map[Release]Field{}
		}
		c.exclusive[row.Form] = f
	}
	if row.Form == c.doc.release || row.Quiet && row.places == nil && row.home == nil && len(parent.row.byName[row.Name]) == 1 {
		return // a mere wrapper: what is inside it gets the finding
	}
	finding := c.report(Warning, schema.RuleRelease, f, child.e, "%s is written as Release %s does it, but this workspace is set to Release %s.",
		name(f), fmt.Sprint(row.Form), fmt.Sprint(c.doc.release))
	if row.origin().places != nil {
		finding.Fix = convertForms{}
	}
}

func (c *checker) checkReleases() {
	if older, newer := c.exclusive[Release18], c.exclusive[Release19]; !older.IsZero() && !newer.IsZero() {
		c.report(Error, RuleSchema, newer, nil, "%s is in Release 19's form and %s in Release 18's, so the document fits neither release.",
			name(newer), name(older))
	}
}

// convertForms moves every element that releases place differently to where the document's release has it.
// They move together, since some are valid only as a set.
type convertForms struct{}

func (convertForms) ApplyTo(d *Document) error {
	var moves []relocate
	d.Walk(func(n Node) bool {
		row := n.Field.row
		if row.Form == 0 || row.Form == d.release || row.origin().places == nil {
			return true
		}
		home := n.Field.Home()
		for _, option := range placesBelow(d.place(*home.parent), home) {
			if option.row.Form == d.release {
				moves = append(moves, relocate{n.Field, option})
			}
		}
		return false
	})
	for _, move := range moves {
		if old := d.element(move.to); old != nil { // supplied with its container by an earlier move
			d.detach(old)
		}
		from := d.element(move.from).Parent()
		if err := move.ApplyTo(d); err != nil {
			return err
		}
		if row := move.from.parent.row; row.Form != 0 && from.Parent() != nil && isHollow(from) {
			d.detach(from)
		}
	}
	return nil
}

func (convertForms) String() string { return "Rewrite for the workspace's release" }
