package questions

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"mcadmin/internal/fleet"
	"mcadmin/internal/plaintext"
	"mcadmin/internal/sheet"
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
}

// MembersOf returns the members that a group's document lists.
func MembersOf(group *model.Document) []Member {
	items := group.Items(fleet.GroupField(fleet.PathMembers))
	members := make([]Member, len(items))
	ruled := slices.ContainsFunc(group.Items(fleet.GroupField("list-service/ruleset")), func(rule model.Node) bool { return rule.Get("conditions/identity").Present })
	var may []string
	for i, item := range items {
		if i == 0 || ruled {
			may = []string{}
			for _, f := range group.Granted(model.Subject{ID: item.Field.Key(), Member: true}) {
				may = append(may, f.Row().Label)
			}
		}
		get := func(path string) string { return strings.Clone(item.Get(path).Text) }
		members[i] = Member{ID: get("@uri"), Name: get("display-name"), ParticipantType: get("participant-type"), Priority: get("user-priority"), ListensOnly: item.Get("on-network-recvonly").Bool(), May: may}
	}
	return members
}

// Members returns a group's members as the draft has them, followed by those whom the draft removes.
func Members(ctx context.Context, w *workspace.Workspace, id string) ([]Member, error) {
	group, err := w.Document(ctx, fleet.GroupRef(id))
	if err != nil {
		return nil, err
	}
	record, err := w.Record(ctx, fleet.GroupRef(id))
	members := MembersOf(group)
	if err == nil && record.Reference() != 0 && record.Reference() != record.Head {
		var base *model.Document
		if base, err = w.Version(ctx, record.Reference()); err == nil {
			members = markDrafts(members, MembersOf(base))
		}
	}
	if err != nil {
		return nil, err
	}
	unnamed := []string{}
	for _, m := range members {
		if m.Name == "" {
			unnamed = append(unnamed, m.ID)
		}
	}
	names, err := Names(ctx, w, model.KindProfile, unnamed)
	for i, m := range members {
		members[i].Name = cmp.Or(m.Name, names[m.ID])
	}
	return members, err
}

// Names returns the names of the users or groups with some IDs.
func Names(ctx context.Context, w *workspace.Workspace, kind model.Kind, ids []string) (map[string]string, error) {
	entries, err := w.List(ctx, fleet.WithIDs(kind, ids))
	names := make(map[string]string, len(entries))
	for _, e := range entries {
		names[e.Ref.ID] = e.Name
	}
	return names, err
}

func markDrafts(now, before []Member) []Member {
	was, is := map[string]bool{}, map[string]bool{}
	for _, m := range before {
		was[m.ID] = true
	}
	for i, m := range now {
		is[m.ID] = true
		if !was[m.ID] {
			now[i].Draft = "joins"
		}
	}
	for _, m := range before {
		m.Draft = "leaves"
		if !is[m.ID] {
			now = append(now, m)
		}
	}
	return now
}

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

