package store

import (
	"fmt"
	"log/slog"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"mcadmin/forms/look"
	"mcadmin/ui/internal/parts"
	"mcadmin/ui/internal/screen"
)

// slowSave is how long an edit may take before the user is told that it waits.
const slowSave = time.Second

// describeUnsaved names the edits that are not stored.
func (s *Store) describeUnsaved() string {
	text := "“" + s.unsaved[0].what + "”"
	if later := len(s.unsaved) - 1; later > 0 {
		text += " and " + look.Count(later, "later edit")
	}
	return text
}

// showSaving says in the status bar, and above it if need be, how the edits that are not stored stand.
func (s *Store) showSaving() {
	if len(s.unsaved) == 0 {
		return
	}
	if s.failure != nil {
		s.screen.Status.SetDrafts(look.Count(len(s.unsaved), "edit")+" not saved", theme.ColorNameError)
		text := "Not saved: " + s.describeUnsaved() + ". " + look.Sentence(s.failure)
		s.screen.Alert(screen.SavingAlert, look.Notice(theme.ColorNameError, theme.ErrorIcon(), text,
			look.NewButton("Discard", nil, s.discard), look.NewButton("Try again", nil, s.tryAgain).Primary()))
		return
	}
	s.screen.Status.SetDrafts("Saving…", theme.ColorNameForeground)
	if time.Since(s.unsaved[0].since) < slowSave {
		s.screen.Alert(screen.SavingAlert, nil)
		return
	}
	text := "Saving " + s.describeUnsaved() + ". The workspace is busy with other work; mcadmin keeps trying, and you can go on."
	s.screen.Alert(screen.SavingAlert, look.Notice(theme.ColorNameWarning, theme.HistoryIcon(), text))
}

func (s *Store) fail(e *edit, err error) {
	slog.Error("an edit was not saved", "edit", e.what, "error", err)
	s.failure = err
	s.showSaving()
	switch {
	case s.leaving != nil:
		s.leaving.explain()
	case look.TopDialog(s.screen.Canvas()) != nil: // it covers the alert
		s.screen.Confirm("That change is not saved", look.Sentence(err)+" The change is kept.", "Try again", s.tryAgain)
	}
}

// showWarnings shows what the last stored action warned of, until the next edit.
func (s *Store) showWarnings(warnings []string) {
	const most = 3
	if len(warnings) == 0 {
		s.screen.Alert(screen.WarningAlert, nil)
		return
	}
	var lines []string
	for _, warning := range warnings[:min(len(warnings), most)] {
		lines = append(lines, parts.Sentence(warning))
	}
	all := look.NewButton("All "+look.Number(len(warnings))+"…", nil, func() {
		s.screen.Tell(look.Count(len(warnings), "warning"), strings.Join(warnings[:min(len(warnings), 500)], "\n\n"))
	})
	look.SetVisible(all, len(warnings) > most)
	dismiss := look.NewButton("Dismiss", nil, s.DismissWarnings)
	s.screen.Alert(screen.WarningAlert, look.Notice(theme.ColorNameWarning, theme.WarningIcon(), strings.Join(lines, "\n"), all, dismiss))
}

// DismissWarnings takes away the warnings of an earlier action, which a push or a step back may make untrue.
func (s *Store) DismissWarnings() { s.showWarnings(nil) }

// departure is the question that stands between the user and closing a workspace with edits that are not stored.
type departure struct {
	store  *Store
	text   *look.Text
	again  *look.Button
	dialog *look.Dialog
	leave  func()
}

// Leave calls leave once every edit is stored. While one is not it asks the user, who can also stay, or give the edits up.
func (s *Store) Leave(leave func()) {
	if len(s.unsaved) == 0 {
		leave()
		return
	}
	d := &departure{store: s, text: look.Body(""), leave: leave}
	d.again = look.NewButton("Try again", nil, func() {
		s.tryAgain()
		d.explain()
	}).Primary()
	abandon := look.NewButton("Close without saving", nil, func() {
		d.dialog.Close()
		s.abandon()
		leave()
	})
	abandon.Importance = widget.DangerImportance
	d.dialog = s.screen.Dialog("Not everything is saved yet", fyne.NewSize(560, 0), d.text, "Keep working", abandon, d.again)
	d.dialog.OnClosed = func() { s.leaving = nil }
	s.leaving = d
	d.explain()
}

func (d *departure) explain() {
	s := d.store
	if s.failure != nil {
		d.text.SetText("Not saved: " + s.describeUnsaved() + ". " + look.Sentence(s.failure))
	} else {
		d.text.SetText("Still saving " + s.describeUnsaved() + ". The workspace closes by itself as soon as that is done.")
	}
	if s.failure == nil && s.screen.Canvas().Focused() == d.again {
		s.screen.Canvas().FocusNext()
	}
	look.SetVisible(d.again, s.failure != nil)
	d.dialog.Reflow()
}

// settled goes on once the last edit is stored. One that was refused has a message, which the user stays to read.
func (d *departure) settled(err error) {
	switch {
	case err != nil:
		d.dialog.Close()
	case len(d.store.unsaved) == 0:
		d.dialog.Close()
		d.leave()
	}
}

// Abandoned reports whether the user has chosen to close without saving. A write may then still be waiting for the file.
func (s *Store) Abandoned() bool { return s.saving.Err() != nil }

// Lost names the edits that were not stored. It is asked once the runner has stopped.
func (s *Store) Lost() error {
	var lost []string
	for _, e := range s.unsaved {
		if !e.settled.Load() {
			lost = append(lost, e.what)
		}
	}
	if lost == nil || s.Abandoned() {
		return nil
	}
	return fmt.Errorf("%s: not saved: %s", s.Path, strings.Join(lost, "; "))
}
