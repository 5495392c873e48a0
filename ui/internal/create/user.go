package create

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"mcadmin/forms/look"
	"mcadmin/internal/catalogue"
	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/fleet/roles"
	"mcadmin/internal/kinds"
	"mcadmin/internal/sipid"
	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/parts"
	"mcadmin/ui/internal/pick"
)

// The ways to start, by their position among the choices. The roles follow.
const (
	startBasic = iota
	startLike
	startRole
)

// userDialog makes a whole user: profiles, groups, aliases and targets. It shows all along what will work.
type userDialog struct {
	*Dialogs
	roles []catalogue.Role
	// preset holds the groups and aliases that come with the role or the other user.
	presetGroups, presetAliases []string
	presetFor                   string // what they came with
	presetting, forecasting     jobs.Latest

	name, id        *look.Entry
	start           *look.Select
	like            *pick.One
	emergency       *look.Select
	groups, aliases *pick.Ticks
	problem         *look.Text
	forecast        *look.Page
	dialog          *look.Dialog
}

// askUser asks for a new user, like another unless that one is zero.
func (d *Dialogs) askUser(like workspace.Entry) {
	w := d.Store.Workspace
	jobs.Run(d.Jobs, func(ctx context.Context) ([]catalogue.Role, error) {
		return workspace.FromTeam(ctx, w, (*catalogue.Catalogue).Roles)
	}, func(all []catalogue.Role, err error) {
		if !d.Screen.Failed("The roles cannot be read", err) {
			(&userDialog{Dialogs: d, roles: all}).show(like)
		}
	})
}

func voiceProfile() model.Kind { return fleet.ProfileKind(kinds.Services()[0]) }

func (u *userDialog) show(like workspace.Entry) {
	u.name, u.id = pick.NameAndID("Engine 4", u.Names.Domain(voiceProfile()))
	u.name.OnFocus = func(focused bool) {
		if !focused {
			u.predict() // its sentences hold the name
		}
	}
	for _, entry := range []*look.Entry{u.name, u.id} {
		followName := entry.OnChanged
		entry.OnChanged = func(text string) {
			followName(text)
			u.warnIfTaken()
		}
	}
	u.name.OnSubmitted = func(string) { u.submit() }
	u.id.OnSubmitted = u.name.OnSubmitted
	starts := []string{startBasic: "A basic radio", startLike: "Like another user"}
	for _, role := range u.roles {
		starts = append(starts, "Role: "+role.Name)
	}
	u.start = look.NewSelect("Start from", starts, func(string) {
		u.restart()
		if u.like.Visible() {
			u.Screen.Focus(u.like.Entry)
		}
	})
	u.start.Load(starts[startBasic])
	u.like = u.Names.NewOne("Like", model.TargetUser, u.restart)
	if like.Ref.ID != "" {
		u.start.Load(starts[startLike])
		u.like.Set(like.Ref.ID, like.Name)
	}
	u.emergency = pick.NewFilter("Emergencies go to", "Chosen automatically", u.predict)
	u.groups = u.Names.NewTicks("Groups", model.TargetGroup, nil).Compact()
	u.aliases = u.Names.NewTicks("Aliases", model.TargetAlias, nil).Compact()
	u.groups.OnChanged = u.predict
	u.aliases.OnChanged = u.predict
	u.problem = look.Help("")
	u.forecast = look.NewPage(0)
	u.dialog = u.Screen.Dialog("New user", fyne.NewSize(1180, 780), u.layout(), "Cancel", look.NewButton("Create…", nil, u.submit).Primary())
	u.dialog.Unfinished = func() string {
		if wish := u.wish(); len(wish.Groups)+len(wish.Aliases)+len(wish.Without) > 0 {
			return "The new user has not been created."
		}
		return pick.Unfinished(u.name, u.id)()
	}
	u.restart()
}

// warnIfTaken says nothing of an ID that is only unfinished.
func (u *userDialog) warnIfTaken() {
	text := ""
	if id, err := u.Names.FreeID(u.id.Text, voiceProfile()); id != "" && err != nil {
		text = look.Sentence(err)
	}
	if text != u.problem.Text {
		u.problem.Set(text, theme.ColorNameError)
		u.dialog.Reflow()
	}
}

func (u *userDialog) layout() fyne.CanvasObject {
	who := look.Column(look.Gap,
		parts.Labelled("Name", u.name, ""),
		parts.Labelled("ID", u.id, ""),
		u.problem,
		parts.Labelled("Start from", u.start, ""),
		u.like.Container,
		parts.Labelled("Emergencies go to", u.emergency, "A target that comes with a role or another user is kept, unless you choose one here."))
	titled := func(title string, content fyne.CanvasObject) fyne.CanvasObject {
		return look.Inset(0, 0, 0, 12, look.Frame(look.Inset(0, 0, 2, 0, look.Body(title)), content, nil))
	}
	outcome := look.Frame(parts.Above(look.Strong("What will work")), u.forecast, nil)
	return look.Sides(4, look.Width(290, who), look.Width(270, titled("Groups", u.groups.Container)),
		look.Width(250, look.Inset(0, 12, 0, 0, titled("Aliases", u.aliases.Container))), widget.NewSeparator(), look.Inset(0, 0, 0, 12, outcome))
}

