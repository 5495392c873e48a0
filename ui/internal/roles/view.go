package roles

import (
	"context"
	"errors"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/catalogue"
	"mcadmin/internal/fleet/roles"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/nav"
	"mcadmin/ui/internal/parts"
)

// view shows each role's values, holders and drift.
type view struct {
	*Roles
	loading, drifting jobs.Latest
	shown             roles.Standing
	lines             []roles.Line

	list           *parts.Rows[catalogue.Role]
	holders        *parts.Rows[holder]
	values         *look.List
	title, summary *look.Text
	notices        *fyne.Container
	forAdmins      parts.Objects
	body, detail   *fyne.Container
	full           fyne.CanvasObject
}

// holder is somebody who holds the role in view, with how they differ from it.
type holder struct {
	workspace.Entry
	differences []roles.Difference
}

// NewView returns the list of roles.
func (r *Roles) NewView() nav.Page {
	v := &view{Roles: r, title: look.Heading("").OneLine(), summary: look.Help(""), notices: look.Column(4), body: container.NewStack()}
	v.list = parts.NewRows(roleLine, func(role catalogue.Role, _ look.Pick) { v.compare(role.Name) })
	v.holders = parts.NewLinks(holderLine, func(h holder) { r.ShowOf(h.Entry) })
	v.values = look.NewList(false, func() int { return len(v.lines) }, func(i int) look.Line {
		return look.Line{Title: v.lines[i].Label, Badge: v.lines[i].Value, Color: look.Muted}
	})
	v.values.OnPick = func(int, look.Pick) {}
	actions := look.Row(-1,
		r.Screen.Button("Forget", theme.DeleteIcon(), v.forget, r.Store.Writable).Quiet(),
		r.Screen.Button("Give to…", nil, func() { r.askWhom(v.shown.Role.Name) }, r.Store.Writable),
		r.Screen.Button("Edit the role…", theme.DocumentCreateIcon(), v.editShown, r.Store.Writable).Primary())
	making := look.Inset(4, 0, 0, 0, look.Columns(v.makingButtons()...))
	v.forAdmins = parts.Objects{actions, making}
	column := func(title string, list fyne.CanvasObject) fyne.CanvasObject {
		return look.Frame(look.Inset(0, 0, 4, 0, look.Strong(title)), look.Panel(look.Pad(4, list)), nil)
	}
	top := look.Column(4, look.Row(0, look.Column(1, v.title, v.summary), actions), v.notices)
	lists := container.NewGridWithColumns(2, column("What it gives", v.values), column("Who holds it", v.holders.List))
	v.detail = look.Pad(12, look.Frame(parts.Above(top), lists, nil))
	v.full = parts.Beside(250, look.Frame(nil, v.list.List, making), v.detail)
	return v
}

func (v *view) makingButtons() parts.Objects {
	return parts.Objects{
		v.Screen.Button("New role…", nil, func() { v.edit(editor{}) }, v.Store.Writable),
		v.Screen.Button("Propose…", nil, v.propose, v.Store.Writable),
	}
}

func roleLine(role catalogue.Role) look.Line {
	groups, aliases := len(role.IDs(catalogue.Group)), len(role.IDs(catalogue.Alias))
	line := look.Line{Icon: look.TagIcon, Title: role.Name, Detail: look.Count(len(role.Terms)-groups-aliases, "setting")}
	if groups > 0 {
		line.Detail = parts.Dotted(line.Detail, look.Count(groups, "group"))
	}
	return line
}

var causeBadges = map[roles.Cause]string{roles.Exception: "exception", roles.Pending: "behind", roles.Overruled: "roles disagree"}

func holderLine(h holder) look.Line {
	line := look.Line{Icon: theme.AccountIcon(), Title: h.Title(), Detail: h.Ref.ID}
	if len(h.differences) == 0 {
		return line
	}
	first := h.differences[0]
	line.Detail = first.Label + ": " + first.After
	if len(h.differences) > 1 {
		line.Detail += ", and " + look.Number(len(h.differences)-1) + " more"
	}
	line.Badge = causeBadges[first.Cause]
	line.Color = theme.ColorNameWarning
	return line
}

func (v *view) Object() fyne.CanvasObject { return v.body }

func (v *view) Find() {
	if len(v.list.Items) > 0 {
		v.Screen.Focus(v.list.List)
	}
}

