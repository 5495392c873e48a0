package workspace

import (
	"cmp"
	"slices"
	"strconv"

	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/kinds/schema"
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

// FactsOf reads the facts of any version of a document. Of its Entry, only what the content gives is filled in.
func FactsOf(ref model.Ref, doc *model.Document) *Facts {
	f := &Facts{Entry: Entry{Ref: ref}, MaxAffiliations: -1, priority: -1, Opaque: doc.Kind() != ref.Kind || !kinds.Checked(ref.Kind)}
	kind := kinds.Of(ref.Kind)
	if !f.Opaque {
		r := markReader{doc}
		f.readUser(r)
		f.readLinks(r)
		f.grants = grantsOf(doc)
		switch kind.Family {
		case schema.GroupDocument:
			f.readGroup(r)
		case schema.ServiceConfiguration:
			f.readSystem(r)
		}
	}
	if kind.Scope != schema.User && kind.Scope != schema.Group {
		f.Name = cmp.Or(f.Name, ref.Device, kind.Label)
	}
	return f
}

// markReader reads a document's fields by their marks.
type markReader struct{ doc *model.Document }

func (r markReader) field(m mark.Mark) model.Field { return kinds.Field(r.doc.Kind(), m) }

func (r markReader) get(m mark.Mark) model.Value { return r.doc.Get(r.field(m)) }

func (r markReader) keys(list model.Field) []string {
	return slices.DeleteFunc(r.doc.Keys(list), func(key string) bool { return key == "" })
}

func (r markReader) list(m mark.Mark) []string { return r.keys(r.field(m)) }

// number returns 0 for what is absent or no number.
func (r markReader) number(f model.Field) int {
	n, _ := strconv.Atoi(r.doc.Get(f).Text)
	return n
}

// readUser reads what lists show of any document, and what profiles have.
func (f *Facts) readUser(r markReader) {
	f.Names = r.list(mark.OtherNames)
	f.Name = cmp.Or(r.get(mark.Name).Text, cmp.Or(f.Names...))
	f.Organisation = r.get(mark.Organisation).Text
	f.ParticipantType = r.get(mark.ParticipantType).Text
	f.Disabled = r.get(mark.Enabled).Text == "false" || r.get(mark.Disabled).Bool()
	f.ProSeID = r.get(mark.ProSeID).Text
	f.Preselected = r.get(mark.Preselected).Bool()
	f.Groups = r.list(mark.Groups)
	f.Size = len(f.Groups)
	f.Implicit = r.list(mark.ImplicitAffiliations)
	f.Aliases = r.list(mark.Aliases)
	f.Callable = r.list(mark.Callable)
	f.Callers = r.list(mark.Callers)
	if limit, err := strconv.Atoi(r.get(mark.MaxAffiliations).Text); err == nil {
		f.MaxAffiliations = limit
	}
	if priority, err := strconv.Atoi(r.get(mark.Priority).Text); err == nil {
		f.priority = priority
	}
	for _, m := range mark.Targets() {
		field := r.field(m)
		target := Target{m, r.doc.Get(field).Text, kinds.IsFixedTarget(r.doc.Get(kinds.In(field, mark.TargetChoice)).Text)}
		if target.ID != "" || target.Fixed {
			f.Targets = append(f.Targets, target)
		}
	}
}

func (f *Facts) readLinks(r markReader) {
	links := Links{LocationDocument: r.get(mark.LocationDocument).Text}
	if ids := r.field(mark.ID); !ids.IsZero() && ids.Row().IsList() {
		links.IDs = r.keys(ids)
	}
	if user := r.get(mark.DefaultProfileUser).Text; user != "" {
		links.DefaultProfile = model.Ref{Kind: kinds.InFamily(schema.Profile)[0], ID: user, Index: r.number(r.field(mark.DefaultProfileIndex))}
	}
	if links.IDs != nil || links.LocationDocument != "" || links.DefaultProfile.ID != "" {
		f.Links = &links
	}
}

func (f *Facts) readGroup(r markReader) {
	list := r.field(mark.Members)
	members := slices.DeleteFunc(r.doc.Items(list), func(member model.Node) bool { return member.Field.Key() == "" })
	f.HasList = r.doc.Has(list.Parent())
	f.Size = len(members)
	f.Temporary = r.get(mark.Temporary).Present
	f.Group = &GroupFacts{TemplateOnly: r.get(mark.TemplateOnly).Bool(), Constituents: r.list(mark.Constituents)}
	listens := kinds.PathIn(list, mark.ListensOnly)
	for _, member := range members {
		f.Members = append(f.Members, member.Field.Key())
		if member.Get(listens).Bool() {
			f.Group.ListenOnly = append(f.Group.ListenOnly, member.Field.Key())
		}
	}
	for _, service := range kinds.Services() {
		f.memberIDs = append(f.memberIDs, valuesAt(members, kinds.PathInFor(list, mark.MemberID, service)))
		if !r.doc.Serves(service) {
			continue
		}
		f.Group.Services = append(f.Group.Services, service)
		for _, m := range []mark.Mark{mark.MinimumToStart, mark.MinimumAffiliated} {
			if n := r.number(kinds.FieldFor(f.Ref.Kind, m, service)); n > 0 {
				f.Group.Minimums = append(f.Group.Minimums, Minimum{m, service, n})
			}
		}
	}
}

// valuesAt returns what each item has at a path, or nil if none has anything.
func valuesAt(items []model.Node, path string) (values []string) {
	for i, item := range items {
		if text := item.Get(path).Text; text != "" {
			if values == nil {
				values = make([]string, len(items))
			}
			values[i] = text
		}
	}
	return values
}

func (f *Facts) readSystem(r markReader) {
	f.System = &SystemFacts{
		ShortestName: r.number(r.field(mark.ShortestName)),
		AdHoc:        r.doc.Has(r.field(mark.AdHocSettings)) && r.get(mark.AdHocAvailable).Text != "false",
		AdHocLimit:   r.number(r.field(mark.AdHocMaxParticipants)),
	}
	for _, item := range r.doc.Items(r.field(mark.AliasCatalogue)) {
		takeover := item.Get(kinds.PathIn(item.Field, mark.AliasTakeover)).Bool()
		f.System.Aliases = append(f.System.Aliases, Alias{item.Field.Key(), takeover, r.keys(kinds.In(item.Field, mark.AliasUsers))})
	}
}
