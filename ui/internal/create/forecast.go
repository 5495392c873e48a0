package create

import (
	"context"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/fleet/overview"
	"mcadmin/internal/fleet/questions"
	"mcadmin/internal/workspace"
	"mcadmin/ui/internal/parts"
)

// forecast is what will and will not work for a user who does not exist yet.
type forecast overview.User

func forecastOf(ctx context.Context, w *workspace.Workspace, user editing.NewUser) (forecast, error) {
	var read overview.User
	_, err := w.DryRun(ctx, 0, func(tx *workspace.Tx) error {
		_, err := user.Create(tx)
		if err == nil {
			read, err = overview.ReadUser(tx.Facts, user.ID)
		}
		return err
	})
	return forecast(read), err
}

// groups leaves out the temporary ones, which nobody joins.
func (f forecast) groups() (ids []string) {
	for _, m := range f.Groups {
		if m.Member != "" || f.Lead != nil && fleet.Lists([]*workspace.Facts{f.Lead}, m.Group.ID) {
			ids = append(ids, m.Group.ID)
		}
	}
	return ids
}

func (f forecast) aliases() (ids []string) {
	for _, alias := range f.Aliases {
		ids = append(ids, alias.ID)
	}
	return ids
}

func (f forecast) lines() (all parts.Objects) {
	if len(f.Groups) == 0 {
		all = append(all, look.Notice(theme.ColorNameWarning, theme.WarningIcon(), "Tick a group. Without one, an emergency reaches nobody."))
	}
	for _, topic := range append(f.Topics, f.groupTopic(), f.aliasTopic()) {
		if len(topic.Statements) == 0 {
			continue
		}
		lines := parts.Objects{look.Help(topic.Title)}
		for _, s := range topic.Statements {
			lines = append(lines, statementLine(s))
		}
		all = append(all, look.Column(2, lines...))
	}
	return all
}

func (f forecast) groupTopic() overview.Topic {
	topic := overview.Topic{Title: "Groups"}
	for _, m := range f.Groups {
		topic.Statements = append(topic.Statements, ability(m.Talks, "talk on "+m.Group.Name, m.Obstacles))
	}
	return topic
}

func (f forecast) aliasTopic() overview.Topic {
	topic := overview.Topic{Title: "Aliases"}
	for _, alias := range f.Aliases {
		topic.Statements = append(topic.Statements, ability(alias.Verdict, "take "+editing.AliasName(alias.ID), alias.Obstacles))
	}
	return topic
}

func ability(verdict questions.Verdict, what string, obstacles []overview.Obstacle) overview.Statement {
	verb := "May be able to "
	switch verdict {
	case questions.Yes:
		verb = "Can "
	case questions.No:
		verb = "Cannot "
	case questions.Unknown:
	}
	return overview.Statement{Verdict: verdict, Text: verb + what + ".", Obstacles: obstacles}
}

func statementLine(s overview.Statement) fyne.CanvasObject {
	icon, color := parts.VerdictLook(s.Verdict)
	switch {
	case s.Sensitive:
		icon, color = theme.WarningIcon(), theme.ColorNameWarning
	case s.Optional && s.Verdict == questions.No:
		icon, color = theme.ContentRemoveIcon(), look.Muted
	}
	names := make([]string, len(s.Links))
	for i, link := range s.Links {
		names[i] = link.Name
	}
	lines := parts.Objects{look.Body(strings.TrimSpace(s.Text + " " + fleet.NameFew(names)))}
	if len(s.Obstacles) > 0 && !s.Optional {
		lines = append(lines, look.Help(s.Obstacles[0].Text))
	}
	return look.Row(1, look.Icon(icon, color), look.Column(0, lines...))
}