func tie(s *fleet.Snapshot, user, group string) Tie {
	g, listed := s.Groups[group], s.Lists(user, group)
	member := g != nil && s.IsMember(g, user)
	switch {
	case member && listed:
		return TieBoth
	case member && s.Profiles[user] == nil, listed && (g == nil || !g.HasList):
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

// Groups returns the groups that a user's profiles list, and those that list the user.
func Groups(ctx context.Context, w *workspace.Workspace, user string) ([]Belonging, error) {
	s, err := fleet.LoadSnapshot(ctx, w, fleet.WithIDs(model.KindProfile, []string{user}), workspace.Filter{Category: workspace.Groups, Mentioning: user})
	if err != nil {
		return nil, err
	}
	ids, implicit := slices.Collect(maps.Keys(s.Groups)), []string{}
	for _, p := range s.Profiles[user] {
		ids, implicit = append(ids, p.Groups...), append(implicit, p.Implicit...)
	}
	if len(s.All) == 0 {
		return nil, fmt.Errorf("%s: %w", user, workspace.ErrNotFound)
	}
	err = s.Load(ctx, w, fleet.WithIDs(model.KindGroup, ids))
	all := []Belonging{}
	for id := range fleet.SetOf(ids) {
		if b := (Belonging{ID: id, Tie: tie(s, user, id), Implicit: slices.Contains(implicit, id)}); b.Tie != TieNone {
			if group := s.Groups[id]; group != nil {
				b.Name = group.Name
			}
			all = append(all, b)
		}
	}
	slices.SortFunc(all, func(a, b Belonging) int {
		return strings.Compare(plaintext.SortKey(a.Name+" "+a.ID), plaintext.SortKey(b.Name+" "+b.ID))
	})
	return all, err
}

// Matrix is users by groups. It is not safe for concurrent use.
type Matrix struct {
	Users, Groups []workspace.Entry
	facts         *fleet.Snapshot
}

// At returns the tie in one cell.
func (m Matrix) At(user, group int) Tie {
	return tie(m.facts, m.Users[user].Ref.ID, m.Groups[group].Ref.ID)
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
	if m.facts, err = fleet.LoadSnapshot(ctx, w, users, groups); err != nil {
		return m, err
	}
	used := map[string]bool{}
	for _, profiles := range m.facts.Profiles {
		m.Users = append(m.Users, fleet.UsualProfile(profiles).Entry)
		for _, p := range profiles {
			maps.Copy(used, fleet.SetOf(p.Groups))
		}
	}
	for id, group := range m.facts.Groups {
		if used[id] || slices.ContainsFunc(group.Members, func(member string) bool { return m.facts.Profiles[member] != nil }) {
			m.Groups = append(m.Groups, group.Entry)
		}
	}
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

// Movement is somebody joining or leaving a group, at the time when this workspace made or learnt of the change.
type Movement struct {
	ID     string    `json:"id"`
	Name   string    `json:"name"`
	Joined bool      `json:"joined"`
	Time   time.Time `json:"time"`
	By     string    `json:"by"`
}

// Verb says "joined" or "left".
func (m Movement) Verb() string { return map[bool]string{true: "joined", false: "left"}[m.Joined] }

// Movements returns who joined and left a group since a time, the latest first. The history starts with the group's first version here.
func Movements(ctx context.Context, w *workspace.Workspace, id string, since time.Time) ([]Movement, error) {
	events, err := w.History(ctx, fleet.GroupRef(id), 0)
	all := []Movement{}
	for _, event := range events {
		if event.Time.Before(since) || event.Kind == workspace.ActionPush || event.Before == 0 || event.After == 0 {
			continue
		}
		before, beforeErr := w.Version(ctx, event.Before)
		after, afterErr := w.Version(ctx, event.After)
		if err := errors.Join(beforeErr, afterErr); err != nil {
			return nil, err
		}
		for _, m := range markDrafts(MembersOf(after), MembersOf(before)) {
			if m.Draft != "" {
				all = append(all, Movement{m.ID, m.Name, m.Draft == "joins", event.Time, event.Who()})
			}
		}
	}
	return all, err
}

// ParseSince reads a date such as 2030-06-01, in local time, or a number of days ago.
func ParseSince(text string) (time.Time, error) {
	text = strings.TrimSpace(text)
	if days, err := strconv.Atoi(strings.TrimSuffix(text, "d")); err == nil && days >= 0 && days < 100_000 {
		return time.Now().AddDate(0, 0, -days), nil
	}
	t, err := time.ParseInLocation(time.DateOnly, text, time.Local)
	if err != nil {
		return t, fmt.Errorf("%q is no date: write YYYY-MM-DD, or a number of days", text)
	}
	return t, nil
}

// ReviewState says whether a group's membership is as a supervisor last saw it.
type ReviewState string

// The states of a review.
const (
	NotReviewed ReviewState = "not reviewed"
	Reviewed    ReviewState = "reviewed"
	Lapsed      ReviewState = "lapsed"
)

// GroupReview is a group with its latest review.
type GroupReview struct {
	workspace.Entry
	Status ReviewState      `json:"status"`
	Review workspace.Review `json:"review,omitzero"`

	membership string
}

// Reviews returns the groups that a filter selects.
func Reviews(ctx context.Context, w *workspace.Workspace, filter workspace.Filter) ([]GroupReview, error) {
	filter.Category = workspace.Groups
	groups, err := w.Facts(ctx, filter)
	if err != nil {
		return nil, err
	}
	marks, err := w.Reviews(ctx)
	all := make([]GroupReview, len(groups))
	for i, group := range groups {
		digest := sha256.Sum256([]byte(strings.Join(slices.Sorted(slices.Values(group.Members)), "\n")))
		all[i] = GroupReview{Entry: group.Entry, Status: NotReviewed, membership: hex.EncodeToString(digest[:])}
		if mark, ok := marks[group.Ref.ID]; ok {
			all[i].Review, all[i].Status = mark, Lapsed
			if mark.Membership == all[i].membership {
				all[i].Status = Reviewed
			}
		}
	}
	return all, err
}

// Mark records that the membership has been reviewed, as it was when it was read.
func (g GroupReview) Mark(ctx context.Context, w *workspace.Workspace, note string) error {
	return w.MarkReviewed(ctx, g.Ref.ID, g.membership, note)
}

// Describe says who reviewed the group and when.
func (g GroupReview) Describe() string {
	if g.Status == NotReviewed {
		return "Not reviewed yet."
	}
	text := "Reviewed by " + g.Review.Author + " on " + g.Review.Time.Format(time.DateOnly)
	if g.Status == Lapsed {
		text += ", but the membership has changed since"
	}
	return strings.TrimSpace(text + ". " + g.Review.Note)
}

// Rights says what the member may do.
func (m Member) Rights() string {
	if m.ListensOnly {
		return strings.Join(append([]string{"Listens only"}, m.May...), ", ")
	}
	return strings.Join(m.May, ", ")
}

// WhoCan returns the profiles in which a permission is in force.
func WhoCan(ctx context.Context, w *workspace.Workspace, permission model.Field) ([]workspace.Entry, error) {
	return w.List(ctx, workspace.Filter{Kind: model.KindProfile, Permission: permission.Row().Name})
}
