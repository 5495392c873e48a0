package schema

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"mcadmin/internal/kinds/mark"
)

// Row describes one element or attribute. The engine compiles it into a model.Row, which documents the fields that the two share.
type Row struct {
	Name      string
	NS        Namespace
	Attribute bool
	Type      Type

	Min, Max int
	Needed   bool
	Key      string
	Content  Content
	Children []*Row
	Last     bool
	Lenient  bool
	Also     []Place
	Form     Release

	Range       *Range
	Octets      int
	Choices     []Choice
	Suggestions []string
	Unit        string
	Refers      Target
	Default     string
	Initial     string

	Label   string
	Help    string
	Clause  string
	Since   Release
	UsedBy  Users
	Section *Section
	Heading string
	Rank    int
	Service Service

	Quiet     bool
	Technical bool
	Identity  bool
	ReadOnly  bool
	Secret    bool

	FormerLabel string   // what an earlier release called it
	NeedsParent bool     // its default holds only while its parent is there
	Conditional bool     // a rule or criterion: it goes when one of its selectors loses its last item
	Selector    bool     // a container whose items say for whom a conditional holds
	WhenEmpty   *Opening // set on a list that restricts only while it has items

	// Spelt says how an item of a list without keys is typed as one word. It is nil where that cannot be done.
	Spelt *Spelling

	Marks   []mark.Mark
	Grammar Grammar
}

// Spelling says which values of an item a typed word gives.
type Spelling struct {
	Paths []string
	// Separator cuts the word into a part for each path. Without one, the word goes to the first path that it fits.
	Separator string
}

// Opening says what follows when a list that restricts only while it has items loses the last.
type Opening struct {
	Effect   string    // completes "…, so"
	LiftedBy mark.Mark // the permission, if any, that lifts the restriction whatever the list holds
}

// Grammar is what checks need to know of a row beyond what forms need. Where the prose is
// stricter than the schema, it tells a schema error from the breach of a named rule.
type Grammar struct {
	Own        Namespace // of the children that the type declares, where that is not the element's
	Closed     bool      // admits no foreign elements
	ClosedWith string    // admits none while it holds the child of this name
	Unused     []string  // children that the schema declares, though mission-critical services have no use for them
	Undeclared bool      // no schema declares the element, so none checks it
	NonEmpty   bool      // needs a child element
	NeedsItem  bool      // the prose wants a child element
	Repeats    bool      // may repeat, though once is meant
	Unique     bool      // a server refuses a repeat that the schema allows
	Mixes      bool      // in a sequence, may stand before and among the elements of the row above
	OpenStart  bool      // a sequence that also admits extensions before its first required child
	Anywhere   bool      // its parent is a guess, so it is no mistake for it to stand elsewhere
	Attributes AttributePolicy

	Limits       *Range   // wider than the row's
	AnyText      bool     // a number that the schema declares as a string
	Signed       bool     // a small number whose type takes a sign
	Values       []string // of a choice; nil admits any text
	Digits       int      // of a decimal number
	EmptyDefault bool     // the schema gives an empty element the row's default

	Advisory    bool   // what goes beyond the schema is doubtful, so its breach is only a warning
	Phrase      string // with which a server refuses a value beyond the row's range, or a required row's absence
	WhenMissing string // the warning for a needed element that is absent, in place of the usual one
	WhenLate    string // the warning for standing after an element of another namespace than the parent's
}

// AttributePolicy says which undeclared attributes an element admits.
type AttributePolicy int

// The policies.
const (
	NoAttributes AttributePolicy = iota
	ForeignAttributes
	AnyAttributes
)

// IsList reports whether the element repeats.
func (r *Row) IsList() bool { return r.Max != 0 && r.Max != 1 }

// Step returns the row's name as a path writes it.
func (r *Row) Step() string {
	if r.Attribute {
		return "@" + r.Name
	}
	return r.Name
}

// At follows the names of rows, as PathTo returns them. It is nil where there is no such row.
func (r *Row) At(path string) *Row {
	for step := range strings.SplitSeq(path, "/") {
		i := slices.IndexFunc(r.Children, func(child *Row) bool { return child.Step() == step })
		if i < 0 {
			return nil
		}
		r = r.Children[i]
	}
	return r
}

// Is reports whether the row carries a mark. A nil row carries none.
func (r *Row) Is(m mark.Mark) bool { return r != nil && slices.Contains(r.Marks, m) }

type search struct {
	from    *Row
	mark    mark.Mark
	service Service
}

// paths remembers searches, since an index asks the same of every document.
var paths sync.Map

// PathTo returns the names that lead to the first row below this one with a mark, or "".
// It goes into no list but the rules, for a permission. With a service, it passes over the rows of the others.
func (r *Row) PathTo(m mark.Mark, service Service) string {
	if r == nil {
		return ""
	}
	key := search{r, m, service}
	if path, known := paths.Load(key); known {
		return path.(string)
	}
	path := r.pathTo(m, service, false)
	paths.Store(key, path)
	return path
}

func (r *Row) pathTo(m mark.Mark, service Service, inRules bool) string {
	for _, child := range r.Children {
		switch {
		case service != "" && cmp.Or(child.Service, service) != service:
		case child.Is(m) && (!inRules || child.Type == Permission):
			return child.Step()
		case !child.IsList() || child.Is(mark.Rules):
			if rest := child.pathTo(m, service, inRules || child.IsList()); rest != "" {
				return child.Step() + "/" + rest
			}
		}
	}
	return ""
}
