package model

import (
	"fmt"
	"slices"

	"github.com/beevik/etree"
)

// Add appends an item to a list, with all that the schema requires in it.
type Add struct {
	List Field  // the list, or its container
	ID   string // the item's key; in a list without keys, empty or else its one value, such as a rule's domain
}

// ApplyTo adds the item. An ID that the list holds already gives ErrDuplicate.
func (a Add) ApplyTo(d *Document) error { return d.add(a.List, []string{a.ID}, false) }

func (a Add) String() string {
	if a.ID == "" {
		return "Add to " + listLabel(a.List)
	}
	return fmt.Sprintf("Add %s to %s", a.ID, listLabel(a.List))
}

// AddAll appends the IDs that a list lacks. It stays quick for thousands.
type AddAll struct {
	List Field
	IDs  []string
}

// ApplyTo adds the items, or none if one ID does not fit.
func (a AddAll) ApplyTo(d *Document) error { return d.add(a.List, a.IDs, true) }

func (a AddAll) String() string {
	if len(a.IDs) == 1 {
		return Add{a.List, a.IDs[0]}.String()
	}
	return fmt.Sprintf("Add %d to %s", len(a.IDs), listLabel(a.List))
}

func listLabel(f Field) string {
	if list := f.List(); !list.IsZero() {
		return list.Label()
	}
	return f.Label()
}

func (d *Document) list(f Field) (Field, error) {
	list := f.List()
	if list.IsZero() {
		return list, fmt.Errorf("%s is not a list", f.Label())
	}
	list = d.place(list)
	return list, d.reachable(list)
}

func (d *Document) add(f Field, ids []string, skipPresent bool) error {
	list, err := d.list(f)
	if err != nil {
		return err
	}
	if list.row.Key == "" {
		return d.addSpelt(list, ids)
	}
	keys, err := d.newKeys(list, ids, skipPresent)
	if err != nil {
		return err
	}
	return d.addItems(list, keys)
}

func (d *Document) addItems(list Field, keys []string) error {
	if len(keys) == 0 {
		return nil
	}
	if limit := list.row.Max; limit != Unbounded && len(d.elements(list))+len(keys) > limit {
		return fmt.Errorf("%s holds at most %d items", list.Label(), limit)
	}
	if blank := d.placeholder(list); blank != nil {
		d.writeKey(list.row, blank, keys[0])
		keys = keys[1:]
	}
	defer d.alignParallelLists(list)()
	var made []Node
	parent := d.ensure(*list.parent, &made)
	if present := d.elements(list); len(present) > 0 {
		parent = present[len(present)-1].Parent()
	}
	for _, key := range keys {
		e := d.newChild(parent, list.row)
		if list.row.Key != "" {
			d.writeKey(list.row, e, key)
		} else if !list.row.IsContainer() {
			d.setText(e, list.row.Initial)
		}
		d.fill(list, e, false)
	}
	d.complete(made)
	return nil
}

// placeholder returns the item without a key that a list holds only because the schema forbids it to be empty, or nil.
func (d *Document) placeholder(list Field) *etree.Element {
	if list.row.Min == 0 || list.row.Key == "" {
		return nil
	}
	if items := d.elements(list); len(items) == 1 && d.keyOf(list.row, items[0]) == "" {
		return items[0]
	}
	return nil
}

func (d *Document) newKeys(list Field, ids []string, skipPresent bool) ([]string, error) {
	present := map[string]bool{}
	for _, e := range d.elements(list) {
		present[list.row.foldKey(d.keyOf(list.row, e))] = true
	}
	row := list.KeyField().row
	keys := make([]string, 0, len(ids))
	for _, id := range ids {
		key, err := row.Parse(id)
		switch {
		case err != nil:
			return nil, err
		case key == "":
			return nil, &ValueError{Label: list.Label(), Value: id, Reason: "An item needs its " + row.Label}
		case !present[list.row.foldKey(key)]:
			present[list.row.foldKey(key)] = true
			keys = append(keys, key)
		case !skipPresent:
			return nil, fmt.Errorf("%s: %s: %w", list.Label(), key, ErrDuplicate)
		}
	}
	return keys, nil
}

// Remove takes the items with these keys out of a list, repeated ones too.
// In a list without keys, the IDs are positions from 1, or what [Add] took. A rule or criterion that loses its last name goes too.
type Remove struct {
	List Field
	IDs  []string
}

