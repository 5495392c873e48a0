// Package roles makes and edits roles, gives them to users, and shows who has drifted from them.
package roles

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"fyne.io/fyne/v2"

	"mcadmin/forms/look"
	"mcadmin/internal/catalogue"
	"mcadmin/internal/fleet/roles"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/nav"
	"mcadmin/ui/internal/parts"
	"mcadmin/ui/internal/pick"
	"mcadmin/ui/internal/preview"
	"mcadmin/ui/internal/screen"
	"mcadmin/ui/internal/store"
)

// Roles has the dialogs and the view of roles.
type Roles struct {
	Jobs    *jobs.Runner
	Screen  *screen.Screen
	Store   *store.Store
	Go      nav.Navigator
	Names   *pick.Directory
	Preview *preview.Previewer

	saved string // the name of the role that the list is to pick next
}

func (r *Roles) nameOf(id string) string {
	return cmp.Or(r.Names.Name(model.TargetGroup, id), r.Names.Name(model.TargetUser, id), id)
}

func (r *Roles) withNames(use func([]string)) {
	jobs.Run(r.Jobs, func(ctx context.Context) ([]string, error) { return roles.Names(ctx, r.Store.Workspace) }, func(names []string, err error) {
		if !r.Screen.Failed("The roles cannot be read", err) {
			use(names)
		}
	})
}

// AskWhich asks for a role, and gives it to some users after a preview.
func (r *Roles) AskWhich(chosen []workspace.Entry) {
	r.withNames(func(names []string) {
		if len(names) == 0 {
			r.Screen.Tell("There are no roles yet", "Make one under Review › Roles, which can also propose some from users who are alike.")
			return
		}
		which := look.NewSelect("Role", names, nil)
		which.Load(names[0])
		living := slices.DeleteFunc(slices.Clone(chosen), func(e workspace.Entry) bool { return e.State == workspace.Deleted })
		whom := look.Count(len(chosen), "user")
		if len(chosen) == 1 {
			whom = chosen[0].Title()
		}
		r.Screen.Ask("Apply a role to "+whom, "Preview", func() error {
			r.give(which.Selected, workspace.Refs(living))
			return nil
		}, parts.Labelled("Role", which, "They get its settings, groups and aliases, and keep the roles that they have."))
	})
}

// askWhom asks for users, and gives them a role after a preview.
func (r *Roles) askWhom(name string) {
	var q *screen.Question
	users := r.Names.NewSeveral("Users to give it to", model.TargetUser, func() { q.Reflow() })
	q = r.Screen.Ask("Give the role "+name, "Preview", func() error {
		if _, err := users.Finish(); err != nil || len(users.IDs) == 0 {
			return cmp.Or(err, errors.New("choose at least one user"))
		}
		var refs []model.Ref
		for _, id := range users.IDs {
			refs = append(refs, model.Ref{Kind: roles.LeadKind(), ID: id, Index: model.AnyIndex})
		}
		r.give(name, refs)
		return nil
	}, parts.Labelled("To", users.Container, "For many at once, choose them on the Users page and apply the role there."))
}

func (r *Roles) give(name string, refs []model.Ref) {
	r.Preview.Show("Apply the role "+name, func(tx *workspace.Tx, progress work.Progress) error {
		return roles.Give(tx, name, refs, progress)
	}, nil)
}

func (r *Roles) passOn(name string) {
	r.Preview.Show("Pass on the changes to the role "+name, func(tx *workspace.Tx, progress work.Progress) error {
		return roles.PassOn(tx, name, progress)
	}, nil)
}

func (r *Roles) take(name string, user workspace.Entry) {
	what := "Take the role " + name + " from " + user.Title()
	r.Store.Update(what, func(tx *workspace.Tx) error { return roles.Take(tx, name, []string{user.Ref.ID}) }, func() {
		r.Screen.Notify(user.Title() + " no longer holds " + name + ". Their settings and groups stay as they are.")
	})
}

// AskSave makes a role of what one user has. It starts with their essentials.
func (r *Roles) AskSave(doc *model.Document) {
	ref, err := doc.Ref()
	if r.Screen.Failed("No role can be made of this", err) {
		return
	}
	name := doc.Get(kinds.Field(doc.Kind(), mark.ParticipantType)).Text
	r.withCommon([]workspace.Entry{{Ref: ref}}, func(terms []catalogue.Term) {
		r.edit(editor{role: catalogue.Role{Name: name, Terms: roles.Essentials(terms)}, offered: terms})
	})
}

