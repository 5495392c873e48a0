package model

import (
	"errors"
	"slices"

	"github.com/beevik/etree"
)

// An earlier release kept the servers and priority of a profile's groups in
// lists of their own, whose i-th items belong to the i-th group. These are read
// and edited through the fields of the present layout.

// parallelColumn is one such list.
type parallelColumn struct {
	field string   // from a group's entry, in the present layout
	list  []string // from the element that holds the lists
	item  string
	value []string // from an item
}

var parallelColumns = []parallelColumn{
	{"anyExt/GroupServerInfo/GMS-Serv-Id/uri-entry", []string{"GMS-Serv-Id"}, "entry", []string{"uri-entry"}},
	{"anyExt/GroupServerInfo/IDMS-token-endpoint/uri-entry", []string{"IDMS-token-endpoint"}, "entry", []string{"uri-entry"}},
	{"anyExt/GroupServerInfo/GroupKMSURI/uri-entry", []string{"KMS-URI"}, "entry", []string{"uri-entry"}},
	{"anyExt/RelativePresentationPriority", []string{"anyExt", "RelativePresentationPriority"}, "Priority", nil},
}

// isParallelLists reports whether e is the element that holds the lists.
func isParallelLists(e *etree.Element) bool {
	if e.Tag != "GroupServerInfo" && e.Tag != "OffNetworkGroupServerInfo" {
		return false
	}
	ext := e.Parent()
	return ext.Tag == "anyExt" && (ext.Parent().Tag == "OnNetwork" || ext.Parent().Tag == "OffNetwork") && namespaceOf(e) == nsProfile
}

func isGroupList(row *Row) bool {
	return row.Name == "entry" && row.parent != nil && row.parent.Name == "MCPTTGroupInfo"
}

// parallelLists returns the element that holds the lists for a list of groups, or nil.
func (d *Document) parallelLists(groups Field) *etree.Element {
	if !isGroupList(groups.row) {
		return nil
	}
	for _, ext := range d.elements(groups.Parent().Parent().At("anyExt")) {
		for e := range childElements(ext) {
			if isParallelLists(e) {
				return e
			}
		}
	}
	return nil
}

func (c parallelColumn) items(lists *etree.Element) (items []*etree.Element) {
	for e := range childElements(descend(lists, c.list...)) {
		if e.Tag == c.item {
			items = append(items, e)
		}
	}
	return items
}

// pad lengthens the column, since a gap would shift the groups after it.
func (c parallelColumn) pad(d *Document, lists *etree.Element, length int) []*etree.Element {
	items := c.items(lists)
	for len(items) < length {
		item := d.newChild(d.reach(lists, c.list), unknownRow(c.item, nsProfile, false))
		d.reach(item, c.value)
		if c.value == nil {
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
			next = d.newChild(e, unknownRow(name, nsProfile, false))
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
	for _, column := range parallelColumns {
		if position >= 0 && group.At(column.field).row == f.row {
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
	return valueOf(row, descend(items[s.position], s.column.value...))
}

func (s parallelSlot) set(text string) {
	if text == "" && s.position >= len(s.column.items(s.lists)) {
		return
	}
	if text == "" && s.column.value == nil {
		text = "0"
	}
	item := s.column.pad(s.doc, s.lists, s.position+1)[s.position]
	if e := s.doc.reach(item, s.column.value); collapse(textOf(e)) != text {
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
		for _, column := range parallelColumns {
			if descend(lists, column.list...) != nil {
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

func (d *Document) groupLists() []Field {
	root := d.table.Root()
	return []Field{root.At("OnNetwork/MCPTTGroupInfo/entry"), root.At("OffNetwork/MCPTTGroupInfo/entry")}
}

// HasParallelLists reports whether a profile keeps its groups' servers in the layout of an earlier release.
func (d *Document) HasParallelLists() bool {
	return d.kind == KindProfile && slices.ContainsFunc(d.groupLists(), func(list Field) bool { return d.parallelLists(list) != nil })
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
		for _, column := range parallelColumns {
			f := group.Field.At(column.field)
			if items := column.items(lists); i < len(items) {
				moved[descend(items[i], column.value...)] = true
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
	d.prune(list.Parent().Parent().At("anyExt"), ext)
	return d.Apply(edits...)
}

func holdsOtherText(e *etree.Element, moved map[*etree.Element]bool) bool {
	return !moved[e] && (!isBlank(textOf(e)) || slices.ContainsFunc(e.ChildElements(), func(c *etree.Element) bool { return holdsOtherText(c, moved) }))
}

func (ConvertParallelLists) String() string { return "Move each group's servers into its own entry" }