func (v *view) Refresh() {
	jobs.Newest(v.Jobs, &v.loading, func(ctx context.Context) ([]catalogue.Role, error) {
		return roles.All(ctx, v.Store.Workspace)
	}, func(all []catalogue.Role, err error) {
		if v.Screen.Failed("The roles cannot be read", err) {
			return
		}
		v.list.Set(all, func(a, b catalogue.Role) bool { return a.Name == b.Name })
		if len(all) == 0 {
			v.Screen.Swap(v.body, look.Empty(look.TagIcon, "No roles yet",
				"A role is the settings, groups and aliases that one kind of user should have. "+
					"Make one, or have some proposed from users who are alike already.", v.makingButtons()...))
			return
		}
		if at := slices.IndexFunc(all, func(role catalogue.Role) bool { return role.Name == v.saved }); at >= 0 {
			v.saved = ""
			v.list.Picked = at
			v.list.Cursor = at
			v.list.ScrollTo(at)
			v.list.Refresh()
		}
		if role, ok := v.list.Current(); ok {
			v.compare(role.Name)
		}
		v.list.PickFirst()
		for _, object := range v.forAdmins {
			look.SetVisible(object, v.Store.CanWrite())
		}
		v.Screen.Swap(v.body, v.full)
	})
}

func (v *view) compare(name string) {
	jobs.Newest(v.Jobs, &v.drifting, func(ctx context.Context) (roles.Standing, error) {
		return roles.Drift(ctx, v.Store.Workspace, name)
	}, func(standing roles.Standing, err error) {
		if errors.Is(err, workspace.ErrNotFound) {
			return
		}
		if v.Screen.Failed("The role cannot be compared", err) {
			standing = roles.Standing{Role: catalogue.Role{Name: name}} // so that it can still be forgotten
		}
		lines, _ := roles.Describe(standing.Role, v.nameOf) // the comparison has read the same terms
		v.lines = roles.GivingFirst(lines)
		v.shown = standing
		v.title.SetText(name)
		summary := "Held by " + look.Count(len(standing.Holders), "user") + ". Drifted from it: " + look.Number(standing.Count()) + "."
		if standing.NotLoaded > 0 {
			summary += " Holders who are not loaded: " + look.Number(standing.NotLoaded) + "."
		}
		v.summary.SetText(summary)
		v.values.Refresh()
		v.holders.Set(driftedFirst(standing), nil)
		v.Screen.Release(v.notices)
		v.notices.Objects = v.noticesOf(standing)
		look.Reflow(v.detail)
	})
}

func driftedFirst(standing roles.Standing) []holder {
	differences := map[string][]roles.Difference{}
	for _, d := range standing.Drifted {
		differences[sipid.Key(d.Ref.ID)] = append(differences[sipid.Key(d.Ref.ID)], d.Changes...)
	}
	var drifted, others []holder
	for _, e := range standing.Holders {
		if h := (holder{e, differences[sipid.Key(e.Ref.ID)]}); h.differences != nil {
			drifted = append(drifted, h)
		} else {
			others = append(others, h)
		}
	}
	return append(drifted, others...)
}

func (v *view) noticesOf(standing roles.Standing) (all parts.Objects) {
	name := standing.Role.Name
	notice := func(text, verb string, do func()) {
		button := v.Screen.Button(verb, nil, do, v.Store.Writable)
		look.SetVisible(button, v.Store.CanWrite())
		all = append(all, look.Notice(theme.ColorNameWarning, theme.WarningIcon(), text, button))
	}
	if behind := standing.Count(roles.Pending); behind > 0 {
		notice("The role's changes have not reached "+look.Count(behind, "holder")+". Passing them on keeps each holder's exceptions.",
			"Pass them on…", func() { v.passOn(name) })
	}
	var refs []model.Ref
	for _, d := range standing.Drifted {
		if slices.ContainsFunc(d.Changes, func(c roles.Difference) bool { return c.Cause == roles.Exception }) {
			refs = append(refs, d.Ref)
		}
	}
	if refs != nil {
		notice("Holders with exceptions: "+look.Number(standing.Count(roles.Exception))+". Click one to see theirs.",
			"Bring them back to the role…", func() { v.give(name, refs) })
	}
	return all
}

func (v *view) editShown() { v.edit(editor{role: v.shown.Role, stored: v.shown.Role}) }

func (v *view) forget() {
	name := v.shown.Role.Name
	v.Screen.Confirm("Forget the role "+name+"?", "Profiles stay as they are. Undo brings it back.", "Forget", func() {
		v.Store.Update("Forget the role "+name, func(tx *workspace.Tx) error { return roles.Remove(tx, name) }, nil)
	})
}
