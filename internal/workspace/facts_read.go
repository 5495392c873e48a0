package workspace

import (
	"cmp"
	"slices"
	"strconv"

	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/kinds/schema"
	"mcadmin/model"
)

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
