package ui

import (
	"context"
	"log/slog"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"mcadmin/forms/look"
	"mcadmin/internal/launch"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/ui/internal/jobs"
)

func TestLookingAtEverythingChangesNothing(t *testing.T) {
	_, w := county(t)
	u, before := open(t, w), fx.Must(w.Stamp(t.Context()))
	for _, show := range []func(){func() { u.openUser("marine 1") }, func() { u.openGroup("major incident") }, func() { u.menu("Service") }} {
		show()
		for _, section := range u.shell.navigator.editor().Form.Sections() {
			u.shell.navigator.editor().Form.ShowSection(section)
			for range 12 {
				u.window.Canvas().FocusNext()
			}
		}
		u.menu("History…")
		u.press("Close")
	}
	u.menu("Map")
	u.click("Harbour Patrol")
	u.sees("Marine 1")
	u.submit("Place or position", "50.8, -1.11")
	u.sees("Harbour Patrol")
	u.menu("Review")
	for _, tab := range []string{"Users by groups", "Findings", "Who can…?", "Can this user…?", "Roles"} {
		u.press(tab)
	}
	u.menu("Changes")
	u.sees("No drafts")
	if fx.Must(w.Stamp(t.Context())) != before {
		t.Error("something was written")
	}
}

func TestAPanicInTheBackgroundBecomesAnErrorAndALogEntry(t *testing.T) {
	var log strings.Builder
	defer slog.SetDefault(slog.Default())
	slog.SetDefault(slog.New(slog.NewTextHandler(&log, nil)))
	u := open(t, fx.Workspace(t))
	jobs.Run(u.shell.jobs, func(context.Context) (int, error) { panic("out of order") }, func(_ int, err error) {
		u.shell.screen.Failed("It failed", err)
	})
	u.wait()
	u.sees("It failed", "out of order")
	if !strings.Contains(log.String(), "window_test.go") {
		t.Errorf("the log has no stack: %s", &log)
	}
	look.CloseTopDialog(u.window.Canvas())
	u.sees("Welcome")
}

func TestSizeAndPanesAreRemembered(t *testing.T) {
	w := fx.Workspace(t)
	fx.Put(t, w, fx.New(engine4))
	u := open(t, w)
	u.window.Resize(fyne.NewSize(1400, 800))
	u.split().SetOffset(0.3)
	u.leave()
	u = startOn(t, u.app, launch.Request{})
	if size, offset := u.window.Canvas().Size(), u.split().Offset; size != fyne.NewSize(1400, 800) || offset != 0.3 {
		t.Errorf("%v, %v", size, offset)
	}
}

func (u *user) split() *container.Split {
	u.menu("Users")
	return find(u, "split", func(*container.Split) bool { return true })
}
