package review

import (
	"cmp"
	"context"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet/questions"
	"mcadmin/model"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/parts"
)

var tieColors = map[questions.Tie]fyne.ThemeColorName{
	questions.TieBoth:        theme.ColorNameSuccess,
	questions.TieGroupOnly:   theme.ColorNameWarning,
	questions.TieProfileOnly: theme.ColorNameWarning,
	questions.TieNotLoaded:   look.Muted,
}

// ShowGroupsOf lists a user's groups, as both kinds of document have them.
func (s Services) ShowGroupsOf(id, name string) {
	jobs.Run(s.Jobs, func(ctx context.Context) ([]questions.Belonging, error) {
		return questions.Groups(ctx, s.Store.Workspace, id)
	}, func(groups []questions.Belonging, err error) {
		if s.Screen.Failed("The groups cannot be read", err) {
			return
		}
		var dialog *look.Dialog
		list := parts.NewLinks(belongingLine, func(g questions.Belonging) {
			if g.Tie != questions.TieNotLoaded || g.Name != "" {
				dialog.Close()
				s.Go.OpenDocument(model.Ref{Kind: model.KindGroup, ID: g.ID}, model.Field{})
			}
		})
		list.Set(groups, nil)
		open := look.NewButton("Open the profile", nil, func() {
			dialog.Close()
			s.Go.OpenUser(id)
		})
		dialog = s.Screen.Dialog("Groups of "+name, fyne.NewSize(620, 480), list.List, "Close", open)
	})
}

func belongingLine(g questions.Belonging) look.Line {
	line := look.Line{Icon: look.GroupIcon, Title: cmp.Or(g.Name, g.ID), Detail: g.ID, Badge: string(g.Tie), Color: tieColors[g.Tie]}
	if g.Implicit {
		line.Detail += " · affiliated at sign-in"
	}
	return line
}
