package model

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/memo"
)

// Field is a place in any document of one kind: a path of rows, with the key
// of each list item on the way. Compare fields by their String.
//
// A list's field without a key means the whole list. A permission's field
// without a rule means the permission in force over all rules.
type Field struct {
	row    *Row
	parent *Field
	key    string
	// nth counts from 1 among the siblings with this key, or among all of them in a list
	// without keys. It is 0 for a whole list and for an element that should occur once.
	nth int
}

// IsZero reports whether the field names nothing.
func (f Field) IsZero() bool { return f.row == nil }

// Row returns the field's description.
func (f Field) Row() *Row { return f.row }

// Parent returns the enclosing field, which is zero for the root.
func (f Field) Parent() Field {
	if f.parent == nil {
		return Field{}
	}
	return *f.parent
}

// Child returns the field of one of the row's children.
func (f Field) Child(row *Row) Field { return Field{row: row, parent: &f} }

// At follows the names of rows, such as "anyExt/Speed" or "@uri". It is zero where there is no such row.
func (f Field) At(path string) Field {
	for step := range strings.SplitSeq(path, "/") {
		if f.row == nil || f.row.child(step) == nil {
			return Field{}
		}
		f = f.Child(f.row.child(step))
	}
	return f
}

// marked returns the first field below this one with a mark, or a zero field.
func (f Field) marked(m mark.Mark) Field {
	switch {
	case f.IsZero() || f.row.spec == nil:
		return Field{}
	case f.parent != nil:
		return f.At(f.row.spec.PathTo(m, ""))
	}
	return markedInRoots.Get(rootMark{f.row, m}, func() Field { return Field{row: f.row}.At(f.row.spec.PathTo(m, "")) })
}

type rootMark struct {
	root *Row
	mark mark.Mark
}

// markedInRoots remembers fields, since every document of a fleet is asked for the same few.
var markedInRoots memo.Table[rootMark, Field]

// Item returns the item of a list that has a key.
func (f Field) Item(key string) Field { return Field{row: f.row, parent: f.parent, key: key, nth: 1} }

// Nth returns the item at a position, from 1, of a list without keys.
func (f Field) Nth(n int) Field { return Field{row: f.row, parent: f.parent, key: f.key, nth: n} }

// IsItem reports whether the field is one item of a list.
func (f Field) IsItem() bool { return f.row.IsList() && f.nth > 0 }

// Key returns an item's key, or its position where the list has no keys.
func (f Field) Key() string {
	if f.row.Key == "" && f.nth > 0 {
		return strconv.Itoa(f.nth)
	}
	return f.key
}

// List returns the whole list that the field is, is an item of, or directly holds. Otherwise it is zero.
func (f Field) List() Field {
	if f.row.IsList() {
		return Field{row: f.row, parent: f.parent}
	}
	for _, child := range f.row.Children {
		if child.IsList() {
			return f.Child(child)
		}
	}
	return Field{}
}

// KeyField returns the field that holds an item's key. It is zero where the list has no keys.
func (f Field) KeyField() Field {
	if f.row.Key == "." {
		return f
	}
	return f.At(f.row.Key)
}

// keyedItem returns the item whose key the field holds, or a zero field.
func (f Field) keyedItem() Field {
	item := f
	for !item.IsZero() && !item.row.IsList() {
		item = item.Parent()
	}
	if item.IsZero() || item.row.keyRow() != f.row {
		return Field{}
	}
	return item
}

// chain returns the fields from the root down to this one.
func (f Field) chain() []Field {
	chain := make([]Field, 0, 8)
	for ; f.row != nil; f = f.Parent() {
		chain = append(chain, f)
	}
	slices.Reverse(chain)
	return chain
}

// under returns this field's last step below another parent.
func (f Field) under(parent Field, row *Row) Field {
	return Field{row: row, parent: &parent, key: f.key, nth: f.nth}
}

// openList returns the outermost list above the field for which no item is chosen, or a zero field.
func (f Field) openList() (open Field) {
	for above := f.parent; above != nil; above = above.parent {
		if above.row.IsList() && above.nth == 0 {
			open = *above
		}
	}
	return open
}

// InForce reports whether the field is a permission as all rules together give it.
func (f Field) InForce() bool { return f.row.Type == Permission && !f.openList().IsZero() }