// beginning is the user with nothing but what they start from.
func (u *userDialog) beginning() (user editing.NewUser) {
	switch at := u.start.SelectedIndex(); {
	case at == startLike && u.Names.Knows(model.TargetUser, u.like.ID):
		user.Like = u.like.ID
	case at >= startRole:
		user.Role = roles.Equipping(u.roles[at-startRole].Name)
	}
	return user
}

// wish is the user as the dialog now describes them, but for name and ID.
func (u *userDialog) wish() editing.NewUser {
	user := u.beginning()
	groups, aliases := pick.IDs(u.groups.Ticked), pick.IDs(u.aliases.Ticked)
	user.Groups = idsWithout(groups, u.presetGroups)
	user.Aliases = idsWithout(aliases, u.presetAliases)
	user.Without = append(idsWithout(u.presetGroups, groups), idsWithout(u.presetAliases, aliases)...)
	if at := slices.Index(u.groupTitles(), pick.Filtered(u.emergency)); at >= 0 {
		user.EmergencyGroup = groups[at]
	}
	return user
}

func idsWithout(ids, others []string) []string {
	return slices.DeleteFunc(slices.Clone(ids), sipid.SetOf(others).Has)
}

// groupTitles names the ticked groups, each in a way of its own.
func (u *userDialog) groupTitles() (titles []string) {
	for _, group := range u.groups.Ticked {
		if group.Name == "" || slices.Contains(titles, group.Name) {
			titles = append(titles, group.ID)
		} else {
			titles = append(titles, group.Name)
		}
	}
	return titles
}

// restart ticks the groups and aliases that come with a new start, and keeps those that were ticked by hand.
func (u *userDialog) restart() {
	look.SetVisible(u.like.Container, u.start.SelectedIndex() == startLike)
	u.dialog.Reflow()
	beginning := u.beginning()
	if start := u.start.Selected + beginning.Like; start != u.presetFor {
		u.presetFor = start
		u.preset(nil, nil)
		u.forecasting.Drop()
		u.forecast.Set(look.Help("Working it out…"))
		u.try(&u.presetting, beginning, func(f forecast) {
			u.preset(f.groups(), f.aliases())
			u.predict()
		})
	}
}

func (u *userDialog) preset(groups, aliases []string) {
	byHand := u.wish()
	u.presetGroups = groups
	u.presetAliases = aliases
	u.groups.Set(slices.Concat(groups, byHand.Groups))
	u.aliases.Set(slices.Concat(aliases, byHand.Aliases))
}

func (u *userDialog) predict() {
	u.emergency.Options = append(u.emergency.Options[:1], u.groupTitles()...)
	if u.emergency.SelectedIndex() < 0 {
		u.emergency.Load(u.emergency.Options[0])
	}
	u.try(&u.forecasting, u.wish(), func(f forecast) { u.forecast.Set(f.lines()...) })
}

// try creates a user in a dry run, under a stand-in for the ID, which decides nothing.
func (u *userDialog) try(latest *jobs.Latest, user editing.NewUser, done func(forecast)) {
	w := u.Store.Workspace
	user.ID = "sip:new-user@" + cmp.Or(u.Names.Domain(voiceProfile()), "example") + ".invalid"
	user.Name = cmp.Or(strings.TrimSpace(u.name.Text), "this user")
	jobs.Newest(u.Jobs, latest, func(ctx context.Context) (forecast, error) { return forecastOf(ctx, w, user) }, func(f forecast, err error) {
		if err != nil {
			u.forecast.Set(look.Notice(theme.ColorNameError, theme.ErrorIcon(), look.Sentence(err)))
		} else {
			done(f)
		}
	})
}

func (u *userDialog) complete() (editing.NewUser, error) {
	user := u.wish()
	user.Name = strings.TrimSpace(u.name.Text)
	if strings.TrimSpace(u.id.Text) == "" {
		return user, errors.New("type a name and an ID")
	}
	id, err := u.Names.FreeID(u.id.Text, voiceProfile())
	user.ID = id
	if err == nil && u.start.SelectedIndex() == startLike && user.Like == "" {
		err = errors.New("choose the user whom this one is like")
	}
	return user, err
}

func (u *userDialog) submit() {
	user, err := u.complete()
	if err != nil {
		u.problem.Set(look.Sentence(err), theme.ColorNameError)
		u.dialog.Reflow()
		return
	}
	u.problem.SetText("")
	u.Preview.Show("Create "+cmp.Or(user.Name, user.ID), func(tx *workspace.Tx, _ work.Progress) error {
		_, err := user.Create(tx)
		return err
	}, func() {
		u.dialog.Close()
		u.Go.OpenUser(user.ID)
	})
}
