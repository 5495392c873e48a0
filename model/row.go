package model

import (
	"strings"

	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/kinds/schema"
	"mcadmin/internal/sipid"
)

// Row describes one element or attribute. The rows of a table must not be changed.
type Row struct {
	Name      string
	NS        Namespace // an element inherits its parent's
	Attribute bool
	Type      Type

	Min, Max int  // occurrences; a Max of 0 means 1, and any other but 1 makes a list
	Needed   bool // the prose demands it, though the schema does not
	// Key is what identifies an item of a list: the path to a value in it, such as "name" or "@name", or "." for its own text.
	// Items of a list without one go by position.
	Key      string
	Content  Content
	Children []*Row // attributes, then elements in the schema's order
	Last     bool   // written after any foreign elements
	Lenient  bool   // also read in the namespace of the document's root
	Also     []Place
	Form     Release // set where releases differ: the one that writes the element in this way

	Range       *Range // of an Int, or of a Hex that holds a number
	Octets      int    // of a Hex
	Choices     []Choice
	Suggestions []string // usual values of a free text
	Unit        string
	Refers      Target
	Default     string // the value in force while the element is absent
	Initial     string // written when a required element is created; for a list, its first item's key

	Label   string
	Help    string
	Clause  string // inherited
	Since   Release
	UsedBy  Users    // inherited
	Section *Section // inherited
	Heading string   // inherited within a section
	Rank    int      // moves a row up (negative) or down under its heading
	Service Service  // inherited; shown only in groups that serve it

	Quiet     bool // a container whose label is left out of forms and of its children's labels
	Technical bool // shown only on request: index attributes, language tags
	Identity  bool // part of the document's address, so forms only show it
	ReadOnly  bool // the server's to write; inherited
	Secret    bool // masked on screen and in reports

	spec         *schema.Row // what the row was compiled from; nil for content that no table describes
	keyedByID    bool
	parent       *Row
	order        int
	leadsToAreas bool
	byName       map[string][]*Row
	home         *Row   // for a copy made for a Place: the row that it stands for
	places       []*Row // the copies made for Also
}

// IsList reports whether the element repeats.
func (r *Row) IsList() bool { return r.Max != 0 && r.Max != 1 }

// IsContainer reports whether the element holds other elements rather than a value.
func (r *Row) IsContainer() bool { return r.Type == Container || r.Type == Shape || r.Type == Services }

// IsBool reports whether the value is true or false.
func (r *Row) IsBool() bool { return r.Type == Bool || r.Type == Permission || r.Type == Flag }

// IsExtension reports whether the element is mcadmin's own, which a server may ignore.
func (r *Row) IsExtension() bool { return r.NS == nsExtension }

// IsAlternative reports whether the row only marks another place for a row described elsewhere.
func (r *Row) IsAlternative() bool { return r.home != nil }

// IsCalled reports whether a text is the row's label, or was in an earlier release, whatever its case.
func (r *Row) IsCalled(text string) bool {
	return text != "" && (strings.EqualFold(text, r.Label) || strings.EqualFold(text, r.described().FormerLabel))
}

// keyRow returns the row that holds the key of a list's items, or nil where they have none.
func (r *Row) keyRow() *Row {
	if r.Key == "." {
		return r
	}
	return Field{row: r}.At(r.Key).row
}

// foldKey returns what all spellings of an item's key share.
func (r *Row) foldKey(key string) string {
	if r.keyedByID {
		return sipid.Key(key)
	}
	return key
}

func (r *Row) sameKey(a, b string) bool { return a == b || r.keyedByID && sipid.Same(a, b) }

// Parent returns the enclosing row, or nil for the root.
func (r *Row) Parent() *Row { return r.parent }

// step is the row's name as a field path writes it.
func (r *Row) step() string {
	if r.Attribute {
		return "@" + r.Name
	}
	return r.Name
}

// child returns the first child that a path step names, or nil.
func (r *Row) child(step string) *Row {
	if rows := r.byName[step]; rows != nil {
		return rows[0]
	}
	return nil
}

// undescribed stands in for the description of a row that no table has.
var undescribed schema.Row

func (r *Row) described() *schema.Row {
	if r.spec == nil {
		return &undescribed
	}
	return r.spec
}

func (r *Row) grammar() *schema.Grammar { return &r.described().Grammar }

// is reports whether the row carries a mark.
func (r *Row) is(m mark.Mark) bool { return r.spec.Is(m) }
