package roles

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"time"

	"mcadmin/internal/catalogue"
	"mcadmin/internal/fleet"
	"mcadmin/internal/kinds"
	"mcadmin/internal/sipid"
	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// Proposal is some people without a role who have the same organisation, participant type and permissions.
type Proposal struct {
	Name  string            `json:"name"`
	Users []workspace.Entry `json:"users"`
}

// Examples names the first few of the people.
func (p Proposal) Examples() string {
	names := make([]string, len(p.Users))
	for i, user := range p.Users {
		names[i] = user.Title()
	}
	return fleet.NameFew(names)
}

// Adopt saves a new role, and notes that some people hold it. Their documents stay as they are.
func Adopt(tx *workspace.Tx, role catalogue.Role, users []workspace.Entry) error {
	if _, err := Find(tx, role.Name); err == nil {
		return fmt.Errorf("%q: %w", role.Name, catalogue.ErrNameTaken)
	}
	if err := Save(tx, role); err != nil {
		return err
	}
	return tx.Team(func(team *catalogue.Catalogue) (err error) {
		if role, err = find(team, role.Name); err == nil {
			NoteHolders(team, role, users)
		}
		return err
	})
}

// NoteHolders notes that some people hold a role as it is now.
func NoteHolders(team *catalogue.Catalogue, role catalogue.Role, users []workspace.Entry) {
	edition := team.KeepEdition(role)
	for _, user := range users {
		team.Hold(catalogue.Holding{Role: role.Name, User: user.Ref.ID, Since: team.Now(), Edition: edition})
	}
}

// fewestAlike is how many people it takes to be worth a role.
const fewestAlike = 3

// Propose finds the people who are alike and hold no role, the largest sets first.
func Propose(ctx context.Context, w *workspace.Workspace) ([]Proposal, error) {
	held, err := Held(ctx, w)
	if err != nil {
		return nil, err
	}
	profiles, err := w.Facts(ctx, workspace.Filter{Category: workspace.Users})
	if err != nil {
		return nil, err
	}
	type likeness struct {
		organisation, participantType string
		rights                        int
	}
	var distinct []*workspace.Rights
	var proposals []Proposal
	positions, seen, now := map[likeness]int{}, sipid.Set{}, time.Now()
	for _, p := range profiles {
		if p.Head == 0 || p.Opaque || !fleet.IsProfile(p.Ref.Kind) || held.Of(p.Ref.ID) != nil || !seen.Add(p.Ref.ID) {
			continue
		}
		like := likeness{p.Organisation, p.ParticipantType, slices.IndexFunc(distinct, p.Rights(now).Equal)}
		if like.rights < 0 {
			like.rights = len(distinct)
			distinct = append(distinct, p.Rights(now))
		}
		if _, known := positions[like]; !known {
			positions[like] = len(proposals)
			proposals = append(proposals, Proposal{Name: proposedName(p.Entry)})
		}
		proposals[positions[like]].Users = append(proposals[positions[like]].Users, p.Entry)
	}
	proposals = slices.DeleteFunc(proposals, func(p Proposal) bool { return len(p.Users) < fewestAlike })
	slices.SortStableFunc(proposals, func(a, b Proposal) int { return cmp.Compare(len(b.Users), len(a.Users)) })
	return proposals, nil
}

func proposedName(user workspace.Entry) string {
	if user.ParticipantType != "" && user.Organisation != "" {
		return user.ParticipantType + ", " + user.Organisation
	}
	return cmp.Or(user.ParticipantType, user.Organisation, "Like "+user.Title())
}

// Common returns the terms that some people all meet, in every service that they all use. Giving them that role changes nothing.
func Common(ctx context.Context, w *workspace.Workspace, users []workspace.Entry, progress work.Progress) ([]catalogue.Term, error) {
	s := fleet.NewSnapshot(fleet.SourceOf(ctx, w))
	ids := make([]string, len(users))
	for i, user := range users {
		ids[i] = user.Ref.ID
	}
	if err := s.LoadPeople(ids); err != nil {
		return nil, err
	}
	var terms []catalogue.Term
	for _, service := range kinds.Services() {
		var profiles []workspace.Entry
		for _, user := range users {
			if user.Ref.Kind == fleet.ProfileKind(service) {
				profiles = append(profiles, user)
			} else if p := s.Profile(user.Ref.ID, service); p != nil && !p.Opaque {
				profiles = append(profiles, p.Entry)
			}
		}
		if len(profiles) < len(users) {
			continue
		}
		shared, err := commonTo(ctx, w, profiles, progress)
		if err != nil {
			return nil, err
		}
		terms = append(terms, shared...)
	}
	seats, err := commonSeats(ctx, w, ids, catalogue.Role{Terms: terms}.IDs(catalogue.Group))
	return catalogue.Ordered(append(terms, seats...)), err
}

func commonTo(ctx context.Context, w *workspace.Workspace, profiles []workspace.Entry, progress work.Progress) ([]catalogue.Term, error) {
	counts := map[catalogue.Term]int{}
	read := func(_ workspace.Entry, doc *model.Document) []catalogue.Term { return Read(doc) }
	err := fleet.ReadEach(ctx, w, profiles, progress, read, func(profile workspace.Entry, terms []catalogue.Term) error {
		for _, term := range terms {
			if counts[term] > 0 || profile.Ref == profiles[0].Ref {
				counts[term]++
			}
		}
		return nil
	})
	maps.DeleteFunc(counts, func(_ catalogue.Term, count int) bool { return count < len(profiles) })
	return slices.Collect(maps.Keys(counts)), err
}

func commonSeats(ctx context.Context, w *workspace.Workspace, users, groups []string) (terms []catalogue.Term, err error) {
	seats, err := readSeats(ctx, w, groups)
	if err != nil {
		return nil, err
	}
	for _, group := range groups {
		shared := seats[sipid.Key(group)][sipid.Key(users[0])]
		for _, user := range users {
			seat := seats[sipid.Key(group)][sipid.Key(user)]
			if seat.Priority != shared.Priority {
				shared.Priority = ""
			}
			if seat.ParticipantType != shared.ParticipantType {
				shared.ParticipantType = ""
			}
		}
		seat, _ := SeatTerms(group, shared.Priority, shared.ParticipantType) // a faulty value is not handed on
		terms = append(terms, seat...)
	}
	return terms, nil
}
