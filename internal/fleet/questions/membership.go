package questions

import (
	"cmp"
	"context"
	"strings"
	"time"

	"mcadmin/internal/fleet"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// Member is one member of a group, with what the group's rules let them do.
type Member struct {
	ID              string   `json:"id"`
	Name            string   `json:"name"`
	ParticipantType string   `json:"participantType"`
	Priority        string   `json:"priority"`
	ListensOnly     bool     `json:"listensOnly"`
	May             []string `json:"may"`
	// Draft is "joins" or "leaves" where a draft changes the membership.
	Draft string `json:"draft,omitempty"`
	// Through is the ID of the group by which somebody is a member of a temporary one.
	Through string `json:"through,omitempty"`

	throughTitle string
}

// Rights says what the member may do.
func (m Member) Rights() string {
	text := strings.Join(m.May, ", ")
	if m.ListensOnly {
		text = strings.TrimSuffix("Listens only, "+text, ", ")
	}
	if m.Through != "" {
		text = strings.TrimSuffix("Through "+m.throughTitle+": "+text, ": ")
	}
	return text
}

// MembersOf returns the members that a group's document lists.
func MembersOf(group *model.Document) []Member { return membersUnder(group, group) }

// membersUnder returns the members that one group lists, with what the rules of another give them now.
func membersUnder(ruling, listing *model.Document) []Member {
	list := kinds.Field(listing.Kind(), mark.Members)
	items := listing.Items(list)
	members := make([]Member, len(items))
	named, domains := ruling.SingledOut()
	singledOut, now := sipid.SetOf(named), time.Now()
	may := func(id string) []string {
		labels := []string{}
		for _, f := range ruling.GrantedAt(model.Subject{ID: id, Member: true}, now) {
			labels = append(labels, f.Row().Label)
		}
		return labels
	}
	usual := may("")
	name, role := kinds.PathIn(list, mark.ShownName), kinds.PathIn(list, mark.ParticipantType)
	priority, listens := kinds.PathIn(list, mark.Priority), kinds.PathIn(list, mark.ListensOnly)
	for i, item := range items {
		get := func(path string) string { return strings.Clone(item.Get(path).Text) }
		id := strings.Clone(item.Field.Key())
		members[i] = Member{ID: id, Name: get(name), ParticipantType: get(role), Priority: get(priority), ListensOnly: item.Get(listens).Bool(), May: usual}
		if domains != nil || singledOut.Has(id) {
			members[i].May = may(id)
		}
	}
	return members
}

// Members returns a group's members as the draft has them, followed by those whom the draft removes.
// A temporary group has those of the groups that it joins, as far as they are loaded.
func Members(ctx context.Context, w *workspace.Workspace, id string) ([]Member, error) {
	group, err := w.Document(ctx, fleet.GroupRef(id))
	if err != nil {
		return nil, err
	}
	members, err := draftedMembers(ctx, w, group, fleet.GroupRef(id))
	if err != nil {
		return nil, err
	}
	parts, err := Constituents(ctx, w, id)
	if err != nil {
		return nil, err
	}
	for _, part := range parts {
		if part.Head == 0 {
			continue
		}
		joined, err := draftedMembers(ctx, w, group, part.Ref)
		if err != nil {
			return nil, err
		}
		members = addThrough(members, joined, part)
	}
	return members, nameMembers(ctx, w, members)
}

// Constituents returns the groups that a temporary group joins. One that is not loaded has no Head.
func Constituents(ctx context.Context, w *workspace.Workspace, id string) (parts []workspace.Entry, err error) {
	s := fleet.NewSnapshot(fleet.SourceOf(ctx, w))
	if err := s.Load(workspace.Filter{Temporary: true}); err != nil || s.Group(id) == nil {
		return nil, err
	}
	groups, missing := s.Joined(s.Group(id))
	for _, group := range groups[1:] {
		parts = append(parts, group.Entry)
	}
	for _, id := range missing {
		parts = append(parts, workspace.Entry{Ref: fleet.GroupRef(id), State: workspace.Gone})
	}
	return parts, nil
}

// addThrough adds the members of a joined group who are not among the others. One who stays in it replaces one who leaves another.
func addThrough(members, joined []Member, part workspace.Entry) []Member {
	positions := make(map[string]int, len(members))
	for i, m := range members {
		positions[sipid.Key(m.ID)] = i
	}
	for _, m := range joined {
		m.Through = part.Ref.ID
		m.throughTitle = part.Title()
		if at, known := positions[sipid.Key(m.ID)]; !known {
			members = append(members, m)
		} else if members[at].Draft == draftLeaves {
			members[at] = m
		}
	}
	return members
}

func draftedMembers(ctx context.Context, w *workspace.Workspace, ruling *model.Document, ref model.Ref) ([]Member, error) {
	record, err := w.Record(ctx, ref)
	if err != nil {
		return nil, err
	}
	listing := ruling
	if !kinds.Answers(ruling, ref) {
		if listing, err = w.Document(ctx, ref); err != nil {
			return nil, err
		}
	}
	members := membersUnder(ruling, listing)
	if record.Reference() == 0 || record.Reference() == record.Head {
		return members, nil
	}
	base, err := w.Version(ctx, record.Reference())
	if err != nil {
		return nil, err
	}
	if listing == ruling {
		ruling = base
	}
	return markDrafts(members, membersUnder(ruling, base)), nil
}

// nameMembers gives the members whose entry has no name that of their profile.
func nameMembers(ctx context.Context, w *workspace.Workspace, members []Member) error {
	unnamed := []string{}
	for _, m := range members {
		if m.Name == "" {
			unnamed = append(unnamed, m.ID)
		}
	}
	entries, err := w.List(ctx, workspace.Filter{Category: workspace.Users, IDs: unnamed})
	names := make(map[string]string, len(entries))
	for _, e := range entries {
		names[sipid.Key(e.Ref.ID)] = e.Name
	}
	for i, m := range members {
		members[i].Name = cmp.Or(m.Name, names[sipid.Key(m.ID)])
	}
	return err
}

// The values of a member's Draft.
const (
	draftJoins  = "joins"
	draftLeaves = "leaves"
)

func markDrafts(now, before []Member) []Member {
	was, is := sipid.Set{}, sipid.Set{}
	for _, m := range before {
		was.Add(m.ID)
	}
	for i, m := range now {
		is.Add(m.ID)
		if !was.Has(m.ID) {
			now[i].Draft = draftJoins
		}
	}
	for _, m := range before {
		m.Draft = draftLeaves
		if !is.Has(m.ID) {
			now = append(now, m)
		}
	}
	return now
}
