package model

import (
	"errors"
	"slices"

	"github.com/beevik/etree"

	"mcadmin/internal/kinds/schema"
)

// HasParallelLists reports whether a profile keeps its groups' servers in the layout of an earlier release.
func (d *Document) HasParallelLists() bool {
	hasLists := func(groups Field) bool { return d.parallelLists(groups) != nil }
	return d.spec().Parallel != nil && slices.ContainsFunc(d.groupLists(), hasLists)
}

// ConvertParallelLists moves the servers and priorities of a profile's groups
// from the lists of an earlier release into the groups' own entries.
type ConvertParallelLists struct{}

// ApplyTo converts, unless the lists hold something that would be lost.
func (ConvertParallelLists) ApplyTo(d *Document) error {
	if !d.HasParallelLists() {
		return nil
	}
	work := d.Clone()
	for _, list := range work.groupLists() {
		if err := work.convertParallelLists(list); err != nil {
			return err
		}
	}
	return d.load(work.Bytes())
}

func (d *Document) convertParallelLists(list Field) error {
	lists := d.parallelLists(list)
	if lists == nil {
		return nil
	}
	var edits []Edit
	moved := map[*etree.Element]bool{}
	for i, group := range d.Items(list) {
		for _, column := range d.parallelColumns() {
			f := group.Field.At(column.Field)
			if items := column.items(lists); i < len(items) {
				moved[descend(items[i], column.Value...)] = true
			}
			if value := d.Get(f); value.Present && value.Text != "" {
				edits = append(edits, Set{f, value.Text})
			}
		}
	}
	if holdsOtherText(lists, moved) {
		return errors.New("the lists of group servers hold values that belong to no group; remove those in the XML first")
	}
	ext := lists.Parent()
	d.detach(lists)
	d.prune(list.Parent().Parent().At(schema.AnyExt), ext)
	return d.Apply(edits...)
}

func holdsOtherText(e *etree.Element, moved map[*etree.Element]bool) bool {
	return !moved[e] && (!isBlank(textOf(e)) ||
		slices.ContainsFunc(e.ChildElements(), func(c *etree.Element) bool { return holdsOtherText(c, moved) }))
}

func (ConvertParallelLists) String() string { return "Move each group's servers into its own entry" }

func (c *checker) checkParallelLists() {
	d := c.doc
	if !d.HasParallelLists() {
		return
	}
	list := d.groupLists()[0]
	severity := Error
	if d.parallelLists(list) == nil { // today's schemas do not know the off-network lists' name, so they let them through
		list = d.groupLists()[1]
		severity = Warning
	}
	const message = "The groups' servers are kept in separate lists, as an earlier release did and today's schemas forbid. " +
		"They are shown and edited on their groups."
	c.report(severity, schema.RuleRelease, list, d.parallelLists(list), message).Fix = ConvertParallelLists{}
}

// parallelListsDiverge reports whether both sides changed groups whose servers stand in parallel lists, which would then fall out of step.
func parallelListsDiverge(base, mine, theirs *outline) bool {
	parallel := false
	groups := func(o *outline) (parts []digest) {
		for _, child := range o.inside() {
			if slices.ContainsFunc(child.Field.row.Children, isGroupList) {
				parts = append(parts, child.meaning)
			}
			for _, inner := range child.children {
				if !inner.id.attribute && inner.doc.isParallelLists(inner.e) {
					parallel = true
					parts = append(parts, inner.meaning)
				}
			}
		}
		return parts
	}
	b, m, t := groups(base), groups(mine), groups(theirs)
	return parallel && !slices.Equal(b, m) && !slices.Equal(b, t) && !slices.Equal(m, t)
}