// ApplyTo removes the items, or none if the list lacks one: the error is then ErrNoSuchItem.
func (r Remove) ApplyTo(d *Document) error {
	list, err := d.list(r.List)
	if err != nil {
		return err
	}
	byKey := map[string][]*etree.Element{}
	for _, item := range d.Items(list) {
		key := list.row.foldKey(item.Field.Key())
		byKey[key] = append(byKey[key], item.e)
	}
	var doomed []*etree.Element
	for _, id := range r.IDs {
		if list.row.Key != "" {
			id = list.KeyField().row.read(id)
		}
		items := byKey[list.row.foldKey(id)]
		if items == nil && list.row.Key == "" {
			for _, item := range d.speltAs(list, id) {
				items = append(items, item.e)
			}
		}
		if items == nil {
			return fmt.Errorf("%s: %s: %w", list.Label(), id, ErrNoSuchItem)
		}
		doomed = append(doomed, items...)
	}
	// From the end, since each removal renumbers the siblings after it.
	slices.SortFunc(doomed, func(a, b *etree.Element) int { return b.Index() - a.Index() })
	for _, e := range doomed {
		d.remove(list, e)
	}
	return nil
}

func (r Remove) String() string {
	if len(r.IDs) == 1 {
		return fmt.Sprintf("Remove %s from %s", r.IDs[0], listLabel(r.List))
	}
	return fmt.Sprintf("Remove %d from %s", len(r.IDs), listLabel(r.List))
}

// Move shifts an item within its list, upwards for a negative By, and no further than the list's end.
type Move struct {
	Item Field
	By   int
}

// ApplyTo moves the item.
func (m Move) ApplyTo(d *Document) error {
	item := d.place(m.Item)
	e := d.element(item)
	if e == nil || !item.IsItem() {
		return fmt.Errorf("%s: %w", m.Item.Label(), ErrNoSuchItem)
	}
	items := slices.DeleteFunc(d.elements(item.List()), func(other *etree.Element) bool { return other.Parent() != e.Parent() })
	from := slices.Index(items, e)
	to := min(max(from+m.By, 0), len(items)-1)
	if to == from {
		return nil
	}
	defer d.alignParallelLists(item)()
	d.arrange(items, slices.Insert(slices.Delete(slices.Clone(items), from, from+1), to, e))
	return nil
}

// arrange puts siblings, given in document order, into another order, and leaves what lies between them.
func (d *Document) arrange(siblings, order []*etree.Element) {
	if slices.Equal(siblings, order) {
		return
	}
	parent := siblings[0].Parent()
	tokens := slices.Clone(parent.Child)
	for i, e := range siblings {
		tokens[e.Index()] = order[i]
	}
	parent.Child = tokens
	parent.ReindexChildren()
	d.touch()
}

func (m Move) String() string { return "Move " + m.Item.Label() }

// SetAll gives one field a value in many items of a list. It stays quick for thousands.
type SetAll struct {
	List  Field
	IDs   []string
	Path  string // from an item to the field, as [Field.At] takes it
	Value string // empty removes the field
}

// ApplyTo sets the field in those of the items that the list holds.
func (s SetAll) ApplyTo(d *Document) error {
	if s.List.IsZero() || s.List.List().IsZero() {
		return nil
	}
	list := s.List.List()
	wanted := make(map[string]bool, len(s.IDs))
	for _, id := range s.IDs {
		wanted[list.row.foldKey(id)] = true
	}
	for _, item := range d.Items(list) {
		if !wanted[list.row.foldKey(item.Field.Key())] {
			continue
		}
		if err := item.Set(s.Path, s.Value); err != nil {
			return err
		}
	}
	return nil
}

// Set changes a field below the node, as [Node.Get] reads it. An empty value removes the field.
func (n Node) Set(path, value string) error {
	f := n.Field.At(path)
	if f.IsZero() {
		return &FieldError{Path: path, Reason: "is not known"}
	}
	n.doc.remember(n.Field, n.e)
	if value == "" {
		return Unset{f}.ApplyTo(n.doc)
	}
	return Set{f, value}.ApplyTo(n.doc)
}

func (s SetAll) String() string {
	label := s.List.List().At(s.Path).Label()
	if len(s.IDs) == 1 {
		return fmt.Sprintf("Change %s for %s", label, s.IDs[0])
	}
	return fmt.Sprintf("Change %s for %d items", label, len(s.IDs))
}
