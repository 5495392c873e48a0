package server

import (
	"context"
	"maps"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/connection"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/parts"
)

// trialDialog tests the settings of the dialog beneath it, as they stand.
type trialDialog struct {
	owner             *settingsDialog
	dialog            *look.Dialog
	page              *look.Page
	ids, organisation *look.Entry
	running           jobs.Latest
}

func (d *settingsDialog) test() {
	if !d.clean() {
		return
	}
	t := &trialDialog{
		owner:        d,
		page:         look.NewPage(2),
		ids:          look.NewEntry("ID to read", "sip:engine-4@example.org"),
		organisation: look.NewEntry("Organisation", ""),
	}
	t.ids.OnSubmitted = func(string) { t.run(false) }
	t.organisation.OnSubmitted = func(string) { t.run(true) }
	hints := look.Columns(
		parts.Labelled("A user or group to read", t.ids, "Needed only if no document is found."),
		parts.Labelled("Organisation", t.organisation, "For detecting paths that have its name in them."),
	)
	content := look.Frame(parts.Spacer(), t.page, look.Inset(look.Gap, 0, 0, 0, hints))
	t.dialog = d.Screen.Dialog("Connection test", settingsSize, content, "Back",
		look.NewButton("Detect paths", nil, func() { t.run(true) }),
		look.NewButton("Test again", nil, func() { t.run(false) }),
		look.NewButton("Save", nil, t.save).Primary(),
	)
	t.dialog.OnClosed = t.running.Drop
	t.run(false)
}

func (t *trialDialog) save() {
	t.dialog.Close()
	t.owner.save()
}

func (t *trialDialog) show(objects ...fyne.CanvasObject) {
	t.owner.Screen.Release(t.page)
	t.page.Set(objects...)
	t.page.ScrollTo(0)
}

func (t *trialDialog) run(detectPaths bool) {
	w, settings := t.owner.Store.Workspace, t.owner.settings()
	trial := connection.Trial{IDs: model.SplitIDs(t.ids.Text), DetectPaths: detectPaths, Organisation: strings.TrimSpace(t.organisation.Text)}
	t.show(look.Notice(theme.ColorNamePrimary, theme.InfoIcon(), "Testing… Nothing is written to the server."))
	jobs.Newest(t.owner.Jobs, &t.running, func(ctx context.Context) (connection.Report, error) {
		return connection.Test(ctx, w, settings, trial)
	}, func(report connection.Report, err error) {
		if err != nil {
			t.show(look.Notice(theme.ColorNameError, theme.ErrorIcon(), look.Sentence(err)))
			return
		}
		var lines parts.Objects
		for _, step := range report {
			lines = append(lines, stepLine(step))
		}
		if settings.Get(workspace.KeyCMS) == t.owner.Store.Settings.Get(workspace.KeyCMS) { // the status bar is about the saved server
			failure, failed := report.Failure()
			t.owner.Screen.Status.Reached(!failed || failure.Stage >= connection.StageReading)
		}
		t.show(t.verdict(report), look.Card(look.Column(3, lines...)))
	})
}

// verdict says how the test went, with the button that takes the user further.
func (t *trialDialog) verdict(report connection.Report) fyne.CanvasObject {
	settings := t.owner.settings()
	failure, failed := report.Failure()
	switch {
	case report.Paths() != nil:
		use := look.NewButton("Use these paths", nil, func() {
			maps.Copy(t.owner.changes, report.Paths())
			t.owner.Screen.Release(t.owner.page)
			t.owner.draw()
			t.run(false)
		})
		return look.Notice(theme.ColorNameWarning, theme.WarningIcon(), "The server keeps its documents at other paths.", use.Primary())
	case failed:
		signIn := look.NewButton("Sign in…", nil, func() { t.owner.signIn(settings, func() { t.run(false) }) })
		look.SetVisible(signIn, failure.Stage == connection.StageSignIn && connection.CanSignIn(settings))
		return look.Notice(theme.ColorNameError, theme.ErrorIcon(), "The step “"+failure.Name+"” failed.", signIn)
	case slices.ContainsFunc(report, func(step connection.Step) bool { return step.Warning }):
		return look.Notice(theme.ColorNameWarning, theme.WarningIcon(), "The connection works, with a warning.")
	}
	return look.Notice(theme.ColorNameSuccess, theme.ConfirmIcon(), "The connection works.")
}

func stepLine(step connection.Step) fyne.CanvasObject {
	icon := look.Icon(theme.ConfirmIcon(), theme.ColorNameSuccess)
	switch {
	case !step.OK:
		icon = look.Icon(theme.ErrorIcon(), theme.ColorNameError)
	case step.Warning:
		icon = look.Icon(theme.WarningIcon(), theme.ColorNameWarning)
	}
	detail := look.Body("")
	if step.Detail != "" {
		detail.SetText(strings.TrimSuffix(parts.Sentence(step.Detail), ".")) // it may end in an address
	}
	return look.Row(2, icon, look.Width(200, look.Strong(step.Name)), detail)
}
