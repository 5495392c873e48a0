// Package people has the dialogs of the daily jobs with people: their groups and aliases, a lost radio, and a leaver.
package people

import (
	"context"

	"mcadmin/forms"
	"mcadmin/forms/look"
	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/fleet/questions"
	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/pick"
	"mcadmin/ui/internal/preview"
	"mcadmin/ui/internal/screen"
	"mcadmin/ui/internal/server"
	"mcadmin/ui/internal/store"
)

// Dialogs do the daily jobs.
type Dialogs struct {
	Jobs    *jobs.Runner
	Screen  *screen.Screen
	Store   *store.Store
	Names   *pick.Directory
	Preview *preview.Previewer
	Server  *server.Server
}

// addition is one use of the picker.
type addition struct {
	title  string
	target model.Target
	// have finds, in the background, those who need no adding.
	have func(*fleet.Snapshot) ([]string, error)
	// what names the edit, given the names of the chosen.
	what func(chosen string) string
	add  func(tx *workspace.Tx, chosen []string) error
	// subjects is how many the chosen are added to.
	subjects int
}

// AddGroups asks for groups, and makes some users members of them.
func (d *Dialogs) AddGroups(users ...workspace.Entry) {
	d.ask(addition{
		title: "Add " + describe(users) + " to groups", target: model.TargetGroup, subjects: len(users),
		have: func(s *fleet.Snapshot) (ids []string, err error) {
			if len(users) > 1 {
				return nil, nil
			}
			id := users[0].Ref.ID
			err = s.LoadAround(id)
			for _, b := range questions.GroupsIn(s, id) {
				if group := s.Group(b.ID); group != nil && s.SeatOf(group, id).Taken() && fleet.Lists(s.Documents(id), b.ID) {
					ids = append(ids, b.ID)
				}
			}
			return ids, err
		},
		what: func(groups string) string { return "Add " + describe(users) + " to " + groups },
		add:  func(tx *workspace.Tx, groups []string) error { return editing.Join(tx, idsOf(users), groups) },
	})
}

// AddMembers asks for users, and makes them members of a group.
func (d *Dialogs) AddMembers(group workspace.Entry) {
	d.ask(addition{
		title: "Add members to " + group.Title(), target: model.TargetUser, subjects: 1,
		have: func(s *fleet.Snapshot) ([]string, error) {
			if err := s.LoadGroups([]string{group.Ref.ID}); err != nil || s.Group(group.Ref.ID) == nil {
				return nil, err
			}
			return s.Group(group.Ref.ID).Members, nil
		},
		what: func(users string) string { return "Add " + users + " to " + group.Title() },
		add:  func(tx *workspace.Tx, users []string) error { return editing.Join(tx, users, []string{group.Ref.ID}) },
	})
}

// AddAliases asks for functional aliases, and lets some users take them.
func (d *Dialogs) AddAliases(users ...workspace.Entry) {
	d.ask(addition{
		title: "Aliases for " + describe(users), target: model.TargetAlias, subjects: len(users),
		have: func(s *fleet.Snapshot) ([]string, error) {
			if len(users) > 1 {
				return nil, nil
			}
			if err := s.LoadPeople(idsOf(users)); err != nil || s.LeadProfile(users[0].Ref.ID) == nil {
				return nil, err
			}
			return s.LeadProfile(users[0].Ref.ID).Aliases, nil
		},
		what: func(aliases string) string { return "Let " + describe(users) + " take " + aliases },
		add:  func(tx *workspace.Tx, aliases []string) error { return editing.GiveAliases(tx, idsOf(users), aliases) },
	})
}

// AddHolders asks for users beside those with some IDs, and lets them take an alias.
func (d *Dialogs) AddHolders(alias string, have []string) {
	d.ask(addition{
		title: "Who may take " + editing.AliasName(alias), target: model.TargetUser, subjects: 1,
		have: func(*fleet.Snapshot) ([]string, error) { return have, nil },
		what: func(users string) string { return "Let " + users + " take " + editing.AliasName(alias) },
		add:  func(tx *workspace.Tx, users []string) error { return editing.GiveAliases(tx, users, []string{alias}) },
	})
}

func (d *Dialogs) ask(a addition) {
	w := d.Store.Workspace
	jobs.Run(d.Jobs, func(ctx context.Context) ([]string, error) {
		return a.have(fleet.NewSnapshot(fleet.SourceOf(ctx, w)))
	}, func(have []string, err error) {
		if !d.Screen.Failed("The workspace cannot be read", err) {
			d.Names.Choose(d.Screen.Canvas(), a.title, a.target, have, func(chosen []forms.Known) { d.add(a, chosen) })
		}
	})
}

// add makes a small addition at once, and shows a large one first.
func (d *Dialogs) add(a addition, chosen []forms.Known) {
	const withoutPreview = 25
	names := make([]string, len(chosen))
	for i, k := range chosen {
		names[i] = workspace.Entry{Ref: model.Ref{ID: k.ID}, Name: k.Name}.Title()
	}
	what, ids := a.what(fleet.NameFew(names)), pick.IDs(chosen)
	if a.subjects > 1 || len(chosen) > withoutPreview {
		d.Preview.Show(what, func(tx *workspace.Tx, _ work.Progress) error { return a.add(tx, ids) }, nil)
		return
	}
	d.Store.Update(what, func(tx *workspace.Tx) error { return a.add(tx, ids) }, nil)
}

func describe(users []workspace.Entry) string {
	if len(users) == 1 {
		return users[0].Title()
	}
	return look.Count(len(users), "user")
}

func idsOf(users []workspace.Entry) []string {
	ids := make([]string, len(users))
	for i, user := range users {
		ids[i] = user.Ref.ID
	}
	return ids
}

func titlesOf(users []workspace.Entry) []string {
	titles := make([]string, len(users))
	for i, user := range users {
		titles[i] = user.Title()
	}
	return titles
}
