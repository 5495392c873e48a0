package workspace

import (
	"slices"

	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/sipid"
	"mcadmin/model"
)

// Facts is what questions across documents need to know of one, kept so that it need not be parsed.
// It is read from the rows' marks, so each part is empty for a kind without them. IDs keep the document's spelling.
type Facts struct {
	Entry
	// Opaque says that nothing could be read, since the content is not of the address's kind or the kind has no table.
	Opaque  bool
	ProSeID string // a user's own, or a group's layer-2 ID

	// Of a profile.
	Groups, Implicit, Aliases, Names []string
	Callable, Callers                []string
	Targets                          []Target // those that the profile has
	MaxAffiliations                  int      // -1 if unset
	Preselected                      bool

	// Of a group.
	Members []string
	HasList bool // false where the server withheld the members
	Group   *GroupFacts

	System *SystemFacts // of a service configuration
	Links  *Links       // nil where the document has none

	sortKey   string
	priority  int // for sorting, and not read back; -1 if unset
	grants    []grant
	memberIDs [][]string // for each of kinds.Services, nothing or an item for each member
}

// Target is whom one kind of emergency reaches.
type Target struct {
	Mark  mark.Mark // one of mark.Targets
	ID    string    // may be empty
	Fixed bool      // the radio always takes this one
}

// GroupFacts is what only a group has, beside its members.
type GroupFacts struct {
	Services     []model.Service
	TemplateOnly bool      `json:",omitempty"`
	ListenOnly   []string  `json:",omitempty"` // members
	Constituents []string  `json:",omitempty"` // the groups that a temporary one joins
	Minimums     []Minimum `json:",omitempty"`
}

// Minimum is a number of members without which no call of a service starts.
type Minimum struct {
	Mark    mark.Mark
	Service model.Service
	Members int
}

// SystemFacts is what a service configuration says about users.
type SystemFacts struct {
	ShortestName int
	AdHoc        bool
	AdHocLimit   int // of participants; 0 if unset
	Aliases      []Alias
}

// Alias is a functional alias in a service's catalogue.
type Alias struct {
	ID       string
	Takeover bool
	Users    []string
}

// Links are a document's references to others, beyond groups and members.
type Links struct {
	IDs              []string  `json:",omitempty"` // of a location document: all that its person has
	LocationDocument string    `json:",omitempty"` // of a profile: an address on the server
	DefaultProfile   model.Ref `json:",omitzero"`  // of a device's initial configuration
}

// Service returns the service that the document belongs to, or "" for one that they share.
func (f *Facts) Service() model.Service { return kinds.Of(f.Ref.Kind).Service }

// Field returns the document's field with a mark, which is zero where its kind has none.
func (f *Facts) Field(m mark.Mark) model.Field { return kinds.Field(f.Ref.Kind, m) }

// FieldFor is Field for the rows that a group has once for each service.
func (f *Facts) FieldFor(m mark.Mark, service model.Service) model.Field {
	return kinds.FieldFor(f.Ref.Kind, m, service)
}

// Target returns one of a profile's emergency targets. It has no ID where none is set.
func (f *Facts) Target(m mark.Mark) Target {
	for _, target := range f.Targets {
		if target.Mark == m {
			return target
		}
	}
	return Target{Mark: m}
}

// Serves reports whether a group serves a service.
func (f *Facts) Serves(service model.Service) bool {
	return f.Group != nil && slices.Contains(f.Group.Services, service)
}

// MemberID returns the ID that a group's entry gives a member in a service, beside the entry's own. It is "" where there is none.
func (f *Facts) MemberID(position int, service model.Service) string {
	at := slices.Index(kinds.Services(), service)
	if at < 0 || at >= len(f.memberIDs) || position >= len(f.memberIDs[at]) {
		return ""
	}
	return f.memberIDs[at][position]
}

// Ties returns the pairs of different IDs that the document shows to be one person's.
func (f *Facts) Ties() (pairs [][2]string) {
	tie := func(one, other string) {
		if one != "" && other != "" && !sipid.Same(one, other) {
			pairs = append(pairs, [2]string{one, other})
		}
	}
	for _, ids := range f.memberIDs {
		for i, id := range ids {
			tie(f.Members[i], id)
		}
	}
	if f.Links != nil {
		for _, id := range f.Links.IDs {
			tie(f.Ref.ID, id)
		}
	}
	return pairs
}