// IsSingle reports whether the field names one thing: every list above it has its item chosen,
// or it is a permission in force.
func (f Field) IsSingle() bool { return f.row.Type == Permission || f.openList().IsZero() }

// Within reports whether the field is outer or lies inside it. Any item lies inside its whole list.
func (f Field) Within(outer Field) bool {
	inside, around := f.chain(), outer.chain()
	if len(around) == 0 || len(around) > len(inside) {
		return false
	}
	for i, step := range around {
		have := inside[i]
		if !sameRow(step.row, have.row) || step.nth != 0 && (step.nth != have.nth || !step.row.sameKey(step.key, have.key)) {
			return false
		}
	}
	return true
}

func sameRow(a, b *Row) bool {
	return a == b || a.Type == Unknown && b.Type == Unknown && a.Name == b.Name && a.NS == b.NS && a.Attribute == b.Attribute
}

var keyEscaper = strings.NewReplacer(`\`, `\\`, "[", `\[`, "]", `\]`)

// String returns the full path, which [Document.Field] reads back. The root's is empty.
func (f Field) String() string {
	var path strings.Builder
	for _, step := range f.chain() {
		if step.parent == nil {
			continue
		}
		if path.Len() > 0 {
			path.WriteByte('/')
		}
		step.writeStep(&path)
	}
	return path.String()
}

func (f Field) writeStep(path *strings.Builder) {
	row := f.row
	if row.Attribute {
		path.WriteByte('@')
	}
	if row.Type == Unknown && (row.Attribute && row.NS != "" || !row.Attribute && row.NS != f.parent.row.NS) {
		path.WriteString("{" + string(row.NS) + "}")
	}
	path.WriteString(row.Name)
	if row.Key != "" && f.nth > 0 {
		path.WriteString("[" + keyEscaper.Replace(f.key) + "]")
	}
	if f.nth > 1 || f.nth == 1 && row.Key == "" {
		path.WriteString("[" + strconv.Itoa(f.nth) + "]")
	}
}

// MarshalText returns the full path.
func (f Field) MarshalText() ([]byte, error) { return []byte(f.String()), nil }

// Label names the field in the form's words, with the lists and headed groups that it lies in.
func (f Field) Label() string {
	var parts []string
	chain := f.Home().chain()
	for i, step := range chain {
		last := i == len(chain)-1
		switch {
		case step.IsItem() && step.row.Key == "":
			parts = append(parts, step.row.Label+" "+step.Key())
		case step.IsItem():
			parts = append(parts, step.row.Label, step.key)
		case last || i > 0 && !step.row.Quiet && !step.row.IsList() && !f.InForce():
			parts = append(parts, step.row.Label)
		}
	}
	return strings.Join(slices.Compact(slices.DeleteFunc(parts, func(part string) bool { return part == "" })), " › ")
}

// Home returns the field that forms show for this one, which differs for an alternative place.
func (f Field) Home() Field {
	if f.parent == nil {
		return f
	}
	if f.row.home == nil {
		return f.under(f.parent.Home(), f.row)
	}
	return f.moveTo(f.row.home).Home()
}

// moveTo returns the field of another row, keeping the keys of the lists that both lie in.
func (f Field) moveTo(row *Row) Field {
	if row.parent == nil {
		return Field{row: row}
	}
	moved := f.moveTo(row.parent).Child(row)
	for _, step := range f.chain() {
		if step.row.origin() == row.origin() {
			moved.key, moved.nth = step.key, step.nth
		}
	}
	return moved
}

func (r *Row) origin() *Row {
	for r.home != nil {
		r = r.home
	}
	return r
}

// secretName takes the short words only as the last of a name, since a key server or a keypad is no secret.
var secretName = regexp.MustCompile(`(?i:passw(or)?d|passcode|passphrase|secret|credential)|` +
	`((^|[-_.])(?i:pin|pwd|psk|key)|[a-z\d](PIN|PWD|PSK|KEY)|Pin|Pwd|Psk|Key|(?i:(api|shared|private)key))(?i:s|[-_]?(value|code|data|\d+))?$`)

// unknownRow describes content that no table knows.
func unknownRow(name string, ns Namespace, attribute bool) *Row {
	return &Row{Name: name, NS: ns, Attribute: attribute, Type: Unknown, Label: name, Secret: secretName.MatchString(name)}
}
