package people

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/exchange"
	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/kinds"
	"mcadmin/internal/workspace"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/parts"
)

// Suspend disables every profile of a person, and offers to push just that.
func (d *Dialogs) Suspend(user workspace.Entry) { d.askSwitch(user, false) }

// Resume enables every profile of a person, and offers to push just that.
func (d *Dialogs) Resume(user workspace.Entry) { d.askSwitch(user, true) }

// PushSuspension sends a suspension that is only a draft, and nothing else.
func (d *Dialogs) PushSuspension(user workspace.Entry) {
	d.pushSwitch(switching{user: user, edit: false})
}

// switching is what suspending or resuming one person touches.
type switching struct {
	user                 workspace.Entry
	edit                 editing.Enabling
	profiles, unreadable []workspace.Entry
	dependants           []workspace.Entry
}

func (s switching) what() string { return s.edit.String() + " " + s.user.Title() }

func (d *Dialogs) askSwitch(user workspace.Entry, edit editing.Enabling) {
	w := d.Store.Workspace
	jobs.Run(d.Jobs, func(ctx context.Context) (s switching, err error) {
		s = switching{user: user, edit: edit}
		if s.profiles, s.unreadable, err = editing.Switchable(fleet.SourceOf(ctx, w), user.Ref.ID); err != nil {
			return s, err
		}
		reliances, err := editing.Reliances(fleet.SourceOf(ctx, w), user.Ref.ID)
		s.dependants = editing.Dependants(reliances)
		return s, err
	}, func(s switching, err error) {
		if !d.Screen.Failed("Nothing was changed", err) {
			d.showSwitch(s)
		}
	})
}

func (d *Dialogs) showSwitch(s switching) {
	var dialog *look.Dialog
	button := func(label string, then func(switching)) *look.Button {
		return d.Screen.Button(s.edit.String()+label, nil, func() {
			dialog.Close()
			d.Store.Update(s.what(), func(tx *workspace.Tx) error { return s.edit.For(tx, s.user.Ref.ID) }, func() { then(s) })
		}, d.Store.Writable)
	}
	later := button(", push later", func(switching) { d.Screen.Notify("It is a draft. Nothing changes for the radio until you push.") })
	now := button(" and push now", d.pushSwitch).Primary()
	dialog = d.Screen.Dialog(s.what(), fyne.NewSize(560, 0), look.Column(look.Gap, s.describe()...), "Cancel", later, now)
}

func (s switching) describe() parts.Objects {
	effect := "The server then refuses " + s.user.Title() + " on every radio, emergency calls included. " +
		"Groups, aliases and settings are kept, so Resume brings everything back."
	if s.edit {
		effect = s.user.Title() + " can then sign in again, on any radio that has their credentials."
	}
	lines := parts.Objects{look.Body(effect)}
	for _, profile := range s.profiles {
		line := look.Line{Icon: theme.AccountIcon(), Title: kinds.Of(profile.Ref.Kind).Label, Detail: parts.DescribeRef(profile.Ref)}
		lines = append(lines, look.NewTile(line, nil))
	}
	warn := func(text string) {
		lines = append(lines, look.Notice(theme.ColorNameWarning, theme.WarningIcon(), text))
	}
	if len(s.dependants) > 0 && !s.edit {
		warn(fmt.Sprintf("%s is the emergency target of %s: %s. Those emergencies will reach nobody.",
			s.user.Title(), look.Count(len(s.dependants), "user"), fleet.NameFew(titlesOf(s.dependants))))
	}
	for _, profile := range s.unreadable {
		warn(profile.Ref.String() + " cannot be read, so it stays as it is.")
	}
	help := "Pushing now sends this alone, and also reaches profiles that you have not pulled."
	return append(lines, look.Help(help))
}

func (d *Dialogs) pushSwitch(s switching) {
	w := d.Store.Workspace
	meanwhile := s.user.Title() + " is not suspended on the server yet, so the radio still works."
	if s.edit {
		meanwhile = s.user.Title() + " is still suspended on the server."
	}
	d.Server.ExchangeUrgently("Pushing", meanwhile, func(ctx context.Context, session *exchange.Session) ([]exchange.Outcome, error) {
		ids, err := editing.PersonIDs(fleet.SourceOf(ctx, w), s.user.Ref.ID)
		if err != nil {
			return nil, err
		}
		return session.PushAhead(ctx, ids, s.edit, s.what())
	}, func(outcomes []exchange.Outcome) {
		failed := slices.DeleteFunc(slices.Clone(outcomes), func(o exchange.Outcome) bool { return o.Result.OK() })
		state := "suspended"
		if s.edit {
			state = "enabled"
		}
		if len(failed) == 0 {
			d.Screen.Notify(s.user.Title() + " is " + state + " on the server.")
			return
		}
		var reasons []string
		for _, o := range failed {
			reasons = append(reasons, kinds.Of(o.Ref.Kind).Label+": "+parts.Sentence(o.Detail))
		}
		d.Screen.Confirm(s.user.Title()+" is not yet "+state+" everywhere", strings.Join(reasons, "\n"), "Try again", func() { d.pushSwitch(s) })
	})
}
