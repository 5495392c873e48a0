package questions

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"mcadmin/internal/fleet"
	"mcadmin/internal/kinds"
	"mcadmin/internal/plaintext"
	"mcadmin/internal/sheet"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
)

// Tie says which of the two documents put a user in a group.
type Tie string

// The ties.
const (
	TieNone        Tie = ""
	TieBoth        Tie = "member"
	TieGroupOnly   Tie = "only in the group's list"
	TieProfileOnly Tie = "only in the profile"
	TieNotLoaded   Tie = "not loaded" // one of the two is not in the workspace
)

// TieOf says how a person and a group are tied, over all services. The members of joined groups are members of a temporary one.
func TieOf(s *fleet.Snapshot, user, id string) Tie {
	group := s.Group(id)
	listed := slices.ContainsFunc(s.Documents(user), func(p *workspace.Facts) bool { return s.Offers(p, id) })
	member := group != nil && s.SeatOf(group, user).Taken()
	switch {
	case member && listed:
		return TieBoth
	case member && s.LeadProfile(user) == nil, listed && (group == nil || !s.KnowsMembers(group)):
		return TieNotLoaded
	case member:
		return TieGroupOnly
	case listed:
		return TieProfileOnly
	}
	return TieNone
}

// Belonging is one group of a user.
type Belonging struct {
	ID       string `json:"id"`
	Name     string `json:"name"`
	Tie      Tie    `json:"status"`
	Implicit bool   `json:"affiliatedAtSignIn"`
}

// Groups returns the groups that a person's profiles list, and those that have the person as a member.
func Groups(ctx context.Context, w *workspace.Workspace, user string) ([]Belonging, error) {
	s := fleet.NewSnapshot(fleet.SourceOf(ctx, w))
	if err := s.LoadAround(user); err != nil {
		return nil, err
	}
	groups := GroupsIn(s, user)
	if len(groups) == 0 && s.Documents(user) == nil {
		return nil, fmt.Errorf("%s: %w", user, workspace.ErrNotFound)
	}
	return groups, nil
}

// GroupsIn is Groups for a snapshot. It looks at every group there.
func GroupsIn(s *fleet.Snapshot, user string) []Belonging {
	var ids, implicit []string
	for _, f := range s.All {
		if f.Group != nil {
			ids = append(ids, f.Ref.ID)
		}
	}
	for _, p := range s.Documents(user) {
		ids = append(ids, p.Groups...)
		implicit = append(implicit, p.Implicit...)
	}
	all, seen := []Belonging{}, sipid.Set{}
	for _, id := range ids {
		b := Belonging{ID: id, Tie: TieOf(s, user, id), Implicit: sipid.Contains(implicit, id)}
		if group := s.Group(id); group != nil {
			b.Name = group.Name
		}
		if seen.Add(id) && b.Tie != TieNone {
			all = append(all, b)
		}
	}
	slices.SortFunc(all, func(a, b Belonging) int {
		return strings.Compare(plaintext.SortKey(a.Name+" "+a.ID), plaintext.SortKey(b.Name+" "+b.ID))
	})
	return all
}

// Matrix is users by groups. It is not safe for concurrent use.
type Matrix struct {
	Users, Groups []workspace.Entry
	facts         *fleet.Snapshot
}

// At returns the tie in one cell.
func (m Matrix) At(user, group int) Tie {
	return TieOf(m.facts, m.Users[user].Ref.ID, m.Groups[group].Ref.ID)
}

// Write writes the matrix as a table.
func (m Matrix) Write(out sheet.Writer) error {
	header := []string{"User", "ID"}
	for _, group := range m.Groups {
		header = append(header, group.Title())
	}
	err := out.Sheet("Users by groups", header)
	for u := 0; err == nil && u < len(m.Users); u++ {
		row := []string{m.Users[u].Name, m.Users[u].Ref.ID}
		for g := range m.Groups {
			row = append(row, string(m.At(u, g)))
		}
		err = out.Row(row)
	}
	return err
}

// NewMatrix crosses the users and the groups that two filters select. Groups without any of those users are left out.
func NewMatrix(ctx context.Context, w *workspace.Workspace, users, groups workspace.Filter) (m Matrix, err error) {
	users.Category, groups.Category = workspace.Users, workspace.Groups
	s := fleet.NewSnapshot(fleet.SourceOf(ctx, w))
	m.facts = s
	if err := s.Load(users); err != nil {
		return m, err
	}
	chosen := slices.Clone(s.All)
	columns, err := w.List(ctx, groups)
	if err != nil {
		return m, err
	}
	filters := []workspace.Filter{groups}
	for _, service := range kinds.Services()[1:] { // the chosen users' other profiles
		filters = append(filters, workspace.Filter{Kind: fleet.ProfileKind(service)})
	}
	if err := s.Load(filters...); err != nil {
		return m, err
	}
	people, used := sipid.Set{}, sipid.Set{}
	for _, f := range chosen {
		if lead := s.LeadProfile(f.Ref.ID); lead != nil && people.Add(lead.Ref.ID) {
			m.Users = append(m.Users, lead.Entry)
		}
		for _, p := range s.Documents(f.Ref.ID) {
			maps.Copy(used, sipid.SetOf(p.Groups))
		}
	}
	m.Groups = slices.DeleteFunc(columns, func(column workspace.Entry) bool {
		group := s.Group(column.Ref.ID)
		return group == nil || !used.Has(group.Ref.ID) && !slices.ContainsFunc(s.MemberIDs(group, ""), people.Has)
	})
	sortByName(m.Users)
	sortByName(m.Groups)
	return m, nil
}

func sortByName(entries []workspace.Entry) {
	keys := make(map[string]string, len(entries))
	for _, e := range entries {
		keys[e.Ref.ID] = plaintext.SortKey(e.Title()) + e.Ref.ID
	}
	slices.SortFunc(entries, func(a, b workspace.Entry) int { return strings.Compare(keys[a.Ref.ID], keys[b.Ref.ID]) })
}