func (r *Roles) withCommon(users []workspace.Entry, use func([]catalogue.Term)) {
	screen.Task(r.Screen, "Comparing "+look.Count(len(users), "user"), func(ctx context.Context, progress work.Progress) ([]catalogue.Term, error) {
		current, err := r.Store.Current(ctx, users)
		if err != nil {
			return nil, err
		}
		return roles.Common(ctx, r.Store.Workspace, current, progress)
	}, func(terms []catalogue.Term, err error) {
		if !r.Screen.Failed("They cannot be compared", err) {
			use(terms)
		}
	})
}

// propose lists the users who are alike, and makes a role of one such set.
func (r *Roles) propose() {
	screen.Task(r.Screen, "Looking for users who are alike", func(ctx context.Context, _ work.Progress) ([]roles.Proposal, error) {
		return roles.Propose(ctx, r.Store.Workspace)
	}, func(proposals []roles.Proposal, err error) {
		if r.Screen.Failed("The users cannot be read", err) {
			return
		}
		if len(proposals) == 0 {
			r.Screen.Tell("Nothing to propose", "No three users without a role have the same organisation, participant type and permissions.")
			return
		}
		var dialog *look.Dialog
		list := parts.NewLinks(proposalLine, func(p roles.Proposal) {
			dialog.Close()
			r.withCommon(p.Users, func(terms []catalogue.Term) {
				r.edit(editor{role: catalogue.Role{Name: p.Name, Terms: terms}, adopters: p.Users})
			})
		})
		list.Set(proposals, nil)
		help := look.Help("These users hold no role, and have the same organisation, participant type and permissions. " +
			"Choose a set to see what they have in common.")
		dialog = r.Screen.Dialog("Proposed roles", fyne.NewSize(680, 520), look.Frame(parts.Above(help), list.List, nil), "Close")
	})
}

func proposalLine(p roles.Proposal) look.Line {
	return look.Line{Icon: look.TagIcon, Title: p.Name, Detail: p.Examples(), Badge: look.Count(len(p.Users), "user"), Color: look.Muted}
}

// ShowOf shows a person's roles, and how they differ from each.
func (r *Roles) ShowOf(user workspace.Entry) {
	jobs.Run(r.Jobs, func(ctx context.Context) ([]roles.Standing, error) {
		return roles.Of(ctx, r.Store.Workspace, user.Ref.ID)
	}, func(standings []roles.Standing, err error) {
		if r.Screen.Failed("The roles cannot be read", err) {
			return
		}
		var dialog *look.Dialog
		closing := func(label string, do func()) *look.Button {
			button := r.Screen.Button(label, nil, func() { dialog.Leave(do) }, r.Store.Writable)
			look.SetVisible(button, r.Store.CanWrite())
			return button
		}
		var cards parts.Objects
		for _, s := range standings {
			back := closing("Bring back to the role…", func() { r.give(s.Role.Name, []model.Ref{user.Ref}) })
			look.SetVisible(back, len(s.Drifted) > 0 && r.Store.CanWrite())
			take := closing("Take it away", func() { r.take(s.Role.Name, user) }).Quiet()
			rows := parts.Objects{look.Row(0, look.Strong(s.Role.Name), back, take)}
			cards = append(cards, look.Card(append(rows, differenceRows(s.Drifted)...)...))
		}
		if cards == nil {
			cards = parts.Objects{look.Body("They hold no role.")}
		}
		another := closing("Give a role…", func() { r.AskWhich([]workspace.Entry{user}) })
		dialog = r.Screen.Dialog("Roles of "+user.Title(), fyne.NewSize(760, 460), look.NewPage(0, cards...), "Close", another)
	})
}

func differenceRows(drifted []roles.Drifted) (rows parts.Objects) {
	for _, d := range drifted {
		for _, difference := range d.Changes {
			text := difference.Label + ": " + difference.After + ", where the role says " + difference.Before
			rows = append(rows, look.Column(0, look.Body(text), look.Help(parts.Sentence(difference.Why()))))
		}
	}
	if rows == nil {
		return parts.Objects{look.Help("They have all that it gives.")}
	}
	return rows
}
