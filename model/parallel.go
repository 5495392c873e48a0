package model

import (
	"slices"

	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/kinds/schema"

	"github.com/beevik/etree"
)

// An earlier release kept the servers and priority of a profile's groups in
// lists of their own, whose i-th items belong to the i-th group. These are read
// and edited through the fields of the present layout.

// parallelColumn is one such list.
type parallelColumn schema.ParallelColumn

func (d *Document) parallelColumns() []parallelColumn {
	var columns []parallelColumn
	for _, column := range d.spec().Parallel.Columns {
		columns = append(columns, parallelColumn(column))
	}
	return columns
}

// isParallelLists reports whether e is the element that holds the lists.
func (d *Document) isParallelLists(e *etree.Element) bool {
	parallel := d.spec().Parallel
	if parallel == nil || !slices.Contains(parallel.Holders, e.Tag) || e.Parent().Tag != schema.AnyExt {
		return false
	}
	return d.holdsGroups(d.table.root.child(e.Parent().Parent().Tag)) && namespaceOf(e) == d.table.root.NS
}

// holdsGroups reports whether a row is one in which groups and their parallel lists can stand side by side.
func (d *Document) holdsGroups(row *Row) bool {
	if d.spec().Parallel == nil || row == nil || row.parent != d.table.root {
		return false
	}
	return row.spec.PathTo(mark.Groups, "") != "" || row.spec.PathTo(mark.OffNetworkGroups, "") != ""
}

func isGroupList(row *Row) bool { return row.is(mark.Groups) || row.is(mark.OffNetworkGroups) }

// parallelLists returns the element that holds the lists for a list of groups, or nil.
func (d *Document) parallelLists(groups Field) *etree.Element {
	if d.spec().Parallel == nil || !isGroupList(groups.row) {
		return nil
	}
	for _, ext := range d.elements(groups.Parent().Parent().At(schema.AnyExt)) {
		for e := range childElements(ext) {
			if d.isParallelLists(e) {
				return e
			}
		}
	}
	return nil
}

func (c parallelColumn) items(lists *etree.Element) (items []*etree.Element) {
	for e := range childElements(descend(lists, c.List...)) {
		if e.Tag == c.Item {
			items = append(items, e)
		}
	}
	return items
}

// pad lengthens the column, since a gap would shift the groups after it.
func (c parallelColumn) pad(d *Document, lists *etree.Element, length int) []*etree.Element {
	items := c.items(lists)
	for len(items) < length {
		item := d.newChild(d.reach(lists, c.List), unknownRow(c.Item, d.table.root.NS, false))
		d.reach(item, c.Value)
		if c.Value == nil {
			d.setText(item, "0")
		}
		items = append(items, item)
	}
	return items
}

// reach follows names in the profile's namespace, creating what is missing.
func (d *Document) reach(e *etree.Element, names []string) *etree.Element {
	for _, name := range names {
		next := descend(e, name)
		if next == nil {
			next = d.newChild(e, unknownRow(name, d.table.root.NS, false))
		}
		e = next
	}
	return e
}

// parallelSlot is where one value of one group stands.
type parallelSlot struct {
	doc      *Document
	lists    *etree.Element
	column   parallelColumn
	position int
}

func (d *Document) parallelSlot(f Field) (parallelSlot, bool) {
	group := f
	for !group.IsZero() && !isGroupList(group.row) {
		group = group.Parent()
	}
	if group.IsZero() || !group.IsItem() {
		return parallelSlot{}, false
	}
	lists := d.parallelLists(group)
	if lists == nil || d.element(f) != nil {
		return parallelSlot{}, false
	}
	position := slices.Index(d.elements(group.List()), d.element(group))
	for _, column := range d.parallelColumns() {
		if position >= 0 && group.At(column.Field).row == f.row {
			return parallelSlot{d, lists, column, position}, true
		}
	}
	return parallelSlot{}, false
}

func (s parallelSlot) value(row *Row) Value {
	items := s.column.items(s.lists)
	if s.position >= len(items) {
		return valueOf(row, nil)
	}
	return valueOf(row, descend(items[s.position], s.column.Value...))
}

func (s parallelSlot) set(text string) {
	if text == "" && s.position >= len(s.column.items(s.lists)) {
		return
	}
	if text == "" && s.column.Value == nil {
		text = "0"
	}
	item := s.column.pad(s.doc, s.lists, s.position+1)[s.position]
	if e := s.doc.reach(item, s.column.Value); collapse(textOf(e)) != text {
		s.doc.setText(e, text)
	}
}

// alignParallelLists is called before a list changes. What it returns is called
// afterwards, and makes any parallel lists follow the groups.
func (d *Document) alignParallelLists(f Field) (after func()) {
	lists := d.parallelLists(f)
	if lists == nil {
		return func() {}
	}
	before := d.Items(f)
	return func() {
		groups := d.Items(f)
		for _, column := range d.parallelColumns() {
			if descend(lists, column.List...) != nil {
				column.follow(d, lists, before, groups)
			}
		}
	}
}

func (c parallelColumn) follow(d *Document, lists *etree.Element, before, after []Node) {
	old := c.pad(d, lists, len(before))
	spare := slices.Clone(old)
	order := make([]*etree.Element, len(after))
	for i, group := range after {
		was := slices.IndexFunc(before, func(n Node) bool { return n.e == group.e })
		if was < 0 { // restored from another version, so only its key is the same
			was = slices.IndexFunc(before, func(n Node) bool { return n.Field.Within(group.Field) })
		}
		if was >= 0 && spare[was] != nil {
			order[i], spare[was] = old[was], nil
		} else {
			longer := c.pad(d, lists, len(c.items(lists))+1)
			order[i] = longer[len(longer)-1]
		}
	}
	for _, item := range spare[:len(before)] {
		if item != nil {
			d.detach(item)
		}
	}
	// Items beyond the last group belong to nobody; they stay at the end.
	d.arrange(c.items(lists), append(order, old[len(before):]...))
}

// groupLists returns the groups on the network, and those off it.
func (d *Document) groupLists() []Field {
	return []Field{d.table.marked(mark.Groups), d.table.marked(mark.OffNetworkGroups)}
}
