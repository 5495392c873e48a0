// Package screen is how pages speak to the user: notices, questions, actions, menus and the status bar.
// It knows nothing of the workspace.
package screen

import (
	"context"
	"errors"
	"image/color"
	"log/slog"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/ui/internal/jobs"
)

// Screen is the window, as a page sees it.
type Screen struct {
	App    fyne.App
	Window fyne.Window
	Status *StatusBar

	jobs         *jobs.Runner
	menus        menuBar
	ink          color.Color // of the theme that the window started in
	themeChanged bool
}

// New returns the screen of a window. It shows the runner's faults.
func New(app fyne.App, window fyne.Window, runner *jobs.Runner) *Screen {
	s := &Screen{App: app, Window: window, Status: newStatusBar(), jobs: runner, ink: theme.Color(theme.ColorNameForeground)}
	runner.OnFault = func(err error) { s.Failed("Something went wrong", err) }
	return s
}

// Canvas returns the window's canvas.
func (s *Screen) Canvas() fyne.Canvas { return s.Window.Canvas() }

// Focus gives a widget the keyboard.
func (s *Screen) Focus(widget fyne.Focusable) { s.Canvas().Focus(widget) }

// Release takes the keyboard away from an area. It must come before the area's widgets are thrown away.
func (s *Screen) Release(area fyne.CanvasObject) { look.Release(s.Canvas(), area) }

// Swap puts another object into a stack, taking the keyboard away from what leaves.
func (s *Screen) Swap(holder *fyne.Container, object fyne.CanvasObject) {
	if len(holder.Objects) != 1 || holder.Objects[0] != object {
		s.Release(holder)
		holder.Objects = []fyne.CanvasObject{object}
		s.Repaint(object)
	}
	look.Reflow(holder)
}

// Repaint brings an object that has been off the screen up to date with light and dark, which reach only what is on it.
func (s *Screen) Repaint(object fyne.CanvasObject) {
	s.themeChanged = s.themeChanged || theme.Color(theme.ColorNameForeground) != s.ink
	if s.themeChanged {
		object.Refresh()
	}
}

// Notify says something in passing.
func (s *Screen) Notify(text string) { s.Status.say(text) }

// Quiet clears what was said in passing, unless it is about running work.
func (s *Screen) Quiet() {
	if !s.Status.busy() {
		s.Notify("")
	}
}

// Failed shows an error under a title, and reports whether there was one. Cancelling is only mentioned.
func (s *Screen) Failed(title string, err error) bool {
	switch {
	case errors.Is(err, context.Canceled):
		s.Notify("Cancelled.")
	case err != nil:
		slog.Error(title, "error", err)
		s.Tell(title, look.Sentence(err))
	}
	return err != nil
}
